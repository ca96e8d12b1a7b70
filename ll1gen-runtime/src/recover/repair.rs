//! An edit of the tokens, and the place where one can be made.

use super::reader::{Accepted, Cursor, Reader};
use super::tuning::MAX_LINE_BYTES;
use crate::lex::{Amendment, Checkpoint, Gap, Kind, LINE_ENDS, Lexeme, Reindent};
use crate::table::Grammar;
use crate::text::Span;

/// After the first `at` tokens: read the line at another level, delete some tokens, insert others.
#[derive(Clone, Debug)]
pub(super) struct Repair {
    pub at: usize,
    pub reindent: Option<Reindent>,
    /// The gap that the next token is to have instead of its own.
    pub regap: Option<Gap>,
    pub deleted: Option<Deleted>,
    pub insert: Vec<Kind>,
    pub basis: Basis,
}

/// Why a repair is the one to make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Basis {
    /// It does best in the search.
    Search,
    /// Others do as well, and nothing speaks for this one.
    Guess,
    /// The `%mistake` at this index declares it.
    Mistake(usize),
    /// A merge conflict starts at this marker. The repair edits nothing, as the markers are hidden.
    Conflict(Span),
}

/// The tokens that a repair deletes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Deleted {
    pub first: Lexeme,
    pub count: usize,
    pub span: Span,
    pub extent: Extent,
    /// Where reading goes on.
    pub after: Checkpoint,
}

/// How the text is measured that a repair deletes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Extent {
    /// In whole tokens. The others end at an offset, and count as one token.
    Tokens,
    RestOfLine,
    /// Up to and including this closing delimiter.
    UpTo(Span),
}

impl Repair {
    /// How many tokens it deletes.
    pub fn deletions(&self) -> usize {
        self.deleted.map_or(0, |deleted| deleted.count)
    }

    pub fn is_declared(&self) -> bool {
        matches!(self.basis, Basis::Mistake(_))
    }

    /// How much it changes. A token that replaces another counts once.
    pub fn size(&self) -> usize {
        let replaced = self.deletions().min(self.insert.len()).min(1);
        usize::from(self.reindent.is_some() || self.regap.is_some())
            + self.deletions()
            + self.insert.len()
            - replaced
    }

    /// Makes the edit at `cursor`, which must be the one after `at` tokens. Tells `emit` each token
    /// that it adds. `gap` is where an inserted token stands.
    pub fn make(
        &self,
        reader: &mut Reader<'_>,
        mut cursor: Cursor,
        gap: Span,
        emit: &mut dyn FnMut(Accepted),
    ) -> Option<Cursor> {
        let mut place = gap;
        if let Some(level) = self.reindent {
            cursor = reindented(reader, cursor, level, &mut |accepted| {
                place = accepted.token.span;
                emit(accepted);
            })?;
        }
        if let Some(gap) = self.regap {
            cursor.at = reader.tokens.amend(cursor.at, Amendment::Regap(gap));
        }
        if let Some(deleted) = self.deleted {
            if deleted.extent == Extent::Tokens {
                reader.judge_deleted(&mut cursor);
            }
            (cursor.at, place) = (deleted.after, deleted.span);
        }
        let outside = cursor;
        for &kind in &self.insert {
            let column;
            (column, cursor) = reader.insert_variant(&cursor, kind)?;
            emit(Accepted {
                token: inserted(reader.grammar, column, place),
                after: cursor,
                misfit: None,
            });
        }
        let opens = !self.insert.is_empty() && reader.tokens.sensitivity().to_earlier_tokens;
        (!opens || !swallows_lines(reader, &outside, cursor, place.end())).then_some(cursor)
    }
}

/// Whether the tokens that were inserted at an offset open a mode that is not left on that line. The
/// opener of a string would then take any code for text, and seem to get far.
fn swallows_lines(reader: &mut Reader<'_>, before: &Cursor, mut cursor: Cursor, at: usize) -> bool {
    let (outer, graph) = (reader.tokens.mode_at(before.at), &reader.stacks.graph);
    let closes = graph.cost(cursor.stack) < graph.cost(before.stack);
    let (inner, text) = (reader.tokens.mode_at(cursor.at), reader.tokens.text);
    // The main mode is that of code.
    if closes || inner == outer || inner == 0 {
        return false;
    }
    reader.trial(|reader| {
        let mut end = at.max(cursor.at.offset as usize);
        while let Ok(Accepted { token, after, .. }) = reader.read(&cursor) {
            if token.kind == Kind::END || text[end..token.span.end().max(end)].contains(LINE_ENDS) {
                break;
            }
            if reader.tokens.mode_at(after.at) == outer {
                return false;
            }
            (cursor, end) = (after, token.span.end().max(end));
        }
        true
    })
}

/// A token that a repair puts at a place. Only that of an error production keeps the text there.
pub(super) fn inserted(grammar: &Grammar, column: Kind, place: Span) -> Lexeme {
    let (kind, gap) = grammar.parts_of(column);
    let span = if kind == Kind::ERROR { place } else { Span::empty_at(place.start) };
    Lexeme { kind, span, is_missing: span.is_empty(), gap }
}

/// The cursor before the first token of the coming line, if that is read at another level.
fn reindented(
    reader: &mut Reader<'_>,
    mut cursor: Cursor,
    level: Reindent,
    emit: &mut dyn FnMut(Accepted),
) -> Option<Cursor> {
    cursor.at = reader.tokens.amend(cursor.at, Amendment::Reindent(level));
    while reader.grammar.is_indentation(reader.peek(&cursor).token.kind) {
        let accepted = reader.read(&cursor).ok()?;
        cursor = accepted.after;
        emit(accepted);
    }
    Some(cursor)
}

/// A repair that has yet to get its insertions, with the cursor at which they would go.
#[derive(Clone, Copy, Debug)]
pub(super) struct Site {
    at: usize,
    reindent: Option<Reindent>,
    pub deleted: Option<Deleted>,
    pub cursor: Cursor,
}

impl Site {
    /// `cursor` is the one after `at` tokens.
    pub fn new(at: usize, cursor: Cursor) -> Self {
        Self { at, reindent: None, deleted: None, cursor }
    }

    pub fn inserting(&self, insert: Vec<Kind>) -> Repair {
        let Self { at, reindent, deleted, .. } = *self;
        Repair { at, reindent, regap: None, deleted, insert, basis: Basis::Search }
    }

    /// The greatest size with which a repair here could be cheaper than a price.
    pub fn room_below(&self, price: u32) -> usize {
        price.saturating_sub(self.cursor.notes.penalty).saturating_sub(1) as usize
    }

    /// The same with the coming line at another level, if the parser can take it there.
    pub fn reindented(&self, reader: &mut Reader<'_>, level: Reindent) -> Option<Self> {
        let cursor = reindented(reader, self.cursor, level, &mut drop)?;
        Some(Self { reindent: Some(level), cursor, ..*self })
    }

    /// The same with one more token deleted. The end and a `DEDENT` cannot be.
    pub fn deleting(&self, reader: &mut Reader<'_>) -> Option<Self> {
        let kind = reader.peek_written(&self.cursor).token.kind;
        (kind != Kind::END && !reader.grammar.is_dedent(kind)).then(|| self.skipping(reader))
    }

    /// The same with one more token deleted, whatever it is.
    pub fn skipping(&self, reader: &mut Reader<'_>) -> Self {
        let next = reader.peek_written(&self.cursor);
        let after = reader.delete(self.cursor.at, next);
        self.with_deleted(next.token, after, Extent::Tokens)
    }

    /// The same with the text deleted from the next token to the end of the line that it starts on.
    pub fn deleting_rest_of_line(&self, reader: &mut Reader<'_>) -> Option<Self> {
        let token = reader.peek_written(&self.cursor).token;
        let rest = &reader.tokens.text.as_bytes()[token.span.start()..];
        let rest = &rest[..rest.len().min(MAX_LINE_BYTES)];
        let length = rest.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
        let length = length.or((rest.len() < MAX_LINE_BYTES).then_some(rest.len()))?;
        if token.span.is_empty() || length == 0 {
            return None;
        }
        Some(self.deleting_up_to(reader, token.span.start + length as u32, Extent::RestOfLine))
    }

    /// The same with the text deleted from the next token to an offset.
    pub fn deleting_up_to(&self, reader: &mut Reader<'_>, end: u32, extent: Extent) -> Self {
        let mut token = reader.peek_written(&self.cursor).token;
        token.span.end = end;
        self.with_deleted(token, reader.skip_to(self.cursor.at, end), extent)
    }

    fn with_deleted(&self, token: Lexeme, after: Checkpoint, extent: Extent) -> Self {
        let (first, count) = self.deleted.map_or((token, 1), |old| (old.first, old.count + 1));
        let span = first.span.to(token.span);
        let deleted = Some(Deleted { first, count, span, extent, after });
        Self { deleted, cursor: Cursor { at: after, ..self.cursor }, ..*self }
    }
}
