//! The messages about a grammar's files.

use std::collections::HashMap;

use ll1gen::internal::{Code, Diagnostic, Severity, Sources};
use ll1gen_runtime::Span;

use crate::console::failure::{Failure, Outcome};

/// The messages so far. Each warning of a difference also becomes a comment in the result.
#[derive(Debug, Default)]
pub struct Log {
    messages: Vec<Diagnostic>,
}

impl Log {
    pub fn push(&mut self, message: Diagnostic) {
        self.messages.push(message);
    }

    pub fn say(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.push(Diagnostic::new(code, span, message));
    }

    /// Fails if there is an error.
    pub fn check(&self) -> Outcome {
        if self.warnings().count() == self.messages.len() { Ok(()) } else { Err(Failure::Refused) }
    }

    pub fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.messages.iter().filter(|message| message.code.severity() == Severity::Warning)
    }

    /// Takes back the warnings about a text that is no part of the result.
    pub fn forget_warnings(&mut self, within: Span) {
        self.messages.retain(|message| {
            message.code.severity() == Severity::Error
                || !within.range().contains(&message.span().start())
        });
    }

    /// The errors, or else the warnings, in the order of the files. Code that is left out gets one
    /// for all its uses.
    pub fn into_sorted(mut self, sources: &Sources) -> Vec<Diagnostic> {
        if self.check().is_err() {
            self.messages.retain(|message| message.code.severity() == Severity::Error);
        }
        self.messages.sort_by_key(Diagnostic::span);
        self.messages.dedup();
        let (mut merged, mut firsts) = (Vec::<(Diagnostic, usize)>::new(), HashMap::new());
        for message in self.messages {
            let code = (message.code == Code::LeftOut).then(|| {
                (
                    message.message.clone(),
                    sources.slice(message.span()).replace(char::is_whitespace, ""),
                )
            });
            let index =
                code.map_or(merged.len(), |code| *firsts.entry(code).or_insert(merged.len()));
            match merged.get_mut(index) {
                Some((_, uses)) => *uses += 1,
                None => merged.push((message, 1)),
            }
        }
        let counted = |(mut message, uses): (Diagnostic, usize)| {
            message.message.extend((uses > 1).then(|| format!(" ({uses} uses)")));
            message
        };
        merged.into_iter().map(counted).collect()
    }
}
