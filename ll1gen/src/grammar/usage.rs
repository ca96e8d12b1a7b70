//! Warnings about rules and tokens that nothing uses.

use super::model::{Alternative, Grammar, RuleId, Symbol, TokenId};
use crate::diagnostic::source::Sources;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::support::graph;
use crate::syntax::Switch;

/// An imported file need not be used whole, so only the outermost is warned of.
pub(crate) fn warn_of_unused(grammar: &Grammar, sources: &Sources, diagnostics: &mut Diagnostics) {
    let mut is_used = vec![false; grammar.tokens.len()];
    let mut uses = vec![Vec::new(); grammar.rules.len()];
    for (id, rule) in RuleId::enumerate(&grammar.rules) {
        for symbol in rule.alternatives.iter().flat_map(Alternative::symbols) {
            match *symbol {
                Symbol::Literal(token) | Symbol::Token(token) => is_used[token] = true,
                Symbol::Rule(used) => uses[id].push(used.index()),
            }
        }
        for listed in rule.alternatives.iter().flat_map(Alternative::exceptions) {
            let excepted = listed.iter().filter_map(|(symbol, _)| symbol.token());
            grammar.tokens_except(listed).chain(excepted).for_each(|token| is_used[token] = true);
        }
    }
    // A token with `more` only starts another.
    for matcher in grammar.modes.iter().flat_map(|mode| &mode.matchers) {
        is_used[matcher.token] |=
            matcher.switches.iter().any(|(switch, _)| *switch == Switch::More);
    }
    let is_reached = graph::reachable(&uses, grammar.starts.iter().map(|start| start.index()));
    let unreached = RuleId::enumerate(&grammar.rules).filter(|&(id, _)| !is_reached[id]);
    for (_, rule) in unreached.filter(|(_, rule)| !sources.is_imported(rule.name.span)) {
        let message = format!("no entry point leads to the rule `{}`", rule.name.value);
        let help = "use it in another rule, name it in `%start`, or remove it";
        let warning = Diagnostic::new(Code::Unreachable, rule.name.span, message).help(help);
        diagnostics.push(match *grammar.starts {
            [only] => {
                warning.note(format!("the entry point is `{}`", grammar.rules[only].name.value))
            }
            _ => warning,
        });
    }
    for (id, token) in TokenId::enumerate(grammar.lexed_tokens()) {
        if !is_used[id] && !token.is_skipped && !sources.is_imported(token.span) {
            let message = format!("no rule uses the token `{}`", token.written());
            let help = "if the parser should pass over it, declare it with `%skip`";
            diagnostics.push(Diagnostic::new(Code::UnusedToken, token.span, message).help(help));
        }
    }
}
