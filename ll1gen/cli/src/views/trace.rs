//! The three columns of a trace: stack, remaining input and action.

use std::io::{self, Write};

use ll1gen::internal::Written;
use ll1gen_runtime::internal::Lexeme;
use ll1gen_runtime::printable;

use crate::views::columns::{cut, write_aligned};
use crate::views::kinds::token_of;
use crate::views::plain::END;

/// The stack and the input are cut to about these widths, so that a trace stays linear in size.
const STACK_WIDTH: usize = 60;
const INPUT_WIDTH: usize = 40;
const WORD_WIDTH: usize = 24;
/// How many lines are lined up together.
const PAGE: usize = 1000;

/// A trace that is being written.
pub struct Trace<'a> {
    out: &'a mut dyn Write,
    written: &'a Written,
    text: &'a str,
    page: Vec<Vec<String>>,
}

impl<'a> Trace<'a> {
    pub fn new(out: &'a mut dyn Write, written: &'a Written, text: &'a str) -> Self {
        Self {
            out,
            written,
            text,
            page: vec![["STACK", "INPUT", "ACTION"].map(String::from).into()],
        }
    }

    pub fn step(&mut self, stack: &[String], input: &[Lexeme], action: String) -> io::Result<()> {
        let input = input.iter().map(|&token| self.word(token)).chain([END.into()]);
        self.page.push(vec![stack.join(" "), leading(input, INPUT_WIDTH).join(" "), action]);
        if self.page.len() < PAGE { Ok(()) } else { self.flush() }
    }

    /// Writes the steps that are still held back.
    pub fn flush(&mut self) -> io::Result<()> {
        write_aligned(self.out, &std::mem::take(&mut self.page))
    }

    /// A token of the input, on one line. One that a line end or indentation makes has only a name.
    pub fn word(&self, token: Lexeme) -> String {
        let grammar = &self.written.grammar;
        if let Some(id) = token_of(grammar, token.kind).filter(|_| token.span.is_empty()) {
            return grammar.tokens[id].written();
        }
        let text = cut(&self.text[token.span.range()], WORD_WIDTH);
        if text.trim().is_empty() { format!("{text:?}") } else { printable(&text).into_owned() }
    }
}

/// As much of a stack as is shown, from its top down.
pub fn top_of_stack(words: impl Iterator<Item = String>) -> Vec<String> {
    leading(words, STACK_WIDTH)
}

/// The first words, and `…` for those that do not fit.
fn leading(words: impl Iterator<Item = String>, width: usize) -> Vec<String> {
    let (mut shown, mut used) = (Vec::new(), 0);
    for word in words {
        used += word.chars().count() + 1;
        if used > width && !shown.is_empty() {
            shown.push("…".into());
            break;
        }
        shown.push(word);
    }
    shown
}
