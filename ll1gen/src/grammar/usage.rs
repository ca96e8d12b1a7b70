//! Warnings about rules, tokens and flags that nothing uses.

use super::model::{Alternative, Condition, Grammar, RuleId, Symbol, TokenId};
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
            if let Symbol::Rule(used) = symbol {
                uses[id].push(used.index());
            }
        }
        let symbols = rule.alternatives.iter().flat_map(|own| own.symbols().chain(own.tested()));
        symbols.flat_map(|symbol| grammar.members(symbol)).for_each(|&token| is_used[token] = true);
        for listed in rule.alternatives.iter().flat_map(Alternative::exceptions) {
            let excepted = listed.iter().flat_map(|(symbol, _)| grammar.members(symbol)).copied();
            grammar.tokens_except(listed).chain(excepted).for_each(|token| is_used[token] = true);
        }
    }
    // A set that nothing uses has its own warning, and a reserved word may be in no rule.
    grammar.sets.iter().flat_map(|set| &set.members).for_each(|&token| is_used[token] = true);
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
    warn_of_untested_flags(grammar, sources, diagnostics);
}

fn warn_of_untested_flags(grammar: &Grammar, sources: &Sources, diagnostics: &mut Diagnostics) {
    let mut tested = 0;
    let alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
    for item in alternatives.flat_map(Alternative::all_items) {
        if let Some(Condition::Flags(flags)) = item.condition() {
            tested |= grammar.flag_bits(flags).named();
        }
    }
    for (index, flag) in grammar.flags.iter().enumerate() {
        if tested >> index & 1 == 0 && !sources.is_imported(flag.span) {
            let message = format!("nothing tests the flag `{}`", flag.value);
            let help = format!(
                "start an alternative with `[+{0}]` or `[~{0}]`, or remove the flag",
                flag.value
            );
            diagnostics.push(Diagnostic::new(Code::IdleFlag, flag.span, message).help(help));
        }
    }
}
