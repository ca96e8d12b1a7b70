//! Whether some valid input starts with given tokens.
//!
//! This is Earley's algorithm on the states of an automaton, where it usually has places in the
//! input. The automaton reads the given tokens and then any at all, and remembers what the
//! conditions so far still forbid.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::{Condition, Declarations, Progress, Seen};
use crate::backtrack::{Branch, Symbol};
use crate::grammar::{Atom, RuleId};
use crate::input::END_OF_INPUT;

pub(super) const GAPS: [&str; 3] = ["", " ", "\n"];

/// How many of the given tokens are read, and the indices of the runs that may not come next.
type State = (usize, BTreeSet<usize>);

#[derive(Clone, PartialEq, Eq, Hash)]
struct Item {
    branch: usize,
    dot: usize,
    from: State,
    at: State,
}

/// The given tokens may end with the end of the input.
pub(super) fn is_viable(
    declarations: &Declarations,
    branches: &[Branch<'_>],
    start: RuleId,
    given: &[Seen<'_>],
) -> bool {
    let mut automaton = Automaton { declarations, given, runs: Vec::new() };
    let starting = |node: usize, at: &State| {
        let own = (0..branches.len()).filter(|&branch| branches[branch].node == node);
        Vec::from_iter(own.map(|branch| Item { branch, dot: 0, from: at.clone(), at: at.clone() }))
    };
    let (mut pending, mut seen) = (starting(start.0, &State::default()), HashSet::new());
    // By node and by the state that it starts in: who waits for it, and where it can end.
    let mut calls = HashMap::<(usize, State), (Vec<Item>, Vec<State>)>::new();
    while let Some(item) = pending.pop() {
        if !seen.insert(item.clone()) {
            continue;
        }
        let past = |item: &Item, at: State| Item { dot: item.dot + 1, at, ..item.clone() };
        let Branch { node, body, .. } = &branches[item.branch];
        match body.get(item.dot) {
            Some(Symbol::Token(wanted)) => {
                pending
                    .extend(automaton.read(&item.at, wanted).into_iter().map(|at| past(&item, at)));
            }
            Some(Symbol::Test(test)) => {
                pending.push(past(&item, automaton.require(&item.at, test)))
            }
            Some(&Symbol::Node((callee, _))) => {
                pending.extend(starting(callee, &item.at));
                let (callers, ends) = calls.entry((callee, item.at.clone())).or_default();
                pending.extend(ends.iter().map(|end| past(&item, end.clone())));
                callers.push(item);
            }
            None => {
                let is_whole = (*node, &item.from) == (start.0, &State::default());
                let ends = automaton.read(&item.at, END_OF_INPUT);
                if is_whole && ends.iter().any(|end| end.0 == given.len()) {
                    return true;
                }
                let (callers, ends) = calls.entry((*node, item.from)).or_default();
                pending.extend(callers.iter().map(|caller| past(caller, item.at.clone())));
                ends.push(item.at);
            }
        }
    }
    false
}

struct Automaton<'a> {
    declarations: &'a Declarations,
    given: &'a [Seen<'a>],
    runs: Vec<Vec<Atom>>,
}

impl Automaton<'_> {
    fn number(&mut self, run: &[Atom]) -> usize {
        self.runs.iter().position(|own| own == run).unwrap_or_else(|| {
            self.runs.push(run.into());
            self.runs.len() - 1
        })
    }

    fn require(&mut self, (read, forbidden): &State, condition: &Condition) -> State {
        let opposite = |own| vec![vec![Atom::Condition(own)]];
        let runs = match condition {
            Condition::SameLine(wanted) => opposite(Condition::SameLine(!wanted)),
            Condition::Adjacent(wanted) => opposite(Condition::Adjacent(!wanted)),
            Condition::Not(runs) => runs.clone(),
            Condition::Flags(_) => unreachable!("flags are spelt out"),
        };
        (*read, runs.iter().map(|run| self.number(run)).chain(forbidden.iter().copied()).collect())
    }

    /// The states after each token that can be the wanted one.
    fn read(&mut self, (read, forbidden): &State, wanted: &str) -> Vec<State> {
        let declarations = self.declarations;
        let words = declarations.soft.iter().copied().chain([wanted]);
        let mut tokens = match self.given.get(*read) {
            Some(&token) => vec![token],
            None => words.flat_map(|word| GAPS.map(|gap| (word, gap))).collect(),
        };
        tokens.retain(|&(text, _)| declarations.reads_as(text, wanted));
        let after = |token| {
            let mut left = BTreeSet::new();
            for &run in forbidden {
                match declarations.advance(&self.runs[run].clone(), token) {
                    Progress::Missed => {}
                    Progress::Matched => return None,
                    Progress::Left(rest) => _ = left.insert(self.number(rest)),
                }
            }
            Some((self.given.len().min(read + 1), left))
        };
        tokens.into_iter().filter_map(after).collect()
    }
}
