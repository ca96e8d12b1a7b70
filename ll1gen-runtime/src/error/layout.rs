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
    pub excerpts: Vec<Excerpt>,
    pub footers: Vec<(Level, String)>,
}

/// The lines that some labels share. Of a long line it has only a part.
#[derive(Debug)]
pub struct Excerpt {
    pub first_line: usize,
    pub text: String,
    /// The bytes of `text`, whether this is the report's own place, and the remark.
    pub labels: Vec<(Range<usize>, bool, Option<String>)>,
}

impl Layout {
    /// Each excerpt is a snippet of its own, so that the text between costs nothing. The renderer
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

/// The excerpts to show, in order, each with the labels that lie in it.
pub(super) fn excerpts(text: &str, labels: &[(Span, String)]) -> Vec<Excerpt> {
    let ends = Vec::from_iter(labels.iter().map(|&(span, _)| shown_ends(text, span)));
    let mut indices: Vec<_> = (0..labels.len()).collect();
    indices.order_by(|&index| ends[index][0]);
    let (mut excerpts, mut rest) = (Vec::new(), &indices[..]);
    while let Some(&first) = rest.first() {
        let (mut count, mut end) = (0, window_around(text, ends[first][0]).end);
        let mut places = Vec::new();
        while let Some(&[start, last]) = rest.get(count).map(|&index| &ends[index])
            && start <= end
        {
            places.extend([start, last]);
            (count, end) = (count + 1, end.max(window_around(text, last).end));
        }
        places.order();
        let (shown_text, windows) = lines_with(text, &places);
        // The window of a place, and in it the byte `at`.
        let offset = |place: usize, at: usize| {
            let (window, base) = &windows[windows.partition_point(|own| own.0.start <= place) - 1];
            base + shown(text, window, at).len()
        };
        let labels = rest[..count].iter().map(|&index| {
            let ((span, label), [start, last]) = (&labels[index], ends[index]);
            let remark = (!label.is_empty()).then(|| printable(label).into());
            (offset(start, span.start())..offset(last, span.end()), index == 0, remark)
        });
        let first_line = Position::of(text, windows[0].0.start).line;
        excerpts.push(Excerpt { first_line, labels: labels.collect(), text: shown_text });
        rest = &rest[count..];
    }
    excerpts
}

/// The lines from the first of some sorted places to the last, as they are shown. Also gives the
/// window of each line, and where that starts among them.
fn lines_with(text: &str, mut places: &[usize]) -> (String, Vec<(Range<usize>, usize)>) {
    let (mut lines, mut windows, mut start) = (String::new(), Vec::new(), places[0]);
    while let Some(&place) = places.first() {
        let end = line_end(text, start);
        let window = window_around(text, if place <= end { place } else { start });
        windows.push((window.clone(), lines.len()));
        lines += &shown(text, &window, window.end);
        lines += if end > window.end { "...\n" } else { "\n" };
        places = &places[places.partition_point(|&own| own <= end)..];
        start = end + if text[end..].starts_with("\r\n") { 2 } else { 1 };
    }
    (lines, windows)
}

/// Where a span starts to show, and the place whose line shows its end.
fn shown_ends(text: &str, span: Span) -> [usize; 2] {
    let start = shown_start(text, span);
    let inside = text[start..floor_boundary(text, span.end()).max(start)].trim_end();
    [start, if inside.contains(['\n', '\r']) { start + inside.len() } else { start }]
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
