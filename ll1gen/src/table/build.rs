//! Factors and fills the table, and does so again where the table shows that factoring chose badly.

use crate::bnf::Bnf;
use crate::conflict;
use crate::diagnostic::{Diagnostics, Refused};
use crate::grammar::{Grammar, Lookahead, TokenId};
use crate::table::size::check_size;
use crate::table::{self, Table};
use crate::transform::factor::{self, Factored, Options};

const MAX_RETRIES: usize = 3;

/// `bnf` has no left recursion. `greedy` and `lookahead` stand in for the grammar's own.
pub(crate) fn tabulate(
    grammar: &Grammar,
    bnf: &Bnf,
    greedy: &[TokenId],
    lookahead: Lookahead,
    diagnostics: &mut Diagnostics,
) -> Result<(Factored, Table), Refused> {
    let is_frugal = lookahead > Lookahead::Tokens(1);
    let keeps_order = lookahead == Lookahead::Adaptive;
    let mut options =
        Options { greedy, keeps_order, is_frugal, insisted: Vec::new(), kept_apart: Vec::new() };
    let mut retries = 0;
    loop {
        let factored = factor::factor(grammar, bnf, &options, diagnostics)?;
        let tidied = table::tidy(grammar, &factored.bnf);
        check_size(grammar, &tidied, diagnostics)?;
        let mut table = Table::new(tidied, greedy);

        // A large unfolding was left out in the hope that the declared lookahead would do.
        let undecided = conflict::beyond_lookahead(&table, lookahead, &factored.spared);
        if !undecided.is_empty() {
            let known = options.insisted.len();
            options.insisted.extend(factored.spared.iter().filter(|t| undecided.contains(t)));
            options.is_frugal = options.insisted.len() > known && known < MAX_RETRIES;
            continue;
        }
        // Factoring two operators loses the level of the tighter one, which lookahead needs.
        let mut operators = table.undecided_operators_of_several_levels();
        operators.retain(|token| !options.kept_apart.contains(token));
        if !operators.is_empty() && retries < MAX_RETRIES {
            options.kept_apart.extend(operators);
            retries += 1;
            continue;
        }
        table.greedy_drops.extend(&factored.settled);
        table.preferences_used.extend(&factored.preferences_used);
        table.doubts.extend(&factored.doubts);
        return Ok((factored, table));
    }
}
