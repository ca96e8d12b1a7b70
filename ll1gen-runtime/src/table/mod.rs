//! The LL(1) table: read from its text by name, and fused cell by cell as inputs need it.

mod brackets;
mod columns;
mod copies;
mod declarations;
mod fuse;
mod fused;
mod grammar;
mod mistake;
mod nesting;
mod op;
mod placement;
mod read;
mod readings;
mod shortest;
mod suffix;
mod tokens;
mod words;

pub(crate) use brackets::Balance;
pub(crate) use fused::{Decision, Response, Table, cell_start, lossless_cell_start};
pub(crate) use grammar::Lookahead;
pub use grammar::{Action, Grammar, Nonterminal, Production, Symbol};
pub(crate) use mistake::Mistake;
pub(crate) use nesting::Tracked;
pub(crate) use op::{Op, State, Then, word};
pub use placement::{Field, Placement};
pub use read::likewise;
pub(crate) use read::read;
pub(crate) use readings::Reading;
pub(crate) use shortest::{Shortest, Way};
pub(crate) use tokens::Punctuation;
pub use tokens::TokenInfo;
