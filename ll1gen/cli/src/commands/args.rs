//! The command line.

use clap::{Parser, Subcommand};

use crate::commands;
use crate::console::messages::MessageFormat;

const EXAMPLES: &str = "\
Examples:
  ll1gen check calc.ll1                            Report errors and warnings
  echo '1 + 2' | ll1gen parse calc.ll1 -           Try the grammar without compiling
  echo '1 + 2' | ll1gen parse calc.ll1 - --trace   Watch each step of the parser
  ll1gen gen calc.ll1 -o src/calc.rs               Write the parser, to check it in
  ll1gen fmt calc.ll1                              Lay it out in the standard style
  ll1gen show rewritten calc.ll1 --steps           See what was rewritten, and why
  ll1gen show table calc.ll1 --as-written          Find the cells that conflict
  ll1gen classify calc.ll1                         Is it LL(1)? LALR(1)?
  ll1gen sample calc.ll1 -n 100 --seed 1           Make inputs to test with
  ll1gen report calc.ll1 -o calc.html              Draw the grammar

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
    /// Lay grammars out in the standard style
    Fmt(commands::fmt::Args),
    /// Parse files with a grammar, without compiling, and print their trees
    Parse(commands::parse::Args),
    /// Show the rewritten grammar, its sets or its table
    #[command(subcommand)]
    Show(commands::show::View),
    /// Say whether a grammar is LL(1), LR(0), SLR(1), LALR(1) and LR(1) as written
    Classify(commands::classify::Args),
    /// Print random valid inputs, one JSON string a line
    Sample(commands::sample::Args),
    /// Write a web page with a diagram, the sets and the Rust type of each rule
    Report(commands::report::Args),
    /// Write an ANTLR 4 grammar as a .ll1 grammar
    Import(commands::import::Args),
    /// Run the language server for editors, on standard input and output
    Lsp(commands::lsp::Args),
    /// Print a completion script for a shell
    Completions(commands::completions::Args),
}
