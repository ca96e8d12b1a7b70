//! The bridge to a generated logos lexer.

use logos::{Filter, FilterResult, Lexer, Logos};

use crate::delimited::Delimited;
use crate::lexeme::{Kind, Lexeme, Scanner, Unterminated, first_offset};
use crate::span::Span;

/// A generated enum of tokens. Its variants are in the order in which the table declares them.
pub trait TokenKind:
    for<'a> Logos<'a, Source = str, Extras = Mode, Error = ()> + Copy + 'static
{
    /// The tokens that soft keywords can stand for. Only the recursive-descent back end lists them.
    const NAMES: &'static [Self] = &[];

    /// The position of the variant.
    fn index(self) -> u32;
}

/// What a lexer and its callbacks tell each other.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mode {
    keeps_skipped: bool,
    was_skipped: bool,
    /// The token that lacks its closer, and the length of its opener.
    unterminated: Option<(&'static Delimited<'static>, usize)>,
}

impl Mode {
    pub(crate) fn keeping_skipped() -> Self {
        Self { keeps_skipped: true, ..Self::default() }
    }

    pub(crate) fn take_skipped(&mut self) -> bool {
        std::mem::take(&mut self.was_skipped)
    }
}

/// The callback of a `%skip` with a pattern.
#[inline]
pub fn skip<K: TokenKind>(lexer: &mut Lexer<'_, K>) -> Filter<()> {
    if lexer.extras.keeps_skipped {
        lexer.extras.was_skipped = true;
        Filter::Emit(())
    } else {
        Filter::Skip
    }
}

/// The callback of a delimited `%token`. One that is never closed is invalid to the end of the text.
pub fn close<K: TokenKind>(lexer: &mut Lexer<'_, K>, token: &'static Delimited<'static>) -> bool {
    let length = token.length(lexer.slice(), lexer.remainder());
    if length.is_none() {
        lexer.extras.unterminated = Some((token, lexer.slice().len()));
    }
    lexer.bump(length.unwrap_or(lexer.remainder().len()));
    length.is_some()
}

/// The callback of a delimited `%skip`.
pub fn close_and_skip<K: TokenKind>(
    lexer: &mut Lexer<'_, K>,
    token: &'static Delimited<'static>,
) -> FilterResult<(), ()> {
    if !close(lexer, token) {
        return FilterResult::Error(());
    }
    match skip(lexer) {
        Filter::Emit(()) => FilterResult::Emit(()),
        Filter::Skip => FilterResult::Skip,
    }
}

/// A generated lexer over a text of less than 4 GiB.
pub(crate) struct Generated<'a, K: TokenKind>(Lexer<'a, K>);

impl<'a, K: TokenKind> Generated<'a, K> {
    #[inline]
    pub fn new(text: &'a str) -> Self {
        Self::at(text, first_offset(text))
    }

    #[inline]
    fn at(text: &'a str, offset: usize) -> Self {
        let mut lexer = Lexer::new(text);
        lexer.bump(offset);
        Self(lexer)
    }

    /// The next token's variant, or `None` at the end or for invalid text, and its place.
    #[inline]
    pub fn next_variant(&mut self) -> (Option<Result<K, ()>>, Span) {
        let variant = self.0.next();
        let range = self.0.span();
        (variant, Span { start: range.start as u32, end: range.end as u32 })
    }
}

impl<K: TokenKind> Scanner for Generated<'_, K> {
    #[inline]
    fn next(&mut self) -> Option<Lexeme> {
        let (variant, span) = self.next_variant();
        let kind = variant?.map_or(Kind::INVALID, |variant| Kind::declared(variant.index()));
        Some(Lexeme { kind, span })
    }

    fn seek(&mut self, offset: usize) {
        *self = Self::at(self.0.source(), offset);
    }

    fn unterminated(&self) -> Option<Unterminated> {
        let (token, opener_len) = self.0.extras.unterminated?;
        let closer = token.closer(self.0.slice().get(..opener_len)?).into_owned();
        Some(Unterminated { name: token.name.into(), opener_len, closer })
    }
}
