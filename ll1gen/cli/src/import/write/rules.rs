//! Writes parser rules.

use ll1gen::internal::grammar::Repeat;
use ll1gen::internal::rust_string;

use super::comments::{Comments, start_line};
use super::{Choices, Preferred};
use crate::import::model::{Alternative, Atom, Fixity, Item, Rule, Sharing, Terminal};

pub struct RuleWriter<'a, 's> {
    pub comments: &'a mut Comments<'s>,
    pub out: &'a mut String,
    pub choices: &'a Choices,
}

impl RuleWriter<'_, '_> {
    pub fn rule(&mut self, rule: &Rule) {
        let is_split = self.choices.split.contains(&rule.name.text);
        let alternatives = rule.split.as_ref().filter(|_| is_split).unwrap_or(&rule.alternatives);
        for (name, members) in &rule.sets {
            *self.out += &format!("%set {name} = {};\n\n", terminals(members, " | "));
        }
        let first = alternatives.iter().map(|alternative| alternative.span.start()).min();
        self.comments.write_before_statement(rule.span, self.out);
        self.comments.write_before(first.expect("a rule has an alternative"), self.out);
        start_line(self.out, false);
        *self.out += &match &rule.shares {
            None => format!("{} =", rule.name.text),
            Some((Sharing::As, owner)) => format!("{} as {owner} =", rule.name.text),
            Some((Sharing::Like, owner)) => format!("{} like {owner} =", rule.name.text),
        };
        self.alternatives(alternatives);
        self.comments.write_before(rule.span.end(), self.out);
        self.out.push(';');
        if !rule.levels.is_empty() {
            self.comments.write_trailing(rule.span.end(), self.out);
            self.precedence(rule);
        }
    }

    fn precedence(&mut self, rule: &Rule) {
        start_line(self.out, true);
        *self.out += &format!("%precedence {} {{\n", rule.name.text);
        for level in &rule.levels {
            let word = match level.fixity {
                Fixity::Left => "left",
                Fixity::Right => "right",
                Fixity::Prefix => "prefix",
                Fixity::Postfix => "postfix",
            };
            *self.out += &format!("    {word} {};\n", terminals(&level.operators, " "));
        }
        self.out.push('}');
    }

    fn alternatives(&mut self, all: &[Alternative]) {
        for (index, alternative) in all.iter().enumerate() {
            if index > 0 {
                self.comments.write_before(alternative.span.start(), self.out);
                *self.out += " |";
            }
            alternative.items.iter().for_each(|item| self.item(item));
            if alternative.items.is_empty() {
                *self.out += " ε";
            }
            self.out.extend(alternative.label.iter().map(|label| format!(" => {label}")));
        }
    }

    fn item(&mut self, item: &Item) {
        self.comments.write_up_to(item.span.start(), self.out);
        if !self.out.ends_with('(') {
            self.out.push(' ');
        }
        self.out.extend(item.label.iter().map(|label| format!("{label}:")));
        match &item.atom {
            Atom::Token(_) => *self.out += &terminals(item.terminals(), ""),
            Atom::Rule(name) => *self.out += name,
            Atom::Except(excluded) => *self.out += &format!("~({})", terminals(excluded, " | ")),
            Atom::End | Atom::Code | Atom::Never => unreachable!("earlier passes took these out"),
            Atom::Group(inner) | Atom::Not(inner) => {
                *self.out += if item.is_condition() { "!(" } else { "(" };
                self.alternatives(inner);
                self.out.push(')');
            }
        }
        *self.out += item.repeat.sign();
        if item.is_lazy && self.choices.preferred != Preferred::None {
            assert_eq!(item.repeat, Repeat::Star, "`rules` rewrote the other lazy repeats");
            self.out.push('?');
        }
    }
}

fn terminals(all: &[Terminal], separator: &str) -> String {
    let words = all.iter().map(|terminal| match terminal {
        Terminal::Name(name) => name.clone(),
        Terminal::Literal(text) => rust_string(text),
    });
    Vec::from_iter(words).join(separator)
}
