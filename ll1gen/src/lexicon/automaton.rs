//! The subset construction: one deterministic automaton for some patterns.
//!
//! It reads classes of characters. One that read bytes, as those of logos and `regex-automata` do,
//! would need hundreds of states for each `\w`.

use regex_syntax::hir::{Hir, HirKind};
use rustc_hash::FxHashMap;

use super::alphabet::{Alphabet, Class};
use super::anchors::Place;
use super::nfa::{Nfa, Node};
use crate::support::limits;

/// The index of a state.
pub(super) type State = u32;

/// No text from here on is a match.
pub(super) const DEAD: State = 0;
/// Where a token starts at which no anchor holds.
pub(super) const START: State = 1;

#[derive(Clone, Debug)]
pub(super) struct Dfa {
    pub alphabet: Alphabet,
    /// A row of next states for each state, by class.
    rows: Vec<State>,
    /// By state: the patterns that have matched, the winner of a tie first.
    pub accepts: Vec<Vec<Accept>>,
    /// The states in which a token starts at the start of a line, and of the input. Without
    /// anchors both are `START`.
    pub line_start: State,
    pub input_start: State,
    /// For each pattern as given: the classes that it can start with, at any place.
    pub first_classes: Vec<Vec<Class>>,
}

/// A pattern that has matched.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Accept {
    pub pattern: usize,
    /// The classes of its `(?!…)`, which must not come next.
    pub unless: Vec<Class>,
}

/// The states of an NFA that read or accept, sorted.
type Subset = Vec<u32>;

impl Dfa {
    /// Each pattern comes with a number that stands for it, and a smaller one wins a tie. `None` if
    /// it needs more than `max_states`, or too much work.
    pub fn new(patterns: &[(usize, &Hir)], max_states: usize) -> Option<Self> {
        let nfa = Nfa::new(patterns)?;
        let (alphabet, members) = Alphabet::new(&nfa.sets);
        let mut closures =
            Closures { nfa: &nfa, visits: vec![0; nfa.nodes.len()], round: 0, work: 0 };
        let reads = |subset: &Subset| -> Vec<(usize, u32)> {
            let read = |&node: &u32| match nfa.nodes[node as usize] {
                Node::Read(set, next) => Some((set, next)),
                Node::Fork(_) | Node::Anchor(..) | Node::Accept(..) => None,
            };
            subset.iter().filter_map(read).collect()
        };
        let first_classes = nfa.starts.iter().map(|&start| {
            let sets = reads(&closures.of(&[start], Place::InputStart)).into_iter();
            sets.flat_map(|(set, _)| &members[set]).copied().collect()
        });
        let first_classes = first_classes.collect();

        let mut subsets = vec![Subset::new(), closures.of(&nfa.starts, Place::Anywhere)];
        let [line_start, input_start] = [Place::LineStart, Place::InputStart].map(|place| {
            let subset = closures.of(&nfa.starts, place);
            if subsets.last() != Some(&subset) {
                subsets.push(subset);
            }
            subsets.len() as State - 1
        });
        let mut by_subset = FxHashMap::from_iter([(Subset::new(), DEAD)]);
        let mut by_targets: FxHashMap<Vec<u32>, State> = FxHashMap::default();
        let (mut rows, mut accepts) = (Vec::new(), Vec::new());
        let mut targets = vec![Vec::new(); alphabet.len];
        while let Some(subset) = subsets.get(accepts.len()) {
            accepts.push(accepted(&nfa, subset, &members));
            targets.iter_mut().for_each(Vec::clear);
            for (set, next) in reads(subset) {
                members[set].iter().for_each(|&class| targets[class as usize].push(next));
                closures.work += members[set].len();
            }
            for same in targets.chunk_by(|a, b| a == b) {
                let next = by_targets.get(&same[0]).copied().unwrap_or_else(|| {
                    let subset = closures.of(&same[0], Place::Anywhere);
                    let next = *by_subset.entry(subset).or_insert_with_key(|new| {
                        subsets.push(new.clone());
                        subsets.len() as State - 1
                    });
                    by_targets.insert(same[0].clone(), next);
                    next
                });
                rows.resize(rows.len() + same.len(), next);
            }
            if subsets.len() > max_states || rows.len() + closures.work > limits::LEXER_WORK {
                return None;
            }
        }
        Some(Self { alphabet, rows, accepts, line_start, input_start, first_classes })
    }

    /// Every state but the dead one.
    pub fn states(&self) -> std::ops::Range<State> {
        START..self.accepts.len() as State
    }

    /// The next states, by class.
    pub fn row(&self, state: State) -> &[State] {
        &self.rows[state as usize * self.alphabet.len..][..self.alphabet.len]
    }

    pub fn next(&self, state: State, c: char) -> State {
        self.row(state)[self.alphabet.class(c) as usize]
    }

    pub fn after(&self, state: State, text: &str) -> State {
        text.chars().fold(state, |state, c| self.next(state, c))
    }

    /// Whether a branch with an anchor can start with this character.
    pub fn starts_anchored(&self, c: char) -> bool {
        self.next(self.input_start, c) != self.next(START, c)
    }

    /// The patterns that win in a state before some character or the end of the text.
    pub fn winners(&self, state: State) -> &[Accept] {
        let accepts = &self.accepts[state as usize];
        let sure = accepts.iter().position(|accept| accept.unless.is_empty());
        &accepts[..sure.map_or(accepts.len(), |at| at + 1)]
    }

    /// The pattern that wins in a state whatever comes next.
    pub fn winner(&self, state: State) -> Option<usize> {
        let first = self.accepts[state as usize].first()?;
        first.unless.is_empty().then_some(first.pattern)
    }
}

/// Follows the forks of an NFA, and the anchors that hold.
struct Closures<'a> {
    nfa: &'a Nfa,
    /// By node: the last round that came to it.
    visits: Vec<u32>,
    round: u32,
    work: usize,
}

impl Closures<'_> {
    fn of(&mut self, nodes: &[u32], place: Place) -> Subset {
        self.round += 1;
        let (mut pending, mut subset) = (nodes.to_vec(), Subset::new());
        while let Some(node) = pending.pop() {
            self.work += 1;
            if std::mem::replace(&mut self.visits[node as usize], self.round) != self.round {
                match &self.nfa.nodes[node as usize] {
                    Node::Fork(next) => pending.extend(next),
                    Node::Anchor(needed, next) => {
                        pending.extend((*needed <= place).then_some(next))
                    }
                    Node::Read(..) | Node::Accept(..) => subset.push(node),
                }
            }
        }
        subset.sort_unstable();
        subset
    }
}

/// A pattern with several branches that have matched fails only before what all of them forbid.
fn accepted(nfa: &Nfa, subset: &Subset, members: &[Vec<Class>]) -> Vec<Accept> {
    let mut accepts: Vec<Accept> = Vec::new();
    // Nodes are in the order of the patterns, and so of their numbers.
    for &node in subset {
        let Node::Accept(pattern, guard) = nfa.nodes[node as usize] else { continue };
        let unless = guard.map_or(&[][..], |set| &members[set]);
        match accepts.last_mut().filter(|last| last.pattern == pattern) {
            Some(last) => last.unless.retain(|class| unless.contains(class)),
            None => accepts.push(Accept { pattern, unless: unless.to_vec() }),
        }
    }
    debug_assert!(accepts.is_sorted_by_key(|accept| accept.pattern));
    accepts
}

/// How much a pattern is to blame for an automaton's size: its length with its counts spelt out,
/// and squared, since a count can multiply the states.
pub(super) fn bulk(hir: &Hir) -> usize {
    let inner = hir.kind().subs().iter().map(bulk).fold(1, usize::saturating_add);
    match hir.kind() {
        HirKind::Repetition(repeat) => {
            let count = repeat.max.unwrap_or(repeat.min).max(1) as usize;
            inner.saturating_mul(count.saturating_mul(count))
        }
        _ => inner,
    }
}
