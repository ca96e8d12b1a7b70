//! Finds the names and literals in a grammar's syntax trees.

use std::collections::{HashMap, HashSet};

use ll1gen::internal::syntax::{
    Alternative, Atom, Condition, Definition, Files, FlagState, Item, Kind, Lexeme, Naming,
    Precedence, Reference, Rule, Selection, Statement, StatementKind, Term, Text, TokenDeclaration,
};
use ll1gen_runtime::Span;

use super::{Declared, Key, Namespace, Occurrence, Sort};

/// The words that mean something in a declaration. None is reserved.
pub const KEYWORDS: [&str; 18] = [
    "after", "as", "before", "except", "for", "goto", "left", "like", "more", "nested", "nonassoc",
    "pop", "postfix", "prefix", "push", "right", "say", "until",
];

pub(super) fn occurrences(files: &Files) -> Vec<Occurrence> {
    let lexemes = files.trees.iter().flat_map(|tree| &tree.lexemes);
    let mut walker = Walker {
        files,
        words: lexemes.filter(|lexeme| !lexeme.kind.is_trivia()).collect(),
        owners: owners(files),
        found: Vec::new(),
        open: Vec::new(),
    };
    files.statements().for_each(|statement| walker.statement(statement));
    walker.settle_open_names();
    walker.words_after_mistakes();
    walker.found
}

/// For each rule with `as` or `like`, the rule at the end of that chain, whose type it builds.
fn owners(files: &Files) -> HashMap<&str, &str> {
    let links = files.statements().filter_map(|statement| match &statement.kind {
        StatementKind::Rule(rule) => Some((&*rule.name.value, &*rule.builds.as_ref()?.value)),
        _ => None,
    });
    let (mut unvisited, mut owners): (HashMap<_, _>, _) = (links.clone().collect(), HashMap::new());
    for (mut rule, _) in links {
        // Each link is followed once, so a circle ends too.
        let mut chain = Vec::new();
        while let Some(next) = unvisited.remove(rule) {
            chain.push(std::mem::replace(&mut rule, next));
        }
        let owner = *owners.get(rule).unwrap_or(&rule);
        owners.extend(chain.into_iter().map(|link| (link, owner)));
    }
    owners
}

struct Walker<'a> {
    files: &'a Files,
    /// The lexemes of all files in the order of their places, but for blanks and comments.
    words: Vec<&'a Lexeme>,
    owners: HashMap<&'a str, &'a str>,
    found: Vec<Occurrence>,
    /// The names whose namespace depends on what is defined, perhaps further down.
    open: Vec<(Text, Place)>,
}

/// Where a name stands that can be of several namespaces.
enum Place {
    /// `(?&NAME)` is a fragment, or else a token.
    Pattern,
    /// An operator is a token or a rule; or else a variant of this rule; or else one of any rule.
    Level(String),
}

/// Where an item stands.
struct Scope<'a> {
    rule: &'a Rule,
    labels: Namespace,
}

impl Walker<'_> {
    fn statement(&mut self, Statement { kind, span }: &Statement) {
        match kind {
            StatementKind::Rule(rule) => self.rule(rule, *span),
            StatementKind::Token(token) => self.token(token, *span),
            StatementKind::Fragment(fragment) => {
                self.define(Namespace::Fragment, &fragment.name, Sort::Fragment, *span, &[]);
                self.pattern(&fragment.pattern);
            }
            StatementKind::Mode(mode) => {
                self.define(Namespace::Mode, &mode.name, Sort::Mode, *span, &[]);
                mode.tokens.iter().for_each(|(token, span)| self.token(token, *span));
                for target in mode.fallbacks.iter().filter_map(|(switch, _)| switch.target()) {
                    self.mention(Namespace::Mode, target);
                }
            }
            StatementKind::Start(rules) | StatementKind::Prefer(Selection::Listed(rules)) => {
                rules.iter().for_each(|rule| self.mention(Namespace::Symbol, rule));
            }
            StatementKind::Greedy(tokens)
            | StatementKind::Split(tokens)
            | StatementKind::Contextual(tokens) => self.references(tokens),
            StatementKind::Soft(soft) => {
                if let Selection::Listed(words) = &soft.words {
                    self.references(words);
                }
                self.mention(Namespace::Symbol, &soft.token);
            }
            StatementKind::Layout(layout) => {
                for name in &layout.names {
                    self.define(Namespace::Symbol, name, Sort::Token, *span, &[]);
                }
                self.references(layout.brackets.iter().flat_map(|(open, close)| [open, close]));
            }
            StatementKind::Newline(newline) => {
                match &newline.token {
                    Reference::Name(name) => {
                        self.define(Namespace::Symbol, name, Sort::Token, *span, &[]);
                    }
                    literal => self.references([literal]),
                }
                self.references(&newline.after);
            }
            StatementKind::Set(set) => {
                self.define(Namespace::Symbol, &set.name, Sort::Set, *span, &set.doc);
                self.references(set.terms.iter().map(|term| &term.tokens));
            }
            StatementKind::Insert(insert) => {
                self.define(Namespace::Symbol, &insert.name, Sort::Set, *span, &insert.doc);
                self.references([&insert.written].into_iter().chain(&insert.before));
            }
            StatementKind::Flag(names) => {
                for name in names {
                    self.define(Namespace::Flag, name, Sort::Flag, *span, &[]);
                }
            }
            StatementKind::Precedence(precedence) => self.precedence(precedence),
            StatementKind::Describe(name, _) => self.references([name]),
            StatementKind::Mistake(mistake) => self.references(&mistake.right),
            StatementKind::Prefer(Selection::All(_))
            | StatementKind::Import(_)
            | StatementKind::Allow(_)
            | StatementKind::IgnoreCase
            | StatementKind::Lookahead(_) => {}
        }
    }

    fn token(&mut self, token: &TokenDeclaration, extent: Span) {
        let sort = if token.is_skipped { Sort::Skip } else { Sort::Token };
        self.define(Namespace::Symbol, &token.name, sort, extent, &token.doc);
        match &token.definition {
            Some(Definition::Literal(text)) => {
                self.define(Namespace::Literal, text, sort, extent, &token.doc);
            }
            Some(Definition::Pattern(pattern)) => self.pattern(pattern),
            Some(Definition::Delimited(ends)) => {
                if let Some((label, pattern)) = &ends.fence {
                    self.pattern(pattern);
                    let labels = Namespace::Label(token.name.value.clone());
                    self.define(labels.clone(), label, Sort::Label, extent, &[]);
                    // The syntax tree does not keep the place where the closer repeats the label.
                    let end = self.words.partition_point(|word| word.span.end() <= ends.span.end());
                    let last_name = self.words[..end].iter().rfind(|word| word.kind == Kind::Name);
                    let span = last_name.expect("the label is a name").span;
                    self.mention(labels, &Text { span, ..label.clone() });
                }
            }
            None => {}
        }
        for mode in token.switches.iter().filter_map(|(switch, _)| switch.target()) {
            self.mention(Namespace::Mode, mode);
        }
    }

    /// Finds each `(?&NAME)`.
    fn pattern(&mut self, pattern: &Text) {
        let written = self.files.sources.slice(pattern.span);
        for (at, opener) in written.match_indices("(?&") {
            let backslashes = written[..at].bytes().rev().take_while(|&byte| byte == b'\\');
            let rest = &written[at + opener.len()..];
            let ends_name = |c: char| c.is_ascii() && !c.is_alphanumeric() && c != '_' && c != '\'';
            if let Some(length @ 1..) = rest.find(ends_name)
                && backslashes.count() % 2 == 0
            {
                let start = pattern.span.start() + at + opener.len();
                let span = Span::new(start..start + length);
                self.open.push((Text { value: rest[..length].into(), span }, Place::Pattern));
            }
        }
    }

    fn rule(&mut self, rule: &Rule, extent: Span) {
        let name = &rule.name;
        match (rule.is_extension, rule.parameters.is_empty()) {
            (true, _) => self.mention(Namespace::Symbol, name),
            (false, true) => self.define(Namespace::Symbol, name, Sort::Rule, extent, &rule.doc),
            (false, false) => {
                self.define(Namespace::Symbol, name, Sort::Template, extent, &rule.doc);
            }
        }
        for parameter in &rule.parameters {
            let parameters = Namespace::Parameter(name.value.clone());
            self.define(parameters, parameter, Sort::Parameter, extent, &[]);
        }
        if let Some(owner) = &rule.builds {
            self.mention(Namespace::Symbol, owner);
        }
        let owner = self.owner(&name.value);
        for alternative in &rule.alternatives {
            let labels = Namespace::Label(match &alternative.naming {
                Some(Naming::Variant(variant)) => format!("{owner}::{}", variant.value),
                _ => format!(
                    "{} {}",
                    name.value,
                    self.files.sources.locate(alternative.span).1.start
                ),
            });
            self.alternative(alternative, &Scope { rule, labels }, &owner);
        }
    }

    /// The rule whose type a rule builds.
    fn owner(&self, rule: &str) -> String {
        self.owners.get(rule).copied().unwrap_or(rule).into()
    }

    fn alternative(&mut self, alternative: &Alternative<Term>, scope: &Scope<'_>, owner: &str) {
        alternative.items.iter().for_each(|item| self.item(item, scope));
        if let Some(Naming::Variant(name)) = &alternative.naming {
            let (variants, extent) =
                (Namespace::Variant(owner.into()), alternative.span.to(name.span));
            self.define(variants, name, Sort::Variant, extent, &alternative.doc);
        }
    }

    fn item(&mut self, item: &Item<Term>, scope: &Scope<'_>) {
        self.flags(&item.flags);
        if let Some(label) = item.label.as_ref().filter(|_| !item.is_dropped()) {
            self.define(scope.labels.clone(), label, Sort::Label, label.span.to(item.span), &[]);
        }
        match &item.atom {
            Atom::Symbol(term) => self.term(term, scope),
            Atom::Except(terms) => terms.iter().for_each(|(term, _)| self.term(term, scope)),
            Atom::Condition(Condition::SameLine | Condition::Adjacent) => {}
            Atom::Condition(Condition::Flags(flags)) => self.flags(flags),
            Atom::Group(branches) | Atom::Condition(Condition::Not(branches)) => {
                let start = self.files.sources.locate(item.span).1.start;
                let owner = format!("{} {start}", scope.rule.name.value);
                branches.iter().for_each(|branch| self.alternative(branch, scope, &owner));
            }
        }
    }

    fn flags(&mut self, flags: &[FlagState]) {
        flags.iter().for_each(|flag| self.mention(Namespace::Flag, &flag.name));
    }

    fn term(&mut self, term: &Term, scope: &Scope<'_>) {
        let Rule { name: template, parameters, .. } = scope.rule;
        match term {
            Term::Reference(Reference::Name(name))
                if parameters.iter().any(|parameter| parameter.value == name.value) =>
            {
                self.mention(Namespace::Parameter(template.value.clone()), name);
            }
            Term::Reference(reference) => self.references([reference]),
            Term::Use(used) => {
                self.mention(Namespace::Symbol, &used.name);
                used.arguments.iter().for_each(|argument| self.item(argument, scope));
            }
        }
    }

    fn precedence(&mut self, precedence: &Precedence) {
        self.mention(Namespace::Symbol, &precedence.rule);
        let owner = self.owner(&precedence.rule.value);
        for operator in precedence.levels.iter().flat_map(|(_, operators)| operators) {
            match operator {
                Reference::Name(name) => {
                    self.open.push((name.clone(), Place::Level(owner.clone())))
                }
                Reference::Literal(text) => self.mention(Namespace::Literal, text),
            }
        }
    }

    /// Gives each open name the first of its possible namespaces that defines it.
    fn settle_open_names(&mut self) {
        let definitions = self.found.iter().filter(|one| one.defines.is_some()).map(|one| &one.key);
        let variants =
            definitions.clone().filter(|key| matches!(key.namespace, Namespace::Variant(_)));
        let first_variants: HashMap<_, _> =
            variants.rev().map(|key| (&key.name, &key.namespace)).collect();
        let defined: HashSet<_> = definitions.collect();
        let settle = |(Text { value: name, span }, place): (Text, Place)| {
            let candidates = match place {
                Place::Pattern => vec![Namespace::Fragment, Namespace::Symbol],
                Place::Level(owner) => {
                    let any = first_variants.get(&name).copied().cloned();
                    [Namespace::Symbol, Namespace::Variant(owner)].into_iter().chain(any).collect()
                }
            };
            let mut keys = Vec::from_iter(
                candidates.into_iter().map(|namespace| Key { namespace, name: name.clone() }),
            );
            // An unknown name counts as of the first.
            let best = keys.iter().position(|key| defined.contains(key)).unwrap_or(0);
            Occurrence { key: keys.swap_remove(best), span, defines: None }
        };
        let settled: Vec<_> = self.open.drain(..).map(settle).collect();
        self.found.extend(settled);
    }

    /// The reader leaves out what follows a mistake in a statement. A rename must not.
    fn words_after_mistakes(&mut self) {
        let mut known: HashSet<_> = self.found.iter().map(|occurrence| occurrence.span).collect();
        for statement in self.files.statements() {
            if let StatementKind::Allow(codes) = &statement.kind {
                known.extend(codes.iter().map(|code| code.span));
            }
        }
        let words = self.words.clone();
        for (index, word) in words.iter().enumerate() {
            let name = self.files.sources.slice(word.span);
            let before = words[..index].last().map(|before| before.kind);
            let after = words.get(index + 1).map(|after| after.kind);
            if word.kind == Kind::Name
                && !known.contains(&word.span)
                && !KEYWORDS.contains(&name)
                && before != Some(Kind::Arrow)
                && after != Some(Kind::Colon)
            {
                self.mention(Namespace::Symbol, &Text { value: name.into(), span: word.span });
            }
        }
    }

    fn references<'r>(&mut self, references: impl IntoIterator<Item = &'r Reference>) {
        for reference in references {
            match reference {
                Reference::Name(name) => self.mention(Namespace::Symbol, name),
                Reference::Literal(text) => self.mention(Namespace::Literal, text),
            }
        }
    }

    fn mention(&mut self, namespace: Namespace, text: &Text) {
        let key = Key { namespace, name: text.value.clone() };
        self.found.push(Occurrence { key, span: text.span, defines: None });
    }

    fn define(
        &mut self,
        namespace: Namespace,
        text: &Text,
        sort: Sort,
        extent: Span,
        doc: &[String],
    ) {
        let key = Key { namespace, name: text.value.clone() };
        let defines = Some(Declared { sort, extent, doc: doc.to_vec() });
        self.found.push(Occurrence { key, span: text.span, defines });
    }
}
