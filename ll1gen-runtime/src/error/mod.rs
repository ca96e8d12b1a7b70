//! Syntax errors, and how they are shown with their source lines.

mod draw;
mod layout;
mod report;
mod syntax_error;

pub use layout::{Layout, Level};
pub use report::{Report, Style};
pub use syntax_error::{Edit, ErrorKind, Note, SyntaxError};
