//! The repairs that `%mistake` declares.

use super::progress::History;
use super::reader::Reader;
use super::repair::{Basis, Repair, Site};
use super::tuning::{EDIT_REACH, NEXT_MISTAKE_REACH};
use crate::lex::Kind;
use crate::table::{Grammar, Mistake};

/// Those whose texts stand at or shortly before the error: the nearest first, and at one place the
/// longest.
pub(super) fn candidates(reader: &mut Reader<'_>, history: &History) -> Vec<Repair> {
    let (grammar, mut repairs) = (reader.grammar, Vec::new());
    for at in history.recent(EDIT_REACH).filter(|_| !grammar.mistakes.is_empty()) {
        let first = repairs.len();
        for (index, mistake) in grammar.mistakes.iter().enumerate() {
            let Some(site) = find(reader, history, at, mistake) else { continue };
            let repair =
                Repair { basis: Basis::Mistake(index), ..site.inserting(mistake.right.clone()) };
            let is_as_long = |other: &Repair| match other.basis {
                Basis::Mistake(other) => length(&grammar.mistakes[other]) >= length(mistake),
                _ => unreachable!("all are declared"),
            };
            repairs.insert(first + repairs[first..].partition_point(is_as_long), repair);
        }
    }
    repairs
}

/// Whether parsing after a repair soon stops at another declared mistake, and gets past that. In
/// `a = b and c` the first repair could not get far alone.
pub(super) fn leads_to_another(
    reader: &mut Reader<'_>,
    history: &History,
    repair: &Repair,
) -> bool {
    let gets_past = |reader: &mut Reader<'_>, history: &History, repair: &Repair| {
        let mut after = History::new(history.try_repair(reader, repair, &mut drop)?);
        while after.end() < NEXT_MISTAKE_REACH + history.end() - repair.at {
            match reader.read(&after.cursor()) {
                Ok(accepted) if accepted.token.kind == Kind::END => break,
                Ok(accepted) => after.push(accepted),
                Err(found) => {
                    after.found = found;
                    return (found.span.start > history.found.span.start).then_some(Some(after));
                }
            }
        }
        Some(None)
    };
    reader.trial(|reader| {
        let Some(Some(after)) = gets_past(reader, history, repair) else { return false };
        candidates(reader, &after).iter().any(|next| gets_past(reader, &after, next).is_some())
    })
}

fn length(mistake: &Mistake) -> usize {
    [&mistake.before, &mistake.wrong, &mistake.after].into_iter().flatten().map(String::len).sum()
}

/// The site at an index with the wrong texts deleted, if the mistake is there.
fn find(reader: &mut Reader<'_>, history: &History, at: usize, mistake: &Mistake) -> Option<Site> {
    let (grammar, text) = (reader.grammar, reader.tokens.text);
    let earlier = history.tokens[at.checked_sub(mistake.before.len())?..at].iter();
    let mut earlier = earlier.zip(&mistake.before);
    if !earlier.all(|(token, wanted)| is_same(grammar, &text[token.span.range()], wanted)) {
        return None;
    }
    let site =
        mistake.wrong.iter().try_fold(history.site(at), |site, own| pass(reader, site, own))?;
    mistake.after.iter().try_fold(site, |site, own| pass(reader, site, own))?;
    Some(site)
}

/// The site with the tokens deleted that make up a text. That must not cut a token or a word.
fn pass(reader: &mut Reader<'_>, mut site: Site, wanted: &str) -> Option<Site> {
    let (text, first) = (reader.tokens.text, reader.peek_written(&site.cursor).token.span);
    let (mut start, end) = (first.start(), first.start() + wanted.len());
    let is_in_word = |at: usize| {
        let is_letter = |c: char| c.is_alphanumeric() || c == '_';
        text[..at].ends_with(is_letter) && text[at..].starts_with(is_letter)
    };
    if !is_same(reader.grammar, text.get(start..end)?, wanted)
        || is_in_word(start)
        || is_in_word(end)
    {
        return None;
    }
    while start < end {
        let next = reader.peek_written(&site.cursor).token.span;
        if next.is_empty() || next.start() != start || next.end() > end {
            return None;
        }
        (site, start) = (site.skipping(reader), next.end());
    }
    Some(site)
}

fn is_same(grammar: &Grammar, typed: &str, wanted: &str) -> bool {
    typed == wanted || grammar.ignores_case && typed.to_lowercase() == wanted.to_lowercase()
}
