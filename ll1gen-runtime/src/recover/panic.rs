//! Panic mode, in Röhrich's form: skip to a token that something open can take, and close what
//! lies between.

use super::beam::is_believable;
use super::closing;
use super::progress::{History, Progress};
use super::reader::{Cursor, Reader};
use super::repair::{Repair, Site};
use super::tuning::{
    PANIC_BUDGET, PANIC_CLOSERS, PANIC_EXTRA_PLACES, PANIC_HORIZON, PANIC_PLACE_BUDGET,
};
use crate::error::SyntaxError;
use crate::lex::{Kind, Lexeme};

/// A repair that lets parsing go on, or else the site at which all the rest has been skipped.
pub(super) fn find(reader: &mut Reader<'_>, history: &History) -> Result<Repair, Site> {
    let mut site = history.site(history.end());
    let closers =
        reader.trial(|reader| reader.within(PANIC_BUDGET, |own| closers(own, site.cursor)));
    // By kind: whether no number of closers lets it stand. That is sure if edits change no token.
    let mut is_hopeless = vec![false; reader.grammar.tokens.len()];
    let max_steps = reader.steps() + reader.share_of(PANIC_BUDGET);
    let mut best: Option<(isize, Repair)> = None;
    let mut last_place = usize::MAX;
    for skipped in 0.. {
        let kind = reader.peek_written(&site.cursor).token.kind;
        if kind == Kind::END || skipped > last_place || reader.is_spent() {
            break;
        }
        if !is_hopeless[kind.index()] {
            let is_out_of_steps = reader.steps() > max_steps;
            let runs = reader.trial(|reader| {
                reader.within(PANIC_PLACE_BUDGET, |own| runs(own, site.cursor, &closers))
            });
            is_hopeless[kind.index()] = runs.is_empty()
                && (is_out_of_steps
                    || !reader.tokens.depend_on_edits() && !reader.grammar.reads_gaps());
            for run in runs.iter().filter(|run| run.is_believable || is_out_of_steps) {
                let score = run.taken as isize - (2 * skipped + run.inserted) as isize;
                if best.as_ref().is_none_or(|(highest, _)| score > *highest) {
                    best = Some((score, site.inserting(closers[..run.inserted].to_vec())));
                }
                last_place =
                    last_place.min(skipped + if is_out_of_steps { 0 } else { PANIC_EXTRA_PLACES });
            }
        }
        site = site.skipping(reader);
    }
    best.map(|(_, repair)| repair).ok_or(site)
}

/// The start of the shortest way to the end, up to a `DEDENT` that must come from the input.
fn closers(reader: &mut Reader<'_>, cursor: Cursor) -> Vec<Kind> {
    let (grammar, mut open_blocks) = (reader.grammar, 0);
    let kinds = closing::path(reader, cursor.stack, PANIC_CLOSERS).into_iter().map(|step| step.0);
    let can_be_inserted = |&kind: &Kind| {
        open_blocks += isize::from(grammar.is_indent(kind)) - isize::from(grammar.is_dedent(kind));
        open_blocks >= 0
    };
    kinds.take_while(can_be_inserted).collect()
}

/// How parsing goes on after some of the closers.
struct Run {
    inserted: usize,
    taken: usize,
    is_believable: bool,
}

/// The runs from a cursor that take at least one token with text.
fn runs(reader: &mut Reader<'_>, mut start: Cursor, closers: &[Kind]) -> Vec<Run> {
    let (mut runs, mut open_blocks) = (Vec::new(), 0);
    for inserted in 0..=closers.len() {
        if open_blocks == 0 {
            runs.extend(run(reader, start, inserted));
        }
        let Some(&kind) = closers.get(inserted) else { break };
        open_blocks += isize::from(reader.grammar.is_indent(kind));
        open_blocks -= isize::from(reader.grammar.is_dedent(kind));
        let Some(after) = reader.insert(&start, kind) else {
            assert!(reader.is_spent(), "the closers were found from this stack");
            break;
        };
        start = after;
    }
    runs
}

fn run(reader: &mut Reader<'_>, mut cursor: Cursor, inserted: usize) -> Option<Run> {
    let mut has_text = false;
    for taken in 0..PANIC_HORIZON {
        match reader.read(&cursor) {
            Ok(accepted) if accepted.token.kind == Kind::END => break,
            Ok(accepted) => {
                cursor = accepted.after;
                has_text |= !accepted.token.span.is_empty();
            }
            Err(stop) => {
                return has_text.then(|| Run {
                    inserted,
                    taken,
                    is_believable: is_believable(taken, stop),
                });
            }
        }
    }
    Some(Run { inserted, taken: PANIC_HORIZON, is_believable: true })
}

/// Past the limit on errors: drops each token that does not fit, and closes what is left open.
/// The outcome is as for [`recover`](super::recover).
pub(super) fn finish_quietly(
    progress: &mut Progress<'_>,
) -> Result<Option<Vec<Lexeme>>, SyntaxError> {
    // By kind: the number of accepted tokens when it last did not fit.
    let mut refused_at = vec![usize::MAX; progress.reader.grammar.tokens.len()];
    loop {
        let Progress { reader, history, .. } = progress;
        let at = history.end();
        let mut site = history.site(at);
        if history.found.kind == Kind::END {
            let closers = closing::to_end(reader, site.cursor.stack);
            reader.tokens.check(history.found.span)?;
            return Ok(closers.map(|closers| progress.finish(&site.inserting(closers))));
        }
        refused_at[history.found.kind.index()] = at;
        while refused_at[reader.peek_written(&site.cursor).token.kind.index()] == at
            && !reader.is_spent()
        {
            site = site.skipping(reader);
        }
        progress.apply(&site.inserting(Vec::new()));
        if !progress.next_error()? {
            return Ok(Some(progress.take_tokens()));
        }
    }
}
