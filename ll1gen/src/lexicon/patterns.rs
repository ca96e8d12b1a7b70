//! The regular expression of each declaration of a token, checked and parsed.

use std::ops::Range;

use ll1gen_runtime::Span;
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Hir, HirKind};

use super::anchors;
use super::folding::folded_chars;
use super::fragments::FragmentExpander;
use super::guards::{self, has_guard, without_guards};
use super::regex_text::{invalid, literal_regex, place_within};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Definition, Grammar, Matcher, Text, Token};
use crate::support::limits;

/// How deep groups, repeats and classes may nest. It is less than logos allows.
const NEST_LIMIT: u32 = 200;

/// A declaration of a token in one mode, with what competes for the longest match: for a delimited
/// token, its opener.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// The declaration.
    pub matcher: Matcher,
    /// In the syntax of the `regex` crate.
    pub(crate) regex: String,
    pub(super) hir: Hir,
    /// The part of the definition that is a pattern, without its guards.
    own: Option<Hir>,
}

impl Pattern {
    /// The text of a literal.
    pub fn literal(&self) -> Option<&str> {
        match &self.matcher.definition {
            Definition::Literal(text) => Some(&text.value),
            Definition::Pattern(_) | Definition::Delimited(_) => None,
        }
    }

    /// What the pattern, or a delimited token's fence, matches if no `(?!…)` objects.
    pub fn texts(&self) -> Option<&Hir> {
        self.own.as_ref()
    }

    /// Whether a branch of it starts with `^` or `\A`.
    pub fn has_anchor(&self) -> bool {
        !self.hir.properties().look_set().is_empty()
    }

    pub(super) fn is_delimited(&self) -> bool {
        matches!(self.matcher.definition, Definition::Delimited(_))
    }
}

/// Reads the patterns of one grammar, within the limits on all of them together.
pub(super) struct PatternReader<'a> {
    grammar: &'a Grammar,
    pub expander: FragmentExpander<'a>,
    folded_chars: usize,
}

impl<'a> PatternReader<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, expander: FragmentExpander::new(grammar), folded_chars: 0 }
    }

    pub fn read(&mut self, matcher: &'a Matcher) -> Result<Pattern, Diagnostic> {
        let (token, definition) = (&self.grammar.tokens[matcher.token], &matcher.definition);
        let name = token.written();
        let (span, written) = match definition {
            Definition::Literal(text) => (text.span, None),
            Definition::Pattern(pattern) => (pattern.span, Some(pattern)),
            Definition::Delimited(ends) => (ends.span, ends.fence.as_ref().map(|(_, fence)| fence)),
        };
        if span.len() > limits::PATTERN_BYTES {
            let name =
                token.name.as_ref().map_or("this literal".into(), |name| format!("`{name}`"));
            let message = format!("{name} is over the limit of {} bytes", limits::PATTERN_BYTES);
            return Err(Diagnostic::new(Code::Limit, span, message));
        }
        let own = written.map(|written| self.parse(&name, matcher.span, written)).transpose()?;
        let literal = |text: &str| literal_regex(text, self.grammar.ignores_case);
        let regex = match (definition, &own) {
            (Definition::Literal(text), _) => literal(&text.value),
            (Definition::Delimited(ends), _) => {
                let fence = own.as_ref().map(|(fence, _)| format!("(?:{fence})"));
                [literal(&ends.opener[0]), fence.unwrap_or_default(), literal(&ends.opener[1])]
                    .concat()
            }
            (Definition::Pattern(_), own) => own.as_ref().expect("it was just parsed").0.clone(),
        };
        let hir = match (definition, &own) {
            (Definition::Pattern(_), Some((_, hir))) => hir.clone(),
            _ => parse(&regex).map_err(|(cause, _)| invalid(&name, span, &cause))?,
        };
        if let Some(fault) = anchors::fault(&hir, true) {
            let message = format!("the pattern of `{name}` {fault}");
            let help = "a branch may start with `^` or `\\A`, for the start of a line or of the \
                        input, and may end in `(?!...)`, for what must not follow";
            let place = written.map_or(span, |written| written.span);
            return Err(Diagnostic::new(Code::BadPattern, place, message).help(help));
        }
        if let Some(fault) = guards::fault(&hir, true) {
            let message = format!("a `(?!...)` in the pattern of `{name}` {fault}");
            let help = "it can only say which character must not follow the token, as in \
                        `[0-9]+\\.(?![.a-z])`";
            return Err(Diagnostic::new(Code::BadPattern, span, message).help(help));
        }
        let own = own.map(|(_, own)| without_guards(&own));
        let pattern = Pattern { matcher: matcher.clone(), regex, hir, own };
        emptiness(token, &pattern, span).map_or(Ok(pattern), Err)
    }

    /// The pattern spelt out, and parsed.
    fn parse(
        &mut self,
        name: &str,
        at: Span,
        written: &'a Text,
    ) -> Result<(String, Hir), Diagnostic> {
        let regex = self.expander.expand(name, written)?;
        self.folded_chars += folded_chars(&regex);
        if self.folded_chars > limits::FOLDED_CHARS {
            let message = format!(
                "with `{name}` the classes under `(?i)` are over the limit of {} characters",
                limits::FOLDED_CHARS
            );
            let help = "put `(?i:...)` round only the letters that need it";
            return Err(Diagnostic::new(Code::Limit, at, message).help(help));
        }
        let hir = parse(&regex).map_err(|(cause, range)| {
            let range = range.filter(|_| regex == written.value);
            invalid(name, range.map_or(written.span, |range| place_within(written, range)), &cause)
        })?;
        if is_lazy(&hir) {
            let message = format!("the pattern of `{name}` has a lazy repeat");
            let note =
                "the lexer takes the longest match, so the repeat would run on to the last closer";
            return Err(Diagnostic::new(Code::LazyPattern, written.span, message)
                .note(note)
                .help(format!("write it with `until`, as in `{name} = \"/*\" until \"*/\"`")));
        }
        Ok((regex, hir))
    }
}

/// The error for a token that matches nothing, or the empty text.
fn emptiness(token: &Token, pattern: &Pattern, span: Span) -> Option<Diagnostic> {
    let name = token.written();
    let least = match has_guard(&pattern.hir) {
        true => without_guards(&pattern.hir).properties().minimum_len(),
        false => pattern.hir.properties().minimum_len(),
    };
    let has_fence = pattern.texts().is_some_and(|own| own.properties().minimum_len() != Some(0));
    let (message, help) = match (least, &pattern.matcher.definition) {
        (None, _) => {
            (format!("the token `{name}` matches no text"), "check its character classes".into())
        }
        (Some(0), Definition::Literal(_)) => (
            "a literal cannot be empty".into(),
            "for an empty alternative write `ε` or nothing".into(),
        ),
        (Some(0), _) => {
            let in_rules = if token.is_skipped { "" } else { ", and write `?` after it in rules" };
            (
                format!("the token `{name}` can match the empty text"),
                format!("make it match at least one character, as with `+` for `*`{in_rules}"),
            )
        }
        (_, Definition::Delimited(ends)) if ends.closer.concat().is_empty() && !has_fence => {
            (format!("the closer of `{name}` can be empty"), "give it a literal".into())
        }
        _ => return None,
    };
    Some(Diagnostic::new(Code::EmptyToken, span, message).help(help))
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

/// The error has the cause, and its place in the text.
fn parse(regex: &str) -> Result<Hir, (String, Option<Range<usize>>)> {
    // Without `multi_line`, a `^` would come out as `\A` does.
    ParserBuilder::new().nest_limit(NEST_LIMIT).multi_line(true).build().parse(regex).map_err(
        |error| {
            let (cause, place) = match &error {
                regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
                regex_syntax::Error::Translate(error) => {
                    (error.kind().to_string(), Some(error.span()))
                }
                other => (other.to_string(), None),
            };
            (cause, place.map(|place| place.start.offset..place.end.offset))
        },
    )
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repeat) if !repeat.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}
