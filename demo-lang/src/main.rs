//! Runs a program in demo-lang: parses it, checks it, and interprets its tree.

mod builtin;
mod check;
mod desugar;
mod error;
mod format;
mod interpreter;
mod lint;
mod memory;
mod operator;
mod scope;
mod show;
mod value;

ll1gen_runtime::include_parser!(mod demo);

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::thread;

use anyhow::{Context, bail, ensure};
use ll1gen_runtime::{Arena, Report, Style, SyntaxError};

use crate::error::Error;

const HELP: &str = "\
Runs a program in demo-lang.

Usage: demo-lang FILE
       demo-lang --format FILE    Prints the program, laid out anew, instead of running it
       demo-lang --lint FILE      Warns of each needless `== true`
       demo-lang --fix FILE       Prints the program without those

A FILE of `-` is standard input. The exit status is 0 for success, 1 for an error in the
program, and 2 for wrong usage or a file that cannot be read.";

const MAX_FILE_MIB: usize = 64;

/// What to do with the text of a program. It gives the mistakes.
type Job = fn(&str) -> io::Result<Vec<Report>>;

fn main() -> ExitCode {
    // The interpreter recurses, so it gets a thread with a stack of known size.
    let outcome = thread::Builder::new()
        .stack_size(interpreter::STACK_BYTES)
        .spawn(command)
        .context("cannot start the interpreter")
        .and_then(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
    outcome.unwrap_or_else(|error| {
        if error.downcast_ref().map(io::Error::kind) == Some(io::ErrorKind::BrokenPipe) {
            return ExitCode::SUCCESS;
        }
        complain(&format!("error: {}", ll1gen_runtime::printable(&format!("{error:#}"))));
        ExitCode::from(2)
    })
}

/// Gives the mistakes in a program, of which there are none if it ran to its end.
fn run(text: &str) -> io::Result<Vec<Report>> {
    let arena = Arena::new();
    let parser = demo::parser_for_program(&arena).max_depth(interpreter::MAX_TREE_DEPTH);
    let (program, syntax_errors) = parser.recover(text);
    if !syntax_errors.is_empty() {
        return Ok(reports(&syntax_errors));
    }
    let program = desugar::desugar(program, &arena);
    let mistakes = check::check(program);
    if !mistakes.is_empty() {
        return Ok(mistakes);
    }
    match interpreter::run(program, io::stdout().lock()) {
        Ok(()) => Ok(Vec::new()),
        Err(Error::Program(report)) => Ok(vec![*report]),
        Err(Error::Output(error)) => Err(error),
    }
}

/// Prints what a tool has made of a program, or gives the program's syntax errors.
fn print(made: Result<String, Vec<SyntaxError>>) -> io::Result<Vec<Report>> {
    match made {
        Ok(text) => io::stdout().write_all(text.as_bytes()).map(|()| Vec::new()),
        Err(errors) => Ok(reports(&errors)),
    }
}

fn reports(errors: &[SyntaxError]) -> Vec<Report> {
    errors.iter().map(SyntaxError::report).collect()
}

fn command() -> anyhow::Result<ExitCode> {
    let mut args: Vec<OsString> = std::env::args_os().skip(1).collect();
    if args.iter().any(|arg| arg == "--help" || arg == "-h") {
        writeln!(io::stdout(), "{HELP}")?;
        return Ok(ExitCode::SUCCESS);
    }
    let is_tool = |arg: &mut OsString| ["--format", "--lint", "--fix"].iter().any(|own| arg == own);
    let tool = args.extract_if(.., is_tool).next();
    let job: Job = match tool.as_ref().and_then(|tool| tool.to_str()) {
        Some("--format") => |text| print(format::format(text)),
        Some("--lint") => {
            |text| Ok(lint::lint(text).map_or_else(|errors| reports(&errors), |found| found.0))
        }
        Some("--fix") => |text| print(lint::lint(text).map(|(_, fixed)| fixed)),
        _ => run,
    };
    match args.as_slice() {
        [arg] if arg == "-" => run_file("<stdin>", io::stdin(), job),
        [arg] if arg.as_encoded_bytes().starts_with(b"-") => {
            bail!("unknown option `{}`; see `demo-lang --help`", arg.display())
        }
        [arg] => {
            let name = Path::new(arg).to_string_lossy();
            let file = File::open(arg).with_context(|| format!("cannot read {name}"))?;
            run_file(&name, file, job)
        }
        _ => bail!("expected one file to run; see `demo-lang --help`"),
    }
}

fn run_file(name: &str, file: impl Read, job: Job) -> anyhow::Result<ExitCode> {
    let bytes = read(file).with_context(|| format!("cannot read {name}"))?;
    let (reports, text) = match ll1gen_runtime::decode(bytes) {
        Ok(text) => (job(&text).context("cannot write the output")?, text),
        Err(error) => (vec![error.report()], format!("{}\u{FFFD}", error.readable())),
    };
    for report in &reports {
        complain(&(report.render(name, &text, Style::for_stderr()) + "\n"));
    }
    Ok(if reports.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn read(file: impl Read) -> anyhow::Result<Vec<u8>> {
    let limit = MAX_FILE_MIB << 20;
    let mut bytes = Vec::new();
    file.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() <= limit, "it is larger than {MAX_FILE_MIB} MiB");
    Ok(bytes)
}

/// Like `eprintln!`, but does not panic if standard error is closed.
fn complain(message: &str) {
    let _ = writeln!(io::stderr(), "{message}");
}
