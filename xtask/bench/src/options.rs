//! The command line.

use std::path::PathBuf;

/// Times parsers against one another, each building and dropping its tree.
#[derive(clap::Parser)]
#[command(name = "bench")]
pub struct Options {
    /// JSON files, each a workload, in place of the generated JSON
    #[arg(value_name = "JSON_FILE", conflicts_with = "scaling")]
    pub(crate) json_files: Vec<PathBuf>,

    /// Folders whose .lua and .nse files are one workload
    #[arg(long, value_name = "FOLDER,...", value_delimiter = ',', conflicts_with = "scaling")]
    pub(crate) lua: Vec<PathBuf>,

    /// Folders whose .sql files are one workload, in place of the repeated sample
    #[arg(long, value_name = "FOLDER,...", value_delimiter = ',', conflicts_with = "scaling")]
    pub(crate) sql: Vec<PathBuf>,

    /// Folders whose .graphql files are one workload
    #[arg(long, value_name = "FOLDER,...", value_delimiter = ',', conflicts_with = "scaling")]
    pub(crate) graphql: Vec<PathBuf>,

    /// Folders whose .java files are one workload
    #[arg(long, value_name = "FOLDER,...", value_delimiter = ',', conflicts_with = "scaling")]
    pub(crate) java: Vec<PathBuf>,

    /// Folders whose .js and .cjs files are one workload, as far as they are scripts
    #[arg(long, value_name = "FOLDER,...", value_delimiter = ',', conflicts_with = "scaling")]
    pub(crate) javascript: Vec<PathBuf>,

    /// Folders whose .py files are one workload
    #[arg(long, value_name = "FOLDER,...", value_delimiter = ',', conflicts_with = "scaling")]
    pub(crate) python: Vec<PathBuf>,

    /// Folders whose .toml files are one workload
    #[arg(long, value_name = "FOLDER,...", value_delimiter = ',', conflicts_with = "scaling")]
    pub(crate) toml: Vec<PathBuf>,

    /// Run only these contestants
    #[arg(short, long, value_name = "NAME,...", value_delimiter = ',')]
    pub(crate) contestants: Vec<String>,

    /// Run only these workloads; a language's name stands for all of its workloads
    #[arg(short, long, value_name = "NAME,...", value_delimiter = ',')]
    pub(crate) workloads: Vec<String>,

    /// How often each contestant is timed [default: 11, or 3 with --scaling]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    rounds: Option<u32>,

    /// Parse each workload N times with no check, clock or report, for a profiler
    #[arg(long, value_name = "N", requires = "contestants", conflicts_with = "rounds")]
    pub(crate) repeat: Option<u32>,

    /// Print time and heap per byte on inputs of 1, 10 and 100 MB; pest and parol, which need
    /// gigabytes for that, run only when named
    #[arg(long)]
    pub(crate) scaling: bool,

    /// Retype lines of the files of --java, --javascript and --python, and time recovery against
    /// tree-sitter
    #[arg(long, conflicts_with_all = ["scaling", "repeat", "rounds", "contestants", "workloads"])]
    pub(crate) typing: bool,
}

impl Options {
    pub(crate) fn rounds(&self) -> u32 {
        self.rounds.unwrap_or(if self.scaling { 3 } else { 11 })
    }
}
