//! Settles which tokens the rest of the input has, before `backtrack` chooses productions.
//!
//! That takes a parse of its own where tokens are soft, split or contextual. It follows all
//! productions at once, and backtracks over the readings of tokens alone.

use rustc_hash::FxHashMap;

use super::question::{Question, Undecided};
use crate::lex::{Checkpoint, Kind};
use crate::parse::{Lexed, Tokens, Work};
use crate::stacks::{Cursor, StackId, Stacks};
use crate::table::{Reading, State};

/// How each soft or split token is read, by the place after it and its kind, both as lexed.
pub(super) type Readings = FxHashMap<(Checkpoint, Kind), Reading>;

/// A reading of a token that can stand, from which the search has yet to go on.
struct Attempt {
    lexed: Lexed,
    reading: Reading,
    /// Its notes are the number of tokens before this one.
    after: Cursor<usize>,
}

/// The kinds of `next` and all later tokens, as productions know them, up to the end.
pub(super) fn settle(
    tokens: &mut Tokens<'_>,
    driver: &[State],
    question: Question,
    mut next: Lexed,
) -> Result<(Vec<Kind>, Readings), Undecided> {
    let (grammar, budget) = (&tokens.table.grammar, tokens.budget);
    let (mut taken, mut readings) = (Vec::new(), Readings::default());
    if grammar.soft_words.is_empty() && !tokens.sensitivity().to_parser {
        while next.token.kind != Kind::END && !budget.is_interrupted() {
            taken.push(next.token.kind);
            next = tokens.peek(next.after, &mut |_| unreachable!("no token is contextual"));
        }
        taken.push(Kind::END);
        return Ok((taken, readings));
    }

    let mut stacks = Stacks::new(tokens);
    let (mut stack, mut furthest) = (stack_of(tokens, &mut stacks, driver, question), 0);
    if tokens.sensitivity().to_parser && !grammar.soft_words.is_empty() {
        // A contextual token is read where any reading of the earlier ones lets it stand.
        let mut taken = stacks.read(tokens, stack, next);
        while let Some((last, stack)) = taken.filter(|(last, _)| last.token.kind != Kind::END) {
            let next = stacks.peek(tokens, &Cursor { stack, at: last.after, notes: () });
            taken = stacks.read(tokens, stack, next);
        }
    }
    let mut attempts: Vec<Attempt> = Vec::new();
    // The stacks that have come to each token with several readings. All but the last have failed.
    let mut arrivals: FxHashMap<(Checkpoint, Kind), Vec<StackId>> = FxHashMap::default();
    loop {
        let is_new = !grammar.has_readings(next.token.kind) || {
            let earlier = arrivals.entry((next.after, next.token.kind)).or_default();
            budget.spend(Work::Stacks, earlier.len() as u64);
            let is_new = !earlier.iter().any(|&other| stacks.graph.are_alike(other, stack));
            earlier.extend(is_new.then_some(stack));
            is_new
        };
        let step = |reading: Reading| is_new.then(|| stacks.step(stack, reading.kind))?;
        let older = attempts.len();
        attempts.extend(grammar.viable_readings(next.token.kind, step).map(|(reading, stack)| {
            let at = tokens.read_as(next, reading).after;
            Attempt { lexed: next, reading, after: Cursor { stack, at, notes: taken.len() } }
        }));
        attempts[older..].reverse();

        furthest = furthest.max(taken.len());
        let max_steps = budget.allowances.max_backtracking(furthest);
        if budget.spent(Work::Stacks) > max_steps || budget.is_interrupted() {
            return Err(Undecided::TooCostly);
        }
        let Attempt { lexed, reading, after } = attempts.pop().ok_or(Undecided::Invalid)?;
        taken.truncate(after.notes);
        taken.push(reading.kind);
        if lexed.token.kind == Kind::END {
            return Ok((taken, readings));
        }
        if grammar.has_readings(lexed.token.kind) {
            readings.insert((lexed.after, lexed.token.kind), reading);
        }
        (stack, next) = (after.stack, stacks.peek(tokens, &after));
    }
}

/// The driver's stack, with what the question is about on top.
fn stack_of(
    tokens: &Tokens<'_>,
    stacks: &mut Stacks<'_>,
    driver: &[State],
    question: Question,
) -> StackId {
    let below = stacks.graph.stack_of(driver);
    match question {
        Question::Reading { state } => stacks.graph.push(state, below),
        Question::Production { decision } => {
            let productions = tokens.table.decision(decision).productions();
            let tops: Vec<_> =
                productions.map(|(_, state)| stacks.graph.push(state, below)).collect();
            stacks.graph.fork(tops.into_iter()).expect("a decision has productions")
        }
    }
}
