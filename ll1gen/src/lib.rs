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

// The stages, which `pipeline` runs in order. The modules after the gap serve them all.
mod bnf;
mod config;
mod conflict;
mod emit;
mod grammar;
mod interpreter;
mod lexicon;
mod pipeline;
mod shape;
mod syntax;
mod table;
mod table_size;
mod tabulate;
mod transform;

mod accents;
mod build_script;
mod code;
mod contrast;
mod diagnostic;
mod error;
mod files;
mod graph;
mod ids;
mod limits;
mod names;
mod sorted;
mod source;
mod text;
mod tree;
mod written;

use std::path::Path;

pub use config::{Config, Generated};
pub use emit::{Backend, Visibility};
pub use error::{Error, ErrorKind};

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
    pub use crate::contrast::{Contrast, contrast};
    pub use crate::diagnostic::{Code, Diagnostic, Fix, Severity};
    pub use crate::emit::rust_types;
    pub use crate::files::{is_file_of_type, write_if_changed, write_whole};
    pub use crate::graph::{components, reachable};
    pub use crate::interpreter::{Interpreter, Parsed, TextScanner};
    pub use crate::lexicon::{Lexicon, Pattern};
    pub use crate::names::{literal_word, variant as variant_name};
    pub use crate::pipeline::{Analysis, Rewritten, analyse, analyse_files, load};
    pub use crate::sorted::distinct;
    pub use crate::source::{SourceFile, Sources};
    pub use crate::table::{Decision, Prediction, Table};
    pub use crate::text::{json_string, raw_string, rust_string, wrap};
    pub use crate::transform::factor::Unfolding;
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
