//! Settles which tokens a stretch has, before any production is chosen.
//!
//! That takes a parse of its own up to the last soft, split or contextual token. It follows all
//! productions at once, and backtracks over the readings of tokens alone.

use rustc_hash::FxHashMap;

use super::stretch::Stretch;
use crate::lex::{Checkpoint, Kind};
use crate::parse::{Lexed, Tokens, Work};
use crate::predict::question::Undecided;
use crate::pushdown::Automaton;
use crate::stacks::{Cursor, StackId, Stacks};
use crate::table::Reading;

/// A token as the lexer gave it: the place after it, and its kind.
type Word = (Checkpoint, Kind);

/// For each soft or split token: the index of its reading.
pub(super) type Readings = FxHashMap<Word, u32>;

/// How far a way to read the stretch has come.
#[derive(Clone, Copy, Default)]
struct Count {
    tokens: usize,
    /// How many more closers than openers those are.
    closers: i32,
}

/// A reading of a token that can stand, from which the search has yet to go on.
struct Attempt {
    lexed: Lexed,
    reading: Reading,
    /// Its count leaves this token out.
    after: Cursor<Count>,
}

/// The columns of `next` and the later tokens of the stretch, and the end.
pub(super) fn settle(
    tokens: &mut Tokens<'_>,
    automaton: &mut Automaton,
    stretch: &Stretch,
    mut next: Lexed,
) -> Result<(Vec<Kind>, Readings), Undecided> {
    let (grammar, budget) = (&tokens.table.grammar, tokens.budget);
    let mut stacks = Stacks::new(tokens, Some(automaton));
    let (mut stack, mut count) = (stacks.graph.stack_of(&stretch.states), Count::default());
    let (mut kinds, mut readings) = (Vec::new(), Readings::default());
    let mut attempts: Vec<Attempt> = Vec::new();
    // The stacks that have come to each token with several readings. All but the last have failed.
    let mut arrivals: FxHashMap<Word, Vec<StackId>> = FxHashMap::default();
    // Up to this offset it is known that a token in doubt is still to come.
    let mut doubt = None;
    loop {
        if attempts.is_empty() && doubt.is_none_or(|offset| offset < next.after.offset) {
            match read_plainly(tokens, stretch, next, count, &mut kinds) {
                Ok(()) => return Ok((kinds, readings)),
                Err(offset) => doubt = Some(offset),
            }
        }
        if grammar.has_readings(next.token.kind) && arrivals.is_empty() {
            read_contextual_tokens(tokens, &mut stacks, stretch, stack, next, count)?;
        }
        let is_new = !grammar.has_readings(next.token.kind) || {
            let earlier = arrivals.entry((next.after, next.token.kind)).or_default();
            budget.spend(Work::Stacks, earlier.len() as u64);
            let is_new = !earlier.iter().any(|&other| stacks.graph.are_alike(other, stack));
            earlier.extend(is_new.then_some(stack));
            is_new
        };
        let step = |reading: Reading| {
            is_new.then(|| stacks.step(stack, grammar.column(reading.kind, next.token.gap)))?
        };
        let older = attempts.len();
        attempts.extend(grammar.viable_readings(next.token.kind, step).map(|(reading, stack)| {
            let at = tokens.read_as(next, reading).after;
            Attempt { lexed: next, reading, after: Cursor { stack, at, notes: count } }
        }));
        attempts[older..].reverse();

        check(tokens, &stacks)?;
        let Attempt { lexed, reading, after } = attempts.pop().ok_or(Undecided::Invalid)?;
        (stack, count) = (after.stack, after.notes);
        if grammar.has_readings(lexed.token.kind) {
            readings.insert((lexed.after, lexed.token.kind), reading.index);
        }
        if count.take(tokens, stretch, grammar.column(reading.kind, lexed.token.gap), &mut kinds) {
            return Ok((kinds, readings));
        }
        next = stacks.peek(tokens, &after);
    }
}

impl Count {
    /// Adds a token to the kinds so far. Says whether it is the last of the stretch.
    fn take(
        &mut self,
        tokens: &Tokens<'_>,
        stretch: &Stretch,
        kind: Kind,
        kinds: &mut Vec<Kind>,
    ) -> bool {
        kinds.truncate(self.tokens);
        kinds.push(kind);
        self.tokens += 1;
        self.closers -= tokens.table.brackets().change(kind);
        let is_closed = stretch.ends_after(self.closers);
        kinds.extend(is_closed.then_some(Kind::END));
        is_closed || tokens.table.grammar.kind_of(kind) == Kind::END
    }
}

/// Reads the rest of the stretch without a parse.
///
/// # Errors
///
/// If a token in it is soft, split or contextual: an offset at or before the end of that token.
fn read_plainly(
    tokens: &mut Tokens<'_>,
    stretch: &Stretch,
    mut next: Lexed,
    mut count: Count,
    kinds: &mut Vec<Kind>,
) -> Result<(), u32> {
    while !tokens.table.grammar.has_readings(next.token.kind) && !tokens.budget.is_interrupted() {
        if count.take(tokens, stretch, tokens.table.grammar.column_of(next.token), kinds) {
            return Ok(());
        }
        next = tokens.peek_alone(next.after).ok_or(next.after.offset)?;
    }
    Err(next.after.offset)
}

/// A contextual token is read where any reading of the earlier ones lets it stand. So this follows
/// all readings at once, the hindmost first, and leaves such tokens in the buffer.
fn read_contextual_tokens(
    tokens: &mut Tokens<'_>,
    stacks: &mut Stacks<'_>,
    stretch: &Stretch,
    mut stack: StackId,
    mut next: Lexed,
    Count { mut closers, .. }: Count,
) -> Result<(), Undecided> {
    let table = tokens.table;
    // One for each place that a reading has come to, with its count of closers.
    let mut cursors: Vec<Cursor<i32>> = Vec::new();
    while tokens.sensitivity().to_parser {
        let step = |reading: Reading| {
            stacks.step(stack, table.grammar.column(reading.kind, next.token.gap))
        };
        for (reading, stack) in Vec::from_iter(table.grammar.viable_readings(next.token.kind, step))
        {
            let closers = closers - table.brackets().change(reading.kind);
            if reading.kind == Kind::END || stretch.ends_after(closers) {
                continue;
            }
            let at = tokens.read_as(next, reading).after;
            tokens.budget.spend(Work::Stacks, cursors.len() as u64);
            match cursors.iter_mut().find(|cursor| cursor.at == at) {
                Some(cursor) => {
                    let both = stacks.graph.fork([cursor.stack, stack].into_iter());
                    cursor.stack = both.expect("there are two stacks");
                }
                None => cursors.push(Cursor { stack, at, notes: closers }),
            }
        }
        check(tokens, stacks)?;
        let hindmost = (0..cursors.len()).min_by_key(|&index| cursors[index].at.offset);
        let Some(cursor) = hindmost.map(|index| cursors.remove(index)) else { break };
        (stack, closers, next) = (cursor.stack, cursor.notes, stacks.peek(tokens, &cursor));
    }
    Ok(())
}

fn check(&Tokens { budget, .. }: &Tokens<'_>, stacks: &Stacks<'_>) -> Result<(), Undecided> {
    let is_over = budget.spent(Work::Stacks) > budget.granted(budget.allowances.backtracking)
        || stacks.graph.count() > budget.granted(budget.allowances.recovery_stacks);
    if is_over || budget.is_interrupted() { Err(Undecided::TooCostly) } else { Ok(()) }
}
