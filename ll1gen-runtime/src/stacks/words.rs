//! Takes a soft or split token in all its readings at once.
//!
//! A cursor has one place. So the pieces of `>>` are read up to its end, where they meet the whole
//! literal again, and the stacks of both are merged. Sometimes they do not meet: `>=` and `=` may be
//! `>` and `==`, or the pieces leave the lexer in another mode. Then the reading that gets further
//! is the only one.

use super::{Cursor, StackId, Stacks};
use crate::lex::Kind;
use crate::parse::{Lexed, Tokens};

/// Readings that do not meet again are compared over so many tokens. The better wins a tie.
const HORIZON: usize = 256;

/// A token that was taken, and the stack after it.
type Taken = (Lexed, StackId);

impl Stacks<'_> {
    pub(super) fn read_word(
        &mut self,
        tokens: &mut Tokens<'_>,
        from: StackId,
        whole: Lexed,
    ) -> Option<Taken> {
        let (merged, apart) = self.merge_readings(tokens, from, whole, u32::MAX)?;
        let Some(apart) = apart else { return Some(merged) };
        let stop = self.stop_after(tokens, apart);
        let is_further = stop >= whole.token.span.end && stop > self.stop_after(tokens, merged);
        Some(if is_further { apart } else { merged })
    }

    /// The best reading with all that meet it, and the best of the others. None may reach past
    /// the offset `end`.
    fn merge_readings(
        &mut self,
        tokens: &mut Tokens<'_>,
        from: StackId,
        whole: Lexed,
        end: u32,
    ) -> Option<(Taken, Option<Taken>)> {
        let grammar = &self.graph.tops.table.grammar;
        let viable = grammar.viable_readings(whole.token.kind, |reading| {
            let fits = reading.length.is_some() || whole.token.span.end <= end;
            fits.then(|| self.step(from, grammar.column(reading.kind, whole.token.gap)))?
        });
        let viable: Vec<_> =
            viable.map(|(own, stack)| (tokens.read_as(whole, own), stack)).collect();
        let (best, mut stacks, mut apart) = (viable.first()?.0, Vec::new(), None);
        for taken in viable {
            match self.meet(tokens, taken, best) {
                Some(stack) => stacks.push(stack),
                None => apart = apart.or(Some(taken)),
            }
        }
        Some(((best, self.graph.fork(stacks.into_iter())?), apart))
    }

    /// The stack after the rest of a literal, if that leads to the same place as `best` does.
    fn meet(&mut self, tokens: &mut Tokens<'_>, first: Taken, best: Lexed) -> Option<StackId> {
        let ((mut piece, mut stack), end) = (first, best.token.span.end);
        while piece.token.span.end < end {
            let next = self.peek(tokens, &Cursor { stack, at: piece.after, notes: () });
            // A repaired input has no lexer, and can split a literal into literals only.
            self.graph.tops.table.grammar.literal(next.token.kind)?;
            (piece, stack) = self.merge_readings(tokens, stack, next, end)?.0;
        }
        (piece.after == best.after).then_some(stack)
    }

    /// The offset of the first token that cannot stand after this one, or else `u32::MAX`.
    fn stop_after(&mut self, tokens: &mut Tokens<'_>, (mut last, mut stack): Taken) -> u32 {
        let (trial, mut stop) = (self.graph.begin_trial(), u32::MAX);
        for _ in 0..HORIZON {
            let next = self.peek(tokens, &Cursor { stack, at: last.after, notes: () });
            match self.merge_readings(tokens, stack, next, u32::MAX) {
                None => stop = next.token.span.start,
                Some((taken, _)) => (last, stack) = taken,
            }
            if stop != u32::MAX || next.token.kind == Kind::END {
                break;
            }
        }
        self.graph.end_trial(trial);
        stop
    }
}
