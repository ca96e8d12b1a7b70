//! A bounded search for an input that the rules allow, and `%greedy` takes out of the language.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::context::contexts;
use crate::bnf::{NonterminalId, Symbol};
use crate::grammar::TokenId;
use crate::support::sorted::Order;
use crate::table::explorer::{Configuration, Explorer, Stack};

/// The steps allowed in one context.
const MAX_WORK: usize = 30_000;
const CONTEXTS: usize = 3;
/// A longer example would help nobody.
const MAX_INPUT: u64 = 100;

pub(super) struct LostInput {
    pub input: Vec<TokenId>,
    /// The index of the greedy token that is taken by the wrong part.
    pub at: usize,
}

/// An input in which a nonterminal of `rules` takes this production at `token`, and that `parser`
/// rejects. Both explore tables of one grammar.
pub(super) fn search(
    rules: &mut Explorer<'_>,
    parser: &mut Explorer<'_>,
    (nonterminal, production): (NonterminalId, usize),
    token: TokenId,
) -> Option<LostInput> {
    let table = rules.table;
    let items = &table.bnf.nonterminals[nonterminal].productions[production].items;
    let flow = table.sets.of(items);
    let must_follow = !table.sets.terminals(&flow.first).contains(token.index());
    let is_role = |&role: &usize| table.sets.terminal(role) == token && flow.passes.contains(role);
    let role = table.follow[nonterminal].iter().find(is_role).filter(|_| must_follow);
    contexts(rules, nonterminal, role, CONTEXTS).into_iter().find_map(|context| {
        let limits = [rules.work + MAX_WORK, parser.work + MAX_WORK];
        let (end, start) = (parser.end(), parser.table.bnf.starts[context.entry]);
        let mut alive = vec![(parser.push([Symbol::Nonterminal(start)].into_iter(), end), None)];
        for &token in &context.prefix {
            alive = parser.step(&alive, token, limits[1])?;
        }
        if alive.is_empty() {
            // The input was lost before it came here, and that place has its own search.
            return None;
        }
        let stack = rules.push_items(items, context.below);
        let rest = first_rejected(rules, parser, (stack, alive), token, limits)?;
        Some(LostInput { at: context.prefix.len(), input: [context.prefix, rest].concat() })
    })
}

/// Tokens, `first` and then as few as can be, that use up the stack but none of the configurations.
fn first_rejected(
    rules: &mut Explorer<'_>,
    parser: &mut Explorer<'_>,
    start: (Stack, Vec<Configuration>),
    first: TokenId,
    limits: [usize; 2],
) -> Option<Vec<TokenId>> {
    let bnf = &rules.table.bnf;
    let is_one_table = std::ptr::eq(rules.table, parser.table);
    let (mut pending, mut seen) =
        (BinaryHeap::from([Reverse((0, start, Vec::new()))]), FxHashSet::default());
    while let Some(Reverse((_, (stack, alive), path))) = pending.pop() {
        let tokens = rules.candidates((stack, None));
        let tokens = tokens.iter().map(TokenId::new).filter(|&t| !path.is_empty() || t == first);
        // The last token but one is `error`, which no input holds.
        for token in tokens
            .filter(|token| bnf.alphabet.token(*token).index() + 2 != bnf.alphabet.token_count)
        {
            let alive = parser.step(&alive, token, limits[1])?;
            let mut stacks = rules.step(&[(stack, None)], token, limits[0])?;
            stacks.order_by(|&(stack, _)| rules.length(stack));
            for (stack, _) in stacks {
                let mut path = [&path[..], &[token]].concat();
                if alive.is_empty() && rules.length(stack) <= MAX_INPUT {
                    let rest: Vec<_> = rules.symbols(stack).collect();
                    path.extend(rules.shortest.input(bnf, rest.into_iter()));
                    path.pop_if(|last| bnf.is_end(*last));
                    return Some(path);
                }
                // Equal stacks have one number in one explorer, but not in two.
                let is_same =
                    |&(other, _): &Configuration| rules.symbols(stack).eq(parser.symbols(other));
                if !(is_one_table && alive.iter().any(is_same))
                    && seen.insert((stack, alive.clone()))
                {
                    let estimate = path.len() as u64 + rules.length(stack);
                    pending.push(Reverse((estimate, (stack, alive.clone()), path)));
                }
            }
        }
    }
    None
}
