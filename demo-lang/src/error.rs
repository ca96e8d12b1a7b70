//! Why a running program stops early.

use std::io;

use ll1gen_runtime::{Report, Span};

/// The result of a step of a running program.
pub type Result<T> = std::result::Result<T, Error>;

/// What stops a running program.
pub enum Error {
    /// A mistake in the program. The box keeps each `Result` on the interpreter's stack small.
    Program(Box<Report>),
    /// Its output cannot be written.
    Output(io::Error),
}

impl Error {
    /// A mistake with one place, underlined and labelled.
    pub fn at(span: Span, title: impl Into<String>, label: impl Into<String>) -> Self {
        Report::error(title).label(span, label).into()
    }
}

impl From<Report> for Error {
    fn from(report: Report) -> Self {
        Self::Program(Box::new(report))
    }
}

/// The report of a call with too many or too few arguments.
pub fn argument_count(function: &str, expected: usize, given: usize, call: Span) -> Report {
    let noun = if expected == 1 { "argument" } else { "arguments" };
    Report::error(format!("`{function}` takes {expected} {noun}"))
        .label(call, format!("called with {given}"))
}
