//! What the commands show of a grammar, and of a parse.

// What the views share.
mod columns;
mod kinds;
pub mod plain;
pub mod trace;

pub mod classes;
pub mod coverage;
pub mod ll;
pub mod lr;
pub mod report;
pub mod rewritten;
pub mod sample;
pub mod tree;
