//! Completion: what can stand at a place in a text that is still being typed.

mod open_rules;
mod purposes;

use crate::error::SyntaxError;
use crate::lex::{Checkpoint, Kind};
use crate::parse::{Parse, Purpose, Tokens};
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
    rules: Vec<String>,
    fields: Option<Vec<String>>,
}

impl Completion {
    /// The part of a token that is typed already, up to the offset: a word, or a string that is not
    /// closed. A chosen token replaces it. Between tokens it is empty.
    #[must_use]
    pub fn span(&self) -> Span {
        self.span
    }

    /// Exactly the tokens that can stand at the start of the span, whatever it holds: literals in
    /// the order of their texts, then the others. In a comment there are none.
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

    /// The names of the rules that it could start, sorted. Which of them it does start may depend on
    /// the text after it. Alternatives with `=> _` count only if the parser has the lossless tree.
    #[must_use]
    pub fn rules(&self) -> &[String] {
        &self.rules
    }

    /// The fields that it, or a node that it starts, could fill in a node that has begun, sorted.
    /// `None` if the parser is generated without the lossless tree, as only that brings their names.
    #[must_use]
    pub fn fields(&self) -> Option<&[String]> {
        self.fields.as_deref()
    }
}

/// What can stand at the [`CARET`] that the text ends in. `entry` is the entry point's name, and
/// `whole` the text as it goes on in the caret's place.
pub(crate) fn complete(
    parse: &mut Parse<'_>,
    cache: &Cache,
    entry: &str,
    whole: &str,
) -> Completion {
    let caret = parse.text.strip_suffix(CARET).expect("the text ends in the caret").len() as u32;
    let (table, start, limits) = (parse.table, parse.start(), parse.limits);
    parse.begin_pass(Purpose::Completion { caret });
    let in_comment = Completion { span: Span::empty_at(caret), ..Completion::default() };
    if is_in_skipped_pattern(parse.tokens(), start.at, whole, caret) {
        return in_comment;
    }
    let found = read_prefix(parse.tokens(), cache, &start, &limits).map(|prefix| {
        let Prefix { mut stacks, stack, end, ends_in_comment } = prefix;
        if ends_in_comment || end.span.start > caret {
            return in_comment;
        }
        let (grammar, mut kinds) = (&table.grammar, stacks.expected(stack, end.gap));
        let can_end = kinds.pop_if(|kind| *kind == Kind::END).is_some();
        let purposes = purposes::find(table, &mut stacks, stack);
        let candidate = |kind: Kind| {
            let purposes::Uses { rules, fields } = &purposes[kind.index()];
            let owned = |names: &[&str]| Vec::from_iter(names.iter().map(|&own| own.into()));
            let (rules, fields) = (owned(rules), owned(fields));
            let (spelling, text) =
                (grammar.spelling(kind).into(), grammar.literal(kind).map(String::from));
            Candidate { spelling, text, rules, fields: grammar.has_fields.then_some(fields) }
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

/// Whether the caret is in a comment that one pattern matches, closer and all. Cut off at the caret
/// it is read as tokens, which the whole text does not have.
fn is_in_skipped_pattern(
    mut tokens: Tokens<'_>,
    start: Checkpoint,
    whole: &str,
    caret: u32,
) -> bool {
    // Without a parse there is no telling contextual tokens from comments.
    if whole.len() == caret as usize
        || tokens.sensitivity().to_parser
        || u32::try_from(whole.len()).is_err()
    {
        return false;
    }
    let next_with_text = |tokens: &mut Tokens<'_>, mut at: Checkpoint| loop {
        let next = tokens.read_plainly(at)?;
        if !next.0.span.is_empty() || next.0.kind == Kind::END {
            return Some(next).filter(|next| next.0.span.start < caret);
        }
        at = next.1;
    };
    let (mut last, mut is_between) = (start, true);
    tokens.over(whole, &mut |mut tokens| {
        while is_between && let Some((token, after)) = next_with_text(&mut tokens, last) {
            (last, is_between) = (after, token.span.end <= caret);
        }
    });
    is_between && next_with_text(&mut tokens, last).is_some()
}
