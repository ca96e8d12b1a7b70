//! `ll1gen fmt`

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use ll1gen::internal::syntax::{self, Files, read_file};
use ll1gen::internal::{Severity, write_whole};
use ll1gen_runtime::{Report, Span};

use crate::console::failure::{Failure, Outcome, for_each_file};
use crate::console::messages::{Message, Messages, Source};
use crate::format::format;

const EXAMPLES: &str = "\
Examples:
  ll1gen fmt calc.ll1
  ll1gen fmt grammars/*.ll1 --check
  ll1gen fmt - < calc.ll1";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The .ll1 files; `-` formats standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Change nothing, and fail if a file is not formatted
    #[arg(long)]
    check: bool,
}

pub fn run(args: &Args, messages: &Messages, out: &mut dyn Write) -> Outcome {
    for_each_file(&args.files, messages, |path| {
        let is_piped = path == Path::new("-");
        let old = if is_piped { read_stdin() } else { read_file(path) };
        let old = old.map_err(Failure::file("read", path))?;
        let files = Files::alone(if is_piped { Path::new("<stdin>") } else { path }, old.clone());
        let source = Source::of(files.sources.root());
        let text = formatted(&files, &source, messages)?;
        if args.check && text != source.text {
            messages.placed(&source, &first_difference(&source.text, &text));
            return Err(Failure::Refused);
        }
        match (args.check, is_piped) {
            (false, true) => Ok(out.write_all(&encode_alike(&text, &source.text, &old))?),
            (false, false) if text != source.text => {
                replace(path, &encode_alike(&text, &source.text, &old))
                    .map_err(Failure::file("write", path))
            }
            _ => Ok(()),
        }
    })
}

fn read_stdin() -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    io::stdin().take(syntax::MAX_ENCODED_BYTES as u64).read_to_end(&mut bytes).map(|_| bytes)
}

fn formatted(files: &Files, source: &Source, messages: &Messages) -> Outcome<String> {
    let mistakes = files.mistakes();
    if !mistakes.is_empty() {
        mistakes.iter().for_each(|mistake| messages.diagnostic(&files.sources, mistake));
        return Err(Failure::Refused);
    }
    let text = format(&source.text).expect("the text has been read without mistakes");
    // Indentation can take a file over the limit of its size.
    if let Some(mistake) = syntax::parse(&text).1.first() {
        let why = format!("{} is left as it is: formatted, {}", source.name, mistake.message);
        messages.general(&source.name, &why);
        return Err(Failure::Refused);
    }
    Ok(text)
}

fn first_difference(old: &str, new: &str) -> Message {
    let same = old.chars().zip(new.chars()).take_while(|(a, b)| a == b);
    let offset = same.map(|(c, _)| c.len_utf8()).sum();
    let (span, text) = (Span::new(offset..offset), "this file is not formatted");
    let report = Report::error(text).label(span, "the first change would be here");
    let report = report.help("run `ll1gen fmt` on it without `--check`");
    Message { severity: Severity::Error, span, text: text.into(), report }
}

/// The new text in the encoding by which `old_text` is `old_bytes`.
fn encode_alike(new_text: &str, old_text: &str, old_bytes: &[u8]) -> Vec<u8> {
    let utf16 = |text: &str, mark: &str, unit: fn(u16) -> [u8; 2]| -> Vec<u8> {
        mark.encode_utf16().chain(text.encode_utf16()).flat_map(unit).collect()
    };
    if old_text.as_bytes() == old_bytes {
        return new_text.into();
    }
    let orders = [u16::to_le_bytes, u16::to_be_bytes];
    let mut encodings = orders.into_iter().flat_map(|unit| [("\u{FEFF}", unit), ("", unit)]);
    let found = encodings.find(|&(mark, unit)| utf16(old_text, mark, unit) == old_bytes);
    let (mark, unit) = found.expect("a grammar is UTF-8 or UTF-16");
    utf16(new_text, mark, unit)
}

/// The file is replaced and not written into, which its being read-only would not stop.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = path.metadata()?;
    if old.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    // Replacing a file of several names would leave the old text under the others.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::nlink(&old) > 1 {
        return std::fs::write(path, bytes);
    }
    write_whole(path, bytes)
}
