//! Finds the repair for one error: by an error production, else a small edit, else by skipping.

use super::progress::History;
use super::reader::Reader;
use super::repair::{Repair, Site};
use super::tuning::PROSE_DISTANCE;
use super::{beam, delimiter, edit, error_rule, panic, phrase, suspects};

/// The repair for the token found, or else the site at which all the rest has been skipped.
pub(super) fn find_repair(reader: &mut Reader<'_>, history: &History) -> Result<Repair, Site> {
    let found = error_rule::find(reader, history)
        .or_else(|| reader.trial(|reader| search(reader, history)));
    found.map_or_else(|| panic::find(reader, history), Ok)
}

/// The best small repair. Each search is dearer than the one before, and is made only if needed.
fn search(reader: &mut Reader<'_>, history: &History) -> Option<Repair> {
    let edits = edit::candidates(reader, history);
    let mut winner = beam::run(reader, history, edits);
    let mut challenge =
        |winner: Option<beam::Winner>, find: fn(&mut Reader<'_>, &History) -> Vec<Repair>| {
            let mut repairs = find(reader, history);
            if repairs.is_empty() {
                return winner;
            }
            repairs.splice(..0, winner.map(|winner| winner.repair));
            beam::run(reader, history, repairs)
        };
    let stops_after = |winner: &Option<beam::Winner>| {
        winner.as_ref().map_or(Some(0), |winner| winner.stops_after)
    };
    let changes_nesting = |winner: &Option<beam::Winner>| {
        winner.as_ref().is_some_and(|winner| winner.changes_nesting)
    };
    let deletes = winner.as_ref().is_some_and(|winner| winner.repair.deleted.is_some());
    if stops_after(&winner).is_some() || deletes && changes_nesting(&winner) {
        winner = challenge(winner, phrase::candidates);
    }
    if stops_after(&winner).is_some_and(|tokens| tokens < PROSE_DISTANCE) {
        // Dropping so much text is worth it only if that ends the trouble.
        let challenger = challenge(winner.clone(), delimiter::candidates);
        if stops_after(&challenger).is_none_or(|tokens| tokens >= PROSE_DISTANCE) {
            winner = challenger;
        }
    }
    // A closer that is missing or spare here may have been lost or freed long before.
    if stops_after(&winner).is_some() || changes_nesting(&winner) {
        winner = challenge(winner, suspects::candidates);
    }
    winner.map(|winner| winner.repair)
}
