//! The module `lossless`: the rules, what each action of the table does to their tree, and the
//! functions that build it.

use super::actions::Actions;
use super::ast::{type_name, types_in_order};
use super::entry::suffixes;
use super::layout::{Module, WIDTH, indent, joined, list};
use super::options::Options;
use crate::bnf::{Action, ActionId, Bnf, Effect};
use crate::grammar::RuleId;
use crate::shape::names::{self, Taken};
use crate::shape::{Form, ValueType};
use crate::support::sorted::distinct;
use crate::support::text::{rust_string, wrap};
use crate::written::Written;

/// The name of an action in a table that also serves the lossless tree.
///
/// An alternative with `=> _` builds no typed node, so its action is one that many share, or none.
/// Its rule then follows a colon, and the typed parser reads only what comes before that.
pub(super) fn action_name(
    written: &Written,
    bnf: &Bnf,
    actions: &Actions,
    action: ActionId,
) -> Option<String> {
    let name = actions.name(action);
    if let Action::Build(plan, _) = bnf.actions[action]
        && let (Some(rule), None) =
            (written.shape.plans[plan].rule, written.shape.plans[plan].variant)
    {
        return Some(format!("{}:{}", name.unwrap_or_default(), written.grammar.name(rule)));
    }
    name.map(Into::into)
}

pub(super) fn module(written: &Written, bnf: &Bnf, actions: &Actions, options: &Options) -> Module {
    let Written { grammar, shape, .. } = written;
    let (mut by_rule, mut others) = (vec![Vec::new(); grammar.rules.len()], Vec::new());
    for id in bnf.used_actions() {
        let Some(name) = action_name(written, bnf, actions, id) else { continue };
        let (name, Effect { takes, gives }) = (rust_string(&name), bnf.actions[id].effect());
        let rule = match bnf.actions[id] {
            Action::Build(plan, _) => shape.plans[plan].rule,
            _ => None,
        };
        match rule {
            Some(rule) => by_rule[rule].push(format!("{name}({takes})")),
            None => others.push(format!("{name}({takes} => {gives}),\n")),
        }
    }
    let (mut rules, mut taken) = (String::new(), Taken::default());
    let mut builders = vec![Vec::new(); shape.types.len()];
    for (rule, ends) in RuleId::enumerate(&by_rule).filter(|(_, ends)| !ends.is_empty()) {
        let name = grammar.name(rule);
        let variant = taken.claim_camel(&names::upper_camel(name));
        builders[shape.rules[rule].makes].push(variant.clone());
        let start = joined(&format!("{variant} ="), &format!("{} [", rust_string(name)), 3);
        rules += &(list(&start, &distinct(ends.clone()), "]", 3) + "\n");
    }
    let mut types = String::new();
    for (id, own) in types_in_order(shape).into_iter().filter(|(_, own)| own.form != Form::Plain) {
        let mut words = [vec![format!("{}:", own.name)], builders[id].clone()].concat();
        words.last_mut().expect("there is a name").push(',');
        types.extend((words.len() > 1).then(|| wrap(&words, WIDTH - 12, "    ") + "\n"));
    }
    let roots = grammar.starts.iter().map(|&start| shape.rules[start].makes).map(|id| {
        let stack = format!("{},", actions.stack_name(ValueType::Type(id), 0));
        joined(&format!("{}:", type_name(shape, id)), &stack, 3) + "\n"
    });
    let sections = [
        ("rules", rules),
        ("others", distinct(others).concat()),
        ("types", types),
        ("roots", distinct(roots).concat()),
    ];
    let description =
        sections.map(|(name, lines)| format!("{name} {{\n{}}}\n", indent(&lines))).concat();
    let visibility = options.visibility.keyword();
    let mut body = format!(
        "use ll1gen_runtime::{{SyntaxError, v2}};\n\nv2::lossless! {{\n{}}}\n",
        indent(&description)
    );
    for (&start, suffix) in grammar.starts.iter().zip(suffixes(grammar)) {
        let rule = grammar.name(start);
        let heading = list(
            &format!("{visibility} fn recover_{suffix}("),
            &["text: &str"],
            ") -> (Tree, Vec<SyntaxError>) {",
            1,
        );
        body += &format!(
            "\n/// The lossless tree of a text as `{rule}`, and the text's mistakes.\n\
             #[must_use]\n{heading}\n    v2::lossless!(text, {})\n}}\n",
            rust_string(rule)
        );
    }
    Module {
        doc: "The lossless tree, which has a node for each rule and every byte of the text. After a\n\
              rule stand the actions that end it, each with the number of parts that it takes.",
        visibility,
        name: "lossless",
        allowed: &[
            "dead_code",
            "non_camel_case_types",
            "clippy::enum_variant_names",
            "clippy::unicode_not_nfc",
        ],
        body,
        ..Module::default()
    }
}
