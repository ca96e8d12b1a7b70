//! Finds the rules that are open on a stack, by the actions on it that will end them.
//!
//! ```text
//! row stat.local:
//!     "function" => "function" Name funcbody @stat_local_function
//!     attnamelist => attnamelist (equals_explist)? @stat_local
//! ```
//!
//! Factoring has moved the actions of `stat` into this nonterminal, which reads the rest of a
//! `stat` after `local`. So a nonterminal that is no rule ends the rules that all its productions end.

use crate::stacks::{StackId, Stacks};
use crate::table::{Grammar, Symbol, Table};

/// Indices into `Grammar::rules`, innermost first.
type Rules = Vec<u32>;

/// The rules that have begun and can still take a token, outermost first.
pub(super) fn find<'a>(
    table: &'a Table,
    stacks: &mut Stacks<'_>,
    mut stack: StackId,
) -> Vec<&'a str> {
    let (grammar, ends) = (&table.grammar, ends(&table.grammar));
    let mut symbols = Vec::new();
    // Where the stack forks, the first reading is the preferred one.
    while let Some(&(state, below)) = stacks.graph.top_states(stack).first() {
        symbols.extend(table.symbols(state));
        stack = below;
    }
    // The actions before the first token or nonterminal end what is complete already.
    let is_action = |symbol: &Symbol| !matches!(symbol, Symbol::Token(_) | Symbol::Nonterminal(_));
    let rules = ended_by(grammar, &ends, symbols.into_iter().skip_while(is_action));
    let rules = rules.expect("every nonterminal has a production that ends");
    rules.into_iter().rev().map(|rule| grammar.rules[rule as usize].as_str()).collect()
}

/// By nonterminal: the rules that it ends, of those that began before it.
fn ends(grammar: &Grammar) -> Vec<Option<Rules>> {
    let starts_anew = grammar.nonterminals.iter().map(|nonterminal| {
        let is_rule = nonterminal.called.is_some() || grammar.rules.contains(&nonterminal.name);
        is_rule.then(Rules::new)
    });
    let mut ends: Vec<_> = starts_anew.collect();
    grammar.until_settled(|index, nonterminal| {
        let before = ends[index].clone();
        for production in &nonterminal.productions {
            let symbols = production.symbols.iter().copied();
            let Some(mut rules) = ended_by(grammar, &ends, symbols) else { continue };
            if let Some(known) = &ends[index] {
                let common = rules.iter().rev().zip(known.iter().rev()).take_while(|(a, b)| a == b);
                rules.drain(..rules.len() - common.count());
            }
            ends[index] = Some(rules);
        }
        ends[index] != before
    });
    ends
}

/// The rules that some symbols end. `None` if that is not yet known of a nonterminal among them.
fn ended_by(
    grammar: &Grammar,
    ends: &[Option<Rules>],
    symbols: impl Iterator<Item = Symbol>,
) -> Option<Rules> {
    let mut rules = Rules::new();
    for symbol in symbols {
        match symbol {
            Symbol::Action(action) => rules.extend(grammar.rule_ended_by.get(&action)),
            Symbol::Nonterminal(index) => rules.extend(ends[index as usize].as_ref()?),
            Symbol::Token(_) | Symbol::Hold(_) | Symbol::Release | Symbol::Test(_) => {}
        }
    }
    Some(rules)
}
