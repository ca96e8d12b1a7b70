//! Chooses among repairs by parsing on after each, in a beam search.
//!
//! The repair that gets furthest wins. Of those that get equally far, that of a `%mistake` wins, or
//! else the one with the lowest *price*: its size, plus the penalties for lines that are indented
//! against the nesting it leads to. Of those, the one that was entered first wins.

use rustc_hash::FxHashSet;

use super::long_runs::LongRuns;
use super::progress::History;
use super::reader::Reader;
use super::repair::Repair;
use super::trial::{Status, Trial};
use super::tuning::{
    BEAM_BUDGET, BEAM_WIDTHS, LEFT_OPEN_MISFITS, MAX_LEFT_OPEN, MIN_LEAD, MIN_PROGRESS,
    STEPS_TO_ERROR,
};
use crate::lex::{Kind, Lexeme};
use crate::order::Order;

/// The best repair of a search.
#[derive(Clone)]
pub(super) struct Winner {
    pub repair: Repair,
    /// How many tokens past the error parsing stopped again. `None` if it did not.
    pub stops_after: Option<usize>,
    /// If it did not: its price a few lines past the error. Later penalties fall on all alike.
    pub price_to_beat: Option<u32>,
    /// Whether the repair inserts or deletes a bracket or a keyword.
    pub changes_nesting: bool,
}

/// Where the indentation shows that a closer was lost besides, a repair need not make up for that
/// too. One that fails only at the end of the input is as good as one that finishes, within these limits.
#[derive(Clone, Copy)]
struct LeftOpen {
    max_cost: u32,
    penalty_below: u32,
}

impl LeftOpen {
    fn at_error(reader: &mut Reader<'_>, history: &History) -> Option<Self> {
        history
            .misfits
            .iter()
            .rev()
            .take(LEFT_OPEN_MISFITS)
            .find(|(_, misfit)| misfit.is_closer)?;
        let (cursor, cost) = (history.cursor(), reader.stacks.graph.cost(history.cursor().stack));
        Some(match history.found.kind {
            // It must put a closer where the indentation asks for one, or each would be an error.
            Kind::END => Self { max_cost: cost - 1, penalty_below: cursor.notes.penalty },
            _ => Self { max_cost: cost.min(MAX_LEFT_OPEN + 1), penalty_below: u32::MAX },
        })
    }

    /// If it allows a trial: that trial, with the closers that it lacks added to its size.
    fn excuse(self, trial: Trial) -> Option<Trial> {
        let Status::Stopped(Lexeme { kind: Kind::END, .. }, cost) = trial.status else {
            return None;
        };
        let mut excused = trial;
        excused.size += cost - 1;
        (cost <= self.max_cost && trial.cursor.notes.penalty < self.penalty_below)
            .then_some(excused)
    }
}

/// The best of the repairs, if any is believable.
pub(super) fn run(
    reader: &mut Reader<'_>,
    history: &History,
    long_runs: &mut LongRuns,
    mut repairs: Vec<Repair>,
) -> Option<Winner> {
    let (winner, near) = reader.trial(|reader| {
        let behind = distances_behind(history, &repairs);
        let mut beam = Beam::new(history, LeftOpen::at_error(reader, history));
        // Repairs far back need steps just to get to the error.
        let near = reader.within(BEAM_BUDGET + STEPS_TO_ERROR * behind.len() as u64, |reader| {
            beam.enter(reader, &repairs, &behind);
            let [_, near, _] = BEAM_WIDTHS.map(|(distance, width)| {
                beam.narrow(reader, distance, width);
                beam.trials.clone()
            });
            near
        });
        Some((reader.within(BEAM_BUDGET, |reader| beam.finish(reader, long_runs))?, near))
    })?;
    let stops_after = matches!(winner.status, Status::Stopped(..)).then_some(winner.taken);
    let near = near.iter().find(|trial| trial.repair == winner.repair);
    let price_to_beat = near.filter(|_| stops_after.is_none()).map(Trial::price);
    let (grammar, repair) = (reader.grammar, repairs.swap_remove(winner.repair));
    let mut kinds = repair.insert.iter().copied().chain(repair.deleted.map(|old| old.first.kind));
    let changes_nesting =
        kinds.any(|kind| grammar.bracket(kind).is_some() || grammar.keyword(kind).is_some());
    Some(Winner { repair, stops_after, price_to_beat, changes_nesting })
}

/// The `width` cheapest of some insertions at one place, of those that get `length` tokens past it
/// or up to the error.
pub(super) fn shortlist(
    reader: &mut Reader<'_>,
    history: &History,
    repairs: &[Repair],
    length: usize,
    width: usize,
) -> Vec<Repair> {
    let Some(at) = repairs.first().map(|repair| repair.at) else { return Vec::new() };
    // Here the text is read as it is, so the way ends at the next place that was repaired.
    let next_repair = history.repaired.partition_point(|&other| other < at);
    let end = history.repaired.get(next_repair).copied().unwrap_or(history.end());
    let length =
        history.tokens[at..end].iter().take(length).filter(|token| !token.span.is_empty()).count();
    reader.trial(|reader| {
        let mut beam = Beam::new(history, None);
        for (index, repair) in repairs.iter().enumerate() {
            let cursor = repair.make(reader, history.cursors[at], history.gap(at), &mut drop);
            beam.trials.extend(cursor.map(|cursor| Trial::new(index, repair, cursor, 0)));
        }
        beam.narrow(reader, length as isize, width);
        beam.trials.iter().map(|trial| repairs[trial.repair].clone()).collect()
    })
}

/// Whether a repair is believable, if parsing then takes so many tokens and stops at this one.
pub(super) fn is_believable(taken: usize, stop: Lexeme) -> bool {
    // Invalid text would stop any repair, and is a mistake of its own.
    taken >= MIN_PROGRESS || taken > 0 && stop.kind == Kind::INVALID
}

/// By how far back from the error a repair is: the number of tokens with text from there on.
pub(super) fn distances_behind(history: &History, repairs: &[Repair]) -> Vec<u32> {
    let earliest = repairs.iter().map(|repair| repair.at).fold(history.end(), usize::min);
    let mut behind = vec![0];
    for token in history.tokens[earliest.max(history.settled)..].iter().rev() {
        behind.push(behind[behind.len() - 1] + u32::from(!token.span.is_empty()));
    }
    behind
}

/// Where the steps run out, a trial counts as having stopped there.
struct Beam<'h> {
    history: &'h History,
    trials: Vec<Trial>,
    /// The best of the trials that have stopped at a believable place.
    best_stopped: Option<Trial>,
    left_open: Option<LeftOpen>,
}

impl<'h> Beam<'h> {
    fn new(history: &'h History, left_open: Option<LeftOpen>) -> Self {
        Self { history, trials: Vec::new(), best_stopped: None, left_open }
    }

    fn enter(&mut self, reader: &mut Reader<'_>, repairs: &[Repair], behind: &[u32]) {
        let history = self.history;
        self.trials.reserve(repairs.len());
        for (index, repair) in repairs.iter().enumerate() {
            let behind = behind[history.end() - repair.at.max(history.settled)];
            let trial = Trial::start(reader, history, (index, repair), behind);
            if reader.is_spent() {
                break;
            }
            self.trials.extend(trial);
        }
    }

    /// Runs all to a distance, and keeps the cheapest of those that get there.
    fn narrow(&mut self, reader: &mut Reader<'_>, distance: isize, width: usize) {
        if reader.is_spent() {
            return self.trials.truncate(width);
        }
        let mut arrived = Vec::new();
        for mut trial in std::mem::take(&mut self.trials) {
            arrived.extend(self.run(reader, &mut trial, |reader, history, trial| {
                trial.advance(reader, history, distance, drop);
            }));
            if reader.is_spent() {
                break;
            }
        }
        arrived.order_by(Trial::rank);
        // Two parses at the same place would go on alike.
        let mut places = FxHashSet::default();
        arrived.retain(|trial| places.len() < width && places.insert(reader.place(&trial.cursor)));
        self.trials = arrived;
    }

    /// Runs the cheapest first, until one gets through.
    fn finish(mut self, reader: &mut Reader<'_>, long_runs: &mut LongRuns) -> Option<Trial> {
        let mut best = None;
        for mut trial in std::mem::take(&mut self.trials) {
            let kept = self.run(reader, &mut trial, |reader, history, trial| {
                long_runs.follow(reader, history, trial);
            });
            best = best.into_iter().chain(kept).min_by_key(Trial::rank);
            if matches!(trial.status, Status::Running | Status::Finished) || reader.is_spent() {
                break;
            }
        }
        best.or(self.best_stopped)
    }

    /// Lets `advance` move a trial that is running. Gives it back, unless it has then stopped
    /// without an excuse: such a trial is kept only if it is the best of those.
    fn run(
        &mut self,
        reader: &mut Reader<'_>,
        trial: &mut Trial,
        advance: impl FnOnce(&mut Reader<'_>, &History, &mut Trial),
    ) -> Option<Trial> {
        if trial.status != Status::Running {
            return Some(*trial);
        }
        advance(reader, self.history, trial);
        let (trial, text) = (*trial, reader.tokens.text);
        let stop = match trial.status {
            Status::Running | Status::Finished => return Some(trial),
            Status::Rejoined => return None,
            Status::Stopped(stop, _) => stop,
        };
        let excused = self.left_open.and_then(|limits| limits.excuse(trial));
        let is_better = |best: &Trial| match trial.rank() < best.rank() {
            true => !self.leads(text, best, &trial),
            false => self.leads(text, &trial, best),
        };
        if excused.is_none()
            && stop.span.start > self.history.found.span.start
            && is_believable(trial.taken, stop)
            && self.best_stopped.as_ref().is_none_or(is_better)
        {
            self.best_stopped = Some(trial);
        }
        excused
    }

    /// Whether one stopped trial got so much further than a cheaper one that it beats it.
    fn leads(&self, text: &str, dearer: &Trial, cheaper: &Trial) -> bool {
        let (Status::Stopped(far, _), Status::Stopped(near, _)) = (dearer.status, cheaper.status)
        else {
            unreachable!("both have stopped")
        };
        let passed = self.history.found.span.start()..near.span.start();
        far.span.start > near.span.start
            && (dearer.taken >= cheaper.taken + MIN_LEAD || !text[passed].contains('\n'))
    }
}
