//! Parser stacks that share their lower parts and never change, so that any number of them can
//! be tried and given up. Where lookahead would decide, they fork.

use std::cmp::min_by_key;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::lex::Kind;
use crate::parse::{Budget, Work};
use crate::table::{Response, State, Table};

/// Where a token lands is remembered at every so many states.
const STRIDE: u32 = 16;
/// How many nodes `share` remembers.
const MAX_RECENT: usize = 7_000;
/// How many pairs of nodes `are_alike` compares at most.
const MAX_COMPARED: usize = 1_000;

/// One stack, or several. A later one has a greater number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct StackId(u32);

impl StackId {
    /// Nothing is left: the end of the input was taken.
    pub const DONE: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Done,
    Push(State, StackId),
    /// The stacks of both.
    Fork(StackId, StackId),
}

/// A trial that has begun.
#[must_use]
#[derive(Debug)]
pub(crate) struct Trial {
    len: usize,
    notes: usize,
}

#[derive(Debug)]
pub(crate) struct StackGraph<'a> {
    pub(super) table: &'a Table,
    pub(super) budget: &'a Budget<'a>,
    /// Each node with its height.
    nodes: Vec<(Node, u32)>,
    /// For as many nodes as were asked about: `cost` and `cheapest_token`.
    costs: Vec<(u64, Option<Kind>)>,
    /// Some recent nodes, so that stacks which fork and meet again are seen to be one. The end of a
    /// trial leaves stale entries here.
    recent: FxHashMap<Node, StackId>,
    /// Where a token lands from a stack, or `DONE` if it is refused.
    landings: FxHashMap<(StackId, Kind), StackId>,
    /// The keys of `landings` that were added during the trials under way.
    notes: Vec<(StackId, Kind)>,
    trials: usize,
}

impl<'a> StackGraph<'a> {
    pub(super) fn new(table: &'a Table, budget: &'a Budget<'a>) -> Self {
        let (costs, recent, landings, notes) = Default::default();
        let nodes = vec![(Node::Done, 0)];
        Self { table, budget, nodes, costs, recent, landings, notes, trials: 0 }
    }

    /// The stack of these states, of which the last is the top.
    pub fn stack_of(&mut self, states: &[State]) -> StackId {
        states.iter().fold(StackId::DONE, |below, &state| self.push(state, below))
    }

    #[inline]
    pub fn push(&mut self, state: State, below: StackId) -> StackId {
        self.add(Node::Push(state, below))
    }

    /// How many stacks there are.
    pub fn count(&self) -> u64 {
        self.nodes.len() as u64
    }

    /// The number of states on the highest of the stacks.
    pub fn height(&self, stack: StackId) -> u32 {
        self.nodes[stack.0 as usize].1
    }

    /// The top state and what is below it, for each of the stacks.
    pub fn tops(&self, stack: StackId) -> Vec<(State, StackId)> {
        let (mut tops, mut pending, mut seen) = (Vec::new(), vec![stack], FxHashSet::default());
        while let Some(stack) = pending.pop() {
            match self.node(stack) {
                Node::Push(state, below) => tops.push((state, below)),
                Node::Fork(first, second) if seen.insert(stack) => pending.extend([second, first]),
                Node::Fork(..) | Node::Done => {}
            }
        }
        tops
    }

    /// The fewest tokens that use up one of the stacks, the end of the input included.
    pub fn cost(&mut self, stack: StackId) -> u64 {
        while self.costs.len() <= stack.0 as usize {
            let known = |stack: StackId| self.costs[stack.0 as usize];
            self.costs.push(match self.nodes[self.costs.len()].0 {
                Node::Push(state, below) => {
                    let (cost, first) = self.table.shortest().way(self.table.symbols(state));
                    let under = known(below);
                    (u64::from(cost) + under.0, first.or(under.1))
                }
                Node::Fork(first, second) => min_by_key(known(first), known(second), |way| way.0),
                Node::Done => (0, None),
            });
        }
        self.costs[stack.0 as usize].0
    }

    /// The first of those tokens.
    pub fn cheapest_token(&mut self, stack: StackId) -> Option<Kind> {
        self.cost(stack);
        self.costs[stack.0 as usize].1
    }

    /// Whether two stacks are plainly the same stacks. It gives up where they differ far down.
    pub fn are_alike(&self, a: StackId, b: StackId) -> bool {
        let (mut next, mut pending, mut seen) = (Some((a, b)), Vec::new(), FxHashSet::default());
        for _ in 0..MAX_COMPARED {
            let Some((a, b)) = next.or_else(|| pending.pop()) else { return true };
            next = match (self.node(a), self.node(b)) {
                _ if a == b => None,
                (Node::Push(x, under_a), Node::Push(y, under_b)) if x == y => {
                    Some((under_a, under_b))
                }
                (Node::Fork(first_a, rest_a), Node::Fork(first_b, rest_b)) => {
                    seen.insert((a, b)).then(|| {
                        pending.push((rest_a, rest_b));
                        (first_a, first_b)
                    })
                }
                _ => break,
            };
        }
        false
    }

    /// The stacks made from now on are freed by `end_trial`. Trials nest.
    pub fn begin_trial(&mut self) -> Trial {
        self.trials += 1;
        Trial { len: self.nodes.len(), notes: self.notes.len() }
    }

    pub fn end_trial(&mut self, trial: Trial) {
        self.trials -= 1;
        for key in self.notes.split_off(trial.notes) {
            if key.0.0 as usize >= trial.len {
                self.landings.remove(&key);
            } else if self.trials > 0 {
                self.notes.push(key);
            }
        }
        self.nodes.truncate(trial.len);
        self.costs.truncate(trial.len);
    }

    /// One stack for all these, if there are any.
    pub fn fork(&mut self, stacks: impl DoubleEndedIterator<Item = StackId>) -> Option<StackId> {
        stacks.rev().reduce(|rest, first| self.share(Node::Fork(first, rest)))
    }

    /// Goes down past the states that let the token pass.
    pub fn land(&mut self, mut stack: StackId, token: Kind) -> StackId {
        let (mut passed, mut marks) = (0, Vec::new());
        while let Node::Push(state, below) = self.node(stack)
            && self.table.response(state, token) == Response::Passes
        {
            passed += 1;
            let is_mark = self.height(stack).is_multiple_of(STRIDE);
            if is_mark && passed > STRIDE {
                if let Some(&landing) = self.landings.get(&(stack, token)) {
                    stack = landing;
                    break;
                }
                marks.push(stack);
            }
            stack = below;
        }
        // A few states are passed at every token, and are part of the cost of a step.
        self.budget.spend(Work::Stacks, passed.saturating_sub(STRIDE / 2).into());
        marks.into_iter().for_each(|mark| self.note_landing(mark, token, stack));
        stack
    }

    /// Whether `note_refusal` was told of this stack and token.
    pub(super) fn is_known_to_refuse(&self, stack: StackId, token: Kind) -> bool {
        self.landings.get(&(stack, token)) == Some(&StackId::DONE)
    }

    /// Remembers that none of the stacks takes the token.
    pub(super) fn note_refusal(&mut self, stack: StackId, token: Kind) {
        self.note_landing(stack, token, StackId::DONE);
    }

    fn note_landing(&mut self, stack: StackId, token: Kind, landing: StackId) {
        self.landings.insert((stack, token), landing);
        if self.trials > 0 {
            self.notes.push((stack, token));
        }
    }

    /// As `add`, but it gives an equal node instead if that is a recent one.
    pub(super) fn share(&mut self, node: Node) -> StackId {
        let is_live =
            |id: &&StackId| self.nodes.get(id.0 as usize).is_some_and(|own| own.0 == node);
        if let Some(&stack) = self.recent.get(&node).filter(is_live) {
            return stack;
        }
        if self.recent.len() == MAX_RECENT {
            self.recent.clear();
        }
        let stack = self.add(node);
        self.recent.insert(node, stack);
        stack
    }

    pub(super) fn node(&self, stack: StackId) -> Node {
        self.nodes[stack.0 as usize].0
    }

    #[inline]
    fn add(&mut self, node: Node) -> StackId {
        let height = match node {
            Node::Push(_, below) => self.height(below) + 1,
            Node::Fork(first, second) => self.height(first).max(self.height(second)),
            Node::Done => 0,
        };
        self.nodes.push((node, height));
        StackId(self.nodes.len() as u32 - 1)
    }
}
