//! What lies on top of a stack, and what it does with a token.
//!
//! With an automaton that is one of its sets, so that all productions of a decision move with one
//! look-up, and tokens that differ only in their actions lead to one stack. Otherwise, and where a
//! set is too costly, it is a state of the table.

use crate::lex::Kind;
use crate::parse::Budget;
use crate::pushdown::{Automaton, Graft, Move, SetId};
use crate::table::{Response, State, Table, Way};

/// A set of higher stacks is taken apart, as its moves would grow ever dearer and seldom repeat.
const MAX_SET_HEIGHT: u16 = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Top {
    State(State),
    Set(SetId),
}

impl Top {
    /// Whether it is what a move gives for nothing to read, so that no stack needs it.
    #[inline]
    pub fn is_empty(self) -> bool {
        matches!(self, Self::Set(SetId::NONE | SetId::UNIT))
    }

    /// No other top has the same.
    #[inline]
    pub fn number(self) -> u64 {
        match self {
            Self::State(state) => state.0.into(),
            Self::Set(set) => 1 << 32 | u64::from(set.0),
        }
    }
}

/// Where a method gives `None`, the stacks must fork instead. That is slower, but always works.
#[derive(Debug)]
pub(super) struct Tops<'a> {
    pub table: &'a Table,
    pub budget: &'a Budget<'a>,
    /// Without it there are no sets, and stacks keep the actions of the table.
    pub automaton: Option<&'a mut Automaton>,
    /// Past so many steps of the pass, no stack takes any token.
    pub max_steps: u64,
}

impl Tops<'_> {
    #[inline(always)]
    pub fn is_spent(&self) -> bool {
        self.budget.steps() > self.max_steps || self.budget.is_interrupted()
    }

    /// All productions of a decision as one set.
    #[inline]
    pub fn start(&mut self, decision: u32) -> Option<SetId> {
        let start = self.automaton.as_mut()?.start(self.table, self.budget, decision).ok()?;
        self.automaton.as_mut()?.graft(self.table, self.budget, start, Graft::Unlabel).ok()
    }

    #[inline(always)]
    pub fn step(&mut self, set: SetId, token: Kind) -> Option<Move> {
        let automaton = self.automaton.as_mut()?;
        if automaton.sets.height(set) > MAX_SET_HEIGHT {
            return None;
        }
        automaton.step(self.table, self.budget, set, token).ok()
    }

    /// One set for a set and the top under it.
    pub fn join(&mut self, set: SetId, under: Top) -> Option<SetId> {
        let graft = match under {
            Top::State(state) => Graft::OntoState(state),
            Top::Set(below) => Graft::Onto(below),
        };
        self.automaton.as_mut()?.graft(self.table, self.budget, set, graft).ok()
    }

    /// Each first symbol of a set as a state, with the set under it. `None` is its empty stack.
    pub fn open(&self, set: SetId) -> Vec<Option<(State, SetId)>> {
        let sets = &self.automaton.as_ref().expect("only an automaton makes sets").sets;
        let tops = sets.tops_of(set);
        tops.map(|top| top.map(|(letter, below)| (self.table.state_of(&[letter.symbol()]), below)))
            .collect()
    }

    /// A set that may take the token counts as taking it.
    #[inline]
    pub fn response(&mut self, top: Top, token: Kind) -> Response {
        match top {
            Top::State(state) => self.table.response(state, token),
            Top::Set(set) => match self.step(set, token) {
                Some(Move { top: SetId::NONE, passed: SetId::NONE, .. }) => Response::Refuses,
                Some(Move { top: SetId::NONE, .. }) => Response::Passes,
                _ => Response::Takes,
            },
        }
    }

    #[inline]
    pub fn way(&mut self, top: Top) -> Way {
        match (top, &mut self.automaton) {
            (Top::State(state), _) => self.table.way(state),
            (Top::Set(set), Some(automaton)) => automaton.sets.way(set, self.table.shortest()),
            (Top::Set(_), None) => unreachable!("only an automaton makes sets"),
        }
    }
}
