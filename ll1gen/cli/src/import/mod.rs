//! Turns an ANTLR 4 grammar into a `.ll1` grammar that gives the same trees.

// Each module uses only those above it.
mod log;
mod pattern;

mod model;

mod read;
mod tokens;

mod gather;
mod rules;
mod write;

mod settings;

use std::path::Path;

use ll1gen::internal::Sources;

use crate::console::failure::Outcome;
use crate::format::format;
pub use log::Log;
use write::Converted;

/// The text of the `.ll1` file. All that was read is then in `sources`, and all messages in `log`.
pub fn import(
    path: &Path,
    start: Option<&str>,
    sources: &mut Sources,
    log: &mut Log,
) -> Outcome<String> {
    let mut grammar = gather::gather(path, sources, log)?;
    let tokens = tokens::convert(&grammar, log)?;
    let starts = rules::convert(&mut grammar, &tokens.names, start, log)?;
    let converted = Converted { grammar: &grammar, starts: &starts, tokens: &tokens, sources };
    let settings = settings::find(&converted, log);
    let text = write::write(&converted, &settings, log);
    // A text that the reader refuses, as past a limit, has its warning and stays as it is.
    Ok(format(&text).unwrap_or(text))
}
