//! Gives left-recursive rules the `%precedence` that ANTLR takes from their order.
//!
//! ```text
//! e : '-' e | e '*' e | e '+' e | N;      %precedence e { left "+"; left "*"; prefix "-"; }
//! ```

use std::collections::{HashMap, HashSet};

use ll1gen::internal::grammar::Repeat;
use ll1gen::internal::{Code, literal_word, variant_name};

use crate::import::log::Log;
use crate::import::model::{
    Alternative, Atom, Fixity, Grammar, Item, Level, Rule, Terminal, unused_name,
};

/// A level lists at most so many tokens for an alternative. Past that it gives its name.
const MAX_TOKENS: usize = 16;
/// The search for an alternative's first tokens goes through at most so many rules.
const MAX_RULES: usize = 200;

/// An alternative, as an operator.
struct Form {
    /// `None` if the rule itself stands at neither end.
    fixity: Option<Fixity>,
    /// The tokens that can come after its left operand, or else first. `None` if they are unknown.
    tokens: Option<Vec<Terminal>>,
    /// Whether it surely ends with a token.
    is_closed: bool,
}

impl Form {
    fn has_left_operand(&self) -> bool {
        self.fixity.is_some_and(|fixity| fixity != Fixity::Prefix)
    }

    fn may_start_like(&self, other: &Self) -> bool {
        let both = self.tokens.as_ref().zip(other.tokens.as_ref());
        self.has_left_operand() == other.has_left_operand()
            && both.is_none_or(|(own, others)| own.iter().any(|token| others.contains(token)))
    }
}

/// `token_names` are the names that a level would take for a token's.
pub fn assign_levels(grammar: &mut Grammar, token_names: &HashSet<String>, log: &mut Log) {
    let rules: HashMap<_, _> =
        grammar.rules().map(|rule| (rule.name.text.as_str(), rule)).collect();
    let forms: Vec<_> = grammar.rules().map(|rule| forms(rule, &rules)).collect();
    for (rule, forms) in grammar.rules_mut().zip(forms) {
        rule.levels = levels(rule, &forms, token_names);
        warn_of_prefix_arguments(rule, &forms, log);
        put_infix_before_postfix(rule, forms);
    }
}

/// The forms of a rule whose operators compete for operands. For any other rule, none.
fn forms(rule: &Rule, rules: &HashMap<&str, &Rule>) -> Vec<Form> {
    let fixities: Vec<_> = rule.alternatives.iter().map(|one| fixity(rule, one)).collect();
    let has = |fixity| fixities.contains(&Some(fixity));
    if !(has(Fixity::Left) || has(Fixity::Right) || has(Fixity::Prefix) && has(Fixity::Postfix)) {
        return Vec::new();
    }
    let forms = rule.alternatives.iter().zip(&fixities).map(|(alternative, &fixity)| {
        let is_closed = alternative
            .items
            .last()
            .is_some_and(|last| matches!(last.atom, Atom::Token(_)) && last.repeat.is_required());
        let mut form = Form { fixity, tokens: None, is_closed };
        let mut search = FirstTokens { rules, seen: HashMap::new(), tokens: Vec::new() };
        search.seen.insert(&rule.name.text, None);
        let operator = &alternative.items[usize::from(form.has_left_operand())..];
        form.tokens = (search.add(operator) == Some(false)).then_some(search.tokens);
        form
    });
    forms.collect()
}

pub fn fixity(rule: &Rule, alternative: &Alternative) -> Option<Fixity> {
    let is_operand = |item: &Item| {
        item.repeat == Repeat::Once && matches!(&item.atom, Atom::Rule(n) if *n == rule.name.text)
    };
    let conditions = alternative.items.iter().rev().take_while(|item| item.is_condition()).count();
    let [first, .., last] = &alternative.items[..alternative.items.len() - conditions] else {
        return None;
    };
    match (is_operand(first), is_operand(last)) {
        (true, true) if alternative.groups_right => Some(Fixity::Right),
        (true, true) => Some(Fixity::Left),
        (true, false) => Some(Fixity::Postfix),
        (false, true) => Some(Fixity::Prefix),
        (false, false) => None,
    }
}

/// The levels, loosest first. An alternative that its tokens do not pick out gets a name.
fn levels(rule: &mut Rule, forms: &[Form], token_names: &HashSet<String>) -> Vec<Level> {
    let (mut levels, mut level_of) = (Vec::<Level>::new(), vec![None; forms.len()]);
    for (index, fixity) in
        forms.iter().enumerate().rev().filter_map(|(at, f)| Some((at, f.fixity?)))
    {
        // Neighbours with one operand each never compete, so they can share a level.
        let is_unary = matches!(fixity, Fixity::Prefix | Fixity::Postfix);
        if !levels.last().is_some_and(|last| is_unary && last.fixity == fixity) {
            levels.push(Level { fixity, operators: Vec::new() });
        }
        level_of[index] = Some(levels.len() - 1);
    }
    for (index, form) in forms.iter().enumerate() {
        let Some(level) = level_of[index] else { continue };
        let is_shared = forms.iter().zip(&level_of).any(|(other, &its)| {
            let could_be_meant = other.fixity.is_some() || !other.is_closed;
            // One with a left operand and unknown tokens gets a name, which counts first.
            let is_named = other.has_left_operand() && other.tokens.is_none();
            its != Some(level) && could_be_meant && !is_named && form.may_start_like(other)
        });
        let operators = &mut levels[level].operators;
        match form.tokens.as_ref().filter(|tokens| tokens.len() <= MAX_TOKENS && !is_shared) {
            Some(tokens) => {
                for token in tokens {
                    if !operators.contains(token) {
                        operators.push(token.clone());
                    }
                }
            }
            None => operators.push(Terminal::Name(give_name(rule, index, form, token_names))),
        }
    }
    levels
}

/// Makes sure that an alternative has a name which no other has, and no token.
fn give_name(rule: &mut Rule, index: usize, form: &Form, token_names: &HashSet<String>) -> String {
    let wanted = rule.alternatives[index].label.take().unwrap_or_else(|| {
        let kind = match form.fixity {
            Some(Fixity::Prefix) => "prefix",
            Some(Fixity::Postfix) => "postfix",
            _ => "infix",
        };
        let operator = &rule.alternatives[index].items[usize::from(form.has_left_operand())];
        let word = match (&operator.atom, form.tokens.as_deref()) {
            (Atom::Rule(name), _) | (_, Some([Terminal::Name(name), ..])) => name.clone(),
            (_, Some([Terminal::Literal(text), ..])) => literal_word(text),
            _ => String::new(),
        };
        variant_name(&format!("{kind}_{word}"))
    });
    let labels = rule.alternatives.iter().filter_map(|alternative| alternative.label.as_deref());
    let taken: HashSet<_> = labels.map(variant_name).collect();
    let name = unused_name(&wanted, |name| {
        taken.contains(&variant_name(name)) || token_names.contains(name)
    });
    rule.alternatives[index].label = Some(name.clone());
    name
}

/// Under `e e`, `%precedence` reads `f - x` as a subtraction if the prefix `-` is the looser form.
/// ANTLR may read it as `f (-x)`.
fn warn_of_prefix_arguments(rule: &Rule, forms: &[Form], log: &mut Log) {
    let is_side_by_side = |(form, alternative): (&Form, &Alternative)| {
        matches!(form.fixity, Some(Fixity::Left | Fixity::Right))
            && matches!(&alternative.items[1].atom, Atom::Rule(name) if *name == rule.name.text)
    };
    let all = forms.iter().zip(&rule.alternatives);
    let Some(tightest) = all.clone().position(is_side_by_side) else { return };
    let infix = forms.iter().filter(|form| form.has_left_operand());
    let operators: HashSet<_> = infix.flat_map(|form| form.tokens.iter().flatten()).collect();
    for (form, alternative) in all.skip(tightest) {
        let mut tokens = form.tokens.iter().flatten();
        if form.fixity == Some(Fixity::Prefix) && tokens.any(|token| operators.contains(token)) {
            let message = "right after an operand, this is read as the operator that starts alike";
            log.say(Code::OperatorDiffers, alternative.span, message);
        }
    }
}

/// Where an input fits both, ANTLR takes an infix alternative before a postfix one of any level.
fn put_infix_before_postfix(rule: &mut Rule, mut forms: Vec<Form>) {
    for infix in 0..forms.len() {
        let is_rival = |other: &Form| {
            matches!(forms[infix].fixity, Some(Fixity::Left | Fixity::Right))
                && other.fixity == Some(Fixity::Postfix)
                && other.may_start_like(&forms[infix])
        };
        if let Some(postfix) = forms[..infix].iter().position(is_rival) {
            forms[postfix..=infix].rotate_right(1);
            rule.alternatives[postfix..=infix].rotate_right(1);
        }
    }
}

/// A search for the tokens that items can start with.
struct FirstTokens<'g> {
    rules: &'g HashMap<&'g str, &'g Rule>,
    /// What `add` gave for each rule. It is `None` while the rule is being searched.
    seen: HashMap<&'g str, Option<bool>>,
    tokens: Vec<Terminal>,
}

impl<'g> FirstTokens<'g> {
    /// Says whether the items can be empty. `None` if the search gives up, as at left recursion.
    fn add(&mut self, items: &'g [Item]) -> Option<bool> {
        for item in items {
            let can_be_empty = match &item.atom {
                Atom::Token(token) => {
                    if !self.tokens.contains(token) {
                        self.tokens.push(token.clone());
                    }
                    false
                }
                Atom::Group(alternatives) => self.add_each(alternatives)?,
                Atom::Rule(name) => self.add_rule(name)?,
                Atom::Not(_) => true,
                Atom::End | Atom::Except(_) | Atom::Code | Atom::Never => return None,
            };
            if !can_be_empty && item.repeat.is_required() {
                return Some(false);
            }
        }
        Some(true)
    }

    fn add_each(&mut self, alternatives: &'g [Alternative]) -> Option<bool> {
        alternatives.iter().try_fold(false, |so_far, one| Some(self.add(&one.items)? || so_far))
    }

    fn add_rule(&mut self, name: &'g str) -> Option<bool> {
        if let Some(&known) = self.seen.get(name) {
            return known;
        }
        self.seen.insert(name, None);
        let rule = Some(self.rules[name]).filter(|_| self.seen.len() <= MAX_RULES)?;
        let can_be_empty = self.add_each(&rule.alternatives);
        self.seen.insert(name, can_be_empty);
        can_be_empty
    }
}
