//! `ll1gen show`

use std::io::{self, Write};
use std::path::PathBuf;

use ll1gen::internal::Severity;

use super::ViewFormat;
use crate::console::failure::Outcome;
use crate::console::load::Loaded;
use crate::console::messages::Messages;
use crate::views::lr::{self, Augmented, Automaton, Method};
use crate::views::plain::{Plain, Repeats};
use crate::views::{ll, rewritten};

const EXAMPLES: &str = "\
Examples:
  ll1gen show rewritten calc.ll1 --steps
  ll1gen show sets calc.ll1 --as-written --format json
  ll1gen show table calc.ll1
  ll1gen show table calc.ll1 --method lalr";

#[derive(Debug, clap::Subcommand)]
#[command(after_help = EXAMPLES)]
pub enum View {
    /// The grammar after its rewrites, as a .ll1 file of the same language
    #[command(after_help = EXAMPLES)]
    Rewritten {
        /// The .ll1 file
        grammar: PathBuf,

        /// First show each rewrite and its reason, as comments
        #[arg(long)]
        steps: bool,
    },
    /// Nullable, FIRST and FOLLOW of each rule, and FIRST+ of each production
    #[command(after_help = EXAMPLES)]
    Sets {
        #[command(flatten)]
        subject: Subject,

        /// How to print the sets
        #[arg(long, default_value = "text")]
        format: ViewFormat,
    },
    /// The LL(1) table, or the item sets and tables of an LR method
    #[command(after_help = EXAMPLES)]
    Table {
        #[command(flatten)]
        subject: Subject,

        /// Build the grammar as written bottom-up, by this method
        #[arg(long, ignore_case = true)]
        method: Option<Method>,
    },
}

/// The grammar that a view is of.
#[derive(Debug, clap::Args)]
pub struct Subject {
    /// The .ll1 file
    grammar: PathBuf,

    /// Skip the rewriting and mark conflicts; this works on refused grammars too
    #[arg(long)]
    as_written: bool,
}

pub fn run(view: &View, messages: &Messages, out: &mut dyn Write) -> Outcome {
    match view {
        View::Rewritten { grammar, steps } => {
            let loaded = Loaded::read(grammar)?;
            let (written, rewritten) = loaded.rewritten(messages)?;
            let plain = Plain::rewritten(&written.grammar, &rewritten.table);
            if *steps {
                out.write_all(rewritten::steps(written, rewritten, &plain).as_bytes())?;
            }
            let is_accepted = loaded.analysis.accepted().is_some();
            let text =
                rewritten::notation(&plain, &loaded.files, &written.lexicon.soft, is_accepted);
            out.write_all(text.as_bytes())?;
            finish(&loaded, messages, out)
        }
        View::Sets { subject, format: ViewFormat::Text } => {
            subject.show(ll::write_sets, messages, out)
        }
        View::Sets { subject, format: ViewFormat::Json } => {
            subject.show(ll::write_sets_json, messages, out)
        }
        View::Table { subject, method: None } => subject.show(ll::write_table, messages, out),
        View::Table { subject, method: Some(method) } => {
            let loaded = Loaded::read(&subject.grammar)?;
            let grammar = Augmented::new(loaded.written(messages)?);
            let automaton = Automaton::new(&grammar, *method)
                .map_err(|why| loaded.cannot_show(messages, why))?;
            Ok(lr::write_tables(out, &automaton)?)
        }
    }
}

impl Subject {
    fn show(
        &self,
        write: fn(&mut dyn Write, &Plain<'_>) -> io::Result<()>,
        messages: &Messages,
        out: &mut dyn Write,
    ) -> Outcome {
        let loaded = Loaded::read(&self.grammar)?;
        if self.as_written {
            let written = loaded.written(messages)?;
            return Ok(write(out, &Plain::as_written(written, Repeats::Right))?);
        }
        let (written, rewritten) = loaded.rewritten(messages)?;
        write(out, &Plain::rewritten(&written.grammar, &rewritten.table))?;
        finish(&loaded, messages, out)
    }
}

/// A grammar whose conflicts remain has been shown as far as rewriting got. Now it is refused.
fn finish(loaded: &Loaded, messages: &Messages, out: &mut dyn Write) -> Outcome {
    out.flush()?;
    loaded.report(messages, &[Severity::Error])
}
