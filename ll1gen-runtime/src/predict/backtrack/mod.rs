//! Finds the best parse of a stretch of input that is too hard for lookahead.
//!
//! `stretch` says how far that reaches, and `readings` settles its tokens. Then `search` tries
//! productions in order, `outlook` spares it those that fail at once, and `calls` notes in the
//! `memo` what it has tried.

mod calls;
mod choices;
mod memo;
mod outlook;
mod readings;
mod search;
mod stretch;

use super::question::{Question, Undecided};
use crate::parse::{Lexed, Tokens};
use crate::pushdown::Automaton;
use crate::table::State;
use readings::Readings;
use stretch::Stretch;

/// An index that stands for nothing.
const NIL: u32 = u32::MAX;

/// The answers to all questions in a stretch.
pub(super) struct Answers {
    readings: Readings,
    productions: std::vec::IntoIter<u32>,
}

impl Answers {
    /// Parses the stretch that starts with `first`, about which the driver has asked a question.
    pub fn find(
        tokens: &mut Tokens<'_>,
        automaton: &mut Automaton,
        driver: &[State],
        question: Question,
        first: Lexed,
    ) -> Result<Self, Undecided> {
        let stretch = Stretch::new(tokens.table, driver, question);
        let (kinds, readings) = readings::settle(tokens, automaton, &stretch, first)?;
        if !stretch.fits(tokens.table, &kinds) {
            return Err(Undecided::Invalid);
        }
        let productions = search::parse(tokens, automaton, &stretch.states, &kinds)?.into_iter();
        Ok(Self { readings, productions })
    }

    /// The index of the production or the reading that wins. `None` past the end of the stretch.
    pub fn next(&mut self, question: Question, first: Lexed) -> Option<u32> {
        match question {
            Question::Production { .. } => self.productions.next(),
            Question::Reading { .. } => {
                self.readings.get(&(first.after, first.token.kind)).copied()
            }
        }
    }
}
