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
    /// For each token that has been read ahead of the driver.
    pub each: u64,
}

/// What each method may spend in one pass over the input. Only tests set others than the default.
#[derive(Clone, Copy, Debug)]
pub struct Allowances {
    /// The steps of looking ahead.
    pub lookahead: Allowance,
    /// The work of adding moves to the automaton. Past it, slower methods do without new ones.
    pub new_moves: Allowance,
    /// The steps of backtracking, and again of settling the tokens for that.
    pub backtracking: Allowance,
    /// The memory of one backtracking search.
    pub backtracking_bytes: Allowance,
    /// The memory past which an automaton is replaced by an empty one.
    pub automaton_bytes: u64,
    /// The steps in which recovery reads on to each mistake. Only a very ambiguous input comes near.
    pub recovery_steps: Allowance,
    /// The stacks that it may keep meanwhile. Usual input needs one or two for each token.
    pub recovery_stacks: Allowance,
}

impl Allowances {
    /// Those of every generated parser.
    pub const DEFAULT: Self = Self {
        lookahead: Allowance { base: 2_000_000, each: 32 },
        new_moves: Allowance { base: 8_000_000, each: 4 },
        backtracking: Allowance { base: 16_000_000, each: 40 },
        backtracking_bytes: Allowance { base: 160 << 20, each: 32 },
        automaton_bytes: 32 << 20,
        recovery_steps: Allowance { base: 16_000_000, each: 16 },
        recovery_stacks: Allowance { base: 2_000_000, each: 3 },
    };
}
