//! Chooses among repairs by parsing on after each, in a beam search.
//!
//! The repair that gets furthest wins. Of those that get equally far, the one with the lowest
//! *price* wins: its size, plus the penalties for lines that are indented against the nesting it
//! leads to. Of those, the one that was entered first wins.

use super::progress::History;
use super::reader::{Cursor, Reader};
use super::repair::Repair;
use super::tuning::{
    BEAM_BUDGET, BEAM_HORIZON, BEAM_WIDTHS, LEFT_OPEN_MISFITS, MAX_LEFT_OPEN, MIN_LEAD,
    MIN_PROGRESS, STEPS_TO_ERROR,
};
use crate::lex::{Kind, Lexeme};
use crate::order::Order;

/// The best repair of a search.
#[derive(Clone)]
pub(super) struct Winner {
    pub repair: Repair,
    /// How many tokens past the error parsing stopped again. `None` if it did not.
    pub stops_after: Option<usize>,
    /// Whether the repair inserts or deletes a bracket or a keyword.
    pub changes_nesting: bool,
}

/// A repair, and how far the parse after it has come.
struct Trial {
    /// The index of the repair.
    repair: usize,
    size: u32,
    cursor: Cursor,
    /// How many tokens with text it is past the error. Negative before it.
    distance: isize,
    /// How many tokens it has accepted from the error on.
    taken: usize,
    status: Status,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Running,
    Finished,
    /// It has read all the input, and lacks only a few closers: see [`LeftOpen`].
    LeftOpen,
    Stopped(Lexeme),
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

    fn allows(self, reader: &mut Reader<'_>, end: &Cursor) -> bool {
        reader.stacks.graph.cost(end.stack) <= self.max_cost
            && end.notes.penalty < self.penalty_below
    }
}

/// The best of the repairs, if any is believable.
pub(super) fn run(
    reader: &mut Reader<'_>,
    history: &History,
    mut repairs: Vec<Repair>,
) -> Option<Winner> {
    let (index, stops_after) = reader.trial(|reader| {
        let mut beam = Beam::new(reader, history, &repairs);
        for (distance, width) in BEAM_WIDTHS {
            beam.narrow(distance, width);
        }
        beam.finish()
    })?;
    let (grammar, repair) = (reader.grammar, repairs.swap_remove(index));
    let mut kinds = repair.insert.iter().copied().chain(repair.deleted.map(|old| old.first.kind));
    let changes_nesting =
        kinds.any(|kind| grammar.bracket(kind).is_some() || grammar.keyword(kind).is_some());
    Some(Winner { repair, stops_after, changes_nesting })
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
        let mut trials = Vec::new();
        for (index, repair) in repairs.iter().enumerate() {
            let cursor = repair.make(reader, history.cursors[at], history.gap(at), &mut drop);
            trials.extend(cursor.map(|cursor| Trial::new(index, repair, cursor, 0)));
        }
        let mut beam = Beam::of(reader, trials);
        beam.narrow(length as isize, width);
        beam.trials.iter().map(|trial| repairs[trial.repair].clone()).collect()
    })
}

/// Whether a repair is believable, if parsing then takes so many tokens and stops at this one.
pub(super) fn is_believable(taken: usize, stop: Lexeme) -> bool {
    // Invalid text would stop any repair, and is a mistake of its own.
    taken >= MIN_PROGRESS || taken > 0 && stop.kind == Kind::INVALID
}

struct Beam<'r, 'a> {
    reader: &'r mut Reader<'a>,
    /// The offset of the error.
    error: u32,
    trials: Vec<Trial>,
    /// The best of the trials that have stopped at a believable place.
    best_stopped: Option<Trial>,
    left_open: Option<LeftOpen>,
    max_steps: u64,
}

impl<'r, 'a> Beam<'r, 'a> {
    /// One whose trials have no error to get past.
    fn of(reader: &'r mut Reader<'a>, trials: Vec<Trial>) -> Self {
        let max_steps = reader.steps() + BEAM_BUDGET;
        Self { reader, error: u32::MAX, trials, best_stopped: None, left_open: None, max_steps }
    }

    fn new(reader: &'r mut Reader<'a>, history: &History, repairs: &[Repair]) -> Self {
        // By how far back a repair is: the number of tokens with text from there to the error.
        let resume = |repair: &Repair| repair.at.max(history.settled);
        let earliest = repairs.iter().map(resume).min().unwrap_or(history.end());
        let mut behind = vec![0];
        for token in history.tokens[earliest..].iter().rev() {
            behind.push(behind[behind.len() - 1] + isize::from(!token.span.is_empty()));
        }
        let mut trials = Vec::new();
        for (index, repair) in repairs.iter().enumerate() {
            let deleted = repair.deleted.filter(|deleted| !deleted.span.is_empty());
            let passed = deleted.map_or(0, |deleted| deleted.count as isize);
            let distance = passed - behind[history.end() - resume(repair)];
            let cursor = history.try_repair(reader, repair, &mut drop);
            trials.extend(cursor.map(|cursor| Trial::new(index, repair, cursor, distance)));
        }
        let left_open = LeftOpen::at_error(reader, history);
        let mut beam =
            Self { error: history.found.span.start, left_open, ..Self::of(reader, trials) };
        // Repairs far back need steps just to get to the error.
        beam.max_steps += STEPS_TO_ERROR * behind.len() as u64;
        beam
    }

    /// Runs all to a distance, and keeps the cheapest of those that get there.
    fn narrow(&mut self, distance: isize, width: usize) {
        let mut arrived = Vec::new();
        for mut trial in std::mem::take(&mut self.trials) {
            if self.reader.steps() > self.max_steps && !arrived.is_empty() {
                break;
            }
            self.advance(&mut trial, distance);
            arrived.extend(self.unless_stopped(trial));
        }
        arrived.order_by(Trial::rank);
        for trial in arrived {
            // Two parses in the same state would go on alike.
            let is_twin = |other: &Trial| {
                other.cursor.at == trial.cursor.at
                    && self.reader.stacks.graph.are_alike(other.cursor.stack, trial.cursor.stack)
            };
            if self.trials.len() < width && !self.trials.iter().any(is_twin) {
                self.trials.push(trial);
            }
        }
    }

    /// Runs the cheapest first, until one gets through. Gives the winner's index, and where it stops.
    fn finish(mut self) -> Option<(usize, Option<usize>)> {
        let (max_steps, mut best) = (self.reader.steps() + BEAM_BUDGET, None);
        for mut trial in std::mem::take(&mut self.trials) {
            self.advance(&mut trial, BEAM_HORIZON);
            if let Some(trial) = self.unless_stopped(trial) {
                let is_through = trial.status != Status::LeftOpen;
                best = best.into_iter().chain([trial]).min_by_key(Trial::rank);
                if is_through {
                    break;
                }
            }
            if self.reader.steps() > max_steps {
                break;
            }
        }
        let winner = best.or(self.best_stopped)?;
        let is_through = matches!(winner.status, Status::Running | Status::Finished);
        Some((winner.repair, (!is_through).then_some(winner.taken)))
    }

    fn advance(&mut self, trial: &mut Trial, distance: isize) {
        while trial.status == Status::Running && trial.distance < distance {
            match self.reader.read(&trial.cursor) {
                Ok(accepted) if accepted.token.kind == Kind::END => {
                    (trial.cursor, trial.status) = (accepted.after, Status::Finished);
                }
                Ok(accepted) => {
                    trial.cursor = accepted.after;
                    trial.distance += isize::from(!accepted.token.span.is_empty());
                    trial.taken += usize::from(accepted.token.span.start >= self.error);
                }
                Err(token)
                    if token.kind == Kind::END
                        && self
                            .left_open
                            .is_some_and(|limits| limits.allows(self.reader, &trial.cursor)) =>
                {
                    trial.size += self.reader.stacks.graph.cost(trial.cursor.stack) - 1;
                    trial.status = Status::LeftOpen;
                }
                Err(token) => trial.status = Status::Stopped(token),
            }
        }
    }

    /// Gives a trial back, unless it has stopped: then it is kept only if it is the best such.
    fn unless_stopped(&mut self, trial: Trial) -> Option<Trial> {
        let Status::Stopped(stop) = trial.status else { return Some(trial) };
        let is_better = self.best_stopped.as_ref().is_none_or(|best| {
            let is_cheaper = trial.rank() < best.rank();
            if is_cheaper { !self.leads(best, &trial) } else { self.leads(&trial, best) }
        });
        if is_better && stop.span.start > self.error && is_believable(trial.taken, stop) {
            self.best_stopped = Some(trial);
        }
        None
    }

    /// Whether one stopped trial got so much further than a cheaper one that it beats it.
    fn leads(&self, dearer: &Trial, cheaper: &Trial) -> bool {
        let (Status::Stopped(far), Status::Stopped(near)) = (dearer.status, cheaper.status) else {
            unreachable!("both have stopped")
        };
        let is_in_later_line = || {
            let passed = self.reader.tokens.text.get(self.error as usize..near.span.start());
            passed.is_some_and(|passed| passed.contains('\n'))
        };
        far.span.start > near.span.start
            && (dearer.taken >= cheaper.taken + MIN_LEAD || !is_in_later_line())
    }
}

impl Trial {
    fn new(index: usize, repair: &Repair, cursor: Cursor, distance: isize) -> Self {
        let size = repair.size() as u32;
        Self { repair: index, size, cursor, distance, taken: 0, status: Status::Running }
    }

    /// The price, then the order of entry.
    fn rank(&self) -> (u32, usize) {
        (self.size.saturating_add(self.cursor.notes.penalty), self.repair)
    }
}
