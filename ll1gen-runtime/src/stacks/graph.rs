//! Parser stacks that share their lower parts and never change, so that any number of them can
//! be tried and given up. Where lookahead would decide, they fork.

use rustc_hash::{FxHashMap, FxHashSet};

use super::top::{Top, Tops};
use crate::lex::Kind;
use crate::parse::Work;
use crate::pushdown::SetId;
use crate::table::{Response, State, Way};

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
    Push(Top, StackId),
    /// The stacks of both.
    Fork(StackId, StackId),
}

/// A hash of some stacks. Those that are alike have the same, and others all but never do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Digest(u64);

impl Digest {
    #[inline(always)]
    fn with(self, word: u64) -> Self {
        let product = u128::from(self.0 ^ word) * 0x9E37_79B9_7F4A_7C15;
        Self((product as u64 ^ (product >> 64) as u64).wrapping_add(1))
    }
}

/// A node, and what is known of its stacks without going through them.
#[derive(Clone, Copy, Debug)]
struct Entry {
    node: Node,
    height: u32,
    way: Way,
    digest: Digest,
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
    pub(super) tops: Tops<'a>,
    nodes: Vec<Entry>,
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
    pub(super) fn new(tops: Tops<'a>) -> Self {
        let (recent, landings, notes) = Default::default();
        let nodes = vec![Entry { node: Node::Done, height: 0, way: Way::EMPTY, digest: Digest(0) }];
        Self { tops, nodes, recent, landings, notes, trials: 0 }
    }

    /// The stack of these states, of which the last is the top.
    pub fn stack_of(&mut self, states: &[State]) -> StackId {
        states.iter().fold(StackId::DONE, |below, &state| {
            let set = self.tops.join(SetId::UNIT, Top::State(state));
            self.push(set.map_or(Top::State(state), Top::Set), below)
        })
    }

    #[inline(always)]
    pub(super) fn push(&mut self, top: Top, below: StackId) -> StackId {
        if top.is_empty() { below } else { self.add(Node::Push(top, below)) }
    }

    /// How many stacks there are.
    pub fn count(&self) -> u64 {
        self.nodes.len() as u64
    }

    /// The number of states on the highest of the stacks.
    pub fn height(&self, stack: StackId) -> u32 {
        self.entry(stack).height
    }

    /// The top state and what is below it, for each of the stacks.
    pub fn top_states(&mut self, stack: StackId) -> Vec<(State, StackId)> {
        let (mut tops, mut pending, mut seen) = (Vec::new(), vec![stack], FxHashSet::default());
        while let Some(stack) = pending.pop() {
            match self.node(stack) {
                Node::Push(Top::State(state), below) => tops.push((state, below)),
                _ if !seen.insert(stack) => {}
                Node::Push(Top::Set(set), below) => {
                    for part in self.tops.open(set) {
                        match part {
                            Some((top, rest)) => tops.push((top, self.push(Top::Set(rest), below))),
                            None => pending.push(below),
                        }
                    }
                }
                Node::Fork(first, second) => pending.extend([second, first]),
                Node::Done => {}
            }
        }
        tops
    }

    /// The fewest tokens that use up one of the stacks, the end of the input included.
    #[inline]
    pub fn cost(&self, stack: StackId) -> u32 {
        self.entry(stack).way.cost
    }

    /// The first of those tokens.
    pub fn cheapest_token(&self, stack: StackId) -> Option<Kind> {
        self.entry(stack).way.first()
    }

    #[inline]
    pub fn digest(&self, stack: StackId) -> Digest {
        self.entry(stack).digest
    }

    /// Whether two stacks are plainly the same stacks. It gives up where they differ far down.
    pub fn are_alike(&self, a: StackId, b: StackId) -> bool {
        if self.digest(a) != self.digest(b) {
            return false;
        }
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
    #[inline]
    pub fn begin_trial(&mut self) -> Trial {
        self.trials += 1;
        Trial { len: self.nodes.len(), notes: self.notes.len() }
    }

    #[inline]
    pub fn end_trial(&mut self, trial: Trial) {
        self.trials -= 1;
        self.nodes.truncate(trial.len);
        if self.notes.len() > trial.notes {
            self.forget_notes(&trial);
        }
    }

    #[cold]
    fn forget_notes(&mut self, trial: &Trial) {
        for key in self.notes.split_off(trial.notes) {
            if key.0.0 as usize >= trial.len {
                self.landings.remove(&key);
            } else if self.trials > 0 {
                self.notes.push(key);
            }
        }
    }

    /// One stack for all these, if there are any.
    pub fn fork(&mut self, stacks: impl DoubleEndedIterator<Item = StackId>) -> Option<StackId> {
        stacks.rev().reduce(|rest, first| self.share(Node::Fork(first, rest)))
    }

    /// Goes down past the states that let the token pass.
    pub fn land(&mut self, mut stack: StackId, token: Kind) -> StackId {
        let (mut passed, mut marks) = (0, Vec::new());
        while let Node::Push(top, below) = self.node(stack)
            && self.tops.response(top, token) == Response::Passes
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
        self.tops.budget.spend(Work::Stacks, passed.saturating_sub(STRIDE / 2).into());
        marks.into_iter().for_each(|mark| self.note_landing(mark, token, stack));
        stack
    }

    /// `false` only if it is plain that none of the stacks takes the token.
    pub(super) fn may_take(&mut self, stack: StackId, token: Kind) -> bool {
        let landing = self.land(stack, token);
        match self.node(landing) {
            Node::Push(top, _) => self.tops.response(top, token) == Response::Takes,
            Node::Fork(..) => true,
            Node::Done => false,
        }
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
            |id: &&StackId| self.nodes.get(id.0 as usize).is_some_and(|own| own.node == node);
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

    #[inline]
    pub(super) fn node(&self, stack: StackId) -> Node {
        self.entry(stack).node
    }

    #[inline]
    fn entry(&self, stack: StackId) -> &Entry {
        &self.nodes[stack.0 as usize]
    }

    #[inline(always)]
    fn add(&mut self, node: Node) -> StackId {
        let (height, way, digest) = match node {
            Node::Push(top, below) => {
                let (own, under) = (self.tops.way(top), self.entry(below));
                (under.height + 1, own.then(under.way), under.digest.with(top.number()))
            }
            Node::Fork(first, second) => {
                let (a, b) = (self.entry(first), self.entry(second));
                (a.height.max(b.height), a.way.or(b.way), a.digest.with(u64::MAX).with(b.digest.0))
            }
            Node::Done => unreachable!("there is just one"),
        };
        self.nodes.push(Entry { node, height, way, digest });
        StackId(self.nodes.len() as u32 - 1)
    }
}
