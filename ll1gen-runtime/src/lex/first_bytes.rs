//! Tokens, white space and comments that their first bytes give away, and that so need no call of
//! the lexer.

use super::lexeme::Kind;
use super::runs::{digits_end, name_end, plain_text_end, spaces_end};

/// What each byte is when a token starts with it.
#[derive(Clone, Debug)]
pub struct FirstBytes {
    classes: [Class; 256],
    /// The token that a byte is whatever follows it, or else `END`. These are the most common.
    singles: [Kind; 256],
    /// For a sign or a quote: its token.
    kinds: [Kind; 256],
    /// The quote, if there is just one. As a constant it is quicker to look for.
    only_quote: Option<u8>,
    escapes: &'static [u8],
    comments: &'static [(&'static [u8], &'static [u8])],
    /// What each byte is after some of a word.
    in_word: [InWord; 256],
    /// The token that a word is, unless it is a keyword.
    name: Option<Kind>,
    /// Whether every ASCII letter, digit and `_` continues a word.
    has_usual_words: bool,
    /// The bytes after which a sign may be the start of a longer token, if the lexer has signs.
    after_sign: Option<[bool; 256]>,
    /// The tokens that a number is, without a fraction and with one.
    numbers: [Option<Kind>; 2],
}

#[derive(Clone, Copy, Debug)]
enum Class {
    Blank,
    Quote,
    Number,
    Word,
    Sign,
    Comment,
    Other,
}

#[derive(Clone, Copy, Debug)]
enum InWord {
    Continues,
    Ends,
    /// Only the lexer can tell.
    Unknown,
}

/// The bytes after which only the lexer can tell where a number ends.
const AFTER_NUMBER: [bool; 256] = or_beyond_ascii(b"0-9A-Za-z_.'$\\");

/// What comes at an offset, after any blanks and comments.
#[derive(Clone, Copy, Debug)]
pub enum Next {
    /// A token, and where it ends.
    Token(Kind, usize),
    /// Something for the lexer to read.
    Other,
    End,
}

impl FirstBytes {
    /// Any run of `blanks` is skipped, and is part of no longer token. Each of `tokens` is an
    /// ASCII byte that is a whole token whatever follows it, with that token's position in its
    /// enum.
    #[must_use]
    pub const fn new(mut blanks: &[u8], mut tokens: &[(u8, u16)]) -> Self {
        let mut singles = [Kind::END; 256];
        while let [(byte, position), rest @ ..] = tokens {
            singles[*byte as usize] = kind(*position);
            tokens = rest;
        }
        let mut classes = [Class::Other; 256];
        while let [blank, rest @ ..] = blanks {
            classes[*blank as usize] = Class::Blank;
            blanks = rest;
        }
        Self {
            singles,
            classes,
            kinds: [Kind::INVALID; 256],
            only_quote: None,
            escapes: &[],
            comments: &[],
            in_word: [InWord::Unknown; 256],
            name: None,
            has_usual_words: false,
            after_sign: None,
            numbers: [None; 2],
        }
    }

    /// Each of `signs` is a whole token, unless a byte of `unless` or one beyond ASCII comes next.
    /// That set is written as for [`words`](Self::words).
    #[must_use]
    pub const fn signs(self, signs: &[(u8, u16)], unless: &[u8]) -> Self {
        Self { after_sign: Some(or_beyond_ascii(unless)), ..self }.with_tokens(Class::Sign, signs)
    }

    /// `0`, `12` and so on are the token `whole`, and `0.5` is the token `fraction`, unless a
    /// letter, a digit, one of `_.'$\` or a byte beyond ASCII comes next. Such a number starts with
    /// a byte of `first`: a digit, or a minus before its digits.
    #[must_use]
    pub const fn numbers(mut self, first: &[u8], whole: u16, fraction: Option<u16>) -> Self {
        let mut byte = b'-';
        while byte <= b'9' {
            if is_in(first, byte) {
                self.classes[byte as usize] = Class::Number;
            }
            byte += 1;
        }
        self.numbers[0] = Some(kind(whole));
        if let Some(fraction) = fraction {
            self.numbers[1] = Some(kind(fraction));
        }
        self
    }

    /// A byte of `first` and any run of `rest` is a keyword or else the token `name`, unless a byte
    /// of `unless` or one beyond ASCII comes next. In these three, `a-z` is a range, and a `-` that
    /// stands for itself comes first.
    #[must_use]
    pub const fn words(mut self, name: u16, first: &[u8], rest: &[u8], unless: &[u8]) -> Self {
        let (mut byte, mut has_usual_words) = (0, true);
        while byte < 128 {
            if is_in(first, byte) {
                self.classes[byte as usize] = Class::Word;
            }
            has_usual_words &= is_in(rest, byte) || !is_in(b"0-9A-Za-z_", byte);
            self.in_word[byte as usize] = match (is_in(rest, byte), is_in(unless, byte)) {
                (true, _) => InWord::Continues,
                (false, true) => InWord::Unknown,
                (false, false) => InWord::Ends,
            };
            byte += 1;
        }
        Self { name: Some(kind(name)), has_usual_words, ..self }
    }

    /// Text between two of one of these quotes is that token, if it holds no backslash and no ASCII
    /// control character, and no third quote follows.
    #[must_use]
    pub const fn quotes(self, quotes: &[(u8, u16)]) -> Self {
        let only_quote = if let [(quote, _)] = quotes { Some(*quote) } else { None };
        Self { only_quote, ..self }.with_tokens(Class::Quote, quotes)
    }

    /// Between any of those quotes a backslash may stand too, with one of these bytes after it.
    #[must_use]
    pub const fn escapes(self, escapes: &'static [u8]) -> Self {
        Self { escapes, ..self }
    }

    /// From each opener up to LF or CRLF is skipped, unless one of the bytes beside it comes next.
    #[must_use]
    pub const fn comments(mut self, comments: &'static [(&'static [u8], &'static [u8])]) -> Self {
        let mut rest = comments;
        while let [(opener, _), later @ ..] = rest {
            self.classes[opener[0] as usize] = Class::Comment;
            rest = later;
        }
        Self { comments, ..self }
    }

    const fn with_tokens(mut self, class: Class, mut tokens: &[(u8, u16)]) -> Self {
        while let [(byte, position), rest @ ..] = tokens {
            self.classes[*byte as usize] = class;
            self.kinds[*byte as usize] = kind(*position);
            tokens = rest;
        }
        self
    }

    /// Whether `look` may pass over text that starts with this byte.
    pub(super) fn may_pass(&self, byte: u8) -> bool {
        matches!(self.classes[usize::from(byte)], Class::Blank | Class::Comment)
    }

    /// Whether this byte is a sign that may be the start of a longer one.
    #[inline(always)]
    pub(super) fn is_sign(&self, byte: u8) -> bool {
        matches!(self.classes[usize::from(byte)], Class::Sign)
    }

    /// Moves `offset` past any blanks and comments. `keyword` looks up the first so many bytes of a
    /// text.
    #[inline(always)]
    pub(super) fn look(
        &self,
        text: &[u8],
        offset: &mut usize,
        keyword: impl FnOnce(&[u8], usize) -> Option<Kind>,
    ) -> Next {
        while let Some(&byte) = text.get(*offset) {
            let (start, index) = (*offset, usize::from(byte));
            // The `match` becomes a jump table, which is slower than these tests of common cases.
            if self.singles[index] != Kind::END {
                return Next::Token(self.singles[index], start + 1);
            }
            if byte == b' ' && self.is_blank(b' ') {
                *offset += 1;
                continue;
            }
            if let Some(quote) = self.only_quote.filter(|&quote| quote == byte) {
                return self.string(text, start, quote).unwrap_or(Next::Other);
            }
            if byte == b'\n' && self.is_blank(b'\n') && self.is_blank(b' ') {
                *offset = spaces_end(text, start + 1);
                continue;
            }
            // The guards let the compiler drop the arms for which a grammar has no tokens.
            let token = match self.classes[index] {
                Class::Blank => {
                    *offset += 1;
                    continue;
                }
                Class::Comment if !self.comments.is_empty() => {
                    let Some(length) = self.comment_length(&text[start..]) else {
                        return Next::Other;
                    };
                    *offset += length;
                    continue;
                }
                Class::Quote if self.only_quote.is_none() => self.string(text, start, byte),
                Class::Number if self.numbers[0].is_some() => self.number(text, start),
                Class::Word if self.name.is_some() => {
                    let Some(end) = self.word_end(text, start + 1) else { return Next::Other };
                    let kind = keyword(&text[start..], end - start).or(self.name);
                    kind.map(|kind| Next::Token(kind, end))
                }
                Class::Sign if self.after_sign.is_some() => self.sign(text, start),
                _ => None,
            };
            return token.unwrap_or(Next::Other);
        }
        Next::End
    }

    #[inline(always)]
    fn is_blank(&self, byte: u8) -> bool {
        matches!(self.classes[usize::from(byte)], Class::Blank)
    }

    #[inline(always)]
    fn sign(&self, text: &[u8], start: usize) -> Option<Next> {
        let goes_on = self.after_sign.as_ref()?[usize::from(*text.get(start + 1)?)];
        (!goes_on).then(|| Next::Token(self.kinds[usize::from(text[start])], start + 1))
    }

    #[inline(always)]
    fn string(&self, text: &[u8], start: usize, quote: u8) -> Option<Next> {
        let mut offset = start + 1;
        loop {
            offset = plain_text_end(text, offset, quote);
            let &[stop, next] = text.get(offset..offset + 2)? else { return None };
            if stop == quote && next != quote {
                return Some(Next::Token(self.kinds[usize::from(quote)], offset + 1));
            }
            if stop != b'\\' || !self.escapes.contains(&next) {
                return None;
            }
            offset += 2;
        }
    }

    #[inline(always)]
    fn number(&self, text: &[u8], start: usize) -> Option<Next> {
        let digits_end = |first| Some(digits_end(text, first)).filter(|&end| end > first);
        let first_digit = start + usize::from(text[start] == b'-');
        let (mut kind, mut end) = (self.numbers[0], digits_end(first_digit)?);
        if text[first_digit] == b'0' && end > first_digit + 1 {
            return None;
        }
        if *text.get(end)? == b'.' {
            (kind, end) = (self.numbers[1], digits_end(end + 1)?);
        }
        if AFTER_NUMBER[usize::from(*text.get(end)?)] {
            None
        } else {
            Some(Next::Token(kind?, end))
        }
    }

    /// The end of a word that goes on at `offset`.
    #[inline(always)]
    fn word_end(&self, text: &[u8], mut offset: usize) -> Option<usize> {
        if self.has_usual_words {
            offset = name_end(text, offset);
        }
        while let Some(&byte) = text.get(offset) {
            match self.in_word[usize::from(byte)] {
                InWord::Ends => break,
                InWord::Continues => offset += 1,
                InWord::Unknown => return None,
            }
        }
        Some(offset)
    }

    #[inline(always)]
    fn comment_length(&self, text: &[u8]) -> Option<usize> {
        let opens = |(opener, unless): &&(&[u8], &[u8])| {
            text.strip_prefix(*opener)
                .and_then(<[_]>::first)
                .is_some_and(|next| !unless.contains(next))
        };
        self.comments.iter().find(opens)?;
        let length = memchr::memchr2(b'\n', b'\r', text)?;
        matches!(text[length..], [b'\n', ..] | [b'\r', b'\n', ..]).then_some(length)
    }
}

const fn is_in(mut set: &[u8], byte: u8) -> bool {
    while let [first, b'-', last, rest @ ..] | [first @ last, rest @ ..] = set {
        if *first <= byte && byte <= *last {
            return true;
        }
        set = rest;
    }
    false
}

/// By byte: whether it is in `set`, or beyond ASCII.
const fn or_beyond_ascii(set: &[u8]) -> [bool; 256] {
    let (mut table, mut byte) = ([true; 256], 0);
    while byte < 128 {
        table[byte as usize] = is_in(set, byte);
        byte += 1;
    }
    table
}

/// The kind of the token at this position of its enum.
const fn kind(position: u16) -> Kind {
    Kind::declared(position as u32)
}
