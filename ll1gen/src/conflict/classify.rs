//! Finds out what a decision is, as data: how to get there, and what would settle it.

use ll1gen_runtime::Span;

use super::ambiguity::{self, Ambiguity};
use super::context::{Context, contexts};
use super::explorer::Explorer;
use super::lookahead::{Need, need};
use crate::grammar::{Lookahead, TokenId};
use crate::table::Decision;

/// The steps that the searches for one decision may take, and those for all decisions.
const PROOF_WORK: usize = 300_000;
const SEARCH_WORK: usize = 6_000;
const TOTAL_WORK: usize = 6_000_000;
/// How many contexts, tokens and pairs of productions are searched for an ambiguity.
const CONTEXTS: usize = 4;
const TOKENS: usize = 3;
const PAIRS: usize = 10;

/// A decision that one token does not settle.
pub(super) struct Conflict<'a> {
    pub decision: &'a Decision,
    /// The places of two of its productions. In a FIRST/FOLLOW conflict the second can be empty.
    pub places: [Span; 2],
    pub token: TokenId,
    pub kind: Kind,
    /// A shortest input that leads there.
    pub prefix: Vec<TokenId>,
    /// What takes the token if the row ends.
    pub follower: Option<Span>,
    pub need: Need,
    pub ambiguity: Option<Ambiguity<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    FirstFirst,
    FirstFollow,
    BothEmpty,
}

pub(super) fn classify<'a>(explorer: &mut Explorer<'a>, decision: &'a Decision) -> Conflict<'a> {
    // Once the shared budget is spent, later decisions still get a small search each.
    let share = if explorer.work < TOTAL_WORK { 1 } else { 50 };
    let need = need(explorer, decision, PROOF_WORK / share);
    let rivals = &decision.productions;
    let pairs = (1..rivals.len())
        .flat_map(|second| (0..second).map(move |first| [rivals[first], rivals[second]]));
    let hinted = need.undecided.first().copied();
    let tokens = hinted
        .into_iter()
        .chain(decision.tokens.iter().copied().filter(|&token| Some(token) != hinted));
    let mut trials = pairs
        .take(PAIRS)
        .flat_map(|pair| tokens.clone().take(TOKENS).map(move |token| (pair, token)));
    let first = trials.clone().next().unwrap_or(([0, 0], decision.tokens[0]));

    let is_settled = need.lookahead != Lookahead::Adaptive;
    let work_limit = explorer.work + PROOF_WORK / share;
    while !is_settled
        && explorer.work < work_limit
        && let Some((pair, token)) = trials.next()
    {
        let (pair, kind, role) = compare(explorer, decision, pair, token);
        for context in contexts(explorer, decision.row, role, CONTEXTS) {
            let ambiguity = ambiguity::search(
                explorer,
                &context,
                (decision.row, pair),
                token,
                SEARCH_WORK / share,
            );
            if ambiguity.is_some() {
                return Conflict {
                    ambiguity,
                    ..conflict(explorer, decision, (pair, token), kind, Some(context), need)
                };
            }
        }
    }
    let (pair, kind, role) = compare(explorer, decision, first.0, first.1);
    let context = contexts(explorer, decision.row, role, 1).pop();
    conflict(explorer, decision, (pair, first.1), kind, context, need)
}

/// The pair in order, its kind of conflict, and the role in which the token must follow the row.
fn compare(
    explorer: &Explorer<'_>,
    decision: &Decision,
    mut pair: [usize; 2],
    token: TokenId,
) -> ([usize; 2], Kind, Option<usize>) {
    let (table, sets) = (explorer.table, &explorer.table.sets);
    let flow = |index: usize| sets.of(&table.bnf.rows[decision.row].productions[index].items);
    let starts = |index: usize| sets.tokens(&flow(index).first).contains(token.index());
    pair.sort_by_key(|&index| !starts(index));
    let kind = match pair.map(starts) {
        [true, true] => return (pair, Kind::FirstFirst, None),
        [true, false] => Kind::FirstFollow,
        _ => Kind::BothEmpty,
    };
    let passes = flow(pair[1]).passes;
    (
        pair,
        kind,
        table.follow[decision.row]
            .iter()
            .find(|&role| sets.token(role) == token && passes.contains(role)),
    )
}

fn conflict<'a>(
    explorer: &Explorer<'a>,
    decision: &'a Decision,
    (productions, token): ([usize; 2], TokenId),
    kind: Kind,
    context: Option<Context>,
    need: Need,
) -> Conflict<'a> {
    let row = &explorer.table.bnf.rows[decision.row];
    // A shared row knows only the place of its first use, which may not be the one at fault.
    let used_at =
        context.as_ref().and_then(|context| context.use_in_rule).filter(|_| row.is_shared);
    let place = |index: usize| {
        let origin = row.productions[index].origin;
        used_at.filter(|&used_at| used_at.to(origin) != used_at).unwrap_or(origin)
    };
    let (prefix, follower) =
        context.map(|context| (context.prefix, context.follower)).unwrap_or_default();
    Conflict {
        decision,
        places: productions.map(place),
        token,
        kind,
        prefix,
        follower,
        need,
        ambiguity: None,
    }
}
