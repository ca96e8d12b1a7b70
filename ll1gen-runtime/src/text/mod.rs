//! Places in a text, reading a file's bytes as text, and showing text to people.

mod source;
mod span;
mod spelling;
mod words;

pub use source::{DecodeError, Position, decode, first_offset};
pub(crate) use source::{floor_boundary, line_start};
pub use span::Span;
pub use spelling::{closest, in_quotes, is_hidden, one_of, printable};
pub(crate) use words::{split_words, unquote};
