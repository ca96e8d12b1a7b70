//! Lists the statements and expressions of JavaScript files, for `xtask/javascript_judge.js`.
//!
//! Each line of the input is `script PATH` or `module PATH`. Each line of the output is `error
//! MESSAGE`, or `nodes` and then `KIND:START:END` for each node, with offsets in bytes.

use std::error::Error;
use std::io::Write;

use ll1gen_grammars::javascript::visit::{Node, walk};
use ll1gen_grammars::javascript::{Expression, Statement, parse_module, parse_script};
use ll1gen_runtime::Arena;

fn main() -> Result<(), Box<dyn Error>> {
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    for line in std::io::stdin().lines() {
        let line = line?;
        let (goal, path) = line.split_once(' ').ok_or("a line has no path")?;
        let (arena, text) = (Arena::new(), std::fs::read_to_string(path)?);
        let body = match goal {
            "module" => parse_module(&arena, &text).map(|module| module.body),
            _ => parse_script(&arena, &text).map(|script| script.body),
        };
        let body = match body {
            Ok(body) => body,
            Err(error) => {
                writeln!(out, "error {}", error.to_string().escape_debug())?;
                continue;
            }
        };
        write!(out, "nodes")?;
        for node in body.iter().flat_map(|statement| walk(statement).nodes()) {
            let (kind, span) = match node {
                Node::Statement(own) => (statement_kind(own), own.span()),
                Node::Expression(own) => (expression_kind(own), own.span()),
                _ => continue,
            };
            write!(out, " {kind}:{}:{}", span.start(), span.end())?;
        }
        writeln!(out)?;
    }
    Ok(out.flush()?)
}

/// Its name in ESTree.
fn statement_kind(statement: &Statement<'_>) -> &'static str {
    match statement {
        Statement::Block { .. } => "BlockStatement",
        Statement::Empty { .. } => "EmptyStatement",
        Statement::Debugger { .. } => "DebuggerStatement",
        Statement::Variables { .. } => "VariableDeclaration",
        Statement::Function { .. } => "FunctionDeclaration",
        Statement::Class { .. } => "ClassDeclaration",
        Statement::Expression { .. } => "ExpressionStatement",
        Statement::If { .. } => "IfStatement",
        Statement::DoWhile { .. } => "DoWhileStatement",
        Statement::While { .. } => "WhileStatement",
        Statement::For { .. } => "ForStatement",
        Statement::ForIn { .. } => "ForInStatement",
        Statement::ForOf { .. } | Statement::ForAwait { .. } => "ForOfStatement",
        Statement::Continue { .. } => "ContinueStatement",
        Statement::Break { .. } => "BreakStatement",
        Statement::Return { .. } => "ReturnStatement",
        Statement::With { .. } => "WithStatement",
        Statement::Switch { .. } => "SwitchStatement",
        Statement::Labelled { .. } => "LabeledStatement",
        Statement::Throw { .. } => "ThrowStatement",
        Statement::Try { .. } => "TryStatement",
        Statement::Import { .. } => "ImportDeclaration",
        Statement::ExportAll { .. } => "ExportAllDeclaration",
        Statement::ExportNamed { .. } | Statement::Export { .. } => "ExportNamedDeclaration",
        Statement::ExportDefault { .. } | Statement::ExportDefaultExpression { .. } => {
            "ExportDefaultDeclaration"
        }
    }
}

/// Its name in ESTree, unless that would depend on where it stands, as for a name or an array.
fn expression_kind(expression: &Expression<'_>) -> &'static str {
    match expression {
        Expression::Function { .. } => "FunctionExpression",
        Expression::Class { .. } => "ClassExpression",
        Expression::Parenthesized { .. } => "ParenthesizedExpression",
        Expression::Index { .. }
        | Expression::Member { .. }
        | Expression::OptionalIndex { .. }
        | Expression::OptionalMember { .. } => "MemberExpression",
        Expression::TaggedTemplate { .. } => "TaggedTemplateExpression",
        Expression::New { .. } => "NewExpression",
        Expression::Call { .. } | Expression::OptionalCall { .. } => "CallExpression",
        Expression::Import { .. } => "ImportExpression",
        Expression::Postfix { .. } | Expression::Prefix { .. } => "UpdateExpression",
        Expression::Unary { .. } => "UnaryExpression",
        Expression::Binary { .. } | Expression::PrivateIn { .. } => "BinaryExpression",
        Expression::Logical { .. } => "LogicalExpression",
        Expression::Conditional { .. } => "ConditionalExpression",
        Expression::Arrow { .. } | Expression::AsyncArrow { .. } => "ArrowFunctionExpression",
        Expression::Sequence { .. } => "SequenceExpression",
        Expression::Yield { .. } | Expression::YieldFrom { .. } => "YieldExpression",
        Expression::Await { .. } => "AwaitExpression",
        _ => "Other",
    }
}
