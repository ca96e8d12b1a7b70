//! How messages write a kind of token, a rule, and a piece of the input.

use super::reader::Reader;
use super::tuning::QUOTED_CHARACTERS;
use crate::lex::{Kind, Lexeme};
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
    if let Some(words) = grammar.description(grammar.spelling(kind)) {
        return words.into();
    }
    match grammar.literal(kind) {
        Some(text) => in_quotes(text),
        None if grammar.is_indent(kind) => "an indented block".into(),
        None if grammar.is_dedent(kind) => "end of block".into(),
        None if is_line_break(grammar, kind) => "end of line".into(),
        None => grammar.spelling(kind).into(),
    }
}

/// A rule or a set as messages write it: `ShiftExpression` is a `shift expression`.
pub(super) fn rule_name(grammar: &Grammar, name: &str) -> String {
    if let Some(words) = grammar.description(name) {
        return words.into();
    }
    let (letters, mut spaced) = (Vec::from_iter(name.chars()), String::new());
    for (at, &letter) in letters.iter().enumerate() {
        let is_lower = |at: usize| letters.get(at).is_some_and(|own| own.is_lowercase());
        let starts_word = letter.is_uppercase() && at > 0 && (is_lower(at - 1) || is_lower(at + 1));
        spaced.extend(starts_word.then_some('_').into_iter().chain([letter]));
    }
    // Capitals alone are short for something, as in `SQL` and the `E` of a textbook.
    let word = |word: &str| {
        if word.contains(char::is_lowercase) { word.to_lowercase() } else { word.into() }
    };
    let words = Vec::from_iter(spaced.split('_').filter(|word| !word.is_empty()).map(word));
    if words.is_empty() { name.into() } else { words.join(" ") }
}

/// For where an article would not do, as after `missing`.
pub(super) fn without_article(words: &str) -> &str {
    ["a ", "an ", "the "]
        .into_iter()
        .find_map(|article| words.strip_prefix(article))
        .unwrap_or(words)
}

/// A token of the input as messages write it: its text, or what it stands for if it has none.
pub(super) fn as_found(reader: &Reader<'_>, token: Lexeme) -> String {
    match &reader.tokens.text[token.span.range()] {
        "\n" | "\r\n" => "end of line".into(),
        "" if reader.grammar.line_end == Some(token.kind) => "end of line".into(),
        "" => name(reader.grammar, token.kind),
        text => quoted(text),
    }
}

/// Text from the input as messages write it: in quotes, and cut to a short piece of a line.
pub(super) fn quoted(text: &str) -> String {
    let line = text.lines().next().filter(|line| !line.is_empty()).unwrap_or(text);
    let shown = line.char_indices().nth(QUOTED_CHARACTERS).map_or(line, |(end, _)| &line[..end]);
    let shown = if matches!(&text[shown.len()..], "\n" | "\r\n") { text } else { shown };
    in_quotes(&format!("{shown}{}", if shown.len() < text.len() { "..." } else { "" }))
}

#[test]
fn a_rule_is_shown_as_words() {
    let names =
        ["ShiftExpression", "action_scope", "BitwiseANDExpression", "E'", "utf8_text", "__"];
    let words =
        ["shift expression", "action scope", "bitwise AND expression", "E'", "utf8 text", "__"];
    assert_eq!(names.map(|name| rule_name(&Grammar::default(), name)), words);
}
