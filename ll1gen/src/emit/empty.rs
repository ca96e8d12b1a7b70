//! Finds the empty nodes that can come before their parent's first token, which must move them.
//!
//! ```text
//! decl = vis NAME;        The field `vis` of `decl` is *leading*,
//! vis  = "pub" | ;        and the second variant of `Vis` can be empty.
//! ```
//!
//! A node is empty too if it has only tokens that `%layout`, `%newline` or `%insert` made.

use crate::bnf::{Action, Bnf, Symbol};
use crate::grammar::{Grammar, TokenId};
use crate::shape::{PlanId, Shape, ValueType};
use crate::support::graph;
use crate::support::sorted::distinct;

pub(super) struct Empty {
    /// Each leading field: its plan, and its index there. Sorted.
    leading: Vec<(PlanId, usize)>,
    /// By type: the indices of its variants that can be empty in a valid input.
    pub variants: Vec<Vec<usize>>,
    /// By type, if it may have to move: its variants that can be empty.
    pub movable: Vec<Vec<EmptyVariant>>,
}

/// The index of a variant, and its fields that can hold something while it is empty.
pub(super) type EmptyVariant = (usize, Vec<String>);

impl Empty {
    pub fn is_leading(&self, plan: PlanId, field: usize) -> bool {
        self.leading.binary_search(&(plan, field)).is_ok()
    }
}

/// `lowered` is the grammar as written, where a production ends with the action of its plan.
pub(super) fn find(grammar: &Grammar, shape: &Shape, lowered: &Bnf) -> Empty {
    let made = Vec::from_iter(grammar.made_tokens());
    let nonterminals = empty_nonterminals(lowered, &made);
    let (mut first_fields, mut empty_plans) = (Vec::new(), vec![Vec::new(); shape.types.len()]);
    for production in lowered.productions() {
        let Some(Symbol::Action(last, _)) = production.symbols().last() else { continue };
        let Action::Build(plan, fields) = &lowered.actions[last] else { continue };
        if shape.plans[*plan].variant.is_none() {
            continue;
        }
        // The values up to and including those of the first symbol that needs text.
        let mut values = 0;
        let is_empty = production.matching().all(|symbol| {
            values += symbol.nonterminal().map_or(1, |id| lowered.nonterminals[id].effect.gives);
            can_be_empty(symbol, &nonterminals, &made)
        });
        first_fields.extend(fields[..values].iter().flatten().map(|&field| (*plan, field)));
        empty_plans[shape.plans[*plan].makes].extend(is_empty.then_some(*plan));
    }

    let empty_type = |value_type| match value_type {
        ValueType::Type(id) if !empty_plans[id].is_empty() => Some(id),
        _ => None,
    };
    let (mut leading, mut pending) = (Vec::new(), Vec::new());
    for (plan, field) in first_fields {
        if let Some(child) = empty_type(shape.plans[plan].fields[field].value_type) {
            leading.push((plan, field));
            pending.push(child);
        }
    }
    let variant = |&plan: &PlanId| shape.plans[plan].variant.expect("it builds a node");
    let variants =
        Vec::from_iter(empty_plans.iter().map(|plans| distinct(plans.iter().map(variant))));
    let mut movable = vec![Vec::new(); shape.types.len()];
    while let Some(id) = pending.pop() {
        if !movable[id].is_empty() {
            continue;
        }
        for &index in &variants[id] {
            let mut children = Vec::new();
            for field in &shape.types[id].variants[index].fields {
                if let Some(child) = empty_type(field.value_type) {
                    children.push(field.name.clone());
                    pending.push(child);
                } else if field.value_type == ValueType::Token && !made.is_empty() {
                    children.push(field.name.clone());
                }
            }
            movable[id].push((index, distinct(children)));
        }
    }
    Empty { leading: distinct(leading), variants, movable }
}

/// By nonterminal: whether it can match without text.
fn empty_nonterminals(bnf: &Bnf, made: &[TokenId]) -> Vec<bool> {
    let mut known = vec![false; bnf.nonterminals.len()];
    graph::settle(&bnf.uses(), |nonterminal| {
        let mut productions = bnf.nonterminals[nonterminal].productions.iter();
        let is_empty = productions.any(|p| p.matching().all(|s| can_be_empty(s, &known, made)));
        std::mem::replace(&mut known[nonterminal], is_empty) != is_empty
    });
    known
}

fn can_be_empty(symbol: Symbol, nonterminals: &[bool], made: &[TokenId]) -> bool {
    matches!(symbol, Symbol::Token(token) if made.contains(&token))
        || symbol.nonterminal().is_some_and(|id| nonterminals[id])
}
