//! The shortest ways from an entry point to a nonterminal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::bnf::{Item, NonterminalId, Role};
use crate::grammar::{Origin, TokenId};
use crate::table::Table;
use crate::table::explorer::{Explorer, Stack, Use};

/// One way for the parser to come to a nonterminal.
pub(super) struct Context {
    /// The index of the entry point.
    pub entry: usize,
    /// The input before the nonterminal.
    pub prefix: Vec<TokenId>,
    /// The stack below it.
    pub below: Stack,
    /// The place in a rule of the nearest use that is not inside a shared helper.
    pub use_in_rule: Option<Origin>,
    /// What takes the token that was asked to follow the nonterminal.
    pub follower: Option<Origin>,
    /// Whether that is the token itself, which the input cannot leave out.
    pub is_follower_required: bool,
}

/// A nonterminal on the way up, and whether the follower is still to be found above it.
type Ancestor = (NonterminalId, bool);

/// Up to `count` contexts, shortest first. With `follower`, a token in that role can follow the
/// nonterminal.
pub(super) fn contexts(
    explorer: &mut Explorer<'_>,
    nonterminal: NonterminalId,
    follower: Option<usize>,
    count: usize,
) -> Vec<Context> {
    let (bnf, sets) = (&explorer.table.bnf, &explorer.table.sets);
    // Each place reached, with the step before it and the index of the use that led from that.
    let mut steps: Vec<(Ancestor, usize, usize)> = vec![((nonterminal, follower.is_some()), 0, 0)];
    let mut open = BinaryHeap::from([Reverse((0_u64, 0))]);
    let (mut visits, mut found) = (FxHashMap::<Ancestor, usize>::default(), Vec::new());
    while found.len() < count
        && let Some(Reverse((length, step))) = open.pop()
    {
        let place @ (nonterminal, is_wanting) = steps[step].0;
        let visits = visits.entry(place).or_default();
        *visits += 1;
        if *visits > count {
            continue;
        }
        if bnf.starts.contains(&nonterminal)
            && (!is_wanting || follower.is_some_and(|role| bnf.is_end(sets.terminal(role))))
        {
            found.push(step);
        }
        for (index, Use { parent, before, after, .. }) in
            explorer.uses[nonterminal].iter().enumerate()
        {
            explorer.work += 1 + bnf.alphabet.token_count / 512;
            let still_wanting = match follower
                .filter(|_| is_wanting)
                .map(|role| (role, sets.of(after)))
            {
                Some((role, flow)) if !flow.first.contains(role) && !flow.passes.contains(role) => {
                    continue;
                }
                Some((role, flow)) => !flow.first.contains(role),
                None => false,
            };
            let more = explorer.shortest.length(before.iter().map(|item| item.symbol)).unwrap_or(0);
            open.push(Reverse((length.saturating_add(more), steps.len())));
            steps.push(((*parent, still_wanting), step, index));
        }
    }
    found.into_iter().map(|last| retrace(explorer, &steps, last, follower)).collect()
}

fn retrace(
    explorer: &mut Explorer<'_>,
    steps: &[(Ancestor, usize, usize)],
    mut step: usize,
    role: Option<usize>,
) -> Context {
    let bnf = &explorer.table.bnf;
    let mut context = Context {
        entry: bnf
            .starts
            .iter()
            .position(|&start| start == steps[step].0.0)
            .expect("a way starts at an entry point"),
        prefix: Vec::new(),
        below: explorer.end(),
        use_in_rule: None,
        follower: None,
        is_follower_required: false,
    };
    while step != 0 {
        let ((_, is_wanting_above), inner, index) = steps[step];
        let (nonterminal, is_wanting) = steps[inner].0;
        let Use { parent, before, item, after } = explorer.uses[nonterminal][index];
        context.prefix.extend(explorer.shortest.input(bnf, before.iter().map(|item| item.symbol)));
        context.below = explorer.push_items(after, context.below);
        if !bnf.nonterminals[parent].is_shared {
            context.use_in_rule = Some(item.at);
        }
        if let Some(role) = role.filter(|_| is_wanting && !is_wanting_above) {
            let taker = taker(explorer.table, after, role);
            context.follower = taker.map(|item| item.at);
            context.is_follower_required = after.iter().any(|item| {
                item.symbol.nonterminal().is_none() && Some(item.at) == context.follower
            });
        }
        step = inner;
    }
    context
}

/// The item that takes a token in this role at the start of these. What is left after a common
/// prefix stands for several alternatives, so it is looked for in there.
fn taker<'a>(table: &'a Table, mut items: &'a [Item], role: usize) -> Option<Item> {
    let takes = |items: &[Item]| table.sets.of(items).first.contains(role);
    loop {
        let item = items[(0..items.len()).find(|&last| takes(&items[..=last]))?];
        let nonterminal =
            item.symbol.nonterminal().map(|nonterminal| &table.bnf.nonterminals[nonterminal]);
        let Some(rest) = nonterminal.filter(|nonterminal| nonterminal.role == Role::Remainder)
        else {
            return Some(item);
        };
        match rest.productions.iter().find(|production| takes(&production.items)) {
            Some(production) => items = &production.items,
            None => return Some(item),
        }
    }
}
