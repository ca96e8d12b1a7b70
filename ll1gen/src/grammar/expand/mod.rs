//! Puts the arguments into templates, and adds each `|=` to its rule. After this there are neither.
//!
//! ```text
//! list<item> = item ("," item)*;
//! call = NAME list<expr>;            call = NAME (expr ("," expr)*) | "nothing";
//! call |= "nothing";
//! ```

mod size;
mod templates;

use std::collections::HashMap;

use ll1gen_runtime::internal::closest;

use crate::diagnostic::source::Sources;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Refused};
use crate::support::limits;
use crate::syntax::{self, Alternative, Reference, Statement, StatementKind, Text, over_limit};
use templates::Expander;

/// A rule with all of its alternatives, which use no template.
pub(super) struct Rule<'a> {
    pub head: &'a syntax::Rule,
    pub alternatives: Vec<Alternative<Reference>>,
}

/// The rules in the order of their definitions.
pub(super) fn rules<'a>(
    statements: &[&'a Statement],
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Rule<'a>>, Refused> {
    let written = statements.iter().filter_map(|statement| match &statement.kind {
        StatementKind::Rule(rule) => Some((rule, statement.span)),
        _ => None,
    });
    let (templates, rules): (Vec<_>, Vec<_>) =
        written.partition(|(rule, _)| !rule.parameters.is_empty());
    let (extensions, rules): (Vec<_>, Vec<_>) =
        rules.into_iter().map(|(rule, _)| rule).partition(|rule| rule.is_extension);

    let mut expander = Expander::new(&templates, sources, diagnostics);
    let mut expanded = Vec::new();
    for head in rules {
        expanded.push(Rule { head, alternatives: expander.rule(head)? });
    }
    let by_name: HashMap<_, _> = (expanded.iter().enumerate())
        .map(|(index, rule)| (rule.head.name.value.as_str(), index))
        .collect();
    for extension in extensions {
        let alternatives = expander.rule(extension)?;
        match by_name.get(extension.name.value.as_str()) {
            Some(&rule) => expanded[rule].alternatives.extend(alternatives),
            None if templates.iter().any(|(other, _)| other.name.value == extension.name.value) => {
                expander.diagnostics.push(templates::cannot_take(&extension.name, "`|=`"));
            }
            None => {
                expander.diagnostics.push(nothing_to_extend(extension, by_name.keys().copied()))
            }
        }
        if let Some(builds) = &extension.builds {
            let message = "`as` and `like` belong to a rule's definition, and not to `|=`";
            expander.diagnostics.push(Diagnostic::new(Code::Misuse, builds.span, message));
        }
    }
    // Without a rule there is an error that says more.
    if !expanded.is_empty() {
        expander.check_unused(&templates);
    }
    for rule in expanded.iter().filter(|rule| rule.alternatives.len() > limits::ALTERNATIVES) {
        let Text { value, span } = &rule.head.name;
        diagnostics.push(over_limit(value, *span, limits::ALTERNATIVES, "alternatives"));
    }
    diagnostics.check().map(|()| expanded)
}

fn nothing_to_extend<'a>(rule: &syntax::Rule, known: impl Iterator<Item = &'a str>) -> Diagnostic {
    let message = format!("there is no rule `{}` for `|=` to add to", rule.name.value);
    let error = Diagnostic::new(Code::UnknownName, rule.name.span, message);
    match closest(&rule.name.value, known) {
        Some(meant) => error.did_you_mean(meant),
        None => error.help("define it with `=`, or `%import` the file that does"),
    }
}
