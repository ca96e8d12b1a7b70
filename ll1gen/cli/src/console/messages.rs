//! Errors and warnings on standard error, for people or as JSON lines.

use std::io::{self, Write};

use ll1gen::internal::{Diagnostic, Severity, SourceFile, Sources};
use ll1gen_runtime::{ErrorKind, Position, Report, Span, Style, SyntaxError, printable};
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum MessageFormat {
    /// With source lines
    Human,
    /// One JSON object a line
    Json,
}

/// A text, and the name by which messages know it.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn of(file: &SourceFile) -> Self {
        Self { name: file.path().to_string_lossy().into_owned(), text: file.text().into() }
    }
}

/// A message about a place in a source.
pub struct Message {
    pub severity: Severity,
    pub span: Span,
    pub text: String,
    pub report: Report,
}

#[derive(Debug)]
pub struct Messages {
    format: MessageFormat,
    style: Style,
}

impl Messages {
    pub fn new(format: MessageFormat) -> Self {
        let style = if format == MessageFormat::Human { Style::for_stderr() } else { Style::Plain };
        Self { format, style }
    }

    /// A message about a grammar.
    pub fn diagnostic(&self, sources: &Sources, diagnostic: &Diagnostic) {
        let mut parts = diagnostic.reports(sources);
        let render = |(report, file): &(Report, &SourceFile)| {
            report.render(&file.path().to_string_lossy(), file.text(), self.style)
        };
        let rendered = parts.iter().map(render).collect::<Vec<_>>().join("\n");
        let (report, file) = parts.swap_remove(0);
        let span = Span::new(sources.locate(diagnostic.span()).1);
        let (severity, text) = (diagnostic.code.severity(), diagnostic.message.clone());
        let message = Message { severity, span, text, report };
        let code = ("code", json!(diagnostic.code.to_string()));
        self.write_rendered(&Source::of(file), &message, rendered, vec![code]);
    }

    /// A mistake in an input.
    pub fn syntax_error(&self, source: &Source, error: &SyntaxError) {
        let repair = error.repair().map(|repair| format!(" ({})", repair.message()));
        let text = error.message().to_owned() + &repair.unwrap_or_default();
        let mut report = error.report();
        let is_blank = error.found().is_some_and(|found| found.trim_ascii().is_empty());
        if is_blank && error.kind() == ErrorKind::InvalidCharacters {
            report = report
                .help(r#"to pass over white space, add to the grammar: %skip SPACE = r"\s+";"#);
        }
        let message = Message { severity: Severity::Error, span: error.span(), text, report };
        let edits = Vec::from_iter(error.edits().iter().map(|edit| {
            json!({ "start": edit.span().start(), "end": edit.span().end(), "text": edit.text() })
        }));
        self.write(
            source,
            &message,
            vec![("expected", json!(error.expected())), ("edits", json!(edits))],
        );
    }

    /// A mistake in an input, found by another parser than the runtime's.
    pub fn unexpected(&self, source: &Source, message: &Message, expected: &[String]) {
        self.write(source, message, vec![("expected", json!(expected))]);
    }

    /// Any other message about a place.
    pub fn placed(&self, source: &Source, message: &Message) {
        self.write(source, message, Vec::new());
    }

    /// An error that is about no place in a text.
    pub fn general(&self, file: &str, text: &str) {
        let rendered = format!("error: {}", printable(text));
        match self.format {
            MessageFormat::Human => say(&rendered),
            MessageFormat::Json => say_json(&json!({
                "severity": "error", "file": file, "start": 0, "end": 0, "line": 1, "column": 1,
                "message": text, "rendered": rendered,
            })),
        }
    }

    fn write(&self, source: &Source, message: &Message, more: Vec<(&str, Value)>) {
        let rendered = message.report.render(&source.name, &source.text, self.style);
        self.write_rendered(source, message, rendered, more);
    }

    fn write_rendered(
        &self,
        source: &Source,
        message: &Message,
        rendered: String,
        more: Vec<(&str, Value)>,
    ) {
        if self.format == MessageFormat::Human {
            return say(&(rendered + "\n"));
        }
        let Position { line, column } = Position::of(&source.text, message.span.start());
        let severity = match message.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        };
        let mut object = json!({
            "severity": severity, "file": source.name,
            "start": message.span.start(), "end": message.span.end(),
            "line": line, "column": column,
            "message": message.text, "rendered": rendered,
        });
        for (key, value) in more {
            object[key] = value;
        }
        say_json(&object);
    }
}

fn say_json(object: &Value) {
    say(&object.to_string());
}

/// If standard error is closed there is nowhere left to complain.
fn say(line: &str) {
    _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}
