//! An Earley parser: the reference for verdicts, first errors, trees and ambiguity.
//!
//! Each item keeps the first way it was reached, and whether there was another. A first way
//! refers only to older items, so following first ways ends even in a cyclic grammar. Any second
//! derivation parts from the first at some item of it, so that one walk also finds ambiguity.

use std::collections::{BTreeMap, btree_map::Entry};

use crate::bnf::{Bnf, Symbol, lower};
use crate::grammar::{Grammar, RuleId};
use crate::input::{END_OF_INPUT, Input, Rejection, quote};
use crate::tree::{Child, Tree};

/// A parser for one entry point of any grammar, ambiguous and cyclic ones included.
///
/// It is meant for inputs of up to some hundred tokens: time is cubic at worst, and trees are
/// built by recursion.
pub struct Earley<'g> {
    grammar: &'g Grammar,
    bnf: Bnf<'g>,
    start: RuleId,
}

/// What an accepted input means.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    /// Its tree, or one of them.
    pub tree: Tree,
    /// Whether it has several derivations, even if they differ only inside groups and repeats.
    pub ambiguous: bool,
}

impl<'g> Earley<'g> {
    /// Prepares to parse from the rule `start`.
    pub fn new(grammar: &'g Grammar, start: RuleId) -> Self {
        Self { grammar, bnf: lower(grammar), start }
    }

    /// Gives the tree of `input`, or its first error.
    pub fn parse(&self, input: &Input) -> Result<Parse, Rejection> {
        let mut first = Set::default();
        self.predict(&mut first, self.start.0, 0);
        let mut chart = vec![self.close(first, &[])];
        let tokens = input.tokens();
        for (index, token) in tokens.iter().enumerate() {
            let terminal = self.bnf.literals.binary_search(token).ok();
            let takers = terminal.and_then(|t| chart[index].waiting.get(&Symbol::Terminal(t)));
            let Some(takers) = takers else {
                return Err(input.reject(index, self.expected(&chart[index])));
            };
            let mut set = Set::default();
            for item in takers {
                set.add(item.advanced(), index);
            }
            chart.push(self.close(set, &chart));
        }
        let end = tokens.len();
        if !self.accepts(&chart[end]) {
            return Err(input.reject(end, self.expected(&chart[end])));
        }
        let mut walk = Walk { earley: self, chart: &chart, input, tokens, ambiguous: false };
        let tree = walk.tree(self.start.0, 0, end);
        Ok(Parse { tree, ambiguous: walk.ambiguous })
    }

    /// Predicts and completes until `set`, which follows the sets `before`, gains no more items.
    fn close(&self, mut set: Set, before: &[Set]) -> Set {
        let here = before.len();
        while let Some(item) = set.pending.pop() {
            let production = &self.bnf.productions[item.production];
            if let Some(&symbol) = production.body.get(item.dot) {
                let waiting = set.waiting.entry(symbol).or_default();
                waiting.push(item);
                let Symbol::Nonterminal(rule) = symbol else {
                    continue;
                };
                // The start rule's first prediction is made before anything waits for it.
                if waiting.len() == 1 && (rule, here) != (self.start.0, 0) {
                    self.predict(&mut set, rule, here);
                }
                if set.complete.contains_key(&(rule, here)) {
                    set.add(item.advanced(), here);
                }
            } else if record(&mut set.complete, (production.head, item.origin), item) {
                let origin = before.get(item.origin).unwrap_or(&set);
                let parents = origin.waiting.get(&Symbol::Nonterminal(production.head));
                for parent in parents.cloned().unwrap_or_default() {
                    set.add(parent.advanced(), item.origin);
                }
            }
        }
        set
    }

    fn predict(&self, set: &mut Set, rule: usize, origin: usize) {
        for &production in &self.bnf.productions_of[rule] {
            set.pending.push(Dotted { production, dot: 0, origin });
        }
    }

    fn accepts(&self, set: &Set) -> bool {
        set.complete.contains_key(&(self.start.0, 0))
    }

    fn expected(&self, set: &Set) -> Vec<String> {
        let literals = set.waiting.keys().filter_map(|symbol| match *symbol {
            Symbol::Terminal(terminal) => Some(quote(self.bnf.literals[terminal])),
            Symbol::Nonterminal(_) => None,
        });
        literals.chain(self.accepts(set).then(|| END_OF_INPUT.to_owned())).collect()
    }
}

/// An Earley item: a production begun at token `origin` and matched up to `dot`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Dotted {
    production: usize,
    dot: usize,
    origin: usize,
}

impl Dotted {
    fn advanced(self) -> Self {
        Self { dot: self.dot + 1, ..self }
    }
}

/// The items that end between two tokens.
#[derive(Default)]
struct Set {
    pending: Vec<Dotted>,
    /// Items by the symbol after their dot.
    waiting: BTreeMap<Symbol, Vec<Dotted>>,
    /// Where the symbol before an item's dot starts.
    splits: BTreeMap<Dotted, Ways<usize>>,
    /// The finished item of a nonterminal and an origin.
    complete: BTreeMap<(usize, usize), Ways<Dotted>>,
}

impl Set {
    fn add(&mut self, item: Dotted, split: usize) {
        if record(&mut self.splits, item, split) {
            self.pending.push(item);
        }
    }
}

struct Ways<T> {
    first: T,
    several: bool,
}

/// Notes one way to reach `key`, and tells whether it is the first.
fn record<K: Ord, T>(map: &mut BTreeMap<K, Ways<T>>, key: K, way: T) -> bool {
    match map.entry(key) {
        Entry::Vacant(entry) => {
            entry.insert(Ways { first: way, several: false });
            true
        }
        Entry::Occupied(mut entry) => {
            entry.get_mut().several = true;
            false
        }
    }
}

/// Follows the first ways of a chart that accepts.
struct Walk<'a> {
    earley: &'a Earley<'a>,
    chart: &'a [Set],
    input: &'a Input,
    tokens: Vec<&'a str>,
    ambiguous: bool,
}

impl Walk<'_> {
    fn tree(&mut self, rule: usize, start: usize, end: usize) -> Tree {
        let mut children = Vec::new();
        self.push_backwards(rule, start, end, &mut children);
        children.reverse();
        Tree {
            rule: self.earley.grammar.name(RuleId(rule)).to_owned(),
            span: self.input.span_of(start..end),
            children,
        }
    }

    fn push_backwards(&mut self, rule: usize, start: usize, mut end: usize, out: &mut Vec<Child>) {
        let finished = &self.chart[end].complete[&(rule, start)];
        self.ambiguous |= finished.several;
        let body = &self.earley.bnf.productions[finished.first.production].body;
        for (place, &symbol) in body.iter().enumerate().rev() {
            let split = &self.chart[end].splits[&Dotted { dot: place + 1, ..finished.first }];
            self.ambiguous |= split.several;
            match symbol {
                Symbol::Terminal(_) => out.push(Child::Token(self.tokens[split.first].to_owned())),
                Symbol::Nonterminal(rule) if rule < self.earley.grammar.rules.len() => {
                    out.push(Child::Node(self.tree(rule, split.first, end)));
                }
                Symbol::Nonterminal(helper) => self.push_backwards(helper, split.first, end, out),
            }
            end = split.first;
        }
    }
}
