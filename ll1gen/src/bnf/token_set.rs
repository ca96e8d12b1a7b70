//! A set of small numbers.

/// A set of tokens, by index. All sets that meet have the same capacity.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TokenSet(Vec<u64>);

impl TokenSet {
    /// The empty set of numbers below `capacity`.
    pub fn new(capacity: usize) -> Self {
        Self(vec![0; capacity.div_ceil(64)])
    }

    /// Adds a number.
    pub fn insert(&mut self, token: usize) {
        self.0[token / 64] |= 1 << (token % 64);
    }

    /// Takes a number out.
    pub fn remove(&mut self, token: usize) {
        self.0[token / 64] &= !(1 << (token % 64));
    }

    /// Whether it holds a number.
    pub fn contains(&self, token: usize) -> bool {
        self.0[token / 64] & (1 << (token % 64)) != 0
    }

    /// Whether it holds none.
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    /// Whether the two have a number in common.
    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| a & b != 0)
    }

    /// Whether `other` has all its numbers.
    pub fn is_within(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a & !b == 0)
    }

    /// Adds all of `other`. Says whether any was new.
    pub fn add(&mut self, other: &Self) -> bool {
        self.add_common(other, other)
    }

    /// Adds what `a` and `b` have in common. Says whether any was new.
    pub fn add_common(&mut self, a: &Self, b: &Self) -> bool {
        let mut new = 0;
        for index in 0..self.0.len() {
            let common = a.0[index] & b.0[index];
            new |= common & !self.0[index];
            self.0[index] |= common;
        }
        new != 0
    }

    /// What the two have in common.
    pub fn common(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a & b).collect())
    }

    /// Keeps only what `other` has too.
    pub fn keep(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(a, b)| *a &= b);
    }

    /// Takes out all of `other`.
    pub fn subtract(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(a, b)| *a &= !b);
    }

    /// Its numbers, in order.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        let (mut words_read, mut rest) = (0, 0_u64);
        std::iter::from_fn(move || {
            while rest == 0 {
                rest = *self.0.get(words_read)?;
                words_read += 1;
            }
            let number = (words_read - 1) * 64 + rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(number)
        })
    }
}
