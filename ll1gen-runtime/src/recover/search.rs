//! Finds the repair for one error: a declared one, else by an error production, else a small edit,
//! else by skipping.

use super::beam::{self, Winner};
use super::long_runs::LongRuns;
use super::progress::History;
use super::reader::Reader;
use super::repair::{Repair, Site};
use super::tuning::{PROPOSAL_BUDGET, PROSE_DISTANCE};
use super::{conflict, declared, delimiter, edit, error_rule, panic, phrase, rivals, suspects};

/// The repair for the token found, or else the site at which all the rest has been skipped.
pub(super) fn find_repair(
    reader: &mut Reader<'_>,
    history: &History,
    long_runs: &mut LongRuns,
) -> Result<Repair, Site> {
    if let Some(repair) = conflict::find(reader, history) {
        return Ok(repair);
    }
    let known = reader.within(PROPOSAL_BUDGET, |reader| declared::candidates(reader, history));
    let by_rule = reader.within(PROPOSAL_BUDGET, |reader| error_rule::find(reader, history));
    let is_needed = by_rule.is_none() || !known.is_empty();
    let searched = reader.trial(|reader| {
        is_needed.then(|| Search { reader, history, long_runs, winner: None }.run(&known))?
    });
    if let Some(repair) = searched.as_ref().filter(|own| own.is_declared()) {
        return Ok(repair.clone());
    }
    let chained = reader.within(PROPOSAL_BUDGET, |reader| {
        known.into_iter().find(|repair| declared::leads_to_another(reader, history, repair))
    });
    let found = chained.or(by_rule).or_else(|| Some(rivals::weigh(reader, history, searched?)));
    found.map_or_else(|| panic::find(reader, history), Ok)
}

struct Search<'s, 'a> {
    reader: &'s mut Reader<'a>,
    history: &'s History,
    long_runs: &'s mut LongRuns,
    winner: Option<Winner>,
}

impl Search<'_, '_> {
    /// The best small repair. Each kind is dearer to find than the one before, and is sought only
    /// if it could win.
    fn run(mut self, declared: &[Repair]) -> Option<Repair> {
        self.challenge(|reader, history| [declared, &edit::likely(reader, history)].concat());
        let price = self.price_to_beat();
        self.challenge(|reader, history| edit::others(reader, history, price));
        let deletes = self.winner.as_ref().is_some_and(|winner| winner.repair.deleted.is_some());
        if self.stops_after().is_some() || deletes && self.changes_nesting() {
            for turns in 0..=phrase::max_turns(self.reader, self.history) {
                let price = self.price_to_beat();
                self.challenge(|reader, history| phrase::candidates(reader, history, turns, price));
            }
        }
        if self.stops_after().is_some_and(|tokens| tokens < PROSE_DISTANCE) {
            // Dropping so much text is worth it only if that ends the trouble.
            let earlier = self.winner.clone();
            self.challenge(delimiter::candidates);
            if self.stops_after().is_some_and(|tokens| tokens < PROSE_DISTANCE) {
                self.winner = earlier;
            }
        }
        // A closer that is missing or spare here may have been lost or freed long before.
        if self.stops_after().is_some() || self.changes_nesting() {
            let price = self.price_to_beat();
            self.challenge(|reader, history| suspects::candidates(reader, history, price));
        }
        self.winner.map(|winner| winner.repair)
    }

    /// Runs some repairs against the winner so far.
    fn challenge(&mut self, find: impl FnOnce(&mut Reader<'_>, &History) -> Vec<Repair>) {
        let mut repairs = self.reader.within(PROPOSAL_BUDGET, |reader| find(reader, self.history));
        if !repairs.is_empty() {
            repairs.splice(..0, self.winner.take().map(|winner| winner.repair));
            self.winner = beam::run(self.reader, self.history, self.long_runs, repairs);
        }
    }

    fn stops_after(&self) -> Option<usize> {
        self.winner.as_ref().map_or(Some(0), |winner| winner.stops_after)
    }

    fn price_to_beat(&self) -> u32 {
        self.winner.as_ref().and_then(|winner| winner.price_to_beat).unwrap_or(u32::MAX)
    }

    fn changes_nesting(&self) -> bool {
        self.winner.as_ref().is_some_and(|winner| winner.changes_nesting)
    }
}
