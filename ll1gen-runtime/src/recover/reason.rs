//! What speaks for an edit of one token, beside that parsing goes on after it.

use super::edit::{is_misspelt, spare_separator};
use super::progress::History;
use super::reader::{Cursor, Reader};
use super::repair::Repair;
use super::tuning::{HABIT_REACH, HABIT_TOKENS};
use crate::lex::Kind;
use crate::parse::QUOTES;
use crate::table::{Grammar, Punctuation};

/// The strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reason {
    /// The new token is like the text: `whlie` for `while`.
    Likeness,
    /// As in `[1, 2,]`.
    SpareSeparator,
    /// People forget closers most, and the `,` within a line or the `;` at its end.
    LostEnding,
    /// A `,` at the end of a line.
    LostSeparator,
    /// The text that goes is no token, or a closer or a `;` that is doubled.
    Stray,
    /// A `;` within a line.
    OtherEnding,
    /// It only inserts or only deletes, where a replacement does both.
    Small,
    /// One closer takes the place of another, or one separator.
    WrongEnding,
    None,
}

pub(super) fn reason(reader: &mut Reader<'_>, history: &History, repair: &Repair) -> Reason {
    let (grammar, text) = (reader.grammar, reader.tokens.text);
    let role = repair.insert.first().map(|&kind| grammar.role(kind));
    let Some(old) = repair.deleted.map(|deleted| deleted.first) else {
        let next = reader.peek_written(&history.cursors[repair.at]);
        let ends_line = next.indent.is_some() || next.token.span.is_empty();
        return match role.expect("a repair deletes or inserts") {
            Punctuation::Separates if ends_line => Reason::LostSeparator,
            Punctuation::Terminates if is_a_separator_too(reader, history, repair) => Reason::None,
            Punctuation::Terminates if !ends_line => Reason::OtherEnding,
            Punctuation::None | Punctuation::Opens(_) => Reason::Small,
            _ => Reason::LostEnding,
        };
    };
    let (spelt, old_role) = (&text[old.span.range()], grammar.role(old.kind));
    let ends = old_role.closes() || old_role == Punctuation::Terminates;
    let parts = |role| matches!(role, Punctuation::Separates | Punctuation::Terminates);
    match role {
        Some(_) if is_misspelt(reader, old, repair.insert[0]) => Reason::Likeness,
        Some(new) if new.closes() && old_role.closes() || parts(new) && parts(old_role) => {
            Reason::WrongEnding
        }
        Some(_) => Reason::None,
        None if spare_separator(grammar, history) == Some(repair.at) => Reason::SpareSeparator,
        None if ends && is_doubled(history, repair)
            || old.kind == Kind::INVALID && !spelt.starts_with(QUOTES) =>
        {
            Reason::Stray
        }
        None => Reason::Small,
    }
}

/// Whether the same tokens may follow a `,` as an inserted `;`, as in Lua's tables.
fn is_a_separator_too(reader: &mut Reader<'_>, history: &History, insertion: &Repair) -> bool {
    let (grammar, before) = (reader.grammar, history.cursors[insertion.at]);
    reader.trial(|reader| {
        let Some(own) = reader.insert(&before, insertion.insert[0]) else { return false };
        let mut separators =
            grammar.kinds.iter().filter(|&&kind| grammar.role(kind) == Punctuation::Separates);
        separators.any(|&separator| {
            let Some(other) = reader.insert(&before, separator) else { return false };
            let mut takes = |after: Cursor, next| reader.stacks.takes(after.stack, next);
            grammar.kinds.iter().all(|&next| takes(own, next) == takes(other, next))
        })
    })
}

/// Whether the reason for an edit is enough to advise it, though some others would do as well. None
/// of those has a stronger one.
pub(super) fn outweighs(
    grammar: &Grammar,
    history: &History,
    (reason, edit): (Reason, &Repair),
    others: &[(Reason, &Repair)],
) -> bool {
    let has = |wanted: Reason| others.iter().any(|own| own.0 == wanted);
    // The token there may stand for one that is lost.
    let is_replaceable = others.iter().any(|(_, own)| {
        (own.at == edit.at || own.at == history.end())
            && own.deleted.is_some()
            && !own.insert.is_empty()
    });
    let could_be_inserted =
        others.iter().any(|own| own.0 == Reason::Small && own.1.deleted.is_none());
    let is_separator = |&kind: &Kind| grammar.role(kind) == Punctuation::Separates;
    !has(reason)
        && match reason {
            // In `x = a = b` an operand may be lost. Only a text that is no literal is surely a slip.
            Reason::Likeness
                if edit.deleted.is_some_and(|old| grammar.literal(old.first.kind).is_some()) =>
            {
                !others.iter().any(|own| own.0 <= Reason::Small && own.1.deleted.is_none())
            }
            // Where a `;` and an operator would do too, there is no list to speak for a `,`.
            Reason::LostEnding | Reason::LostSeparator
                if has(Reason::Small) && edit.insert.iter().any(is_separator) =>
            {
                !(has(Reason::OtherEnding) && could_be_inserted) && is_usual(grammar, history, edit)
            }
            Reason::OtherEnding => !has(Reason::Small),
            Reason::Small if is_replaceable => match edit.deleted {
                Some(old) => grammar.literal(old.first.kind).is_some() && is_doubled(history, edit),
                None => is_usual(grammar, history, edit),
            },
            _ => true,
        }
}

/// Whether the token that an edit deletes is of the same kind as the one before it.
fn is_doubled(history: &History, edit: &Repair) -> bool {
    let before = history.tokens[..edit.at].last();
    before.zip(edit.deleted).is_some_and(|(before, old)| before.kind == old.first.kind)
}

/// Whether the text has an inserted token between the same two kinds of token elsewhere, or is too
/// short to show its author's habits.
fn is_usual(grammar: &Grammar, history: &History, insertion: &Repair) -> bool {
    let earlier = &history.tokens[insertion.at.saturating_sub(HABIT_REACH)..insertion.at];
    earlier.last().filter(|_| earlier.len() >= HABIT_TOKENS).is_none_or(|before| {
        let wanted =
            [before.kind, grammar.as_lexed(insertion.insert[0]), history.token(insertion.at).kind];
        earlier.windows(3).any(|three| three.iter().map(|own| own.kind).eq(wanted))
    })
}
