//! Random derivations of bounded size, steered toward the productions that are wanted.

use std::collections::{BTreeSet, VecDeque};

use fastrand::Rng;
use ll1gen::internal::bnf::{Bnf, NonterminalId, Production, Sets, Shortest, Symbol};
use ll1gen::internal::grammar::TokenId;

use super::run::{Placed, Run};

/// A nonterminal, and the index of one of its productions.
pub type Choice = (NonterminalId, usize);

/// By nonterminal: how many expansions lead to one of some nonterminals, or [`UNREACHABLE`].
pub type Distances = [u32];
const UNREACHABLE: u32 = u32::MAX;
/// Of a very wide nonterminal, a free choice weighs only this many productions.
const MAX_WEIGHED: usize = 32;

/// What a derivation should be like.
pub struct Goal<'a> {
    /// A production that it must use, and the distances to its nonterminal.
    pub target: Option<(Choice, &'a Distances)>,
    /// How often it may leave the shortest way there.
    pub detours: u32,
    /// How many tokens it may have beyond the fewest.
    pub budget: u64,
    /// Productions that it should use, and the distances to their nonterminals.
    pub uncovered: &'a BTreeSet<Choice>,
    pub to_uncovered: &'a Distances,
}

/// The part of a grammar that can be derived from its one entry point.
pub struct Deriver {
    /// Without the productions that have no input.
    bnf: Bnf,
    shortest: Shortest,
    sets: Sets,
    /// By nonterminal and production: its index in the whole grammar, and what it costs in tokens.
    about: Vec<Vec<(usize, u64)>>,
    users: Vec<Vec<usize>>,
}

/// A symbol that is still to be derived.
struct Pending {
    symbol: Symbol,
    /// The budget that it must leave to the symbols after it.
    reserve: u64,
    leads_to_target: bool,
}

impl Deriver {
    pub fn new(whole: &Bnf, can_spell: impl Fn(TokenId) -> bool) -> Self {
        let can_be_spelt = |production: &Production| {
            production.symbols().all(|symbol| !matches!(symbol, Symbol::Token(t) if !can_spell(t)))
        };
        let mut bnf = whole.clone();
        bnf.nonterminals
            .iter_mut()
            .for_each(|nonterminal| nonterminal.productions.retain(can_be_spelt));
        let lengths = Shortest::new(&bnf);
        let mut about = Vec::new();
        for (id, nonterminal) in NonterminalId::enumerate(&whole.nonterminals) {
            let least = lengths.length([Symbol::Nonterminal(id)]).unwrap_or(0);
            let usable =
                nonterminal.productions.iter().enumerate().filter(|(_, p)| can_be_spelt(p));
            let costs =
                usable.filter_map(|(at, p)| Some((at, lengths.length(p.symbols())? - least)));
            let costs: Vec<_> = costs.collect();
            bnf.nonterminals[id].productions =
                costs.iter().map(|&(at, _)| nonterminal.productions[at].clone()).collect();
            about.push(costs);
        }
        let mut users = vec![Vec::new(); bnf.nonterminals.len()];
        for (user, used) in bnf.uses().into_iter().enumerate() {
            used.into_iter().for_each(|nonterminal| users[nonterminal].push(user));
        }
        Self { shortest: Shortest::new(&bnf), sets: Sets::new(&bnf), bnf, about, users }
    }

    /// Every production that some derivation uses.
    pub fn choices(&self) -> impl Iterator<Item = Choice> {
        let is_reachable = self.bnf.reachable();
        let nonterminals = NonterminalId::enumerate(&self.about)
            .filter(move |&(nonterminal, _)| is_reachable[nonterminal]);
        nonterminals.flat_map(|(nonterminal, about)| {
            about.iter().map(move |&(index, _)| (nonterminal, index))
        })
    }

    pub fn distances(&self, goals: impl IntoIterator<Item = NonterminalId>) -> Vec<u32> {
        let mut distances = vec![UNREACHABLE; self.bnf.nonterminals.len()];
        let mut queue: VecDeque<_> =
            goals.into_iter().map(|nonterminal| (nonterminal.index(), 0)).collect();
        while let Some((nonterminal, distance)) = queue.pop_front() {
            if distances[nonterminal] == UNREACHABLE {
                distances[nonterminal] = distance;
                queue.extend(self.users[nonterminal].iter().map(|&user| (user, distance + 1)));
            }
        }
        distances
    }

    /// The tokens of a derivation up to the end of the input, and its productions. `None` if the
    /// entry point has no input.
    pub fn derive(
        &self,
        goal: &Goal<'_>,
        rng: &mut Rng,
    ) -> Option<(Vec<Placed>, BTreeSet<Choice>)> {
        let (mut run, mut used) = (Run::new(&self.bnf.alphabet), BTreeSet::new());
        let (mut budget, mut detours) = (goal.budget, goal.detours);
        let symbol = Symbol::Nonterminal(self.bnf.starts[0]);
        let mut pending = vec![Pending { symbol, reserve: 0, leads_to_target: true }];
        // Productions that cost nothing could branch for ever.
        let mut free_steps = 1000 + 100 * goal.budget;
        while let Some(Pending { symbol, reserve, leads_to_target }) = pending.pop() {
            let target = goal.target.filter(|_| leads_to_target);
            free_steps = free_steps.saturating_sub(1);
            let Some(nonterminal) =
                symbol.nonterminal().filter(|_| free_steps > 0 || target.is_some())
            else {
                symbol.condition().into_iter().for_each(|condition| run.require(condition));
                for terminal in self.shortest.input(&self.bnf, [symbol].into_iter()) {
                    run.push(self.bnf.alphabet.token(terminal));
                }
                continue;
            };
            let (index, onward) = match target {
                Some(target) => self.toward(nonterminal, target, &mut detours, &run, rng)?,
                None => (
                    self.free_choice(
                        nonterminal,
                        budget.saturating_sub(reserve),
                        goal,
                        &used,
                        &run,
                        rng,
                    )?,
                    None,
                ),
            };
            let (whole_index, cost) = self.about[nonterminal][index];
            used.insert((nonterminal, whole_index));
            budget = budget.saturating_sub(cost);
            let items = &self.bnf.nonterminals[nonterminal].productions[index].items;
            let nonterminals =
                items.iter().filter(|item| item.symbol.nonterminal().is_some()).count() as u64;
            let (share, mut reserve) =
                (budget.saturating_sub(reserve) / nonterminals.max(1), reserve);
            for (at, item) in items.iter().enumerate().rev() {
                pending.push(Pending {
                    symbol: item.symbol,
                    reserve,
                    leads_to_target: onward == Some(at),
                });
                reserve += item.symbol.nonterminal().map_or(0, |_| rng.u64(..=share));
            }
        }
        run.push(self.bnf.end_token());
        Some((run.tokens, used))
    }

    /// The production that goes on toward the target, and the item in it that does.
    fn toward(
        &self,
        nonterminal: NonterminalId,
        (target, distances): (Choice, &Distances),
        detours: &mut u32,
        run: &Run<'_>,
        rng: &mut Rng,
    ) -> Option<(usize, Option<usize>)> {
        let productions = self.bnf.nonterminals[nonterminal].productions.iter().enumerate();
        let ways = productions.flat_map(|(index, production)| {
            let nonterminals = production.symbols().enumerate();
            nonterminals
                .filter_map(move |(at, symbol)| Some((distances[symbol.nonterminal()?], index, at)))
        });
        let mut ways: Vec<_> = ways.filter(|&(distance, ..)| distance != UNREACHABLE).collect();
        if *detours > 0 && !ways.is_empty() && rng.bool() {
            *detours -= 1;
        } else if nonterminal == target.0 {
            return Some((
                self.about[nonterminal].iter().position(|&(index, _)| index == target.1)?,
                None,
            ));
        } else {
            ways.retain(|&(distance, ..)| distance < distances[nonterminal]);
        }

        keep_some(&mut ways, |&(_, index, _)| self.is_admitted((nonterminal, index), run));
        pick(&ways, rng).map(|&(_, index, at)| (index, Some(at)))
    }

    fn is_admitted(&self, (nonterminal, index): Choice, run: &Run<'_>) -> bool {
        run.admits(|| self.sets.of(&self.bnf.nonterminals[nonterminal].productions[index].items))
    }

    /// A production that the budget allows: one not covered yet, or one that leads to such a one.
    fn free_choice(
        &self,
        nonterminal: NonterminalId,
        budget: u64,
        goal: &Goal<'_>,
        used: &BTreeSet<Choice>,
        run: &Run<'_>,
        rng: &mut Rng,
    ) -> Option<usize> {
        let about = &self.about[nonterminal];
        let start = rng.u32(..about.len().max(1) as u32) as usize;
        let affordable = (start..about.len()).chain(0..start).filter(|&at| about[at].1 <= budget);
        let mut affordable: Vec<_> = affordable.take(MAX_WEIGHED).collect();
        affordable.sort_unstable();
        keep_some(&mut affordable, |&index| self.is_admitted((nonterminal, index), run));
        let those = |test: &dyn Fn(usize) -> bool| -> Vec<usize> {
            affordable.iter().copied().filter(|&index| test(index)).collect()
        };
        let nonterminals = |index: usize| {
            self.bnf.nonterminals[nonterminal].productions[index]
                .symbols()
                .filter_map(Symbol::nonterminal)
        };
        let fresh = those(&|index| {
            let choice = (nonterminal, about[index].0);
            goal.uncovered.contains(&choice) && !used.contains(&choice)
        });
        let leading = those(&|index| {
            nonterminals(index).any(|inner| goal.to_uncovered[inner] != UNREACHABLE)
        });
        let growing = those(&|index| about[index].1 > 0);
        // The more budget is left, the less likely a derivation is to stop here.
        let goes_on = rng.u64(..budget + 16) >= 16;
        let preferred = match goes_on {
            // What ends a list comes last, when the budget is low.
            true => vec![common(&fresh, &leading), common(&fresh, &growing), leading, growing],
            false => vec![fresh],
        };
        let best = preferred.iter().find(|indices| !indices.is_empty()).unwrap_or(&affordable);
        pick(best, rng).copied()
    }
}

/// Keeps those that pass, unless none does. Then the derivation fails, and another is tried.
fn keep_some<T>(items: &mut Vec<T>, passes: impl Fn(&T) -> bool) {
    if items.iter().any(&passes) {
        items.retain(passes);
    }
}

fn common(a: &[usize], sorted: &[usize]) -> Vec<usize> {
    a.iter().copied().filter(|index| sorted.binary_search(index).is_ok()).collect()
}

/// Draws a `u32`, so that a seed gives the same result on every platform.
pub fn pick<'a, T>(items: &'a [T], rng: &mut Rng) -> Option<&'a T> {
    items.get(rng.u32(..items.len().max(1) as u32) as usize)
}
