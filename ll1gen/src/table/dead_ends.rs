//! Checks that `%greedy` rules out no alternative altogether, as `%greedy "a"` does with
//! `"a"* "a"`.

use ll1gen_runtime::Span;

use super::Table;
use crate::bnf::{Action, Bnf, Item, NonterminalId, Symbol};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Grammar, TokenId};
use crate::support::graph;

pub(crate) fn check_dead_ends(
    grammar: &Grammar,
    lowered: &Bnf,
    table: &Table,
    diagnostics: &mut Diagnostics,
) {
    let mut active = grammar.greedy.clone();
    active.retain(|&(token, _)| {
        table.greedy_cells.iter().any(|cell| cell.1 == token)
            || table.greedy_drops.iter().any(|place| place.0 == token)
    });
    // Each greedy token is a *class*, and all other tokens are one more. A `u64` is a set of them.
    for some in active.chunks(63) {
        let passages = Passages::new(table, some);
        match passages.dead_end(grammar, some) {
            Some(error) => diagnostics.push(error),
            None => diagnostics.extend(passages.starved(grammar, lowered, some)),
        }
    }
}

/// For each class of the token that comes first, the classes of those that can come after.
type Passage = Vec<u64>;

struct Passages<'a> {
    table: &'a Table,
    greedy: Vec<TokenId>,
    by_nonterminal: Vec<Passage>,
}

impl<'a> Passages<'a> {
    fn new(table: &'a Table, greedy: &[(TokenId, Span)]) -> Self {
        let by_nonterminal = vec![vec![0; greedy.len() + 1]; table.bnf.nonterminals.len()];
        let mut passages = Self {
            table,
            greedy: greedy.iter().map(|&(token, _)| token).collect(),
            by_nonterminal,
        };
        graph::settle(&table.bnf.uses(), |nonterminal| {
            let mut whole = vec![0; greedy.len() + 1];
            for (index, production) in
                table.bnf.nonterminals[nonterminal].productions.iter().enumerate()
            {
                for class in passages.taken_at(nonterminal, index, u64::MAX) {
                    whole[class] |= passages.through(production.matching(), 1 << class);
                }
            }
            std::mem::replace(&mut passages.by_nonterminal[nonterminal], whole)
                != passages.by_nonterminal[nonterminal]
        });
        passages
    }

    /// Those of these classes at which a nonterminal may take the production at `index`.
    fn taken_at(&self, nonterminal: usize, index: usize, classes: u64) -> Vec<usize> {
        let (table, id) = (self.table, NonterminalId::new(nonterminal));
        let is_taken = |&token| {
            table
                .bnf
                .alphabet
                .terminals(token)
                .any(|own| table.predicted(id, own).any(|at| at == index))
        };
        self.members(classes).filter(|&class| self.greedy.get(class).is_none_or(is_taken)).collect()
    }

    fn members(&self, classes: u64) -> impl Iterator<Item = usize> {
        (0..=self.greedy.len()).filter(move |class| classes >> class & 1 == 1)
    }

    /// The classes that can come after these symbols, if one of `next` comes first.
    fn through(&self, symbols: impl IntoIterator<Item = Symbol>, next: u64) -> u64 {
        symbols.into_iter().fold(next, |next, symbol| match symbol {
            Symbol::Nonterminal(nonterminal) => self
                .members(next)
                .fold(0, |all, class| all | self.by_nonterminal[nonterminal][class]),
            Symbol::Token(token) => {
                let class = self.greedy.iter().position(|&greedy| greedy == token);
                if next >> class.unwrap_or(self.greedy.len()) & 1 == 1 { u64::MAX } else { 0 }
            }
            _ => next,
        })
    }

    /// For each action, whether some input gets to it from an entry point.
    fn reached_actions(&self) -> Vec<bool> {
        let bnf = &self.table.bnf;
        let (mut entered, mut is_reached) =
            (vec![0; bnf.nonterminals.len()], vec![false; bnf.actions.len()]);
        let mut pending: Vec<_> =
            bnf.starts.iter().map(|start| (start.index(), u64::MAX)).collect();
        while let Some((nonterminal, classes)) = pending.pop() {
            let new = classes & !entered[nonterminal];
            if new == 0 {
                continue;
            }
            entered[nonterminal] |= new;
            for (index, production) in bnf.nonterminals[nonterminal].productions.iter().enumerate()
            {
                let mut next = self
                    .taken_at(nonterminal, index, new)
                    .iter()
                    .fold(0, |all, class| all | 1 << class);
                for symbol in production.symbols() {
                    match symbol {
                        Symbol::Nonterminal(inner) => pending.push((inner.index(), next)),
                        Symbol::Action(action, _) => is_reached[action] |= next != 0,
                        _ => {}
                    }
                    next = self.through([symbol], next);
                }
            }
        }
        is_reached
    }

    /// Warns of the first alternative that no input uses.
    fn starved(
        &self,
        grammar: &Grammar,
        lowered: &Bnf,
        greedy: &[(TokenId, Span)],
    ) -> Option<Diagnostic> {
        let (bnf, is_reached) = (&self.table.bnf, self.reached_actions());
        let nonterminals =
            lowered.nonterminals.iter().zip(lowered.reachable()).filter(|&(_, is_used)| is_used);
        let items = nonterminals
            .flat_map(|(nonterminal, _)| &nonterminal.productions)
            .flat_map(|p| &p.items);
        // An alternative that is not even in the table has lost to a preference.
        let mut is_kept = vec![!self.table.greedy_drops.is_empty(); bnf.actions.len()];
        bnf.used_actions().into_iter().for_each(|action| is_kept[action] = true);
        let is_starved = |item: &&Item| match item.symbol {
            Symbol::Action(id, _) => {
                is_kept[id] && !is_reached[id] && matches!(bnf.actions[id], Action::Build(..))
            }
            _ => false,
        };
        let place = items.filter(is_starved).map(|item| item.at).min()?;
        let rule = grammar.name(place.rule);
        let message = format!("`%greedy` leaves no input that uses this alternative of `{rule}`");
        let warning = Diagnostic::new(Code::StarvedAlternative, place.span, message)
            .note("wherever it could stand, an earlier part always takes the token that it needs")
            .help("remove that token from `%greedy`, or let the earlier part serve for both");
        Some(match greedy {
            [(_, only)] => warning.label(*only, "this token always continues"),
            _ => warning,
        })
    }

    fn dead_end(&self, grammar: &Grammar, greedy: &[(TokenId, Span)]) -> Option<Diagnostic> {
        let is_dead = |passage: &Passage| passage.iter().all(|&after| after == 0);
        let productions = self.table.bnf.productions();
        // The cause is the one whose own parts are all alive, if there is such a one.
        let dead =
            productions.filter(|production| self.through(production.matching(), u64::MAX) == 0);
        let cause = dead.min_by_key(|p| {
            p.matching()
                .filter_map(Symbol::nonterminal)
                .any(|nonterminal| is_dead(&self.by_nonterminal[nonterminal]))
        })?;
        let message = format!(
            "`%greedy` leaves no input for this part of `{}`",
            grammar.name(cause.origin.rule)
        );
        let starts = |item| {
            self.table.sets.token_list(&self.table.sets.of(std::slice::from_ref(item)).first)
        };
        let needed = greedy.iter().filter(|(token, _)| {
            cause.items.iter().skip(1).any(|item| starts(item).contains(token))
        });
        let error = Diagnostic::new(Code::GreedyDeadEnd, cause.origin.span, message)
            .note("an earlier part always takes the token that a later part needs")
            .help("remove that token from `%greedy`, or put another token between the two parts");
        Some(
            needed
                .fold(error, |error, &(_, span)| error.label(span, "this token always continues")),
        )
    }
}
