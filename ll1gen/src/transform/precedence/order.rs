//! Keeps the choices in a rule's forms in the order of reading, which `%prefer` goes by.
//!
//! With `e = member "!" | member "?" | …` and `member = e "." x`, spelling out `member` gives two
//! forms. To choose between those would be to choose the sign before anything in `x`. So they
//! become one production again:
//!
//! ```text
//! e "." x "!" | e "." x "?"        e "." x e.rest
//!                                  e.rest → "!" | "?"
//! ```

use super::levels::Leveled;
use crate::bnf::{Bnf, Item, NonterminalId, Production, Role, Symbol};
use crate::support::sorted::Order;

/// A form, and its production with the operands that its level allows.
pub(super) type Confined<'a> = (&'a Leveled, Production);

/// The forms best first, and joined where they part only after a nonterminal, or at a choice that is
/// preferred while the one before it is not, or the reverse. Without a preference they stay as they
/// are.
pub(super) fn as_read<'a>(
    bnf: &mut Bnf,
    rule: NonterminalId,
    mut forms: Vec<Confined<'a>>,
) -> Vec<Confined<'a>> {
    if bnf.preferred.is_empty() {
        return forms;
    }
    forms.order_by(|&(form, _)| Vec::from_iter(form.choices.iter().map(|choice| &choice.rank)));
    join(bnf, rule, &forms, 0, 0)
}

/// The items from `start` on of forms that agree in their first `depth` choices.
fn join<'a>(
    bnf: &mut Bnf,
    rule: NonterminalId,
    forms: &[Confined<'a>],
    depth: usize,
    start: usize,
) -> Vec<Confined<'a>> {
    let rank = |form: &'a Leveled| form.choices.get(depth).map(|choice| &choice.rank);
    let mut joined = Vec::new();
    for same in forms.chunk_by(|a, b| rank(a.0) == rank(b.0)) {
        let next_choices = same.iter().map(|(form, _)| Some(form.choices.get(depth + 1)?.at));
        let parting = next_choices.min().flatten();
        let is_alike = |a: &Confined<'_>, b: &Confined<'_>| {
            let shares = |count| a.1.symbols().take(count).eq(b.1.symbols().take(count));
            a.0.level == b.0.level && parting.is_some_and(shares)
        };
        for run in same.chunk_by(is_alike) {
            let (form, Production { items, origin }) = &run[0];
            // The origin tells whose preference settles this choice. That of a wrapped form is in
            // the wrapper, which makes for the better message where it tells the same.
            let choice = form.choices.get(depth).map_or(*origin, |choice| choice.origin);
            let is_as_preferred = |origin| bnf.is_preferred(origin) == bnf.is_preferred(choice);
            let origin = if start == 0 && is_as_preferred(*origin) { *origin } else { choice };
            let Some(parting) = parting.filter(|_| run.len() > 1) else {
                joined.push((*form, Production { items: items[start..].to_vec(), origin }));
                continue;
            };
            let mut shared =
                items[..parting].iter().skip(start.max(form.operator.is_some().into()));
            let mut later = run.iter().flat_map(|(form, _)| &form.choices[depth + 1..]);
            if !shared.any(|item| item.symbol.nonterminal().is_some())
                && later.all(|choice| is_as_preferred(choice.origin))
            {
                joined.extend(join(bnf, rule, run, depth + 1, start));
                continue;
            }
            let rests = join(bnf, rule, run, depth + 1, parting);
            let rest = add_rest(bnf, rule, rests.into_iter().map(|(_, rest)| rest).collect());
            let items = [&items[start..parting], &[Item { symbol: rest, at: origin }]].concat();
            joined.push((*form, Production { items, origin }));
        }
    }
    joined
}

fn add_rest(bnf: &mut Bnf, rule: NonterminalId, productions: Vec<Production>) -> Symbol {
    let name = format!("{}.rest", bnf.nonterminals[rule].name);
    let rest = bnf.add_nonterminal(rule, name, Role::Remainder, bnf.effect_of_choice(&productions));
    bnf.nonterminals[rest].productions = productions;
    Symbol::Nonterminal(rest)
}
