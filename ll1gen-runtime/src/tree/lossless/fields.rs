//! Finds the variant of each node, and the field that each node and token fills.
//!
//! It goes through the steps of the parse again, as the typed tree is built from them. That is done
//! at the first question, so that a program which asks none does not pay for it.

use std::sync::{Arc, OnceLock};

use crate::table::Placement;
use crate::tree::derivation::Step;

/// A node or a token of a parse: the tokens in order, and then the nodes in the order of their making.
pub(super) type Item = u32;

/// Stands for what is neither, such as a comment.
pub(super) const NO_ITEM: Item = Item::MAX;

#[derive(Clone)]
pub(super) struct Fields {
    steps: Box<[Step]>,
    placements: Arc<[Placement]>,
    /// By item.
    roles: OnceLock<Vec<Role>>,
}

#[derive(Clone, Copy, Default)]
struct Role {
    /// The action that made it.
    made_by: Option<u16>,
    /// The action that took it, and as which of its parts.
    taken_by: Option<(u16, u32)>,
}

/// What one part of an action holds.
#[derive(Default)]
struct Part {
    /// The token that is all of it.
    token: Option<Item>,
    kept: Vec<Item>,
}

impl Part {
    fn all(self) -> impl Iterator<Item = Item> {
        self.token.into_iter().chain(self.kept)
    }
}

impl Fields {
    pub fn new(steps: &[Step], placements: Arc<[Placement]>) -> Self {
        Self { steps: steps.into(), placements, roles: OnceLock::new() }
    }

    pub fn variant(&self, item: Item) -> Option<&str> {
        match self.maker(item)? {
            Placement::Fill { variant, .. } => variant.as_deref(),
            _ => None,
        }
    }

    pub fn field(&self, item: Item) -> Option<&str> {
        match self.taker(item)? {
            (Placement::Fill { fields, .. }, part) => Some(&fields[part].as_ref()?.name),
            _ => None,
        }
    }

    /// Whether it is the node of an alternative with `=> _`.
    pub fn passes_on(&self, item: Item) -> bool {
        matches!(self.maker(item), Some(Placement::Pass(_)))
    }

    /// Whether it is the child that such a node passes on.
    pub fn is_passed_on(&self, item: Item) -> bool {
        matches!(self.taker(item), Some((Placement::Pass(_), _)))
    }

    fn maker(&self, item: Item) -> Option<&Placement> {
        Some(&self.placements[usize::from(self.role(item)?.made_by?)])
    }

    fn taker(&self, item: Item) -> Option<(&Placement, usize)> {
        let (action, part) = self.role(item)?.taken_by?;
        Some((&self.placements[usize::from(action)], part as usize))
    }

    fn role(&self, item: Item) -> Option<Role> {
        (item != NO_ITEM).then(|| self.roles.get_or_init(|| self.find_roles())[item as usize])
    }

    fn find_roles(&self) -> Vec<Role> {
        let tokens = self.steps.iter().filter(|&&step| step == Step::Shift).count();
        let (mut roles, mut next_token) = (vec![Role::default(); tokens], 0);
        let (mut parts, mut held) = (Vec::new(), Vec::new());
        for &step in &self.steps {
            match step {
                Step::Shift => {
                    parts.push(Part { token: Some(next_token), kept: Vec::new() });
                    next_token += 1;
                }
                Step::Hold(depth) => held = parts.split_off(parts.len() - usize::from(depth)),
                Step::Release => parts.append(&mut held),
                Step::Act(action, is_node) => {
                    let node = is_node.then_some(roles.len() as Item);
                    roles.extend(node.map(|_| Role { made_by: Some(action), taken_by: None }));
                    self.act(action, node, &mut parts, &mut roles);
                }
            }
        }
        roles
    }

    fn act(&self, action: u16, node: Option<Item>, parts: &mut Vec<Part>, roles: &mut [Role]) {
        let mut last = |count: usize| parts.split_off(parts.len() - count).into_iter();
        let mut take =
            |item: Item, part: usize| roles[item as usize].taken_by = Some((action, part as u32));
        let kept = match &self.placements[usize::from(action)] {
            own @ Placement::Fill { fields, .. } if own.is_nameless_group() => {
                last(fields.len()).flat_map(Part::all).collect()
            }
            Placement::Fill { is_rule, fields, .. } => {
                for (index, (part, field)) in last(fields.len()).zip(fields).enumerate() {
                    let token =
                        part.token.filter(|_| field.as_ref().is_some_and(|own| own.is_token));
                    token.into_iter().chain(part.kept).for_each(|item| take(item, index));
                }
                // A group has no node here.
                Vec::from_iter(node.filter(|_| *is_rule))
            }
            Placement::Pass(count) => {
                last(*count).flat_map(|part| part.kept).for_each(|item| take(item, 0));
                Vec::from_iter(node)
            }
            Placement::Keep => last(1).flat_map(Part::all).collect(),
            Placement::Drop => {
                last(1);
                Vec::new()
            }
            Placement::Deal(targets, gives) => {
                let mut dealt = Vec::from_iter((0..*gives).map(|_| Part::default()));
                for (part, &target) in last(targets.len()).zip(targets) {
                    // A list grows at its end, and must not be copied for each item.
                    match dealt[target].kept.is_empty() {
                        true => dealt[target].kept = part.kept,
                        false => dealt[target].kept.extend(part.kept),
                    }
                }
                return parts.extend(dealt);
            }
        };
        parts.push(Part { token: None, kept });
    }
}

/// The roles follow from the rest.
impl PartialEq for Fields {
    fn eq(&self, other: &Self) -> bool {
        self.steps == other.steps
    }
}

impl Eq for Fields {}
