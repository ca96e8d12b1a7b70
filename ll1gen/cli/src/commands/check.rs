//! `ll1gen check`

use std::path::PathBuf;

use ll1gen::internal::Severity;

use crate::failure::Outcome;
use crate::load::Loaded;
use crate::messages::Messages;

const EXAMPLES: &str = "\
Examples:
  ll1gen check calc.ll1
  ll1gen check calc.ll1 --verbose
  ll1gen check calc.ll1 --message-format json";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The .ll1 file
    grammar: PathBuf,

    /// Also list each decision that %greedy, %precedence or %lookahead settled
    #[arg(long, short)]
    verbose: bool,
}

pub fn run(args: &Args, messages: &Messages) -> Outcome {
    let all = [Severity::Error, Severity::Warning, Severity::Note];
    Loaded::read(&args.grammar)?.report(messages, if args.verbose { &all } else { &all[..2] })
}
