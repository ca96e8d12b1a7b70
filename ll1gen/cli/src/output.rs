//! Writing what a command has made of a grammar, to a file or to standard output.

use std::io::Write;
use std::path::Path;

use ll1gen::internal::{Sources, write_if_changed};

use crate::failure::{Failure, Outcome};
use crate::load::is_among;

/// Writes to the file of `--output`, or to `out` if there is none or it is `-`.
pub fn write(text: &str, file: Option<&Path>, grammar: &Sources, out: &mut dyn Write) -> Outcome {
    let Some(file) = file.filter(|&file| file != Path::new("-")) else {
        return Ok(out.write_all(text.as_bytes())?);
    };
    refuse_to_overwrite(grammar, file)?;
    write_if_changed(file, text).map(drop).map_err(Failure::file("write", file))
}

/// Fails if writing `file` would destroy a file of the grammar.
pub fn refuse_to_overwrite(grammar: &Sources, file: &Path) -> Outcome {
    if is_among(file, grammar) {
        return Err(Failure::usage(format!("{} is the grammar itself", file.display())));
    }
    Ok(())
}
