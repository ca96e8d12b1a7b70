//! The driver and recovery follow one table in two ways, and must agree on every input.
//!
//! Where they do not, the runtime's feature `__check` panics. These grammars have all that either
//! could get wrong: lookahead together with soft, split and contextual tokens.
//!
//! For the long run: `LL1GEN_EFFORT=100 cargo test --release -p ll1gen disagreement`.

use ll1gen::internal::{Interpreter, analyse};
use ll1gen_runtime::ErrorKind;
use ll1gen_runtime::internal::{Allowance, Allowances};
use ll1gen_testkit::{
    Lookahead, random_ambiguous_grammar, random_inputs, random_token_grammar, rounds,
};

const ONLY_BACKTRACKING: Allowances =
    Allowances { lookahead: Allowance { base: 0, each: 0 }, ..Allowances::DEFAULT };

/// Gives how many of the texts were repaired.
fn repair_all(source: &str, texts: impl Iterator<Item = String>) -> usize {
    let analysis = analyse(source);
    let Some(mut interpreter) = Interpreter::new(&analysis) else { return 0 };
    // It is shown if the runtime panics.
    println!("{source}");
    let is_faulty = |text: &String| {
        let [first, second] = [Allowances::DEFAULT, ONLY_BACKTRACKING].map(|allowances| {
            interpreter.engine.allowances = allowances;
            interpreter.parse(0, text, 5).errors
        });
        assert_eq!(first, second, "{text:?}");
        assert!(first.iter().all(|error| error.kind() != ErrorKind::TooMuchLookahead), "{text:?}");
        !first.is_empty()
    };
    texts.filter(is_faulty).count()
}

#[test]
fn random_rules_with_tokens_of_several_readings() {
    let mut repaired = 0;
    for seed in 0..rounds(400) {
        let (mut grammar, mut random) =
            (random_ambiguous_grammar(seed), fastrand::Rng::with_seed(seed));
        if let Some(&limit) = [Lookahead::Tokens(3), Lookahead::Adaptive].get(random.usize(..4)) {
            grammar.preferred.clear();
            grammar = grammar.with_lookahead(limit);
        }
        let mut source = grammar.to_string();
        let has = |source: &str, literal| source.contains(&format!("\"{literal}\""));
        if has(&source, "a") && has(&source, "b") {
            source = source.replace("\"b\"", "B")
                + [
                    "%token B = r\"[ab]\"; %soft 'a' for B;",
                    "%token B = r\"b|a+\"; %contextual B;",
                ][random.usize(..2)];
        }
        let whole = ["))", ")(", ")a"][random.usize(..3)];
        if has(&source, "c") && has(&source, ")") {
            source = source.replace("\"c\"", &format!("'{whole}'")) + &format!("%split '{whole}';");
        }
        let texts = random_inputs(&grammar, grammar.starts[0], seed, 12).into_iter().map(|input| {
            let word = |token: &&str| match *token {
                "b" if random.bool() => "a".into(),
                "c" if source.contains("%split") => whole.into(),
                _ => token.to_string(),
            } + ["", " "][random.usize(..2)];
            input.tokens().iter().map(word).collect()
        });
        repaired += repair_all(&source, texts);
    }
    assert!(repaired > 500, "{repaired}");
}

#[test]
fn random_tokens_with_modes_and_layout() {
    let mut repaired = 0;
    for seed in 0..rounds(60) {
        let (grammar, mut random) = (random_token_grammar(seed), fastrand::Rng::with_seed(seed));
        let source = format!("{grammar}{}", ["", "%lookahead *;"][usize::from(seed % 3 > 0)]);
        let mut text = || grammar.random_text(&mut random);
        repaired += repair_all(&source, (0..3).map(|_| text() + &text()));
    }
    assert!(repaired > 60, "{repaired}");
}
