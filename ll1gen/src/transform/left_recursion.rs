//! Removes left recursion, by a left-corner transform of each group of nonterminals that start with
//! each other. After this no nonterminal can start with itself.
//!
//! ```text
//! sum → sum "+" term @add | term @one       sum  → term @one sum'
//!                                           sum' → "+" term @add sum' | ε
//! ```
//!
//! In general `goal/corner` reads the rest of a `goal` that began with a `corner`; `goal'` is
//! `goal/goal`.
//!
//! The order of the new productions is what `%prefer` goes by: the alternatives that start the
//! text, and those that grow it, each in the order of the file. To stop comes last.

use super::too_large;
use crate::bnf::{Bnf, Effect, Item, Nonterminal, NonterminalId, Production, Role, Symbol};
use crate::diagnostic::{Diagnostics, Refused};
use crate::grammar::Grammar;
use crate::support::sorted::Order;
use crate::support::{graph, limits};

pub(crate) fn remove(
    grammar: &Grammar,
    written: &Bnf,
    diagnostics: &mut Diagnostics,
) -> Result<Bnf, Refused> {
    let old = &with_own_helpers(written);
    let edges = corner_edges(old);
    let mut groups = graph::components(&edges);
    let is_goal = goals(old, &graph::group_of(&groups));
    groups.retain(|group| group.len() > 1 || edges[group[0]].contains(&group[0]));

    let mut bnf = old.clone();
    let mut symbols = 0;
    for mut group in groups {
        group.sort_unstable();
        let members: Vec<_> = group.into_iter().map(NonterminalId::new).collect();
        let size: usize = members
            .iter()
            .flat_map(|&nonterminal| &old.nonterminals[nonterminal].productions)
            .map(|p| p.items.len())
            .sum();
        for &nonterminal in &members {
            bnf.nonterminals[nonterminal].productions.clear();
        }
        let productions = in_order(old, &members);
        for &goal in members.iter().filter(|&&nonterminal| is_goal[nonterminal]) {
            symbols += size;
            if symbols > limits::SYMBOLS {
                let error =
                    too_large(grammar, old.nonterminals[goal].rule, "removing left recursion from");
                return Err(diagnostics.refuse(error));
            }
            rewrite(grammar, old, &mut bnf, goal, &members, &productions);
        }
    }
    Ok(bnf)
}

fn corner(production: &Production) -> Option<NonterminalId> {
    production.items.first()?.symbol.nonterminal()
}

fn corner_edges(bnf: &Bnf) -> Vec<Vec<usize>> {
    let corners = |nonterminal: &Nonterminal| {
        nonterminal.productions.iter().filter_map(corner).map(NonterminalId::index).collect()
    };
    bnf.nonterminals.iter().map(corners).collect()
}

fn is_helper(bnf: &Bnf, nonterminal: NonterminalId) -> bool {
    matches!(bnf.nonterminals[nonterminal].role, Role::Group(_))
}

fn has_preference(bnf: &Bnf, members: impl IntoIterator<Item = NonterminalId>) -> bool {
    let mut productions = members.into_iter().flat_map(|id| &bnf.nonterminals[id].productions);
    productions.any(|production| bnf.is_preferred(production.origin))
}

/// Where a preferred rule recurses through a group or a repeat, gives that use a copy of its own.
/// A shared helper would have one place in the order for all its uses.
fn with_own_helpers(written: &Bnf) -> Bnf {
    let mut bnf = written.clone();
    let groups = graph::components(&corner_edges(written));
    let group_of = graph::group_of(&groups);
    for (index, group) in groups.iter().enumerate() {
        let members = group.iter().map(|&member| NonterminalId::new(member));
        if !has_preference(written, members.clone()) {
            continue;
        }
        // Each nonterminal whose corners are to be replaced, and what it is a copy of.
        let rules = members.filter(|&member| !is_helper(written, member));
        let mut pending: Vec<_> = rules.map(|rule| (rule, rule)).collect();
        while let Some((user, original)) = pending.pop() {
            for (at, production) in written.nonterminals[original].productions.iter().enumerate() {
                let copy = match corner(production) {
                    Some(first) if first == original => user,
                    Some(first)
                        if group_of[first.index()] == index && is_helper(written, first) =>
                    {
                        let copy = NonterminalId::new(bnf.nonterminals.len());
                        bnf.nonterminals.push(written.nonterminals[first].clone());
                        pending.push((copy, first));
                        copy
                    }
                    _ => continue,
                };
                bnf.nonterminals[user].productions[at].items[0].symbol = Symbol::Nonterminal(copy);
            }
        }
    }
    bnf
}

/// A production, and the nonterminal that has it.
type Owned<'a> = (NonterminalId, &'a Production);

/// The productions of the members. Under a preference they come in the order of the file.
fn in_order<'a>(bnf: &'a Bnf, members: &[NonterminalId]) -> Vec<Owned<'a>> {
    fn add<'a>(
        bnf: &'a Bnf,
        members: &[NonterminalId],
        id: NonterminalId,
        to: &mut Vec<Owned<'a>>,
    ) {
        for production in &bnf.nonterminals[id].productions {
            let is_inner = |&first: &NonterminalId| {
                first != id && is_helper(bnf, first) && members.binary_search(&first).is_ok()
            };
            if let Some(helper) = corner(production).filter(is_inner) {
                add(bnf, members, helper, to);
            }
            to.push((id, production));
        }
    }

    if members.len() == 1 || !has_preference(bnf, members.iter().copied()) {
        let own =
            |&id: &NonterminalId| bnf.nonterminals[id].productions.iter().map(move |p| (id, p));
        return members.iter().flat_map(own).collect();
    }
    let mut rules: Vec<_> = members.iter().copied().filter(|&id| !is_helper(bnf, id)).collect();
    rules.order_by(|&id| bnf.nonterminals[id].rule);
    let mut productions = Vec::new();
    rules.into_iter().for_each(|rule| add(bnf, members, rule, &mut productions));
    productions
}

/// For each nonterminal, whether it is used other than as a left corner within its own group.
fn goals(bnf: &Bnf, group_of: &[usize]) -> Vec<bool> {
    let mut is_goal = vec![false; bnf.nonterminals.len()];
    bnf.starts.iter().for_each(|&start| is_goal[start] = true);
    for (user, nonterminal) in bnf.nonterminals.iter().enumerate() {
        for (index, symbol) in nonterminal.productions.iter().flat_map(|p| p.symbols().enumerate())
        {
            if let Symbol::Nonterminal(used) = symbol {
                is_goal[used] |= index > 0 || group_of[user] != group_of[used.index()];
            }
        }
    }
    is_goal
}

fn rewrite(
    grammar: &Grammar,
    old: &Bnf,
    bnf: &mut Bnf,
    goal: NonterminalId,
    members: &[NonterminalId],
    productions: &[Owned<'_>],
) {
    let whole = &old.nonterminals[goal];
    let add_rest = |&member: &NonterminalId| {
        let part = &old.nonterminals[member];
        let name = if member == goal {
            format!("{}'", whole.name)
        } else {
            format!("{}/{}", whole.name, part.name)
        };
        let effect = Effect { takes: part.effect.gives, gives: whole.effect.gives };
        bnf.add_nonterminal(goal, name, Role::Corner, effect)
    };
    let rests: Vec<_> = members.iter().map(add_rest).collect();
    let rest_after = |id| members.binary_search(&id).ok().map(|at| rests[at]);
    for &(member, production) in productions {
        let (inner, origin) = (corner(production).and_then(rest_after), production.origin);
        let rest = rest_after(member).expect("the productions are those of the members");
        let rest = Item { symbol: Symbol::Nonterminal(rest), at: origin };
        let items = [&production.items[usize::from(inner.is_some())..], &[rest]].concat();
        bnf.nonterminals[inner.unwrap_or(goal)].productions.push(Production { items, origin });
    }
    // To stop is a choice of the repeat that the goal stands for, or else of its rule.
    let repeat = whole.productions.last().filter(|_| whole.is_shared).map(|last| last.items[0].at);
    let origin = repeat.unwrap_or(grammar.origin(whole.rule));
    let stop = Production { items: Vec::new(), origin };
    bnf.nonterminals[rest_after(goal).expect("the goal is a member")].productions.push(stop);
    // The one way out of a list came last. A lazy list takes it first.
    for (&member, &rest) in members.iter().zip(&rests) {
        if old.nonterminals[member].is_lazy {
            bnf.nonterminals[rest].productions.rotate_right(1);
        }
    }
}
