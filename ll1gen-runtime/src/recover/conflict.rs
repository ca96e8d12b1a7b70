//! A merge conflict, as git and its like leave one in a file, is one mistake.
//!
//! ```text
//! <<<<<<< ours
//! the first side
//! ||||||| base        optional, and never read
//! =======
//! the second side
//! >>>>>>> theirs
//! ```
//!
//! The markers are hidden from the lexer, so that under `%layout` they close no block. Both sides are
//! read, unless each is sound alone and they do not fit together.

use super::progress::History;
use super::reader::Reader;
use super::repair::{Basis, Repair};
use super::tuning::{BEAM_BUDGET, BEAM_HORIZON, CONFLICT_BYTES, MAX_LINE_BYTES};
use crate::lex::Kind;
use crate::text::{Span, floor_boundary, line_start};

/// In their order.
const MARKERS: [&str; 4] = ["<<<<<<<", "|||||||", "=======", ">>>>>>>"];

/// If the error is on the line of a marker: hides the conflict's markers, and gives the repair that
/// goes back to read on without them.
pub(super) fn find(reader: &mut Reader<'_>, history: &History) -> Option<Repair> {
    let (text, error) = (reader.tokens.text, history.found.span.start());
    let from = floor_boundary(text, error.saturating_sub(MAX_LINE_BYTES));
    let lines = markers_from(text, from + line_start(&text[from..], error - from))?;
    let first = lines.iter().flatten().next().copied().expect("there is a marker");
    let is_on_line = |&at: &usize| history.token(at).span.start >= first.start;
    let at = history.recent(usize::MAX).take_while(is_on_line).last()?;
    let is_new = reader.tokens.hidden().last().is_none_or(|last| last.end <= first.start);
    // A marker in a string is none.
    if history.token(at).span.start != first.start || !is_new {
        return None;
    }
    let hidden = match lines {
        [Some(start), base, Some(middle), Some(end)] => {
            let middle = base.unwrap_or(middle).to(middle);
            let mut outcome = |hidden: &[Span]| outcome(reader, history, at, hidden);
            let both = outcome(&[start, middle, end]);
            let is_at_odds = outcome(&[start, middle.to(end)]) > both
                && outcome(&[start.to(middle), end]) > both;
            if is_at_odds { vec![start, middle.to(end)] } else { vec![start, middle, end] }
        }
        _ => lines.into_iter().flatten().collect(),
    };
    reader.tokens.change_hidden().extend(hidden);
    Some(Repair { basis: Basis::Conflict(first), ..history.site(at).inserting(Vec::new()) })
}

/// If a marker's line starts at an offset: that line, and those of the later markers of its conflict.
fn markers_from(text: &str, start: usize) -> Option<[Option<Span>; 4]> {
    let marker = |line: &str| {
        let is_marked = |sign| {
            line.strip_prefix(sign).is_some_and(|rest| rest.is_empty() || rest.starts_with(' '))
        };
        MARKERS.into_iter().position(is_marked)
    };
    // This is asked at every error, and lines may be long.
    MARKERS.iter().find(|&sign| text[start..].starts_with(sign))?;
    let (mut lines, mut offset, mut least) = ([None; 4], start, 0);
    for line in text[start..floor_boundary(text, start + CONFLICT_BYTES)].split_inclusive('\n') {
        let own = line.trim_end_matches(['\n', '\r']);
        match marker(own) {
            Some(index) if index >= least => {
                (lines[index], least) = (Some(Span::new(offset..offset + own.len())), index + 1);
            }
            None if offset == start => return None,
            _ => {}
        }
        if least == MARKERS.len() {
            break;
        }
        offset += line.len();
    }
    Some(lines)
}

/// How well parsing goes from an index with these lines hidden: how far it gets, and then how well
/// the indentation fits. More is better.
fn outcome(reader: &mut Reader<'_>, history: &History, at: usize, hidden: &[Span]) -> (u32, i64) {
    let (earlier, mut cursor) = (reader.tokens.hidden().len(), history.cursors[at]);
    reader.tokens.change_hidden().extend(hidden);
    let read_on = |reader: &mut Reader<'_>| {
        let mut past_conflict = 0;
        while past_conflict < BEAM_HORIZON {
            match reader.read(&cursor) {
                Ok(accepted) if accepted.token.kind == Kind::END => break,
                Ok(accepted) => cursor = accepted.after,
                Err(stop) => return stop.span.start,
            }
            past_conflict += isize::from(hidden.iter().all(|own| own.end <= cursor.at.offset));
        }
        u32::MAX
    };
    let stop = reader.trial(|reader| reader.within(BEAM_BUDGET, read_on));
    reader.tokens.change_hidden().truncate(earlier);
    (stop, if stop == u32::MAX { 0 } else { -i64::from(cursor.notes.penalty) })
}
