//! Makes the error for a token that cannot stand.

use super::advice::{self, Advice};
use super::edit::{better_gap, is_misspelt};
use super::expected::Expected;
use super::progress::History;
use super::proof::Prover;
use super::reader::Reader;
use super::repair::{Basis, Deleted, Repair};
use super::wording::{as_found, quoted};
use super::{invalid, opener, spacing};
use crate::error::{ErrorKind, Note, SyntaxError};
use crate::lex::{Gap, Kind};
use crate::order::Order;
use crate::text::Span;

/// The error at the token found.
pub(super) fn error(
    reader: &mut Reader<'_>,
    history: &History,
    repair: Option<&Repair>,
    previous: Option<&SyntaxError>,
    prover: &mut Prover,
) -> SyntaxError {
    let (found, text, grammar) = (history.found, reader.tokens.text, reader.grammar);
    let expected = Expected::at(reader, history.cursor().stack, found.gap);
    let (kind, message, note) = complaint(reader, history, &expected, repair);
    let mut error = SyntaxError::after(previous, kind, text, found.span, message);
    error.0.found = (found.kind != Kind::END).then(|| text[found.span.range()].into());
    let mut kinds = expected.kinds;
    kinds.order_by(|&kind| (kind == Kind::END, grammar.spelling(kind)));
    error.0.expected = kinds.iter().map(|&kind| grammar.spelling(kind).into()).collect();
    if found.span.start() == text.len() {
        // The lines after the last token show nothing of what is unfinished.
        error.0.shown_at = history.text_end(text).map_or(found.span, Span::empty_at);
    }
    // What the author has declared says more than any note of ours.
    let note = note.filter(|_| !repair.is_some_and(Repair::is_declared));
    let Some(repair) = repair.filter(|_| note.is_none()) else {
        error.0.repair = note;
        return error;
    };
    let opener = opener(reader, history, repair);
    // To insert a closer that the text has is at best a guess.
    let guess = Repair { basis: Basis::Guess, ..repair.clone() };
    let is_closed = opener.is_some_and(|(_, is_closed)| is_closed);
    let Advice { note, is_exact } =
        advice::of(reader, history, if is_closed { &guess } else { repair });
    error.0.repair = Some(note);
    error.0.opener = opener.filter(|_| !is_closed).map(|(span, _)| Note {
        span,
        message: format!("this {} is not closed", quoted(&text[span.range()])),
    });
    if is_exact {
        let drafts = spacing::drafts(reader, history, repair, error.opener().map(Note::span));
        error.0.edit = prover.first_sound(reader, history, repair, drafts);
    }
    error
}

/// The kind and the message, and a note if the repair of the tokens is not what the text needs.
fn complaint(
    reader: &mut Reader<'_>,
    history: &History,
    expected: &Expected<'_>,
    repair: Option<&Repair>,
) -> (ErrorKind, String, Option<Note>) {
    let (found, grammar) = (history.found, reader.grammar);
    let spelt = &reader.tokens.text[found.span.range()];
    if repair.is_some_and(|repair| matches!(repair.basis, Basis::Conflict(_))) {
        let is_token = found.kind != Kind::INVALID;
        let kind = if is_token { ErrorKind::UnexpectedToken } else { ErrorKind::InvalidCharacters };
        return (kind, "unresolved merge conflict".into(), None);
    }
    let likely = repair.filter(|repair| repair.basis != Basis::Guess);
    let summary = expected.summary(grammar, likely.and_then(|own| own.insert.first().copied()));
    let unexpected = |what: &str| format!("expected {summary}, found {what}");
    let misindented = |message: &str| (ErrorKind::Indentation, message.into(), None);
    let better_gap = better_gap(reader, history);
    let is_about_gap =
        expected.needs_other_gap || repair.is_none_or(|repair| repair.regap.is_some());
    if let Some(gap) = better_gap.filter(|_| is_about_gap) {
        let kind = if found.kind == Kind::END {
            ErrorKind::UnexpectedEnd
        } else {
            ErrorKind::UnexpectedToken
        };
        return (kind, wrong_gap(reader, history, gap), None);
    }
    let message = match found.kind {
        Kind::END => return (ErrorKind::UnexpectedEnd, unexpected("end of input"), None),
        Kind::INVALID if found.span.is_empty() && grammar.layout.is_some() => {
            return misindented("this line's indentation matches no open block");
        }
        // In the mode of a string, a line end is no token.
        Kind::INVALID if spelt.starts_with(['\n', '\r']) => {
            return (ErrorKind::Unterminated, unexpected("end of line"), None);
        }
        // Text that is no token only for want of an earlier one, which would have changed the mode.
        Kind::INVALID if repair.is_some_and(|repair| repair.deleted.is_none()) => {
            unexpected(&quoted(spelt))
        }
        Kind::INVALID => return invalid::describe(reader, history),
        _ if matches!(*expected.kinds, [only] if grammar.is_indent(only)) => {
            return misindented(&format!("expected {summary}"));
        }
        kind if grammar.is_indent(kind) => {
            return misindented("this line is indented, but no block starts here");
        }
        kind if expected.refuses_chain_of(kind) && grammar.info(kind).is_nonassoc => {
            let message = format!("{} does not chain with the operator before it", quoted(spelt));
            let note = Note { span: found.span, message: "put one of the two in brackets".into() };
            return (ErrorKind::UnexpectedToken, message, Some(note));
        }
        _ => match expected.surprise(grammar, found.kind) {
            Some(reading) => unexpected(&format!("{reading} {}", quoted(spelt))),
            None => unexpected(&as_found(reader, found)),
        },
    };
    (ErrorKind::UnexpectedToken, message, None)
}

/// The message for a token that could stand after another gap.
fn wrong_gap(reader: &Reader<'_>, history: &History, wanted: Gap) -> String {
    let next = as_found(reader, history.found);
    match (history.found.gap, wanted) {
        (_, Gap::NewLine) if history.found.kind == Kind::END => {
            "the last line must be ended".into()
        }
        (_, Gap::NewLine) => format!("{next} must start a new line"),
        (Gap::NewLine, _) => format!("the line may not end before {next}"),
        (_, Gap::Adjacent) => format!("there may be no space before {next}"),
        (_, Gap::Spaced) => format!("there must be a space before {next}"),
    }
}

/// See [`opener::find`]. A slip of the pen needs no opener to explain it.
fn opener(reader: &mut Reader<'_>, history: &History, repair: &Repair) -> Option<(Span, bool)> {
    if repair.is_declared() {
        return None;
    }
    if let (Some(Deleted { count: 1, first, .. }), &[kind]) =
        (repair.deleted, repair.insert.as_slice())
        && is_misspelt(reader, first, kind)
    {
        return None;
    }
    let (token, is_closed) = opener::find(reader, history, repair)?;
    (!token.span.is_empty()).then_some((token.span, is_closed))
}
