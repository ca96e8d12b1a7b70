//! The `ll1gen` command.

// Each module uses only those above it.
mod console;
mod format;
mod views;

mod import;
mod lsp;

mod commands;

/// The parsers that `cargo xtask gen` writes for this crate.
mod generated {
    pub mod antlr;
}

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use commands::args::{Args, Command};
use console::failure::{self, Failure, Outcome};
use console::messages::{MessageFormat, Messages};
use console::output::UntilClosed;

fn main() -> ExitCode {
    let args = match Args::try_parse() {
        Ok(args) => args,
        Err(error) => return wrong_usage(&error),
    };
    let messages = Messages::new(args.message_format);
    let stdout: Box<dyn Write> = match args.command {
        // Samples may be asked for without end, so they stop when nobody reads them.
        Command::Sample(_) => Box::new(io::stdout().lock()),
        _ => Box::new(UntilClosed::new(io::stdout().lock())),
    };
    let mut out = BufWriter::new(stdout);
    let outcome = run(args.command, &messages, &mut out);
    let flushed = out.flush().map_err(Failure::from);
    failure::exit_code(outcome.and(flushed), &messages)
}

fn run(command: Command, messages: &Messages, out: &mut dyn Write) -> Outcome {
    match command {
        Command::Check(args) => commands::check::run(&args, messages),
        Command::Gen(args) => commands::generate::run(&args, messages, out),
        Command::Fmt(args) => commands::fmt::run(&args, messages, out),
        Command::Parse(args) => commands::parse::run(&args, messages, out),
        Command::Show(view) => commands::show::run(&view, messages, out),
        Command::Classify(args) => commands::classify::run(&args, messages, out),
        Command::Sample(args) => commands::sample::run(&args, messages, out),
        Command::Report(args) => commands::report::run(&args, messages, out),
        Command::Import(args) => commands::import::run(&args, messages, out),
        Command::Lsp(_) => commands::lsp::run(out),
        Command::Completions(args) => commands::completions::run(&args, Args::command(), out),
    }
}

/// Shows what clap has to say, which may also be the help or the version.
fn wrong_usage(error: &clap::Error) -> ExitCode {
    let words: Vec<_> = std::env::args_os().collect();
    let wants_json = words.iter().any(|word| word == "--message-format=json")
        || words.windows(2).any(|pair| pair == ["--message-format", "json"]);
    let messages =
        Messages::new(if wants_json { MessageFormat::Json } else { MessageFormat::Human });
    if !error.use_stderr() {
        return failure::exit_code(error.print().map_err(Failure::from), &messages);
    }
    if wants_json {
        let text = error.render().to_string();
        let paragraph = text.trim_start_matches("error: ").lines().take_while(|l| !l.is_empty());
        let line = Vec::from_iter(paragraph.flat_map(str::split_whitespace)).join(" ");
        messages.general("", &line);
    } else {
        _ = error.print();
    }
    ExitCode::from(2)
}
