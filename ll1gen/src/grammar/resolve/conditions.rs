//! Declares the flags, and checks that each condition and each use of a flag means something.

use std::collections::HashSet;

use ll1gen_runtime::internal::closest;

use super::scope::Scope;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::model::{Alternative, Condition, Grammar, Item, Symbol};
use crate::support::limits;
use crate::syntax::{Atom, FlagState, Repeat, Statement, StatementKind, Text};

pub(super) fn resolve(statements: &[&Statement], grammar: &mut Grammar, scope: &mut Scope<'_>) {
    for statement in statements {
        let StatementKind::Flag(names) = &statement.kind else { continue };
        for name in names {
            match grammar.flags.iter().find(|flag| flag.value == name.value) {
                Some(first) if scope.are_in_one_file(first.span, name.span) => {
                    scope.duplicate(&format!("the flag `{}`", name.value), name.span, first.span);
                }
                // Files that are imported together may each declare it.
                Some(_) => {}
                None if grammar.flags.len() == limits::FLAGS => {
                    let message =
                        format!("the grammar is over the limit of {} flags", limits::FLAGS);
                    return scope.diagnostics.push(Diagnostic::new(
                        Code::Limit,
                        name.span,
                        message,
                    ));
                }
                None => grammar.flags.push(name.clone()),
            }
        }
    }
    // An unknown flag is reported at its first use only.
    let mut unknown = HashSet::new();
    let alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
    for item in alternatives.flat_map(Alternative::all_items) {
        scope.diagnostics.extend(mistake(grammar, item));
        let flags = match item.condition() {
            Some(Condition::Flags(tested)) => tested,
            _ => &item.flags,
        };
        let mut seen = Vec::<&Text>::new();
        for FlagState { name, .. } in flags {
            if grammar.flags.iter().all(|flag| flag.value != name.value) {
                let is_new = unknown.insert(&name.value) && !scope.diagnostics.is_full();
                scope.diagnostics.extend(is_new.then(|| unknown_flag(grammar, name)));
            } else if let Some(first) = seen.iter().find(|first| first.value == name.value) {
                let message = format!("the flag `{}` stands twice in one list", name.value);
                let error = Diagnostic::new(Code::BadCondition, name.span, message);
                scope.diagnostics.push(error.label(first.span, "first here"));
            } else {
                seen.push(name);
            }
        }
    }
}

fn mistake(grammar: &Grammar, item: &Item) -> Option<Diagnostic> {
    let error = |message| Diagnostic::new(Code::BadCondition, item.span, message);
    match &item.atom {
        Atom::Condition(_) if item.label.is_some() || item.repeat != Repeat::Once => {
            Some(error("a condition takes no input, so it can have no label, `?`, `*` or `+`"))
        }
        Atom::Symbol(Symbol::Rule(_)) | Atom::Group(_) => None,
        _ if !item.flags.is_empty() => Some(
            error("only the use of a rule can change flags")
                .help("to test flags, write them first in an alternative or in a group's branch"),
        ),
        Atom::Condition(not @ Condition::Not(_)) => grammar.forbidden(not).err(),
        _ => None,
    }
}

fn unknown_flag(grammar: &Grammar, Text { value, span }: &Text) -> Diagnostic {
    let error = Diagnostic::new(Code::UnknownName, *span, format!("there is no flag `{value}`"));
    match closest(value, grammar.flags.iter().map(|flag| flag.value.as_str())) {
        Some(meant) => error.did_you_mean(meant),
        None => error.help(format!("declare it with `%flag {value};`")),
    }
}
