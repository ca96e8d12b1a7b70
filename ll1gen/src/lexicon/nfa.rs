//! Thompson's construction: patterns as a nondeterministic automaton over sets of characters.

use regex_syntax::hir::{ClassUnicode, Hir, HirKind};
use rustc_hash::FxHashMap;

use super::alphabet::CharSet;
use super::anchors::{Place, place};
use super::guards::{as_class, guard};
use crate::support::limits;

/// A state. Sets and other states are given by index.
#[derive(Clone, Debug)]
pub(super) enum Node {
    /// Reads a character of the set, and goes to the state.
    Read(usize, u32),
    /// Goes to any of these without reading.
    Fork(Vec<u32>),
    /// Goes to the state without reading, if the token starts at such a place.
    Anchor(Place, u32),
    /// The pattern has matched, unless a character of the set comes next.
    Accept(usize, Option<usize>),
}

#[derive(Debug, Default)]
pub(super) struct Nfa {
    pub nodes: Vec<Node>,
    pub sets: Vec<CharSet>,
    /// The start of each pattern.
    pub starts: Vec<u32>,
    set_indices: FxHashMap<CharSet, usize>,
    /// A counted repeat visits its class many times, and a class can have thousands of runs.
    sets_by_address: FxHashMap<*const Hir, usize>,
}

impl Nfa {
    /// Each pattern comes with the number that stands for it. `None` if it is too large.
    pub fn new(patterns: &[(usize, &Hir)]) -> Option<Self> {
        let mut nfa = Self::default();
        for &(pattern, hir) in patterns {
            let accept = nfa.add(Node::Accept(pattern, None))?;
            let start = nfa.prepend(hir, accept, pattern)?;
            nfa.starts.push(start);
        }
        Some(nfa)
    }

    /// The state that reads `hir` and then goes to `next`. It recurses as deep as the pattern
    /// nests, which is limited.
    fn prepend(&mut self, hir: &Hir, next: u32, pattern: usize) -> Option<u32> {
        if let Some(class) = guard(hir) {
            let set = self.set(&as_class(class).expect("guards have been checked"));
            return self.add(Node::Accept(pattern, Some(set)));
        }
        match hir.kind() {
            HirKind::Empty => Some(next),
            HirKind::Look(look) => {
                self.add(Node::Anchor(place(*look).expect("anchors have been checked"), next))
            }
            HirKind::Literal(literal) => {
                let text = str::from_utf8(&literal.0).expect("patterns match only UTF-8");
                text.chars().rev().try_fold(next, |next, c| {
                    let set = self.intern(vec![c.into()..=c.into()]);
                    self.add(Node::Read(set, next))
                })
            }
            HirKind::Class(_) => {
                let set = match self.sets_by_address.get(&std::ptr::from_ref(hir)) {
                    Some(&set) => set,
                    None => self.set(&as_class(hir).expect("patterns match only UTF-8")),
                };
                self.sets_by_address.insert(hir, set);
                self.add(Node::Read(set, next))
            }
            HirKind::Capture(group) => self.prepend(&group.sub, next, pattern),
            HirKind::Concat(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.prepend(part, next, pattern))
            }
            HirKind::Alternation(branches) => {
                let starts = branches.iter().map(|branch| self.prepend(branch, next, pattern));
                let fork = Node::Fork(starts.collect::<Option<_>>()?);
                self.add(fork)
            }
            HirKind::Repetition(repeat) => {
                let (mut rest, mut copies) = (next, repeat.min);
                if let Some(max) = repeat.max {
                    for _ in repeat.min..max {
                        let again = self.prepend(&repeat.sub, rest, pattern)?;
                        rest = self.add(Node::Fork(vec![again, next]))?;
                    }
                } else {
                    let head = self.add(Node::Fork(Vec::new()))?;
                    let again = self.prepend(&repeat.sub, head, pattern)?;
                    self.nodes[head as usize] = Node::Fork(vec![again, next]);
                    (rest, copies) = if copies == 0 { (head, 0) } else { (again, copies - 1) };
                }
                (0..copies).try_fold(rest, |rest, _| self.prepend(&repeat.sub, rest, pattern))
            }
        }
    }

    fn add(&mut self, node: Node) -> Option<u32> {
        self.nodes.push(node);
        (self.nodes.len() <= limits::PATTERN_ITEMS).then_some(self.nodes.len() as u32 - 1)
    }

    fn set(&mut self, class: &ClassUnicode) -> usize {
        self.intern(class.iter().map(|run| run.start().into()..=run.end().into()).collect())
    }

    fn intern(&mut self, set: CharSet) -> usize {
        *self.set_indices.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            self.sets.len() - 1
        })
    }
}
