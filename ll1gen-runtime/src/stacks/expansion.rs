//! One step of `Stacks` where stacks fork: every stack and every production that takes the token.
//!
//! Many stacks may come to the same state before the token is taken. That state is run once, and
//! has all of them below it. As more may join it later in the step, the stacks are first drafted
//! here, and only those that took the token are then added to the graph.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Node, StackGraph, StackId};
use crate::lex::Kind;
use crate::parse::Work;
use crate::table::{Response, State, Then};

/// Fewer stacks than this are searched again, rather than remembered to refuse a token.
const MIN_REMEMBERED: usize = 64;

/// Forks of more stacks than this are kept as they are.
const MAX_FLATTENED: usize = 32;

/// What lies under a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Below {
    Stack(StackId),
    /// The draft at this index.
    Draft(usize),
}

/// Any of some stacks, under a state if it has one.
#[derive(Debug)]
struct Draft {
    state: Option<State>,
    /// The index of the last of its links.
    below: usize,
    /// Whether the token has passed all that lay on it.
    is_reached: bool,
    finished: Option<StackId>,
}

/// One of the stacks of a draft, with the index of the link to the one before.
type Link = (Below, Option<usize>);

enum Task {
    Run(State, Below),
    /// The token passes down to these stacks.
    Reach(Below),
}

/// The memory of a step, kept so that the next need not allocate it.
#[derive(Debug, Default)]
pub(super) struct Expansion {
    drafts: Vec<Draft>,
    links: Vec<Link>,
    /// The index of the draft under each state that has run.
    under: FxHashMap<State, usize>,
    reached: FxHashSet<StackId>,
    /// The oldest of those whose top state takes the token.
    oldest_taker: Option<StackId>,
}

impl Expansion {
    /// The stacks after the token, or `None` if none takes it.
    pub fn step(
        &mut self,
        stacks: &mut StackGraph<'_>,
        from: StackId,
        token: Kind,
    ) -> Option<StackId> {
        self.clear();
        let table = stacks.table;
        let mut tasks = vec![Task::Reach(Below::Stack(from))];
        // The states after the token, in the order in which they were found, with their drafts.
        let mut shifted: Vec<(State, usize)> = Vec::new();
        while let Some(task) = tasks.pop() {
            stacks.budget.spend(Work::Stacks, 1);
            let (state, below) = match task {
                Task::Run(state, below) => (state, below),
                Task::Reach(below) => {
                    self.reach(stacks, below, token, &mut tasks);
                    continue;
                }
            };
            let mut below = match self.under.entry(state) {
                Entry::Occupied(entry) => {
                    let draft = *entry.get();
                    self.link(draft, below);
                    tasks.extend(self.drafts[draft].is_reached.then_some(Task::Reach(below)));
                    continue;
                }
                Entry::Vacant(entry) => {
                    entry.insert(self.drafts.len());
                    Below::Draft(self.draft(None, below))
                }
            };
            let push = |state| below = Below::Draft(self.draft(Some(state), below));
            match table.read_cell(state, token, push) {
                Then::Fail => {}
                Then::Soft => unreachable!("a step is given one reading of a token"),
                Then::Accept => return Some(StackId::DONE),
                Then::Pop => tasks.push(Task::Reach(below)),
                Then::Go(next) => tasks.push(Task::Run(next, below)),
                Then::Predict(decision) => {
                    let productions = table.decision(decision).productions().rev();
                    tasks.extend(productions.map(|(_, state)| Task::Run(state, below)));
                }
                Then::Shift(next) => match shifted.iter().find(|top| top.0 == next) {
                    Some(&(_, draft)) => self.link(draft, below),
                    None => shifted.push((next, self.draft(Some(next), below))),
                },
            }
        }
        self.note_refusals(stacks, token);
        let tops: Vec<_> = shifted.iter().map(|&(_, draft)| self.finish(stacks, draft)).collect();
        stacks.fork(tops.into_iter())
    }

    fn clear(&mut self) {
        self.drafts.clear();
        self.links.clear();
        self.oldest_taker = None;
        // Clearing a map takes as long as its greatest size so far.
        self.under.clear();
        self.under.shrink_to(512);
        self.reached.clear();
        self.reached.shrink_to(512);
    }

    fn reach(
        &mut self,
        stacks: &mut StackGraph<'_>,
        below: Below,
        token: Kind,
        tasks: &mut Vec<Task>,
    ) {
        match below {
            Below::Stack(stack) => {
                let stack = stacks.land(stack, token);
                match stacks.node(stack) {
                    _ if !self.reached.insert(stack) => {}
                    Node::Done => {}
                    Node::Push(state, below) => {
                        if stacks.table.response(state, token) == Response::Takes {
                            self.oldest_taker =
                                Some(self.oldest_taker.map_or(stack, |old| old.min(stack)));
                            tasks.push(Task::Run(state, Below::Stack(below)));
                        }
                    }
                    Node::Fork(..) if stacks.is_known_to_refuse(stack, token) => {}
                    Node::Fork(first, second) => {
                        tasks.extend([second, first].map(|stack| Task::Reach(Below::Stack(stack))));
                    }
                }
            }
            Below::Draft(index) => {
                if !std::mem::replace(&mut self.drafts[index].is_reached, true) {
                    tasks.extend(self.belows(index).map(|below| match self.drafts[index].state {
                        Some(state) => Task::Run(state, below),
                        None => Task::Reach(below),
                    }));
                }
            }
        }
    }

    /// Keeps each item of a right-recursive list from searching the forks that all before it left.
    fn note_refusals(&self, stacks: &mut StackGraph<'_>, token: Kind) {
        if self.reached.len() < MIN_REMEMBERED {
            return;
        }
        // All that is under a stack is older than it.
        let refuses = |&&stack: &&StackId| self.oldest_taker.is_none_or(|taker| stack < taker);
        for &stack in self.reached.iter().filter(refuses) {
            if matches!(stacks.node(stack), Node::Fork(..)) {
                stacks.note_refusal(stack, token);
            }
        }
    }

    fn draft(&mut self, state: Option<State>, below: Below) -> usize {
        self.drafts.push(Draft {
            state,
            below: self.links.len(),
            is_reached: false,
            finished: None,
        });
        self.links.push((below, None));
        self.drafts.len() - 1
    }

    fn link(&mut self, draft: usize, below: Below) {
        let before = std::mem::replace(&mut self.drafts[draft].below, self.links.len());
        self.links.push((below, Some(before)));
    }

    /// The stacks of a draft, the latest first.
    fn belows(&self, draft: usize) -> impl Iterator<Item = Below> {
        let links = std::iter::successors(Some(self.drafts[draft].below), |&at| self.links[at].1);
        links.map(|at| self.links[at].0)
    }

    /// Adds a draft to the stacks, and first those under it.
    fn finish(&mut self, stacks: &mut StackGraph<'_>, top: usize) -> StackId {
        let (mut pending, mut belows) = (vec![top], Vec::new());
        while let Some(&index) = pending.last() {
            if self.drafts[index].finished.is_some() {
                pending.pop();
                continue;
            }
            let waiting = pending.len();
            belows.clear();
            for below in self.belows(index) {
                match below {
                    Below::Stack(stack) => belows.push(stack),
                    Below::Draft(under) => match self.drafts[under].finished {
                        Some(stack) => belows.push(stack),
                        None => pending.push(under),
                    },
                }
            }
            if pending.len() == waiting {
                flatten(stacks, &mut belows);
                let below = stacks.fork(belows.iter().copied()).expect("a draft has a link");
                let draft = &mut self.drafts[index];
                draft.finished =
                    Some(draft.state.map_or(below, |state| stacks.share(Node::Push(state, below))));
            }
        }
        self.drafts[top].finished.expect("the loop ends when the top is finished")
    }
}

/// Lists each of some stacks once. Otherwise, where a loop can be read in two ways, each round
/// would add a fork between two forks of the same few stacks.
fn flatten(stacks: &StackGraph<'_>, list: &mut Vec<StackId>) {
    list.sort_unstable();
    list.dedup();
    if list.len() == 1 {
        return;
    }
    let mut index = 0;
    while index < list.len() && list.len() < MAX_FLATTENED {
        match stacks.node(list[index]) {
            Node::Fork(first, second) => {
                list.swap_remove(index);
                for part in [first, second] {
                    list.extend((!list.contains(&part)).then_some(part));
                }
            }
            Node::Push(..) | Node::Done => index += 1,
        }
    }
    list.sort_unstable();
}
