//! From text to tokens. The rest of the runtime sees them only through a [`TokenSource`].
//!
//! Most generated parsers use `Generated`, which is logos behind the shortcuts of [`FirstBytes`].
//! A grammar with modes, layout or contextual tokens uses a [`Scanner`], as `ll1gen parse` always
//! does.

mod lexeme;
mod runs;

mod automaton;
mod dead_ends;
mod delimited;
mod first_bytes;
mod interner;
mod keywords;
mod shortcuts;
mod source;

mod lexicon;
mod lines;
mod read;
mod scanner;
mod segments;

mod generated;
mod pieces;

pub use delimited::{Delimited, Unterminated};
pub use first_bytes::FirstBytes;
pub(crate) use generated::{Generated, kind_of, variant, with_lexer};
pub use generated::{Mode, TokenKind, by_lexicon, close, close_and_skip, keyword, skip};
pub(crate) use interner::Interner;
pub use keywords::{Keywords, Slot};
pub use lexeme::{Gap, Kind, LINE_ENDS, Lexeme};
pub use lexicon::Lexicon;
pub(crate) use lines::indent;
pub use pieces::{Piece, PieceKind, Pieces};
pub use scanner::Scanner;
pub use segments::parsed_segments;
pub(crate) use segments::segments_with_text;
pub use source::{
    Amendment, CanStand, Checkpoint, Lexer, Reindent, Segment, Sensitivity, TokenSource,
};
