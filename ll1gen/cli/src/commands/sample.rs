//! `ll1gen sample`

use std::collections::BTreeSet;
use std::io::Write;
use std::path::PathBuf;

use ll1gen::internal::{Severity, Sources, json_string};
use ll1gen_runtime::{Report, Span};

use crate::console::failure::Outcome;
use crate::console::load::Loaded;
use crate::console::messages::{Message, Messages, Source};
use crate::views::sample::Sampler;

/// No more alternatives than this get a warning that no sample has them.
const MAX_WARNINGS: usize = 10;

const EXAMPLES: &str = "\
Examples:
  ll1gen sample calc.ll1
  ll1gen sample calc.ll1 -n 1000 --seed 7 --start term
  ll1gen sample calc.ll1 -n 1 | jq -j . | ll1gen parse calc.ll1 -";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The .ll1 file
    grammar: PathBuf,

    /// How many inputs to print; the first ones cover every alternative
    #[arg(long, short = 'n', value_name = "N", default_value_t = 10)]
    count: usize,

    /// The same seed gives the same inputs
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// Make inputs of this rule, instead of the first entry point
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
}

pub fn run(args: &Args, messages: &Messages, out: &mut dyn Write) -> Outcome {
    let mut loaded = Loaded::read(&args.grammar)?;
    let entry = loaded.start_at(args.start.as_deref())?;
    let interpreter = loaded.interpreter(messages)?;
    let mut sampler = Sampler::new(&interpreter, entry, args.seed);
    for to_come in (1..=args.count).rev() {
        let Some(sample) = sampler.sample(to_come) else {
            let grammar = &interpreter.written.grammar;
            let why = format!(
                "found no valid input of `{}`: its tokens may run together, or never win",
                grammar.name(grammar.starts[entry])
            );
            return Err(loaded.cannot_show(messages, why));
        };
        writeln!(out, "{}", json_string(&sample))?;
    }
    out.flush()?;
    warn_of_unused(&sampler.out_of_reach(), &loaded.analysis.sources, messages);
    Ok(())
}

fn warn_of_unused(alternatives: &BTreeSet<Span>, sources: &Sources, messages: &Messages) {
    for (&span, count) in alternatives.iter().zip(1..=MAX_WARNINGS) {
        let (file, range) = sources.locate(span);
        let (span, text) = (Span::new(range), "found no valid input that uses this");
        let mut report = Report::warning(text).label(span, "").note(
            "its tokens may run together or never win, or another alternative may always be taken",
        );
        if count == MAX_WARNINGS && alternatives.len() > count {
            report = report.note(format!("the same holds for {} more", alternatives.len() - count));
        }
        let message = Message { severity: Severity::Warning, span, text: text.into(), report };
        messages.placed(&Source::of(file), &message);
    }
}
