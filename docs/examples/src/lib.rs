//! The pages whose Rust code runs as doc tests. The programs of the README and the tutorial are the
//! binaries of this package.

#[cfg(doctest)]
#[doc = include_str!("../../ast.md")]
struct Ast;

#[cfg(doctest)]
#[doc = include_str!("../../errors.md")]
struct Errors;

#[cfg(doctest)]
#[doc = include_str!("../../trees.md")]
struct Trees;

#[cfg(doctest)]
#[doc = include_str!("../../lexing.md")]
struct Lexing;

#[cfg(doctest)]
#[doc = include_str!("../../limits.md")]
struct Limits;
