//! Tokens from a program's own lexer, and the check that they fit the text.

use std::any::TypeId;
use std::ops::Range;

use crate::error::{ErrorKind, SyntaxError};
use crate::lex::{Kind, Lexeme, Piece, PieceKind, TokenKind, kind_of};
use crate::table::Grammar;
use crate::text::{Span, first_offset};

/// An item that [`Parser::parse_tokens`](crate::Parser::parse_tokens) takes.
///
/// It is a [`Piece`] of the generated `lexer::tokens`, or a kind and a place: `(TokenKind::Name,
/// 0..3)`. To pass on skipped or invalid text too, give a [`PieceKind`] as the kind. The place is a
/// `Range<usize>` or a [`Span`].
pub trait OwnToken {
    /// The generated `lexer::TokenKind`.
    type Kind: TokenKind;

    /// What it is, and its bytes in the text.
    fn into_parts(self) -> (PieceKind<Self::Kind>, Range<usize>);
}

impl<K: TokenKind> OwnToken for Piece<'_, K> {
    type Kind = K;

    fn into_parts(self) -> (PieceKind<K>, Range<usize>) {
        (self.kind(), self.range())
    }
}

impl<K: TokenKind, R: Into<Range<usize>>> OwnToken for (K, R) {
    type Kind = K;

    fn into_parts(self) -> (PieceKind<K>, Range<usize>) {
        (PieceKind::Token(self.0), self.1.into())
    }
}

impl<K: TokenKind, R: Into<Range<usize>>> OwnToken for (PieceKind<K>, R) {
    type Kind = K;

    fn into_parts(self) -> (PieceKind<K>, Range<usize>) {
        (self.0, self.1.into())
    }
}

/// The tokens as the program gave them, but for skipped text.
#[derive(Clone, Debug)]
pub(crate) struct OwnTokens {
    lexer: TypeId,
    tokens: Vec<(Kind, Range<usize>)>,
}

impl OwnTokens {
    pub fn collect<T: OwnToken>(items: impl IntoIterator<Item = T>) -> Self {
        let tokens = items.into_iter().filter_map(|item| match item.into_parts() {
            (PieceKind::Token(kind), range) => Some((kind_of(kind), range)),
            (PieceKind::Invalid, range) => Some((Kind::INVALID, range)),
            (PieceKind::Skipped(_) | PieceKind::ByteOrderMark, _) => None,
        });
        Self { lexer: TypeId::of::<T::Kind>(), tokens: tokens.collect() }
    }

    /// The tokens, if all lie in the text in order. `lexer` is the parser's type of token.
    pub fn check(
        &self,
        lexer: TypeId,
        grammar: &Grammar,
        text: &str,
    ) -> Result<Vec<Lexeme>, SyntaxError> {
        assert!(self.lexer == lexer, "these tokens are of another grammar than the parser");
        let (mut lexemes, mut done) = (Vec::with_capacity(self.tokens.len()), 0);
        for (kind, range) in self.tokens.iter().cloned() {
            let Range { start, end } = range;
            // No token has the byte-order mark.
            let span = || Span::new(start.max(first_offset(text))..end.max(first_offset(text)));
            let can_split = grammar.readings(kind).any(|reading| reading.length.is_some());
            let fault = if end < start {
                "ends before it starts"
            } else if end > text.len() {
                "is not within the text"
            } else if start < done {
                "starts before the end of the token before it"
            } else if text.get(range).is_none() {
                "starts or ends inside a character"
            } else if kind == Kind::INVALID && span().is_empty() && grammar.layout.is_none() {
                "is empty"
            } else if can_split && !is_spelt(grammar, kind, &text[span().range()]) {
                "does not have the text that `%split` needs"
            } else {
                lexemes.push(Lexeme::new(kind, span()));
                done = end;
                continue;
            };
            let message = format!(
                "the lexer gave {} at {start}..{end}, which {fault}",
                grammar.spelling(kind)
            );
            return Err(SyntaxError::new(ErrorKind::BadSpan, text, Span::new(done..done), message));
        }
        Ok(lexemes)
    }
}

fn is_spelt(grammar: &Grammar, kind: Kind, text: &str) -> bool {
    grammar.literal(kind).is_some_and(|literal| literal.eq_ignore_ascii_case(text))
}
