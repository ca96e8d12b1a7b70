//! A pattern as an automaton that runs as ANTLR's lexer does.
//!
//! The threads are kept in the order of the alternatives. Once one accepts, those after it that
//! have passed a lazy repeat are dropped. That is all that makes a repeat lazy.

use std::collections::HashSet;

use ll1gen::internal::grammar::Repeat;
use regex_syntax::hir::ClassUnicode;

use super::set::Set;
use super::tree::{Definitions, Pattern};

/// The index of `State::Accept`.
const ACCEPT: usize = 0;

enum State {
    Accept,
    Read(ClassUnicode, usize),
    End(usize),
    /// Goes on in all these states, the preferred one first.
    Fork {
        targets: Vec<usize>,
        is_lazy: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Thread {
    state: usize,
    is_lazy: bool,
}

/// What a step reads.
#[derive(Clone, Copy)]
pub(super) enum Input<'a> {
    AnyOf(&'a ClassUnicode),
    End,
}

/// The threads after some input.
#[derive(Default)]
pub(super) struct Step {
    pub threads: Vec<Thread>,
    /// Whether laziness dropped a thread in this step.
    pub has_dropped: bool,
}

pub struct Nfa {
    states: Vec<State>,
    start: usize,
}

impl Nfa {
    pub fn new(pattern: &Pattern, definitions: &Definitions) -> Self {
        let mut nfa = Self { states: vec![State::Accept], start: ACCEPT };
        nfa.start = nfa.compile(pattern, ACCEPT, definitions);
        nfa
    }

    /// Whether it matches this text, or with `ignores_case` the text in any one spelling.
    pub fn matches(&self, text: &str, ignores_case: bool) -> bool {
        accepts(&self.run(text, ignores_case))
    }

    pub fn reads_end(&self) -> bool {
        self.states.iter().any(|state| matches!(state, State::End(_)))
    }

    /// Whether it matches this text by way of `End`.
    pub fn matches_at_end(&self, text: &str, ignores_case: bool) -> bool {
        accepts(&self.step(&self.run(text, ignores_case), Input::End).threads)
    }

    /// Whether some text matches both, if their repeats are greedy.
    pub fn ties_with(&self, other: &Self) -> bool {
        let (mut pending, mut seen) = (vec![(self.start, other.start)], HashSet::new());
        while let Some((a, b)) = pending.pop() {
            match (&self.states[a], &other.states[b]) {
                _ if !seen.insert((a, b)) => {}
                (State::Accept, State::Accept) => return true,
                (State::Fork { targets, .. }, _) => pending.extend(targets.iter().map(|&a| (a, b))),
                (_, State::Fork { targets, .. }) => pending.extend(targets.iter().map(|&b| (a, b))),
                (State::Read(x, a), State::Read(y, b)) if overlap(x, y) => pending.push((*a, *b)),
                _ => {}
            }
        }
        false
    }

    /// Whether a match can start with this text.
    pub fn can_start_with(&self, text: &str, ignores_case: bool) -> bool {
        !self.run(text, ignores_case).is_empty()
    }

    /// Whether a match can start with this text and be longer.
    pub fn can_go_beyond(&self, text: &str, ignores_case: bool) -> bool {
        self.run(text, ignores_case).iter().any(|thread| thread.state != ACCEPT)
    }

    fn run(&self, text: &str, ignores_case: bool) -> Vec<Thread> {
        Pattern::sets(text, ignores_case).fold(self.first_step().threads, |threads, set| {
            self.step(&threads, Input::AnyOf(&set.class())).threads
        })
    }

    /// The classes that its states read.
    pub(super) fn classes(&self) -> impl Iterator<Item = &ClassUnicode> {
        self.states.iter().filter_map(|state| match state {
            State::Read(class, _) => Some(class),
            _ => None,
        })
    }

    pub(super) fn first_step(&self) -> Step {
        self.closure(vec![Thread { state: self.start, is_lazy: false }])
    }

    pub(super) fn step(&self, threads: &[Thread], input: Input<'_>) -> Step {
        let moved = threads.iter().filter_map(|thread| {
            let state = match (&self.states[thread.state], input) {
                (State::Read(own, next), Input::AnyOf(class)) if overlap(own, class) => *next,
                (State::End(next), Input::End) => *next,
                _ => return None,
            };
            Some(Thread { state, ..*thread })
        });
        self.closure(moved.collect())
    }

    fn closure(&self, mut pending: Vec<Thread>) -> Step {
        let (mut step, mut seen, mut has_accepted) = (Step::default(), HashSet::new(), false);
        pending.reverse();
        while let Some(thread) = pending.pop() {
            match &self.states[thread.state] {
                _ if !seen.insert(thread) => {}
                State::Fork { targets, is_lazy } => {
                    let is_lazy = thread.is_lazy || *is_lazy;
                    pending.extend(targets.iter().rev().map(|&state| Thread { state, is_lazy }));
                }
                State::Accept => {
                    has_accepted = true;
                    step.threads.push(thread);
                }
                _ if has_accepted && thread.is_lazy => step.has_dropped = true,
                _ => step.threads.push(thread),
            }
        }
        step
    }

    /// Adds states that match a pattern and go on at `next`. Gives the first.
    fn compile(&mut self, pattern: &Pattern, next: usize, definitions: &Definitions) -> usize {
        match pattern {
            Pattern::Text { text, ignores_case } => {
                Pattern::sets(text, *ignores_case).rfold(next, |next, set| self.read(&set, next))
            }
            Pattern::Set(set) => self.read(set, next),
            Pattern::Rule(name) => self.compile(&definitions[name], next, definitions),
            Pattern::End => self.add(State::End(next)),
            Pattern::Code(_) => unreachable!("`code` took it out"),
            Pattern::Sequence(parts) => {
                parts.iter().rfold(next, |next, part| self.compile(part, next, definitions))
            }
            Pattern::Choice(branches) => {
                let starts = branches.iter().map(|branch| self.compile(branch, next, definitions));
                let targets = starts.collect();
                self.add(State::Fork { targets, is_lazy: false })
            }
            &Pattern::Repeat { ref body, repeat, is_lazy } => {
                let fork = self.add(State::Fork { targets: Vec::new(), is_lazy });
                let body =
                    self.compile(body, if repeat.is_many() { fork } else { next }, definitions);
                let targets = if is_lazy { vec![next, body] } else { vec![body, next] };
                self.states[fork] = State::Fork { targets, is_lazy };
                if repeat == Repeat::Plus { body } else { fork }
            }
        }
    }

    fn read(&mut self, set: &Set, next: usize) -> usize {
        self.add(State::Read(set.class(), next))
    }

    fn add(&mut self, state: State) -> usize {
        self.states.push(state);
        self.states.len() - 1
    }
}

pub(super) fn accepts(threads: &[Thread]) -> bool {
    threads.iter().any(|thread| thread.state == ACCEPT)
}

fn overlap(large: &ClassUnicode, small: &ClassUnicode) -> bool {
    small.ranges().iter().any(|range| {
        let next = large.ranges().partition_point(|other| other.end() < range.start());
        large.ranges().get(next).is_some_and(|other| other.start() <= range.end())
    })
}
