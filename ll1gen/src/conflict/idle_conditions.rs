//! Warns of a condition that can never hold, or never fail.
//!
//! It goes by FIRST and FOLLOW, and by which tokens can be neighbours. So it may miss such a
//! condition, but never invents one.

use std::collections::BTreeMap;

use ll1gen_runtime::Span;

use crate::bnf::{ConditionId, NonterminalId, Sets, TokenSet};
use crate::diagnostic::source::Sources;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Gap, Step, TokenId};
use crate::lexicon::Neighbours;
use crate::written::Written;

/// Whether a condition may fail somewhere, and whether it may hold.
type Outcomes = [bool; 2];

pub(crate) fn warn_of_idle_conditions(
    sources: &Sources,
    written: &Written,
    diagnostics: &mut Diagnostics,
) {
    let flags = written.copies.outcomes.iter().map(|(at, &outcomes)| (at.span, outcomes, true));
    let tokens = on_tokens(written).into_iter().map(|(span, outcomes)| (span, outcomes, false));
    // A template's condition is idle only if it is in all uses.
    let mut by_place = BTreeMap::new();
    for (span, [fails, holds], is_about_flags) in flags.chain(tokens) {
        let (known, _): &mut (Outcomes, _) = by_place
            .entry(sources.written_at(span))
            .or_insert((Outcomes::default(), is_about_flags));
        *known = [known[0] || fails, known[1] || holds];
    }
    for (span, ([fails, holds], is_about_flags)) in by_place {
        let (message, help) = match (fails, holds) {
            (true, true) => continue,
            (_, false) => ("this condition can never hold", "change it, or remove its alternative"),
            (false, true) => ("this condition can never fail", "remove it"),
        };
        let note = match (is_about_flags, holds) {
            (true, false) => {
                "no entry point leads here with the flags so; at an entry point all are off"
            }
            (true, true) => "the flags are so wherever this is used",
            (false, false) => "it rules out all that can come next here",
            (false, true) => "nothing that it rules out can come next here",
        };
        diagnostics.push(Diagnostic::new(Code::IdleCondition, span, message).note(note).help(help));
    }
}

/// The outcomes of each condition on tokens, at each of its places.
fn on_tokens(written: &Written) -> Vec<(Span, Outcomes)> {
    let (bnf, mut found) = (&written.copies.bnf, Vec::new());
    if !bnf.alphabet.has_conditions() {
        return found;
    }
    // What a condition rules out must count as able to follow, or it would seem never to fail.
    let mut free = bnf.clone();
    for production in free.nonterminals.iter_mut().flat_map(|own| &mut own.productions) {
        production.items.retain(|item| item.symbol.condition().is_none());
    }
    let (sets, is_reachable) = (Sets::new(&free), bnf.reachable());
    let judge = Judge {
        written,
        sets: &sets,
        neighbours: Neighbours::new(&free),
        gaps: written.lexicon.possible_gaps(&written.grammar),
    };
    let follow = sets.follow(&free);
    for (id, nonterminal) in
        NonterminalId::enumerate(&bnf.nonterminals).filter(|&(id, _)| is_reachable[id])
    {
        for items in nonterminal.productions.iter().map(|production| &production.items) {
            for (index, item) in items.iter().enumerate() {
                let Some(condition) = item.symbol.condition() else { continue };
                let mut rest = sets.of(&items[index + 1..]);
                rest.first.add_common(&rest.passes, &follow[id]);
                // With nothing to come, a later condition is at fault.
                let is_dead = rest.first.is_empty();
                found.push((
                    item.at.span,
                    judge.outcomes(condition, &rest.first).map(|own| own || is_dead),
                ));
            }
        }
    }
    found
}

struct Judge<'a> {
    written: &'a Written,
    sets: &'a Sets,
    neighbours: Neighbours,
    /// Those that the lexer can leave.
    gaps: Vec<Gap>,
}

impl Judge<'_> {
    /// `next` has the terminals that can come after the condition.
    fn outcomes(&self, condition: ConditionId, next: &TokenSet) -> Outcomes {
        let alphabet = &self.written.lowered.alphabet;
        let next = Vec::from_iter(
            self.sets.list(next).into_iter().filter(|&own| self.gaps.contains(&alphabet.gap(own))),
        );
        let keeps_promises = |terminal: TokenId| {
            let mut later = (0..alphabet.terminal_count()).map(TokenId::new);
            later.any(|own| {
                self.neighbours.can_follow(alphabet.token(terminal), alphabet.token(own))
                    && alphabet
                        .promises(terminal)
                        .iter()
                        .all(|&promise| alphabet.allows(promise, own))
            })
        };
        let holds = next.iter().any(|&own| {
            alphabet.allows(condition, own)
                && (alphabet.promises(own).is_empty() || keeps_promises(own))
        });
        let mut runs = alphabet.conditions[condition].forbidden.iter();
        [runs.any(|run| self.can_come(run, &next)), holds]
    }

    fn can_come(&self, run: &[Step], next: &[TokenId]) -> bool {
        let (grammar, alphabet) = (&self.written.grammar, &self.written.lowered.alphabet);
        let mut next = next.to_vec();
        for step in run {
            next.retain(|&own| {
                let (word, gap) = (grammar.as_written(alphabet.word(own)), alphabet.gap(own));
                self.gaps.contains(&gap)
                    && step.gaps.contains(&gap)
                    && step.tokens.as_ref().is_none_or(|all| all.contains(&word))
            });
            if next.is_empty() {
                return false;
            }
            let follows = |own| {
                next.iter().any(|&before| {
                    self.neighbours.can_follow(alphabet.token(before), alphabet.token(own))
                })
            };
            next = alphabet.set_where(follows).iter().map(TokenId::new).collect();
        }
        true
    }
}
