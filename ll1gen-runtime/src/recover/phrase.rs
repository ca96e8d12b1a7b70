//! Repairs of several tokens, for a line that was left half typed or was lost.
//!
//! After `if f(a,` the shortest way to go on is `NAME ) then end`, and each start of that is a
//! *phrase* to try. So are the ways that leave the shortest one once or twice, as `function ( )`
//! does here.

use super::closing;
use super::progress::History;
use super::reader::{Cursor, Reader};
use super::repair::{Repair, Site};
use super::tuning::{
    EDIT_REACH, JUNK_DISTANCE, PHRASE_BUDGET, PHRASE_DELETIONS, PHRASE_LENGTH, PHRASE_LINES,
    PHRASE_STRAIGHT,
};
use crate::lex::Kind;
use crate::order::Order;
use crate::parse::QUOTES;
use crate::table::Punctuation;

/// The repairs of several tokens near the error.
pub(super) fn candidates(reader: &mut Reader<'_>, history: &History) -> Vec<Repair> {
    let mut repairs = Vec::new();
    // Amid junk, where errors come token after token, a long search would be spent in vain.
    let is_junk = history.settled > 0 && history.end() < history.settled + JUNK_DISTANCE;
    let turns = if is_junk || reader.is_search_shortened() { 0 } else { 2 };
    let line_ends: Vec<_> = history
        .recent(EDIT_REACH)
        .filter(|&at| is_line_end(reader, history, at))
        .take(PHRASE_LINES)
        .collect();
    for &at in &line_ends {
        insertions(reader, &history.site(at), turns, &mut repairs);
    }
    let here = history.site(history.end());
    if line_ends.first() != Some(&history.end()) {
        insertions(reader, &here, turns.min(1), &mut repairs);
    }
    if let Some(site) = here.deleting(reader).filter(|_| history.found.kind == Kind::INVALID) {
        insertions(reader, &site, turns, &mut repairs);
    }
    for at in history.recent(PHRASE_DELETIONS) {
        deletions(reader, &history.site(at), &mut repairs);
    }
    for at in history.recent(EDIT_REACH) {
        if has_lost_quote(reader, history, at)
            && let Some(site) = history.site(at).deleting_rest_of_line(reader)
        {
            insertions(reader, &site, turns.min(1), &mut repairs);
        }
    }
    repairs
}

/// Adds the deletions of the first few tokens after a site.
pub(super) fn deletions(reader: &mut Reader<'_>, site: &Site, repairs: &mut Vec<Repair>) {
    let sites = std::iter::successors(Some(*site), |site| site.deleting(reader));
    repairs.extend(sites.skip(1).take(PHRASE_DELETIONS).map(|site| site.inserting(Vec::new())));
}

/// Adds the phrases that the token after a site can follow, those with fewer turns first.
pub(super) fn insertions(
    reader: &mut Reader<'_>,
    site: &Site,
    turns: usize,
    repairs: &mut Vec<Repair>,
) {
    reader.trial(|reader| {
        let max_steps = reader.steps() + PHRASE_BUDGET;
        let mut starts = vec![Phrase { kinds: Vec::new(), cursor: site.cursor, open_blocks: 0 }];
        for turns_left in (0..=turns).rev() {
            for start in std::mem::take(&mut starts) {
                let mut phrase = Some(start);
                for straight in 0.. {
                    let Some(current) = phrase.filter(|_| reader.steps() < max_steps) else {
                        break;
                    };
                    if current.open_blocks == 0 && reader.read(&current.cursor).is_ok() {
                        repairs.push(site.inserting(current.kinds.clone()));
                    }
                    if turns_left > 0 && straight <= PHRASE_STRAIGHT {
                        starts.extend(current.turns(reader));
                    }
                    let next = reader.stacks.graph.cheapest_token(current.cursor.stack);
                    phrase = next.and_then(|kind| current.then(reader, kind));
                }
            }
        }
    });
}

struct Phrase {
    kinds: Vec<Kind>,
    /// The cursor after it.
    cursor: Cursor,
    /// How many of its `INDENT`s lack their `DEDENT`. The lexer knows of no such block.
    open_blocks: usize,
}

impl Phrase {
    fn then(&self, reader: &mut Reader<'_>, kind: Kind) -> Option<Self> {
        if self.kinds.len() == PHRASE_LENGTH || matches!(kind, Kind::END | Kind::ERROR) {
            return None;
        }
        let open_blocks = self.open_blocks + usize::from(reader.grammar.is_indent(kind));
        let open_blocks = open_blocks.checked_sub(usize::from(reader.grammar.is_dedent(kind)))?;
        let cursor = reader.insert(&self.cursor, kind)?;
        Some(Self { kinds: [self.kinds.as_slice(), &[kind]].concat(), cursor, open_blocks })
    }

    /// This phrase with one more token that is not on the shortest way.
    ///
    /// Tokens that leave the same things to be done, as all binary operators do, count as one.
    fn turns(&self, reader: &mut Reader<'_>) -> Vec<Self> {
        let (grammar, stack) = (reader.grammar, self.cursor.stack);
        let straight = reader.stacks.graph.cheapest_token(stack);
        let mut kinds = reader.stacks.expected(stack);
        kinds.order_by(|&kind| (Some(kind) != straight, grammar.literal(kind).is_some()));
        let (mut seen, mut turns) = (Vec::new(), Vec::new());
        for kind in kinds {
            let Some(phrase) = self.then(reader, kind) else { continue };
            let way = closing::path(reader, phrase.cursor.stack, PHRASE_STRAIGHT);
            let way: Vec<_> = way.into_iter().map(|(kind, _)| kind).collect();
            let to_do = (reader.stacks.graph.cost(phrase.cursor.stack), way);
            let is_new = !seen.contains(&to_do);
            if is_new {
                seen.push(to_do);
            }
            if Some(kind) != straight && (is_new || grammar.role(kind) != Punctuation::None) {
                turns.push(phrase);
            }
        }
        turns
    }
}

/// Whether the token before an index is the last with text on its line.
fn is_line_end(reader: &mut Reader<'_>, history: &History, at: usize) -> bool {
    let next = reader.peek(&history.cursors[at]);
    let follows_text = history.tokens[..at].last().is_none_or(|token| !token.span.is_empty());
    follows_text && (next.indent.is_some() || next.token.span.is_empty())
}

/// Whether a quote may be lost or stray on the line of the token at an index. Then that token runs
/// on into later lines, or it is the error and its line ends in a string that is never closed.
fn has_lost_quote(reader: &mut Reader<'_>, history: &History, at: usize) -> bool {
    let text = reader.tokens.text;
    let mut cursor = history.cursors[at];
    for distance in 0..EDIT_REACH {
        let next = reader.peek(&cursor);
        if next.token.span.is_empty() || distance > 0 && next.indent.is_some() {
            break;
        }
        let spelt = &text[next.token.span.range()];
        let is_invalid = next.token.kind == Kind::INVALID;
        if is_invalid && spelt.starts_with(QUOTES) || !is_invalid && spelt.contains('\n') {
            return true;
        }
        if at < history.end() {
            break;
        }
        cursor.at = next.after;
    }
    false
}
