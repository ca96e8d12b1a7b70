//! One lint and its fix: `(a < b) == true` says no more than `(a < b)`.
//!
//! The AST finds the places. The lossless tree has the brackets and the comments, which must stay.

use ll1gen_runtime::{Arena, Report, Span, SyntaxError};

use crate::demo::lossless::{self, Kind, Node};
use crate::demo::visit::{self, walk};
use crate::demo::{BinaryOp, Expr, UnaryOp, parser_for_program};

/// A warning for each place, and the program with all of them fixed. Or else its syntax errors.
pub fn lint(text: &str) -> Result<(Vec<Report>, String), Vec<SyntaxError>> {
    let arena = Arena::new();
    let (program, tree, errors) = lossless::recover_both(&parser_for_program(&arena), text);
    if !errors.is_empty() {
        return Err(errors);
    }
    let (mut warnings, mut dropped) = (Vec::new(), Vec::new());
    for node in walk(program).nodes() {
        if let visit::Node::Expr(expr @ Expr::Binary { lhs, op: BinaryOp::Eq, rhs, span }) = node
            && matches!(rhs, Expr::True { .. })
            && is_boolean(lhs)
        {
            warnings.push(Report::warning("needless `== true`").label(*span, "`--fix` removes it"));
            dropped.extend(needless_parts(lossless::node_of(&tree, expr).expect("it was parsed")));
        }
    }
    dropped.sort();
    let leaves = tree.root().leaves().filter(|leaf| dropped.binary_search(&leaf.span()).is_err());
    Ok((warnings, leaves.map(Node::text).collect()))
}

/// `1 == true` is `false`, so the fix is right only for a boolean.
fn is_boolean(expr: &Expr<'_>) -> bool {
    use BinaryOp::{Add, Div, Mul, Rem, Sub};
    match expr {
        Expr::Binary { op, .. } => !matches!(op, Add | Sub | Mul | Div | Rem),
        Expr::Unary { op, .. } => *op == UnaryOp::Not,
        _ => false,
    }
}

/// The tokens of `==` and of `true` with any brackets, and the blanks before each within its line.
fn needless_parts(comparison: Node<'_>) -> impl Iterator<Item = Span> {
    let parts = comparison.children().filter(|child| matches!(child.field(), Some("op" | "rhs")));
    let tokens = parts.flat_map(Node::leaves).filter(|leaf| matches!(leaf.kind(), Kind::Token(_)));
    let is_blank = |leaf: &Node<'_>| leaf.text().trim_matches([' ', '\t']).is_empty();
    tokens
        .flat_map(move |token| token.previous_leaf().filter(is_blank).into_iter().chain([token]))
        .map(Node::span)
}
