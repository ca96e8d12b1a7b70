//! Reading grammars and inputs.

use std::fmt::Display;
use std::io::Read;
use std::path::Path;

use ll1gen::internal::grammar::RuleId;
use ll1gen::internal::syntax::{Files, identity, read_file};
use ll1gen::internal::{
    Analysis, Interpreter, Rewritten, Severity, Sources, Written, analyse_files,
};
use ll1gen_runtime::decode;

use crate::console::failure::{Failure, Outcome};
use crate::console::messages::{Message, Messages, Source};

/// A grammar's files, and all that the generator makes of them.
#[derive(Debug)]
pub struct Loaded {
    pub files: Files,
    pub analysis: Analysis,
}

impl Loaded {
    pub fn read(path: &Path) -> Outcome<Self> {
        let files = Files::load(path, &read_file).map_err(Failure::file("read", path))?;
        let analysis = analyse_files(files.clone(), None);
        if analysis.written.is_none() && path.extension().is_some_and(|end| end == "g4") {
            let hint = "is an ANTLR grammar; convert it with `ll1gen import` first";
            return Err(Failure::usage(format!("{} {hint}", path.display())));
        }
        Ok(Self { files, analysis })
    }

    /// The name by which messages know the outermost file.
    pub fn name(&self) -> String {
        self.analysis.sources.root().path().to_string_lossy().into_owned()
    }

    /// Reports the messages of these severities. Fails if the grammar has errors.
    pub fn report(&self, messages: &Messages, severities: &[Severity]) -> Outcome {
        let shown =
            self.analysis.diagnostics.iter().filter(|d| severities.contains(&d.code.severity()));
        shown.for_each(|diagnostic| messages.diagnostic(&self.analysis.sources, diagnostic));
        self.analysis.accepted().map(drop).ok_or(Failure::Refused)
    }

    /// The grammar as written, even if it is refused later on. Fails if it cannot be read.
    pub fn written(&self, messages: &Messages) -> Outcome<&Written> {
        self.analysis.written.as_ref().ok_or_else(|| self.refuse(messages))
    }

    /// The grammar as rewritten, even if it has conflicts. Fails if rewriting did not get through.
    pub fn rewritten(&self, messages: &Messages) -> Outcome<(&Written, &Rewritten)> {
        let Analysis { written, rewritten, .. } = &self.analysis;
        written.as_ref().zip(rewritten.as_ref()).ok_or_else(|| self.refuse(messages))
    }

    /// The grammar's parser. Fails if the grammar has errors.
    pub fn interpreter(&self, messages: &Messages) -> Outcome<Interpreter<'_>> {
        Interpreter::new(&self.analysis).ok_or_else(|| self.refuse(messages))
    }

    /// Reports why a view of this grammar cannot be made.
    pub fn cannot_show(&self, messages: &Messages, why: impl Display) -> Failure {
        messages.general(&self.name(), &why.to_string());
        Failure::Refused
    }

    fn refuse(&self, messages: &Messages) -> Failure {
        self.report(messages, &[Severity::Error]).expect_err("only an error stops the generator")
    }

    /// The index of the entry point for `--start`. Any other rule is made the only entry point.
    pub fn start_at(&mut self, name: Option<&str>) -> Outcome<usize> {
        let (Some(name), Some(written)) = (name, &self.analysis.written) else { return Ok(0) };
        let grammar = &written.grammar;
        let names = grammar.rules.iter().map(|rule| rule.name.value.as_str());
        let Some(rule) = names.clone().position(|other| other == name).map(RuleId::new) else {
            return Err(Failure::no_such_rule(&self.name(), name, names));
        };
        if let Some(entry) = grammar.starts.iter().position(|&start| start == rule) {
            return Ok(entry);
        }
        self.analysis = analyse_files(self.files.clone(), Some(rule));
        Ok(0)
    }
}

/// Reads a file to parse. `-` is standard input.
pub fn input(path: &Path, messages: &Messages) -> Outcome<Source> {
    let is_stdin = path == Path::new("-");
    let name = if is_stdin { "<stdin>".into() } else { path.to_string_lossy().into_owned() };
    let bytes = if is_stdin {
        read_all(std::io::stdin())
    } else {
        std::fs::File::open(path).and_then(read_all)
    };
    match decode(bytes.map_err(Failure::file("read", path))?) {
        Ok(text) => Ok(Source { name, text }),
        Err(error) => {
            let (span, report) = (error.span(), error.report());
            let message =
                Message { severity: Severity::Error, span, text: error.message(), report };
            messages.placed(&Source { name, text: error.readable().into() }, &message);
            Err(Failure::Refused)
        }
    }
}

/// Stops where the parser would refuse the size anyway, since a device may never end.
fn read_all(reader: impl Read) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(1 << 32).read_to_end(&mut bytes).map(|_| bytes)
}

/// Whether a path leads to one of these files.
pub fn is_among(path: &Path, sources: &Sources) -> bool {
    let wanted = identity(path);
    sources.files().iter().any(|file| identity(file.path()) == wanted)
}
