//! The lossless tree: a node for each rule, and a leaf for every byte of the text.
//!
//! All nodes and leaves lie in one list, each before its children. So a subtree is a range of that
//! list, the leaf at an offset is found by binary search, and nothing recurses.

mod build;
mod comments;
mod fields;
mod node;

use std::fmt;

pub use build::Labels;
pub use node::SyntaxNode;

use self::fields::{Fields, Item, NO_ITEM};
use super::walk::Event;
use crate::text::Span;

/// A tree that has every token, comment and blank of a text, valid or not, and owns that text.
///
/// `R` and `K` are the generated `lossless::Rule` and `lexer::TokenKind`. The root covers the
/// whole text. Every other node has the span that it has in the typed tree, from its first token to
/// its last. So what is skipped belongs to the innermost node that has a token on each side of it.
#[derive(Clone, PartialEq, Eq)]
pub struct SyntaxTree<R, K> {
    text: Box<str>,
    elements: Vec<Element<R, K>>,
    /// Under `%layout`: where the first token of each line stands that closes a block. Sorted.
    block_ends: Vec<u32>,
    fields: Fields,
}

/// What a [`SyntaxNode`] is. Only `Rule` and `Error` have children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SyntaxKind<R, K> {
    /// A rule as the grammar has it, also where `=> _` leaves the AST no node.
    Rule(R),
    /// A token that the parse took. A soft keyword that stands as a name has the name's kind.
    Token(K),
    /// A `%skip` whose text has more than white space, commas and backslashes.
    Comment(K),
    /// Any other `%skip`, such as white space.
    Skipped(K),
    /// The byte-order mark at the start of the text.
    ByteOrderMark,
    /// A token that recovery inserted. It has no text.
    Missing(K),
    /// A token that recovery passed over.
    Unexpected(K),
    /// Text that is no token, or a token that is never closed.
    Invalid,
    /// All that the `error` of an error production passed over.
    Error,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Element<R, K> {
    kind: SyntaxKind<R, K>,
    span: Span,
    /// The index of its parent. The root has its own.
    parent: u32,
    /// The index after its last descendant.
    after: u32,
    item: Item,
}

impl<R: Copy, K: Copy> SyntaxTree<R, K> {
    /// The text that was parsed.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The node of the entry point.
    #[must_use]
    pub fn root(&self) -> SyntaxNode<'_, R, K> {
        self.node(0)
    }

    /// The leaf that has the byte at this offset. `None` at or after the end of the text.
    #[must_use]
    pub fn leaf_at(&self, offset: usize) -> Option<SyntaxNode<'_, R, K>> {
        // Whatever comes after that leaf in the list starts after it in the text.
        let after = self.elements.partition_point(|element| element.span.start() <= offset);
        (offset < self.text.len()).then(|| self.node(after - 1))
    }

    /// The innermost node of a rule that holds all of a span, such as that of a typed node.
    #[must_use]
    pub fn node_covering(&self, span: Span) -> SyntaxNode<'_, R, K> {
        let covers = |node: &SyntaxNode<'_, R, K>| {
            matches!(node.kind(), SyntaxKind::Rule(_)) && span.end() <= node.span().end()
        };
        let leaf = self.leaf_at(span.start());
        leaf.and_then(|leaf| leaf.ancestors().find(covers)).unwrap_or(self.root())
    }

    /// The nodes and leaves that have just this span, innermost first. For the root, that is the span
    /// from its first token to its last.
    pub(crate) fn nodes_at(&self, span: Span) -> impl Iterator<Item = SyntaxNode<'_, R, K>> {
        let first = self.elements.partition_point(|own| own.span.start < span.start).max(1);
        let after = self.elements.partition_point(|own| own.span.start <= span.start);
        let inner = (first..after)
            .rev()
            .map(|index| self.node(index))
            .filter(move |own| own.span() == span);
        let is_root = move |root: &SyntaxNode<'_, R, K>| {
            let parts = root.children().filter(|own| self.elements[own.index].item != NO_ITEM);
            parts.map(SyntaxNode::span).reduce(Span::to).unwrap_or(span) == span
        };
        inner.chain(std::iter::once(self.root()).filter(is_root))
    }

    fn node(&self, index: usize) -> SyntaxNode<'_, R, K> {
        SyntaxNode { tree: self, index }
    }
}

/// A line for each node and leaf.
impl<R: Copy + fmt::Debug, K: Copy + fmt::Debug> fmt::Debug for SyntaxTree<R, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// Deeper lines are indented no further, so that the output stays linear in the input.
        const MAX_DEPTH: usize = 60;
        let mut depth = 0;
        for event in self.root().walk() {
            match event {
                Event::Enter(node) => {
                    writeln!(f, "{:1$}{node:?}", "", 2 * depth.min(MAX_DEPTH))?;
                    depth += 1;
                }
                Event::Leave(_) => depth -= 1,
            }
        }
        Ok(())
    }
}
