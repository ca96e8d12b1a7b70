//! A bounded search for one input with two trees.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::context::Context;
use super::derivation::Search;
use crate::bnf::NonterminalId;
use crate::grammar::TokenId;
use crate::table::explorer::{Explorer, Stack};
use crate::tree::Tree;

/// A longer example would help nobody.
const MAX_INPUT: usize = 400;
/// How many other tokens are tried where the input could end.
const MAX_TRIED: usize = 16;

pub(super) struct Ambiguity<'a> {
    /// The index of the entry point.
    pub entry: usize,
    /// Its last token is the end of the input.
    pub input: Vec<TokenId>,
    /// The span of each token in them is its index in `input`.
    pub trees: [Tree<'a>; 2],
}

/// Follows two productions of a nonterminal from `first` on, until both have left the same stack.
pub(super) fn search<'a>(
    explorer: &mut Explorer<'a>,
    context: &Context,
    (nonterminal, productions): (NonterminalId, [usize; 2]),
    first: TokenId,
    work: usize,
) -> Option<Ambiguity<'a>> {
    let (table, work_limit) = (explorer.table, explorer.work + work);
    let stacks = productions.map(|index| {
        explorer.push_items(
            &table.bnf.nonterminals[nonterminal].productions[index].items,
            context.below,
        )
    });
    // Each pair of stacks, with the step before it and the token that led from that.
    let mut steps: Vec<([Stack; 2], usize, TokenId)> = vec![(stacks, 0, first)];
    let mut open = BinaryHeap::from([(Reverse(0), 0_u64, Reverse(0))]);
    let mut seen = FxHashSet::default();
    while explorer.work < work_limit
        && let Some((_, length, Reverse(step))) = open.pop()
    {
        let [a, b] = steps[step].0;
        if a == b && step > 0 {
            let path = std::iter::successors(Some(step), |&at| Some(steps[at].1))
                .take_while(|&at| at != 0);
            let mut input: Vec<_> =
                path.map(|at| steps[at].2).chain(context.prefix.iter().rev().copied()).collect();
            input.reverse();
            if input.len() + explorer.length(a) as usize > MAX_INPUT {
                return None;
            }
            input.extend(
                explorer
                    .shortest
                    .input(&table.bnf, explorer.symbols(a).collect::<Vec<_>>().into_iter()),
            );
            // This is the proof: the search takes short cuts that `%greedy` may forbid.
            let mut parses = Search::new(table, table.bnf.starts[context.entry], &input);
            let trees = parses.parting_at((nonterminal, productions), context.prefix.len());
            explorer.work += parses.work;
            if let Some(trees) = trees {
                return Some(Ambiguity { entry: context.entry, input, trees });
            }
            continue;
        }
        let mut tokens = explorer.candidates((a, None));
        tokens.keep(&explorer.candidates((b, None)));
        let mut tokens: Vec<_> =
            tokens.iter().map(TokenId::new).filter(|&token| step > 0 || token == first).collect();
        // Where both can end, that is nearly always the example: spare a long nonterminal of
        // operators.
        if tokens.len() > MAX_TRIED
            && let Some(&end) = tokens.iter().find(|&&own| table.bnf.is_end(own))
        {
            tokens.truncate(MAX_TRIED);
            tokens.extend((!tokens.contains(&end)).then_some(end));
        }
        for token in tokens {
            let after_a = explorer.step(&[(a, None)], token, work_limit)?;
            let after_b = explorer.step(&[(b, None)], token, work_limit)?;
            explorer.work += after_a.len() * after_b.len();
            let pairs = after_a.iter().flat_map(|a| after_b.iter().map(|b| [a.0, b.0]));
            for pair in pairs.take(work).filter(|&pair| seen.insert(pair)) {
                let estimate = length + 1 + explorer.length(pair[0]).max(explorer.length(pair[1]));
                open.push((Reverse(estimate), length + 1, Reverse(steps.len())));
                steps.push((pair, step, token));
            }
        }
    }
    None
}
