//! Makes sets of lists of keywords, and one type of the rules that are a name or such a keyword.
//!
//! ```text
//! name : ID | keyword;              name = token:ID => Word | keyword => _;
//! keyword : 'a' | 'b' | …;          keyword like name = token:KEYWORD => Word;
//! ```

use std::collections::HashMap;

use ll1gen::internal::{components, is_keyword, reachable};

use super::names::Names;
use crate::import::model::{Alternative, Atom, Item, NO_NAME, Rule, Sharing, Terminal};

/// A choice of fewer keywords is better as an enum, on which a program can match.
const MIN_WORDS: usize = 13;

/// What a rule is a choice of, if that is only tokens and other such rules.
#[derive(Clone, Copy)]
struct Choice {
    words: usize,
    /// Its own tokens, and the rules in it, that have a token without a fixed text. With more than
    /// one, the variant tells something that the text does not.
    open_parts: usize,
}

pub fn merge(rules: &mut [&mut Rule], names: &mut Names) {
    let index: HashMap<_, _> =
        rules.iter().enumerate().map(|(at, rule)| (rule.name.text.clone(), at)).collect();
    let calls = |rule: &Rule| {
        Vec::from_iter(
            rule.alternatives.iter().filter_map(|own| Some(index[own.only_item()?.call()?])),
        )
    };
    let uses = Vec::from_iter(rules.iter().map(|rule| calls(rule)));
    let mut choices = vec![None; rules.len()];
    for rule in components(&uses).into_iter().flatten() {
        choices[rule] = choice(rules[rule], &uses[rule], &choices);
    }
    let is_word = |&rule: &usize| {
        choices[rule].is_some_and(|own| own.words >= MIN_WORDS && own.open_parts <= 1)
    };
    let is_member = reachable(&uses, (0..rules.len()).filter(is_word));
    let mut links = vec![Vec::new(); rules.len()];
    for (rule, &used) in (0..rules.len())
        .filter(|&rule| is_member[rule])
        .flat_map(|rule| uses[rule].iter().map(move |used| (rule, used)))
    {
        links[rule].push(used);
        links[used].push(rule);
    }
    for family in components(&links).into_iter().filter(|family| is_member[family[0]]) {
        let builds = |&rule: &usize| uses[rule].len() < rules[rule].alternatives.len();
        let builders = Vec::from_iter(family.iter().copied().filter(builds));
        let size = |&&rule: &&usize| {
            (choices[rule].map(|own| own.words), std::cmp::Reverse(rules[rule].name.text.len()))
        };
        let owner = rules[*builders.iter().max_by_key(size).expect("some rule has tokens")]
            .name
            .text
            .clone();
        for &rule in &family {
            let variant = (family.len() > 1).then_some("Word");
            rules[rule].shares = (builders.contains(&rule) && rules[rule].name.text != owner)
                .then(|| (Sharing::Like, owner.clone()));
            use_sets(rules[rule], variant, names);
        }
    }
}

fn choice(rule: &Rule, uses: &[usize], known: &[Option<Choice>]) -> Option<Choice> {
    let tokens = Vec::from_iter(rule.alternatives.iter().filter_map(Alternative::only_token));
    if tokens.len() + uses.len() < rule.alternatives.len() {
        return None;
    }
    let words = tokens
        .iter()
        .filter(|token| !matches!(token, Terminal::Literal(text) if !is_keyword(text)))
        .count();
    let is_open = tokens.iter().any(|token| matches!(token, Terminal::Name(_)));
    uses.iter().try_fold(Choice { words, open_parts: is_open.into() }, |own, &used| {
        let inner = known[used]?;
        let open_parts = own.open_parts.saturating_add(inner.open_parts);
        Some(Choice { words: own.words.saturating_add(inner.words), open_parts })
    })
}

/// Makes one alternative of each run of tokens, so that the order of preference stays.
fn use_sets(rule: &mut Rule, variant: Option<&str>, names: &mut Names) {
    let old = std::mem::take(&mut rule.alternatives);
    for run in old.chunk_by(|a, b| a.only_token().is_some() && b.only_token().is_some()) {
        let tokens = Vec::from_iter(run.iter().filter_map(Alternative::only_token).cloned());
        let token = match &tokens[..] {
            [] => {
                rule.alternatives
                    .push(Alternative { label: Some(NO_NAME.into()), ..run[0].clone() });
                continue;
            }
            [only] => only.clone(),
            _ => names.set(&rule.name.text, tokens, &mut rule.sets),
        };
        let item =
            Item { label: Some("token".into()), ..Item::new(Atom::Token(token), run[0].span) };
        rule.alternatives.push(Alternative {
            label: variant.map(String::from),
            ..Alternative::new(vec![item], run[0].span)
        });
    }
}
