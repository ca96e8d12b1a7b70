//! The ends of exhausted calls, by the token at which each call began.
//!
//! A search moves through the tokens in order, so this stays in the processor's cache where one
//! hash table would not.

use super::NIL;
use crate::lex::Kind;
use crate::parse::{Budget, Work};
use crate::pushdown::SetId;

/// Passing this many entries takes as long as one step.
const ENTRIES_PER_STEP: u64 = 4;

/// What is called.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Callee {
    /// The number of a `Goal`.
    pub goal: u32,
    /// The closer at which it must end if it is in brackets, and otherwise `END`.
    pub closer: Kind,
}

struct Entry {
    callee: Callee,
    /// The only context for which its ends hold, or `NONE` for any.
    context: SetId,
    first_end: u32,
    /// The index of the entry before it at the same token.
    before: u32,
}

pub(super) struct Memo {
    /// By token: the index of its last entry.
    last: Vec<u32>,
    entries: Vec<Entry>,
}

impl Memo {
    pub fn new(tokens: usize) -> Self {
        Self { last: vec![NIL; tokens], entries: Vec::new() }
    }

    pub fn insert(&mut self, at: u32, callee: Callee, context: SetId, first_end: u32) {
        let before = std::mem::replace(&mut self.last[at as usize], self.entries.len() as u32);
        self.entries.push(Entry { callee, context, first_end, before });
    }

    /// The first end of a call that holds for this context or for any.
    ///
    /// # Errors
    ///
    /// If there is none: whether there are ends for other contexts.
    pub fn find(
        &self,
        budget: &Budget<'_>,
        at: u32,
        callee: Callee,
        context: SetId,
    ) -> Result<u32, bool> {
        let (mut next, mut passed, mut found) = (self.last[at as usize], 0, Err(false));
        while let Some(entry) = self.entries.get(next as usize).filter(|_| found.is_err()) {
            if entry.callee == callee {
                let holds = entry.context == context || entry.context == SetId::NONE;
                found = if holds { Ok(entry.first_end) } else { Err(true) };
            }
            (next, passed) = (entry.before, passed + 1);
        }
        budget.spend(Work::Backtracking, passed / ENTRIES_PER_STEP);
        found
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.entries)
    }
}
