//! Algorithms on a graph whose nodes are numbers. None recurses, as graphs may be deep.

use std::collections::VecDeque;

/// The strongly connected groups, by Tarjan's method. A group comes after all that it leads to.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const DONE: usize = usize::MAX;
    // 0 for a node not yet seen, else the least place on `open` that it reaches, plus 1.
    let mut low = vec![0; edges.len()];
    let (mut open, mut groups) = (Vec::new(), Vec::new());
    for root in 0..edges.len() {
        let mut path = vec![(root, 0, 0)];
        while let Some((node, next_edge, mut place)) = path.pop() {
            if next_edge == 0 {
                if low[node] != 0 {
                    continue;
                }
                open.push(node);
                (low[node], place) = (open.len(), open.len());
            } else {
                low[node] = low[node].min(low[edges[node][next_edge - 1]]);
            }
            if let Some(&target) = edges[node].get(next_edge) {
                path.extend([(node, next_edge + 1, place), (target, 0, 0)]);
            } else if low[node] == place {
                let group = open.split_off(place - 1);
                group.iter().for_each(|&member| low[member] = DONE);
                groups.push(group);
            }
        }
    }
    groups
}

/// For each node, the index of its group.
pub fn group_of(groups: &[Vec<usize>]) -> Vec<usize> {
    let mut group_of = vec![0; groups.iter().map(Vec::len).sum()];
    for (index, group) in groups.iter().enumerate() {
        group.iter().for_each(|&node| group_of[node] = index);
    }
    group_of
}

/// The graph with every edge turned round.
pub fn reversed(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut reversed = vec![Vec::new(); edges.len()];
    for (node, targets) in edges.iter().enumerate() {
        for &target in targets {
            if reversed[target].last() != Some(&node) {
                reversed[target].push(node);
            }
        }
    }
    reversed
}

/// For each node, whether a path of any length leads to it from one of the roots.
pub fn reachable(edges: &[Vec<usize>], roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut is_reached = vec![false; edges.len()];
    let mut pending: Vec<_> = roots.into_iter().collect();
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut is_reached[node], true) {
            pending.extend(&edges[node]);
        }
    }
    is_reached
}

/// Updates each node, and again whenever one that it `needs` says that it has changed.
pub fn settle(needs: &[Vec<usize>], mut update: impl FnMut(usize) -> bool) {
    let users = reversed(needs);
    let mut queue: VecDeque<_> =
        components(needs).into_iter().flat_map(|g| g.into_iter().rev()).collect();
    let mut is_queued = vec![true; needs.len()];
    while let Some(node) = queue.pop_front() {
        is_queued[node] = false;
        if update(node) {
            queue.extend(
                users[node].iter().filter(|&&u| !std::mem::replace(&mut is_queued[u], true)),
            );
        }
    }
}

/// Parts `0..count` into the sets that the pairs join, each in order, ordered by their least.
pub fn clusters(count: usize, pairs: impl IntoIterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
    let mut edges = vec![Vec::new(); count];
    for (a, b) in pairs {
        edges[a].push(b);
        edges[b].push(a);
    }
    let mut clusters = components(&edges);
    clusters.iter_mut().for_each(|cluster| cluster.sort_unstable());
    clusters
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn groups_come_after_what_they_lead_to() {
        let edges = [vec![1], vec![2, 3], vec![0], vec![4], vec![3], vec![5, 0]];
        assert_eq!(components(&edges), [vec![3, 4], vec![0, 1, 2], vec![5]]);
    }

    #[test]
    fn clusters_keep_their_order() {
        assert_eq!(clusters(5, [(4, 0), (3, 1), (2, 4)]), [vec![0, 2, 4], vec![1, 3]]);
    }
}
