//! Judges the decisions that one token does not settle: each is proved to be within the declared
//! `%lookahead`, or is left to `%prefer`, or is refused with an example.

mod advice;
mod ambiguity;
mod causes;
mod classify;
mod context;
mod derivation;
mod explain;
mod greedy;
mod hidden;
mod idle_conditions;
mod lost_input;
mod preference;
mod splits;
mod subject;

use std::cmp::Reverse;

use crate::bnf::Bnf;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::Lookahead;
use crate::table::explorer::Explorer;
use crate::table::lookahead::TOTAL_PROOF_WORK;
use causes::causes;
use classify::{TOTAL_SEARCH_WORK, classify, is_ambiguous};
pub(crate) use idle_conditions::warn_of_idle_conditions;
pub(crate) use subject::Subject;

/// In an ambiguous grammar, the decisions after this many refused ones get only a brief search.
const MAX_SEARCHED_IN_FULL: usize = 4;
/// After this many refused decisions the rest are not looked at.
const MAX_REFUSED: usize = 200;
/// No more causes than this get a message.
const MAX_MESSAGES: usize = 25;

/// Gives the least `%lookahead` that the grammar would need outside its preferred rules, or `None`
/// if it is ambiguous there. `unbeaten` is the unfactored grammar without the productions that
/// earlier ones beat.
pub(crate) fn check(
    subject: &Subject<'_>,
    unbeaten: &Bnf,
    diagnostics: &mut Diagnostics,
) -> Option<Lookahead> {
    let needed = judge(subject, diagnostics);
    greedy::report_greedy(subject, diagnostics);
    // In a grammar that is refused, these would tell of the same faults again.
    if diagnostics.check().is_ok() {
        greedy::warn_of_lost_inputs(subject, diagnostics);
        subject.warn_of_preferences(unbeaten, diagnostics);
    }
    needed
}

/// The notes on what `%prefer` and `%split` settle in a grammar that is accepted.
pub(crate) fn explain(subject: &Subject<'_>) -> Diagnostics {
    let mut notes = Diagnostics::default();
    subject.explain_preferences(&mut notes);
    subject.explain_splits(&mut notes);
    notes
}

fn judge(subject: &Subject<'_>, diagnostics: &mut Diagnostics) -> Option<Lookahead> {
    let Subject { grammar, lowered, table, .. } = *subject;
    let (mut needed, mut refused) = (Some(Lookahead::Tokens(1)), Vec::new());
    let (mut explorers, mut noted) = (None, Vec::new());
    let decisions = table.unpreferred_decisions();
    for decision in &decisions {
        let [searcher, prover] = explorers.get_or_insert_with(|| [table; 2].map(Explorer::new));
        let is_brief = needed.is_none() && refused.len() >= MAX_SEARCHED_IN_FULL;
        let conflict = classify(searcher, prover, decision, is_brief);
        let is_ambiguous = is_ambiguous(table, &conflict);
        // The runtime looks at a second token even where the first and the stack would do.
        let need = conflict.need.lookahead.max(Lookahead::Tokens(2));
        needed = needed.filter(|_| !is_ambiguous).map(|needed| needed.max(need));
        if is_ambiguous || need > grammar.lookahead() {
            refused.push(conflict);
        } else if !noted.contains(&(conflict.places, need)) {
            noted.push((conflict.places, need));
            diagnostics.push(subject.settled(&conflict));
        }
        let is_spent = prover.work > TOTAL_PROOF_WORK || searcher.work > TOTAL_SEARCH_WORK;
        if refused.len() == MAX_REFUSED || !refused.is_empty() && is_spent {
            break;
        }
    }
    let hidden_decisions =
        hidden::decisions(subject, refused.is_empty() && needed == Some(Lookahead::Adaptive));
    let hidden = hidden_decisions.ambiguities(subject);
    needed = needed.filter(|_| hidden.is_empty());
    refused.extend(hidden);

    let causes = causes(table, lowered, &refused);
    for cause in causes.into_iter().take(MAX_MESSAGES) {
        let telling = cause.iter().min_by_key(|conflict| match &conflict.ambiguity {
            Some(ambiguity) => (None, ambiguity.input.len()),
            None => (Some(Reverse(conflict.need.lookahead)), conflict.prefix.len()),
        });
        diagnostics.push(subject.error(telling.expect("a cause has a conflict"), &cause));
    }

    diagnostics.extend(needed.and_then(|needed| idle_lookahead(subject, needed)));
    needed
}

fn idle_lookahead(subject: &Subject<'_>, needed: Lookahead) -> Option<Diagnostic> {
    let grammar = subject.grammar;
    let (declared, span) = grammar.lookahead.filter(|&(declared, _)| declared > needed)?;
    // It also makes the parser follow both readings of a token, unless a preference does.
    if declared == Lookahead::Adaptive && subject.has_readings && !grammar.has_preferences() {
        return None;
    }
    let warning = Diagnostic::new(
        Code::IdleLookahead,
        span,
        format!("no decision needs `%lookahead {declared}`"),
    );
    Some(match needed {
        Lookahead::Tokens(1) => warning.help("one token decides everything: remove it"),
        _ => warning.help(format!("this is enough: %lookahead {needed};")),
    })
}
