//! Keeps an operand between two tokens whole, as it is in ANTLR.
//!
//! `%precedence` confines such an operand where a shorter alternative ends with it. A group with a
//! name of its own keeps the two apart.
//!
//! ```text
//! e = "if" e "then" e | "if" e "then" (e => Whole) "else" e | e "+" e;
//! ```

use ll1gen::internal::distinct;

use super::operators::fixity;
use crate::import::model::{Alternative, Atom, Fixity, Item, Rule};

pub fn keep_inner_ones_whole(rule: &mut Rule) {
    for (alternative, item) in distinct(confined(rule)) {
        let operand = &mut rule.alternatives[alternative].items[item];
        let (items, label) = (vec![Item { label: None, ..operand.clone() }], Some("Whole".into()));
        let whole = Alternative { label, ..Alternative::new(items, operand.span) };
        operand.atom = Atom::Group(vec![whole]);
    }
}

/// The indices of the alternative and the item of each inner operand that would be confined.
fn confined(rule: &Rule) -> Vec<(usize, usize)> {
    let (mut places, mut has_looser_operator) = (Vec::new(), false);
    for short in rule.alternatives.iter().rev() {
        let Some(fixity) = fixity(rule, short) else { continue };
        let is_confined =
            fixity == Fixity::Left || fixity != Fixity::Postfix && has_looser_operator;
        has_looser_operator |= fixity != Fixity::Prefix;
        for (index, long) in rule.alternatives.iter().enumerate().filter(|_| is_confined) {
            let length = short
                .items
                .iter()
                .rposition(|item| !item.is_condition())
                .expect("it has an operand")
                + 1;
            if long.items.len() > length && are_alike(&long.items[..length], &short.items[..length])
            {
                places.push((index, length - 1));
            }
        }
    }
    places
}

/// Whether two rows of items match the same in the same way.
pub fn are_alike(a: &[Item], b: &[Item]) -> bool {
    let is_alike = |(a, b): (&Item, &Item)| {
        let has_same_atom = match (&a.atom, &b.atom) {
            (Atom::Token(a), Atom::Token(b)) => a == b,
            (Atom::Rule(a), Atom::Rule(b)) => a == b,
            (Atom::Except(a), Atom::Except(b)) => a == b,
            (Atom::Group(a), Atom::Group(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| are_alike(&a.items, &b.items))
            }
            _ => false,
        };
        has_same_atom && a.repeat == b.repeat
    };
    a.len() == b.len() && a.iter().zip(b).all(is_alike)
}
