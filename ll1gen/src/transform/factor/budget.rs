//! How far factoring may unfold.

use crate::bnf::Bnf;

/// What one attempt may spend, in symbols copied: so much for each symbol of the grammar, but
/// within these bounds.
const WORK_PER_SYMBOL: usize = 300;
const LEAST_WORK: usize = 30_000;
const MOST_WORK: usize = 1_000_000;
/// All attempts together may spend as much as this many. After that each gets only a little.
const FULL_ATTEMPTS: usize = 10;
const LATE_WORK: usize = 2_000;
const BRIEF_WORK: usize = 15_000;
const NONTERMINALS: usize = 2_000;
/// How much longer than twice the longest production a member may grow.
const MAX_GROWTH: usize = 60;

/// The same limits for an *optional* attempt: one in a preferred rule. Its conflict may stay, so
/// it only makes the parser faster, and is not worth a large table or a slow build.
const OPTIONAL_WORK: usize = 6_000;
const ALL_OPTIONAL_WORK: usize = 1_500_000;
const LATE_OPTIONAL_WORK: usize = 200;
const OPTIONAL_NONTERMINALS: usize = 16;

/// Where lookahead is declared, an attempt that adds more symbols than this is left to it.
pub(super) const LARGE_UNFOLDING: usize = 300;

/// What is left to spend on attempts.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    max_length: usize,
    attempt_work: usize,
    work_left: usize,
    optional_work_left: usize,
}

/// What one attempt may spend.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    /// In symbols copied.
    pub work: usize,
    /// How many it may add.
    pub nonterminals: usize,
    /// A member that grows past this length will keep growing.
    pub max_length: usize,
}

impl Budget {
    pub fn new(bnf: &Bnf) -> Self {
        let lengths = bnf.productions().map(|production| production.items.len());
        let (longest, size) = (lengths.clone().max().unwrap_or(0), lengths.sum::<usize>());
        let attempt_work = (size * WORK_PER_SYMBOL).clamp(LEAST_WORK, MOST_WORK);
        Self {
            max_length: 2 * longest + MAX_GROWTH,
            attempt_work,
            work_left: FULL_ATTEMPTS * attempt_work,
            optional_work_left: ALL_OPTIONAL_WORK,
        }
    }

    /// An attempt `has_failed` if it did so under other flags. It is then likely to fail again.
    /// The same with little for each attempt. Many then fail, but the budget of all lasts, so that
    /// no rule is factored less for coming late.
    pub fn brief(self) -> Self {
        Self { attempt_work: BRIEF_WORK, ..self }
    }

    pub fn allowance(&self, is_optional: bool, has_failed: bool) -> Allowance {
        let (work, nonterminals) = match is_optional {
            true => (
                self.optional_work_left.clamp(LATE_OPTIONAL_WORK, OPTIONAL_WORK),
                OPTIONAL_NONTERMINALS,
            ),
            false if has_failed => (LATE_WORK, NONTERMINALS),
            false => (self.work_left.clamp(LATE_WORK, self.attempt_work), NONTERMINALS),
        };
        Allowance { work, nonterminals, max_length: self.max_length }
    }

    pub fn spend(&mut self, is_optional: bool, work: usize) {
        let left = if is_optional { &mut self.optional_work_left } else { &mut self.work_left };
        *left = left.saturating_sub(work);
    }
}
