//! Answers the driver's questions that a cell of the table cannot answer alone.

use super::backtrack::Answers;
use super::context::{Context, Landings};
use super::lookahead::{Patience, Search};
use super::question::{Question, Undecided};
use super::thread::Memory;
use crate::lex::{Checkpoint, Kind, Lexeme};
use crate::parse::{Halt, Lexed, Tokens};
use crate::pushdown::{Automaton, Cache, Label, Lease, TooCostly};
use crate::table::{Reading, State, Table};

/// It is apart from the driver's loop so that it is compiled only once.
pub(crate) struct Resolver<'a> {
    table: &'a Table,
    automaton: Lease<'a>,
    landings: Landings,
    memory: Memory,
    patience: Patience,
    /// While the driver is in a stretch that backtracking has parsed.
    answers: Option<Box<Answers>>,
}

impl<'a> Resolver<'a> {
    #[inline]
    pub fn new(table: &'a Table, cache: &'a Cache) -> Self {
        let (automaton, (landings, memory)) = (cache.lease(&table.grammar), Default::default());
        let patience = Patience::Short { owed: 0 };
        Self { table, automaton, landings, memory, patience, answers: None }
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
        let takes = |reading: Reading| {
            self.takes(stack, top, grammar.column(reading.kind, word.gap)).then_some(())
        };
        let mut viable = grammar.viable_readings(word.kind, takes);
        let (mut reading, ()) = viable.next().ok_or(Halt::Refused(word.span))?;
        let has_rival = viable.count() > 0;
        if !has_rival && reading.length.is_none() {
            return Ok(Lexeme { kind: reading.kind, ..word });
        }
        let after = tokens.driver_place();
        if has_rival {
            let label =
                self.answer(tokens, stack, Question::Reading { state: top }, &word, after)?;
            let winner = grammar.readings(word.kind).nth(label.candidate as usize);
            reading = winner.expect("the winner is a reading of this token");
        }
        let read = tokens.read_as(Lexed::new(word, after), reading);
        tokens.resume_at(read.after);
        Ok(Lexeme { kind: reading.kind, ..read.token })
    }

    /// Chooses a production of a decision at the driver's next token.
    pub fn predict(
        &mut self,
        tokens: &mut Tokens<'_>,
        stack: &[State],
        decision: u32,
        token: &Lexeme,
    ) -> Result<Label, Halt> {
        let after = tokens.driver_place();
        let label = self.answer(tokens, stack, Question::Production { decision }, token, after);
        tokens.resume_at(after);
        label
    }

    /// The winner among the productions or the readings.
    #[inline(always)]
    fn answer(
        &mut self,
        tokens: &mut Tokens<'_>,
        stack: &[State],
        question: Question,
        token: &Lexeme,
        after: Checkpoint,
    ) -> Result<Label, Halt> {
        let first = || Lexed::new(*token, after);
        if let Some(answers) = &mut self.answers {
            match answers.next(question, first()) {
                Some(candidate) => return Ok(Label { candidate, rival: None }),
                None => self.answers = None,
            }
        }
        match self.look_ahead(tokens, stack, question, token, after) {
            Ok(winner) => winner.ok_or(Undecided::Invalid),
            Err(TooCostly) => self.backtrack(tokens, stack, question, first()),
        }
        .map_err(|why| why.halt(tokens, question, token.span))
    }

    #[inline(always)]
    fn look_ahead(
        &mut self,
        tokens: &mut Tokens<'_>,
        stack: &[State],
        question: Question,
        token: &Lexeme,
        after: Checkpoint,
    ) -> Result<Option<Label>, TooCostly> {
        let Self { table, automaton, landings, memory, patience, .. } = self;
        let automaton = automaton.get();
        if automaton.is_full(tokens.budget) {
            *automaton = Automaton::new(&table.grammar);
            memory.forget_ends();
        }
        if tokens.catch_up(after) {
            memory.forget_ends();
        }
        let context = Context { table, stack, landings };
        Search::new(tokens, automaton, memory, context, *patience).answer(question, token, after)
    }

    #[cold]
    fn backtrack(
        &mut self,
        tokens: &mut Tokens<'_>,
        stack: &[State],
        question: Question,
        first: Lexed,
    ) -> Result<Label, Undecided> {
        if let Patience::Long = self.patience {
            return Err(Undecided::TooCostly);
        }
        self.memory = Memory::default();
        match Answers::find(tokens, self.automaton.get(), stack, question, first) {
            Ok(answers) => {
                self.patience = Patience::renewed(tokens.budget);
                let candidate = self.answers.insert(Box::new(answers)).next(question, first);
                Ok(Label { candidate: candidate.expect("the stretch starts here"), rival: None })
            }
            Err(Undecided::Invalid) => Err(Undecided::Invalid),
            Err(Undecided::TooCostly) => {
                self.patience = Patience::Long;
                let winner = self.look_ahead(tokens, stack, question, &first.token, first.after);
                winner.map_err(|TooCostly| Undecided::TooCostly)?.ok_or(Undecided::Invalid)
            }
        }
    }
}
