//! Refuses a grammar whose table would be too large, and warns of a rule that blows it up.

use crate::bnf::{Bnf, NonterminalId};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Refused};
use crate::grammar::{Grammar, Lookahead, RuleId};
use crate::support::limits;
use crate::support::sorted::distinct;
use crate::table::Table;
use crate::transform::factor::Factored;

/// A rule with fewer symbols than this in the table is never out of proportion.
const LARGE_RULE: usize = 1_500;

pub(crate) fn check_size(
    grammar: &Grammar,
    bnf: &Bnf,
    diagnostics: &mut Diagnostics,
) -> Result<(), Refused> {
    let by_rule = symbols_by_rule(grammar, bnf);
    let symbols: usize = by_rule.iter().sum();
    let sizes = [
        (symbols, limits::SYMBOLS, "symbols"),
        (symbols * bnf.alphabet.token_count, limits::CELLS, "symbols times tokens"),
        (bnf.actions.len(), limits::ACTIONS, "alternatives"),
    ];
    let Some((_, limit, what)) = sizes.into_iter().find(|&(size, limit, _)| size > limit) else {
        return Ok(());
    };
    let largest = grammar.rules.iter().zip(by_rule).max_by_key(|&(_, size)| size);
    let name = &largest.expect("a grammar has a rule").0.name;
    let message = format!(
        "the grammar is over the limit of {limit} {what}; its largest rule is `{}`",
        name.value
    );
    Err(diagnostics.refuse(Diagnostic::new(Code::Limit, name.span, message)))
}

/// Warns of each rule that unfolding has made larger than the whole grammar was before it.
pub(crate) fn warn_of_growth(
    grammar: &Grammar,
    unfactored: &Bnf,
    factored: &Factored,
    table: &Table,
    diagnostics: &mut Diagnostics,
) {
    let before: usize = symbols_by_rule(grammar, unfactored).iter().sum();
    let by_rule = symbols_by_rule(grammar, &table.bnf);
    let whole: usize = by_rule.iter().sum();
    for (rule, &size) in
        RuleId::enumerate(&by_rule).filter(|(_, size)| **size > before.max(LARGE_RULE))
    {
        let rule_of = |nonterminal: NonterminalId| unfactored.nonterminals[nonterminal].rule;
        let own = factored.unfoldings.iter().filter(|unfolding| rule_of(unfolding.within) == rule);
        let tokens = distinct(own.map(|unfolding| unfolding.token));
        let tokens: Vec<_> = tokens.iter().take(6).map(|&t| grammar.tokens[t].written()).collect();
        let name = grammar.name(rule);
        let message = format!("`{name}` unfolds into {}% of the table", 100 * size / whole);
        let span = grammar.origin(rule).span;
        let warning = Diagnostic::new(Code::LargeRule, span, message).note(format!(
            "it takes {size} symbols to let one token decide at {}; all rules together had {before}",
            tokens.join(" ")
        ));
        diagnostics.push(warning.help(match grammar.lookahead() {
            Lookahead::Adaptive => format!("leave its choices to the parser with: %prefer {name};"),
            _ => format!(
                "let the parser look further with `%lookahead`, or without limit in this rule \
                 with: %prefer {name};"
            ),
        }));
    }
}

fn symbols_by_rule(grammar: &Grammar, bnf: &Bnf) -> Vec<usize> {
    let mut by_rule = vec![0; grammar.rules.len()];
    for nonterminal in &bnf.nonterminals {
        by_rule[nonterminal.rule] +=
            nonterminal.productions.iter().map(|production| production.items.len()).sum::<usize>();
    }
    by_rule
}
