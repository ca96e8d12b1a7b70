//! Repairs for a long string or comment that lost one of its two ends.
//!
//! Its text is then read as code, with an error every few words. The repair drops all from the line
//! of the error to the next closing delimiter.

use super::phrase;
use super::progress::History;
use super::reader::Reader;
use super::repair::{Extent, Repair};
use super::tuning::{DELIMITER_BYTES, DELIMITER_LINES, DELIMITER_REACH};
use crate::text::{Span, floor_boundary};

/// Strings between these are matched by patterns, so no table declares them as delimiters.
pub(super) const LONG_QUOTES: [&str; 2] = ["\"\"\"", "'''"];

/// The repairs that drop the text up to a delimiter.
pub(super) fn candidates(reader: &mut Reader<'_>, history: &History) -> Vec<Repair> {
    let declared = reader.grammar.delimiters.iter().map(|[opener, closer]| [&**opener, &**closer]);
    let delimiters = declared.chain(LONG_QUOTES.map(|quotes| [quotes, quotes]));
    let (text, error) = (reader.tokens.text, history.found.span.start());
    let closers: Vec<_> = delimiters.filter_map(|pair| stray_closer(text, error, pair)).collect();
    let mut repairs = Vec::new();
    for closer in closers {
        let starts = history
            .recent(DELIMITER_REACH)
            .filter(|&at| reader.peek(&history.cursors[at]).indent.is_some());
        let starts: Vec<_> = starts.take(DELIMITER_LINES).chain([history.end()]).collect();
        for at in starts {
            let site = history.site(at).deleting_up_to(reader, closer.end, Extent::UpTo(closer));
            phrase::insertions(reader, &site, 0..=0, u32::MAX, &mut repairs);
        }
    }
    repairs
}

/// The first closer from an offset on, unless something before it may be its opener.
fn stray_closer(text: &str, from: usize, [opener, closer]: [&str; 2]) -> Option<Span> {
    let limit = floor_boundary(text, from + DELIMITER_BYTES);
    let before = &text[from..from + text[from..limit].find(closer)?];
    let line = before.rsplit('\n').next()?;
    // In `a[b[c]]` the `]]` is no delimiter.
    let is_opened =
        before.contains(opener) || opener != closer && line.contains(opener.chars().last()?);
    (!is_opened).then(|| Span::new(from + before.len()..from + before.len() + closer.len()))
}
