//! Reads `.ll1` files into a form that is true to their text. No name is looked up yet.
//!
//! This is the only reader of the notation. It loses nothing and goes on after a mistake, so the
//! formatter and the language server use it as the generator does.

mod declarations;
mod file;
mod imports;
mod items;
mod lexer;
mod literal;
mod reader;
mod rules;
mod tokens;
mod tree;

pub use declarations::DIRECTIVES;
pub use file::{MAX_ENCODED_BYTES, parse};
pub use imports::{Files, Loader, identity, imported_path, read_file};
pub use items::*;
pub use lexer::{Kind, Lexeme};
pub(crate) use rules::over_limit;
pub use tree::*;
