//! The token stream of a text, with everything that parsing skips.

use std::fmt;
use std::ops::Range;

use super::generated::{Mode, TokenKind, variant, with_lexer};
use super::lexeme::Kind;
use super::segments::lexed_segments;
use super::source::Segment;
use crate::text::first_offset;

/// A stretch of text as the lexer cut it. The pieces of a text, joined, are that text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece<'a, K> {
    kind: PieceKind<K>,
    text: &'a str,
    start: usize,
}

/// What a [`Piece`] is. `K` is the generated `lexer::TokenKind`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PieceKind<K> {
    /// A literal or a `%token`. Those that `%layout` and `%newline` make have no text.
    Token(K),
    /// A `%skip`, such as white space or a comment.
    Skipped(K),
    /// Text that is no token, or a token that is never closed. Under `%layout` an empty one stands
    /// where a line's column matches no open block.
    Invalid,
    /// The byte-order mark at the start of the text.
    ByteOrderMark,
}

impl<'a, K: Copy> Piece<'a, K> {
    /// What it is.
    pub fn kind(&self) -> PieceKind<K> {
        self.kind
    }

    /// Its text.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// Its bytes in the whole text.
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }
}

/// The pieces of a text in order, as the generated `lexer::tokens` gives them.
pub struct Pieces<'a, K: TokenKind> {
    text: &'a str,
    /// Where the next piece starts.
    offset: usize,
    rest: Rest<'a, K>,
}

enum Rest<'a, K: TokenKind> {
    Logos(logos::Lexer<'a, K>),
    Segments(std::vec::IntoIter<Segment>),
}

impl<'a, K: TokenKind> Pieces<'a, K> {
    /// The pieces as the lexer alone cuts them.
    pub(crate) fn new(text: &'a str) -> Self {
        if K::IS_CONTEXT_SENSITIVE {
            return Self::of_segments(text, || {
                with_lexer!(K, text, |mut lexer| lexed_segments(&mut lexer))
            });
        }
        let mut lexer = logos::Lexer::with_extras(text, Mode::keeping_skipped());
        lexer.bump(first_offset(text));
        Self { text, offset: 0, rest: Rest::Logos(lexer) }
    }

    /// `segments` is not called for a text that is too large for spans, which is one invalid piece.
    pub(crate) fn of_segments(text: &'a str, segments: impl FnOnce() -> Vec<Segment>) -> Self {
        let segments = if u32::try_from(text.len()).is_ok() { segments() } else { Vec::new() };
        Self { text, offset: 0, rest: Rest::Segments(segments.into_iter()) }
    }

    /// The kind of the next piece, and where it ends.
    fn advance(&mut self) -> Option<(PieceKind<K>, usize)> {
        if self.offset < first_offset(self.text) {
            return Some((PieceKind::ByteOrderMark, first_offset(self.text)));
        }
        Some(match &mut self.rest {
            Rest::Logos(lexer) => match (lexer.next()?, lexer.extras.take_skipped()) {
                (Ok(kind), false) => (PieceKind::Token(kind), lexer.span().end),
                (Ok(kind), true) => (PieceKind::Skipped(kind), lexer.span().end),
                (Err(()), _) => (PieceKind::Invalid, lexer.span().end),
            },
            Rest::Segments(segments) => match segments.next() {
                Some(Segment::Token(token)) if token.kind == Kind::INVALID => {
                    (PieceKind::Invalid, token.span.end())
                }
                Some(Segment::Token(token)) => {
                    (PieceKind::Token(variant(token.kind)), token.span.end())
                }
                Some(Segment::Skipped(gap)) => {
                    (PieceKind::Skipped(variant(gap.kind)), gap.span.end())
                }
                None if self.offset < self.text.len() => (PieceKind::Invalid, self.text.len()),
                None => return None,
            },
        })
    }
}

impl<'a, K: TokenKind> Iterator for Pieces<'a, K> {
    type Item = Piece<'a, K>;

    fn next(&mut self) -> Option<Piece<'a, K>> {
        let (kind, end) = self.advance()?;
        let start = std::mem::replace(&mut self.offset, end);
        Some(Piece { kind, text: &self.text[start..end], start })
    }
}

impl<K: TokenKind> fmt::Debug for Pieces<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pieces").field("offset", &self.offset).finish()
    }
}
