//! What a build script does around generating: it finds the grammars, tells cargo what to watch,
//! and sees to it that each file in `OUT_DIR` holds the parser that its name promises.

mod inputs;
mod outputs;
mod watch;

use std::path::{Path, PathBuf};

pub(crate) use outputs::note_written;

use crate::api::error::{Error, ErrorKind};
use crate::shape::names;
use inputs::Inputs;

/// Has `write(grammar, file)` put the parser of each grammar at `path` into its file.
pub(crate) fn run(
    path: &Path,
    chosen_out_dir: Option<&Path>,
    write: &dyn Fn(&Path, &Path) -> Result<(), Error>,
) -> Result<(), Error> {
    let cargo_out_dir = std::env::var_os("OUT_DIR").map(PathBuf::from);
    let inputs = Inputs::at(path, cargo_out_dir.as_deref())?;
    watch::tell_cargo(&inputs);
    let unset = "OUT_DIR is not set: call this from build.rs, or set `Config::out_dir`";
    let out_dir = chosen_out_dir.or(cargo_out_dir.as_deref());
    let out_dir = out_dir.ok_or_else(|| Error::new(ErrorKind::Config, unset))?;
    // Any other folder is the user's own, and gets nothing but parsers.
    let cargo_out_dir = cargo_out_dir.as_deref().filter(|own| out_dir.starts_with(own));

    let mut first_error: Option<Error> = None;
    for grammar in inputs.grammars {
        let module = names::module(&grammar.file_stem().unwrap_or_default().to_string_lossy());
        let file = out_dir.join(format!("{module}.rs"));
        let written =
            outputs::write_once(&grammar, &file, cargo_out_dir, &|| write(&grammar, &file))
                .and_then(|()| match cargo_out_dir {
                    Some(_) => outputs::add_raw_name(out_dir, &module),
                    None => Ok(()),
                });
        // One build tells of every grammar that is at fault.
        first_error = match (first_error, written) {
            (Some(first), Err(next)) => {
                Some(Error::new(first.kind(), format!("{first}\n\n{next}")))
            }
            (first, written) => first.or(written.err()),
        };
    }
    first_error.map_or(Ok(()), Err)
}
