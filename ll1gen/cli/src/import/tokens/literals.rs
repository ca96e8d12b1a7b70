//! Decides which tokens become literals, and whether literals ignore case.
//!
//! In ANTLR the earlier rule wins a tie, while here a literal wins against any pattern. So a token
//! that an earlier one also matches stays a pattern. So does one that a rule matches before `EOF`,
//! which counts as a character, and one that opens a nested token.

use std::collections::{HashMap, HashSet};

use super::delimited::{Delimited, Ending, recognise};
use super::fixed_text::Case;
use super::library::Library;
use crate::import::model::{DEFAULT_MODE, LexerRule};
use crate::import::pattern::{Nfa, Pattern};

/// A branch of a token's rule, as far as other tokens have to compete with it.
pub struct Contender<'g> {
    pub rule: &'g LexerRule,
    pub branch: &'g Pattern,
    /// Matches at least all that the branch can start with.
    pub nfa: Nfa,
}

pub struct Literals {
    pub ignores_case: bool,
    /// By the name of the rule.
    texts: HashMap<String, String>,
    /// The literals of parser rules that have to be patterns.
    pub demoted: Vec<String>,
}

impl Literals {
    /// `implicit` are the literals that only parser rules have. They come before all `rules`.
    pub fn choose(
        rules: &[&LexerRule],
        implicit: &[Pattern],
        library: &Library<'_>,
        contenders: &[Contender<'_>],
    ) -> Self {
        let fixed = |pattern| library.fixed_text(std::slice::from_ref(pattern));
        let implicit: Vec<_> = implicit.iter().filter_map(fixed).collect();
        let named: Vec<_> = rules
            .iter()
            .map(|rule| {
                fixed(library.pattern(&rule.name.text)).filter(|_| rule.in_context.is_empty())
            })
            .collect();
        let all = implicit.iter().chain(named.iter().flatten());
        let count = |wanted| all.clone().filter(|(_, case)| *case == wanted).count();
        let ignores_case = count(Case::Any) > count(Case::AsWritten);

        let key = |text: &str| if ignores_case { text.to_lowercase() } else { text.into() };
        let mut taken: HashSet<_> =
            implicit.iter().map(|(text, _)| (DEFAULT_MODE, key(text))).collect();
        let enders: Vec<_> = contenders.iter().filter(|other| other.nfa.reads_end()).collect();
        let openers: HashSet<_> = (contenders.iter())
            .filter_map(|other| match recognise(other.branch, library)?.0 {
                Delimited { opener, ending: Ending::Nested, .. } => {
                    Some((other.rule.mode.as_str(), key(&opener)))
                }
                _ => None,
            })
            .collect();
        let loses_to_longer = |mode: &str, text: &str| {
            let mut rivals = enders.iter().filter(|other| other.rule.mode == mode);
            openers.contains(&(mode, key(text)))
                || rivals.any(|other| other.nfa.matches_at_end(text, ignores_case))
        };
        let (mut texts, mut earlier_patterns) = (HashMap::new(), Vec::<&Contender<'_>>::new());
        for (&rule, fixed) in rules.iter().zip(named) {
            let is_beaten = |text: &str| {
                let mut rivals =
                    earlier_patterns.iter().filter(|other| other.rule.mode == rule.mode);
                rivals.any(|other| other.nfa.matches(text, ignores_case))
                    || loses_to_longer(&rule.mode, text)
            };
            match fixed.filter(|(text, case)| case.suits(ignores_case) && !is_beaten(text)) {
                Some((text, _)) if taken.insert((&rule.mode, key(&text))) => {
                    texts.insert(rule.name.text.clone(), text);
                }
                _ => earlier_patterns
                    .extend(contenders.iter().filter(|own| std::ptr::eq(own.rule, rule))),
            }
        }
        let demoted = implicit.into_iter().filter(|(text, case)| {
            !case.suits(ignores_case) || loses_to_longer(DEFAULT_MODE, text)
        });
        Self { ignores_case, texts, demoted: demoted.map(|(text, _)| text).collect() }
    }

    pub fn of_rule(&self, rule: &LexerRule) -> Option<&str> {
        self.texts.get(&rule.name.text).map(String::as_str)
    }
}
