//! Takes out the rules that no input ever ends, which ANTLR allows, and all that needs them.

use std::collections::HashSet;

use ll1gen::internal::{Code, components};

use crate::console::failure::Outcome;
use crate::import::log::Log;
use crate::import::model::{Alternative, Atom, Entry, Grammar, Item};

pub fn remove(grammar: &mut Grammar, starts: &[String], log: &mut Log) -> Outcome {
    let finite = finite_rules(grammar);
    for entry in grammar.files.iter_mut().flat_map(|file| &mut file.entries) {
        let Entry::Parser(rule) = entry else { continue };
        let name = &rule.name.text;
        if finite.contains(name) {
            prune(&mut rule.alternatives, &finite, log);
        } else if starts.contains(name) {
            log.say(Code::Endless, rule.name.span, format!("no input ever ends `{name}`"));
        } else {
            log.forget_warnings(rule.span);
            let message = format!("`{name}` is left out, as no input ever ends it");
            log.say(Code::EndlessLeftOut, rule.span, message);
            *entry = Entry::Omitted(rule.span);
        }
    }
    log.check()
}

fn finite_rules(grammar: &Grammar) -> HashSet<String> {
    let rules: Vec<_> = grammar.rules().collect();
    let mut finite = HashSet::new();
    for mut group in components(&super::uses(grammar)) {
        let mut count = 0;
        while count != group.len() {
            count = group.len();
            group.retain(|&rule| {
                let ends = rules[rule].alternatives.iter().any(|one| can_end(one, &finite));
                finite.extend(ends.then(|| rules[rule].name.text.clone()));
                !ends
            });
        }
    }
    finite
}

fn can_end(alternative: &Alternative, finite: &HashSet<String>) -> bool {
    alternative.items.iter().all(|item| !item.repeat.is_required() || can_stand(item, finite))
}

fn can_stand(item: &Item, finite: &HashSet<String>) -> bool {
    match &item.atom {
        Atom::Rule(name) => finite.contains(name),
        Atom::Group(alternatives) => alternatives.iter().any(|one| can_end(one, finite)),
        _ => true,
    }
}

fn prune(alternatives: &mut Vec<Alternative>, finite: &HashSet<String>, log: &mut Log) {
    let keep = |is_wanted: bool, span, log: &mut Log| {
        if !is_wanted {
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
