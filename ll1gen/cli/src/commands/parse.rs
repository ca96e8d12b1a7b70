//! `ll1gen parse`

use std::io::Write;
use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use ll1gen::internal::{
    Contrast, Interpreter, Parsed, Severity, Sources, Written, contrast, json_string,
};
use ll1gen_runtime::internal::{Lexeme, Limits};
use ll1gen_runtime::{Position, Report, printable};

use crate::console::failure::{Failure, Outcome, for_each_file};
use crate::console::load::{self, Loaded};
use crate::console::messages::{Message, Messages, Source};
use crate::views::coverage::Coverage;
use crate::views::ll;
use crate::views::lr::{self, Augmented, Automaton, Method, Referee, Stuck};
use crate::views::trace::Trace;
use crate::views::tree::TreeView;

const EXAMPLES: &str = "\
Examples:
  ll1gen parse calc.ll1 one.txt two.txt --quiet
  echo '1 + 2' | ll1gen parse calc.ll1 - --format sexp
  ll1gen parse calc.ll1 one.txt two.txt --coverage
  echo '1 + 2' | ll1gen parse calc.ll1 - --format dot | dot -Tsvg > tree.svg
  echo '1 + 2' | ll1gen parse calc.ll1 - --trace --method slr";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The .ll1 file
    grammar: PathBuf,

    /// The files to parse; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Parse as this rule, instead of the first entry point
    #[arg(long, value_name = "RULE")]
    start: Option<String>,

    /// How to print each tree [default: tree, or none with --trace or --coverage]
    #[arg(long)]
    format: Option<Format>,

    /// Print no trees, only errors
    #[arg(long, short)]
    quiet: bool,

    /// Print the stack, the remaining input and the action of each step
    #[arg(long)]
    trace: bool,

    /// After all files, list the alternatives that none of them used
    #[arg(long)]
    coverage: bool,

    /// Parse bottom-up by this method, with the grammar as written, up to the first error
    #[arg(long, ignore_case = true)]
    method: Option<Method>,

    /// Stop searching a file after this many errors
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT.max_errors)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    max_errors: usize,

    /// Give up on a file after this many steps of lookahead and repair
    #[arg(long, value_name = "N", conflicts_with = "method")]
    max_work: Option<u64>,

    /// Report only a file's first error, and search for no repair
    #[arg(long)]
    no_repair: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// A line for each rule and token, indented
    Tree,
    /// A line for each file: (rule child ...)
    Sexp,
    /// A line for each file: the lossless tree, with every comment and blank
    Json,
    /// A graph for Graphviz
    Dot,
}

pub fn run(args: &Args, messages: &Messages, out: &mut dyn Write) -> Outcome {
    let mut loaded = Loaded::read(&args.grammar)?;
    let entry = loaded.start_at(args.start.as_deref())?;
    let mut run = Run {
        args,
        sources: &loaded.analysis.sources,
        entry,
        messages,
        out,
        coverage: Coverage::default(),
    };
    let Some(method) = args.method else {
        let interpreter = loaded.interpreter(messages)?;
        return run
            .each_file(interpreter.written, |run, source| run.top_down(&interpreter, source));
    };
    let written = loaded.written(messages)?;
    let grammar = Augmented::new(written);
    let automaton =
        Automaton::new(&grammar, method).map_err(|why| loaded.cannot_show(messages, why))?;
    let parser = lr::Parser::new(written, &automaton).ok_or_else(|| {
        loaded.cannot_show(
            messages,
            format!("the grammar is over the limit of {} productions", u16::MAX),
        )
    })?;
    let interpreter = Interpreter::new(&loaded.analysis);
    run.each_file(written, |run, source| {
        let referee = interpreter.as_ref().and_then(|own| Referee::new(own, entry, &source.text));
        run.bottom_up(written, &parser, referee.as_ref(), source)
    })
}

struct Run<'a> {
    args: &'a Args,
    /// The files of the grammar.
    sources: &'a Sources,
    entry: usize,
    messages: &'a Messages,
    out: &'a mut dyn Write,
    coverage: Coverage,
}

impl Run<'_> {
    fn each_file(
        &mut self,
        written: &Written,
        parse: impl Fn(&mut Self, &Source) -> Outcome,
    ) -> Outcome {
        let is_titled = self.args.trace || self.format() == Some(Format::Tree);
        let (args, messages) = (self.args, self.messages);
        let outcome = for_each_file(&args.files, messages, |file| {
            let parsed = load::input(file, messages).and_then(|source| {
                if is_titled && args.files.len() > 1 {
                    writeln!(self.out, "{}:", printable(&source.name))?;
                }
                parse(self, &source)
            });
            // So that a terminal shows each tree after its own errors.
            self.out.flush()?;
            parsed
        });
        if args.coverage {
            self.coverage.write(self.out, written, self.sources)?;
        }
        outcome
    }

    fn top_down(&mut self, interpreter: &Interpreter<'_>, source: &Source) -> Outcome {
        let text = &source.text;
        let limits = Limits {
            max_errors: self.args.max_errors,
            max_work: self.args.max_work.unwrap_or(Limits::DEFAULT.max_work),
            repairs: !self.args.no_repair,
            ..Limits::DEFAULT
        };
        if self.args.trace {
            ll::write_trace(self.out, interpreter, self.entry, text, limits)?;
            self.out.flush()?;
        }
        let parsed = interpreter.parse_within(self.entry, text, limits);
        parsed.errors.iter().for_each(|error| self.messages.syntax_error(source, error));
        warn_of_other_readings(interpreter.written, self.sources, &parsed, source, self.messages);
        self.print(TreeView { written: interpreter.written, tree: &parsed.tree, text })?;
        if parsed.errors.is_empty() { Ok(()) } else { Err(Failure::Refused) }
    }

    fn bottom_up(
        &mut self,
        written: &Written,
        parser: &lr::Parser<'_>,
        referee: Option<&Referee>,
        source: &Source,
    ) -> Outcome {
        let text = &source.text;
        let mut trace = self.args.trace.then(|| Trace::new(self.out, written, text));
        let parsed = parser.parse(self.entry, text, referee, trace.as_mut())?;
        trace.as_mut().map_or(Ok(()), Trace::flush)?;
        self.out.flush()?;
        let Stuck { span, message, notes, expected } = match parsed {
            Ok(tree) => return self.print(TreeView { written, tree: &tree, text }),
            Err(stuck) => stuck,
        };
        let report = notes.iter().fold(Report::error(&message).label(span, ""), Report::note);
        let message = Message { severity: Severity::Error, span, text: message, report };
        match expected {
            Some(expected) => self.messages.unexpected(source, &message, &expected),
            None => self.messages.placed(source, &message),
        }
        Err(Failure::Refused)
    }

    fn format(&self) -> Option<Format> {
        let default = (!self.args.trace && !self.args.coverage).then_some(Format::Tree);
        self.args.format.or(default).filter(|_| !self.args.quiet)
    }

    /// Prints a tree, and counts it for `--coverage`.
    fn print(&mut self, view: TreeView<'_>) -> Outcome {
        if self.args.coverage {
            self.coverage.add(view.written, view.tree);
        }
        match self.format() {
            Some(Format::Tree) => view.write_lines(self.out)?,
            Some(Format::Sexp) => view.write_sexp(self.out)?,
            Some(Format::Json) => view.write_json(self.out)?,
            Some(Format::Dot) => view.write_dot(self.out)?,
            None => {}
        }
        Ok(())
    }
}

fn warn_of_other_readings(
    written: &Written,
    sources: &Sources,
    parsed: &Parsed<'_>,
    source: &Source,
    messages: &Messages,
) {
    let spell = |token: Lexeme| json_string(&source.text[token.span.range()]);
    for (span, other) in &parsed.other_readings {
        let Contrast { texts, alternatives, .. } =
            contrast(&written.grammar, &written.shape, [&parsed.tree, other], &spell);
        let [first, second] = alternatives.map(|origin| {
            let (file, place) = sources.locate(origin.span);
            let (rule, line) =
                (written.grammar.name(origin.rule), Position::of(file.text(), place.start).line);
            format!("by `{rule}` at {}:{line}", file.path().display())
        });
        let text = "the input is ambiguous here, so the first alternative wins";
        let report = Report::warning(text)
            .label(*span, "")
            .note(format!("it is read as this, {first}:\n  {}", texts[0]))
            .note(format!("it could also be read as this, {second}:\n  {}", texts[1]));
        messages.placed(
            source,
            &Message { severity: Severity::Warning, span: *span, text: text.into(), report },
        );
    }
}
