//! Reads one file: from its bytes to its statements.

use std::path::PathBuf;

use ll1gen_runtime::decode;

use super::declarations;
use super::lexer::{self, Kind};
use super::reader::Reader;
use super::tree::File;
use crate::diagnostic::source::Sources;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::support::limits;

/// UTF-16 may take twice the bytes of UTF-8. A longer file is refused unseen.
pub const MAX_ENCODED_BYTES: usize = 2 * limits::FILE_BYTES + 4;

/// Reads one text, without what it imports. Gives all that could be read, and the mistakes.
pub fn parse(text: &str) -> (File, Vec<Diagnostic>) {
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let file = add_text(&mut sources, "".into(), text.into(), &mut diagnostics);
    (file, diagnostics.into_sorted(&sources))
}

/// Decodes a file, adds it to `sources`, and reads it.
pub(super) fn add_bytes(
    sources: &mut Sources,
    path: PathBuf,
    bytes: Vec<u8>,
    diagnostics: &mut Diagnostics,
) -> File {
    if bytes.len() >= MAX_ENCODED_BYTES {
        return refuse_as_too_large(sources, path, diagnostics);
    }
    match decode(bytes) {
        Ok(text) => add_text(sources, path, text, diagnostics),
        Err(error) => {
            let span = sources.add_file(path, error.readable().into()).span(error.span().range());
            diagnostics.push(Diagnostic::new(Code::Encoding, span, error.message()));
            File::default()
        }
    }
}

/// Adds a file to `sources`, and reads it.
pub(super) fn add_text(
    sources: &mut Sources,
    path: PathBuf,
    text: String,
    diagnostics: &mut Diagnostics,
) -> File {
    if text.len() > limits::FILE_BYTES {
        return refuse_as_too_large(sources, path, diagnostics);
    }
    let source = sources.add_file(path, text);
    let lexemes = lexer::lex(source, diagnostics);
    let mut reader = Reader::new(source, &lexemes, diagnostics);
    let mut statements = Vec::new();
    while reader.peek() != Kind::End {
        statements.extend(declarations::statement(&mut reader));
    }
    File { statements, lexemes }
}

fn refuse_as_too_large(sources: &mut Sources, path: PathBuf, errors: &mut Diagnostics) -> File {
    let span = sources.add_file(path, String::new()).span(0..0);
    let message = format!("the file is over the limit of {} bytes", limits::FILE_BYTES);
    errors.push(Diagnostic::new(Code::Limit, span, message));
    File::default()
}
