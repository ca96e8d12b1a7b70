//! Mistakes in the input.

use std::fmt;

use crate::text::{Position, Span};

/// A mistake in the input: where it is, what was found, what could have come, and the repair.
///
/// Its texts never hold a raw control character, except for [`found`](Self::found).
#[derive(Clone, PartialEq, Eq)]
pub struct SyntaxError(pub(crate) Box<Details>);

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Details {
    pub kind: ErrorKind,
    pub span: Span,
    pub position: Position,
    /// The place that a report underlines: the span, or at the end of the input the last token's end.
    pub shown_at: Span,
    pub message: String,
    pub found: Option<String>,
    pub expected: Vec<String>,
    pub repair: Option<Note>,
    pub opener: Option<Note>,
    pub edit: Option<Edit>,
}

/// What kind of mistake a [`SyntaxError`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot stand there.
    UnexpectedToken,
    /// The input ends too early.
    UnexpectedEnd,
    /// A run of characters that are no token.
    InvalidCharacters,
    /// A string, comment or other token that is never closed.
    Unterminated,
    /// The limit on errors is reached. Later mistakes are repaired but not reported.
    TooManyErrors,
    /// The input nests deeper than a limit allows.
    TooDeep,
    /// The input is 4 GiB or more.
    TooLarge,
    /// `%lookahead *` needs more work than its limit allows.
    TooMuchLookahead,
    /// Under `%layout`: a line that is indented too far, not far enough, or as no open block is.
    Indentation,
    /// The program's own lexer gave a span that is out of order, out of the text, or inside a
    /// character.
    BadSpan,
    /// Lookahead and repair need more steps than [`max_work`](crate::Parser::max_work) allows.
    TooMuchWork,
    /// The flag of [`cancel_on`](crate::Parser::cancel_on) was set.
    Cancelled,
    /// A fault in ll1gen: its parser and its error recovery disagree about this input.
    Internal,
}

/// A remark about a place in the input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub(crate) span: Span,
    pub(crate) message: String,
}

impl Note {
    /// The place.
    #[must_use]
    pub fn span(&self) -> Span {
        self.span
    }

    /// The remark.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.message
    }
}

/// A change to the input: a span, and the text to put in its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub(crate) span: Span,
    pub(crate) text: String,
}

impl Edit {
    /// What is to go. It is empty for an insertion.
    #[must_use]
    pub fn span(&self) -> Span {
        self.span
    }

    /// What is to come, with any blanks that it needs. It is empty for a deletion.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }
}

impl SyntaxError {
    pub(crate) fn new(kind: ErrorKind, text: &str, span: Span, message: String) -> Self {
        Self::after(None, kind, text, span, message)
    }

    /// As `new`, but lines are counted on from the previous error in the same text.
    pub(crate) fn after(
        previous: Option<&Self>,
        kind: ErrorKind,
        text: &str,
        span: Span,
        message: String,
    ) -> Self {
        let known = previous.map(|error| (error.0.span.start(), error.0.position));
        let position = match known.filter(|&(from, _)| from <= span.start()) {
            Some(known) => Position::counted_from(known, text, span.start()),
            None => Position::of(text, span.start()),
        };
        Self(Box::new(Details {
            kind,
            span,
            position,
            shown_at: span,
            message,
            found: None,
            expected: Vec::new(),
            repair: None,
            opener: None,
            edit: None,
        }))
    }

    /// `unit` is what the limit counts.
    pub(crate) fn too_deep(text: &str, span: Span, limit: usize, unit: &str) -> Self {
        let message = format!("the input nests too deeply: the limit is {limit} {unit}");
        Self::new(ErrorKind::TooDeep, text, span, message)
    }

    pub(crate) fn too_many(text: &str, span: Span, count: usize) -> Self {
        let message = format!("too many errors: stopped looking after {count}");
        Self::new(ErrorKind::TooManyErrors, text, span, message)
    }

    /// The error of a text that is too large for spans, if it is.
    #[inline]
    pub(crate) fn if_too_large(text: &str) -> Option<Self> {
        u32::try_from(text.len()).is_err().then(|| {
            let message = format!("the input has {} bytes; it must be under 4 GiB", text.len());
            Self::new(ErrorKind::TooLarge, "", Span::default(), message)
        })
    }

    /// The kind of mistake.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The first token that no valid input could have here. Empty at the end of the input.
    #[must_use]
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The line on which the span starts, from 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.position.line
    }

    /// The column at which the span starts, from 1, in characters.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.position.column
    }

    /// One short line without the position or the repair: ``expected expr, found `;` ``.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The text of the span as the input has it. `None` at the end of the input, and for a limit.
    #[must_use]
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// Exactly the tokens that could have come instead, sorted: literals as JSON strings with
    /// their quotes, other tokens by name, and last `end of input`. Empty for a limit.
    #[must_use]
    pub fn expected(&self) -> &[String] {
        &self.0.expected
    }

    /// What recovery did about it, such as ``missing `;` ``. That may be some tokens earlier.
    #[must_use]
    pub fn repair(&self) -> Option<&Note> {
        self.0.repair.as_ref()
    }

    /// The repair as changes to the text, in order: a quick fix.
    ///
    /// There are none if it needs a token without a fixed text, or is a guess among equals. Where
    /// every error of a text has edits, those are in order too, and together make the text valid.
    #[must_use]
    pub fn edits(&self) -> &[Edit] {
        self.0.edit.as_slice()
    }

    /// The bracket or keyword that opened what the repair had to close.
    #[must_use]
    pub fn opener(&self) -> Option<&Note> {
        self.0.opener.as_ref()
    }
}

/// Shows `line:column: message (repair)`.
impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.0.position, self.0.message)?;
        self.repair().map_or(Ok(()), |repair| write!(f, " ({})", repair.message))
    }
}

impl fmt::Debug for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at {:?}: {self}", self.0.kind, self.0.span)
    }
}

impl std::error::Error for SyntaxError {}
