//! The demo language by pest and its `PrattParser`.

use crate::contestants::ast::{BinaryOp, Expr, Stmt, UnaryOp, digest_expr, digest_program};
use crate::contestants::store::Heap;
use crate::digest::Probe;
use anyhow::Result;
use pest::Parser;
use pest::iterators::{Pair, Pairs};
use pest::pratt_parser::{Assoc, Op, PrattParser};
use std::sync::LazyLock;

#[derive(pest_derive::Parser)]
#[grammar = "grammars/demo.pest"]
struct Grammar;

pub fn parse_program(text: &str, probe: &mut Probe) -> Result<()> {
    let stmts: Vec<_> = Grammar::parse(Rule::program, text)?
        .take_while(|pair| pair.as_rule() != Rule::EOI)
        .map(stmt)
        .collect();
    probe.show(&*stmts, digest_program);
    Ok(())
}

pub fn parse_expr(text: &str, probe: &mut Probe) -> Result<()> {
    let root = required(&mut Grammar::parse(Rule::expression, text)?);
    probe.show(&expr(root), digest_expr);
    Ok(())
}

static OPERATORS: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let left = |rule| Op::infix(rule, Assoc::Left);
    let equality = left(Rule::eq) | left(Rule::ne);
    PrattParser::new()
        .op(left(Rule::or))
        .op(left(Rule::and))
        .op(equality | left(Rule::lt) | left(Rule::le) | left(Rule::gt) | left(Rule::ge))
        .op(left(Rule::add) | left(Rule::sub))
        .op(left(Rule::mul) | left(Rule::div) | left(Rule::rem))
        .op(Op::prefix(Rule::negate) | Op::prefix(Rule::not))
        .op(Op::postfix(Rule::call) | Op::postfix(Rule::index))
});

fn required<'a>(parts: &mut Pairs<'a, Rule>) -> Pair<'a, Rule> {
    parts.next().expect("the grammar demands this child")
}

fn stmt(pair: Pair<'_, Rule>) -> Stmt<'_, Heap> {
    let rule = pair.as_rule();
    let parts = &mut pair.into_inner();
    let boxed = |pair| Box::new(stmt(pair));
    match rule {
        Rule::let_stmt => Stmt::Let(required(parts).as_str(), expr(required(parts))),
        Rule::expr_stmt => match (expr(required(parts)), parts.next()) {
            (target, Some(value)) => Stmt::Assign(target, expr(value)),
            (alone, None) => Stmt::Expr(alone),
        },
        Rule::if_stmt => {
            Stmt::If(expr(required(parts)), boxed(required(parts)), parts.next().map(boxed))
        }
        Rule::while_stmt => Stmt::While(expr(required(parts)), boxed(required(parts))),
        Rule::print_stmt => Stmt::Print(parts.map(expr).collect()),
        Rule::function => Stmt::Function(
            required(parts).as_str(),
            required(parts).into_inner().map(|name| name.as_str()).collect(),
            required(parts).into_inner().map(stmt).collect(),
        ),
        Rule::return_stmt => Stmt::Return(parts.next().map(expr)),
        Rule::block => Stmt::Block(parts.map(stmt).collect()),
        rule => unreachable!("{rule:?} is no statement"),
    }
}

fn expr(pair: Pair<'_, Rule>) -> Expr<'_, Heap> {
    OPERATORS
        .map_primary(primary)
        .map_prefix(|op, operand| match op.as_rule() {
            Rule::negate => Expr::Unary(UnaryOp::Negate, Box::new(operand)),
            _ => Expr::Unary(UnaryOp::Not, Box::new(operand)),
        })
        .map_postfix(|operand, op| match op.as_rule() {
            Rule::call => Expr::Call(Box::new(operand), exprs(op)),
            _ => Expr::Index(Box::new(operand), exprs(op)),
        })
        .map_infix(|lhs, op, rhs| Expr::binary(lhs, binary_op(op.as_rule()), rhs))
        .parse(pair.into_inner())
}

fn exprs(pair: Pair<'_, Rule>) -> Vec<Expr<'_, Heap>> {
    pair.into_inner().map(expr).collect()
}

fn primary(pair: Pair<'_, Rule>) -> Expr<'_, Heap> {
    match pair.as_rule() {
        Rule::name => Expr::Name(pair.as_str()),
        Rule::number => Expr::Number(pair.as_str()),
        Rule::string => Expr::String(pair.as_str()),
        Rule::true_word => Expr::True,
        Rule::false_word => Expr::False,
        Rule::array => Expr::Array(exprs(pair)),
        Rule::expr => expr(pair),
        rule => unreachable!("{rule:?} is no operand"),
    }
}

fn binary_op(rule: Rule) -> BinaryOp {
    match rule {
        Rule::or => BinaryOp::Or,
        Rule::and => BinaryOp::And,
        Rule::eq => BinaryOp::Eq,
        Rule::ne => BinaryOp::Ne,
        Rule::lt => BinaryOp::Lt,
        Rule::le => BinaryOp::Le,
        Rule::gt => BinaryOp::Gt,
        Rule::ge => BinaryOp::Ge,
        Rule::add => BinaryOp::Add,
        Rule::sub => BinaryOp::Sub,
        Rule::mul => BinaryOp::Mul,
        Rule::div => BinaryOp::Div,
        Rule::rem => BinaryOp::Rem,
        rule => unreachable!("{rule:?} is no binary operator"),
    }
}
