//! The list of contestants.

mod ast;
mod crates;
mod hand;
mod lalrpop;
mod lelwel;
mod ll1gen;
mod parol;
mod pest;
mod serde;
mod store;
mod tokens;

use self::ll1gen::{descent, table};
use crate::digest::Probe;
use crate::workloads::Language::{
    self, Expr, Graphql, Java, Javascript, Json, Lua, Program, Python, Sql, Toml,
};
use anyhow::Result;

/// The contestant that speeds are relative to. Like ll1gen, it builds its tree in an arena.
pub const BASELINE: &str = "hand-arena";

/// The name of ll1gen's default back end.
pub const OURS: &str = "ll1gen";

/// Contestants that need gigabytes for 100 MB, which `--scaling` runs only when they are named.
pub const MEMORY_HUNGRY: &[&str] = &["pest", "parol"];

const DECODES: &str = "decodes numbers and strings; has no spans";
const ECMASCRIPT: &str = "decodes numbers and strings; finds some early errors";

/// Every contestant, in the order of the report.
pub const ALL: &[Contestant] = &[
    lexer("logos", Json, tokens::scan::<tokens::json::Token>),
    lexer("logos", Program, tokens::scan::<tokens::demo::Token>),
    lexer("logos", Expr, tokens::scan::<tokens::demo::Token>),
    parser(OURS, Json, table::parse_json),
    parser(OURS, Program, table::parse_program),
    parser(OURS, Expr, table::parse_expr),
    parser(OURS, Lua, table::parse_lua),
    unlike(OURS, Graphql, self::ll1gen::parse_graphql, ""),
    unlike(OURS, Java, self::ll1gen::parse_java, ""),
    unlike(OURS, Javascript, self::ll1gen::parse_javascript, ""),
    unlike(OURS, Python, self::ll1gen::parse_python, ""),
    unlike(OURS, Sql, self::ll1gen::parse_sql, ""),
    unlike(OURS, Toml, self::ll1gen::parse_toml, ""),
    unlike("ll1gen-lossless", Lua, self::ll1gen::parse_lua_losslessly, "keeps every byte"),
    parser("ll1gen-descent", Json, descent::parse_json),
    parser("ll1gen-descent", Program, descent::parse_program),
    parser("ll1gen-descent", Expr, descent::parse_expr),
    parser("ll1gen-descent", Lua, descent::parse_lua),
    parser("hand-box", Json, hand::boxed_json),
    parser("hand-box", Program, hand::boxed_program),
    parser("hand-box", Expr, hand::boxed_expr),
    parser(BASELINE, Json, hand::arena_json),
    parser(BASELINE, Program, hand::arena_program),
    parser(BASELINE, Expr, hand::arena_expr),
    parser("lelwel", Json, lelwel::json::parse),
    parser("lelwel", Program, lelwel::demo::parse_program),
    parser("lelwel", Expr, lelwel::demo::parse_expr),
    parser("lalrpop", Json, lalrpop::parse_json),
    parser("lalrpop", Program, lalrpop::parse_program),
    parser("lalrpop", Expr, lalrpop::parse_expr),
    parser("pest", Json, pest::json::parse),
    parser("pest", Program, pest::demo::parse_program),
    parser("pest", Expr, pest::demo::parse_expr),
    parser("parol", Json, parol::json::parse),
    parser("parol", Program, parol::program::parse),
    parser("parol", Expr, parol::expr::parse),
    Contestant { work: DECODES, ..parser("serde_json", Json, serde::parse) },
    unlike("sonic-rs", Json, crates::sonic, DECODES),
    unlike("cynic-parser", Graphql, crates::cynic, "interns names"),
    unlike("tree-sitter", Java, crates::tree_sitter_java, "keeps every token; can be edited"),
    unlike("oxc", Javascript, crates::oxc, ECMASCRIPT),
    unlike("swc", Javascript, crates::swc, ECMASCRIPT),
    unlike("full_moon", Lua, crates::full_moon, "keeps comments and blanks"),
    unlike("ruff", Python, crates::ruff, "decodes numbers and strings; keeps a list of tokens"),
    unlike("sqlite3-parser", Sql, crates::sqlite3, "has no spans"),
    unlike("turso_parser", Sql, crates::turso, "has no spans"),
    unlike("toml_parser", Toml, crates::toml_events, "gives events, no tree; checks no value"),
    unlike("toml-spanner", Toml, crates::toml_spanner, "decodes values; refuses repeated keys"),
];

/// The languages in which typing is timed.
pub const EDITORS: &[Editor] = &[
    Editor {
        language: Java,
        ours: self::ll1gen::is_java,
        rival: |text| crates::java_tree(text).map(drop),
    },
    Editor {
        language: Javascript,
        ours: self::ll1gen::is_javascript,
        rival: |text| crates::javascript_tree(text).map(drop),
    },
    Editor {
        language: Python,
        ours: self::ll1gen::is_python,
        rival: |text| crates::python_tree(text).map(drop),
    },
];

/// Two ways to build and drop a tree that has every token of a text, which may be faulty.
pub struct Editor {
    /// What they read.
    pub language: Language,
    /// Says whether the text is valid.
    pub ours: fn(&str) -> bool,
    /// tree-sitter, from scratch.
    pub rival: fn(&str) -> Result<()>,
}

/// One way to read one language.
#[derive(Clone, Copy)]
pub struct Contestant {
    /// Its name in the report and for `--contestants`, shared among languages.
    pub name: &'static str,
    /// What it reads.
    pub language: Language,
    /// Whether it must build the same tree as the others that say so.
    pub is_compared: bool,
    /// Where it does more work than ll1gen, or less.
    pub work: &'static str,
    /// The work that is measured.
    pub run: Run,
}

/// Builds the tree of a text, shows it to the probe, and drops it.
pub type Run = fn(&str, &mut Probe) -> Result<()>;

const fn parser(name: &'static str, language: Language, run: Run) -> Contestant {
    Contestant { name, language, is_compared: true, work: "", run }
}

const fn lexer(name: &'static str, language: Language, run: Run) -> Contestant {
    unlike(name, language, run, "builds no tree")
}

/// A contestant whose tree is its own.
const fn unlike(
    name: &'static str,
    language: Language,
    run: Run,
    work: &'static str,
) -> Contestant {
    Contestant { name, language, is_compared: false, work, run }
}
