//! The settings that change the generated source.

use ll1gen_runtime::printable;

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub visibility: Visibility,
    pub backend: Backend,
    pub has_fold: bool,
    pub has_rewriter: bool,
    pub has_lossless_tree: bool,
    pub derives: Vec<String>,
    pub attributes: Vec<String>,
}

impl Options {
    /// The flags of `ll1gen gen` that set these, each quoted for a shell and on one line.
    pub(super) fn flags(&self) -> Vec<String> {
        let quoted =
            |flag, text: &String| format!("--{flag} '{}'", printable(text).replace('\'', r"'\''"));
        let mut flags = Vec::new();
        if self.backend == Backend::RecursiveDescent {
            flags.push("--backend recursive-descent".into());
        }
        if self.visibility == Visibility::Crate {
            flags.push("--visibility crate".into());
        }
        flags.extend(self.has_fold.then(|| "--fold".into()));
        flags.extend(self.has_rewriter.then(|| "--rewrite".into()));
        flags.extend(self.has_lossless_tree.then(|| "--lossless".into()));
        flags.extend(self.derives.iter().map(|path| quoted("derive", path)));
        flags.extend(self.attributes.iter().map(|text| quoted("attribute", text)));
        flags
    }
}

/// How far the generated items are visible.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Visibility {
    /// `pub`
    #[default]
    Public,
    /// `pub(crate)`
    Crate,
}

impl Visibility {
    pub(super) fn keyword(self) -> &'static str {
        match self {
            Self::Public => "pub",
            Self::Crate => "pub(crate)",
        }
    }
}

/// How the generated code parses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// By a table, on a heap stack: input may nest to any depth.
    #[default]
    Table,
    /// By a function for each rule. Input that nests too deeply for the call stack is an error, and
    /// faulty input is left to the table.
    RecursiveDescent,
}
