//! Messages shown with their source lines.

use std::io::IsTerminal;

use super::layout::{Layout, Level};

#[cfg(feature = "render")]
use super::syntax_error::{ErrorKind, SyntaxError};
#[cfg(feature = "render")]
use crate::text::DecodeError;
use crate::text::{Position, Span, printable};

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
    level: Level,
    title: String,
    code: Option<String>,
    labels: Vec<(Span, String)>,
    footers: Vec<(Level, String)>,
}

impl Report {
    /// An error with this title.
    pub fn error(title: impl Into<String>) -> Self {
        let title = title.into();
        Self { level: Level::Error, title, code: None, labels: Vec::new(), footers: Vec::new() }
    }

    /// A warning with this title.
    pub fn warning(title: impl Into<String>) -> Self {
        Self { level: Level::Warning, ..Self::error(title) }
    }

    /// A note with this title.
    pub fn remark(title: impl Into<String>) -> Self {
        Self { level: Level::Note, ..Self::error(title) }
    }

    /// Shows a code beside the title, as in `error[E01]`.
    #[must_use]
    pub fn code(mut self, code: impl Into<String>) -> Self {
        self.code = Some(code.into());
        self
    }

    /// Underlines a place, which may have several lines. The first is the place of the report.
    #[must_use]
    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    /// Adds a note below the source lines.
    #[must_use]
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.footers.push((Level::Note, text.into()));
        self
    }

    /// Adds advice below the source lines.
    #[must_use]
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.footers.push((Level::Help, text.into()));
        self
    }

    /// Shows the report with the lines of `text`, under the name `file`. It ends without a newline.
    #[must_use]
    #[cfg(feature = "render")]
    pub fn render(&self, file: &str, text: &str, style: Style) -> String {
        crate::__draw!(self.layout(file, text), style)
    }

    #[doc(hidden)]
    #[must_use]
    pub fn layout(&self, file: &str, text: &str) -> Layout {
        let footer = |(level, text): &(Level, String)| {
            (*level, Vec::from_iter(text.lines().map(printable)).join("\n"))
        };
        Layout {
            level: self.level,
            title: printable(&self.title).into(),
            code: self.code.as_deref().map(|code| printable(code).into()),
            file: printable(file).into(),
            position: self.labels.first().map(|(span, _)| Position::of(text, span.start())),
            excerpts: super::layout::excerpts(text, &self.labels),
            footers: self.footers.iter().map(footer).collect(),
        }
    }
}

#[cfg(feature = "render")]
impl SyntaxError {
    /// The error with its lines of `text`, for standard error: in colour if that is a terminal.
    #[must_use]
    pub fn render(&self, file: &str, text: &str) -> String {
        self.render_styled(file, text, Style::for_stderr())
    }

    /// The same with or without colour, as the caller chooses.
    #[must_use]
    pub fn render_styled(&self, file: &str, text: &str, style: Style) -> String {
        self.report().render(file, text, style)
    }

    /// The error as a report, to add to or to render in a chosen style.
    #[must_use]
    pub fn report(&self) -> Report {
        let (span, shown_at) = (self.span(), self.0.shown_at);
        let here = self.repair().filter(|repair| repair.span() == shown_at);
        let elsewhere = self.repair().filter(|_| here.is_none());
        // A token that is never closed runs on to the end of the text, which shows nothing.
        let is_open = self.kind() == ErrorKind::Unterminated && span == shown_at;
        let first_line = self.found().and_then(|found| found.lines().next()).filter(|_| is_open);
        let place =
            first_line.map_or(shown_at, |line| Span::new(span.start()..span.start() + line.len()));
        let report =
            Report::error(self.message()).label(place, here.map_or("", |own| own.message()));
        let notes = elsewhere.into_iter().chain(self.opener());
        notes.fold(report, |report, note| report.label(note.span(), note.message()))
    }
}

#[cfg(feature = "render")]
impl DecodeError {
    /// The error as a report, to render with the [`readable`](Self::readable) text.
    #[must_use]
    pub fn report(&self) -> Report {
        Report::error(self.message()).label(self.span(), "")
    }
}

#[cfg(all(test, feature = "render"))]
mod tests {
    use std::ops::Range;

    use super::*;
    use crate::text::is_hidden;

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
    fn a_span_of_several_lines_is_drawn_from_its_first_to_its_last() {
        let text = "a {\r\n  b\r\n} c\n";
        let drawn = "1 |   a {\n  |  ___^\n2 | |   b\n3 | | } c\n  | |_^ here";
        assert!(render(text, 2..11).ends_with(drawn), "{}", render(text, 2..11));
        assert!(render(text, 0..5).ends_with("1 | a {\n  | ^^^ here"), "a line end adds no line");

        let long = format!("{{\n{}}}", "x\n".repeat(100_000));
        let shown = render(&long, 0..long.len());
        assert!(shown.contains("100002 | | }") && shown.lines().count() < 16, "{shown}");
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
