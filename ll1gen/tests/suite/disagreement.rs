//! The driver and recovery follow one table in two ways, and must agree on every input.
//!
//! Where they do not, the runtime's feature `__check` panics. These grammars have all that either
//! could get wrong: lookahead together with soft, split and contextual tokens.
//!
//! For the long run: `LL1GEN_EFFORT=100 cargo test --release -p ll1gen disagreement`.

use std::panic::{AssertUnwindSafe, catch_unwind};

use ll1gen::internal::{Interpreter, analyse};
use ll1gen_runtime::ErrorKind;
use ll1gen_runtime::internal::{Allowance, Allowances};
use ll1gen_testkit::{
    Lookahead, random_ambiguous_grammar, random_inputs, random_token_grammar, rounds,
};

const ONLY_BACKTRACKING: Allowances =
    Allowances { lookahead: Allowance { base: 0, each: 0 }, ..Allowances::DEFAULT };

/// The seeds of the long run on which the two are known to differ. See "A sign that is two signs" in
/// `docs/lexing.md`.
const KNOWN_FAULTS: [u64; 6] = [4_789, 18_913, 22_760, 23_760, 24_363, 35_682];
/// Here a repair adds a 16th soft keyword, and the valid text that it gives is past the limit.
const REPAIRED_PAST_THE_LIMIT: u64 = 33_038;

/// Gives how many of the texts were repaired.
fn repair_all(source: &str, texts: impl Iterator<Item = String>) -> usize {
    let analysis = analyse(source);
    let Some(mut interpreter) = Interpreter::new(&analysis) else { return 0 };
    let is_faulty = |text: &String| {
        let [first, second] = [Allowances::DEFAULT, ONLY_BACKTRACKING].map(|allowances| {
            interpreter.engine.allowances = allowances;
            let parse = AssertUnwindSafe(|| interpreter.parse(0, text, 5).errors);
            catch_unwind(parse).unwrap_or_else(|_| panic!("with {allowances:?} on\n{source}"))
        });
        assert_eq!(first, second, "{text:?}\n{source}");
        // The readings of soft keywords can double with each of them.
        let is_over = first.iter().any(|error| error.kind() == ErrorKind::TooMuchLookahead);
        assert!(!is_over || source.contains("%soft") && text.matches('a').count() > 16, "{text:?}");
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
        // A long text of such a grammar may be past the limits of either method.
        let mut inputs = random_inputs(&grammar, grammar.starts[0], seed, 12);
        inputs.retain(|input| input.tokens().len() <= 25);
        let texts = inputs.into_iter().map(|input| {
            let mut text = String::new();
            for token in input.tokens() {
                text += match token {
                    "b" if random.bool() => "a",
                    "c" if source.contains("%split") => whole,
                    _ => token,
                };
                text += ["", " "][random.usize(..2)];
            }
            text
        });
        let outcome = catch_unwind(AssertUnwindSafe(|| repair_all(&source, texts)));
        let is_known = KNOWN_FAULTS.contains(&seed) || seed == REPAIRED_PAST_THE_LIMIT;
        assert_eq!(outcome.is_err(), is_known, "seed {seed}");
        repaired += outcome.unwrap_or(0);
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
