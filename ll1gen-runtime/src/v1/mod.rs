//! What parsers of the first generated format call. Programs need none of it.
//!
//! Checked-in parsers must compile with every later runtime, so nothing here may change. That
//! covers the text of a [`Table`], and the major version of [`logos`]. It is all a layer over the
//! engine that [`v2`](crate::v2) uses.

pub use logos;

pub use crate::__v1_actions as actions;
pub use crate::__v2_nodes as nodes;
pub use crate::driver::{Descent, Step, Stop};
pub use crate::entry::{Job, Outcome, StaticTable as Table};
pub use crate::lex::{Delimited, FirstBytes, Mode, TokenKind, close, close_and_skip, skip};
pub use crate::tree::{Parts, Placed, Stack, Store};
pub use crate::v2::tokens;

use crate::entry::Parser;
use crate::text::Span;
use crate::tree::Arena;

/// An entry point that `run` parses. `N` is the generated `visit::Node`.
#[inline]
pub fn parser<'a, T, N>(arena: &'a Arena, run: fn(Job<'a>) -> Outcome<'a, T>) -> Parser<'a, T> {
    Parser::new(arena, None, run)
}

/// Whether an action builds a node, which this format does not say. An action named `keep_` and its
/// stack only moves a value there, and an enum without fields is too small to have a span.
#[doc(hidden)]
#[must_use]
pub const fn builds_node<A, S: Store<'static>>(name: &str, stack: &str, _: fn(&A) -> &S) -> bool {
    let (mut name, mut stack) = (name.as_bytes(), stack.as_bytes());
    while let ([name_start @ .., a], [stack_start @ .., b]) = (name, stack)
        && *a == *b
    {
        (name, stack) = (name_start, stack_start);
    }
    !matches!((name, stack), (b"keep_", b"" | b"r#")) && size_of::<S::Node>() >= size_of::<Span>()
}

/// Writes the build actions from functions, which take their [`Parts`] off the stacks by hand.
#[macro_export]
#[doc(hidden)]
macro_rules! __v1_actions {
    (
        stacks { $($stack:ident: $store:ty,)* }
        slots { $($regroup:ident: $how:ident::<$($size:literal),*>($([$($target:literal),*])?),)* }
        $(fn $action:ident($parts:ident: $count:literal, $stacks:ident) -> $out:ident $body:block)*
    ) => {
        $crate::__action_functions! {
            stacks { $($stack: $store,)* }
            regroup { $($regroup: $how($($size),* $(=> $($target),*)?),)* }
            $(fn $action($parts: $count, $stacks) -> $out, {
                let (name, stack) = (::core::stringify!($action), ::core::stringify!($out));
                $crate::v1::builds_node(name, stack, |all: &Stacks<'static>| &all.$out)
            }, $body)*
        }
    };
}
