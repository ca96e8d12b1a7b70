//! What flags and sets mean: a copy of each rule for each setting, and a choice of tokens.

use super::{Condition, FlagStates};
use crate::grammar::{Alternative, Atom, Grammar, Item, Rule, RuleId};

/// The same language and trees without flags and sets. The copies of a rule all have its name, and
/// those with every flag off keep its index.
pub(super) fn spell_out(grammar: &Grammar) -> Grammar {
    let settings = 0..1 << grammar.declarations.flags;
    let copy = |setting| {
        grammar.rules.iter().map(move |Rule { name, alternatives }| Rule {
            name: name.clone(),
            alternatives: choice(grammar, alternatives, setting),
        })
    };
    let preferred =
        |setting| grammar.preferred.iter().map(move |&rule| copy_of(grammar, rule, setting));
    Grammar {
        rules: settings.clone().flat_map(copy).collect(),
        preferred: settings.flat_map(preferred).collect(),
        ..grammar.clone()
    }
}

fn copy_of(grammar: &Grammar, rule: RuleId, setting: usize) -> RuleId {
    RuleId(setting * grammar.rules.len() + rule.0)
}

fn choice(grammar: &Grammar, alternatives: &[Alternative], setting: usize) -> Vec<Alternative> {
    let copy = |Alternative { items, name }: &Alternative| {
        let items = match &items[..] {
            [Item { atom: Atom::Condition(Condition::Flags(flags)), .. }, rest @ ..] => {
                Some(rest).filter(|_| changed(setting, flags) == setting)?
            }
            all => all,
        };
        let item = |item: &Item| Item { atom: atom(grammar, &item.atom, setting), ..item.clone() };
        Some(Alternative { items: items.iter().map(item).collect(), name: name.clone() })
    };
    alternatives.iter().filter_map(copy).collect()
}

fn atom(grammar: &Grammar, own: &Atom, setting: usize) -> Atom {
    let member = |&text: &&str| vec![Atom::Literal(text.into()).into()].into();
    match own {
        Atom::Rule(rule) => Atom::Rule(copy_of(grammar, *rule, setting)),
        Atom::Group(branches) => Atom::Group(choice(grammar, branches, setting)),
        Atom::Set(set) => Atom::Group(grammar.declarations.sets[*set].iter().map(member).collect()),
        Atom::Flagged(inner, flags) => atom(grammar, inner, changed(setting, flags)),
        Atom::Literal(_) | Atom::Condition(_) => own.clone(),
    }
}

fn changed(setting: usize, flags: &FlagStates) -> usize {
    flags
        .iter()
        .fold(setting, |own, &(flag, is_on)| own & !(1 << flag) | usize::from(is_on) << flag)
}
