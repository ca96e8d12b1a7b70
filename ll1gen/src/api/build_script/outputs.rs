//! Keeps a file from holding the wrong parser: that of another grammar with the same name, or
//! that of a grammar which the build script no longer builds.
//!
//! Cargo never empties `OUT_DIR`, and a script may call `build` many times, with nothing to mark
//! the last call. So the first call sets aside every parser that the previous run built, and leaves
//! a `compile_error!` in its place. Each grammar that is built again takes its file back.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, io};

use crate::api::error::{Error, ErrorKind, shown};
use crate::api::files::{canonical, write_if_changed};
use crate::shape::names;
use crate::support::text::rust_string;

/// In `OUT_DIR`: the files that `build` wrote there, one to a line.
const LIST: &str = ".ll1gen-parsers";

/// What this process has written. Separate calls of `build` have nothing else in common.
static OUTPUTS: Mutex<Outputs> =
    Mutex::new(Outputs { built: Vec::new(), written: Vec::new(), list: None });

struct Outputs {
    /// The files of `build`, each with its grammar.
    built: Vec<(PathBuf, PathBuf)>,
    /// The files of `Generated::write`, which are up to date whatever the previous run did.
    written: Vec<PathBuf>,
    /// The text of [`LIST`], once the parsers of the previous run are set aside.
    list: Option<String>,
}

/// Has `write` fill `file` from `grammar`, unless another grammar has filled it.
pub(super) fn write_once(
    grammar: &Path,
    file: &Path,
    cargo_out_dir: Option<&Path>,
    write: &dyn Fn() -> Result<(), Error>,
) -> Result<(), Error> {
    // The canonical path also tells that `One.rs` is `one.rs`, where the file system says so.
    let real_file = canonical(file);
    let earlier = outputs().built.iter().find(|(taken, _)| *taken == real_file).cloned();
    if let Some((_, other)) = &earlier
        && other.exists()
        && canonical(other) != canonical(grammar)
    {
        let name = shown(Path::new(file.file_name().unwrap_or_default()));
        let message = format!(
            "{} and {} would both be written to {name}: rename one, or give each its own \
             `Config::out_dir`",
            shown(other),
            shown(grammar)
        );
        return Err(Error::new(ErrorKind::Config, message));
    }
    if let Some(out_dir) = cargo_out_dir {
        outputs().take_back(out_dir, file).map_err(|cause| Error::io("write", out_dir, &cause))?;
    }
    write()?;
    outputs().built.insert(0, (canonical(file), grammar.into()));
    Ok(())
}

/// Records that a file holds a parser that this process generated.
pub(crate) fn note_written(file: &Path) {
    let (file, written) = (canonical(file), &mut outputs().written);
    if !written.contains(&file) {
        written.push(file);
    }
}

/// `include_parser!(mod r#type)` asks for `r#type.rs`, since a macro cannot take the `r#` off.
pub(super) fn add_raw_name(out_dir: &Path, module: &str) -> Result<(), Error> {
    if names::escaped(module).starts_with("r#") {
        let file = out_dir.join(format!("r#{module}.rs"));
        write_if_changed(&file, &format!("::core::include!(\"{module}.rs\");\n"))
            .map_err(|cause| Error::io("write", &file, &cause))?;
    }
    Ok(())
}

impl Outputs {
    /// Lists `file`, and restores it if it was set aside, so that an unchanged one keeps its date.
    fn take_back(&mut self, out_dir: &Path, file: &Path) -> io::Result<()> {
        if self.list.is_none() {
            self.set_aside_previous_run(out_dir)?;
        }
        if aside(file).exists() {
            fs::rename(aside(file), file)?;
        }
        let name = file.strip_prefix(out_dir).expect("only files in OUT_DIR are listed");
        let list = self.list.get_or_insert_default();
        if !list.lines().any(|listed| Path::new(listed) == name) {
            list.extend([&*name.to_string_lossy(), "\n"]);
        }
        write_if_changed(&out_dir.join(LIST), list).map(|_| ())
    }

    fn set_aside_previous_run(&self, out_dir: &Path) -> io::Result<()> {
        let list = match fs::read_to_string(out_dir.join(LIST)) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(()),
            list => list?,
        };
        for name in list.lines() {
            let file = out_dir.join(name);
            if file.exists() && !self.written.contains(&canonical(&file)) {
                let message = format!(
                    "build.rs no longer generates {name}. If its grammar was renamed, rename the \
                     module in `include_parser!` too"
                );
                fs::rename(&file, aside(&file))?;
                fs::write(file, format!("::core::compile_error!({});\n", rust_string(&message)))?;
            }
        }
        Ok(())
    }
}

fn outputs() -> MutexGuard<'static, Outputs> {
    OUTPUTS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn aside(file: &Path) -> PathBuf {
    file.with_extension("previous")
}
