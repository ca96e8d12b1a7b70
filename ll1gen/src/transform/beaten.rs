//! Drops each production that can never win, as earlier ones that are preferred to it read all
//! that it reads.
//!
//! ```text
//! type → path | ID | "int"      type → path | "int"
//! path → ID | ID "." path
//! ```
//!
//! The proof lets the earlier productions follow the later one, symbol by symbol. Where they cannot
//! take a nonterminal whole, they must follow each of its productions.

use crate::bnf::{Bnf, Guard, Production, Sets, Symbol};
use crate::grammar::{Grammar, Origin};

/// A proof that copies more symbols than this is given up.
const MAX_WORK: usize = 3_000;
/// Nor does one go deeper than this.
const MAX_DEPTH: usize = 64;

/// `old` has no left recursion. Also gives the choices between which a preference has decided.
pub(crate) fn drop_beaten(grammar: &Grammar, old: &Bnf) -> (Bnf, Vec<Origin>) {
    let (mut bnf, mut used) = (old.clone(), Vec::new());
    // `%greedy` may take from the earlier productions an input that the later one still has.
    if old.preferred.is_empty() || !grammar.greedy.is_empty() {
        return (bnf, used);
    }
    let sets = Sets::new(old);
    for nonterminal in &mut bnf.nonterminals {
        let (mut kept, mut starts) = (Vec::<(Production, _)>::new(), sets.nothing());
        for production in std::mem::take(&mut nonterminal.productions) {
            let flow = sets.of(&production.items);
            let first = sets.terminals(&flow.first);
            let better = kept.iter().filter(|(better, starts)| {
                old.settles(better.origin, production.origin)
                    && (flow.is_nullable() || first.meets(starts))
            });
            let better = better.map(|(better, _)| better);
            let mut prover = InclusionProver { bnf: old, sets: &sets, work: 0, goals: Vec::new() };
            if first.is_within(&starts)
                && prover.covers(better.clone().map(stack).collect(), stack(&production))
            {
                used.extend(better.map(|better| better.origin).chain([production.origin]));
            } else {
                starts.add(&first);
                kept.push((production, first));
            }
        }
        nonterminal.productions = kept.into_iter().map(|(production, _)| production).collect();
    }
    (bnf, used)
}

/// Symbols that are still to be read, the next one last. Of the markers only `NonAssoc` and the
/// conditions are kept, since no other takes an input out of the language.
type Symbols = Vec<Symbol>;

fn stack(production: &Production) -> Symbols {
    let matters = |symbol: &Symbol| {
        !symbol.is_marker()
            || matches!(symbol, Symbol::Guard(Guard::NonAssoc, _) | Symbol::Condition(_))
    };
    production.symbols().rev().filter(matters).collect()
}

struct InclusionProver<'a> {
    bnf: &'a Bnf,
    sets: &'a Sets,
    work: usize,
    /// What is being proved, the outermost goal first.
    goals: Vec<(Vec<Symbols>, Symbols)>,
}

impl InclusionProver<'_> {
    /// Whether every input of `later` is one of some stack in `earlier`.
    fn covers(&mut self, earlier: Vec<Symbols>, later: Symbols) -> bool {
        self.work += later.len() + earlier.iter().map(Vec::len).sum::<usize>();
        let goal = (earlier, later);
        // A goal comes up again only after a token, so it may be assumed for the shorter input.
        if goal.0.contains(&goal.1) || self.goals.contains(&goal) {
            return true;
        }
        if goal.0.is_empty() || self.work > MAX_WORK || self.goals.len() > MAX_DEPTH {
            return false;
        }
        self.goals.push(goal.clone());
        let is_proved = self.covers_by_next_symbol(goal.0, goal.1);
        self.goals.pop();
        is_proved
    }

    fn covers_by_next_symbol(&mut self, earlier: Vec<Symbols>, mut later: Symbols) -> bool {
        let Some(next) = later.pop() else {
            return earlier
                .iter()
                .any(|stack| stack.iter().all(|&symbol| self.is_optional(symbol)));
        };
        let after = self.step(earlier.clone(), next);
        if self.covers(after, later.clone()) {
            return true;
        }
        let Symbol::Nonterminal(next) = next else { return false };
        self.bnf.nonterminals[next].productions.iter().all(|production| {
            self.covers(earlier.clone(), [later.clone(), stack(production)].concat())
        })
    }

    /// Some of the stacks that can be left after `wanted`. To miss one only makes a proof fail.
    fn step(&mut self, mut pending: Vec<Symbols>, wanted: Symbol) -> Vec<Symbols> {
        let starts = match wanted {
            Symbol::Token(token) => self.sets.set_of([token]),
            Symbol::Nonterminal(id) => self.sets.terminals(&self.sets.nonterminal(id).first),
            _ => self.sets.nothing(),
        };
        let mut after = Vec::new();
        while self.work <= MAX_WORK
            && let Some(mut below) = pending.pop()
        {
            match below.pop() {
                Some(top) if top == wanted => after.push(below),
                Some(top @ Symbol::Nonterminal(id)) => {
                    if starts.is_within(&self.sets.terminals(&self.sets.nonterminal(id).first)) {
                        for production in &self.bnf.nonterminals[id].productions {
                            self.work += below.len() + production.items.len();
                            pending.push([below.clone(), stack(production)].concat());
                        }
                    } else if self.is_optional(top) {
                        pending.push(below);
                    }
                }
                _ => {}
            }
        }
        after
    }

    fn is_optional(&self, symbol: Symbol) -> bool {
        let tokens = self.sets.terminals(self.sets.everything());
        symbol.nonterminal().is_some_and(|id| tokens.is_within(&self.sets.nonterminal(id).passes))
    }
}
