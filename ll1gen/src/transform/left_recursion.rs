//! Removes left recursion, by a left-corner transform of each group of rows that start with each
//! other. After this no row can start with itself.
//!
//! ```text
//! sum → sum "+" term @add | term @one       sum  → term @one sum'
//!                                           sum' → "+" term @add sum' | ε
//! ```
//!
//! In general `goal/corner` reads the rest of a `goal` that began with a `corner`; `goal'` is
//! `goal/goal`.

use std::collections::HashMap;

use ll1gen_runtime::internal::Order;

use super::too_large;
use crate::bnf::{Bnf, Effect, Item, Production, Role, Row, RowId, Symbol};
use crate::diagnostic::{Diagnostics, Refused};
use crate::grammar::Grammar;
use crate::{graph, limits};

pub(crate) fn remove(
    grammar: &Grammar,
    old: &Bnf,
    diagnostics: &mut Diagnostics,
) -> Result<Bnf, Refused> {
    let corners = |row: &Row| row.productions.iter().filter_map(corner).map(RowId::index).collect();
    let edges: Vec<Vec<_>> = old.rows.iter().map(corners).collect();
    let mut groups = graph::components(&edges);
    let is_goal = goals(old, &graph::group_of(&groups));
    groups.retain(|group| group.len() > 1 || edges[group[0]].contains(&group[0]));

    let mut bnf = old.clone();
    let mut symbols = 0;
    for mut group in groups {
        group.order();
        let members: Vec<_> = group.into_iter().map(RowId::new).collect();
        let size: usize =
            members.iter().flat_map(|&row| &old.rows[row].productions).map(|p| p.items.len()).sum();
        for &row in &members {
            bnf.rows[row].productions.clear();
        }
        for &goal in members.iter().filter(|&&row| is_goal[row]) {
            symbols += size;
            if symbols > limits::SYMBOLS {
                let error = too_large(grammar, old.rows[goal].rule, "removing left recursion from");
                return Err(diagnostics.refuse(error));
            }
            rewrite(grammar, old, &mut bnf, goal, &members);
        }
    }
    Ok(bnf)
}

fn corner(production: &Production) -> Option<RowId> {
    production.items.first()?.symbol.row()
}

/// For each row, whether it is used other than as a left corner within its own group.
fn goals(bnf: &Bnf, group_of: &[usize]) -> Vec<bool> {
    let mut is_goal = vec![false; bnf.rows.len()];
    bnf.starts.iter().for_each(|&start| is_goal[start] = true);
    for (user, row) in bnf.rows.iter().enumerate() {
        for (index, symbol) in row.productions.iter().flat_map(|p| p.symbols().enumerate()) {
            if let Symbol::Row(used) = symbol {
                is_goal[used] |= index > 0 || group_of[user] != group_of[used.index()];
            }
        }
    }
    is_goal
}

fn rewrite(grammar: &Grammar, old: &Bnf, bnf: &mut Bnf, goal: RowId, members: &[RowId]) {
    let whole = &old.rows[goal];
    let add_rest = |&member: &RowId| {
        let part = &old.rows[member];
        let name = if member == goal {
            format!("{}'", whole.name)
        } else {
            format!("{}/{}", whole.name, part.name)
        };
        let effect = Effect { takes: part.effect.gives, gives: whole.effect.gives };
        (member, bnf.add_row(goal, name, Role::Corner, effect))
    };
    let rest_after: HashMap<_, _> = members.iter().map(add_rest).collect();
    for member in members {
        for Production { items, origin } in &old.rows[*member].productions {
            let inner = items.first().and_then(|first| rest_after.get(&first.symbol.row()?));
            let rest = Item { symbol: Symbol::Row(rest_after[member]), at: *origin };
            let items = [&items[usize::from(inner.is_some())..], &[rest]].concat();
            bnf.rows[*inner.unwrap_or(&goal)]
                .productions
                .push(Production { items, origin: *origin });
        }
    }
    let repeat = whole.productions.last().filter(|_| whole.is_shared).map(|last| last.items[0].at);
    let origin = repeat.unwrap_or(grammar.rules[whole.rule].name.span);
    bnf.rows[rest_after[&goal]].productions.push(Production { items: Vec::new(), origin });
}
