//! Merges the nodes and tokens of a parse with the text that the parse passed over.
//!
//! A node gets the span that it has in the typed tree. So the empty tokens of layout must not
//! stretch it: those at its end are moved back to its last token with text.

use std::ops::Range;
use std::sync::Arc;

use super::fields::{Fields, Item, NO_ITEM};
use super::{Element, SyntaxKind, SyntaxTree};
use crate::error::{ErrorKind, SyntaxError};
use crate::lex::{Kind, Lexeme, Lexer, Segment, segments_with_text};
use crate::table::Placement;
use crate::text::{Span, first_offset};
use crate::tree::derivation::{Derivation, Visit};

/// What a grammar calls its nodes and tokens.
pub trait Labels {
    /// A kind of node.
    type Rule: Copy;
    /// A kind of token.
    type Token: Copy;

    /// The rule of a node with this label. `None` for a node that is left out, as a group is.
    fn rule(&self, label: u16) -> Option<Self::Rule>;

    /// Whether such a node is in either tree. A group may be in the typed tree alone.
    fn has_span(&self, label: u16) -> bool;

    /// The token of a kind as the lexer gives it.
    fn token(&self, kind: Kind) -> Self::Token;

    /// Whether that is the `DEDENT` of `%layout`.
    fn is_dedent(&self, kind: Kind) -> bool;

    /// By label.
    fn placements(&self) -> Arc<[Placement]>;
}

impl<R: Copy, K: Copy> SyntaxTree<R, K> {
    /// The tree of a finished parse. `lexer` cuts up what the parse passed over.
    #[doc(hidden)]
    pub fn assemble(
        text: &str,
        derivation: &Derivation,
        errors: &[SyntaxError],
        mut lexer: impl Lexer,
        labels: &impl Labels<Rule = R, Token = K>,
    ) -> Self {
        // A text that is too large for spans is an error, and its tree has only missing tokens.
        let text = if u32::try_from(text.len()).is_ok() { text } else { "" };
        let segments = &if errors.iter().any(|error| error.kind() == ErrorKind::Cancelled) {
            // Nobody waits for it to be lexed.
            vec![Segment::Token(Lexeme::new(Kind::INVALID, Span::new(0..text.len())))]
        } else {
            segments_with_text(&mut lexer, text, derivation.tokens())
        };
        let elements = Vec::with_capacity(derivation.node_count() + segments.len() + 1);
        let (pending, block_ends) = Default::default();
        let mut builder =
            Builder { text, labels, segments, elements, pending, block_ends, open: 0, offset: 0 };
        builder.add_all(derivation);
        assert_eq!(builder.offset as usize, text.len(), "the segments cover the text");
        let fields = Fields::new(derivation.steps(), labels.placements());
        Self {
            text: text.into(),
            elements: builder.elements,
            block_ends: builder.block_ends,
            fields,
        }
    }
}

struct Builder<'a, L: Labels> {
    text: &'a str,
    labels: &'a L,
    /// Those that are not yet leaves.
    segments: &'a [Segment],
    elements: Vec<Element<L::Rule, L::Token>>,
    /// The tokens of layout since the last other one. Their places depend on what comes next.
    pending: Vec<(Lexeme, Item)>,
    block_ends: Vec<u32>,
    /// The index of the innermost node that has not ended.
    open: u32,
    /// Where the last leaf ended.
    offset: u32,
}

impl<L: Labels> Builder<'_, L> {
    fn add_all(&mut self, derivation: &Derivation) {
        let (labels, mut depth, mut next_token) = (self.labels, 0, 0);
        for visit in derivation.walk() {
            match visit {
                Visit::Token(token) => {
                    self.token(token, next_token);
                    next_token += 1;
                }
                Visit::Enter(node) => {
                    let rule = labels.rule(node.label).map(SyntaxKind::Rule);
                    if rule.is_none() && !labels.has_span(node.label) {
                        continue;
                    }
                    let item = derivation.tokens().len() as Item + node.index;
                    if depth == 0 {
                        self.enter(rule.expect("the root is a rule"), item);
                        if first_offset(self.text) > 0 {
                            self.leaf(
                                SyntaxKind::ByteOrderMark,
                                first_offset(self.text) as u32,
                                NO_ITEM,
                            );
                        }
                    }
                    let Range { start, end } = node.tokens;
                    let tokens = &derivation.tokens()[start as usize..end as usize];
                    // An empty node stays where the last leaf ended.
                    let is_empty = tokens.iter().all(is_layout);
                    self.move_to(if is_empty { self.offset } else { tokens[0].span.start });
                    rule.filter(|_| depth > 0).into_iter().for_each(|rule| self.enter(rule, item));
                    depth += 1;
                }
                Visit::Leave(node) => {
                    let is_rule = labels.rule(node.label).is_some();
                    if !is_rule && !labels.has_span(node.label) {
                        continue;
                    }
                    depth -= 1;
                    self.place_pending(self.offset);
                    if depth == 0 {
                        self.pass_over(self.text.len() as u32);
                    }
                    if is_rule {
                        self.leave();
                    }
                }
            }
        }
    }

    #[inline]
    fn token(&mut self, token: Lexeme, item: Item) {
        if is_layout(&token) {
            self.block_ends.extend(self.labels.is_dedent(token.kind).then_some(token.span.start));
            return self.pending.push((token, item));
        }
        self.move_to(token.span.start);
        if token.kind == Kind::ERROR {
            self.enter(SyntaxKind::Error, item);
            self.pass_over(token.span.end);
            self.leave();
        } else if token.is_missing {
            self.leaf(SyntaxKind::Missing(self.labels.token(token.kind)), self.offset, item);
        } else {
            debug_assert_eq!(token.span.start, self.offset);
            self.leaf(SyntaxKind::Token(self.labels.token(token.kind)), token.span.end, item);
        }
    }

    /// Makes leaves of all up to `end`.
    #[inline(always)]
    fn move_to(&mut self, end: u32) {
        self.place_pending(end);
        if self.offset < end {
            self.pass_over(end);
        }
    }

    /// Makes leaves of the pending tokens. Those that would come after `end` stand there.
    #[inline(always)]
    fn place_pending(&mut self, end: u32) {
        if self.pending.is_empty() {
            return;
        }
        for index in 0..self.pending.len() {
            let (Lexeme { kind, span, .. }, item) = self.pending[index];
            self.pass_over(span.start.min(end));
            self.leaf(SyntaxKind::Token(self.labels.token(kind)), self.offset, item);
        }
        self.pending.clear();
    }

    /// Makes leaves of all up to `end` that is no token of the parse.
    #[inline]
    fn pass_over(&mut self, end: u32) {
        while self.offset < end
            && let [segment, rest @ ..] = self.segments
        {
            let Lexeme { kind, span, .. } = segment.lexeme();
            if span.end <= end {
                self.segments = rest;
            } else if matches!(segment, Segment::Token(_)) {
                // A line end parts only the white space that has it.
                break;
            }
            let span = Span { start: self.offset, end: span.end.min(end) };
            let kind = match segment {
                _ if span.end <= span.start => continue,
                Segment::Skipped(_) => self.skipped(self.labels.token(kind), span),
                Segment::Token(_) if kind == Kind::INVALID => SyntaxKind::Invalid,
                Segment::Token(_) => SyntaxKind::Unexpected(self.labels.token(kind)),
            };
            self.leaf(kind, span.end, NO_ITEM);
        }
    }

    fn skipped(&self, token: L::Token, span: Span) -> SyntaxKind<L::Rule, L::Token> {
        let is_filler = |c: char| c.is_whitespace() || matches!(c, ',' | '\\');
        let is_blank = self.text.as_bytes()[span.range()].iter().all(u8::is_ascii_whitespace);
        if !is_blank && !self.text[span.range()].chars().all(is_filler) {
            SyntaxKind::Comment(token)
        } else {
            SyntaxKind::Skipped(token)
        }
    }

    #[inline]
    fn leaf(&mut self, kind: SyntaxKind<L::Rule, L::Token>, end: u32, item: Item) {
        let span = Span { start: std::mem::replace(&mut self.offset, end), end };
        let after = self.elements.len() as u32 + 1;
        self.elements.push(Element { kind, span, parent: self.open, after, item });
    }

    #[inline]
    fn enter(&mut self, kind: SyntaxKind<L::Rule, L::Token>, item: Item) {
        self.leaf(kind, self.offset, item);
        self.open = self.elements.len() as u32 - 1;
    }

    #[inline]
    fn leave(&mut self) {
        let after = self.elements.len() as u32;
        let node = &mut self.elements[self.open as usize];
        (node.span.end, node.after) = (self.offset, after);
        self.open = node.parent;
    }
}

/// Whether `%layout` or `%newline` made a token.
#[inline]
fn is_layout(token: &Lexeme) -> bool {
    token.span.is_empty() && !token.is_missing
}
