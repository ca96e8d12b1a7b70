//! Questions to the driver's stack, which soft keywords and prediction ask.

use std::ops::Range;

use crate::lex::Kind;
use crate::table::{Response, State, Table};

/// Answers are remembered at every so many states.
const STRIDE: usize = 16;

/// Remembers where tokens land. Without it, each item of a right-recursive list would search the
/// states that all items before it left behind.
#[derive(Default)]
pub(super) struct Landings {
    /// At index `i`: the height at which a token lands from height `(i + 1) * STRIDE`.
    known: Vec<Vec<(Kind, usize)>>,
    /// The least height of the stack since `known` was last used.
    unchanged: usize,
}

impl Landings {
    #[inline]
    pub fn popped_to(&mut self, height: usize) {
        self.unchanged = self.unchanged.min(height);
    }
}

/// The driver's stack, for as long as it stands still.
pub(super) struct Context<'a> {
    pub table: &'a Table,
    pub stack: &'a [State],
    pub landings: &'a mut Landings,
}

impl<'a> Context<'a> {
    /// The states at these depths, where the top is at 0, from the top down.
    pub fn states(&self, depths: Range<u32>) -> impl Iterator<Item = State> + use<'a> {
        let height = |depth: u32| self.stack.len() - depth as usize;
        self.stack[height(depths.end)..height(depths.start)].iter().rev().copied()
    }

    /// Whether `token` can come next, with `top` above the stack.
    #[inline]
    pub fn takes(&mut self, top: State, token: Kind) -> bool {
        match self.table.response(top, token) {
            Response::Passes => self.taker(0, token).is_some(),
            response => response == Response::Takes,
        }
    }

    /// The state that takes `token` once the top `skip` states are gone, and how many are gone
    /// with it.
    pub fn taker(&mut self, skip: u32, token: Kind) -> Option<(State, u32)> {
        let unchanged = std::mem::replace(&mut self.landings.unchanged, self.stack.len());
        self.landings.known.truncate(unchanged / STRIDE);
        self.landings.known.resize(self.stack.len() / STRIDE, Vec::new());

        let from = self.stack.len() - skip as usize;
        let mut height = from;
        let landing = loop {
            if height == 0 || self.table.response(self.stack[height - 1], token) != Response::Passes
            {
                break height;
            }
            if height.is_multiple_of(STRIDE) {
                let known = &self.landings.known[height / STRIDE - 1];
                if let Some(&(_, landing)) = known.iter().find(|(kind, _)| *kind == token) {
                    break landing;
                }
            }
            height -= 1;
        };
        for known in &mut self.landings.known[height / STRIDE..from / STRIDE] {
            known.push((token, landing));
        }
        let state = self.stack[landing.checked_sub(1)?];
        let gone = (self.stack.len() - landing + 1) as u32;
        (self.table.response(state, token) == Response::Takes).then_some((state, gone))
    }
}
