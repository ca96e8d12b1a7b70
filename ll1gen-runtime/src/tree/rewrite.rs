//! Puts the rewritten children of a node into a copy of it.

use super::arena::Arena;
use super::fold::ChildValues;

/// A type of node, which the generated `visit::Node` `N` can refer to.
pub trait Typed<'a, N>: Copy + 'a {
    /// The node that `any` refers to. It must be of this type.
    fn of(any: N) -> &'a Self;
}

/// A field that holds nodes.
pub trait Child<'a, N> {
    /// Takes the next values for its nodes. Says whether any is another node than before.
    fn replace(&mut self, values: &mut ChildValues<'_, N>, arena: &'a Arena) -> bool;
}

impl<'a, N, T: Typed<'a, N>> Child<'a, N> for &'a T {
    fn replace(&mut self, values: &mut ChildValues<'_, N>, _: &'a Arena) -> bool {
        let old = std::mem::replace(self, T::of(values.take()));
        !std::ptr::eq(old, *self)
    }
}

impl<'a, N, T: Typed<'a, N>> Child<'a, N> for Option<&'a T> {
    fn replace(&mut self, values: &mut ChildValues<'_, N>, arena: &'a Arena) -> bool {
        self.as_mut().is_some_and(|node| Child::replace(node, values, arena))
    }
}

impl<'a, N, T: Typed<'a, N>> Child<'a, N> for &'a [T] {
    fn replace(&mut self, values: &mut ChildValues<'_, N>, arena: &'a Arena) -> bool {
        let mut copy = None;
        for (index, old) in self.iter().enumerate() {
            let new = T::of(values.take());
            if !std::ptr::eq(old, new) {
                copy.get_or_insert_with(|| self.to_vec())[index] = *new;
            }
        }
        copy.map(|nodes| *self = arena.alloc_slice(&nodes)).is_some()
    }
}
