//! The tokens of a grammar as one automaton, which shows where they tie and which never win.

mod automaton;
mod first_bytes;
mod folding;
mod patterns;

use std::collections::HashSet;

use ll1gen_runtime::internal::Order;
use regex_automata::dfa::Automaton;
use regex_automata::util::primitives::StateID;

pub(crate) use patterns::{has_case, regex};

use crate::diagnostic::{Code, Diagnostic, Diagnostics, Refused};
use crate::grammar::{Grammar, TokenId};
use crate::limits;
use automaton::{Dfa, Ties, automaton, largest, matches};
use first_bytes::FirstBytes;

/// A literal has at least this priority, so that a new pattern changes no literal's.
const LITERAL_PRIORITY: usize = 100;

/// A grammar's lexer.
#[derive(Clone, Debug)]
pub struct Lexicon {
    dfa: Dfa,
    start: StateID,
    /// The token of each of the automaton's patterns. An earlier one wins a tie.
    order: Vec<TokenId>,
    /// By token: a number that is greater than that of every token against which it wins a tie.
    pub(crate) priorities: Vec<usize>,
    pub(crate) first_bytes: FirstBytes,
}

impl Lexicon {
    /// The token at the start of `text` and its length; for a delimited token, its opener's.
    ///
    /// # Errors
    ///
    /// If no token matches: the number of bytes for which one still might have.
    pub fn longest_match(&self, text: &[u8]) -> Result<(TokenId, usize), usize> {
        let (mut state, mut found) = (self.start, None);
        // The automaton tells of a match one byte late.
        for length in 0..=text.len() {
            state = match text.get(length) {
                Some(&byte) => self.dfa.next_state(state, byte),
                None => self.dfa.next_eoi_state(state),
            };
            if self.dfa.is_dead_state(state) {
                return found.ok_or(length);
            }
            if self.dfa.is_match_state(state) {
                found = matches(&self.dfa, state).min().map(|winner| (self.order[winner], length));
            }
        }
        found.ok_or(text.len())
    }
}

pub(crate) fn build(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<Lexicon, Refused> {
    if let Some(error) = folding::too_much(grammar) {
        return Err(diagnostics.refuse(error));
    }
    let mut order: Vec<_> = TokenId::enumerate(grammar.lexed_tokens()).map(|(id, _)| id).collect();
    order.order_by(|&id| grammar.tokens[id].literal().is_none());
    let mut hirs = Vec::new();
    for token in order.iter().map(|&id| &grammar.tokens[id]) {
        match token.definition.as_ref().map(|d| patterns::check(token, d, grammar.ignores_case)) {
            Some(Ok(hir)) => hirs.push(hir),
            Some(Err(error)) => diagnostics.push(error),
            None => {}
        }
    }
    if hirs.len() < order.len() {
        return Err(Refused);
    }
    let Some((dfa, start, ties)) = automaton(&hirs) else {
        let token = &grammar.tokens[order[largest(&hirs)]];
        let message = format!(
            "with `{}` the lexer is over the limit of {} states",
            token.written(),
            limits::LEXER_STATES
        );
        let help =
            "avoid large counts such as `{1000}`, above all on Unicode classes such as `\\w`";
        return Err(
            diagnostics.refuse(Diagnostic::new(Code::Limit, token.span, message).help(help))
        );
    };
    let priorities = priorities(grammar, &order, &ties);
    let first_bytes = first_bytes::find(grammar, &dfa, start, &order);
    let lexicon = Lexicon { dfa, start, order, priorities, first_bytes };
    warn_of_shadowed(grammar, &lexicon.order, &ties, diagnostics);
    check_soft_keywords(grammar, &lexicon, diagnostics);
    diagnostics.extend(grammar.lexed_tokens().iter().filter_map(patterns::forgotten_r));
    Ok(lexicon)
}

fn priorities(grammar: &Grammar, order: &[TokenId], ties: &Ties) -> Vec<usize> {
    let mut beats = vec![Vec::new(); order.len()];
    for pair in ties.iter().flat_map(|tie| tie.windows(2)) {
        beats[pair[0]].push(order[pair[1]]);
    }
    let mut priorities = vec![0; order.len()];
    for (&token, beaten) in order.iter().zip(&beats).rev() {
        let least = if grammar.tokens[token].literal().is_some() { LITERAL_PRIORITY } else { 1 };
        priorities[token] =
            beaten.iter().map(|&other| priorities[other] + 1).fold(least, usize::max);
    }
    priorities
}

fn warn_of_shadowed(
    grammar: &Grammar,
    order: &[TokenId],
    ties: &Ties,
    diagnostics: &mut Diagnostics,
) {
    let winners: HashSet<_> = ties.iter().map(|tie| tie[0]).collect();
    let mut warned = HashSet::new();
    for tie in ties {
        for &loser in tie.iter().filter(|&&loser| !winners.contains(&loser) && warned.insert(loser))
        {
            let [loser, winner] = [loser, tie[0]].map(|pattern| &grammar.tokens[order[pattern]]);
            let message = format!(
                "the token `{}` can never win: other tokens take all that it matches",
                loser.written()
            );
            let warning = Diagnostic::new(Code::ShadowedToken, loser.span, message)
                .label(winner.span, "this wins a tie against it")
                .help(
                    "on a tie a literal wins, then the earlier declaration: \
                     move it up, or remove it",
                );
            diagnostics.push(warning);
        }
    }
}

fn check_soft_keywords(grammar: &Grammar, lexicon: &Lexicon, diagnostics: &mut Diagnostics) {
    let Lexicon { dfa, start, order, .. } = lexicon;
    for &(keyword, name) in &grammar.soft {
        let (word, token) = (&grammar.tokens[keyword], &grammar.tokens[name]);
        let text = word.literal().unwrap_or_default();
        let is_name = |text: &str| {
            let state =
                dfa.next_eoi_state(text.bytes().fold(*start, |s, byte| dfa.next_state(s, byte)));
            dfa.is_match_state(state) && matches(dfa, state).any(|pattern| order[pattern] == name)
        };
        let in_any_case = || is_name(&text.to_lowercase()) || is_name(&text.to_uppercase());
        if !(is_name(text) || grammar.ignores_case && in_any_case()) {
            let message =
                format!("the soft keyword {} is no `{}`", word.written(), token.written());
            let error = Diagnostic::new(Code::Misuse, word.span, message);
            diagnostics.push(error.label(token.span, "this pattern does not match it"));
        }
    }
}
