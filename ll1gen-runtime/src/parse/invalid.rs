//! How far a lexical mistake reaches, so that each is one invalid token.

use crate::text::Span;

/// How far past a bad escape the closing quote is looked for.
const MAX_STRING_REST: usize = 1_000;
/// How far past a quote that starts no token the closing one is looked for.
const MAX_QUOTATION: usize = 100;
/// After so many invalid parts in a row, the rest of the line is not lexed. Recovery may read a run
/// many times, and each part takes the lexer's slowest way.
const MAX_PARTS: usize = 1_000;

pub(crate) const QUOTES: [char; 3] = ['"', '\'', '`'];

/// Where the mistake ends at which the lexer gave up, if that is further on. `earlier` counts the
/// invalid parts just before this one.
pub(super) fn end_of_mistake(text: &str, invalid: Span, earlier: usize) -> Option<usize> {
    if earlier >= MAX_PARTS {
        let rest = &text.as_bytes()[invalid.end()..];
        return Some(invalid.end() + rest.iter().take_while(|b| !b"\r\n".contains(b)).count());
    }
    end_of_broken_string(text, invalid).or_else(|| end_of_quotation(text, invalid))
}

/// Whether some token starts with the quote from which the lexer read this much in vain.
pub(crate) fn opens_string(text: &str, invalid: Span) -> bool {
    invalid.len() > 1 || text[invalid.end()..].starts_with(char::is_control)
}

/// The lexer gives up on `"a\qb"` at the `q`. Going on from there would take the closing quote
/// for the start of another string, so the mistake reaches to that quote.
fn end_of_broken_string(text: &str, invalid: Span) -> Option<usize> {
    let quote = text[invalid.range()].chars().next().filter(|c| QUOTES.contains(c))?;
    if !opens_string(text, invalid) {
        return None;
    }
    let mut is_escaped = false;
    for (at, c) in text[invalid.end()..].char_indices().take(MAX_STRING_REST) {
        match c {
            '\n' | '\r' => return None,
            _ if c == quote && !is_escaped => return Some(invalid.end() + at + 1),
            _ => is_escaped = c == '\\' && !is_escaped,
        }
    }
    None
}

/// `“text”` is one mistake, not two. So is `'text'` in a language that has no such strings.
fn end_of_quotation(text: &str, invalid: Span) -> Option<usize> {
    let pairs = [("“", '”'), ("„", '“'), ("‘", '’'), ("\"", '"'), ("'", '\''), ("`", '`')];
    let &(_, closer) = pairs.iter().find(|(opener, _)| text[invalid.range()] == **opener)?;
    let mut line =
        text[invalid.end()..].char_indices().take(MAX_QUOTATION).take_while(|&(_, c)| c != '\n');
    line.find(|&(_, c)| c == closer).map(|(at, _)| invalid.end() + at + closer.len_utf8())
}
