//! The best crate for each language, called as its own documentation shows.

use crate::digest::Probe;
use anyhow::{Context, Result, anyhow, ensure};
use fallible_iterator::FallibleIterator;
use std::cell::RefCell;

pub fn sonic(text: &str, probe: &mut Probe) -> Result<()> {
    probe.keep(sonic_rs::from_str::<sonic_rs::Value>(text)?);
    Ok(())
}

pub fn sqlite3(text: &str, probe: &mut Probe) -> Result<()> {
    let arena = bumpalo::Bump::new();
    let parser = sqlite3_parser::lexer::sql::Parser::new(&arena, text.as_bytes());
    probe.keep(parser.collect::<Vec<_>>().map_err(|error| anyhow!("{error}"))?);
    Ok(())
}

pub fn turso(text: &str, probe: &mut Probe) -> Result<()> {
    let commands: Result<Vec<_>, _> = turso_parser::parser::Parser::new(text.as_bytes()).collect();
    probe.keep(commands.map_err(|error| anyhow!("{error}"))?);
    Ok(())
}

pub fn cynic(text: &str, probe: &mut Probe) -> Result<()> {
    probe.keep(cynic_parser::parse_type_system_document(text).map_err(|error| anyhow!("{error}"))?);
    Ok(())
}

pub fn full_moon(text: &str, probe: &mut Probe) -> Result<()> {
    probe.keep(full_moon::parse(text).map_err(|errors| anyhow!("{}", errors[0]))?);
    Ok(())
}

pub fn ruff(text: &str, probe: &mut Probe) -> Result<()> {
    probe.keep(ruff_python_parser::parse_module(text)?);
    Ok(())
}

pub fn oxc(text: &str, probe: &mut Probe) -> Result<()> {
    let arena = oxc_allocator::Allocator::default();
    let parsed = oxc_parser::Parser::new(&arena, text, oxc_span::SourceType::script()).parse();
    probe.keep(&parsed.program);
    parsed.diagnostics.first().map_or(Ok(()), |error| Err(anyhow!("{error}")))
}

pub fn swc(text: &str, probe: &mut Probe) -> Result<()> {
    use swc_common::BytePos;
    use swc_ecma_parser::{Parser, StringInput, Syntax};

    // Its positions start at 1.
    let input = StringInput::new(text, BytePos(1), BytePos(1 + u32::try_from(text.len())?));
    let mut parser = Parser::new(Syntax::default(), input, None);
    probe.keep(parser.parse_script().map_err(|error| anyhow!("{}", error.kind().msg()))?);
    Ok(())
}

pub fn toml_events(text: &str, probe: &mut Probe) -> Result<()> {
    let tokens = toml_parser::Source::new(text).lex().into_vec();
    let mut events = Vec::<toml_parser::parser::Event>::with_capacity(tokens.len());
    let mut error = None::<toml_parser::ParseError>;
    toml_parser::parser::parse_document(&tokens, &mut events, &mut error);
    probe.keep(events);
    error.map_or(Ok(()), |error| Err(anyhow!("{}", error.description())))
}

pub fn toml_spanner(text: &str, probe: &mut Probe) -> Result<()> {
    let arena = toml_spanner::Arena::new();
    probe.keep(toml_spanner::parse(text, &arena).map_err(|error| anyhow!("{error}"))?);
    Ok(())
}

pub fn tree_sitter_java(text: &str, probe: &mut Probe) -> Result<()> {
    let tree = java_tree(text)?;
    ensure!(!tree.root_node().has_error(), "the tree has an error");
    probe.keep(tree);
    Ok(())
}

// A program keeps one parser for all its files, and a contestant is a plain function.
thread_local! {
    static JAVA: RefCell<tree_sitter::Parser> = parser_for(tree_sitter_java::LANGUAGE.into());
    static JAVASCRIPT: RefCell<tree_sitter::Parser> = parser_for(tree_sitter_javascript::LANGUAGE.into());
    static PYTHON: RefCell<tree_sitter::Parser> = parser_for(tree_sitter_python::LANGUAGE.into());
}

pub fn java_tree(text: &str) -> Result<tree_sitter::Tree> {
    JAVA.with_borrow_mut(|parser| parser.parse(text, None)).context("no tree")
}

pub fn javascript_tree(text: &str) -> Result<tree_sitter::Tree> {
    JAVASCRIPT.with_borrow_mut(|parser| parser.parse(text, None)).context("no tree")
}

pub fn python_tree(text: &str) -> Result<tree_sitter::Tree> {
    PYTHON.with_borrow_mut(|parser| parser.parse(text, None)).context("no tree")
}

fn parser_for(language: tree_sitter::Language) -> RefCell<tree_sitter::Parser> {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&language).expect("Cargo.lock has versions that fit each other");
    parser.into()
}
