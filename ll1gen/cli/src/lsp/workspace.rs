//! The open documents, and the grammars that they are part of.
//!
//! An imported file may use names that only its importer defines. So the workspace also looks for
//! the files that import an open one.

use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types::{TextDocumentContentChangeEvent as Change, Uri};
use ll1gen::internal::distinct;
use ll1gen::internal::syntax::{Files, StatementKind, read_file};
use ll1gen_runtime::decode;

use super::lines::Lines;
use super::snapshot::{File, FileId, Snapshot};
use super::uri;

/// A search for grammars looks at no more files and folders than this, the nearest first.
const MAX_SEARCHED: usize = 20_000;
const UNSEARCHED_FOLDERS: [&str; 2] = ["target", "node_modules"];

#[derive(Debug, Default)]
pub struct Workspace {
    /// Those that the editor has open.
    folders: Vec<PathBuf>,
    documents: BTreeMap<FileId, Document>,
    /// Every `.ll1` file that has been seen.
    known: BTreeMap<FileId, PathBuf>,
    /// The grammar of each known file.
    snapshots: BTreeMap<FileId, Arc<Snapshot>>,
}

/// A file as the editor has it.
#[derive(Debug)]
struct Document {
    uri: Uri,
    version: i32,
    text: String,
}

impl Workspace {
    pub fn change_folders(&mut self, added: Vec<PathBuf>, removed: &[PathBuf]) {
        self.folders.retain(|folder| !removed.contains(folder));
        self.folders.extend(added);
        let is_removed = |path: &Path| removed.iter().any(|folder| path.starts_with(folder));
        self.known.retain(|id, path| self.documents.contains_key(id) || !is_removed(path));
        self.refresh();
    }

    /// Looks for new grammars on the disk, and reads the known ones anew.
    pub fn refresh(&mut self) {
        // An editor need not name a workspace, and an importer is usually close by.
        let open = self.documents.keys().map(|id| &self.known[id]);
        let near = open.flat_map(|path| path.ancestors().skip(1).take(2));
        let near = distinct(near.filter(|folder| folder.is_absolute()).map(Path::to_owned));
        self.folders.clone().iter().for_each(|folder| self.search(folder, usize::MAX));
        near.iter().for_each(|folder| self.search(folder, 0));
        self.reload_all();
    }

    /// Looks for grammars in a folder, and in those that are at most `depth` below it.
    fn search(&mut self, folder: &Path, depth: usize) {
        let (mut pending, mut left) = (VecDeque::from([(folder.to_owned(), depth)]), MAX_SEARCHED);
        while let Some((folder, depth)) = pending.pop_front() {
            // What cannot be listed holds no grammar that could be read.
            for entry in folder.read_dir().into_iter().flatten().flatten() {
                let Some(fewer) = left.checked_sub(1) else { return };
                left = fewer;
                let name = entry.file_name().to_string_lossy().into_owned();
                if !entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    self.notice(entry.path());
                } else if depth > 0
                    && !name.starts_with('.')
                    && !UNSEARCHED_FOLDERS.contains(&&*name)
                {
                    pending.push_back((entry.path(), depth - 1));
                }
            }
        }
    }

    /// Remembers a file if it is a grammar.
    pub fn notice(&mut self, path: PathBuf) {
        if path.extension().is_some_and(|extension| extension == "ll1") {
            self.known.entry(FileId::of(&path)).or_insert(path);
        }
    }

    pub fn open(&mut self, uri: Uri, version: i32, text: String) {
        let path = uri::to_path(&uri);
        self.documents.insert(FileId::of(&path), Document { uri, version, text });
        self.known.insert(FileId::of(&path), path);
        self.refresh();
    }

    pub fn change(&mut self, uri: &Uri, version: i32, changes: Vec<Change>) {
        let id = self.id(uri);
        let Some(document) = self.documents.get_mut(&id) else { return };
        document.version = version;
        changes.into_iter().for_each(|change| apply(&mut document.text, change));
        let stale: Vec<_> = self.grammars_with(&id).map(|one| one.root().clone()).collect();
        stale.iter().for_each(|root| self.reload(root));
    }

    pub fn close(&mut self, uri: &Uri) {
        self.documents.retain(|_, document| document.uri != *uri);
        self.reload_all();
    }

    /// Reads all grammars anew, as files on the disk may have changed.
    pub fn reload_all(&mut self) {
        self.known.retain(|id, path| self.documents.contains_key(id) || path.is_file());
        self.snapshots.retain(|root, _| self.known.contains_key(root));
        let roots: Vec<_> = self.known.keys().cloned().collect();
        roots.iter().for_each(|root| self.reload(root));
    }

    /// A grammar whose files are as they were keeps its snapshot, and with that its check.
    fn reload(&mut self, root: &FileId) {
        let old = self.snapshots.get(root);
        if old.is_some_and(|old| self.is_surely_current(old)) {
            return;
        }
        let Ok(files) = Files::load(&self.known[root], &|path| self.read(path)) else {
            self.snapshots.remove(root);
            return;
        };
        let snapshot = Snapshot::new(files, |path| self.uri(path));
        if !old.is_some_and(|old| old.has_same_files(&snapshot)) {
            self.snapshots.insert(root.clone(), Arc::new(snapshot));
        }
    }

    /// Spares reading the syntax of each closed grammar again. One with imports may have gained or
    /// lost a file.
    fn is_surely_current(&self, snapshot: &Snapshot) -> bool {
        snapshot.files().all(|file| {
            let (path, mut statements) = (file.source.path(), file.tree.statements.iter());
            !statements.any(|statement| matches!(statement.kind, StatementKind::Import(_)))
                && *file.uri == self.uri(path)
                && self.read(path).is_ok_and(|bytes| bytes == file.text().as_bytes())
        })
    }

    /// An open file keeps the spelling that the editor gave it.
    fn uri(&self, path: &Path) -> Uri {
        match self.documents.get(&FileId::of(path)) {
            Some(document) => document.uri.clone(),
            None => uri::from_path(path),
        }
    }

    /// The text of a file as an editor shows it: unsaved, and without a byte order mark.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if let Some(Document { text, .. }) = self.documents.get(&FileId::of(path)) {
            // A UTF-16 file that the editor took for UTF-8 is full of NULs. The reader would decode
            // it, and then no position would be the editor's.
            let is_misread = decode(text.clone().into_bytes()).ok().as_ref() != Some(text);
            return Ok(
                if is_misread { text.replace('\0', "\u{FFFD}") } else { text.clone() }.into()
            );
        }
        let bytes = read_file(path)?;
        Ok(decode(bytes.clone()).map_or(bytes, |text| text.trim_start_matches('\u{FEFF}').into()))
    }

    fn id(&self, uri: &Uri) -> FileId {
        let exact = self.documents.iter().find(|(_, document)| document.uri == *uri);
        exact.map_or_else(|| FileId::of(&uri::to_path(uri)), |(id, _)| id.clone())
    }

    /// The version of a file, if it is open.
    pub fn version(&self, id: &FileId) -> Option<i32> {
        self.documents.get(id).map(|document| document.version)
    }

    pub fn snapshots(&self) -> impl Iterator<Item = &Arc<Snapshot>> {
        self.snapshots.values()
    }

    /// Without those that were only found near an open file, and have nothing to do with it.
    pub fn own_grammars(&self) -> impl Iterator<Item = &Arc<Snapshot>> {
        self.snapshots().filter(|snapshot| {
            let path = &self.known[snapshot.root()];
            self.folders.iter().any(|folder| path.starts_with(folder))
                || snapshot.files().any(|file| self.documents.contains_key(file.id))
        })
    }

    pub fn grammars_with(&self, id: &FileId) -> impl Iterator<Item = &Arc<Snapshot>> {
        self.snapshots().filter(move |snapshot| snapshot.file(id).is_some())
    }

    /// Whether a grammar is whole, and no mere part of a larger one.
    ///
    /// Files that import each other are equally large, and so are all whole.
    fn is_whole(&self, snapshot: &Snapshot) -> bool {
        let is_no_larger = |other: &Arc<Snapshot>| snapshot.file(other.root()).is_some();
        snapshot.names_its_start() || self.grammars_with(snapshot.root()).all(is_no_larger)
    }

    /// The whole grammars that an open file is part of.
    pub fn open_grammars(&self) -> impl Iterator<Item = &Arc<Snapshot>> {
        let is_open = |file: File<'_>| self.documents.contains_key(file.id);
        self.snapshots().filter(move |one| one.files().any(is_open) && self.is_whole(one))
    }

    /// The whole grammar in which to understand a document: its own, if it can be.
    pub fn grammar_of(&self, uri: &Uri) -> Option<(&Arc<Snapshot>, FileId)> {
        let id = self.id(uri);
        let whole = self.grammars_with(&id).filter(|snapshot| self.is_whole(snapshot));
        let root = whole.min_by_key(|snapshot| *snapshot.root() != id)?.root().clone();
        Some((self.snapshots.get(&root)?, id))
    }

    pub fn file(&self, uri: &Uri) -> Option<File<'_>> {
        let (snapshot, id) = self.grammar_of(uri)?;
        snapshot.file(&id)
    }
}

fn apply(text: &mut String, change: Change) {
    match change {
        Change::TextDocumentContentChangeWholeDocument(whole) => *text = whole.text,
        Change::TextDocumentContentChangePartial(part) => {
            let lines = Lines::new(text);
            let [start, end] = [part.range.start, part.range.end].map(|at| lines.offset(text, at));
            text.replace_range(start..end.max(start), &part.text);
        }
    }
}
