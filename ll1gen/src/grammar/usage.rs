//! Warnings about rules and tokens that nothing uses.

use super::model::{Alternative, Grammar, RuleId, Symbol, TokenId};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::graph;

pub(crate) fn warn_of_unused(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let mut is_used = vec![false; grammar.tokens.len()];
    let mut uses = vec![Vec::new(); grammar.rules.len()];
    for (id, rule) in RuleId::enumerate(&grammar.rules) {
        for symbol in rule.alternatives.iter().flat_map(Alternative::symbols) {
            match *symbol {
                Symbol::Literal(token) | Symbol::Token(token) => is_used[token] = true,
                Symbol::Rule(used) => uses[id].push(used.index()),
            }
        }
    }
    let is_reached = graph::reachable(&uses, grammar.starts.iter().map(|start| start.index()));
    for (_, rule) in RuleId::enumerate(&grammar.rules).filter(|&(id, _)| !is_reached[id]) {
        let message = format!("no entry point leads to the rule `{}`", rule.name.value);
        let help = "use it in another rule, name it in `%start`, or remove it";
        diagnostics.push(Diagnostic::new(Code::Unreachable, rule.name.span, message).help(help));
    }
    for (id, token) in TokenId::enumerate(grammar.lexed_tokens()) {
        if !is_used[id] && !token.is_skipped {
            let message = format!("no rule uses the token `{}`", token.written());
            let help = "if the parser should pass over it, declare it with `%skip`";
            diagnostics.push(Diagnostic::new(Code::UnusedToken, token.span, message).help(help));
        }
    }
}
