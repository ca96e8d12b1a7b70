//! `ll1gen report`

use std::io::Write;
use std::path::{Path, PathBuf};

use ll1gen::internal::write_if_changed;

use crate::failure::{Failure, Outcome};
use crate::load::Loaded;
use crate::messages::Messages;
use crate::report;

const EXAMPLES: &str = "\
Examples:
  ll1gen report calc.ll1 -o calc.html";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The .ll1 file
    grammar: PathBuf,

    /// Write to this file instead of to standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: &Args, messages: &Messages, out: &mut dyn Write) -> Outcome {
    let mut loaded = Loaded::read(&args.grammar)?;
    loaded.analysis.explain_preferences();
    let written = loaded.written(messages)?;
    // The page names the file alone, so that it tells nothing of where it was made.
    let name = args.grammar.file_name().unwrap_or_default().to_string_lossy();
    let page = report::page(&name, &loaded.files, written, &loaded.analysis);
    match args.output.as_deref().filter(|&file| file != Path::new("-")) {
        None => out.write_all(page.as_bytes())?,
        Some(file) => {
            loaded.refuse_to_overwrite(file)?;
            write_if_changed(file, &page).map_err(Failure::file("write", file))?;
        }
    }
    Ok(())
}
