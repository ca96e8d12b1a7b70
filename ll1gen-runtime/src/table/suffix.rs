//! Sequences of symbols as linked lists in the table's words, so that equal ends are shared.

use super::grammar::Symbol;
use super::words::Snapshot;
use crate::lex::Kind;

/// Where a list's first link is. A link is two words: a symbol, and the rest of the list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Suffix(pub u32);

/// The low bits of a symbol's word say what kind of symbol it is.
const TAG_BITS: u32 = 3;

impl Suffix {
    pub const EMPTY: Self = Self(0);

    /// The words of a link.
    pub fn link(first: Symbol, rest: Self) -> [u32; 2] {
        let (tag, value) = match first {
            Symbol::Token(kind) => (0, kind.0),
            Symbol::Nonterminal(index) => (1, index),
            Symbol::Action(index) => (2, index.into()),
            Symbol::Hold(depth) => (3, depth.into()),
            Symbol::Release => (4, 0),
            Symbol::Test(test) => (5, test),
        };
        [value << TAG_BITS | tag, rest.0]
    }

    /// The first symbol and the rest, unless it is empty.
    pub fn split(self, words: Snapshot<'_>) -> Option<(Symbol, Self)> {
        if self == Self::EMPTY {
            return None;
        }
        let (word, rest) = (words.get(self.0 as usize), words.get(self.0 as usize + 1));
        let value = word >> TAG_BITS;
        let first = match word % (1 << TAG_BITS) {
            0 => Symbol::Token(Kind(value)),
            1 => Symbol::Nonterminal(value),
            2 => Symbol::Action(value as u16),
            3 => Symbol::Hold(value as u8),
            4 => Symbol::Release,
            5 => Symbol::Test(value),
            _ => unreachable!("`link` writes no other tag"),
        };
        Some((first, Self(rest)))
    }

    pub fn symbols(self, words: Snapshot<'_>) -> impl Iterator<Item = Symbol> {
        std::iter::successors(self.split(words), move |&(_, rest)| rest.split(words))
            .map(|(symbol, _)| symbol)
    }
}
