//! A record of all that the table alone does not say about a parse.

use crate::lex::Lexeme;
use crate::tree::{Choice, TreeSink};

/// The tokens of a parse, with soft keywords told apart, and the productions that prediction
/// chose. With these a parser that has no stack to ask can retrace the parse.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    /// Every token, in order.
    pub tokens: Vec<Lexeme>,
    /// For each decision in order, the index of the production in its nonterminal.
    pub choices: Vec<usize>,
    /// The end of the input, which has a gap too.
    pub end: Option<Lexeme>,
}

impl TreeSink for Outline {
    const NEEDS_READINGS: bool = true;

    fn shift(&mut self, token: Lexeme) {
        self.tokens.push(token);
    }

    fn act(&mut self, _: u16, _: u32) {}

    fn hold(&mut self, _: usize) {}

    fn release(&mut self) {}

    fn finish(&mut self, end: Lexeme) {
        self.end = Some(end);
    }

    fn reset(&mut self) {
        *self = Self::default();
    }

    fn choose(&mut self, choice: Choice) -> usize {
        self.choices.push(choice.production);
        choice.production
    }
}
