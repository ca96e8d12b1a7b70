//! Puts conditions, flags, sets and an inserted token into random grammars.

use fastrand::Rng;

use super::{Condition, Declarations, FlagStates, NAME, SEMICOLON};
use crate::ambiguous::random_ambiguous_grammar;
use crate::grammar::{Alternative, Atom, Grammar, Item, Lookahead, RuleId, each_item};
use crate::random::random_grammar;

const SIGNS: [&str; 8] = ["a", SEMICOLON, "b", NAME, "c", "(", ")", ","];

/// A random grammar with several of these. Half have `%prefer`, and some of those `%precedence`.
///
/// As with [`random_grammar`], many must be refused.
pub fn random_conditional_grammar(seed: u64) -> Grammar {
    let mut rng = Rng::with_seed(!seed);
    let mut grammar = match seed % 6 {
        0 | 1 => random_grammar(seed),
        2 => random_grammar(seed)
            .with_lookahead([Lookahead::Tokens(3), Lookahead::Adaptive][rng.usize(..2)]),
        _ => random_ambiguous_grammar(seed),
    };
    let old = Vec::from_iter(grammar.literals().into_iter().map(String::from));
    let signs = &SIGNS[..rng.usize(3..=SIGNS.len())];
    // Operators keep their signs, which `%precedence` tells apart.
    let is_kept =
        |text: &str| grammar.precedence.is_some() && !text.starts_with(['a', 'b', 'c', '(', ')']);
    let new = old
        .iter()
        .enumerate()
        .map(|(at, text)| if is_kept(text) { text } else { signs[at % signs.len()] });
    let new = Vec::from_iter(new.map(String::from));

    let mut declarations =
        Declarations { flags: [0, 1, 1, 2][rng.usize(..4)], ..Default::default() };
    let some = |rng: &mut Rng, most| {
        let count = rng.usize(1..=most);
        let mut tokens = rng.choose_multiple(signs.iter().copied(), count);
        tokens.sort_unstable();
        tokens
    };
    declarations.sets.push(some(&mut rng, 3));
    if rng.u8(..3) == 0 {
        declarations.sets.push(vec![SEMICOLON, ""]);
        declarations.before.extend(rng.bool().then(|| signs[rng.usize(2..signs.len())]));
    }
    if rng.u8(..4) == 0 && signs.contains(&NAME) && grammar.precedence.is_none() {
        declarations.soft.push("a");
        grammar.lookahead = Some(Lookahead::Adaptive);
    }
    let rules = (0..grammar.rules.len()).map(RuleId);
    let forms = rules.filter(|&rule| grammar.name(rule).starts_with('w')).collect();
    let mut maker = Maker {
        percent: rng.u8(8..=30),
        rng,
        signs,
        declarations,
        forms,
        has_set_as_operator: false,
    };
    for rule in &mut grammar.rules {
        each_item(&mut rule.alternatives, &mut |item| {
            if let Atom::Literal(text) = &item.atom {
                item.atom = Atom::Literal(new[old.partition_point(|other| other < text)].clone());
            }
        });
        maker.choice(&mut rule.alternatives);
    }
    // A literal that no rule uses is no token, so it cannot be soft.
    maker.declarations.soft.retain(|word| grammar.literals().contains(word));
    Grammar { declarations: maker.declarations, ..grammar }
}

struct Maker {
    rng: Rng,
    /// The chance of each change.
    percent: u8,
    signs: &'static [&'static str],
    declarations: Declarations,
    /// The rules that are one operator under `%precedence`.
    forms: Vec<RuleId>,
    has_set_as_operator: bool,
}

impl Maker {
    fn choice(&mut self, alternatives: &mut [Alternative]) {
        let may_test = alternatives.len() > 1 && self.declarations.flags > 0;
        for Alternative { items, name } in alternatives {
            // An operand must stay one, for its form to have a level. And a condition after it
            // could rule out the one tree that `%precedence` allows, where the reference would take
            // another.
            let is_form = name.is_some()
                || matches!(items[..], [Item { atom: Atom::Rule(rule), .. }] if self.forms.contains(&rule));
            let inner = if is_form { 1..items.len().max(2) - 1 } else { 0..items.len() };
            let operator = items.get(1).filter(|_| is_form).cloned();
            items[inner].iter_mut().for_each(|item| self.item(item));
            // Two forms that start alike confine each other's operands, which the reference does
            // not know.
            if let Some(operator) = operator
                && matches!(items[1].atom, Atom::Set(_))
                && std::mem::replace(&mut self.has_set_as_operator, true)
            {
                items[1] = operator;
            }
            for place in (0..=items.len()).rev() {
                let is_at_operand = is_form && (place == 0 || place == items.len());
                if self.chance() && !is_at_operand {
                    items.insert(place, Atom::Condition(self.condition()).into());
                }
            }
            if may_test && self.chance() {
                items.insert(0, Atom::Condition(Condition::Flags(self.flags())).into());
            }
        }
    }

    fn item(&mut self, item: &mut Item) {
        let sets = self.declarations.sets.len();
        match &mut item.atom {
            Atom::Literal(text) if text == SEMICOLON && sets > 1 && self.rng.u8(..4) > 0 => {
                item.atom = Atom::Set(1);
            }
            Atom::Literal(_) if self.chance() && self.rng.bool() => item.atom = Atom::Set(0),
            Atom::Group(branches) => self.choice(branches),
            _ => {}
        }
        let can_change = matches!(item.atom, Atom::Rule(_)) && self.declarations.flags > 0;
        if can_change && (self.chance() || self.chance()) {
            item.atom = Atom::Flagged(Box::new(item.atom.clone()), self.flags());
        }
        if self.chance() && matches!(item.atom, Atom::Literal(_) | Atom::Rule(_)) {
            item.label = Some("_".into());
        }
    }

    fn condition(&mut self) -> Condition {
        if self.rng.u8(..5) < 2 {
            return self.gap();
        }
        let run = |maker: &mut Self| {
            let mut run = Vec::new();
            for _ in 0..[1, 1, 1, 2, 2, 3, 4][maker.rng.usize(..7)] {
                run.extend((maker.rng.u8(..6) == 0).then(|| Atom::Condition(maker.gap())));
                run.push(match maker.rng.u8(..6) {
                    0 => Atom::Set(maker.rng.usize(..maker.declarations.sets.len())),
                    _ => Atom::Literal(maker.signs[maker.rng.usize(..maker.signs.len())].into()),
                });
            }
            run.extend((maker.rng.u8(..10) == 0).then(|| Atom::Condition(maker.gap())));
            run
        };
        Condition::Not((0..self.rng.usize(1..=2)).map(|_| run(self)).collect())
    }

    fn gap(&mut self) -> Condition {
        let wanted = self.rng.u8(..3) > 0;
        if self.rng.u8(..3) > 0 { Condition::SameLine(wanted) } else { Condition::Adjacent(wanted) }
    }

    fn flags(&mut self) -> FlagStates {
        let first = self.rng.usize(..self.declarations.flags);
        (first..=self.rng.usize(first..self.declarations.flags))
            .map(|flag| (flag, self.rng.bool()))
            .collect()
    }

    fn chance(&mut self) -> bool {
        self.rng.u8(..100) < self.percent
    }
}
