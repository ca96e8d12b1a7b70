//! Bounds the work of `(?i)`, which goes through a class one character at a time.

use regex_syntax::ast::{self, Ast, ClassSetItem, Flag};

use super::patterns::regex;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Grammar, Token};
use crate::limits;

const ALL_CHARS: usize = char::MAX as usize;
const WORD_CHARS: usize = 150_000;

/// The error for the token with which the patterns pass the limit.
pub(super) fn too_much(grammar: &Grammar) -> Option<Diagnostic> {
    let mut total = 0;
    let token = grammar.lexed_tokens().iter().find(|token| {
        total += folded_chars(token);
        total > limits::FOLDED_CHARS
    })?;
    let message = format!(
        "with `{}` the classes under `(?i)` are over the limit of {} characters",
        token.written(),
        limits::FOLDED_CHARS
    );
    Some(
        Diagnostic::new(Code::Limit, token.span, message)
            .help("put `(?i:...)` round only the letters that need it"),
    )
}

/// At most how many characters reading this token's pattern has to fold for `(?i)`.
fn folded_chars(token: &Token) -> usize {
    let pattern =
        token.definition.as_ref().map(|definition| regex(definition, false)).unwrap_or_default();
    let parsed = ast::parse::Parser::new().parse(&pattern).ok();
    parsed.and_then(|parsed| ast::visit(&parsed, Count::default()).ok()).unwrap_or(0)
}

#[derive(Default)]
struct Count {
    has_flag: bool,
    chars: usize,
}

impl ast::Visitor for Count {
    type Output = usize;
    type Err = ();

    fn visit_pre(&mut self, node: &Ast) -> Result<(), ()> {
        let flags = match node {
            Ast::Flags(set) => Some(&set.flags),
            Ast::Group(group) => group.flags(),
            _ => None,
        };
        self.has_flag |= flags.and_then(|f| f.flag_state(Flag::CaseInsensitive)) == Some(true);
        self.chars += if matches!(node, Ast::ClassUnicode(_)) { ALL_CHARS } else { 0 };
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), ()> {
        self.chars += match item {
            ClassSetItem::Range(range) => range.end.c as usize - range.start.c as usize,
            ClassSetItem::Unicode(_) | ClassSetItem::Bracketed(_) => ALL_CHARS,
            ClassSetItem::Perl(class) if class.negated => ALL_CHARS,
            ClassSetItem::Perl(_) => WORD_CHARS,
            _ => 0,
        };
        Ok(())
    }

    fn finish(self) -> Result<usize, ()> {
        Ok(if self.has_flag { self.chars } else { 0 })
    }
}
