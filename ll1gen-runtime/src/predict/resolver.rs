//! Answers the driver's questions that a cell of the table cannot answer alone.

use super::Undecided;
use super::automaton::Automaton;
use super::backtrack::{self, Goal};
use super::cache::{Caches, OwnedCache};
use super::context::{Context, Landings};
use super::limits::{Allowance, Limits};
use super::lookahead::Lookahead;
use super::readings::{self, Readings};
use super::stack_set::{Label, TooCostly};
use super::window::{PAST_END, Read, first_reading};
use crate::lex::{Lexeme, TokenSource};
use crate::table::{Reading, State, Table};
use crate::tree::Choice;

/// It is apart from the driver's loop so that it is compiled only once.
pub(crate) struct Resolver<'a> {
    table: &'a Table,
    caches: &'a Caches,
    input_size: usize,
    landings: Landings,
    /// From the first time that it looks ahead.
    cache: Option<OwnedCache>,
    /// How many more steps looking ahead may take.
    steps_left: u64,
    /// From the time that looking ahead cost too much.
    plan: Option<Box<Plan>>,
}

/// The answers to all questions about the rest of the input.
struct Plan {
    readings: Readings,
    productions: std::vec::IntoIter<u32>,
}

impl<'a> Resolver<'a> {
    #[inline]
    pub fn new(table: &'a Table, caches: &'a Caches, input_size: usize) -> Self {
        let landings = Landings::default();
        Self { table, caches, input_size, landings, cache: None, steps_left: 0, plan: None }
    }

    /// The driver must say so each time that it pops its stack.
    #[inline]
    pub fn popped_to(&mut self, height: usize) {
        self.landings.popped_to(height);
    }

    /// The next token of a source with contextual tokens, with `top` above the stack.
    #[inline(always)]
    pub fn next_token<S: TokenSource + ?Sized>(
        &mut self,
        stack: &[State],
        top: State,
        source: &mut S,
    ) -> Option<Lexeme> {
        let read_ahead = self.cache.as_mut().and_then(|cache| {
            let at = source.save();
            cache.window.advance(at);
            cache.window.get(at)
        });
        if let Some((token, after)) = read_ahead {
            return (after != PAST_END).then(|| {
                source.restore(after);
                token
            });
        }
        let mut context = Context::new(self.table, stack, &mut self.landings);
        source.next_where(&mut |kind| context.takes(top, first_reading(&self.table.grammar, kind)))
    }

    /// Settles how a soft or split token is read. Any other token stays as it is.
    pub fn read_word(
        &mut self,
        stack: &[State],
        top: State,
        word: Lexeme,
        source: &mut dyn TokenSource,
    ) -> Result<Lexeme, Undecided> {
        let grammar = &self.table.grammar;
        if grammar.soft(word.kind).is_none() {
            return Ok(word);
        }
        let mut context = Context::new(self.table, stack, &mut self.landings);
        let mut standing =
            grammar.readings(word.kind).filter(|reading| context.takes(top, reading.kind));
        let mut reading = standing.next().ok_or(Undecided::Invalid)?;
        if grammar.follows_all_readings() && standing.next().is_some() {
            reading = self.choose_reading(stack, top, word, source)?;
        }
        let read = match reading.length {
            Some(length) => source.split(word, grammar.as_lexed(reading.kind), length),
            None => word,
        };
        Ok(Lexeme { kind: reading.kind, ..read })
    }

    /// Chooses a production of a decision at `token`, after which the source stands.
    pub fn predict(
        &mut self,
        stack: &[State],
        decision: u32,
        token: Lexeme,
        source: &mut dyn TokenSource,
    ) -> Result<Choice, Undecided> {
        let label = self.look_ahead(stack, Goal::Decision(decision), token, source)?;
        let label = label.unwrap_or_else(|| {
            let planned = self.plan.as_mut().and_then(|plan| plan.productions.next());
            Label { candidate: planned.expect("the plan has met the same decisions"), rival: None }
        });
        Ok(Choice {
            nonterminal: self.table.decision(decision).nonterminal as usize,
            production: label.candidate as usize,
            rival: label.rival.map(|rival| rival as usize),
            at: token.span,
        })
    }

    fn choose_reading(
        &mut self,
        stack: &[State],
        top: State,
        word: Lexeme,
        source: &mut dyn TokenSource,
    ) -> Result<Reading, Undecided> {
        let key = (source.save(), word.kind);
        let reading = match self.look_ahead(stack, Goal::State(top), word, source)? {
            Some(label) => self.table.grammar.readings(word.kind).nth(label.candidate as usize),
            None => self.plan.as_ref().and_then(|plan| plan.readings.get(&key).copied()),
        };
        Ok(reading.expect("the winner is a reading of this token"))
    }

    /// The winner among the productions of a decision, or the readings of `token` in a state.
    /// `None` if the plan has the answer.
    #[inline(always)]
    fn look_ahead(
        &mut self,
        stack: &[State],
        goal: Goal,
        token: Lexeme,
        source: &mut dyn TokenSource,
    ) -> Result<Option<Label>, Undecided> {
        if self.plan.is_some() {
            return Ok(None);
        }
        if self.cache.as_ref().is_none_or(|cache| cache.automaton.is_full()) {
            self.prepare_cache();
        }
        let (table, cache) = (self.table, self.cache.as_mut().expect("it was just prepared"));
        let after = source.save();
        cache.window.advance(after);
        let context = Context::new(table, stack, &mut self.landings);
        let mut lookahead = Lookahead::new(table, cache, context, source, self.steps_left);
        let outcome = lookahead.choose(goal, (token, after));
        self.steps_left = self.steps_left.saturating_sub(lookahead.steps());
        let answer = match outcome {
            Ok(winner) => Some(winner.ok_or(Undecided::Invalid)?),
            Err(TooCostly) => {
                self.make_plan(stack, goal, (token, after), source)?;
                None
            }
        };
        source.restore(after);
        Ok(answer)
    }

    #[cold]
    fn make_plan(
        &mut self,
        stack: &[State],
        goal: Goal,
        first: Read,
        source: &mut dyn TokenSource,
    ) -> Result<(), Undecided> {
        let (table, limits) = (self.table, &self.caches.limits);
        let window = &mut self.cache.as_mut().expect("it has looked ahead").window;
        let (tokens, readings) =
            readings::settle(table, stack, goal, first, window, source, limits)?;
        let productions = backtrack::parse(table, stack, goal, &tokens, limits)?.into_iter();
        self.plan = Some(Box::new(Plan { readings, productions }));
        Ok(())
    }

    /// Takes a cache and sets the limits, or empties a full cache.
    #[cold]
    fn prepare_cache(&mut self) {
        let grammar = &self.table.grammar;
        if let Some(cache) = &mut self.cache {
            let full = std::mem::replace(
                &mut cache.automaton,
                Automaton::new(grammar, &self.caches.limits),
            );
            cache.automaton.max_work = full.max_work.saturating_sub(full.sets.work);
            cache.window.ends.clear();
            return;
        }
        let automaton = &mut self.cache.insert(self.caches.take(grammar)).automaton;
        let Limits { lookahead, new_moves, .. } = self.caches.limits;
        // A limit on lookahead bounds the work by itself.
        let allowed = |allowance: Allowance| match grammar.lookahead {
            Some(_) => u64::MAX,
            None => allowance.of(self.input_size),
        };
        (automaton.sets.work, automaton.max_work) = (0, allowed(new_moves));
        self.steps_left = allowed(lookahead);
    }
}

impl Drop for Resolver<'_> {
    #[inline]
    fn drop(&mut self) {
        if let Some(cache) = self.cache.take() {
            self.caches.give_back(cache);
        }
    }
}
