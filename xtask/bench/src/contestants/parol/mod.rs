//! Parol's parsers, on its own lexer and with the typed tree that it derives from a grammar.
//!
//! They are set up for speed: no parse tree, no recovery, no logging and few boxes. The action
//! for the start symbol looks at the tree in place, where parol's template would clone it.

pub mod expr;
mod glue;
pub mod json;
pub mod program;
