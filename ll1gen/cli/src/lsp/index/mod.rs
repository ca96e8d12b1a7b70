//! Every name and literal of a grammar, and what each stands for. It needs only the syntax.

mod walk;

use std::collections::HashMap;

use ll1gen::internal::syntax::Files;
use ll1gen_runtime::Span;

pub use walk::KEYWORDS;

/// One thing that can be named. Equal keys in two grammars that share a file are the same thing.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    pub namespace: Namespace,
    pub name: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// Rules, templates, tokens and sets.
    Symbol,
    /// Literals, by their text.
    Literal,
    Fragment,
    Mode,
    Flag,
    /// The parameters of this template.
    Parameter(String),
    /// The variants of the type that this rule owns.
    Variant(String),
    /// The labels of one variant, or of one alternative that has no name.
    Label(String),
}

/// What a definition defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Rule,
    Template,
    Token,
    Skip,
    Set,
    Fragment,
    Mode,
    Flag,
    Parameter,
    Variant,
    Label,
}

/// One place where a key is written.
#[derive(Clone, Debug)]
pub struct Occurrence {
    pub key: Key,
    pub span: Span,
    /// `None` for a use.
    pub defines: Option<Declared>,
}

#[derive(Clone, Debug)]
pub struct Declared {
    pub sort: Sort,
    /// The whole statement or alternative.
    pub extent: Span,
    pub doc: Vec<String>,
}

#[derive(Debug)]
pub struct Index {
    /// In the order of their places.
    occurrences: Vec<Occurrence>,
    /// For each key that is defined, the index of its first definition.
    definitions: HashMap<Key, usize>,
}

impl Index {
    pub fn new(files: &Files) -> Self {
        let mut occurrences = walk::occurrences(files);
        occurrences.sort_by_key(|occurrence| occurrence.span);
        let defining = occurrences.iter().enumerate().filter(|(_, one)| one.defines.is_some());
        let definitions = defining.rev().map(|(index, one)| (one.key.clone(), index)).collect();
        Self { occurrences, definitions }
    }

    pub fn all(&self) -> &[Occurrence] {
        &self.occurrences
    }

    /// What is written at an offset, or ends there.
    pub fn at(&self, offset: usize) -> Option<&Occurrence> {
        let before = self.occurrences.partition_point(|one| one.span.start() <= offset);
        self.occurrences[..before].last().filter(|one| offset <= one.span.end())
    }

    pub fn within(&self, span: Span) -> &[Occurrence] {
        let before = |offset| self.occurrences.partition_point(|one| one.span.start() < offset);
        &self.occurrences[before(span.start())..before(span.end())]
    }

    pub fn occurrences_of(&self, key: &Key) -> impl Iterator<Item = &Occurrence> {
        self.occurrences.iter().filter(move |occurrence| occurrence.key == *key)
    }

    /// The first definition of a key.
    pub fn definition(&self, key: &Key) -> Option<&Declared> {
        self.occurrences[*self.definitions.get(key)?].defines.as_ref()
    }

    /// The first definition of each key, in order.
    pub fn definitions(&self) -> impl Iterator<Item = (&Occurrence, &Declared)> {
        let is_first =
            |&(index, one): &(usize, &Occurrence)| self.definitions.get(&one.key) == Some(&index);
        let first = self.occurrences.iter().enumerate().filter(is_first);
        first.filter_map(|(_, one)| Some((one, one.defines.as_ref()?)))
    }
}
