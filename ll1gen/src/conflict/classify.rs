//! Finds out what a decision is, as data: how to get there, and what would settle it.

use super::ambiguity::{self, Ambiguity};
use super::context::{Context, contexts};
use crate::bnf::Role;
use crate::grammar::{Lookahead, Origin, TokenId};
use crate::support::sorted::Order;
use crate::table::explorer::Explorer;
use crate::table::lookahead::{self, BRIEF, Need, QUICK_PROOF_WORK, prove};
use crate::table::{Decision, Table};

/// The steps allowed for one search for an ambiguity, and for all those of one decision.
const SEARCH_WORK: usize = 6_000;
const DECISION_SEARCH_WORK: usize = 40_000;
/// After this many steps in all, each search is brief. After the maximum, there is none.
pub(super) const TOTAL_SEARCH_WORK: usize = 2_000_000;
pub(super) const MAX_SEARCH_WORK: usize = 4_000_000;
/// How many contexts, tokens and pairs of productions are searched for an ambiguity.
const CONTEXTS: usize = 4;
const TOKENS: usize = 3;
const PAIRS: usize = 10;

/// A decision that one token does not settle.
pub(super) struct Conflict<'a> {
    pub decision: &'a Decision,
    /// Two of its productions. In a FIRST/FOLLOW conflict the second can be empty.
    pub productions: [usize; 2],
    /// Their places.
    pub places: [Origin; 2],
    pub token: TokenId,
    pub kind: ConflictKind,
    /// A shortest input that leads there.
    pub prefix: Vec<TokenId>,
    /// What takes the token if the nonterminal ends.
    pub follower: Option<Origin>,
    /// Whether the follower needs the token, and the nonterminal is a loop that could take it each
    /// time.
    pub is_follower_starved: bool,
    pub need: Need,
    pub ambiguity: Option<Ambiguity<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ConflictKind {
    FirstFirst,
    FirstFollow,
    BothEmpty,
}

/// Two ways to be empty are an ambiguity even where the search found no example.
pub(super) fn is_ambiguous(table: &Table, conflict: &Conflict<'_>) -> bool {
    let Decision { nonterminal, productions, .. } = conflict.decision;
    let is_default = |&&index: &&usize| table.predictions[*nonterminal][index].is_default;
    conflict.ambiguity.is_some() || productions.iter().filter(is_default).count() > 1
}

/// With `is_brief` the grammar is refused anyway, so a small search will do.
///
/// Searches and proofs have an explorer each, and so a budget each: a grammar with many decisions
/// that lookahead settles is searched for ambiguities as well as one with few.
pub(super) fn classify<'a>(
    searcher: &mut Explorer<'a>,
    prover: &mut Explorer<'a>,
    decision: &'a Decision,
    is_brief: bool,
) -> Conflict<'a> {
    let found = (searcher.work <= MAX_SEARCH_WORK)
        .then(|| ambiguity_of(searcher, decision, is_brief || searcher.work > TOTAL_SEARCH_WORK));
    found.flatten().unwrap_or_else(|| measure(prover, decision, is_brief))
}

/// The conflict with an input that has two trees, if a bounded search finds one.
pub(super) fn ambiguity_of<'a>(
    explorer: &mut Explorer<'a>,
    decision: &'a Decision,
    is_brief: bool,
) -> Option<Conflict<'a>> {
    let need = lookahead::need(explorer, decision, QUICK_PROOF_WORK);
    let work = DECISION_SEARCH_WORK / if is_brief { BRIEF } else { 1 };
    (need.lookahead == Lookahead::Adaptive).then(|| ambiguous(explorer, decision, &need, work))?
}

/// The conflict with the lookahead that it needs.
pub(super) fn measure<'a>(
    explorer: &mut Explorer<'a>,
    decision: &'a Decision,
    is_brief: bool,
) -> Conflict<'a> {
    let need = prove(explorer, decision, is_brief);
    let token = need.undecided.first().copied().unwrap_or(decision.tokens[0]);
    let (pair, kind, role) =
        compare(explorer, decision, [decision.productions[0], decision.productions[1]], token);
    let context = contexts(explorer, decision.nonterminal, role, 1).pop();
    conflict(explorer, decision, (pair, token), kind, context, need)
}

fn ambiguous<'a>(
    explorer: &mut Explorer<'a>,
    decision: &'a Decision,
    need: &Need,
    work: usize,
) -> Option<Conflict<'a>> {
    // Finding contexts takes steps in proportion to the grammar, which the search should not lack.
    let size = 8 * explorer.table.bnf.nonterminals.len()
        + 16 * explorer.uses.iter().map(Vec::len).max().unwrap_or(0);
    let work_limit = explorer.work + work + size;
    let rivals = &decision.productions;
    let pairs = (1..rivals.len())
        .flat_map(|second| (0..second).map(move |first| [rivals[first], rivals[second]]));
    let hinted = need.undecided.first().copied();
    let others = decision.tokens.iter().copied().filter(|&token| Some(token) != hinted);
    for token in hinted.into_iter().chain(others).take(TOKENS) {
        for pair in pairs.clone().take(PAIRS) {
            let (pair, kind, role) = compare(explorer, decision, pair, token);
            for context in contexts(explorer, decision.nonterminal, role, CONTEXTS) {
                let work = (SEARCH_WORK + size).min(work_limit.checked_sub(explorer.work)?);
                let ambiguity = ambiguity::search(
                    explorer,
                    &context,
                    (decision.nonterminal, pair),
                    token,
                    work,
                );
                if ambiguity.is_some() {
                    let found = conflict(
                        explorer,
                        decision,
                        (pair, token),
                        kind,
                        Some(context),
                        need.clone(),
                    );
                    return Some(Conflict { ambiguity, ..found });
                }
            }
        }
    }
    None
}

/// The pair in order, its kind of conflict, and the role in which the token must follow the
/// nonterminal.
fn compare(
    explorer: &Explorer<'_>,
    decision: &Decision,
    mut pair: [usize; 2],
    token: TokenId,
) -> ([usize; 2], ConflictKind, Option<usize>) {
    let (table, sets) = (explorer.table, &explorer.table.sets);
    let flow = |index: usize| {
        sets.of(&table.bnf.nonterminals[decision.nonterminal].productions[index].items)
    };
    let starts = |index: usize| sets.terminals(&flow(index).first).contains(token.index());
    pair.order_by(|&index| !starts(index));
    let kind = match pair.map(starts) {
        [true, true] => return (pair, ConflictKind::FirstFirst, None),
        [true, false] => ConflictKind::FirstFollow,
        _ => ConflictKind::BothEmpty,
    };
    let passes = flow(pair[1]).passes;
    (
        pair,
        kind,
        table.follow[decision.nonterminal]
            .iter()
            .find(|&role| sets.terminal(role) == token && passes.contains(role)),
    )
}

fn conflict<'a>(
    explorer: &Explorer<'a>,
    decision: &'a Decision,
    (productions, token): ([usize; 2], TokenId),
    kind: ConflictKind,
    context: Option<Context>,
    need: Need,
) -> Conflict<'a> {
    let nonterminal = &explorer.table.bnf.nonterminals[decision.nonterminal];
    // A shared nonterminal knows only the place of its first use, which may not be the one at
    // fault.
    let used_at =
        context.as_ref().and_then(|context| context.use_in_rule).filter(|_| nonterminal.is_shared);
    let place = |index: usize| {
        let origin = nonterminal.productions[index].origin;
        used_at
            .filter(|at| at.rule != origin.rule || at.span.to(origin.span) != at.span)
            .unwrap_or(origin)
    };
    let is_loop = matches!(nonterminal.role, Role::Operators | Role::Corner);
    let is_follower_starved =
        is_loop && context.as_ref().is_some_and(|context| context.is_follower_required);
    let (prefix, follower) =
        context.map(|context| (context.prefix, context.follower)).unwrap_or_default();
    Conflict {
        decision,
        productions,
        places: productions.map(place),
        token,
        kind,
        prefix,
        follower,
        is_follower_starved,
        need,
        ambiguity: None,
    }
}
