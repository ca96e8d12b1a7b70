//! The texts that a grammar is made of, in one space of offsets, so that a `Span` names its file.
//!
//! The outermost file starts at 0, and each imported file after the one before. After the files,
//! each use of a template has a stretch as long as the template's text. A span there tells both
//! which part of the template is meant and which use of it.

use std::ops::Range;
use std::path::{Path, PathBuf};

use ll1gen_runtime::Span;

/// The files of a grammar, and the uses of templates in them.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
    expansions: Vec<Expansion>,
    /// The first offset that is still free.
    end: usize,
}

/// One file of a grammar.
#[derive(Clone, Debug)]
pub struct SourceFile {
    path: PathBuf,
    text: String,
    start: usize,
}

/// One use of a template.
#[derive(Clone, Debug)]
pub(crate) struct Expansion {
    /// The template's name.
    pub template: String,
    /// The place of the use, which may be in another expansion.
    pub used_at: Span,
    /// The place of the template's definition.
    definition: Span,
    /// Where the stretch that mirrors the definition starts.
    start: usize,
}

impl Sources {
    /// The outermost file, then the imported ones in the order in which they were met.
    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    /// The outermost file. Its own offsets are those of spans.
    pub fn root(&self) -> &SourceFile {
        &self.files[0]
    }

    /// The file that holds a place, and the bytes of the place in that file's text.
    pub fn locate(&self, span: Span) -> (&SourceFile, Range<usize>) {
        let span = self.written_at(span);
        let file = &self.files[self.files.partition_point(|file| file.start <= span.start()) - 1];
        let local = |offset: usize| (offset - file.start).min(file.text.len());
        (file, local(span.start())..local(span.end()))
    }

    /// The text at a place.
    pub fn slice(&self, span: Span) -> &str {
        let (file, range) = self.locate(span);
        &file.text[range]
    }

    /// Whether a place is in the text of an imported file.
    pub fn is_imported(&self, span: Span) -> bool {
        self.locate(span).0.start > 0
    }

    /// For a place in an expansion, that place in the template's text. Any other stays as it is.
    pub fn written_at(&self, span: Span) -> Span {
        let Some(Expansion { definition, start, .. }) = self.expansion_at(span) else {
            return span;
        };
        let moved = |offset: usize| (offset - start + definition.start()).min(definition.end());
        Span::new(moved(span.start())..moved(span.end()))
    }

    /// The uses of templates that gave a place, from the innermost out.
    pub(crate) fn expansions_around(&self, span: Span) -> impl Iterator<Item = &Expansion> {
        std::iter::successors(self.expansion_at(span), |inner| self.expansion_at(inner.used_at))
    }

    /// Adds a file after all others.
    pub fn add_file(&mut self, path: PathBuf, text: String) -> &SourceFile {
        assert!(self.expansions.is_empty(), "all files are read before a template is expanded");
        let start = self.reserve(text.len());
        self.files.push(SourceFile { path, text, start });
        &self.files[self.files.len() - 1]
    }

    /// Notes a use of a template. Gives how far past the definition's places those of this use are.
    pub(crate) fn add_expansion(&mut self, name: &str, definition: Span, used_at: Span) -> usize {
        let start = self.reserve(definition.len());
        self.expansions.push(Expansion { template: name.into(), used_at, definition, start });
        start - definition.start()
    }

    /// One offset more than `length` is taken, so that the end of a text is not the next's start.
    fn reserve(&mut self, length: usize) -> usize {
        let start = self.end;
        self.end += length + 1;
        start
    }

    fn expansion_at(&self, span: Span) -> Option<&Expansion> {
        let before = self.expansions.partition_point(|expansion| expansion.start <= span.start());
        self.expansions[..before].last()
    }
}

impl SourceFile {
    /// The path that it was read from.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Its text, or as much of it as could be decoded.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The place of these bytes of its text.
    pub fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.start + range.start..self.start + range.end)
    }

    /// The text at a place in this file.
    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.start() - self.start..span.end() - self.start]
    }
}
