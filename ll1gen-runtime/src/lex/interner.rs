//! Numbers for values, so that a checkpoint can name a whole stack in one word.

use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use rustc_hash::{FxBuildHasher, FxHashMap};

/// Gives equal values the same number. The default value is number 0.
#[derive(Clone, Debug)]
pub(crate) struct Interner<T> {
    default: T,
    /// All others. Most parses have none, and so allocate nothing.
    values: Vec<T>,
    /// By the hash of a value, or the next free one. A text of brackets has a value for each, so
    /// none is stored twice.
    numbers: FxHashMap<u32, u32>,
    /// The number that was given last. Most often the same is asked for again.
    last: u32,
}

impl<T: Copy + Default + Eq + Hash> Interner<T> {
    pub fn new() -> Self {
        Self { default: T::default(), values: Vec::new(), numbers: FxHashMap::default(), last: 0 }
    }

    #[inline]
    pub fn number(&mut self, value: T) -> u32 {
        if value != self[self.last] {
            self.last = self.look_up(value);
        }
        self.last
    }

    fn look_up(&mut self, value: T) -> u32 {
        if value == self.default {
            return 0;
        }
        let (mut key, new) = (FxBuildHasher.hash_one(value) as u32, self.values.len() as u32 + 1);
        loop {
            let number = *self.numbers.entry(key).or_insert(new);
            if number == new {
                self.values.push(value);
            }
            if self[number] == value {
                return number;
            }
            key = key.wrapping_add(1);
        }
    }
}

impl<T> Index<u32> for Interner<T> {
    type Output = T;

    #[inline]
    fn index(&self, number: u32) -> &T {
        (number as usize).checked_sub(1).map_or(&self.default, |index| &self.values[index])
    }
}
