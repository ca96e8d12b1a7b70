//! The memory that trees live in.

use std::fmt;

use bumpalo::Bump;

/// Owns the nodes of any number of trees.
///
/// Dropping it frees them all at once, however deep they are.
#[derive(Default)]
pub struct Arena {
    bump: Bump,
}

impl Arena {
    /// An empty arena. It allocates nothing until it is used.
    #[must_use]
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// Moves a value into the arena, for instance a node of a rewritten tree.
    #[inline]
    pub fn alloc<T: Copy>(&self, value: T) -> &T {
        self.bump.alloc(value)
    }

    /// Copies a slice into the arena.
    #[inline]
    pub fn alloc_slice<T: Copy>(&self, values: &[T]) -> &[T] {
        self.bump.alloc_slice_copy(values)
    }

    /// Copies a text into the arena, so that a tree parsed from the copy can outlive the original.
    pub fn alloc_str(&self, text: &str) -> &str {
        self.bump.alloc_str(text)
    }

    /// Forgets every tree, and keeps memory for the next one.
    pub fn reset(&mut self) {
        self.bump.reset();
    }
}

impl fmt::Debug for Arena {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = self.bump.allocated_bytes();
        f.debug_struct("Arena").field("bytes", &bytes).finish()
    }
}
