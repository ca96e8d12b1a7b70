//! The grammar in the form that is rewritten: plain productions with build actions among their
//! symbols. Actions travel through every rewrite, so the tree stays that of the grammar as written.

mod alphabet;
mod checks;
mod conditions;
mod extensions;
mod flags;
mod lower;
mod model;
mod sets;
mod shortest;
mod token_set;

pub use alphabet::{Alphabet, Condition, ConditionId, Variant};
pub(crate) use checks::check;
pub(crate) use extensions::extensions;
pub use flags::{Copies, copy_for_flags};
pub(crate) use lower::lower;
pub use model::*;
pub use sets::{Flow, Sets};
pub use shortest::Shortest;
pub use token_set::TokenSet;
