//! How much one parse may do: the limits that a caller sets, and those that hold in any case.

use std::sync::atomic::AtomicBool;

/// What a caller allows. The methods of [`Parser`](crate::Parser) say what each field means.
#[derive(Clone, Copy, Debug)]
pub struct Limits<'a> {
    /// `usize::MAX` for any depth.
    pub max_depth: usize,
    /// At least 1.
    pub max_errors: usize,
    /// `u64::MAX` for any amount.
    pub max_work: u64,
    /// Stops the parse once it is set.
    pub cancel: Option<&'a AtomicBool>,
    /// Whether recovery searches for repairs.
    pub repairs: bool,
}

impl Limits<'_> {
    /// Those of a caller who sets none.
    pub const DEFAULT: Self = Self {
        max_depth: usize::MAX,
        max_errors: 100,
        max_work: u64::MAX,
        cancel: None,
        repairs: true,
    };

    /// Whether the driver must pause now and then for their sake.
    #[inline]
    pub(crate) fn need_pauses(&self) -> bool {
        self.max_depth != usize::MAX || self.cancel.is_some() || !self.repairs
    }
}

/// An amount that grows with the input.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    /// For any input.
    pub base: u64,
    /// For each byte or token.
    pub each: u64,
}

impl Allowance {
    pub(crate) fn of(self, size: usize) -> u64 {
        self.base.saturating_add(self.each.saturating_mul(size as u64))
    }
}

/// What each method may spend in one pass over the input. Only tests set others than the default.
#[derive(Clone, Copy, Debug)]
pub struct Allowances {
    /// By bytes: the steps of looking ahead, after which backtracking takes over.
    pub lookahead: Allowance,
    /// By bytes: the same for the work of adding moves to the automaton.
    pub new_moves: Allowance,
    /// By the tokens reached: the steps of backtracking, after which the parse fails.
    pub backtracking: Allowance,
    /// The memory past which an automaton is replaced by an empty one.
    pub automaton_bytes: u64,
    /// By bytes: the steps in which recovery reads on to each mistake. Only a very ambiguous
    /// grammar comes near.
    pub recovery_steps: Allowance,
    /// By bytes: the stacks that it may keep meanwhile. Each takes 16 bytes, and usual input needs
    /// one or two for each of its own.
    pub recovery_stacks: Allowance,
}

/// No input is allowed more steps of backtracking than this, as each may keep some 40 bytes.
const MAX_BACKTRACKING: u64 = 40_000_000;

impl Allowances {
    /// Those of every generated parser.
    pub const DEFAULT: Self = Self {
        lookahead: Allowance { base: 500_000, each: 64 },
        new_moves: Allowance { base: 16_000_000, each: 16 },
        backtracking: Allowance { base: 10_000_000, each: 100 },
        automaton_bytes: 32 << 20,
        recovery_steps: Allowance { base: 200_000_000, each: 500 },
        recovery_stacks: Allowance { base: 16_000_000, each: 8 },
    };

    pub(crate) fn max_backtracking(&self, tokens: usize) -> u64 {
        self.backtracking.of(tokens).min(MAX_BACKTRACKING)
    }
}
