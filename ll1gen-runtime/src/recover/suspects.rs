//! Repairs at lines whose indentation shows that a closer or an opener was lost, however long
//! before the error that was.

use rustc_hash::FxHashSet;

use super::progress::History;
use super::reader::Reader;
use super::repair::Repair;
use super::tuning::{
    SHORT_SUSPECT_LINES, SHORTLIST_DISTANCE, SHORTLIST_SIZE, SUSPECT_LEVELS, SUSPECT_LINES,
    SUSPECT_MISFITS, SUSPECT_REPLAY,
};
use super::{beam, phrase};

/// The repairs at the suspect lines that could be cheaper than a price, the latest first.
pub(super) fn candidates(reader: &mut Reader<'_>, history: &History, price: u32) -> Vec<Repair> {
    // A level whose closer stands below its opener is sound, however its lines are indented.
    let mut suspect_levels: FxHashSet<_> =
        reader.levels.open(&history.cursor().notes).take(SUSPECT_LEVELS).collect();
    let misfits = history.misfits.iter().rev().take(SUSPECT_MISFITS);
    // Earlier repairs can be replayed only if no edit changes the tokens.
    let first = if reader.tokens.depend_on_edits() {
        history.settled
    } else {
        history.settled.saturating_sub(SUSPECT_REPLAY)
    };
    let misfits = misfits.take_while(|&&(at, _)| at >= first);
    let suspects = misfits.filter(|(_, misfit)| {
        suspect_levels.extend(misfit.is_closer.then_some(misfit.level));
        suspect_levels.contains(&misfit.level)
    });
    let room = if reader.is_search_shortened() { SHORT_SUSPECT_LINES } else { SUSPECT_LINES };
    let mut repairs = Vec::new();
    for &(at, misfit) in suspects.take(room) {
        let (site, mut here) = (history.site(at), Vec::new());
        phrase::insertions(reader, &site, 0..=1, price, &mut here);
        here.retain(|repair| repair.size() > 0);
        repairs.extend(beam::shortlist(reader, history, &here, SHORTLIST_DISTANCE, SHORTLIST_SIZE));
        if misfit.is_closer && at >= history.settled {
            phrase::deletions(reader, &site, &mut repairs);
        }
    }
    repairs
}
