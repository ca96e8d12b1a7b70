//! A tree as indented lines.

use std::io::{self, Write};
use std::ops::Range;

use ll1gen::internal::{Interpreter, Label, Step, Tree, json_string};

/// Deeper nodes say their depth instead, so that the output stays linear in the input.
const MAX_INDENT: usize = 60;

/// Writes a line for each rule and token, with its bytes.
pub fn write_tree(
    out: &mut dyn Write,
    interpreter: &Interpreter<'_>,
    tree: &Tree<'_>,
    text: &str,
) -> io::Result<()> {
    let mut spans = spans(interpreter, tree).into_iter();
    let mut depth = 0;
    for step in tree.walk() {
        let line = match step {
            Step::Enter(Label::Token(token)) if token.span.is_empty() => {
                format!("<missing> {}", interpreter.engine.rows().spelling(token.kind))
            }
            Step::Enter(Label::Token(token)) => {
                format!("{} {:?}", json_string(&text[token.span.range()]), token.span)
            }
            Step::Enter(label) => match interpreter.rule_name(label) {
                Some(rule) => format!("{rule} {:?}", spans.next().unwrap_or_default()),
                None => continue,
            },
            Step::Leave(label) => {
                depth -= usize::from(interpreter.rule_name(label).is_some());
                continue;
            }
        };
        let mark = if depth > MAX_INDENT { format!("[{depth}] ") } else { String::new() };
        writeln!(out, "{:1$}{mark}{line}", "", 2 * depth.min(MAX_INDENT))?;
        depth += usize::from(!matches!(step, Step::Enter(Label::Token(_))));
    }
    Ok(())
}

/// The bytes of each rule's node, in the order in which a walk enters them.
fn spans(interpreter: &Interpreter<'_>, tree: &Tree<'_>) -> Vec<Range<usize>> {
    let (mut spans, mut open) = (Vec::<Range<usize>>::new(), Vec::new());
    // How many of the open nodes have met a token, and where the last token ended.
    let (mut started, mut end) = (0, 0);
    for step in tree.walk() {
        match step {
            Step::Enter(Label::Token(token)) => {
                open[started..]
                    .iter()
                    .for_each(|&node: &usize| spans[node].start = token.span.start());
                (started, end) = (open.len(), token.span.end());
            }
            Step::Enter(label) if interpreter.rule_name(label).is_some() => {
                open.push(spans.len());
                spans.push(end..end);
            }
            Step::Leave(label) if interpreter.rule_name(label).is_some() => {
                open.pop().into_iter().for_each(|node| spans[node].end = end);
                started = started.min(open.len());
            }
            _ => {}
        }
    }
    spans
}
