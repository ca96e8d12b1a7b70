//! Writes the `%precedence` lines that a conflict between operators calls for.

use std::collections::HashSet;

use super::forms::{Form, FormFinder};
use crate::bnf::{Bnf, NonterminalId, Sets, Symbol};
use crate::grammar::{Binding, Grammar, Operator, RuleId, TokenId};
use crate::shape::Shape;

/// Infix operators as most languages order them, loosest first. Others go above them.
const CUSTOM: [(&str, &str); 12] = [
    ("right", "= := += -= -> =>"),
    ("right", "?"),
    ("left", "|| or"),
    ("left", "&& and"),
    ("left", "== != <> ~= < <= > >="),
    ("left", "|"),
    ("left", "&"),
    ("left", "<< >>"),
    ("left", "+ -"),
    ("left", "* / % //"),
    ("prefix", ""),
    ("right", "^ **"),
];
/// The rank of `prefix`. Those of `CUSTOM` count from 1.
const PREFIX: usize = 11;

/// What would settle a conflict between operators.
pub(crate) enum Suggestion {
    /// These lines of a `%precedence` block, loosest first.
    Levels(Vec<String>),
    /// A rule that cannot start with this token, for the second of two operands side by side.
    RuleWithout(TokenId),
}

/// The fix, if `token` is an operator of the rule and levels are lacking. `bnf` is as lowered.
pub(crate) fn suggest(
    grammar: &Grammar,
    shape: &Shape,
    bnf: &Bnf,
    rule: RuleId,
    token: TokenId,
) -> Option<Suggestion> {
    let sets = Sets::new(bnf);
    let finder = FormFinder::new(grammar, shape, bnf, &sets, rule);
    let forms = finder.forms();
    let takes_token = |form: &Form| {
        finder.has_left_operand(form) && finder.operator_tokens(form).contains(&token)
    };
    // A rule that only wraps forms of another can start and end with itself too, but is not meant.
    let own = Some(Symbol::Nonterminal(NonterminalId::new(rule.index())));
    let is_meant =
        bnf.nonterminals[rule.index()].productions.iter().any(|written| written.head() == own)
            || forms.iter().any(|form| form.production.matching().skip(1).last() == own);
    if !is_meant
        || !forms.iter().any(takes_token)
        || !forms.iter().any(|form| finder.has_right_operand(form))
    {
        return None;
    }
    let declared = grammar.rules[rule].precedence.as_deref();
    let is_declared = |operator: &Operator, is_prefix: bool| {
        let mut levels = declared.unwrap_or_default().iter();
        levels.any(|level| {
            let fits = matches!(operator, Operator::Name(_))
                || is_prefix == (level.binding == Binding::Prefix);
            fits && level.operators.iter().any(|(other, _)| other == operator)
        })
    };
    // By rank: what stands on that line. Operators without a custom come first, and postfix last.
    let (mut lines, mut seen) = (vec![Vec::new(); CUSTOM.len() + 3], HashSet::new());
    for form in &forms {
        let (has_left, has_right) = (finder.has_left_operand(form), finder.has_right_operand(form));
        let names = finder.names(form);
        if !has_left && !has_right
            || names.iter().any(|name| is_declared(&Operator::Name(name.to_string()), !has_left))
        {
            continue;
        }
        if finder.is_juxtaposition(form) {
            lines[CUSTOM.len() + 1].extend(names.first().map(|name| name.to_string()));
            continue;
        }
        for id in finder.operator_tokens(form) {
            let is_it = |text| Some(text) == grammar.tokens[id].literal();
            let rank = match (has_left, has_right) {
                (false, _) => PREFIX,
                (true, false) => CUSTOM.len() + 2,
                (true, true) => CUSTOM
                    .iter()
                    .position(|(_, all)| all.split(' ').any(is_it))
                    .map_or(0, |at| at + 1),
            };
            if !is_declared(&Operator::Token(id), !has_left) && seen.insert((id, has_left)) {
                lines[rank].push(grammar.tokens[id].written());
            }
        }
    }
    let binding = |rank: usize| {
        rank.checked_sub(1).and_then(|at| CUSTOM.get(at)).map_or("left", |line| line.0)
    };
    let lines: Vec<_> = lines
        .iter()
        .enumerate()
        .filter(|(_, all)| !all.is_empty())
        .map(|(rank, all)| format!("    {} {};", binding(rank), all.join(" ")))
        .collect();
    if !lines.is_empty() {
        return Some(Suggestion::Levels(lines));
    }
    let ways = || forms.iter().filter(|form| takes_token(form));
    let is_contested = ways().any(|form| finder.is_juxtaposition(form))
        && ways().any(|form| !finder.is_juxtaposition(form));
    is_contested.then_some(Suggestion::RuleWithout(token))
}
