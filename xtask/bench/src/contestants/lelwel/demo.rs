//! The demo language by lelwel, and the digest of its tree.

use crate::contestants::tokens::{Unexpected, demo::Token};
use crate::digest::{Digest, Probe};
use anyhow::Result;
use generated::{Cst, Node, NodeRef, Parser, ParserCallbacks, Rule, Span};

pub fn parse_program(text: &str, probe: &mut Probe) -> Result<()> {
    let mut errors = Vec::new();
    let cst = Parser::new(text, &mut errors).parse(&mut errors);
    finish(&cst, &errors, probe)
}

pub fn parse_expr(text: &str, probe: &mut Probe) -> Result<()> {
    let mut errors = Vec::new();
    let cst = Parser::new(text, &mut errors).parse_expr(&mut errors);
    finish(&cst, &errors, probe)
}

fn finish(cst: &Cst, errors: &[usize], probe: &mut Probe) -> Result<()> {
    if let Some(&offset) = errors.first() {
        return Err(Unexpected(offset).into());
    }
    probe.show(cst, |cst| digest(cst, NodeRef::ROOT).expect("the root is no punctuation"));
    Ok(())
}

#[allow(clippy::all, unused)]
mod generated {
    use crate::contestants::tokens::demo::Token;
    type Diagnostic = usize;
    include!(concat!(env!("OUT_DIR"), "/lelwel-demo/generated.rs"));
}

impl<'a> ParserCallbacks<'a> for Parser<'a> {
    type Diagnostic = usize;
    type Context = ();

    fn create_tokens(
        _: &mut (),
        text: &'a str,
        errors: &mut Vec<usize>,
    ) -> (Vec<Token>, Vec<Span>) {
        super::callbacks::tokenize(text, errors)
    }

    fn create_diagnostic(&self, span: Span, _: String) -> usize {
        span.start
    }
}

/// Gives `None` for punctuation, and for keywords that only introduce a statement.
fn digest(cst: &Cst, node: NodeRef) -> Option<Digest> {
    let rule = match cst.get(node) {
        Node::Rule(rule, _) => rule,
        Node::Token(token, at) => return digest_token(token, cst.span_text(at)),
    };
    let mut children = cst.children(node).filter_map(|child| digest(cst, child));
    let kind = match rule {
        Rule::Program => "Program",
        Rule::LetStmt => "Let",
        Rule::AssignStmt => "Assign",
        Rule::ExprStmt => "Expr",
        Rule::IfStmt => "If",
        Rule::WhileStmt => "While",
        Rule::PrintStmt => "Print",
        Rule::Function => "Function",
        Rule::ReturnStmt => "Return",
        Rule::Block => "Block",
        Rule::Binary => "Binary",
        Rule::Unary => "Unary",
        Rule::Call => "Call",
        Rule::Index => "Index",
        Rule::Array => "Array",
        _ => return children.next(),
    };
    Some(Digest::node(kind, children))
}

fn digest_token(token: Token, text: &str) -> Option<Digest> {
    use Token::*;
    match token {
        Name => Some(Digest::leaf("Name", text)),
        Number => Some(Digest::leaf("Number", text)),
        String => Some(Digest::leaf("String", text)),
        True | False | Or | And | Not | Eq | Ne | Lt | Le | Gt | Ge | Plus | Minus | Star
        | Slash | Percent => Some(Digest::word(text)),
        _ => None,
    }
}
