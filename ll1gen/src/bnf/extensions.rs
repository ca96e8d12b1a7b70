//! Where a nonterminal could end in two places.
//!
//! A token *extends* a nonterminal if some input of it, followed by that token and perhaps more,
//! is an input of it too. With `name = ID | name "." ID`, that is `"."`. If no token that extends a
//! nonterminal can follow it, all ways to read it from one place end in one place.
//!
//! The exact set cannot be computed. This one may be too large, and is exact for LL(1) rules.

use super::model::{Bnf, Item, NonterminalId, Production, Symbol};
use super::sets::Sets;
use super::token_set::TokenSet;
use crate::grammar::Grammar;
use crate::support::graph;

/// By nonterminal of `written`: the roles of the tokens that may extend it. `factored` is `written`
/// after factoring, and the fewer conflicts it has, the smaller the sets are.
pub(crate) fn extensions(grammar: &Grammar, written: &Bnf, factored: &Bnf) -> Vec<TokenSet> {
    let sets = Sets::new(factored);
    let bounds = outside_brackets(grammar, written, &sets);
    let mut found = vec![sets.nothing(); factored.nonterminals.len()];
    graph::settle(&factored.uses(), |index| {
        let mut own = of_choice(&sets, &found, &factored.nonterminals[index].productions)
            .unwrap_or_else(|| sets.everything().clone());
        if let Some(bound) = bounds.get(index) {
            own.keep(bound);
        }
        found[index].add(&own)
    });
    found.truncate(written.nonterminals.len());
    found
}

/// What extends a choice of productions. `None` if one token does not decide how to read it.
fn of_choice(sets: &Sets, known: &[TokenSet], productions: &[Production]) -> Option<TokenSet> {
    let (mut first, mut passes, mut found) = (sets.nothing(), sets.nothing(), sets.nothing());
    for production in productions {
        let flow = sets.of(&production.items);
        let own = sets.all_roles(&flow.first);
        if own.meets(&first) {
            return None;
        }
        first.add(&own);
        passes.add(&flow.passes);
        found.add(&of_sequence(sets, known, &production.items)?);
    }
    found.add_common(&first, &passes);
    Some(found)
}

fn of_sequence(sets: &Sets, known: &[TokenSet], items: &[Item]) -> Option<TokenSet> {
    let mut found = sets.nothing();
    for (index, item) in items.iter().enumerate() {
        let Symbol::Nonterminal(inner) = item.symbol else { continue };
        if known[inner].is_empty() {
            continue;
        }
        let rest = sets.of(&items[index + 1..]);
        if rest.first.meets(&known[inner]) {
            return None;
        }
        found.add_common(&known[inner], &rest.passes);
    }
    Some(found)
}

/// By nonterminal: the tokens that come after its first and outside all brackets, and its first if
/// it can be empty. Where every input has its brackets in pairs, no other token can extend it.
fn outside_brackets(grammar: &Grammar, bnf: &Bnf, sets: &Sets) -> Vec<TokenSet> {
    let layout = grammar.layout.as_ref();
    let step = |symbol| match symbol {
        Symbol::Token(token) if layout.is_some_and(|layout| layout.indent == token) => 1,
        Symbol::Token(token) if layout.is_some_and(|layout| layout.dedent == token) => -1,
        Symbol::Token(token) => match grammar.tokens[token].literal() {
            Some("(" | "[" | "{") => 1,
            Some(")" | "]" | "}") => -1,
            _ => 0,
        },
        _ => 0,
    };
    let mut later = vec![sets.nothing(); bnf.nonterminals.len()];
    let mut unpaired = Vec::new();
    let uses = bnf.uses();
    graph::settle(&uses, |index| {
        let mut found = sets.nothing();
        for production in &bnf.nonterminals[index].productions {
            let (mut depth, mut least) = (0_i32, 0);
            for (place, symbol) in production.matching().enumerate() {
                match symbol {
                    Symbol::Token(token) if depth == 0 && place > 0 => {
                        sets.insert_token(&mut found, token)
                    }
                    Symbol::Nonterminal(inner) if depth == 0 => {
                        found.add(&later[inner]);
                        if place > 0 {
                            found.add(&sets.nonterminal(inner).first);
                        }
                    }
                    _ => {}
                }
                depth += step(symbol);
                least = least.min(depth);
            }
            if (depth, least) != (0, 0) {
                unpaired.push(index);
            }
        }
        later[index].add(&found)
    });
    let is_unpaired = graph::reachable(&graph::reversed(&uses), unpaired);
    let bound = |(id, later): (NonterminalId, &TokenSet)| {
        let flow = sets.nonterminal(id);
        let mut bound = if is_unpaired[id] { sets.everything() } else { later }.clone();
        if flow.is_nullable() {
            bound.add(&flow.first);
        }
        sets.all_roles(&bound)
    };
    NonterminalId::enumerate(&later).map(bound).collect()
}
