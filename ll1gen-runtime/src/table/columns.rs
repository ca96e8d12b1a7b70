//! The columns of the table: tokens as conditions see them.
//!
//! A production takes a kind of token. Conditions tell *variants* of that kind apart, and each has
//! a column, so that a test of the next token is just a set of columns. A variant says:
//!
//! - what *gap* is before the token;
//! - which soft keyword it is, if it was read as a name;
//! - what it *promises* of the tokens after it. Only a `let` that promises that no `[` follows gets
//!   past `!("let" "[")`. To take it puts the test `!("[")` on the stack. The lexer cannot know of
//!   promises, so they are readings, and the strongest that holds wins.
//!
//! A grammar without conditions has one column for each kind.

use super::grammar::Grammar;
use crate::lex::{Gap, Kind, Lexeme};

#[derive(Clone, Debug, Default)]
pub(super) struct Columns {
    /// By gap: how far its columns are from those of the narrowest. Gaps that no condition tells
    /// apart share theirs.
    pub offsets: [u32; 3],
    /// By column.
    pub all: Vec<Column>,
    /// By the number of a test, and by column: whether it rejects that.
    pub rejected: Vec<Vec<bool>>,
    /// By kind: its other columns. Those that promise least come first.
    pub others: Vec<Vec<Kind>>,
    pub has_conditions: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Column {
    /// What productions call it.
    pub kind: Kind,
    /// What the lexer calls that kind.
    pub lexed: Kind,
    /// Whether it is a soft keyword that is read as a name.
    pub is_borrowed: bool,
    /// The numbers of the tests that the next token must pass.
    pub promises: Vec<u32>,
}

impl Grammar {
    /// The column of a kind or a reading after a gap.
    #[inline(always)]
    pub(crate) fn column(&self, kind: Kind, gap: Gap) -> Kind {
        Kind(kind.0 + self.columns.offsets[gap as usize])
    }

    /// The column of a token.
    #[must_use]
    #[inline(always)]
    pub fn column_of(&self, token: Lexeme) -> Kind {
        self.column(token.kind, token.gap)
    }

    /// The reading and a gap that have this column. Of several gaps it is the narrowest.
    pub(crate) fn parts_of(&self, column: Kind) -> (Kind, Gap) {
        let reading = Kind(column.0 % self.tokens.len() as u32);
        let gap = Gap::ALL.into_iter().find(|&gap| self.column(reading, gap) == column);
        (reading, gap.expect("each column is of some gap"))
    }

    pub(crate) fn column_count(&self) -> usize {
        self.columns.all.len()
    }

    /// What productions call the token of a column.
    #[must_use]
    #[inline]
    pub fn kind_of(&self, column: Kind) -> Kind {
        self.columns.all[column.index()].kind
    }

    /// What the lexer says for the token of a column.
    #[must_use]
    #[inline]
    pub fn as_lexed(&self, column: Kind) -> Kind {
        self.columns.all[column.index()].lexed
    }

    /// A column, and if it is a kind, the other columns of that.
    #[inline]
    pub(crate) fn variants(&self, kind: Kind) -> impl Iterator<Item = Kind> {
        let others = self.columns.others.get(kind.index());
        std::iter::once(kind).chain(others.into_iter().flatten().copied())
    }

    /// The variants that a token of this kind can be when it is written for itself after a gap.
    pub(crate) fn own_variants(&self, kind: Kind, gap: Gap) -> impl Iterator<Item = Kind> {
        let is_own = |own: &Kind| {
            own.index() < self.tokens.len() && !self.columns.all[own.index()].is_borrowed
        };
        self.variants(kind).filter(is_own).map(move |reading| self.column(reading, gap))
    }

    /// See [`Descent::variant`](crate::v2::Descent::variant).
    pub(crate) fn variant_number(&self, column: Kind) -> u32 {
        let (kind, (reading, gap)) = (self.kind_of(column), self.parts_of(column));
        let earlier =
            self.variants(kind).filter(|&other| other != kind && other <= reading).count();
        3 * earlier as u32 + gap as u32
    }

    /// Whether it has any conditions. `%precedence` may have tests of its own.
    pub(crate) fn has_conditions(&self) -> bool {
        self.columns.has_conditions || self.reads_gaps()
    }

    /// Whether the test with this number fails at a column.
    #[inline]
    pub(crate) fn rejects(&self, test: u32, column: Kind) -> bool {
        self.columns.rejected[test as usize][column.index()]
    }

    /// The tests that the token after this one must pass.
    pub(crate) fn promises(&self, column: Kind) -> &[u32] {
        &self.columns.all[column.index()].promises
    }

    /// The tests that a token can promise, but does not in this reading.
    pub(crate) fn unpromised(&self, token: Lexeme, reading: Kind) -> impl Iterator<Item = u32> {
        let promises = move |own: Kind| self.promises(self.column(own, token.gap));
        let mut variants = self.readings(token.kind).map(|own| own.kind);
        let strongest = variants.find(|&own| self.kind_of(own) == self.kind_of(reading));
        let all = strongest.into_iter().flat_map(promises).copied();
        all.filter(move |test| !promises(reading).contains(test))
    }

    /// The least that a token must promise in order to pass a test. `None` if it cannot pass, or
    /// can be split.
    pub(crate) fn promises_to_pass(&self, test: u32, token: Lexeme) -> Option<&[u32]> {
        if self.readings(token.kind).any(|own| own.length.is_some()) {
            return None;
        }
        let columns = self.readings(token.kind).map(|own| self.column(own.kind, token.gap));
        let passing = columns.filter(|&own| !self.rejects(test, own));
        passing.map(|own| self.promises(own)).min_by_key(|own| own.len())
    }

    /// The gaps that some condition tells from this one, the nearest first.
    pub(crate) fn other_gaps(&self, gap: Gap) -> impl Iterator<Item = Gap> + use<> {
        let offset = |gap: Gap| self.columns.offsets[gap as usize];
        let mut others = vec![Gap::Spaced, Gap::Adjacent, Gap::NewLine];
        others.retain(|&other| offset(other) != offset(gap));
        others.dedup_by_key(|other| offset(*other));
        others.into_iter()
    }

    /// Whether anything depends on the gap before a token.
    #[inline]
    pub(crate) fn reads_gaps(&self) -> bool {
        self.columns.offsets != [0; 3] || !self.insertions.is_empty()
    }
}
