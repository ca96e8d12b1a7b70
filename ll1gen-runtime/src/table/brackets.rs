//! The brackets that every valid input has in balance.
//!
//! What stands between such a pair can end only at its own closer, however it is parsed. So a search
//! need not go back into a pair that it has left, nor look past the one that it is in.

use super::grammar::{Grammar, Symbol};
use crate::lex::Kind;

/// A nonterminal that closes more brackets than this before it opens them is taken to have no bound.
const MAX_CLOSED: i32 = 64;

/// What every input for some symbols does to the number of open brackets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Balance {
    /// The change in all.
    pub net: i32,
    /// The least change at any place of any such input.
    lowest: i32,
}

#[derive(Debug)]
pub(crate) struct Brackets {
    /// By column: 1 for an opener, -1 for a closer, and else 0.
    changes: Vec<i32>,
    /// By nonterminal. All that match any input are known in the end.
    balances: Vec<Option<Balance>>,
}

impl Balance {
    fn then(self, next: Self) -> Self {
        Self { net: self.net + next.net, lowest: self.lowest.min(self.net + next.lowest) }
    }
}

impl Brackets {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let kinds = || (0..grammar.tokens.len() as u32).map(Kind);
        let pair = |kind| grammar.bracket(kind).map(|(closer, _)| closer);
        let mut closers = Vec::from_iter(kinds().filter(|&kind| pair(kind) == Some(kind)));
        closers.retain(|&closer| {
            let mut members = kinds().filter(|&kind| pair(kind) == Some(closer));
            members.all(|kind| is_read_in_one_way(grammar, kind))
                && Self::of_pairs(grammar, &[closer]).is_some()
        });
        let all = Self::of_pairs(grammar, &closers).or_else(|| Self::of_pairs(grammar, &[]));
        all.expect("no brackets at all are in balance")
    }

    /// 1 for an opener, -1 for a closer, and else 0.
    #[inline]
    pub fn change(&self, kind: Kind) -> i32 {
        self.changes[kind.index()]
    }

    /// Among some symbols, the index of the first closer that they can reach at only one place of an
    /// input, and the balance before it. `before` is that of what comes before the symbols.
    ///
    /// # Errors
    ///
    /// If there is no such closer: the balance after the symbols.
    pub fn find_closer(
        &self,
        mut before: Balance,
        symbols: impl Iterator<Item = Symbol>,
    ) -> Result<(usize, Balance), Balance> {
        for (index, symbol) in symbols.enumerate() {
            let is_closer = matches!(symbol, Symbol::Token(kind) if self.change(kind) < 0);
            if is_closer && before.lowest == before.net {
                return Ok((index, before));
            }
            before =
                before.then(self.balance(symbol).expect("each nonterminal matches some input"));
        }
        Err(before)
    }

    /// `None` if the pairs with these closers are not in balance.
    fn of_pairs(grammar: &Grammar, closers: &[Kind]) -> Option<Self> {
        let change = |index| match grammar.bracket(Kind(index)) {
            Some((closer, change)) if closers.contains(&closer) => change as i32,
            _ => 0,
        };
        let changes = (0..grammar.column_count() as u32).map(change).collect();
        let mut brackets = Self { changes, balances: vec![None; grammar.nonterminals.len()] };
        let mut is_balanced = true;
        grammar.until_settled(|index, nonterminal| {
            let before = brackets.balances[index];
            for production in &nonterminal.productions {
                let mut parts = production.symbols.iter().map(|&symbol| brackets.balance(symbol));
                let own = parts.try_fold(Balance::default(), |sum, part| Some(sum.then(part?)));
                let Some(own) = own.filter(|_| is_balanced) else { continue };
                let all = brackets.balances[index].get_or_insert(own);
                all.lowest = all.lowest.min(own.lowest);
                is_balanced = all.net == own.net && all.lowest > -MAX_CLOSED;
            }
            brackets.balances[index] != before
        });
        is_balanced.then_some(brackets)
    }

    fn balance(&self, symbol: Symbol) -> Option<Balance> {
        let net = match symbol {
            Symbol::Nonterminal(index) => return self.balances[index as usize],
            Symbol::Token(kind) => self.change(kind),
            Symbol::Action(_) | Symbol::Hold(_) | Symbol::Release | Symbol::Test(_) => 0,
        };
        Some(Balance { net, lowest: net.min(0) })
    }
}

/// Whether a text has this token at the same places, however its soft and split tokens are read.
fn is_read_in_one_way(grammar: &Grammar, kind: Kind) -> bool {
    let readings = || grammar.readings.iter().flatten().copied();
    let holds_it = |&other: &Kind| {
        let texts = grammar.literal(other).zip(grammar.literal(kind));
        other != kind && texts.is_some_and(|(outer, inner)| outer.contains(inner))
    };
    let is_split = |reading: super::Reading| reading.length.is_some();
    readings().all(|reading| grammar.as_lexed(reading.kind) != grammar.as_lexed(kind))
        && !(readings().any(is_split) && grammar.kinds.iter().any(holds_it))
}
