//! Messages shown with their source lines.

use std::collections::BTreeMap;
use std::io::IsTerminal;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::error::SyntaxError;
use crate::source::{DecodeError, Position, floor_boundary, line_start, printable};
use crate::span::Span;
use crate::spelling::is_hidden;

/// A long line is cut to about this many bytes on each side of a place.
const CONTEXT: usize = 60;

/// Whether rendered text has colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// Text only.
    Plain,
    /// With ANSI colours.
    Colored,
}

impl Style {
    /// Colours if standard error is a terminal that takes them, and `NO_COLOR` is not set.
    #[must_use]
    pub fn for_stderr() -> Self {
        let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|value| value == "dumb");
        if std::io::stderr().is_terminal() && !refused { Self::Colored } else { Self::Plain }
    }
}

/// A message about places in a text, to be shown as syntax errors are.
///
/// Use it for your own errors, such as unknown names. Long lines are cut, and control characters
/// never come out raw.
#[derive(Clone, Debug)]
pub struct Report {
    level: Level<'static>,
    title: String,
    code: Option<String>,
    labels: Vec<(Span, String)>,
    footers: Vec<(Level<'static>, String)>,
}

impl Report {
    /// An error with this title.
    pub fn error(title: impl Into<String>) -> Self {
        let title = title.into();
        Self { level: Level::ERROR, title, code: None, labels: Vec::new(), footers: Vec::new() }
    }

    /// A warning with this title.
    pub fn warning(title: impl Into<String>) -> Self {
        Self { level: Level::WARNING, ..Self::error(title) }
    }

    /// A remark with this title.
    pub fn info(title: impl Into<String>) -> Self {
        Self { level: Level::INFO, ..Self::error(title) }
    }

    /// Shows a code beside the title, as in `error[E01]`.
    #[must_use]
    pub fn code(mut self, code: impl Into<String>) -> Self {
        self.code = Some(code.into());
        self
    }

    /// Underlines a place, on the line where it starts. The first is the place of the report.
    #[must_use]
    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    /// Adds a note below the source lines.
    #[must_use]
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.footers.push((Level::NOTE, text.into()));
        self
    }

    /// Adds advice below the source lines.
    #[must_use]
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.footers.push((Level::HELP, text.into()));
        self
    }

    /// Shows the report with the lines of `text`, under the name `file`. It ends without a newline.
    #[must_use]
    pub fn render(&self, file: &str, text: &str, style: Style) -> String {
        let mut title = self.level.clone().primary_title(printable(&self.title));
        if let Some(code) = &self.code {
            title = title.id(printable(code));
        }
        let mut origin = Origin::path(printable(file));
        if let Some((span, _)) = self.labels.first() {
            let Position { line, column } = Position::of(text, span.start());
            origin = origin.line(line).char_column(column);
        }
        let mut group = Group::with_title(title).element(origin);
        for (window, labels) in self.windows(text) {
            group = group.element(self.snippet(text, window, &labels));
        }
        for (level, footer) in &self.footers {
            let lines: Vec<_> = footer.lines().map(printable).collect();
            group = group.element(level.clone().message(lines.join("\n")));
        }
        let renderer = if style == Style::Colored { Renderer::styled() } else { Renderer::plain() };
        // Lines are cut here already, so the renderer need not.
        without_snippet_headings(&renderer.term_width(8 * CONTEXT).render(&[group]))
    }

    /// The parts of lines to show, in order, each with the labels that start in it.
    fn windows(&self, text: &str) -> Vec<(Range<usize>, Vec<usize>)> {
        let mut by_start = BTreeMap::<usize, Vec<usize>>::new();
        for (index, (span, _)) in self.labels.iter().enumerate() {
            by_start.entry(shown_start(text, *span)).or_default().push(index);
        }
        let mut windows: Vec<(Range<usize>, Vec<usize>)> = Vec::new();
        for (start, labels) in by_start {
            match windows.last_mut() {
                Some((window, shown)) if start <= window.end => shown.extend(labels),
                _ => windows.push((window_around(text, start), labels)),
            }
        }
        windows
    }

    fn snippet<'a>(
        &'a self,
        text: &str,
        window: Range<usize>,
        labels: &[usize],
    ) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
        let before = if line_start(text, window.start) < window.start { "..." } else { "" };
        let after = if line_end(text, window.end) > window.end { "..." } else { "" };
        let shown = |end: usize| -> String {
            let end = floor_boundary(text, end).clamp(window.start, window.end);
            before.chars().chain(text[window.start..end].chars().map(visible)).collect()
        };
        let annotations = labels.iter().map(|&index| {
            let (span, label) = &self.labels[index];
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            let range = shown(span.start()).len()..shown(span.end()).len();
            kind.span(range).label((!label.is_empty()).then(|| printable(label)))
        });
        Snippet::source(shown(window.end) + after + "\n")
            .line_start(Position::of(text, window.start).line)
            .annotations(annotations)
    }
}

/// Each line is a snippet of its own, so that the text between costs nothing. The renderer gives
/// each a `:::` heading, which has nothing to say.
fn without_snippet_headings(rendered: &str) -> String {
    let is_heading = |line: &str| {
        let plain = line.split('\x1b').enumerate().map(|(index, part)| match index {
            0 => part,
            _ => part.split_once('m').map_or(part, |(_, after_colour)| after_colour),
        });
        plain.collect::<String>().trim() == ":::"
    };
    Vec::from_iter(rendered.lines().filter(|line| !is_heading(line))).join("\n")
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
        ..' ' => char::from_u32(CONTROL_PICTURES + u32::from(c)).unwrap_or('\u{FFFD}'),
        _ if is_hidden(c) => '\u{FFFD}',
        _ => c,
    }
}

impl SyntaxError {
    /// The error with its lines of `text`, for standard error: in colour if that is a terminal.
    #[must_use]
    pub fn render(&self, file: &str, text: &str) -> String {
        self.report().render(file, text, Style::for_stderr())
    }

    /// The error as a report, to add to or to render in a chosen style.
    #[must_use]
    pub fn report(&self) -> Report {
        let here = self.repair().filter(|repair| repair.span() == self.span());
        let elsewhere = self.repair().filter(|_| here.is_none());
        let report = Report::error(self.message())
            .label(self.span(), here.map_or("", |repair| repair.message()));
        let notes = elsewhere.into_iter().chain(self.opener());
        notes.fold(report, |report, note| report.label(note.span(), note.message()))
    }
}

impl DecodeError {
    /// The error as a report, to render with the [`readable`](Self::readable) text.
    #[must_use]
    pub fn report(&self) -> Report {
        Report::error(self.message()).label(self.span(), "")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn render(text: &str, range: Range<usize>) -> String {
        Report::error("bad\x1b").label(Span::new(range), "here").render("f", text, Style::Plain)
    }

    #[test]
    fn a_long_line_is_cut_and_keeps_its_true_column() {
        let text = format!("{0}X{0}", "é".repeat(50_000));
        let shown = render(&text, 100_000..100_001);
        assert!(shown.contains("f:1:50001") && shown.len() < 400, "{shown}");
    }

    #[test]
    fn every_span_renders_without_raw_control_characters() {
        for text in ["", "\u{FEFF}", "\u{FEFF}a\x1b[2J\u{9B}\r\n\té\u{202E}\r\r\n\n", "\n\nx"] {
            for start in 0..text.len() + 2 {
                for end in start..text.len() + 2 {
                    let shown = render(text, start..end);
                    assert!(shown.contains("here"), "{shown}");
                    assert!(!shown.contains(|c| is_hidden(c) && c != '\n'), "{shown:?}");
                }
            }
        }
    }
}
