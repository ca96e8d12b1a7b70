//! Checks that `%greedy` rules out no alternative altogether, as `%greedy "a"` does with `"a"* "a"`.

use ll1gen_runtime::Span;

use super::Table;
use crate::bnf::{Production, RowId, Symbol};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Grammar, TokenId};
use crate::graph;

pub(crate) fn check_dead_ends(grammar: &Grammar, table: &Table, diagnostics: &mut Diagnostics) {
    let mut active = grammar.greedy.clone();
    active.retain(|&(token, _)| table.greedy_cells.iter().any(|cell| cell.1 == token));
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
