//! Turns `n += 1;` into `n = n + 1;` with the generated `Rewriter`, so that no later pass knows `+=`.

use ll1gen_runtime::Arena;

use crate::demo::rewrite::Rewriter;
use crate::demo::{Assignment, BinaryOp, Expr, Program, Stmt};

/// The program without any `+=`.
pub fn desugar<'a>(program: &'a Program<'a>, arena: &'a Arena) -> &'a Program<'a> {
    Desugarer.rewrite_program(program, arena)
}

struct Desugarer;

impl<'a> Rewriter<'a> for Desugarer {
    fn stmt(&mut self, stmt: &'a Stmt<'a>, arena: &'a Arena) -> &'a Stmt<'a> {
        let &Stmt::Increase { name, value, span } = stmt else { return stmt };
        let target = arena.alloc(Expr::Name { name, span: name.span() });
        let value = arena.alloc(Expr::Binary { lhs: target, op: BinaryOp::Add, rhs: value, span });
        arena.alloc(Stmt::Assign {
            assignment: arena.alloc(Assignment { target, value, span }),
            span,
        })
    }
}
