//! What came of following repairs far past an error, so that no stretch is read twice.
//!
//! By then most repairs have led to the same few places.

use rustc_hash::FxHashMap;

use super::progress::{History, KnownRest};
use super::reader::{Place, Reader};
use super::trial::{Status, Trial};
use super::tuning::BEAM_HORIZON;

#[derive(Default)]
pub(super) struct LongRuns {
    /// By where each began.
    runs: FxHashMap<Place, Run>,
    /// Of the last one that took the whole input.
    pub rest: Option<KnownRest>,
}

#[derive(Clone, Copy)]
struct Run {
    status: Status,
    taken: usize,
    penalty: u32,
}

impl LongRuns {
    /// Gives a running trial the status and the counts that it has at the horizon. Its cursor stays.
    pub fn follow(&mut self, reader: &mut Reader<'_>, history: &History, trial: &mut Trial) {
        let from = reader.place(&trial.cursor);
        let run = self.runs.get(&from).copied().unwrap_or_else(|| {
            let (mut far, mut tokens) = (*trial, Vec::new());
            reader.trial(|reader| far.advance(reader, history, BEAM_HORIZON, |t| tokens.push(t)));
            if far.status == Status::Finished {
                self.rest = Some(KnownRest { from, tokens });
            }
            let penalty = far.cursor.notes.penalty - trial.cursor.notes.penalty;
            Run { status: far.status, taken: far.taken - trial.taken, penalty }
        });
        self.runs.extend((!reader.is_spent()).then_some((from, run)));
        (trial.status, trial.taken) = (run.status, trial.taken + run.taken);
        trial.cursor.notes.penalty = trial.cursor.notes.penalty.saturating_add(run.penalty);
    }
}
