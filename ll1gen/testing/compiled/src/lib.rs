//! A batch of generated parsers: the grammars in `grammars/`, the test kit's cases, and random
//! ones.

// Generated code is held to the strictest lints that users might set.
#![warn(clippy::pedantic, rust_2018_idioms, unreachable_pub, missing_debug_implementations)]

use std::fmt::Debug;
use std::ops::Range;

use ll1gen_runtime::{Arena, Parser, Piece, PieceKind, SyntaxError};

include!(concat!(env!("OUT_DIR"), "/modules.rs"));
ll1gen_runtime::include_parser!(pub mod many_alternatives);

/// Every grammar of the batch.
pub static ALL: &[Compiled] = include!(concat!(env!("OUT_DIR"), "/list.rs"));

/// A grammar and its generated parsers.
#[derive(Debug)]
pub struct Compiled {
    /// The name of its module.
    pub name: &'static str,
    /// Its text.
    pub grammar: &'static str,
    /// For the table and for recursive descent: each entry point.
    pub backends: [&'static [Entry]; 2],
    /// The bytes of each piece of a text, and whether the parser sees that piece.
    pub pieces: fn(&str) -> Pieces,
}

/// An entry point.
pub type Entry = fn(&str) -> Run;

/// See [`Compiled::pieces`].
pub type Pieces = Vec<(Range<usize>, bool)>;

/// What an entry point makes of a text. Trees are in their `Debug` form.
#[derive(Debug, PartialEq)]
pub struct Run {
    /// From `parse_*`.
    pub parsed: Result<String, SyntaxError>,
    /// From `recover_*`.
    pub recovered: (String, Vec<SyntaxError>),
}

fn run<'a, T: Debug>(parser: &Parser<'a, T>, text: &'a str) -> Run {
    let (tree, errors) = parser.recover(text);
    Run {
        parsed: parser.parse(text).map(|tree| format!("{tree:?}")),
        recovered: (format!("{tree:?}"), errors),
    }
}

fn pieces<'a, K: Copy>(pieces: impl Iterator<Item = Piece<'a, K>>) -> Pieces {
    let is_seen = |kind| matches!(kind, PieceKind::Token(_) | PieceKind::Invalid);
    pieces.map(|piece| (piece.range(), is_seen(piece.kind()))).collect()
}
