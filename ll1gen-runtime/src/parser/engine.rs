//! A whole parse: the driver first, and recovery only if that fails.

use std::sync::OnceLock;

use super::own_tokens::OwnSource;
use crate::driver::{Halt, Input, TokenList, drive};
use crate::error::{ErrorKind, SyntaxError};
use crate::lex::{Lexeme, TokenSource};
use crate::predict::{Caches, Limits, too_much_lookahead};
use crate::recover::{Completion, Goal, complete, made_up, recover};
use crate::table::{self, Grammar, Shortest, State, Table};
use crate::text::Span;
use crate::tree::TreeSink;

/// After this many errors recovery stops searching, unless the caller sets another limit.
pub const DEFAULT_MAX_ERRORS: usize = 100;

/// A table that is ready to parse. Generated parsers and `ll1gen parse` both run this.
#[derive(Debug)]
pub struct Engine {
    table: Table,
    caches: Caches,
    shortest: OnceLock<Shortest>,
}

impl Engine {
    /// Reads the text of a table whose `@` names are `actions`.
    ///
    /// # Errors
    ///
    /// If ll1gen did not write the text.
    pub fn new(text: &str, actions: &[&str]) -> Result<Self, String> {
        let table = Table::new(table::read(text, actions)?);
        Ok(Self { table, caches: Caches::default(), shortest: OnceLock::new() })
    }

    /// Sets how much work prediction may do.
    pub fn set_limits(&mut self, limits: Limits) {
        self.caches.limits = limits;
    }

    /// The table as its text has it.
    #[must_use]
    pub fn grammar(&self) -> &Grammar {
        &self.table.grammar
    }

    /// The index of the entry point with this name.
    #[must_use]
    #[inline]
    pub fn entry(&self, name: &str) -> Option<usize> {
        self.table.grammar.entries.iter().position(|(entry, _)| entry == name)
    }

    /// Parses `text`, which `scanner` is about to read, and gives its errors.
    ///
    /// With `max_errors` it recovers, and the builder always ends with a tree. Without, it stops at
    /// the first error, and the builder has a tree only if there is none.
    pub fn run<S: TokenSource, B: TreeSink>(
        &self,
        entry: usize,
        text: &str,
        scanner: &mut S,
        builder: &mut B,
        max_errors: Option<usize>,
    ) -> Vec<SyntaxError> {
        self.run_on(entry, text, scanner, None, builder, max_errors)
    }

    /// As `run`, but it neither explains nor repairs a mistake, which is much quicker.
    ///
    /// # Errors
    ///
    /// The token at which the driver stopped. Under lookahead, the mistake may come later.
    pub fn check<S: TokenSource, B: TreeSink>(
        &self,
        entry: usize,
        text: &str,
        scanner: &mut S,
        builder: &mut B,
    ) -> Result<(), Span> {
        let len = u32::try_from(text.len()).map_err(|_| Span::default())?;
        let input = Input { scanner, list: None, len };
        match drive(&self.table, &self.caches, self.table.entries[entry], input, builder) {
            Ok(()) => Ok(()),
            Err(Halt::Syntax(at) | Halt::TooMuchLookahead(at, _)) => Err(at),
            Err(Halt::TooLarge) => unreachable!("the size is checked above"),
        }
    }

    /// As `run`, but `own` tokens, if there are any, take the place of the scanner's.
    pub(super) fn run_on<S: TokenSource, B: TreeSink>(
        &self,
        entry: usize,
        text: &str,
        scanner: &mut S,
        own: Option<Vec<Lexeme>>,
        builder: &mut B,
        max_errors: Option<usize>,
    ) -> Vec<SyntaxError> {
        let state = self.table.entries[entry];
        let has_own = own.is_some();
        let tokens = own.unwrap_or_default();
        let mut retry = Retry { errors: Vec::new(), tokens, has_own, attempts: 0 };
        let len = u32::try_from(text.len());
        // One call of `drive`, so that a grammar's actions are compiled into one loop only.
        loop {
            let is_listed = has_own || retry.attempts > 0;
            let list = is_listed.then(|| TokenList::new(&self.table.grammar, &retry.tokens));
            let input = Input { scanner, list, len: len.unwrap_or(0) };
            let halt = if len.is_ok() || retry.attempts > 0 {
                drive(&self.table, &self.caches, state, input, builder).err()
            } else {
                Some(Halt::TooLarge)
            };
            let Some(halt) = halt else { return retry.errors };
            if !self.prepare_retry(&mut retry, halt, state, text, scanner, max_errors) {
                return retry.errors;
            }
            builder.reset();
        }
    }

    /// What can stand at the end of `text`, whose last character must be [`CARET`](crate::internal::CARET).
    pub fn complete(
        &self,
        entry: usize,
        text: &str,
        source: &mut dyn TokenSource,
        max_errors: usize,
    ) -> Completion {
        if u32::try_from(text.len()).is_err() {
            return Completion::default();
        }
        let shortest = self.shortest.get_or_init(|| Shortest::new(&self.table));
        let entry = (self.table.grammar.entries[entry].0.as_str(), self.table.entries[entry]);
        complete(&self.table, shortest, &self.caches.limits, entry, text, source, max_errors)
    }

    /// Finds the errors, and tokens to try instead. Says whether to try them.
    fn prepare_retry(
        &self,
        retry: &mut Retry,
        halt: Halt,
        entry: State,
        text: &str,
        scanner: &mut dyn TokenSource,
        max_errors: Option<usize>,
    ) -> bool {
        let shortest = self.shortest.get_or_init(|| Shortest::new(&self.table));
        let (mut repaired, tried) = (None, std::mem::take(&mut retry.tokens));
        match halt {
            Halt::TooLarge => {
                let message = format!("the input has {} bytes; it must be under 4 GiB", text.len());
                retry.errors.push(SyntaxError::new(
                    ErrorKind::TooLarge,
                    "",
                    Span::default(),
                    message,
                ));
            }
            Halt::TooMuchLookahead(at, decision) => {
                let message = too_much_lookahead(&self.table, decision);
                retry.errors.push(SyntaxError::new(ErrorKind::TooMuchLookahead, text, at, message));
            }
            Halt::Syntax(_) if retry.attempts > 0 => {}
            Halt::Syntax(at) => {
                let goal =
                    max_errors.map_or(Goal::FirstError, |max_errors| Goal::Tree { max_errors });
                let source: &mut dyn TokenSource = match retry.has_own {
                    true => &mut OwnSource::new(&self.table.grammar, &tried),
                    false => scanner,
                };
                let limits = &self.caches.limits;
                let recovered = recover(&self.table, shortest, limits, entry, text, source, goal);
                (retry.errors, repaired) = (recovered.errors, recovered.tokens);
                if retry.errors.is_empty() {
                    // Only a reading that `%lookahead N` did not follow takes this input.
                    let message = "this token cannot stand here".into();
                    retry.errors.push(SyntaxError::new(
                        ErrorKind::UnexpectedToken,
                        text,
                        at,
                        message,
                    ));
                }
            }
        }
        retry.attempts += 1;
        if max_errors.is_none() || retry.attempts > 2 {
            return false;
        }
        retry.tokens = repaired.unwrap_or_else(|| made_up(&self.table, shortest, entry, scanner));
        true
    }
}

/// What is known after the driver has failed.
struct Retry {
    errors: Vec<SyntaxError>,
    /// At first those of the program's own lexer, if it `has_own`. Then the repaired tokens, and if
    /// even those pass a limit, the shortest valid input.
    tokens: Vec<Lexeme>,
    has_own: bool,
    attempts: u8,
}
