//! Finds a grammar's lexer and the grammars that it imports, beside its file or in other folders.

use std::collections::{HashMap, HashSet};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ll1gen::internal::{Code, Diagnostic, Sources};
use ll1gen_runtime::decode;

use super::log::Log;
use super::model::{Entry, File, Grammar, Kind, Name};
use super::read::read;
use crate::console::failure::{Failure, Outcome};
use crate::console::load::is_among;

const MAX_FILE_BYTES: usize = 4 << 20;
const MAX_FILES: usize = 200;

struct Gatherer<'a> {
    /// That of the grammar comes first.
    folders: Vec<&'a Path>,
    sources: &'a mut Sources,
    log: &'a mut Log,
}

/// Reads all files of a grammar. After this no rule is defined twice.
pub fn gather(
    path: &Path,
    libraries: &[PathBuf],
    sources: &mut Sources,
    log: &mut Log,
) -> Outcome<Grammar> {
    let own = path.parent().unwrap_or(Path::new(""));
    let folders = std::iter::once(own).chain(libraries.iter().map(PathBuf::as_path)).collect();
    let mut gatherer = Gatherer { folders, sources, log };
    let root = gatherer.load(path, None).map_err(Failure::file("read", path))?;
    let root = root.ok_or(Failure::Refused)?;
    if root.kind == Kind::Lexer {
        let message =
            format!("`{}` is a lexer grammar, which has no rule to parse", root.name.text);
        let error = Diagnostic::new(Code::MissingGrammar, root.name.span, message);
        log.push(error.help("import the parser grammar that names it in `tokenVocab`"));
        return Err(Failure::Refused);
    }
    let mut grammar = Grammar { files: gatherer.with_imports(root, path)? };
    let root = &grammar.files[0];
    match (root.vocabulary.clone(), grammar.lexer_rules().count()) {
        (Some(name), 0) => grammar.files.extend(gatherer.lexer(&name)?),
        (None, _) if root.kind == Kind::Parser => {
            let message = format!("the parser grammar `{}` names no lexer", root.name.text);
            let error = Diagnostic::new(Code::MissingGrammar, root.name.span, message);
            log.push(error.help("add `options { tokenVocab = MyLexer; }`"));
        }
        _ => {}
    }
    settle_overrides(&mut grammar, log);
    log.check().map(|()| grammar)
}

impl Gatherer<'_> {
    /// The files that give a `tokenVocab` its tokens.
    fn lexer(&mut self, name: &Name) -> Outcome<Vec<File>> {
        let mut path = self.path_of(name);
        // The lexer of a combined grammar `X` is named `XLexer`.
        if let (false, Some(stem)) = (path.exists(), name.text.strip_suffix("Lexer")) {
            let combined = self.path_of(&Name { text: stem.into(), span: name.span });
            if combined.exists() && !is_among(&combined, self.sources) {
                path = combined;
            }
        }
        let lexer = self.load_named(&path, name, None)?;
        if lexer.kind == Kind::Parser {
            let message = format!("`{}` is a parser grammar, so it has no tokens", name.text);
            self.log.say(Code::MissingGrammar, name.span, message);
        }
        let mut files = self.with_imports(lexer, &path)?;
        for entry in files.iter_mut().flat_map(|file| &mut file.entries) {
            if let Entry::Parser(rule) = entry {
                self.log.forget_warnings(rule.span);
                *entry = Entry::Omitted(rule.span);
            }
        }
        Ok(files)
    }

    /// A grammar and all that it imports, depth first, which is how ANTLR ranks their rules.
    fn with_imports(&mut self, root: File, path: &Path) -> Outcome<Vec<File>> {
        let (mut all, mut paths) = (vec![root], vec![path.to_owned()]);
        // The files whose imports are being read, each with the index of its next import.
        let mut open = vec![(0, 0)];
        while let Some((file, next)) = open.last_mut() {
            let Some(name) = all[*file].imports.get(*next).cloned() else {
                open.pop();
                continue;
            };
            *next += 1;
            let path = self.path_of(&name);
            if let Some(start) = open.iter().position(|&(file, _)| paths[file] == path) {
                let circle = open[start..].iter().map(|&(file, _)| all[file].name.text.as_str());
                let circle = Vec::from_iter(circle.chain([name.text.as_str()])).join(" → ");
                let message = format!("the imports go round in a circle: {circle}");
                // Parts of a grammar that use each other are harmless, as each is read once. But a
                // grammar cannot be a part of itself.
                let code = if start == 0 { Code::CircleOfImports } else { Code::InnerCircle };
                self.log.say(code, name.span, message);
            } else if all.len() == MAX_FILES {
                let message = format!("the grammar is over the limit of {MAX_FILES} files");
                self.log.say(Code::AntlrLimit, name.span, message);
            } else if !paths.contains(&path) {
                open.push((all.len(), 0));
                all.push(self.load_named(&path, &name, Some(&all[0]))?);
                paths.push(path);
            }
            self.log.check()?;
        }
        Ok(all)
    }

    fn path_of(&self, name: &Name) -> PathBuf {
        let stem = name.text.rsplit(['/', '\\']).next().expect("a split has a last part");
        let path_in = |folder: &&Path| folder.join(format!("{stem}.g4"));
        let found = self.folders.iter().map(path_in).find(|path| path.exists());
        found.unwrap_or_else(|| path_in(&self.folders[0]))
    }

    fn load_named(&mut self, path: &Path, name: &Name, importer: Option<&File>) -> Outcome<File> {
        let file = self.load(path, importer).unwrap_or_else(|cause| {
            let message = format!("cannot read the grammar `{}`: {cause}", name.text);
            let error = Diagnostic::new(Code::MissingGrammar, name.span, message);
            self.log.push(error.help(format!(
                "it must be the file {}, or in a folder that `--lib` names",
                path.display()
            )));
            None
        });
        file.ok_or(Failure::Refused)
    }

    /// `None` if the file has an error, which is then in the log.
    fn load(&mut self, path: &Path, importer: Option<&File>) -> io::Result<Option<File>> {
        let mut bytes = Vec::new();
        std::fs::File::open(path)?.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        if bytes.len() > MAX_FILE_BYTES {
            let span = self.sources.add_file(path.into(), String::new()).span(0..0);
            let message = format!("the file is over the limit of {} MiB", MAX_FILE_BYTES >> 20);
            self.log.say(Code::AntlrLimit, span, message);
            return Ok(None);
        }
        Ok(match decode(bytes) {
            Ok(text) => read(self.sources.add_file(path.into(), text), importer, self.log),
            Err(error) => {
                let source = self.sources.add_file(path.into(), error.readable().into());
                self.log.say(Code::Encoding, source.span(error.span().range()), error.message());
                None
            }
        })
    }
}

/// Of the rules of one name, keeps that of the first file.
fn settle_overrides(grammar: &mut Grammar, log: &mut Log) {
    let mut earlier_files = HashSet::new();
    for file in &mut grammar.files {
        let mut own = HashMap::new();
        for entry in file.entries.iter_mut().filter(|entry| !matches!(entry, Entry::Mode(_))) {
            let Some(Name { text, span }) = entry.name().cloned() else { continue };
            if let Some(first) = own.insert(text.clone(), span) {
                let message = format!("`{text}` is defined twice");
                log.push(
                    Diagnostic::new(Code::AntlrName, span, message).label(first, "first here"),
                );
            } else if earlier_files.contains(&text) {
                log.forget_warnings(entry.span());
                *entry = Entry::Omitted(entry.span());
            }
        }
        earlier_files.extend(own.into_keys());
    }
}
