//! An entry point of a generated parser, with its limits.

use std::fmt;
use std::sync::atomic::AtomicBool;

use super::job::{Job, Outcome, Task};
use super::own_tokens::{OwnToken, OwnTokens};
use super::static_table::StaticTable;
use crate::complete::Completion;
use crate::error::SyntaxError;
use crate::parse::Limits;
use crate::recover::Goal;
use crate::text::floor_boundary;
use crate::tree::Arena;

/// An entry point with limits to set, as a generated `parser_for_*` function gives it.
///
/// The generated `parse_*` and `recover_*` functions are this with its default limits.
pub struct Parser<'a, T> {
    pub(super) arena: &'a Arena,
    run: fn(Job<'a>) -> Outcome<'a, T>,
    /// For the lossless tree, which the first format lacks: the table and the entry point's name.
    pub(super) entry: Option<(&'static StaticTable, &'static str)>,
    pub(super) limits: Limits<'a>,
}

impl<'a, T> Parser<'a, T> {
    #[inline]
    pub(crate) fn new(
        arena: &'a Arena,
        entry: Option<(&'static StaticTable, &'static str)>,
        run: fn(Job<'a>) -> Outcome<'a, T>,
    ) -> Self {
        Self { arena, run, entry, limits: Limits::DEFAULT }
    }

    /// Refuses trees in which nodes nest deeper than this; the root is at depth 1. The parse stops
    /// with [`TooDeep`](crate::ErrorKind::TooDeep) once that is certain.
    ///
    /// Parsing, walking and dropping need no limit. Set one if your own code recurses over the
    /// tree, as `Debug` and `==` also do. A chain such as `1 + 1 + 1` is as deep as it is long.
    #[must_use]
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.limits.max_depth = depth;
        self
    }

    /// Makes [`recover`](Self::recover) stop searching after this many errors, at least 1. It then
    /// adds one more to say so. The default is 100.
    #[must_use]
    pub fn max_errors(mut self, count: usize) -> Self {
        self.limits.max_errors = count.max(1);
        self
    }

    /// Stops with [`TooMuchWork`](crate::ErrorKind::TooMuchWork) past so many steps of lookahead
    /// and repair. A step takes bounded time and memory.
    ///
    /// A text always takes the same number of steps, whatever was parsed before it. A valid one
    /// takes none if one token decides each choice.
    #[must_use]
    pub fn max_work(mut self, steps: u64) -> Self {
        self.limits.max_work = steps;
        self
    }

    /// Stops with [`Cancelled`](crate::ErrorKind::Cancelled) soon after the flag is set. Set it from
    /// another thread, for a timeout or when the result is no longer wanted.
    #[must_use]
    pub fn cancel_on(mut self, flag: &'a AtomicBool) -> Self {
        self.limits.cancel = Some(flag);
        self
    }

    /// With `false`, a faulty text gets just its first error, for which no repair is searched.
    /// That error has its span and its [`expected`](SyntaxError::expected) tokens as ever.
    #[must_use]
    pub fn repair(mut self, repairs: bool) -> Self {
        self.limits.repairs = repairs;
        self
    }

    /// Parses a text.
    ///
    /// # Errors
    ///
    /// The first mistake in the text, or a limit that it passes.
    #[inline]
    pub fn parse(&self, text: &'a str) -> Result<&'a T, SyntaxError> {
        self.parse_from(text, None)
    }

    /// Parses a text and repairs its mistakes. Gives a tree, and the errors in the order of the
    /// text.
    ///
    /// Where the text passes a limit on size, depth or work, is cancelled, or is faulty and may not
    /// be repaired, the tree is the smallest that the grammar has, with all its tokens missing.
    pub fn recover(&self, text: &'a str) -> (&'a T, Vec<SyntaxError>) {
        self.recover_from(text, None)
    }

    /// As [`parse`](Self::parse), but with the tokens of your own lexer: see [`OwnToken`].
    ///
    /// # Errors
    ///
    /// Also if a span is out of order, out of the text, or inside a character.
    ///
    /// # Panics
    ///
    /// If the kinds are those of another grammar's `lexer::TokenKind`.
    pub fn parse_tokens(
        &self,
        text: &'a str,
        tokens: impl IntoIterator<Item = impl OwnToken>,
    ) -> Result<&'a T, SyntaxError> {
        self.parse_from(text, Some(OwnTokens::collect(tokens)))
    }

    /// As [`recover`](Self::recover), but with the tokens of your own lexer: see [`OwnToken`].
    ///
    /// A bad span gives its error, and the smallest tree.
    ///
    /// # Panics
    ///
    /// If the kinds are those of another grammar's `lexer::TokenKind`.
    pub fn recover_tokens(
        &self,
        text: &'a str,
        tokens: impl IntoIterator<Item = impl OwnToken>,
    ) -> (&'a T, Vec<SyntaxError>) {
        self.recover_from(text, Some(OwnTokens::collect(tokens)))
    }

    /// What can stand at a byte offset in a text, and which rules are open there.
    ///
    /// Only the text before the offset is parsed, and its mistakes are repaired as for
    /// [`recover`](Self::recover). An offset past the end, or inside a character, is moved back.
    #[must_use]
    pub fn complete(&self, text: &'a str, offset: usize) -> Completion {
        let outcome = self.run(text, Task::Complete(floor_boundary(text, offset)));
        *outcome.completion.expect("such a job gives a completion")
    }

    #[inline]
    fn parse_from(&self, text: &'a str, tokens: Option<OwnTokens>) -> Result<&'a T, SyntaxError> {
        let Outcome { tree, mut errors, .. } =
            self.run(text, Task::Parse(Goal::FirstError, tokens));
        tree.ok_or_else(|| errors.swap_remove(0))
    }

    fn recover_from(&self, text: &'a str, tokens: Option<OwnTokens>) -> (&'a T, Vec<SyntaxError>) {
        let Outcome { tree, errors, .. } = self.run(text, Task::Parse(Goal::Tree, tokens));
        (tree.expect("such a job gives a tree"), errors)
    }

    #[inline]
    fn run(&self, text: &'a str, task: Task) -> Outcome<'a, T> {
        (self.run)(Job { arena: self.arena, text, limits: self.limits, task })
    }
}

impl<T> Clone for Parser<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Parser<'_, T> {}

impl<T> fmt::Debug for Parser<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").field("limits", &self.limits).finish_non_exhaustive()
    }
}
