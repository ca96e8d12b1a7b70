//! What translating the code of lexer rules and of parser rules share.

use std::collections::HashSet;

use ll1gen::internal::{Code, Diagnostic, Sources};
use ll1gen_runtime::Span;

use super::advice::advice;
use super::predicate::{Assumption, Judge, Meaning};
use crate::import::log::Log;
use crate::import::model::Grammar;

/// Where code is left out that could change what the grammar accepts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Losses {
    pub in_lexer: bool,
    pub in_parser: bool,
}

pub struct Translator<'a> {
    sources: &'a Sources,
    pub log: &'a mut Log,
    pub judge: Judge<'a>,
    pub losses: Losses,
    pub tokens: HashSet<String>,
    pub modes: HashSet<String>,
    /// Go writes one of these before the name of a token or a mode.
    prefixes: Vec<String>,
}

impl<'a> Translator<'a> {
    pub fn new(
        grammar: &Grammar,
        assumptions: &'a [Assumption],
        sources: &'a Sources,
        log: &'a mut Log,
    ) -> Self {
        let made = grammar.lexer_rules().filter(|rule| !rule.is_fragment).map(|rule| &rule.name);
        let declared = grammar.files.iter().flat_map(|file| &file.token_names);
        let names = grammar.files.iter().map(|file| &file.name.text);
        Self {
            sources,
            log,
            judge: Judge { assumptions, is_used: vec![false; assumptions.len()] },
            losses: Losses::default(),
            tokens: made.chain(declared).map(|name| name.text.clone()).collect(),
            modes: grammar.modes().into_iter().map(String::from).collect(),
            prefixes: names
                .flat_map(|name| ["", "Lexer", "Parser"].map(|kind| format!("{name}{kind}")))
                .collect(),
        }
    }

    pub fn is_predicate(&self, span: Span) -> bool {
        self.sources.slice(span).ends_with('?')
    }

    /// What stands between the braces of an action or a predicate.
    pub fn code(&self, span: Span) -> &'a str {
        let (code, _) = self.sources.slice(span)[1..].rsplit_once('}').expect("code has braces");
        code
    }

    pub fn meaning(&mut self, predicate: Span) -> Meaning {
        self.judge.meaning(self.code(predicate))
    }

    /// The one of these names that some code means by a word. Any other word may be a variable.
    pub fn among(&self, names: &HashSet<String>, word: &str) -> Option<String> {
        let unprefixed = self.prefixes.iter().filter_map(|prefix| word.strip_prefix(prefix));
        std::iter::once(word).chain(unprefixed).find_map(|name| names.get(name)).cloned()
    }

    pub fn leave_out(&mut self, span: Span, is_in_lexer: bool) {
        let is_predicate = self.is_predicate(span);
        self.losses.in_lexer |= is_in_lexer;
        self.losses.in_parser |= is_predicate && !is_in_lexer;
        let message = match is_predicate {
            true => "this predicate is left out, as if it were always true",
            false => "this action is left out",
        };
        let help = advice(self.code(span), is_in_lexer, is_predicate);
        self.log.push(Diagnostic::new(Code::LeftOut, span, message).help(help));
    }
}
