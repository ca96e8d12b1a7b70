//! Turns the actions of lexer rules into commands, and their predicates into contexts.
//!
//! ```text
//! A : [0-9]+ '.' {_input.LA(1) != '.'}? ;           [0-9]+\.(?!\.)
//! B : {getCharPositionInLine() == 0}? '#' ;         ^#
//! C : '}' { popMode(); } ;                          "}" pop
//! ```

use std::collections::HashMap;

use ll1gen::internal::{Code, distinct};
use ll1gen_runtime::Span;

use super::action::{Command, commands};
use super::predicate::{Meaning, Symbol, Test};
use super::translator::Translator;
use crate::import::model::{Effect, Grammar, LexerRule, Name, Switch};
use crate::import::pattern::{Context, Definitions, Pattern, Set};

/// So many rules with tests are spelled out for one token. The tests of any more are left out.
const MAX_INLINED: usize = 20;

/// A predicate that a pattern can say, if it stands at the right end.
#[derive(Clone)]
enum Check {
    NotBefore {
        set: Set,
        fails_at_end: bool,
    },
    /// `None` is 0 for the start of the token.
    Column(Option<usize>),
}

type Checks = HashMap<Span, Check>;

pub fn translate(grammar: &mut Grammar, translator: &mut Translator<'_>) {
    let mut checks = Checks::new();
    for rule in grammar.lexer_rules_mut() {
        take_commands(rule, translator);
        rule.pattern = replace_code(&rule.pattern, &mut |span| {
            let meaning = if translator.is_predicate(span) {
                translator.meaning(span)
            } else {
                Meaning::Unknown
            };
            match &meaning {
                Meaning::False => return Pattern::NEVER,
                Meaning::All(tests) if tests.is_empty() => return Pattern::EMPTY,
                Meaning::All(tests) => {
                    if let Some(own) = check(tests) {
                        checks.insert(span, own);
                        return Pattern::Code(span);
                    }
                }
                Meaning::Unknown => {}
            }
            translator.leave_out(span, true);
            rule.is_loosened |= translator.is_predicate(span);
            Pattern::EMPTY
        });
    }
    let tested = tested_rules(grammar);
    for rule in grammar.lexer_rules_mut() {
        if !rule.is_fragment && tested.contains_key(&rule.name.text) {
            let (mut room, mut lost) = (MAX_INLINED, Vec::new());
            let whole = inlined(&rule.pattern, &tested, &mut room, &mut lost);
            rule.in_context = in_context(&whole, &checks, &mut lost);
            rule.is_loosened |= !lost.is_empty();
            for span in distinct(places(&whole).into_iter().chain(lost.clone())) {
                if lost.contains(&span) {
                    translator.leave_out(span, true);
                } else if let Check::NotBefore { fails_at_end: true, .. } = checks[&span] {
                    translator.log.say(
                        Code::TokenDiffers,
                        span,
                        "this predicate now holds at the end of the input too",
                    );
                }
            }
        }
        rule.pattern = replace_code(&rule.pattern, &mut |_| Pattern::EMPTY);
    }
}

/// Makes commands of the actions that run whenever the rule matches.
fn take_commands(rule: &mut LexerRule, translator: &Translator<'_>) {
    let mut parts = rule.pattern.clone().into_parts();
    let (mut effect, mut switches) = (Effect::Token, Vec::new());
    parts.retain(|part| {
        let &Pattern::Code(span) = part else { return true };
        let is_action = !rule.is_fragment && !translator.is_predicate(span);
        let Some(commands) = commands(translator.code(span)).filter(|_| is_action) else {
            return true;
        };
        let mode = |word| translator.among(&translator.modes, word).map(|text| Name { text, span });
        let (mut own_effect, mut own_switches, mut hides) = (effect.clone(), Vec::new(), false);
        let known = commands.into_iter().try_for_each(|command| {
            match command {
                Command::Push(word) => own_switches.push(Switch::Push(mode(word)?)),
                Command::Goto(word) => own_switches.push(Switch::Goto(mode(word)?)),
                Command::Pop => own_switches.push(Switch::Pop),
                Command::Type(word) => {
                    own_effect = Effect::Retyped(translator.among(&translator.tokens, word)?)
                }
                Command::Skip => own_effect = Effect::Skip,
                Command::More => own_effect = Effect::More,
                Command::Hide => hides = true,
            }
            Some(())
        });
        if known.is_some() {
            effect = own_effect;
            switches.extend(own_switches);
            rule.commands.is_hidden |= hides;
        }
        known.is_none()
    });
    rule.pattern = Pattern::sequence(parts);
    // Those after `->` run last.
    rule.commands.switches.splice(..0, switches);
    if rule.commands.effect == Effect::Token {
        rule.commands.effect = effect;
    }
}

fn check(tests: &[Test]) -> Option<Check> {
    match tests {
        [Test::Column(column)] => return Some(Check::Column(Some(*column))),
        [Test::StartsLine] => return Some(Check::Column(None)),
        _ => {}
    }
    let (mut unwanted, mut fails_at_end) = (Set::empty().class(), false);
    for test in tests {
        let Test::Ahead { distance: 1, symbols, is_among } = test else { return None };
        let mut characters = Vec::new();
        for symbol in symbols {
            match symbol {
                Symbol::Character(own) => characters.push(*own),
                Symbol::End => {}
                Symbol::Name(_) => return None,
            }
        }
        fails_at_end |= symbols.contains(&Symbol::End) != *is_among;
        let listed = Set::of(characters);
        unwanted.union(&if *is_among { listed.negated() } else { listed }.class());
    }
    (!unwanted.ranges().is_empty()).then(|| Check::NotBefore { set: unwanted.into(), fails_at_end })
}

fn replace_code(pattern: &Pattern, replace: &mut dyn FnMut(Span) -> Pattern) -> Pattern {
    match pattern {
        Pattern::Code(span) => replace(*span),
        _ => pattern.map(|child| replace_code(child, replace)),
    }
}

fn places(pattern: &Pattern) -> Vec<Span> {
    distinct(
        pattern
            .nodes()
            .filter_map(|node| if let Pattern::Code(span) = node { Some(*span) } else { None }),
    )
}

/// The pattern of each rule that has a check, or leads to one.
fn tested_rules(grammar: &Grammar) -> Definitions {
    let (mut tested, mut count) = (Definitions::new(), None);
    while count.replace(tested.len()) != Some(tested.len()) {
        for LexerRule { name, pattern, .. } in grammar.lexer_rules() {
            if !places(pattern).is_empty() || pattern.names().any(|own| tested.contains_key(own)) {
                tested.entry(name.text.clone()).or_insert_with(|| pattern.clone());
            }
        }
    }
    tested
}

/// The pattern with the rules spelled out that have checks, as far as there is room.
fn inlined(
    pattern: &Pattern,
    tested: &Definitions,
    room: &mut usize,
    lost: &mut Vec<Span>,
) -> Pattern {
    match pattern {
        Pattern::Rule(name) if tested.contains_key(name) && *room > 0 => {
            *room -= 1;
            inlined(&tested[name], tested, room, lost)
        }
        Pattern::Rule(name) if tested.contains_key(name) => {
            lost.extend(tested.values().flat_map(places));
            pattern.clone()
        }
        _ => pattern.map(|child| inlined(child, tested, room, lost)),
    }
}

/// Parts a pattern by its checks, or gives nothing if it can keep none. Adds the others to `lost`.
fn in_context(whole: &Pattern, checks: &Checks, lost: &mut Vec<Span>) -> Vec<(Pattern, Context)> {
    let guards =
        Vec::from_iter(places(whole).into_iter().filter_map(|span| match &checks[&span] {
            Check::NotBefore { set, .. } if whole.has_only_last(&Pattern::Code(span)) => {
                Some((Pattern::Code(span), set))
            }
            _ => None,
        }));
    let unguarded =
        |pattern: Pattern| guards.iter().fold(pattern, |rest, (guard, _)| rest.without(guard));
    let guarded = guards
        .iter()
        .map(|(guard, set)| (whole.before(guard, &Definitions::new()), Some((*set).clone())));
    let mut all = Vec::<(Pattern, Context)>::new();
    for (pattern, not_before) in guarded.chain([(whole.clone(), None)]) {
        for branch in unguarded(pattern).into_branches() {
            let anchor = anchor(&branch, checks);
            lost.extend(places(&branch).into_iter().filter(|&span| Some(span) != anchor));
            let branch = replace_code(&branch, &mut |_| Pattern::EMPTY);
            let context = Context { starts_line: anchor.is_some(), not_before: not_before.clone() };
            match all.iter_mut().find(|(_, own)| *own == context) {
                Some((earlier, _)) => *earlier = Pattern::choice([earlier.clone(), branch]),
                None => all.push((branch, context)),
            }
        }
    }
    if all.iter().all(|(_, context)| *context == Context::default()) { Vec::new() } else { all }
}

/// The check by which a branch matches only at the start of a line, if it has one.
fn anchor(branch: &Pattern, checks: &Checks) -> Option<Span> {
    let mut column = Some(0);
    branch.clone().into_parts().into_iter().find_map(|part| {
        let width = match &part {
            Pattern::Code(span) if matches!(checks[span], Check::Column(own) if own.is_none() || own == column) => return Some(*span),
            Pattern::Code(_) => Some(0),
            Pattern::Text { text, .. } if !text.contains('\n') => Some(text.chars().count()),
            _ => None,
        };
        column = column.zip(width).map(|(a, b)| a + b);
        None
    })
}
