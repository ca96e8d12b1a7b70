//! Numbers the tokens, and sorts their declarations into the lexer's modes.

use std::collections::HashMap;

use ll1gen_runtime::Span;
use ll1gen_runtime::internal::closest;

use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::expand;
use crate::grammar::mistakes::duplicate;
use crate::grammar::model::{Matcher, Mode, ModeId, Token, TokenId, TokenSource};
use crate::support::graph;
use crate::support::sorted::Order;
use crate::support::text::rust_string;
use crate::syntax::{
    Definition, Reference, Statement, StatementKind, Switch, Text, TokenDeclaration,
};

/// The tokens of a grammar, and the ways to find them.
#[derive(Default)]
pub(super) struct Tokens {
    /// As `Grammar::tokens`.
    pub all: Vec<Token>,
    pub modes: Vec<Mode>,
    /// The tokens that are declared as a text. Two modes may have different ones for one text.
    by_literal: HashMap<String, Vec<TokenId>>,
    ignores_case: bool,
}

/// A `%token` or a `%skip`, and the mode that it stands in.
type Declared<'a> = (&'a TokenDeclaration, ModeId);

pub(super) fn collect(
    statements: &[&Statement],
    rules: &[expand::Rule<'_>],
    ignores_case: bool,
    diagnostics: &mut Diagnostics,
) -> Tokens {
    let mut tokens = Tokens { ignores_case, ..Tokens::default() };
    let mut mode_ids = HashMap::new();
    let declared = tokens.add_modes(statements, &mut mode_ids);
    tokens.add_literals(statements, rules, &declared);
    tokens.add_declared(&declared, &mode_ids, diagnostics);
    tokens.add_fallbacks(statements, &mode_ids, diagnostics);
    tokens.add_made_by_lines(statements);
    for statement in statements {
        if let StatementKind::Insert(insert) = &statement.kind {
            let token = tokens.add_named(&insert.name, TokenSource::Inserted);
            tokens.all[token].doc.clone_from(&insert.doc);
        }
    }
    for name in ["error", "end of input"] {
        tokens.add_named(&Text { value: name.into(), span: Span::default() }, TokenSource::Parser);
    }
    tokens.index_literals(diagnostics);
    check_modes(&tokens.modes, diagnostics);
    tokens
}

impl Tokens {
    /// The tokens that are declared as this text.
    pub fn with_text(&self, text: &str) -> &[TokenId] {
        self.by_literal.get(&self.key(text)).map_or(&[], Vec::as_slice)
    }

    /// What makes two literals the same token.
    fn key(&self, text: &str) -> String {
        if self.ignores_case { text.to_lowercase() } else { text.into() }
    }

    fn add(&mut self, token: Token) -> TokenId {
        self.all.push(token);
        TokenId::new(self.all.len() - 1)
    }

    fn add_named(&mut self, name: &Text, source: TokenSource) -> TokenId {
        self.add(Token { name: Some(name.value.clone()), ..Token::new(source, name.span) })
    }

    /// Blocks of one name are one mode, so that a file can add to a mode that it imports.
    fn add_modes<'a>(
        &mut self,
        statements: &[&'a Statement],
        ids: &mut HashMap<&'a str, ModeId>,
    ) -> Vec<Declared<'a>> {
        let name = Text { value: "main".into(), span: Span::default() };
        self.modes.push(Mode { name, matchers: Vec::new(), fallback: None });
        ids.insert("main", ModeId::MAIN);
        let mut declared = Vec::new();
        for statement in statements {
            match &statement.kind {
                StatementKind::Token(token) => declared.push((token, ModeId::MAIN)),
                StatementKind::Mode(block) => {
                    let mode = *ids.entry(&block.name.value).or_insert_with(|| {
                        self.modes.push(Mode {
                            name: block.name.clone(),
                            matchers: Vec::new(),
                            fallback: None,
                        });
                        ModeId::new(self.modes.len() - 1)
                    });
                    declared.extend(block.tokens.iter().map(|(token, _)| (token, mode)));
                }
                _ => {}
            }
        }
        declared
    }

    /// Adds the literals that no `%token` names. They are sorted, so that moving a rule moves none
    /// in the generated file.
    fn add_literals(
        &mut self,
        statements: &[&Statement],
        rules: &[expand::Rule<'_>],
        declared: &[Declared<'_>],
    ) {
        let alternatives = rules.iter().flat_map(|rule| &rule.alternatives);
        let in_rules = alternatives.clone().flat_map(|alternative| alternative.symbols());
        let tested = alternatives.clone().flat_map(|alternative| alternative.tested());
        let excepted = alternatives.flat_map(|alternative| alternative.exceptions().flatten());
        let in_declarations = statements.iter().flat_map(|statement| match &statement.kind {
            StatementKind::Newline(newline) => vec![&newline.token],
            StatementKind::Insert(insert) => vec![&insert.written],
            StatementKind::Set(set) => set.terms.iter().map(|term| &term.tokens).collect(),
            _ => Vec::new(),
        });
        let mut literals = HashMap::new();
        for reference in
            in_rules.chain(excepted.map(|(token, _)| token)).chain(tested).chain(in_declarations)
        {
            if let Reference::Literal(text) = reference {
                literals.entry(self.key(&text.value)).or_insert(text);
            }
        }
        for (token, _) in declared {
            if let Some(Definition::Literal(text)) = &token.definition {
                literals.remove(&self.key(&text.value));
            }
        }
        let mut literals = Vec::from_iter(literals);
        literals.order_by(|(key, _)| key.clone());
        for (_, text) in literals {
            let (definition, span) = (Definition::Literal(text.clone()), text.span);
            let token = self.add(Token {
                definition: Some(definition.clone()),
                ..Token::new(TokenSource::Text, span)
            });
            self.modes[ModeId::MAIN].matchers.push(Matcher {
                token,
                definition,
                switches: Vec::new(),
                span,
            });
        }
    }

    fn add_declared(
        &mut self,
        declared: &[Declared<'_>],
        mode_ids: &HashMap<&str, ModeId>,
        diagnostics: &mut Diagnostics,
    ) {
        let (mut ids, mut in_modes) = (HashMap::new(), HashMap::new());
        for &(written, mode) in declared {
            let TokenDeclaration { name, doc, is_skipped, definition, is_extension, switches } =
                written;
            let source = definition.as_ref().map_or(TokenSource::External, |_| TokenSource::Text);
            let token = *ids.entry(&name.value).or_insert_with(|| {
                let id = self.add_named(name, source);
                (self.all[id].definition, self.all[id].is_skipped) =
                    (definition.clone(), *is_skipped);
                id
            });
            match (in_modes.insert((token, mode), name.span), is_extension) {
                (Some(first), false) => {
                    diagnostics.push(duplicate(&format!("`{}`", name.value), name.span, first));
                    continue;
                }
                (None, true) => diagnostics.push(nothing_to_extend(name)),
                _ => {}
            }
            diagnostics.extend(check_in_mode(written, mode, &self.all[token]));
            self.all[token].doc.extend(doc.iter().cloned());
            let Some(definition) = definition.clone() else { continue };
            let is_same_text = match (&definition, self.all[token].literal()) {
                (Definition::Literal(text), Some(first)) => {
                    self.key(&text.value) == self.key(first)
                }
                _ => false,
            };
            self.all[token].has_other_texts |= !is_same_text;
            let switches = switches.iter().filter_map(|(switch, span)| {
                Some((resolve_switch(switch, mode_ids, diagnostics)?, *span))
            });
            let switches = switches.collect();
            self.modes[mode].matchers.push(Matcher {
                token,
                definition,
                switches,
                span: name.span,
            });
        }
    }

    fn add_fallbacks(
        &mut self,
        statements: &[&Statement],
        mode_ids: &HashMap<&str, ModeId>,
        diagnostics: &mut Diagnostics,
    ) {
        for statement in statements {
            let StatementKind::Mode(block) = &statement.kind else { continue };
            let mode = &mut self.modes[mode_ids[block.name.value.as_str()]];
            for (switch, span) in &block.fallbacks {
                match mode.fallback {
                    Some((_, first)) => {
                        diagnostics.push(duplicate("this mode's `%else`", *span, first))
                    }
                    None => {
                        mode.fallback =
                            resolve_switch(switch, mode_ids, diagnostics).map(|own| (own, *span))
                    }
                }
            }
        }
    }

    /// Adds the tokens that `%layout` and `%newline` declare.
    fn add_made_by_lines(&mut self, statements: &[&Statement]) {
        let layout = statements.iter().find_map(|statement| match &statement.kind {
            StatementKind::Layout(layout) => Some(layout),
            _ => None,
        });
        for name in layout.iter().flat_map(|layout| &layout.names) {
            self.add_named(name, TokenSource::Layout);
        }
        let line_end = statements.iter().find_map(|statement| match &statement.kind {
            StatementKind::Newline(newline) => Some(&newline.token),
            _ => None,
        });
        if let Some(Reference::Name(name)) = line_end
            && !self.all.iter().any(|token| token.name.as_ref() == Some(&name.value))
        {
            self.add_named(name, TokenSource::Newline);
        }
    }

    fn index_literals(&mut self, diagnostics: &mut Diagnostics) {
        for mode in &self.modes {
            let mut seen = HashMap::new();
            for Matcher { token, definition, span, .. } in &mode.matchers {
                let Definition::Literal(text) = definition else { continue };
                let key = self.key(&text.value);
                if let Some(first) = seen.insert(key.clone(), *span) {
                    let what = format!("a token for {}", rust_string(&text.value));
                    diagnostics.push(duplicate(&what, *span, first));
                    continue;
                }
                let known = self.by_literal.entry(key).or_default();
                if !known.contains(token) {
                    known.push(*token);
                }
            }
        }
    }
}

fn nothing_to_extend(Text { value: name, span }: &Text) -> Diagnostic {
    let message = format!("`{name}` has no earlier declaration in this mode for `|=` to add to");
    Diagnostic::new(Code::UnknownName, *span, message).help("write `=`")
}

/// Whether a declaration fits its mode, and the first declaration of its name.
fn check_in_mode(written: &TokenDeclaration, mode: ModeId, first: &Token) -> Option<Diagnostic> {
    let Text { value: name, span } = &written.name;
    let error = |message| Diagnostic::new(Code::BadMode, *span, message);
    let is_external = written.definition.is_none();
    if is_external && mode != ModeId::MAIN {
        let error = error(format!("`{name}` matches no text, so it cannot be in a mode"));
        return Some(error.help("give it a literal or a pattern, or move it out of the block"));
    }
    if is_external != (first.source == TokenSource::External) {
        return Some(duplicate(&format!("`{name}`"), *span, first.span));
    }
    (written.is_skipped != first.is_skipped).then(|| {
        error(format!("`{name}` is a `%skip` in one mode and a `%token` in another"))
            .label(first.span, "first declared here")
            .help("one name is one kind of token in all modes: give the `%skip` another name")
    })
}

fn resolve_switch(
    switch: &Switch<Text>,
    ids: &HashMap<&str, ModeId>,
    diagnostics: &mut Diagnostics,
) -> Option<Switch<ModeId>> {
    let mut mode = |Text { value, span }: &Text| {
        let found = ids.get(value.as_str()).copied();
        if found.is_none() && !diagnostics.is_full() {
            let message = format!("there is no mode `{value}`");
            let error = Diagnostic::new(Code::UnknownName, *span, message);
            diagnostics.push(match closest(value, ids.keys().copied()) {
                Some(meant) => error.did_you_mean(meant),
                None => error.help(format!(
                    "declare its tokens in `%mode {value} {{ ... }}`; the default mode is `main`"
                )),
            });
        }
        found
    };
    Some(match switch {
        Switch::Push(name) => Switch::Push(mode(name)?),
        Switch::Pop => Switch::Pop,
        Switch::More => Switch::More,
        Switch::Goto(name) => Switch::Goto(mode(name)?),
    })
}

fn check_modes(modes: &[Mode], diagnostics: &mut Diagnostics) {
    let targets = |mode: &Mode| {
        mode.switches().filter_map(|(switch, _)| Some(switch.target()?.index())).collect()
    };
    let edges: Vec<Vec<_>> = modes.iter().map(targets).collect();
    let is_entered = graph::reachable(&edges, [ModeId::MAIN.index()]);
    for (id, mode) in ModeId::enumerate(modes).skip(1) {
        let Text { value: name, span } = &mode.name;
        if mode.matchers.is_empty() && mode.fallback.is_none() && is_entered[id] {
            let message = format!("the mode `{name}` has no token");
            diagnostics.push(Diagnostic::new(Code::BadMode, *span, message));
        } else if !is_entered[id] && diagnostics.check().is_ok() {
            let message = format!("the lexer never gets to the mode `{name}`");
            let help = format!("end a token's declaration in `push {name}` or `goto {name}`");
            diagnostics.push(Diagnostic::new(Code::IdleDeclaration, *span, message).help(help));
        }
    }
}
