//! Judges the repairs of one faulty file against the valid file that it was made of.

use std::collections::HashSet;
use std::ops::Range;

use ll1gen_runtime::internal::Lexeme;
use ll1gen_runtime::{Note, SyntaxError};

use crate::mistakes::{Edit, Mistake, Sample, moved};

/// A faulty file, and what recovery made of it.
pub struct Trial<'a> {
    pub sample: &'a Sample,
    pub mistake: Mistake,
    pub edits: &'a [Edit],
    pub text: &'a str,
    pub errors: &'a [SyntaxError],
    /// Those with text, and the missing ones.
    pub repaired: &'a [Lexeme],
    /// The text of a literal.
    pub literal: &'a dyn Fn(Lexeme) -> Option<&'a str>,
}

/// What became of one mistake.
pub struct Verdict {
    /// The tokens are of the same kinds as the author's, in the same order.
    pub is_restored: bool,
    /// Its advice names a token to write or to remove.
    pub is_named: bool,
    /// That advice is not what the author wrote.
    pub is_wrong: bool,
}

impl Trial<'_> {
    /// One for each edit. Each is judged by its own part of the file.
    pub fn verdicts(&self) -> Vec<Verdict> {
        let middles = self.edits.windows(2).map(|two| {
            let middle = two[0].removed.end.midpoint(two[1].removed.start);
            let mut starts = self.sample.tokens.iter().map(|(token, _)| token.span.start());
            starts.find(|&start| start >= middle).unwrap_or(middle)
        });
        let bounds = Vec::from_iter([0].into_iter().chain(middles).chain([usize::MAX / 2]));
        bounds.windows(2).map(|part| self.verdict(part[0]..part[1])).collect()
    }

    fn verdict(&self, part: Range<usize>) -> Verdict {
        let start = if part.start == 0 { 0 } else { moved(part.start, self.edits) };
        let edited = start..moved(part.end, self.edits);
        let written = self.sample.tokens.iter().map(|&(token, _)| token);
        let written = Vec::from_iter(written.filter(|own| part.contains(&own.span.start())));
        let repaired = self.repaired.iter().copied();
        let repaired = Vec::from_iter(repaired.filter(|own| edited.contains(&own.span.start())));
        let is_restored =
            repaired.iter().map(|own| own.kind).eq(written.iter().map(|own| own.kind));

        let is_here = |error: &&SyntaxError| {
            error.repair().is_some_and(|own| edited.contains(&own.span().start()))
        };
        let errors =
            Vec::from_iter(self.errors.iter().filter(is_here).filter(|own| names_a_token(own)));
        let advice =
            Vec::from_iter(errors.iter().filter_map(|own| own.repair()).map(Note::message));
        let removes = errors.iter().flat_map(|own| own.edits()).any(|own| !own.span().is_empty())
            || advice.iter().any(|own| own.starts_with("re") || own.starts_with("did"));
        // Nobody could name all that a line has lost. But what is named must be among that.
        let is_part_of_lost = matches!(self.mistake, Mistake::LostLine | Mistake::CutLine) && {
            let is_named = |text: &str| advice.iter().any(|own| own.contains(&format!("`{text}`")));
            let kept = repaired
                .iter()
                .filter(|&&own| !own.is_missing || (self.literal)(own).is_some_and(is_named));
            let mut written = written.iter();
            !removes && kept.into_iter().all(|own| written.any(|other| other.kind == own.kind))
        };
        let is_named = !advice.is_empty();
        Verdict { is_restored, is_named, is_wrong: is_named && !is_restored && !is_part_of_lost }
    }

    /// The share of the tokens that no edit touched which the tree has.
    pub fn kept(&self) -> f64 {
        let starts = self.repaired.iter().filter(|own| !own.is_missing).map(|own| own.span.start());
        let starts: HashSet<_> = starts.collect();
        let spans = self.sample.tokens.iter().map(|(token, _)| token.span);
        let spared = Vec::from_iter(spans.filter(|span| {
            let is_apart =
                |edit: &Edit| span.end() <= edit.removed.start || span.start() >= edit.removed.end;
            self.edits.iter().all(is_apart)
        }));
        let lost = spared.iter().filter(|span| !starts.contains(&moved(span.start(), self.edits)));
        1.0 - lost.count() as f64 / spared.len().max(1) as f64
    }

    /// Whether an error calls a bracket open, though no edit has a bracket of its kind.
    pub fn blames_a_closed_bracket(&self) -> bool {
        let openers = self.errors.iter().filter_map(SyntaxError::opener);
        openers.map(|note| &self.text[note.span().range()]).any(|opener| {
            let pair = ["()", "[]", "{}"].into_iter().find(|pair| pair.starts_with(opener));
            let has_one = |pair: &str, text: &str| text.contains(|c| pair.contains(c));
            pair.is_some_and(|pair| {
                !self.edits.iter().any(|edit| {
                    has_one(pair, &edit.inserted)
                        || has_one(pair, &self.sample.text[edit.removed.clone()])
                })
            })
        })
    }
}

/// Whether an error has edits, or a remark with a token in quotes that is to come or to go.
fn names_a_token(error: &SyntaxError) -> bool {
    let remark = error.repair().map_or("", |note| note.message());
    let advised = match remark.split(' ').next() {
        Some("missing" | "remove" | "did") => remark,
        Some("replace") => remark.rsplit(" with ").next().unwrap_or_default(),
        _ => "",
    };
    !error.edits().is_empty() || advised.contains('`')
}
