//! Repairs of one token, or of one line's indentation, near the error.

use rustc_hash::FxHashSet;

use super::progress::History;
use super::reader::{Place, Reader};
use super::reindent;
use super::repair::{Repair, Site};
use super::tuning::{EDIT_REACH, NEAR_EDIT_REACH};
use crate::lex::{Gap, Kind, Lexeme};
use crate::order::Order;
use crate::table::{Grammar, Punctuation};
use crate::text::closest;

/// The edits that are right most often, the likeliest first, since that one wins a tie.
pub(super) fn likely(reader: &mut Reader<'_>, history: &History) -> Vec<Repair> {
    let mut repairs = Vec::new();
    if is_about_indentation(reader, history) {
        let sites = reindent::sites(reader, history).concat();
        repairs.extend(sites.iter().map(|site| site.inserting(Vec::new())));
    }
    let here = history.site(history.end());
    repairs.extend(
        better_gap(reader, history)
            .map(|gap| Repair { regap: Some(gap), ..here.inserting(Vec::new()) }),
    );
    let sites = sites(reader, history);
    sites.iter().for_each(|site| respellings(reader, site, &mut repairs));
    let spare =
        spare_separator(reader.grammar, history).and_then(|at| history.site(at).deleting(reader));
    repairs.extend(spare.map(|site| site.inserting(Vec::new())));
    sites.iter().take(NEAR_EDIT_REACH + 1).for_each(|site| edits(reader, site, &mut repairs));
    repairs
}

/// All other edits that could be cheaper than a price, in the same order.
pub(super) fn others(reader: &mut Reader<'_>, history: &History, price: u32) -> Vec<Repair> {
    let (mut repairs, could_win) = (Vec::new(), |site: &&Site| site.room_below(price) > 0);
    for site in sites(reader, history).iter().skip(NEAR_EDIT_REACH + 1).filter(could_win) {
        edits(reader, site, &mut repairs);
    }
    let [own_line, earlier_lines] = reindent::sites(reader, history);
    if is_about_indentation(reader, history) {
        // A line that lost or gained its first token has often moved as well.
        own_line.iter().filter(could_win).for_each(|site| respellings(reader, site, &mut repairs));
        own_line.iter().filter(could_win).for_each(|site| edits(reader, site, &mut repairs));
    } else {
        let sites = own_line.iter().chain(&earlier_lines).filter(could_win);
        repairs.extend(sites.map(|site| site.inserting(Vec::new())));
    }
    repairs
}

/// Adds every edit of one token at a site, also those that lead to the same place.
pub(super) fn all_at(reader: &mut Reader<'_>, site: &Site, repairs: &mut Vec<Repair>) {
    let kinds = insertions(reader, site);
    repairs.extend(kinds.iter().map(|&(kind, _)| site.inserting(vec![kind])));
    if let Some(site) = site.deleting(reader) {
        repairs.push(site.inserting(Vec::new()));
        let has_text = site.deleted.is_some_and(|deleted| !deleted.span.is_empty());
        repairs
            .extend(kinds.iter().filter(|_| has_text).map(|&(kind, _)| site.inserting(vec![kind])));
    }
}

/// Another gap after which the token found could stand as it is.
pub(super) fn better_gap(reader: &mut Reader<'_>, history: &History) -> Option<Gap> {
    let (grammar, found, stack) = (reader.grammar, history.found, history.cursor().stack);
    grammar.other_gaps(found.gap).find(|&gap| {
        grammar
            .readings(found.kind)
            .any(|own| reader.stacks.takes(stack, grammar.column(own.kind, gap)))
    })
}

/// The places for an edit of a token, from the error back.
fn sites(reader: &Reader<'_>, history: &History) -> Vec<Site> {
    // No earlier edit gets past invalid text, unless it changes how that is read.
    let is_stuck = history.found.kind == Kind::INVALID && !reader.tokens.depend_on_edits();
    let back = if reader.is_search_shortened() { NEAR_EDIT_REACH } else { EDIT_REACH };
    history.recent(if is_stuck { 0 } else { back }).map(|at| history.site(at)).collect()
}

fn is_about_indentation(reader: &mut Reader<'_>, history: &History) -> bool {
    let (found, stack) = (history.found, history.cursor().stack);
    reader.grammar.is_indentation(found.kind)
        || found.kind == Kind::INVALID && found.span.is_empty()
        || reader.grammar.layout.is_some_and(|[_, indent, _]| {
            reader.stacks.takes(stack, reader.grammar.column(indent, found.gap))
                && reader.stacks.expected(stack, found.gap) == [indent]
        })
}

/// Adds the replacements of the token after a site by a literal that it looks like.
fn respellings(reader: &mut Reader<'_>, site: &Site, repairs: &mut Vec<Repair>) {
    if reader.is_spent() {
        return;
    }
    let token = reader.peek_written(&site.cursor).token;
    for &kind in reader.grammar.kinds.iter().filter(|_| !token.span.is_empty()) {
        if is_misspelt(reader, token, kind)
            && reader.trial(|own| own.insert(&site.cursor, kind).is_some())
        {
            repairs.extend(site.deleting(reader).map(|site| site.inserting(vec![kind])));
        }
    }
}

/// Adds the insertions before the token after a site, its deletion, and its replacements.
fn edits(reader: &mut Reader<'_>, site: &Site, repairs: &mut Vec<Repair>) {
    if reader.is_spent() {
        return;
    }
    let (grammar, next) = (reader.grammar, reader.peek_written(&site.cursor));
    // Separators and closing brackets are the tokens that people forget most, and what a line lacks
    // at its end is more likely a `;` than a `,`.
    let rank = |kind| match grammar.role(kind) {
        Punctuation::Separates => u8::from(next.indent.is_some()),
        Punctuation::Terminates | Punctuation::Closes => 0,
        _ => 2,
    };
    let mut kinds = insertions(reader, site);
    kinds.order_by(|&(kind, _)| rank(kind));
    // Tokens that lead to the same place need one trial between them.
    let mut places = FxHashSet::with_capacity_and_hasher(kinds.len(), Default::default());
    kinds.retain(|&(_, place)| places.insert(place));
    let (ends, rest) = kinds.split_at(kinds.partition_point(|&(kind, _)| rank(kind) < 2));
    let deleted = site.deleting(reader);
    repairs.extend(ends.iter().map(|&(kind, _)| site.inserting(vec![kind])));
    repairs.extend(deleted.map(|deleted| deleted.inserting(Vec::new())));
    repairs.extend(rest.iter().map(|&(kind, _)| site.inserting(vec![kind])));
    if let Some(site) = deleted.filter(|_| !next.token.span.is_empty()) {
        repairs.extend(kinds.iter().map(|&(kind, _)| site.inserting(vec![kind])));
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

/// In `[1, 2,]` and `if a then b; else c` the separator is most likely one too many. Gives its index.
pub(super) fn spare_separator(grammar: &Grammar, history: &History) -> Option<usize> {
    let (found, before) = (history.found.kind, history.recent(1).nth(1)?);
    let is_spare = match grammar.role(history.token(before).kind) {
        Punctuation::Separates => grammar.role(found) == Punctuation::Closes,
        Punctuation::Terminates => grammar.keyword(found).is_some(),
        _ => false,
    };
    is_spare.then_some(before)
}

/// Whether the token looks like a slip for this literal: `whlie` for `while`, or `=` for `==`.
pub(super) fn is_misspelt(reader: &Reader<'_>, token: Lexeme, meant: Kind) -> bool {
    let grammar = reader.grammar;
    let typed = &reader.tokens.text[token.span.range()];
    let is_double =
        |long: &str, short: &str| short.len() == 1 && long.strip_prefix(short) == Some(short);
    let Some(sign) = grammar.literal(meant) else { return false };
    match grammar.literal(token.kind) {
        // `+` and `++` are both meant too often to be slips for each other.
        Some(_) => {
            (is_double(sign, typed) || is_double(typed, sign)) && typed.starts_with(['=', '&', '|'])
        }
        None if token.kind == Kind::INVALID
            && (is_double(sign, typed) || is_double(typed, sign)) =>
        {
            true
        }
        None => closest(typed, grammar.keyword(meant)).is_some(),
    }
}
