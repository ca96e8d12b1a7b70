//! JSON by lelwel, and the digest of its tree.

use crate::contestants::tokens::{Unexpected, json::Token};
use crate::digest::{Digest, Probe};
use anyhow::Result;
use generated::{Cst, Node, NodeRef, Parser, ParserCallbacks, Rule, Span};

pub fn parse(text: &str, probe: &mut Probe) -> Result<()> {
    let mut errors = Vec::new();
    let cst = Parser::new(text, &mut errors).parse(&mut errors);
    if let Some(&offset) = errors.first() {
        return Err(Unexpected(offset).into());
    }
    probe.show(&cst, |cst| digest(cst, NodeRef::ROOT).expect("the root holds a value"));
    Ok(())
}

#[allow(clippy::all, unused)]
mod generated {
    use crate::contestants::tokens::json::Token;
    include!(concat!(env!("OUT_DIR"), "/lelwel-json/generated.rs"));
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

/// Gives `None` for punctuation.
fn digest(cst: &Cst, node: NodeRef) -> Option<Digest> {
    let children = || cst.children(node).filter_map(|child| digest(cst, child));
    Some(match cst.get(node) {
        Node::Rule(Rule::Object, _) => Digest::node("Object", children()),
        Node::Rule(Rule::Array, _) => Digest::node("Array", children()),
        Node::Rule(Rule::Member, _) => Digest::node("Member", children()),
        Node::Rule(..) => children().next()?,
        Node::Token(Token::String, at) => Digest::leaf("String", cst.span_text(at)),
        Node::Token(Token::Number, at) => Digest::leaf("Number", cst.span_text(at)),
        Node::Token(Token::True | Token::False | Token::Null, at) => {
            Digest::word(cst.span_text(at))
        }
        Node::Token(..) => return None,
    })
}
