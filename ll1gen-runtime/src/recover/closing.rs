//! The fewest tokens that close what is open.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::reader::Reader;
use super::repair::inserted;
use super::tuning::MAX_DETOUR;
use crate::lex::{Kind, Lexeme};
use crate::stacks::StackId;
use crate::text::Span;

/// The columns of tokens to insert, each with the stack after it.
type Path = Vec<(Kind, StackId)>;

/// The tokens after which the input can end. `None` if `%greedy` has led into a dead end.
pub(super) fn to_end(reader: &mut Reader<'_>, start: StackId) -> Option<Vec<Kind>> {
    reader.trial(|reader| {
        let path = path(reader, start, usize::MAX);
        reader.stacks.step_any(path.last().map_or(start, |step| step.1), Kind::END)?;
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
        if token == Kind::END && can_end(reader, stack) {
            break;
        }
        let cost = reader.stacks.graph.cost(stack);
        let step = reader.stacks.step_any(stack, token);
        match step.filter(|&(_, after)| reader.stacks.graph.cost(after) < cost) {
            Some(step) => path.push(step),
            // `%greedy` gave the token to an inner construct, or `nonassoc` or a condition refused
            // it.
            None => match search(reader, stack, (cost - 1).max(1), MAX_DETOUR) {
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
    // Many tokens, and all variants of one, often lead to the same stack.
    let mut seen = FxHashSet::default();
    for _ in 0..limit {
        let (_, length, index) = open.pop()?;
        let stack = steps[index].0.1;
        let cost = reader.stacks.graph.cost(stack);
        if cost <= goal && (cost > 1 || can_end(reader, stack)) {
            let indices = std::iter::successors(Some(index), |&at| Some(steps[at].1));
            let mut path: Path = indices.take_while(|&at| at != 0).map(|at| steps[at].0).collect();
            path.reverse();
            return Some(path);
        }
        let grammar = reader.grammar;
        let kinds = grammar.kinds.iter().copied().filter(|&kind| kind != Kind::END);
        for token in kinds.chain([Kind::ERROR]).flat_map(|kind| grammar.variants(kind)) {
            if let Some(after) = reader.stacks.step(stack, token)
                && seen.insert(reader.stacks.graph.digest(after))
            {
                let estimate = reader.stacks.graph.cost(after).saturating_add(length + 1);
                open.push((Reverse(estimate), length + 1, steps.len()));
                steps.push(((token, after), index));
            }
        }
    }
    None
}

/// For a stack that lacks only the end of the input: whether no condition forbids that.
fn can_end(reader: &mut Reader<'_>, stack: StackId) -> bool {
    !reader.grammar.has_conditions() || reader.stacks.step_any(stack, Kind::END).is_some()
}

/// Tokens that lead from a stack to the end of the input, and that end. All are missing.
pub(super) fn made_up(
    reader: &mut Reader<'_>,
    mut stack: StackId,
    kinds: &[Kind],
    place: Span,
) -> Vec<Lexeme> {
    let (grammar, end) = (reader.grammar, Span::empty_at(reader.tokens.text.len() as u32));
    let mut tokens = Vec::from_iter(kinds.iter().map(|&column| inserted(grammar, column, place)));
    // Only its gap is in doubt.
    if grammar.reads_gaps() {
        stack =
            kinds.iter().fold(stack, |own, &column| reader.stacks.step(own, column).unwrap_or(own));
        let column = reader.stacks.step_any(stack, Kind::END).map(|(column, _)| column);
        tokens.extend(
            column.map(|column| Lexeme { is_missing: false, ..inserted(grammar, column, end) }),
        );
    }
    tokens
}
