//! The text of a regular expression: that of a literal, and the place of a mistake in one.

use std::ops::Range;

use ll1gen_runtime::Span;
use regex_syntax::escape;

use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Text;

pub(super) fn literal_regex(text: &str, ignores_case: bool) -> String {
    if ignores_case && has_case(text) { format!("(?i:{})", escape(text)) } else { escape(text) }
}

/// Whether `%ignore_case` makes a difference to this text.
pub(crate) fn has_case(text: &str) -> bool {
    text.to_lowercase() != text.to_uppercase()
}

pub(super) fn invalid(name: &str, span: Span, cause: &str) -> Diagnostic {
    Diagnostic::new(
        Code::BadPattern,
        span,
        format!("the pattern of `{name}` is not valid: {cause}"),
    )
}

/// The place in the file of a part of a pattern. In one of several lines, whose line ends the file
/// may write otherwise, it is the whole pattern.
pub(super) fn place_within(pattern: &Text, part: Range<usize>) -> Span {
    if pattern.value.contains('\n') {
        return pattern.span;
    }
    // The text between the quotes has as many `#` after it as before.
    let start = pattern.span.start() + (pattern.span.len() - pattern.value.len()).div_ceil(2);
    Span::new(start + part.start..start + part.end)
}
