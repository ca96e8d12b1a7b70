//! `ll1gen import`

use std::io::Write;
use std::path::PathBuf;

use ll1gen::internal::Sources;

use crate::console::failure::Outcome;
use crate::console::messages::Messages;
use crate::console::output::{self, Protected};
use crate::import::{Assumption, Log, Options, import};

const EXAMPLES: &str = "\
Examples:
  ll1gen import Calc.g4 -o calc.ll1
  ll1gen import SqlParser.g4 --start script -o sql.ll1
  ll1gen import SqlParser.g4 --lib ../shared --assume 'legacy=false'

The lexer that `tokenVocab` names, and imported grammars, must be beside the file or in a --lib.";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The .g4 file of a parser grammar or a combined grammar
    #[arg(value_name = "PARSER")]
    grammar: PathBuf,

    /// The entry point [default: the rules with EOF that no other uses, or else the first]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,

    /// Also look in this folder for the lexer and imported grammars; may be repeated
    #[arg(long = "lib", value_name = "FOLDER")]
    libraries: Vec<PathBuf>,
    /// Fix the value of each predicate with this code, and of its negation; may be repeated
    #[arg(long = "assume", value_name = "CODE=true|false", allow_hyphen_values = true)]
    assumptions: Vec<Assumption>,
    /// Write to this file instead of to standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: &Args, messages: &Messages, out: &mut dyn Write) -> Outcome {
    let (mut sources, mut log) = (Sources::default(), Log::default());
    let options = Options {
        start: args.start.as_deref(),
        libraries: &args.libraries,
        assumptions: &args.assumptions,
    };
    let imported = import(&args.grammar, &options, &mut sources, &mut log);
    log.into_sorted(&sources).iter().for_each(|message| messages.diagnostic(&sources, message));
    let protected = Protected { sources: &sources, extensions: &["g4"] };
    output::write(&imported?, args.output.as_deref(), &protected, out)
}
