//! Reads literals, ranges and sets, with ANTLR's escapes.
//!
//! ANTLR writes code points, which may be halves of surrogate pairs. No UTF-8 text holds one.

use ll1gen::internal::Code;
use ll1gen_runtime::Span;

use super::Reader;
use crate::generated::antlr as ast;
use crate::import::pattern::Set;

/// One thing between quotes or square brackets.
enum Piece<'a> {
    /// A character as itself.
    Plain(char),
    Escaped(u32),
    /// `\p{NAME}` or `\P{NAME}`, as written.
    Property(&'a str),
}

impl Piece<'_> {
    fn code_point(&self) -> Option<u32> {
        match *self {
            Self::Plain(c) => Some(c.into()),
            Self::Escaped(code) => Some(code),
            Self::Property(_) => None,
        }
    }
}

impl<'a> Reader<'a> {
    /// The text of the literal at this place. `None` if no UTF-8 text can match it.
    pub(super) fn literal(&mut self, span: Span) -> Option<String> {
        let mut units = Vec::new();
        for code in self.code_points(span) {
            match u16::try_from(code) {
                Ok(unit) => units.push(unit),
                Err(_) => units.extend(&*char::from_u32(code)?.encode_utf16(&mut [0; 2])),
            }
        }
        String::from_utf16(&units).ok()
    }

    /// The characters that any of these match.
    pub(super) fn set(&mut self, all: &[ast::Characters<'_>], ignores_case: bool) -> Set {
        let mut set = Set::empty();
        for characters in all {
            let ranges = match *characters {
                ast::Characters::Literal { first, last, .. } => {
                    let [first, last] =
                        [first, last.unwrap_or(first)].map(|end| self.character(end.span()));
                    Vec::from_iter(first.zip(last))
                }
                ast::Characters::Set { span, .. } => self.bracketed(span, &mut set),
            };
            for (first, last) in ranges {
                if first > last {
                    self.error(characters.span(), "this range ends before it starts");
                }
                set.add_range(first, last);
                if ignores_case {
                    cased_ranges(first, last).for_each(|(first, last)| set.add_range(first, last));
                }
            }
        }
        set
    }

    /// The ranges of the `[…]` at this place. Its Unicode properties go into `set`.
    fn bracketed(&mut self, span: Span, set: &mut Set) -> Vec<(u32, u32)> {
        let (pieces, mut ranges) = (self.pieces(span), Vec::new());
        let mut rest = pieces.as_slice();
        loop {
            rest = match rest {
                [] => return ranges,
                [Piece::Property(written), rest @ ..] => {
                    if !set.add_property(written) {
                        self.error(span, format!("ll1gen knows no Unicode property `{written}`"));
                    } else if written.to_lowercase().contains("pictographic") {
                        let message = format!(
                            "`{written}` now has Unicode's characters, where ANTLR has a list of its own"
                        );
                        self.log.say(Code::TokenDiffers, self.place(span), message);
                    }
                    rest
                }
                [first, Piece::Plain('-'), last, rest @ ..] if last.code_point().is_some() => {
                    ranges.extend(first.code_point().zip(last.code_point()));
                    rest
                }
                [only, rest @ ..] => {
                    ranges.extend(only.code_point().map(|code| (code, code)));
                    rest
                }
            };
        }
    }

    fn character(&mut self, span: Span) -> Option<u32> {
        match self.code_points(span)[..] {
            [only] => Some(only),
            [] => None,
            _ => {
                self.error(span, "a range or `~` takes literals of one character");
                None
            }
        }
    }

    fn code_points(&mut self, span: Span) -> Vec<u32> {
        let codes: Option<_> = self.pieces(span).iter().map(Piece::code_point).collect();
        codes.unwrap_or_else(|| {
            self.error(span, "a Unicode property can stand only in `[…]`");
            Vec::new()
        })
    }

    /// What stands between the first and the last character of this place.
    fn pieces(&mut self, span: Span) -> Vec<Piece<'a>> {
        let (mut pieces, end) = (Vec::new(), span.end() - 1);
        let mut rest = self.text(Span::new(span.start() + 1..end));
        if rest.is_empty() {
            self.error(span, "a literal or a set cannot be empty");
        }
        while let Some(c) = rest.chars().next() {
            let read = if c == '\\' { escape(rest) } else { Some((Piece::Plain(c), c.len_utf8())) };
            let Some((piece, length)) = read else {
                let length: usize = rest.chars().take(2).map(char::len_utf8).sum();
                let start = end - rest.len();
                self.error(Span::new(start..start + length), "this escape is not valid");
                break;
            };
            pieces.push(piece);
            rest = &rest[length..];
        }
        pieces
    }
}

/// The escape that a text starts with, and its length.
fn escape(text: &str) -> Option<(Piece<'_>, usize)> {
    let code = |digits: &str| {
        let is_hex = digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        let code = u32::from_str_radix(digits, 16).ok();
        code.filter(|&code| is_hex && code <= char::MAX.into()).map(Piece::Escaped)
    };
    let braced = || Some(text[2..].strip_prefix('{')?.split_once('}')?.0);
    let c = match text[1..].chars().next()? {
        'u' => {
            return match braced() {
                Some(digits) => Some((code(digits)?, digits.len() + 4)),
                None => Some((code(text.get(2..6)?)?, 6)),
            };
        }
        'p' | 'P' => {
            let length = braced()?.len() + 4;
            return Some((Piece::Property(&text[..length]), length));
        }
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'b' => '\u{8}',
        'f' => '\u{C}',
        // Grammars written for ANTLR before 4.7 escape more signs than they have to.
        c if c.is_ascii_punctuation() => c,
        _ => return None,
    };
    Some((Piece::Escaped(c.into()), 2))
}

/// The range in lower and in upper case, if its ends are of one case and as far apart in both.
/// That is all that `caseInsensitive` adds to a range.
fn cased_ranges(first: u32, last: u32) -> impl Iterator<Item = (u32, u32)> {
    let cases =
        |code| char::from_u32(code).map(|c| crate::import::pattern::cases(c).map(u32::from));
    let ranges = cases(first).zip(cases(last)).map(|([a, b], [y, z])| [(a, y), (b, z)]);
    let is_regular = |[lower, upper]: &[(u32, u32); 2]| {
        (lower.0 == first) == (lower.1 == last) && lower.1 + upper.0 == upper.1 + lower.0
    };
    ranges.filter(is_regular).into_iter().flatten()
}
