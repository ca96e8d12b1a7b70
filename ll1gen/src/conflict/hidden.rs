//! Searches other tables of the grammar for ambiguities that its own table hides.

use super::classify::{
    Conflict, TOTAL_SEARCH_WORK, UTMOST_SEARCH_WORK, ambiguity_of, unpreferred_decisions,
};
use super::subject::Subject;
use crate::grammar::{Lookahead, TokenId};
use crate::support::sorted::distinct;
use crate::table::explorer::Explorer;
use crate::table::{Decision, Table};

/// The decisions to search.
pub(super) struct Suspects {
    /// Those of the unfactored table that stand for [`Table::doubts`].
    doubted: Vec<Decision>,
    /// The table without `%lookahead *`, and its decisions. Factoring may reorder alternatives
    /// there, so it gets further, and a search has less to try.
    reordered: Option<(Table, Vec<Decision>)>,
}

/// `is_unproved` says that the grammar would be accepted with decisions that look without limit.
pub(super) fn suspects(subject: &Subject<'_>, is_unproved: bool) -> Suspects {
    let greedy = subject.grammar.greedy_tokens();
    let table = is_unproved.then(|| (subject.table_with)(&greedy, Lookahead::Tokens(1))).flatten();
    let size = |table: &Table| Vec::from_iter(table.predictions.iter().map(Vec::len));
    let reordered = table.filter(|table| size(table) != size(subject.table)).map(|table| {
        let decisions = unpreferred_decisions(&table);
        (table, decisions)
    });
    Suspects { doubted: doubted(subject), reordered }
}

fn doubted(subject: &Subject<'_>) -> Vec<Decision> {
    let doubts = distinct(subject.table.doubts.iter().copied());
    if doubts.is_empty() {
        return Vec::new();
    }
    let table = subject.unfactored_table();
    let mut decisions = table.decisions.clone();
    decisions.retain_mut(|decision| {
        let productions = &table.bnf.nonterminals[decision.nonterminal].productions;
        decision.productions.retain(|&at| doubts.binary_search(&productions[at].origin).is_ok());
        decision.productions.len() > 1
    });
    decisions
}

impl Suspects {
    pub fn ambiguities<'a>(&'a self, subject: &'a Subject<'_>) -> Vec<Conflict<'a>> {
        let mut found = Vec::new();
        if !self.doubted.is_empty() {
            found = search(subject.unfactored_table(), &self.doubted);
            // That table knows nothing of `%greedy`, which may leave the input just one tree.
            let is_greedy = |token: &TokenId| subject.grammar.greedy.iter().any(|g| g.0 == *token);
            found.retain(|found| !found.ambiguity.iter().flat_map(|a| &a.input).any(is_greedy));
        }
        found.extend(self.reordered.iter().flat_map(|(table, decisions)| search(table, decisions)));
        found
    }
}

fn search<'a>(table: &'a Table, decisions: &'a [Decision]) -> Vec<Conflict<'a>> {
    let (mut explorer, mut found) = (Explorer::new(table), Vec::new());
    for decision in decisions {
        if explorer.work > UTMOST_SEARCH_WORK {
            break;
        }
        let is_brief = explorer.work > TOTAL_SEARCH_WORK;
        found.extend(ambiguity_of(&mut explorer, decision, is_brief));
    }
    found
}
