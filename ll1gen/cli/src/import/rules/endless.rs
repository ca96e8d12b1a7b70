//! Takes out the rules that no input ever ends, which ANTLR allows, and all that needs them or a
//! predicate that is assumed to fail.

use std::collections::HashSet;

use ll1gen::internal::{Code, components};

use crate::console::failure::Outcome;
use crate::import::log::Log;
use crate::import::model::{Alternative, Atom, Entry, Grammar, Item};

/// What is taken out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pass {
    Endless,
    /// The user has asked for this, so it needs no warning.
    Assumed,
}

/// The rules that some input ends, as far as a pass knows.
struct Finite {
    rules: HashSet<String>,
    pass: Pass,
}

pub fn remove(grammar: &mut Grammar, starts: &[String], pass: Pass, log: &mut Log) -> Outcome {
    let finite = finite_rules(grammar, pass);
    for entry in grammar.files.iter_mut().flat_map(|file| &mut file.entries) {
        let Entry::Parser(rule) = entry else { continue };
        let name = &rule.name.text;
        if finite.rules.contains(name) {
            prune(&mut rule.alternatives, &finite, log);
        } else if starts.contains(name) {
            let why = if pass == Pass::Assumed { ", as its predicates fail" } else { "" };
            log.say(Code::Endless, rule.name.span, format!("no input ever ends `{name}`{why}"));
        } else {
            log.forget_warnings(rule.span);
            if pass == Pass::Endless {
                let message = format!("`{name}` is left out, as no input ever ends it");
                log.say(Code::EndlessLeftOut, rule.span, message);
            }
            *entry = Entry::Omitted(rule.span);
        }
    }
    log.check()
}

fn finite_rules(grammar: &Grammar, pass: Pass) -> Finite {
    let rules: Vec<_> = grammar.rules().collect();
    let mut finite = Finite { rules: HashSet::new(), pass };
    for mut group in components(&super::uses(grammar)) {
        let mut count = 0;
        while count != group.len() {
            count = group.len();
            group.retain(|&rule| {
                let ends = rules[rule].alternatives.iter().any(|one| can_end(one, &finite));
                finite.rules.extend(ends.then(|| rules[rule].name.text.clone()));
                !ends
            });
        }
    }
    finite
}

fn can_end(alternative: &Alternative, finite: &Finite) -> bool {
    alternative.items.iter().all(|item| !item.repeat.is_required() || can_stand(item, finite))
}

fn can_stand(item: &Item, finite: &Finite) -> bool {
    match &item.atom {
        Atom::Rule(name) => finite.rules.contains(name),
        Atom::Never => finite.pass == Pass::Endless,
        Atom::Group(alternatives) => alternatives.iter().any(|one| can_end(one, finite)),
        _ => true,
    }
}

fn prune(alternatives: &mut Vec<Alternative>, finite: &Finite, log: &mut Log) {
    let keep = |is_wanted: bool, span, log: &mut Log| {
        if !is_wanted {
            log.forget_warnings(span);
        }
        if !is_wanted && finite.pass == Pass::Endless {
            log.say(Code::EndlessLeftOut, span, "this is left out, as no input ever ends it");
        }
        is_wanted
    };
    alternatives.retain(|one| keep(can_end(one, finite), one.span, log));
    for alternative in alternatives {
        alternative.items.retain(|item| keep(can_stand(item, finite), item.span, log));
        for item in &mut alternative.items {
            if let Atom::Group(inner) = &mut item.atom {
                prune(inner, finite, log);
            }
        }
    }
}
