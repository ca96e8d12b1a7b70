//! Gives each kind of token its name in the result, and says how rules write it.

use std::collections::{HashMap, HashSet};

use ll1gen::internal::{Code, Diagnostic, literal_word};
use ll1gen_runtime::internal::closest;

use super::literals::Literals;
use crate::import::log::Log;
use crate::import::model::{
    DEFAULT_MODE, Effect, Grammar, Item, Kind, LexerRule, Switch, Terminal, items, unused_name,
};
use crate::import::pattern::Pattern;

/// A *kind* is what ANTLR calls a token type. It is known by ANTLR's name for it.
#[derive(Default)]
pub struct Names {
    /// The kind that each literal of the parser rules means, if a lexer rule is that literal.
    aliases: HashMap<String, String>,
    /// The other literals of the parser rules, in order.
    implicit: Vec<String>,
    implicit_ignore_case: bool,
    /// The kinds that `type(…)` names.
    targets: HashSet<String>,
    /// The lexer rules whose declarations make no token, and so keep their names to themselves.
    not_tokens: HashSet<String>,
    /// All names of tokens and fragments.
    pub taken: HashSet<String>,
    /// The terminals that rules write in another way than ANTLR does.
    spellings: HashMap<Terminal, Terminal>,
    /// The tokens that rules use and no declaration makes.
    pub never_made: Vec<String>,
    /// The name and the pattern of each literal of the parser rules that has to be a pattern.
    pub demoted: Vec<(String, Pattern)>,
}

impl Names {
    /// Reports the tokens and modes that are not defined.
    pub fn new(grammar: &Grammar, log: &mut Log) -> Self {
        let mut names =
            Self { implicit_ignore_case: grammar.files[0].ignores_case, ..Self::default() };
        for rule in grammar.lexer_rules() {
            names.taken.insert(rule.name.text.clone());
            match made_kind(rule) {
                None => _ = names.not_tokens.insert(rule.name.text.clone()),
                Some(kind) if kind != rule.name.text => _ = names.targets.insert(kind.into()),
                Some(_) => {}
            }
            if let (Some(text), false) = (&rule.alias, rule.is_fragment) {
                let kind = made_kind(rule).unwrap_or(&rule.name.text);
                names.aliases.entry(text.clone()).or_insert_with(|| kind.into());
            }
        }
        let declared = grammar.files.iter().flat_map(|file| &file.token_names);
        names.taken.extend(declared.map(|name| name.text.clone()).chain(names.targets.clone()));
        let (defined, mut seen) = (names.taken.clone(), HashSet::new());
        for (terminal, item) in terminals(grammar).filter(|&(terminal, _)| seen.insert(terminal)) {
            match terminal {
                Terminal::Name(name) if names.taken.insert(name.clone()) => {
                    let message = format!("no lexer rule makes `{name}`, so it never comes");
                    let mut warning = Diagnostic::new(Code::UndefinedToken, item.span, message);
                    warning.help = closest(name, defined.iter().map(String::as_str))
                        .map(|meant| format!("did you mean `{meant}`?"));
                    log.push(warning);
                }
                Terminal::Literal(text) if !names.aliases.contains_key(text) => {
                    if grammar.files[0].kind == Kind::Parser {
                        log.say(Code::AntlrName, item.span, "no lexer rule is just this literal");
                    }
                    names.implicit.push(text.clone());
                }
                _ => {}
            }
        }
        check_modes(grammar, log);
        names
    }

    pub(super) fn implicit_literals(&self) -> Vec<Pattern> {
        self.implicit.iter().map(|text| self.implicit_literal(text)).collect()
    }

    pub(super) fn implicit_literal(&self, text: &str) -> Pattern {
        Pattern::text(text.into(), self.implicit_ignore_case)
    }

    /// Whether a rule, and no other, is declared under its name, and just by its pattern.
    pub(super) fn is_only_its_own(&self, rule: &LexerRule) -> bool {
        self.declared(rule) == rule.name.text
            && !self.targets.contains(&rule.name.text)
            && rule.in_context.is_empty()
    }

    /// The name under which a lexer rule is declared.
    pub fn declared(&self, rule: &LexerRule) -> String {
        made_kind(rule).map_or_else(|| rule.name.text.clone(), |kind| self.of_kind(kind))
    }

    fn of_kind(&self, kind: &str) -> String {
        if !self.not_tokens.contains(kind) {
            return kind.into();
        }
        unused_name(&format!("{kind}_TOKEN"), |name| self.taken.contains(name))
    }

    /// Works out the spellings: a kind is written as its literal where that can mean no other.
    pub(super) fn settle(
        &mut self,
        grammar: &Grammar,
        is_declared: &dyn Fn(&str) -> bool,
        literals: &Literals,
    ) {
        let key =
            |text: &str| if literals.ignores_case { text.to_lowercase() } else { text.into() };
        let more: Vec<_> =
            grammar.lexer_rules().filter(|rule| rule.commands.effect == Effect::More).collect();
        let mut texts_of: HashMap<_, Vec<_>> = HashMap::new();
        let mut users: HashMap<_, HashSet<_>> =
            self.implicit.iter().map(|text| (key(text), HashSet::from([String::new()]))).collect();
        for rule in grammar.lexer_rules().filter(|rule| !rule.is_fragment) {
            let (name, text) = (self.declared(rule), literals.of_rule(rule));
            if let Some(text) = text {
                users.entry(key(text)).or_default().insert(name.clone());
            }
            if is_declared(&rule.name.text) {
                // After `more` a token has more text than its literal.
                texts_of
                    .entry(name)
                    .or_default()
                    .push(text.filter(|_| !more.iter().any(|one| can_follow(one, rule))));
            }
        }
        for text in &literals.demoted {
            let name = unused_name(&literal_word(text).to_uppercase(), |n| self.taken.contains(n));
            self.taken.insert(name.clone());
            self.spellings.insert(Terminal::Literal(text.clone()), Terminal::Name(name.clone()));
            self.demoted.push((name, self.implicit_literal(text)));
        }
        for (terminal, _) in terminals(grammar) {
            let name = match terminal {
                Terminal::Name(kind) => self.of_kind(kind),
                Terminal::Literal(text) => match self.aliases.get(text) {
                    Some(kind) => self.of_kind(kind),
                    None => continue,
                },
            };
            let spelling = match texts_of.get(&name).map(Vec::as_slice) {
                Some([Some(text), rest @ ..])
                    if rest.iter().all(|other| *other == Some(*text))
                        && users[&key(text)].len() == 1 =>
                {
                    Terminal::Literal((*text).into())
                }
                None if !self.never_made.contains(&name) => {
                    self.never_made.push(name.clone());
                    Terminal::Name(name)
                }
                _ => Terminal::Name(name),
            };
            self.spellings.insert(terminal.clone(), spelling);
        }
    }

    /// How the result's rules write a terminal of ANTLR's.
    pub fn spelling<'a>(&'a self, terminal: &'a Terminal) -> &'a Terminal {
        self.spellings.get(terminal).unwrap_or(terminal)
    }
}

/// The kind of token that a rule gives the parser, if any.
fn made_kind(rule: &LexerRule) -> Option<&str> {
    match &rule.commands.effect {
        _ if rule.is_fragment || rule.commands.is_skipped() => None,
        Effect::Token => Some(&rule.name.text),
        Effect::Retyped(kind) => Some(kind),
        Effect::Skip | Effect::More => None,
    }
}

/// Whether the lexer may be in a rule's mode right after another rule.
fn can_follow(earlier: &LexerRule, rule: &LexerRule) -> bool {
    match earlier.commands.switches.last() {
        None => earlier.mode == rule.mode,
        Some(Switch::Push(mode) | Switch::Goto(mode)) => mode.text == rule.mode,
        Some(Switch::Pop) => true,
    }
}

fn terminals(grammar: &Grammar) -> impl Iterator<Item = (&Terminal, &Item)> {
    let items = grammar.rules().flat_map(|rule| items(&rule.alternatives));
    items.flat_map(|item| item.terminals().iter().map(move |terminal| (terminal, item)))
}

fn check_modes(grammar: &Grammar, log: &mut Log) {
    let tokens = grammar.lexer_rules().filter(|rule| !rule.is_fragment);
    let modes: HashSet<_> = tokens.map(|rule| rule.mode.as_str()).chain([DEFAULT_MODE]).collect();
    for switch in grammar.lexer_rules().flat_map(|rule| &rule.commands.switches) {
        if let Switch::Push(mode) | Switch::Goto(mode) = switch
            && !modes.contains(mode.text.as_str())
        {
            let message = format!("there is no mode `{}` with a token in it", mode.text);
            log.say(Code::AntlrName, mode.span, message);
        }
    }
}
