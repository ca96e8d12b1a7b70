//! A tree of any grammar, for parsing without generated types.

pub(crate) mod contrast;

use ll1gen_runtime::internal::{Derivation, Lexeme, TreeSink, Visit};

use crate::bnf::{Action, Effect};
use crate::shape::PlanId;

/// The tree of the grammar as written, built by the table's own actions.
#[derive(Clone, Debug)]
pub struct Tree<'a> {
    actions: &'a [Action],
    /// Its nodes are labelled with their actions.
    derivation: Derivation,
}

/// What a node of a [`Tree`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    /// A token.
    Token(Lexeme),
    /// An alternative of a rule, or of a group that has a type.
    Alternative(PlanId),
    /// One pass through a group, `?`, `*` or `+`.
    Group,
}

/// A step of a walk over a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Comes before a node's children.
    Enter(Label),
    /// Comes after them.
    Leave(Label),
}

impl<'a> Tree<'a> {
    /// A tree to build with these actions, which the table must know by their indices.
    pub fn new(actions: &'a [Action]) -> Self {
        Self { actions, derivation: Derivation::default() }
    }

    /// Enters and leaves every node in source order.
    pub fn walk(&self) -> impl Iterator<Item = Step> {
        let steps = self.derivation.walk().flat_map(|visit| match visit {
            Visit::Enter(node) => [Some(Step::Enter(self.label(node.label))), None],
            Visit::Token(token) => [Step::Enter, Step::Leave].map(|s| Some(s(Label::Token(token)))),
            Visit::Leave(node) => [Some(Step::Leave(self.label(node.label))), None],
        });
        steps.flatten()
    }

    pub(crate) fn actions(&self) -> &'a [Action] {
        self.actions
    }

    pub(crate) fn derivation(&self) -> &Derivation {
        &self.derivation
    }

    /// What the node of an action is.
    pub(crate) fn label(&self, action: u16) -> Label {
        match self.actions[usize::from(action)] {
            Action::Build(plan, _) => Label::Alternative(plan),
            Action::Regroup(..) => Label::Group,
            Action::Keep(..) | Action::Discard(_) => unreachable!("moving a value makes no node"),
        }
    }
}

impl TreeSink for Tree<'_> {
    fn shift(&mut self, token: Lexeme) {
        self.derivation.shift(token);
    }

    fn act(&mut self, id: u16, _: u32) {
        let action = &self.actions[usize::from(id)];
        let Effect { takes, gives } = action.effect();
        let is_node = !matches!(action, Action::Keep(..) | Action::Discard(_));
        self.derivation.reduce(id, takes, gives, is_node);
    }

    fn hold(&mut self, depth: usize) {
        self.derivation.hold(depth);
    }

    fn release(&mut self) {
        self.derivation.release();
    }

    fn reset(&mut self) {
        *self = Self::new(self.actions);
    }
}
