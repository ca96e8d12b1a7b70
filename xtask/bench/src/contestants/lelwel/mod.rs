//! Lelwel's parsers, which build an untyped tree of every token.
//!
//! They run on the shared lexers, so that unlike most lelwel parsers they store no white space.

mod callbacks;
pub mod demo;
pub mod json;
