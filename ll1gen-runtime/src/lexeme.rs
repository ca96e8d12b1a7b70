//! Tokens as the driver sees them, and where they come from.

use crate::span::Span;

/// A kind of token: a column of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Kind(pub(crate) u32);

impl Kind {
    /// The end of the input.
    pub const END: Self = Self(0);
    /// Text that is no token. No production takes it.
    pub const INVALID: Self = Self(1);
    /// The text that an error production skips.
    pub const ERROR: Self = Self(2);

    /// The kind of the token that the table declares at this index.
    #[must_use]
    #[inline]
    pub const fn declared(index: u32) -> Self {
        Self(index + 3)
    }

    /// The index of its column.
    #[must_use]
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A token's kind and place. One that recovery inserted has an empty span.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// Its kind.
    pub kind: Kind,
    /// Its place.
    pub span: Span,
}

/// A delimited token that lacks its closer.
#[derive(Clone, Debug)]
pub struct Unterminated {
    /// The token's name.
    pub name: String,
    /// The length of its opener in bytes.
    pub opener_len: usize,
    /// The text that would close it.
    pub closer: String,
}

/// A lexer over one text.
pub trait Scanner {
    /// The next token that is not skipped, or `None` at the end.
    fn next(&mut self) -> Option<Lexeme>;

    /// Makes `next` go on from this offset.
    fn seek(&mut self, offset: usize);

    /// Why the token that `next` just gave is invalid, if it is for want of a closer.
    fn unterminated(&self) -> Option<Unterminated>;
}

/// Where the tokens of a text start: after a byte-order mark, if it has one.
#[must_use]
#[inline]
pub fn first_offset(text: &str) -> usize {
    const MARK: &str = "\u{FEFF}";
    if text.starts_with(MARK) { MARK.len() } else { 0 }
}
