//! The subcommands, each with its own arguments.

pub mod check;
pub mod generate;
pub mod parse;
