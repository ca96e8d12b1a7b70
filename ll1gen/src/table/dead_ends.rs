//! Checks `%greedy`: that each token of it settles something, and that none rules out an
//! alternative altogether, as `%greedy "a"` does with `"a"* "a"`.

use std::collections::BTreeSet;

use ll1gen_runtime::Span;

use super::Table;
use crate::bnf::{Production, RowId, Symbol};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Grammar, TokenId};
use crate::graph;

/// `also_settled` has the places at which factoring already let a greedy token continue.
pub(crate) fn check_greedy(
    grammar: &Grammar,
    table: &Table,
    also_settled: &[(TokenId, Span)],
    diagnostics: &mut Diagnostics,
) {
    let mut active = Vec::new();
    for &(token, span) in &grammar.greedy {
        let rows = table.greedy_cells.iter().filter(|cell| cell.1 == token).map(|cell| cell.0);
        let continuing = rows.filter_map(|row| {
            Some(table.bnf.rows[row].productions[table.predicted(row, token).next()?].origin)
        });
        let places: BTreeSet<_> =
            continuing.chain(also_settled.iter().filter(|s| s.0 == token).map(|s| s.1)).collect();
        let written = grammar.tokens[token].written();
        if places.is_empty() {
            let message = format!("`%greedy {written}` settles nothing");
            let note = format!("nowhere could {written} both continue a construct and follow it");
            diagnostics.push(
                Diagnostic::new(Code::IdleGreedy, span, message).note(note).help("remove it"),
            );
        } else {
            active.push((token, span));
        }
        diagnostics.extend(places.into_iter().map(|place| {
            let message = format!(
                "in `{}`, {written} continues rather than follows",
                grammar.name(grammar.rule_at(place))
            );
            Diagnostic::new(Code::SettledByGreedy, place, message).label(span, "because of this")
        }));
    }
    // One bit of a word stands for each greedy token, and one for all other tokens.
    for some in active.chunks(63) {
        diagnostics.extend(Passages::new(table, some).dead_end(grammar, some));
    }
}

/// For each class of the token that comes first, the classes of those that can come after.
type Passage = Vec<u64>;

struct Passages<'a> {
    table: &'a Table,
    greedy: Vec<TokenId>,
    by_row: Vec<Passage>,
}

impl<'a> Passages<'a> {
    fn new(table: &'a Table, greedy: &[(TokenId, Span)]) -> Self {
        let by_row = vec![vec![0; greedy.len() + 1]; table.bnf.rows.len()];
        let mut passages =
            Self { table, greedy: greedy.iter().map(|&(token, _)| token).collect(), by_row };
        graph::settle(&table.bnf.uses(), |row| {
            let mut whole = vec![0; greedy.len() + 1];
            for (index, production) in table.bnf.rows[row].productions.iter().enumerate() {
                for (class, after) in passages.of(production).into_iter().enumerate() {
                    let is_taken = |&token| {
                        table.predicted(RowId::new(row), token).any(|taken| taken == index)
                    };
                    if after != 0 && passages.greedy.get(class).is_none_or(is_taken) {
                        whole[class] |= after;
                    }
                }
            }
            std::mem::replace(&mut passages.by_row[row], whole) != passages.by_row[row]
        });
        passages
    }

    fn of(&self, production: &Production) -> Passage {
        let classes = 0..=self.greedy.len();
        let through = |first: usize| {
            production.matching().fold(1 << first, |next: u64, symbol| match symbol {
                Symbol::Row(row) => classes
                    .clone()
                    .filter(|c| next >> c & 1 == 1)
                    .fold(0, |all, c| all | self.by_row[row][c]),
                Symbol::Token(token) => {
                    let class = self
                        .greedy
                        .iter()
                        .position(|&greedy| greedy == token)
                        .unwrap_or(self.greedy.len());
                    if next >> class & 1 == 1 { u64::MAX } else { 0 }
                }
                _ => next,
            })
        };
        classes.clone().map(through).collect()
    }

    fn dead_end(&self, grammar: &Grammar, greedy: &[(TokenId, Span)]) -> Option<Diagnostic> {
        let is_dead = |passage: &Passage| passage.iter().all(|&after| after == 0);
        let productions = self.table.bnf.rows.iter().flat_map(|row| &row.productions);
        // The cause is the one whose own parts are all alive, if there is such a one.
        let dead = productions.filter(|production| is_dead(&self.of(production)));
        let cause = dead.min_by_key(|p| {
            p.matching().filter_map(Symbol::row).any(|row| is_dead(&self.by_row[row]))
        })?;
        let message = format!(
            "`%greedy` leaves no input for this part of `{}`",
            grammar.name(grammar.rule_at(cause.origin))
        );
        let starts =
            |item| self.table.sets.tokens(&self.table.sets.of(std::slice::from_ref(item)).first);
        let needed = greedy.iter().filter(|(token, _)| {
            cause.items.iter().skip(1).any(|item| starts(item).contains(token.index()))
        });
        let error = Diagnostic::new(Code::GreedyDeadEnd, cause.origin, message)
            .note("an earlier part always takes the token that a later part needs")
            .help("remove that token from `%greedy`, or put another token between the two parts");
        Some(
            needed
                .fold(error, |error, &(_, span)| error.label(span, "this token always continues")),
        )
    }
}
