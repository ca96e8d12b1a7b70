//! Measurements on real files, which stay outside the repository.

mod conformance;
mod languages;
mod mistakes;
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
    /// Puts random mistakes into the files in these folders, and counts the errors reported
    ///
    /// Without folders it times recovery on the worst inputs instead.
    Recovery {
        #[arg(value_name = "FOLDER")]
        folders: Vec<PathBuf>,
        /// How many faulty files to make for each language and number of mistakes
        #[arg(long, default_value_t = 2_000)]
        trials: usize,
        #[arg(long, default_value_t = 0)]
        seed: u64,
        /// Print each trial that gave another number of errors than it has mistakes
        #[arg(long)]
        verbose: bool,
    },
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Conformance { folders } => conformance::run(&folders),
        Task::Recovery { folders, .. } if folders.is_empty() => {
            worst_inputs::run();
            Ok(())
        }
        Task::Recovery { folders, trials, seed, verbose } => {
            mistakes::run(&folders, &mistakes::Settings { trials, seed, verbose })
        }
    }
}
