//! What a [`Parser`](crate::Parser) hands to generated code, and what that hands back.

use super::own_tokens::OwnTokens;
use crate::complete::Completion;
use crate::error::SyntaxError;
use crate::parse::Limits;
use crate::recover::Goal;
use crate::tree::Arena;

/// A text to parse, and how.
#[derive(Clone, Debug)]
pub struct Job<'a> {
    pub(super) arena: &'a Arena,
    pub(super) text: &'a str,
    pub(super) limits: Limits<'a>,
    pub(super) task: Task,
}

#[derive(Clone, Debug)]
pub(super) enum Task {
    /// Without tokens, the generated lexer reads the text.
    Parse(Goal, Option<OwnTokens>),
    /// Find what can come at this offset.
    Complete(usize),
}

/// What a [`Job`] gave: a tree, errors, or both; or else a completion.
#[derive(Debug)]
pub struct Outcome<'a, T> {
    pub(super) tree: Option<&'a T>,
    pub(super) errors: Vec<SyntaxError>,
    pub(super) completion: Option<Box<Completion>>,
}

impl<'a, T> Outcome<'a, T> {
    #[inline]
    pub(super) fn new(tree: Option<&'a T>, errors: Vec<SyntaxError>) -> Self {
        Self { tree, errors, completion: None }
    }
}
