//! Finds the terminals that a grammar's conditions call for. After this a condition looks at the
//! next terminal alone.
//!
//! ```text
//! !("{" | "let" "[")      rejects "{" and a plain "let"; the other "let" promises !("[")
//! !("[")                  rejects "["
//! ```

use std::collections::BTreeMap;

use ll1gen_runtime::Span;

use super::alphabet::{Alphabet, Condition, ConditionId, Variant};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{self, Alternative, Forbidden, Gap, Grammar, Step, TokenId};
use crate::shape::names;
use crate::support::limits;
use crate::support::sorted::{Order, distinct};

/// A name has the words of no more tokens than this.
const MAX_WORDS: usize = 3;

/// What a condition makes of the next token.
enum Verdict {
    Holds,
    Fails,
    /// It holds unless one of these comes after that token.
    Unless(Forbidden),
}

/// `soft` has each soft token with every token that it can be read as.
pub(super) fn alphabet(
    grammar: &Grammar,
    soft: &[(TokenId, TokenId)],
) -> Result<Alphabet, Diagnostic> {
    let mut found = written_conditions(grammar);
    let mut alphabet = Alphabet { token_count: grammar.tokens.len(), ..Alphabet::default() };
    let Some(&(_, first_place)) = found.first() else { return Ok(alphabet) };
    let steps = || found.iter().flat_map(|(runs, _)| runs).flatten();
    let is_told = |gap: Gap, narrower| {
        steps().any(|step| step.gaps.contains(&gap) != step.gaps.contains(narrower))
    };
    alphabet.wider_gaps =
        Gap::ALL.windows(2).filter(|pair| is_told(pair[1], &pair[0])).map(|pair| pair[1]).collect();
    alphabet.promise_reach =
        found.iter().flat_map(|(runs, _)| runs).map(|run| run.len() - 1).fold(0, usize::max);
    let named = distinct(steps().flat_map(|step| step.tokens.iter().flatten()).copied());
    let promises = promises(grammar, &mut found)?;

    let is_named = |token| named.binary_search(&token).is_ok();
    let borrowed = soft.iter().filter(|&&(word, token)| is_named(word) || is_named(token));
    let readings =
        borrowed.map(|&(word, token)| (token, word)).chain(promises.keys().map(|&own| (own, own)));
    for (token, word) in distinct(readings) {
        let all = promises.get(&word).map_or(&[][..], Vec::as_slice);
        let mut subsets = Vec::from_iter(usize::from(token == word)..1 << all.len());
        subsets.order_by(|subset| subset.count_zeros());
        alphabet.variants.extend(subsets.into_iter().map(|subset| {
            let promises = (0..all.len()).filter(|at| subset >> at & 1 == 1).map(|at| all[at]);
            Variant { token, word, promises: promises.collect() }
        }));
    }
    if alphabet.variants.len() > limits::TOKENS {
        let message =
            format!("the conditions tell more than {} variants of tokens apart", limits::TOKENS);
        let help =
            "start the branches of `!(...)` that have several tokens with fewer different ones";
        return Err(Diagnostic::new(Code::Limit, first_place, message).help(help));
    }
    for (forbidden, _) in &found {
        let allowed = alphabet.set_where(|terminal| {
            match verdict(
                forbidden,
                grammar.as_written(alphabet.word(terminal)),
                alphabet.gap(terminal),
            ) {
                Verdict::Holds => true,
                Verdict::Fails => false,
                Verdict::Unless(rest) => {
                    alphabet.promises(terminal).iter().any(|id| found[id.index() / 2].0 == rest)
                }
            }
        });
        let (name, written) = describe(grammar, forbidden);
        alphabet.add_condition(Condition { name, written, allowed, forbidden: forbidden.clone() });
    }
    Ok(alphabet)
}

/// The condition of the alphabet that one in a rule is.
pub(super) fn id_of(
    grammar: &Grammar,
    alphabet: &Alphabet,
    written: &grammar::Condition,
) -> ConditionId {
    let forbidden = grammar.forbidden(written).expect("a faulty condition is an error");
    let index = alphabet.conditions.iter().position(|own| own.forbidden == forbidden);
    ConditionId::new(index.expect("the alphabet has all conditions of the rules"))
}

/// What each condition of the rules forbids, with its first place. The order is not the file's, so
/// that moving a rule changes no table.
fn written_conditions(grammar: &Grammar) -> Vec<(Forbidden, Span)> {
    let mut found = BTreeMap::new();
    let alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
    for item in alternatives.flat_map(Alternative::all_items) {
        if let Some(own) =
            item.condition().filter(|own| !matches!(own, grammar::Condition::Flags(_)))
        {
            let forbidden = grammar.forbidden(own).expect("a faulty condition is an error");
            found.entry(forbidden).or_insert(item.span);
        }
    }
    Vec::from_iter(found)
}

/// By token: what it may have to promise. Those conditions are added to the ones `found`, of which
/// each will have an opposite after it.
fn promises(
    grammar: &Grammar,
    found: &mut Vec<(Forbidden, Span)>,
) -> Result<BTreeMap<TokenId, Vec<ConditionId>>, Diagnostic> {
    let (mut promises, mut done) = (BTreeMap::<_, Vec<_>>::new(), 0);
    while let Some((forbidden, span)) = found.get(done).cloned() {
        done += 1;
        let firsts = forbidden.iter().flat_map(|run| run[0].tokens.iter().flatten());
        for &token in distinct(firsts) {
            for gap in Gap::ALL {
                let Verdict::Unless(rest) = verdict(&forbidden, token, gap) else { continue };
                let index =
                    found.iter().position(|(other, _)| *other == rest).unwrap_or(found.len());
                found.extend((index == found.len()).then_some((rest, span)));
                let own = promises.entry(token).or_default();
                *own = distinct(own.iter().copied().chain([ConditionId::new(2 * index)]));
                if own.len() > limits::CONDITIONS_AFTER_TOKEN {
                    let (limit, token) =
                        (limits::CONDITIONS_AFTER_TOKEN, grammar.tokens[token].written());
                    let message = format!(
                        "over {limit} different conditions say what may not follow {token}"
                    );
                    return Err(Diagnostic::new(Code::Limit, span, message)
                        .help("let some of them say the same"));
                }
            }
        }
    }
    for insertion in &grammar.insertions {
        promises.extend(
            promises.get(&insertion.written).map(|same| (insertion.inserted, same.clone())),
        );
    }
    Ok(promises)
}

fn verdict(forbidden: &Forbidden, word: TokenId, gap: Gap) -> Verdict {
    let fits = |step: &Step| {
        step.gaps.contains(&gap)
            && step.tokens.as_ref().is_none_or(|own| own.binary_search(&word).is_ok())
    };
    let rests = distinct(forbidden.iter().filter(|run| fits(&run[0])).map(|run| run[1..].to_vec()));
    match rests.first() {
        None => Verdict::Holds,
        Some(shortest) if shortest.is_empty() => Verdict::Fails,
        Some(_) => Verdict::Unless(rests),
    }
}

/// A name for the table, and the condition in the notation.
fn describe(grammar: &Grammar, forbidden: &Forbidden) -> (String, String) {
    let gaps = |step: &Step| match step.gaps[..] {
        [Gap::Adjacent] => "%adjacent",
        [Gap::Adjacent, Gap::Spaced] => "%same_line",
        [Gap::NewLine] => "!(%same_line)",
        [Gap::Spaced, Gap::NewLine] => "!(%adjacent)",
        [Gap::Spaced] => "%same_line !(%adjacent)",
        [] => "%adjacent !(%adjacent)",
        _ => "",
    };
    if let [run] = &forbidden[..]
        && let [step @ Step { tokens: None, .. }] = &run[..]
    {
        match gaps(step) {
            "!(%same_line)" => return ("same_line".into(), "%same_line".into()),
            "!(%adjacent)" => return ("adjacent".into(), "%adjacent".into()),
            "%same_line" => return ("new_line".into(), "!(%same_line)".into()),
            "%adjacent" => return ("apart".into(), "!(%adjacent)".into()),
            _ => {}
        }
    }
    let step_words = |step: &Step| {
        let tokens =
            Vec::from_iter(step.tokens.iter().flatten().map(|&own| grammar.tokens[own].written()));
        let tokens =
            if tokens.len() > 1 { format!("({})", tokens.join(" | ")) } else { tokens.concat() };
        format!("{} {tokens}", gaps(step)).trim().to_owned()
    };
    let branches = Vec::from_iter(
        forbidden.iter().map(|run| Vec::from_iter(run.iter().map(step_words)).join(" ")),
    );
    let firsts = forbidden.iter().flatten().filter_map(|step| step.tokens.as_ref()?.first());
    let words = firsts
        .take(MAX_WORDS)
        .map(|&token| format!("_{}", names::token_word(&grammar.tokens[token])));
    (
        String::from_iter(["not".to_owned()].into_iter().chain(words)),
        format!("!({})", branches.join(" | ")),
    )
}
