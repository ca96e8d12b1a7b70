//! A parser generator that takes a grammar as a language's specification writes it, and gives a
//! table-driven parser with a typed AST.
//!
//! In `build.rs`:
//!
//! ```no_run
//! fn main() -> Result<(), ll1gen::Error> {
//!     ll1gen::build("src/calc.ll1")
//! }
//! ```
//!
//! The crate then says `ll1gen_runtime::include_parser!(pub mod calc);`. To check the generated
//! code in instead, call [`refresh`] from a task, and [`check`] from a test. [`Config`] has all
//! the settings.

// Each module uses only those above it.
mod support;

mod diagnostic;

mod syntax;

mod grammar;

mod shape;

mod bnf;

mod lexicon;
mod transform;
mod tree;

mod written;

mod table;

mod conflict;

mod pipeline;

mod emit;
mod interpreter;

mod api;

use std::path::Path;

pub use api::config::{Config, Generated};
pub use api::error::{Error, ErrorKind};
pub use emit::{Backend, Visibility};

/// For a build script: writes the parser of a grammar, or of each in a folder, into `OUT_DIR`.
///
/// # Errors
///
/// See [`Config::build`].
pub fn build(path: impl AsRef<Path>) -> Result<(), Error> {
    Config::new().build(path)
}

/// Makes a checked-in file hold the parser of a grammar. Says whether that changed the file.
///
/// # Errors
///
/// If the grammar is refused, or a file cannot be read or written.
pub fn refresh(grammar: impl AsRef<Path>, file: impl AsRef<Path>) -> Result<bool, Error> {
    Config::new().generate(grammar)?.write(file)
}

/// Checks that a checked-in file holds the parser of a grammar, and changes nothing.
///
/// # Errors
///
/// If the file is stale, the grammar is refused, or a file cannot be read.
pub fn check(grammar: impl AsRef<Path>, file: impl AsRef<Path>) -> Result<(), Error> {
    Config::new().generate(grammar)?.check(file)
}

/// For `ll1gen-cli` of the very same version. Anything here may change.
#[doc(hidden)]
pub mod internal {
    pub use crate::api::files::{is_file_of_type, write_if_changed, write_whole};
    pub use crate::diagnostic::source::{SourceFile, Sources};
    pub use crate::diagnostic::{Code, Diagnostic, Fix, Severity};
    pub use crate::emit::rust_types;
    pub use crate::interpreter::{Interpreter, Parsed, TextScanner};
    pub use crate::lexicon::{Lexicon, Pattern, SoftTokens};
    pub use crate::pipeline::{Analysis, Rewritten, analyse, analyse_files, load};
    pub use crate::shape::names::{is_keyword, literal_word, variant as variant_name};
    pub use crate::support::graph::{components, reachable};
    pub use crate::support::sorted::distinct;
    pub use crate::support::text::{json_string, raw_string, rust_string, wrap};
    pub use crate::table::{Decision, Prediction, Table};
    pub use crate::transform::factor::Unfolding;
    pub use crate::tree::contrast::{Contrast, contrast};
    pub use crate::tree::{Label, Step, Tree};
    pub use crate::written::Written;

    /// The files of a grammar, true to their text.
    pub mod syntax {
        pub use crate::syntax::*;
    }

    /// The grammar as written.
    pub mod grammar {
        pub use crate::grammar::*;
    }

    /// The grammar as plain productions, and its sets.
    pub mod bnf {
        pub use crate::bnf::*;
    }

    /// The AST's types.
    pub mod shape {
        pub use crate::shape::*;
    }
}
