//! Sorting that is compiled once. The standard sorts are compiled again for each type and key,
//! which made them a good part of every user's first build.

use std::cmp::Ordering;

/// Stable sorts, for lists whose order matters more than the speed of finding it.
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

/// The items in order, each once.
pub fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.order();
    items.dedup();
    items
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
        assert_eq!(distinct([3, 1, 3, 2, 1]), [1, 2, 3]);
    }
}
