//! Searches other tables of the grammar for ambiguities that its own table hides.

use rustc_hash::FxHashSet;

use super::classify::{Conflict, MAX_SEARCH_WORK, TOTAL_SEARCH_WORK, ambiguity_of};
use super::subject::Subject;
use crate::bnf::Nonterminal;
use crate::grammar::{Lookahead, TokenId};
use crate::support::sorted::distinct;
use crate::table::explorer::Explorer;
use crate::table::{Decision, Table};

/// The decisions to search.
pub(super) struct HiddenDecisions {
    /// Those of the unfactored table that stand for [`Table::unchecked_choices`].
    unchecked: Vec<Decision>,
    /// The table without `%lookahead *`, and its decisions. Factoring may reorder alternatives
    /// there, so it gets further, and a search has less to try.
    reordered: Option<(Table, Vec<Decision>)>,
}

/// `is_unproved` says that the grammar would be accepted with decisions that look without limit.
pub(super) fn decisions(subject: &Subject<'_>, is_unproved: bool) -> HiddenDecisions {
    let greedy = subject.grammar.greedy_tokens();
    let table = is_unproved.then(|| subject.table_with(&greedy, Lookahead::Tokens(1))).flatten();
    let size = |table: &Table| Vec::from_iter(table.predictions.iter().map(Vec::len));
    let reordered = table.filter(|table| size(table) != size(subject.table)).map(|table| {
        let decisions = table.unpreferred_decisions();
        (table, decisions)
    });
    HiddenDecisions { unchecked: unchecked(subject), reordered }
}

fn unchecked(subject: &Subject<'_>) -> Vec<Decision> {
    let unchecked_choices = distinct(subject.table.unchecked_choices.iter().copied());
    if unchecked_choices.is_empty() {
        return Vec::new();
    }
    let table = subject.unfactored_table();
    let mut decisions = table.decisions.clone();
    decisions.retain_mut(|decision| {
        let productions = &table.bnf.nonterminals[decision.nonterminal].productions;
        decision
            .productions
            .retain(|&at| unchecked_choices.binary_search(&productions[at].origin).is_ok());
        decision.productions.len() > 1
    });
    decisions
}

impl HiddenDecisions {
    pub fn ambiguities<'a>(&'a self, subject: &'a Subject<'_>) -> Vec<Conflict<'a>> {
        let mut found = Vec::new();
        if !self.unchecked.is_empty() {
            found = search(subject.unfactored_table(), &self.unchecked);
            // That table knows nothing of `%greedy`, which may leave the input just one tree.
            let is_greedy = |token: &TokenId| {
                subject.grammar.greedy.iter().any(|g| g.0 == subject.lowered.alphabet.token(*token))
            };
            found.retain(|found| !found.ambiguity.iter().flat_map(|a| &a.input).any(is_greedy));
        }
        found.extend(self.reordered.iter().flat_map(|(table, decisions)| search(table, decisions)));
        found
    }
}

fn search<'a>(table: &'a Table, decisions: &'a [Decision]) -> Vec<Conflict<'a>> {
    let (mut explorer, mut found) = (Explorer::new(table), Vec::new());
    let mut searched = FxHashSet::default();
    for decision in decisions {
        if explorer.work > MAX_SEARCH_WORK {
            break;
        }
        // Under other flags a decision is most often the same again.
        let Nonterminal { copy, productions, .. } = &table.bnf.nonterminals[decision.nonterminal];
        let places = Vec::from_iter(decision.productions.iter().map(|&at| productions[at].origin));
        let is_again = copy.is_some_and(|(original, _)| !searched.insert((original, places)));
        let is_brief = is_again || explorer.work > TOTAL_SEARCH_WORK;
        found.extend(ambiguity_of(&mut explorer, decision, is_brief));
    }
    found
}
