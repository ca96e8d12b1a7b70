//! Moves a cursor through the input one token at a time, or inserts and deletes tokens at it.

use super::indentation::{Levels, Lines, Misfit, Step};
use super::tokens::{Scanned, Tokens};
use crate::lex::{Checkpoint, Kind, Lexeme, Reindent, TokenSource, Unterminated};
use crate::order::Order;
use crate::predict::{Allowance, StackId, Stacks};
use crate::table::{Grammar, Role, Shortest, State, Table};

/// Lexing this many bytes takes about as long as one step of a stack.
const BYTES_PER_STEP: u64 = 16;

/// By bytes: the steps after which searches are cut short.
const LEISURE: Allowance = Allowance { base: 10_000_000, each: 20 };

/// The whole state of a parse between two tokens. Any number can be tried and given up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cursor {
    pub stack: StackId,
    pub checkpoint: Checkpoint,
    pub lines: Lines,
}

/// A token that was accepted.
pub(super) struct Accepted {
    pub token: Lexeme,
    pub after: Cursor,
    pub misfit: Option<Misfit>,
}

pub(super) struct Reader<'a> {
    pub table: &'a Table,
    pub grammar: &'a Grammar,
    pub shortest: &'a Shortest,
    pub stacks: Stacks,
    pub tokens: Tokens<'a>,
    pub levels: Levels,
    /// The kinds that an input can have, in an order that naming a literal does not change:
    /// literals by their text, other tokens as declared, and the end.
    pub kinds: Vec<Kind>,
}

impl<'a> Reader<'a> {
    /// A reader, and the cursor at the start of the text.
    pub fn new(
        table: &'a Table,
        shortest: &'a Shortest,
        entry: State,
        text: &'a str,
        source: &'a mut dyn TokenSource,
    ) -> (Self, Cursor) {
        let (grammar, tokens, mut stacks) =
            (&table.grammar, Tokens::new(text, source), Stacks::default());
        let stack = stacks.graph.push(entry, StackId::DONE);
        let (levels, lines) = Levels::new(narrow(stacks.graph.cost(table, shortest, stack)));
        let mut kinds: Vec<_> = grammar.kinds().collect();
        kinds.order_by(|&kind| (grammar.literal(kind).is_none(), grammar.literal(kind)));
        let start = Cursor { stack, checkpoint: tokens.start(), lines };
        (Self { table, grammar, shortest, stacks, tokens, levels, kinds }, start)
    }

    /// The steps taken so far. Limits count these, never time, so that results repeat.
    pub fn work(&self) -> u64 {
        self.stacks.graph.work + self.tokens.bytes_read / BYTES_PER_STEP
    }

    /// Whether so much work has gone into earlier errors that later ones get a shorter search.
    pub fn is_in_haste(&self) -> bool {
        self.work() > LEISURE.of(self.tokens.text.len())
    }

    /// Runs `attempt`, then frees what it made. Its cursors must not be used afterwards.
    pub fn trial<T>(&mut self, attempt: impl FnOnce(&mut Self) -> T) -> T {
        let (trial, levels) = (self.stacks.graph.begin_trial(), self.levels.len());
        let result = attempt(self);
        self.stacks.graph.end_trial(trial);
        self.levels.truncate(levels);
        result
    }

    /// The stack after a token, or `None` if no valid input has the token there.
    pub fn step(&mut self, stack: StackId, kind: Kind) -> Option<StackId> {
        self.stacks.step(self.table, stack, kind)
    }

    /// The fewest tokens that finish the input from a stack, its end included.
    pub fn cost(&mut self, stack: StackId) -> u64 {
        self.stacks.graph.cost(self.table, self.shortest, stack)
    }

    /// The kinds of token that a stack takes.
    pub fn expected(&mut self, stack: StackId) -> Vec<Kind> {
        let mut kinds = self.kinds.clone();
        self.trial(|reader| kinds.retain(|&kind| reader.step(stack, kind).is_some()));
        kinds
    }

    /// The token after a cursor, whether it can stand there or not.
    pub fn peek(&mut self, cursor: &Cursor) -> Scanned {
        let mut can_stand = can_stand(self.table, &mut self.stacks, cursor.stack);
        self.tokens.at(cursor.checkpoint, &mut can_stand)
    }

    /// See [`Tokens::failure`].
    pub fn failure(&mut self, cursor: &Cursor) -> (usize, Option<Unterminated>) {
        let mut can_stand = can_stand(self.table, &mut self.stacks, cursor.stack);
        self.tokens.failure(cursor.checkpoint, &mut can_stand)
    }

    /// Accepts the token after a cursor, or gives it back as the error.
    pub fn read(&mut self, cursor: &Cursor) -> Result<Accepted, Lexeme> {
        let whole = self.peek(cursor);
        if whole.token.kind == Kind::END && self.tokens.caret.is_some() {
            return Ok(Accepted { token: whole.token, after: *cursor, misfit: None });
        }
        let (next, stack) = match self.stacks.read(self.table, cursor.stack, whole.token.kind) {
            Some(stack) => (whole, stack),
            None => self.read_split(cursor.stack, whole).ok_or(whole.token)?,
        };
        Ok(self.accept(cursor, next, stack))
    }

    /// Accepts a token that was accepted before, or inserted, on another stack.
    pub fn reread(
        &mut self,
        cursor: &Cursor,
        token: Lexeme,
        after: Checkpoint,
    ) -> Option<Accepted> {
        let stack = self.stacks.read(self.table, cursor.stack, token.kind)?;
        Some(self.accept(cursor, Scanned::new(self.tokens.text, token, after), stack))
    }

    fn accept(&mut self, cursor: &Cursor, next: Scanned, stack: StackId) -> Accepted {
        let (token, mut lines, mut misfit) = (next.token, cursor.lines, None);
        if token.kind != Kind::END {
            let step = self.step_of(token.kind, stack, token.is_missing);
            if let Some(indent) = next.indent {
                misfit = self.levels.start_line(&mut lines, indent, token.span.start, step);
            }
            lines.read(step);
        }
        Accepted { token, after: Cursor { stack, checkpoint: next.after, lines }, misfit }
    }

    /// The cursor after a token that the text lacks, if that can stand there.
    pub fn insert(&mut self, cursor: &Cursor, kind: Kind) -> Option<Cursor> {
        let (stack, mut lines) = (self.step(cursor.stack, kind)?, cursor.lines);
        lines.read(self.step_of(kind, stack, true));
        let checkpoint = match kind {
            Kind::ERROR => cursor.checkpoint,
            _ => self.tokens.assume(cursor.checkpoint, self.grammar.as_lexed(kind)),
        };
        Some(Cursor { stack, checkpoint, lines })
    }

    /// The checkpoint after `next` if that is deleted, so that it has no effect on the lexer.
    pub fn delete(&mut self, from: Checkpoint, next: Scanned) -> Checkpoint {
        if self.grammar.is_indent(next.token.kind) {
            // Its `DEDENT` must go with it. A program's own lexer may have given none.
            let shifted = self.tokens.reindent(from, Reindent::Shifts);
            if shifted == from { next.after } else { shifted }
        } else if next.token.span.is_empty() {
            next.after
        } else {
            self.tokens.discard(from, next.token)
        }
    }

    /// If the token after a cursor starts a line, judges that line's indentation without the token.
    /// Deleting a token must not be a way out of a penalty, so the penalty counts twice.
    pub fn judge_deleted(&mut self, cursor: &mut Cursor) {
        let Scanned { token, indent: Some(indent), .. } = self.peek(cursor) else { return };
        let (lines, cost) = (&mut cursor.lines, narrow(self.cost(cursor.stack)));
        let step = Step { role: Role::None, is_literal: false, is_inserted: false, cost };
        let before = lines.penalty;
        self.levels.start_line(lines, indent, token.span.start, step);
        lines.penalty = lines.penalty.saturating_add(lines.penalty - before);
    }

    /// The first character of a literal that cannot stand whole, and the stack after it.
    fn read_split(&mut self, from: StackId, whole: Scanned) -> Option<(Scanned, StackId)> {
        self.grammar.readings(whole.token.kind).find_map(|reading| {
            let length = reading.length?;
            let stack = self.step(from, reading.kind)?;
            Some((self.tokens.split(whole, self.grammar.as_lexed(reading.kind), length), stack))
        })
    }

    fn step_of(&mut self, kind: Kind, after: StackId, is_inserted: bool) -> Step {
        let (role, is_literal) = (self.grammar.role(kind), self.grammar.literal(kind).is_some());
        Step { role, is_literal, is_inserted, cost: narrow(self.cost(after)) }
    }
}

/// What a source with contextual tokens asks: whether a kind, as lexed, can stand on a stack.
fn can_stand(table: &Table, stacks: &mut Stacks, stack: StackId) -> impl FnMut(Kind) -> bool {
    move |lexed| {
        let first = table.grammar.readings(lexed).next().expect("a token has a reading");
        stacks.takes(table, stack, first.kind)
    }
}

/// Indentation only compares costs, and none near the limit is of any use to it.
fn narrow(cost: u64) -> u32 {
    u32::try_from(cost).unwrap_or(u32::MAX)
}
