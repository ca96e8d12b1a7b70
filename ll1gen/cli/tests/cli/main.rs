//! Tests that drive the built `ll1gen` binary, as a user would.

mod check;
mod classify;
mod conditions;
mod docs;
mod fmt;
mod generate;
mod import;
mod import_ast;
mod import_code;
mod lr;
mod lsp;
mod parse;
mod report;
mod rewritten;
mod sample;
mod support;
mod tables;
mod trace;
mod usage;
