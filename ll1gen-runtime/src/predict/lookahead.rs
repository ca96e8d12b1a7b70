//! Follows all candidates over the coming tokens until one is left.
//!
//! The candidates are the productions of a decision, or the readings of a soft or split token. Where
//! a later token has several readings, each gets a thread of its own, the better one first.

use super::context::Context;
use super::question::Question;
use super::thread::{Machine, Memory, Thread, Threads};
use crate::lex::{Checkpoint, Kind, Lexeme};
use crate::parse::{Allowance, Budget, Lexed, Tokens, Work};
use crate::pushdown::{Automaton, Graft, Label, TooCostly};
use crate::table::{self, Grammar, Reading, State};

/// The label of the winner, or `None` if no candidate takes the coming tokens.
type Outcome = Result<Option<Label>, TooCostly>;

/// The steps after which backtracking is tried. Few inputs have a token read more than a few times.
const PATIENCE: Allowance = Allowance { base: 4_000, each: 16 };
/// The same for the work on new moves for one question, which tells that its sets keep growing.
const PATIENCE_FOR_MOVES: u64 = 250_000;

/// Whether a search is to give up is asked only after so many more steps.
const CHECK_INTERVAL: u64 = 64;

/// When a search gives up, beside the allowances.
#[derive(Clone, Copy, Debug)]
pub(super) enum Patience {
    /// Once the steps of this pass are so many more than `PATIENCE` grants.
    Short { owed: i64 },
    /// Backtracking has failed, so there is nothing else to try.
    Long,
}

impl Patience {
    /// A short one that starts now.
    pub fn renewed(budget: &Budget<'_>) -> Self {
        Self::Short {
            owed: steps(budget) as i64 - budget.granted(Allowance { base: 0, ..PATIENCE }) as i64,
        }
    }
}

#[inline]
fn steps(budget: &Budget<'_>) -> u64 {
    budget.spent(Work::Lookahead) + budget.spent(Work::Lexing)
}

/// One of several threads.
struct Fork {
    thread: Thread,
    /// A better thread has promised these tests of the next token, and this one has not. If one of
    /// them holds, that thread takes all that this one could.
    unpromised: Vec<u32>,
}

impl Fork {
    fn new(thread: Thread) -> Self {
        Self { thread, unpromised: Vec::new() }
    }

    /// Itself for the token after this one, unless this one shows that it is needless.
    fn past(self, grammar: &Grammar, token: Lexeme) -> Option<Self> {
        let mut unpromised = Vec::new();
        for test in self.unpromised {
            match grammar.promises_to_pass(test, token) {
                Some([]) => return None,
                Some(&[further]) => unpromised.push(further),
                _ => {}
            }
        }
        Some(Self { unpromised, ..self })
    }
}

/// The search for the answer to one question.
pub(super) struct Search<'a, 't> {
    machine: Machine<'a>,
    tokens: &'a mut Tokens<'t>,
    /// How many more tokens `%lookahead` allows.
    tokens_left: usize,
    patience: Patience,
    /// The work on new moves before it began.
    earlier_moves: u64,
    check_at: &'a mut u64,
}

impl<'a, 't> Search<'a, 't> {
    #[inline(always)]
    pub fn new(
        tokens: &'a mut Tokens<'t>,
        automaton: &'a mut Automaton,
        Memory { ends, frames, check_at }: &'a mut Memory,
        context: Context<'a>,
        patience: Patience,
    ) -> Self {
        let Tokens { table, budget, .. } = *tokens;
        frames.clear();
        let machine = Machine { table, automaton, frames, context, ends, budget };
        let tokens_left = match table.grammar.lookahead {
            table::Lookahead::Tokens(count) => count,
            table::Lookahead::Unbounded => usize::MAX,
        };
        let earlier_moves = budget.spent(Work::NewMoves);
        Self { machine, tokens, tokens_left, patience, earlier_moves, check_at }
    }

    /// The label has the index of a production in its nonterminal, or that of a reading.
    #[inline(always)]
    pub fn answer(&mut self, question: Question, token: &Lexeme, after: Checkpoint) -> Outcome {
        match question {
            Question::Production { decision } => {
                let Machine { automaton, table, budget, .. } = &mut self.machine;
                let start = automaton.start(table, budget, decision)?;
                let column = table.grammar.column_of(*token);
                self.follow_one(Thread::new(start), column, after)
            }
            Question::Reading { state } => self.choose_reading(state, Lexed::new(*token, after)),
        }
    }

    fn choose_reading(&mut self, state: State, word: Lexed) -> Outcome {
        let mut threads = Vec::new();
        let grammar = &self.machine.table.grammar;
        let start = |reading: Reading| {
            let end = self.machine.automaton.sets.end(reading.index);
            let thread = self.machine.graft(end, Graft::OntoState(state)).map(Thread::new);
            thread
                .and_then(|thread| self.add_after(&mut threads, &Fork::new(thread), word, reading))
                .transpose()
        };
        grammar.viable_readings(word.token.kind, start).try_for_each(|(_, added)| added)?;
        self.follow_all(threads)
    }

    /// The common case of `follow_all`, and most of the time of a parse that predicts much: one
    /// thread, from this token on, until a token has several readings.
    #[inline(always)]
    fn follow_one(
        &mut self,
        mut thread: Thread,
        mut column: Kind,
        mut after: Checkpoint,
    ) -> Outcome {
        loop {
            if !self.machine.take(&mut thread, column, after, Threads::One)? {
                return Ok(None);
            }
            self.count_token()?;
            let sets = &self.machine.automaton.sets;
            if sets.has_one_candidate(thread.labelled) || self.tokens_left == 0 {
                return Ok(Some(sets.first(thread.labelled)));
            }
            let next = match self.tokens.buffered(thread.at) {
                Some(next) => next,
                None => &self.lex(thread.at, &[Fork::new(thread)])?,
            };
            let grammar = &self.machine.table.grammar;
            if grammar.has_readings(next.token.kind) {
                return self.follow_all(vec![Fork::new(thread)]);
            }
            (column, after) = (grammar.column_of(next.token), next.after);
        }
    }

    /// Moves threads, of which the best is first, until they agree on one candidate.
    #[inline(never)]
    fn follow_all(&mut self, mut threads: Vec<Fork>) -> Outcome {
        let (grammar, mut before) = (&self.machine.table.grammar, Vec::new());
        while let Some(at) = self.next_place(&threads).filter(|_| self.tokens_left > 0) {
            let next = match self.tokens.buffered(at) {
                Some(&next) => next,
                None => self.lex(at, &threads)?,
            };
            let (kind, column) = (next.token.kind, grammar.column_of(next.token));
            let is_alone = threads.len() == 1 && !grammar.has_readings(kind);
            std::mem::swap(&mut threads, &mut before);
            for fork in before.drain(..) {
                if fork.thread.at != at {
                    self.add(&mut threads, fork)?;
                    continue;
                }
                let Some(mut fork) = fork.past(grammar, next.token) else { continue };
                if is_alone {
                    let is_taken =
                        self.machine.take(&mut fork.thread, column, next.after, Threads::One)?;
                    threads.extend(is_taken.then_some(fork));
                } else {
                    let read = |own| self.add_after(&mut threads, &fork, next, own).transpose();
                    grammar.viable_readings(kind, read).try_for_each(|(_, added)| added)?;
                }
            }
            self.count_token()?;
        }
        Ok(threads.first().map(|best| self.machine.automaton.sets.first(best.thread.labelled)))
    }

    #[inline(always)]
    fn count_token(&mut self) -> Result<(), TooCostly> {
        self.tokens_left -= 1;
        let budget = self.machine.budget;
        let work = budget.spent(Work::Lookahead) + budget.spent(Work::NewMoves);
        if work >= *self.check_at {
            if self.is_over() {
                return Err(TooCostly);
            }
            *self.check_at = work + CHECK_INTERVAL;
        }
        Ok(())
    }

    #[inline]
    fn is_over(&self) -> bool {
        let Machine { table, budget, .. } = self.machine;
        let is_impatient = |owed: i64| {
            steps(budget) as i64 - budget.granted(PATIENCE) as i64 > owed
                || budget.spent(Work::NewMoves) - self.earlier_moves > PATIENCE_FOR_MOVES
        };
        // A limit on lookahead bounds the work by itself.
        table.grammar.lookahead == table::Lookahead::Unbounded
            && (steps(budget) > budget.granted(budget.allowances.lookahead)
                || matches!(self.patience, Patience::Short { owed } if is_impatient(owed)))
            || budget.is_interrupted()
    }

    /// Where the hindmost thread stands. `None` if more tokens cannot change the winner.
    fn next_place(&self, forks: &[Fork]) -> Option<Checkpoint> {
        let (sets, threads) = (&self.machine.automaton.sets, forks.iter().map(|own| &own.thread));
        let winner = sets.first(forks.first()?.thread.labelled).candidate;
        let is_settled = threads.clone().all(|thread| {
            sets.has_one_candidate(thread.labelled)
                && sets.first(thread.labelled).candidate == winner
        });
        let hindmost = threads.map(|thread| thread.at).min_by_key(|at| at.offset)?;
        (!is_settled && hindmost != Checkpoint::PAST_END).then_some(hindmost)
    }

    /// Reads a token that is not in the buffer. It can stand if any thread at its place takes it.
    #[inline(never)]
    fn lex(&mut self, at: Checkpoint, forks: &[Fork]) -> Result<Lexed, TooCostly> {
        let (machine, mut outcome) = (&mut self.machine, Ok(()));
        let next = self.tokens.lex(at, &mut |kind| {
            forks.iter().map(|own| &own.thread).filter(|thread| thread.at == at).any(|thread| {
                machine.can_take(thread, kind).unwrap_or_else(|too_costly| {
                    outcome = Err(too_costly);
                    false
                })
            })
        });
        outcome.map(|()| next)
    }

    /// Adds a thread as it is after one reading of a token. `None` if it does not take that.
    fn add_after(
        &mut self,
        threads: &mut Vec<Fork>,
        before: &Fork,
        token: Lexed,
        reading: Reading,
    ) -> Result<Option<()>, TooCostly> {
        let after = self.tokens.read_as(token, reading).after;
        let (grammar, mut thread) = (&self.machine.table.grammar, before.thread);
        let column = grammar.column(reading.kind, token.token.gap);
        if !self.machine.take(&mut thread, column, after, Threads::Several)? {
            return Ok(None);
        }
        let mut unpromised = before.unpromised.clone();
        unpromised.extend(grammar.unpromised(token.token, reading.kind));
        self.add(threads, Fork { thread, unpromised }).map(Some)
    }

    /// Adds a thread last, unless a better one takes all that it would take.
    fn add(&mut self, threads: &mut Vec<Fork>, fork: Fork) -> Result<(), TooCostly> {
        for better in threads.iter() {
            if self.machine.have_same_stacks(&better.thread, &fork.thread)? {
                return Ok(());
            }
        }
        threads.push(fork);
        Ok(())
    }
}
