//! The ways in: an entry point with its limits, and the engine that joins driver and recovery.

mod engine;
mod job;
mod lossless;
mod own_tokens;
mod parser;
mod static_table;

pub use engine::{Engine, Request};
pub use job::{Job, Outcome};
pub use lossless::{LosslessParser, Replay, Root};
pub use own_tokens::OwnToken;
pub use parser::Parser;
pub use static_table::StaticTable;
