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
use crate::table::{Shortest, Symbol, Way};

/// No stack is higher than this, which bounds the recursion here.
const MAX_HEIGHT: u32 = 600;

/// Looking ahead would take too much time or memory, as when a stack grows past [`MAX_HEIGHT`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct TooCostly;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct SetId(pub u32);

impl SetId {
    /// The set without stacks.
    pub const NONE: Self = Self(0);
    /// The set of just the empty stack, with the label 0.
    pub const UNIT: Self = Self(1);
}

/// A symbol that has a say in which tokens are taken, so no action.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Letter {
    Token(Kind),
    Nonterminal(u32),
    Test(u32),
}

impl Letter {
    pub fn of(symbol: Symbol) -> Option<Self> {
        match symbol {
            Symbol::Token(kind) => Some(Self::Token(kind)),
            Symbol::Nonterminal(index) => Some(Self::Nonterminal(index)),
            Symbol::Test(test) => Some(Self::Test(test)),
            Symbol::Action(_) | Symbol::Hold(_) | Symbol::Release => None,
        }
    }

    pub fn symbol(self) -> Symbol {
        match self {
            Self::Token(kind) => Symbol::Token(kind),
            Self::Nonterminal(index) => Symbol::Nonterminal(index),
            Self::Test(test) => Symbol::Test(test),
        }
    }
}

/// Whose stack this is. Of two candidates with the same stack the earlier will win whatever
/// follows, so only it is kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Label {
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

/// Some candidates, as bits. The last bit stands for all those that have none of their own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Candidates(u64);

impl Candidates {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u64::MAX);

    fn only(candidate: u32) -> Self {
        Self(1 << candidate.min(u64::BITS - 1))
    }

    pub fn and(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }

    pub fn may_have(self, candidate: u32) -> bool {
        self.0 & Self::only(candidate).0 != 0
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
#[derive(Clone, Copy, Debug, Default)]
struct Summary {
    /// The label of the earliest candidate.
    first: Label,
    candidates: Candidates,
    has_one_candidate: bool,
    height: u16,
}

#[derive(Debug)]
pub(crate) struct StackSets {
    nodes: Vec<Node>,
    summaries: Vec<Summary>,
    /// For as many sets as recovery has asked about.
    ways: Vec<Way>,
    ids: FxHashMap<Node, SetId>,
    /// Only since the last `forget_unions`.
    unions: FxHashMap<(SetId, SetId), SetId>,
    /// How many nodes were made or looked up, since the automaton last took the count.
    pub work: u64,
}

impl Default for StackSets {
    fn default() -> Self {
        let (nodes, summaries, ways, ids, unions) = Default::default();
        let mut sets = Self { nodes, summaries, ways, ids, unions, work: 0 };
        let ids = [Node::None, Node::End(Label::default())].map(|node| sets.intern(node));
        debug_assert_eq!(ids, [SetId::NONE, SetId::UNIT]);
        sets
    }
}

impl StackSets {
    /// The memory in use.
    pub fn bytes(&self) -> usize {
        self.nodes.capacity() * (size_of::<Node>() + size_of::<Summary>() + size_of::<Way>())
            + self.ids.capacity() * size_of::<(Node, SetId)>()
    }

    pub(super) fn node(&self, set: SetId) -> Node {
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

    #[inline]
    pub fn candidates(&self, set: SetId) -> Candidates {
        self.summary(set).candidates
    }

    /// The number of letters in its highest stack.
    #[inline]
    pub fn height(&self, set: SetId) -> u16 {
        self.summary(set).height
    }

    /// Each top letter with the stacks under it, and last `None` if the set has the empty stack.
    pub fn tops_of(&self, set: SetId) -> impl Iterator<Item = Option<(Letter, SetId)>> {
        let mut rest = set;
        std::iter::from_fn(move || match self.node(std::mem::replace(&mut rest, SetId::NONE)) {
            Node::None => None,
            Node::End(_) => Some(None),
            Node::Top { letter, below, others } => {
                rest = others;
                Some(Some((letter, below)))
            }
        })
    }

    /// The shortest way to use up one of the stacks.
    #[inline]
    pub fn way(&mut self, set: SetId, shortest: &Shortest) -> Way {
        while self.ways.len() <= set.0 as usize {
            let known = |set: SetId| self.ways[set.0 as usize];
            self.ways.push(match self.nodes[self.ways.len()] {
                Node::None => Way::NONE,
                Node::End(_) => Way::EMPTY,
                Node::Top { letter, below, others } => {
                    shortest.of(letter.symbol()).then(known(below)).or(known(others))
                }
            });
        }
        self.ways[set.0 as usize]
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
            Node::None => Summary::default(),
            Node::End(first) => {
                let candidates = Candidates::only(first.candidate);
                Summary { first, candidates, has_one_candidate: true, height: 0 }
            }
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
                let candidates = own.candidates.and(others.candidates);
                Summary {
                    first,
                    candidates,
                    has_one_candidate,
                    height: own.height.max(others.height),
                }
            }
        }
    }
}
