//! Renames the labels that ANTLR allows and a typed tree does not.

use std::collections::{HashMap, HashSet};

use ll1gen::internal::grammar::Repeat;
use ll1gen::internal::variant_name;

use crate::import::model::{
    Alternative, Atom, Item, Rule, Terminal, change_items, items, unused_name,
};

/// What a field holds, spelled so that equal types are equal.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Value {
    Token,
    Rule(String),
    Group(Vec<Vec<Field>>),
}

/// An item as far as it shapes its node.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Field {
    label: Option<String>,
    value: Value,
    /// The tokens, where the field's name or a group's type depends on them.
    tokens: Vec<Terminal>,
    repeat: Repeat,
    is_lazy: bool,
}

/// Where one label stands on values of two types, the later type gets a label of its own.
pub fn fit_fields(rule: &mut Rule) {
    for alternative in rule.alternatives.chunks_mut(1) {
        let mut taken: HashSet<_> =
            items(alternative).iter().filter_map(|item| item.label.clone()).collect();
        let (mut given, mut kept) = (HashMap::new(), HashSet::new());
        change_items(alternative, &mut |item| {
            let Some(label) = item.label.take() else { return };
            let fit = given.entry((label.clone(), value(&item.atom))).or_insert_with(|| {
                if kept.insert(label.clone()) {
                    return label;
                }
                let other = unused_name(&label, |name| taken.contains(name));
                taken.insert(other.clone());
                other
            });
            item.label = Some(fit.clone());
        });
    }
}

/// Alternatives share a variant only if they have the same fields. The others get a number.
pub fn fit_variants(rule: &mut Rule) {
    let labels = rule.alternatives.iter().filter_map(|alternative| alternative.label.as_deref());
    let mut taken: HashSet<_> = labels.map(variant_name).collect();
    let (mut given, mut kept) = (HashMap::new(), HashSet::new());
    for alternative in &mut rule.alternatives {
        let Some(label) = alternative.label.take() else { continue };
        let variant = variant_name(&label);
        let fit = given.entry((variant.clone(), fields(alternative))).or_insert_with(|| {
            if kept.insert(variant) {
                return label;
            }
            let other = unused_name(&label, |name| taken.contains(&variant_name(name)));
            taken.insert(variant_name(&other));
            other
        });
        alternative.label = Some(fit.clone());
    }
}

fn fields(alternative: &Alternative) -> Vec<Field> {
    let with_fields =
        alternative.items.iter().filter(|item| !is_bare_literal(item) && !item.is_condition());
    let fields = with_fields.map(|item| match item.label {
        Some(_) => Field { tokens: Vec::new(), ..field(item) },
        None => field(item),
    });
    fields.collect()
}

fn field(item: &Item) -> Field {
    let Item { label, repeat, is_lazy, .. } = item;
    let (value, tokens) = (value(&item.atom), item.terminals().into());
    Field { label: label.clone(), value, tokens, repeat: *repeat, is_lazy: *is_lazy }
}

fn value(atom: &Atom) -> Value {
    let is_literal =
        |branch: &Alternative| matches!(&branch.items[..], [one] if is_bare_literal(one));
    match atom {
        Atom::Token(_) | Atom::Except(_) | Atom::End => Value::Token,
        Atom::Not(_) => Value::Group(Vec::new()),
        Atom::Code | Atom::Never => unreachable!("earlier passes took these out"),
        Atom::Rule(name) => Value::Rule(name.clone()),
        Atom::Group(branches) if branches.len() > 1 && branches.iter().all(is_literal) => {
            Value::Token
        }
        Atom::Group(branches) => Value::Group(
            branches.iter().map(|branch| branch.items.iter().map(field).collect()).collect(),
        ),
    }
}

/// Whether an item leaves no field.
fn is_bare_literal(item: &Item) -> bool {
    matches!(item.atom, Atom::Token(Terminal::Literal(_)))
        && item.repeat == Repeat::Once
        && item.label.is_none()
}
