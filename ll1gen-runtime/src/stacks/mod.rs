//! Runs the table on any number of stacks at once, without choosing between productions.
//!
//! That is slow beside the driver, but it knows exactly which tokens some valid input has next.

mod expansion;
mod graph;
mod words;

pub(crate) use graph::StackId;

use crate::lex::{Checkpoint, Kind};
use crate::parse::{Lexed, Tokens, Work};
use crate::table::Then;
use expansion::Expansion;
use graph::{Node, StackGraph};

/// A parse between two tokens. It is small, so any number can be tried and given up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor<Notes = ()> {
    pub stack: StackId,
    pub at: Checkpoint,
    /// What its user keeps track of on the way.
    pub notes: Notes,
}

/// Some stacks, and the steps that tokens make from one to the next.
#[derive(Debug)]
pub(crate) struct Stacks<'a> {
    pub graph: StackGraph<'a>,
    expansion: Expansion,
}

impl<'a> Stacks<'a> {
    pub fn new(tokens: &Tokens<'a>) -> Self {
        Self {
            graph: StackGraph::new(tokens.table, tokens.budget),
            expansion: Expansion::default(),
        }
    }

    /// The stack after a token, or `None` if no valid input has the token here. Once the parse is
    /// interrupted it is always `None`, which ends every search.
    pub fn step(&mut self, from: StackId, token: Kind) -> Option<StackId> {
        let (table, budget, mut stack) = (self.graph.table, self.graph.budget, from);
        if budget.is_interrupted() {
            return None;
        }
        while let Node::Push(state, mut below) = self.graph.node(stack) {
            budget.spend(Work::Stacks, 1);
            stack = match table
                .read_cell(state, token, |state| below = self.graph.push(state, below))
            {
                Then::Shift(next) => return Some(self.graph.push(next, below)),
                Then::Pop => self.graph.land(below, token),
                Then::Go(next) => self.graph.push(next, below),
                Then::Predict(_) => break,
                Then::Accept => return Some(StackId::DONE),
                Then::Fail => return None,
                Then::Soft => unreachable!("a step is given one reading of a token"),
            };
        }
        self.expansion.step(&mut self.graph, stack, token)
    }

    /// Whether some valid input has the token here. It leaves no new stack behind.
    pub fn takes(&mut self, stack: StackId, token: Kind) -> bool {
        let trial = self.graph.begin_trial();
        let is_taken = self.step(stack, token).is_some();
        self.graph.end_trial(trial);
        is_taken
    }

    /// The kinds of token that a stack takes, in the order of `Grammar::kinds`.
    pub fn expected(&mut self, stack: StackId) -> Vec<Kind> {
        let (mut kinds, trial) = (self.graph.table.grammar.kinds.clone(), self.graph.begin_trial());
        kinds.retain(|&kind| self.step(stack, kind).is_some());
        self.graph.end_trial(trial);
        kinds
    }

    /// The token after a cursor, whether it can stand there or not.
    #[inline]
    pub fn peek<N>(&mut self, tokens: &mut Tokens<'_>, cursor: &Cursor<N>) -> Lexed {
        tokens.peek(cursor.at, &mut |kind| self.takes(cursor.stack, kind))
    }

    /// Takes a token in all its viable readings. Gives the token, or its first character if it
    /// must be split, and the stack after that.
    #[inline]
    pub fn read(
        &mut self,
        tokens: &mut Tokens<'_>,
        from: StackId,
        whole: Lexed,
    ) -> Option<(Lexed, StackId)> {
        if self.graph.table.grammar.has_readings(whole.token.kind) {
            return self.read_word(tokens, from, whole);
        }
        Some((whole, self.step(from, whole.token.kind)?))
    }
}
