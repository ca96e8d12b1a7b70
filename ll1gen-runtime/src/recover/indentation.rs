//! Compares how the input is indented with how the parser nests it.
//!
//! ```text
//! function f()
//!   if a then
//!     b()
//!   c()           level with `if`, which is still open: a misfit
//! end             closes `if`, but stands at another column: a misfit
//! ```
//!
//! The first misfit is where the lost `end` belongs, and the repair that leaves the fewest misfits
//! is most likely the one that the author meant. Nesting is measured by the *cost* of the stack,
//! the fewest tokens that would finish the input, so no grammar needs to say what its blocks are.

use super::tuning::EARLY_CLOSE_PENALTY;
use crate::table::Punctuation;

/// What one line left open.
#[derive(Clone, Copy, Debug, Default)]
struct Level {
    /// The index of the level around it.
    outer: u32,
    /// The cost at which it is closed.
    floor: u32,
    /// The cost between the lines in it.
    cost: u32,
    /// The indentation of the line that opened it. `None` for the whole input.
    opener: Option<u32>,
    /// The offset of that line, which tells levels apart.
    id: u32,
    /// The indentation of the lines in it, once there is one.
    body: Option<u32>,
    /// The indentation of its latest line, if that was a misfit.
    stray: Option<u32>,
    /// Whether a repair opened it.
    is_inserted: bool,
}

/// The levels of all readings of the input. They share their outer parts, as stacks do.
#[derive(Debug)]
pub(super) struct Levels(Vec<Level>);

/// What one reading of the input has seen of its lines.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Indentation {
    /// The index of the innermost level at the start of the current line.
    level: u32,
    /// The current line's indentation and offset.
    indent: u32,
    start: u32,
    /// The least cost on the current line.
    least: u32,
    /// The cost after the last token that is no separator.
    cost: u32,
    /// Whether a repair raised the cost on the current line.
    has_insertion: bool,
    /// How many closers a repair put on the current line.
    inserted_closers: u8,
    /// The sum of the penalties of all misfits so far.
    pub penalty: u32,
}

/// A token, as far as it matters here.
#[derive(Clone, Copy, Debug)]
pub(super) struct Seen {
    pub role: Punctuation,
    pub is_literal: bool,
    pub is_inserted: bool,
    /// The cost of the stack after it.
    pub cost: u32,
}

/// A line that is indented against the nesting, and not merely as the line before it is.
#[derive(Clone, Copy, Debug)]
pub(super) struct Misfit {
    /// The level that it stands in, or closes.
    pub level: u32,
    pub is_closer: bool,
}

impl Levels {
    /// No level but the whole input, whose stack has this cost, and the state before its first line.
    pub fn new(cost: u32) -> (Self, Indentation) {
        let whole = Level { cost, id: u32::MAX, ..Level::default() };
        (Self(vec![whole]), Indentation { least: cost, cost, ..Indentation::default() })
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Frees the levels that were made since `len` gave this.
    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    /// The ids of the levels that were open at the start of the current line, innermost first.
    pub fn open(&self, lines: &Indentation) -> impl Iterator<Item = u32> {
        let outer = |&level: &u32| (self.get(level).floor > 0).then(|| self.get(level).outer);
        std::iter::successors(Some(lines.level), outer).map(|level| self.get(level).id)
    }

    /// Starts a line whose first token is `first`, which must then be given to [`Indentation::read`].
    pub fn start_line(
        &mut self,
        lines: &mut Indentation,
        indent: u32,
        offset: u32,
        first: Seen,
    ) -> Option<Misfit> {
        let (index, outermost_closed) = self.end_line(lines);
        // Two lost closers are not made good by closing both blocks where the inner one ends.
        if lines.inserted_closers > 1 && outermost_closed.is_some_and(|opener| opener < indent) {
            lines.penalty = lines.penalty.saturating_add(EARLY_CLOSE_PENALTY);
        }
        let mut level = self.get(index);
        let is_closer = first.is_literal
            && first.cost < lines.cost
            && level.opener.is_some()
            && (first.cost <= level.floor || first.role.closes());
        let penalty = if is_closer {
            2 * u32::from(Some(indent) != level.opener)
        } else {
            level.take_line(indent)
        };
        let is_new = penalty > 0 && (is_closer || level.stray != Some(indent));
        level.stray = (penalty > 0).then_some(indent);

        let old = self.get(index);
        let is_changed = (level.body, level.stray) != (old.body, old.stray);
        *lines = Indentation {
            level: if is_changed { self.add(level) } else { index },
            indent,
            start: offset,
            least: lines.cost,
            has_insertion: false,
            inserted_closers: 0,
            penalty: lines.penalty.saturating_add(penalty),
            ..*lines
        };
        is_new.then_some(Misfit { level: level.id, is_closer })
    }

    /// Closes and opens levels as the current line did. Gives the innermost, and if the line opened
    /// none, the indentation of the outermost that it closed.
    fn end_line(&mut self, lines: &Indentation) -> (u32, Option<u32>) {
        let (mut index, mut indent, mut closed) = (lines.level, lines.indent, None);
        // A line such as `b) {` goes on with the line that opened its `(`, and takes its indentation.
        loop {
            let level = self.get(index);
            if lines.least >= level.cost {
                break;
            }
            indent = level.opener.map_or(indent, |opener| opener.min(indent));
            if lines.least > level.floor {
                index = self.add(Level { cost: lines.least, body: None, stray: None, ..level });
                break;
            }
            (index, closed) = (level.outer, level.opener);
        }
        if lines.cost <= lines.least {
            return (index, closed);
        }
        let opened = self.add(Level {
            outer: index,
            floor: lines.least,
            cost: lines.cost,
            opener: Some(indent),
            id: lines.start,
            body: None,
            stray: None,
            is_inserted: lines.has_insertion,
        });
        (opened, None)
    }

    fn get(&self, index: u32) -> Level {
        self.0[index as usize]
    }

    fn add(&mut self, level: Level) -> u32 {
        self.0.push(level);
        self.0.len() as u32 - 1
    }
}

impl Level {
    /// Gives the penalty of a line in this level. The first line sets the standard for the rest.
    fn take_line(&mut self, indent: u32) -> u32 {
        let is_deeper = Some(indent) > self.opener;
        // Some authors do not indent a body at all, but a repair must not invent such a body.
        let is_flat = Some(indent) == self.opener && !self.is_inserted;
        if self.body.is_none() && is_flat || is_deeper && self.body <= self.opener {
            self.body = Some(indent);
        }
        match self.body {
            Some(body) if body == indent => 0,
            // Words such as `else` stand level with the opener, so that is the lesser sign.
            _ if Some(indent) >= self.opener => 1,
            _ => 2,
        }
    }
}

impl Indentation {
    /// Takes note of a token on the current line.
    pub fn read(&mut self, token: Seen) {
        self.inserted_closers = self
            .inserted_closers
            .saturating_add(u8::from(token.is_inserted && token.role.closes()));
        let before = self.cost;
        match token.role {
            // A `,` asks for another item, but that is a sibling of the one before it.
            Punctuation::Separates | Punctuation::Terminates => {
                self.cost = self.cost.min(token.cost)
            }
            // A bracket opens a level even where it stands for a value that was needed anyway.
            Punctuation::Opens(_) => {
                (self.cost, self.least) = (token.cost, self.least.min(token.cost - 1).max(1));
            }
            _ => self.cost = token.cost,
        }
        self.least = self.least.min(self.cost);
        self.has_insertion |= token.is_inserted && self.cost > before;
    }
}
