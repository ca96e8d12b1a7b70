//! The project's own tasks: `cargo xtask TASK`.

mod diffs;
mod generate;
mod packaging;

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use clap::Parser;

#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask", about = "The project's own tasks")]
enum Task {
    /// Rewrite the checked-in parser of every grammar in grammars/ and ll1gen/cli/
    Gen {
        /// Change nothing, and fail with a diff if a file is stale
        #[arg(long)]
        check: bool,
    },
    /// Measure how much of a generated parser changes when an alternative gains an optional clause
    Diffs {
        /// The grammars to edit. The default is all in grammars/
        grammars: Vec<PathBuf>,
        /// Edit only one in so many alternatives
        #[arg(long, default_value = "1")]
        every: NonZeroUsize,
    },
    /// Run the compiled parsers over folders of real files
    Conformance(Rest),
    /// Measure error recovery on real files with random mistakes
    Recovery(Rest),
    /// Search for the inputs that take the shipped grammars most steps
    Worst(Rest),
    /// Time ll1gen against parsers written by hand and other generators
    Bench(Rest),
    /// Build and run a crate outside the checkout, from the packages and from git
    Package,
    /// Compare the CPU time of cold builds with and without ll1gen
    BuildTime,
}

/// The arguments of a task that is a program of its own.
#[derive(Debug, clap::Args)]
#[command(disable_help_flag = true)]
struct Rest {
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<OsString>,
}

fn main() -> anyhow::Result<ExitCode> {
    let root = root();
    match Task::parse() {
        Task::Gen { check } => {
            generate::FOLDERS.iter().try_for_each(|name| generate::run(&root.join(name), check))?;
        }
        Task::Diffs { grammars, every } => {
            diffs::run(&root.join("grammars"), grammars, every.get())?
        }
        Task::Package => packaging::try_as_a_user(&root)?,
        Task::BuildTime => packaging::compare_build_times(&root)?,
        // These link the generated parsers, so they cannot be part of the program that mends them.
        Task::Conformance(rest) => {
            return run_release(&root.join("xtask/measure"), &["conformance"], &rest);
        }
        Task::Recovery(rest) => {
            return run_release(&root.join("xtask/measure"), &["recovery"], &rest);
        }
        Task::Worst(rest) => return run_release(&root.join("xtask/measure"), &["worst"], &rest),
        Task::Bench(rest) => return run_release(&root.join("xtask/bench"), &[], &rest),
    }
    Ok(ExitCode::SUCCESS)
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is in the workspace").into()
}

fn run_release(package: &Path, first: &[&str], rest: &Rest) -> anyhow::Result<ExitCode> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--release", "--manifest-path"]).arg(package.join("Cargo.toml")).arg("--");
    let status = cargo.args(first).args(&rest.arguments).status()?;
    Ok(status
        .code()
        .and_then(|code| u8::try_from(code).ok())
        .map_or(ExitCode::FAILURE, ExitCode::from))
}
