//! Looking more than one token ahead.
//!
//! The driver asks the [`Resolver`] which production to take, or how to read a soft or split token.
//! The answer is always that of the best parse of the whole input. Parses are ranked first by how
//! they read such tokens, from left to right, and then by their productions, earliest first.
//!
//! There are two ways to find it:
//!
//! - `lookahead` follows all candidates at once until one is left. Its steps are the cached moves
//!   of an `automaton`, whose states are the sets of stacks of `stack_set`. This is the fast way.
//! - Where that would read the same text over and over, `backtrack` parses the rest of the input
//!   once, with a memo, and answers all later questions from that parse.

mod automaton;
mod backtrack;
mod cache;
mod context;
mod follow;
mod lookahead;
mod question;
mod readings;
mod resolver;
mod stack_set;
mod thread;

pub(crate) use cache::Caches;
pub(crate) use resolver::Resolver;
