//! Answers the driver's questions that a cell of the table cannot answer alone.

use super::backtrack;
use super::cache::{Cache, Caches, OwnedCache};
use super::context::{Context, Landings};
use super::lookahead::Search;
use super::question::{Question, Undecided};
use super::readings::{self, Readings};
use super::stack_set::{Label, TooCostly};
use crate::lex::{Kind, Lexeme};
use crate::parse::{Halt, Lexed, Tokens};
use crate::table::{Reading, State, Table};
use crate::tree::Choice;

/// It is apart from the driver's loop so that it is compiled only once.
pub(crate) struct Resolver<'a> {
    table: &'a Table,
    caches: &'a Caches,
    landings: Landings,
    /// From the first time that it looks ahead.
    cache: Option<OwnedCache>,
    /// From the time that looking ahead cost too much.
    answers: Option<Box<Answers>>,
}

/// What backtracking has found, for all questions about the rest of the input.
struct Answers {
    readings: Readings,
    productions: std::vec::IntoIter<u32>,
}

impl<'a> Resolver<'a> {
    #[inline]
    pub fn new(table: &'a Table, caches: &'a Caches) -> Self {
        Self { table, caches, landings: Landings::default(), cache: None, answers: None }
    }

    /// The driver must say so each time that it pops its stack.
    #[inline]
    pub fn popped_to(&mut self, height: usize) {
        self.landings.popped_to(height);
    }

    /// Whether a token can come next, with `top` above the stack.
    #[inline]
    pub fn takes(&mut self, stack: &[State], top: State, token: Kind) -> bool {
        Context { table: self.table, stack, landings: &mut self.landings }.takes(top, token)
    }

    /// Settles how the driver's next token is read, which must be soft or split.
    pub fn read_word(
        &mut self,
        tokens: &mut Tokens<'_>,
        stack: &[State],
        top: State,
        word: Lexeme,
    ) -> Result<Lexeme, Halt> {
        let grammar = &self.table.grammar;
        let takes = |reading: Reading| self.takes(stack, top, reading.kind).then_some(());
        let mut viable = grammar.viable_readings(word.kind, takes);
        let (mut reading, ()) = viable.next().ok_or(Halt::Refused(word.span))?;
        let has_rival = viable.count() > 0;
        if !has_rival && reading.length.is_none() {
            return Ok(Lexeme { kind: reading.kind, ..word });
        }
        let word = tokens.current(word);
        if has_rival {
            let key = (word.after, word.token.kind);
            let winner =
                match self.look_ahead(tokens, stack, Question::Reading { state: top }, word)? {
                    Some(label) => grammar.readings(word.token.kind).nth(label.candidate as usize),
                    None => self.answers.as_ref().and_then(|all| all.readings.get(&key).copied()),
                };
            reading = winner.expect("the winner is a reading of this token");
        }
        let read = tokens.read_as(word, reading);
        tokens.resume_at(read.after);
        Ok(Lexeme { kind: reading.kind, ..read.token })
    }

    /// Chooses a production of a decision at the driver's next token.
    pub fn predict(
        &mut self,
        tokens: &mut Tokens<'_>,
        stack: &[State],
        decision: u32,
        token: Lexeme,
    ) -> Result<Choice, Halt> {
        let first = tokens.current(token);
        let label = self.look_ahead(tokens, stack, Question::Production { decision }, first)?;
        tokens.resume_at(first.after);
        let label = label.unwrap_or_else(|| {
            let known = self.answers.as_mut().and_then(|all| all.productions.next());
            Label { candidate: known.expect("backtracking met the same decisions"), rival: None }
        });
        Ok(Choice {
            nonterminal: self.table.decision(decision).nonterminal as usize,
            production: label.candidate as usize,
            rival: label.rival.map(|rival| rival as usize),
            at: token.span,
        })
    }

    /// The winner among the productions or the readings. `None` if it is among `answers`.
    #[inline(always)]
    fn look_ahead(
        &mut self,
        tokens: &mut Tokens<'_>,
        stack: &[State],
        question: Question,
        first: Lexed,
    ) -> Result<Option<Label>, Halt> {
        if self.answers.is_some() {
            return Ok(None);
        }
        let grammar = &self.table.grammar;
        let cache = self.cache.get_or_insert_with(|| self.caches.take(grammar));
        if cache.automaton.is_full(tokens.budget) {
            *cache = Cache::new(grammar);
        }
        if tokens.catch_up(first.after) {
            cache.forget_ends();
        }
        let context = Context { table: self.table, stack, landings: &mut self.landings };
        match Search::new(tokens, cache, context).answer(question, first) {
            Ok(winner) => winner.map(Some).ok_or(Undecided::Invalid),
            Err(TooCostly) => self.backtrack(tokens, stack, question, first).map(|()| None),
        }
        .map_err(|why| why.halt(tokens, question, first.token.span))
    }

    #[cold]
    fn backtrack(
        &mut self,
        tokens: &mut Tokens<'_>,
        stack: &[State],
        question: Question,
        first: Lexed,
    ) -> Result<(), Undecided> {
        let (kinds, readings) = readings::settle(tokens, stack, question, first)?;
        let productions = backtrack::parse(self.table, stack, question, &kinds, tokens.budget)?;
        self.answers = Some(Box::new(Answers { readings, productions: productions.into_iter() }));
        Ok(())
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
