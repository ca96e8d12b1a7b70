//! Reads a `.ll1` file into a form that is true to its text. No name is looked up yet.

mod declarations;
mod lexer;
mod literal;
mod reader;
mod rules;
mod tree;

pub use tree::*;

use crate::diagnostic::{Code, Diagnostic, Diagnostics, Refused};
use crate::limits;
use lexer::Kind;
use ll1gen_runtime::Span;
use reader::Reader;

/// Reads a file, and reports every mistake in its syntax.
pub(crate) fn parse(text: &str, diagnostics: &mut Diagnostics) -> Result<File, Refused> {
    if text.len() > limits::FILE_BYTES {
        return Err(diagnostics.refuse(file_too_large()));
    }
    let mut reader = Reader::new(text, diagnostics);
    let mut file = File::default();
    while reader.peek() != Kind::End {
        let start = reader.position();
        let read = if reader.peek() == Kind::Directive {
            declarations::read(&mut reader, &mut file)
        } else {
            rules::read(&mut reader).map(|rule| file.rules.push(rule))
        };
        if read.is_err() {
            reader.skip_to_next_statement(start);
        }
    }
    diagnostics.check().map(|()| file)
}

pub(crate) fn file_too_large() -> Diagnostic {
    let message = format!("the file is over the limit of {} bytes", limits::FILE_BYTES);
    Diagnostic::new(Code::Limit, Span::default(), message)
}
