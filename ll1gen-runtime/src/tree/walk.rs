//! Walking a tree of any depth without recursion.

use crate::text::Span;

/// A reference to any node or token of a tree. Each generated `visit::Node` is one.
pub trait TreeNode: Copy {
    /// From its first token to its last.
    fn span(self) -> Span;

    /// Appends its children, in any order.
    fn push_children(self, children: &mut Vec<Self>);

    /// Whether those come in the order in which to visit them. If not, their spans decide.
    fn has_ordered_children(self) -> bool {
        false
    }
}

/// A step of a [`Walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event<N> {
    /// Comes before the node's children.
    Enter(N),
    /// Comes after the node's children.
    Leave(N),
}

/// How a visitor goes on after it has entered a node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flow {
    /// Into the node's children.
    #[default]
    Continue,
    /// Past the node's children. The node is still left.
    SkipChildren,
    /// Not at all.
    Stop,
}

/// Enters and leaves every node and token of a tree, in source order, on a heap stack.
#[derive(Clone, Debug)]
pub struct Walk<N> {
    pending: Vec<Event<N>>,
    /// The node just entered, whose children are not yet pending.
    entered: Option<N>,
    children: Vec<N>,
}

impl<N: TreeNode> Walk<N> {
    /// A walk that starts by entering `root`.
    pub fn new(root: N) -> Self {
        Self { pending: vec![Event::Enter(root)], entered: None, children: Vec::new() }
    }

    /// Passes over the children of the node just entered.
    pub fn skip_children(&mut self) {
        self.entered = None;
    }

    /// Only the nodes, each before its children.
    pub fn nodes(self) -> impl Iterator<Item = N> {
        self.filter_map(|event| match event {
            Event::Enter(node) => Some(node),
            Event::Leave(_) => None,
        })
    }
}

impl<N: TreeNode> Iterator for Walk<N> {
    type Item = Event<N>;

    fn next(&mut self) -> Option<Event<N>> {
        if let Some(parent) = self.entered.take() {
            parent.push_children(&mut self.children);
            // Two labels may take turns in the source.
            if !parent.has_ordered_children()
                && !self.children.is_sorted_by_key(|child| child.span())
            {
                self.children.sort_by_key(|child| child.span());
            }
            self.pending.extend(self.children.drain(..).rev().map(Event::Enter));
        }
        let event = self.pending.pop()?;
        if let Event::Enter(node) = event {
            self.pending.push(Event::Leave(node));
            self.entered = Some(node);
        }
        Some(event)
    }
}
