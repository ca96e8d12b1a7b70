//! The tokens that recovery has repaired or a program has given, as a source for the driver.

use crate::lex::{Checkpoint, Kind, Lexeme, TokenSource, Unterminated};
use crate::table::Grammar;
use crate::text::Span;

/// A list of tokens. Its checkpoints count tokens and not bytes, as inserted tokens have no bytes.
pub(crate) struct TokenList<'a> {
    grammar: &'a Grammar,
    tokens: &'a [Lexeme],
    /// The index of the next token of the list.
    next: usize,
    /// How many bytes of the token before that are still to be read, after a split.
    rest: usize,
}

impl<'a> TokenList<'a> {
    #[inline]
    pub fn new(grammar: &'a Grammar, tokens: &'a [Lexeme]) -> Self {
        Self { grammar, tokens, next: 0, rest: 0 }
    }

    /// Reads the first `length` bytes of the rest as a token.
    fn piece(&mut self, kind: Kind, length: usize) -> Lexeme {
        let whole = self.tokens[self.next - 1];
        let start = whole.span.end().saturating_sub(self.rest);
        self.rest -= length;
        let span = if whole.is_missing { whole.span } else { Span::new(start..start + length) };
        Lexeme { kind, span, ..whole }
    }

    fn text_of(&self, kind: Kind) -> &'a str {
        self.grammar.literal(kind).expect("only a literal is split")
    }
}

impl TokenSource for TokenList<'_> {
    fn next(&mut self) -> Option<Lexeme> {
        if self.rest == 0 {
            let token = *self.tokens.get(self.next)?;
            self.next += 1;
            return Some(token);
        }
        let text = self.text_of(self.tokens[self.next - 1].kind);
        let (kind, length) = self.grammar.longest_literal(&text[text.len() - self.rest..]);
        Some(self.piece(kind, length))
    }

    fn save(&mut self) -> Checkpoint {
        Checkpoint { offset: self.next as u32, state: self.rest as u32 }
    }

    fn restore(&mut self, checkpoint: Checkpoint) {
        (self.next, self.rest) = (checkpoint.offset as usize, checkpoint.state as usize);
    }

    fn unterminated(&self) -> Option<Unterminated> {
        None
    }

    fn split(&mut self, token: Lexeme, kind: Kind, length: u32) -> Lexeme {
        self.rest += self.text_of(token.kind).len();
        self.piece(kind, length as usize)
    }
}
