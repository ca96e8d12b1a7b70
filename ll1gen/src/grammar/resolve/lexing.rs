//! The declarations that change how text becomes tokens: `%fragment`, `%soft`, `%split`,
//! `%contextual`, `%layout` and `%newline`.

use std::collections::HashMap;

use ll1gen_runtime::Span;

use super::scope::Scope;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::model::{Grammar, Layout, Newline, Split, Symbol, TokenId, TokenSource};
use crate::support::sorted::Order;
use crate::support::text::rust_string;
use crate::syntax::{self, Definition, Reference, Selection, Soft, Statement, StatementKind};

pub(super) fn resolve_fragments(
    statements: &[&Statement],
    grammar: &mut Grammar,
    scope: &mut Scope<'_>,
) {
    let mut seen = HashMap::new();
    for statement in statements {
        let StatementKind::Fragment(fragment) = &statement.kind else { continue };
        let name = &fragment.name;
        match seen.insert(&name.value, name.span) {
            Some(first) => scope.duplicate(&format!("`{}`", name.value), name.span, first),
            None => grammar.fragments.push(fragment.clone()),
        }
    }
}

pub(super) fn resolve(statements: &[&Statement], grammar: &mut Grammar, scope: &mut Scope<'_>) {
    let mut soft_tokens = HashMap::new();
    for Statement { kind, span } in statements {
        match kind {
            StatementKind::Soft(written) => soft(written, &mut soft_tokens, grammar, scope),
            StatementKind::Split(literals) => {
                let wholes = all_lexed(literals, "`%split`", scope).into_iter();
                grammar.splits.extend(wholes.filter_map(|(whole, span)| split(whole, span, scope)));
            }
            StatementKind::Contextual(tokens) => {
                grammar.contextual.extend(all_lexed(tokens, "`%contextual`", scope));
            }
            StatementKind::Layout(written) => match &grammar.layout {
                Some(first) => scope.duplicate("`%layout`", *span, first.span),
                None => grammar.layout = layout(written, *span, scope),
            },
            StatementKind::Newline(written) => newline(written, *span, grammar, scope),
            _ => {}
        }
    }
    // Files that are imported together may each name a token.
    grammar.soft_listed.order();
    grammar.soft_listed.dedup();
    grammar.splits.order_by(|split| split.whole);
    grammar.splits.dedup_by_key(|split| split.whole);
    for tokens in [&mut grammar.contextual, &mut grammar.soft_all] {
        tokens.order();
        tokens.dedup_by_key(|(token, _)| *token);
    }
}

/// A token that the lexer finds in the text, which is what `declaration` needs.
fn lexed(reference: &Reference, declaration: &str, scope: &mut Scope<'_>) -> Option<TokenId> {
    let token = scope.token(reference, Code::IdleDeclaration)?;
    if_lexed(token, reference.text().span, declaration, scope)
}

/// The same for a list that may have sets. Each token comes with its place.
fn all_lexed(
    references: &[Reference],
    declaration: &str,
    scope: &mut Scope<'_>,
) -> Vec<(TokenId, Span)> {
    let tokens = with_places(references, Code::IdleDeclaration, scope).into_iter();
    tokens
        .filter_map(|(token, span)| Some((if_lexed(token, span, declaration, scope)?, span)))
        .collect()
}

fn if_lexed(
    token: TokenId,
    span: Span,
    declaration: &str,
    scope: &mut Scope<'_>,
) -> Option<TokenId> {
    if scope.tokens.all[token].source != TokenSource::Text {
        let name = scope.tokens.all[token].written();
        let message = format!("`{name}` matches no text, so it cannot stand in {declaration}");
        return scope.misuse(span, message);
    }
    Some(token)
}

fn with_places(
    references: &[Reference],
    idle: Code,
    scope: &mut Scope<'_>,
) -> Vec<(TokenId, Span)> {
    let tokens = |own: &Reference| {
        Vec::from_iter(scope.tokens(own, idle).into_iter().map(|token| (token, own.text().span)))
    };
    references.iter().flat_map(tokens).collect()
}

/// `seen` has the place of each token that has been declared soft, and what it is soft for.
fn soft(
    written: &Soft,
    seen: &mut HashMap<TokenId, (TokenId, Span)>,
    grammar: &mut Grammar,
    scope: &mut Scope<'_>,
) {
    let name = Reference::Name(written.token.clone());
    let Some(target) = scope.token(&name, Code::UnusedToken) else { return };
    let token = &scope.tokens.all[target];
    if !matches!(token.definition, Some(Definition::Pattern(_)))
        && token.source != TokenSource::External
    {
        let message = "a soft keyword must stand for a token with a pattern";
        scope.misuse::<()>(written.token.span, message);
    }
    let words = match &written.words {
        Selection::All(span) => return grammar.soft_all.push((target, *span)),
        Selection::Listed(words) => words,
    };
    for (token, span) in with_places(words, Code::UnusedToken, scope) {
        if token == target {
            scope.misuse::<()>(span, "a token cannot be soft for itself");
        } else if !matches!(grammar.tokens[token].source, TokenSource::Text | TokenSource::External)
        {
            scope.misuse::<()>(span, "a token that matches no text cannot be soft");
        }
        match seen.insert(token, (target, span)) {
            Some((other, first)) if other != target || scope.are_in_one_file(first, span) => {
                scope.duplicate("this soft keyword", span, first);
            }
            _ => grammar.soft_listed.push((token, target)),
        }
    }
}

fn split(whole: TokenId, span: Span, scope: &mut Scope<'_>) -> Option<Split> {
    let text = scope.tokens.all[whole].literal().filter(|text| text.chars().count() > 1);
    let Some(start) = text.and_then(|text| text.chars().next()).map(String::from) else {
        return scope.misuse(span, "only a literal of two or more characters can be split");
    };
    if scope.tokens.with_text(&start).is_empty() {
        let message =
            format!("no rule uses {}, so splitting this does nothing", rust_string(&start));
        scope.diagnostics.push(Diagnostic::new(Code::IdleDeclaration, span, message));
        return None;
    }
    let first = Reference::Literal(syntax::Text { value: start, span });
    Some(Split { whole, first: scope.token(&first, Code::IdleDeclaration)?, span })
}

fn layout(written: &syntax::Layout, span: Span, scope: &mut Scope<'_>) -> Option<Layout> {
    let (mut brackets, mut openers) = (Vec::new(), HashMap::new());
    for (open, close) in &written.brackets {
        let [opener, closer] = [open, close].map(|bracket| lexed(bracket, "`except`", scope));
        let Some((opener, closer)) = opener.zip(closer) else { continue };
        if opener == closer {
            scope.misuse::<()>(close.text().span, "a pair needs two different tokens");
        }
        if let Some(first) = openers.insert((opener, closer), open.text().span) {
            scope.duplicate("this pair", open.text().span, first);
        }
        brackets.push((opener, closer));
    }
    let [newline, indent, dedent] =
        written.names.each_ref().map(|name| scope.find(&name.value).and_then(Symbol::token));
    Some(Layout { newline: newline?, indent: indent?, dedent: dedent?, brackets, span })
}

/// A further `%newline` for the same token adds to the first one's list.
fn newline(written: &syntax::Newline, span: Span, grammar: &mut Grammar, scope: &mut Scope<'_>) {
    if let (Some(first), Reference::Name(name)) = (&grammar.newline, &written.token)
        && scope.find(&name.value).is_none()
    {
        return scope.duplicate("`%newline`", span, first.span);
    }
    let Some(token) = scope.token(&written.token, Code::IdleDeclaration) else { return };
    if matches!(grammar.tokens[token].source, TokenSource::Layout | TokenSource::Parser) {
        let message = format!("a line end cannot be read as `{}`", written.token.text().value);
        scope.misuse::<()>(written.token.text().span, message);
    }
    let newline = grammar.newline.get_or_insert(Newline { token, after: Vec::new(), span });
    if newline.token != token {
        return scope.duplicate("`%newline`", span, newline.span);
    }
    newline.after.extend(all_lexed(&written.after, "`after`", scope).iter().map(|&(last, _)| last));
    newline.after.order();
    newline.after.dedup();
}
