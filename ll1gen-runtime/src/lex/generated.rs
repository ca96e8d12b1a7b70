//! The bridge to a generated logos lexer.

use logos::{Filter, FilterResult, Lexer, Logos};

use super::delimited::{Delimited, Unterminated};
use super::first_bytes::{FirstBytes, Next};
use super::keywords::Keywords;
use super::lexeme::{Kind, Lexeme};
use super::lexicon::Lexicon;
use super::scanner::Scanner;
use super::shortcuts::Shortcuts;
use super::source::{self, Amendment, CanStand, Checkpoint, Segment, TokenSource};
use crate::text::{Span, first_offset};

/// A generated enum of tokens. Its variants are in the order in which the table declares them.
pub trait TokenKind:
    for<'a> Logos<'a, Source = str, Extras = Mode, Error = ()> + Copy + 'static
{
    /// What can be read without calling logos.
    const FIRST_BYTES: &'static FirstBytes;

    /// The literals that are looked up after a name has matched.
    const KEYWORDS: &'static Keywords<Self> = &Keywords::NONE;

    /// Every variant, in order, if there is a lexicon or the back end is recursive descent.
    const ALL: &'static [Self] = &[];

    /// Whether the grammar has modes, layout, line ends or contextual tokens, and so a lexicon.
    const IS_CONTEXT_SENSITIVE: bool = false;

    /// Whether the grammar has `%same_line`, `%adjacent` or `%insert`.
    const READS_GAPS: bool = false;

    /// All tokens as tables, if there are any that logos does not read.
    const LEXICON: Option<fn() -> &'static Lexicon> = None;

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
    is_unterminated_skip: bool,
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

/// The callback of a delimited `%token`. One that is never closed is invalid to the end of the
/// text.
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
        lexer.extras.is_unterminated_skip = true;
        return FilterResult::Error(());
    }
    match skip(lexer) {
        Filter::Emit(()) => FilterResult::Emit(()),
        Filter::Skip => FilterResult::Skip,
    }
}

/// In the callback of a name: the keyword that it is.
#[inline]
pub fn keyword<K: TokenKind>(lexer: &Lexer<'_, K>) -> Option<K> {
    K::KEYWORDS.find(lexer.slice())
}

/// The callback of a character that starts no token which logos knows. The lexicon reads on.
pub fn by_lexicon<K: TokenKind>(lexer: &mut Lexer<'_, K>) -> FilterResult<K, ()> {
    let lexicon = K::LEXICON.expect("a lexer with this callback has a lexicon")();
    let (matcher, end) = lexicon.read_in_main(lexer.source(), lexer.span().start);
    lexer.bump(end - lexer.span().end);
    match matcher {
        None => FilterResult::Error(()),
        Some(matcher) if matcher.is_skipped && matches!(skip(lexer), Filter::Skip) => {
            FilterResult::Skip
        }
        Some(matcher) => FilterResult::Emit(variant(matcher.kind)),
    }
}

/// The kind of a variant.
#[inline(always)]
pub(crate) fn kind_of<K: TokenKind>(variant: K) -> Kind {
    Kind::declared(variant.index())
}

/// The variant of a declared kind, in a lexer that lists them.
pub(crate) fn variant<K: TokenKind>(kind: Kind) -> K {
    K::ALL[kind.index() - Kind::declared(0).index()]
}

/// Evaluates `$body` with the lexer that the tokens `$K` need. Only that one is compiled.
macro_rules! with_lexer {
    ($K:ty, $text:expr, |$lexer:pat_param| $body:expr) => {
        if <$K>::IS_CONTEXT_SENSITIVE {
            let lexicon = <$K>::LEXICON.expect("such a lexer has a lexicon")();
            let $lexer = $crate::lex::Scanner::<$K>::with_shortcuts(lexicon, $text);
            $body
        } else {
            let $lexer = $crate::lex::Generated::<$K>::new($text);
            $body
        }
    };
}
pub(crate) use with_lexer;

impl<K: TokenKind> Shortcuts for K {
    #[inline(always)]
    fn look(text: &[u8], offset: &mut usize) -> Next {
        K::FIRST_BYTES.look(
            text,
            offset,
            #[inline(always)]
            |text, length| K::KEYWORDS.find_ascii(text, length).map(kind_of),
        )
    }

    fn may_pass(byte: u8) -> bool {
        K::FIRST_BYTES.may_pass(byte)
    }

    #[inline(always)]
    fn is_sign(byte: u8) -> bool {
        K::FIRST_BYTES.is_sign(byte)
    }

    #[inline]
    fn read(rest: &str) -> Option<(Kind, usize)> {
        let mut lexer = Lexer::<K>::with_extras(rest, Mode::keeping_skipped());
        let variant = lexer.next()?.ok()?;
        Some((kind_of(variant), lexer.span().end))
    }
}

/// A generated lexer over a text of less than 4 GiB.
pub(crate) struct Generated<'a, K: TokenKind> {
    lexer: Lexer<'a, K>,
    /// Where the next token is looked for. The lexer may be further back.
    offset: usize,
}

impl<'a, K: TokenKind> Generated<'a, K> {
    #[inline]
    pub fn new(text: &'a str) -> Self {
        Self { lexer: Lexer::new(text), offset: first_offset(text) }
    }

    /// The first token from an offset on.
    #[inline(always)]
    pub fn next_from(&mut self, mut start: usize) -> Option<Lexeme> {
        match K::look(self.lexer.source().as_bytes(), &mut start) {
            Next::Token(kind, end) => {
                self.offset = end;
                Some(Lexeme::new(kind, Span { start: start as u32, end: end as u32 }))
            }
            Next::Other => {
                let kind = self.lex(start)?;
                let start = self.lexer.span().start as u32;
                Some(Lexeme::new(kind, Span { start, end: self.offset as u32 }))
            }
            Next::End => None,
        }
    }

    /// Undoes the reading of what came after a token, and gives no token.
    #[inline(always)]
    fn go_back(&mut self, previous: Lexeme) -> Option<Lexeme> {
        if K::READS_GAPS {
            self.restore(Checkpoint::at(previous.span.end()));
        }
        None
    }

    /// Has logos read the token at `start`.
    #[inline(never)]
    fn lex(&mut self, start: usize) -> Option<Kind> {
        self.lexer.bump(start - self.lexer.span().end);
        let variant = self.lexer.next();
        self.offset = self.lexer.span().end;
        Some(variant?.map_or(Kind::INVALID, kind_of))
    }
}

impl<K: TokenKind> TokenSource for Generated<'_, K> {
    fn next(&mut self, _: Option<&mut CanStand<'_>>) -> Option<Lexeme> {
        self.next_from(self.offset)
    }

    fn save(&mut self) -> Checkpoint {
        Checkpoint::at(self.offset)
    }

    fn restore(&mut self, checkpoint: Checkpoint) {
        let offset = checkpoint.offset as usize;
        *self = Self { lexer: Lexer::new(self.lexer.source()), offset };
    }

    fn amend(&mut self, amendment: Amendment) {
        // The offset is all the state that it has.
        if let Amendment::SkipTo(offset) | Amendment::RewindTo(offset) = amendment {
            self.restore(Checkpoint::at(offset));
        }
    }

    fn unterminated(&mut self) -> Option<Unterminated> {
        if let Some(lexicon) = K::LEXICON {
            let mut scanner = Scanner::new(lexicon(), self.lexer.source());
            scanner.restore(Checkpoint::at(self.lexer.span().start));
            scanner.next(None);
            return scanner.unterminated();
        }
        let (token, opener_len) = self.lexer.extras.unterminated?;
        Some(token.unterminated(
            &self.lexer.slice()[..opener_len],
            self.lexer.extras.is_unterminated_skip,
        ))
    }

    fn over(&mut self, text: &str, read: &mut dyn FnMut(&mut dyn TokenSource)) {
        read(&mut Generated::<K>::new(text));
    }
}

impl<K: TokenKind> source::Lexer for Generated<'_, K> {
    const HAS_EMPTY_TOKENS: bool = false;

    /// The offset comes from the caller, which has it in a register.
    #[inline(always)]
    fn next_quickly(
        &mut self,
        previous: Lexeme,
        approve: impl FnOnce(Lexeme) -> Option<Lexeme>,
    ) -> Option<Lexeme> {
        let token =
            approve(self.next_from(previous.span.end()).or_else(|| self.go_back(previous))?);
        token.or_else(|| self.go_back(previous))
    }

    #[inline(always)]
    fn may_ask(&self, _: Kind) -> bool {
        false
    }

    #[inline]
    fn pass_simple(&mut self, token: Lexeme) -> bool {
        self.offset = token.span.end();
        true
    }

    fn next_segment(&mut self, _: &mut CanStand<'_>) -> Option<Segment> {
        self.lexer.bump(self.offset - self.lexer.span().end);
        self.lexer.extras.keeps_skipped = true;
        let variant = self.lexer.next();
        self.lexer.extras.keeps_skipped = false;
        self.offset = self.lexer.span().end;
        let kind = variant?.map_or(Kind::INVALID, kind_of);
        let lexeme = Lexeme::new(kind, Span::new(self.lexer.span()));
        let is_skipped = self.lexer.extras.take_skipped();
        Some(if is_skipped { Segment::Skipped(lexeme) } else { Segment::Token(lexeme) })
    }
}
