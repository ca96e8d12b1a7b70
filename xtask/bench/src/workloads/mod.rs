//! The list of workloads.

mod json;
mod program;
mod words;

use crate::options::Options;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};

const MB: usize = 1_000_000;

const EXPRESSION: &str = "width * (rows[i] + 12) - clamp(x, 0, 255) <= limit";
const _: () = assert!(EXPRESSION.len() == 50);

/// Every workload that the command line offers to choose from.
pub fn offered(options: &Options) -> Result<Vec<Source>> {
    use Language::{Expr, Json, Lua, Program, Sql};
    let mut sources = Vec::new();
    if options.scaling {
        let makers = [(Json, json::objects as Maker), (Program, program::make), (Sql, sql)];
        for (language, make) in makers {
            for size in [1, 10, 100] {
                let name = format!("{}-{size}mb", language.name());
                sources.push(Source::made(&name, language, make, size * MB));
            }
        }
        return Ok(sources);
    }
    if options.json_files.is_empty() {
        sources.push(Source::made("json-numbers", Json, json::numbers, 2 * MB));
        sources.push(Source::made("json-objects", Json, json::objects, 2 * MB));
        sources.push(Source::made("json-strings", Json, json::strings, 2 * MB));
    }
    for path in &options.json_files {
        sources.push(Source::files(path, Json, vec![path.clone()]));
    }
    sources.push(Source::made("program", Program, program::make, 5 * MB));
    sources.push(Source::made("expr", Expr, |_| EXPRESSION.into(), 0));
    if !options.lua.is_empty() {
        sources.push(Source::files(
            Path::new("lua"),
            Lua,
            files_in(&options.lua, &["lua", "nse"])?,
        ));
    }
    sources.push(match options.sql.as_slice() {
        [] => Source::made("sql", Sql, sql, 2 * MB),
        folders => Source::files(Path::new("sql"), Sql, files_in(folders, &["sql"])?),
    });
    Ok(sources)
}

/// The sample that uses nearly every rule of the grammar, over and over.
fn sql(bytes: usize) -> String {
    let sample = concat!(include_str!("../../../../grammars/samples/tour.sql"), "\n;\n");
    sample.repeat(bytes.div_ceil(sample.len()))
}

/// Symbolic links are passed over.
fn files_in(folders: &[PathBuf], extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in folders.iter().flat_map(|folder| walkdir::WalkDir::new(folder).sort_by_file_name())
    {
        let entry = entry?;
        let is_wanted = entry
            .path()
            .extension()
            .is_some_and(|found| extensions.iter().any(|own| found == *own));
        files.extend((is_wanted && entry.file_type().is_file()).then(|| entry.into_path()));
    }
    Ok(files)
}

/// A grammar with one of its entry points.
#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Json,
    /// A program of the demo language.
    Program,
    /// An expression of the demo language.
    Expr,
    Lua,
    Sql,
}

impl Language {
    fn name(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Program => "program",
            Self::Expr => "expr",
            Self::Lua => "lua",
            Self::Sql => "sql",
        }
    }
}

/// Texts of one language that are timed as a whole, each parsed and dropped in turn.
pub struct Workload {
    pub name: String,
    pub language: Language,
    pub inputs: Vec<Input>,
}

/// One text, with a name for messages.
pub struct Input {
    pub name: String,
    pub text: String,
}

impl Workload {
    /// The size of all inputs together.
    pub fn bytes(&self) -> usize {
        self.inputs.iter().map(|input| input.text.len()).sum()
    }
}

/// A workload that is not yet read or generated.
pub struct Source {
    name: String,
    pub language: Language,
    origin: Origin,
}

enum Origin {
    Made(Maker, usize),
    Files(Vec<PathBuf>),
}

/// Makes a text of about so many bytes, the same each time.
type Maker = fn(usize) -> String;

impl Source {
    fn made(name: &str, language: Language, make: Maker, bytes: usize) -> Self {
        Self { name: name.into(), language, origin: Origin::Made(make, bytes) }
    }

    /// One workload of many files, named after the last part of `argument`.
    fn files(argument: &Path, language: Language, paths: Vec<PathBuf>) -> Self {
        let name = argument.file_name().map_or(argument, Path::new);
        Self { name: printable(name), language, origin: Origin::Files(paths) }
    }

    /// The names by which `--workloads` chooses it.
    pub fn names(&self) -> [&str; 2] {
        [&self.name, self.language.name()]
    }

    /// Reads or generates the inputs.
    pub fn load(self) -> Result<Workload> {
        let Self { name, language, origin } = self;
        let inputs = match origin {
            Origin::Made(make, bytes) => vec![Input { name: name.clone(), text: make(bytes) }],
            Origin::Files(paths) => {
                paths.iter().map(|path| read(path, language)).collect::<Result<_>>()?
            }
        };
        let workload = Workload { name, language, inputs };
        anyhow::ensure!(workload.bytes() > 0, "{} holds no input", workload.name);
        Ok(workload)
    }
}

fn read(path: &Path, language: Language) -> Result<Input> {
    let name = printable(path);
    let text = std::fs::read_to_string(path).with_context(|| format!("cannot read {name}"))?;
    if language == Language::Json {
        // This also refuses nesting so deep that the recursive contestants would overflow the
        // stack.
        serde_json::from_str::<serde_json::Value>(&text)
            .with_context(|| format!("{name} is not JSON that every contestant reads"))?;
    }
    Ok(Input { name, text })
}

fn printable(path: &Path) -> String {
    path.to_string_lossy().replace(char::is_control, "\u{FFFD}")
}
