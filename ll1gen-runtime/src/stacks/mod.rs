//! Runs the table on any number of stacks at once, without choosing between productions.
//!
//! That is slow beside the driver, but it knows exactly which tokens some valid input has next.

mod expansion;
mod graph;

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
    /// cannot stand whole, and the stack after that.
    #[inline]
    pub fn read(
        &mut self,
        tokens: &mut Tokens<'_>,
        from: StackId,
        whole: Lexed,
    ) -> Option<(Lexed, StackId)> {
        if self.graph.table.grammar.has_readings(whole.token.kind) {
            return self.read_within(tokens, from, whole, u32::MAX);
        }
        Some((whole, self.step(from, whole.token.kind)?))
    }

    /// As `read`, but no reading may reach past an offset.
    fn read_within(
        &mut self,
        tokens: &mut Tokens<'_>,
        from: StackId,
        whole: Lexed,
        end: u32,
    ) -> Option<(Lexed, StackId)> {
        let viable = self.graph.table.grammar.viable_readings(whole.token.kind, |reading| {
            let fits = reading.length.is_some() || whole.token.span.end <= end;
            fits.then(|| self.step(from, reading.kind))?
        });
        let viable: Vec<_> = viable.collect();
        let best = tokens.read_as(whole, viable.first()?.0);
        let mut stacks = Vec::new();
        for (reading, stack) in viable {
            // The pieces of a literal are read up to its end, where they meet the whole again.
            let mut read = Some((tokens.read_as(whole, reading), stack));
            while let Some((piece, stack)) =
                read.filter(|r| r.0.token.span.end < best.token.span.end)
            {
                let next = self.peek(tokens, &Cursor { stack, at: piece.after, notes: () });
                read = self.read_within(tokens, stack, next, best.token.span.end);
            }
            stacks.extend(read.map(|(_, stack)| stack));
        }
        Some((best, self.graph.fork(stacks.into_iter())?))
    }
}
