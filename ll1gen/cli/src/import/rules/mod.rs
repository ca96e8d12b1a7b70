//! Changes parser rules until the notation can write them, with the same trees.

mod end;
mod endless;
mod labels;
mod operands;
mod operators;

use std::collections::{HashMap, HashSet};

use ll1gen::internal::grammar::Repeat;
use ll1gen::internal::{Code, Diagnostic};
use ll1gen_runtime::internal::closest;

use super::log::Log;
use super::model::{Alternative, Atom, Grammar, Item, Rule, change_items, items};
use super::tokens::Names;
use crate::console::failure::{Failure, Outcome};
use endless::Pass;
pub use operands::are_alike;
pub use operators::fixity;

/// Each `x+?` is written with two copies of `x`, so no more than this may stand inside each other.
const MAX_LAZY_DEPTH: usize = 6;

/// Gives the entry points. After this there is no `EOF`, and the only lazy repeat is `*?`.
pub fn convert(
    grammar: &mut Grammar,
    names: &Names,
    start: Option<&str>,
    log: &mut Log,
) -> Outcome<Vec<String>> {
    grammar.rules().for_each(|rule| check_lazy_depth(&rule.alternatives, 0, log));
    check_names(grammar, log)?;
    let starts = entry_points(grammar, start)?;
    for pass in [Pass::Endless, Pass::Assumed] {
        endless::remove(grammar, &starts, pass, log)?;
    }
    for rule in grammar.rules_mut() {
        change_items(&mut rule.alternatives, &mut |item| {
            item.terminals_mut().iter_mut().for_each(|own| *own = names.spelling(own).clone());
        });
        operands::keep_inner_ones_whole(rule);
        labels::fit_fields(rule);
        labels::fit_variants(rule);
    }
    operators::assign_levels(grammar, &names.taken, log);
    end::remove(grammar, &starts, log);
    for rule in grammar.rules_mut() {
        change_items(&mut rule.alternatives, &mut without_idle_brackets);
        change_items(&mut rule.alternatives, &mut with_lazy_star);
    }
    Ok(starts)
}

/// Each use of a rule in these alternatives.
fn calls(alternatives: &[Alternative]) -> impl Iterator<Item = (&str, &Item)> {
    items(alternatives).into_iter().filter_map(|item| match &item.atom {
        Atom::Rule(name) => Some((name.as_str(), item)),
        _ => None,
    })
}

/// The number of each rule, by its name.
fn numbers(grammar: &Grammar) -> HashMap<&str, usize> {
    grammar.rules().enumerate().map(|(number, rule)| (rule.name.text.as_str(), number)).collect()
}

/// For each rule, the numbers of those that it uses.
fn uses(grammar: &Grammar) -> Vec<Vec<usize>> {
    let numbers = numbers(grammar);
    let uses = |rule: &Rule| calls(&rule.alternatives).map(|(name, _)| numbers[name]).collect();
    grammar.rules().map(uses).collect()
}

fn check_names(grammar: &Grammar, log: &mut Log) -> Outcome {
    let defined: HashSet<_> = grammar.rules().map(|rule| rule.name.text.as_str()).collect();
    if defined.is_empty() {
        log.say(Code::AntlrName, grammar.files[0].name.span, "the grammar has no parser rule");
    }
    let mut reported = HashSet::new();
    for (name, item) in grammar.rules().flat_map(|rule| calls(&rule.alternatives)) {
        if !defined.contains(name) && reported.insert(name) {
            let message = format!("there is no rule `{name}`");
            let mut error = Diagnostic::new(Code::AntlrName, item.span, message);
            error.help = closest(name, grammar.rules().map(|rule| rule.name.text.as_str()))
                .map(|meant| format!("did you mean `{meant}`?"));
            log.push(error);
        }
    }
    log.check()
}

/// `depth` is the number of `+?` around these alternatives.
fn check_lazy_depth(alternatives: &[Alternative], depth: usize, log: &mut Log) {
    for item in alternatives.iter().flat_map(|alternative| &alternative.items) {
        let depth = depth + usize::from(item.is_lazy && item.repeat == Repeat::Plus);
        if depth > MAX_LAZY_DEPTH {
            let message =
                format!("this is over the limit of {MAX_LAZY_DEPTH} `+?` inside each other");
            log.say(Code::AntlrLimit, item.span, message);
        } else if let Atom::Group(inner) = &item.atom {
            check_lazy_depth(inner, depth, log);
        }
    }
}

/// The rule that is asked for; else those that have `EOF` and that no other uses; else the first.
fn entry_points(grammar: &Grammar, wanted: Option<&str>) -> Outcome<Vec<String>> {
    let names: Vec<_> = grammar.rules().map(|rule| rule.name.text.as_str()).collect();
    if let Some(wanted) = wanted {
        if names.contains(&wanted) {
            return Ok(vec![wanted.into()]);
        }
        return Err(Failure::no_such_rule(&grammar.files[0].name.text, wanted, names));
    }
    let mut used = HashSet::new();
    for rule in grammar.rules() {
        let called = calls(&rule.alternatives).map(|(name, _)| name);
        used.extend(called.filter(|&name| name != rule.name.text));
    }
    let whole = grammar.rules().filter(|rule| {
        !used.contains(rule.name.text.as_str())
            && items(&rule.alternatives).iter().any(|item| matches!(item.atom, Atom::End))
    });
    let starts: Vec<_> = whole.map(|rule| rule.name.text.clone()).collect();
    Ok(if starts.is_empty() { vec![names[0].into()] } else { starts })
}

/// `(x)*` becomes `x*`. Such groups are left where an action or `EOF` was.
fn without_idle_brackets(item: &mut Item) {
    if let (Atom::Group(alternatives), None) = (&mut item.atom, &item.label)
        && let [Alternative { items, label: None, .. }] = &mut alternatives[..]
        && let [only @ Item { repeat: Repeat::Once, .. }] = &items[..]
        && !only.is_condition()
    {
        let only = items.remove(0);
        (item.label, item.atom) = (only.label, only.atom);
    }
}

/// `x+?` becomes `(x x*?)`, and `x??` becomes `(ε | x)`.
fn with_lazy_star(item: &mut Item) {
    if !item.is_lazy || item.repeat == Repeat::Star {
        return;
    }
    let span = item.span;
    let alternative = |items| Alternative::new(items, span);
    let once = Item { repeat: Repeat::Once, is_lazy: false, ..item.clone() };
    let alternatives = match item.repeat {
        Repeat::Plus => {
            vec![alternative(vec![once, Item { repeat: Repeat::Star, ..item.clone() }])]
        }
        _ => vec![alternative(Vec::new()), alternative(vec![once])],
    };
    *item = Item::new(Atom::Group(alternatives), span);
}
