//! Decides whether a grammar is LR(1), by Knuth's canonical construction.

use std::collections::{BTreeMap, BTreeSet};

use crate::bnf::{Bnf, Production, Symbol, lower};
use crate::grammar::Grammar;

/// Whether the grammar is LR(1) from each of its entry points.
///
/// A group or `x?` counts as a helper rule, `x+` as a left-recursive one, and `x*` as `(x+)?`.
/// Equal helpers are one rule, whatever their labels.
pub fn is_lr1(grammar: &Grammar) -> bool {
    let mut bnf = lower(grammar);
    let mut pending = Vec::new();
    for start in &grammar.starts {
        let (head, goal) = (bnf.productions_of.len(), bnf.productions.len());
        let body = vec![Symbol::Nonterminal(start.0)];
        bnf.productions.push(Production { head, body, size: 0 });
        bnf.productions_of.push(vec![goal]);
        pending.push(State::from([((goal, 0), Lookaheads::from([None]))]));
    }
    let first = first_sets(&bnf);
    let mut seen = BTreeSet::new();
    while let Some(kernel) = pending.pop() {
        if seen.insert(kernel.clone()) {
            match successors(&bnf, close(&bnf, &first, kernel)) {
                Some(kernels) => pending.extend(kernels.into_values()),
                None => return false,
            }
        }
    }
    true
}

/// Terminals. `None` is the end of the input in a state, and the empty string in a FIRST set.
type Lookaheads = BTreeSet<Option<usize>>;

/// The lookaheads of each production and dot.
type State = BTreeMap<(usize, usize), Lookaheads>;

fn first_sets(bnf: &Bnf) -> Vec<Lookaheads> {
    let mut first = vec![Lookaheads::new(); bnf.productions_of.len()];
    let empty_string = Lookaheads::from([None]);
    let mut changed = true;
    while changed {
        changed = false;
        for production in &bnf.productions {
            for terminal in first_of(&production.body, &empty_string, &first) {
                changed |= first[production.head].insert(terminal);
            }
        }
    }
    first
}

/// What can come first in `symbols` followed by one of `after`.
fn first_of(symbols: &[Symbol], after: &Lookaheads, first: &[Lookaheads]) -> Lookaheads {
    let mut found = Lookaheads::new();
    for &symbol in symbols {
        match symbol {
            Symbol::Terminal(terminal) => found.extend([Some(terminal)]),
            Symbol::Nonterminal(rule) => found.extend(&first[rule]),
        }
        let nullable = found.remove(&None);
        if !nullable {
            return found;
        }
    }
    &found | after
}

fn close(bnf: &Bnf, first: &[Lookaheads], mut state: State) -> State {
    let mut pending: Vec<_> = state.keys().copied().collect();
    while let Some(item @ (production, dot)) = pending.pop() {
        let [Symbol::Nonterminal(rule), rest @ ..] = &bnf.productions[production].body[dot..]
        else {
            continue;
        };
        let lookaheads = first_of(rest, &state[&item], first);
        for &predicted in &bnf.productions_of[*rule] {
            let known = state.entry((predicted, 0)).or_default();
            if !lookaheads.is_subset(known) {
                known.extend(&lookaheads);
                pending.push((predicted, 0));
            }
        }
    }
    state
}

/// The kernel that each symbol leads to, or `None` if the state has a conflict.
fn successors(bnf: &Bnf, state: State) -> Option<BTreeMap<Symbol, State>> {
    let mut kernels = BTreeMap::<Symbol, State>::new();
    let mut reduce_on = Lookaheads::new();
    for ((production, dot), lookaheads) in state {
        if let Some(&symbol) = bnf.productions[production].body.get(dot) {
            kernels.entry(symbol).or_default().insert((production, dot + 1), lookaheads);
        } else if reduce_on.is_disjoint(&lookaheads) {
            reduce_on.extend(lookaheads);
        } else {
            return None;
        }
    }
    let shifts = |&terminal: &usize| kernels.contains_key(&Symbol::Terminal(terminal));
    (!reduce_on.iter().flatten().any(shifts)).then_some(kernels)
}
