//! The command line.

use clap::{Parser, Subcommand};

use crate::commands;
use crate::messages::MessageFormat;

const EXAMPLES: &str = "\
Examples:
  ll1gen check calc.ll1                      Report errors and warnings
  echo '1 + 2' | ll1gen parse calc.ll1 -     Try the grammar without compiling
  ll1gen gen calc.ll1 -o src/calc.rs         Write the parser, to check it in
  ll1gen gen calc.ll1 -o src/calc.rs --check Fail if that file is stale

Exit status: 0 for success, 1 for an error in the grammar or the input,
2 for wrong usage or a file that cannot be opened.";

/// A parser generator for Rust that takes grammars as specifications write them.
#[derive(Debug, Parser)]
#[command(name = "ll1gen", version, after_help = EXAMPLES)]
pub struct Args {
    #[command(subcommand)]
    pub command: Command,

    /// How errors and warnings are written to standard error
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human")]
    pub message_format: MessageFormat,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Report a grammar's errors and warnings
    Check(commands::check::Args),
    /// Write the Rust source of a grammar's parser
    Gen(commands::generate::Args),
    /// Parse files with a grammar, without compiling, and print their trees
    Parse(commands::parse::Args),
}
