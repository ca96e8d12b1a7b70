//! The seam through which tokens reach the driver, prediction and recovery.

use super::delimited::Unterminated;
use super::lexeme::{Kind, Lexeme};
use crate::text::Span;

/// Says whether the parser can take a kind of token next.
pub(super) type CanStand<'a> = dyn FnMut(Kind) -> bool + 'a;

/// A lexer over one text, which can go back to where it has been.
pub trait TokenSource {
    /// The next token that is not skipped, or `None` at the end. No contextual token is read.
    fn next(&mut self) -> Option<Lexeme>;

    /// The next token, if it is quick to read and does not depend on what can stand. Otherwise the
    /// source stays as it is. `previous` is the token that the parser has just taken from it.
    #[inline(always)]
    fn next_quickly(&mut self, _previous: Lexeme) -> Option<Lexeme> {
        None
    }

    /// As `next`, but contextual tokens are read where the parser says that they can stand.
    ///
    /// `can_stand` is asked about kinds as the lexer gives them, and only if `is_contextual`.
    #[inline(always)]
    fn next_where(&mut self, _can_stand: &mut dyn FnMut(Kind) -> bool) -> Option<Lexeme> {
        self.next()
    }

    /// As `next_where`, but skipped text comes too, if the source knows of any.
    fn next_cut(&mut self, can_stand: &mut dyn FnMut(Kind) -> bool) -> Option<Cut> {
        self.next_where(can_stand).map(Cut::Token)
    }

    /// Whether the grammar has contextual tokens.
    fn is_contextual(&self) -> bool {
        false
    }

    /// Whether the very next token may depend on what can stand, when the parser has just taken
    /// a `previous`. If not, `next` is as good as `next_where`, and quicker.
    #[inline(always)]
    fn may_ask(&self, _previous: Kind) -> bool {
        self.is_contextual()
    }

    /// Whether a token may have no text, as those of layout have none.
    #[inline(always)]
    fn has_empty_tokens(&self) -> bool {
        true
    }

    /// Whether a token can change how later text is read, as modes and layout make it.
    fn has_state(&self) -> bool {
        false
    }

    /// All that decides which tokens come next.
    fn save(&mut self) -> Checkpoint;

    /// Goes back, or forward, to what `save` gave. A checkpoint stays good for the whole parse.
    fn restore(&mut self, checkpoint: Checkpoint);

    /// Why the token that `next` just gave is invalid, if it is for want of a closer.
    fn unterminated(&self) -> Option<Unterminated>;

    /// Goes on as if a token of this kind, with no text, had just been read: an assumed `)` closes
    /// a bracket, and an assumed quote leaves the mode of its string.
    fn assume(&mut self, _kind: Kind) {}

    /// Goes on as if the text did not have `token`. The source must stand just before it.
    fn discard(&mut self, token: Lexeme) {
        let before = self.save();
        self.restore(before.moved_to(token.span.end()));
    }

    /// Reads only the first `length` bytes of `token`, as a `kind`, and the rest anew. The source
    /// must stand just after `token`.
    fn split(&mut self, token: Lexeme, kind: Kind, length: u32) -> Lexeme {
        let first = Span::new(token.span.start()..token.span.start() + length as usize);
        let after = self.save();
        self.restore(after.moved_to(first.end()));
        self.assume(kind);
        Lexeme::new(kind, first)
    }

    /// Under `%layout`: reads the coming line at another level than its column says, and keeps
    /// later lines in balance. The source must stand before that line's first token, `INDENT` and
    /// `DEDENT` included.
    fn reindent(&mut self, _level: Reindent) {}
}

/// A stretch of text as the lexer cut it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    /// A token for the parser, or invalid text.
    Token(Lexeme),
    /// A `%skip`.
    Skipped(Lexeme),
}

impl Cut {
    /// Its kind and place.
    #[must_use]
    pub fn lexeme(self) -> Lexeme {
        let (Self::Token(lexeme) | Self::Skipped(lexeme)) = self;
        lexeme
    }
}

/// The level at which to read a line whose indentation is a mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reindent {
    /// It opens a block.
    Opens,
    /// This one line belongs to the innermost open block.
    Stays,
    /// This line, and the following ones at its column, belong to the innermost open block.
    Shifts,
    /// It closes this many blocks, or all if there are fewer.
    Closes(u32),
    /// It is read as if it started at this column.
    At(u32),
}

/// The state of a [`TokenSource`] between two tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Checkpoint {
    /// Where the next token is looked for.
    pub offset: u32,
    /// The source's own number for all else that it keeps track of. It starts at 0, and equal
    /// states have equal numbers.
    pub state: u32,
}

impl Checkpoint {
    /// The checkpoint of a source that keeps track of nothing but its offset.
    #[must_use]
    #[inline]
    pub fn at(offset: usize) -> Self {
        Self { offset: offset as u32, state: 0 }
    }

    /// The same state at another place: for passing over text that is no token.
    #[must_use]
    pub fn moved_to(self, offset: usize) -> Self {
        Self { offset: offset as u32, ..self }
    }
}
