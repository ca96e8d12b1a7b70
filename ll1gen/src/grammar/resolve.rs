//! Looks up every name and literal. After this, none is unknown or defined twice.

use std::collections::{HashMap, HashSet};

use ll1gen_runtime::Span;
use ll1gen_runtime::internal::{Order, closest};

use super::model::{
    Alternative, Grammar, Item, Level, Operator, Rule, RuleId, Symbol, Token, TokenId,
};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Refused};
use crate::limits;
use crate::syntax::{self, Atom, Binding, Definition, File, Reference, Text};
use crate::text::rust_string;

/// How many pairs of names are compared to suggest one for another.
const MAX_COMPARISONS: usize = 50_000;

pub(crate) fn resolve(file: &File, diagnostics: &mut Diagnostics) -> Result<Grammar, Refused> {
    if file.rules.is_empty() {
        let error = Diagnostic::new(Code::Misuse, Span::default(), "the grammar has no rule");
        return Err(diagnostics.refuse(error.help("write one, such as `greeting = \"hello\";`")));
    }
    let tokens = tokens(file);
    let beyond = [
        (file.rules.get(limits::RULES).map(|rule| rule.name.span), limits::RULES, "rules"),
        (tokens.get(limits::TOKENS).map(|token| token.span), limits::TOKENS, "tokens"),
    ];
    if let Some((Some(span), limit, what)) = beyond.into_iter().find(|(span, ..)| span.is_some()) {
        let message = format!("the grammar is over the limit of {limit} {what}");
        return Err(diagnostics.refuse(Diagnostic::new(Code::Limit, span, message)));
    }
    let mut scope = Scope::new(file, tokens, diagnostics);
    let mut rules: Vec<_> =
        RuleId::enumerate(&file.rules).map(|(id, r)| scope.rule(id, r)).collect();
    scope.follow_as(&mut rules);
    scope.precedences(&mut rules);
    let (starts, greedy, soft) = (scope.starts(), scope.greedy(), scope.soft());
    for (_, span) in file.lookaheads.iter().skip(1) {
        scope.duplicate("`%lookahead`", *span, file.lookaheads[0].1);
    }
    let Scope { tokens, .. } = scope;
    let (ignores_case, lookahead) = (file.ignores_case, file.lookaheads.first().copied());
    diagnostics.check()?;
    Ok(Grammar { tokens, rules, starts, greedy, soft, ignores_case, lookahead })
}

/// What makes two literals the same token.
fn literal_key(file: &File, text: &str) -> String {
    if file.ignores_case { text.to_lowercase() } else { text.into() }
}

/// Literals are sorted, so that moving a rule moves none in the generated file.
fn tokens(file: &File) -> Vec<Token> {
    let mut literals = HashMap::new();
    let alternatives = file.rules.iter().flat_map(|rule| &rule.alternatives);
    for reference in alternatives.flat_map(syntax::Alternative::symbols) {
        if let Reference::Literal(text) = reference {
            literals.entry(literal_key(file, &text.value)).or_insert(text);
        }
    }
    for declared in &file.tokens {
        if let Definition::Literal(text) = &declared.definition {
            literals.remove(&literal_key(file, &text.value));
        }
    }
    let plain = |name, definition, span| Token {
        name,
        definition,
        is_skipped: false,
        doc: Vec::new(),
        span,
    };
    let mut literals = Vec::from_iter(literals);
    literals.order_by(|(key, _)| key.clone());
    let literals = literals
        .into_iter()
        .map(|(_, t)| plain(None, Some(Definition::Literal(t.clone())), t.span));
    let declared = file.tokens.iter().map(|declared| Token {
        is_skipped: declared.is_skipped,
        doc: declared.doc.clone(),
        ..plain(
            Some(declared.name.value.clone()),
            Some(declared.definition.clone()),
            declared.name.span,
        )
    });
    let special =
        ["error", "end of input"].map(|name| plain(Some(name.into()), None, Span::default()));
    literals.chain(declared).chain(special).collect()
}

struct Scope<'a> {
    file: &'a File,
    tokens: Vec<Token>,
    names: HashMap<String, (Symbol, Span)>,
    literals: HashMap<String, TokenId>,
    /// An unknown name is reported at its first use only.
    unknown: HashSet<String>,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> Scope<'a> {
    fn new(file: &'a File, tokens: Vec<Token>, diagnostics: &'a mut Diagnostics) -> Self {
        let (names, literals, unknown) = Default::default();
        let mut scope = Self { file, tokens: Vec::new(), names, literals, unknown, diagnostics };
        let mut definitions = Vec::new();
        for (id, token) in TokenId::enumerate(&tokens[..tokens.len() - 2]) {
            definitions
                .extend(token.name.as_ref().map(|name| (token.span, name, Symbol::Token(id))));
            if let Some(text) = token.literal()
                && let Some(first) = scope.literals.insert(literal_key(file, text), id)
            {
                scope.duplicate(
                    &format!("a token for {}", rust_string(text)),
                    token.span,
                    tokens[first].span,
                );
            }
        }
        for (id, rule) in RuleId::enumerate(&file.rules) {
            definitions.push((rule.name.span, &rule.name.value, Symbol::Rule(id)));
        }
        definitions.order_by(|&(span, ..)| span);
        for (span, name, symbol) in definitions {
            let (_, first) = *scope.names.entry(name.clone()).or_insert((symbol, span));
            if first != span {
                scope.duplicate(&format!("`{name}`"), span, first);
            }
        }
        let error = Symbol::Token(TokenId::new(tokens.len() - 2));
        scope.names.entry("error".into()).or_insert((error, Span::default()));
        Self { tokens, ..scope }
    }

    fn duplicate(&mut self, what: &str, span: Span, first: Span) {
        let error = Diagnostic::new(Code::Duplicate, span, format!("{what} is declared twice"));
        self.diagnostics.push(error.label(span, "again here").label(first, "first here"));
    }

    fn misuse<T>(&mut self, span: Span, message: String) -> Option<T> {
        self.diagnostics.push(Diagnostic::new(Code::Misuse, span, message));
        None
    }

    fn name(&mut self, name: &Text) -> Option<Symbol> {
        let found = self.names.get(&name.value).map(|&(symbol, _)| symbol);
        if found.is_none() && self.unknown.insert(name.value.clone()) && !self.diagnostics.is_full()
        {
            self.diagnostics.push(self.unknown_name(name));
        }
        found
    }

    fn unknown_name(&self, name: &Text) -> Diagnostic {
        let message = format!("there is no rule or token `{}`", name.value);
        let error = Diagnostic::new(Code::UnknownName, name.span, message);
        // With `:` as the sign, a rule after a forgotten `;` reads as a label.
        let items = self.file.rules.iter().flat_map(|r| &r.alternatives).flat_map(|a| &a.items);
        let label = items.filter_map(|item| item.label.as_ref()).find(|l| l.value == name.value);
        let known = self.names.keys().map(String::as_str);
        let is_affordable = self.unknown.len() * self.names.len() <= MAX_COMPARISONS;
        match (closest(&name.value, known.filter(|_| is_affordable)), label) {
            (_, Some(label)) if label.span.start() > name.span.start() => error.label(
                label.span,
                "this is a label; if it starts a rule, a `;` is missing before it",
            ),
            (Some(meant), _) => error.help(format!("did you mean `{meant}`?")),
            (None, _) => error.help(format!(
                "define a rule or a `%token` of that name, or write the keyword as {}",
                rust_string(&name.value)
            )),
        }
    }

    fn symbol(&mut self, reference: &Reference) -> Option<Symbol> {
        let symbol = match reference {
            Reference::Name(name) => self.name(name)?,
            Reference::Literal(text) => {
                match self.literals.get(&literal_key(self.file, &text.value)) {
                    Some(&token) => Symbol::Literal(token),
                    None => return None,
                }
            }
        };
        match symbol {
            Symbol::Literal(token) | Symbol::Token(token) if self.tokens[token].is_skipped => {
                let name = self.tokens[token].written();
                self.misuse(
                    reference.text().span,
                    format!("`{name}` is a `%skip`, so the parser never sees it"),
                )
            }
            _ => Some(symbol),
        }
    }

    fn rule_named(&mut self, name: &Text) -> Option<RuleId> {
        match self.name(name)? {
            Symbol::Rule(rule) => Some(rule),
            _ => self.misuse(
                name.span,
                format!("`{}` is a token, but a rule must stand here", name.value),
            ),
        }
    }

    /// The token that a declaration names. A literal that no rule uses gets a warning of kind
    /// `idle`.
    fn token_named(&mut self, reference: &Reference, idle: Code) -> Option<TokenId> {
        let Text { value, span } = reference.text();
        if matches!(reference, Reference::Literal(_))
            && !self.literals.contains_key(&literal_key(self.file, value))
        {
            let message =
                format!("no rule uses {}, so naming it here does nothing", rust_string(value));
            self.diagnostics.push(Diagnostic::new(idle, *span, message));
        }
        match self.symbol(reference)? {
            Symbol::Literal(token) | Symbol::Token(token) => Some(token),
            Symbol::Rule(_) => {
                self.misuse(*span, format!("`{value}` is a rule, but a token must stand here"))
            }
        }
    }

    fn rule(&mut self, id: RuleId, rule: &syntax::Rule) -> Rule {
        Rule {
            name: rule.name.clone(),
            doc: rule.doc.clone(),
            builds: rule.builds.as_ref().and_then(|name| self.rule_named(name)).unwrap_or(id),
            alternatives: self.alternatives(&rule.alternatives),
            precedence: None,
        }
    }

    fn alternatives(
        &mut self,
        alternatives: &[syntax::Alternative<Reference>],
    ) -> Vec<Alternative> {
        let resolve = |written: &syntax::Alternative<Reference>| Alternative {
            items: written.items.iter().filter_map(|item| self.item(item)).collect(),
            naming: written.naming.clone(),
            doc: written.doc.clone(),
            span: written.span,
        };
        alternatives.iter().map(resolve).collect()
    }

    fn item(&mut self, item: &syntax::Item<Reference>) -> Option<Item> {
        let atom = match &item.atom {
            Atom::Symbol(reference) => Atom::Symbol(self.symbol(reference)?),
            Atom::Group(branches) => Atom::Group(self.alternatives(branches)),
        };
        Some(Item { label: item.label.clone(), atom, repeat: item.repeat, span: item.span })
    }

    /// Makes each `builds` the end of its chain of `as`.
    fn follow_as(&mut self, rules: &mut [Rule]) {
        // Each round doubles the length that has been followed.
        for _ in 0..=rules.len().ilog2() {
            for index in 0..rules.len() {
                rules[index].builds = rules[rules[index].builds].builds;
            }
        }
        let has_as = |rule: RuleId| self.file.rules[rule].builds.as_ref();
        let mut ends = rules.iter().filter_map(|rule| has_as(rule.builds));
        if let Some(name) =
            ends.find(|name| matches!(self.names.get(&name.value), Some((Symbol::Rule(_), _))))
        {
            self.misuse::<()>(name.span, format!("`as {}` leads round in a circle", name.value));
        }
    }

    fn precedences(&mut self, rules: &mut [Rule]) {
        let mut declared = HashMap::new();
        for block in &self.file.precedences {
            let Some(rule) = self.rule_named(&block.rule) else { continue };
            if let Some(first) = declared.insert(rule, block.rule.span) {
                self.duplicate(
                    &format!("`%precedence {}`", block.rule.value),
                    block.rule.span,
                    first,
                );
            }
            if block.levels.len() > limits::LEVELS {
                let message = format!(
                    "`%precedence {}` is over the limit of {} levels",
                    block.rule.value,
                    limits::LEVELS
                );
                self.diagnostics.push(Diagnostic::new(Code::Limit, block.rule.span, message));
            }
            let mut seen = HashMap::new();
            let mut levels = Vec::new();
            for (binding, references) in &block.levels {
                let mut operators = Vec::new();
                for reference in references {
                    let (Some(operator), span) = (self.operator(reference), reference.text().span)
                    else {
                        continue;
                    };
                    // One token may be both a prefix and an infix operator.
                    let is_prefix =
                        *binding == Binding::Prefix && matches!(operator, Operator::Token(_));
                    if let Some(first) = seen.insert((operator.clone(), is_prefix), span) {
                        self.duplicate("this operator's level", span, first);
                    }
                    operators.push((operator, span));
                }
                levels.push(Level { binding: *binding, operators });
            }
            rules[rule].precedence = Some(levels);
        }
    }

    /// Names of alternatives are looked up later, as their defaults are not known yet.
    fn operator(&mut self, reference: &Reference) -> Option<Operator> {
        match reference {
            Reference::Name(name)
                if !matches!(self.names.get(&name.value), Some((Symbol::Token(_), _))) =>
            {
                Some(Operator::Name(name.value.clone()))
            }
            _ => self.token_named(reference, Code::IdleLevel).map(Operator::Token),
        }
    }

    fn starts(&mut self) -> Vec<RuleId> {
        let (mut starts, mut seen) = (Vec::new(), HashMap::new());
        for name in &self.file.starts {
            match seen.insert(&name.value, name.span) {
                Some(first) => {
                    self.duplicate(&format!("the entry point `{}`", name.value), name.span, first)
                }
                None => starts.extend(self.rule_named(name)),
            }
        }
        if starts.is_empty() { vec![RuleId::new(0)] } else { starts }
    }

    fn greedy(&mut self) -> Vec<(TokenId, Span)> {
        let file = self.file;
        let named = |r: &Reference| Some((self.token_named(r, Code::IdleGreedy)?, r.text().span));
        file.greedy.iter().filter_map(named).collect()
    }

    fn soft(&mut self) -> Vec<(TokenId, TokenId)> {
        let (mut soft, mut seen) = (Vec::new(), HashMap::new());
        for (words, name) in &self.file.soft {
            let Some(token) = self.token_named(&Reference::Name(name.clone()), Code::UnusedToken)
            else {
                continue;
            };
            if !matches!(self.tokens[token].definition, Some(Definition::Pattern(_))) {
                self.misuse::<()>(
                    name.span,
                    "a soft keyword must stand for a token with a pattern".into(),
                );
            }
            for word in words {
                let Some(keyword) =
                    self.token_named(&Reference::Literal(word.clone()), Code::UnusedToken)
                else {
                    continue;
                };
                match seen.insert(keyword, word.span) {
                    Some(first) => self.duplicate("this soft keyword", word.span, first),
                    None => soft.push((keyword, token)),
                }
            }
        }
        soft.order();
        soft
    }
}
