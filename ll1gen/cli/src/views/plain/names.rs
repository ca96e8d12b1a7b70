//! Names that the notation allows, for the nonterminals that rewriting adds.
//!
//! The generator calls them `stmt*`, `expr'>=plus` or `var/prefixexp`. Here they become
//! `stmt_star`, `expr_from_plus'` and `var_after_prefixexp`.

use std::collections::{HashMap, HashSet};

use ll1gen::internal::bnf::{Nonterminal, Role};
use ll1gen::internal::grammar::Grammar;

/// Well under the notation's limit on names.
const MAX_STEM: usize = 120;

const SIGNS: [(&str, &str); 7] = [
    (">=", " from "),
    ("/", " after "),
    ("|", " or "),
    ("*?", " lazy star "),
    ("?", " opt "),
    ("*", " star "),
    ("+", " plus "),
];

/// Hands out names that differ from each other and from all of a grammar's own.
#[derive(Debug)]
pub struct Namer {
    taken: HashSet<String>,
    flags: Vec<String>,
    /// The last number that each stem was given.
    numbers: HashMap<String, usize>,
}

impl Namer {
    pub fn new(grammar: &Grammar, also_taken: &[String]) -> Self {
        let rules = grammar.rules.iter().map(|rule| &rule.name.value);
        let tokens = grammar.tokens.iter().filter_map(|token| token.name.as_ref());
        let taken = rules.chain(tokens).chain(also_taken).cloned().collect();
        let flags = grammar.flags.iter().map(|flag| flag.value.clone()).collect();
        Self { taken, flags, numbers: HashMap::new() }
    }

    /// A rule keeps its name, and a copy of it has that of each flag that is on too.
    pub fn nonterminal(&mut self, nonterminal: &Nonterminal) -> String {
        let is_on = |(bit, _): &(usize, _)| nonterminal.setting() >> bit & 1 == 1;
        let flags = self.flags.iter().enumerate().filter(is_on).map(|(_, flag)| format!(" {flag}"));
        match (nonterminal.role, flags.collect::<String>()) {
            (Role::Rule, flags) if flags.is_empty() => nonterminal.name.clone(),
            (_, flags) => {
                let stem = nonterminal.name.trim_end_matches('\'');
                self.claim(&[stem, &flags, &nonterminal.name[stem.len()..]].concat())
            }
        }
    }

    /// A new name, as close to this one as may be.
    pub fn claim(&mut self, wanted: &str) -> String {
        let spelt =
            SIGNS.iter().fold(wanted.to_owned(), |name, (sign, word)| name.replace(sign, word));
        let words = spelt.split(|c: char| !c.is_alphanumeric() && c != '_');
        let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        let mut stem: String = words.join("_").chars().take(MAX_STEM).collect();
        if !stem.starts_with(|c: char| c.is_alphabetic() || c == '_') || stem == "ε" {
            stem.insert_str(0, "group");
        }
        let head = wanted.split_once(">=").map_or(wanted, |(before, _)| before);
        let primes = "'".repeat((head.len() - head.trim_end_matches('\'').len()).min(8));
        let mut name = format!("{stem}{primes}");
        while !self.taken.insert(name.clone()) {
            let number = self.numbers.entry(stem.clone()).or_insert(1);
            *number += 1;
            name = format!("{stem}_{number}{primes}");
        }
        name
    }
}
