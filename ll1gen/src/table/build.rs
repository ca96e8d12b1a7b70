//! Factors a grammar and fills its table.
//!
//! Factoring makes two guesses that only the table can check. So this is the generator's one loop:
//! where a guess was wrong, it factors again with that guess ruled out.
//!
//! 1. A large unfolding is left out, in the hope that the declared lookahead will do instead.
//! 2. Operators that start with one token are factored. That loses the level of the tighter one,
//!    which is needed if the token then leaves a decision.

use super::Table;
use super::explorer::Explorer;
use super::lookahead::prove;
use super::size::check_size;
use super::tidy::tidy;
use crate::bnf::Bnf;
use crate::diagnostic::{Diagnostics, Refused};
use crate::grammar::{Grammar, Lookahead, TokenId};
use crate::support::limits;
use crate::transform::factor::{self, FactorOptions, Factored};
use crate::transform::trim::trim;

const MAX_RETRIES: usize = 3;

/// `bnf` has no left recursion. `greedy` and `lookahead` stand in for the grammar's own.
pub(crate) fn build(
    grammar: &Grammar,
    bnf: &Bnf,
    greedy: &[TokenId],
    lookahead: Lookahead,
    diagnostics: &mut Diagnostics,
) -> Result<(Factored, Table), Refused> {
    let mut options = FactorOptions {
        greedy,
        keeps_order: lookahead == Lookahead::Adaptive,
        prefers_lookahead: lookahead > Lookahead::Tokens(1),
        must_unfold: Vec::new(),
        kept_apart: Vec::new(),
    };
    // Only here can no input and no tree depend on how far factoring gets.
    let is_staged = lookahead.max(grammar.lookahead()) == Lookahead::Adaptive
        && bnf.preferred.is_empty()
        && greedy.is_empty();
    let mut retries = 0;
    loop {
        let factored = match is_staged {
            true => factor::in_two_stages(grammar, bnf, &options, diagnostics)?,
            false => factor::factor(grammar, bnf, &options, diagnostics)?,
        };
        let tidied = match bnf.alphabet.has_conditions() {
            true => tidy(grammar, &trim(grammar, &factored.bnf, diagnostics)?),
            false => tidy(grammar, &factored.bnf),
        };
        check_size(grammar, &tidied, diagnostics)?;
        let mut table = Table::new(tidied, greedy);

        let undecided = beyond_lookahead(&table, lookahead, &factored.left_to_lookahead);
        if !undecided.is_empty() {
            let known = options.must_unfold.len();
            options
                .must_unfold
                .extend(factored.left_to_lookahead.iter().filter(|t| undecided.contains(t)));
            options.prefers_lookahead = options.must_unfold.len() > known && known < MAX_RETRIES;
            continue;
        }
        let mut operators = table.undecided_operators_of_several_levels();
        operators.retain(|token| !options.kept_apart.contains(token));
        if !operators.is_empty() && retries < MAX_RETRIES {
            options.kept_apart.extend(operators);
            retries += 1;
            continue;
        }
        table.greedy_drops.extend(&factored.settled);
        table.preferences_used.extend(&factored.preferences_used);
        table.unchecked_choices.extend(&factored.unchecked_choices);
        return Ok((factored, table));
    }
}

/// The tokens of the decisions for which the declared lookahead is no good substitute for the
/// unfolding that was `left` to it at some tokens. Without a limit, it must be bounded at those.
fn beyond_lookahead(table: &Table, declared: Lookahead, left: &[TokenId]) -> Vec<TokenId> {
    if left.is_empty() {
        return Vec::new();
    }
    let (mut explorer, limit) =
        (Explorer::new(table), declared.min(Lookahead::Tokens(limits::LOOKAHEAD)));
    let mut decisions = table.unpreferred_decisions();
    decisions.retain(|decision| {
        (declared == limit || table.tokens_of([decision]).iter().any(|token| left.contains(token)))
            && prove(&mut explorer, decision, false).lookahead > limit
    });
    table.tokens_of(&decisions)
}
