//! What generated code can tell the scanner without its lexicon.

use super::first_bytes::Next;
use super::lexeme::Kind;

/// Quicker ways to what the lexicon says of the ordinary tokens of the main mode.
pub trait Shortcuts {
    /// Moves `offset` past blanks and comments, and gives the token there if it is plain to see.
    fn look(text: &[u8], offset: &mut usize) -> Next;

    /// Whether `look` may pass over text that starts with this byte.
    fn may_pass(byte: u8) -> bool;

    /// Whether a token that starts with this byte is likely to be a sign such as `==`.
    fn is_sign(byte: u8) -> bool;

    /// The kind and the length of the token at the start of `rest`. `None` leaves it to the lexicon,
    /// as it must if a pattern with an anchor can start so.
    fn read(rest: &str) -> Option<(Kind, usize)>;
}

/// The lexicon reads everything.
#[derive(Clone, Copy, Debug)]
pub struct NoShortcuts;

impl Shortcuts for NoShortcuts {
    fn look(_: &[u8], _: &mut usize) -> Next {
        Next::Other
    }

    fn may_pass(_: u8) -> bool {
        false
    }

    fn is_sign(_: u8) -> bool {
        false
    }

    fn read(_: &str) -> Option<(Kind, usize)> {
        None
    }
}
