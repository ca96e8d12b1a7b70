//! Groups conflicts by their cause, so that one mistake gives one message.

use std::collections::HashMap;

use super::classify::{Conflict, ConflictKind, is_ambiguous};
use crate::bnf::Bnf;
use crate::grammar::TokenId;
use crate::support::graph;
use crate::table::Table;

/// The part that a place plays in a conflict.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shared {
    Rival,
    Ender,
    Follower,
    Taker(TokenId),
}

/// Groups the conflicts that one change to the grammar would settle together.
pub(super) fn causes<'c, 'a>(
    table: &Table,
    lowered: &Bnf,
    conflicts: &'c [Conflict<'a>],
) -> Vec<Vec<&'c Conflict<'a>>> {
    let (mut first_with, mut pairs) = (HashMap::new(), Vec::new());
    for (index, conflict) in conflicts.iter().enumerate() {
        // Rivals share a place. Conflicts with what follows share what ends, or what follows.
        // Either kind may share the place that takes the token.
        let mut traits = match conflict.kind {
            ConflictKind::FirstFollow => vec![(Shared::Ender, conflict.places[1])],
            ConflictKind::FirstFirst | ConflictKind::BothEmpty => {
                conflict.places.map(|place| (Shared::Rival, place)).into()
            }
        };
        let takers = if conflict.kind == ConflictKind::FirstFirst { 2 } else { 1 };
        traits.extend(
            conflict.places[..takers].iter().map(|&at| (Shared::Taker(conflict.token), at)),
        );
        if let (ConflictKind::FirstFollow, Some(follower)) = (conflict.kind, conflict.follower) {
            traits.push((Shared::Follower, follower));
        }
        pairs.extend(
            traits.into_iter().map(|shared| (*first_with.entry(shared).or_insert(index), index)),
        );
    }
    let clusters = graph::clusters(conflicts.len(), pairs).into_iter();
    let mut causes: Vec<Vec<_>> = clusters
        .map(|cluster| cluster.into_iter().map(|index| &conflicts[index]).collect())
        .collect();

    // An ambiguity stops the factoring of every rule that has to unfold it, which is no new fault.
    let rule_of = |conflict: &Conflict<'_>| conflict.places[0].rule.index();
    let ambiguous = conflicts.iter().filter(|conflict| is_ambiguous(table, conflict)).map(rule_of);
    let is_affected = graph::reachable(&graph::reversed(&lowered.uses()), ambiguous);
    causes.retain(|cause| {
        cause
            .iter()
            .any(|conflict| is_ambiguous(table, conflict) || !is_affected[rule_of(conflict)])
    });
    causes
}
