//! The lines of a table about its tokens. Most serve only messages, recovery and completion.

use ll1gen_runtime::internal::{Field, Placement};

use super::punctuation::{Punctuation, roles};
use super::terminals::spelling;
use crate::bnf::{Action, ActionId, Bnf};
use crate::grammar::{Definition, Grammar, Mistake, Symbol, TokenId};
use crate::shape::{Form, Shape};
use crate::support::sorted::distinct;
use crate::support::text::json_string;
use crate::syntax::Text;
use crate::written::Written;

/// What each token does as punctuation: `pair "(" ")"`, `closer "end"`, `separator ","`.
pub(super) fn role_lines(written: &Written) -> Vec<String> {
    let spelling = |token: TokenId| written.grammar.tokens[token].spelling();
    let line = |(token, role): (TokenId, &Option<Punctuation>)| {
        Some(match (*role)? {
            Punctuation::Opens(closer) => format!("pair {} {}", spelling(token), spelling(closer)),
            Punctuation::Closes => return None,
            Punctuation::Closer => format!("closer {}", spelling(token)),
            Punctuation::Separator => format!("separator {}", spelling(token)),
            Punctuation::Terminator => format!("terminator {}", spelling(token)),
        })
    };
    TokenId::enumerate(&roles(&written.grammar)).filter_map(line).collect()
}

/// The words of the lines about `%insert`, and about what joins two lines.
pub(super) fn gap_lines(written: &Written) -> Vec<Vec<String>> {
    let Written { grammar, lexicon, .. } = written;
    let line = |words: &[&str], tokens: &[TokenId]| {
        let tokens = tokens.iter().map(|&token| spelling(grammar, token));
        Vec::from_iter(words.iter().map(|&word| word.to_owned()).chain(tokens))
    };
    let joins = lexicon.line_joins().into_iter().filter(|_| written.reads_gaps());
    let mut lines = Vec::from_iter(joins.map(|sign| line(&["join", &json_string(&sign)], &[])));
    for insertion in &grammar.insertions {
        lines.push(line(
            &["insert", &spelling(grammar, insertion.inserted), "before"],
            &insertion.before,
        ));
    }
    if !grammar.insertions.is_empty() {
        let inserted = Vec::from_iter(grammar.insertions.iter().map(|own| own.inserted));
        let before = lexicon.tokens_before(grammar, &written.lowered, &inserted);
        lines.push([vec!["insert_after".into()], before].concat());
    }
    lines
}

/// For each `%describe`: its line, and for a set a line for each member, so that a new one moves none.
pub(super) fn description_lines(grammar: &Grammar) -> Vec<Vec<String>> {
    let lines = |(symbol, words): &(Symbol, Text)| {
        let (name, members) = match *symbol {
            Symbol::Literal(token) | Symbol::Token(token) => {
                (grammar.tokens[token].spelling(), &[][..])
            }
            Symbol::Rule(rule) => (grammar.name(rule).into(), &[][..]),
            Symbol::Set(set) => {
                (grammar.sets[set].name.value.clone(), &grammar.sets[set].members[..])
            }
        };
        let mut lines = vec![format!("describe {name} {}", json_string(&words.value))];
        // The words of a set of one token would be said wherever that token can stand.
        if members.len() > 1 {
            lines.extend(members.iter().map(|&token| spelling(grammar, token)));
        }
        lines
    };
    grammar.descriptions.iter().map(lines).collect()
}

/// The words of the lines for `%mistake`.
pub(super) fn mistake_lines(grammar: &Grammar) -> Vec<Vec<String>> {
    let spell = |&token: &TokenId| spelling(grammar, token);
    let ignores_case = grammar.ignores_case && !grammar.mistakes.is_empty();
    let mut lines = Vec::from_iter(ignores_case.then(|| vec!["ignore_case".into()]));
    for Mistake { wrong, right, remark } in &grammar.mistakes {
        let mut words = vec!["mistake".to_owned()];
        words.extend(wrong.iter().map(|text| json_string(text)).chain(["=>".into()]));
        words.extend(right.iter().map(spell).chain(["say".into(), json_string(remark)]));
        lines.push(words);
    }
    lines
}

/// The two ends of each delimited token, without a fence: `delimiters "/*" "*/"`.
pub(super) fn delimiter_lines(written: &Written) -> Vec<String> {
    let matchers = written.grammar.modes.iter().flat_map(|mode| &mode.matchers);
    let line = |definition: &Definition| {
        let Definition::Delimited(ends) = definition else { return None };
        let [opener, closer] =
            [&ends.opener, &ends.closer].map(|parts| json_string(&parts.concat()));
        Some(format!("delimiters {opener} {closer}"))
    };
    distinct(matchers.filter_map(|matcher| line(&matcher.definition)))
}

/// The patterns that lose some text to another token: `overlap UPPER WORD`, or `word NAME`
/// if they lose it to a keyword.
pub(super) fn overlap_lines(written: &Written) -> Vec<String> {
    let line = |(winner, loser): (TokenId, TokenId)| {
        let (winner, loser) = (&written.grammar.tokens[winner], &written.grammar.tokens[loser]);
        match winner.literal() {
            _ if winner.is_skipped || loser.is_skipped || loser.literal().is_some() => None,
            Some(text) => {
                text.starts_with(char::is_alphabetic).then(|| format!("word {}", loser.spelling()))
            }
            None => Some(format!("overlap {} {}", winner.spelling(), loser.spelling())),
        }
    };
    distinct(written.lexicon.ties().filter_map(line))
}

/// For each rule, the words of a line that names the actions which end it: `node sum sum_add`.
pub(super) fn node_lines(
    written: &Written,
    bnf: &Bnf,
    action_name: &dyn Fn(ActionId) -> Option<String>,
) -> Vec<Vec<String>> {
    let mut by_rule = vec![Vec::new(); written.grammar.rules.len()];
    for action in bnf.used_actions() {
        if let Action::Build(plan, _) = bnf.actions[action]
            && let plan = &written.shape.plans[plan]
            && let (Some(rule), Some(_)) = (plan.rule, plan.variant)
        {
            by_rule[rule].extend(action_name(action));
        }
    }
    let mut lines = Vec::new();
    for (rule, actions) in written.grammar.rules.iter().zip(by_rule) {
        if !actions.is_empty() {
            lines.push([vec!["node".into(), rule.name.value.clone()], distinct(actions)].concat());
        }
    }
    lines
}

/// The words of the lines that say which field each part of an action fills: `action add builds …`.
pub(super) fn action_lines(
    shape: &Shape,
    bnf: &Bnf,
    action_name: &dyn Fn(ActionId) -> Option<String>,
) -> Vec<Vec<String>> {
    let line = |action: ActionId| {
        let words = placement(shape, &bnf.actions[action]).words()?;
        Some([vec!["action".into(), action_name(action)?], words].concat())
    };
    distinct(bnf.used_actions().into_iter().filter_map(line))
}

/// What an action does with its parts, in the runtime's terms.
pub(crate) fn placement(shape: &Shape, action: &Action) -> Placement {
    let (plan, parts) = match action {
        Action::Build(plan, parts) => (&shape.plans[*plan], parts),
        Action::Regroup(targets, gives) => return Placement::Deal(targets.clone(), *gives),
        Action::Keep(..) => return Placement::Keep,
        Action::Discard(_) => return Placement::Drop,
    };
    let Some(variant) = plan.variant else { return Placement::Pass(parts.len()) };
    let (own, name) =
        (&shape.types[plan.makes], |name: &str| name.trim_start_matches("r#").to_owned());
    // In `key:(NAME | STRING)` the author has named no field of the group, and means `key`.
    let is_nameless = plan.rule.is_none() && plan.fields.len() == 1 && !plan.has_label();
    let field = |index: usize| Field {
        name: name(&plan.fields[index].name),
        is_token: plan.stack_indices[index].is_none(),
    };
    Placement::Fill {
        is_rule: plan.rule.is_some(),
        variant: (own.form != Form::Struct).then(|| name(&own.variants[variant].name)),
        fields: parts.iter().map(|index| index.filter(|_| !is_nameless).map(field)).collect(),
    }
}
