//! Makes each pass over an input pay once for what it uses of an automaton, cached or not.
//!
//! An automaton outlives a parse, and no result may depend on that.

use super::stack_set::TooCostly;
use crate::parse::{Budget, Work};

/// About the memory that one step of working out moves leaves behind.
const BYTES_PER_STEP: u64 = 16;

/// Something that was worked out, with the steps that it took.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Priced<T> {
    value: T,
    cost: u32,
    /// Its index in the ledger.
    number: u32,
}

#[derive(Debug, Default)]
pub(super) struct Ledger {
    /// For each `Priced`: the last pass that has paid for it, or else `u32::MAX`.
    paid_in: Vec<u32>,
    /// How many passes came before this one.
    pass: u32,
    /// The steps that this pass has paid.
    paid: u64,
}

impl Ledger {
    /// Enters the outcome of so many steps. A failure is not kept, and so is paid for at once.
    pub fn enter<T>(
        &mut self,
        budget: &Budget<'_>,
        outcome: Result<T, TooCostly>,
        steps: u64,
    ) -> Result<Priced<T>, TooCostly> {
        let cost = u32::try_from(steps).unwrap_or(u32::MAX);
        let value = outcome.inspect_err(|_| self.charge(budget, cost))?;
        self.paid_in.push(u32::MAX);
        Ok(Priced { value, cost, number: self.paid_in.len() as u32 - 1 })
    }

    #[inline(always)]
    pub fn pay<T>(&mut self, budget: &Budget<'_>, priced: Priced<T>) -> Result<T, TooCostly> {
        if self.paid_in[priced.number as usize] != self.pass {
            self.pay_first(budget, priced.number, priced.cost)?;
        }
        Ok(priced.value)
    }

    /// Fails if this pass may use nothing more than it has paid for.
    #[inline]
    pub fn check(&self, budget: &Budget<'_>) -> Result<(), TooCostly> {
        // The resolver replaces an automaton that is full, but it cannot while sets are in use.
        let is_over = self.bytes_paid_for() / 4 > budget.allowances.automaton_bytes
            || budget.spent(Work::NewMoves) > budget.granted(budget.allowances.new_moves);
        if is_over { Err(TooCostly) } else { Ok(()) }
    }

    /// The size that the automaton would have if no earlier parse had a share in it.
    #[inline]
    pub fn bytes_paid_for(&self) -> u64 {
        self.paid * BYTES_PER_STEP
    }

    /// Lets the next pass pay for everything again. Says whether it can count another pass.
    pub fn end_pass(&mut self) -> bool {
        (self.pass, self.paid) = (self.pass + 1, 0);
        self.pass < u32::MAX
    }

    #[cold]
    fn pay_first(&mut self, budget: &Budget<'_>, number: u32, cost: u32) -> Result<(), TooCostly> {
        self.check(budget)?;
        self.paid_in[number as usize] = self.pass;
        self.charge(budget, cost);
        Ok(())
    }

    #[inline]
    fn charge(&mut self, budget: &Budget<'_>, cost: u32) {
        budget.spend(Work::NewMoves, cost.into());
        self.paid += u64::from(cost);
    }
}
