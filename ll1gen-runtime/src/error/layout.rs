//! What a report shows of a text: lines that are cut to length and safe for a terminal.

use std::ops::Range;

use crate::order::Order;
use crate::text::{Position, Span, floor_boundary, is_hidden, line_start, printable};

/// A long line is cut to about this many bytes on each side of a place.
const CONTEXT: usize = 60;

/// The word before a title or a footer.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Level {
    Error,
    Warning,
    Note,
    Help,
}

/// A report with nothing left to do but draw it.
#[derive(Debug)]
#[allow(missing_docs)]
pub struct Layout {
    pub level: Level,
    pub title: String,
    pub code: Option<String>,
    pub file: String,
    pub position: Option<Position>,
    pub lines: Vec<Line>,
    pub footers: Vec<(Level, String)>,
}

/// A line of the text, or a part of a long one.
#[derive(Debug)]
pub struct Line {
    pub number: usize,
    pub text: String,
    /// The bytes of `text`, whether this is the report's own place, and the remark.
    pub labels: Vec<(Range<usize>, bool, Option<String>)>,
}

impl Layout {
    /// Each line is a snippet of its own, so that the text between costs nothing. The renderer
    /// gives each a `:::` heading, which has nothing to say.
    #[must_use]
    pub fn without_snippet_headings(rendered: &str) -> String {
        let is_heading = |line: &str| {
            let plain = line.split('\x1b').enumerate().map(|(index, part)| match index {
                0 => part,
                _ => part.split_once('m').map_or(part, |(_, after_colour)| after_colour),
            });
            plain.collect::<String>().trim() == ":::"
        };
        Vec::from_iter(rendered.lines().filter(|line| !is_heading(line))).join("\n")
    }
}

/// The lines to show, in order, each with the labels that start in it.
pub(super) fn lines(text: &str, labels: &[(Span, String)]) -> Vec<Line> {
    let mut indices: Vec<_> = (0..labels.len()).collect();
    indices.order_by(|&index| labels[index].0.start());
    let (mut lines, mut window) = (Vec::<Line>::new(), 0..0);
    for index in indices {
        let (span, label) = &labels[index];
        let start = shown_start(text, *span);
        if lines.is_empty() || start > window.end {
            window = window_around(text, start);
            let after = if line_end(text, window.end) > window.end { "...\n" } else { "\n" };
            let (number, text) =
                (Position::of(text, window.start).line, shown(text, &window, window.end) + after);
            lines.push(Line { number, text, labels: Vec::new() });
        }
        let range =
            shown(text, &window, span.start()).len()..shown(text, &window, span.end()).len();
        let remark = (!label.is_empty()).then(|| printable(label).into());
        let line = lines.last_mut().expect("the first label starts a line");
        line.labels.push((range, index == 0, remark));
    }
    lines
}

/// The window as it is shown, up to the byte `end` of the text.
fn shown(text: &str, window: &Range<usize>, end: usize) -> String {
    let before = if line_start(text, window.start) < window.start { "..." } else { "" };
    let end = floor_boundary(text, end).clamp(window.start, window.end);
    before.chars().chain(text[window.start..end].chars().map(visible)).collect()
}

/// Where a span shows: not inside a CRLF or before a byte-order mark.
fn shown_start(text: &str, span: Span) -> usize {
    let start = floor_boundary(text, span.start());
    let inside_crlf = text[start..].starts_with('\n') && text[..start].ends_with('\r');
    (start - usize::from(inside_crlf)).max(line_start(text, start))
}

fn window_around(text: &str, offset: usize) -> Range<usize> {
    let line = line_start(text, offset)..line_end(text, offset);
    if line.len() <= 3 * CONTEXT {
        return line;
    }
    let start = floor_boundary(text, offset.saturating_sub(CONTEXT));
    start.max(line.start)..floor_boundary(text, offset + CONTEXT).min(line.end)
}

fn line_end(text: &str, offset: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text.as_bytes()[offset..]).map_or(text.len(), |at| offset + at)
}

fn visible(c: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match c {
        '\t' => c,
        ..' ' => char::from_u32(CONTROL_PICTURES + u32::from(c)).expect("each has a picture"),
        _ if is_hidden(c) => '\u{FFFD}',
        _ => c,
    }
}
