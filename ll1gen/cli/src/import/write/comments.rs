//! Puts a `.g4` file's comments, and one for each warning, among the text that is written for it.

use std::collections::VecDeque;

use ll1gen::internal::{Code, Sources};
use ll1gen_runtime::{Span, printable};

use crate::import::log::Log;
use crate::import::model::File;

struct Comment {
    span: Span,
    /// The message of the warning about this place. `None` if the place is a comment.
    warning: Option<String>,
}

/// The comments of one file that are yet to be written, in order.
pub struct Comments<'a> {
    sources: &'a Sources,
    pending: VecDeque<Comment>,
}

impl<'a> Comments<'a> {
    pub fn of(file: &File, sources: &'a Sources, log: &Log) -> Self {
        let differences = log
            .warnings()
            .filter(|w| !matches!(w.code, Code::OneLetterCase | Code::IdleAssumption));
        let warnings = differences.filter(|w| file.span.range().contains(&w.span().start()));
        let mut all: Vec<_> = warnings
            .map(|w| Comment { span: w.span(), warning: Some(w.message.clone()) })
            .collect();
        all.extend(file.comments.iter().map(|&span| Comment { span, warning: None }));
        all.sort_by_key(|comment| comment.span);
        Self { sources, pending: all.into() }
    }

    /// Writes those that start before an offset.
    pub fn write_before(&mut self, offset: usize, out: &mut String) {
        while let Some(comment) = self.take_if(|comment| comment.span.start() < offset) {
            self.write(&comment, out);
        }
    }

    /// Writes the warnings about what starts at an offset, and all before them.
    pub fn write_up_to(&mut self, offset: usize, out: &mut String) {
        self.write_before(offset + 1, out);
    }

    /// Writes those that follow an offset on its line, with nothing between.
    pub fn write_trailing(&mut self, offset: usize, out: &mut String) {
        let sources = self.sources;
        let is_trailing = |comment: &Comment| {
            let gap = Span::new(offset.min(comment.span.start())..comment.span.start());
            comment.warning.is_none() && sources.slice(gap).trim_matches([' ', '\t']).is_empty()
        };
        if let Some(comment) = self.take_if(is_trailing) {
            self.write(&comment, out);
        }
    }

    /// Leaves out those that start before an offset.
    pub fn drop_before(&mut self, offset: usize) {
        while self.take_if(|comment| comment.span.start() < offset).is_some() {}
    }

    /// Makes a `/** … */` right before a statement its doc comment, after writing all before it.
    pub fn write_before_statement(&mut self, statement: Span, out: &mut String) {
        let sources = self.sources;
        while let Some(comment) = self.take_if(|comment| comment.span.start() <= statement.start())
        {
            let inner =
                sources.slice(comment.span).strip_prefix("/**").and_then(|t| t.strip_suffix("*/"));
            let gap = Span::new(comment.span.end().min(statement.start())..statement.start());
            let is_doc =
                |inner: &&str| !inner.starts_with('*') && sources.slice(gap).trim().is_empty();
            match inner.filter(is_doc).filter(|_| !starts_paragraph(sources, statement)) {
                Some(inner) => {
                    start_line(out, starts_paragraph(sources, comment.span));
                    let lines = lines(inner.trim()).map(|line| line.trim().trim_start_matches('*'));
                    lines.for_each(|line| {
                        *out += &format!("{}\n", format!("/// {}", shown(line.trim())).trim_end())
                    });
                }
                None => self.write(&comment, out),
            }
        }
    }

    fn take_if(&mut self, is_wanted: impl Fn(&Comment) -> bool) -> Option<Comment> {
        if is_wanted(self.pending.front()?) { self.pending.pop_front() } else { None }
    }

    fn write(&self, comment: &Comment, out: &mut String) {
        let text = self.sources.slice(comment.span);
        if let Some(warning) = &comment.warning {
            start_line(out, false);
            return quote(&format!("Unlike in ANTLR, {}:", printable(warning)), text, out);
        }
        let before = text_before(self.sources, comment.span).trim_end_matches([' ', '\t']);
        let starts_line = before.is_empty() || before.ends_with(['\n', '\r']);
        if starts_line {
            start_line(out, starts_paragraph(self.sources, comment.span));
        } else if !out.ends_with([' ', '\n']) {
            out.push(' ');
        }
        *out += &Vec::from_iter(lines(text).map(|line| shown(line.trim_end()))).join("\n");
        if starts_line || text.starts_with("//") {
            let (file, range) = self.sources.locate(comment.span);
            let after = &file.text()[range.end..];
            start_line(out, has_blank_line(&after[..after.len() - after.trim_start().len()]));
        }
    }
}

/// Writes a heading and a piece of the `.g4` file as a comment.
pub fn quote(heading: &str, text: &str, out: &mut String) {
    *out += &format!("// {heading}\n");
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let filled = || lines(text).filter(|line| !line.trim().is_empty());
    let margin = filled().skip(1).map(indent).min().unwrap_or(0);
    for line in filled() {
        *out += &format!("//     {}\n", shown(line[margin.min(indent(line))..].trim_end()));
    }
}

/// A line of a comment, with all control characters but tabs escaped, as it may go to a terminal.
fn shown(line: &str) -> String {
    Vec::from_iter(line.split('\t').map(printable)).join("\t")
}

/// Goes to the start of a line, or of a paragraph.
pub fn start_line(out: &mut String, after_blank_line: bool) {
    out.truncate(out.trim_end_matches(' ').len());
    let ending = if after_blank_line { "\n\n" } else { "\n" };
    while !out.is_empty() && !out.ends_with(ending) {
        out.push('\n');
    }
}

/// Whether a blank line comes before this place.
fn starts_paragraph(sources: &Sources, place: Span) -> bool {
    let before = text_before(sources, place);
    has_blank_line(&before[before.trim_end().len()..])
}

fn has_blank_line(white_space: &str) -> bool {
    lines(white_space).count() > 2
}

fn text_before(sources: &Sources, place: Span) -> &str {
    let (file, range) = sources.locate(place);
    &file.text()[..range.start]
}

/// The lines of a text, whatever ends them.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split("\r\n").flat_map(|part| part.split(['\n', '\r']))
}
