//! The declarations that settle choices: `%precedence`, `%greedy`, `%prefer` and `%lookahead`.

use std::collections::HashMap;

use ll1gen_runtime::Span;

use super::scope::Scope;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::model::{Grammar, Level, Operator, Symbol};
use crate::support::limits;
use crate::syntax::{Binding, Precedence, Reference, Selection, Statement, StatementKind, Text};

pub(super) fn resolve(statements: &[&Statement], grammar: &mut Grammar, scope: &mut Scope<'_>) {
    let mut ordered = HashMap::new();
    for statement in statements {
        match &statement.kind {
            StatementKind::Precedence(block) => {
                let Some(rule) = scope.rule(&block.rule) else { continue };
                let Text { value, span } = &block.rule;
                if let Some(first) = ordered.insert(rule, *span) {
                    scope.duplicate(&format!("`%precedence {value}`"), *span, first);
                }
                grammar.rules[rule].precedence = Some(levels(block, scope));
            }
            StatementKind::Greedy(tokens) => {
                for reference in tokens {
                    let named = scope.tokens(reference, Code::IdleGreedy).into_iter();
                    grammar.greedy.extend(named.map(|token| (token, reference.text().span)));
                }
            }
            StatementKind::Prefer(Selection::All(span)) => {
                grammar.rules.iter_mut().for_each(|rule| _ = rule.prefer.get_or_insert(*span));
            }
            StatementKind::Prefer(Selection::Listed(names)) => {
                for name in names {
                    let Some(rule) = scope.rule(name) else { continue };
                    grammar.rules[rule].prefer.get_or_insert(name.span);
                }
            }
            &StatementKind::Lookahead(lookahead) => {
                let words = scope.sources.slice(statement.span).trim_end_matches(';').trim_end();
                let span = Span::new(statement.span.start()..statement.span.start() + words.len());
                match grammar.lookahead {
                    Some((_, first)) if scope.are_in_one_file(first, span) => {
                        scope.duplicate("`%lookahead`", span, first);
                    }
                    // Each file says what it needs, and the grammar needs the most of these.
                    Some((other, _)) if other >= lookahead => {}
                    _ => grammar.lookahead = Some((lookahead, span)),
                }
            }
            _ => {}
        }
    }
}

fn levels(block: &Precedence, scope: &mut Scope<'_>) -> Vec<Level> {
    if block.levels.len() > limits::LEVELS {
        let Text { value, span } = &block.rule;
        let message =
            format!("`%precedence {value}` is over the limit of {} levels", limits::LEVELS);
        scope.diagnostics.push(Diagnostic::new(Code::Limit, *span, message));
    }
    let mut seen = HashMap::new();
    let mut levels = Vec::new();
    for (binding, references) in &block.levels {
        let mut operators = Vec::new();
        let named = references.iter().flat_map(|reference| {
            operators_of(reference, scope).into_iter().map(|own| (own, reference.text().span))
        });
        for (operator, span) in Vec::from_iter(named) {
            // One token may be both a prefix and an infix operator.
            let is_prefix = *binding == Binding::Prefix && matches!(operator, Operator::Token(_));
            if let Some(first) = seen.insert((operator.clone(), is_prefix), span) {
                scope.duplicate("this operator's level", span, first);
            }
            operators.push((operator, span));
        }
        levels.push(Level { binding: *binding, operators });
    }
    levels
}

/// Names of alternatives are looked up later, as their defaults are not known yet.
fn operators_of(reference: &Reference, scope: &mut Scope<'_>) -> Vec<Operator> {
    match reference {
        Reference::Name(name)
            if matches!(scope.find(&name.value), None | Some(Symbol::Rule(_))) =>
        {
            vec![Operator::Name(name.value.clone())]
        }
        _ => scope.tokens(reference, Code::IdleLevel).into_iter().map(Operator::Token).collect(),
    }
}
