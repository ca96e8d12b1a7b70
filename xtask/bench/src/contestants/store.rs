//! Where nodes live. One parser serves both stores, so that they differ in allocation alone.

use bumpalo::Bump;
use std::ops::Deref;

/// A way to allocate nodes and lists of nodes.
pub trait Store<'a>: Copy + 'a {
    /// A pointer to a child.
    type Ptr<T: 'a>: Deref<Target = T>;
    /// A finished list.
    type List<T: 'a>: Deref<Target = [T]>;
    /// A list that is being read.
    type Open<T>;
    /// What all open lists of one item type share.
    type Scratch<T>: Default;

    fn alloc<T: 'a>(self, node: T) -> Self::Ptr<T>;
    fn open<T>(scratch: &Self::Scratch<T>) -> Self::Open<T>;
    fn push<T>(scratch: &mut Self::Scratch<T>, list: &mut Self::Open<T>, item: T);
    fn close<T: 'a>(self, scratch: &mut Self::Scratch<T>, list: Self::Open<T>) -> Self::List<T>;
}

/// Plain `Box` and `Vec`.
#[derive(Clone, Copy)]
pub struct Heap;

impl<'a> Store<'a> for Heap {
    type Ptr<T: 'a> = Box<T>;
    type List<T: 'a> = Vec<T>;
    type Open<T> = Vec<T>;
    type Scratch<T> = ();

    fn alloc<T: 'a>(self, node: T) -> Box<T> {
        Box::new(node)
    }

    fn open<T>(_: &()) -> Vec<T> {
        Vec::new()
    }

    fn push<T>(_: &mut (), list: &mut Vec<T>, item: T) {
        list.push(item);
    }

    fn close<T: 'a>(self, _: &mut (), list: Vec<T>) -> Vec<T> {
        list
    }
}

/// An arena cannot take back the buffers that a growing list leaves behind, so an open list is
/// the top of a stack and moves into the arena when it is complete.
impl<'a> Store<'a> for &'a Bump {
    type Ptr<T: 'a> = &'a T;
    type List<T: 'a> = &'a [T];
    type Open<T> = usize;
    type Scratch<T> = Vec<T>;

    fn alloc<T: 'a>(self, node: T) -> &'a T {
        Bump::alloc(self, node)
    }

    fn open<T>(stack: &Vec<T>) -> usize {
        stack.len()
    }

    fn push<T>(stack: &mut Vec<T>, _: &mut usize, item: T) {
        stack.push(item);
    }

    fn close<T: 'a>(self, stack: &mut Vec<T>, start: usize) -> &'a [T] {
        self.alloc_slice_fill_iter(stack.drain(start..))
    }
}
