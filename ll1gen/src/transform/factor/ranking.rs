//! What factoring must heed so that it does not change which tree `%prefer` picks.
//!
//! Members are kept best first: in the order of the choices that made them. Factoring puts the
//! choice between members off until after their shared head, and that is safe in two cases:
//!
//! - The head ends in one place, however it is read. In `s = x "b" | x` with `x = "a" | "a" "b"`
//!   it does not: on `a b` the first alternative of `s` must win before `x` has a say.
//! - The head is a token.
//!
//! Groups that are still rivals after factoring become productions in the order of their members,
//! so the members of one must all be better than those of the other.

use rustc_hash::FxHashMap;

use super::members::{Group, Member};
use crate::bnf::{Bnf, NonterminalId, Sets, Symbol, TokenSet};
use crate::grammar::Origin;
use crate::support::graph;

/// What the factoring of ranked members depends on, besides their symbols.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Setting {
    follow: TokenSet,
    /// For each pair of members, whether a preference settles it. Empty if all rules have one.
    is_settled: Vec<bool>,
}

pub(super) struct Ranking<'a> {
    bnf: &'a Bnf,
    /// By nonterminal.
    follow: Vec<TokenSet>,
    /// By nonterminal: whether it or one that it leads to has a preferred choice.
    has_preference: Vec<bool>,
    prefers_all: bool,
    /// By nonterminal: see [`crate::bnf::extensions`]. It takes a round of factoring to know them,
    /// so in the first round there are none.
    pub extensions: Option<Vec<TokenSet>>,
    /// The nonterminal that is being factored.
    pub root: NonterminalId,
}

impl<'a> Ranking<'a> {
    /// `None` if the grammar has no preference.
    pub fn new(bnf: &'a Bnf, sets: &Sets) -> Option<Self> {
        if bnf.preferred.is_empty() {
            return None;
        }
        let preferred = (0..bnf.nonterminals.len()).filter(|&index| {
            bnf.nonterminals[index].productions.iter().any(|p| bnf.is_preferred(p.origin))
        });
        Some(Self {
            bnf,
            follow: sets.follow(bnf),
            has_preference: graph::reachable(&graph::reversed(&bnf.uses()), preferred),
            prefers_all: bnf.preferred.iter().all(|&is_preferred| is_preferred),
            extensions: None,
            root: bnf.starts[0],
        })
    }

    /// Whether the root leads to a preference at all.
    pub fn applies(&self) -> bool {
        self.has_preference[self.root]
    }

    /// The roles of the tokens that can come after the members.
    pub fn follow(&self) -> &TokenSet {
        &self.follow[self.root]
    }

    fn is_settled(&self, a: &Member, b: &Member) -> bool {
        let [a, b] = parting(a, b);
        self.bnf.settles(a, b)
    }

    fn has_preferred_choice(&self, members: &[Member]) -> bool {
        members.windows(2).any(|pair| self.is_settled(&pair[0], &pair[1]))
    }

    /// `None` if no preference has a say in these members, so that their order means nothing.
    pub fn setting(&self, members: &[Member]) -> Option<Setting> {
        let mut used = members.iter().flat_map(|m| m.symbols().filter_map(Symbol::nonterminal));
        if !self.has_preferred_choice(members) && !used.any(|id| self.has_preference[id]) {
            return None;
        }
        let count = if self.prefers_all { 0 } else { members.len() };
        let pairs = (0..count).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
        let is_settled = pairs.map(|(a, b)| self.is_settled(&members[a], &members[b])).collect();
        Some(Setting { follow: self.follow().clone(), is_settled })
    }

    /// Whether the choice between members can wait until after their shared head.
    pub fn can_put_off(&self, sets: &Sets, greedy: &TokenSet, members: &[Member]) -> bool {
        !self.has_preferred_choice(members) || self.ends_in_one_place(sets, greedy, members)
    }

    /// The choices between members that are put off on trust. They have no preference, so if they
    /// are ambiguous that is an error. But a preference in the head could now hide it.
    pub fn unchecked_choices(
        &self,
        sets: &Sets,
        greedy: &TokenSet,
        members: &[Member],
    ) -> Vec<Origin> {
        let head = members[0].head().and_then(Symbol::nonterminal);
        if !head.is_some_and(|head| self.has_preference[head])
            || self.ends_in_one_place(sets, greedy, members)
        {
            return Vec::new();
        }
        members.windows(2).flat_map(|pair| parting(&pair[0], &pair[1])).collect()
    }

    fn ends_in_one_place(&self, sets: &Sets, greedy: &TokenSet, members: &[Member]) -> bool {
        let (Some(extensions), [first, _, ..]) = (&self.extensions, members) else { return true };
        let Some(Symbol::Nonterminal(head)) = first.head() else { return true };
        let mut next = sets.nothing();
        for member in members {
            let rest = sets.of(&member.items[member.head_index() + 1..]);
            next.add(&rest.first);
            next.add_common(&rest.passes, self.follow());
        }
        next.subtract(greedy);
        !next.meets(&extensions[head])
    }

    /// Drops each member that a better one is preferred to on all its inputs: one with the same
    /// symbols, or any that can be empty if this can only be empty. Adds their choices to `used`.
    pub fn drop_beaten(&self, sets: &Sets, members: &mut Vec<Member>, used: &mut Vec<Origin>) {
        let (mut kept, mut by_symbols) = (Vec::<Member>::new(), FxHashMap::default());
        for member in members.drain(..) {
            let symbols = member.symbols().filter(|symbol| !matches!(symbol, Symbol::Action(..)));
            let symbols: Vec<_> = symbols.collect();
            let winner = match member.head() {
                Some(_) => by_symbols.get(&symbols).map(|&index| &kept[index]),
                None => {
                    let passes = sets.of(&member.items).passes;
                    kept.iter().find(|better| passes.is_within(&sets.of(&better.items).passes))
                }
            };
            match winner.filter(|winner| self.is_settled(winner, &member)) {
                Some(winner) => used.extend(parting(winner, &member)),
                None => {
                    by_symbols.entry(symbols).or_insert(kept.len());
                    kept.push(member);
                }
            }
        }
        *members = kept;
    }

    /// Gives groups that stay rivals the origins of the choices at which they part, so that the
    /// table can tell whose choice is left. False if productions cannot stand for these groups.
    pub fn place_rivals(&self, sets: &Sets, groups: &mut [Group]) -> bool {
        let empties = Vec::from_iter((0..groups.len()).filter(|&at| groups[at].nullable > 0));
        empties.into_iter().all(|empty| self.place_rivals_of(sets, groups, empty))
    }

    fn place_rivals_of(&self, sets: &Sets, groups: &mut [Group], empty: usize) -> bool {
        let after = groups[empty].after(sets, self.follow());
        let rivals: Vec<_> =
            (0..groups.len()).filter(|&at| at != empty && groups[at].first.meets(&after)).collect();
        for &rival in &rivals {
            [groups[rival].origin, groups[empty].origin] =
                parting(&groups[rival].members[0], &groups[empty].members[0]);
        }
        rivals.into_iter().all(|rival| {
            let (better, worse) = (&groups[rival.min(empty)], &groups[rival.max(empty)]);
            let is_settled = self.bnf.settles(better.origin, worse.origin);
            better.members.iter().all(|a| {
                let agrees = |b| self.is_settled(a, b) == is_settled;
                worse.members.iter().all(|b| a.choices < b.choices && agrees(b))
            })
        })
    }
}

/// The first choice in which two members differ, as each made it.
fn parting(a: &Member, b: &Member) -> [Origin; 2] {
    let mut pairs = a.choices.iter().zip(&b.choices);
    let (a, b) = pairs.find(|(a, b)| a.index != b.index).expect("two members differ in a choice");
    [a.origin, b.origin]
}
