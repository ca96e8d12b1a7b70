//! The demo language by recursive descent, with a Pratt loop for operators.

use super::cursor::{Cursor, Parsed};
use crate::contestants::ast::{BinaryOp, Expr, Stmt, UnaryOp};
use crate::contestants::store::Store;
use crate::contestants::tokens::demo::Token;

pub fn parse_program<'a, S: Store<'a>>(text: &'a str, store: S) -> Parsed<S::List<Stmt<'a, S>>> {
    Parser::new(text, store).stmts_until(Token::EOF)
}

pub fn parse_expr<'a, S: Store<'a>>(text: &'a str, store: S) -> Parsed<Expr<'a, S>> {
    Parser::new(text, store).expr_until(Token::EOF)
}

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Lowest,
    Or,
    And,
    Comparison,
    Sum,
    Product,
}

struct Parser<'a, S: Store<'a>> {
    tokens: Cursor<'a, Token>,
    store: S,
    stmts: S::Scratch<Stmt<'a, S>>,
    exprs: S::Scratch<Expr<'a, S>>,
    names: S::Scratch<&'a str>,
}

impl<'a, S: Store<'a>> Parser<'a, S> {
    fn new(text: &'a str, store: S) -> Self {
        Self {
            tokens: Cursor::new(text),
            store,
            stmts: Default::default(),
            exprs: Default::default(),
            names: Default::default(),
        }
    }

    fn stmts_until(&mut self, closer: Token) -> Parsed<S::List<Stmt<'a, S>>> {
        let mut list = S::open(&self.stmts);
        while !self.tokens.eat(closer) {
            let stmt = self.stmt()?;
            S::push(&mut self.stmts, &mut list, stmt);
        }
        Ok(self.store.close(&mut self.stmts, list))
    }

    fn stmt(&mut self) -> Parsed<Stmt<'a, S>> {
        let store = self.store;
        Ok(match self.tokens.next {
            Token::Let => {
                self.tokens.advance();
                let name = self.tokens.expect(Token::Name)?;
                self.tokens.expect(Token::Assign)?;
                Stmt::Let(name, self.expr_until(Token::Semicolon)?)
            }
            Token::If => {
                let test = self.keyword_and_test()?;
                let then = store.alloc(self.stmt()?);
                let otherwise = if self.tokens.eat(Token::Else) {
                    Some(store.alloc(self.stmt()?))
                } else {
                    None
                };
                Stmt::If(test, then, otherwise)
            }
            Token::While => Stmt::While(self.keyword_and_test()?, store.alloc(self.stmt()?)),
            Token::Print => {
                self.tokens.advance();
                self.tokens.expect(Token::LParen)?;
                let args = self.exprs_until(Token::RParen)?;
                self.tokens.expect(Token::Semicolon)?;
                Stmt::Print(args)
            }
            Token::Fn => self.function()?,
            Token::Return => {
                self.tokens.advance();
                if self.tokens.eat(Token::Semicolon) {
                    Stmt::Return(None)
                } else {
                    Stmt::Return(Some(self.expr_until(Token::Semicolon)?))
                }
            }
            Token::LBrace => {
                self.tokens.advance();
                Stmt::Block(self.stmts_until(Token::RBrace)?)
            }
            _ => {
                let expr = self.expr_above(Level::Lowest)?;
                if self.tokens.eat(Token::Assign) {
                    Stmt::Assign(expr, self.expr_until(Token::Semicolon)?)
                } else {
                    self.tokens.expect(Token::Semicolon)?;
                    Stmt::Expr(expr)
                }
            }
        })
    }

    fn keyword_and_test(&mut self) -> Parsed<Expr<'a, S>> {
        self.tokens.advance();
        self.tokens.expect(Token::LParen)?;
        self.expr_until(Token::RParen)
    }

    fn function(&mut self) -> Parsed<Stmt<'a, S>> {
        self.tokens.advance();
        let name = self.tokens.expect(Token::Name)?;
        self.tokens.expect(Token::LParen)?;
        let mut list = S::open(&self.names);
        let mut more = self.tokens.next != Token::RParen;
        while more {
            S::push(&mut self.names, &mut list, self.tokens.expect(Token::Name)?);
            more = self.tokens.eat(Token::Comma);
        }
        let params = self.store.close(&mut self.names, list);
        self.tokens.expect(Token::RParen)?;
        self.tokens.expect(Token::LBrace)?;
        Ok(Stmt::Function(name, params, self.stmts_until(Token::RBrace)?))
    }

    #[inline]
    fn expr_until(&mut self, closer: Token) -> Parsed<Expr<'a, S>> {
        let expr = self.expr_above(Level::Lowest)?;
        self.tokens.expect(closer)?;
        Ok(expr)
    }

    fn exprs_until(&mut self, closer: Token) -> Parsed<S::List<Expr<'a, S>>> {
        let mut list = S::open(&self.exprs);
        let mut more = self.tokens.next != closer;
        while more {
            let expr = self.expr_above(Level::Lowest)?;
            S::push(&mut self.exprs, &mut list, expr);
            more = self.tokens.eat(Token::Comma);
        }
        self.tokens.expect(closer)?;
        Ok(self.store.close(&mut self.exprs, list))
    }

    /// An expression whose binary operators all bind tighter than `floor`.
    fn expr_above(&mut self, floor: Level) -> Parsed<Expr<'a, S>> {
        let store = self.store;
        let mut expr = self.primary()?;
        loop {
            if self.tokens.eat(Token::LParen) {
                expr = Expr::Call(store.alloc(expr), self.exprs_until(Token::RParen)?);
            } else if self.tokens.eat(Token::LBracket) {
                if self.tokens.next == Token::RBracket {
                    return Err(self.tokens.unexpected());
                }
                expr = Expr::Index(store.alloc(expr), self.exprs_until(Token::RBracket)?);
            } else {
                break;
            }
        }
        let mut previous = Level::Lowest;
        while let Some((op, level)) = binary_op(self.tokens.next)
            && level > floor
        {
            if level == Level::Comparison && previous == Level::Comparison {
                return Err(self.tokens.unexpected());
            }
            previous = level;
            self.tokens.advance();
            expr = Expr::Binary(store.alloc(expr), op, store.alloc(self.expr_above(level)?));
        }
        Ok(expr)
    }

    // Inlined, so that a plain operand costs one call.
    #[inline(always)]
    fn primary(&mut self) -> Parsed<Expr<'a, S>> {
        Ok(match self.tokens.next {
            Token::Name => Expr::Name(self.tokens.take()),
            Token::Number => Expr::Number(self.tokens.take()),
            Token::String => Expr::String(self.tokens.take()),
            Token::True => {
                self.tokens.advance();
                Expr::True
            }
            Token::False => {
                self.tokens.advance();
                Expr::False
            }
            Token::Minus => self.unary(UnaryOp::Negate)?,
            Token::Not => self.unary(UnaryOp::Not)?,
            Token::LParen => {
                self.tokens.advance();
                self.expr_until(Token::RParen)?
            }
            Token::LBracket => {
                self.tokens.advance();
                Expr::Array(self.exprs_until(Token::RBracket)?)
            }
            _ => return Err(self.tokens.unexpected()),
        })
    }

    fn unary(&mut self, op: UnaryOp) -> Parsed<Expr<'a, S>> {
        self.tokens.advance();
        let operand = self.expr_above(Level::Product)?;
        Ok(Expr::Unary(op, self.store.alloc(operand)))
    }
}

#[inline]
fn binary_op(token: Token) -> Option<(BinaryOp, Level)> {
    Some(match token {
        Token::Or => (BinaryOp::Or, Level::Or),
        Token::And => (BinaryOp::And, Level::And),
        Token::Eq => (BinaryOp::Eq, Level::Comparison),
        Token::Ne => (BinaryOp::Ne, Level::Comparison),
        Token::Lt => (BinaryOp::Lt, Level::Comparison),
        Token::Le => (BinaryOp::Le, Level::Comparison),
        Token::Gt => (BinaryOp::Gt, Level::Comparison),
        Token::Ge => (BinaryOp::Ge, Level::Comparison),
        Token::Plus => (BinaryOp::Add, Level::Sum),
        Token::Minus => (BinaryOp::Sub, Level::Sum),
        Token::Star => (BinaryOp::Mul, Level::Product),
        Token::Slash => (BinaryOp::Div, Level::Product),
        Token::Percent => (BinaryOp::Rem, Level::Product),
        _ => return None,
    })
}
