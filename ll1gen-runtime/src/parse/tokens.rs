//! Reads the token at any place of the input, for prediction, recovery and completion alike.

use super::budget::{Budget, Work};
use super::buffer::{Buffer, Lexed, Purpose};
use super::invalid::end_of_mistake;
use crate::error::SyntaxError;
use crate::lex::{
    Amendment, CanStand, Checkpoint, Kind, Lexeme, Sensitivity, TokenSource, Unterminated, indent,
};
use crate::table::{Grammar, Reading, Table};
use crate::text::Span;

/// Invalid text is read by the slowest way, and often one character at a time. Each part takes as long
/// as so many bytes of other text.
const BYTES_PER_INVALID_PART: u64 = 64;

/// A [`Parse`](super::Parse), as all but the driver's loop see it.
pub(crate) struct Tokens<'a> {
    pub table: &'a Table,
    pub text: &'a str,
    pub budget: &'a Budget<'a>,
    pub(super) source: &'a mut dyn TokenSource,
    pub(super) buffer: &'a mut Buffer,
}

impl Tokens<'_> {
    /// The same for a shorter time.
    pub fn reborrow(&mut self) -> Tokens<'_> {
        let Self { table, text, budget, .. } = *self;
        Tokens { table, text, budget, source: self.source, buffer: self.buffer }
    }

    /// The token at a place, which at the end of the input is [`Kind::END`]. `takes` says whether
    /// the parser can take the token of a column there.
    #[inline]
    pub fn peek(&mut self, at: Checkpoint, takes: &mut CanStand<'_>) -> Lexed {
        self.buffered(at).copied().unwrap_or_else(|| self.lex(at, takes))
    }

    /// What `peek` would give, if that needs no lexing.
    #[inline(always)]
    pub fn buffered(&self, at: Checkpoint) -> Option<&Lexed> {
        self.buffer.get(at)
    }

    /// What `peek` gives where `buffered` has nothing.
    pub fn lex(&mut self, at: Checkpoint, takes: &mut CanStand<'_>) -> Lexed {
        let mut is_contextual = false;
        let mut can_stand = can_stand(&self.table.grammar, |kind| {
            is_contextual = true;
            takes(kind)
        });
        let from = if self.buffer.hidden.is_empty() { at } else { self.past_hidden(at) };
        let read = self.source.read_at(from, &mut can_stand);
        let (token, after) = match read {
            Some((token, after)) if token.kind != Kind::END => (token, after),
            _ => (read.map_or(end_of(self.text), |(end, _)| end), Checkpoint::PAST_END),
        };
        let (purpose, mut lexed) = (self.buffer.purpose, Lexed::new(token, after));
        if purpose != Purpose::Prediction {
            if token.kind == Kind::INVALID || matches!(purpose, Purpose::Completion { .. }) {
                (lexed.token, lexed.after) = self.for_recovery(token, after, &mut can_stand);
            }
            lexed = Lexed::in_text(self.text, lexed.token, lexed.after);
        }
        drop(can_stand);
        self.budget.spend(Work::Lexing, lexed.token.span.end.saturating_sub(at.offset).into());
        if at.offset > self.buffer.reach {
            self.budget.reach_token();
        }
        self.buffer.keep(at, lexed, is_contextual, self.text.len());
        lexed
    }

    /// The token at a place and the place after it, as the lexer alone has them. It is not counted as
    /// work, so it is for one pass over the text.
    pub fn read_plainly(&mut self, at: Checkpoint) -> Option<(Lexeme, Checkpoint)> {
        self.source.read_at(at, &mut |_| false)
    }

    /// The lines that are read as if they were blank, in order.
    pub fn hidden(&self) -> &[Span] {
        &self.buffer.hidden
    }

    /// The same, to change.
    pub fn change_hidden(&mut self) -> &mut Vec<Span> {
        self.buffer.change_hidden()
    }

    /// The place after the hidden lines that come next, if any do.
    #[cold]
    fn past_hidden(&mut self, mut at: Checkpoint) -> Checkpoint {
        while let Some((token, _)) = self.read_plainly(at)
            && let Ok(index) =
                self.hidden().binary_search_by_key(&token.span.start, |own| own.start)
        {
            at = self.amend(at, Amendment::SkipTo(self.hidden()[index].end()));
        }
        at
    }

    /// Lends `read` the tokens of another text, in which the places of this one hold. Does nothing
    /// if the tokens are those of a program's own lexer.
    pub fn over(&mut self, text: &str, read: &mut dyn FnMut(Tokens<'_>)) {
        let (Self { table, budget, .. }, buffer) = (&*self, &mut Buffer::new(Purpose::Diagnosis));
        let (table, budget) = (*table, *budget);
        self.source.over(text, &mut |source| read(Tokens { table, text, budget, source, buffer }));
    }

    /// The index of the lexer's mode at a place.
    pub fn mode_at(&mut self, at: Checkpoint) -> usize {
        self.source.restore(at);
        self.source.mode()
    }

    /// The token at a place, unless that depends on what can stand there.
    pub fn peek_alone(&mut self, at: Checkpoint) -> Option<Lexed> {
        let mut is_asked = false;
        let lexed = self.peek(at, &mut |_| {
            is_asked = true;
            false
        });
        if is_asked {
            self.buffer.contextual.remove(&at);
        }
        (!is_asked).then_some(lexed)
    }

    /// A token in one of its readings. For a split that is its first character, and the place after
    /// it is inside the literal.
    #[inline]
    pub fn read_as(&mut self, whole: Lexed, reading: Reading) -> Lexed {
        let Some(length) = reading.length else { return whole };
        let (kind, start) = (self.table.grammar.as_lexed(reading.kind), whole.token.span.start);
        let token = Lexeme { kind, span: Span { start, end: start + length }, ..whole.token };
        let inside = self.amend(whole.after, Amendment::RewindTo(token.span.end()));
        Lexed { token, after: self.amend(inside, Amendment::Assume(kind)), ..whole }
    }

    /// The place from which the input is read as the amendment has it.
    pub fn amend(&mut self, at: Checkpoint, amendment: Amendment) -> Checkpoint {
        self.source.restore(at);
        self.source.amend(amendment);
        self.source.save()
    }

    /// Where the lexer gave up on the invalid token at a place, and if that was for want of a
    /// closer, on which token.
    pub fn failure(
        &mut self,
        at: Checkpoint,
        takes: &mut CanStand<'_>,
    ) -> (usize, Option<Unterminated>) {
        let at = self.past_hidden(at);
        self.source.restore(at);
        let token = self.source.next(Some(&mut can_stand(&self.table.grammar, takes)));
        (token.expect("an invalid token was read here").span.end(), self.source.unterminated())
    }

    pub fn sensitivity(&self) -> Sensitivity {
        self.source.sensitivity()
    }

    /// Whether an edit can change how the text after it is cut into tokens.
    pub fn depend_on_edits(&self) -> bool {
        self.sensitivity() != Sensitivity::default()
    }

    /// Whether the text is still being typed, so that anything may come before its end.
    pub fn is_unfinished(&self) -> bool {
        matches!(self.buffer.purpose, Purpose::Completion { .. })
    }

    /// The place after the token that the driver has just read.
    #[inline]
    pub fn driver_place(&mut self) -> Checkpoint {
        self.source.save()
    }

    /// Lets the driver read on from a place. Any other method may have moved it.
    #[inline]
    pub fn resume_at(&mut self, at: Checkpoint) {
        self.source.restore(at);
    }

    /// The error at a place, if the parse is interrupted.
    #[inline]
    pub fn check(&self, at: Span) -> Result<(), SyntaxError> {
        self.budget.interruption(self.text, at).map_or(Ok(()), Err)
    }

    /// The furthest offset from which any token was read ahead.
    pub fn reach(&self) -> u32 {
        self.buffer.reach
    }

    /// Whether the driver has passed all that was read ahead. If so, that is forgotten.
    #[inline]
    pub fn catch_up(&mut self, driver: Checkpoint) -> bool {
        let has_passed = driver.offset > self.buffer.reach;
        if has_passed && !self.buffer.contextual.is_empty() {
            self.buffer.contextual = Default::default();
        }
        has_passed
    }

    /// Makes one token of a run of invalid text, and the end of one at the caret.
    #[cold]
    fn for_recovery(
        &mut self,
        mut token: Lexeme,
        mut after: Checkpoint,
        can_stand: &mut CanStand<'_>,
    ) -> (Lexeme, Checkpoint) {
        let is_bad_text = |token: &Lexeme| token.kind == Kind::INVALID && !token.span.is_empty();
        let (mut part, mut earlier) = (Some(token).filter(is_bad_text), 0);
        while let Some(Lexeme { span, .. }) = part {
            token.span.end = span.end;
            if let Some(end) = end_of_mistake(self.text, span, earlier) {
                self.source.amend(Amendment::SkipTo(end));
                token.span.end = end as u32;
            }
            (after, earlier) = (self.source.save(), earlier + 1);
            self.budget.spend(Work::Lexing, BYTES_PER_INVALID_PART);
            let next = self.source.next(Some(can_stand));
            part = next.filter(|next| is_bad_text(next) && next.span.start == token.span.end);
        }
        if let Purpose::Completion { caret } = self.buffer.purpose {
            let is_letter = |c: char| c.is_alphanumeric() || c == '_';
            let is_word = self.text[token.span.range()].ends_with(is_letter);
            if token.span.end > caret || token.span.end == caret && is_word {
                token.kind = Kind::END;
            }
        }
        (token, after)
    }
}

impl Lexed {
    #[inline]
    pub fn new(token: Lexeme, after: Checkpoint) -> Self {
        Self { token, after, indent: None }
    }

    /// A token with its indentation.
    #[inline]
    pub fn in_text(text: &str, token: Lexeme, after: Checkpoint) -> Self {
        let indent = (!token.span.is_empty()).then(|| indent(text, token.span.start()));
        Self { token, after, indent: indent.flatten() }
    }
}

/// The answer for a lexer with contextual tokens, which asks about kinds as it gives them.
#[inline(always)]
pub(super) fn can_stand(
    grammar: &Grammar,
    mut takes: impl FnMut(Kind) -> bool,
) -> impl FnMut(Kind) -> bool {
    #[inline(always)]
    move |lexed| grammar.stands_as_itself(lexed, &mut takes)
}

/// The token after the last.
#[inline]
pub(super) fn end_of(text: &str) -> Lexeme {
    Lexeme::new(Kind::END, Span::empty_at(text.len() as u32))
}
