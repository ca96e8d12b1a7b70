//! Words an error at text that is no token.

use super::delimiter::LONG_QUOTES;
use super::progress::History;
use super::reader::Reader;
use super::wording::{quoted, without_article};
use crate::error::{ErrorKind, Note};
use crate::parse::{QUOTES, opens_string};
use crate::text::Span;

/// The kind and the message, and a note if the repair of the tokens is not what the text needs.
pub(super) fn describe(
    reader: &mut Reader<'_>,
    history: &History,
) -> (ErrorKind, String, Option<Note>) {
    let (text, span) = (reader.tokens.text, history.found.span);
    let lacks = |closer: &str, message| {
        let (span, remark) = (Span::empty_at(span.end), format!("missing {}", quoted(closer)));
        (ErrorKind::Unterminated, message, Some(Note { span, message: remark }))
    };
    let (first_end, unterminated) = reader.failure(&history.cursor());
    if let Some(token) = unterminated {
        let opener = quoted(&text[span.start()..][..token.opener_len]);
        let name = reader.grammar.description(&token.name).map_or(&*token.name, without_article);
        let message = format!("unterminated {name}: this {opener} is never closed");
        return lacks(&token.closer, message);
    }
    let found = &text[span.range()];
    let is_cut_off = first_end == span.end()
        && text[first_end..].chars().next().is_none_or(|c| "\r\n".contains(c));
    if let Some(quotes) =
        LONG_QUOTES.into_iter().find(|&quotes| found.starts_with(quotes) && first_end == span.end())
    {
        return lacks(quotes, "unterminated string".into());
    }
    if let Some(quote) = found.get(..1).filter(|first| first.starts_with(QUOTES)) {
        if is_cut_off && (found.len() > 1 || quote == "\"") {
            return lacks(quote, "unterminated string".into());
        }
        let is_string = opens_string(text, Span::new(span.start()..first_end));
        if is_string && found.len() > 2 && found.ends_with(quote) && first_end < span.end() {
            let width = text[first_end..].chars().next().map_or(0, char::len_utf8);
            let start = text[..first_end].strip_suffix('\\').map_or(first_end, str::len);
            let message =
                format!("{} is not allowed here", quoted(&text[start..first_end + width]));
            let note = Note { span: Span::new(start..first_end + width), message };
            let message = format!("invalid string {}", quoted(found));
            return (ErrorKind::InvalidCharacters, message, Some(note));
        }
    }
    let plural = if found.chars().nth(1).is_some() { "s" } else { "" };
    if found.starts_with(['“', '”', '„', '‘', '’']) {
        let message = format!("curly quotes, as word processors write them, in {}", quoted(found));
        let note = Note { span, message: "write straight quotes".into() };
        return (ErrorKind::InvalidCharacters, message, Some(note));
    }
    let cause = match found.chars().next() {
        Some('\u{A0}' | '\u{202F}') => ": a no-break space",
        Some('–' | '—' | '−') => ": a dash, not a hyphen",
        _ => "",
    };
    let message = format!("unexpected character{plural} {}{cause}", quoted(found));
    (ErrorKind::InvalidCharacters, message, None)
}
