//! A rule in the notation, with its `%precedence` and the doc comments of its alternatives.

use ll1gen::internal::grammar::{Alternative, Binding, Grammar, Level, Naming, Operator, RuleId};
use ll1gen::internal::wrap;

use super::html::{WIDTH, text};

pub fn rule(grammar: &Grammar, id: RuleId) -> String {
    let rule = &grammar.rules[id];
    let mut html = format!("<b>{}</b>", text(&rule.name.value));
    if rule.builds != id {
        let word = if rule.is_like { "like" } else { "as" };
        html += &format!(" {word} {}", text(grammar.name(rule.builds)));
    }
    match &rule.alternatives[..] {
        [only] if only.doc.is_empty() => html += &format!(" = {}", alternative(grammar, only)),
        several => {
            for (index, one) in several.iter().enumerate() {
                html.extend(one.doc.iter().map(|line| format!("\n    <i>/// {}</i>", text(line))));
                let sign = if index == 0 { '=' } else { '|' };
                html += &format!("\n    {sign} {}", alternative(grammar, one));
            }
        }
    }
    html.push(';');
    if rule.is_preferred() {
        html += &format!("\n\n%prefer {};", text(&rule.name.value));
    }
    if let Some(levels) = &rule.precedence {
        let lines: String = levels.iter().map(|one| level(grammar, one)).collect();
        html += &format!("\n\n%precedence {} {{\n{lines}}}", text(&rule.name.value));
    }
    html
}

fn alternative(grammar: &Grammar, alternative: &Alternative) -> String {
    let words = text(&wrap(&grammar.words(alternative), WIDTH - 16, "      "));
    match &alternative.naming {
        Some(Naming::Variant(name)) => format!("{words} <i>=&gt; {}</i>", text(&name.value)),
        Some(Naming::PassThrough(_)) => format!("{words} <i>=&gt; _</i>"),
        None => words,
    }
}

fn level(grammar: &Grammar, level: &Level) -> String {
    let binding = Binding::ALL.iter().filter(|(binding, _)| *binding == level.binding);
    let operators = level.operators.iter().map(|(operator, _)| match operator {
        Operator::Token(token) => grammar.tokens[*token].written(),
        Operator::Name(name) => name.clone(),
    });
    let words: Vec<_> = binding.map(|&(_, word)| word.into()).chain(operators).collect();
    format!("    {};\n", text(&wrap(&words, WIDTH, "        ")))
}
