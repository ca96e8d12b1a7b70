//! Parses on after a repair, to see how far that gets.

use super::progress::History;
use super::reader::{Cursor, Reader};
use super::repair::Repair;
use crate::lex::{Kind, Lexeme};

/// A repair, and how far the parse after it has come.
#[derive(Clone, Copy)]
pub(super) struct Trial {
    /// The index of the repair.
    pub repair: usize,
    pub size: u32,
    is_declared: bool,
    pub cursor: Cursor,
    /// How many tokens with text it is past the error. Negative before it.
    distance: isize,
    /// How many tokens it has accepted from the error on.
    pub taken: usize,
    /// The index of a cursor of the history that is not past its own.
    beside: usize,
    pub status: Status,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Running,
    Finished,
    /// At this token, with so many tokens missing up to the end of the input.
    Stopped(Lexeme, u32),
    /// It has come to a place of the history, and so would run into the same error.
    Rejoined,
}

impl Trial {
    /// The trial of a repair just after that is made, if it can be. `behind` is how many tokens with
    /// text lie between its place and the error.
    pub fn start(
        reader: &mut Reader<'_>,
        history: &History,
        (index, repair): (usize, &Repair),
        behind: u32,
    ) -> Option<Self> {
        let deleted = repair.deleted.filter(|deleted| !deleted.span.is_empty());
        let distance = deleted.map_or(0, |deleted| deleted.count as isize) - behind as isize;
        Some(Self::new(index, repair, history.try_repair(reader, repair, &mut drop)?, distance))
    }

    pub fn new(index: usize, repair: &Repair, cursor: Cursor, distance: isize) -> Self {
        let (size, beside) = (repair.size() as u32, repair.at);
        let (is_declared, status) = (repair.is_declared(), Status::Running);
        Self { repair: index, size, is_declared, cursor, distance, taken: 0, beside, status }
    }

    /// Its size, plus the penalties for lines that are indented against the nesting it leads to.
    pub fn price(&self) -> u32 {
        self.size.saturating_add(self.cursor.notes.penalty)
    }

    /// That of a `%mistake` comes first. Then the price counts, and then the order of entry.
    pub fn rank(&self) -> (bool, u32, usize) {
        (!self.is_declared, self.price(), self.repair)
    }

    /// Reads on up to a distance. Tells `emit` each token that it accepts.
    #[inline]
    pub fn advance(
        &mut self,
        reader: &mut Reader<'_>,
        history: &History,
        distance: isize,
        mut emit: impl FnMut(Lexeme),
    ) {
        while self.status == Status::Running && self.distance < distance {
            if self.has_rejoined(reader, history) {
                return self.status = Status::Rejoined;
            }
            match reader.read(&self.cursor) {
                Ok(accepted) if accepted.token.kind == Kind::END => {
                    (self.cursor, self.status) = (accepted.after, Status::Finished);
                    emit(accepted.token);
                }
                Ok(accepted) => {
                    self.cursor = accepted.after;
                    self.distance += isize::from(!accepted.token.span.is_empty());
                    self.taken +=
                        usize::from(accepted.token.span.start >= history.found.span.start);
                    emit(accepted.token);
                }
                Err(token) => {
                    self.status =
                        Status::Stopped(token, reader.stacks.graph.cost(self.cursor.stack))
                }
            }
        }
    }

    #[inline]
    fn has_rejoined(&mut self, reader: &Reader<'_>, history: &History) -> bool {
        let offset = self.cursor.at.offset;
        while history.cursors.get(self.beside).is_some_and(|old| old.at.offset < offset) {
            self.beside += 1;
        }
        let old = history.cursors.get(self.beside);
        old.is_some_and(|old| reader.place(old) == reader.place(&self.cursor))
    }
}
