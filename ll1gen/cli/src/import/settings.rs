//! Asks the generator whether the result needs `%prefer`, and what it would warn of.

use std::collections::HashSet;

use ll1gen::internal::grammar::Lookahead;
use ll1gen::internal::{Analysis, Code, Diagnostic, Severity, analyse, distinct};

use super::code::Losses;
use super::log::Log;
use super::model::{Grammar, Rule, items};
use super::write::{Choices, Converted, Preferred, Settings, write};

/// Warnings that `%allow` must not hide. Deep types need a change in the user's crate, and only a
/// trial has a `%lookahead` that it may not need.
const NOT_ALLOWED: [Code; 2] = [Code::DeepTypes, Code::IdleLookahead];

/// Each finds only some of the rules that cannot be split, and is slow for a large grammar.
const MAX_TRIALS: usize = 5;

/// Warnings that code which is left out may have caused, of the lexer and of the parser.
const OF_LEXER_CODE: [Code; 5] = [
    Code::UnusedToken,
    Code::ShadowedToken,
    Code::OverlappingTokens,
    Code::DeadEndMode,
    Code::TokenOfAnotherMode,
];
const OF_PARSER_CODE: [Code; 1] = [Code::BeatenAlternative];

/// Also warns if the result has a mistake that no setting mends.
pub fn find(converted: &Converted<'_>, losses: Losses, log: &mut Log) -> Settings {
    let must_show = |code: &Code| {
        NOT_ALLOWED.contains(code)
            || losses.in_lexer && OF_LEXER_CODE.contains(code)
            || losses.in_parser && OF_PARSER_CODE.contains(code)
    };
    let trial = |choices: &Choices| {
        analyse(&write(converted, &Settings { choices: choices.clone(), allowed: Vec::new() }, log))
    };
    let (choices, mut analysis) = choices(converted.grammar, &trial);
    let mut settings = Settings { choices, allowed: Vec::new() };
    loop {
        let warnings: Vec<_> = messages(&analysis, Severity::Warning).map(|w| w.code).collect();
        let new = distinct(warnings.iter().copied().filter(|code| !must_show(code)));
        let is_cut_short = warnings.len() == Diagnostic::MAX_SHOWN && !new.is_empty();
        settings.allowed.extend(new);
        if !is_cut_short {
            break;
        }
        analysis = analyse(&write(converted, &settings, log));
    }
    settings.allowed.sort();
    if let Some(first) = messages(&analysis, Severity::Error).next() {
        let message = format!("the result is refused: {}", first.message);
        let place = converted.grammar.files[0].name.span;
        let warning = Diagnostic::new(Code::ImportRefused, place, message);
        log.push(warning.help("`ll1gen check` shows the place in the result, to mend it there"));
    }
    settings
}

/// The least that the result must declare, with an analysis that has the result's warnings.
fn choices(grammar: &Grammar, trial: &dyn Fn(&Choices) -> Analysis) -> (Choices, Analysis) {
    let split =
        grammar.rules().filter(|rule| rule.split.is_some()).map(|rule| rule.name.text.clone());
    let choices = Choices {
        lookahead: Lookahead::Adaptive,
        preferred: Preferred::None,
        split: split.collect(),
    };
    let analysis = trial(&choices);
    let is_lazy = |rule: &Rule| items(&rule.alternatives).iter().any(|item| item.is_lazy);
    match needed_lookahead(&analysis) {
        // The search for an ambiguity is bounded, and a lazy repeat is a sign of one.
        Some(Lookahead::Adaptive) if grammar.rules().any(is_lazy) => {}
        Some(lookahead) => return (Choices { lookahead, ..choices }, analysis),
        None => {}
    }
    let mut split = choices.split;
    split.retain(|name| !grammar.rules().any(|rule| rule.name.text == *name && is_lazy(rule)));
    with_splits(grammar, split, trial).unwrap_or_else(|| {
        let choices = Choices {
            lookahead: Lookahead::Tokens(1),
            preferred: Preferred::All,
            split: HashSet::new(),
        };
        let analysis = trial(&choices);
        (choices, analysis)
    })
}

/// Under a preference, `x tail+ | x` would choose how far `x` goes, which in `x tail*` is for `x`
/// to choose. So a rule is split only if it needs none. `None` if that leaves no such rule.
fn with_splits(
    grammar: &Grammar,
    mut split: HashSet<String>,
    trial: &dyn Fn(&Choices) -> Analysis,
) -> Option<(Choices, Analysis)> {
    for _ in 0..MAX_TRIALS {
        if split.is_empty() {
            break;
        }
        let names = grammar.rules().map(|rule| rule.name.text.clone());
        let mut others = Vec::from_iter(names.filter(|name| !split.contains(name)));
        let choices = |others: &[String]| Choices {
            lookahead: Lookahead::Adaptive,
            preferred: Preferred::Some(others.to_vec()),
            split: split.clone(),
        };
        let mut analysis = trial(&choices(&others));
        let idle = analysis.idle_preferences();
        if idle.len() < others.len() && !idle.is_empty() {
            others.retain(|name| !idle.contains(&name.as_str()));
            analysis = trial(&choices(&others));
        }
        if let Some(lookahead) = needed_lookahead(&analysis) {
            return Some((Choices { lookahead, ..choices(&others) }, analysis));
        }
        let (count, refused) = (split.len(), refused_rules(&analysis));
        split.retain(|name| !refused.contains(name.as_str()));
        if split.len() == count {
            break;
        }
    }
    None
}

fn needed_lookahead(analysis: &Analysis) -> Option<Lookahead> {
    analysis.accepted()?.1.needed_lookahead
}

/// The rules that errors point into.
fn refused_rules(analysis: &Analysis) -> HashSet<&str> {
    let places = Vec::from_iter(
        messages(analysis, Severity::Error)
            .flat_map(|error| &error.labels)
            .map(|(span, _)| span.start()),
    );
    let rules = analysis.written.iter().flat_map(|written| &written.grammar.rules);
    let refused = rules.filter(|rule| {
        rule.alternatives
            .iter()
            .any(|own| places.iter().any(|place| own.span.range().contains(place)))
    });
    refused.map(|rule| rule.name.value.as_str()).collect()
}

fn messages(analysis: &Analysis, severity: Severity) -> impl Iterator<Item = &Diagnostic> {
    analysis.diagnostics.iter().filter(move |message| message.code.severity() == severity)
}
