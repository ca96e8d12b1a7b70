//! Tells whether the children of a node always stand in the order of its fields.
//!
//! They do not in `(key:NAME value:expr)*` with a slice for each label, or where two alternatives
//! that share a variant have its fields in different orders.

use super::model::{Part, PartKind, Plan, Shape, Variant};

impl Shape {
    /// Whether no input has a child of a later field before one of an earlier field.
    pub(crate) fn has_ordered_fields(&self, variant: &Variant) -> bool {
        let mut plans = variant.plans.iter().map(|&plan| &self.plans[plan]);
        plans.all(|plan| last_field(&plan.parts, plan, variant, 0).is_some())
    }
}

/// The latest of the variant's fields that the input has reached after some parts, if it was at
/// `last` before them. `None` if it can go back to an earlier one.
fn last_field(parts: &[Part], plan: &Plan, variant: &Variant, mut last: usize) -> Option<usize> {
    for part in parts {
        for _ in 0..if part.repeat.is_many() { 2 } else { 1 } {
            last = match (&part.kind, part.field) {
                (PartKind::Branches(branches), _) => {
                    branches.iter().try_fold(last, |most, (own, _)| {
                        Some(most.max(last_field(own, plan, variant, last)?))
                    })?
                }
                (_, Some(field)) => {
                    let index =
                        variant.fields.iter().position(|own| own.name == plan.fields[field].name);
                    Some(index.expect("an alternative has the fields of its variant"))
                        .filter(|&own| own >= last)?
                }
                (_, None) => last,
            };
        }
    }
    Some(last)
}
