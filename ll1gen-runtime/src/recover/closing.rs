//! The fewest tokens that close what is open.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::reader::Reader;
use super::tuning::MAX_DETOUR;
use crate::lex::Kind;
use crate::stacks::StackId;

/// Tokens to insert, each with the stack after it.
type Path = Vec<(Kind, StackId)>;

/// The tokens after which the input can end. `None` if `%greedy` has led into a dead end.
pub(super) fn to_end(reader: &mut Reader<'_>, start: StackId) -> Option<Vec<Kind>> {
    reader.trial(|reader| {
        let path = path(reader, start, usize::MAX);
        reader.stacks.step(path.last().map_or(start, |step| step.1), Kind::END)?;
        Some(path.into_iter().map(|step| step.0).collect())
    })
}

/// A short valid input from the stack of an entry point.
pub(super) fn any_input(reader: &mut Reader<'_>, start: StackId) -> Vec<Kind> {
    to_end(reader, start).unwrap_or_else(|| {
        // Only the end itself is left to read at a cost of 1.
        let path = search(reader, start, 1, usize::MAX);
        let path = path.expect("the generator has proved that there is a valid input");
        path.into_iter().map(|step| step.0).collect()
    })
}

/// Up to about `limit` tokens on the shortest way from `stack` to the end of the input.
pub(super) fn path(reader: &mut Reader<'_>, mut stack: StackId, limit: usize) -> Path {
    let mut path = Path::new();
    while path.len() < limit {
        let Some(token) = reader.stacks.graph.cheapest_token(stack) else { break };
        if token == Kind::END {
            break;
        }
        let cost = reader.stacks.graph.cost(stack);
        match reader
            .stacks
            .step(stack, token)
            .filter(|&after| reader.stacks.graph.cost(after) < cost)
        {
            Some(after) => path.push((token, after)),
            // `%greedy` gave the token to an inner construct, or `nonassoc` refused it.
            None => match search(reader, stack, cost - 1, MAX_DETOUR) {
                Some(detour) => path.extend(detour),
                None => break,
            },
        }
        stack = path.last().map_or(stack, |step| step.1);
    }
    path
}

/// A best-first search for tokens that lead from `start` to a stack of at most this cost.
fn search(reader: &mut Reader<'_>, start: StackId, goal: u32, limit: usize) -> Option<Path> {
    // Each step with the index of the one before it.
    let mut steps = vec![((Kind::END, start), 0)];
    let mut open = BinaryHeap::from([(Reverse(0), 0, 0)]);
    for _ in 0..limit {
        let (_, length, index) = open.pop()?;
        let stack = steps[index].0.1;
        if reader.stacks.graph.cost(stack) <= goal {
            let indices = std::iter::successors(Some(index), |&at| Some(steps[at].1));
            let mut path: Path = indices.take_while(|&at| at != 0).map(|at| steps[at].0).collect();
            path.reverse();
            return Some(path);
        }
        let kinds = reader.grammar.kinds.iter().copied().filter(|&kind| kind != Kind::END);
        for token in kinds.chain([Kind::ERROR]) {
            if let Some(after) = reader.stacks.step(stack, token) {
                let estimate = reader.stacks.graph.cost(after).saturating_add(length + 1);
                open.push((Reverse(estimate), length + 1, steps.len()));
                steps.push(((token, after), index));
            }
        }
    }
    None
}
