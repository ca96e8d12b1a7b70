//! Finds the mistakes that show before a program runs, with the generated `Visitor`.

use std::collections::HashMap;

use ll1gen_runtime::{Flow, Report, Token};

use crate::demo::visit::Visitor;
use crate::demo::{Assignment, Block, Expr, Function, Program, Stmt};

const MAX_REPORTS: usize = 100;

/// The mistakes in a program that has no syntax error.
pub fn check(program: &Program) -> Vec<Report> {
    let mut checker = Checker::default();
    checker.visit(program);
    let mut reports = checker.reports;
    if reports.len() > MAX_REPORTS {
        reports.truncate(MAX_REPORTS);
        reports.push(Report::error(format!("only the first {MAX_REPORTS} errors are shown")));
    }
    reports
}

#[derive(Default)]
struct Checker {
    enclosing_functions: usize,
    reports: Vec<Report>,
}

impl<'a> Visitor<'a> for Checker {
    fn enter_program(&mut self, program: &'a Program<'a>) -> Flow {
        self.require_distinct("function", function_names(program.stmts));
        Flow::Continue
    }

    fn enter_block(&mut self, block: &'a Block<'a>) -> Flow {
        self.require_distinct("function", function_names(block.stmts));
        Flow::Continue
    }

    fn enter_function(&mut self, function: &'a Function<'a>) -> Flow {
        self.enclosing_functions += 1;
        self.require_distinct("parameter", function.params.iter().copied());
        Flow::Continue
    }

    fn leave_function(&mut self, _: &'a Function<'a>) {
        self.enclosing_functions -= 1;
    }

    fn enter_stmt(&mut self, stmt: &'a Stmt<'a>) -> Flow {
        if matches!(stmt, Stmt::Return { .. }) && self.enclosing_functions == 0 {
            self.reports.push(Report::error("`return` outside a function").label(stmt.span(), ""));
        }
        Flow::Continue
    }

    fn enter_assignment(&mut self, Assignment { target, .. }: &'a Assignment<'a>) -> Flow {
        if !matches!(target, Expr::Name { .. } | Expr::Index { .. }) {
            let report = Report::error("cannot assign to this expression");
            self.reports.push(report.label(target.span(), "not a variable or an array's element"));
        }
        Flow::Continue
    }

    fn enter_expr(&mut self, expr: &'a Expr<'a>) -> Flow {
        if let Expr::Number { value, .. } = expr
            && value.text().parse::<i64>().is_err()
        {
            let label = format!("the largest is {}", i64::MAX);
            self.reports.push(Report::error("the number is too large").label(value.span(), label));
        }
        Flow::Continue
    }
}

impl Checker {
    fn require_distinct<'a>(&mut self, what: &str, names: impl Iterator<Item = Token<'a>>) {
        let mut seen = HashMap::new();
        for name in names {
            let first = *seen.entry(name.text()).or_insert(name.span());
            if first != name.span() {
                let report = Report::error(format!("duplicate {what} `{name}`"))
                    .label(name.span(), "declared again")
                    .label(first, "first declared here");
                self.reports.push(report);
            }
        }
    }
}

fn function_names<'a>(stmts: &[Stmt<'a>]) -> impl Iterator<Item = Token<'a>> {
    stmts.iter().filter_map(|stmt| match stmt {
        Stmt::Function { function, .. } => Some(function.name),
        _ => None,
    })
}
