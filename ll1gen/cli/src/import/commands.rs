//! Rewrites the lexer's commands that the notation has no word for.

use std::collections::HashSet;

use ll1gen::internal::Code;
use ll1gen::internal::grammar::Repeat;
use ll1gen_runtime::Span;

use super::log::Log;
use super::model::{
    Commands, DEFAULT_MODE, Effect, Entry, Grammar, Kind, LexerRule, Name, Switch, Terminal, items,
    unused_name,
};
use super::pattern::{Pattern, Set};
use crate::console::failure::Outcome;

/// After this no mode or type is a number, and no type is `EOF`.
pub fn resolve(grammar: &mut Grammar, log: &mut Log) -> Outcome {
    name_numbers(grammar, log);
    end_input(grammar);
    hide_continuations(grammar, log);
    log.check()
}

fn name_numbers(grammar: &mut Grammar, log: &mut Log) {
    let (modes, kinds) =
        (Vec::from_iter(grammar.modes().into_iter().map(String::from)), kinds(grammar));
    for rule in grammar.lexer_rules_mut() {
        for switch in &mut rule.commands.switches {
            if let Switch::Push(mode) | Switch::Goto(mode) = switch
                && let Some(name) =
                    mode.text.parse().ok().and_then(|number: usize| modes.get(number))
            {
                mode.text = name.clone();
            }
        }
        if let Effect::Retyped(kind) = &mut rule.commands.effect
            && kind.starts_with(|c: char| c.is_ascii_digit())
        {
            match kind.parse().ok().and_then(|number: usize| kinds.get(number.checked_sub(1)?)) {
                Some(Terminal::Name(name)) => *kind = name.clone(),
                _ => log.say(
                    Code::AntlrName,
                    rule.name.span,
                    format!("no token with a name has the number {kind}"),
                ),
            }
        }
    }
}

/// The kinds of token in the order by which ANTLR numbers them, from 1.
fn kinds(grammar: &Grammar) -> Vec<Terminal> {
    let aliases: HashSet<_> =
        grammar.lexer_rules().filter_map(|rule| rule.alias.as_ref()).collect();
    let used = grammar
        .rules()
        .flat_map(|rule| items(&rule.alternatives))
        .flat_map(|item| item.terminals());
    let implicit =
        used.filter(|own| matches!(own, Terminal::Literal(text) if !aliases.contains(text)));
    let lexers = grammar.files.iter().filter(|file| file.kind == Kind::Lexer);
    let made = grammar.lexer_rules().filter(|rule| {
        !rule.is_fragment && matches!(rule.commands.effect, Effect::Token | Effect::Skip)
    });
    let names = lexers.flat_map(|file| &file.token_names).chain(made.map(|rule| &rule.name));
    let mut seen = HashSet::new();
    let all = implicit.cloned().chain(names.map(|name| Terminal::Name(name.text.clone())));
    all.filter(|kind| seen.insert(kind.clone())).collect()
}

/// A token of the type `EOF` ends the input. So it is skipped, and leads to a mode that skips the
/// rest.
fn end_input(grammar: &mut Grammar) {
    let mode = unused_name("AFTER_EOF", |name| grammar.modes().contains(&name));
    let name = unused_name("REST", |name| grammar.lexer_rules().any(|rule| rule.name.text == name));
    let file = grammar.files.last().expect("a grammar has a file").span;
    let (span, mut is_needed) = (Span::new(file.end()..file.end()), false);
    for rule in grammar
        .lexer_rules_mut()
        .filter(|rule| rule.commands.effect == Effect::Retyped("EOF".into()))
    {
        let switches = vec![Switch::Goto(Name { text: mode.clone(), span: rule.name.span })];
        (rule.commands, is_needed) =
            (Commands { effect: Effect::Skip, is_hidden: false, switches }, true);
    }
    let rest = LexerRule {
        name: Name { text: name, span },
        span,
        mode,
        is_fragment: false,
        pattern: Pattern::repeat(Pattern::set(Set::empty().negated()), Repeat::Plus, false),
        in_context: Vec::new(),
        is_loosened: false,
        alias: None,
        commands: Commands { effect: Effect::Skip, ..Commands::default() },
    };
    grammar
        .files
        .last_mut()
        .expect("a grammar has a file")
        .entries
        .extend(is_needed.then_some(Entry::Lexer(rest)));
}

/// A channel that is set with `more` holds for the token that the text becomes a part of. Where a
/// mode serves only to end such tokens, its own get that channel.
fn hide_continuations(grammar: &mut Grammar, log: &mut Log) {
    let hides = |rule: &LexerRule| rule.commands.is_hidden && rule.commands.effect == Effect::More;
    let leads_to = |rule: &LexerRule, mode: &str| {
        rule.commands
            .switches
            .iter()
            .any(|own| matches!(own, Switch::Push(name) | Switch::Goto(name) if name.text == mode))
    };
    let is_hidden = |mode: &&str| {
        let (inner, outer): (Vec<_>, Vec<_>) = grammar
            .lexer_rules()
            .filter(|rule| !rule.is_fragment)
            .partition(|rule| rule.mode == *mode);
        let stays_or_ends =
            |rule: &&LexerRule| match (&rule.commands.effect, &rule.commands.switches[..]) {
                (Effect::More, switches) => switches.is_empty(),
                (_, switches) => {
                    matches!(switches, [Switch::Pop | Switch::Goto(_)]) && !leads_to(rule, mode)
                }
            };
        let ways_in = Vec::from_iter(outer.into_iter().filter(|rule| leads_to(rule, mode)));
        *mode != DEFAULT_MODE
            && !ways_in.is_empty()
            && ways_in.into_iter().all(hides)
            && inner.iter().all(stays_or_ends)
    };
    let hidden = Vec::from_iter(grammar.modes().into_iter().filter(is_hidden).map(String::from));
    for rule in grammar.lexer_rules_mut() {
        if hidden.contains(&rule.mode) {
            rule.commands.is_hidden = true;
        } else if hides(rule) && !hidden.iter().any(|mode| leads_to(rule, mode)) {
            log.say(
                Code::TokenDiffers,
                rule.span,
                format!("`{}` has `more`, so its channel is left out", rule.name.text),
            );
        }
    }
}
