//! The regular expression of each token, checked so that logos will take it.

use ll1gen_runtime::Span;
use regex_syntax::hir::{Hir, HirKind};
use regex_syntax::{ParserBuilder, escape};

use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Definition, Delimiters, Text, Token};
use crate::limits;

/// The pattern that competes for the longest match: for a delimited token, its opener's.
pub(crate) fn regex(definition: &Definition, ignores_case: bool) -> String {
    let literal = |text: &str| match ignores_case && has_case(text) {
        true => format!("(?i:{})", escape(text)),
        false => escape(text),
    };
    match definition {
        Definition::Literal(text) => literal(&text.value),
        Definition::Pattern(pattern) => pattern.value.clone(),
        Definition::Delimited(Delimiters { opener: [start, end], fence, .. }) => {
            let fence = fence.as_ref().map(|(_, pattern)| format!("(?:{})", pattern.value));
            [literal(start), fence.unwrap_or_default(), literal(end)].concat()
        }
    }
}

/// Whether `%ignore_case` makes a difference to this text.
pub(crate) fn has_case(text: &str) -> bool {
    text.to_lowercase() != text.to_uppercase()
}

pub(super) fn check(
    token: &Token,
    definition: &Definition,
    ignores_case: bool,
) -> Result<Hir, Diagnostic> {
    let name = token.written();
    let (span, pattern) = match definition {
        Definition::Literal(text) => (text.span, None),
        Definition::Pattern(pattern) => (pattern.span, Some(pattern)),
        Definition::Delimited(ends) => (ends.span, ends.fence.as_ref().map(|(_, pattern)| pattern)),
    };
    if span.len() > limits::PATTERN_BYTES {
        let name = token.name.as_ref().map_or("this literal".into(), |name| format!("`{name}`"));
        let message = format!("{name} is over the limit of {} bytes", limits::PATTERN_BYTES);
        return Err(Diagnostic::new(Code::Limit, span, message));
    }
    let own = pattern.map(|pattern| parse(&name, pattern)).transpose()?;
    let hir = match (definition, &own) {
        (Definition::Pattern(_), Some(hir)) => hir.clone(),
        _ => parse(&name, &Text { value: regex(definition, ignores_case), span })?,
    };
    let empty = |message: String, help: &str| {
        Err(Diagnostic::new(Code::EmptyToken, span, message).help(help))
    };
    match (hir.properties().minimum_len(), definition) {
        (None, _) => {
            empty(format!("the token `{name}` matches no text"), "check its character classes")
        }
        (Some(0), Definition::Literal(_)) => empty(
            "a literal cannot be empty".into(),
            "for an empty alternative write `ε` or nothing",
        ),
        (Some(0), _) => {
            let in_rules = if token.is_skipped { "" } else { ", and write `?` after it in rules" };
            empty(
                format!("the token `{name}` can match the empty text"),
                &format!("make it match at least one character, as with `+` for `*`{in_rules}"),
            )
        }
        (_, Definition::Delimited(ends))
            if ends.closer.iter().all(String::is_empty)
                && own.is_none_or(|fence| fence.properties().minimum_len() == Some(0)) =>
        {
            empty(format!("the closer of `{name}` can be empty"), "give it a literal")
        }
        _ => Ok(hir),
    }
}

/// The warning for `%token N = "[0-9]+";`, which matches only those six characters.
pub(super) fn forgotten_r(token: &Token) -> Option<Diagnostic> {
    let (name, Some(Definition::Literal(text))) = (token.name.as_ref()?, &token.definition) else {
        return None;
    };
    let (class, after) = text.value.split_once('[')?.1.split_once(']')?;
    let has_range = class.len() > 2 && class.trim_matches('-').contains('-');
    (has_range || !class.is_empty() && after.starts_with(['+', '*'])).then(|| {
        let message = format!("`{name}` matches only this very text, which looks like a pattern");
        Diagnostic::new(Code::LiteralLikePattern, text.span, message)
            .help("for a pattern, write `r` before the quotes")
    })
}

fn parse(name: &str, pattern: &Text) -> Result<Hir, Diagnostic> {
    let hir =
        ParserBuilder::new().nest_limit(100).build().parse(&pattern.value).map_err(|error| {
            let (cause, place) = match &error {
                regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
                regex_syntax::Error::Translate(error) => {
                    (error.kind().to_string(), Some(error.span()))
                }
                other => (other.to_string(), None),
            };
            // The text between the quotes has as many `#` after it as before.
            let quotes = pattern.span.len().saturating_sub(pattern.value.len());
            let start = pattern.span.start() + quotes.div_ceil(2);
            let inner = place.filter(|_| quotes > 0 && !pattern.value.contains('\n'));
            let span = inner.map_or(pattern.span, |at| {
                Span::new(start + at.start.offset..start + at.end.offset)
            });
            Diagnostic::new(
                Code::BadPattern,
                span,
                format!("the pattern of `{name}` is not valid: {cause}"),
            )
        })?;
    if !hir.properties().look_set().is_empty() {
        let message =
            format!("the pattern of `{name}` looks at its surroundings with `^`, `$` or `\\b`");
        let help =
            "leave that out: a token starts where the last one ended, and is as long as it can be";
        return Err(Diagnostic::new(Code::BadPattern, pattern.span, message).help(help));
    }
    if is_lazy(&hir) {
        let message = format!("the pattern of `{name}` has a lazy repeat");
        return Err(Diagnostic::new(Code::LazyPattern, pattern.span, message)
            .note(
                "the lexer takes the longest match, so the repeat would run on to the last closer",
            )
            .help(format!("write it with `until`, as in `{name} = \"/*\" until \"*/\"`")));
    }
    Ok(hir)
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repeat) if !repeat.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}
