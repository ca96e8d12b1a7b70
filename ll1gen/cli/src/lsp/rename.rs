//! Renames a name in all files, unless that would change what the grammar means.

use std::collections::{BTreeMap, HashMap};
use std::io;
use std::ops::Range;
use std::path::Path;

use gen_lsp_types::{self as lsp, Position, TextEdit, WorkspaceEdit};
use ll1gen::internal::syntax::{self, Files, Kind};

use super::index::{Index, Key, Namespace, Occurrence};
use super::navigation::everywhere;
use super::snapshot::{File, FileId, Snapshot};
use super::workspace::Workspace;

/// By file: the bytes that get the new name, in order.
type Places<'a> = BTreeMap<&'a FileId, Vec<Range<usize>>>;

/// The range of the name at a position, or why it cannot be renamed.
pub fn prepare(file: File<'_>, position: Position) -> Result<lsp::Range, String> {
    renamable(file, position).map(|occurrence| file.range(occurrence.span))
}

pub fn rename(
    workspace: &Workspace,
    file: File<'_>,
    position: Position,
    name: &str,
) -> Result<WorkspaceEdit, String> {
    let old = &renamable(file, position)?.key;
    let is_name = matches!(*syntax::parse(name).0.lexemes, [only] if only.kind == Kind::Name);
    if !is_name || name == "_" {
        return Err(format!("`{name}` is not a name: write letters, digits and `_`"));
    }
    let (mut changes, mut places) = (HashMap::<_, Vec<_>>::new(), Places::new());
    for (file, occurrence) in everywhere(workspace, file.id, old) {
        let edit = TextEdit { range: file.range(occurrence.span), new_text: name.into() };
        changes.entry(file.uri.clone()).or_default().push(edit);
        places.entry(file.id).or_default().push(file.bytes(occurrence.span));
    }
    let is_changed = |file: File<'_>| places.contains_key(file.id);
    for snapshot in workspace.snapshots().filter(|snapshot| snapshot.files().any(is_changed)) {
        let [before, after] = [&Places::new(), &places].map(|own| renamed(snapshot, own, name));
        if after.mistakes().len() > before.mistakes().len() {
            return Err(format!("`{name}` cannot stand in every place of `{}`", old.name));
        }
        if meanings(&after) != meanings(&before)
            || (&old.namespace, name) == (&Namespace::Mode, "main")
        {
            return Err(format!("the name `{name}` is taken"));
        }
    }
    Ok(WorkspaceEdit { changes: Some(changes), ..Default::default() })
}

fn renamable(file: File<'_>, position: Position) -> Result<&Occurrence, String> {
    let occurrence = file.occurrence_at(position).ok_or("there is no name here")?;
    let Key { namespace, name } = &occurrence.key;
    match (namespace, name.as_str()) {
        (Namespace::Literal, _) => Err("a literal is part of the language, and no name".into()),
        (Namespace::Mode, "main") => Err("the mode `main` is built in".into()),
        (Namespace::Symbol, "error")
            if file.snapshot.index.definition(&occurrence.key).is_none() =>
        {
            Err("`error` is built in".into())
        }
        _ => Ok(occurrence),
    }
}

/// Reads a grammar anew, with `name` at these places.
fn renamed(snapshot: &Snapshot, places: &Places<'_>, name: &str) -> Files {
    let loader = |path: &Path| {
        let file = snapshot.file(&FileId::of(path)).ok_or(io::ErrorKind::NotFound)?;
        let (mut text, mut done) = (String::new(), 0);
        for place in places.get(file.id).into_iter().flatten() {
            text.extend([&file.text()[done..place.start], name]);
            done = place.end;
        }
        Ok((text + &file.text()[done..]).into_bytes())
    };
    Files::load(snapshot.files.sources.root().path(), &loader).expect("a snapshot has its root")
}

/// For each occurrence, the index of the first that means the same. A safe rename changes none.
fn meanings(files: &Files) -> Vec<usize> {
    let (index, mut first) = (Index::new(files), HashMap::new());
    let numbered = index.all().iter().enumerate();
    numbered.map(|(number, one)| *first.entry(&one.key).or_insert(number)).collect()
}
