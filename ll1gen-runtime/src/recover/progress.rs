//! How far recovery has come: the tokens accepted so far, and the cursor before each.

use super::closing;
use super::indentation::Misfit;
use super::reader::{Accepted, Cursor, Place, Reader};
use super::repair::{Repair, Site};
use super::tuning::WITHOUT_SETS_FACTOR;
use crate::error::{ErrorKind, SyntaxError};
use crate::lex::{Kind, Lexeme};
use crate::parse::{Allowance, Allowances, Resume, Tokens, Work};
use crate::pushdown::Automaton;
use crate::text::{Span, first_offset};

/// The tokens accepted so far.
pub(super) struct History {
    pub tokens: Vec<Lexeme>,
    /// The cursor before each token, and the one after them all.
    pub cursors: Vec<Cursor>,
    /// How many tokens there were after the last repair.
    pub settled: usize,
    /// The index at which each repair was made, in order.
    pub repaired: Vec<usize>,
    /// The places of the text that those deleted.
    pub deleted: Vec<Span>,
    /// The misfits, each with the index of its line's first token.
    pub misfits: Vec<(usize, Misfit)>,
    /// The token after them all, which cannot stand there.
    pub found: Lexeme,
}

impl History {
    /// No tokens yet, from a cursor on.
    pub fn new(start: Cursor) -> Self {
        let (tokens, repaired, deleted, misfits) = Default::default();
        let found = Lexeme::new(Kind::END, Span::default());
        Self { tokens, cursors: vec![start], settled: 0, repaired, deleted, misfits, found }
    }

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

    /// Where the last token with text ends, if there is any. It may be before the first cursor.
    pub fn text_end(&self, text: &str) -> Option<u32> {
        let last = self.tokens.iter().rfind(|token| !token.span.is_empty());
        let start = Some(self.cursors[0].at.offset).filter(|&at| at as usize > first_offset(text));
        last.map(|token| token.span.end).or(start)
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
            let accepted = reader.reread(&cursor, self.tokens[at], self.cursors[at + 1].at)?;
            cursor = accepted.after;
            emit(accepted);
        }
        Some(cursor)
    }

    #[inline]
    pub fn push(&mut self, accepted: Accepted) {
        self.misfits.extend(accepted.misfit.map(|misfit| (self.tokens.len(), misfit)));
        // A quote inserted before the first token makes text of the blanks before that token.
        let start = accepted.token.span.start;
        let later =
            self.tokens.iter_mut().rev().take_while(|t| t.is_missing && t.span.start > start);
        later.for_each(|token| token.span = Span::empty_at(start));
        self.tokens.push(accepted.token);
        self.cursors.push(accepted.after);
    }
}

/// The tokens from a place through the end of the input, in which a trial has found no mistake.
pub(super) struct KnownRest {
    pub from: Place,
    pub tokens: Vec<Lexeme>,
}

pub(super) struct Progress<'a> {
    pub reader: Reader<'a>,
    pub history: History,
    /// `next_error` stops where this begins.
    pub rest: Option<KnownRest>,
    /// The steps that `next_error` has taken.
    steps: u64,
}

impl<'a> Progress<'a> {
    pub fn new(tokens: Tokens<'a>, automaton: Option<&'a mut Automaton>, from: &Resume) -> Self {
        let (reader, start) = Reader::new(tokens, automaton, from);
        Self { reader, history: History::new(start), rest: None, steps: 0 }
    }

    /// Accepts tokens for as long as it can, and says whether the next one, `history.found`, is an
    /// error. Fails at an allowance, or at a limit of the caller.
    pub fn next_error(&mut self) -> Result<bool, SyntaxError> {
        let Self { reader, history, rest, steps } = self;
        let Tokens { budget, text, .. } = reader.tokens;
        let Allowances { recovery_steps, recovery_stacks, .. } = *budget.allowances;
        let factor = if reader.grammar.has_error_productions { WITHOUT_SETS_FACTOR } else { 1 };
        let granted = |own: Allowance| budget.granted(Allowance { each: own.each * factor, ..own });
        loop {
            if rest.as_ref().is_some_and(|rest| rest.from == reader.place(&history.cursor())) {
                return Ok(false);
            }
            let spent = budget.spent(Work::Stacks);
            let result = reader.read(&history.cursor());
            *steps += budget.spent(Work::Stacks) - spent;
            history.found = result.as_ref().map_or_else(|&found| found, |accepted| accepted.token);
            reader.tokens.check(history.found.span)?;
            let Ok(accepted) = result else { return Ok(true) };
            if accepted.token.kind == Kind::END {
                *rest = None;
                return Ok(false);
            }
            if *steps > granted(recovery_steps)
                || reader.stacks.graph.count() > granted(recovery_stacks)
            {
                return Err(too_ambiguous(text, history.found.span));
            }
            history.push(accepted);
        }
    }

    pub fn apply(&mut self, repair: &Repair) {
        let Self { reader, history, .. } = self;
        let mut added = Vec::new();
        let after = history.try_repair(reader, repair, &mut |accepted| added.push(accepted));
        let Some(after) = after else {
            return assert!(reader.is_spent(), "a repair is tried before it is chosen");
        };
        let later = history.repaired.partition_point(|&at| at <= repair.at);
        history.repaired[later..].iter_mut().for_each(|at| *at += repair.insert.len());
        history.repaired.insert(later, repair.at);
        history.deleted.extend(repair.deleted.map(|deleted| deleted.span));
        history.tokens.truncate(repair.at);
        history.cursors.truncate(repair.at + 1);
        history.misfits.truncate(history.misfits.partition_point(|&(at, _)| at < repair.at));
        added.into_iter().for_each(|accepted| history.push(accepted));
        history.settled = history.tokens.len();
        history.cursors[history.settled] = after;
    }

    /// The tokens and the end, once `next_error` has found no error.
    pub fn take_tokens(&mut self) -> Vec<Lexeme> {
        let mut tokens = std::mem::take(&mut self.history.tokens);
        tokens.extend(self.rest.take().map_or(vec![self.history.found], |rest| rest.tokens));
        tokens
    }

    /// The tokens, after a last repair that makes them a whole input.
    pub fn finish(&mut self, repair: &Repair) -> Vec<Lexeme> {
        let place = self.history.place(repair);
        self.history.tokens.truncate(repair.at);
        let stack = self.history.cursors[repair.at].stack;
        self.history.tokens.extend(closing::made_up(
            &mut self.reader,
            stack,
            &repair.insert,
            place,
        ));
        std::mem::take(&mut self.history.tokens)
    }
}

/// The error for a text that is past the allowances of recovery.
pub(super) fn too_ambiguous(text: &str, at: Span) -> SyntaxError {
    let message = "following all alternatives to find a mistake takes too much work here";
    SyntaxError::new(ErrorKind::TooMuchLookahead, text, at, message.into())
}
