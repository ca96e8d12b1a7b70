//! Tokens as the driver sees them.

use crate::text::Span;

/// A kind of token, one of its readings, or a column of the table.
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

/// What ends a line, in a gap.
pub const LINE_ENDS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

/// What stands between the text of a token and that of the one before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Gap {
    /// Nothing.
    #[default]
    Adjacent,
    /// Skipped text in which no line ends.
    Spaced,
    /// Skipped text in which one does.
    NewLine,
}

impl Gap {
    /// From the narrowest.
    pub const ALL: [Self; 3] = [Self::Adjacent, Self::Spaced, Self::NewLine];

    /// What the text of a table calls it.
    #[must_use]
    pub fn name(self) -> &'static str {
        ["adjacent", "spaced", "new_line"][self as usize]
    }
}

/// A token's kind and place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// Its kind.
    pub kind: Kind,
    /// Its place.
    pub span: Span,
    /// Whether recovery inserted it. Such a token has an empty span, but so do those of layout.
    pub is_missing: bool,
    /// It is measured only for a grammar that asks.
    pub gap: Gap,
}

impl Lexeme {
    /// A token that the input has.
    #[must_use]
    #[inline]
    pub fn new(kind: Kind, span: Span) -> Self {
        Self { kind, span, is_missing: false, gap: Gap::Adjacent }
    }
}
