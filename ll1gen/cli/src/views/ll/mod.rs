//! The top-down views: sets, the LL(1) table, and the trace of a parse.

mod sets;
mod table;
mod trace;

pub use sets::{write_sets, write_sets_json};
pub use table::{Grid, contested_mark, write_table};
pub use trace::write_trace;
