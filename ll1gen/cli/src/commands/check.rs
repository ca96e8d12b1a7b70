//! `ll1gen check`

use std::path::PathBuf;

use ll1gen::internal::Severity;

use crate::console::failure::{Outcome, for_each_file};
use crate::console::load::Loaded;
use crate::console::messages::Messages;

const EXAMPLES: &str = "\
Examples:
  ll1gen check calc.ll1
  ll1gen check calc.ll1 --verbose
  ll1gen check calc.ll1 --message-format json";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The .ll1 files, each a grammar of its own
    #[arg(required = true, value_name = "GRAMMAR")]
    grammars: Vec<PathBuf>,

    /// Also list each decision that %prefer, %greedy, %precedence, %lookahead or %split settled
    #[arg(long, short)]
    verbose: bool,
}

pub fn run(args: &Args, messages: &Messages) -> Outcome {
    let all = [Severity::Error, Severity::Warning, Severity::Note];
    let shown = if args.verbose { &all } else { &all[..2] };
    for_each_file(&args.grammars, messages, |file| {
        let mut loaded = Loaded::read(file)?;
        if args.verbose {
            loaded.analysis.explain_preferences();
        }
        loaded.report(messages, shown)
    })
}
