//! Puts random labels on a grammar, to vary its AST but not its language or its trees.

use fastrand::Rng;

use crate::grammar::{Alternative, Atom, Grammar};

impl Grammar {
    /// The same grammar with labels on some of its items.
    ///
    /// A label stands at several places only on tokens, or only on one rule. A group's label
    /// stands nowhere else.
    pub fn with_labels(mut self, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut labeller = Labeller {
            percent: rng.u8(30..=90),
            rng,
            rule_names: self.rules.iter().map(|rule| rule.name.clone()).collect(),
            groups: 0,
        };
        for rule in &mut self.rules {
            labeller.label(&mut rule.alternatives);
        }
        self
    }
}

struct Labeller {
    rng: Rng,
    percent: u8,
    rule_names: Vec<String>,
    groups: usize,
}

impl Labeller {
    fn label(&mut self, alternatives: &mut [Alternative]) {
        for item in alternatives.iter_mut().flat_map(|alternative| &mut alternative.items) {
            // Few labels for each kind of child, so that they often meet in one alternative.
            let side = if self.rng.bool() { "left" } else { "right" };
            let label = match &mut item.atom {
                Atom::Condition(_) | Atom::Flagged(..) => continue,
                Atom::Literal(_) | Atom::Set(_) => side.to_owned(),
                Atom::Rule(rule) => format!("{side}_{}", self.rule_names[rule.0]),
                Atom::Group(inner) => {
                    self.label(inner);
                    self.groups += 1;
                    format!("group{}", self.groups)
                }
            };
            item.label = (self.rng.u8(..100) < self.percent).then_some(label);
        }
    }
}
