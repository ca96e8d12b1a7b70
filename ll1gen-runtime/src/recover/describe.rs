//! Words an error and its repair.

use super::edit::{better_gap, is_misspelt};
use super::expected::Expected;
use super::progress::History;
use super::reader::Reader;
use super::repair::{Deleted, Extent, Repair};
use super::tuning::INSERTIONS_SHOWN;
use super::wording::{name, quoted};
use super::{invalid, opener};
use crate::error::{ErrorKind, Note, SyntaxError};
use crate::lex::{Gap, Kind, Lexeme, Reindent};
use crate::order::Order;
use crate::text::Span;

/// The error at the token found.
pub(super) fn error(
    reader: &mut Reader<'_>,
    history: &History,
    repair: Option<&Repair>,
    previous: Option<&SyntaxError>,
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
    if note.is_none() {
        error.0.opener = repair.and_then(|repair| opener_note(reader, history, repair));
    }
    error.0.repair = note.or_else(|| repair.map(|repair| repair_note(reader, history, repair)));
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
    let summary =
        expected.summary(grammar, repair.and_then(|repair| repair.insert.first().copied()));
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

fn gap_note(reader: &Reader<'_>, history: &History, wanted: Gap) -> Note {
    let message = match (history.found.gap, wanted) {
        (_, Gap::NewLine) => "missing line end",
        (Gap::NewLine, _) => "remove this line end",
        (_, Gap::Adjacent) => "remove this space",
        (_, Gap::Spaced) => "missing space",
    };
    let end = history.text_end(reader.tokens.text).unwrap_or(history.found.span.start);
    Note { span: Span::empty_at(end), message: message.into() }
}

/// A token of the input as messages write it: its text, or what it stands for if it has none.
fn as_found(reader: &Reader<'_>, token: Lexeme) -> String {
    match &reader.tokens.text[token.span.range()] {
        "\n" | "\r\n" => "end of line".into(),
        "" if reader.grammar.line_end == Some(token.kind) => "end of line".into(),
        "" => name(reader.grammar, token.kind),
        text => quoted(text),
    }
}

fn repair_note(reader: &mut Reader<'_>, history: &History, repair: &Repair) -> Note {
    if let Some(gap) = repair.regap {
        return gap_note(reader, history, gap);
    }
    // To delete the token that tells of a wrong column is to let the line stay in its block.
    let is_about_column = |Deleted { first, .. }: &Deleted| {
        reader.grammar.is_indent(first.kind) || first.kind == Kind::INVALID && first.span.is_empty()
    };
    let level =
        repair.reindent.or(repair.deleted.filter(is_about_column).map(|_| Reindent::Shifts));
    if let Some(level) = level.filter(|_| repair.size() == 1) {
        return indentation_note(history, repair.at, level);
    }
    let grammar = reader.grammar;
    let expected =
        Expected::at(reader, history.cursors[repair.at].stack, history.token(repair.at).gap);
    // Any token that starts the rule would have done as well as the one that was chosen.
    let new = |kind| match expected.rule_of(grammar.kind_of(kind)) {
        Some(rule) if grammar.literal(kind).is_none() => rule.into(),
        _ => name(grammar, kind),
    };
    let missing = || match *repair.insert {
        [kind] => new(kind),
        ref kinds if kinds.first().is_some_and(|&first| grammar.is_indent(first)) => {
            name(grammar, kinds[0])
        }
        ref kinds => {
            let mut names: Vec<_> =
                kinds.iter().take(INSERTIONS_SHOWN).map(|&kind| name(grammar, kind)).collect();
            names.extend((kinds.len() > INSERTIONS_SHOWN).then(|| "...".into()));
            names.join(" ")
        }
    };
    let message = match (repair.deleted, repair.insert.as_slice()) {
        (None, [Kind::ERROR]) => "something is missing here".into(),
        (Some(_), [Kind::ERROR]) => "this was skipped".into(),
        (None, _) => format!("missing {}", missing()),
        (Some(Deleted { extent: Extent::RestOfLine, .. }), _) => {
            "the rest of this line was skipped".into()
        }
        (Some(Deleted { extent: Extent::UpTo(closer), .. }), _) => {
            let closer = quoted(&reader.tokens.text[closer.range()]);
            format!("the text from here to the next {closer} was skipped, as nothing opens it")
        }
        (Some(Deleted { count: 1, first, .. }), inserted) => {
            let old = as_found(reader, first);
            match *inserted {
                [] => format!("remove this {old}"),
                [kind] if is_misspelt(reader, first, kind) => {
                    format!("did you mean {}?", name(grammar, kind))
                }
                [kind] => format!("replace this {old} with {}", new(kind)),
                _ => format!("this {old} was skipped"),
            }
        }
        (Some(Deleted { count, .. }), _) => format!("these {count} tokens were skipped"),
    };
    let span = match repair.reindent {
        Some(_) if repair.deleted.is_none() => Span::empty_at(history.token(repair.at).span.start),
        _ => history.place(repair),
    };
    Note { span, message }
}

/// Says at which level the line is read that starts at an index.
fn indentation_note(history: &History, at: usize, level: Reindent) -> Note {
    let message = match level {
        Reindent::Opens => "indent this line",
        Reindent::At(column) => &format!("start this line at column {}", column + 1),
        Reindent::Stays => "indent this line as the block above it",
        Reindent::Shifts => "indent the lines from here as the block above them",
        Reindent::Closes(1) => "indent this line one level less than the block above it",
        Reindent::Closes(_) => "indent this line as the outer block that it belongs to",
    };
    Note { span: Span::empty_at(history.token(at).span.start), message: message.into() }
}

fn opener_note(reader: &mut Reader<'_>, history: &History, repair: &Repair) -> Option<Note> {
    if let (Some(Deleted { count: 1, first, .. }), &[kind]) =
        (repair.deleted, repair.insert.as_slice())
        && is_misspelt(reader, first, kind)
    {
        return None;
    }
    let span = opener::find(reader, history, repair)?.span;
    let message = format!("this {} is not closed", quoted(&reader.tokens.text[span.range()]));
    (!span.is_empty()).then_some(Note { span, message })
}
