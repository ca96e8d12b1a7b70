//! The files of one grammar at one moment.

use std::ops;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use gen_lsp_types::{Location, Position, Range, Uri};
use ll1gen::internal::syntax::{self, Files, StatementKind};
use ll1gen::internal::{SourceFile, Written};
use ll1gen_runtime::Span;

use super::index::{Index, Occurrence};
use super::lines::Lines;

/// An outermost file with all that it imports. It never changes, so threads can share it.
#[derive(Debug)]
pub struct Snapshot {
    pub files: Files,
    pub index: Index,
    /// In the order of `files`.
    addresses: Vec<Address>,
    written: OnceLock<Option<Arc<Written>>>,
}

/// How the client knows a file and the places in it.
#[derive(Debug)]
struct Address {
    id: FileId,
    uri: Uri,
    lines: Lines,
}

/// What is equal for all paths of one file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(PathBuf);

impl FileId {
    pub fn of(path: &Path) -> Self {
        Self(syntax::identity(path))
    }
}

/// One file of a snapshot.
#[derive(Clone, Copy, Debug)]
pub struct File<'a> {
    pub snapshot: &'a Snapshot,
    pub source: &'a SourceFile,
    pub tree: &'a syntax::File,
    pub id: &'a FileId,
    pub uri: &'a Uri,
    pub lines: &'a Lines,
}

impl Snapshot {
    pub fn new(files: Files, uri_of: impl Fn(&Path) -> Uri) -> Self {
        let address = |source: &SourceFile| Address {
            id: FileId::of(source.path()),
            uri: uri_of(source.path()),
            lines: Lines::new(source.text()),
        };
        let addresses = files.sources.files().iter().map(address).collect();
        Self { index: Index::new(&files), files, addresses, written: OnceLock::new() }
    }

    pub fn files(&self) -> impl Iterator<Item = File<'_>> {
        let parts = self.files.sources.files().iter().zip(&self.files.trees).zip(&self.addresses);
        parts.map(|((source, tree), Address { id, uri, lines })| File {
            snapshot: self,
            source,
            tree,
            id,
            uri,
            lines,
        })
    }

    pub fn root(&self) -> &FileId {
        &self.addresses[0].id
    }

    pub fn file(&self, id: &FileId) -> Option<File<'_>> {
        self.files().find(|file| file.id == id)
    }

    /// The file that holds a place.
    pub fn file_at(&self, span: Span) -> File<'_> {
        let (source, _) = self.files.sources.locate(span);
        let file = self.files().find(|file| std::ptr::eq(file.source, source));
        file.expect("a place lies in one of the files")
    }

    pub fn location(&self, span: Span) -> Location {
        let file = self.file_at(span);
        Location { uri: file.uri.clone(), range: file.range(span) }
    }

    /// Whether the outermost file says `%start`, and so is a grammar even if others import it.
    pub fn names_its_start(&self) -> bool {
        let statements = &self.files.trees[0].statements;
        statements.iter().any(|statement| matches!(statement.kind, StatementKind::Start(_)))
    }

    pub fn has_same_files(&self, other: &Self) -> bool {
        self.files().map(File::content).eq(other.files().map(File::content))
    }

    /// The grammar with its names looked up, if they can be. This may take a while.
    pub fn written(&self) -> Option<Arc<Written>> {
        self.written.get_or_init(|| Written::of(&self.files).map(Arc::new)).clone()
    }
}

impl<'a> File<'a> {
    pub fn text(self) -> &'a str {
        self.source.text()
    }

    /// The place of the whole text.
    pub fn span(self) -> Span {
        self.source.span(0..self.text().len())
    }

    /// The offset of a position, as spans count it.
    pub fn offset(self, position: Position) -> usize {
        self.span().start() + self.lines.offset(self.text(), position)
    }

    /// The range of a place in this file.
    pub fn range(self, span: Span) -> Range {
        self.lines.range(self.bytes(span))
    }

    /// Where a place lies in this file's own text.
    pub fn bytes(self, span: Span) -> ops::Range<usize> {
        self.snapshot.files.sources.locate(span).1
    }

    pub fn occurrence_at(self, position: Position) -> Option<&'a Occurrence> {
        self.snapshot.index.at(self.offset(position))
    }

    fn content(self) -> (&'a Uri, &'a str) {
        (self.uri, self.text())
    }
}
