//! Measurements on real files, which stay outside the repository.

mod conformance;
mod languages;
mod mistakes;
mod recipe;
mod scores;
mod verdict;
mod worst_inputs;

use std::path::PathBuf;

use clap::Parser;

#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Runs the compiled parsers over the files in these folders, by their extensions
    ///
    /// A file whose name starts with `n_` must be rejected, one with `i_` may be, and any other
    /// must be accepted.
    Conformance {
        #[arg(required = true, value_name = "FOLDER")]
        folders: Vec<PathBuf>,
    },
    /// Puts random mistakes into the files in these folders, and judges the errors reported
    Recovery {
        #[arg(required = true, value_name = "FOLDER")]
        folders: Vec<PathBuf>,
        #[command(flatten)]
        settings: scores::Settings,
    },
    /// Searches for the texts of 1 MB that take most steps, starting from the files in these folders
    Worst {
        #[arg(required = true, value_name = "FOLDER")]
        folders: Vec<PathBuf>,
        #[command(flatten)]
        settings: worst_inputs::Settings,
    },
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Conformance { folders } => conformance::run(&folders),
        Task::Worst { folders, settings } => worst_inputs::run(&folders, &settings),
        Task::Recovery { folders, settings } => scores::run(&folders, &settings),
    }
}
