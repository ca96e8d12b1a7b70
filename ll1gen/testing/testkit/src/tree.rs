//! Parse trees with spans, and their form as S-expressions.

use std::fmt::{self, Display, Formatter};
use std::ops::Range;

use crate::input::{Input, quote};

/// A node for a rule of the grammar as written. `to_string()` gives what `--format sexp` prints.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    /// The rule's name.
    pub rule: String,
    /// The bytes from its first token to its last. Without tokens, it is the empty span at the end
    /// of the token before it, or at 0.
    pub span: Range<usize>,
    /// In source order. Groups and repeats add no node.
    pub children: Vec<Child>,
}

/// A part of a [`Tree`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Child {
    /// A token's text.
    Token(String),
    /// A rule's node.
    Node(Tree),
}

impl Tree {
    /// Reads an S-expression and gives its nodes their spans.
    ///
    /// Gives `None` if it is malformed, or if its tokens are not exactly those of `input`.
    pub fn from_sexp(sexp: &str, input: &Input) -> Option<Self> {
        let mut reader = SexpReader { rest: sexp.trim(), input, tokens: input.tokens(), next: 0 };
        let tree = reader.node()?;
        (reader.rest.is_empty() && reader.next == reader.tokens.len()).then_some(tree)
    }

    /// The rule and span of every node, in the order in which the S-expression opens them. An empty
    /// node before its parent's first token stands at that token.
    pub fn spans(&self) -> Vec<(&str, Range<usize>)> {
        let mut spans = vec![(self.rule.as_str(), self.span.clone())];
        let inside = |offset: usize| offset.max(self.span.start);
        let below = self.nodes().flat_map(Self::spans);
        spans.extend(below.map(|(rule, span)| (rule, inside(span.start)..inside(span.end))));
        spans
    }

    /// The children that are not tokens.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = &Self> {
        self.children.iter().filter_map(|child| match child {
            Child::Node(tree) => Some(tree),
            Child::Token(_) => None,
        })
    }
}

impl Display for Tree {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "({}", self.rule)?;
        for child in &self.children {
            match child {
                Child::Token(text) => write!(f, " {}", quote(text))?,
                Child::Node(tree) => write!(f, " {tree}")?,
            }
        }
        write!(f, ")")
    }
}

struct SexpReader<'a> {
    rest: &'a str,
    input: &'a Input,
    tokens: Vec<&'a str>,
    next: usize,
}

impl SexpReader<'_> {
    fn node(&mut self) -> Option<Tree> {
        let inside = self.rest.strip_prefix('(')?;
        let (rule, rest) = inside.split_at(inside.find([' ', ')'])?);
        self.rest = rest;
        let first = self.next;
        let mut children = Vec::new();
        while let Some(rest) = self.rest.strip_prefix(' ') {
            self.rest = rest;
            children.push(if rest.starts_with('(') {
                Child::Node(self.node()?)
            } else {
                self.token()?
            });
        }
        self.rest = self.rest.strip_prefix(')')?;
        let span = self.input.span_of(first..self.next);
        Some(Tree { rule: rule.to_owned(), span, children })
    }

    fn token(&mut self) -> Option<Child> {
        let text = *self.tokens.get(self.next)?;
        self.rest = self.rest.strip_prefix(&quote(text))?;
        self.next += 1;
        Some(Child::Token(text.to_owned()))
    }
}
