//! Moving a node without tokens to the start of its parent.
//!
//! In `decl = vis NAME; vis = "pub" | ;` an empty `vis` is built before anyone knows that it comes
//! first in a `decl`. It stands at the end of the token before it, which is outside that `decl`.
//! So the parent moves it.

use super::arena::Arena;
use super::token::Token;
use crate::text::Span;

/// A node that can be without tokens, or a field that holds such nodes.
pub trait Movable<'a>: Copy {
    /// Whether it has a node that starts before this offset.
    fn starts_before(&self, offset: usize) -> bool;

    /// A copy in which the nodes that start before the empty span `to` stand there.
    #[must_use]
    fn moved(self, to: Span, arena: &'a Arena) -> Self;
}

/// In an empty node, that is a token of `%layout` or `%newline`.
impl<'a> Movable<'a> for Token<'a> {
    #[inline]
    fn starts_before(&self, offset: usize) -> bool {
        self.span.start() < offset
    }

    fn moved(self, to: Span, _: &'a Arena) -> Self {
        Self { span: to, ..self }
    }
}

impl<'a, T: Movable<'a>> Movable<'a> for &'a T {
    #[inline]
    fn starts_before(&self, offset: usize) -> bool {
        T::starts_before(self, offset)
    }

    fn moved(self, to: Span, arena: &'a Arena) -> Self {
        arena.alloc(T::moved(*self, to, arena))
    }
}

impl<'a, T: Movable<'a>> Movable<'a> for Option<T> {
    #[inline]
    fn starts_before(&self, offset: usize) -> bool {
        self.is_some_and(|node| node.starts_before(offset))
    }

    fn moved(self, to: Span, arena: &'a Arena) -> Self {
        self.map(|node| node.moved(to, arena))
    }
}

impl<'a, T: Movable<'a>> Movable<'a> for &'a [T] {
    #[inline]
    fn starts_before(&self, offset: usize) -> bool {
        self.first().is_some_and(|node| node.starts_before(offset))
    }

    fn moved(self, to: Span, arena: &'a Arena) -> Self {
        let mut nodes = self.to_vec();
        for node in nodes.iter_mut().take_while(|node| node.starts_before(to.start())) {
            *node = node.moved(to, arena);
        }
        arena.alloc_slice(&nodes)
    }
}
