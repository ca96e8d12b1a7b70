//! The trees that the hand-written parsers, LALRPOP and pest build: borrowed text and no spans.

use super::store::{Heap, Store};
use crate::digest::Digest;

pub enum Value<'a, S: Store<'a>> {
    Object(S::List<Member<'a, S>>),
    Array(S::List<Self>),
    String(&'a str),
    Number(&'a str),
    True,
    False,
    Null,
}

pub struct Member<'a, S: Store<'a>> {
    pub name: &'a str,
    pub value: Value<'a, S>,
}

pub enum Stmt<'a, S: Store<'a>> {
    Let(&'a str, Expr<'a, S>),
    Assign(Expr<'a, S>, Expr<'a, S>),
    Expr(Expr<'a, S>),
    If(Expr<'a, S>, S::Ptr<Self>, Option<S::Ptr<Self>>),
    While(Expr<'a, S>, S::Ptr<Self>),
    Print(S::List<Expr<'a, S>>),
    Function(&'a str, S::List<&'a str>, S::List<Self>),
    Return(Option<Expr<'a, S>>),
    Block(S::List<Self>),
}

pub enum Expr<'a, S: Store<'a>> {
    Binary(S::Ptr<Self>, BinaryOp, S::Ptr<Self>),
    Unary(UnaryOp, S::Ptr<Self>),
    Call(S::Ptr<Self>, S::List<Self>),
    Index(S::Ptr<Self>, S::List<Self>),
    Array(S::List<Self>),
    Number(&'a str),
    String(&'a str),
    True,
    False,
    Name(&'a str),
}

#[derive(Clone, Copy)]
pub enum BinaryOp {
    Or,
    And,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    Add,
    Sub,
    Mul,
    Div,
    Rem,
}

#[derive(Clone, Copy)]
pub enum UnaryOp {
    Negate,
    Not,
}

impl Expr<'_, Heap> {
    pub fn binary(lhs: Self, op: BinaryOp, rhs: Self) -> Self {
        Self::Binary(Box::new(lhs), op, Box::new(rhs))
    }
}

pub fn digest_value<'a, S: Store<'a>>(value: &Value<'a, S>) -> Digest {
    let member = |Member { name, value }: &Member<'a, S>| {
        Digest::node("Member", [Digest::leaf("String", name), digest_value(value)])
    };
    match value {
        Value::Object(members) => Digest::node("Object", members.iter().map(member)),
        Value::Array(items) => Digest::node("Array", items.iter().map(digest_value)),
        Value::String(text) => Digest::leaf("String", text),
        Value::Number(text) => Digest::leaf("Number", text),
        Value::True => Digest::word("true"),
        Value::False => Digest::word("false"),
        Value::Null => Digest::word("null"),
    }
}

pub fn digest_program<'a, S: Store<'a>>(stmts: &[Stmt<'a, S>]) -> Digest {
    Digest::node("Program", stmts.iter().map(digest_stmt))
}

fn digest_stmt<'a, S: Store<'a>>(stmt: &Stmt<'a, S>) -> Digest {
    let name = |text: &&str| Digest::leaf("Name", text);
    let block = |stmts: &[Stmt<'a, S>]| Digest::node("Block", stmts.iter().map(digest_stmt));
    match stmt {
        Stmt::Let(variable, value) => Digest::node("Let", [name(variable), digest_expr(value)]),
        Stmt::Assign(target, value) => Digest::node("Assign", [target, value].map(digest_expr)),
        Stmt::Expr(expr) => Digest::node("Expr", [digest_expr(expr)]),
        Stmt::If(test, then, otherwise) => {
            let branches = [&**then].into_iter().chain(otherwise.as_deref());
            Digest::headed("If", digest_expr(test), branches.map(digest_stmt))
        }
        Stmt::While(test, body) => Digest::node("While", [digest_expr(test), digest_stmt(body)]),
        Stmt::Print(args) => Digest::node("Print", args.iter().map(digest_expr)),
        Stmt::Function(function, params, body) => {
            let rest = params.iter().map(name).chain([block(body)]);
            Digest::headed("Function", name(function), rest)
        }
        Stmt::Return(value) => Digest::node("Return", value.iter().map(digest_expr)),
        Stmt::Block(stmts) => block(stmts),
    }
}

pub fn digest_expr<'a, S: Store<'a>>(expr: &Expr<'a, S>) -> Digest {
    match expr {
        Expr::Binary(lhs, op, rhs) => {
            let op = Digest::word(op.text());
            Digest::node("Binary", [digest_expr(lhs), op, digest_expr(rhs)])
        }
        Expr::Unary(op, operand) => {
            Digest::node("Unary", [Digest::word(op.text()), digest_expr(operand)])
        }
        Expr::Call(callee, args) => {
            Digest::headed("Call", digest_expr(callee), args.iter().map(digest_expr))
        }
        Expr::Index(array, indices) => {
            Digest::headed("Index", digest_expr(array), indices.iter().map(digest_expr))
        }
        Expr::Array(items) => Digest::node("Array", items.iter().map(digest_expr)),
        Expr::Number(text) => Digest::leaf("Number", text),
        Expr::String(text) => Digest::leaf("String", text),
        Expr::True => Digest::word("true"),
        Expr::False => Digest::word("false"),
        Expr::Name(text) => Digest::leaf("Name", text),
    }
}

impl BinaryOp {
    fn text(self) -> &'static str {
        match self {
            Self::Or => "||",
            Self::And => "&&",
            Self::Eq => "==",
            Self::Ne => "!=",
            Self::Lt => "<",
            Self::Le => "<=",
            Self::Gt => ">",
            Self::Ge => ">=",
            Self::Add => "+",
            Self::Sub => "-",
            Self::Mul => "*",
            Self::Div => "/",
            Self::Rem => "%",
        }
    }
}

impl UnaryOp {
    fn text(self) -> &'static str {
        match self {
            Self::Negate => "-",
            Self::Not => "!",
        }
    }
}
