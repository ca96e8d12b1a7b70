//! The grammars at a path, and what cargo must watch to notice a change to them.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::api::error::{Error, ErrorKind, shown};
use crate::api::files::canonical;
use crate::syntax::{Files, StatementKind, read_file};

pub(super) struct Inputs {
    /// Those that get a parser, sorted.
    pub grammars: Vec<PathBuf>,
    /// Files and folders. None holds a folder that cargo builds in, as that changes in each build.
    pub watched: Vec<PathBuf>,
    /// The grammars, and all that they import.
    pub files: Vec<PathBuf>,
    /// The folder of the call, if it is watched only in parts, beside which a new grammar may come.
    pub partly_watched: Option<PathBuf>,
}

impl Inputs {
    /// A file itself, or the `.ll1` files in a folder and the folders below it.
    pub fn at(path: &Path, cargo_out_dir: Option<&Path>) -> Result<Self, Error> {
        if !path.is_dir() {
            return Ok(Self::with_imports(vec![path.into()], vec![path.into()]));
        }
        let mut search = FolderSearch {
            out_dir: cargo_out_dir.and_then(|folder| fs::canonicalize(folder).ok()),
            package: fs::canonicalize(".").ok(),
            seen: Vec::new(),
            grammars: Vec::new(),
        };
        let watched = search.folder(path).map_err(|cause| Error::io("read", path, &cause))?;
        if search.grammars.is_empty() {
            let message = format!("there is no .ll1 file in {}", shown(path));
            return Err(Error::new(ErrorKind::Io, message));
        }
        let partly_watched = (watched != [path]).then(|| path.into());
        let inputs = Self { partly_watched, ..Self::with_imports(search.grammars, watched) };
        if inputs.grammars.is_empty() {
            let message = format!(
                "each .ll1 file in {} is imported by another: give `%start` to those that need a \
                 parser",
                shown(path)
            );
            return Err(Error::new(ErrorKind::Config, message));
        }
        Ok(inputs)
    }

    /// Watches what the files import too, and leaves out the imported ones that have no `%start`.
    fn with_imports(found: Vec<PathBuf>, mut watched: Vec<PathBuf>) -> Self {
        let (mut imported, mut with_start) = (Vec::new(), Vec::new());
        for grammar in &found {
            // Generating reports a file that cannot be read.
            let Ok(files) = Files::load(grammar, &read_file) else { continue };
            let mut own = files.trees[0].statements.iter();
            if own.any(|statement| matches!(statement.kind, StatementKind::Start(_))) {
                with_start.push(grammar.clone());
            }
            for file in &files.sources.files()[1..] {
                imported.push(canonical(file.path()));
                if !watched.iter().any(|known| known == file.path()) {
                    watched.push(file.path().into());
                }
            }
        }
        let (files, mut grammars) = ([&found[..], &imported].concat(), found);
        grammars.retain(|path| with_start.contains(path) || !imported.contains(&canonical(path)));
        Self { grammars, watched, files, partly_watched: None }
    }
}

/// A search that follows symbolic links. It compares canonical paths.
struct FolderSearch {
    out_dir: Option<PathBuf>,
    package: Option<PathBuf>,
    /// Links may lead to one folder twice, or in a circle.
    seen: Vec<PathBuf>,
    grammars: Vec<PathBuf>,
}

impl FolderSearch {
    /// Collects the grammars of a folder. Gives what to watch: the folder itself, unless cargo
    /// builds somewhere below it.
    fn folder(&mut self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        let (real, is_root) = (fs::canonicalize(folder)?, self.seen.is_empty());
        if !is_root && self.is_build_folder(&real) {
            return Ok(Vec::new());
        }
        if self.seen.contains(&real) {
            return Ok(vec![folder.into()]);
        }
        self.seen.push(real);
        let mut entries = Vec::new();
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            // Editors leave lock files such as `.#calc.ll1`.
            if !entry.file_name().as_encoded_bytes().starts_with(b".") {
                entries.insert(entries.partition_point(|e| *e < entry.path()), entry.path());
            }
        }
        let (mut parts, mut is_whole) = (Vec::new(), true);
        for entry in entries {
            if entry.is_dir() {
                let watched = self.folder(&entry)?;
                is_whole &= watched == [entry];
                parts.extend(watched);
            } else if entry.extension().is_some_and(|extension| extension == "ll1") {
                parts.push(entry.clone());
                self.grammars.push(entry);
            }
        }
        Ok(if is_whole { vec![folder.into()] } else { parts })
    }

    /// Cargo tags a target folder only if it made that folder itself.
    fn is_build_folder(&self, folder: &Path) -> bool {
        let holds = |inner: &Option<PathBuf>| inner.as_ref().is_some_and(|p| p.starts_with(folder));
        folder.join("CACHEDIR.TAG").is_file() || (holds(&self.out_dir) && !holds(&self.package))
    }
}
