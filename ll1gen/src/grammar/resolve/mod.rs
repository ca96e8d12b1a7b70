//! Looks up every name and literal. After this, none is unknown or defined twice.

mod choices;
mod conditions;
mod lexing;
mod messages;
mod rules;
mod scope;
mod sets;
mod tokens;

use ll1gen_runtime::Span;

use super::expand;
use super::model::{Grammar, TokenId};
use crate::diagnostic::source::Sources;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Refused};
use crate::support::limits;
use crate::syntax::{Statement, StatementKind, Text};
use scope::Scope;

/// Gives the literals that a token's patterns match, or `None` if one of those is faulty. Only the
/// grammar's tokens, modes and fragments are known by then.
pub(crate) type MatchedLiterals = fn(&Grammar, TokenId) -> Option<Vec<TokenId>>;

/// Makes one grammar of the statements of all files.
pub(crate) fn resolve(
    statements: &[&Statement],
    sources: &mut Sources,
    matched_literals: MatchedLiterals,
    diagnostics: &mut Diagnostics,
) -> Result<Grammar, Refused> {
    allow_warnings(statements, diagnostics);
    let written = expand::rules(statements, sources, diagnostics)?;
    if written.is_empty() {
        let error = Diagnostic::new(Code::Misuse, Span::default(), "the grammar has no rule");
        return Err(diagnostics.refuse(error.help("write one, such as `greeting = \"hello\";`")));
    }
    let ignores_case = statements.iter().any(|s| matches!(s.kind, StatementKind::IgnoreCase));
    let tokens = tokens::collect(statements, &written, ignores_case, diagnostics);
    let beyond = [
        (written.get(limits::RULES).map(|rule| rule.head.name.span), limits::RULES, "rules"),
        (tokens.all.get(limits::TOKENS).map(|token| token.span), limits::TOKENS, "tokens"),
    ];
    if let Some((Some(span), limit, what)) = beyond.into_iter().find(|(span, ..)| span.is_some()) {
        let message = format!("the grammar is over the limit of {limit} {what}");
        return Err(diagnostics.refuse(Diagnostic::new(Code::Limit, span, message)));
    }

    let mut scope = Scope::new(statements, &written, &tokens, sources, diagnostics);
    let mut grammar = Grammar {
        rules: rules::resolve(&written, &mut scope),
        starts: rules::entry_points(statements, &written, sources, &mut scope),
        tokens: tokens.all.clone(),
        modes: tokens.modes.clone(),
        ignores_case,
        ..Grammar::default()
    };
    lexing::resolve_fragments(statements, &mut grammar, &mut scope);
    sets::resolve(statements, &mut grammar, matched_literals, &mut scope);
    choices::resolve(statements, &mut grammar, &mut scope);
    lexing::resolve(statements, &mut grammar, &mut scope);
    conditions::resolve(statements, &mut grammar, &mut scope);
    scope.warn_of_unused_sets();
    messages::resolve(statements, &mut grammar, &mut scope);
    rules::check(&grammar, sources, diagnostics);
    diagnostics.check().map(|()| grammar)
}

/// An unknown code is no error, as the grammar may be written for a later version too.
fn allow_warnings(statements: &[&Statement], diagnostics: &mut Diagnostics) {
    let mut unknown = Vec::new();
    for statement in statements {
        let StatementKind::Allow(codes) = &statement.kind else { continue };
        for written in codes {
            match Code::ALLOWABLE.iter().find(|code| code.to_string() == written.value) {
                Some(&code) => diagnostics.allow(code),
                None => unknown.push(written),
            }
        }
    }
    for Text { value, span } in unknown {
        let message = format!("no warning about a grammar has the code {value}");
        let help = "remove it, or copy the code from the warning's first line";
        diagnostics.push(Diagnostic::new(Code::IdleDeclaration, *span, message).help(help));
    }
}
