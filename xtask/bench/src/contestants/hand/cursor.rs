//! A lexer with one token of lookahead.

use crate::contestants::tokens::{Kind, Unexpected};
use logos::Lexer;

pub type Parsed<T> = Result<T, Unexpected>;

pub struct Cursor<'a, T: Kind> {
    lexer: Lexer<'a, T>,
    /// The token that is not yet consumed.
    pub next: T,
}

impl<'a, T: Kind> Cursor<'a, T> {
    pub fn new(text: &'a str) -> Self {
        let mut cursor = Self { lexer: T::lexer(text), next: T::END };
        cursor.advance();
        cursor
    }

    #[inline]
    pub fn advance(&mut self) {
        self.next = self.lexer.next().map_or(T::END, |token| token.unwrap_or(T::ERROR));
    }

    /// Consumes any token, and gives its text.
    #[inline]
    pub fn take(&mut self) -> &'a str {
        let text = self.lexer.slice();
        self.advance();
        text
    }

    /// Consumes `token` if it is next.
    #[inline]
    pub fn eat(&mut self, token: T) -> bool {
        let found = self.next == token;
        if found {
            self.advance();
        }
        found
    }

    /// Consumes `token`, which must be next, and gives its text.
    #[inline]
    pub fn expect(&mut self, token: T) -> Parsed<&'a str> {
        if self.next == token { Ok(self.take()) } else { Err(self.unexpected()) }
    }

    #[cold]
    pub fn unexpected(&self) -> Unexpected {
        Unexpected(self.lexer.span().start)
    }
}
