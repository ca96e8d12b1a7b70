//! Gives new variants and sets names that nothing else in the grammar has.

use std::collections::{HashMap, HashSet};

use ll1gen::internal::variant_name;

use crate::import::model::{Grammar, Terminal, unused_name};

pub struct Names {
    variants: HashSet<String>,
    /// The variant of `lhs op rhs`, and that of `lhs op rhs (op rhs)*`.
    pub binary: String,
    pub chain: String,
    tokens: HashSet<String>,
    sets: HashMap<Vec<Terminal>, String>,
}

impl Names {
    pub fn new(grammar: &Grammar, tokens: &HashSet<String>) -> Self {
        let labels = grammar
            .rules()
            .flat_map(|rule| &rule.alternatives)
            .filter_map(|own| own.label.as_deref());
        let (variants, tokens) = (labels.map(variant_name).collect(), tokens.clone());
        let mut names = Self {
            variants,
            binary: String::new(),
            chain: String::new(),
            tokens,
            sets: HashMap::new(),
        };
        (names.binary, names.chain) = (names.variant("binary"), names.variant("chain"));
        names
    }

    pub fn variant(&mut self, wanted: &str) -> String {
        let name = unused_name(&variant_name(wanted), |name| self.variants.contains(name));
        self.variants.insert(name.clone());
        name
    }

    /// The set of these tokens. If it is new, it is added to `declared`.
    pub fn set(
        &mut self,
        wanted: &str,
        members: Vec<Terminal>,
        declared: &mut Vec<(String, Vec<Terminal>)>,
    ) -> Terminal {
        let name = self.sets.entry(members).or_insert_with_key(|members| {
            let name = unused_name(&wanted.to_uppercase(), |name| self.tokens.contains(name));
            self.tokens.insert(name.clone());
            declared.push((name.clone(), members.clone()));
            name
        });
        Terminal::Name(name.clone())
    }
}
