//! The shortest way to finish each state, by which recovery closes what is open.

use super::grammar::{Grammar, Symbol};
use crate::lex::Kind;

/// The length of a shortest input for something, and that input's first token.
type Way = (u32, Option<Kind>);

/// An error production is the way to finish only if nothing else is.
const ERROR_COST: u32 = 1_000;

#[derive(Debug)]
pub(crate) struct Shortest {
    by_nonterminal: Vec<Way>,
}

impl Shortest {
    pub fn new(grammar: &Grammar) -> Self {
        let nonterminals = &grammar.nonterminals;
        let mut by_nonterminal: Vec<Way> = vec![(u32::MAX, None); nonterminals.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            // Grammars tend to use a rule before they define it.
            for (index, nonterminal) in nonterminals.iter().enumerate().rev() {
                for production in &nonterminal.productions {
                    let way = through(production.symbols.iter().copied(), &by_nonterminal);
                    if way.0 < by_nonterminal[index].0 {
                        (by_nonterminal[index], changed) = (way, true);
                    }
                }
            }
        }
        Self { by_nonterminal }
    }

    /// How many tokens the symbols need at least, and the first. The end of the input counts as one.
    pub fn way(&self, symbols: impl Iterator<Item = Symbol>) -> Way {
        through(symbols, &self.by_nonterminal)
    }
}

fn through(symbols: impl Iterator<Item = Symbol>, by_nonterminal: &[Way]) -> Way {
    symbols.fold((0, None), |(cost, first), symbol| {
        let (more, next) = match symbol {
            Symbol::Token(Kind::ERROR) => (ERROR_COST, Some(Kind::ERROR)),
            Symbol::Token(token) => (1, Some(token)),
            Symbol::Nonterminal(nonterminal) => by_nonterminal[nonterminal as usize],
            Symbol::Action(_) | Symbol::Hold(_) | Symbol::Release | Symbol::Reject(_) => (0, None),
        };
        (cost.saturating_add(more), first.or(next))
    })
}
