//! Settles which tokens the rest of the input has, before `backtrack` chooses productions.
//!
//! That takes a parse of its own where tokens are soft, split or contextual. It follows all
//! productions at once, and backtracks over the readings of tokens alone.

use rustc_hash::FxHashMap;

use super::Undecided;
use super::backtrack::Goal;
use super::limits::Limits;
use super::stack_graph::StackId;
use super::stacks::Stacks;
use super::window::{PAST_END, Read, Window, after_reading, first_reading};
use crate::lex::{Checkpoint, Kind, TokenSource};
use crate::table::{Reading, State, Table};

/// How each soft or split token is read, by the place after it and its kind, both as lexed.
pub(super) type Readings = FxHashMap<(Checkpoint, Kind), Reading>;

/// A token, and a way to read it that is still to be tried.
struct Attempt {
    /// How many tokens come before it.
    index: usize,
    stack: StackId,
    read: Read,
    reading: Reading,
}

/// The kinds of `first` and all later tokens, as productions know them, up to the end.
pub(super) fn settle(
    table: &Table,
    driver: &[State],
    goal: Goal,
    first: Read,
    window: &mut Window,
    source: &mut dyn TokenSource,
    limits: &Limits,
) -> Result<(Vec<Kind>, Readings), Undecided> {
    let grammar = &table.grammar;
    if grammar.soft_words.is_empty() && !source.is_contextual() {
        source.restore(first.1);
        let later = std::iter::from_fn(|| source.next()).map(|token| token.kind);
        let kinds = std::iter::once(first.0.kind).chain(later).chain([Kind::END]);
        return Ok((kinds.collect(), Readings::default()));
    }

    let mut stacks = Stacks::default();
    let (mut stack, mut read) = (stack_of(table, &mut stacks, driver, goal), first);
    let mut taken: Vec<Kind> = Vec::new();
    let mut readings = Readings::default();
    let mut attempts: Vec<Attempt> = Vec::new();
    // The stacks that have come to each token with several readings. All but the last have failed.
    let mut arrivals: FxHashMap<(Checkpoint, Kind), Vec<StackId>> = FxHashMap::default();
    let mut furthest = 0;
    loop {
        let is_new = grammar.soft(read.0.kind).is_none() || {
            let earlier = arrivals.entry((read.1, read.0.kind)).or_default();
            stacks.graph.work += earlier.len() as u64;
            let is_new = !earlier.iter().any(|&other| stacks.graph.are_alike(other, stack));
            earlier.extend(is_new.then_some(stack));
            is_new
        };
        let (index, older) = (taken.len(), attempts.len());
        let readings_here = grammar.readings(read.0.kind).filter(|_| is_new);
        attempts.extend(readings_here.map(|reading| Attempt { index, stack, read, reading }));
        attempts[older..].reverse();

        let attempt = loop {
            furthest = furthest.max(taken.len());
            if stacks.graph.work > limits.max_backtracking(furthest) {
                return Err(Undecided::TooMuchWork);
            }
            let attempt = attempts.pop().ok_or(Undecided::Invalid)?;
            if let Some(after) = stacks.step(table, attempt.stack, attempt.reading.kind) {
                stack = after;
                break attempt;
            }
        };
        if !grammar.follows_all_readings() {
            attempts.clear();
        }
        let Attempt { index, read: (token, after), reading, .. } = attempt;
        taken.truncate(index);
        taken.push(reading.kind);
        if token.kind == Kind::END {
            return Ok((taken, readings));
        }
        if grammar.soft(token.kind).is_some() {
            readings.insert((after, token.kind), reading);
        }

        let at = after_reading(grammar, source, attempt.read, reading);
        debug_assert_ne!(at, PAST_END);
        read = window.get(at).unwrap_or_else(|| {
            let read = Window::lex(source, at, &mut |lexed| {
                stacks.takes(table, stack, first_reading(grammar, lexed))
            });
            window.insert(at, read);
            read
        });
    }
}

/// The driver's stack with the goal on top.
fn stack_of(table: &Table, stacks: &mut Stacks, driver: &[State], goal: Goal) -> StackId {
    let below = driver.iter().fold(StackId::DONE, |below, &state| stacks.graph.push(state, below));
    match goal {
        Goal::State(state) => stacks.graph.push(state, below),
        Goal::Decision(decision) => {
            let productions = table.decision(decision).productions();
            let tops: Vec<_> =
                productions.map(|(_, state)| stacks.graph.push(state, below)).collect();
            stacks.graph.fork(tops.into_iter()).expect("a decision has productions")
        }
    }
}
