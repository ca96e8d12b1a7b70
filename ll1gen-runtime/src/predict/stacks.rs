//! Runs the table on any number of stacks at once, without choosing between productions.

use super::expansion::Expansion;
use super::stack_graph::{Node, StackGraph, StackId};
use crate::lex::Kind;
use crate::table::{Table, Then};

/// Some stacks, and the steps that tokens make from one to the next.
#[derive(Debug, Default)]
pub(crate) struct Stacks {
    pub graph: StackGraph,
    expansion: Expansion,
}

impl Stacks {
    /// Whether some valid input has the token here. It leaves no new stack behind.
    pub fn takes(&mut self, table: &Table, stack: StackId, token: Kind) -> bool {
        let trial = self.graph.begin_trial();
        let is_taken = self.step(table, stack, token).is_some();
        self.graph.end_trial(trial);
        is_taken
    }

    /// The stack after a token as the lexer gives it.
    ///
    /// A soft token is read in the first way that can stand, or in all if the grammar follows all.
    /// Then a literal that can be split is read in pieces too, provided that it can stand whole.
    /// Where it cannot, the caller must split it in its source.
    pub fn read(&mut self, table: &Table, from: StackId, token: Kind) -> Option<StackId> {
        if table.grammar.soft(token).is_none() {
            return self.step(table, from, token);
        }
        let whole = self.read_whole(table, from, token)?;
        let pieces = self.read_pieces(table, from, token);
        self.graph.fork([whole].into_iter().chain(pieces))
    }

    fn read_whole(&mut self, table: &Table, from: StackId, token: Kind) -> Option<StackId> {
        let readings = table.grammar.readings(token).filter(|reading| reading.length.is_none());
        let mut after = readings.filter_map(|reading| self.step(table, from, reading.kind));
        if !table.grammar.follows_all_readings() {
            return after.next();
        }
        let after: Vec<_> = after.collect();
        self.graph.fork(after.into_iter())
    }

    /// The stack after the first character of a split literal, and then the literals of its rest.
    fn read_pieces(&mut self, table: &Table, from: StackId, token: Kind) -> Option<StackId> {
        let grammar = &table.grammar;
        let first = grammar.readings(token).find(|reading| reading.length.is_some());
        let first = first.filter(|_| grammar.follows_all_readings())?;
        let mut stack = self.step(table, from, first.kind)?;
        let mut rest = &grammar.literal(token)?[first.length? as usize..];
        while !rest.is_empty() {
            let (kind, length) = grammar.longest_literal(rest);
            let after = [self.read_whole(table, stack, kind), self.read_pieces(table, stack, kind)];
            (stack, rest) = (self.graph.fork(after.into_iter().flatten())?, &rest[length..]);
        }
        Some(stack)
    }

    /// The stack after a token, or `None` if no valid input has the token here.
    pub fn step(&mut self, table: &Table, from: StackId, token: Kind) -> Option<StackId> {
        let mut stack = from;
        while let Node::Push(state, mut below) = self.graph.node(stack) {
            self.graph.work += 1;
            stack = match table
                .read_cell(state, token, |state| below = self.graph.push(state, below))
            {
                Then::Shift(next) => return Some(self.graph.push(next, below)),
                Then::Pop => self.graph.land(table, below, token),
                Then::Go(next) => self.graph.push(next, below),
                Then::Predict(_) => break,
                Then::Accept => return Some(StackId::DONE),
                Then::Fail | Then::Soft => return None,
            };
        }
        self.expansion.step(table, &mut self.graph, stack, token)
    }
}
