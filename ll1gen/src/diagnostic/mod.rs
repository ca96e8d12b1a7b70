//! Messages about a grammar, and the texts that they point into.

mod code;
pub(crate) mod source;

use ll1gen_runtime::Span;
use ll1gen_runtime::internal::Report;

pub use self::code::{Code, Severity};
use crate::diagnostic::source::{SourceFile, Sources};
use crate::support::sorted::Order;

/// A message about a place in a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Its kind.
    pub code: Code,
    /// One line.
    pub message: String,
    /// Places with a remark each. The first is the place of the message.
    pub labels: Vec<(Span, String)>,
    /// What else the reader should know.
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Option<String>,
    /// Edits that an editor can offer, each of which would mend it.
    pub fixes: Vec<Fix>,
}

/// An edit of a grammar's text that mends a mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What it does, in a few words for a menu.
    pub title: String,
    /// The text that goes. It is empty for an insertion.
    pub span: Span,
    /// The text that comes in its place.
    pub replacement: String,
}

impl Diagnostic {
    /// More errors or warnings than this are not shown: each costs time, and nobody reads them.
    pub const MAX_SHOWN: usize = 100;

    /// A message with one place.
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        let labels = vec![(span, String::new())];
        let (notes, fixes) = Default::default();
        Self { code, message: message.into(), labels, notes, help: None, fixes }
    }

    /// Adds a remark on a place. A place that has one already keeps it.
    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        match self.labels.iter_mut().find(|(other, _)| *other == span) {
            Some((_, remark)) if remark.is_empty() => *remark = text.into(),
            Some(_) => {}
            None => self.labels.push((span, text.into())),
        }
        self
    }

    /// Adds something else that the reader should know.
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    /// Says what to do about it.
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help = Some(text.into());
        self
    }

    /// Offers to put `replacement` in the place of `span`.
    pub(crate) fn fix(
        mut self,
        title: impl Into<String>,
        span: Span,
        replacement: impl Into<String>,
    ) -> Self {
        self.fixes.push(Fix { title: title.into(), span, replacement: replacement.into() });
        self
    }

    /// Says that the word at the message's place is probably `meant`, and offers that as a fix.
    pub fn did_you_mean(self, meant: &str) -> Self {
        let span = self.span();
        self.help(format!("did you mean `{meant}`?")).fix(format!("Write `{meant}`"), span, meant)
    }

    /// The place of the message.
    pub fn span(&self) -> Span {
        self.labels[0].0
    }

    /// The message, ready to render with the file that holds its place, and then a note for each
    /// other file that it points into.
    pub fn reports<'s>(&self, sources: &'s Sources) -> Vec<(Report, &'s SourceFile)> {
        let mut reports: Vec<(Report, &SourceFile)> = Vec::new();
        for (span, text) in &self.labels {
            let (file, range) = sources.locate(*span);
            let known = reports.iter().position(|&(_, other)| std::ptr::eq(other, file));
            let report = match known {
                Some(index) => reports.remove(index).0,
                None if reports.is_empty() => self.report_without_labels(),
                None => Report::remark("see also, in another file"),
            };
            let labelled = report.label(Span::new(range), text);
            reports.insert(known.unwrap_or(reports.len()), (labelled, file));
        }
        reports
    }

    fn report_without_labels(&self) -> Report {
        let report = match self.code.severity() {
            Severity::Error => Report::error(&self.message),
            Severity::Warning => Report::warning(&self.message),
            Severity::Note => Report::remark(&self.message),
        };
        let report = self.notes.iter().fold(report, Report::note);
        self.help.iter().fold(report, Report::help).code(self.code.to_string())
    }

    /// Moves each place in a template's expansion to the template's text, and labels the use.
    fn in_files(mut self, sources: &Sources) -> Self {
        let labels = std::mem::take(&mut self.labels);
        for (span, text) in &labels {
            self = self.label(sources.written_at(*span), text);
        }
        for expansion in labels.iter().flat_map(|(span, _)| sources.expansions_around(*span)) {
            let remark = format!("in this use of `{}`", expansion.template);
            self = self.label(sources.written_at(expansion.used_at), remark);
        }
        for fix in &mut self.fixes {
            fix.span = sources.written_at(fix.span);
        }
        self
    }
}

/// A stage found errors, and has reported them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Refused;

/// The messages of all stages so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Diagnostics {
    messages: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
    /// The warnings that `%allow` turns off.
    allowed: Vec<Code>,
}

impl Diagnostics {
    /// Drops all further warnings with this code.
    pub fn allow(&mut self, code: Code) {
        if !self.allowed.contains(&code) {
            self.allowed.push(code);
        }
    }

    pub fn push(&mut self, message: Diagnostic) {
        let count = match message.code.severity() {
            Severity::Error => &mut self.errors,
            Severity::Warning if self.allowed.contains(&message.code) => return,
            Severity::Warning => &mut self.warnings,
            Severity::Note => return self.messages.push(message),
        };
        *count += 1;
        match (*count).cmp(&Diagnostic::MAX_SHOWN) {
            std::cmp::Ordering::Less => self.messages.push(message),
            std::cmp::Ordering::Equal => {
                self.messages.push(message.note("any more messages like this are left out"));
            }
            std::cmp::Ordering::Greater => {}
        }
    }

    pub fn extend(&mut self, messages: impl IntoIterator<Item = Diagnostic>) {
        messages.into_iter().for_each(|message| self.push(message));
    }

    /// Whether further errors are left out, so that working them out is pointless.
    pub fn is_full(&self) -> bool {
        self.errors >= Diagnostic::MAX_SHOWN
    }

    /// Reports an error after which a stage cannot go on.
    pub fn refuse(&mut self, message: Diagnostic) -> Refused {
        self.push(message);
        Refused
    }

    /// Fails if any error was reported.
    pub fn check(&self) -> Result<(), Refused> {
        if self.errors == 0 { Ok(()) } else { Err(Refused) }
    }

    /// The messages in the order of the files, with all their places in the files' own text.
    pub fn into_sorted(self, sources: &Sources) -> Vec<Diagnostic> {
        let mut messages: Vec<_> =
            self.messages.into_iter().map(|message| message.in_files(sources)).collect();
        messages.order_by(|message| (message.span(), message.code));
        messages.dedup();
        messages
    }
}
