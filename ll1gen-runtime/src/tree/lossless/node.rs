//! A place in a lossless tree, and the ways on from it.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::iter::successors;

use super::{Element, SyntaxKind, SyntaxTree};
use crate::text::Span;
use crate::tree::walk::{TreeNode, Walk};

/// A node or a leaf of a [`SyntaxTree`]. Two are equal when they are one place in one tree.
#[derive(Clone, Copy)]
pub struct SyntaxNode<'t, R, K> {
    pub(super) tree: &'t SyntaxTree<R, K>,
    pub(super) index: usize,
}

impl<'t, R: Copy, K: Copy> SyntaxNode<'t, R, K> {
    /// What it is.
    #[must_use]
    pub fn kind(self) -> SyntaxKind<R, K> {
        self.element().kind
    }

    /// Where it stands in the text.
    #[must_use]
    pub fn span(self) -> Span {
        self.element().span
    }

    /// Its text, which for a node is that of its leaves.
    #[must_use]
    pub fn text(self) -> &'t str {
        &self.tree.text[self.span().range()]
    }

    /// Whether it is of a kind that has no children. A rule that matched nothing is no leaf.
    #[must_use]
    pub fn is_leaf(self) -> bool {
        !matches!(self.kind(), SyntaxKind::Rule(_) | SyntaxKind::Error)
    }

    /// Whether error recovery made up all of it, so that the input has nothing of it.
    #[must_use]
    pub fn is_missing(self) -> bool {
        let is_made_up = |node: Self| matches!(node.kind(), SyntaxKind::Missing(_));
        self.span().is_empty() && (is_made_up(self) || self.descendants().any(is_made_up))
    }

    /// `None` for the root.
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        (self.index > 0).then(|| self.tree.node(self.element().parent as usize))
    }

    /// Its parent, that one's parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        successors(self.parent(), |node| node.parent())
    }

    /// Its nodes and leaves, in order.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let first = self.descendants().next();
        successors(first, |child| child.next_sibling())
    }

    /// The variant that it has in the AST, if its type there is an enum.
    #[must_use]
    pub fn variant(self) -> Option<&'t str> {
        self.tree.fields.variant(self.element().item)
    }

    /// The field that it fills in the AST. In a group with a type of its own, that is a field of the
    /// group. But in `key:(NAME | STRING)`, where a branch has one field and no label, it is `key`.
    #[must_use]
    pub fn field(self) -> Option<&'t str> {
        self.tree.fields.field(self.element().item)
    }

    /// Its children that fill a field, in order.
    pub fn children_in(self, field: &str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.field() == Some(field))
    }

    /// The first of those.
    #[must_use]
    pub fn child(self, field: &str) -> Option<Self> {
        self.children_in(field).next()
    }

    /// It together with the alternatives with `=> _` that pass it on: for the `a` of `(a) + b`, the
    /// node `(a)`. That is the node that fills a field.
    #[must_use]
    pub fn with_brackets(self) -> Self {
        let outer = |node: &Self| {
            node.parent().filter(|_| self.tree.fields.is_passed_on(node.element().item))
        };
        successors(Some(self), outer).last().unwrap_or(self)
    }

    /// The reverse: the node that it passes on in the end, which is the one that the AST has.
    #[must_use]
    pub fn without_brackets(self) -> Self {
        let inner = |node: &Self| {
            node.children().find(|own| self.tree.fields.is_passed_on(own.element().item))
        };
        successors(Some(self), inner).last().unwrap_or(self)
    }

    /// Whether it is an alternative with `=> _`.
    pub(crate) fn passes_on(self) -> bool {
        self.tree.fields.passes_on(self.element().item)
    }

    /// The next child of its parent.
    #[must_use]
    pub fn next_sibling(self) -> Option<Self> {
        let after = self.element().after;
        (after < self.parent()?.element().after).then(|| self.tree.node(after as usize))
    }

    /// The previous child of its parent.
    #[must_use]
    pub fn previous_sibling(self) -> Option<Self> {
        let parent = self.parent()?;
        // Just before it comes either its parent, or the last descendant of that sibling.
        let before = successors(Some(self.tree.node(self.index - 1)), |node| node.parent());
        before.take_while(|&node| node != parent).last()
    }

    /// All nodes and leaves below it, each before its children.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> {
        (self.index + 1..self.element().after as usize).map(move |index| self.tree.node(index))
    }

    /// The leaves below it, in order. Their texts, joined, are its text.
    pub fn leaves(self) -> impl DoubleEndedIterator<Item = Self> {
        self.descendants().filter(|node| node.is_leaf())
    }

    /// The first leaf after it in the whole tree.
    #[must_use]
    pub fn next_leaf(self) -> Option<Self> {
        let later = self.element().after as usize..self.tree.elements.len();
        later.map(|index| self.tree.node(index)).find(|node| node.is_leaf())
    }

    /// The last leaf before it in the whole tree.
    #[must_use]
    pub fn previous_leaf(self) -> Option<Self> {
        (0..self.index).map(|index| self.tree.node(index)).rfind(|node| node.is_leaf())
    }

    /// Enters and leaves it and all below it, in source order.
    #[must_use]
    pub fn walk(self) -> Walk<Self> {
        Walk::new(self)
    }

    fn element(self) -> &'t Element<R, K> {
        &self.tree.elements[self.index]
    }
}

impl<R: Copy, K: Copy> TreeNode for SyntaxNode<'_, R, K> {
    fn span(self) -> Span {
        self.element().span
    }

    fn push_children(self, children: &mut Vec<Self>) {
        children.extend(self.children());
    }
}

impl<R, K> PartialEq for SyntaxNode<'_, R, K> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl<R, K> Eq for SyntaxNode<'_, R, K> {}

impl<R, K> Hash for SyntaxNode<'_, R, K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

/// One line, without its children.
impl<R: Copy + fmt::Debug, K: Copy + fmt::Debug> fmt::Debug for SyntaxNode<'_, R, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?}", self.kind(), self.element().span)?;
        if self.is_leaf() { write!(f, " {:?}", self.text()) } else { Ok(()) }
    }
}

impl<R: Copy, K: Copy> fmt::Display for SyntaxNode<'_, R, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.text())
    }
}
