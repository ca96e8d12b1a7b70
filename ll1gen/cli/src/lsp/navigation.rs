//! Definitions and references.

use std::collections::{BTreeMap, BTreeSet};

use gen_lsp_types::{DocumentHighlight, DocumentHighlightKind, Location, Position, Range};
use ll1gen::internal::syntax::{self, StatementKind};

use super::index::{Key, Occurrence};
use super::snapshot::{File, FileId};
use super::workspace::Workspace;

/// Where the name at a position is defined, or the file that an `%import` there names.
pub fn definition(workspace: &Workspace, file: File<'_>, position: Position) -> Vec<Location> {
    let Some(Occurrence { key, .. }) = file.occurrence_at(position) else {
        return imported_file(file, position).into_iter().collect();
    };
    // A file that two grammars import may leave a name to each of them.
    let mut found = Vec::new();
    for snapshot in workspace.grammars_with(file.id) {
        let definitions = snapshot.index.occurrences_of(key).filter(|one| one.defines.is_some());
        for location in definitions.map(|one| snapshot.location(one.span)) {
            if !found.contains(&location) {
                found.push(location);
            }
        }
    }
    found
}

fn imported_file(file: File<'_>, position: Position) -> Option<Location> {
    let offset = file.offset(position);
    let statement = file.tree.statements.iter().find(|one| one.span.range().contains(&offset))?;
    let StatementKind::Import(written) = &statement.kind else { return None };
    let id = FileId::of(&syntax::imported_path(file.source.path(), &written.value));
    Some(Location { uri: file.snapshot.file(&id)?.uri.clone(), range: Range::default() })
}

pub fn references(
    workspace: &Workspace,
    file: File<'_>,
    position: Position,
    with_definitions: bool,
) -> Option<Vec<Location>> {
    let found = everywhere(workspace, file.id, &file.occurrence_at(position)?.key).into_iter();
    let wanted = found.filter(|(_, one)| with_definitions || one.defines.is_none());
    Some(wanted.map(|(file, one)| file.snapshot.location(one.span)).collect())
}

pub fn highlights(file: File<'_>, position: Position) -> Option<Vec<DocumentHighlight>> {
    let key = &file.occurrence_at(position)?.key;
    let found = file.snapshot.index.within(file.span()).iter().filter(|one| one.key == *key);
    let highlight = |occurrence: &Occurrence| DocumentHighlight {
        range: file.range(occurrence.span),
        kind: Some(match occurrence.defines {
            Some(_) => DocumentHighlightKind::Write,
            None => DocumentHighlightKind::Read,
        }),
    };
    Some(found.map(highlight).collect())
}

/// Each occurrence of a key that is written in `start`, once.
///
/// Where two dialects import one base, a name of the base leads from either dialect to the other.
pub fn everywhere<'a>(
    workspace: &'a Workspace,
    start: &FileId,
    key: &Key,
) -> Vec<(File<'a>, &'a Occurrence)> {
    let (mut pending, mut seen_files) = (vec![start.clone()], BTreeSet::from([start.clone()]));
    let mut found = BTreeMap::new();
    while let Some(id) = pending.pop() {
        for snapshot in workspace.grammars_with(&id) {
            for occurrence in snapshot.index.occurrences_of(key) {
                let file = snapshot.file_at(occurrence.span);
                found.insert((file.id, file.bytes(occurrence.span).start), (file, occurrence));
                if seen_files.insert(file.id.clone()) {
                    pending.push(file.id.clone());
                }
            }
        }
    }
    found.into_values().collect()
}
