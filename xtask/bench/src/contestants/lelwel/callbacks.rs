//! What a lelwel parser asks of its user.

use crate::contestants::tokens::Kind;
use std::ops::Range;

/// Lexes a whole text ahead of parsing, noting the offset of each error.
pub fn tokenize<T: Kind>(text: &str, errors: &mut Vec<usize>) -> (Vec<T>, Vec<Range<usize>>) {
    let mut tokens = Vec::new();
    let mut spans = Vec::new();
    for (token, span) in T::lexer(text).spanned() {
        tokens.push(token.unwrap_or_else(|_| {
            errors.push(span.start);
            T::ERROR
        }));
        spans.push(span);
    }
    (tokens, spans)
}
