//! The `Debug` form of a tree without its spans.

use std::fmt::{self, Debug, Display};

/// A tree as `Debug` shows it, but without spans: for snapshots, and to compare trees whose texts
/// differ in blanks. `{:#}` gives a line to each field. Like `Debug`, it recurses.
///
/// ```text
/// Add { lhs: Number { digits: "1" }, rhs: True }
/// ```
pub fn without_spans(tree: impl Debug) -> impl Display {
    WithoutSpans(tree)
}

struct WithoutSpans<T>(T);

impl<T: Debug> Display for WithoutSpans<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let full = if f.alternate() { format!("{:#?}", self.0) } else { format!("{:?}", self.0) };
        let (mut short, mut rest) = (String::new(), &*full);
        while let Some(next) = rest.chars().next() {
            if let Some(after) = rest.strip_prefix('@').and_then(after_span) {
                rest = after;
            } else if let Some(after) = rest.strip_prefix(" span: ").and_then(after_span) {
                // It is a node's last field, and may be its only one.
                short.truncate(short.trim_end().trim_end_matches(',').len());
                // With `{:#}` its comma stays, for the field before it.
                rest = after;
                if short.ends_with(" {") {
                    short.truncate(short.len() - 2);
                    rest = rest.split_once('}').map_or(rest, |(_, after)| after);
                }
            } else {
                let (kept, after) =
                    rest.split_at(if next == '"' { string_length(rest) } else { next.len_utf8() });
                (short, rest) = (short + kept, after);
            }
        }
        f.write_str(&short)
    }
}

/// The text after the span, such as `3..14`, that it starts with.
fn after_span(text: &str) -> Option<&str> {
    fn after_number(text: &str) -> Option<&str> {
        Some(text.trim_start_matches(|c: char| c.is_ascii_digit()))
            .filter(|rest| rest.len() < text.len())
    }
    after_number(after_number(text)?.strip_prefix("..")?)
}

/// The length of the quoted string that a text starts with.
fn string_length(text: &str) -> usize {
    let mut is_escaped = true;
    let end = text.find(|c| {
        let closes = c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        closes
    });
    end.map_or(text.len(), |at| at + 1)
}
