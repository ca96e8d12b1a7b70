//! Turns the predicates of parser rules into conditions.
//!
//! ```text
//! {_input.LA(1) != OPEN}?      !(OPEN)
//! {_input.LA(2) == DOT}?       !(~() ~(DOT))
//! ```

use ll1gen_runtime::Span;

use super::predicate::{Meaning, Symbol, Test};
use super::translator::Translator;
use crate::import::model::{Alternative, Atom, Item, Terminal};

/// A branch of `!(…)` has no more tokens.
const MAX_DISTANCE: usize = 4;

pub fn translate(alternatives: &mut [Alternative], translator: &mut Translator<'_>) {
    for alternative in alternatives {
        for mut item in std::mem::take(&mut alternative.items) {
            if let Atom::Group(inner) = &mut item.atom {
                translate(inner, translator);
            }
            if !matches!(item.atom, Atom::Code) {
                alternative.items.push(item);
            } else if let Some(atoms) = atoms(item.span, translator) {
                alternative.items.extend(atoms.into_iter().map(|atom| Item::new(atom, item.span)));
            } else {
                translator.leave_out(item.span, false);
            }
        }
    }
}

fn atoms(span: Span, translator: &mut Translator<'_>) -> Option<Vec<Atom>> {
    match translator.is_predicate(span).then(|| translator.meaning(span))? {
        Meaning::All(tests) => tests.iter().map(|test| condition(test, span, translator)).collect(),
        Meaning::False => Some(vec![Atom::Never]),
        Meaning::Unknown => None,
    }
}

fn condition(test: &Test, span: Span, translator: &Translator<'_>) -> Option<Atom> {
    let &Test::Ahead { distance: distance @ ..=MAX_DISTANCE, ref symbols, is_among } = test else {
        return None;
    };
    let mut tokens = Vec::new();
    for symbol in symbols {
        match symbol {
            Symbol::Name(word) => {
                tokens.push(Terminal::Name(translator.among(&translator.tokens, word)?))
            }
            // No condition fails at the end of the input.
            Symbol::End if is_among => {}
            Symbol::End | Symbol::Character(_) => return None,
        }
    }
    let unwanted = match is_among {
        true => vec![Atom::Except(tokens)],
        false => tokens.into_iter().map(Atom::Token).collect(),
    };
    let branch = |last| {
        let atoms = std::iter::repeat_n(Atom::Except(Vec::new()), distance - 1).chain([last]);
        Alternative::new(atoms.map(|atom| Item::new(atom, span)).collect(), span)
    };
    Some(Atom::Not(unwanted.into_iter().map(branch).collect()))
}
