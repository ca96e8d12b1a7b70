//! The declarations that word a parser's errors: `%describe` and `%mistake`.

use ll1gen_runtime::Span;

use super::scope::Scope;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::model::{Grammar, Mistake, Symbol, TokenId};
use crate::support::text::rust_string;
use crate::syntax::{self, Reference, Statement, StatementKind, Text};

pub(super) fn resolve(statements: &[&Statement], grammar: &mut Grammar, scope: &mut Scope<'_>) {
    let mut mistakes: Vec<(Mistake, Span)> = Vec::new();
    for statement in statements {
        match &statement.kind {
            StatementKind::Describe(name, words) => _ = describe(name, words, grammar, scope),
            StatementKind::Mistake(written) => {
                let Some(new) = mistake(written, grammar, scope) else { continue };
                let is_same = |own: &Mistake| (&own.wrong, &own.right) == (&new.wrong, &new.right);
                match mistakes.iter_mut().find(|(own, _)| is_same(own)) {
                    None => mistakes.push((new, statement.span)),
                    Some(old) if overrides("this mistake", statement.span, old.1, scope) => {
                        *old = (new, statement.span)
                    }
                    Some(_) => {}
                }
            }
            _ => {}
        }
    }
    grammar.mistakes = mistakes.into_iter().map(|(mistake, _)| mistake).collect();
}

/// Whether a declaration takes the place of an earlier one. A file has the last word on what it
/// imports, and comes before that among the sources.
fn overrides(what: &str, new: Span, old: Span, scope: &mut Scope<'_>) -> bool {
    if scope.are_in_one_file(new, old) {
        scope.duplicate(what, new, old);
    }
    new < old
}

fn describe(
    name: &Reference,
    words: &Text,
    grammar: &mut Grammar,
    scope: &mut Scope<'_>,
) -> Option<()> {
    let symbol = scope.describable(name)?;
    let (symbol, words) = (symbol.token().map_or(symbol, Symbol::Token), not_blank(words, scope)?);
    match grammar.descriptions.iter_mut().find(|(own, _)| *own == symbol) {
        None => grammar.descriptions.push((symbol, words.clone())),
        Some((_, old)) => {
            let what = format!("the description of `{}`", name.text().value);
            if overrides(&what, words.span, old.span, scope) {
                *old = words.clone();
            }
        }
    }
    Some(())
}

fn mistake(written: &syntax::Mistake, grammar: &Grammar, scope: &mut Scope<'_>) -> Option<Mistake> {
    let mut wrong = Vec::new();
    for text in &written.wrong {
        wrong.extend(not_blank(text, scope)?.value.split_whitespace().map(String::from));
    }
    let right = written.right.iter().map(|own| literal(own, grammar, scope));
    let right: Vec<_> = right.collect::<Option<_>>()?;
    if right.iter().map(|&token| grammar.tokens[token].expect_literal()).eq(&wrong) {
        let message = "this repair changes nothing: both sides of `=>` are the same";
        return scope.misuse(written.wrong[0].span, message);
    }
    Some(Mistake { wrong, right, remark: not_blank(&written.remark, scope)?.value.clone() })
}

fn literal(reference: &Reference, grammar: &Grammar, scope: &mut Scope<'_>) -> Option<TokenId> {
    let Text { value, span } = reference.text();
    if matches!(reference, Reference::Literal(_)) && scope.tokens.with_text(value).is_empty() {
        let message = format!("no rule uses {}, so no repair can insert it", rust_string(value));
        let help = "after `=>` write literals of the grammar, each in quotes of its own";
        scope.diagnostics.push(Diagnostic::new(Code::Misuse, *span, message).help(help));
        return None;
    }
    let token = scope.symbol(reference)?.token();
    token.filter(|&token| grammar.tokens[token].literal().is_some()).or_else(|| {
        scope.misuse(*span, format!("`{value}` has no fixed text, so `%mistake` cannot insert it"))
    })
}

fn not_blank<'t>(text: &'t Text, scope: &mut Scope<'_>) -> Option<&'t Text> {
    if text.value.trim().is_empty() {
        scope.misuse(text.span, "this text is blank")
    } else {
        Some(text)
    }
}
