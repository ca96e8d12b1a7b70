//! How much work prediction may do in one parse. Work is counted in steps, never in time.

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

/// The limits of `%lookahead *` and `%prefer`. Only tests set others than the default.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// By bytes: the steps of looking ahead, after which backtracking takes over.
    pub lookahead: Allowance,
    /// By bytes: the same for the work of adding moves to the automaton.
    pub new_moves: Allowance,
    /// By the tokens reached: the steps of backtracking, after which the parse fails.
    pub backtracking: Allowance,
    /// The memory past which an automaton is replaced by an empty one.
    pub automaton_bytes: usize,
    /// By bytes: the stacks that recovery may keep while it reads on to a mistake. Each takes 16
    /// bytes, and usual input needs one or two for each of its own.
    pub recovery_stacks: Allowance,
}

/// No input is allowed more steps of backtracking than this, as each may keep some 40 bytes.
const MAX_BACKTRACKING: u64 = 40_000_000;

impl Default for Limits {
    fn default() -> Self {
        Self {
            lookahead: Allowance { base: 500_000, each: 64 },
            new_moves: Allowance { base: 16_000_000, each: 16 },
            backtracking: Allowance { base: 10_000_000, each: 100 },
            automaton_bytes: 32 << 20,
            recovery_stacks: Allowance { base: 16_000_000, each: 8 },
        }
    }
}

impl Limits {
    pub(super) fn max_backtracking(&self, tokens: usize) -> u64 {
        self.backtracking.of(tokens).min(MAX_BACKTRACKING)
    }
}
