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
    use Language::{Expr, Graphql, Java, Javascript, Json, Lua, Program, Python, Sql, Toml};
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
    if options.sql.is_empty() {
        sources.push(Source::made("sql", Sql, sql, 2 * MB));
    }
    for (language, folders, extensions) in [
        (Graphql, &options.graphql, &["graphql"][..]),
        (Java, &options.java, &["java"]),
        (Javascript, &options.javascript, &["js", "cjs"]),
        (Lua, &options.lua, &["lua", "nse"]),
        (Python, &options.python, &["py"]),
        (Sql, &options.sql, &["sql"]),
        (Toml, &options.toml, &["toml"]),
    ] {
        if !folders.is_empty() {
            let files = files_in(folders, extensions)?;
            sources.push(Source::files(Path::new(language.name()), language, files));
        }
    }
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
    Graphql,
    Java,
    /// A script.
    Javascript,
    Lua,
    Python,
    Sql,
    Toml,
}

impl Language {
    pub fn name(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Program => "program",
            Self::Expr => "expr",
            Self::Graphql => "graphql",
            Self::Java => "java",
            Self::Javascript => "javascript",
            Self::Lua => "lua",
            Self::Python => "python",
            Self::Sql => "sql",
            Self::Toml => "toml",
        }
    }

    /// What a command-line tool might be given. `None` if another language has the same table.
    pub fn short_input(self) -> Option<&'static str> {
        Some(match self {
            Self::Json => r#"{"id": 7, "tags": ["a", null]}"#,
            Self::Program => "let n = 3; while (n > 0) { print(n); n = n - 1; }",
            Self::Expr => return None,
            Self::Graphql => "query User($id: ID!) { user(id: $id) { name } }",
            Self::Java => "class A { int f(List<String> s) { return s.size() + 1; } }",
            Self::Javascript => "const f = (s) => s.map(x => x.length + 1)\nf(['a']);",
            Self::Lua => "local t = {1, 2}; for i, v in ipairs(t) do print(v + i) end",
            Self::Python => "def f(s):\n    return [len(x) + 1 for x in s if x]\n",
            Self::Sql => "SELECT a, count(*) FROM t JOIN u ON t.id = u.id WHERE b > 1 GROUP BY a;",
            Self::Toml => "[package]\nname = \"a\"\nkeywords = [\"b\", \"c\"]\n",
        })
    }
}

/// Texts of one language that are timed as a whole, each parsed and dropped in turn.
pub struct Workload {
    pub name: String,
    pub language: Language,
    pub inputs: Vec<Input>,
    /// How many files are not UTF-8, or are refused by some contestant.
    pub left_out: usize,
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
        let files = match origin {
            Origin::Made(make, bytes) => {
                vec![Some(Input { name: name.clone(), text: make(bytes) })]
            }
            Origin::Files(paths) => {
                paths.iter().map(|path| read(path, language)).collect::<Result<_>>()?
            }
        };
        let left_out = files.iter().filter(|file| file.is_none()).count();
        let inputs = files.into_iter().flatten().collect();
        let workload = Workload { name, language, inputs, left_out };
        anyhow::ensure!(workload.bytes() > 0, "{} holds no input", workload.name);
        Ok(workload)
    }
}

/// `None` if the file is not UTF-8.
fn read(path: &Path, language: Language) -> Result<Option<Input>> {
    let name = printable(path);
    let bytes = std::fs::read(path).with_context(|| format!("cannot read {name}"))?;
    let Ok(text) = String::from_utf8(bytes) else { return Ok(None) };
    if language == Language::Json {
        // This also refuses nesting so deep that the recursive contestants would overflow the
        // stack.
        serde_json::from_str::<serde_json::Value>(&text)
            .with_context(|| format!("{name} is not JSON that every contestant reads"))?;
    }
    Ok(Some(Input { name, text }))
}

fn printable(path: &Path) -> String {
    path.to_string_lossy().replace(char::is_control, "\u{FFFD}")
}
