//! Error recovery: goes over a faulty input again, and edits its tokens until they parse.
//!
//! It runs no actions. The driver builds the tree from the repaired tokens, so the tree is as
//! well-typed as any other.
//!
//! A [`reader`] moves cursors through the input, and [`progress`] keeps those of the tokens that
//! are accepted. At an error, [`search`] has [`conflict`], [`declared`], [`edit`], [`phrase`],
//! [`delimiter`] and [`suspects`] propose repairs. A [`beam`] search picks one by the [`trial`] of
//! each, and [`rivals`] tells by the [`reason`] for it whether it is a guess. Then [`describe`]
//! makes the error: [`advice`] words the repair, [`spacing`] writes it as text, and [`proof`] checks
//! that text. All numbers are in [`tuning`].

mod advice;
mod beam;
mod closing;
mod conflict;
mod declared;
mod delimiter;
mod describe;
mod edit;
mod error_rule;
mod expected;
mod indentation;
mod invalid;
mod long_runs;
mod opener;
mod panic;
mod phrase;
mod prefix;
mod progress;
mod proof;
mod reader;
mod reason;
mod reindent;
mod repair;
mod rivals;
mod search;
mod spacing;
mod suspects;
mod trial;
mod tuning;
mod wording;

pub(crate) use prefix::{Prefix, read_prefix};

use crate::error::SyntaxError;
use crate::lex::Lexeme;
use crate::parse::{Limits, Resume, Tokens};
use crate::pushdown::{Cache, Lease};
use crate::text::Span;
use long_runs::LongRuns;
use progress::Progress;
use proof::Prover;
use reader::{Reader, sets_for};
use repair::Site;
use search::find_repair;

/// How far to go with a faulty input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Give its first error, and no tree.
    FirstError,
    /// Give all its errors, and a tree.
    Tree,
}

/// Finds the errors from a place on, and adds them to `errors`. Gives tokens that parse, unless
/// none were asked for, or `%greedy` has led into a dead end.
///
/// # Errors
///
/// At a limit on work.
pub(crate) fn recover(
    mut tokens: Tokens<'_>,
    cache: &Cache,
    from: &Resume,
    goal: Goal,
    limits: &Limits<'_>,
    errors: &mut Vec<SyntaxError>,
) -> Result<Option<Vec<Lexeme>>, SyntaxError> {
    let mut lease = sets_for(tokens.table, cache);
    let mut progress = Progress::new(tokens.reborrow(), lease.as_mut().map(Lease::get), from);
    let mut prover = Prover::default();
    while progress.next_error()? {
        let Progress { reader, history, rest, .. } = &mut progress;
        let found = history.found.span;
        if errors.len() >= limits.max_errors {
            errors.push(SyntaxError::too_many(reader.tokens.text, found, errors.len()));
            return panic::finish_quietly(&mut progress);
        }
        let mut long_runs = LongRuns::default();
        let searched = limits.repairs.then(|| find_repair(reader, history, &mut long_runs));
        *rest = long_runs.rest;
        let is_last = matches!(searched, Some(Err(_)));
        let close = |end: Site| Some(end.inserting(closing::to_end(reader, end.cursor.stack)?));
        let repair = searched.and_then(|searched| searched.map_or_else(close, Some));
        let error = describe::error(reader, history, repair.as_ref(), errors.last(), &mut prover);
        reader.tokens.check(found)?;
        errors.push(error);
        match (goal, repair) {
            (Goal::Tree, Some(repair)) if is_last => return Ok(Some(progress.finish(&repair))),
            (Goal::Tree, Some(repair)) => progress.apply(&repair),
            (Goal::FirstError, _) | (_, None) => return Ok(None),
        }
    }
    Ok(Some(progress.take_tokens()))
}

/// The shortest valid input, all of it missing.
pub(crate) fn shortest_input(tokens: Tokens<'_>, from: &Resume) -> Vec<Lexeme> {
    let (mut reader, start) = Reader::new(tokens, None, from);
    let kinds = closing::any_input(&mut reader, start.stack);
    closing::made_up(&mut reader, start.stack, &kinds, Span::default())
}
