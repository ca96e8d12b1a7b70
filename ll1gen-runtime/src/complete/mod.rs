//! Completion: what can stand at a place in a text that is still being typed.

mod open_rules;

use crate::error::SyntaxError;
use crate::lex::Kind;
use crate::parse::{Parse, Purpose};
use crate::pushdown::Cache;
use crate::recover::{Prefix, read_prefix};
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
    error: Option<SyntaxError>,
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

    /// Why the text could not be read up to the offset: a limit that it passes, or under
    /// [`repair(false)`](crate::Parser::repair) its first mistake. There are then no tokens.
    #[must_use]
    pub fn error(&self) -> Option<&SyntaxError> {
        self.error.as_ref()
    }

    pub(crate) fn stopped(span: Span, error: SyntaxError) -> Self {
        Self { span, error: Some(error), ..Self::default() }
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

/// What can stand at the [`CARET`] that the text ends in. `entry` is the entry point's name.
pub(crate) fn complete(parse: &mut Parse<'_>, cache: &Cache, entry: &str) -> Completion {
    let caret = parse.text.strip_suffix(CARET).expect("the text ends in the caret").len() as u32;
    let (table, start, limits) = (parse.table, parse.start(), parse.limits);
    parse.begin_pass(Purpose::Completion { caret });
    let found = read_prefix(parse.tokens(), cache, &start, &limits).map(|prefix| {
        let Prefix { mut stacks, stack, end } = prefix;
        if end.span.start > caret {
            // A skipped token took the caret in.
            return Completion { span: Span::empty_at(caret), ..Completion::default() };
        }
        let (grammar, mut kinds) = (&table.grammar, stacks.expected(stack, end.gap));
        let can_end = kinds.pop_if(|kind| *kind == Kind::END).is_some();
        let candidate = |kind| Candidate {
            spelling: grammar.spelling(kind).into(),
            text: grammar.literal(kind).map(String::from),
        };
        let mut rules = open_rules::find(table, &mut stacks, stack);
        if rules.first() != Some(&entry) {
            rules.insert(0, entry);
        }
        Completion {
            span: Span { start: end.span.start, end: caret },
            tokens: kinds.into_iter().map(candidate).collect(),
            can_end,
            rules: rules.into_iter().map(String::from).collect(),
            error: None,
        }
    });
    let at = Span::empty_at(caret);
    let found = parse.tokens().check(at).and(found);
    found.unwrap_or_else(|error| Completion::stopped(at, error))
}
