//! The shortest way to finish each state, by which recovery closes what is open.

use super::grammar::{Grammar, Symbol};
use crate::lex::Kind;

/// An error production is the way to finish only if nothing else is.
const ERROR_COST: u32 = 1_000;

/// A shortest input for something.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Way {
    /// How many tokens it has. The end of the input counts as one.
    pub cost: u32,
    /// Its first token, unless it has none.
    pub(super) first: Kind,
}

impl Way {
    pub const EMPTY: Self = Self { cost: 0, first: Kind::INVALID };
    /// For what has no input at all.
    pub const NONE: Self = Self { cost: u32::MAX, first: Kind::INVALID };

    pub fn first(self) -> Option<Kind> {
        (self.cost > 0).then_some(self.first)
    }

    #[inline]
    pub fn then(self, next: Self) -> Self {
        let first = if self.cost > 0 { self.first } else { next.first };
        Self { cost: self.cost.saturating_add(next.cost), first }
    }

    /// The shorter of the two, or on a tie this one.
    pub fn or(self, other: Self) -> Self {
        if other.cost < self.cost { other } else { self }
    }
}

#[derive(Debug)]
pub(crate) struct Shortest {
    by_nonterminal: Vec<Way>,
}

impl Shortest {
    pub fn new(grammar: &Grammar) -> Self {
        let mut shortest = Self { by_nonterminal: vec![Way::NONE; grammar.nonterminals.len()] };
        grammar.until_settled(|index, nonterminal| {
            let known = shortest.by_nonterminal[index];
            let ways = nonterminal.productions.iter();
            let ways = ways.map(|production| shortest.through(production.symbols.iter().copied()));
            shortest.by_nonterminal[index] = ways.fold(known, Way::or);
            shortest.by_nonterminal[index].cost < known.cost
        });
        shortest
    }

    pub fn of(&self, symbol: Symbol) -> Way {
        match symbol {
            Symbol::Token(first @ Kind::ERROR) => Way { cost: ERROR_COST, first },
            Symbol::Token(first) => Way { cost: 1, first },
            Symbol::Nonterminal(nonterminal) => self.by_nonterminal[nonterminal as usize],
            Symbol::Action(_) | Symbol::Hold(_) | Symbol::Release | Symbol::Test(_) => Way::EMPTY,
        }
    }

    pub(super) fn through(&self, symbols: impl Iterator<Item = Symbol>) -> Way {
        symbols.map(|symbol| self.of(symbol)).fold(Way::EMPTY, Way::then)
    }
}
