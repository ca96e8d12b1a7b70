//! `ll1gen report`

use std::io::Write;
use std::path::PathBuf;

use crate::console::failure::Outcome;
use crate::console::load::Loaded;
use crate::console::messages::Messages;
use crate::console::output::{self, Protected};
use crate::views::report;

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
    let page = report::page(&loaded.files, written, &loaded.analysis);
    let protected = Protected::all_grammars(&loaded.analysis.sources);
    output::write(&page, args.output.as_deref(), &protected, out)
}
