//! Looks up the names in rules, and finds the entry points.

use std::collections::HashMap;

use super::scope::Scope;
use crate::diagnostic::source::Sources;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::expand;
use crate::grammar::model::{Alternative, Condition, Grammar, Item, Rule, RuleId, Symbol};
use crate::support::limits;
use crate::syntax::{self, Atom, Reference, Statement, StatementKind};

pub(super) fn resolve(written: &[expand::Rule<'_>], scope: &mut Scope<'_>) -> Vec<Rule> {
    let rule = |(id, rule): (RuleId, &expand::Rule<'_>)| Rule {
        name: rule.head.name.clone(),
        doc: rule.head.doc.clone(),
        builds: rule.head.builds.as_ref().and_then(|name| scope.rule(name)).unwrap_or(id),
        alternatives: alternatives(&rule.alternatives, scope),
        is_like: rule.head.is_like,
        precedence: None,
        prefer: None,
    };
    let mut rules: Vec<_> = RuleId::enumerate(written).map(rule).collect();
    follow_as(&mut rules, written, scope);
    rules
}

fn alternatives(
    written: &[syntax::Alternative<Reference>],
    scope: &mut Scope<'_>,
) -> Vec<Alternative> {
    let resolve = |written: &syntax::Alternative<Reference>| Alternative {
        items: written.items.iter().filter_map(|written| item(written, scope)).collect(),
        naming: written.naming.clone(),
        doc: written.doc.clone(),
        span: written.span,
    };
    written.iter().map(resolve).collect()
}

/// `None` after an error.
fn item(written: &syntax::Item<Reference>, scope: &mut Scope<'_>) -> Option<Item> {
    let atom = match &written.atom {
        Atom::Symbol(reference) => Atom::Symbol(scope.symbol(reference)?),
        Atom::Group(branches) => Atom::Group(alternatives(branches, scope)),
        Atom::Except(listed) => {
            let token = |(reference, span): &(Reference, _)| match scope.symbol(reference)? {
                Symbol::Rule(_) => {
                    let name = &reference.text().value;
                    scope.misuse(*span, format!("`{name}` is a rule, but `~(...)` takes tokens"))
                }
                token => Some((token, *span)),
            };
            Atom::Except(listed.iter().filter_map(token).collect())
        }
        Atom::Condition(condition) => Atom::Condition(match condition {
            syntax::Condition::SameLine => Condition::SameLine,
            syntax::Condition::Adjacent => Condition::Adjacent,
            syntax::Condition::Flags(flags) => Condition::Flags(flags.clone()),
            syntax::Condition::Not(written) => {
                let branches = alternatives(written, scope);
                // A branch that lost an unknown name would give a second error.
                scope.diagnostics.check().ok()?;
                Condition::Not(branches)
            }
        }),
    };
    let syntax::Item { repeat, is_lazy, span, .. } = *written;
    Some(Item {
        label: written.label.clone(),
        atom,
        flags: written.flags.clone(),
        repeat,
        is_lazy,
        span,
    })
}

/// Makes each `builds` the end of its chain of `as`.
fn follow_as(rules: &mut [Rule], written: &[expand::Rule<'_>], scope: &mut Scope<'_>) {
    // Each round doubles the length that has been followed.
    for _ in 0..=rules.len().ilog2() {
        for index in 0..rules.len() {
            rules[index].builds = rules[rules[index].builds].builds;
        }
    }
    let ends = rules.iter().map(|rule| written[rule.builds].head);
    let mut ends = ends.filter_map(|head| Some((head.builds.as_ref()?, head.is_like)));
    let is_rule = |name: &str| matches!(scope.find(name), Some(Symbol::Rule(_)));
    if let Some((name, is_like)) = ends.find(|(name, _)| is_rule(&name.value)) {
        let word = if is_like { "like" } else { "as" };
        scope.misuse::<()>(name.span, format!("`{word} {}` leads round in a circle", name.value));
    }
}

/// The rules of the outermost file's `%start`, or else that file's first rule. A file that only
/// adds to others has none, and starts at the first rule that it imports.
pub(super) fn entry_points(
    statements: &[&Statement],
    rules: &[expand::Rule<'_>],
    sources: &Sources,
    scope: &mut Scope<'_>,
) -> Vec<RuleId> {
    let (mut starts, mut seen) = (Vec::new(), HashMap::new());
    for statement in statements.iter().filter(|statement| !sources.is_imported(statement.span)) {
        let StatementKind::Start(names) = &statement.kind else { continue };
        for name in names {
            match seen.insert(&name.value, name.span) {
                Some(first) => {
                    scope.duplicate(&format!("the entry point `{}`", name.value), name.span, first);
                }
                None => starts.extend(scope.rule(name)),
            }
        }
    }
    if starts.is_empty() {
        let own = rules.iter().position(|rule| !sources.is_imported(rule.head.name.span));
        starts.push(RuleId::new(own.unwrap_or(0)));
    }
    starts
}

/// Checks the items that depend on the rest of the grammar: `x*?` and `~(...)`.
pub(super) fn check(grammar: &Grammar, sources: &Sources, diagnostics: &mut Diagnostics) {
    let mut except_tokens = 0;
    for rule in &grammar.rules {
        for item in rule.alternatives.iter().flat_map(Alternative::all_items) {
            if item.is_lazy && !rule.is_preferred() {
                diagnostics.push(lazy_without_preference(rule, item, sources));
            }
            let Atom::Except(listed) = &item.atom else { continue };
            except_tokens += grammar.tokens.len();
            if except_tokens > limits::EXCEPT_TOKENS {
                let limit = limits::EXCEPT_TOKENS;
                let message =
                    format!("the uses of `~(...)` times the tokens are over the limit of {limit}");
                let help = "give one that stands often a rule of its own";
                return diagnostics
                    .push(Diagnostic::new(Code::Limit, item.span, message).help(help));
            }
            if grammar.tokens_except(listed).next().is_none() {
                let message = "this leaves out every token of the grammar, so it matches nothing";
                diagnostics.push(Diagnostic::new(Code::Misuse, item.span, message));
            }
        }
    }
}

fn lazy_without_preference(rule: &Rule, item: &Item, sources: &Sources) -> Diagnostic {
    let (file, _) = sources.locate(rule.name.span);
    let end = file.span(file.text().len()..file.text().len());
    let name = &rule.name.value;
    let message = format!("`*?` is a preference, but the rule `{name}` is not in `%prefer`");
    Diagnostic::new(Code::LazyWithoutPreference, item.span, message)
        .help(format!("add `%prefer {name};`, or write `*` if the next token tells where to stop"))
        .fix(format!("Add `%prefer {name};`"), end, format!("\n%prefer {name};\n"))
}
