//! Runs the table on any number of stacks at once, without choosing between productions.
//!
//! Unlike the driver it never looks ahead, and so it knows exactly which tokens some valid input has next.

mod expansion;
mod graph;
mod top;
mod words;

pub(crate) use graph::{Digest, StackId};

use crate::lex::{Checkpoint, Gap, Kind};
use crate::parse::{Lexed, Tokens, Work};
use crate::pushdown::{Automaton, SetId};
use crate::table::Then;
use expansion::Expansion;
use graph::{Node, StackGraph};
use top::{Top, Tops};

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
    /// Without an automaton it is slow at decisions, but its states keep their actions.
    pub fn new<'t: 'a>(
        &Tokens { table, budget, .. }: &Tokens<'t>,
        automaton: Option<&'a mut Automaton>,
    ) -> Self {
        let graph = StackGraph::new(Tops { table, budget, automaton, max_steps: u64::MAX });
        Self { graph, expansion: Expansion::default() }
    }

    /// The count of the pass's steps past which it `is_spent`.
    pub fn max_steps(&mut self) -> &mut u64 {
        &mut self.graph.tops.max_steps
    }

    /// Whether it is past its `max_steps`, or the parse is interrupted.
    #[inline]
    pub fn is_spent(&self) -> bool {
        self.graph.tops.is_spent()
    }

    /// The stack after a token, or `None` if no valid input has the token here. Once this
    /// `is_spent` it is always `None`, which ends every search.
    pub fn step(&mut self, mut stack: StackId, token: Kind) -> Option<StackId> {
        let graph = &mut self.graph;
        let Tops { table, budget, .. } = graph.tops;
        if graph.tops.is_spent() {
            return None;
        }
        // Most steps have one way to go, and need nothing of `Expansion`.
        'stacks: while let Node::Push(mut top, mut below) = graph.node(stack) {
            loop {
                budget.spend(Work::Stacks, 1);
                top = match top {
                    Top::State(state) => {
                        let push = |state| below = graph.push(Top::State(state), below);
                        match table.read_cell(state, token, push) {
                            Then::Shift(next) => return Some(graph.push(Top::State(next), below)),
                            Then::Pop => break,
                            Then::Go(next) => Top::State(next),
                            Then::Predict(decision) => match graph.tops.start(decision) {
                                Some(set) => Top::Set(set),
                                None => break 'stacks,
                            },
                            Then::Accept => return Some(StackId::DONE),
                            Then::Fail => return None,
                            Then::Soft => unreachable!("a step is given one reading of a token"),
                        }
                    }
                    Top::Set(set) => {
                        let Some(found) = graph.tops.step(set, token) else { break 'stacks };
                        match (found.top != SetId::NONE, found.passed != SetId::NONE) {
                            (false, false) => return None,
                            (false, true) => break,
                            // Both the set and what is under it may take the token.
                            (true, true) if graph.may_take(below, token) => {
                                let Node::Push(under, rest) = graph.node(below) else {
                                    break 'stacks;
                                };
                                let Some(both) = graph.tops.join(set, under) else { break 'stacks };
                                below = rest;
                                Top::Set(both)
                            }
                            (true, _) => {
                                let below = graph.push(Top::Set(found.below), below);
                                return Some(graph.push(Top::Set(found.top), below));
                            }
                        }
                    }
                };
            }
            stack = graph.land(below, token);
        }
        self.expansion.step(graph, stack, token)
    }

    /// Whether some valid input has the token here. It leaves no new stack behind.
    pub fn takes(&mut self, stack: StackId, token: Kind) -> bool {
        let trial = self.graph.begin_trial();
        let is_taken = self.step(stack, token).is_some();
        self.graph.end_trial(trial);
        is_taken
    }

    /// As `step`, for a token that the text lacks, and that can so be any variant of its kind. Also
    /// gives the column that it took.
    #[inline]
    pub fn step_any(&mut self, stack: StackId, kind: Kind) -> Option<(Kind, StackId)> {
        let mut columns = self.graph.tops.table.grammar.variants(kind);
        columns.find_map(|column| Some((column, self.step(stack, column)?)))
    }

    /// The kinds of token that a stack takes after a gap, at once or after a token of `%insert`.
    /// They are in the order of `Grammar::kinds`.
    pub fn expected(&mut self, stack: StackId, gap: Gap) -> Vec<Kind> {
        let (grammar, trial) = (&self.graph.tops.table.grammar, self.graph.begin_trial());
        let mut after_insertions = Vec::new();
        for insertion in &grammar.insertions {
            let columns = grammar.readings(insertion.kind).map(|own| grammar.column(own.kind, gap));
            let stacks = Vec::from_iter(columns.filter_map(|column| self.step(stack, column)));
            after_insertions
                .extend(self.graph.fork(stacks.into_iter()).map(|after| (insertion, after)));
        }
        let mut kinds = grammar.kinds.clone();
        kinds.retain(|&kind| {
            let mut after = after_insertions.iter();
            let after = after
                .find(|(own, _)| own.may_precede(grammar.as_lexed(kind), gap))
                .map(|own| own.1);
            [stack].into_iter().chain(after).any(|stack| {
                grammar.own_variants(kind, gap).any(|column| self.step(stack, column).is_some())
            })
        });
        self.graph.end_trial(trial);
        kinds
    }

    /// The token after a cursor, whether it can stand there or not.
    #[inline(always)]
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
        let grammar = &self.graph.tops.table.grammar;
        if grammar.has_readings(whole.token.kind) {
            return self.read_word(tokens, from, whole);
        }
        Some((whole, self.step(from, grammar.column_of(whole.token))?))
    }
}
