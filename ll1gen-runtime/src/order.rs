//! Sorting that is compiled once. The standard sorts are compiled again for each type and key,
//! and that adds up to about 5% of the time that this crate and the generator take to build.

use std::cmp::Ordering;

/// Stable sorts that are slower than the standard ones, for all but the hottest loops.
pub trait Order<T> {
    /// Sorts by a key.
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K);

    /// Sorts.
    fn order(&mut self)
    where
        T: Ord;
}

impl<T> Order<T> for [T] {
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        for (a, b) in swaps(self.len(), &|a, b| key(&self[a]).cmp(&key(&self[b]))) {
            self.swap(a, b);
        }
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        for (a, b) in swaps(self.len(), &|a, b| self[a].cmp(&self[b])) {
            self.swap(a, b);
        }
    }
}

/// The swaps that sort a list whose items compare so.
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let mut sources: Vec<_> = (0..len).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    let mut swaps = Vec::new();
    // Follows each cycle of the permutation, and marks it done on the way.
    for start in 0..len {
        let mut at = start;
        loop {
            let source = std::mem::replace(&mut sources[at], at);
            if source == start || source == at {
                break;
            }
            swaps.push((at, source));
            at = source;
        }
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        for len in 0..60 {
            let mut ours: Vec<_> = (0..len).map(|at| ((at * at * 7 + len) % 11, at)).collect();
            let mut standard = ours.clone();
            ours.order_by(|item| item.0);
            standard.sort_by_key(|item| item.0);
            assert_eq!(ours, standard);
        }
    }
}
