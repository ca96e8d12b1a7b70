//! Sets of stacks of grammar symbols, in a form in which equal sets have equal ids.
//!
//! A set is a trie of its stacks, read from the top, whose equal subtrees are stored once. Each
//! stack ends in a label, which says whose stack it is. `{a b 0, a c 1, d 1}` is:
//!
//! ```text
//! a ─┬─ b ── 0
//!    └─ c ── 1
//! d ──────── 1
//! ```

use rustc_hash::FxHashMap;

use crate::lex::Kind;
use crate::table::Symbol;

/// No stack is higher than this, which bounds the recursion here.
const MAX_HEIGHT: u32 = 600;

/// Looking ahead would take too much time or memory, as when a stack grows past [`MAX_HEIGHT`].
#[derive(Clone, Copy, Debug)]
pub(super) struct TooCostly;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct SetId(u32);

impl SetId {
    /// The set without stacks.
    pub const NONE: Self = Self(0);
    /// The set of just the empty stack, with the label 0.
    pub const UNIT: Self = Self(1);
}

/// A symbol that has a say in which tokens are taken, so no action.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Letter {
    Token(Kind),
    Nonterminal(u32),
    Reject(Kind),
}

impl Letter {
    pub fn of(symbol: Symbol) -> Option<Self> {
        match symbol {
            Symbol::Token(kind) => Some(Self::Token(kind)),
            Symbol::Nonterminal(index) => Some(Self::Nonterminal(index)),
            Symbol::Reject(kind) => Some(Self::Reject(kind)),
            Symbol::Action(_) | Symbol::Hold(_) | Symbol::Release => None,
        }
    }
}

/// Whose stack this is. Of two candidates with the same stack the earlier will win whatever
/// follows, so only it is kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Label {
    pub candidate: u32,
    /// The first later candidate that had the same stack.
    pub rival: Option<u32>,
}

impl Label {
    fn of_both(self, other: Self) -> Self {
        let (first, second) =
            if self.candidate <= other.candidate { (self, other) } else { (other, self) };
        let beaten =
            if first.candidate == second.candidate { second.rival } else { Some(second.candidate) };
        Self { rival: first.rival.into_iter().chain(beaten).min(), ..first }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    None,
    /// The empty stack.
    End(Label),
    /// The stacks of `below` under `letter`, and those of `others`, whose top letters are greater.
    Top {
        letter: Letter,
        below: SetId,
        others: SetId,
    },
}

/// What is known of a set without going through it.
#[derive(Clone, Copy, Debug)]
struct Summary {
    /// The label of the earliest candidate.
    first: Label,
    has_one_candidate: bool,
    height: u16,
}

#[derive(Debug)]
pub(super) struct StackSets {
    nodes: Vec<Node>,
    summaries: Vec<Summary>,
    ids: FxHashMap<Node, SetId>,
    /// Only since the last `forget_unions`.
    unions: FxHashMap<(SetId, SetId), SetId>,
    /// How many nodes were made or looked up, since the automaton last took the count.
    pub work: u64,
}

impl Default for StackSets {
    fn default() -> Self {
        let (nodes, summaries, ids, unions) = Default::default();
        let mut sets = Self { nodes, summaries, ids, unions, work: 0 };
        let ids = [Node::None, Node::End(Label::default())].map(|node| sets.intern(node));
        debug_assert_eq!(ids, [SetId::NONE, SetId::UNIT]);
        sets
    }
}

impl StackSets {
    /// The memory in use.
    pub fn bytes(&self) -> usize {
        self.nodes.capacity() * (size_of::<Node>() + size_of::<Summary>())
            + self.ids.capacity() * size_of::<(Node, SetId)>()
    }

    pub fn node(&self, set: SetId) -> Node {
        self.nodes[set.0 as usize]
    }

    /// The label of the earliest candidate in a set that has stacks.
    #[inline]
    pub fn first(&self, set: SetId) -> Label {
        self.summary(set).first
    }

    #[inline]
    pub fn has_one_candidate(&self, set: SetId) -> bool {
        self.summary(set).has_one_candidate
    }

    /// The set of just the empty stack of this candidate.
    pub fn end(&mut self, candidate: u32) -> SetId {
        self.intern(Node::End(Label { candidate, rival: None }))
    }

    /// Each stack of `below` under `letters`, of which the first is the top.
    pub fn push(&mut self, letters: &[Letter], below: SetId) -> Result<SetId, TooCostly> {
        letters.iter().rev().try_fold(below, |below, &letter| self.top(letter, below, SetId::NONE))
    }

    pub fn union(&mut self, mut a: SetId, mut b: SetId) -> Result<SetId, TooCostly> {
        if a == b || a == SetId::NONE || b == SetId::NONE {
            return Ok(a.max(b));
        }
        let key = (a.min(b), a.max(b));
        if let Some(&known) = self.unions.get(&key) {
            return Ok(known);
        }
        // This merges two sorted lists of tops, each of which may end in the empty stack.
        let mut tops = Vec::new();
        let rest = loop {
            if a == b || a == SetId::NONE || b == SetId::NONE {
                break a.max(b);
            }
            match (self.node(a), self.node(b)) {
                (Node::End(first), Node::End(second)) => {
                    break self.intern(Node::End(first.of_both(second)));
                }
                (
                    Node::Top { letter, below, others },
                    Node::Top { letter: x, below: y, others: z },
                ) if letter == x => {
                    tops.push((letter, self.union(below, y)?));
                    (a, b) = (others, z);
                }
                (Node::Top { letter, below, others }, other) if !matches!(other, Node::Top { letter: less, .. } if less < letter) =>
                {
                    tops.push((letter, below));
                    a = others;
                }
                _ => std::mem::swap(&mut a, &mut b),
            }
        };
        let union = self.tops(&tops, rest)?;
        self.unions.insert(key, union);
        Ok(union)
    }

    /// Frees the memo that keeps `union` from doing shared subtrees twice.
    pub fn forget_unions(&mut self) {
        self.unions.clear();
        self.unions.shrink_to(256);
    }

    /// Replaces the end of each stack by the set that `new_end` makes of it.
    pub fn graft(
        &mut self,
        set: SetId,
        new_end: &mut dyn FnMut(&mut Self, SetId) -> Result<SetId, TooCostly>,
        done: &mut FxHashMap<SetId, SetId>,
    ) -> Result<SetId, TooCostly> {
        if let Some(&known) = done.get(&set) {
            return Ok(known);
        }
        let (mut tops, mut rest) = (Vec::new(), set);
        while let Node::Top { letter, below, others } = self.node(rest) {
            tops.push((letter, self.graft(below, new_end, done)?));
            rest = others;
        }
        let mut grafted = self.tops(&tops, SetId::NONE)?;
        if rest != SetId::NONE {
            let end = new_end(self, rest)?;
            grafted = self.union(grafted, end)?;
        }
        done.insert(set, grafted);
        Ok(grafted)
    }

    fn tops(&mut self, tops: &[(Letter, SetId)], rest: SetId) -> Result<SetId, TooCostly> {
        tops.iter().rev().try_fold(rest, |others, &(letter, below)| self.top(letter, below, others))
    }

    fn top(&mut self, letter: Letter, below: SetId, others: SetId) -> Result<SetId, TooCostly> {
        if u32::from(self.summary(below).height) >= MAX_HEIGHT {
            return Err(TooCostly);
        }
        Ok(self.intern(Node::Top { letter, below, others }))
    }

    #[inline]
    fn summary(&self, set: SetId) -> Summary {
        self.summaries[set.0 as usize]
    }

    fn intern(&mut self, node: Node) -> SetId {
        self.work += 1;
        let new = SetId(self.nodes.len() as u32);
        let id = *self.ids.entry(node).or_insert(new);
        if id == new {
            self.summaries.push(self.summarize(node));
            self.nodes.push(node);
        }
        id
    }

    fn summarize(&self, node: Node) -> Summary {
        match node {
            Node::None => Summary { first: Label::default(), has_one_candidate: false, height: 0 },
            Node::End(first) => Summary { first, has_one_candidate: true, height: 0 },
            Node::Top { below, others, .. } => {
                let under = self.summary(below);
                let own = Summary { height: under.height + 1, ..under };
                if others == SetId::NONE {
                    return own;
                }
                let others = self.summary(others);
                let is_same = own.first.candidate == others.first.candidate;
                let first = match is_same {
                    true => own.first.of_both(others.first),
                    false => std::cmp::min_by_key(own.first, others.first, |label| label.candidate),
                };
                let has_one_candidate =
                    is_same && own.has_one_candidate && others.has_one_candidate;
                Summary { first, has_one_candidate, height: own.height.max(others.height) }
            }
        }
    }
}
