//! The open documents, and the grammars that they are part of.
//!
//! An imported file may use names that only its importer defines. So the workspace also looks for
//! the files that import an open one.

use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types::{TextDocumentContentChangeEvent as Change, Uri};
use ll1gen::internal::syntax::{Files, read_file};
use ll1gen_runtime::decode;

use super::lines::Lines;
use super::snapshot::{File, FileId, Snapshot};
use super::uri;

/// A search for grammars looks at no more files and folders than this, the nearest first.
const MAX_SEARCHED: usize = 20_000;
const UNSEARCHED_FOLDERS: [&str; 2] = ["target", "node_modules"];

#[derive(Debug, Default)]
pub struct Workspace {
    documents: BTreeMap<FileId, Document>,
    /// Every `.ll1` file that has been seen.
    known: BTreeMap<FileId, PathBuf>,
    /// The grammar of each known file that is open or has an `%import`.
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
    /// Looks for grammars in a folder, and in those that are at most `depth` below it.
    pub fn search(&mut self, folder: &Path, depth: usize) {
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
        // An editor need not name a workspace, and an importer is usually close by.
        for folder in path.ancestors().skip(1).take(2).filter(|folder| folder.is_absolute()) {
            self.search(folder, 0);
        }
        self.documents.insert(FileId::of(&path), Document { uri, version, text });
        self.known.insert(FileId::of(&path), path);
        self.reload_all();
    }

    pub fn change(&mut self, uri: &Uri, version: i32, changes: Vec<Change>) {
        let Some(id) = self.open_id(uri) else { return };
        let document = self.documents.get_mut(&id).expect("it is open");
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
        let roots: Vec<_> = self.known.keys().cloned().collect();
        roots.iter().for_each(|root| self.reload(root));
    }

    /// A grammar whose files are as they were keeps its snapshot, and with that its check.
    fn reload(&mut self, root: &FileId) {
        let (path, loader) = (&self.known[root], |path: &Path| self.read(path));
        let has_import =
            || loader(path).is_ok_and(|bytes| String::from_utf8_lossy(&bytes).contains("%import"));
        let is_wanted = self.documents.contains_key(root) || path.is_file() && has_import();
        let Some(files) = is_wanted.then(|| Files::load(path, &loader).ok()).flatten() else {
            self.snapshots.remove(root);
            return;
        };
        let snapshot = Snapshot::new(files, |path| match self.documents.get(&FileId::of(path)) {
            Some(document) => document.uri.clone(),
            None => uri::from_path(path),
        });
        if !self.snapshots.get(root).is_some_and(|old| old.has_same_files(&snapshot)) {
            self.snapshots.insert(root.clone(), Arc::new(snapshot));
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

    fn open_id(&self, uri: &Uri) -> Option<FileId> {
        let exact = self.documents.iter().find(|(_, document)| document.uri == *uri);
        let id = exact.map_or_else(|| FileId::of(&uri::to_path(uri)), |(id, _)| id.clone());
        self.documents.contains_key(&id).then_some(id)
    }

    /// The version of a file, if it is open.
    pub fn version(&self, id: &FileId) -> Option<i32> {
        self.documents.get(id).map(|document| document.version)
    }

    pub fn snapshots(&self) -> impl Iterator<Item = &Arc<Snapshot>> {
        self.snapshots.values()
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

    /// The whole grammar in which to understand an open document: its own, if it can be.
    pub fn grammar_of(&self, uri: &Uri) -> Option<(&Arc<Snapshot>, FileId)> {
        let id = self.open_id(uri)?;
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
