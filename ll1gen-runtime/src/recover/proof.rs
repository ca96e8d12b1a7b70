//! Proves that an edit of the text does what its repair does to the tokens.
//!
//! Blanks decide that: without `,` the text `a,b` is one name, and a new `/` may start a comment. So
//! the edited text is parsed from a few tokens before the edit. Once that comes to a place of the
//! repaired parse, with the same stack and the same state of the lexer, all the rest goes alike.

use super::progress::History;
use super::reader::{Cursor, Place, Reader};
use super::repair::Repair;
use super::tuning::{PROOF_BYTES, PROOF_REACH};
use crate::error::Edit;
use crate::lex::{Checkpoint, Kind};
use crate::parse::Tokens;
use crate::stacks::Stacks;
use crate::text::floor_boundary;

/// Proves the edits of one text, in their order.
#[derive(Default)]
pub(super) struct Prover {
    /// The start of the text. Checkpoints have offsets, so the edited text must start alike.
    copy: String,
    /// The last proof holds only if no later edit starts before this offset.
    proved_up_to: u32,
}

impl Prover {
    /// The first of these ways to write a repair that has its effect. With a program's own lexer
    /// there is no telling, and it is the first of all.
    pub fn first_sound(
        &mut self,
        reader: &mut Reader<'_>,
        history: &History,
        repair: &Repair,
        drafts: Vec<Edit>,
    ) -> Option<Edit> {
        let start = history.cursors[repair.at.saturating_sub(PROOF_REACH).max(history.settled)];
        let earliest = self.proved_up_to.max(start.at.offset);
        if repair.at < history.settled || drafts.first()?.span.start < earliest {
            return None;
        }
        let (text, goals) = (reader.tokens.text, places_after(reader, history, repair));
        let end =
            floor_boundary(text, (goals.last()?.0.offset as usize).saturating_add(PROOF_BYTES));
        drafts.into_iter().find(|edit| {
            self.copy.truncate(edit.span.start());
            self.copy += &text[self.copy.len()..edit.span.start()];
            self.copy.extend([&edit.text, &text[edit.span.end()..end]]);
            let mut met = Some(goals[0].0.offset);
            reader.trial(|Reader { tokens, stacks, .. }| {
                tokens.over(&self.copy, &mut |tokens| {
                    met = meet(stacks, tokens, start, edit, &goals);
                });
            });
            self.copy.truncate(edit.span.start());
            self.proved_up_to = met.unwrap_or(self.proved_up_to);
            met.is_some()
        })
    }
}

/// The places after the next few tokens with text that parsing takes after a repair.
fn places_after(reader: &mut Reader<'_>, history: &History, repair: &Repair) -> Vec<Place> {
    reader.trial(|reader| {
        let (mut places, mut cursor) = (Vec::new(), history.try_repair(reader, repair, &mut drop));
        while let Some(accepted) = cursor.and_then(|cursor| reader.read(&cursor).ok()) {
            let is_end = accepted.token.kind == Kind::END;
            places.extend(
                (is_end || !accepted.token.span.is_empty()).then(|| reader.place(&accepted.after)),
            );
            cursor = (!is_end && places.len() < PROOF_REACH).then_some(accepted.after);
        }
        places
    })
}

/// The offset in the text itself of the first goal that a parse of its edited copy comes to.
fn meet(
    stacks: &mut Stacks<'_>,
    mut tokens: Tokens<'_>,
    mut cursor: Cursor,
    edit: &Edit,
    goals: &[Place],
) -> Option<u32> {
    let edit_end = edit.span.start + edit.text.len() as u32;
    loop {
        let next = stacks.peek(&mut tokens, &cursor);
        let (taken, stack) = stacks.read(&mut tokens, cursor.stack, next)?;
        if taken.token.kind == Kind::END {
            // Otherwise only the copy ends here.
            return goals
                .last()
                .map(|goal| goal.0)
                .filter(|&at| at == Checkpoint::PAST_END)
                .map(|at| at.offset);
        }
        (cursor.at, cursor.stack) = (taken.after, stack);
        if let Some(past) = cursor.at.offset.checked_sub(edit_end) {
            let at = Checkpoint { offset: edit.span.end + past, ..cursor.at };
            if goals.contains(&(at, stacks.graph.digest(stack))) {
                return Some(at.offset);
            }
        }
    }
}
