//! Finds the bytes that the runtime can read without calling the lexer.

use std::collections::HashSet;

use regex_automata::dfa::Automaton;
use regex_automata::util::primitives::StateID;

use super::automaton::{Dfa, matches};
use crate::grammar::{Definition, Grammar, TokenId};

/// See the runtime's `FirstBytes`.
#[derive(Clone, Debug, Default)]
pub(crate) struct FirstBytes {
    pub blanks: Vec<u8>,
    pub singles: Vec<(u8, TokenId)>,
}

pub(super) fn find(grammar: &Grammar, dfa: &Dfa, start: StateID, order: &[TokenId]) -> FirstBytes {
    // The token that the bytes read so far are, unless it is only the opener of one.
    let token = |state| {
        let end = Some(dfa.next_eoi_state(state)).filter(|&end| dfa.is_match_state(end))?;
        let id = order[matches(dfa, end).min()?];
        (!matches!(grammar.tokens[id].definition, Some(Definition::Delimited(_)))).then_some(id)
    };
    // The automaton tells of a match one byte late, so it lives for a byte after its last token.
    let goes_on = |state| {
        let has_future = |state| {
            dfa.is_match_state(dfa.next_eoi_state(state))
                || (0..=255).any(|byte| !dfa.is_dead_state(dfa.next_state(state, byte)))
        };
        (0..=255)
            .map(move |byte| (byte, dfa.next_state(state, byte)))
            .filter(move |&(_, next)| !dfa.is_dead_state(next) && has_future(next))
    };
    let is_skipped = |state| token(state).is_some_and(|id| grammar.tokens[id].is_skipped);
    let mut found = FirstBytes::default();
    for byte in 0..128 {
        let state = dfa.next_state(start, byte);
        match token(state) {
            Some(_) if is_skipped(state) => found.blanks.push(byte),
            Some(id) if goes_on(state).next().is_none() => found.singles.push((byte, id)),
            _ => {}
        }
    }
    // Blanks can be passed one by one only if all that starts with one is blanks, and is skipped.
    let mut pending: Vec<_> =
        found.blanks.iter().map(|&byte| dfa.next_state(start, byte)).collect();
    let mut seen = HashSet::new();
    while let Some(state) = pending.pop() {
        if !seen.insert(state) {
            continue;
        }
        for (byte, next) in goes_on(state) {
            if !found.blanks.contains(&byte) || !is_skipped(next) {
                return FirstBytes { blanks: Vec::new(), ..found };
            }
            pending.push(next);
        }
    }
    found
}
