//! What the macros' expansions use. No generated file names these by this path, but several are
//! frozen all the same: [`v1`](crate::v1) exports them, and its files call their methods.

use std::sync::OnceLock;

use crate::entry::Parser;
use crate::lex::Lexicon;
use crate::tree::{Arena, Event, SyntaxKind, SyntaxNode, SyntaxTree, TreeNode, Walk};

pub use crate::entry::{Job, LosslessParser, Outcome, Replay, Root, StaticTable};
pub use crate::lex::{Keywords, Slot};
pub use crate::table::Action;
pub use crate::tree::{
    Actions, Child, ChildValues, Direction, Movable, Parts, Placed, Slots, Stack, Store, Typed,
    fold,
};

/// A generated `visit::Node`.
pub trait Node: TreeNode {
    /// Whether it is a leaf of the tree.
    fn is_token(self) -> bool;
}

/// The lossless node of a typed one. `builds` says whether a rule has the type of a typed node.
pub fn node_of<R: Copy, K: Copy, N: Node>(
    tree: &SyntaxTree<R, K>,
    typed: N,
    builds: fn(R, N) -> bool,
) -> Option<SyntaxNode<'_, R, K>> {
    let mut candidates = tree.nodes_at(typed.span());
    if typed.is_token() {
        let is_token = |kind| {
            matches!(kind, SyntaxKind::Token(_) | SyntaxKind::Missing(_) | SyntaxKind::Error)
        };
        return candidates.find(|own| is_token(own.kind()));
    }
    let rule_of = |node: SyntaxNode<'_, R, K>| match node.kind() {
        SyntaxKind::Rule(rule) if !node.passes_on() => {
            Some(rule).filter(|&rule| builds(rule, typed))
        }
        _ => None,
    };
    let mut candidates = candidates.filter(|&own| rule_of(own).is_some()).peekable();
    let rule = rule_of(*candidates.peek()?)?;
    // A node may hold another of its own type, and nothing else.
    let (mut walk, mut inner) = (Walk::new(typed), 0);
    while let Some(event) = walk.next() {
        match event {
            Event::Enter(own) if own.span() == typed.span() => {
                inner += usize::from(builds(rule, own))
            }
            _ => walk.skip_children(),
        }
    }
    candidates.nth(inner - 1)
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
