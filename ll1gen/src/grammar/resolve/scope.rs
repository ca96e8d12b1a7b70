//! What each name and literal means, and the messages for those that mean nothing or the wrong thing.

use std::collections::{HashMap, HashSet};

use ll1gen_runtime::Span;
use ll1gen_runtime::internal::closest;

use super::tokens::Tokens;
use crate::diagnostic::source::Sources;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::expand;
use crate::grammar::mistakes::duplicate;
use crate::grammar::model::{NamedSet, RuleId, SetId, Symbol, TokenId, TokenSource};
use crate::support::text::rust_string;
use crate::syntax::{
    Fragment, Insert, Reference, Rule, SetDeclaration, Statement, StatementKind, Text,
};

/// How many pairs of names are compared to suggest one for another.
const MAX_COMPARISONS: usize = 50_000;

pub(super) struct Scope<'a> {
    rules: &'a [expand::Rule<'a>],
    pub tokens: &'a Tokens,
    pub sources: &'a Sources,
    /// Empty until `sets` has resolved them.
    pub sets: Vec<NamedSet>,
    used_sets: HashSet<SetId>,
    /// Each with the place of its definition.
    names: HashMap<&'a str, (Meaning, Span)>,
    /// An unknown name is reported at its first use only.
    unknown: HashSet<String>,
    pub diagnostics: &'a mut Diagnostics,
}

#[derive(Clone, Copy)]
enum Meaning {
    Symbol(Symbol),
    Template,
    Fragment,
}

impl<'a> Scope<'a> {
    pub fn new(
        statements: &[&'a Statement],
        rules: &'a [expand::Rule<'a>],
        tokens: &'a Tokens,
        sources: &'a Sources,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        let (names, unknown, sets, used_sets) = Default::default();
        let mut scope =
            Self { rules, tokens, sources, sets, used_sets, names, unknown, diagnostics };
        let named = TokenId::enumerate(&tokens.all).filter(|(_, token)| {
            !matches!(token.source, TokenSource::Parser | TokenSource::Inserted)
        });
        for (id, token) in named {
            if let Some(name) = &token.name {
                scope.define(name, token.span, Meaning::Symbol(Symbol::Token(id)), statements);
            }
        }
        let sets = statements.iter().filter_map(|statement| match &statement.kind {
            StatementKind::Set(SetDeclaration { name, .. })
            | StatementKind::Insert(Insert { name, .. }) => Some(name),
            _ => None,
        });
        for (index, Text { value, span }) in sets.enumerate() {
            scope.define(value, *span, Meaning::Symbol(Symbol::Set(SetId::new(index))), statements);
        }
        for (id, rule) in RuleId::enumerate(rules) {
            let Text { value, span } = &rule.head.name;
            scope.define(value, *span, Meaning::Symbol(Symbol::Rule(id)), statements);
        }
        for statement in statements {
            if let StatementKind::Rule(Rule { name, parameters, .. }) = &statement.kind
                && !parameters.is_empty()
            {
                scope.define(&name.value, name.span, Meaning::Template, statements);
            }
        }
        // A fragment is only ever used in patterns, so it may share any other name.
        for statement in statements {
            if let StatementKind::Fragment(Fragment { name, .. }) = &statement.kind {
                scope.names.entry(&name.value).or_insert((Meaning::Fragment, name.span));
            }
        }
        let error = Meaning::Symbol(Symbol::Token(TokenId::new(tokens.all.len() - 2)));
        scope.names.entry("error").or_insert((error, Span::default()));
        scope
    }

    fn define(&mut self, name: &'a str, span: Span, meaning: Meaning, statements: &[&Statement]) {
        let (other, other_span) = *self.names.entry(name).or_insert((meaning, span));
        if other_span == span || self.diagnostics.is_full() {
            return;
        }
        let holds = |statement: &Statement, span: Span| statement.span.to(span) == statement.span;
        let position = |span| (statements.iter().position(|s| holds(s, span)), span);
        let [first, again] = if position(span) < position(other_span) {
            [span, other_span]
        } else {
            [other_span, span]
        };
        let error = duplicate(&format!("`{name}`"), again, first);
        let are_rules = [meaning, other].map(|m| matches!(m, Meaning::Symbol(Symbol::Rule(_))));
        let is_across_files = !self.are_in_one_file(first, again);
        let is_made_by_layout = [meaning, other].iter().any(|meaning| {
            matches!(*meaning, Meaning::Symbol(Symbol::Token(token) | Symbol::Literal(token))
                if self.tokens.all[token].source == TokenSource::Layout)
        });
        self.diagnostics.push(match are_rules {
            _ if is_made_by_layout => error.help("`%layout` declares its three tokens itself"),
            [true, true] if is_across_files => {
                error.help(format!("to add alternatives to it, write `{name} |= ...;`"))
            }
            _ => error,
        });
    }

    pub fn are_in_one_file(&self, a: Span, b: Span) -> bool {
        std::ptr::eq(self.sources.locate(a).0, self.sources.locate(b).0)
    }

    pub fn duplicate(&mut self, what: &str, span: Span, first: Span) {
        self.diagnostics.push(duplicate(what, span, first));
    }

    pub fn misuse<T>(&mut self, span: Span, message: impl Into<String>) -> Option<T> {
        self.diagnostics.push(Diagnostic::new(Code::Misuse, span, message));
        None
    }

    /// The token or rule of this name, if there is one. Nothing is reported.
    pub fn find(&self, name: &str) -> Option<Symbol> {
        match self.names.get(name)? {
            (Meaning::Symbol(symbol), _) => Some(*symbol),
            (Meaning::Template | Meaning::Fragment, _) => None,
        }
    }

    fn name(&mut self, name: &Text) -> Option<Symbol> {
        let Text { value, span } = name;
        let error = match self.names.get(value.as_str()) {
            Some(&(Meaning::Symbol(symbol), _)) => {
                if let Symbol::Set(set) = symbol {
                    self.used_sets.insert(set);
                }
                return Some(symbol);
            }
            Some(&(Meaning::Template, defined)) => {
                let message = format!("`{value}` is a template, and no rule of its own");
                Diagnostic::new(Code::BadTemplate, *span, message)
                    .label(defined, "defined here")
                    .help(format!("use it in a rule, with arguments: `{value}<...>`"))
            }
            Some(&(Meaning::Fragment, defined)) => Diagnostic::new(
                Code::Misuse,
                *span,
                format!("`{value}` is a fragment, and no token"),
            )
            .label(defined, "defined here")
            .help(format!("use it in a pattern: `%token NAME = r\"(?&{value})\";`")),
            None if !self.unknown.insert(value.clone()) || self.diagnostics.is_full() => {
                return None;
            }
            None => self.unknown_name(name),
        };
        self.diagnostics.push(error);
        None
    }

    fn unknown_name(&self, name: &Text) -> Diagnostic {
        let message = format!("there is no rule or token `{}`", name.value);
        let error = Diagnostic::new(Code::UnknownName, name.span, message);
        // With `:` as the sign, a rule after a forgotten `;` reads as a label.
        let items = self.rules.iter().flat_map(|r| &r.alternatives).flat_map(|a| &a.items);
        let label = items.filter_map(|item| item.label.as_ref()).find(|l| l.value == name.value);
        let is_affordable = self.unknown.len() * self.names.len() <= MAX_COMPARISONS;
        match (closest(&name.value, self.names.keys().copied().filter(|_| is_affordable)), label) {
            (_, Some(label)) if label.span.start() > name.span.start() => error.label(
                label.span,
                "this is a label; if it starts a rule, a `;` is missing before it",
            ),
            _ if name.value == "EOF" => error.help("remove it: a parser reads its whole input"),
            _ if ["INDENT", "DEDENT"].contains(&&*name.value) => {
                error.help("for indentation, declare `%layout NEWLINE INDENT DEDENT;`")
            }
            (Some(meant), _) => error.did_you_mean(meant),
            (None, _) => error.help(format!(
                "define a rule or a `%token` of that name, or write the keyword as {}",
                rust_string(&name.value)
            )),
        }
    }

    /// `None` without a message for a literal that is no token, which only a declaration can name.
    fn literal(&mut self, text: &Text) -> Option<Symbol> {
        match *self.tokens.with_text(&text.value) {
            [] => None,
            // A token that has other texts too is worth a field, as one that is named is.
            [token] if self.tokens.all[token].literal().is_none() => Some(Symbol::Token(token)),
            [token] => Some(Symbol::Literal(token)),
            [first, second, ..] => {
                let [first, second] = [first, second].map(|token| &self.tokens.all[token]);
                let [a, b] = [first, second].map(|token| token.written());
                let message = format!(
                    "{} is `{a}` in one mode and `{b}` in another",
                    rust_string(&text.value)
                );
                let error = Diagnostic::new(Code::BadMode, text.span, message)
                    .label(first.span, "one")
                    .label(second.span, "the other")
                    .help("write the name that is meant, or give both one name")
                    .fix(format!("Write `{a}`"), text.span, &a)
                    .fix(format!("Write `{b}`"), text.span, &b);
                self.diagnostics.push(error);
                None
            }
        }
    }

    /// Any token, set or rule. A literal that no rule uses gets a warning.
    pub fn describable(&mut self, reference: &Reference) -> Option<Symbol> {
        self.warn_if_no_token(reference, Code::IdleDeclaration);
        self.any_symbol(reference)
    }

    fn any_symbol(&mut self, reference: &Reference) -> Option<Symbol> {
        match reference {
            Reference::Name(name) => self.name(name),
            Reference::Literal(text) => self.literal(text),
        }
    }

    /// A token that the parser sees, a set or a rule.
    pub fn symbol(&mut self, reference: &Reference) -> Option<Symbol> {
        let symbol = self.any_symbol(reference)?;
        match symbol.token().map(|token| &self.tokens.all[token]) {
            Some(token) if token.is_skipped => self.misuse(
                reference.text().span,
                format!("`{}` is a `%skip`, so the parser never sees it", token.written()),
            ),
            _ => Some(symbol),
        }
    }

    pub fn rule(&mut self, name: &Text) -> Option<RuleId> {
        match self.name(name)? {
            Symbol::Rule(rule) => Some(rule),
            Symbol::Literal(_) | Symbol::Token(_) | Symbol::Set(_) => self.misuse(
                name.span,
                format!("`{}` is a token, but a rule must stand here", name.value),
            ),
        }
    }

    /// The one token that a declaration names. `idle` is as for [`Self::tokens`].
    pub fn token(&mut self, reference: &Reference, idle: Code) -> Option<TokenId> {
        let Text { value, span } = reference.text();
        self.token_or_set(reference, idle)?.token().or_else(|| {
            self.misuse(*span, format!("`{value}` is a set, but one token must stand here"))
        })
    }

    /// The tokens that a declaration names by a token or a set. There are none after a mistake. A
    /// literal that no rule uses gets a warning of kind `idle`.
    pub fn tokens(&mut self, reference: &Reference, idle: Code) -> Vec<TokenId> {
        match self.token_or_set(reference, idle) {
            Some(Symbol::Set(set)) => self.sets[set].members.clone(),
            other => Vec::from_iter(other.and_then(Symbol::token)),
        }
    }

    pub fn warn_of_unused_sets(&mut self) {
        for (id, NamedSet { name, .. }) in SetId::enumerate(&self.sets) {
            if !self.used_sets.contains(&id) && !self.sources.is_imported(name.span) {
                let message = format!("nothing uses `{}`", name.value);
                let warning = Diagnostic::new(Code::UnusedToken, name.span, message);
                self.diagnostics.push(warning.help("write it in a rule, or remove it"));
            }
        }
    }

    fn warn_if_no_token(&mut self, reference: &Reference, idle: Code) {
        let Text { value, span } = reference.text();
        if matches!(reference, Reference::Literal(_)) && self.tokens.with_text(value).is_empty() {
            let message =
                format!("no rule uses {}, so naming it here does nothing", rust_string(value));
            self.diagnostics.push(Diagnostic::new(idle, *span, message));
        }
    }

    fn token_or_set(&mut self, reference: &Reference, idle: Code) -> Option<Symbol> {
        let Text { value, span } = reference.text();
        self.warn_if_no_token(reference, idle);
        match self.symbol(reference)? {
            Symbol::Rule(_) => {
                self.misuse(*span, format!("`{value}` is a rule, but a token must stand here"))
            }
            symbol => Some(symbol),
        }
    }
}
