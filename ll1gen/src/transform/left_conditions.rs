//! Moves the conditions that stand before a left recursion to where the text starts. After this no
//! condition hides one.
//!
//! ```text
//! e = !("{") e "." x | x;          e.start → !("{") e[+F] | !(!("{")) e[~F]
//!                                  e       → [+F] e "." x | x
//! ```
//!
//! All levels of a left recursion start at one token. So that is tested once, and a flag tells
//! them.

use std::collections::HashMap;

use super::too_large;
use crate::bnf::{Bnf, ConditionId, Item, NonterminalId, Production, Role, Symbol, TokenSet};
use crate::diagnostic::{Diagnostics, Refused};
use crate::grammar::{Flags, Grammar, Repeat};
use crate::support::graph;
use crate::support::sorted::distinct;

/// The conditions of one recursion tell no more kinds of start apart than this.
const MAX_STARTS: usize = 64;

pub(crate) fn hoist(
    grammar: &Grammar,
    old: &Bnf,
    diagnostics: &mut Diagnostics,
) -> Result<Bnf, Refused> {
    let mut bnf = old.clone();
    if !old.alphabet.has_conditions() {
        return Ok(bnf);
    }
    let corners = |productions: &[Production]| {
        Vec::from_iter(productions.iter().filter_map(|own| Some(corner(own)?.1.index())))
    };
    let edges = Vec::from_iter(old.nonterminals.iter().map(|own| corners(&own.productions)));
    let groups = graph::components(&edges);
    let group_of = graph::group_of(&groups);
    // The index of the item by which a production of a nonterminal is left-recursive.
    let recursion = |user: usize, own: &Production| {
        corner(own).filter(|(_, to)| group_of[to.index()] == group_of[user]).map(|(at, _)| at)
    };
    let mut entrances = HashMap::new();
    for group in &groups {
        let productions = group
            .iter()
            .flat_map(|&at| old.nonterminals[at].productions.iter().map(move |own| (at, own)));
        let recursive = productions.filter(|&(user, own)| recursion(user, own).is_some());
        let conditions = distinct(recursive.flat_map(|(_, own)| own.leading_conditions()));
        if conditions.is_empty() {
            continue;
        }
        let starts = starts(&mut bnf, &conditions).ok_or_else(|| {
            diagnostics.refuse(too_large(
                grammar,
                old.nonterminals[group[0]].rule,
                "testing the conditions at the start of",
            ))
        })?;
        for &member in group {
            let id = NonterminalId::new(member);
            entrances.insert(id, add_entrance(grammar, &mut bnf, id, &starts));
        }
    }
    for (user, nonterminal) in old.nonterminals.iter().enumerate() {
        for (index, production) in nonterminal.productions.iter().enumerate() {
            let (first, mut items) = (recursion(user, production), production.items.clone());
            let others = items.iter_mut().enumerate().filter(|&(at, _)| Some(at) != first);
            for (_, Item { symbol, .. }) in others {
                *symbol = symbol
                    .nonterminal()
                    .and_then(|used| entrances.get(&used))
                    .map_or(*symbol, |&own| Symbol::Nonterminal(own));
            }
            for Item { symbol, at } in Vec::from_iter(items.drain(..first.unwrap_or(0))) {
                let on = flag_of(&mut bnf, symbol.condition().expect("only conditions come first"));
                let symbol = bnf.flag_test(Flags { on: on.expect("`starts` has made it"), off: 0 });
                items.push(Item { symbol, at });
            }
            bnf.nonterminals[user].productions[index].items = items;
        }
    }
    bnf.starts
        .iter_mut()
        .for_each(|start| *start = entrances.get(start).copied().unwrap_or(*start));
    Ok(bnf)
}

/// The nonterminal that a production starts with after any conditions, and its index.
fn corner(production: &Production) -> Option<(usize, NonterminalId)> {
    let (index, first) =
        production.symbols().enumerate().find(|(_, own)| own.condition().is_none())?;
    Some((index, first.nonterminal()?))
}

/// The bit of the flag that says that a condition holds. `None` if there are too many flags.
fn flag_of(bnf: &mut Bnf, condition: ConditionId) -> Option<u64> {
    let name = format!("?{}", bnf.alphabet.conditions[condition].name);
    let index = bnf.flags.iter().position(|own| *own == name).unwrap_or(bnf.flags.len());
    bnf.flags.extend((index == bnf.flags.len()).then_some(name));
    1_u64.checked_shl(index as u32)
}

/// One way in which some conditions can come out: each or its opposite, and the flags for that.
type Start = (Vec<ConditionId>, Flags);

/// `None` if there are too many.
fn starts(bnf: &mut Bnf, conditions: &[ConditionId]) -> Option<Vec<Start>> {
    let mut starts: Vec<(Start, TokenSet)> = vec![(Start::default(), bnf.alphabet.everything())];
    for &condition in conditions {
        let bit = flag_of(bnf, condition)?;
        for ((tests, Flags { on, off }), terminals) in std::mem::take(&mut starts) {
            let outcomes = [
                (condition, Flags { on: on | bit, off }),
                (condition.opposite(), Flags { on, off: off | bit }),
            ];
            for (test, flags) in outcomes {
                let mut passing = terminals.clone();
                passing.keep(&bnf.alphabet.conditions[test].allowed);
                starts.extend(
                    (!passing.is_empty())
                        .then(|| (([&tests[..], &[test]].concat(), flags), passing)),
                );
            }
        }
        if starts.len() > MAX_STARTS {
            return None;
        }
    }
    Some(starts.into_iter().map(|(start, _)| start).collect())
}

/// Adds the nonterminal that tests the conditions, and then reads a member of the recursion.
fn add_entrance(
    grammar: &Grammar,
    bnf: &mut Bnf,
    member: NonterminalId,
    starts: &[Start],
) -> NonterminalId {
    let own = &bnf.nonterminals[member];
    let (name, effect, origin) = (own.name.clone(), own.effect, grammar.origin(own.rule));
    let item = |symbol| Item { symbol, at: origin };
    let entrance =
        bnf.add_nonterminal(member, format!("{name}.start"), Role::Group(Repeat::Once), effect);
    for (tests, flags) in starts {
        let setting = bnf.add_nonterminal(member, name.clone(), Role::Setting(*flags), effect);
        bnf.nonterminals[setting]
            .productions
            .push(Production { items: vec![item(Symbol::Nonterminal(member))], origin });
        let symbols =
            tests.iter().map(|&test| Symbol::Condition(test)).chain([Symbol::Nonterminal(setting)]);
        bnf.nonterminals[entrance]
            .productions
            .push(Production { items: symbols.map(item).collect(), origin });
    }
    entrance
}
