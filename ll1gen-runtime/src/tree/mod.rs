//! Trees: the sink through which they leave the parser, and the memory that they live in.

mod arena;
mod derivation;
mod fold;
mod lossless;
mod movable;
#[cfg(feature = "owned")]
pub mod owned;
mod rewrite;
mod short;
mod sink;
mod token;
mod values;
mod walk;

pub use arena::Arena;
pub use derivation::{Derivation, Visit};
pub use fold::{ChildValues, fold};
pub use lossless::{Labels, SyntaxKind, SyntaxNode, SyntaxTree};
pub use movable::Movable;
pub use rewrite::{Child, Typed};
pub use short::without_spans;
pub use sink::{Choice, TreeSink};
pub use token::Token;
pub(crate) use values::TreeBuilder;
pub use values::{Actions, Direction, Parts, Placed, Slots, Stack, Store};
pub use walk::{Event, Flow, TreeNode, Walk};
