//! Makes random grammars.
//!
//! The only grammars thrown away are those with a rule that derives nothing. So many are
//! ambiguous, cyclic or repeat something empty, and a generator must refuse those.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::bnf::lower;
use crate::grammar::{Alternative, Atom, Grammar, Item, Repeat, Rule, RuleId};

const RULE_NAMES: [&str; 6] = ["root", "part", "list", "item", "tail", "leaf"];
const LITERALS: [&str; 14] =
    ["a", "b", "c", "d", "x", "ab", "if", "(", ")", ",", ";", "+", "=", "=="];
const MAX_GROUP_DEPTH: usize = 2;

/// A grammar of one to six rules, all productive and reachable from the first.
///
/// It has no labels and no `%lookahead`. The first rule is an entry point, and sometimes others
/// are.
pub fn random_grammar(seed: u64) -> Grammar {
    let mut rng = Rng::with_seed(seed);
    let rule_count = rng.usize(1..=RULE_NAMES.len());
    let mut literals = LITERALS.to_vec();
    rng.shuffle(&mut literals);
    literals.truncate(rng.usize(2..=4 + 2 * rule_count).min(LITERALS.len()));
    let style = Style::random(&mut rng);
    let mut maker = Maker { rng, rule_count, literals, style };
    // Size and style stay fixed over the tries, so that retrying does not favour small grammars.
    loop {
        let grammar = maker.grammar();
        if lower(&grammar).productions_of.iter().all(|productions| !productions.is_empty()) {
            return grammar;
        }
    }
}

/// The chance of each feature, in percent.
struct Style {
    group: u8,
    repeat: u8,
    empty: u8,
    rule: u8,
    /// That a reference may go to any rule, not only a later one.
    any_rule: u8,
    left_recursion: u8,
    right_recursion: u8,
    common_prefix: u8,
}

impl Style {
    fn random(rng: &mut Rng) -> Self {
        // Plain BNF, light EBNF or heavy EBNF.
        let (group, repeat) = [(0, 0), (8, 12), (20, 30)][rng.usize(..3)];
        Self {
            group,
            repeat,
            empty: rng.u8(..=20),
            rule: rng.u8(15..=45),
            any_rule: rng.u8(20..=100),
            left_recursion: rng.u8(..=30),
            right_recursion: rng.u8(..=15),
            common_prefix: rng.u8(..=35),
        }
    }
}

struct Maker {
    rng: Rng,
    rule_count: usize,
    literals: Vec<&'static str>,
    style: Style,
}

impl Maker {
    fn grammar(&mut self) -> Grammar {
        let mut rules: Vec<_> = (0..self.rule_count).map(|rule| self.rule(rule)).collect();
        self.connect(&mut rules);
        let mut starts = vec![RuleId(0)];
        if self.chance(20) {
            starts.extend((1..self.rule_count).filter(|_| self.rng.bool()).map(RuleId));
        }
        Grammar { starts, ..Grammar::new(rules) }
    }

    fn rule(&mut self, rule: usize) -> Rule {
        let count = [1, 1, 2, 2, 2, 3, 3, 4][self.rng.usize(..8)];
        let mut alternatives = self.choice(count, rule, 0);
        for Alternative { items, .. } in &mut alternatives {
            if items.is_empty() {
                continue;
            }
            if self.chance(self.style.left_recursion) {
                // An earlier rule in front makes indirect left recursion likely.
                let target = if self.rng.bool() { rule } else { self.rng.usize(..=rule) };
                items.insert(0, Atom::Rule(RuleId(target)).into());
            } else if self.chance(self.style.right_recursion) {
                items.push(Atom::Rule(RuleId(rule)).into());
            }
        }
        Rule { name: RULE_NAMES[rule].to_owned(), alternatives }
    }

    /// Up to `count` different alternatives.
    fn choice(&mut self, count: usize, rule: usize, depth: usize) -> Vec<Alternative> {
        let mut alternatives = Vec::<Alternative>::new();
        for _ in 0..count {
            let mut items = Vec::new();
            if count == 1 || !self.chance(self.style.empty) {
                let mut length = self.rng.usize(1..=if depth == 0 { 3 } else { 2 });
                if !alternatives.is_empty() && self.chance(self.style.common_prefix) {
                    items.clone_from(&alternatives[self.rng.usize(..alternatives.len())].items);
                    items.truncate(self.rng.usize(1..=3));
                    length -= 1;
                }
                items.extend((0..length).map(|_| self.item(rule, depth)));
            }
            let alternative = items.into();
            if !alternatives.contains(&alternative) {
                alternatives.push(alternative);
            }
        }
        alternatives
    }

    fn item(&mut self, rule: usize, depth: usize) -> Item {
        let mut repeat_chance = self.style.repeat;
        let atom = if depth < MAX_GROUP_DEPTH && self.chance(self.style.group) {
            // People write most groups in order to repeat them.
            repeat_chance = 60;
            let count = self.rng.usize(1..=3);
            Atom::Group(self.choice(count, rule, depth + 1))
        } else if let Some(target) = self.reference(rule) {
            Atom::Rule(target)
        } else {
            Atom::Literal(self.literals[self.rng.usize(..self.literals.len())].to_owned())
        };
        let repeat = [Repeat::Optional, Repeat::Star, Repeat::Plus][self.rng.usize(..3)];
        Item { label: None, atom, repeat: self.chance(repeat_chance).then_some(repeat) }
    }

    fn reference(&mut self, from: usize) -> Option<RuleId> {
        let lowest = if self.chance(self.style.any_rule) { 0 } else { from + 1 };
        let wanted = lowest < self.rule_count && self.chance(self.style.rule);
        wanted.then(|| RuleId(self.rng.usize(lowest..self.rule_count)))
    }

    /// Makes each rule that is not yet reachable a part of an earlier rule.
    fn connect(&mut self, rules: &mut [Rule]) {
        for rule in 1..rules.len() {
            if !reachable(rules).contains(&RuleId(rule)) {
                let alternatives = &mut rules[self.rng.usize(..rule)].alternatives;
                let chosen = self.rng.usize(..alternatives.len());
                let items = &mut alternatives[chosen].items;
                items.insert(self.rng.usize(..=items.len()), Atom::Rule(RuleId(rule)).into());
            }
        }
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }
}

fn reachable(rules: &[Rule]) -> BTreeSet<RuleId> {
    let mut found = BTreeSet::from([RuleId(0)]);
    let mut pending = vec![RuleId(0)];
    while let Some(rule) = pending.pop() {
        for atom in rules[rule.0].atoms() {
            if let Atom::Rule(target) = *atom
                && found.insert(target)
            {
                pending.push(target);
            }
        }
    }
    found
}
