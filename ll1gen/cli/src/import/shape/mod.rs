//! Shapes the AST for those who program against it. The trees that `parse` prints stay the same.

mod fields;
mod ladders;
mod names;
mod words;

use std::collections::HashSet;

use super::model::{Atom, Grammar, NO_NAME, Rule};
use names::Names;

/// `token_names` are those that no set may have.
pub fn improve(grammar: &mut Grammar, starts: &[String], token_names: &HashSet<String>) {
    let mut names = Names::new(grammar, token_names);
    let mut rules: Vec<_> = grammar.rules_mut().collect();
    rules.iter_mut().for_each(|rule| unwrap_choice(rule));
    words::merge(&mut rules, &mut names);
    let levels = ladders::merge(&mut rules, starts, &mut names);
    for rule in &mut rules {
        if let [only] = &mut rule.alternatives[..]
            && only.only_item().is_some_and(|item| item.call().is_some())
        {
            only.label = Some(NO_NAME.into());
        }
        fields::label(rule, &mut names);
    }
    levels.into_iter().for_each(|index| ladders::split(rules[index], &names));
}

/// `a : (b | c);` becomes `a : b | c;`, which gives an enum in place of an `Option` for each.
fn unwrap_choice(rule: &mut Rule) {
    if let [only] = &rule.alternatives[..]
        && let Some(Atom::Group(branches)) = only.only_item().map(|item| &item.atom)
    {
        rule.alternatives = branches.clone();
    }
}
