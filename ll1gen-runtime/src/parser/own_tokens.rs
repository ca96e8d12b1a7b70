//! Tokens from a program's own lexer: checked, and then read as any others.

use std::any::TypeId;
use std::ops::Range;

use crate::error::{ErrorKind, SyntaxError};
use crate::lex::{
    Checkpoint, Interner, Kind, Lexeme, Piece, PieceKind, Reindent, TokenKind, TokenSource,
    Unterminated, kind_of,
};
use crate::table::Grammar;
use crate::text::{Span, first_offset};

/// An item that [`Parser::parse_tokens`](crate::Parser::parse_tokens) takes.
///
/// It is a [`Piece`] of the generated `lexer::tokens`, or a kind and a place: `(TokenKind::Name,
/// 0..3)`. To pass on skipped or invalid text too, give a [`PieceKind`] as the kind. The place is a
/// `Range<usize>` or a [`Span`].
pub trait OwnToken {
    /// The generated `lexer::TokenKind`.
    type Kind: TokenKind;

    /// What it is, and its bytes in the text.
    fn into_parts(self) -> (PieceKind<Self::Kind>, Range<usize>);
}

impl<K: TokenKind> OwnToken for Piece<'_, K> {
    type Kind = K;

    fn into_parts(self) -> (PieceKind<K>, Range<usize>) {
        (self.kind(), self.range())
    }
}

impl<K: TokenKind, R: Into<Range<usize>>> OwnToken for (K, R) {
    type Kind = K;

    fn into_parts(self) -> (PieceKind<K>, Range<usize>) {
        (PieceKind::Token(self.0), self.1.into())
    }
}

impl<K: TokenKind, R: Into<Range<usize>>> OwnToken for (PieceKind<K>, R) {
    type Kind = K;

    fn into_parts(self) -> (PieceKind<K>, Range<usize>) {
        (self.0, self.1.into())
    }
}

/// The tokens as the program gave them, but for skipped text.
#[derive(Clone, Debug)]
pub(crate) struct OwnTokens {
    lexer: TypeId,
    tokens: Vec<(Kind, Range<usize>)>,
}

impl OwnTokens {
    pub fn collect<T: OwnToken>(items: impl IntoIterator<Item = T>) -> Self {
        let tokens = items.into_iter().filter_map(|item| match item.into_parts() {
            (PieceKind::Token(kind), range) => Some((kind_of(kind), range)),
            (PieceKind::Invalid, range) => Some((Kind::INVALID, range)),
            (PieceKind::Skipped(_) | PieceKind::ByteOrderMark, _) => None,
        });
        Self { lexer: TypeId::of::<T::Kind>(), tokens: tokens.collect() }
    }

    /// The tokens, if all lie in the text in order. `lexer` is the parser's type of token.
    pub fn check(
        &self,
        lexer: TypeId,
        grammar: &Grammar,
        text: &str,
    ) -> Result<Vec<Lexeme>, SyntaxError> {
        assert!(self.lexer == lexer, "these tokens are of another grammar than the parser");
        if u32::try_from(text.len()).is_err() {
            // The parse will say that the text is too large.
            return Ok(Vec::new());
        }
        let (mut lexemes, mut done) = (Vec::with_capacity(self.tokens.len()), 0);
        for (kind, range) in self.tokens.iter().cloned() {
            let Range { start, end } = range;
            // No token has the byte-order mark.
            let span = || Span::new(start.max(first_offset(text))..end.max(first_offset(text)));
            let can_split = grammar.readings(kind).any(|reading| reading.length.is_some());
            let fault = if end < start {
                "ends before it starts"
            } else if end > text.len() {
                "is not within the text"
            } else if start < done {
                "starts before the end of the token before it"
            } else if text.get(range).is_none() {
                "starts or ends inside a character"
            } else if kind == Kind::INVALID && span().is_empty() && grammar.layout.is_none() {
                "is empty"
            } else if can_split && !is_spelt(grammar, kind, &text[span().range()]) {
                "does not have the text that `%split` needs"
            } else {
                lexemes.push(Lexeme::new(kind, span()));
                done = end;
                continue;
            };
            let message = format!(
                "the lexer gave {} at {start}..{end}, which {fault}",
                grammar.spelling(kind)
            );
            return Err(SyntaxError::new(ErrorKind::BadSpan, text, Span::new(done..done), message));
        }
        Ok(lexemes)
    }
}

fn is_spelt(grammar: &Grammar, kind: Kind, text: &str) -> bool {
    grammar.literal(kind).is_some_and(|literal| literal.eq_ignore_ascii_case(text))
}

/// Checked tokens as a source for recovery. Unlike the driver's `TokenList` it can go to any offset
/// in the text, even one inside a token.
pub(crate) struct OwnSource<'a> {
    grammar: &'a Grammar,
    tokens: &'a [Lexeme],
    offset: u32,
    state: ListState,
    states: Interner<ListState>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct ListState {
    /// The index of the next token.
    next: usize,
    /// If recovery has dropped an `INDENT`: the index of its `DEDENT`, and the number of the state
    /// that has the next such pair further out.
    dropped: Option<(usize, u32)>,
}

impl<'a> OwnSource<'a> {
    pub fn new(grammar: &'a Grammar, tokens: &'a [Lexeme]) -> Self {
        Self { grammar, tokens, offset: 0, state: ListState::default(), states: Interner::new() }
    }

    /// What is left of a token, after a split or a string that recovery has passed over.
    fn rest_of(&self, whole: Lexeme) -> Lexeme {
        let (start, length) = (self.offset as usize, (whole.span.end - self.offset) as usize);
        let literal =
            self.grammar.literal(whole.kind).filter(|text| text.len() == whole.span.len());
        let rest =
            literal.filter(|_| self.grammar.readings(whole.kind).any(|r| r.length.is_some()));
        let (kind, length) = rest.map_or((Kind::INVALID, length), |text| {
            self.grammar.longest_literal(&text[text.len() - length..])
        });
        Lexeme::new(kind, Span::new(start..start + length))
    }
}

impl TokenSource for OwnSource<'_> {
    fn next(&mut self) -> Option<Lexeme> {
        while let Some((dedent, outer)) = self.state.dropped
            && dedent <= self.state.next
        {
            let next = self.state.next.max(dedent + 1);
            self.state = ListState { next, ..self.states[outer] };
        }
        let whole = *self.tokens.get(self.state.next)?;
        let token = if whole.span.start < self.offset { self.rest_of(whole) } else { whole };
        self.offset = token.span.end;
        self.state.next += usize::from(token.span.end == whole.span.end);
        Some(token)
    }

    fn save(&mut self) -> Checkpoint {
        Checkpoint { offset: self.offset, state: self.states.number(self.state) }
    }

    fn restore(&mut self, checkpoint: Checkpoint) {
        (self.offset, self.state) = (checkpoint.offset, self.states[checkpoint.state]);
        // The offset may have been moved. Only among empty tokens does it leave a choice.
        let is_behind =
            |token: &Lexeme| token.span.start < self.offset && token.span.end <= self.offset;
        let first = self.tokens.partition_point(is_behind);
        let last = self.tokens.partition_point(|token| token.span.end <= self.offset);
        self.state.next = self.state.next.clamp(first, last);
    }

    fn unterminated(&self) -> Option<Unterminated> {
        None
    }

    /// The lexer has already settled the levels, so all that can be done is to drop a block.
    fn reindent(&mut self, level: Reindent) {
        let Some([_, indent, dedent]) = self.grammar.layout else { return };
        let rest = &self.tokens[self.state.next..];
        let opens = rest.first().is_some_and(|token| token.kind == indent);
        if !opens || !matches!(level, Reindent::Stays | Reindent::Shifts) {
            return;
        }
        let mut depth = 0;
        let closer = rest.iter().position(|token| {
            depth += i64::from(token.kind == indent) - i64::from(token.kind == dedent);
            depth == 0
        });
        if let Some(closer) = closer {
            self.state.dropped = Some((self.state.next + closer, self.states.number(self.state)));
        }
        self.next();
    }
}
