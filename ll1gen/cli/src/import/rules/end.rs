//! Takes `EOF` out of the rules. A parser always reads its whole input, so that changes nothing
//! where nothing can come after it anyway.

use ll1gen::internal::grammar::Repeat;
use ll1gen::internal::{Code, reachable};
use ll1gen_runtime::Span;

use crate::import::log::Log;
use crate::import::model::{Alternative, Atom, Grammar, Item};

pub fn remove(grammar: &mut Grammar, starts: &[String], log: &mut Log) {
    for span in followed_ends(grammar, starts) {
        let message = "this `EOF` is left out, so its alternative may also stand before the end";
        log.say(Code::EndLeftOut, span, message);
    }
    grammar.rules_mut().for_each(|rule| strip(&mut rule.alternatives));
}

/// The places of `EOF` after which the entry points could go on.
fn followed_ends(grammar: &Grammar, starts: &[String]) -> Vec<Span> {
    let (index, uses) = (super::numbers(grammar), super::uses(grammar));
    let is_used = reachable(&uses, starts.iter().map(|start| index[start.as_str()]));
    let places: Vec<_> = grammar.rules().map(|rule| places(&rule.alternatives, true)).collect();
    let in_used = places.iter().zip(is_used).filter(|(_, is_used)| *is_used);
    let followed = in_used.flat_map(|(places, _)| places).filter_map(|place| match place {
        (Item { atom: Atom::Rule(name), .. }, false) => Some(index[name.as_str()]),
        _ => None,
    });
    let is_followed = reachable(&uses, followed);
    let ends = places.iter().zip(is_followed).flat_map(|(places, is_followed)| {
        places.iter().filter(move |&&(item, is_last)| is_end(item) && (is_followed || !is_last))
    });
    ends.map(|(item, _)| item.span).collect()
}

/// Each item, and whether only `EOF` can come after it in its rule.
fn places(alternatives: &[Alternative], is_last: bool) -> Vec<(&Item, bool)> {
    let mut all = Vec::new();
    for Alternative { items, .. } in alternatives {
        for (index, item) in items.iter().enumerate() {
            let is_last =
                is_last && items[index + 1..].iter().all(|own| is_end(own) || own.is_condition());
            let is_last = is_last && (is_end(item) || !item.repeat.is_many());
            match &item.atom {
                Atom::Group(inner) => all.extend(places(inner, is_last)),
                _ => all.push((item, is_last)),
            }
        }
    }
    all
}

fn is_end(item: &Item) -> bool {
    matches!(item.atom, Atom::End)
}

/// `a EOF` becomes `a`, and `(";" | EOF)` becomes `";"?`.
fn strip(alternatives: &mut [Alternative]) {
    let is_only_end = |one: &Alternative| !one.items.is_empty() && one.items.iter().all(is_end);
    // Anywhere but at the end the other alternatives are the right ones.
    alternatives.sort_by_key(is_only_end);
    for alternative in alternatives {
        alternative.items.retain_mut(|item| {
            let Atom::Group(inner) = &mut item.atom else { return !is_end(item) };
            if inner.iter().any(is_only_end) {
                inner.retain(|one| !is_only_end(one));
                item.repeat = if item.repeat.is_many() { Repeat::Star } else { Repeat::Optional };
            }
            strip(inner);
            !inner.is_empty()
        });
    }
}
