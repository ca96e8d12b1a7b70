//! One step of `Stacks` where stacks fork: every stack and every production that takes the token.
//!
//! Many stacks may come to the same state before the token is taken. That state is run once, and
//! has all of them below it. As more may join it later in the step, the stacks are first drafted
//! here, and only those that took the token are then added to the graph.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Node, StackGraph, StackId};
use super::top::Top;
use crate::lex::Kind;
use crate::parse::Work;
use crate::pushdown::SetId;
use crate::table::{Response, Then};

/// A task takes about as long as so many steps of one stack.
const STEPS_PER_TASK: u64 = 4;

/// Fewer stacks than this are searched again, rather than remembered to refuse a token.
const MIN_REMEMBERED: usize = 64;

/// Forks of more stacks than this are kept as they are.
const MAX_FLATTENED: usize = 32;

/// Past so many tops in one step, sets are taken apart. The states of a table are few, but the sets
/// of a very ambiguous grammar could double with each token.
const MAX_TOPS_FOR_SETS: usize = 64;

/// What lies under a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Below {
    Stack(StackId),
    /// The draft at this index.
    Draft(usize),
}

/// Any of some stacks, under a top if it has one.
#[derive(Debug)]
struct Draft {
    top: Option<Top>,
    /// The index of the last of its links.
    below: usize,
    /// Whether the token has passed all that lay on it.
    is_reached: bool,
    finished: Option<StackId>,
}

/// One of the stacks of a draft, with the index of the link to the one before.
type Link = (Below, Option<usize>);

#[derive(Debug)]
enum Task {
    Run(Top, Below),
    /// The token passes down to these stacks.
    Reach(Below),
}

/// The memory of a step, kept so that the next need not allocate it.
#[derive(Debug, Default)]
pub(super) struct Expansion {
    drafts: Vec<Draft>,
    links: Vec<Link>,
    /// The index of the draft under each top that has run.
    under: FxHashMap<Top, usize>,
    reached: FxHashSet<StackId>,
    tasks: Vec<Task>,
    /// The tops after the token, in the order in which they were found, with their drafts.
    shifted: Vec<(Top, usize)>,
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
        self.tasks.push(Task::Reach(Below::Stack(from)));
        while let Some(task) = self.tasks.pop() {
            stacks.tops.budget.spend(Work::Stacks, STEPS_PER_TASK);
            if stacks.tops.is_spent() {
                return None;
            }
            match task {
                Task::Reach(below) => self.reach(stacks, below, token),
                Task::Run(top, below) => match self.under.entry(top) {
                    Entry::Occupied(entry) => {
                        let draft = *entry.get();
                        self.link(draft, below);
                        self.tasks
                            .extend(self.drafts[draft].is_reached.then_some(Task::Reach(below)));
                    }
                    Entry::Vacant(entry) => {
                        entry.insert(self.drafts.len());
                        let below = Below::Draft(self.draft(None, below));
                        if self.run(stacks, top, below, token) {
                            return Some(StackId::DONE);
                        }
                    }
                },
            }
        }
        self.note_refusals(stacks, token);
        let drafts = 0..self.shifted.len();
        let tops = Vec::from_iter(drafts.map(|index| self.finish(stacks, self.shifted[index].1)));
        stacks.fork(tops.into_iter())
    }

    /// Gives a top the token. Says whether that is the end of a valid input.
    fn run(
        &mut self,
        stacks: &mut StackGraph<'_>,
        top: Top,
        mut below: Below,
        token: Kind,
    ) -> bool {
        let table = stacks.tops.table;
        let state = match top {
            Top::State(state) => state,
            Top::Set(set) => {
                self.run_set(stacks, set, below, token);
                return false;
            }
        };
        match table.read_cell(state, token, |state| below = self.push(Top::State(state), below)) {
            Then::Fail => {}
            Then::Soft => unreachable!("a step is given one reading of a token"),
            Then::Accept => return true,
            Then::Pop => self.tasks.push(Task::Reach(below)),
            Then::Go(next) => self.tasks.push(Task::Run(Top::State(next), below)),
            Then::Shift(next) => self.shift(Top::State(next), below),
            Then::Predict(decision) => {
                match self.uses_sets().then(|| stacks.tops.start(decision)).flatten() {
                    Some(set) => self.tasks.push(Task::Run(Top::Set(set), below)),
                    None => {
                        let productions = table.decision(decision).productions().rev();
                        self.tasks
                            .extend(productions.map(|(_, own)| Task::Run(Top::State(own), below)));
                    }
                }
            }
        }
        false
    }

    fn run_set(&mut self, stacks: &mut StackGraph<'_>, set: SetId, below: Below, token: Kind) {
        let Some(found) = self.uses_sets().then(|| stacks.tops.step(set, token)).flatten() else {
            for part in stacks.tops.open(set) {
                let task = part.map_or(Task::Reach(below), |(state, rest)| {
                    Task::Run(Top::State(state), self.push(Top::Set(rest), below))
                });
                self.tasks.push(task);
            }
            return;
        };
        if found.top != SetId::NONE {
            let below = self.push(Top::Set(found.below), below);
            self.shift(Top::Set(found.top), below);
        }
        self.tasks.extend((found.passed != SetId::NONE).then_some(Task::Reach(below)));
    }

    fn uses_sets(&self) -> bool {
        self.under.len() <= MAX_TOPS_FOR_SETS
    }

    fn push(&mut self, top: Top, below: Below) -> Below {
        if top.is_empty() { below } else { Below::Draft(self.draft(Some(top), below)) }
    }

    fn shift(&mut self, top: Top, below: Below) {
        match self.shifted.iter().find(|shifted| shifted.0 == top) {
            Some(&(_, draft)) => self.link(draft, below),
            None => {
                let draft = self.draft(Some(top).filter(|top| !top.is_empty()), below);
                self.shifted.push((top, draft));
            }
        }
    }

    fn clear(&mut self) {
        self.drafts.clear();
        self.links.clear();
        self.tasks.clear();
        self.shifted.clear();
        self.oldest_taker = None;
        // Clearing a map takes as long as its greatest size so far.
        self.under.clear();
        self.under.shrink_to(512);
        self.reached.clear();
        self.reached.shrink_to(512);
    }

    fn reach(&mut self, stacks: &mut StackGraph<'_>, below: Below, token: Kind) {
        match below {
            Below::Stack(stack) => {
                let stack = stacks.land(stack, token);
                match stacks.node(stack) {
                    _ if !self.reached.insert(stack) => {}
                    Node::Done => {}
                    Node::Push(top, below) => {
                        if stacks.tops.response(top, token) == Response::Takes {
                            self.oldest_taker =
                                Some(self.oldest_taker.map_or(stack, |old| old.min(stack)));
                            self.tasks.push(Task::Run(top, Below::Stack(below)));
                        }
                    }
                    Node::Fork(..) if stacks.is_known_to_refuse(stack, token) => {}
                    Node::Fork(first, second) => {
                        self.tasks
                            .extend([second, first].map(|stack| Task::Reach(Below::Stack(stack))));
                    }
                }
            }
            Below::Draft(index) => {
                if !std::mem::replace(&mut self.drafts[index].is_reached, true) {
                    let Self { drafts, links, tasks, .. } = self;
                    let Draft { top, below, .. } = drafts[index];
                    let task = |below| top.map_or(Task::Reach(below), |top| Task::Run(top, below));
                    tasks.extend(linked(links, below).map(task));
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

    fn draft(&mut self, top: Option<Top>, below: Below) -> usize {
        self.drafts.push(Draft { top, below: self.links.len(), is_reached: false, finished: None });
        self.links.push((below, None));
        self.drafts.len() - 1
    }

    fn link(&mut self, draft: usize, below: Below) {
        let before = std::mem::replace(&mut self.drafts[draft].below, self.links.len());
        self.links.push((below, Some(before)));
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
            for below in linked(&self.links, self.drafts[index].below) {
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
                    Some(draft.top.map_or(below, |top| stacks.share(Node::Push(top, below))));
            }
        }
        self.drafts[top].finished.expect("the loop ends when the top is finished")
    }
}

/// The stacks of a draft whose last link is at an index, the latest first.
fn linked(links: &[Link], last: usize) -> impl Iterator<Item = Below> {
    std::iter::successors(Some(last), |&at| links[at].1).map(|at| links[at].0)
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
