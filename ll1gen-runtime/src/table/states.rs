//! The fused table. A state is the rest of a production, and the cell for a state and a token
//! holds all that happens up to and including that token.

use super::rows::{Rows, Symbol};
use crate::lexeme::Kind;

/// The rest of a production.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct State(pub u32);

/// What to do in a state at a token: run the actions, push the states, and `then`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(32))]
pub(crate) struct Cell {
    pub pushes: [State; Self::MAX_PUSHES],
    pub actions: [u16; Self::MAX_ACTIONS],
    /// The state to go on in, or for `Then::Predict` the index of the decision.
    pub next: State,
    pub push_count: u8,
    pub action_count: u8,
    pub then: Then,
}

impl Cell {
    pub const MAX_PUSHES: usize = 4;
    pub const MAX_ACTIONS: usize = 4;

    #[inline]
    pub fn pushes(&self) -> &[State] {
        &self.pushes[..usize::from(self.push_count)]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Then {
    /// Take the token, and go on in `next`.
    Shift,
    /// The state is used up: go on in the one on top of the stack.
    Pop,
    /// Go on in `next` with the same token, as the cell could hold no more.
    Go,
    /// Set aside this many values, and `Go`.
    Hold(u8),
    /// Put them back, and `Go`.
    Release,
    /// Choose a production by the coming tokens.
    Predict,
    /// The token is a soft keyword: ask the stack which it is, and look again.
    Soft,
    Accept,
    #[default]
    Fail,
}

/// The productions of a row that one token predicts alike.
#[derive(Clone, Debug)]
pub(crate) struct Decision {
    pub row: u32,
    /// Each production's index in the row, and its state.
    pub productions: Vec<(usize, State)>,
}

impl Decision {
    /// The state of the row's production at this index.
    pub fn state_of(&self, production: usize) -> State {
        let found = self.productions.iter().find(|&&(index, _)| index == production);
        found.unwrap_or(&self.productions[0]).1
    }
}

/// What a state does with a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meeting {
    Takes,
    /// It matches nothing, and leaves the token to the states below.
    Passes,
    Refuses,
}

/// A sequence of symbols as a linked list, so that equal ends are shared. 0 is the empty one.
pub(super) type Suffix = u32;

#[derive(Debug, Default)]
pub(crate) struct Table {
    pub rows: Rows,
    /// The state in which each entry point starts, in the order of `rows.entries`.
    pub entries: Vec<State>,
    pub decisions: Vec<Decision>,
    pub(super) width: usize,
    /// For each state and token, how far its cell lies after the state's default cell.
    pub(super) offsets: Vec<u16>,
    pub(super) default_cells: Vec<u32>,
    pub(super) cells: Vec<Cell>,
    pub(super) suffix_of: Vec<Suffix>,
    pub(super) links: Vec<(Symbol, Suffix)>,
}

impl Table {
    #[inline]
    pub fn cell(&self, state: State, token: Kind) -> &Cell {
        let state = state.0 as usize;
        let offset = self.offsets[state * self.width + token.index()];
        &self.cells[self.default_cells[state] as usize + usize::from(offset)]
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn states(&self) -> impl Iterator<Item = State> {
        (0..self.suffix_of.len() as u32).map(State)
    }

    /// What is left to read in a state.
    pub fn symbols(&self, state: State) -> impl Iterator<Item = Symbol> {
        let link = |suffix: Suffix| (suffix != 0).then(|| self.links[suffix as usize]);
        let first = link(self.suffix_of[state.0 as usize]);
        std::iter::successors(first, move |&(_, rest)| link(rest)).map(|(symbol, _)| symbol)
    }

    /// What a state does with a token, found without running an action.
    #[inline]
    pub fn meet(&self, state: State, token: Kind) -> Meeting {
        match self.cell(state, token).then {
            Then::Shift => Meeting::Takes,
            Then::Pop => Meeting::Passes,
            _ => self.meet_in_steps(state, token),
        }
    }

    fn meet_in_steps(&self, mut state: State, token: Kind) -> Meeting {
        let mut pushed = Vec::new();
        loop {
            let cell = self.cell(state, token);
            state = match cell.then {
                Then::Shift | Then::Predict | Then::Accept => return Meeting::Takes,
                Then::Fail | Then::Soft => return Meeting::Refuses,
                Then::Pop => match pushed.pop() {
                    Some(below) => below,
                    None => return Meeting::Passes,
                },
                Then::Go | Then::Hold(_) | Then::Release => {
                    pushed.extend(cell.pushes());
                    cell.next
                }
            };
        }
    }
}
