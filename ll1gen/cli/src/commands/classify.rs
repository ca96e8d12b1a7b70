//! `ll1gen classify`

use std::io::{self, Write};
use std::path::PathBuf;

use ll1gen_runtime::printable;
use serde_json::{Map, json};

use super::ViewFormat;
use crate::console::failure::Outcome;
use crate::console::load::Loaded;
use crate::console::messages::Messages;
use crate::views::classes::{Classes, Verdict};
use crate::views::lr::LACKS_CONDITIONS;

const EXAMPLES: &str = "\
Examples:
  ll1gen classify calc.ll1
  ll1gen classify calc.ll1 --format json";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The .ll1 file
    grammar: PathBuf,

    /// How to print the answers
    #[arg(long, default_value = "text")]
    format: ViewFormat,
}

pub fn run(args: &Args, messages: &Messages, out: &mut dyn Write) -> Outcome {
    let loaded = Loaded::read(&args.grammar)?;
    let classes = Classes::new(loaded.written(messages)?, &loaded.analysis);
    match args.format {
        ViewFormat::Text => write_text(out, &classes)?,
        ViewFormat::Json => write_json(out, &classes)?,
    }
    out.flush()?;
    classes.verdicts.iter().try_for_each(|(_, verdict)| match verdict {
        Verdict::Unknown(why) => Err(loaded.cannot_show(messages, why)),
        _ => Ok(()),
    })
}

fn write_text(out: &mut dyn Write, classes: &Classes) -> io::Result<()> {
    for (class, verdict) in &classes.verdicts {
        match verdict {
            Verdict::Yes => writeln!(out, "{class:9}yes")?,
            Verdict::No(lines) => {
                writeln!(out, "{class:9}no: {}", lines.join("\n               "))?
            }
            Verdict::Unknown(_) => writeln!(out, "{class:9}unknown")?,
        }
    }
    if classes.lacks_conditions {
        writeln!(out, "{LACKS_CONDITIONS}")?;
    }
    writeln!(out)?;
    let Some(error) = &classes.refusal else {
        let how = if classes.needs.is_empty() { " as it is." } else { ". It needs:" };
        writeln!(out, "ll1gen takes it{how}")?;
        return classes.needs.iter().try_for_each(|need| writeln!(out, "  {need}"));
    };
    writeln!(out, "ll1gen refuses it: {}", printable(&error.message))?;
    for line in error.help.iter().flat_map(|help| help.lines()) {
        writeln!(out, "  {}", printable(line))?;
    }
    if matches!(classes.verdicts.last(), Some((_, Verdict::Yes))) {
        writeln!(out, "It is LR(1), which proves that it is not ambiguous.")?;
    }
    Ok(())
}

fn write_json(out: &mut dyn Write, classes: &Classes) -> io::Result<()> {
    let mut object = Map::new();
    for (class, verdict) in &classes.verdicts {
        let answer = match verdict {
            Verdict::Yes => Some(true),
            Verdict::No(_) => Some(false),
            Verdict::Unknown(_) => None,
        };
        object.insert(class.clone(), json!(answer));
    }
    object.insert("accepted".into(), json!(classes.refusal.is_none()));
    writeln!(out, "{}", json!(object))
}
