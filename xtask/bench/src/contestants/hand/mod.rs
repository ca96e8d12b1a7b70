//! Recursive-descent parsers written by hand, with `Box` and `Vec` or with an arena.

mod cursor;
mod demo;
pub mod json;

use super::ast::{digest_expr, digest_program, digest_value};
use super::store::Heap;
use crate::digest::Probe;
use anyhow::Result;
use bumpalo::Bump;

pub fn boxed_json(text: &str, probe: &mut Probe) -> Result<()> {
    probe.show(&json::parse(text, Heap)?, digest_value);
    Ok(())
}

pub fn boxed_program(text: &str, probe: &mut Probe) -> Result<()> {
    probe.show(&*demo::parse_program(text, Heap)?, digest_program);
    Ok(())
}

pub fn boxed_expr(text: &str, probe: &mut Probe) -> Result<()> {
    probe.show(&demo::parse_expr(text, Heap)?, digest_expr);
    Ok(())
}

pub fn arena_json(text: &str, probe: &mut Probe) -> Result<()> {
    probe.show(&json::parse(text, &Bump::new())?, digest_value);
    Ok(())
}

pub fn arena_program(text: &str, probe: &mut Probe) -> Result<()> {
    probe.show(demo::parse_program(text, &Bump::new())?, digest_program);
    Ok(())
}

pub fn arena_expr(text: &str, probe: &mut Probe) -> Result<()> {
    probe.show(&demo::parse_expr(text, &Bump::new())?, digest_expr);
    Ok(())
}
