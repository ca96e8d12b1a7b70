//! Error recovery: goes over a faulty input again, and edits its tokens until they parse.
//!
//! It runs no actions. The driver builds the tree from the repaired tokens, so the tree is as
//! well-typed as any other. Work is counted in steps, never in time, so results repeat.
//!
//! A [`reader`] moves cursors through the input, and [`progress`] keeps those of the tokens that
//! are accepted. At an error, [`search`] has [`edit`], [`phrase`], [`delimiter`] and [`suspects`]
//! propose repairs, a [`race`] picks one, and [`describe`] words it.

mod closing;
mod completion;
mod delimiter;
mod describe;
mod edit;
mod error_rule;
mod expected;
mod indentation;
mod invalid;
mod open_rules;
mod opener;
mod panic;
mod phrase;
mod progress;
mod race;
mod reader;
mod reindent;
mod repair;
mod search;
mod suspects;
mod tokens;
mod wording;

use crate::error::{ErrorKind, SyntaxError};
use crate::lex::{Lexeme, TokenSource};
use crate::predict::Limits;
use crate::table::{Shortest, State, Table};
use crate::text::Span;
use progress::{Progress, Stop};
use reader::Reader;
use repair::Site;
use search::find_repair;

pub(crate) use completion::complete;
pub use completion::{CARET, Candidate, Completion};

/// How far to go with a faulty input.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Goal {
    FirstError,
    Tree { max_errors: usize },
}

pub(crate) struct Recovered {
    pub errors: Vec<SyntaxError>,
    /// Tokens that parse. `None` if they were not asked for, or could not be found.
    pub tokens: Option<Vec<Lexeme>>,
}

pub(crate) fn recover(
    table: &Table,
    shortest: &Shortest,
    limits: &Limits,
    entry: State,
    text: &str,
    source: &mut dyn TokenSource,
    goal: Goal,
) -> Recovered {
    let (reader, start) = Reader::new(table, shortest, entry, text, source);
    let mut progress = Progress::new(reader, start, limits);
    let mut errors = Vec::new();
    let tokens = loop {
        let stop = progress.advance();
        let Progress { reader, history, .. } = &mut progress;
        match stop {
            Stop::End => break Some(progress.history.tokens),
            Stop::Overworked => {
                errors.push(SyntaxError::too_much_lookahead(text, history.found.span));
                break None;
            }
            Stop::Error => {}
        }
        if matches!(goal, Goal::Tree { max_errors } if errors.len() >= max_errors) {
            let message = format!("too many errors: stopped looking after {}", errors.len());
            errors.push(SyntaxError::new(
                ErrorKind::TooManyErrors,
                text,
                history.found.span,
                message,
            ));
            break panic::finish_quietly(progress);
        }
        let found = find_repair(reader, history);
        let is_last = found.is_err();
        // There is no repair only if `%greedy` has led into a dead end.
        let close = |end: Site| Some(end.inserting(closing::to_end(reader, end.cursor.stack)?));
        let repair = found.map_or_else(close, Some);
        errors.push(describe::error(reader, history, repair.as_ref(), errors.last()));
        match (goal, repair) {
            (Goal::Tree { .. }, Some(repair)) if is_last => break Some(progress.finish(&repair)),
            (Goal::Tree { .. }, Some(repair)) => progress.apply(&repair),
            _ => break None,
        }
    };
    Recovered { errors, tokens }
}

/// The shortest valid input, all of it missing.
pub(crate) fn made_up(
    table: &Table,
    shortest: &Shortest,
    entry: State,
    source: &mut dyn TokenSource,
) -> Vec<Lexeme> {
    let (mut reader, start) = Reader::new(table, shortest, entry, "", source);
    let kinds = closing::any_input(&mut reader, start.stack);
    kinds.into_iter().map(|kind| repair::inserted(kind, Span::default())).collect()
}
