//! Recovery by an error production: the tokens from where `error` could stand become one.

use super::progress::History;
use super::reader::{Cursor, Reader};
use super::repair::{Deleted, Extent, Repair};
use super::tuning::ERROR_PRODUCTION_REACH;
use crate::lex::{Kind, Lexeme};
use crate::table::Grammar;

pub(super) fn find(reader: &mut Reader<'_>, history: &History) -> Option<Repair> {
    if !reader.grammar.has_error_productions {
        return None;
    }
    // A rule's last part may stand one state lower than its error production would.
    let at = [0, 1].into_iter().find_map(|slack| innermost_open_start(reader, history, slack))?;
    reader.trial(|reader| {
        let deleted = skipped(reader, history, at)?;
        let repair = Repair { deleted, ..history.site(at).inserting(vec![Kind::ERROR]) };
        // Without the skipped tokens, a lexer with modes may read what follows in another way.
        let after = history.try_repair(reader, &repair, &mut drop)?;
        reader.read(&after).is_ok().then_some(repair)
    })
}

/// The latest index at which `error` could have stood, in a construct that has not ended since.
fn innermost_open_start(reader: &mut Reader<'_>, history: &History, slack: u32) -> Option<usize> {
    let mut lowest_since = u32::MAX;
    history.recent(ERROR_PRODUCTION_REACH).find(|&at| {
        let stack = history.cursors[at].stack;
        let height = reader.trial(|reader| {
            reader
                .stacks
                .step_any(stack, Kind::ERROR)
                .map(|(_, after)| reader.stacks.graph.height(after))
        });
        let is_open = height.is_some_and(|height| height <= lowest_since.saturating_add(slack));
        lowest_since = lowest_since.min(reader.stacks.graph.height(stack));
        is_open
    })
}

/// The tokens from index `at` up to one after the error that can follow `error`, which may be none.
///
/// Brackets go as a whole. A bracket that closes the construct around the rule ends the search.
fn skipped(reader: &mut Reader<'_>, history: &History, at: usize) -> Option<Option<Deleted>> {
    let (grammar, start) = (reader.grammar, history.cursors[at]);
    let before = &history.tokens[at..];
    let mut open_before: isize = before.iter().map(|token| nesting(grammar, token)).sum();
    let mut open_after = 0;
    let mut last = before.last().copied();
    let mut cursor =
        Cursor { stack: reader.stacks.step_any(start.stack, Kind::ERROR)?.1, ..history.cursor() };
    for count in before.len()..before.len() + ERROR_PRODUCTION_REACH {
        if open_after == 0 && reader.read(&cursor).is_ok() {
            let first = history.token(at);
            return Some(last.map(|last| {
                let span = first.span.to(last.span);
                // The lexer must not stay in a bracket that the parser has left.
                let after = match open_before {
                    0 => cursor.at,
                    _ => reader.skip_to(start.at, span.end),
                };
                Deleted { first, count, span, extent: Extent::Tokens, after }
            }));
        }
        let next = reader.peek_written(&cursor);
        let closes_outer = |reader: &mut Reader<'_>| {
            open_before <= 0 && reader.read_whole(start.stack, next).is_some()
        };
        match nesting(grammar, &next.token) {
            _ if next.token.kind == Kind::END => break,
            -1 if open_after > 0 => open_after -= 1,
            -1 if closes_outer(reader) => break,
            -1 => open_before -= 1,
            change => open_after += change,
        }
        (last, cursor.at) = (Some(next.token), next.after);
    }
    None
}

/// +1 for a token that opens a bracket or an indented block, and -1 for one that closes it.
fn nesting(grammar: &Grammar, token: &Lexeme) -> isize {
    let block =
        isize::from(grammar.is_indent(token.kind)) - isize::from(grammar.is_dedent(token.kind));
    grammar.bracket(token.kind).map_or(block, |(_, change)| change)
}
