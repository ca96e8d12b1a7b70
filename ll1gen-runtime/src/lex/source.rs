//! The seam through which tokens reach the driver, prediction and recovery.

use super::delimited::Unterminated;
use super::lexeme::{Gap, Kind, Lexeme};

/// Says whether the parser can take a kind of token next.
pub type CanStand<'a> = dyn FnMut(Kind) -> bool + 'a;

/// The tokens of one text, in a form that can go back to where it has been.
pub trait TokenSource {
    /// The next token that is not skipped, or `None` at the end. A contextual token is read only
    /// where `can_stand` allows its kind, and so never without that.
    fn next(&mut self, can_stand: Option<&mut CanStand<'_>>) -> Option<Lexeme>;

    /// All that decides which tokens come next.
    fn save(&mut self) -> Checkpoint;

    /// Goes back, or forward, to what `save` gave. A checkpoint stays good for the whole parse.
    fn restore(&mut self, checkpoint: Checkpoint);

    /// The token after a checkpoint, and the checkpoint after that, in one call.
    fn read_at(
        &mut self,
        at: Checkpoint,
        can_stand: &mut CanStand<'_>,
    ) -> Option<(Lexeme, Checkpoint)> {
        self.restore(at);
        Some((self.next(Some(can_stand))?, self.save()))
    }

    /// Goes on as if the text were other than it is.
    fn amend(&mut self, amendment: Amendment);

    /// Why the token that `next` just gave is invalid, if it is for want of a closer.
    fn unterminated(&mut self) -> Option<Unterminated>;

    /// The index of the current mode. The main one has 0.
    fn mode(&self) -> usize {
        0
    }

    /// Lends `read` the same source over another text, in which the checkpoints of this one hold.
    /// Does nothing if the source cannot read text.
    fn over(&mut self, _text: &str, _read: &mut dyn FnMut(&mut dyn TokenSource)) {}

    /// What a token depends on, beside its text.
    fn sensitivity(&self) -> Sensitivity {
        Sensitivity::default()
    }
}

impl TokenSource for &mut dyn TokenSource {
    fn next(&mut self, can_stand: Option<&mut CanStand<'_>>) -> Option<Lexeme> {
        (**self).next(can_stand)
    }

    fn save(&mut self) -> Checkpoint {
        (**self).save()
    }

    fn restore(&mut self, checkpoint: Checkpoint) {
        (**self).restore(checkpoint);
    }

    fn amend(&mut self, amendment: Amendment) {
        (**self).amend(amendment);
    }

    fn unterminated(&mut self) -> Option<Unterminated> {
        (**self).unterminated()
    }

    fn mode(&self) -> usize {
        (**self).mode()
    }

    fn over(&mut self, text: &str, read: &mut dyn FnMut(&mut dyn TokenSource)) {
        (**self).over(text, read);
    }

    fn sensitivity(&self) -> Sensitivity {
        (**self).sensitivity()
    }
}

/// A source that reads the text itself. It has quick ways for the driver, and knows what it skips.
pub trait Lexer: TokenSource {
    /// Whether a token may have no text, as those of layout have none.
    const HAS_EMPTY_TOKENS: bool;

    /// Whether it measures the gap before each token.
    const READS_GAPS: bool = false;

    /// The next token, if it is quick to read and does not depend on what can stand. Otherwise the
    /// lexer stays as it is. `previous` is the token that the parser has just taken from it.
    /// `approve` has the last word on the token.
    fn next_quickly(
        &mut self,
        previous: Lexeme,
        approve: impl FnOnce(Lexeme) -> Option<Lexeme>,
    ) -> Option<Lexeme>;

    /// Whether the very next token may depend on what can stand, after a `previous`.
    fn may_ask(&self, previous: Kind) -> bool;

    /// Goes on after a token that starts here, if its kind shows that it switches no mode. Says
    /// whether it did. From then on only segments with text are right.
    fn pass_simple(&mut self, token: Lexeme) -> bool;

    /// As `next`, but skipped text comes too.
    fn next_segment(&mut self, can_stand: &mut CanStand<'_>) -> Option<Segment>;
}

/// What the tokens of a source depend on, beside their text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sensitivity {
    /// On what can stand, as contextual tokens do.
    pub to_parser: bool,
    /// On the tokens before, as under modes and layout.
    pub to_earlier_tokens: bool,
}

/// A way to read on as if the text were other than it is.
#[derive(Clone, Copy, Debug)]
pub enum Amendment {
    /// A token of this kind, with no text, has just been read. An assumed `)` closes a bracket, and
    /// an assumed quote leaves the mode of its string.
    Assume(Kind),
    /// The text up to this offset is not there, though it still sets its line's indentation.
    SkipTo(usize),
    /// The literal just read has had no effect, and reading goes on at this offset inside it.
    RewindTo(usize),
    /// Under `%layout`: the coming line is at another level than its column says, and later lines
    /// stay in balance. This must come before that line's `INDENT` or `DEDENT`.
    Reindent(Reindent),
    /// The coming token has this gap before it.
    Regap(Gap),
    /// `%insert` puts nothing before the coming token.
    NoInsertion,
}

/// A stretch of text as the lexer cut it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Segment {
    /// A token for the parser, or invalid text.
    Token(Lexeme),
    /// A `%skip`.
    Skipped(Lexeme),
}

impl Segment {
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
    /// The place after the end of the input has been taken.
    pub(crate) const PAST_END: Self = Self { offset: u32::MAX, state: u32::MAX };

    /// The checkpoint of a source that keeps track of nothing but its offset.
    #[must_use]
    #[inline]
    pub fn at(offset: usize) -> Self {
        Self { offset: offset as u32, state: 0 }
    }

    /// The same state at another place in the text of a [`Lexer`].
    pub(super) fn moved_to(self, offset: usize) -> Self {
        Self { offset: offset as u32, ..self }
    }
}
