//! Repairs of one token, or of one line's indentation, near the error.

use rustc_hash::FxHashSet;

use super::progress::History;
use super::reader::{Place, Reader};
use super::reindent;
use super::repair::{Repair, Site};
use super::tuning::{EDIT_REACH, SHORT_EDIT_REACH};
use crate::lex::{Kind, Lexeme};
use crate::order::Order;
use crate::table::Punctuation;
use crate::text::closest;

/// Every edit to try, the likeliest first, since that one wins a tie.
pub(super) fn candidates(reader: &mut Reader<'_>, history: &History) -> Vec<Repair> {
    let mut found = Candidates::default();
    // No earlier edit gets past invalid text, unless it changes how that is read.
    let is_stuck = history.found.kind == Kind::INVALID && !reader.tokens.depend_on_edits();
    let [own_line, earlier_lines] = reindent::sites(reader, history);
    let is_about_indentation = reader.grammar.is_indentation(history.found.kind)
        || history.found.kind == Kind::INVALID && history.found.span.is_empty()
        || matches!(*reader.stacks.expected(history.cursor().stack), [only] if reader.grammar.is_indent(only));
    let list = if is_about_indentation { &mut found.likely } else { &mut found.late };
    list.extend(own_line.iter().chain(&earlier_lines).map(|site| site.inserting(Vec::new())));

    let back = if reader.is_search_shortened() { SHORT_EDIT_REACH } else { EDIT_REACH };
    for at in history.recent(if is_stuck { 0 } else { back }) {
        found.add(reader, &history.site(at));
    }
    found.likely.extend(spare_separator(reader, history));
    // A line that lost or gained its first token has often moved as well.
    for site in own_line.iter().filter(|_| is_about_indentation) {
        found.add(reader, site);
    }
    found.likely.extend(found.others.into_iter().chain(found.late));
    found.likely
}

#[derive(Default)]
struct Candidates {
    likely: Vec<Repair>,
    others: Vec<Repair>,
    late: Vec<Repair>,
}

impl Candidates {
    /// Adds the insertions before the token after a site, its deletion, and its replacements.
    fn add(&mut self, reader: &mut Reader<'_>, site: &Site) {
        if reader.is_spent() {
            return;
        }
        let grammar = reader.grammar;
        let next = reader.peek(&site.cursor);
        let mut kinds = insertions(reader, site);
        let deleted = site.deleting(reader);
        let replaced = deleted.filter(|_| !next.token.span.is_empty());
        if let Some(site) = replaced {
            let meant = kinds.iter().filter(|&&(kind, _)| is_misspelt(reader, next.token, kind));
            self.likely.extend(meant.map(|&(kind, _)| site.inserting(vec![kind])));
        }
        // Separators and closing brackets are the tokens that people forget most, and what a line
        // lacks at its end is more likely a `;` than a `,`.
        let rank = |kind| match grammar.role(kind) {
            Punctuation::Separates => u8::from(next.indent.is_some()),
            Punctuation::Terminates | Punctuation::Closes => 0,
            _ => 2,
        };
        kinds.order_by(|&(kind, _)| rank(kind));
        // Tokens that lead to the same place need one trial between them.
        let mut places = FxHashSet::with_capacity_and_hasher(kinds.len(), Default::default());
        kinds.retain(|&(_, place)| places.insert(place));
        let (ends, rest) = kinds.split_at(kinds.partition_point(|&(kind, _)| rank(kind) < 2));
        self.others.extend(ends.iter().map(|&(kind, _)| site.inserting(vec![kind])));
        self.others.extend(deleted.map(|deleted| deleted.inserting(Vec::new())));
        self.others.extend(rest.iter().map(|&(kind, _)| site.inserting(vec![kind])));
        if let Some(site) = replaced {
            self.others.extend(kinds.iter().map(|&(kind, _)| site.inserting(vec![kind])));
        }
    }
}

/// The tokens with text that can be inserted at a site, each with the place after it.
fn insertions(reader: &mut Reader<'_>, site: &Site) -> Vec<(Kind, Place)> {
    let grammar = reader.grammar;
    let kinds = grammar.named_kinds_first();
    let kinds = kinds.filter(|&kind| kind != Kind::END && !grammar.is_indentation(kind));
    reader.trial(|reader| {
        let after = |kind| reader.insert(&site.cursor, kind).map(|at| (kind, reader.place(&at)));
        kinds.filter_map(after).collect()
    })
}

/// In `[1, 2,]` and `if a then b; else c` the separator is most likely one too many.
fn spare_separator(reader: &mut Reader<'_>, history: &History) -> Option<Repair> {
    let (grammar, found) = (reader.grammar, history.found.kind);
    let before = history.recent(1).nth(1)?;
    let is_spare = match grammar.role(history.token(before).kind) {
        Punctuation::Separates => grammar.role(found) == Punctuation::Closes,
        Punctuation::Terminates => grammar.keyword(found).is_some(),
        _ => false,
    };
    let site = history.site(before).deleting(reader).filter(|_| is_spare)?;
    Some(site.inserting(Vec::new()))
}

/// Whether the token looks like a slip for this literal: `whlie` for `while`, or `=` for `==`.
pub(super) fn is_misspelt(reader: &Reader<'_>, token: Lexeme, meant: Kind) -> bool {
    let grammar = reader.grammar;
    let typed = &reader.tokens.text[token.span.range()];
    let is_double =
        |long: &str, short: &str| short.len() == 1 && long.strip_prefix(short) == Some(short);
    match grammar.literal(token.kind) {
        None => closest(typed, grammar.keyword(meant)).is_some(),
        Some(_) => {
            grammar
                .literal(meant)
                .is_some_and(|meant| is_double(meant, typed) || is_double(typed, meant))
                && typed.starts_with(['=', '&', '|'])
        }
    }
}
