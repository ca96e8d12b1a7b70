//! Says shortly what could have come: a rule's name in place of all the tokens that start it, and
//! of a long list only the few that matter.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::reader::Reader;
use super::tuning::{EXPECTED_SHOWN, MANY_SIGNS, RULE_NAME_STATES};
use super::wording::{is_line_break, name, rule_name, without_article};
use crate::lex::{Gap, Kind};
use crate::order::Order;
use crate::stacks::StackId;
use crate::table::{Grammar, Nonterminal, Production, Punctuation, Symbol};
use crate::text::one_of;

/// What the table calls the nonterminals that read the operators after an operand.
pub(super) const OPERATOR: &str = "operator";

/// The tokens that a stack takes, and the rules that stand for some of them.
pub(super) struct Expected<'a> {
    pub kinds: Vec<Kind>,
    /// Whether nothing can stand after the gap that the text has, so that these are for another.
    pub needs_other_gap: bool,
    rules: Vec<Rule<'a>>,
    /// All that could start here, in the order in which they would be named.
    candidates: Vec<Rule<'a>>,
    /// The first token on the shortest way to the end of the input.
    needed: Option<Kind>,
}

/// A nonterminal or a set that messages may name.
#[derive(Clone)]
struct Rule<'a> {
    called: &'a str,
    /// The kinds that it can start with.
    first: Vec<Kind>,
    /// `None` for a set, which is any one of those.
    nonterminal: Option<&'a Nonterminal>,
    is_described: bool,
}

impl<'a> Rule<'a> {
    fn of(grammar: &Grammar, nonterminal: &'a Nonterminal) -> Option<Self> {
        let called = nonterminal.called.as_deref()?;
        let mut first = Vec::from_iter(nonterminal.first.iter().map(|&own| grammar.kind_of(own)));
        first.retain(|&kind| !grammar.is_inserted(kind));
        first.order();
        first.dedup();
        let is_described = grammar.description(called).is_some();
        Some(Self { called, first, nonterminal: Some(nonterminal), is_described })
    }

    /// The tokens that can be all of it.
    fn examples(&self, grammar: &Grammar) -> Vec<Kind> {
        let Some(nonterminal) = self.nonterminal else { return self.first.clone() };
        let mut examples = Vec::new();
        let (mut pending, mut seen) = (vec![nonterminal], FxHashSet::default());
        let is_needed = |symbol: &&Symbol| match **symbol {
            Symbol::Token(_) => true,
            Symbol::Nonterminal(index) => !grammar.nonterminals[index as usize].is_nullable(),
            Symbol::Action(_) | Symbol::Hold(_) | Symbol::Release | Symbol::Test(_) => false,
        };
        while let Some(nonterminal) = pending.pop() {
            for Production { symbols, .. } in &nonterminal.productions {
                let needed = Vec::from_iter(symbols.iter().filter(is_needed).copied());
                for &symbol in if needed.is_empty() { symbols } else { &needed } {
                    match symbol {
                        _ if needed.len() > 1 => {}
                        Symbol::Token(own) if !examples.contains(&own) => examples.push(own),
                        Symbol::Nonterminal(index) if seen.insert(index) => {
                            pending.push(&grammar.nonterminals[index as usize]);
                        }
                        _ => {}
                    }
                }
            }
        }
        examples.retain(|own| self.first.contains(own));
        examples
    }
}

impl<'a> Expected<'a> {
    pub fn at(reader: &mut Reader<'a>, stack: StackId, gap: Gap) -> Self {
        let (grammar, mut kinds) = (reader.grammar, reader.stacks.expected(stack, gap));
        let mut others = grammar.other_gaps(gap).peekable();
        let needs_other_gap = kinds.is_empty() && others.peek().is_some();
        while kinds.is_empty()
            && let Some(other) = others.next()
        {
            kinds = reader.stacks.expected(stack, other);
        }
        let candidates = nonterminals_that_can_start(reader, stack).into_iter();
        let mut candidates = Vec::from_iter(candidates.filter_map(|own| Rule::of(grammar, own)));
        candidates.extend(grammar.described_sets.iter().map(|(called, members)| Rule {
            called,
            first: members.clone(),
            nonterminal: None,
            is_described: true,
        }));
        // `nonassoc` may refuse some operators, and the rest are still operators.
        let can_stand = |kind: &Kind| *kind == Kind::ERROR || kinds.contains(kind);
        candidates.retain(|rule| rule.called == OPERATOR || rule.first.iter().all(can_stand));
        // The sort is stable, so of two rules that start alike the outer one is named.
        candidates.order_by(|rule| (Reverse(rule.first.len()), !rule.is_described));
        let mut rules: Vec<Rule<'_>> = Vec::new();
        for candidate in &candidates {
            let is_new = |kind: &&Kind| {
                **kind != Kind::ERROR && !rules.iter().any(|rule| rule.first.contains(kind))
            };
            // A token says as much as a rule that only it starts, unless the author has better words.
            let least = if candidate.is_described && candidate.first.len() == 1 { 1 } else { 2 };
            if candidate.first.iter().filter(is_new).count() >= least {
                rules.push(candidate.clone());
            }
        }
        let is_named = |kind: &&Kind| rules.iter().any(|rule| rule.first.contains(kind));
        if kinds.len() - kinds.iter().filter(is_named).count() > EXPECTED_SHOWN
            && let Some(rule) = lookalike_rule(reader.grammar, &kinds)
        {
            rules.retain(|other| !other.first.iter().all(|kind| rule.first.contains(kind)));
            rules.insert(0, rule);
        }
        let needed = reader.stacks.graph.cheapest_token(stack).filter(|kind| kinds.contains(kind));
        Self { kinds, needs_other_gap, rules, candidates, needed }
    }

    /// Whether a token is an operator that `nonassoc` refuses here.
    pub fn refuses_chain_of(&self, kind: Kind) -> bool {
        let has_it = |rule: &Rule<'_>| rule.called == OPERATOR && rule.first.contains(&kind);
        !self.kinds.contains(&kind) && self.candidates.iter().any(has_it)
    }

    /// The words for a rule of which this token alone is an example, if each other such `works` too.
    pub fn example_of(
        &self,
        grammar: &Grammar,
        kind: Kind,
        mut works: impl FnMut(Kind) -> bool,
    ) -> Option<String> {
        let fits = |rule: &&Rule<'_>| {
            if !rule.first.contains(&kind) || rule.first.len() == 1 && !rule.is_described {
                return false;
            }
            rule.called == OPERATOR || {
                let examples = rule.examples(grammar);
                examples.contains(&kind) && examples.into_iter().all(&mut works)
            }
        };
        let rule = self.rules.iter().chain(&self.candidates).find(fits)?;
        Some(rule_name(grammar, rule.called))
    }

    /// The rule that stands for this token in the summary.
    fn rule_of(&self, kind: Kind) -> Option<&'a str> {
        Some(self.rules.iter().find(|rule| rule.first.contains(&kind))?.called)
    }

    /// What the token found was read as, if its text could pass for a token that was expected.
    pub fn surprise(&self, grammar: &'a Grammar, found: Kind) -> Option<&'a str> {
        let resembles = |kind: &Kind| grammar.tokens[found.index()].lookalikes.contains(kind);
        match grammar.literal(found) {
            None => self.kinds.iter().any(resembles).then(|| {
                let spelling = grammar.spelling(found);
                grammar.description(spelling).map_or(spelling, without_article)
            }),
            // Where a whole expression could start, nobody takes a keyword for a name.
            Some(_) => {
                let mut names = self
                    .kinds
                    .iter()
                    .filter(|&&kind| grammar.tokens[kind.index()].matches_keywords);
                let is_name_listed = names.any(|&kind| self.rule_of(kind).is_none());
                (is_name_listed && grammar.keyword(found).is_some()).then_some("keyword")
            }
        }
    }

    /// A few words for all the tokens. If some are left out, `likely` is not among those.
    pub fn summary(&self, grammar: &Grammar, likely: Option<Kind>) -> String {
        let mut loose = self.kinds.clone();
        loose.retain(|&kind| self.rule_of(kind).is_none());
        let has_end = loose.pop_if(|kind| *kind == Kind::END).is_some();
        loose.order_by(|&kind| grammar.role(kind) != Punctuation::Closes);
        keep_first_of_each(&mut loose, |&kind| name(grammar, kind));
        // An author may call further rules operators.
        let called = |rule: &Rule<'a>| match grammar.description(rule.called) {
            Some(OPERATOR) => OPERATOR,
            _ => rule.called,
        };
        let mut rules = Vec::from_iter(self.rules.iter().map(called));
        keep_first_of_each(&mut rules, |called| rule_name(grammar, called));
        let mut unnamed = 0;
        if loose.len() + rules.len() + usize::from(has_end) > EXPECTED_SHOWN {
            unnamed = self.shorten(grammar, likely, &mut loose, &mut rules);
        }
        let mut items: Vec<_> = loose.iter().map(|&kind| name(grammar, kind)).collect();
        items.extend(rules.into_iter().map(|called| rule_name(grammar, called)));
        keep_first_of_each(&mut items, String::clone);
        items.extend(has_end.then(|| name(grammar, Kind::END)));
        items.extend((unnamed > 0).then(|| format!("one of {unnamed} other tokens")));
        one_of(&items)
    }

    /// Cuts the tokens and the rules down to those that matter. Gives how many tokens are left
    /// unnamed that matter as much as those.
    fn shorten(
        &self,
        grammar: &Grammar,
        likely: Option<Kind>,
        loose: &mut Vec<Kind>,
        rules: &mut Vec<&'a str>,
    ) -> usize {
        let ends_something = |kind| {
            kind == Kind::END
                || is_line_break(grammar, kind)
                || !matches!(grammar.role(kind), Punctuation::None | Punctuation::Opens(_))
        };
        let is_sign = |kind| {
            grammar.literal(kind).is_some()
                && grammar.keyword(kind).is_none()
                && grammar.role(kind) == Punctuation::None
        };
        let has_operators = rules.contains(&OPERATOR)
            || loose.iter().filter(|&&kind| is_sign(kind)).count() >= MANY_SIGNS;
        let needed_rule = self.needed.and_then(|kind| self.rule_of(kind));
        if !has_operators && !self.needed.is_some_and(ends_something) {
            // Something must start here, and any of these would do.
            rules.order_by(|&rule| Some(rule) != needed_rule);
            rules.truncate(2);
            loose.order_by(|&kind| (Some(kind) != likely, Some(kind) != self.needed));
            let room = EXPECTED_SHOWN - rules.len();
            return if loose.len() > room { loose.split_off(room - 1).len() } else { 0 };
        }
        // What came before could end here. The many ways to make it longer are not the point.
        let matters = |kind| Some(kind) == likely || Some(kind) == self.needed;
        loose.retain(|&kind| matters(kind) || ends_something(kind));
        loose.order_by(|&kind| !matters(kind));
        loose.truncate(EXPECTED_SHOWN / 2);
        loose.order_by(|&kind| grammar.role(kind) != Punctuation::Closes);
        // The rule with the most first tokens is the item of a list, unless the list has separators.
        let is_separated = loose.iter().any(|&kind| {
            matches!(grammar.role(kind), Punctuation::Separates | Punctuation::Terminates)
                || is_line_break(grammar, kind)
        });
        let item = rules.iter().copied().find(|&rule| rule != OPERATOR && !is_separated);
        *rules = needed_rule.or(item).filter(|&rule| rule != OPERATOR).into_iter().collect();
        rules.extend(has_operators.then_some(OPERATOR));
        0
    }
}

/// Several tokens and rules may have the same words.
fn keep_first_of_each<T>(items: &mut Vec<T>, words: impl Fn(&T) -> String) {
    let mut seen = FxHashSet::default();
    items.retain(|item| seen.insert(words(item)));
}

/// Factoring can dissolve the rule that stood here. This finds one that starts with most of these
/// tokens and no others; of several, the one that the table uses most.
fn lookalike_rule<'a>(grammar: &'a Grammar, kinds: &[Kind]) -> Option<Rule<'a>> {
    let fits = |rule: &Rule<'_>| {
        4 * rule.first.len() > 3 * kinds.len() && rule.first.iter().all(|kind| kinds.contains(kind))
    };
    let mut uses = vec![0; grammar.nonterminals.len()];
    for production in grammar.nonterminals.iter().flat_map(|rule| &rule.productions) {
        for (at, symbol) in production.symbols.iter().enumerate() {
            if let &Symbol::Nonterminal(index) = symbol {
                uses[index as usize] += usize::from(!production.symbols[..at].contains(symbol));
            }
        }
    }
    let all = grammar
        .nonterminals
        .iter()
        .zip(uses)
        .filter(|(own, _)| 4 * own.first.len() > 3 * kinds.len());
    let rules = all.filter_map(|(own, uses)| Some((Rule::of(grammar, own).filter(fits)?, uses)));
    rules.max_by_key(|&(_, uses)| uses).map(|(rule, _)| rule)
}

/// The nonterminals that could begin at a stack: those on it from the top down, then those that
/// they start with.
fn nonterminals_that_can_start<'a>(
    reader: &mut Reader<'a>,
    stack: StackId,
) -> Vec<&'a Nonterminal> {
    let (table, nonterminals) = (reader.tokens.table, &reader.grammar.nonterminals);
    let mut found = Vec::new();
    let mut is_found = vec![false; nonterminals.len()];
    // Says whether all the symbols can be empty.
    let mut scan = |symbols: &mut dyn Iterator<Item = Symbol>, found: &mut Vec<&'a Nonterminal>| {
        for symbol in symbols {
            match symbol {
                Symbol::Token(_) => return false,
                Symbol::Nonterminal(index) => {
                    let nonterminal = &nonterminals[index as usize];
                    if !std::mem::replace(&mut is_found[index as usize], true) {
                        found.push(nonterminal);
                    }
                    if !nonterminal.is_nullable() {
                        return false;
                    }
                }
                Symbol::Action(_) | Symbol::Hold(_) | Symbol::Release | Symbol::Test(_) => {}
            }
        }
        true
    };
    let mut tops = reader.stacks.graph.top_states(stack);
    for _ in 0..RULE_NAME_STATES {
        let Some((state, below)) = tops.pop() else { break };
        if scan(&mut table.symbols(state), &mut found) {
            tops.extend(reader.stacks.graph.top_states(below));
        }
    }
    let mut next = 0;
    while let Some(&nonterminal) = found.get(next) {
        for production in &nonterminal.productions {
            scan(&mut production.symbols.iter().copied(), &mut found);
        }
        next += 1;
    }
    found
}
