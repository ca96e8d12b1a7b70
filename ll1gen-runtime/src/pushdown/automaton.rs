//! A deterministic pushdown automaton for the grammar, built as the input asks for its moves.
//!
//! A state is a set of stacks. When all stacks that take a token do so inside one call of a
//! nonterminal, the move sets aside what follows that call, and goes on with the inside alone:
//!
//! ```text
//! {block "else" stmt 0, block 1}   at "{"   sets aside {"else" stmt 0, 1}, goes on in {stmts "}"}
//! ```
//!
//! So states do not grow with nesting, and all decisions share the states for the inside.

use rustc_hash::{FxHashMap, FxHashSet};

use super::follow::Follow;
use super::ledger::{Ledger, Priced};
use super::moves::{Move, Moves};
use super::stack_set::{Letter, Node, SetId, StackSets, TooCostly};
use crate::lex::Kind;
use crate::parse::Budget;
use crate::table::{Decision, Grammar, Lookahead, State, Table};

/// What an automaton takes at most beside its sets and moves.
const OVERHEAD_BYTES: usize = 128 << 10;

/// What a nonterminal can do with a token. At a decision it may do both.
#[derive(Clone, Copy, Debug, Default)]
struct Behaviour {
    takes: bool,
    passes: bool,
    /// Greater than that of each nonterminal which it calls before the token.
    rank: u32,
}

/// A way to make one set of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Graft {
    /// Continues each stack with each of this set, whose labels it takes.
    Onto(SetId),
    /// Continues each stack with a state of the driver, and keeps its label.
    OntoState(State),
    /// Adds the stack of a state, with the label 0.
    BesideState(State),
    /// Gives all stacks the label 0.
    Unlabel,
}

/// A move that is being worked out.
struct Frontier {
    token: Kind,
    /// The stacks that have taken the token.
    shifted: SetId,
    /// The calls that are still to be expanded, sorted.
    calls: Vec<Unexpanded>,
}

/// The rank of a nonterminal and its index, and what follows the calls of it.
type Unexpanded = ((u32, u32), SetId);

impl Frontier {
    fn new(token: Kind) -> Self {
        Self { token, shifted: SetId::NONE, calls: Vec::new() }
    }

    /// What follows the calls of a nonterminal so far.
    fn after_calls(&mut self, rank: u32, nonterminal: u32) -> &mut SetId {
        let key = (rank, nonterminal);
        let at = self.calls.partition_point(|call| call.0 < key);
        if self.calls.get(at).is_none_or(|call| call.0 != key) {
            self.calls.insert(at, (key, SetId::NONE));
        }
        &mut self.calls[at].1
    }
}

#[derive(Debug, Default)]
pub(crate) struct Automaton {
    pub sets: StackSets,
    pub(super) ledger: Ledger,
    moves: Moves,
    grafts: FxHashMap<(SetId, Graft), Priced<SetId>>,
    /// By the number of a decision.
    starts: Vec<Option<Priced<SetId>>>,
    behaviours: FxHashMap<(u32, Kind), Behaviour>,
    /// What is left of a nonterminal after its first token, and the steps that this took.
    insides: FxHashMap<(u32, Kind), (SetId, u64)>,
    /// Where lookahead has a limit it would not repay the time to compute it.
    pub follow: Option<Follow>,
}

impl Automaton {
    pub fn new(grammar: &Grammar) -> Self {
        let follow = (grammar.lookahead == Lookahead::Unbounded).then(|| Follow::new(grammar));
        Self { follow, ..Self::default() }
    }

    /// The memory in use.
    pub(super) fn bytes(&self) -> usize {
        fn of<K, V>(map: &FxHashMap<K, V>) -> usize {
            map.capacity() * size_of::<(K, V)>()
        }
        let maps = of(&self.grafts) + of(&self.behaviours) + of(&self.insides);
        self.sets.bytes() + self.moves.bytes() + maps + OVERHEAD_BYTES
    }

    /// Whether it is to be replaced.
    #[inline]
    pub fn is_full(&self, budget: &Budget<'_>) -> bool {
        self.ledger.bytes_paid_for() > budget.allowances.automaton_bytes
    }

    /// The productions of a decision, each labelled with its index in the nonterminal.
    #[inline(always)]
    pub fn start(
        &mut self,
        table: &Table,
        budget: &Budget<'_>,
        decision: u32,
    ) -> Result<SetId, TooCostly> {
        let decision = table.decision(decision);
        let start = match self.starts.get(decision.number) {
            Some(&Some(known)) => known,
            _ => {
                let start = self.work_out(budget, |own| own.new_start(table, decision))?;
                self.starts.resize(self.starts.len().max(decision.number + 1), None);
                *self.starts[decision.number].insert(start)
            }
        };
        self.ledger.pay(budget, start)
    }

    #[inline(always)]
    pub fn step(
        &mut self,
        table: &Table,
        budget: &Budget<'_>,
        set: SetId,
        token: Kind,
    ) -> Result<Move, TooCostly> {
        let found = match self.moves.get(set, token) {
            Some(found) => found,
            None => self.add_move(&table.grammar, budget, set, token)?,
        };
        self.ledger.pay(budget, found)
    }

    pub fn graft(
        &mut self,
        table: &Table,
        budget: &Budget<'_>,
        set: SetId,
        graft: Graft,
    ) -> Result<SetId, TooCostly> {
        let grafted = match self.grafts.get(&(set, graft)) {
            Some(&known) => known,
            None => {
                let grafted = self.work_out(budget, |own| own.new_graft(table, set, graft))?;
                *self.grafts.entry((set, graft)).or_insert(grafted)
            }
        };
        self.ledger.pay(budget, grafted)
    }

    #[cold]
    fn add_move(
        &mut self,
        grammar: &Grammar,
        budget: &Budget<'_>,
        set: SetId,
        token: Kind,
    ) -> Result<Priced<Move>, TooCostly> {
        let found = self.work_out(budget, |own| own.new_move(grammar, set, token))?;
        self.moves.insert(set, token, found);
        Ok(found)
    }

    #[cold]
    #[inline(never)]
    fn work_out<T>(
        &mut self,
        budget: &Budget<'_>,
        find: impl FnOnce(&mut Self) -> Result<T, TooCostly>,
    ) -> Result<Priced<T>, TooCostly> {
        self.ledger.check(budget)?;
        self.sets.work = 0;
        let outcome = find(self);
        self.sets.forget_unions();
        self.ledger.enter(budget, outcome, self.sets.work)
    }

    fn new_start(&mut self, table: &Table, decision: Decision<'_>) -> Result<SetId, TooCostly> {
        let mut start = SetId::NONE;
        for (index, state) in decision.productions() {
            let letters: Vec<_> = table.symbols(state).filter_map(Letter::of).collect();
            let end = self.sets.end(index as u32);
            let stack = self.sets.push(&letters, end)?;
            start = self.sets.union(start, stack)?;
        }
        Ok(start)
    }

    fn new_graft(&mut self, table: &Table, set: SetId, graft: Graft) -> Result<SetId, TooCostly> {
        let on = |sets: &mut StackSets, state, end| {
            sets.push(&Vec::from_iter(table.symbols(state).filter_map(Letter::of)), end)
        };
        let new_end: &mut dyn FnMut(&mut StackSets, SetId) -> _ = match graft {
            Graft::Onto(below) => &mut move |_, _| Ok(below),
            Graft::OntoState(state) => &mut move |sets, end| on(sets, state, end),
            Graft::Unlabel => &mut |_, _| Ok(SetId::UNIT),
            Graft::BesideState(state) => {
                let stack = on(&mut self.sets, state, SetId::UNIT)?;
                return self.sets.union(set, stack);
            }
        };
        self.sets.graft(set, new_end, &mut FxHashMap::default())
    }

    fn new_move(&mut self, grammar: &Grammar, set: SetId, token: Kind) -> Result<Move, TooCostly> {
        let mut frontier = Frontier::new(token);
        let mut found = Move { top: SetId::NONE, below: SetId::NONE, passed: SetId::NONE };
        let (mut pending, mut seen) = (vec![set], FxHashSet::default());
        while let Some(set) = pending.pop() {
            self.sets.work += 1;
            match self.sets.node(set) {
                Node::None => {}
                Node::End(_) => found.passed = self.sets.union(found.passed, set)?,
                Node::Top { letter, below, others } if seen.insert(set) => {
                    pending.push(others);
                    if self.meet(grammar, &mut frontier, &[letter], below)? {
                        pending.push(below);
                    }
                }
                Node::Top { .. } => {}
            }
        }
        // Callers come before what they call, so each nonterminal is expanded once.
        while let Some(((_, nonterminal), rest)) = frontier.calls.pop() {
            let is_only_call = frontier.calls.is_empty() && frontier.shifted == SetId::NONE;
            if is_only_call && rest != SetId::UNIT {
                (frontier.shifted, found.below) = match self.inside(grammar, nonterminal, token)? {
                    SetId::UNIT => (rest, SetId::NONE),
                    inside => (inside, rest),
                };
            } else {
                self.expand(grammar, &mut frontier, nonterminal, rest)?;
            }
        }
        Ok(Move { top: frontier.shifted, ..found })
    }

    /// It costs the same each time, whichever move first asked for it.
    fn inside(&mut self, grammar: &Grammar, outer: u32, token: Kind) -> Result<SetId, TooCostly> {
        if let Some(&(known, cost)) = self.insides.get(&(outer, token)) {
            self.sets.work += cost;
            return Ok(known);
        }
        self.sets.forget_unions();
        let work_before = self.sets.work;
        let mut frontier = Frontier::new(token);
        self.expand(grammar, &mut frontier, outer, SetId::UNIT)?;
        while let Some(((_, nonterminal), rest)) = frontier.calls.pop() {
            self.expand(grammar, &mut frontier, nonterminal, rest)?;
        }
        self.insides.insert((outer, token), (frontier.shifted, self.sets.work - work_before));
        Ok(frontier.shifted)
    }

    /// Adds each way in which a nonterminal before `rest` can take the token.
    fn expand(
        &mut self,
        grammar: &Grammar,
        frontier: &mut Frontier,
        nonterminal: u32,
        rest: SetId,
    ) -> Result<(), TooCostly> {
        for production in predicted(grammar, nonterminal, frontier.token) {
            let letters: Vec<_> = production.collect();
            for start in 0..letters.len() {
                if !self.meet(grammar, frontier, &letters[start..], rest)? {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Adds the stacks `letters` on `rest` to the frontier if their top letter can take the token.
    /// Says whether that letter can also let the token pass.
    fn meet(
        &mut self,
        grammar: &Grammar,
        frontier: &mut Frontier,
        letters: &[Letter],
        rest: SetId,
    ) -> Result<bool, TooCostly> {
        let token = frontier.token;
        let (takers, passes) = match letters[0] {
            Letter::Token(kind) => {
                ((kind == grammar.kind_of(token)).then_some(&mut frontier.shifted), false)
            }
            Letter::Test(test) => (None, !grammar.rejects(test, token)),
            Letter::Nonterminal(index) => {
                let Behaviour { takes, passes, rank } = self.behaviour(grammar, index, token);
                (takes.then(|| frontier.after_calls(rank, index)), passes)
            }
        };
        if let Some(takers) = takers {
            let mut after = self.sets.push(&letters[1..], rest)?;
            if let Letter::Token(_) = letters[0] {
                for &test in grammar.promises(token) {
                    after = self.sets.push(&[Letter::Test(test)], after)?;
                }
            }
            *takers = self.sets.union(*takers, after)?;
        }
        Ok(passes)
    }

    fn behaviour(&mut self, grammar: &Grammar, nonterminal: u32, token: Kind) -> Behaviour {
        // A chain of rules may be too long for recursion. It has no cycle: that is left recursion.
        let mut pending = Vec::new();
        loop {
            if let Some(&known) = self.behaviours.get(&(nonterminal, token)) {
                return known;
            }
            let next = pending.pop().unwrap_or(nonterminal);
            match self.behaviour_from_callees(grammar, next, token) {
                Ok(behaviour) => _ = self.behaviours.insert((next, token), behaviour),
                Err(unknown) => pending.extend(std::iter::once(next).chain(unknown)),
            }
        }
    }

    /// The error lists the nonterminals whose behaviour must be known first.
    fn behaviour_from_callees(
        &self,
        grammar: &Grammar,
        nonterminal: u32,
        token: Kind,
    ) -> Result<Behaviour, Vec<u32>> {
        let (mut whole, mut unknown) = (Behaviour::default(), Vec::new());
        for mut production in predicted(grammar, nonterminal, token) {
            let passes = production.all(|letter| match letter {
                Letter::Token(kind) => {
                    whole.takes |= kind == grammar.kind_of(token);
                    false
                }
                Letter::Test(test) => !grammar.rejects(test, token),
                Letter::Nonterminal(callee) => {
                    let Some(part) = self.behaviours.get(&(callee, token)) else {
                        unknown.push(callee);
                        return false;
                    };
                    whole.takes |= part.takes;
                    whole.rank = whole.rank.max(part.rank + 1);
                    part.passes
                }
            });
            whole.passes |= passes;
        }
        whole.passes &=
            self.follow.as_ref().is_none_or(|follow| follow.contains(nonterminal, token));
        if unknown.is_empty() { Ok(whole) } else { Err(unknown) }
    }
}

/// The letters of each production that a token predicts.
fn predicted(
    grammar: &Grammar,
    nonterminal: u32,
    token: Kind,
) -> impl Iterator<Item = impl Iterator<Item = Letter>> {
    let nonterminal = &grammar.nonterminals[nonterminal as usize];
    let symbols = |index: usize| nonterminal.productions[index].symbols.iter().copied();
    nonterminal.predicted(token).map(move |index| symbols(index).filter_map(Letter::of))
}
