//! The grammar as written, with its templates expanded and every name looked up.
//!
//! These words mean the same everywhere:
//!
//! ```text
//! sum = sum "+" NUMBER | NUMBER;
//! ```
//!
//! `sum` is a *rule* with two *alternatives*. `NUMBER` and the *literal* `"+"` are *tokens*. Once
//! the grammar is lowered for rewriting, it has *nonterminals* and *productions* instead.

mod conditions;
mod expand;
mod mistakes;
mod model;
mod print;
mod resolve;
mod usage;

pub use conditions::{Flags, Forbidden, Gap, Step};
pub use model::*;
pub use print::flag_list;
pub(crate) use resolve::resolve;
pub(crate) use usage::warn_of_unused;

pub use crate::syntax::{
    Atom, Binding, Definition, Delimiters, FlagState, Fragment, Lookahead, Naming, Repeat, Switch,
    Text,
};
