//! Shares out the tokens of a generated lexer, so that it compiles quickly and has small frames.
//!
//! logos compiles an automaton over bytes to code, which takes minutes for Unicode classes or
//! hundreds of keywords. So:
//!
//! - A keyword that some pattern matches anyway is looked up after that pattern has matched.
//! - The other ordinary tokens of the main mode fall into *groups*, each of which has all that can
//!   start with its characters. logos gets the cheapest groups, as far as its budget goes.
//! - The runtime reads all the rest by the lexicon's tables.

use std::collections::HashSet;

use regex_syntax::hir::{Class, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

use super::automaton::{DEAD, Dfa, START};
use super::first_bytes::{self, FirstBytes};
use super::folding::variants;
use super::guards::has_guard;
use super::modes::{ModeLexer, automaton};
use super::patterns::Pattern;
use crate::grammar::{Grammar, TokenId};
use crate::support::sorted::{Order, distinct};

/// About how many states logos may have. In a debug build its frame grows with each, and with this
/// many a parse still fits in 64 KB of stack.
const BUDGET: usize = 220;
/// So many bytes of a pattern, or runs of its classes, cost logos as much as one state.
const BYTES_PER_STATE: usize = 50;
const RUNS_PER_STATE: usize = 2;
/// A literal has at least this priority, so that a new pattern changes no literal's.
const LITERAL_PRIORITY: usize = 100;

/// How a generated lexer reads each token.
pub(crate) struct LexerStrategy<'a> {
    /// By token.
    pub logos: Vec<Option<LogosRule<'a>>>,
    /// The literals that are looked up, with their texts.
    pub keywords: Vec<(TokenId, &'a str)>,
    pub first_bytes: FirstBytes,
    /// An ordinary token of the main mode that logos does not know, if there is one.
    pub left_to_lexicon: Option<TokenId>,
    /// Whether what a text is depends on what came before it, or on the parser.
    pub is_context_sensitive: bool,
}

/// A token that logos reads.
#[derive(Clone, Copy)]
pub(crate) struct LogosRule<'a> {
    pub pattern: &'a Pattern,
    /// Greater than that of every token against which it wins a tie.
    pub priority: usize,
    /// Whether its text may be a keyword that is looked up.
    pub hides_keywords: bool,
}

pub(super) fn make<'a>(grammar: &Grammar, mode: &'a ModeLexer) -> LexerStrategy<'a> {
    let patterns = &mode.patterns;
    let (mut keywords, mut hiders) = (HashSet::new(), HashSet::<usize>::new());
    let mut hidden = vec![None; patterns.len()];
    for &at in &mode.ordinary {
        hidden[at] = hiders_of(grammar, mode, at);
    }
    let with_cost = |group: Vec<usize>| (cost(mode, &group, &hidden), group);
    let mut by_cost: Vec<_> = groups(mode).into_iter().map(with_cost).collect();
    by_cost.order_by(|&(cost, _)| cost);

    let (priorities, mut spent) = (priorities(mode), 0_usize);
    let (mut compiled, mut left) = (Vec::new(), Vec::new());
    for (cost, group) in by_cost {
        spent = spent.saturating_add(cost);
        if spent > BUDGET { left.extend(group) } else { compiled.extend(group) }
    }
    for &keyword in &compiled {
        let Some(names) = &hidden[keyword] else { continue };
        keywords.insert(keyword);
        hiders.extend(names);
    }
    let mut logos = vec![None; grammar.lexed_tokens().len()];
    for &index in compiled.iter().filter(|index| !keywords.contains(index)) {
        let (pattern, hides_keywords) = (&patterns[index], hiders.contains(&index));
        let rule = LogosRule { pattern, priority: priorities[index], hides_keywords };
        logos[pattern.matcher.token] = Some(rule);
    }

    let first_bytes = first_bytes::find(grammar, mode);
    if let Some(words) = &first_bytes.words {
        keywords.extend(&words.keywords);
    }
    let keyword = |index: usize| {
        (patterns[index].matcher.token, patterns[index].literal().expect("keywords are literals"))
    };

    LexerStrategy {
        logos,
        keywords: distinct(keywords).into_iter().map(keyword).collect(),
        first_bytes,
        left_to_lexicon: left.into_iter().max().map(|index| patterns[index].matcher.token),
        is_context_sensitive: grammar.has_switches()
            || !grammar.contextual.is_empty()
            || grammar.layout.is_some()
            || grammar.newline.is_some(),
    }
}

/// If the pattern at `index` is a keyword that other patterns match in each of its spellings: those
/// that would win without it.
fn hiders_of(grammar: &Grammar, mode: &ModeLexer, index: usize) -> Option<Vec<usize>> {
    let is_seen = |pattern: &Pattern| {
        !pattern.is_delimited() && !grammar.tokens[pattern.matcher.token].is_skipped
    };
    let text = mode.patterns[index].literal().filter(|_| is_seen(&mode.patterns[index]))?;
    if !text.is_ascii() || !text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return None;
    }
    let (dfa, mut states) = (&mode.without_literals, vec![START]);
    for c in text.chars() {
        let cases = variants(c, grammar.ignores_case);
        states = distinct(states.iter().flat_map(|&s| cases.iter().map(move |&c| dfa.next(s, c))));
    }
    let winner = |state| dfa.winner(state).filter(|&name| is_seen(&mode.patterns[name]));
    states.into_iter().map(winner).collect()
}

/// The ordinary patterns, in groups such that no character starts patterns of two.
fn groups(mode: &ModeLexer) -> Vec<Vec<usize>> {
    let firsts = &mode.whole.first_classes;
    // By class: its group, which is named after one of its classes.
    let mut names: Vec<_> = (0..mode.whole.alphabet.len).collect();
    for classes in firsts {
        let joined = distinct(classes.iter().map(|&class| names[class as usize]));
        if joined.len() > 1 {
            names
                .iter_mut()
                .filter(|name| joined.contains(name))
                .for_each(|name| *name = joined[0]);
        }
    }
    let mut groups = vec![Vec::new(); names.len()];
    for (&index, classes) in mode.ordinary.iter().zip(firsts) {
        groups[names[classes[0] as usize]].push(index);
    }
    groups.retain(|group| !group.is_empty());
    groups
}

/// About how many states a group adds to logos, but for its `hidden` keywords.
fn cost(mode: &ModeLexer, group: &[usize], hidden: &[Option<Vec<usize>>]) -> usize {
    const TOO_MUCH: usize = BUDGET + 1;
    let patterns = &mode.patterns;
    let members: Vec<_> = group.iter().copied().filter(|&at| hidden[at].is_none()).collect();
    let is_alone = |pattern: &Pattern| {
        patterns.iter().filter(|other| other.matcher.token == pattern.matcher.token).count() == 1
    };
    // logos has no guards or anchors, and does not say which of a token's declarations matched.
    let is_possible = |&at: &usize| {
        !has_guard(&patterns[at].hir) && !patterns[at].has_anchor() && is_alone(&patterns[at])
    };
    let reading = |&at: &usize| {
        patterns[at].regex.len() / BYTES_PER_STATE + wide_runs(&patterns[at].hir) / RUNS_PER_STATE
    };
    let reading: usize = members.iter().map(reading).sum();
    if members.len() > BUDGET || reading > BUDGET || !members.iter().all(is_possible) {
        return TOO_MUCH;
    }
    automaton(patterns, &members, BUDGET).map_or(TOO_MUCH, |dfa| reading + states_for_bytes(&dfa))
}

/// The runs of characters beyond ASCII in the classes of a pattern, but for each one's first.
fn wide_runs(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            class.iter().filter(|run| !run.end().is_ascii()).count().saturating_sub(1)
        }
        kind => kind.subs().iter().map(wide_runs).sum(),
    }
}

/// About how many states an automaton has when it reads the bytes of UTF-8, its start aside.
fn states_for_bytes(dfa: &Dfa) -> usize {
    let runs: Vec<_> = dfa.alphabet.runs().filter(|(run, _)| !run.end().is_ascii()).collect();
    // States that treat all characters beyond ASCII alike share the states within those.
    let treatments = distinct(dfa.states().map(|state| {
        runs.iter().map(|&(_, class)| dfa.row(state)[class as usize]).collect::<Vec<_>>()
    }));
    let live =
        treatments.iter().flat_map(|next| runs.iter().zip(next).filter(|run| *run.1 != DEAD));
    let sequences = |((run, _), _): (&(std::ops::RangeInclusive<char>, _), _)| {
        Utf8Sequences::new(*run.start().max(&'\u{80}'), *run.end()).count()
    };
    dfa.states().len() - 1 + live.map(sequences).sum::<usize>()
}

/// By pattern: a number that is greater than that of every pattern against which it wins a tie.
fn priorities(mode: &ModeLexer) -> Vec<usize> {
    let mut beats = vec![Vec::new(); mode.patterns.len()];
    for pair in mode.ties().iter().flat_map(|tie| tie.windows(2)) {
        beats[pair[0]].push(pair[1]);
    }
    let mut priorities = vec![0; beats.len()];
    for (index, beaten) in beats.iter().enumerate().rev() {
        let least = if mode.patterns[index].literal().is_some() { LITERAL_PRIORITY } else { 1 };
        priorities[index] =
            beaten.iter().map(|&other| priorities[other] + 1).fold(least, usize::max);
    }
    priorities
}
