//! What the driver does between tokens for the sake of a caller's limits.

use super::depth::DepthGauge;
use crate::lex::Lexeme;
use crate::parse::{Halt, Parse, Resume};
use crate::table::State;

/// The flag of `cancel_on` is looked at after so many bytes.
const POLL_BYTES: u32 = 4_096;
/// Without repairs, a place is saved so many times in a text. Recovery reads on from the last of
/// them to the error, which is some twenty times slower than the driver.
const SAVES: usize = 128;
/// But no more often than after so many bytes.
const MIN_SAVE_BYTES: usize = 64;

pub(super) struct Watch<'a> {
    depth: Option<DepthGauge<'a>>,
    /// The offset from which the next place is to be saved.
    save_at: u32,
}

impl<'a> Watch<'a> {
    pub fn new(parse: &Parse<'a>) -> Self {
        let max_depth = Some(parse.limits.max_depth).filter(|&depth| depth != usize::MAX);
        Self {
            depth: max_depth.map(|limit| DepthGauge::new(parse.table, parse.text, limit)),
            save_at: if parse.limits.repairs { u32::MAX } else { 0 },
        }
    }

    /// Comes each time before the driver runs the cells for a token.
    pub fn before_cells(&mut self, top: State, stack: &[State], token: Lexeme) -> Result<(), Halt> {
        self.depth.as_mut().map_or(Ok(()), |depth| depth.run_cells(top, stack, token))
    }

    /// Comes when the driver has paused to take a token. Gives the offset of its next pause.
    pub fn after_token(
        &mut self,
        parse: &mut Parse<'_>,
        top: State,
        stack: &[State],
        token: Lexeme,
    ) -> Result<u32, Halt> {
        if parse.budget.is_interrupted() {
            return Err(Halt::Refused(token.span));
        }
        if token.span.end >= self.save_at && !token.span.is_empty() {
            self.save(parse, top, stack);
        }
        if self.depth.is_some() || parse.has_list() {
            return Ok(0);
        }
        Ok(self.save_at.min(token.span.end.saturating_add(POLL_BYTES)))
    }

    /// See [`DepthGauge::check`].
    pub fn check_depth(&self, top: Option<State>, stack: &[State]) -> Result<(), Halt> {
        self.depth.as_ref().map_or(Ok(()), |depth| depth.check(top, stack))
    }

    fn save(&mut self, parse: &mut Parse<'_>, top: State, stack: &[State]) {
        let mut tokens = parse.tokens();
        let (at, reach) = (tokens.driver_place(), tokens.reach());
        // A decision that has looked past this token may have dropped stacks for a faulty one.
        if reach >= at.offset {
            self.save_at = reach;
            return;
        }
        // Copying a deep stack must not take longer than parsing up to the next copy.
        let distance = (parse.text.len() / SAVES).max(MIN_SAVE_BYTES).max(stack.len());
        self.save_at = at.offset.saturating_add(distance as u32);
        parse.saved = Some(Resume { states: [stack, &[top]].concat(), at });
    }
}
