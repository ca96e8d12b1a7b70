//! Completion: what can stand at a place in a text that is still being typed.

use super::open_rules;
use super::progress::{Progress, Stop};
use super::reader::Reader;
use super::search::find_repair;
use crate::lex::{Kind, TokenSource};
use crate::predict::Limits;
use crate::table::{Shortest, State, Table};
use crate::text::Span;

/// Stands in the text for the token to come, so that layout measures its column, and a comment or
/// a string that is still open takes it in.
pub const CARET: char = '\0';

/// What can stand at a place in a text, as [`Parser::complete`](crate::Parser::complete) gives it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Completion {
    span: Span,
    tokens: Vec<Candidate>,
    can_end: bool,
    rules: Vec<String>,
}

/// A token that can stand at the place of a [`Completion`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate {
    spelling: String,
    text: Option<String>,
}

impl Completion {
    /// The part of a token that is typed already, up to the offset: a word, or a string that is not
    /// closed. A chosen token replaces it. Between tokens it is empty.
    #[must_use]
    pub fn span(&self) -> Span {
        self.span
    }

    /// Exactly the tokens that can stand at the start of the span, whatever it holds: literals in
    /// the order of their texts, then the others. In a line comment there are none.
    #[must_use]
    pub fn tokens(&self) -> &[Candidate] {
        &self.tokens
    }

    /// Whether the text could end at the start of the span.
    #[must_use]
    pub fn can_end(&self) -> bool {
        self.can_end
    }

    /// The names of the rules that are open, from the entry point inwards.
    ///
    /// Those are the rules that have begun and are not yet complete. One is left out if only later
    /// text can tell whether it has begun, or if its alternative has `=> _`.
    #[must_use]
    pub fn rules(&self) -> &[String] {
        &self.rules
    }
}

impl Candidate {
    /// How [`SyntaxError::expected`](crate::SyntaxError::expected) spells it.
    #[must_use]
    pub fn spelling(&self) -> &str {
        &self.spelling
    }

    /// The text to insert, if it is a literal.
    #[must_use]
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }
}

/// What can stand at the [`CARET`] that `text` ends in. Only `max_errors` get a careful repair.
pub(crate) fn complete(
    table: &Table,
    shortest: &Shortest,
    limits: &Limits,
    (name, entry): (&str, State),
    text: &str,
    source: &mut dyn TokenSource,
    max_errors: usize,
) -> Completion {
    let caret = text.strip_suffix(CARET).expect("the text ends in the caret").len() as u32;
    let mut completion = Completion { span: Span::empty_at(caret), ..Completion::default() };
    let (mut reader, start) = Reader::new(table, shortest, entry, text, source);
    reader.tokens.caret = Some(caret);
    let mut progress = Progress::new(reader, start, limits);
    for errors in 0.. {
        match progress.advance() {
            Stop::End => break,
            Stop::Overworked => return completion,
            Stop::Error => {}
        }
        let Progress { reader, history, .. } = &mut progress;
        let repair = match (errors < max_errors).then(|| find_repair(reader, history)) {
            Some(Ok(repair)) => repair,
            Some(Err(end)) => end.inserting(Vec::new()),
            None => history.site(history.end()).skipping(reader).inserting(Vec::new()),
        };
        progress.apply(&repair);
    }
    let Progress { reader, history, .. } = &mut progress;
    if history.found.span.start > caret {
        // A skipped token took the caret in.
        return completion;
    }
    let (grammar, stack) = (reader.grammar, history.cursor().stack);
    let mut kinds = reader.expected(stack);
    completion.span.start = history.found.span.start;
    completion.can_end = kinds.pop_if(|kind| *kind == Kind::END).is_some();
    let candidate = |kind| Candidate {
        spelling: grammar.spelling(kind).into(),
        text: grammar.literal(kind).map(String::from),
    };
    completion.tokens = kinds.into_iter().map(candidate).collect();
    completion.rules = open_rules::find(reader, stack).into_iter().map(String::from).collect();
    if completion.rules.first().is_none_or(|outermost| outermost != name) {
        completion.rules.insert(0, name.into());
    }
    completion
}
