//! One automaton for all of a grammar's patterns, built as logos will build it.

use std::collections::HashSet;

use ll1gen_runtime::internal::distinct;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Class, Hir, HirKind};

use crate::limits;

pub(super) type Dfa = dense::DFA<Vec<u32>>;

/// Each set of patterns that match some text together, in order.
pub(super) type Ties = Vec<Vec<usize>>;

/// `None` if it is too large.
pub(super) fn automaton(hirs: &[Hir]) -> Option<(Dfa, StateID, Ties)> {
    let nfa =
        thompson::Config::new().which_captures(WhichCaptures::None).nfa_size_limit(Some(4 << 20));
    let nfa = thompson::Compiler::new().configure(nfa).build_many_from_hir(hirs).ok()?;
    let config = dense::Config::new()
        .accelerate(false)
        .match_kind(MatchKind::All)
        .start_kind(StartKind::Anchored)
        .dfa_size_limit(Some(64 << 20))
        .determinize_size_limit(Some(24 << 20));
    let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()?;
    let start = dfa.universal_start_state(Anchored::Yes)?;
    let bytes: Vec<_> = dfa.byte_classes().representatives(..).map(|unit| unit.as_u8()).collect();
    let (mut seen, mut pending, mut ties) = (HashSet::from([start]), vec![start], Ties::new());
    while let Some(state) = pending.pop() {
        let mut last = start;
        for byte in &bytes {
            let next =
                byte.map_or_else(|| dfa.next_eoi_state(state), |byte| dfa.next_state(state, byte));
            if std::mem::replace(&mut last, next) != next && seen.insert(next) {
                pending.push(next);
            }
        }
        if dfa.is_match_state(state) {
            ties.push(distinct(matches(&dfa, state)));
        }
    }
    // Matches come a byte late, which about doubles the states that logos will make.
    (seen.len() <= 2 * limits::LEXER_STATES).then(|| (dfa, start, distinct(ties)))
}

pub(super) fn matches(dfa: &Dfa, state: StateID) -> impl Iterator<Item = usize> {
    (0..dfa.match_len(state)).map(move |index| dfa.match_pattern(state, index).as_usize())
}

/// The pattern most to blame for a lexer's size: the one that is longest with its counts spelt out.
pub(super) fn largest(hirs: &[Hir]) -> usize {
    fn size(hir: &Hir) -> usize {
        let inner = hir.kind().subs().iter().map(size).fold(1, usize::saturating_add);
        match hir.kind() {
            HirKind::Repetition(repeat) => {
                let count = repeat.max.unwrap_or(repeat.min).max(1) as usize;
                inner.saturating_mul(count.saturating_mul(count))
            }
            HirKind::Class(Class::Unicode(class)) => class.ranges().len().min(16),
            _ => inner,
        }
    }
    (0..hirs.len()).max_by_key(|&index| size(&hirs[index])).unwrap_or(0)
}
