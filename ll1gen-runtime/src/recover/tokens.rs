//! The tokens of a faulty input, read on demand from any checkpoint. Each lexical mistake is one
//! invalid token.

use crate::lex::{Checkpoint, Kind, Lexeme, Reindent, TokenSource, Unterminated, column};
use crate::text::{Span, first_offset};

/// How far past a bad escape the closing quote is looked for.
const MAX_STRING_REST: usize = 1_000;
/// How far past an opening curly quote the closing one is looked for.
const MAX_QUOTATION: usize = 100;
/// The most tokens that are cached.
const MAX_CACHED: usize = 4_096;

pub(super) const QUOTES: [char; 3] = ['"', '\'', '`'];
/// Strings between these are matched by patterns, so no table declares them as delimiters.
pub(super) const LONG_QUOTES: [&str; 2] = ["\"\"\"", "'''"];

/// A token, with what the source and the text say about it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scanned {
    pub token: Lexeme,
    pub after: Checkpoint,
    /// The token's column, if it is the first thing on its line and has text.
    pub indent: Option<u32>,
}

impl Scanned {
    pub fn new(text: &str, token: Lexeme, after: Checkpoint) -> Self {
        let indent = (!token.span.is_empty()).then(|| indent(text, token.span.start()));
        Self { token, after, indent: indent.flatten() }
    }
}

pub(super) struct Tokens<'a> {
    pub text: &'a str,
    source: &'a mut dyn TokenSource,
    /// Trials read the same tokens again and again. Each checkpoint has one slot here.
    cache: Vec<Option<(Checkpoint, Scanned)>>,
    /// For completion: the offset of the caret. The token that is being typed there counts as the
    /// end, and may follow anything.
    pub caret: Option<u32>,
    /// How many bytes the source has read.
    pub bytes_read: u64,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, source: &'a mut dyn TokenSource) -> Self {
        let cache = vec![None; text.len().next_power_of_two().min(MAX_CACHED)];
        Self { text, source, cache, caret: None, bytes_read: 0 }
    }

    pub fn start(&self) -> Checkpoint {
        Checkpoint::at(first_offset(self.text))
    }

    /// Whether an edit can change how the text after it is cut into tokens.
    pub fn depend_on_edits(&self) -> bool {
        self.source.has_state() || self.source.is_contextual()
    }

    /// The token after a checkpoint. At the end of the input that is [`Kind::END`].
    pub fn at(&mut self, from: Checkpoint, can_stand: &mut dyn FnMut(Kind) -> bool) -> Scanned {
        let slot = from.offset.wrapping_add(from.state.wrapping_mul(61)) as usize;
        let slot = slot & (self.cache.len() - 1);
        if let Some((_, scanned)) = self.cache[slot].filter(|&(key, _)| key == from) {
            return scanned;
        }
        let mut depends_on_parser = false;
        let scanned = self.scan(from, &mut |kind| {
            depends_on_parser = true;
            can_stand(kind)
        });
        if !depends_on_parser {
            self.cache[slot] = Some((from, scanned));
        }
        scanned
    }

    /// The checkpoint after an inserted token.
    pub fn assume(&mut self, from: Checkpoint, kind: Kind) -> Checkpoint {
        if !self.source.has_state() {
            return from;
        }
        self.source.restore(from);
        self.source.assume(kind);
        self.source.save()
    }

    /// The checkpoint after the next token, if the text did not have it.
    pub fn discard(&mut self, from: Checkpoint, token: Lexeme) -> Checkpoint {
        self.source.restore(from);
        self.source.discard(token);
        self.source.save()
    }

    /// The checkpoint from which the coming line is read at another level.
    pub fn reindent(&mut self, from: Checkpoint, level: Reindent) -> Checkpoint {
        self.source.restore(from);
        self.source.reindent(level);
        self.source.save()
    }

    /// The first `length` bytes of a token, as a `kind`.
    pub fn split(&mut self, whole: Scanned, kind: Kind, length: u32) -> Scanned {
        self.source.restore(whole.after);
        let token = self.source.split(whole.token, kind, length);
        Scanned { token, after: self.source.save(), ..whole }
    }

    /// Where the lexer gave up on the invalid token after `from`, and if that was for want of a
    /// closer, on which token.
    pub fn failure(
        &mut self,
        from: Checkpoint,
        can_stand: &mut dyn FnMut(Kind) -> bool,
    ) -> (usize, Option<Unterminated>) {
        self.source.restore(from);
        let token = self.source.next_where(can_stand).expect("an invalid token was read here");
        (token.span.end(), self.source.unterminated())
    }

    /// Whether a token takes the caret in, or is a word that ends at it.
    fn is_being_typed(&self, token: Span) -> bool {
        let is_word =
            || self.text[token.range()].ends_with(|c: char| c.is_alphanumeric() || c == '_');
        self.caret.is_some_and(|caret| token.end > caret || token.end == caret && is_word())
    }

    fn scan(&mut self, from: Checkpoint, can_stand: &mut dyn FnMut(Kind) -> bool) -> Scanned {
        if self.source.save() != from {
            self.source.restore(from);
        }
        let end = Lexeme::new(Kind::END, Span::empty_at(self.text.len() as u32));
        let mut token = self.source.next_where(can_stand).unwrap_or(end);
        let is_bad_text = |token: &Lexeme| token.kind == Kind::INVALID && !token.span.is_empty();
        let mut after = self.source.save();
        let mut piece = Some(token).filter(is_bad_text);
        while let Some(Lexeme { span, .. }) = piece {
            after = self.source.save();
            token.span.end = span.end;
            if let Some(end) =
                end_of_broken_string(self.text, span).or_else(|| end_of_quotation(self.text, span))
            {
                (token.span.end, after) = (end as u32, after.moved_to(end));
                self.source.restore(after);
            }
            let next = self.source.next_where(can_stand);
            piece = next.filter(|next| is_bad_text(next) && next.span.start == token.span.end);
        }
        self.bytes_read += u64::from(token.span.end.saturating_sub(from.offset));
        if self.is_being_typed(token.span) {
            token.kind = Kind::END;
        }
        Scanned::new(self.text, token, after)
    }
}

/// The column of an offset, if only blanks come before it on its line.
pub(super) fn indent(text: &str, offset: usize) -> Option<u32> {
    let before = &text.as_bytes()[first_offset(text).min(offset)..offset];
    let last = before.iter().rfind(|byte| !matches!(byte, b' ' | b'\t'));
    matches!(last, None | Some(b'\n' | b'\r')).then(|| column(text, offset))
}

/// Whether some token starts with the quote from which the lexer read this much in vain.
pub(super) fn opens_string(text: &str, invalid: Span) -> bool {
    invalid.len() > 1 || text[invalid.end()..].starts_with(char::is_control)
}

/// The lexer gives up on `"a\qb"` at the `q`. Going on from there would take the closing quote
/// for the start of another string, so the mistake reaches to that quote.
fn end_of_broken_string(text: &str, invalid: Span) -> Option<usize> {
    let quote = text[invalid.range()].chars().next().filter(|c| QUOTES.contains(c))?;
    if !opens_string(text, invalid) {
        return None;
    }
    let mut is_escaped = false;
    for (at, c) in text[invalid.end()..].char_indices().take(MAX_STRING_REST) {
        match c {
            '\n' | '\r' => return None,
            _ if c == quote && !is_escaped => return Some(invalid.end() + at + 1),
            _ => is_escaped = c == '\\' && !is_escaped,
        }
    }
    None
}

/// `“text”` is one mistake, not two.
fn end_of_quotation(text: &str, invalid: Span) -> Option<usize> {
    let pairs = [("“", '”'), ("„", '“'), ("‘", '’')];
    let &(_, closer) = pairs.iter().find(|(opener, _)| text[invalid.range()] == **opener)?;
    let mut line =
        text[invalid.end()..].char_indices().take(MAX_QUOTATION).take_while(|&(_, c)| c != '\n');
    line.find(|&(_, c)| c == closer).map(|(at, _)| invalid.end() + at + closer.len_utf8())
}
