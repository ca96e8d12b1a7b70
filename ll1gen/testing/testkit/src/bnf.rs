//! Lowers groups and repeats to helper rules, keeping one derivation for each derivation.
//!
//! `s = "a"* "b";` becomes `s = O "b"; O = P | ε; P = "a" | P "a";`. Equal helpers are shared.

use std::collections::BTreeMap;

use crate::grammar::{Alternative, Atom, Grammar, Item, Repeat};

/// A grammar without groups, repeats, or productions that derive no finite input.
pub(crate) struct Bnf<'g> {
    pub(crate) literals: Vec<&'g str>,
    pub(crate) productions: Vec<Production>,
    /// The productions of each nonterminal. The grammar's rules come first, then the helpers.
    pub(crate) productions_of: Vec<Vec<usize>>,
}

pub(crate) struct Production {
    pub(crate) head: usize,
    pub(crate) body: Vec<Symbol>,
    /// The number of nodes and tokens in its smallest derivation.
    pub(crate) size: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Symbol {
    Terminal(usize),
    Nonterminal(usize),
}

pub(crate) fn lower(grammar: &Grammar) -> Bnf<'_> {
    let mut lowering = Lowering {
        literals: grammar.literals(),
        bodies: vec![Vec::new(); grammar.rules.len()],
        helpers: BTreeMap::new(),
    };
    for (head, rule) in grammar.rules.iter().enumerate() {
        lowering.bodies[head] = lowering.choice(&rule.alternatives);
    }
    let sizes = smallest_sizes(&lowering.bodies);
    let mut productions = Vec::new();
    let mut productions_of = vec![Vec::new(); sizes.len()];
    for (head, bodies) in lowering.bodies.into_iter().enumerate() {
        for body in bodies {
            if let Some(size) = size_of(&body, &sizes) {
                productions_of[head].push(productions.len());
                productions.push(Production { head, body, size });
            }
        }
    }
    Bnf { literals: lowering.literals, productions, productions_of }
}

type Bodies = Vec<Vec<Symbol>>;

fn smallest_sizes(rules: &[Bodies]) -> Vec<Option<usize>> {
    let mut sizes = vec![None; rules.len()];
    loop {
        let smallest = |bodies: &Bodies| bodies.iter().filter_map(|b| size_of(b, &sizes)).min();
        let next: Vec<_> = rules.iter().map(smallest).collect();
        if next == sizes {
            return sizes;
        }
        sizes = next;
    }
}

fn size_of(body: &[Symbol], sizes: &[Option<usize>]) -> Option<usize> {
    body.iter().try_fold(1_usize, |sum, symbol| match *symbol {
        Symbol::Terminal(_) => Some(sum.saturating_add(1)),
        Symbol::Nonterminal(rule) => Some(sum.saturating_add(sizes[rule]?)),
    })
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Helper {
    Choice(Bodies),
    OneOrMore(Symbol),
}

struct Lowering<'g> {
    literals: Vec<&'g str>,
    bodies: Vec<Bodies>,
    helpers: BTreeMap<Helper, Symbol>,
}

impl Lowering<'_> {
    fn choice(&mut self, alternatives: &[Alternative]) -> Bodies {
        let body = |a: &Alternative| a.items.iter().map(|item| self.item(item)).collect();
        alternatives.iter().map(body).collect()
    }

    fn item(&mut self, item: &Item) -> Symbol {
        let mut symbol = match &item.atom {
            Atom::Literal(text) => {
                Symbol::Terminal(self.literals.partition_point(|&known| known < text.as_str()))
            }
            Atom::Rule(rule) => Symbol::Nonterminal(rule.0),
            Atom::Group(alternatives) => {
                let bodies = self.choice(alternatives);
                self.helper(Helper::Choice(bodies))
            }
            // Its derivations are then more than the grammar's, which will do to make inputs.
            Atom::Condition(_) => self.helper(Helper::Choice(vec![Vec::new()])),
            Atom::Set(_) | Atom::Flagged(..) => unreachable!("sets and flags are spelt out"),
        };
        if matches!(item.repeat, Some(Repeat::Plus | Repeat::Star | Repeat::Lazy)) {
            symbol = self.helper(Helper::OneOrMore(symbol));
        }
        if matches!(item.repeat, Some(Repeat::Optional | Repeat::Star | Repeat::Lazy)) {
            symbol = self.helper(Helper::Choice(vec![vec![symbol], vec![]]));
        }
        symbol
    }

    fn helper(&mut self, helper: Helper) -> Symbol {
        *self.helpers.entry(helper.clone()).or_insert_with(|| {
            let symbol = Symbol::Nonterminal(self.bodies.len());
            self.bodies.push(match helper {
                Helper::Choice(bodies) => bodies,
                Helper::OneOrMore(item) => vec![vec![item], vec![symbol, item]],
            });
            symbol
        })
    }
}
