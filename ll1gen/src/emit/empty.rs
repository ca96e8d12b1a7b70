//! Finds the empty nodes that can come before their parent's first token, which must move them.
//!
//! ```text
//! decl = vis NAME;        The field `vis` of `decl` is *leading*,
//! vis  = "pub" | ;        and the second variant of `Vis` can be empty.
//! ```

use crate::bnf::{Action, Bnf, Sets, Symbol};
use crate::shape::{PlanId, Shape, ValueType};
use crate::support::sorted::distinct;

pub(super) struct Empty {
    /// Each leading field: its plan, and its index there. Sorted.
    leading: Vec<(PlanId, usize)>,
    /// By type, if it may have to move: its variants that can be empty.
    pub movable: Vec<Vec<EmptyVariant>>,
}

/// The index of a variant, and its fields that can hold nodes while it is empty.
pub(super) type EmptyVariant = (usize, Vec<String>);

impl Empty {
    pub fn is_leading(&self, plan: PlanId, field: usize) -> bool {
        self.leading.binary_search(&(plan, field)).is_ok()
    }
}

/// `lowered` is the grammar as written, where a production ends with the action of its plan.
pub(super) fn find(shape: &Shape, lowered: &Bnf) -> Empty {
    let sets = Sets::new(lowered);
    let (mut first_fields, mut empty_plans) = (Vec::new(), vec![Vec::new(); shape.types.len()]);
    for production in lowered.productions() {
        let Some(Symbol::Action(last, _)) = production.symbols().last() else { continue };
        let Action::Build(plan, fields) = &lowered.actions[last] else { continue };
        if shape.plans[*plan].variant.is_none() {
            continue;
        }
        // The values up to and including those of the first symbol that needs a token.
        let mut values = 0;
        let is_empty = production.matching().all(|symbol| {
            let nonterminal = symbol.nonterminal();
            values += nonterminal.map_or(0, |id| lowered.nonterminals[id].effect.gives);
            nonterminal.is_some_and(|id| sets.nonterminal(id).is_nullable())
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
    let mut movable = vec![Vec::new(); shape.types.len()];
    while let Some(id) = pending.pop() {
        if !movable[id].is_empty() {
            continue;
        }
        let variant = |&plan: &PlanId| shape.plans[plan].variant.expect("it builds a node");
        for index in distinct(empty_plans[id].iter().map(variant)) {
            let mut children = Vec::new();
            for field in &shape.types[id].variants[index].fields {
                if let Some(child) = empty_type(field.value_type) {
                    children.push(field.name.clone());
                    pending.push(child);
                }
            }
            movable[id].push((index, distinct(children)));
        }
    }
    Empty { leading: distinct(leading), movable }
}
