//! Writing what a command has made of a grammar, to a file or to standard output.

use std::io::{self, Write};
use std::path::Path;

use ll1gen::internal::{Sources, is_file_of_type, write_if_changed};

use crate::console::failure::{Failure, Outcome};
use crate::console::load::is_among;

/// The files that an output must not replace.
pub struct Protected<'a> {
    /// Those that it was made from.
    pub sources: &'a Sources,
    /// The extensions of other grammars.
    pub extensions: &'a [&'a str],
}

impl<'a> Protected<'a> {
    /// For an output that is no grammar itself.
    pub fn all_grammars(sources: &'a Sources) -> Self {
        Self { sources, extensions: &["ll1", "g4"] }
    }

    /// Fails if `file` is one of them.
    pub fn check(&self, file: &Path) -> Outcome {
        let why = if is_among(file, self.sources) {
            "is the grammar itself"
        } else if self.extensions.iter().any(|extension| is_file_of_type(file, extension)) {
            "is a grammar: name another file for the output"
        } else {
            return Ok(());
        };
        Err(Failure::usage(format!("{} {why}", file.display())))
    }
}

/// Writes to the file of `--output`, or to `out` if there is none or it is `-`.
pub fn write(
    text: &str,
    file: Option<&Path>,
    protected: &Protected<'_>,
    out: &mut dyn Write,
) -> Outcome {
    let Some(file) = file.filter(|&file| file != Path::new("-")) else {
        return Ok(out.write_all(text.as_bytes())?);
    };
    protected.check(file)?;
    write_if_changed(file, text).map(drop).map_err(Failure::file("write", file))
}

/// Drops what is written after the reader has closed the pipe. So a command still runs to its end,
/// and has the messages and the status that it would have had.
pub struct UntilClosed<W>(Option<W>);

impl<W> UntilClosed<W> {
    pub fn new(pipe: W) -> Self {
        Self(Some(pipe))
    }

    fn attempt(&mut self, action: impl FnOnce(&mut W) -> io::Result<()>) -> io::Result<()> {
        match self.0.as_mut().map_or(Ok(()), action) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                self.0 = None;
                Ok(())
            }
            outcome => outcome,
        }
    }
}

impl<W: Write> Write for UntilClosed<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|pipe| pipe.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(W::flush)
    }
}
