//! `ll1gen gen`

use std::io::Write;
use std::path::{Path, PathBuf};

use ll1gen::internal::Severity;
use ll1gen::{Config, ErrorKind};

use crate::console::failure::{Failure, Outcome};
use crate::console::load::Loaded;
use crate::console::messages::Messages;
use crate::console::output::Protected;

const EXAMPLES: &str = "\
Examples:
  ll1gen gen calc.ll1 -o src/calc.rs
  ll1gen gen calc.ll1 -o src/calc.rs --check
  ll1gen gen calc.ll1 --visibility crate --derive Eq";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The .ll1 file
    grammar: PathBuf,

    /// Write to this file, if that changes it, instead of to standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Change nothing, and fail if the file is not what the grammar gives
    #[arg(long, requires = "output")]
    check: bool,

    /// How the generated code parses
    #[arg(long, default_value = "table")]
    backend: Backend,

    /// How far the generated items are visible
    #[arg(long, default_value = "pub")]
    visibility: Visibility,

    /// Add the module `fold`, which turns a tree into your own values
    #[arg(long)]
    fold: bool,

    /// Add the module `rewrite`, which makes a new tree from one
    #[arg(long)]
    rewrite: bool,

    /// Add the module `lossless`, whose tree has every comment and blank
    #[arg(long)]
    lossless: bool,

    /// Derive one more trait for every type of the AST
    #[arg(long, value_name = "TRAIT")]
    derive: Vec<String>,

    /// Put an attribute on every type of the AST
    #[arg(long)]
    attribute: Vec<String>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Backend {
    /// By a table, on a heap stack
    Table,
    /// By a function for each rule, with a depth limit
    RecursiveDescent,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Visibility {
    Pub,
    #[value(alias = "pub(crate)")]
    Crate,
}

pub fn run(args: &Args, messages: &Messages, out: &mut dyn Write) -> Outcome {
    let loaded = Loaded::read(&args.grammar)?;
    loaded.report(messages, &[Severity::Error, Severity::Warning])?;
    let generated = config(args).generate_analysed(&loaded.analysis);
    let generated = generated.map_err(|_| Failure::Refused)?;
    let Some(file) = args.output.as_deref().filter(|&file| args.check || file != Path::new("-"))
    else {
        return Ok(out.write_all(generated.source().as_bytes())?);
    };
    Protected::all_grammars(&loaded.analysis.sources).check(file)?;
    let done = if args.check { generated.check(file) } else { generated.write(file).map(drop) };
    done.map_err(|error| {
        messages.general(&file.to_string_lossy(), &error.to_string());
        if error.kind() == ErrorKind::Stale { Failure::Refused } else { Failure::Reported }
    })
}

fn config(args: &Args) -> Config {
    let config = Config::new()
        .fold(args.fold)
        .rewrite(args.rewrite)
        .lossless(args.lossless)
        .backend(match args.backend {
            Backend::Table => ll1gen::Backend::Table,
            Backend::RecursiveDescent => ll1gen::Backend::RecursiveDescent,
        })
        .visibility(match args.visibility {
            Visibility::Pub => ll1gen::Visibility::Public,
            Visibility::Crate => ll1gen::Visibility::Crate,
        });
    args.attribute.iter().fold(args.derive.iter().fold(config, Config::derive), Config::attribute)
}
