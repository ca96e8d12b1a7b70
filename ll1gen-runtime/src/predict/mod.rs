//! Looking more than one token ahead.
//!
//! The driver asks the [`Resolver`] which production to take, or how to read a soft or split token.
//! The answer is always that of the best parse of the whole input. Parses are ranked first by how
//! they read such tokens, from left to right, and then by their productions, earliest first.
//!
//! There are two ways to find it:
//!
//! - `lookahead` follows all candidates at once on the automaton, until one is left. This is the
//!   fast way.
//! - Where that would read the same text over and over, or its sets keep growing, `backtrack` parses
//!   one stretch of the input with a memo, and answers all questions in that stretch.

mod backtrack;
mod context;
mod lookahead;
mod question;
mod resolver;
mod thread;

pub(crate) use resolver::Resolver;
