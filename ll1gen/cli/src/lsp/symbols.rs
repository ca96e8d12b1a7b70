//! The outline of a file, and the search for names in all files.

use std::collections::HashSet;

use gen_lsp_types::{
    BaseSymbolInformation, DocumentSymbol, Location, SymbolInformation, SymbolKind,
};
use ll1gen::internal::syntax::{Statement, StatementKind};
use ll1gen_runtime::Span;

use super::client::Kinds;
use super::index::{Declared, Namespace, Occurrence, Sort};
use super::snapshot::File;
use super::workspace::Workspace;

/// What a file defines. A rule holds its variants, and a mode its tokens.
pub fn outline(file: File<'_>, kinds: &Kinds) -> Vec<DocumentSymbol> {
    let listed =
        |span| file.snapshot.index.within(span).iter().filter_map(|one| listed(one, kinds));
    let leaves = |span| -> Vec<_> {
        let leaf = |(one, own, kind): (&Occurrence, &Declared, _)| {
            symbol(file, &one.key.name, kind, one.span, own.extent)
        };
        listed(span).map(leaf).collect()
    };
    let of_statement = |Statement { kind, span }: &Statement| {
        let (name, kind) = match kind {
            StatementKind::Rule(rule) => (&rule.name, SymbolKind::Function),
            StatementKind::Mode(mode) => (&mode.name, SymbolKind::Namespace),
            _ => return leaves(*span),
        };
        let children = Some(leaves(Span::new(name.span.end()..span.end())));
        vec![DocumentSymbol { children, ..symbol(file, &name.value, kind, name.span, *span) }]
    };
    file.tree.statements.iter().flat_map(of_statement).collect()
}

/// The outline as one list, in which a symbol names the one that holds it.
pub fn flat_outline(file: File<'_>, kinds: &Kinds) -> Vec<SymbolInformation> {
    let flat = |own: &DocumentSymbol, container: Option<&DocumentSymbol>| {
        let location = Location { uri: file.uri.clone(), range: own.range };
        information(&own.name, own.kind, location, container.map(|outer| outer.name.clone()))
    };
    let mut found = Vec::new();
    for outer in outline(file, kinds) {
        found.push(flat(&outer, None));
        found.extend(outer.children.iter().flatten().map(|inner| flat(inner, Some(&outer))));
    }
    found
}

/// The definitions whose names hold the letters of `query`, in order and in any case.
pub fn search(workspace: &Workspace, query: &str, kinds: &Kinds) -> Vec<SymbolInformation> {
    let is_match = |name: &str| {
        let mut letters = name.chars().flat_map(char::to_lowercase);
        query.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|own| own == wanted))
    };
    let mut seen = HashSet::new();
    let files = workspace.own_grammars().flat_map(|snapshot| snapshot.files());
    let mut found = Vec::new();
    for file in files.filter(|file| seen.insert(file.id)) {
        let definitions =
            file.snapshot.index.within(file.span()).iter().filter_map(|one| listed(one, kinds));
        for (one, _, kind) in definitions.filter(|(one, ..)| is_match(&one.key.name)) {
            found.push(information(&one.key.name, kind, file.snapshot.location(one.span), None));
        }
    }
    found
}

/// A definition that is worth listing, with its kind.
fn listed<'a>(
    occurrence: &'a Occurrence,
    kinds: &Kinds,
) -> Option<(&'a Occurrence, &'a Declared, SymbolKind)> {
    let declared = occurrence.defines.as_ref()?;
    let kind = match declared.sort {
        _ if occurrence.key.namespace == Namespace::Literal => return None,
        Sort::Parameter | Sort::Label => return None,
        Sort::Rule | Sort::Template => SymbolKind::Function,
        Sort::Token | Sort::Skip | Sort::Set => SymbolKind::Constant,
        Sort::Fragment => SymbolKind::String,
        Sort::Mode => SymbolKind::Namespace,
        Sort::Flag => SymbolKind::Boolean,
        Sort::Variant => kinds.choose(SymbolKind::EnumMember, SymbolKind::Field),
    };
    Some((occurrence, declared, kind))
}

fn symbol(file: File<'_>, name: &str, kind: SymbolKind, at: Span, extent: Span) -> DocumentSymbol {
    DocumentSymbol::new(
        name.into(),
        None,
        kind,
        None,
        None,
        file.range(extent),
        file.range(at),
        None,
    )
}

#[expect(deprecated, reason = "the protocol's struct has no default")]
fn information(
    name: &str,
    kind: SymbolKind,
    location: Location,
    container: Option<String>,
) -> SymbolInformation {
    let base_symbol_information = BaseSymbolInformation::new(name.into(), kind, None, container);
    SymbolInformation { deprecated: None, location, base_symbol_information }
}
