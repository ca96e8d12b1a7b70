//! The memory that trees live in.

use std::fmt;

use bumpalo::Bump;

/// With its bookkeeping the first block has 1 KiB, which is enough for the tree of a short line.
const FIRST_BLOCK: usize = 960;
/// A new block may always have this many bytes.
const LEAST_GROWTH: usize = 256 << 10;

/// Owns the nodes of any number of trees.
///
/// Dropping it frees them all at once, however deep they are.
pub struct Arena {
    /// Nodes are aligned to 8 bytes anyway, and knowing that saves rounding each address.
    bump: Bump<8>,
}

impl Default for Arena {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl Arena {
    /// An empty arena.
    #[must_use]
    #[inline]
    pub fn new() -> Self {
        let bump = Bump::with_min_align_and_capacity(FIRST_BLOCK);
        bump.set_allocation_limit(Some(LEAST_GROWTH));
        Self { bump }
    }

    /// Moves a value into the arena, for instance a node of a rewritten tree.
    #[inline(always)]
    pub fn alloc<T: Copy>(&self, value: T) -> &T {
        self.alloc_with(|| value)
    }

    /// Makes room first, so that the value is written straight into its place.
    #[inline(always)]
    pub(crate) fn alloc_with<T: Copy>(&self, value: impl Fn() -> T) -> &T {
        match self.bump.try_alloc_with(&value) {
            Ok(placed) => placed,
            Err(_) => self.alloc_in_new_block(value()),
        }
    }

    #[cold]
    #[inline(never)]
    fn alloc_in_new_block<T: Copy>(&self, value: T) -> &T {
        self.grown(size_of::<T>() + align_of::<T>()).alloc(value)
    }

    /// Copies a slice into the arena.
    #[inline]
    pub fn alloc_slice<T: Copy>(&self, values: &[T]) -> &[T] {
        match self.bump.try_alloc_slice_copy(values) {
            Ok(placed) => placed,
            Err(_) => self.grown(size_of_val(values) + align_of::<T>()).alloc_slice_copy(values),
        }
    }

    /// Copies a text into the arena, so that a tree parsed from the copy can outlive the original.
    pub fn alloc_str(&self, text: &str) -> &str {
        match self.bump.try_alloc_str(text) {
            Ok(placed) => placed,
            Err(_) => self.grown(text.len()).alloc_str(text),
        }
    }

    /// Forgets every tree, and keeps memory for the next one.
    pub fn reset(&mut self) {
        self.bump.reset();
    }

    /// Raises the limit so that `needed` bytes fit. Left alone, bumpalo doubles its blocks, and a
    /// large tree would take up to twice its size; under a limit it makes them smaller.
    #[cold]
    fn grown(&self, needed: usize) -> &Bump<8> {
        let size = self.bump.allocated_bytes();
        let growth = (size / 4).max(LEAST_GROWTH).max(needed.saturating_mul(3));
        self.bump.set_allocation_limit(Some(size.saturating_add(growth)));
        &self.bump
    }
}

impl fmt::Debug for Arena {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = self.bump.allocated_bytes();
        f.debug_struct("Arena").field("bytes", &bytes).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_of_any_size_fit_and_little_room_is_left_over() {
        let (arena, mut random, mut used) = (Arena::new(), 1_usize, 0);
        for round in 0..200_000 {
            random = random.wrapping_mul(1_103_515_245).wrapping_add(12_345);
            let length = if round % 50_000 == 7 { 1 + (random >> 8) % 900_000 } else { 200 };
            assert_eq!(arena.alloc_slice(&vec![round as u8; length])[length - 1], round as u8);
            assert_eq!(*arena.alloc(round), round);
            used += length + size_of_val(&round);
        }
        assert!(arena.bump.allocated_bytes() < used * 3 / 2);
    }
}
