//! A repair that the grammar declares with `%mistake`.

use super::grammar::Grammar;
use crate::lex::Kind;
use crate::text::printable;

/// `"," "]" => "]"` is kept as the least that changes: `","` goes if `"]"` comes after it.
#[derive(Clone, Debug)]
pub(crate) struct Mistake {
    pub before: Vec<String>,
    pub wrong: Vec<String>,
    pub after: Vec<String>,
    /// The literals that take the place of `wrong`.
    pub right: Vec<Kind>,
    pub remark: String,
}

impl Mistake {
    pub(super) fn new(
        grammar: &Grammar,
        mut wrong: Vec<String>,
        right: &[Kind],
        remark: &str,
    ) -> Self {
        let stays = |(text, kind): &(&String, &Kind)| grammar.literal(**kind) == Some(text);
        let start = wrong.iter().zip(right).take_while(stays).count();
        let (before, right) = (wrong.drain(..start).collect(), &right[start..]);
        let end = wrong.iter().rev().zip(right.iter().rev()).take_while(stays).count();
        let (after, right) =
            (wrong.split_off(wrong.len() - end), right[..right.len() - end].into());
        Self { before, wrong, after, right, remark: printable(remark).into() }
    }
}
