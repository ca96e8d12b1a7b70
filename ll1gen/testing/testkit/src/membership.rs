//! Checks a tree against the grammar as written, without parsing and without lowering.
//!
//! A rule is a regular expression over the children of its node. Each function here maps the
//! places among the children where a part may start to those where it may end.

use std::collections::BTreeSet;

use crate::grammar::{Alternative, Atom, Grammar, Item, Repeat, RuleId};
use crate::input::Input;
use crate::tree::{Child, Tree};

impl Grammar {
    /// Whether `sexp` is one of the trees that `input` has from the rule `start`.
    pub fn derives(&self, start: RuleId, input: &Input, sexp: &str) -> bool {
        Tree::from_sexp(sexp, input)
            .is_some_and(|tree| tree.rule == self.name(start) && self.allows(&tree))
    }

    fn allows(&self, tree: &Tree) -> bool {
        let Some(rule) = self.find(&tree.rule) else {
            return false;
        };
        let matcher = Matcher { grammar: self, children: &tree.children };
        let ends = matcher.choice(&self.rules[rule.0].alternatives, &Places::from([0]));
        ends.contains(&tree.children.len()) && tree.nodes().all(|node| self.allows(node))
    }
}

type Places = BTreeSet<usize>;

struct Matcher<'a> {
    grammar: &'a Grammar,
    children: &'a [Child],
}

impl Matcher<'_> {
    fn choice(&self, alternatives: &[Alternative], starts: &Places) -> Places {
        let ends = |alternative: &Alternative| {
            let items = alternative.items.iter();
            items.fold(starts.clone(), |places, item| self.item(item, &places))
        };
        alternatives.iter().flat_map(ends).collect()
    }

    fn item(&self, item: &Item, starts: &Places) -> Places {
        let mut ends = self.atom(&item.atom, starts);
        if matches!(item.repeat, Some(Repeat::Star | Repeat::Lazy | Repeat::Plus)) {
            let mut fresh = ends.clone();
            while !fresh.is_empty() {
                fresh = &self.atom(&item.atom, &fresh) - &ends;
                ends.extend(&fresh);
            }
        }
        if matches!(item.repeat, Some(Repeat::Star | Repeat::Lazy | Repeat::Optional)) {
            ends.extend(starts);
        }
        ends
    }

    fn atom(&self, atom: &Atom, starts: &Places) -> Places {
        if let Atom::Group(alternatives) = atom {
            return self.choice(alternatives, starts);
        }
        let fits = |&&place: &&usize| match (atom, self.children.get(place)) {
            (Atom::Literal(literal), Some(Child::Token(text))) => literal == text,
            (Atom::Rule(rule), Some(Child::Node(tree))) => self.grammar.name(*rule) == tree.rule,
            _ => false,
        };
        starts.iter().filter(fits).map(|place| place + 1).collect()
    }
}
