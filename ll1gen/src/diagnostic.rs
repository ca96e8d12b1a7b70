//! Messages about a grammar.

use ll1gen_runtime::Span;
use ll1gen_runtime::internal::{Order, Report};

/// A kind of message. Its code never changes, and `docs/messages.md` explains each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Code {
    Syntax = 1,
    Encoding = 2,
    UnknownName = 3,
    Duplicate = 4,
    Misuse = 5,
    BadPattern = 6,
    LazyPattern = 7,
    EmptyToken = 8,
    Endless = 9,
    EmptyRepeat = 10,
    Cycle = 11,
    HiddenLeftRecursion = 12,
    BadPassThrough = 13,
    VariantsDisagree = 14,
    LabelDisagrees = 15,
    MissingLevel = 16,
    Ambiguous = 17,
    NeedsLookahead = 18,
    GreedyDeadEnd = 19,
    Limit = 20,
    Unreachable = 101,
    UnusedToken = 102,
    ShadowedToken = 103,
    IdleGreedy = 104,
    IdleLevel = 105,
    IdleLookahead = 106,
    StarvedAlternative = 107,
    LiteralLikePattern = 108,
    SettledByGreedy = 201,
    SettledByPrecedence = 202,
    SettledByLookahead = 203,
}

/// How much a message matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The grammar is refused.
    Error,
    /// The grammar works, but probably not as meant.
    Warning,
    /// A decision that a declaration settled, for `check --verbose`.
    Note,
}

impl Code {
    /// How much messages of this kind matter.
    pub fn severity(self) -> Severity {
        [Severity::Error, Severity::Warning, Severity::Note][self as usize / 100]
    }
}

impl std::fmt::Display for Code {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{:02}", ['E', 'W', 'N'][*self as usize / 100], *self as usize % 100)
    }
}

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
    /// The fix.
    pub help: Option<String>,
}

impl Diagnostic {
    pub(crate) fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        let labels = vec![(span, String::new())];
        Self { code, message: message.into(), labels, notes: Vec::new(), help: None }
    }

    /// Adds a remark on a place. A place that has one already keeps it.
    pub(crate) fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        match self.labels.iter_mut().find(|(other, _)| *other == span) {
            Some((_, remark)) if remark.is_empty() => *remark = text.into(),
            Some(_) => {}
            None => self.labels.push((span, text.into())),
        }
        self
    }

    pub(crate) fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub(crate) fn help(mut self, text: impl Into<String>) -> Self {
        self.help = Some(text.into());
        self
    }

    /// The place of the message.
    pub fn span(&self) -> Span {
        self.labels[0].0
    }

    /// The message, ready to render.
    pub fn report(&self) -> Report {
        let mut report = match self.code.severity() {
            Severity::Error => Report::error(&self.message),
            Severity::Warning => Report::warning(&self.message),
            Severity::Note => Report::remark(&self.message),
        };
        report = self.labels.iter().fold(report, |report, (span, text)| report.label(*span, text));
        report = self.notes.iter().fold(report, Report::note);
        self.help.iter().fold(report, Report::help).code(self.code.to_string())
    }
}

/// A stage found errors, and has reported them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Refused;

/// The messages of all stages so far.
#[derive(Debug, Default)]
pub(crate) struct Diagnostics {
    messages: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
}

impl Diagnostics {
    /// More errors or warnings than this are not shown: each costs time, and nobody reads them.
    const MAX_SHOWN: usize = 100;

    pub fn push(&mut self, message: Diagnostic) {
        let count = match message.code.severity() {
            Severity::Error => &mut self.errors,
            Severity::Warning => &mut self.warnings,
            Severity::Note => return self.messages.push(message),
        };
        *count += 1;
        match (*count).cmp(&Self::MAX_SHOWN) {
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
        self.errors >= Self::MAX_SHOWN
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

    /// The messages in the order of the file.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.messages.order_by(|message| (message.span(), message.code));
        self.messages.dedup();
        self.messages
    }
}
