//! Reads a text that is still being typed, for completion.
//!
//! Completion needs a stack with its actions, which the automaton's sets do not keep. To read a large
//! text without sets is slow, so only its *spine* is read that way: the text without the finished
//! statements and declarations after which the parser stands just where it stood before them.

use rustc_hash::FxHashMap;

use super::describe;
use super::long_runs::LongRuns;
use super::progress::{History, Progress, too_ambiguous};
use super::proof::Prover;
use super::reader::{Reader, sets_for};
use super::search::find_repair;
use crate::error::SyntaxError;
use crate::lex::Lexeme;
use crate::parse::{Lexed, Limits, Resume, Tokens};
use crate::pushdown::Cache;
use crate::stacks::{StackId, Stacks};
use crate::table::Punctuation;

/// A text that is still being typed, read up to its end.
pub(crate) struct Prefix<'a> {
    pub stacks: Stacks<'a>,
    pub stack: StackId,
    /// The token that counts as the end.
    pub end: Lexeme,
    /// Whether that is a comment which is not closed yet.
    pub ends_in_comment: bool,
}

/// Reads a text up to its end, and repairs its mistakes without a word. The error is a limit
/// on work, or the first mistake if no repairs are allowed.
pub(crate) fn read_prefix<'a>(
    mut tokens: Tokens<'a>,
    cache: &Cache,
    from: &Resume,
    limits: &Limits<'_>,
) -> Result<Prefix<'a>, SyntaxError> {
    let Some(mut lease) = sets_for(tokens.table, cache) else {
        let mut progress = repaired(Progress::new(tokens, None, from), limits)?;
        let ends_in_comment = ends_in_comment(&mut progress);
        let (stack, end) = (progress.history.cursor().stack, progress.history.found);
        return Ok(Prefix { stacks: progress.reader.stacks, stack, end, ends_in_comment });
    };
    let mut progress = repaired(Progress::new(tokens.reborrow(), Some(lease.get()), from), limits)?;
    let ends_in_comment = ends_in_comment(&mut progress);
    let (spine, end) = (spine(&progress.reader, &progress.history), progress.history.found);
    drop(progress);

    let (mut stacks, budget) = (Stacks::new(&tokens, None), tokens.budget);
    *stacks.max_steps() = budget.steps() + budget.granted(budget.allowances.recovery_steps);
    let mut stack = stacks.graph.stack_of(&from.states);
    for next in spine {
        let Some((_, after)) = stacks.read(&mut tokens, stack, next) else {
            assert!(stacks.is_spent(), "the spine leads through the same stacks as the text");
            return Err(too_ambiguous(tokens.text, next.token.span));
        };
        stack = after;
    }
    *stacks.max_steps() = u64::MAX;
    Ok(Prefix { stacks, stack, end, ends_in_comment })
}

fn ends_in_comment(Progress { reader, history, .. }: &mut Progress<'_>) -> bool {
    // Otherwise a line comment has taken the caret in.
    let is_token = !history.found.span.is_empty();
    is_token && reader.failure(&history.cursor()).1.is_some_and(|token| token.is_skipped)
}

fn repaired<'a>(
    mut progress: Progress<'a>,
    limits: &Limits<'_>,
) -> Result<Progress<'a>, SyntaxError> {
    let mut errors = 0;
    while progress.next_error()? {
        let Progress { reader, history, .. } = &mut progress;
        let repair = if !limits.repairs {
            return Err(describe::error(reader, history, None, None, &mut Prover::default()));
        } else if errors < limits.max_errors {
            let found = find_repair(reader, history, &mut LongRuns::default());
            found.unwrap_or_else(|end| end.inserting(Vec::new()))
        } else {
            history.site(history.end()).skipping(reader).inserting(Vec::new())
        };
        progress.apply(&repair);
        errors += 1;
    }
    Ok(progress)
}

/// The tokens without each run that leads from a closer or a terminator to the same stack again.
///
/// Such a run must have a terminator. In `(a) + (b)` the stack is the same too, but a sum is open.
fn spine(reader: &Reader<'_>, history: &History) -> Vec<Lexed> {
    let (mut spine, mut terminators) = (Vec::new(), 0);
    // The stacks that the spine has at such tokens, each with its length and the terminators so far.
    let (mut marks, mut known) = (Vec::new(), FxHashMap::default());
    for (&token, after) in history.tokens.iter().zip(&history.cursors[1..]) {
        spine.push(Lexed::new(token, after.at));
        match reader.grammar.role(token.kind) {
            Punctuation::Terminates | Punctuation::ClosesBlock => terminators += 1,
            _ if token.span.is_empty() && !token.is_missing => terminators += 1,
            Punctuation::Closes => {}
            _ => continue,
        }
        let digest = reader.stacks.graph.digest(after.stack);
        let (length, earlier) = *known.entry(digest).or_insert_with(|| {
            marks.push(digest);
            (spine.len(), terminators)
        });
        if earlier < terminators {
            spine.truncate(length);
            known.insert(digest, (length, terminators));
            while let Some(erased) = marks.pop_if(|last| *last != digest) {
                known.remove(&erased);
            }
        }
    }
    spine
}
