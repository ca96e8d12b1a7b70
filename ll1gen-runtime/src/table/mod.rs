//! The LL(1) table: read from its text by name, then fused for the driver.

mod fuse;
mod read;
mod rows;
mod shortest;
mod states;

pub(crate) use fuse::fuse;
pub use rows::{Production, Row, Rows, Symbol};
pub(crate) use shortest::Shortest;
pub(crate) use states::{Meeting, Op, State, Table, Then, cell_start, word};

pub(crate) use read::read;
