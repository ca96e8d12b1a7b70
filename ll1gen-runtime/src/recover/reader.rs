//! Moves a cursor through the input one token at a time, or inserts and deletes tokens at it.

use super::indentation::{Indentation, Levels, Misfit, Seen};
use super::tuning::{FULL_SEARCH_BUDGET, FULL_SEARCH_MOVES, SHORT_BUDGET_DIVISOR};
use crate::lex::{Amendment, Checkpoint, Kind, Lexeme, Reindent, Unterminated};
use crate::parse::{Lexed, Resume, Tokens, Work};
use crate::pushdown::{Automaton, Cache, Lease};
use crate::stacks::{self, Digest, StackId, Stacks};
use crate::table::{Grammar, Lookahead, Punctuation, Table};

/// Recovery notes how the input is indented, to tell likely repairs from odd ones.
pub(super) type Cursor = stacks::Cursor<Indentation>;

/// All on which it depends how a parse goes on from a cursor. It outlasts the cursor's trial.
pub(super) type Place = (Checkpoint, Digest);

/// A token that was accepted.
pub(super) struct Accepted {
    pub token: Lexeme,
    pub after: Cursor,
    pub misfit: Option<Misfit>,
}

pub(super) struct Reader<'a> {
    pub grammar: &'a Grammar,
    pub tokens: Tokens<'a>,
    pub stacks: Stacks<'a>,
    pub levels: Levels,
}

/// The automaton on whose sets a reader is to run, if any.
pub(super) fn sets_for<'a>(table: &'a Table, cache: &'a Cache) -> Option<Lease<'a>> {
    let grammar = &table.grammar;
    // Error productions go by the height of the stack, which sets do not keep.
    let has_sets = grammar.lookahead != Lookahead::Tokens(1) && !grammar.has_error_productions;
    has_sets.then(|| cache.lease(grammar))
}

impl<'a> Reader<'a> {
    /// A reader, and the cursor at its start.
    pub fn new(
        tokens: Tokens<'a>,
        automaton: Option<&'a mut Automaton>,
        from: &Resume,
    ) -> (Self, Cursor) {
        let mut stacks = Stacks::new(&tokens, automaton);
        let stack = stacks.graph.stack_of(&from.states);
        let (levels, notes) = Levels::new(stacks.graph.cost(stack));
        let reader = Self { grammar: &tokens.table.grammar, tokens, stacks, levels };
        (reader, Cursor { stack, at: from.at, notes })
    }

    /// The steps that recovery has taken so far.
    pub fn steps(&self) -> u64 {
        self.tokens.budget.steps()
    }

    /// See [`Stacks::is_spent`].
    pub fn is_spent(&self) -> bool {
        self.stacks.is_spent()
    }

    /// Whether so much work has gone into earlier errors that later ones get a shorter search.
    pub fn is_search_shortened(&self) -> bool {
        let budget = self.tokens.budget;
        self.steps() > budget.granted(FULL_SEARCH_BUDGET)
            || budget.spent(Work::NewMoves) > FULL_SEARCH_MOVES
    }

    /// How much of a budget a search gets by now.
    pub fn share_of(&self, budget: u64) -> u64 {
        if self.is_search_shortened() { budget / SHORT_BUDGET_DIVISOR } else { budget }
    }

    /// Runs a search within its share of a budget. Past that, no token can stand.
    pub fn within<T>(&mut self, budget: u64, search: impl FnOnce(&mut Self) -> T) -> T {
        let (own, outer) = (self.steps() + self.share_of(budget), *self.stacks.max_steps());
        *self.stacks.max_steps() = own.min(outer);
        let found = search(self);
        *self.stacks.max_steps() = outer;
        found
    }

    #[inline]
    pub fn place(&self, cursor: &Cursor) -> Place {
        (cursor.at, self.stacks.graph.digest(cursor.stack))
    }

    /// Runs `attempt`, then frees what it made. Its cursors must not be used afterwards.
    pub fn trial<T>(&mut self, attempt: impl FnOnce(&mut Self) -> T) -> T {
        let (trial, levels) = (self.stacks.graph.begin_trial(), self.levels.len());
        let result = attempt(self);
        self.stacks.graph.end_trial(trial);
        self.levels.truncate(levels);
        result
    }

    /// The token after a cursor, whether it can stand there or not.
    #[inline(always)]
    pub fn peek(&mut self, cursor: &Cursor) -> Lexed {
        let next = self.stacks.peek(&mut self.tokens, cursor);
        if self.grammar.is_inserted(next.token.kind) && !self.insertion_helps(cursor, next) {
            return self.peek_written(cursor);
        }
        next
    }

    /// The same, but never a token of `%insert`.
    pub fn peek_written(&mut self, cursor: &Cursor) -> Lexed {
        let mut cursor = *cursor;
        if !self.grammar.insertions.is_empty() {
            cursor.at = self.tokens.amend(cursor.at, Amendment::NoInsertion);
        }
        self.stacks.peek(&mut self.tokens, &cursor)
    }

    /// Whether the text's token can stand after the one of `%insert`. If not, the error is before
    /// both, where more can stand.
    #[cold]
    fn insertion_helps(&mut self, cursor: &Cursor, inserted: Lexed) -> bool {
        self.trial(|Self { stacks, tokens, .. }| {
            let Some((_, stack)) = stacks.read(tokens, cursor.stack, inserted) else {
                return false;
            };
            let next = stacks.peek(tokens, &Cursor { stack, at: inserted.after, ..*cursor });
            !(next.token.kind == Kind::END && tokens.is_unfinished())
                && stacks.read(tokens, stack, next).is_some()
        })
    }

    /// See [`Tokens::failure`].
    pub fn failure(&mut self, cursor: &Cursor) -> (usize, Option<Unterminated>) {
        self.tokens.failure(cursor.at, &mut |kind| self.stacks.takes(cursor.stack, kind))
    }

    /// Accepts the token after a cursor, or gives it back as the error.
    pub fn read(&mut self, cursor: &Cursor) -> Result<Accepted, Lexeme> {
        let next = self.peek(cursor);
        if next.token.kind == Kind::END && self.tokens.is_unfinished() {
            return Ok(Accepted { token: next.token, after: *cursor, misfit: None });
        }
        let (taken, stack) =
            self.stacks.read(&mut self.tokens, cursor.stack, next).ok_or(next.token)?;
        Ok(self.accept(cursor, taken, stack))
    }

    /// Accepts a token that was accepted before, or inserted, on another stack.
    pub fn reread(
        &mut self,
        cursor: &Cursor,
        token: Lexeme,
        after: Checkpoint,
    ) -> Option<Accepted> {
        let next = Lexed::in_text(self.tokens.text, token, after);
        let stack = self.read_whole(cursor.stack, next)?;
        Some(self.accept(cursor, next, stack))
    }

    /// The stack after a token, if it can stand without being split.
    pub fn read_whole(&mut self, from: StackId, next: Lexed) -> Option<StackId> {
        let (taken, stack) = self.stacks.read(&mut self.tokens, from, next)?;
        (taken.token == next.token).then_some(stack)
    }

    /// The cursor after a token that the text lacks, if that can stand there.
    pub fn insert(&mut self, cursor: &Cursor, kind: Kind) -> Option<Cursor> {
        self.insert_variant(cursor, kind).map(|(_, after)| after)
    }

    /// The same, with the column that the token took.
    #[inline]
    pub fn insert_variant(&mut self, cursor: &Cursor, kind: Kind) -> Option<(Kind, Cursor)> {
        let (column, stack) = self.stacks.step_any(cursor.stack, kind)?;
        let mut after = Cursor { stack, ..*cursor };
        after.notes.read(self.seen(kind, after.stack, true));
        if kind != Kind::ERROR && self.tokens.sensitivity().to_earlier_tokens {
            after.at = self.tokens.amend(cursor.at, Amendment::Assume(self.grammar.as_lexed(kind)));
        }
        Some((column, after))
    }

    /// The place after `next` if that is deleted, so that it has no effect on the lexer.
    pub fn delete(&mut self, from: Checkpoint, next: Lexed) -> Checkpoint {
        if self.grammar.is_indent(next.token.kind) {
            // Its `DEDENT` must go with it. A program's own lexer may have given none.
            let shifted = self.tokens.amend(from, Amendment::Reindent(Reindent::Shifts));
            if shifted == from { next.after } else { shifted }
        } else if next.token.span.is_empty() {
            next.after
        } else {
            self.skip_to(from, next.token.span.end)
        }
    }

    /// The place at an offset, if the text up to there were not there.
    pub fn skip_to(&mut self, from: Checkpoint, offset: u32) -> Checkpoint {
        self.tokens.amend(from, Amendment::SkipTo(offset as usize))
    }

    /// If the token after a cursor starts a line, judges that line's indentation without the token.
    /// Deleting a token must not be a way out of a penalty, so the penalty counts twice.
    pub fn judge_deleted(&mut self, cursor: &mut Cursor) {
        let Lexed { token, indent: Some(indent), .. } = self.peek(cursor) else { return };
        let (lines, cost) = (&mut cursor.notes, self.stacks.graph.cost(cursor.stack));
        let seen = Seen { role: Punctuation::None, is_literal: false, is_inserted: false, cost };
        let before = lines.penalty;
        self.levels.start_line(lines, indent, token.span.start, seen);
        lines.penalty = lines.penalty.saturating_add(lines.penalty - before);
    }

    #[inline(always)]
    fn accept(&mut self, cursor: &Cursor, next: Lexed, stack: StackId) -> Accepted {
        let (token, mut notes, mut misfit) = (next.token, cursor.notes, None);
        if token.kind != Kind::END {
            let seen = self.seen(token.kind, stack, token.is_missing);
            if let Some(indent) = next.indent {
                misfit = self.levels.start_line(&mut notes, indent, token.span.start, seen);
            }
            notes.read(seen);
        }
        Accepted { token, after: Cursor { stack, at: next.after, notes }, misfit }
    }

    #[inline]
    fn seen(&mut self, kind: Kind, after: StackId, is_inserted: bool) -> Seen {
        let (role, is_literal) = (self.grammar.role(kind), self.grammar.literal(kind).is_some());
        Seen { role, is_literal, is_inserted, cost: self.stacks.graph.cost(after) }
    }
}
