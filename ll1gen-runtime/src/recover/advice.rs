//! Words a repair. It names a token only if there is a reason to think that the author meant it.

use super::edit::is_misspelt;
use super::expected::{Expected, OPERATOR};
use super::progress::History;
use super::reader::{Cursor, Reader};
use super::repair::{Basis, Deleted, Extent, Repair};
use super::tuning::{INSERTIONS_SHOWN, RIVAL_BUDGET};
use super::wording::{as_found, is_line_break, name, quoted, without_article};
use crate::error::Note;
use crate::lex::{Gap, Kind, Reindent};
use crate::table::Punctuation;
use crate::text::Span;

const SOMETHING_MISSING: &str = "something is missing here";

/// What is said of a repair.
pub(super) struct Advice {
    pub note: Note,
    /// Whether it tells just what to write, so that the repair may be offered as an edit.
    pub is_exact: bool,
}

pub(super) fn of(reader: &mut Reader<'_>, history: &History, repair: &Repair) -> Advice {
    let (grammar, span) = (reader.grammar, history.place(repair));
    let advice = |span, message: &str, is_exact| Advice {
        note: Note { span, message: message.into() },
        is_exact,
    };
    match repair.basis {
        Basis::Mistake(index) => return advice(span, &grammar.mistakes[index].remark, true),
        Basis::Conflict(marker) => {
            return advice(marker, "keep one side, and remove the markers", false);
        }
        Basis::Search | Basis::Guess => {}
    }
    if let Some(gap) = repair.regap {
        return Advice { note: gap_note(reader, history, gap), is_exact: true };
    }
    // To delete the token that tells of a wrong column is to let the line stay in its block.
    let is_about_column = |Deleted { first, .. }: &Deleted| {
        grammar.is_indent(first.kind) || first.kind == Kind::INVALID && first.span.is_empty()
    };
    let level =
        repair.reindent.or(repair.deleted.filter(is_about_column).map(|_| Reindent::Shifts));
    if let Some(level) = level.filter(|_| repair.size() == 1) {
        return Advice { note: indentation_note(history, repair.at, level), is_exact: false };
    }
    let span = match repair.reindent {
        Some(_) if repair.deleted.is_none() => Span::empty_at(history.token(repair.at).span.start),
        _ => span,
    };
    let (message, is_exact) = remark(reader, history, repair);
    advice(span, &message, is_exact && repair.reindent.is_none())
}

/// The words for an edit of tokens, and whether they are exact.
fn remark(reader: &mut Reader<'_>, history: &History, repair: &Repair) -> (String, bool) {
    let (text, is_guess) = (reader.tokens.text, repair.basis == Basis::Guess);
    let vague = |words: &str| (words.to_owned(), false);
    let (deleted, inserted) = (repair.deleted, repair.insert.as_slice());
    match (deleted, inserted) {
        (None, [Kind::ERROR]) => vague(SOMETHING_MISSING),
        (Some(_), [Kind::ERROR]) => vague("this was skipped"),
        (None, _) => match insertion(reader, history, repair) {
            Some((words, is_exact)) => {
                let choices = Vec::from_iter(words.split(" or ").map(without_article));
                (format!("missing {}", choices.join(" or ")), is_exact)
            }
            None => vague(SOMETHING_MISSING),
        },
        (Some(Deleted { extent: Extent::RestOfLine, .. }), _) => {
            vague("the rest of this line was skipped")
        }
        (Some(Deleted { extent: Extent::UpTo(closer), .. }), _) => {
            let closer = quoted(&text[closer.range()]);
            vague(&format!(
                "the text from here to the next {closer} was skipped, as nothing opens it"
            ))
        }
        (Some(Deleted { count: 1, first, .. }), _) => {
            let old = as_found(reader, first);
            let new = (!inserted.is_empty()).then(|| insertion(reader, history, repair)).flatten();
            match (inserted, new) {
                ([], _) if !is_guess => (format!("remove this {old}"), !first.span.is_empty()),
                ([], _) if reader.grammar.role(first.kind).closes() => {
                    vague(&format!("nothing opens this {old}"))
                }
                (&[kind], Some((new, true))) if is_misspelt(reader, first, kind) => {
                    (format!("did you mean {new}?"), true)
                }
                (_, Some((new, _))) if new == OPERATOR => {
                    vague(&format!("replace this {old} with an operator"))
                }
                (_, Some((new, is_exact))) => (format!("replace this {old} with {new}"), is_exact),
                (_, None) => vague(&format!("this {old} was skipped")),
            }
        }
        (Some(Deleted { count, first, span, .. }), _) => {
            let is_repeated = text[span.range()]
                .split(&text[first.span.range()])
                .all(|rest| rest.trim().is_empty());
            if is_repeated && inserted.is_empty() && !first.span.is_empty() {
                return (format!("remove these {count} tokens"), true);
            }
            vague(&format!("these {count} tokens were skipped"))
        }
    }
}

/// The words for what a repair inserts, and whether they are exact. `None` if it could as well have
/// been something else altogether.
fn insertion(
    reader: &mut Reader<'_>,
    history: &History,
    repair: &Repair,
) -> Option<(String, bool)> {
    let (grammar, gap) = (reader.grammar, history.token(repair.at).gap);
    let is_single = repair.insert.len() == 1;
    reader.trial(|reader| {
        let without = Repair { insert: Vec::new(), ..repair.clone() };
        let mut cursor =
            without.make(reader, history.cursors[repair.at], Span::default(), &mut drop)?;
        let (mut words, mut is_exact) = (Vec::new(), true);
        for (index, &column) in repair.insert.iter().enumerate().take(INSERTIONS_SHOWN + 1) {
            let (kind, after) = (grammar.kind_of(column), reader.insert(&cursor, column)?);
            if grammar.is_indent(kind) {
                words.push(name(grammar, kind));
                return Some((words.join(" "), false));
            }
            // A whole line is lost.
            if is_line_break(grammar, kind) && !is_single && index == 0 {
                return None;
            }
            let is_sure = repair.basis != Basis::Guess
                && (is_single || is_forced(reader, cursor, &repair.insert[index..], after)?);
            let is_literal = grammar.literal(kind).is_some();
            let example = (!is_sure || !is_literal)
                .then(|| example(reader, cursor, gap, &repair.insert[index..]));
            let own = example
                .flatten()
                .or_else(|| (is_sure || !is_single && !is_literal).then(|| name(grammar, kind)))?;
            words.push(match index {
                0 => own,
                INSERTIONS_SHOWN => "...".into(),
                _ => without_article(&own).into(),
            });
            (cursor, is_exact) = (after, is_exact && is_sure && is_literal);
        }
        Some((words.join(" "), is_exact && repair.insert.len() <= INSERTIONS_SHOWN))
    })
}

/// The words for a rule that could stand in the place of the first token of a phrase.
fn example(reader: &mut Reader<'_>, before: Cursor, gap: Gap, phrase: &[Kind]) -> Option<String> {
    let (grammar, expected) = (reader.grammar, Expected::at(reader, before.stack, gap));
    reader.within(RIVAL_BUDGET, |reader| {
        expected.example_of(grammar, grammar.kind_of(phrase[0]), |other| {
            reader.insert(&before, other).is_some_and(|after| match phrase.get(1) {
                Some(&next) => reader.insert(&after, next).is_some(),
                None => reader.read(&after).is_ok(),
            })
        })
    })
}

/// Whether no other token could take the place of the first of a phrase. `after` is the cursor after
/// that token. `None` if it starts something that nothing calls for.
fn is_forced(
    reader: &mut Reader<'_>,
    before: Cursor,
    phrase: &[Kind],
    after: Cursor,
) -> Option<bool> {
    let (grammar, graph) = (reader.grammar, &reader.stacks.graph);
    let is_needed = graph.cost(after.stack) < graph.cost(before.stack);
    match grammar.role(phrase[0]) {
        Punctuation::None | Punctuation::Opens(_) if !is_needed => return None,
        Punctuation::None => {}
        _ => return Some(true),
    }
    let rest = &phrase[1..phrase.len().min(INSERTIONS_SHOWN)];
    let mut end_after = |first: Kind| {
        let start = reader.insert(&before, first)?;
        let end = rest.iter().try_fold(start, |cursor, &kind| reader.insert(&cursor, kind))?;
        Some(reader.stacks.graph.cost(end.stack))
    };
    let own = end_after(phrase[0]);
    let mut others = grammar
        .kinds
        .iter()
        .filter(|&&kind| kind != Kind::END && kind != grammar.kind_of(phrase[0]));
    Some(!others.any(|&kind| end_after(kind) == own))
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
