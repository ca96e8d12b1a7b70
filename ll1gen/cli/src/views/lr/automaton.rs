//! The item sets of the four LR methods, and the actions that follow from them.
//!
//! One construction serves all four. They differ in when two kernels are one state, and in the
//! tokens at which a complete item reduces.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt;

use ll1gen::internal::bnf::{Symbol, TokenSet};
use ll1gen::internal::grammar::TokenId;

use super::items::{Augmented, Item, Items};

const MAX_STATES: usize = 50_000;
/// Items looked at, each counted once for every 256 tokens of the grammar.
const MAX_WORK: usize = 10_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Method {
    /// LR(0): a complete item reduces at every token
    Lr0,
    /// SLR(1): it reduces at FOLLOW of its rule
    #[value(alias = "slr1")]
    Slr,
    /// LALR(1): LR(1) with states of equal items merged
    #[value(alias = "lalr1")]
    Lalr,
    /// Canonical LR(1)
    Lr1,
}

impl Method {
    /// Whether its items carry lookahead tokens.
    pub fn has_lookaheads(self) -> bool {
        matches!(self, Self::Lalr | Self::Lr1)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["LR(0)", "SLR(1)", "LALR(1)", "LR(1)"][*self as usize])
    }
}

/// An automaton that passed a limit.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge(Method);

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the {} automaton is over the limit of {MAX_STATES} states or {MAX_WORK} items",
            self.0
        )
    }
}

/// The states of a grammar. Each entry point starts in the state of its own index.
#[derive(Debug)]
pub struct Automaton<'a> {
    pub grammar: &'a Augmented<'a>,
    pub method: Method,
    pub states: Vec<State>,
}

#[derive(Debug)]
pub struct State {
    pub kernel: Items,
    pub next: BTreeMap<Symbol, usize>,
    /// Each complete production, and the tokens at which it reduces.
    reductions: Vec<(usize, TokenSet)>,
    /// The state and symbol by which it was first reached.
    parent: Option<(usize, Symbol)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// To this state.
    Shift(usize),
    /// By the production of this number.
    Reduce(usize),
    Accept,
}

/// A cell with several actions.
#[derive(Clone, Copy, Debug)]
pub struct Conflict {
    pub state: usize,
    pub token: TokenId,
    pub has_shift: bool,
}

impl<'a> Automaton<'a> {
    pub fn new(grammar: &'a Augmented<'a>, method: Method) -> Result<Self, TooLarge> {
        Self::build(grammar, method, |_, _| false)
    }

    /// Only as many states as it takes to meet a conflict: enough for [`Self::conflicts`] to
    /// give the first. Later states would only cost time, and might pass the limit.
    pub fn up_to_a_conflict(grammar: &'a Augmented<'a>, method: Method) -> Result<Self, TooLarge> {
        // A state of LALR(1) may gain lookaheads, and so conflicts, until the very end.
        Self::build(grammar, method, |automaton, state| {
            method != Method::Lalr && automaton.conflicts_of(state).next().is_some()
        })
    }

    fn build(
        grammar: &'a Augmented<'a>,
        method: Method,
        is_enough: impl Fn(&Self, usize) -> bool,
    ) -> Result<Self, TooLarge> {
        let bnf = grammar.plain.bnf();
        let automaton = Self { grammar, method, states: Vec::new() };
        let mut builder = Builder { automaton, known: HashMap::new(), pending: BTreeSet::new() };
        for production in 0..bnf.starts.len() {
            let end = grammar.plain.table.sets.set_of([bnf.end_token()]);
            builder.state_of(vec![(Item { production, dot: 0 }, end)], None);
        }
        let mut work = 0;
        while let Some(state) = builder.pending.pop_first() {
            let items = grammar.closure(&builder.automaton.states[state].kernel, &mut work);
            builder.fill(state, items);
            if is_enough(&builder.automaton, state) {
                break;
            }
            let is_overworked = work > MAX_WORK / bnf.alphabet.token_count.div_ceil(256);
            if is_overworked || builder.automaton.states.len() > MAX_STATES {
                return Err(TooLarge(method));
            }
        }
        Ok(builder.automaton)
    }

    /// A cell of the action table. A shift comes first.
    pub fn actions(&self, state: usize, token: TokenId) -> Vec<Action> {
        let State { next, reductions, .. } = &self.states[state];
        let reductions = reductions.iter().filter(|(_, at)| at.contains(token.index()));
        let reductions =
            reductions.map(|&(number, _)| match self.grammar.productions[number].head {
                Some(_) => Action::Reduce(number),
                None => Action::Accept,
            });
        let shift = next.get(&Symbol::Token(token)).map(|&target| Action::Shift(target));
        shift.into_iter().chain(reductions).collect()
    }

    /// By state, then by token.
    pub fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        (0..self.states.len()).flat_map(|state| self.conflicts_of(state))
    }

    fn conflicts_of(&self, state: usize) -> impl Iterator<Item = Conflict> {
        let State { next, reductions, .. } = &self.states[state];
        let sets = &self.grammar.plain.table.sets;
        let mut taken = sets.set_of(next.keys().filter_map(|&symbol| match symbol {
            Symbol::Token(token) => Some(token),
            _ => None,
        }));
        let mut contested = sets.nothing();
        for (_, tokens) in reductions {
            contested.add_common(&taken, tokens);
            taken.add(tokens);
        }
        sets.list(&contested).into_iter().map(move |token| Conflict {
            state,
            token,
            has_shift: next.contains_key(&Symbol::Token(token)),
        })
    }

    /// A shortest run of symbols that leads to a state.
    pub fn prefix(&self, state: usize) -> Vec<Symbol> {
        let steps =
            std::iter::successors(self.states[state].parent, |&(from, _)| self.states[from].parent);
        let mut symbols: Vec<_> = steps.map(|(_, symbol)| symbol).collect();
        symbols.reverse();
        symbols
    }
}

struct Builder<'a> {
    automaton: Automaton<'a>,
    /// Each state by its kernel, with lookaheads only where they tell states apart.
    known: HashMap<Items, usize>,
    /// States that are new, or have new lookaheads.
    pending: BTreeSet<usize>,
}

impl Builder<'_> {
    /// Gives a state its transitions and reductions. New states are numbered as textbooks do, in
    /// the order of the items that lead to them.
    fn fill(&mut self, state: usize, items: Items) {
        let (mut order, mut kernels) = (Vec::new(), HashMap::<Symbol, Items>::new());
        let mut reductions = Vec::new();
        for (item, after) in items {
            let Some(symbol) = self.automaton.grammar.next(item) else {
                reductions.push((item.production, self.reduces_at(item.production, after)));
                continue;
            };
            order.extend((!kernels.contains_key(&symbol)).then_some(symbol));
            kernels.entry(symbol).or_default().push((Item { dot: item.dot + 1, ..item }, after));
        }
        for symbol in order {
            let kernel = kernels.remove(&symbol).expect("each symbol in the order has items");
            let target = self.state_of(kernel, Some((state, symbol)));
            self.automaton.states[state].next.insert(symbol, target);
        }
        self.automaton.states[state].reductions = reductions;
    }

    fn reduces_at(&self, production: usize, lookaheads: TokenSet) -> TokenSet {
        let Automaton { grammar, method, .. } = self.automaton;
        let table = &grammar.plain.table;
        match (method, grammar.productions[production].head) {
            (Method::Lr0, Some(_)) => table.sets.set_of(grammar.columns.iter().copied()),
            (Method::Slr, Some(head)) => table.follow[head].clone(),
            _ => lookaheads,
        }
    }

    fn state_of(&mut self, mut kernel: Items, parent: Option<(usize, Symbol)>) -> usize {
        let Automaton { method, ref mut states, .. } = self.automaton;
        kernel.sort_unstable_by_key(|&(item, _)| item);
        let key = match method {
            Method::Lr1 => kernel.clone(),
            _ => kernel.iter().map(|&(item, _)| (item, TokenSet::default())).collect(),
        };
        let state = *self.known.entry(key).or_insert(states.len());
        if state == states.len() {
            states.push(State { kernel, next: BTreeMap::new(), reductions: Vec::new(), parent });
            self.pending.insert(state);
        } else if method == Method::Lalr {
            for ((_, known), (_, more)) in states[state].kernel.iter_mut().zip(&kernel) {
                self.pending.extend(known.add(more).then_some(state));
            }
        }
        state
    }
}
