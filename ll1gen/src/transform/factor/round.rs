//! The grammar that one round of factoring writes.

use rustc_hash::FxHashMap;

use super::Unfolding;
use super::members::{Member, common_markers};
use super::steps::{Key, Steps};
use crate::bnf::{Bnf, Item, NonterminalId, Production, Role, Symbol};
use crate::grammar::{Origin, TokenId};

/// How many actions one pass through a right recursion may leave behind.
const MAX_ENDING: usize = 6;

#[derive(Default)]
pub(super) struct Round {
    pub bnf: Bnf,
    /// Members that have a nonterminal get no second one. So a loop that is unfolded leads back to
    /// the nonterminal at which it began.
    nonterminals: FxHashMap<Key, NonterminalId>,
    /// The keys of the nonterminals that this round added, in order.
    added: Vec<Key>,
    /// Nonterminals whose productions are still to be made.
    pub pending: Vec<(NonterminalId, Vec<Member>)>,
    /// How many symbols have been written.
    pub symbols: usize,
    pub unfoldings: Vec<Unfolding>,
    pub settled: Vec<(TokenId, Origin)>,
    pub preferences_used: Vec<Origin>,
    pub unchecked_choices: Vec<Origin>,
}

/// The size of a round at some time, to which it can go back.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    pub nonterminals: usize,
    pub symbols: usize,
}

impl Round {
    pub fn new(steps: &mut Steps<'_>, roots: &[NonterminalId]) -> Self {
        let mut round = Self { bnf: steps.bnf.clone(), ..Self::default() };
        for &root in roots {
            let members = steps.start(root);
            round.nonterminals.insert(steps.key(&members), root);
        }
        round
    }

    pub fn set(&mut self, nonterminal: NonterminalId, productions: Vec<Production>) {
        self.symbols += productions.iter().map(|production| production.items.len()).sum::<usize>();
        self.bnf.nonterminals[nonterminal].productions = productions;
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { nonterminals: self.bnf.nonterminals.len(), symbols: self.symbols }
    }

    pub fn go_back(&mut self, to: Checkpoint) {
        let kept = self.added.len() - (self.bnf.nonterminals.len() - to.nonterminals);
        self.added.drain(kept..).for_each(|key| _ = self.nonterminals.remove(&key));
        self.bnf.nonterminals.truncate(to.nonterminals);
        self.symbols = to.symbols;
    }

    /// The actions that all members start with, then the nonterminal for what is left of them.
    pub fn remainder(&mut self, steps: &Steps<'_>, mut members: Vec<Member>) -> Vec<Item> {
        let common = members[0].items[..common_markers(&members)].iter();
        let mut items: Vec<_> =
            common.copied().take_while(|item| matches!(item.symbol, Symbol::Action(..))).collect();
        members.iter_mut().for_each(|member| _ = member.items.drain(..items.len()));
        let heads = members.iter().filter_map(|member| member.items.get(member.head_index()));
        let at = heads.map(|head| head.at).next().unwrap_or(members[0].origin);
        let ending = self.split_known_ending(steps, &mut members);
        let nonterminal = *self.nonterminals.entry(steps.key(&members)).or_insert_with_key(|key| {
            let effect = steps.bnf.effect_of_choice(members.iter().map(|member| &**member));
            let nonterminal =
                self.bnf.add_nonterminal(steps.root, String::new(), Role::Remainder, effect);
            self.added.push(key.clone());
            self.pending.push((nonterminal, members));
            nonterminal
        });
        items.push(Item { symbol: Symbol::Nonterminal(nonterminal), at });
        items.extend(ending);
        items
    }

    /// Takes off the actions that all members end with, if they are then a nonterminal that exists.
    /// Right recursion piles such actions up, so its members would otherwise never come back.
    fn split_known_ending(&self, steps: &Steps<'_>, members: &mut Vec<Member>) -> Vec<Item> {
        let shared = |member: &Member| {
            let pairs = members[0].symbols().rev().zip(member.symbols().rev()).take(MAX_ENDING);
            pairs.take_while(|(a, b)| a == b && matches!(a, Symbol::Action(..))).count()
        };
        for length in 1..=members.iter().map(shared).min().unwrap_or(0) {
            let mut shorter = members.clone();
            for member in &mut shorter {
                let kept = member.items.len() - length;
                member.items.truncate(kept);
            }
            if self.nonterminals.contains_key(&steps.key(&shorter)) {
                let ending = members[0].items[shorter[0].items.len()..].to_vec();
                *members = shorter;
                return ending;
            }
        }
        Vec::new()
    }
}
