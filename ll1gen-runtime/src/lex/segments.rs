//! Cuts a whole text into tokens and what lies between them, so that no byte is left out.

use std::ops::Range;

use super::lexeme::{Kind, Lexeme};
use super::source::{Amendment, Checkpoint, Lexer, Segment};
use crate::text::{Span, first_offset};

/// The segments of a text after any byte-order mark, as the source alone makes them.
pub(super) fn lexed_segments(source: &mut impl Lexer) -> Vec<Segment> {
    let (mut segments, mut made) = (Vec::new(), Vec::new());
    while let Some(segment) = source.next_segment(&mut |_| false) {
        if segment.lexeme().span.is_empty() {
            made.push(segment.lexeme())
        } else {
            segments.push(segment)
        }
    }
    weave(segments, &made)
}

/// The segments of a text after any byte-order mark, as a parse saw them.
///
/// `parsed` has the tokens that the parse took, in order, with the kinds of the lexer's enum. Each
/// is a segment, but for those that are missing or `error`. The source cuts what lies between.
pub fn parsed_segments(source: &mut impl Lexer, text: &str, parsed: &[Lexeme]) -> Vec<Segment> {
    let is_made = |t: &&Lexeme| t.span.is_empty() && !t.is_missing && t.kind != Kind::ERROR;
    let made: Vec<_> = parsed.iter().filter(is_made).copied().collect();
    weave(segments_with_text(source, text, parsed), &made)
}

/// As [`parsed_segments`], but without the empty tokens of layout.
pub(crate) fn segments_with_text(
    source: &mut impl Lexer,
    text: &str,
    parsed: &[Lexeme],
) -> Vec<Segment> {
    let mut segments = Vec::with_capacity(2 * parsed.len());
    let mut offset = first_offset(text) as u32;
    source.restore(Checkpoint::at(offset as usize));
    for &token in parsed.iter().filter(|token| token.kind != Kind::ERROR) {
        if token.is_missing {
            source.amend(Amendment::Assume(token.kind));
        } else if !token.span.is_empty() {
            cut_gap(source, offset..token.span.start, &mut segments);
            let lexed = if source.pass_simple(token) { token } else { read_again(source, token) };
            segments.push(Segment::Token(lexed));
            offset = token.span.end;
        }
    }
    cut_gap(source, offset..text.len() as u32, &mut segments);
    segments
}

/// Reads a token of the parse for what it does to the source.
fn read_again(source: &mut impl Lexer, token: Lexeme) -> Lexeme {
    let before = source.save();
    match next_with_text(source, token.kind) {
        Segment::Token(lexed) if lexed.span == token.span => lexed,
        _ => {
            source.restore(before.moved_to(token.span.end()));
            source.amend(Amendment::Assume(token.kind));
            token
        }
    }
}

/// Cuts text that the parse skipped or deleted.
#[inline]
fn cut_gap(
    source: &mut impl Lexer,
    Range { mut start, end }: Range<u32>,
    segments: &mut Vec<Segment>,
) {
    while start < end {
        let before = source.save();
        let mut segment = next_with_text(source, Kind::END);
        if segment.lexeme().span.end > end {
            segment = Segment::Token(Lexeme::new(Kind::INVALID, Span { start, end }));
        }
        // A token that the parse left out changed no mode.
        if let Segment::Token(deleted) = segment {
            source.restore(before.moved_to(deleted.span.end()));
        }
        start = segment.lexeme().span.end;
        segments.push(segment);
    }
}

fn next_with_text(source: &mut impl Lexer, standing: Kind) -> Segment {
    std::iter::from_fn(|| source.next_segment(&mut |kind| kind == standing))
        .find(|segment| !segment.lexeme().span.is_empty())
        .expect("the text goes on")
}

/// Puts the empty tokens of layout at their places. A line end parts the white space that has it.
fn weave(segments: Vec<Segment>, mut made: &[Lexeme]) -> Vec<Segment> {
    if made.is_empty() {
        return segments;
    }
    let mut woven = Vec::with_capacity(segments.len() + 2 * made.len());
    for mut segment in segments {
        while let [token, rest @ ..] = made
            && token.span.start < segment.lexeme().span.end
        {
            if let Segment::Skipped(space) = &mut segment
                && space.span.start < token.span.start
            {
                let span = Span { start: space.span.start, end: token.span.start };
                woven.push(Segment::Skipped(Lexeme { span, ..*space }));
                space.span.start = span.end;
            }
            woven.push(Segment::Token(*token));
            made = rest;
        }
        woven.push(segment);
    }
    woven.extend(made.iter().copied().map(Segment::Token));
    woven
}
