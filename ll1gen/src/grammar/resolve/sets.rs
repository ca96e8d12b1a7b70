//! The declarations that name some tokens: `%set` and `%insert`.

use std::collections::BTreeSet;

use super::MatchedLiterals;
use super::scope::Scope;
use crate::diagnostic::Code;
use crate::grammar::model::{Grammar, Insertion, NamedSet, Symbol, TokenId, TokenSource};
use crate::support::graph;
use crate::support::sorted::distinct;
use crate::syntax::{
    Definition, Insert, Reference, SetDeclaration, SetTerm, Statement, StatementKind,
};

pub(super) fn resolve(
    statements: &[&Statement],
    grammar: &mut Grammar,
    matched_literals: MatchedLiterals,
    scope: &mut Scope<'_>,
) {
    let (mut declarations, mut inserts) = (Vec::new(), Vec::new());
    for statement in statements {
        let (name, doc, declaration, members) = match &statement.kind {
            StatementKind::Set(set) => (&set.name, &set.doc, Some(set), Vec::new()),
            StatementKind::Insert(insert) => {
                let tokens = both_tokens(insert, scope);
                inserts.extend(tokens.map(|tokens| (tokens, &insert.before)));
                (&insert.name, &insert.doc, None, Vec::from_iter(tokens.into_iter().flatten()))
            }
            _ => continue,
        };
        declarations.push(declaration);
        scope.sets.push(NamedSet { name: name.clone(), doc: doc.clone(), members });
    }
    let needs = declarations.iter().map(|set| set.map_or(Vec::new(), |set| sets_in(set, scope)));
    let needs = Vec::from_iter(needs);
    for group in graph::components(&needs) {
        let index = *group.iter().min().expect("a group has a member");
        let Some(set) = declarations[index] else { continue };
        if group.len() > 1 || needs[index].contains(&index) {
            scope.misuse::<()>(
                set.name.span,
                format!("the set `{}` is made of itself", set.name.value),
            );
        } else if let Some(members) = members(set, grammar, matched_literals, scope) {
            if members.is_empty() {
                scope.misuse::<()>(
                    set.name.span,
                    format!("the set `{}` has no token", set.name.value),
                );
            }
            scope.sets[index].members = members;
        }
    }
    for ([written, inserted], before) in inserts {
        let before = before.iter().flat_map(|token| scope.tokens(token, Code::IdleDeclaration));
        grammar.insertions.push(Insertion { written, inserted, before: distinct(before) });
    }
    grammar.sets.clone_from(&scope.sets);
}

/// The token that may be left out, and the one that is then inserted.
fn both_tokens(insert: &Insert, scope: &mut Scope<'_>) -> Option<[TokenId; 2]> {
    let written = scope.token(&insert.written, Code::IdleDeclaration)?;
    if !matches!(scope.tokens.all[written].source, TokenSource::Text | TokenSource::External) {
        let message = "a token that matches no text cannot be left out";
        return scope.misuse(insert.written.text().span, message);
    }
    let mut tokens = TokenId::enumerate(&scope.tokens.all);
    let (inserted, _) = tokens.find(|(_, token)| token.span == insert.name.span)?;
    Some([written, inserted])
}

/// The indices of the sets that one names.
fn sets_in(set: &SetDeclaration, scope: &Scope<'_>) -> Vec<usize> {
    let index = |term: &SetTerm| match &term.tokens {
        Reference::Name(name) => match scope.find(&name.value)? {
            Symbol::Set(other) => Some(other.index()),
            _ => None,
        },
        Reference::Literal(_) => None,
    };
    set.terms.iter().filter_map(index).collect()
}

/// `None` after a mistake, here or in what it names.
fn members(
    set: &SetDeclaration,
    grammar: &Grammar,
    matched_literals: MatchedLiterals,
    scope: &mut Scope<'_>,
) -> Option<Vec<TokenId>> {
    let mut members = BTreeSet::new();
    for SetTerm { is_removed, has_literals, tokens } in &set.terms {
        let tokens = if *has_literals {
            let name = scope.token(tokens, Code::IdleDeclaration)?;
            if !matches!(grammar.tokens[name].definition, Some(Definition::Pattern(_))) {
                return scope.misuse(tokens.text().span, "`* for` needs a token with a pattern");
            }
            [matched_literals(grammar, name)?, vec![name]].concat()
        } else {
            Some(scope.tokens(tokens, Code::IdleDeclaration)).filter(|own| !own.is_empty())?
        };
        for token in tokens {
            if *is_removed {
                members.remove(&token)
            } else {
                members.insert(token)
            };
        }
    }
    Some(Vec::from_iter(members))
}
