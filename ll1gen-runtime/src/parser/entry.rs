//! An entry point of a generated parser, with its limits.

use std::fmt;

use super::engine::DEFAULT_MAX_ERRORS;
use super::own_tokens::{OwnToken, OwnTokens};
use crate::error::SyntaxError;
use crate::recover::Completion;
use crate::text::{Span, floor_boundary};
use crate::tree::Arena;

/// An entry point with limits to set, as a generated `parser_for_*` function gives it.
///
/// The generated `parse_*` and `recover_*` functions are this with its default limits.
pub struct Parser<'a, T> {
    arena: &'a Arena,
    run: fn(Job<'a>) -> Outcome<'a, T>,
    too_deep: fn(&'a T, usize) -> Option<Span>,
    max_depth: Option<usize>,
    max_errors: usize,
}

/// A text to parse, and how.
#[derive(Clone, Debug)]
pub struct Job<'a> {
    pub(crate) arena: &'a Arena,
    pub(crate) text: &'a str,
    /// `None` to stop at the first error.
    pub(crate) max_errors: Option<usize>,
    /// `None` to use the generated lexer.
    pub(crate) tokens: Option<OwnTokens>,
    /// Whether to find what can come after the text, in place of its tree.
    pub(crate) completes: bool,
}

/// What a [`Job`] gave: a tree, errors, or both; or else a completion.
#[derive(Debug)]
pub struct Outcome<'a, T> {
    pub(crate) tree: Option<&'a T>,
    pub(crate) errors: Vec<SyntaxError>,
    pub(crate) completion: Option<Box<Completion>>,
}

impl<'a, T> Outcome<'a, T> {
    #[inline]
    pub(crate) fn new(tree: Option<&'a T>, errors: Vec<SyntaxError>) -> Self {
        Self { tree, errors, completion: None }
    }
}

impl<'a, T> Parser<'a, T> {
    #[inline]
    pub(crate) fn new(
        arena: &'a Arena,
        run: fn(Job<'a>) -> Outcome<'a, T>,
        too_deep: fn(&'a T, usize) -> Option<Span>,
    ) -> Self {
        Self { arena, run, too_deep, max_depth: None, max_errors: DEFAULT_MAX_ERRORS }
    }

    /// Refuses trees in which nodes nest deeper than this; the root is at depth 1.
    ///
    /// Parsing, walking and dropping need no limit. Set one if your own code recurses over the
    /// tree, as `Debug` and `==` also do. A chain such as `1 + 1 + 1` is as deep as it is long.
    #[must_use]
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.max_depth = Some(depth);
        self
    }

    /// Makes [`recover`](Self::recover) stop searching after this many errors, at least 1. It then
    /// adds one more to say so. The default is 100.
    #[must_use]
    pub fn max_errors(mut self, count: usize) -> Self {
        self.max_errors = count.max(1);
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
    /// Where the text passes a limit on size, depth or lookahead, the tree is the smallest that the
    /// grammar has, with all its tokens missing.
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
    /// Only the text before the offset counts, and its mistakes are repaired as for
    /// [`recover`](Self::recover). An offset past the end, or inside a character, is moved back.
    #[must_use]
    pub fn complete(&self, text: &'a str, offset: usize) -> Completion {
        let text = &text[..floor_boundary(text, offset)];
        let (arena, max_errors) = (self.arena, Some(self.max_errors));
        let outcome = (self.run)(Job { arena, text, max_errors, tokens: None, completes: true });
        *outcome.completion.expect("such a job gives a completion")
    }

    #[inline]
    fn parse_from(&self, text: &'a str, tokens: Option<OwnTokens>) -> Result<&'a T, SyntaxError> {
        let Outcome { tree, mut errors, .. } =
            (self.run)(Job { arena: self.arena, text, max_errors: None, tokens, completes: false });
        match tree {
            Some(tree) => self.depth_error(tree, text).map_or(Ok(tree), Err),
            None => Err(errors.swap_remove(0)),
        }
    }

    fn recover_from(&self, text: &'a str, tokens: Option<OwnTokens>) -> (&'a T, Vec<SyntaxError>) {
        let (arena, max_errors) = (self.arena, Some(self.max_errors));
        let job = |text, tokens| Job { arena, text, max_errors, tokens, completes: false };
        let Outcome { mut tree, mut errors, .. } = (self.run)(job(text, tokens));
        if let Some(error) = tree.and_then(|tree| self.depth_error(tree, text)) {
            errors.insert(errors.partition_point(|other| other.span() <= error.span()), error);
            tree = None;
        }
        let smallest = || (self.run)(job("", None)).tree;
        (tree.or_else(smallest).expect("every generated grammar has a valid input"), errors)
    }

    #[inline]
    fn depth_error(&self, tree: &'a T, text: &str) -> Option<SyntaxError> {
        let limit = self.max_depth?;
        Some(SyntaxError::too_deep(
            text,
            (self.too_deep)(tree, limit)?,
            limit,
            "levels of the tree",
        ))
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
        f.debug_struct("Parser")
            .field("max_depth", &self.max_depth)
            .field("max_errors", &self.max_errors)
            .finish_non_exhaustive()
    }
}
