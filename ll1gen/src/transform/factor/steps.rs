//! The steps of factoring: to group members by their heads, to advance past a head, and to unfold
//! one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::conditions;
use super::members::{Choice, Group, Member, Members, common_markers};
use super::ranking::{Ranking, Setting};
use crate::bnf::{
    Bnf, Effect, Flow, Guard, Item, Nonterminal, NonterminalId, Production, Sets, Symbol, TokenSet,
};
use crate::grammar::{Origin, TokenId};
use crate::support::graph;
use crate::support::sorted::Order;

/// An action is never delayed past more values than this.
const MAX_DELAY: usize = 64;

/// What makes two nonterminals the same: their members, in any order unless they are ranked.
pub(super) type Key = (Vec<Vec<Symbol>>, Option<Setting>);

/// A nonterminal at a place in the file where what follows it could also continue it.
pub(super) type Clash = (NonterminalId, Origin);

pub(super) struct Steps<'a> {
    pub bnf: &'a Bnf,
    pub sets: Sets,
    /// By nonterminal: see `Sets::open_ends`. Greedy tokens are left out, as those always continue.
    open: Vec<TokenSet>,
    pub greedy: TokenSet,
    /// Operators that start with one of these tokens are factored only within their level.
    kept_apart: &'a [TokenId],
    /// Clashes that unfolding could not settle where they are written.
    pub failed_clashes: FxHashSet<Clash>,
    /// By nonterminal: a number that is greater than that of any nonterminal that it can start
    /// with.
    heights: Vec<usize>,
    /// The nonterminal that is being factored.
    pub root: NonterminalId,
    pub ranking: Option<Ranking<'a>>,
}

impl<'a> Steps<'a> {
    pub fn new(
        bnf: &'a Bnf,
        greedy: impl Iterator<Item = TokenId>,
        kept_apart: &'a [TokenId],
    ) -> Self {
        let sets = Sets::new(bnf);
        let (open, greedy) =
            (vec![sets.nothing(); bnf.nonterminals.len()], sets.all_roles(&sets.set_of(greedy)));
        let mut steps = Self {
            bnf,
            root: bnf.starts[0],
            ranking: Ranking::new(bnf, &sets),
            sets,
            open,
            greedy,
            kept_apart,
            failed_clashes: FxHashSet::default(),
            heights: vec![0; bnf.nonterminals.len()],
        };
        let corners = |nonterminal: &Nonterminal| {
            nonterminal
                .productions
                .iter()
                .flat_map(|p| steps.corners(p))
                .map(NonterminalId::index)
                .collect()
        };
        let corners: Vec<Vec<_>> = bnf.nonterminals.iter().map(corners).collect();
        for nonterminal in graph::components(&corners).into_iter().flatten() {
            steps.heights[nonterminal] = 1 + corners[nonterminal]
                .iter()
                .map(|&first| steps.heights[first])
                .max()
                .unwrap_or(0);
        }
        steps.learn_open_ends(steps.sets.open_ends(bnf));
        steps
    }

    /// Turns to a nonterminal, and gives its members.
    pub fn start(&mut self, root: NonterminalId) -> Members {
        self.root = root;
        self.ranking.iter_mut().for_each(|ranking| ranking.root = root);
        let member = |(index, production): (usize, &Production)| Member {
            production: production.clone(),
            choices: Vec::from_iter(
                self.ranking().map(|_| Choice { index, origin: production.origin }),
            ),
        };
        self.bnf.nonterminals[root].productions.iter().enumerate().map(member).collect()
    }

    /// The ranking, if the nonterminal that is being factored leads to a preference.
    pub fn ranking(&self) -> Option<&Ranking<'a>> {
        self.ranking.as_ref().filter(|ranking| ranking.applies())
    }

    pub fn key(&self, members: &[Member]) -> Key {
        let mut symbols: Vec<Vec<_>> = members.iter().map(|m| m.symbols().collect()).collect();
        let setting = self.ranking().and_then(|ranking| ranking.setting(members));
        if setting.is_none() {
            symbols.order();
        }
        (symbols, setting)
    }

    /// Says whether any was new.
    pub fn learn_open_ends(&mut self, found: Vec<TokenSet>) -> bool {
        self.open.iter_mut().zip(found).fold(false, |grew, (known, mut found)| {
            found.subtract(&self.greedy);
            known.add(&found) | grew
        })
    }

    /// The nonterminals that a member can start with.
    fn corners(&self, member: &Production) -> impl Iterator<Item = NonterminalId> {
        let mut is_first = true;
        member.matching().map_while(move |symbol| {
            let nonterminal = symbol.nonterminal().filter(|_| is_first)?;
            is_first = self.sets.nonterminal(nonterminal).is_nullable();
            Some(nonterminal)
        })
    }

    /// The higher group is unfolded first, since it may hold the lower.
    pub fn height<'g>(&'g self, group: &'g Group) -> usize {
        let heights = |member: &'g Member| {
            self.corners(member)
                .enumerate()
                .map(|(at, nonterminal)| 2 * self.heights[nonterminal] + at.min(1))
        };
        group.members.iter().flat_map(heights).max().unwrap_or(0)
    }

    /// Groups members by their heads and the conditions before those, in order.
    /// Those that guards rule out are dropped.
    pub fn groups(&self, members: Members) -> Vec<Group> {
        let (mut groups, mut by_head) = (Vec::<Group>::new(), FxHashMap::default());
        for (place, mut member) in conditions::split(&self.sets, members).into_iter().enumerate() {
            let flow = self.sets.of(&member.items);
            if flow.first.is_empty() && !flow.is_nullable() {
                continue;
            }
            let head = member.head();
            if matches!(head, Some(Symbol::Token(_))) {
                // The token has passed these guards, so they say no more.
                let head_index = member.head_index();
                let rest = member.items.split_off(head_index);
                member.items.retain(|item| {
                    !matches!(item.symbol, Symbol::Guard(Guard::Stop | Guard::NonAssoc, _))
                });
                member.items.extend(rest);
            }
            let key = head.map(|head| (head, Vec::from_iter(member.leading_conditions())));
            let index = key.map_or(groups.len(), |key| *by_head.entry(key).or_insert(groups.len()));
            if index == groups.len() {
                groups.push(Group {
                    head,
                    members: Vec::new(),
                    places: Vec::new(),
                    first: self.sets.nothing(),
                    nullable: 0,
                    passes: self.sets.nothing(),
                    origin: member.origin,
                });
            }
            groups[index].first.add(&self.sets.terminals(&flow.first));
            groups[index].nullable += usize::from(flow.is_nullable());
            groups[index].passes.add(&flow.passes);
            groups[index].places.push(place);
            groups[index].members.push(member);
        }
        groups
    }

    /// The tokens that more than one group can start with.
    pub fn contested(&self, groups: &[Group]) -> TokenSet {
        let (mut seen, mut contested) = (self.sets.nothing(), self.sets.nothing());
        for group in groups {
            contested.add_common(&seen, &group.first);
            seen.add(&group.first);
        }
        contested
    }

    /// Where the shared head of these members could both end and go on, with one token for that.
    pub fn clashes(&self, members: &[Member]) -> impl Iterator<Item = (Clash, usize)> {
        members.iter().filter_map(|member| self.clash(&member.items[member.head_index()..]))
    }

    /// Whether a member that has no rivals can stay as it is.
    pub fn is_settled(&self, member: &Production) -> bool {
        (0..member.items.len()).all(|start| self.clash(&member.items[start..]).is_none())
    }

    fn clash(&self, items: &[Item]) -> Option<(Clash, usize)> {
        let (head, rest) = items.split_first()?;
        let clash = (head.symbol.nonterminal()?, head.at);
        if self.open[clash.0].is_empty() || self.failed_clashes.contains(&clash) {
            return None;
        }
        let Flow { mut first, .. } = self.sets.of(rest);
        first.keep(&self.open[clash.0]);
        Some((clash, first.iter().next()?))
    }

    /// Takes the shared head off the members. Gives the items up to it, and the members after it.
    ///
    /// Markers that the members differ in move behind the head. `None` if one cannot, or if
    /// another member would then win.
    pub fn advance(&self, members: &[Member]) -> Option<(Vec<Item>, Members)> {
        if self.ranking().is_some_and(|r| !r.can_put_off(&self.sets, &self.greedy, members)) {
            return None;
        }
        let first = &members[0];
        let common = common_markers(members);
        let head = *first.items.get(first.head_index())?;
        let effect = self.bnf.effect_of([head.symbol]);
        let (promises, mut rests) = (self.promises(first, head), Vec::new());
        for member in members {
            let (markers, rest) = member.items.split_at(member.head_index());
            let mut items = Vec::with_capacity(member.items.len());
            for &marker in &markers[common..] {
                match marker.symbol {
                    Symbol::Guard(..) if head.symbol.nonterminal().is_none() => {}
                    _ => items.push(delayed(marker, 0, effect)?),
                }
            }
            items.extend(promises.iter().chain(&rest[1..]));
            let production = self.in_order(Production { items, origin: member.origin });
            rests.push(Member { production, choices: member.choices.clone() });
        }
        let guards = operator_guards(members, common);
        if let Symbol::Token(token) = head.symbol
            && self.kept_apart.contains(&token)
            && guards.iter().any(|guard| guard.symbol != guards[0].symbol)
        {
            return None;
        }
        // An operand that has stopped at the loosest of their levels has stopped for them all.
        let guard = guards.into_iter().min_by_key(|guard| guard.symbol);
        Some(([&first.items[..common], guard.as_slice(), &[head]].concat(), rests))
    }

    /// What a member's head is sure to promise, after the conditions before it. The parser tests
    /// that anyway, but only this tells factoring.
    fn promises(&self, member: &Member, head: Item) -> Vec<Item> {
        let (Symbol::Token(token), alphabet) = (head.symbol, &self.bnf.alphabet) else {
            return Vec::new();
        };
        let passing = alphabet
            .terminals(token)
            .filter(|&own| member.leading_conditions().all(|id| alphabet.allows(id, own)));
        let all = passing.clone().take(1).flat_map(|own| alphabet.promises(own));
        let sure = all.filter(|id| passing.clone().all(|own| alphabet.promises(own).contains(id)));
        sure.map(|&id| Item { symbol: Symbol::Condition(id), ..head }).collect()
    }

    /// Replaces the head of each member by each of its productions.
    pub fn unfold(
        &self,
        nonterminal: NonterminalId,
        members: &[Member],
    ) -> impl Iterator<Item = Member> {
        let Nonterminal { productions, is_shared, .. } = &self.bnf.nonterminals[nonterminal];
        members.iter().flat_map(move |member| {
            productions.iter().enumerate().map(move |(index, inner)| {
                let origin = if *is_shared { member.origin } else { inner.origin };
                let inlined = member.with_inlined(member.head_index(), inner);
                let mut choices = member.choices.clone();
                if self.ranking().is_some() && productions.len() > 1 {
                    choices.push(Choice { index, origin: inner.origin });
                }
                Member { production: self.in_order(Production { origin, ..inlined }), choices }
            })
        })
    }

    /// Moves delayed actions behind the markers that work above them. Then members that differ only
    /// in a delayed action have those markers in common, and a loop comes back to the same members.
    fn in_order(&self, mut member: Production) -> Production {
        let count = member.head_index();
        let markers = &mut member.items[..count];
        for start in (0..count).rev() {
            for at in start..count - 1 {
                let (depth, effect) = match (markers[at].symbol, markers[at + 1].symbol) {
                    (Symbol::Action(_, 1..), Symbol::Action(next, depth)) => {
                        (depth.into(), self.bnf.actions[next].effect())
                    }
                    (Symbol::Action(_, 1..), _) => (0, Effect::NONE),
                    _ => break,
                };
                let Some(moved) = delayed(markers[at], depth, effect) else { break };
                (markers[at], markers[at + 1]) = (markers[at + 1], moved);
            }
        }
        member
    }
}

/// The `Operator` guard of each member after its first `common` markers. Empty if one has none.
fn operator_guards(members: &[Member], common: usize) -> Vec<Item> {
    let guard = |member: &Member| {
        let mut markers = member.items[common..member.head_index()].iter().copied();
        markers.find(|item| matches!(item.symbol, Symbol::Guard(Guard::Operator, _)))
    };
    members.iter().map(guard).collect::<Option<_>>().unwrap_or_default()
}

/// An action as it must be to run after, not before, something that has this effect at `depth`.
fn delayed(marker: Item, depth: usize, effect: Effect) -> Option<Item> {
    let Symbol::Action(action, own) = marker.symbol else { return None };
    let later = usize::from(own).checked_sub(depth + effect.takes)? + depth + effect.gives;
    (later <= MAX_DELAY).then_some(Item { symbol: Symbol::Action(action, later as u8), ..marker })
}
