//! Repairs at lines whose indentation shows that a closer or an opener was lost, however long
//! before the error that was.

use rustc_hash::FxHashSet;

use super::progress::History;
use super::reader::Reader;
use super::repair::Repair;
use super::{phrase, race};

/// How many of the levels that are open at the error may be the one that was never closed.
const MAX_OPEN: usize = 64;
/// How many misfits are looked at, from the error back.
const MAX_MISFITS: usize = 10_000;
/// How many tokens before the last repair a suspect line may start.
const MAX_REPLAYED: usize = 5_000;
/// How many lines are tried, from the error back.
const MAX_SUSPECTS: usize = 24;
/// The same when recovery is in haste.
const MAX_SUSPECTS_IN_HASTE: usize = 2;
/// Of the repairs at one line, this many go on to the race.
const SHORTLIST: usize = 4;
/// They are those that are cheapest after this many tokens.
const TRIAL_LENGTH: usize = 48;

/// The repairs at the suspect lines, the latest first.
pub(super) fn candidates(reader: &mut Reader<'_>, history: &History) -> Vec<Repair> {
    // A level whose closer stands below its opener is sound, however its lines are indented.
    let mut in_doubt: FxHashSet<_> =
        reader.levels.open(&history.cursor().lines).take(MAX_OPEN).collect();
    let misfits = history.misfits.iter().rev().take(MAX_MISFITS);
    // Earlier repairs can be replayed only if no edit changes the tokens.
    let first = if reader.tokens.depend_on_edits() {
        history.settled
    } else {
        history.settled.saturating_sub(MAX_REPLAYED)
    };
    let misfits = misfits.take_while(|&&(at, _)| at >= first);
    let suspects = misfits.filter(|(_, misfit)| {
        in_doubt.extend(misfit.is_closer.then_some(misfit.level));
        in_doubt.contains(&misfit.level)
    });
    let room = if reader.is_in_haste() { MAX_SUSPECTS_IN_HASTE } else { MAX_SUSPECTS };
    let mut repairs = Vec::new();
    for &(at, misfit) in suspects.take(room) {
        let (site, mut here) = (history.site(at), Vec::new());
        phrase::insertions(reader, &site, 1, &mut here);
        here.retain(|repair| repair.size() > 0);
        repairs.extend(race::shortlist(reader, history, &here, TRIAL_LENGTH, SHORTLIST));
        if misfit.is_closer && at >= history.settled {
            phrase::deletions(reader, &site, &mut repairs);
        }
    }
    repairs
}
