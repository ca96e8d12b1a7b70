//! Random grammars and inputs, against an Earley parser that reads the grammar as written.
//!
//! For the long run: `LL1GEN_EFFORT=100 cargo test --release -p ll1gen earley -- --nocapture`.

use ll1gen::internal::{Interpreter, Label, Parsed, Step, analyse};
use ll1gen_testkit::{
    Earley, Grammar, Input, Lookahead, RuleId, is_lr1, random_grammar, random_inputs,
    random_tokens, rounds,
};
use pretty_assertions::assert_eq;

#[test]
fn one_token_of_lookahead_agrees_with_earley() {
    let share = run(None);
    assert!(share >= 0.95, "only {share} of the LR(1) grammars were accepted");
}

#[test]
fn three_tokens_of_lookahead_agree_with_earley() {
    let share = run(Some(Lookahead::Tokens(3)));
    assert!(share >= 0.95, "only {share} of the LR(1) grammars were accepted");
}

#[test]
fn adaptive_lookahead_agrees_with_earley() {
    let share = run(Some(Lookahead::Adaptive));
    assert!(share >= 0.99, "only {share} of the LR(1) grammars were accepted");
}

/// Compares every accepted grammar. Gives the share of LR(1) grammars that are accepted.
fn run(lookahead: Option<Lookahead>) -> f64 {
    let (mut accepted, mut with_decisions, mut inputs) = (0, 0, 0);
    // By number of rules: LR(1) grammars, and those of them that were accepted.
    let mut lr1 = std::collections::BTreeMap::<usize, (u32, u32)>::new();
    for seed in 0..rounds(600) {
        let plain = random_grammar(seed);
        let labelled = if seed % 2 == 0 { plain.clone().with_labels(seed) } else { plain.clone() };
        let grammar = lookahead.into_iter().fold(labelled, Grammar::with_lookahead);
        let analysis = analyse(&grammar.to_string());
        let interpreter = Interpreter::new(&analysis);
        if is_lr1(&plain) {
            let counts = lr1.entry(plain.rules.len()).or_default();
            *counts = (counts.0 + 1, counts.1 + u32::from(interpreter.is_some()));
        }
        let Some(interpreter) = interpreter else { continue };
        accepted += 1;
        with_decisions += usize::from(!interpreter.table.decisions.is_empty());
        for (entry, &start) in grammar.starts.iter().enumerate() {
            let noise = (0..3).map(|round| random_tokens(&grammar, seed + round, 25));
            for input in random_inputs(&grammar, start, seed, 30).into_iter().chain(noise) {
                compare(
                    &grammar,
                    start,
                    &interpreter,
                    interpreter.parse(entry, input.text(), 5),
                    &input,
                );
                inputs += 1;
            }
        }
    }
    let (all, taken) =
        lr1.values().fold((0, 0), |sum, counts| (sum.0 + counts.0, sum.1 + counts.1));
    println!(
        "{lookahead:?}: {accepted} grammars accepted ({with_decisions} with lookahead), {inputs} inputs; \
         {taken} of {all} LR(1) grammars accepted; by number of rules {lr1:?}"
    );
    f64::from(taken) / f64::from(all)
}

fn compare(
    grammar: &Grammar,
    start: RuleId,
    interpreter: &Interpreter<'_>,
    parsed: Parsed<'_>,
    input: &Input,
) {
    let about = format!("\n{grammar}\nfrom {} on {:?}", grammar.name(start), input.text());
    let earley = Earley::new(grammar, start);
    let tree = interpreter.written.sexp(&parsed.tree, input.text());
    match earley.parse(input) {
        Ok(parse) => {
            assert_eq!(parsed.errors, [], "{about}");
            if parse.ambiguous {
                assert_eq!(grammar.lookahead, Some(Lookahead::Adaptive), "two trees{about}");
                assert!(grammar.derives(start, input, &tree), "{tree} is no tree{about}");
            } else {
                assert_eq!(tree, parse.tree.to_string(), "{about}");
                assert!(parsed.other_readings.is_empty(), "a false ambiguity{about}");
            }
        }
        Err(rejection) => {
            let error = parsed.errors.first().unwrap_or_else(|| panic!("accepted{about}"));
            assert_eq!(
                (error.span().start(), error.expected()),
                (rejection.offset, &*rejection.expected),
                "{about}"
            );
            let repaired = repaired_text(interpreter, &parsed);
            assert!(
                earley.parse(&Input::new(&repaired)).is_ok(),
                "the repair {repaired:?} is invalid{about}"
            );
        }
    }
}

/// The tokens of a tree, the missing ones included.
fn repaired_text(interpreter: &Interpreter<'_>, parsed: &Parsed<'_>) -> String {
    let tokens = parsed.tree.walk().filter_map(|step| match step {
        Step::Enter(Label::Token(token)) => {
            Some(interpreter.engine.grammar().spelling(token.kind).trim_matches('"'))
        }
        _ => None,
    });
    tokens.collect::<Vec<_>>().join(" ")
}
