//! The list of contestants.

mod ast;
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
use crate::workloads::Language::{self, Expr, Json, Lua, Program, Sql};
use anyhow::Result;

/// The name of the contestant that speeds are relative to.
pub const BASELINE: &str = "hand-box";

/// Contestants that need gigabytes for 100 MB, which `--scaling` runs only when they are named.
pub const MEMORY_HUNGRY: &[&str] = &["pest", "parol"];

/// Every contestant, in the order of the report.
pub const ALL: &[Contestant] = &[
    lexer("logos", Json, tokens::scan::<tokens::json::Token>),
    lexer("logos", Program, tokens::scan::<tokens::demo::Token>),
    lexer("logos", Expr, tokens::scan::<tokens::demo::Token>),
    lexer("logos", Lua, tokens::scan::<table::lua::lexer::TokenKind>),
    lexer("logos", Sql, tokens::scan::<table::sql::lexer::TokenKind>),
    parser("ll1gen", Json, table::parse_json),
    parser("ll1gen", Program, table::parse_program),
    parser("ll1gen", Expr, table::parse_expr),
    parser("ll1gen", Lua, table::parse_lua),
    parser("ll1gen", Sql, table::parse_sql),
    parser("ll1gen-descent", Json, descent::parse_json),
    parser("ll1gen-descent", Program, descent::parse_program),
    parser("ll1gen-descent", Expr, descent::parse_expr),
    parser("ll1gen-descent", Lua, descent::parse_lua),
    parser("ll1gen-descent", Sql, descent::parse_sql),
    parser(BASELINE, Json, hand::boxed_json),
    parser(BASELINE, Program, hand::boxed_program),
    parser(BASELINE, Expr, hand::boxed_expr),
    parser("hand-arena", Json, hand::arena_json),
    parser("hand-arena", Program, hand::arena_program),
    parser("hand-arena", Expr, hand::arena_expr),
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
    parser("serde_json", Json, serde::parse),
];

/// One way to read one language.
#[derive(Clone, Copy)]
pub struct Contestant {
    /// Its name in the report and for `--contestants`, shared among languages.
    pub name: &'static str,
    /// What it reads.
    pub language: Language,
    /// Whether it stops at tokens, and so has no tree to compare.
    pub is_lexer: bool,
    /// The work that is measured.
    pub run: Run,
}

/// Builds the tree of a text, shows it to the probe, and drops it.
pub type Run = fn(&str, &mut Probe) -> Result<()>;

const fn parser(name: &'static str, language: Language, run: Run) -> Contestant {
    Contestant { name, language, is_lexer: false, run }
}

const fn lexer(name: &'static str, language: Language, run: Run) -> Contestant {
    Contestant { name, language, is_lexer: true, run }
}

/// Parses one line of Lua with ll1gen's default back end.
pub fn first_lua_parse() -> Result<()> {
    table::parse_lua("x = 1", &mut Probe::Idle)
}
