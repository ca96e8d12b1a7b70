//! Checks `%soft` against the patterns, and finds the literals that `%soft *` stands for.

use std::collections::HashMap;

use super::automaton::Dfa;
use super::modes::ModeLexer;
use super::patterns::{Pattern, PatternReader};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Grammar, TokenId, TokenSource};
use crate::support::limits;
use crate::support::sorted::distinct;

/// Every soft token, with the token that it can stand for.
#[derive(Clone, Debug)]
pub struct SoftTokens(Vec<(TokenId, TokenId)>);

impl SoftTokens {
    /// Whether the grammar has none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The token that `word` can stand for, if it is soft.
    pub fn name_of(&self, word: TokenId) -> Option<TokenId> {
        self.0.binary_search_by_key(&word, |&(own, _)| own).ok().map(|at| self.0[at].1)
    }

    /// Each with the token that it can stand for, sorted.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = (TokenId, TokenId)> {
        self.0.iter().copied()
    }

    /// Each with every token that it can be read as.
    pub(crate) fn all_readings(&self) -> Vec<(TokenId, TokenId)> {
        let of_word = |(word, _)| self.readings(word).skip(1).map(move |name| (word, name));
        self.pairs().flat_map(of_word).collect()
    }

    /// A token, and each that it can be read as.
    pub(crate) fn readings(&self, token: TokenId) -> impl Iterator<Item = TokenId> {
        // A circle is an error, but the lexicon is still written.
        std::iter::successors(Some(token), |&word| self.name_of(word)).take(self.0.len() + 1)
    }
}

pub(super) fn resolve(
    grammar: &Grammar,
    modes: &[ModeLexer],
    diagnostics: &mut Diagnostics,
) -> SoftTokens {
    let mut names = TokenTexts { grammar, modes, automata: HashMap::new() };
    let mut soft: HashMap<_, _> = grammar.soft_listed.iter().copied().collect();
    let is_split = |token| grammar.splits.iter().any(|split| split.whole == token);
    for &(word, name) in &grammar.soft_listed {
        let (first, second) = (&grammar.tokens[word], &grammar.tokens[name]);
        let (written, other) = (first.written(), second.written());
        let error = |message| Diagnostic::new(Code::Misuse, first.span, message);
        let later = std::iter::successors(Some(name), |token| soft.get(token).copied());
        if is_split(word) {
            diagnostics.push(error(format!("{written} cannot be both soft and split")));
        } else if later.take(soft.len()).any(|token| token == word) {
            diagnostics.push(error(format!("`{written}` is soft for itself, by way of `{other}`")));
        } else if [first, second].iter().any(|token| token.source == TokenSource::External) {
            // Only the user's lexer knows what these match.
        } else if first.literal().is_some_and(|text| !names.matches(name, text)) {
            let error = error(format!("the soft keyword {written} is no `{other}`"));
            diagnostics.push(error.label(second.span, "this pattern does not match it"));
        } else if first.literal().is_none() && !names.overlap(word, name) {
            let error = error(format!("the soft token `{written}` can never be read as `{other}`"));
            diagnostics.push(error.label(second.span, "this pattern matches none of its texts"));
        }
    }
    for &(name, span) in &grammar.soft_all {
        let mut is_idle = true;
        for (id, token) in TokenId::enumerate(grammar.lexed_tokens()) {
            let text = token.literal().filter(|_| !token.is_skipped && !is_split(id));
            if text.is_some_and(|text| names.matches(name, text)) {
                soft.entry(id).or_insert(name);
                is_idle = false;
            }
        }
        if is_idle {
            let message = format!("`{}` matches no literal", grammar.tokens[name].written());
            diagnostics.push(Diagnostic::new(Code::IdleDeclaration, span, message));
        }
    }
    SoftTokens(distinct(soft))
}

/// The literals that a token's patterns match. `None` if one of those is faulty, which `automata`
/// will report.
pub(crate) fn matched_literals(grammar: &Grammar, name: TokenId) -> Option<Vec<TokenId>> {
    let mut reader = PatternReader::new(grammar);
    let alone =
        |(_, matcher)| Dfa::new(&[(0, &reader.read(matcher).ok()?.hir)], limits::LEXER_STATES);
    let automata: Vec<_> = grammar.matchers(name).map(alone).collect::<Option<_>>()?;
    let tokens = TokenId::enumerate(grammar.lexed_tokens()).filter(|(_, token)| !token.is_skipped);
    let matched = tokens.filter(|(_, token)| {
        token.literal().is_some_and(|text| takes_literal(grammar, &automata, text))
    });
    Some(matched.map(|(id, _)| id).collect())
}

fn takes_literal(grammar: &Grammar, automata: &[Dfa], text: &str) -> bool {
    let mut texts = vec![text.to_owned()];
    if grammar.ignores_case {
        texts = distinct([text.into(), text.to_lowercase(), text.to_uppercase()]);
    }
    let takes = |dfa: &Dfa, text| !dfa.winners(dfa.after(dfa.input_start, text)).is_empty();
    automata.iter().any(|dfa| texts.iter().any(|text| takes(dfa, text)))
}

/// Tells what single tokens match, in any mode and whatever else does.
struct TokenTexts<'a> {
    grammar: &'a Grammar,
    modes: &'a [ModeLexer],
    automata: HashMap<TokenId, Vec<Dfa>>,
}

impl<'a> TokenTexts<'a> {
    fn patterns(&self, token: TokenId) -> impl Iterator<Item = &'a Pattern> + use<'a> {
        let all = self.modes.iter().flat_map(|mode| &mode.patterns);
        all.filter(move |pattern| pattern.matcher.token == token)
    }

    fn matches(&mut self, name: TokenId, text: &str) -> bool {
        let patterns = self.patterns(name);
        let automata = self.automata.entry(name).or_insert_with(|| {
            let alone = |pattern: &Pattern| Dfa::new(&[(0, &pattern.hir)], limits::LEXER_STATES);
            patterns.map(|pattern| alone(pattern).expect("it is part of a larger one")).collect()
        });
        takes_literal(self.grammar, automata, text)
    }

    /// Where the automaton of two patterns is too large to tell, they are taken to.
    fn overlap(&self, a: TokenId, b: TokenId) -> bool {
        let mut pairs = self.patterns(a).flat_map(|a| self.patterns(b).map(move |b| (a, b)));
        pairs.any(|(a, b)| {
            Dfa::new(&[(0, &a.hir), (1, &b.hir)], limits::LEXER_STATES)
                .is_none_or(|both| both.accepts.iter().any(|accepts| accepts.len() == 2))
        })
    }
}
