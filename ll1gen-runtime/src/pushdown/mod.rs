//! The grammar as a deterministic pushdown automaton, which follows all alternatives at once.
//!
//! Prediction and recovery both run it. Its states are the sets of stacks of `stack_set`, its moves
//! are worked out in `automaton` as inputs ask for them, and `cache` keeps it for the next parse.
//! The `ledger` makes each parse pay for them all the same.

mod automaton;
mod cache;
mod follow;
mod ledger;
mod moves;
mod stack_set;

pub(crate) use automaton::{Automaton, Graft};
pub(crate) use cache::{Cache, Lease};
pub(crate) use moves::Move;
pub(crate) use stack_set::{Candidates, Label, Letter, SetId, TooCostly};
