//! Runs a checked program by matching on the generated enums.

use std::io::Write;
use std::rc::Rc;
use std::slice;

use ll1gen_runtime::{Span, Token};

use crate::demo::{Assignment, BinaryOp, Expr, Function, Part, Program, Stmt};
use crate::error::{Error, Result, argument_count};
use crate::memory::{Heap, List};
use crate::scope::{Found, Scope};
use crate::show::show;
use crate::value::{Array, Builtin, Env, Value};
use crate::{builtin, operator};

/// The deepest tree that the parser may hand over. It bounds the recursion between two calls.
pub const MAX_TREE_DEPTH: usize = 10_000;

/// A call is refused when this many statements and expressions are under way.
const MAX_LEVELS: usize = 100_000;

/// The stack that [`run`] needs: about twice what the largest level takes in a debug build, for
/// each level. Only the part that a program reaches takes up memory.
pub const STACK_BYTES: usize = (MAX_LEVELS + MAX_TREE_DEPTH) * 4096;

/// Runs a program in which `check` found no mistake, and writes what it prints to `output`.
pub fn run<'a>(program: &'a Program<'a>, output: impl Write) -> Result<()> {
    let mut interpreter = Interpreter { heap: Heap::new(), output, levels: 0 };
    let scope =
        Scope::new(None, &[], interpreter.heap.list(program.span)?, program.stmts, program.span)?;
    interpreter.sequence(program.stmts, &scope).map(drop)
}

/// The value of the `return` that ended a statement, if one did.
type Returned<'a> = Option<Value<'a>>;

struct Interpreter<'a, W> {
    heap: Rc<Heap<Value<'a>>>,
    output: W,
    levels: usize,
}

impl<'a, W: Write> Interpreter<'a, W> {
    fn execute(&mut self, stmt: &'a Stmt<'a>, scope: &Env<'a>) -> Result<Returned<'a>> {
        self.levels += 1;
        let returned = match *stmt {
            Stmt::Let { value, span, .. } => self
                .evaluate(value, scope)
                .and_then(|value| scope.define_next(value, span))
                .map(|()| None),
            Stmt::Assign { assignment, .. } => self.assign(assignment, scope).map(|()| None),
            Stmt::Increase { .. } => unreachable!("`desugar` has rewritten it"),
            Stmt::Expr { expr, .. } => self.evaluate(expr, scope).map(|_| None),
            Stmt::If { test, then, otherwise, .. } => self.branch(test, then, otherwise, scope),
            Stmt::While { test, body, .. } => self.repeat(test, body, scope),
            Stmt::Print { args, span } => self.print(args, scope, span).map(|()| None),
            // Its scope has known it from the start.
            Stmt::Function { .. } => Ok(None),
            Stmt::Return { value: Some(value), .. } => self.evaluate(value, scope).map(Some),
            Stmt::Return { value: None, .. } => Ok(Some(Value::Nothing)),
            Stmt::Block { block, span } => self.block(block.stmts, scope, span),
        };
        self.levels -= 1;
        returned
    }

    fn evaluate(&mut self, expr: &'a Expr<'a>, scope: &Env<'a>) -> Result<Value<'a>> {
        self.levels += 1;
        let value = match *expr {
            Expr::Binary { lhs, op, rhs, span } => self.binary(lhs, op, rhs, scope, span),
            Expr::Unary { op, operand, span } => {
                self.evaluate(operand, scope).and_then(|value| operator::unary(op, &value, span))
            }
            Expr::Call { callee, args, span } => self.call(callee, args, scope, span),
            Expr::Index { array, indices, .. } => {
                self.element(array, indices, scope).map(|(array, index)| array.get(index))
            }
            Expr::Array { items, span } => {
                self.list(items, scope, span).map(|items| Value::Array(Rc::new(items)))
            }
            Expr::Number { value, .. } => {
                Ok(Value::Integer(value.text().parse().expect("`check` refuses large numbers")))
            }
            Expr::String { value, span } => {
                let quoted = value.text();
                self.heap.text(&[&unescape(&quoted[1..quoted.len() - 1])], span).map(Value::String)
            }
            Expr::Template { parts, span } => self.template(parts, scope, span),
            Expr::True { .. } => Ok(Value::Boolean(true)),
            Expr::False { .. } => Ok(Value::Boolean(false)),
            Expr::Name { name, .. } => look_up(name, scope),
        };
        self.levels -= 1;
        value
    }

    fn sequence(&mut self, stmts: &'a [Stmt<'a>], scope: &Env<'a>) -> Result<Returned<'a>> {
        for stmt in stmts {
            if let Some(value) = self.execute(stmt, scope)? {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    fn block(
        &mut self,
        stmts: &'a [Stmt<'a>],
        outer: &Env<'a>,
        span: Span,
    ) -> Result<Returned<'a>> {
        if !stmts.iter().any(|stmt| matches!(stmt, Stmt::Let { .. } | Stmt::Function { .. })) {
            return self.sequence(stmts, outer);
        }
        let scope = Scope::new(Some(outer), &[], self.heap.list(span)?, stmts, span)?;
        self.sequence(stmts, &scope)
    }

    /// The body of an `if` or a `while` is a block, with or without braces.
    fn body(&mut self, stmt: &'a Stmt<'a>, scope: &Env<'a>) -> Result<Returned<'a>> {
        self.block(slice::from_ref(stmt), scope, stmt.span())
    }

    fn branch(
        &mut self,
        test: &'a Expr<'a>,
        then: &'a Stmt<'a>,
        otherwise: Option<&'a Stmt<'a>>,
        scope: &Env<'a>,
    ) -> Result<Returned<'a>> {
        match (self.test(test, scope)?, otherwise) {
            (true, _) => self.body(then, scope),
            (false, Some(otherwise)) => self.body(otherwise, scope),
            (false, None) => Ok(None),
        }
    }

    fn repeat(
        &mut self,
        test: &'a Expr<'a>,
        body: &'a Stmt<'a>,
        scope: &Env<'a>,
    ) -> Result<Returned<'a>> {
        while self.test(test, scope)? {
            if let Some(value) = self.body(body, scope)? {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    fn assign(&mut self, assignment: &'a Assignment<'a>, scope: &Env<'a>) -> Result<()> {
        let value = self.evaluate(assignment.value, scope)?;
        match *assignment.target {
            Expr::Name { name, .. } => scope.assign(name, value),
            Expr::Index { array, indices, .. } => {
                self.element(array, indices, scope).map(|(array, index)| array.set(index, value))
            }
            _ => unreachable!("`check` refuses other targets"),
        }
    }

    fn print(&mut self, args: &'a [Expr<'a>], scope: &Env<'a>, span: Span) -> Result<()> {
        let line = show(&self.list(args, scope, span)?.items(), span)?;
        writeln!(self.output, "{line}").map_err(Error::Output)
    }

    fn test(&mut self, expr: &'a Expr<'a>, scope: &Env<'a>) -> Result<bool> {
        self.evaluate(expr, scope)?.boolean(expr.span())
    }

    fn binary(
        &mut self,
        lhs: &'a Expr<'a>,
        op: BinaryOp,
        rhs: &'a Expr<'a>,
        scope: &Env<'a>,
        span: Span,
    ) -> Result<Value<'a>> {
        match op {
            BinaryOp::Or => Ok(Value::Boolean(self.test(lhs, scope)? || self.test(rhs, scope)?)),
            BinaryOp::And => Ok(Value::Boolean(self.test(lhs, scope)? && self.test(rhs, scope)?)),
            _ => {
                let (lhs, rhs) = (self.evaluate(lhs, scope)?, self.evaluate(rhs, scope)?);
                operator::binary(&lhs, op, &rhs, &self.heap, span)
            }
        }
    }

    fn list(
        &mut self,
        exprs: &'a [Expr<'a>],
        scope: &Env<'a>,
        span: Span,
    ) -> Result<List<Value<'a>>> {
        let list = self.heap.list(span)?;
        for expr in exprs {
            list.push(self.evaluate(expr, scope)?, span)?;
        }
        Ok(list)
    }

    /// Each hole shows as `print` would show it.
    fn template(
        &mut self,
        parts: &'a [Part<'a>],
        scope: &Env<'a>,
        span: Span,
    ) -> Result<Value<'a>> {
        let mut texts = Vec::new();
        for part in parts {
            let text = match part {
                Part::Text { text, .. } => unescape(text.text()),
                Part::Hole { value, span } => show(&[self.evaluate(value, scope)?], *span)?,
            };
            texts.push(self.heap.text(&[&text], span)?);
        }
        let texts: Vec<&str> = texts.iter().map(|text| &***text).collect();
        self.heap.text(&texts, span).map(Value::String)
    }

    /// The array that the last of `indices` selects from, and that index, which is in bounds.
    fn element(
        &mut self,
        array: &'a Expr<'a>,
        indices: &'a [Expr<'a>],
        scope: &Env<'a>,
    ) -> Result<(Array<'a>, usize)> {
        let (last, others) = indices.split_last().expect("the grammar asks for an index");
        let start = array.span();
        let mut array = self.evaluate(array, scope)?.array(start)?;
        for index in others {
            let item = array.get(self.index(&array, index, scope)?);
            array = item.array(start.to(index.span()))?;
        }
        self.index(&array, last, scope).map(|index| (array, index))
    }

    fn index(&mut self, array: &Array<'a>, index: &'a Expr<'a>, scope: &Env<'a>) -> Result<usize> {
        self.evaluate(index, scope)?.index_into(array, index.span())
    }

    fn call(
        &mut self,
        callee: &'a Expr<'a>,
        args: &'a [Expr<'a>],
        scope: &Env<'a>,
        span: Span,
    ) -> Result<Value<'a>> {
        if self.levels > MAX_LEVELS {
            return Err(Error::at(span, "the recursion is too deep", "no room for this call"));
        }
        match self.evaluate(callee, scope)? {
            Value::Function(function, home) => {
                let args = self.list(args, scope, span)?;
                self.enter(function, &home, args, span)
            }
            Value::Builtin(builtin) => {
                let args = self.list(args, scope, span)?;
                builtin::call(builtin, &args.items(), &self.heap, span)
            }
            other => Err(other.mismatch("a function", callee.span())),
        }
    }

    fn enter(
        &mut self,
        function: &'a Function<'a>,
        home: &Env<'a>,
        args: List<Value<'a>>,
        call: Span,
    ) -> Result<Value<'a>> {
        let Function { name, params, body, .. } = *function;
        if args.len() != params.len() {
            let report = argument_count(name.text(), params.len(), args.len(), call);
            return Err(report.label(name.span(), "declared here").into());
        }
        let scope = Scope::new(Some(home), params, args, body.stmts, call)?;
        Ok(self.sequence(body.stmts, &scope)?.unwrap_or(Value::Nothing))
    }
}

fn look_up<'a>(name: Token<'a>, scope: &Env<'a>) -> Result<Value<'a>> {
    match scope.get(name)? {
        Some(Found::Variable(value)) => Ok(value),
        Some(Found::Function(function, home)) => Ok(Value::Function(function, home)),
        None => Builtin::named(name.text()).map(Value::Builtin).ok_or_else(|| {
            Error::at(
                name.span(),
                format!("unknown name `{name}`"),
                "not declared before this place",
            )
        }),
    }
}

/// The text that the inside of a string stands for. Its pattern has checked the escapes.
fn unescape(written: &str) -> String {
    let mut chars = written.chars();
    let mut text = String::new();
    while let Some(c) = chars.next() {
        text.push(match c {
            '\\' => match chars.next() {
                Some('n') => '\n',
                Some('t') => '\t',
                escaped => escaped.expect("a backslash has a character after it"),
            },
            _ => c,
        });
    }
    text
}
