//! The one count of a parse's work. It is in steps, never in time, so that results repeat.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};

use super::limits::{Allowance, Allowances, Limits};
use crate::error::{ErrorKind, SyntaxError};
use crate::text::Span;

/// Lexing this many bytes takes about as long as one step.
const BYTES_PER_STEP: u64 = 16;

/// What work is spent on. The driver's own steps are not counted: it takes each token once.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Work {
    /// Moves of the automaton, and the frames and states that they search.
    Lookahead,
    /// Working out those moves. Each counts at its first use in a pass, cached or not.
    NewMoves,
    Backtracking,
    /// Following all stacks at once.
    Stacks,
    /// Reading tokens for any of those. This alone is counted in bytes.
    Lexing,
}

/// Once it is interrupted, each part of the runtime gives up in the quickest way that it has. So
/// the engine asks `is_interrupted` before it believes any outcome.
#[derive(Debug)]
pub(crate) struct Budget<'a> {
    pub allowances: &'a Allowances,
    pub max_work: u64,
    cancel: Option<&'a AtomicBool>,
    is_limited: bool,
    /// The steps of earlier passes over the input.
    earlier: u64,
    /// By `Work`, in this pass.
    spent: [Cell<u64>; 5],
    /// How many different tokens this pass has read ahead of the driver.
    reached: Cell<u64>,
    /// Whether the flag was seen to be set. Its owner may clear it again.
    is_cancelled: Cell<bool>,
}

impl<'a> Budget<'a> {
    #[inline]
    pub fn new(limits: &Limits<'a>, allowances: &'a Allowances) -> Self {
        let Limits { max_work, cancel, .. } = *limits;
        let (is_limited, (spent, reached, is_cancelled)) =
            (max_work != u64::MAX || cancel.is_some(), Default::default());
        Self { allowances, max_work, cancel, is_limited, earlier: 0, spent, reached, is_cancelled }
    }

    #[inline(always)]
    pub fn spend(&self, work: Work, amount: u64) {
        let spent = &self.spent[work as usize];
        spent.set(spent.get() + amount);
    }

    /// The steps that this pass has spent on one kind of work.
    #[inline(always)]
    pub fn spent(&self, work: Work) -> u64 {
        let spent = self.spent[work as usize].get();
        if matches!(work, Work::Lexing) { spent / BYTES_PER_STEP } else { spent }
    }

    #[inline]
    pub(super) fn reach_token(&self) {
        self.reached.set(self.reached.get() + 1);
    }

    /// What an allowance comes to by now. It grows with tokens, so that blanks buy no work.
    #[inline]
    pub fn granted(&self, Allowance { base, each }: Allowance) -> u64 {
        base.saturating_add(each.saturating_mul(self.reached.get()))
    }

    /// All steps of this pass.
    #[inline]
    pub fn steps(&self) -> u64 {
        let [steps @ .., _lexed_bytes] = &self.spent;
        steps.iter().map(Cell::get).sum::<u64>() + self.spent(Work::Lexing)
    }

    /// All steps of all passes.
    #[inline]
    pub fn total(&self) -> u64 {
        self.earlier + self.steps()
    }

    #[inline(always)]
    pub fn is_interrupted(&self) -> bool {
        self.is_limited && (self.is_cancelled() || self.total() > self.max_work)
    }

    /// The error at a place, if the parse is interrupted.
    #[inline]
    pub fn interruption(&self, text: &str, at: Span) -> Option<SyntaxError> {
        self.is_interrupted().then(|| self.interrupted_at(text, at))
    }

    /// Renews the allowances. The work so far still counts against the caller's limit.
    pub fn begin_pass(&mut self) {
        self.earlier += self.steps();
        (self.spent, self.reached) = Default::default();
    }

    /// Lifts the caller's limits, and the allowances of a test.
    pub fn lift_limits(&mut self) {
        *self = Self { earlier: self.total(), ..Self::new(&Limits::DEFAULT, &Allowances::DEFAULT) };
    }

    #[cold]
    fn interrupted_at(&self, text: &str, at: Span) -> SyntaxError {
        if self.is_cancelled() {
            let message = "the parse was cancelled".into();
            return SyntaxError::new(ErrorKind::Cancelled, text, at, message);
        }
        let message =
            format!("the input takes too much work: the limit is {} steps", self.max_work);
        SyntaxError::new(ErrorKind::TooMuchWork, text, at, message)
    }

    fn is_cancelled(&self) -> bool {
        if self.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            self.is_cancelled.set(true);
        }
        self.is_cancelled.get()
    }
}
