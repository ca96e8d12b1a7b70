//! The names of the build actions, and of the stacks that they work on.

use super::ast::function_name;
use crate::bnf::{Action, ActionId, Bnf};
use crate::shape::names::{self, Taken, number_word};
use crate::shape::{Shape, ValueType};
use crate::support::sorted::distinct;
use crate::written::Written;

/// Which of the stacks of a type, and that type.
pub(super) type ValueStack = (usize, ValueType);

pub(super) struct Actions {
    /// By action. `None` for one that is not used, or does nothing.
    names: Vec<Option<String>>,
    /// Those that an action uses, sorted.
    pub stacks: Vec<(ValueStack, String)>,
}

impl Actions {
    pub fn new(written: &Written, bnf: &Bnf) -> Self {
        let Written { grammar, shape, .. } = written;
        let used = bnf.used_actions();
        let stacks = named_stacks(shape, bnf, &used);
        let mut actions = Self { names: vec![None; bnf.actions.len()], stacks };
        // Those that only regroup are named first, so that any two with one name are the same.
        let mut taken = Taken::default();
        for &id in &used {
            if let Some((targets, gives)) = regrouping(shape, &bnf.actions[id])
                && let Some(name) = regrouping_name(&targets, gives)
            {
                if !taken.contains(&name) {
                    taken.claim_snake(&name);
                }
                actions.names[id] = Some(name);
            }
        }
        for &id in &used {
            let name = match bnf.actions[id] {
                Action::Keep(value_type, index) => {
                    let stack = actions.stack_name(value_type, index);
                    format!("keep_{}", stack.trim_start_matches("r#"))
                }
                Action::Discard(value_type) => {
                    format!("drop_{}", actions.stack_name(value_type, 0).trim_start_matches("r#"))
                }
                Action::Build(plan, _) => {
                    let Some(variant) = shape.variant_name(plan) else { continue };
                    let own = &shape.types[shape.plans[plan].makes];
                    let owner =
                        shape.plans[plan].rule.map_or(&*own.name, |rule| grammar.name(rule));
                    function_name(owner, own.form, variant)
                }
                Action::Regroup(..) => continue,
            };
            // The table spells a name as the macro will, so it cannot have `r#`.
            let name = if names::escaped(&name) == name { name } else { name + "_" };
            actions.names[id] = Some(taken.claim_snake(&name));
        }
        actions
    }

    pub fn name(&self, action: ActionId) -> Option<&str> {
        self.names[action].as_deref()
    }

    pub fn stack_name(&self, value_type: ValueType, index: usize) -> &str {
        let found = self.stacks.binary_search_by_key(&(index, value_type), |&(stack, _)| stack);
        &self.stacks[found.expect("an action uses the stack")].1
    }
}

fn named_stacks(shape: &Shape, bnf: &Bnf, used: &[ActionId]) -> Vec<(ValueStack, String)> {
    let mut stacks = Vec::new();
    for &action in used {
        match bnf.actions[action] {
            Action::Build(plan, _) => {
                let plan = &shape.plans[plan];
                for (field, index) in plan.fields.iter().zip(&plan.stack_indices) {
                    stacks.extend(index.map(|index| (index, field.value_type)));
                }
                stacks.push((0, ValueType::Type(plan.makes)));
            }
            Action::Keep(value_type, index) => stacks.push((index, value_type)),
            Action::Discard(value_type) => stacks.push((0, value_type)),
            Action::Regroup(..) => {}
        }
    }
    let mut taken = Taken::default();
    let named = |stack: ValueStack| match stack.1 {
        ValueType::Token => (stack, taken.claim_snake("token")),
        ValueType::Type(id) => (stack, taken.claim_snake(&names::snake(&shape.types[id].name))),
    };
    distinct(stacks).into_iter().map(named).collect()
}

/// The targets and number of results of an action that builds nothing, such as that of `=> _`.
pub(super) fn regrouping(shape: &Shape, action: &Action) -> Option<(Vec<usize>, usize)> {
    match action {
        Action::Regroup(targets, gives) => Some((targets.clone(), *gives)),
        Action::Build(plan, fields) if shape.plans[*plan].variant.is_none() => {
            Some((vec![0; fields.len()], 1))
        }
        Action::Build(..) | Action::Keep(..) | Action::Discard(_) => None,
    }
}

/// `None` if the action would do nothing.
fn regrouping_name(targets: &[usize], gives: usize) -> Option<String> {
    // A letter for each value that it takes says where that goes: `deal_aab`.
    let letter = |&target: &usize| {
        if target < 26 { char::from(b'a' + target as u8).to_string() } else { format!("z{target}") }
    };
    Some(match (targets.len(), gives) {
        (1, 1) => return None,
        (0, 1) => "nothing".into(),
        (0, _) => format!("nothing_for_{}", number_word(gives)),
        (count, 1) => format!("join_{}", number_word(count)),
        _ => format!(
            "deal_{}_to_{}",
            targets.iter().map(letter).collect::<String>(),
            number_word(gives)
        ),
    })
}
