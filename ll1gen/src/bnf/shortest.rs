//! The shortest input of each nonterminal.

use super::model::{Bnf, NonterminalId, Symbol};
use crate::grammar::TokenId;
use crate::support::graph;

/// The number of tokens in an input, then the number of nonterminals that reading it expands.
type Cost = (u64, u64);

/// A shortest input for each nonterminal that has any.
#[derive(Clone, Debug)]
pub struct Shortest {
    /// By nonterminal: the size, and the index of the production that gives it.
    best: Vec<Option<(Cost, usize)>>,
}

impl Shortest {
    /// Works them out.
    pub fn new(bnf: &Bnf) -> Self {
        let mut shortest = Self { best: vec![None; bnf.nonterminals.len()] };
        graph::settle(&bnf.uses(), |nonterminal| {
            let productions = bnf.nonterminals[nonterminal].productions.iter().enumerate();
            let sizes = productions
                .filter_map(|(index, p)| Some((shortest.size(p.symbols(), (0, 1))?, index)));
            let best = sizes.min();
            std::mem::replace(&mut shortest.best[nonterminal], best).map(|old| old.0)
                != best.map(|new| new.0)
        });
        shortest
    }

    fn size(&self, mut symbols: impl Iterator<Item = Symbol>, start: Cost) -> Option<Cost> {
        symbols.try_fold(start, |(tokens, nonterminals), symbol| {
            let more = match symbol {
                Symbol::Token(_) => (1, 0),
                Symbol::Nonterminal(nonterminal) => self.best[nonterminal]?.0,
                _ => (0, 0),
            };
            Some((tokens.saturating_add(more.0), nonterminals.saturating_add(more.1)))
        })
    }

    /// The fewest tokens that these symbols match. `None` if they match no finite input.
    pub fn length(&self, symbols: impl IntoIterator<Item = Symbol>) -> Option<u64> {
        Some(self.size(symbols.into_iter(), (0, 0))?.0)
    }

    /// The tokens and nonterminals in the tree of a nonterminal's shortest input.
    pub(crate) fn tree_size(&self, nonterminal: NonterminalId) -> Option<u64> {
        self.best[nonterminal]
            .map(|((tokens, nonterminals), _)| tokens.saturating_add(nonterminals))
    }

    /// A shortest input of these symbols. Each token is a terminal that passes the conditions right
    /// before it, if one does.
    pub fn input(
        &self,
        bnf: &Bnf,
        symbols: impl DoubleEndedIterator<Item = Symbol>,
    ) -> Vec<TokenId> {
        let (mut tokens, mut pending) = (Vec::new(), symbols.rev().collect::<Vec<_>>());
        let (alphabet, mut conditions) = (&bnf.alphabet, Vec::new());
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Token(token) => {
                    let passes =
                        |own: &TokenId| conditions.iter().all(|&id| alphabet.allows(id, *own));
                    tokens.push(alphabet.terminals(token).find(passes).unwrap_or(token));
                    conditions.clear();
                }
                Symbol::Condition(condition) => conditions.push(condition),
                Symbol::Nonterminal(nonterminal) => {
                    if let Some(((1.., _), index)) = self.best[nonterminal] {
                        pending.extend(
                            bnf.nonterminals[nonterminal].productions[index].symbols().rev(),
                        );
                    }
                }
                _ => {}
            }
        }
        tokens
    }
}
