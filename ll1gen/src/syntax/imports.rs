//! Reads a grammar's outermost file and, through `%import`, all the others.

use std::collections::HashSet;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use super::file::{self, MAX_ENCODED_BYTES};
use super::items::Text;
use super::tree::{File, Statement, StatementKind};
use crate::diagnostic::source::Sources;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::support::limits;
use crate::support::text::rust_string;

/// Gives the bytes of the file at a path. [`read_file`] takes them from the disk; an editor takes
/// them from its unsaved buffers first.
pub type Loader<'a> = &'a dyn Fn(&Path) -> io::Result<Vec<u8>>;

/// The bytes of a grammar on the disk. Reading stops past the limit, as a device may never end.
///
/// # Errors
///
/// If the file cannot be read.
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(MAX_ENCODED_BYTES as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The files of a grammar, read as far as their mistakes allow.
#[derive(Clone, Debug, Default)]
pub struct Files {
    /// Their paths and texts.
    pub sources: Sources,
    /// What each says, in the order of `sources`.
    pub trees: Vec<File>,
    /// The index of a file and of a statement in it, in the order of [`Files::statements`].
    order: Vec<(usize, usize)>,
    pub(crate) diagnostics: Diagnostics,
}

impl Files {
    /// Reads the grammar at a path.
    ///
    /// # Errors
    ///
    /// If the outermost file cannot be read. For an imported one that is a mistake in the grammar.
    pub fn load(path: &Path, loader: Loader<'_>) -> io::Result<Self> {
        let mut files = Self::default();
        files.add_bytes(path.into(), loader(path)?);
        files.follow_imports(0, loader, &mut HashSet::from([identity(path)]));
        Ok(files)
    }

    /// Reads a grammar whose outermost file has this path and text.
    pub fn from_text(path: &Path, text: &str, loader: Loader<'_>) -> Self {
        let mut files = Self::default();
        let tree =
            file::add_text(&mut files.sources, path.into(), text.into(), &mut files.diagnostics);
        files.trees.push(tree);
        files.follow_imports(0, loader, &mut HashSet::from([identity(path)]));
        files
    }

    /// Reads one file, and none that it imports.
    pub fn alone(path: &Path, bytes: Vec<u8>) -> Self {
        let mut files = Self::default();
        files.add_bytes(path.into(), bytes);
        files.order = (0..files.trees[0].statements.len()).map(|index| (0, index)).collect();
        files
    }

    /// The statements of all files. Those of an imported file come at its first `%import`.
    pub fn statements(&self) -> impl Iterator<Item = &Statement> + Clone {
        self.order.iter().map(|&(file, statement)| &self.trees[file].statements[statement])
    }

    /// The mistakes in the syntax, and the imports that could not be read.
    pub fn mistakes(&self) -> Vec<Diagnostic> {
        self.diagnostics.clone().into_sorted(&self.sources)
    }

    fn add_bytes(&mut self, path: PathBuf, bytes: Vec<u8>) {
        self.trees.push(file::add_bytes(&mut self.sources, path, bytes, &mut self.diagnostics));
    }

    fn follow_imports(&mut self, file: usize, loader: Loader<'_>, seen: &mut HashSet<PathBuf>) {
        for index in 0..self.trees[file].statements.len() {
            self.order.push((file, index));
            let StatementKind::Import(written) = &self.trees[file].statements[index].kind else {
                continue;
            };
            let path = imported_path(self.sources.files()[file].path(), &written.value);
            if !seen.insert(identity(&path)) {
                continue;
            }
            if self.trees.len() == limits::FILES {
                let message = format!("the grammar is over the limit of {} files", limits::FILES);
                self.diagnostics.push(Diagnostic::new(Code::Limit, written.span, message));
                continue;
            }
            match load_import(&path, loader) {
                Ok(bytes) => {
                    self.add_bytes(path, bytes);
                    self.follow_imports(self.trees.len() - 1, loader, seen);
                }
                Err(cause) => self.diagnostics.push(unreadable(written, &cause)),
            }
        }
    }
}

/// A pipe or a terminal is refused, as reading it could wait for ever.
fn load_import(path: &Path, loader: Loader<'_>) -> io::Result<Vec<u8>> {
    if path.exists() && !path.is_file() {
        return Err(io::Error::other("it is not a file"));
    }
    loader(path)
}

fn unreadable(written: &Text, cause: &io::Error) -> Diagnostic {
    let message = format!("cannot import {}: {cause}", rust_string(&written.value));
    Diagnostic::new(Code::BadImport, written.span, message)
        .help("the path starts at the folder of the file that holds the `%import`")
}

/// `written` as seen from the importing file, without `.` and `..` where that is the same file.
pub fn imported_path(importer: &Path, written: &str) -> PathBuf {
    let joined = importer.with_file_name(written);
    let tidy = without_dots(&joined);
    if identity(&tidy) == identity(&joined) { tidy } else { joined }
}

/// What is equal for two paths of one file, also of one that only an editor has.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| without_dots(path))
}

fn without_dots(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => _ = tidy.pop(),
            _ => tidy.push(component),
        }
    }
    tidy
}
