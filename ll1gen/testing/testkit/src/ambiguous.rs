//! Makes random grammars with `%prefer`, of which most are ambiguous.

use fastrand::Rng;

use crate::grammar::{
    Alternative, Atom, Grammar, Item, Precedence, Repeat, Rule, RuleId, each_item,
};
use crate::random::random_grammar;

const LITERALS: [&str; 5] = ["a", "b", "c", "(", ")"];

/// A random grammar with so few literals that its choices overlap, and with `%prefer` on all its
/// rules or on some. One in three has an operator rule with `%precedence`.
///
/// As with [`random_grammar`], some have cycles or repeat something empty.
pub fn random_ambiguous_grammar(seed: u64) -> Grammar {
    let mut rng = Rng::with_seed(seed);
    let mut grammar = random_grammar(seed);
    let old: Vec<String> = grammar.literals().into_iter().map(String::from).collect();
    let count = rng.usize(2..=LITERALS.len());
    for rule in &mut grammar.rules {
        each_item(&mut rule.alternatives, &mut |item| {
            if let Atom::Literal(text) = &mut item.atom {
                *text = LITERALS[old.partition_point(|other| other < text) % count].to_owned();
            }
        });
    }
    if rng.u8(..3) == 0 {
        add_operators(&mut grammar, &mut rng);
    }
    let prefers_all = rng.u8(..3) > 0;
    let rules = (0..grammar.rules.len()).map(RuleId);
    grammar.preferred = rules.filter(|_| prefers_all || rng.u8(..4) > 0).collect();
    for rule in &grammar.preferred {
        each_item(&mut grammar.rules[rule.0].alternatives, &mut |item| {
            if item.repeat == Some(Repeat::Star) && rng.u8(..3) == 0 {
                item.repeat = Some(Repeat::Lazy);
            }
        });
    }
    grammar
}

/// Adds a rule `e`, whose operands and operators are made of the other rules and their literals,
/// and an entry point that uses it.
fn add_operators(grammar: &mut Grammar, rng: &mut Rng) {
    let others = grammar.rules.len();
    let e = || Item::from(Atom::Rule(RuleId(others)));
    let literal = |text: &str| Item::from(Atom::Literal(text.to_owned()));
    let sign = |rng: &mut Rng| literal(["+", "*", "-", "a", "b"][rng.usize(..5)]);
    let other = |rng: &mut Rng| Item::from(Atom::Rule(RuleId(rng.usize(..others))));
    let optional = |items: Vec<Item>| Item {
        repeat: Some(Repeat::Optional),
        ..Atom::Group(vec![items.into()]).into()
    };

    let mut alternatives: Vec<Alternative> =
        vec![vec![literal("n")].into(), vec![literal("n"), other(rng)].into()];
    let (mut levels, mut wrappers) = (Vec::new(), Vec::new());
    for level in 0..rng.usize(1..=3) {
        let binding = ["left", "right", "prefix"][rng.usize(..if level == 0 { 2 } else { 3 })];
        let names = Vec::from_iter((0..rng.usize(1..=2)).map(|form| format!("F{level}{form}")));
        for name in &names {
            let items = match (binding, rng.u8(..9)) {
                ("prefix", 0..=4) => vec![sign(rng), e()],
                ("prefix", _) => vec![sign(rng), other(rng), optional(vec![literal("!"), e()])],
                (_, 0..=2) => vec![e(), sign(rng), e()],
                (_, 3) => vec![e(), sign(rng), other(rng), literal("!"), e()],
                (_, 4) => vec![e(), sign(rng), other(rng)],
                (_, 5) => vec![e(), sign(rng), other(rng), optional(vec![sign(rng), e()])],
                (_, 6) => {
                    vec![e(), other(rng), literal("!"), other(rng), optional(vec![sign(rng), e()])]
                }
                (_, 7) => {
                    let signs =
                        [vec![sign(rng)], vec![sign(rng), sign(rng)]].map(Alternative::from);
                    vec![
                        e(),
                        Atom::Group(signs.into()).into(),
                        optional(vec![other(rng), literal("!")]),
                        e(),
                    ]
                }
                _ => vec![e(), literal("["), e(), literal("]")],
            };
            let form = Alternative { items, name: Some(name.clone()) };
            if rng.u8(..4) == 0 {
                let wrapper = Atom::Rule(RuleId(others + 1 + wrappers.len()));
                alternatives.push(vec![wrapper.into()].into());
                wrappers.push(Rule { name: format!("w{name}"), alternatives: vec![form] });
            } else {
                alternatives.push(form);
            }
        }
        levels.push((binding, names));
    }
    rng.shuffle(&mut alternatives);
    rng.shuffle(&mut levels);
    let mut top = vec![e()];
    top.extend(rng.bool().then(|| optional(vec![sign(rng), other(rng)])));
    grammar.rules.push(Rule { name: "e".to_owned(), alternatives });
    grammar.rules.extend(wrappers);
    grammar.starts = vec![RuleId(grammar.rules.len())];
    grammar.rules.push(Rule { name: "top".to_owned(), alternatives: vec![top.into()] });
    grammar.precedence = Some(Precedence { rule: RuleId(others), levels });
}
