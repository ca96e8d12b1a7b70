//! Chooses among repairs by parsing on after each.
//!
//! The repair that gets furthest wins. Of those that get equally far, the one with the lowest
//! *price* wins: its size, plus the penalties for lines that are indented against the nesting it
//! leads to. Of those, the one that was entered first wins.

use super::progress::History;
use super::reader::{Cursor, Reader};
use super::repair::Repair;
use crate::lex::{Kind, Lexeme};
use crate::order::Order;

/// A repair must get this many tokens past the error, or it is only a new error.
const MIN_PROGRESS: usize = 3;
/// At each of these distances past the error, only so many of the cheapest repairs go on.
const HEATS: [(isize, usize); 3] = [(4, 256), (32, 64), (256, 16)];
/// A repair that gets this many tokens past the error counts as getting to the end.
const HORIZON: isize = 20_000;
/// How many of the latest misfits are searched for a sign that a closer was lost.
const MAX_MISFITS: usize = 64;
/// With such a sign, a repair may leave this many tokens missing at the end of the input.
const MAX_LEFT_OPEN: u64 = 3;
/// A repair that gets into a later line loses only to one that gets this many tokens further, or
/// is cheaper. Else an odd repair would win by luck wherever mistakes come close together.
const MIN_LEAD: usize = 12;
/// Steps allowed for the heats of one race, and again for its final.
const MAX_WORK: u64 = 4_000_000;

/// The winner of a race.
#[derive(Clone)]
pub(super) struct Winner {
    pub repair: Repair,
    /// How many tokens past the error parsing stopped again. `None` if it did not.
    pub stops_after: Option<usize>,
    /// Whether the repair inserts or deletes a bracket or a keyword.
    pub changes_nesting: bool,
}

/// A repair, and how far the parse after it has come.
struct Runner {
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
/// too. One that fails only at the end of the input is as good as a finisher, within these limits.
#[derive(Clone, Copy)]
struct LeftOpen {
    max_cost: u64,
    penalty_below: u32,
}

impl LeftOpen {
    fn at_error(reader: &mut Reader<'_>, history: &History) -> Option<Self> {
        history.misfits.iter().rev().take(MAX_MISFITS).find(|(_, misfit)| misfit.is_closer)?;
        let (cursor, cost) = (history.cursor(), reader.cost(history.cursor().stack));
        Some(match history.found.kind {
            // It must put a closer where the indentation asks for one, or each would be an error.
            Kind::END => Self { max_cost: cost - 1, penalty_below: cursor.lines.penalty },
            _ => Self { max_cost: cost.min(MAX_LEFT_OPEN + 1), penalty_below: u32::MAX },
        })
    }

    fn allows(self, reader: &mut Reader<'_>, end: &Cursor) -> bool {
        reader.cost(end.stack) <= self.max_cost && end.lines.penalty < self.penalty_below
    }
}

/// The best of the repairs, if any is believable.
pub(super) fn run(
    reader: &mut Reader<'_>,
    history: &History,
    mut repairs: Vec<Repair>,
) -> Option<Winner> {
    let (index, stops_after) = reader.trial(|reader| {
        let mut race = Race::new(reader, history, &repairs);
        for (distance, room) in HEATS {
            race.heat(distance, room);
        }
        race.finale()
    })?;
    let (grammar, repair) = (reader.grammar, repairs.swap_remove(index));
    let mut kinds = repair.insert.iter().copied().chain(repair.deleted.map(|old| old.first.kind));
    let changes_nesting =
        kinds.any(|kind| grammar.bracket(kind).is_some() || grammar.keyword(kind).is_some());
    Some(Winner { repair, stops_after, changes_nesting })
}

/// The `room` cheapest of some insertions at one place, of those that get `length` tokens past it
/// or up to the error.
pub(super) fn shortlist(
    reader: &mut Reader<'_>,
    history: &History,
    repairs: &[Repair],
    length: usize,
    room: usize,
) -> Vec<Repair> {
    let Some(at) = repairs.first().map(|repair| repair.at) else { return Vec::new() };
    // Here the text is read as it is, so the way ends at the next place that was repaired.
    let next_repair = history.repaired.partition_point(|&other| other < at);
    let end = history.repaired.get(next_repair).copied().unwrap_or(history.end());
    let length =
        history.tokens[at..end].iter().take(length).filter(|token| !token.span.is_empty()).count();
    reader.trial(|reader| {
        let mut runners = Vec::new();
        for (index, repair) in repairs.iter().enumerate() {
            let cursor = repair.make(reader, history.cursors[at], history.gap(at), &mut drop);
            runners.extend(cursor.map(|cursor| Runner::new(index, repair, cursor, 0)));
        }
        let work_limit = reader.work() + MAX_WORK;
        let mut race = Race {
            reader,
            error: u32::MAX,
            runners,
            best_stopped: None,
            left_open: None,
            work_limit,
        };
        race.heat(length as isize, room);
        race.runners.iter().map(|runner| repairs[runner.repair].clone()).collect()
    })
}

/// Whether a repair is believable, if parsing then takes so many tokens and stops at this one.
pub(super) fn is_believable(taken: usize, stop: Lexeme) -> bool {
    // Invalid text would stop any repair, and is a mistake of its own.
    taken >= MIN_PROGRESS || taken > 0 && stop.kind == Kind::INVALID
}

struct Race<'r, 'a> {
    reader: &'r mut Reader<'a>,
    /// The offset of the error.
    error: u32,
    runners: Vec<Runner>,
    /// The best of the runners that have stopped at a believable place.
    best_stopped: Option<Runner>,
    left_open: Option<LeftOpen>,
    work_limit: u64,
}

impl<'r, 'a> Race<'r, 'a> {
    fn new(reader: &'r mut Reader<'a>, history: &History, repairs: &[Repair]) -> Self {
        // By how far back a repair is: the number of tokens with text from there to the error.
        let resume = |repair: &Repair| repair.at.max(history.settled);
        let earliest = repairs.iter().map(resume).min().unwrap_or(history.end());
        let mut behind = vec![0];
        for token in history.tokens[earliest..].iter().rev() {
            behind.push(behind[behind.len() - 1] + isize::from(!token.span.is_empty()));
        }
        let mut runners = Vec::new();
        for (index, repair) in repairs.iter().enumerate() {
            let deleted = repair.deleted.filter(|deleted| !deleted.span.is_empty());
            let passed = deleted.map_or(0, |deleted| deleted.count as isize);
            let distance = passed - behind[history.end() - resume(repair)];
            let cursor = history.try_repair(reader, repair, &mut drop);
            runners.extend(cursor.map(|cursor| Runner::new(index, repair, cursor, distance)));
        }
        let left_open = LeftOpen::at_error(reader, history);
        // Repairs far back need steps just to get to the error.
        let work_limit = reader.work() + MAX_WORK + 100 * behind.len() as u64;
        Self {
            reader,
            error: history.found.span.start,
            runners,
            best_stopped: None,
            left_open,
            work_limit,
        }
    }

    /// Runs all to a distance, and keeps the cheapest of those that get there.
    fn heat(&mut self, distance: isize, room: usize) {
        let mut arrived = Vec::new();
        for mut runner in std::mem::take(&mut self.runners) {
            if self.reader.work() > self.work_limit && !arrived.is_empty() {
                break;
            }
            self.advance(&mut runner, distance);
            arrived.extend(self.unless_stopped(runner));
        }
        arrived.order_by(Runner::rank);
        for runner in arrived {
            // Two parses in the same state would go on alike.
            let is_twin = |other: &Runner| {
                other.cursor.checkpoint == runner.cursor.checkpoint
                    && self.reader.stacks.graph.are_alike(other.cursor.stack, runner.cursor.stack)
            };
            if self.runners.len() < room && !self.runners.iter().any(is_twin) {
                self.runners.push(runner);
            }
        }
    }

    /// Runs the cheapest first, until one gets through. Gives the winner's index, and where it stops.
    fn finale(mut self) -> Option<(usize, Option<usize>)> {
        let (work_limit, mut best) = (self.reader.work() + MAX_WORK, None);
        for mut runner in std::mem::take(&mut self.runners) {
            self.advance(&mut runner, HORIZON);
            if let Some(runner) = self.unless_stopped(runner) {
                let is_through = runner.status != Status::LeftOpen;
                best = best.into_iter().chain([runner]).min_by_key(Runner::rank);
                if is_through {
                    break;
                }
            }
            if self.reader.work() > work_limit {
                break;
            }
        }
        let winner = best.or(self.best_stopped)?;
        let is_through = matches!(winner.status, Status::Running | Status::Finished);
        Some((winner.repair, (!is_through).then_some(winner.taken)))
    }

    fn advance(&mut self, runner: &mut Runner, distance: isize) {
        while runner.status == Status::Running && runner.distance < distance {
            match self.reader.read(&runner.cursor) {
                Ok(accepted) if accepted.token.kind == Kind::END => {
                    (runner.cursor, runner.status) = (accepted.after, Status::Finished);
                }
                Ok(accepted) => {
                    runner.cursor = accepted.after;
                    runner.distance += isize::from(!accepted.token.span.is_empty());
                    runner.taken += usize::from(accepted.token.span.start >= self.error);
                }
                Err(token)
                    if token.kind == Kind::END
                        && self
                            .left_open
                            .is_some_and(|limits| limits.allows(self.reader, &runner.cursor)) =>
                {
                    runner.size += self.reader.cost(runner.cursor.stack) as u32 - 1;
                    runner.status = Status::LeftOpen;
                }
                Err(token) => runner.status = Status::Stopped(token),
            }
        }
    }

    /// Gives a runner back, unless it has stopped: then it is kept only if it is the best such.
    fn unless_stopped(&mut self, runner: Runner) -> Option<Runner> {
        let Status::Stopped(stop) = runner.status else { return Some(runner) };
        let is_better = self.best_stopped.as_ref().is_none_or(|best| {
            let is_cheaper = runner.rank() < best.rank();
            if is_cheaper { !self.leads(best, &runner) } else { self.leads(&runner, best) }
        });
        if is_better && stop.span.start > self.error && is_believable(runner.taken, stop) {
            self.best_stopped = Some(runner);
        }
        None
    }

    /// Whether one stopped runner got so much further than a cheaper one that it beats it.
    fn leads(&self, dearer: &Runner, cheaper: &Runner) -> bool {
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

impl Runner {
    fn new(index: usize, repair: &Repair, cursor: Cursor, distance: isize) -> Self {
        let size = repair.size() as u32;
        Self { repair: index, size, cursor, distance, taken: 0, status: Status::Running }
    }

    /// The price, then the order of entry.
    fn rank(&self) -> (u32, usize) {
        (self.size.saturating_add(self.cursor.lines.penalty), self.repair)
    }
}
