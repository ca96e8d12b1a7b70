//! What the macros' expansions use. No generated file names these by this path, but several are
//! frozen all the same: [`v1`](crate::v1) exports them, and its files call their methods.

use std::sync::OnceLock;

use crate::entry::Parser;
use crate::lex::Lexicon;
use crate::tree::{Arena, TreeNode};

pub use crate::entry::{Job, LosslessParser, Outcome, StaticTable};
pub use crate::lex::{Keywords, Slot};
pub use crate::table::Action;
pub use crate::tree::{
    Actions, ChildValues, Direction, Movable, Parts, Placed, Slots, Stack, Store, fold,
};

/// A generated `visit::Node`.
pub trait Node: TreeNode {
    /// Whether it is a leaf of the tree.
    fn is_token(self) -> bool;
}

/// An entry point of a table, which `run` parses.
#[inline]
pub fn parser<'a, T>(
    arena: &'a Arena,
    table: &'static StaticTable,
    entry: &'static str,
    run: fn(Job<'a>) -> Outcome<'a, T>,
) -> Parser<'a, T> {
    Parser::new(arena, Some((table, entry)), run)
}

/// Describes an action.
#[must_use]
pub const fn action(name: &str, takes: usize, gives: usize, builds_node: bool) -> Action<&str> {
    Action { name, takes, gives, builds_node }
}

/// The lexicon of a generated file, which is read at first use.
///
/// # Panics
///
/// If the generated file was edited.
#[inline]
pub fn lexicon(loaded: &'static OnceLock<Lexicon>, text: &str) -> &'static Lexicon {
    loaded.get_or_init(|| {
        Lexicon::read(text)
            .unwrap_or_else(|fault| panic!("generate this parser again: its lexicon has a {fault}"))
    })
}
