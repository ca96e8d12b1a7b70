//! Repairs of several tokens, for a line that was left half typed or was lost.
//!
//! After `if f(a,` the shortest way to go on is `NAME ) then end`, and each start of that is a
//! *phrase* to try. So are the ways that leave the shortest one once or twice, as `function ( )`
//! does here.

use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::closing;
use super::progress::History;
use super::reader::{Cursor, Reader};
use super::repair::{Repair, Site};
use super::tuning::{
    EDIT_REACH, JUNK_DISTANCE, PHRASE_BUDGET, PHRASE_DELETIONS, PHRASE_LENGTH, PHRASE_LINES,
    PHRASE_STRAIGHT,
};
use crate::lex::Kind;
use crate::parse::QUOTES;
use crate::table::Punctuation;

/// How often a phrase at this error may leave the shortest way.
pub(super) fn max_turns(reader: &Reader<'_>, history: &History) -> usize {
    // Amid junk, where errors come token after token, a long search would be spent in vain.
    let is_junk = history.settled > 0 && history.end() < history.settled + JUNK_DISTANCE;
    if is_junk || reader.is_search_shortened() { 0 } else { 2 }
}

/// The repairs of several tokens near the error that have so many turns, and could be cheaper than
/// a price.
pub(super) fn candidates(
    reader: &mut Reader<'_>,
    history: &History,
    turns: usize,
    price: u32,
) -> Vec<Repair> {
    let line_ends: Vec<_> = history
        .recent(EDIT_REACH)
        .filter(|&at| !reader.is_spent() && is_line_end(reader, history, at))
        .take(PHRASE_LINES)
        .collect();
    let mut sites = Vec::from_iter(line_ends.iter().map(|&at| history.site(at)));
    let (here, has_few_turns) = (history.site(history.end()), turns < 2);
    sites.extend((has_few_turns && line_ends.first() != Some(&history.end())).then_some(here));
    sites.extend(here.deleting(reader).filter(|_| history.found.kind == Kind::INVALID));
    let mut repairs = Vec::new();
    sites.iter().for_each(|site| insertions(reader, site, turns..=turns, price, &mut repairs));
    for at in history.recent(PHRASE_DELETIONS).filter(|_| turns == 0) {
        deletions(reader, &history.site(at), &mut repairs);
    }
    for at in history.recent(EDIT_REACH).filter(|_| has_few_turns) {
        if !reader.is_spent()
            && has_lost_quote(reader, history, at)
            && let Some(site) = history.site(at).deleting_rest_of_line(reader)
        {
            insertions(reader, &site, turns..=turns, price, &mut repairs);
        }
    }
    repairs
}

/// Adds the deletions of the first few tokens after a site.
pub(super) fn deletions(reader: &mut Reader<'_>, site: &Site, repairs: &mut Vec<Repair>) {
    let sites = std::iter::successors(Some(*site), |site| site.deleting(reader));
    repairs.extend(sites.skip(1).take(PHRASE_DELETIONS).map(|site| site.inserting(Vec::new())));
}

/// Adds the phrases that the token after a site can follow, those with fewer turns first. It leaves
/// out those that are too long to be cheaper than `price`.
pub(super) fn insertions(
    reader: &mut Reader<'_>,
    site: &Site,
    turns: RangeInclusive<usize>,
    price: u32,
    repairs: &mut Vec<Repair>,
) {
    let max_length = PHRASE_LENGTH.min(site.room_below(price));
    if max_length == 0 {
        return;
    }
    let search = |reader: &mut Reader<'_>| {
        let mut lengths = FxHashMap::default();
        let mut starts = vec![Phrase::empty(site.cursor)];
        for turn in 0..=*turns.end() {
            for mut phrase in std::mem::take(&mut starts) {
                for straight in 0.. {
                    // Of the phrases that lead to one place, the shortest is enough.
                    let least = lengths.entry(reader.place(&phrase.cursor)).or_insert(usize::MAX);
                    if *least <= phrase.length || reader.is_spent() {
                        break;
                    }
                    *least = phrase.length;
                    if turns.contains(&turn) && phrase.is_followed(reader) {
                        repairs.push(site.inserting(phrase.kinds[..phrase.length].into()));
                    }
                    if phrase.length == max_length {
                        break;
                    }
                    if turn < *turns.end() && straight <= PHRASE_STRAIGHT {
                        phrase.add_turns(reader, &mut starts);
                    }
                    let kind = reader.stacks.graph.cheapest_token(phrase.cursor.stack);
                    let Some(longer) = kind.and_then(|kind| phrase.then(reader, kind)) else {
                        break;
                    };
                    phrase = longer;
                }
            }
        }
    };
    reader.trial(|reader| reader.within(PHRASE_BUDGET, search));
}

#[derive(Clone, Copy)]
struct Phrase {
    kinds: [Kind; PHRASE_LENGTH],
    length: usize,
    /// The cursor after it.
    cursor: Cursor,
    /// How many of its `INDENT`s lack their `DEDENT`. The lexer knows of no such block.
    open_blocks: usize,
}

impl Phrase {
    fn empty(cursor: Cursor) -> Self {
        Self { kinds: [Kind::END; PHRASE_LENGTH], length: 0, cursor, open_blocks: 0 }
    }

    /// Whether the next token of the text can stand after it.
    fn is_followed(&self, reader: &mut Reader<'_>) -> bool {
        self.open_blocks == 0 && reader.read(&self.cursor).is_ok()
    }

    #[inline]
    fn then(&self, reader: &mut Reader<'_>, kind: Kind) -> Option<Self> {
        if matches!(kind, Kind::END | Kind::ERROR) {
            return None;
        }
        let open_blocks = self.open_blocks + usize::from(reader.grammar.is_indent(kind));
        let open_blocks = open_blocks.checked_sub(usize::from(reader.grammar.is_dedent(kind)))?;
        let (cursor, mut kinds) = (reader.insert(&self.cursor, kind)?, self.kinds);
        kinds[self.length] = kind;
        Some(Self { kinds, length: self.length + 1, cursor, open_blocks })
    }

    /// Adds this phrase with one more token that is not on the shortest way.
    ///
    /// Tokens that leave the same things to be done, as all binary operators do, count as one.
    fn add_turns(&self, reader: &mut Reader<'_>, turns: &mut Vec<Self>) {
        let (grammar, mut seen) = (reader.grammar, FxHashSet::default());
        let straight = reader.stacks.graph.cheapest_token(self.cursor.stack);
        for kind in straight.into_iter().chain(grammar.named_kinds_first()) {
            let Some(phrase) = self.then(reader, kind) else { continue };
            let mut way = [None; PHRASE_STRAIGHT];
            let path = closing::path(reader, phrase.cursor.stack, PHRASE_STRAIGHT);
            way.iter_mut().zip(path).for_each(|(own, (kind, _))| *own = Some(kind));
            let is_new = seen.insert((reader.stacks.graph.cost(phrase.cursor.stack), way));
            if Some(kind) != straight && (is_new || grammar.role(kind) != Punctuation::None) {
                turns.push(phrase);
            }
        }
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
