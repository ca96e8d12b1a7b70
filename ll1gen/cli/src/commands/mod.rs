//! The subcommands, each with its own arguments.

pub mod args;
pub mod check;
pub mod classify;
pub mod completions;
pub mod fmt;
pub mod generate;
pub mod import;
pub mod lsp;
pub mod parse;
pub mod report;
pub mod sample;
pub mod show;

/// How a view is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum ViewFormat {
    /// For people
    Text,
    /// One JSON object
    Json,
}
