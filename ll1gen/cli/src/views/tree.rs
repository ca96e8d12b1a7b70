//! A tree as indented lines, as an S-expression, as JSON, or as a graph for Graphviz.

use std::io::{self, Write};

use ll1gen::internal::grammar::TokenId;
use ll1gen::internal::{Label, Step, Tree, Written, json_string};
use ll1gen_runtime::internal::Lexeme;
use ll1gen_runtime::{Span, SyntaxKind, printable};

use crate::views::columns::cut;
use crate::views::kinds::token_of;

/// Deeper nodes say their depth instead, so that the output stays linear in the input.
const MAX_INDENT: usize = 60;
/// Graphviz refuses very long strings, and nobody could read them in a box.
const MAX_LABEL: usize = 60;

/// The tree of a text.
#[derive(Clone, Copy, Debug)]
pub struct TreeView<'a> {
    pub written: &'a Written,
    pub tree: &'a Tree<'a>,
    pub text: &'a str,
}

/// A step of a walk that passes over groups.
#[derive(Clone, Copy)]
enum Event<'a> {
    Open(&'a str),
    Token(Lexeme),
    Close,
}

impl<'a> TreeView<'a> {
    /// Writes a line for each rule and token, with its bytes.
    pub fn write_lines(self, out: &mut dyn Write) -> io::Result<()> {
        let (grammar, tree) = (&self.written.grammar, self.written.lossless(self.tree, self.text));
        let is_parsed = |kind| {
            use SyntaxKind::{Error, Missing, Rule, Token};
            matches!(kind, Rule(_) | Token(_) | Missing(_) | Error)
        };
        let mut depth = 0;
        for event in tree.root().walk() {
            let node = match event {
                ll1gen_runtime::Event::Enter(node) => node,
                ll1gen_runtime::Event::Leave(node) => {
                    depth -= usize::from(matches!(node.kind(), SyntaxKind::Rule(_)));
                    continue;
                }
            };
            let (span, spelling) = (node.span(), |token: TokenId| grammar.tokens[token].spelling());
            let line = match (node.kind(), node.text()) {
                (SyntaxKind::Rule(rule), _) if depth == 0 => {
                    // The lossless root also has what is skipped before and after its tokens.
                    let parts = node.children().filter(|child| is_parsed(child.kind()));
                    let span = parts.map(|part| part.span()).reduce(Span::to).unwrap_or_default();
                    format!("{} {span:?}", grammar.name(rule))
                }
                (SyntaxKind::Rule(rule), _) => format!("{} {span:?}", grammar.name(rule)),
                (SyntaxKind::Missing(token), _) => format!("<missing> {}", spelling(token)),
                (SyntaxKind::Error, "") => "<missing> error".into(),
                (SyntaxKind::Token(token), "") => format!("{} {span:?}", spelling(token)),
                (kind, text) if is_parsed(kind) => format!("{} {span:?}", json_string(text)),
                _ => continue,
            };
            let mark = if depth > MAX_INDENT { format!("[{depth}] ") } else { String::new() };
            writeln!(out, "{:1$}{mark}{line}", "", 2 * depth.min(MAX_INDENT))?;
            depth += usize::from(matches!(node.kind(), SyntaxKind::Rule(_)));
        }
        Ok(())
    }

    /// Writes one line: `(rule child ...)`.
    pub fn write_sexp(self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.written.sexp(self.tree, self.text))
    }

    /// Writes one line with the lossless tree.
    pub fn write_json(self, out: &mut dyn Write) -> io::Result<()> {
        let (grammar, tree) = (&self.written.grammar, self.written.lossless(self.tree, self.text));
        let spelling = |token: TokenId| grammar.tokens[token].spelling();
        let mut is_first_child = true;
        for event in tree.root().walk() {
            let node = match event {
                ll1gen_runtime::Event::Enter(node) => node,
                ll1gen_runtime::Event::Leave(node) => {
                    out.write_all(if node.is_leaf() { b"}" } else { b"]}" })?;
                    is_first_child = false;
                    continue;
                }
            };
            let (name, repair) = match node.kind() {
                SyntaxKind::Rule(rule) => (grammar.name(rule).into(), ""),
                SyntaxKind::Error => ("error".into(), ""),
                SyntaxKind::Token(token)
                | SyntaxKind::Comment(token)
                | SyntaxKind::Skipped(token) => (spelling(token), ""),
                SyntaxKind::Missing(token) => (spelling(token), r#","repair":"missing""#),
                SyntaxKind::Unexpected(token) => (spelling(token), r#","repair":"unexpected""#),
                SyntaxKind::Invalid => ("%invalid".into(), r#","repair":"unexpected""#),
                SyntaxKind::ByteOrderMark => ("%bom".into(), ""),
                other => unreachable!("the runtime is of this version, and has no {other:?}"),
            };
            let comma = if std::mem::replace(&mut is_first_child, true) { "" } else { "," };
            let place = format!(r#""start":{},"end":{}"#, node.span().start(), node.span().end());
            let mut name = json_string(&name);
            for (key, value) in [("variant", node.variant()), ("field", node.field())] {
                name.extend(value.map(|value| format!(r#","{key}":{}"#, json_string(value))));
            }
            if node.is_leaf() {
                let text = json_string(node.text());
                write!(out, r#"{comma}{{"token":{name},"text":{text},{place}{repair}"#)?;
            } else {
                write!(out, r#"{comma}{{"rule":{name},{place},"children":["#)?;
            }
        }
        writeln!(out)
    }

    /// Writes a graph in the DOT language, with a node for each rule and token.
    pub fn write_dot(self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "digraph tree {{\n  ordering=out;")?;
        let (mut open, mut node) = (Vec::new(), 0);
        for event in self.events() {
            let (label, style) = match event {
                Event::Open(rule) => (rule.into(), ""),
                Event::Token(token) if token.is_missing => {
                    (self.name(token), ", shape=box, style=dashed")
                }
                Event::Token(token) if token.span.is_empty() => (self.name(token), ", shape=box"),
                Event::Token(token) => {
                    (cut(&self.text[token.span.range()], MAX_LABEL), ", shape=box")
                }
                Event::Close => {
                    open.pop();
                    continue;
                }
            };
            writeln!(out, "  n{node} [label=\"{}\"{style}];", dot_text(&label))?;
            if let Some(parent) = open.last() {
                writeln!(out, "  n{parent} -> n{node};")?;
            }
            open.extend(matches!(event, Event::Open(_)).then_some(node));
            node += 1;
        }
        writeln!(out, "}}")
    }

    fn events(self) -> impl Iterator<Item = Event<'a>> {
        self.tree.walk().filter_map(move |step| match step {
            Step::Enter(Label::Token(token)) => Some(Event::Token(token)),
            Step::Enter(label) => self.written.rule_name(label).map(Event::Open),
            Step::Leave(label) => self.written.rule_name(label).map(|_| Event::Close),
        })
    }

    /// What stands for a token without text: one that a repair inserted, or one of layout.
    fn name(self, token: Lexeme) -> String {
        let grammar = &self.written.grammar;
        let id = token_of(grammar, token.kind).expect("a tree holds only tokens");
        let spelling = grammar.tokens[id].spelling();
        if token.is_missing { format!("<missing> {spelling}") } else { spelling }
    }
}

/// Graphviz reads both backslash escapes and HTML entities in a label.
fn dot_text(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
