//! Turns an ANTLR 4 grammar into a `.ll1` grammar that gives the same trees.

// Each module uses only those above it.
mod log;
mod pattern;

mod model;

mod code;
mod read;

mod commands;

mod tokens;

mod gather;
mod rules;
mod shape;

mod write;

mod settings;

use std::path::{Path, PathBuf};

use ll1gen::internal::Sources;

use crate::console::failure::Outcome;
use crate::format::format;
pub use code::Assumption;
pub use log::Log;
use write::Converted;

/// What the command line says beside the file.
pub struct Options<'a> {
    pub start: Option<&'a str>,
    /// More folders to look for grammars in.
    pub libraries: &'a [PathBuf],
    pub assumptions: &'a [Assumption],
}

/// The text of the `.ll1` file. All that was read is then in `sources`, and all messages in `log`.
pub fn import(
    path: &Path,
    options: &Options<'_>,
    sources: &mut Sources,
    log: &mut Log,
) -> Outcome<String> {
    let mut grammar = gather::gather(path, options.libraries, sources, log)?;
    let losses = code::translate(&mut grammar, options.assumptions, sources, log)?;
    commands::resolve(&mut grammar, log)?;
    let tokens = tokens::convert(&grammar, log)?;
    let starts = rules::convert(&mut grammar, &tokens.names, options.start, log)?;
    shape::improve(&mut grammar, &starts, &tokens.names.taken);
    let converted = Converted { grammar: &grammar, starts: &starts, tokens: &tokens, sources };
    let settings = settings::find(&converted, losses, log);
    let text = write::write(&converted, &settings, log);
    // A text that the reader refuses, as past a limit, has its warning and stays as it is.
    Ok(format(&text).unwrap_or(text))
}
