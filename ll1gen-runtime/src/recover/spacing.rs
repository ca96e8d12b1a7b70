//! Writes a repair as text, with the blanks that its author would have put.

use std::cmp::Ordering;

use super::progress::History;
use super::reader::{Cursor, Reader};
use super::repair::Repair;
use crate::error::Edit;
use crate::lex::{Gap, Kind};
use crate::parse::QUOTES;
use crate::table::Punctuation;
use crate::text::{Span, line_start};

/// Ways to write a repair, the neatest first. `opener` is the place of what it closes.
pub(super) fn drafts(
    reader: &mut Reader<'_>,
    history: &History,
    repair: &Repair,
    opener: Option<Span>,
) -> Vec<Edit> {
    let (grammar, text) = (reader.grammar, reader.tokens.text);
    if let Some(gap) = repair.regap {
        return Vec::from_iter(with_gap(text, history, gap));
    }
    let words = repair.insert.iter().map(|&kind| grammar.literal(kind));
    let Some(words) = words.collect::<Option<Vec<_>>>() else { return Vec::new() };
    let (growth, is_beside_text) = effect(reader, history, repair);
    let mut span = repair
        .deleted
        .map_or_else(|| insertion_place(reader, history, repair, growth), |own| own.span);
    let before = &text[..span.start()];
    if words.is_empty()
        && (before.is_empty() || before.ends_with(|c: char| c.is_whitespace() || "([".contains(c)))
    {
        span.end = (text.len() - text[span.end()..].trim_start_matches([' ', '\t']).len()) as u32;
    }
    let (left, right) = (before.chars().next_back(), text[span.end()..].chars().next());
    // A replacement keeps the blanks that the text has.
    let at_edges = if repair.deleted.is_some() { would_join } else { wants_blank };
    let mut neat = String::new();
    for word in &words {
        let is_apart = match neat.chars().next_back() {
            None => left.zip(word.chars().next()).is_some_and(at_edges),
            last => last.zip(word.chars().next()).is_some_and(wants_blank),
        };
        neat.extend([if is_apart { " " } else { "" }, word]);
    }
    neat.extend(neat.chars().next_back().or(left).zip(right).is_some_and(at_edges).then_some(' '));
    if words.iter().all(|word| word.ends_with(QUOTES)) || is_beside_text {
        // A blank would become part of the string.
        neat = words.concat();
    } else if opener.is_some_and(|own| !text[own.end()..].starts_with(char::is_whitespace))
        && words.first() == Some(&"}")
    {
        // `{a` is closed as `{a}`, and `{ a` as `{ a }`.
        neat = neat.trim_start().into();
    }
    let ends_block = |&kind: &Kind| {
        grammar.role(kind) == Punctuation::ClosesBlock || grammar.literal(kind) == Some("}")
    };
    let opener =
        opener.filter(|_| span.is_empty() && repair.insert.first().is_some_and(ends_block));
    let on_own_line = opener.and_then(|opener| new_line(text, opener, span.start()));
    let on_own_line = on_own_line.map(|start| start + neat.trim_start());
    let texts =
        on_own_line.into_iter().chain([neat, words.concat(), format!(" {} ", words.join(" "))]);
    texts.map(|text| Edit { span, text }).collect()
}

/// How a repair changes what is left to close, and whether the lexer is in another mode than that of
/// code, before it or after it.
fn effect(reader: &mut Reader<'_>, history: &History, repair: &Repair) -> (Option<Ordering>, bool) {
    reader.trial(|reader| {
        let before = history.cursors[repair.at];
        let after = history.try_repair(reader, repair, &mut drop);
        let cost = |cursor: Cursor| reader.stacks.graph.cost(cursor.stack);
        let growth = after.map(|after| cost(after).cmp(&cost(before)));
        let mut sides = after.into_iter().chain([before]);
        (growth, sides.any(|cursor| reader.tokens.mode_at(cursor.at) != 0))
    })
}

/// After the token before, unless the insertion starts something, or starts a line under `%layout`.
fn insertion_place(
    reader: &Reader<'_>,
    history: &History,
    repair: &Repair,
    growth: Option<Ordering>,
) -> Span {
    let next = history.token(repair.at);
    let is_word =
        repair.insert.first().is_some_and(|&kind| reader.grammar.role(kind) == Punctuation::None);
    let follows_layout = history.tokens[..repair.at].last().is_some_and(|own| own.span.is_empty());
    let last = repair.insert.last().and_then(|&kind| reader.grammar.literal(kind));
    let is_opener = last.is_some_and(|text| {
        matches!(text, "(" | "[") || text.ends_with(QUOTES) && growth.is_some_and(Ordering::is_ge)
    });
    let is_on_line =
        !reader.tokens.text[history.gap(repair.at).start()..next.span.start()].contains('\n');
    let is_with_next = follows_layout
        || (is_word && growth.is_some_and(Ordering::is_gt) || is_opener && is_on_line)
            && !next.span.is_empty();
    if is_with_next { Span::empty_at(next.span.start) } else { history.gap(repair.at) }
}

/// A line end and the indentation of an opener on an earlier line, if the line ends at an offset.
fn new_line(text: &str, opener: Span, at: usize) -> Option<String> {
    let line_end = ["\r\n", "\n"].into_iter().find(|&end| text[at..].starts_with(end))?;
    let line = &text[line_start(text, opener.start())..at];
    let indentation = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
    line.contains('\n').then(|| [line_end, indentation].concat())
}

/// The edit that gives the token found another gap. It never takes a comment away.
fn with_gap(text: &str, history: &History, gap: Gap) -> Option<Edit> {
    let span = Span { start: history.text_end(text)?, end: history.found.span.start };
    let blanks = match gap {
        Gap::Adjacent => "",
        Gap::Spaced => " ",
        Gap::NewLine => "\n",
    };
    text.get(span.range())?.trim().is_empty().then(|| Edit { span, text: blanks.into() })
}

/// Whether two characters could be read as one token.
fn would_join((left, right): (char, char)) -> bool {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let is_sign = |c: char| c.is_ascii_punctuation() && !"()[]{},;\"'`_".contains(c);
    is_letter(left) && is_letter(right) || is_sign(left) && is_sign(right)
}

/// Whether people write a blank between two characters of different tokens.
fn wants_blank((left, right): (char, char)) -> bool {
    let is_tight = "([.".contains(left) || "()[],;.:".contains(right) && left != ',';
    would_join((left, right)) || !(is_tight || left.is_whitespace() || right.is_whitespace())
}
