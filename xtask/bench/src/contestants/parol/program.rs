//! A program of the demo language by parol, in LALR(1) mode because of the dangling `else`.

use crate::digest::Digest;
use actions_trait::*;

super::glue::parser!("program");
super::glue::expr_digest!();

fn digest_root(root: &Root) -> Digest {
    Digest::node("Program", root.root_list.iter().map(|it| stmt(&it.stmt)))
}

fn stmt(node: &Stmt) -> Digest {
    match node {
        Stmt::LetStmt(StmtLetStmt { let_stmt }) => {
            Digest::node("Let", [name(&let_stmt.name), digest_expr(&let_stmt.expr)])
        }
        Stmt::ExprStmt(StmtExprStmt { expr_stmt }) => match &expr_stmt.expr_stmt_opt {
            Some(value) => Digest::node("Assign", [&expr_stmt.expr, &value.expr].map(digest_expr)),
            None => Digest::node("Expr", [digest_expr(&expr_stmt.expr)]),
        },
        Stmt::IfStmt(StmtIfStmt { if_stmt }) => {
            let otherwise = if_stmt.if_stmt_opt.iter().map(|it| &it.stmt);
            let branches = [&if_stmt.stmt].into_iter().chain(otherwise);
            Digest::headed("If", digest_expr(&if_stmt.expr), branches.map(stmt))
        }
        Stmt::WhileStmt(StmtWhileStmt { while_stmt }) => {
            Digest::node("While", [digest_expr(&while_stmt.expr), stmt(&while_stmt.stmt)])
        }
        Stmt::PrintStmt(StmtPrintStmt { print_stmt }) => {
            let args = print_stmt.print_stmt_opt.iter();
            Digest::node("Print", args.flat_map(|it| digest_exprs(&it.exprs)))
        }
        Stmt::Function(StmtFunction { function }) => {
            let params = function.function_opt.iter().flat_map(|list| {
                let rest = list.function_opt_list.iter().map(|it| &it.name);
                [&list.name].into_iter().chain(rest)
            });
            let rest = params.map(name).chain([block(&function.block)]);
            Digest::headed("Function", name(&function.name), rest)
        }
        Stmt::ReturnStmt(StmtReturnStmt { return_stmt }) => {
            let value = return_stmt.return_stmt_opt.iter();
            Digest::node("Return", value.map(|it| digest_expr(&it.expr)))
        }
        Stmt::Block(it) => block(&it.block),
    }
}

fn block(node: &Block) -> Digest {
    Digest::node("Block", node.block_list.iter().map(|it| stmt(&it.stmt)))
}

fn name(node: &Name) -> Digest {
    Digest::leaf("Name", node.name.text())
}
