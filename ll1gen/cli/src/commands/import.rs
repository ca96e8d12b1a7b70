//! `ll1gen import`

use std::io::Write;
use std::path::PathBuf;

use ll1gen::internal::Sources;

use crate::console::failure::Outcome;
use crate::console::messages::Messages;
use crate::console::output::{self, Protected};
use crate::import::{Log, import};

const EXAMPLES: &str = "\
Examples:
  ll1gen import Calc.g4 -o calc.ll1
  ll1gen import SqlParser.g4 --start script -o sql.ll1

The lexer that `tokenVocab` names, and imported grammars, must be beside the file.";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The .g4 file of a parser grammar or a combined grammar
    #[arg(value_name = "PARSER")]
    grammar: PathBuf,

    /// The entry point [default: the rules with EOF that no other uses, or else the first]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,

    /// Write to this file instead of to standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: &Args, messages: &Messages, out: &mut dyn Write) -> Outcome {
    let (mut sources, mut log) = (Sources::default(), Log::default());
    let imported = import(&args.grammar, args.start.as_deref(), &mut sources, &mut log);
    log.into_sorted().iter().for_each(|message| messages.diagnostic(&sources, message));
    let protected = Protected { sources: &sources, extensions: &["g4"] };
    output::write(&imported?, args.output.as_deref(), &protected, out)
}
