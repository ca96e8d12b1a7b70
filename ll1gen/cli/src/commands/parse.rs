//! `ll1gen parse`

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use ll1gen::internal::{Interpreter, Parsed, Severity};
use ll1gen_runtime::internal::DEFAULT_MAX_ERRORS;
use ll1gen_runtime::{Report, printable};

use crate::failure::{Failure, Outcome};
use crate::load::{self, Loaded};
use crate::messages::{Message, Messages, Source};
use crate::tree_view::write_tree;

/// Two readings are shown from this many characters before they differ to this many after.
const READING_CONTEXT: usize = 400;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The .ll1 file
    grammar: PathBuf,

    /// The files to parse; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Parse as this rule, instead of the first entry point
    #[arg(long, value_name = "RULE")]
    start: Option<String>,

    /// How to print each tree
    #[arg(long, default_value = "tree")]
    format: Format,

    /// Print no trees, only errors
    #[arg(long, short)]
    quiet: bool,

    /// Stop searching a file after this many errors
    #[arg(long, value_name = "N", default_value_t = NonZeroUsize::new(DEFAULT_MAX_ERRORS).unwrap())]
    max_errors: NonZeroUsize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// A line for each rule and token, indented
    Tree,
    /// A line for each file: (rule child ...)
    Sexp,
}

pub fn run(args: &Args, messages: &Messages, out: &mut dyn Write) -> Outcome {
    let mut loaded = Loaded::read(&args.grammar)?;
    let entry = loaded.start_at(args.start.as_deref())?;
    loaded.report(messages, &[Severity::Error])?;
    let interpreter = Interpreter::new(&loaded.analysis).ok_or(Failure::Refused)?;
    let mut status = 0;
    for file in &args.files {
        let parsed = load::input(file, messages)
            .and_then(|source| parse(args, &interpreter, entry, &source, messages, out));
        match parsed {
            Err(failure @ Failure::Output(_)) => return Err(failure),
            Err(failure) => status = status.max(failure.report(messages)),
            Ok(()) => {}
        }
    }
    match status {
        0 => Ok(()),
        1 => Err(Failure::Refused),
        _ => Err(Failure::Reported),
    }
}

fn parse(
    args: &Args,
    interpreter: &Interpreter<'_>,
    entry: usize,
    source: &Source,
    messages: &Messages,
    out: &mut dyn Write,
) -> Outcome {
    let parsed = interpreter.parse(entry, &source.text, args.max_errors.get());
    parsed.errors.iter().for_each(|error| messages.syntax_error(source, error));
    warn_of_other_readings(interpreter, &parsed, source, messages);
    match args.format {
        _ if args.quiet => {}
        Format::Sexp => writeln!(out, "{}", interpreter.sexp(&parsed.tree, &source.text))?,
        Format::Tree => {
            if args.files.len() > 1 {
                writeln!(out, "{}:", printable(&source.name))?;
            }
            write_tree(out, interpreter, &parsed.tree, &source.text)?;
        }
    }
    // So that a terminal shows each tree after its own errors.
    out.flush()?;
    if parsed.errors.is_empty() { Ok(()) } else { Err(Failure::Refused) }
}

fn warn_of_other_readings(
    interpreter: &Interpreter<'_>,
    parsed: &Parsed<'_>,
    source: &Source,
    messages: &Messages,
) {
    for (span, other) in &parsed.other_readings {
        let readings = [&parsed.tree, other].map(|tree| interpreter.sexp(tree, &source.text));
        let alike =
            readings[0].chars().zip(readings[1].chars()).take_while(|(a, b)| a == b).count();
        let [first, second] = readings.map(|reading| excerpt(&reading, alike));
        let text = "the input is ambiguous here, so the first alternative wins";
        let report = Report::warning(text)
            .label(*span, "")
            .note(format!("it is read as:\n  {first}"))
            .note(format!("it could also be read as:\n  {second}"));
        messages.placed(
            source,
            &Message { severity: Severity::Warning, span: *span, text: text.into(), report },
        );
    }
}

/// The part of a long line around the character at `index`.
fn excerpt(line: &str, index: usize) -> String {
    let start = index.saturating_sub(READING_CONTEXT);
    let mut rest = line.chars().skip(start);
    let shown: String = rest.by_ref().take(2 * READING_CONTEXT).collect();
    let dots = |is_cut| if is_cut { "..." } else { "" };
    format!("{}{shown}{}", dots(start > 0), dots(rest.next().is_some()))
}
