//! Weighs the winner of a search against the edits of one token that do just as well.
//!
//! In `a b` any operator would do, and in `f(a b)` a comma too. Wrong advice is worse than none, so
//! a repair counts as a guess unless it has a better [`Reason`] than each of its rivals.

use super::beam::distances_behind;
use super::edit;
use super::progress::History;
use super::reader::{Cursor, Reader};
use super::reason::{Reason, outweighs, reason};
use super::repair::{Basis, Extent, Repair};
use super::trial::{Status, Trial};
use super::tuning::{NEAR_EDIT_REACH, RIVAL_BUDGET, RIVAL_DISTANCES};
use super::wording::name;
use crate::lex::{Kind, LINE_ENDS};
use crate::order::Order;
use crate::table::Punctuation;

/// The likeliest of a repair and its equals, marked if it is a guess.
pub(super) fn weigh(reader: &mut Reader<'_>, history: &History, winner: Repair) -> Repair {
    let is_of_tokens = winner.reindent.is_none()
        && winner.regap.is_none()
        && winner.deleted.is_none_or(|own| own.extent == Extent::Tokens);
    if winner.is_declared() || !is_of_tokens || winner.size() != 1 {
        return winner;
    }
    let is_far =
        winner.at + NEAR_EDIT_REACH < history.end() && is_lines_before(reader, history, &winner);
    let (repair, is_clear) = if winner.at < history.settled || is_far && winner.deleted.is_none() {
        // The indentation has chosen it.
        (winner, true)
    } else {
        likeliest(reader, history, winner)
    };
    let is_sure = is_clear && !may_be_lost_text(reader, history, &repair);
    Repair { basis: if is_sure { Basis::Search } else { Basis::Guess }, ..repair }
}

/// Also says whether no other edit has as good a reason.
fn likeliest(reader: &mut Reader<'_>, history: &History, winner: Repair) -> (Repair, bool) {
    let mut places = Vec::from_iter(history.recent(NEAR_EDIT_REACH));
    places.extend(Some(winner.at).filter(|at| !places.contains(at)));
    let mut repairs = vec![winner];
    let (equals, is_complete) = reader.trial(|reader| {
        reader.within(RIVAL_BUDGET, |reader| {
            places.iter().for_each(|&at| edit::all_at(reader, &history.site(at), &mut repairs));
            (equals(reader, history, &repairs), !reader.is_spent())
        })
    });
    let with_reason = |&own: &usize| (reason(reader, history, &repairs[own]), &repairs[own]);
    let mut equals = Vec::from_iter(equals.iter().map(with_reason));
    equals.order_by(|&(reason, _)| reason);
    let (text, (best, chosen)) = (reader.tokens.text, equals[0]);
    let change = |own: &Repair| {
        (own.deleted.map(|old| &text[old.span.range()]), own.insert.first().copied())
    };
    let others =
        Vec::from_iter(equals.iter().copied().filter(|own| change(own.1) != change(chosen)));
    if is_complete && outweighs(reader.grammar, history, (best, chosen), &others) {
        return (chosen.clone(), true);
    }
    // A guess should stand near the error, and lose no text but a closer that closes nothing.
    let grammar = reader.grammar;
    equals.retain(|&(reason, own)| reason <= best.max(Reason::Small) || own.at == history.end());
    equals.order_by(|&(reason, own)| {
        let loses_text = own.deleted.is_some_and(|old| !grammar.role(old.first.kind).closes());
        (loses_text, history.end() - own.at, own.deleted.is_none(), reason != Reason::Small)
    });
    let guess = equals[0].1;
    // Words such as `missing name` advise no text, and are true if no other token fits there.
    let words = |own: &Repair| own.insert.first().map(|&kind| name(grammar, kind));
    let mut alike = equals
        .iter()
        .map(|own| own.1)
        .filter(|own| (own.at, own.deletions()) == (guess.at, guess.deletions()));
    let is_of_pattern = guess.insert.first().is_some_and(|&kind| grammar.literal(kind).is_none());
    (guess.clone(), is_of_pattern && alike.all(|own| words(own) == words(guess)))
}

/// Whether a line that is lost or cut short would explain the error as well as an edit does.
fn may_be_lost_text(reader: &mut Reader<'_>, history: &History, repair: &Repair) -> bool {
    let Some(deleted) = repair.deleted else {
        // A keyword such as `do` may stand for the whole head of a block.
        let is_word = reader.grammar.role(repair.insert[0]) == Punctuation::None;
        return is_word && is_lines_before(reader, history, repair);
    };
    let next =
        reader.peek_written(&Cursor { at: deleted.after, ..history.cursors[repair.at] }).token;
    let is_at_line_end = next.span.is_empty() && next.kind != Kind::END;
    let around = history.gap(repair.at).start()..next.span.start().max(history.found.span.start());
    let is_at_break = is_at_line_end || reader.tokens.text[around].contains(LINE_ENDS);
    let reason = reason(reader, history, repair);
    // After `if⏎`, a `then` in place of the `.` would make a condition of half of `a.b = 1`.
    let lead = history.gap(repair.at.saturating_sub(1)).start()..deleted.span.start();
    if reason == Reason::None && reader.tokens.text[lead].contains(LINE_ENDS) {
        return true;
    }
    // In `f(a == , b)` the operand may be yet to come, though no one token would do for it.
    let found = reader.grammar.role(history.found.kind);
    let stops_short = !matches!(found, Punctuation::None | Punctuation::Opens(_));
    if reason == Reason::Small && stops_short && repair.at + 1 == history.end() {
        return true;
    }
    let is_plain = match reason {
        Reason::Likeness | Reason::SpareSeparator | Reason::WrongEnding => true,
        Reason::Stray => repair.at == history.end(),
        _ => {
            repair.at == history.end()
                && repair.insert.is_empty()
                && reader.grammar.role(deleted.first.kind).closes()
        }
    };
    is_at_break && !is_plain
}

/// Whether the error is on a later line than the token after a repair's place.
fn is_lines_before(reader: &Reader<'_>, history: &History, repair: &Repair) -> bool {
    let between = history.token(repair.at).span.start()..history.found.span.start();
    reader.tokens.text[between].contains(LINE_ENDS)
}

/// The indices of the repairs that do as well as the first, in order.
fn equals(reader: &mut Reader<'_>, history: &History, repairs: &[Repair]) -> Vec<usize> {
    let behind = distances_behind(history, repairs);
    let mut trials = repairs.iter().enumerate().map(|(index, repair)| {
        Trial::start(reader, history, (index, repair), behind[history.end() - repair.at])
    });
    let Some(mut winner) = trials.next().flatten() else { return vec![0] };
    let (mut rivals, mut equals) = (Vec::from_iter(trials.flatten()), vec![0]);
    for distance in RIVAL_DISTANCES {
        winner.advance(reader, history, distance, drop);
        let place = |reader: &Reader<'_>, own: &Trial| (own.status, reader.place(&own.cursor));
        let goal = place(reader, &winner);
        rivals.retain_mut(|rival| {
            rival.advance(reader, history, distance, drop);
            let has_met = place(reader, rival) == goal;
            equals.extend((has_met && rival.price() <= winner.price()).then_some(rival.repair));
            !has_met && rival.status == Status::Running
        });
    }
    // As `if` and `while` are before a long block.
    let cost = |own: &Trial| reader.stacks.graph.cost(own.cursor.stack);
    rivals.retain(|rival| cost(rival) == cost(&winner) && rival.price() <= winner.price());
    equals.extend(rivals.iter().map(|rival| rival.repair));
    equals.order();
    equals
}
