//! How far recovery has come: the tokens accepted so far, and the cursor before each.

use super::indentation::Misfit;
use super::reader::{Accepted, Cursor, Reader};
use super::repair::{Repair, Site, inserted};
use crate::lex::{Kind, Lexeme};
use crate::predict::{Allowance, Limits};
use crate::text::Span;

/// By bytes: the steps allowed for reading the input. Only a very ambiguous grammar comes near.
const WORK_ALLOWED: Allowance = Allowance { base: 200_000_000, each: 500 };

/// The tokens accepted so far.
pub(super) struct History {
    pub tokens: Vec<Lexeme>,
    /// The cursor before each token, and the one after them all.
    pub cursors: Vec<Cursor>,
    /// How many tokens there were after the last repair.
    pub settled: usize,
    /// The index at which each repair was made, in order.
    pub repaired: Vec<usize>,
    /// The misfits, each with the index of its line's first token.
    pub misfits: Vec<(usize, Misfit)>,
    /// The token after them all, which cannot stand there.
    pub found: Lexeme,
}

impl History {
    /// The index that the token found would have.
    pub fn end(&self) -> usize {
        self.tokens.len()
    }

    /// The cursor before the token found.
    pub fn cursor(&self) -> Cursor {
        self.cursors[self.end()]
    }

    /// The token at an index up to `end`.
    pub fn token(&self, at: usize) -> Lexeme {
        if at == self.end() { self.found } else { self.tokens[at] }
    }

    /// The place for a repair before the token at an index.
    pub fn site(&self, at: usize) -> Site {
        Site::new(at, self.cursors[at])
    }

    /// The indices from the token found back to the last repair, but no more than `limit` back.
    pub fn recent(&self, limit: usize) -> impl Iterator<Item = usize> + use<> {
        (self.settled.max(self.end().saturating_sub(limit))..=self.end()).rev()
    }

    /// Where a token stands that is inserted at an index: right after the one before it.
    pub fn gap(&self, at: usize) -> Span {
        let before = self.tokens[..at].last();
        Span::empty_at(before.map_or(self.token(0).span.start, |token| token.span.end))
    }

    /// The place of the tokens that a repair deletes, or else of the gap that it fills.
    pub fn place(&self, repair: &Repair) -> Span {
        repair.deleted.map_or(self.gap(repair.at), |deleted| deleted.span)
    }

    /// The cursor after a repair. Tells `emit` each token that it accepts on the way there.
    ///
    /// An insertion may come before earlier repairs. Those stand, so the tokens up to the last of
    /// them are taken as they are, and the cursor is the one after that.
    pub fn try_repair(
        &self,
        reader: &mut Reader<'_>,
        repair: &Repair,
        emit: &mut dyn FnMut(Accepted),
    ) -> Option<Cursor> {
        let mut cursor = repair.make(reader, self.cursors[repair.at], self.gap(repair.at), emit)?;
        debug_assert!(repair.at >= self.settled || repair.size() == repair.insert.len());
        for at in repair.at..self.settled {
            let accepted =
                reader.reread(&cursor, self.tokens[at], self.cursors[at + 1].checkpoint)?;
            cursor = accepted.after;
            emit(accepted);
        }
        Some(cursor)
    }

    fn push(&mut self, accepted: Accepted) {
        self.misfits.extend(accepted.misfit.map(|misfit| (self.tokens.len(), misfit)));
        self.tokens.push(accepted.token);
        self.cursors.push(accepted.after);
    }
}

/// Why reading stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    End,
    Error,
    Overworked,
}

pub(super) struct Progress<'a> {
    pub reader: Reader<'a>,
    pub history: History,
    /// The steps that `advance` has taken.
    work: u64,
    max_stacks: u64,
}

impl<'a> Progress<'a> {
    pub fn new(reader: Reader<'a>, start: Cursor, limits: &Limits) -> Self {
        let max_stacks = limits.recovery_stacks.of(reader.tokens.text.len());
        let found = Lexeme::new(Kind::END, Span::default());
        let history = History {
            tokens: Vec::new(),
            cursors: vec![start],
            settled: 0,
            repaired: Vec::new(),
            misfits: Vec::new(),
            found,
        };
        Self { reader, history, work: 0, max_stacks }
    }

    /// Accepts tokens for as long as it can. `history.found` is then the next one.
    pub fn advance(&mut self) -> Stop {
        let Self { reader, history, work, max_stacks } = self;
        let allowed = WORK_ALLOWED.of(reader.tokens.text.len());
        loop {
            let work_before = reader.stacks.graph.work;
            let result = reader.read(&history.cursor());
            *work += reader.stacks.graph.work - work_before;
            history.found = result.as_ref().map_or_else(|&found| found, |accepted| accepted.token);
            let Ok(accepted) = result else { return Stop::Error };
            if accepted.token.kind == Kind::END {
                return Stop::End;
            }
            if *work > allowed || reader.stacks.graph.count() > *max_stacks {
                return Stop::Overworked;
            }
            history.push(accepted);
        }
    }

    pub fn apply(&mut self, repair: &Repair) {
        let Self { reader, history, .. } = self;
        let mut added = Vec::new();
        let after = history.try_repair(reader, repair, &mut |accepted| added.push(accepted));
        let later = history.repaired.partition_point(|&at| at <= repair.at);
        history.repaired[later..].iter_mut().for_each(|at| *at += repair.insert.len());
        history.repaired.insert(later, repair.at);
        history.tokens.truncate(repair.at);
        history.cursors.truncate(repair.at + 1);
        history.misfits.truncate(history.misfits.partition_point(|&(at, _)| at < repair.at));
        added.into_iter().for_each(|accepted| history.push(accepted));
        history.settled = history.tokens.len();
        history.cursors[history.settled] = after.expect("a repair is tried before it is chosen");
    }

    /// The tokens, after a last repair that makes them a whole input.
    pub fn finish(mut self, repair: &Repair) -> Vec<Lexeme> {
        let place = self.history.place(repair);
        self.history.tokens.truncate(repair.at);
        self.history.tokens.extend(repair.insert.iter().map(|&kind| inserted(kind, place)));
        self.history.tokens
    }
}
