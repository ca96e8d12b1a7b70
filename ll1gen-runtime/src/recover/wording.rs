//! How messages write a kind of token, and a piece of the input.

use super::tuning::QUOTED_CHARACTERS;
use crate::lex::Kind;
use crate::table::Grammar;
use crate::text::in_quotes;

/// Whether `%layout` or `%newline` makes this token of a line end, or of a line that is set back.
pub(super) fn is_line_break(grammar: &Grammar, kind: Kind) -> bool {
    let kind = grammar.as_lexed(kind);
    grammar.line_end == Some(kind)
        || grammar.layout.is_some_and(|[newline, _, dedent]| kind == newline || kind == dedent)
}

/// A kind of token as messages write it.
pub(super) fn name(grammar: &Grammar, kind: Kind) -> String {
    match grammar.literal(kind) {
        Some(text) => in_quotes(text),
        None if grammar.is_indent(kind) => "an indented block".into(),
        None if grammar.is_dedent(kind) => "end of block".into(),
        None if is_line_break(grammar, kind) => "end of line".into(),
        None => grammar.spelling(kind).into(),
    }
}

/// Text from the input as messages write it: in quotes, and cut to a short piece of a line.
pub(super) fn quoted(text: &str) -> String {
    let line = text.lines().next().filter(|line| !line.is_empty()).unwrap_or(text);
    let shown = line.char_indices().nth(QUOTED_CHARACTERS).map_or(line, |(end, _)| &line[..end]);
    let shown = if matches!(&text[shown.len()..], "\n" | "\r\n") { text } else { shown };
    in_quotes(&format!("{shown}{}", if shown.len() < text.len() { "..." } else { "" }))
}
