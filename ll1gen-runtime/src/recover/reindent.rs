//! Under `%layout`: the lines that may be misindented, each at the other levels that it could have.
//!
//! The error can come long after the mistake. If the first line of a block has a wrong column, the
//! block takes that column, and it is a later line that matches no block.

use super::progress::History;
use super::reader::Reader;
use super::repair::Site;
use super::tuning::{REINDENT_BLOCKS, REINDENT_COLUMNS, REINDENT_LINES, REINDENT_REACH};
use crate::lex::{Kind, Reindent, indent};

/// The start of a line.
#[derive(Clone, Copy)]
struct Line {
    /// The index of its first token, `INDENT` and `DEDENT` included.
    at: usize,
    column: u32,
    opens_block: bool,
}

/// The sites at the error's own line, and those at earlier lines.
pub(super) fn sites(reader: &mut Reader<'_>, history: &History) -> [Vec<Site>; 2] {
    let (mut sites, lines) = ([Vec::new(), Vec::new()], lines(reader, history));
    let Some(last) = lines.first() else { return sites };
    let mut add = |line: &Line, level| {
        let site = history.site(line.at).reindented(reader, level);
        sites[usize::from(line.at != last.at)].extend(site);
    };
    for line in lines.iter().take(REINDENT_LINES) {
        let levels = [Reindent::Stays, Reindent::Shifts, Reindent::Opens];
        levels
            .into_iter()
            .chain((1..=REINDENT_BLOCKS).map(Reindent::Closes))
            .for_each(|level| add(line, level));
    }
    if let Some(head) = lines.get(1).filter(|head| head.opens_block) {
        (head.column.saturating_sub(REINDENT_COLUMNS)..head.column)
            .for_each(|column| add(head, Reindent::At(column)));
    }
    // The first line of each block that was open, and its head, may belong where the last line is.
    let mut least = u32::MAX;
    for (line, before) in lines.iter().skip(1).zip(lines.iter().skip(2)) {
        if line.column <= least && line.opens_block {
            for moved in [line, before].into_iter().filter(|moved| moved.column != last.column) {
                add(moved, Reindent::At(last.column));
            }
            if line.column < last.column {
                break;
            }
        }
        least = least.min(line.column);
    }
    sites
}

/// The lines from that of the error back to the last repair.
fn lines(reader: &Reader<'_>, history: &History) -> Vec<Line> {
    let Some([newline, ..]) = reader.grammar.layout else { return Vec::new() };
    let starts_line = |&at: &usize| at == 0 || history.tokens[at - 1].kind == newline;
    let line = |at| {
        let first = history.token(at);
        let column =
            indent(reader.tokens.text, first.span.start()).filter(|_| first.kind != Kind::END);
        Line { at, column: column.unwrap_or(0), opens_block: reader.grammar.is_indent(first.kind) }
    };
    history.recent(REINDENT_REACH).filter(starts_line).map(line).collect()
}
