//! Lets members with one head be factored though their conditions differ.
//!
//! ```text
//! "(" a | %same_line "(" b         %same_line "(" a | !(%same_line) "(" a | %same_line "(" b
//! ```
//!
//! Any two then have the same conditions, or no terminal passes those of both.

use rustc_hash::FxHashMap;

use super::members::{Choice, Member, Members};
use crate::bnf::{ConditionId, Item, Sets, Symbol, TokenSet};

/// Members whose conditions would make more cases than this stay as they are.
const MAX_CASES: usize = 32;

/// Some conditions, and the indices of the members whose own hold wherever those do.
type Case = (Vec<ConditionId>, Vec<usize>);

/// The members in their order. One may come several times, each with the conditions of one case
/// before all else.
pub(super) fn split(sets: &Sets, members: Members) -> Members {
    if members.iter().all(|member| member.leading_conditions().next().is_none()) {
        return members;
    }
    let mut by_head = FxHashMap::<Symbol, Vec<usize>>::default();
    for (index, member) in members.iter().enumerate() {
        member.head().into_iter().for_each(|head| by_head.entry(head).or_default().push(index));
    }
    // By member: the conditions of each of its cases, unless it stays as it is.
    let mut conditions = vec![None; members.len()];
    let has_conditions = |&at: &usize| members[at].leading_conditions().next().is_some();
    for indices in by_head.into_values().filter(|own| own.iter().any(has_conditions)) {
        let first = &members[indices[0]];
        let mut flow = sets.of(&first.items[first.head_index()..=first.head_index()]);
        flow.first.add(&flow.passes);
        let mut cases = Vec::new();
        add_cases(sets, &members, (Vec::new(), indices.clone()), &flow.first, &mut cases);
        if cases.len() <= MAX_CASES {
            for index in indices {
                let own = cases.iter().filter(|case| case.1.contains(&index));
                conditions[index] = Some(Vec::from_iter(own.map(|case| case.0.clone())));
            }
        }
    }
    let mut split = Vec::new();
    for (member, cases) in members.into_iter().zip(conditions) {
        match cases {
            Some(cases) => split.extend(
                cases
                    .iter()
                    .enumerate()
                    .map(|(at, own)| in_case(&member, own, (cases.len() > 1).then_some(at))),
            ),
            None => split.push(member),
        }
    }
    split
}

/// Parts a case, to which these `terminals` lead, by the first condition that only some pass.
fn add_cases(
    sets: &Sets,
    members: &[Member],
    (tests, mut indices): Case,
    terminals: &TokenSet,
    to: &mut Vec<Case>,
) {
    indices.retain(|&at| {
        members[at].leading_conditions().all(|own| sets.allowed(own).meets(terminals))
    });
    let mut conditions = indices.iter().flat_map(|&at| members[at].leading_conditions());
    match conditions.find(|&own| !terminals.is_within(sets.allowed(own))) {
        Some(open) if to.len() <= MAX_CASES => {
            for test in [open, open.opposite()] {
                let case = ([&tests[..], &[test]].concat(), indices.clone());
                add_cases(sets, members, case, &terminals.common(sets.allowed(test)), to);
            }
        }
        _ => to.extend((!indices.is_empty()).then_some((tests, indices))),
    }
}

/// The member with these conditions instead of its own. `number` tells it from its other cases.
fn in_case(member: &Member, conditions: &[ConditionId], number: Option<usize>) -> Member {
    let (markers, rest) = member.items.split_at(member.head_index());
    let tests =
        conditions.iter().map(|&own| Item { symbol: Symbol::Condition(own), at: rest[0].at });
    let others = markers.iter().filter(|item| item.symbol.condition().is_none());
    let mut own = member.clone();
    own.items = tests.chain(others.chain(rest).copied()).collect();
    if let Some(index) = number.filter(|_| !own.choices.is_empty()) {
        own.choices.push(Choice { index, origin: member.origin });
    }
    own
}
