//! Conditions, flags, sets and inserted tokens, against a plain parser that follows the manual.
//!
//! For the long run: `LL1GEN_EFFORT=90 cargo test --release -p ll1gen conditional -- --nocapture`.
//! `LL1GEN_FIRST_SEED=N` starts at a seed that failed.

use ll1gen::internal::{Interpreter, analyse};
use ll1gen_runtime::ErrorKind;
use ll1gen_testkit::{Grammar, Lookahead, Reference, random_conditional_grammar, rounds};
use pretty_assertions::assert_eq;

/// The plain parser is slow on anything longer.
const MAX_TOKENS: usize = 16;

#[test]
fn conditional_grammars_agree_with_a_plain_parser() {
    let (mut grammars, mut counts) = (0, [0; 2]);
    let first = std::env::var("LL1GEN_FIRST_SEED").map_or(0, |seed| seed.parse().unwrap());
    for seed in first..first + rounds(300) {
        let grammar = random_conditional_grammar(seed);
        let analysis = analyse(&grammar.to_string());
        let Some(interpreter) = Interpreter::new(&analysis) else { continue };
        grammars += 1;

        for entry in 0..grammar.starts.len() {
            compare(&grammar, seed, entry, &interpreter, &mut counts);
        }
    }
    let [valid, faulty] = counts;
    println!("{grammars} grammars, {valid} valid inputs and {faulty} faulty ones");
    assert!(grammars > rounds(100) && valid > rounds(500) && faulty > rounds(500));
}

/// Adds to the numbers of valid and of faulty inputs.
fn compare(
    grammar: &Grammar,
    seed: u64,
    entry: usize,
    interpreter: &Interpreter<'_>,
    counts: &mut [u64; 2],
) {
    let reference = Reference::new(grammar, grammar.starts[entry]);
    assert!(reference.has_input(), "seed {seed} has no valid input\n{grammar}");
    let mut inputs = reference.inputs(seed, 30);
    inputs.retain(|input| input.tokens().len() <= MAX_TOKENS);
    for input in inputs {
        let about = format!("seed {seed}, entry {entry}, {:?}\n{grammar}", input.text());
        let parsed = interpreter.parse(entry, input.text(), 5);
        let kinds = Vec::from_iter(parsed.errors.iter().map(|error| error.kind()));
        assert!(!kinds.contains(&ErrorKind::Internal), "{about}");
        let (error, wanted) =
            (parsed.errors.first().map(|own| own.span().start()), reference.parse(&input));
        assert_eq!(error, wanted.as_ref().err().copied(), "{about}");
        counts[usize::from(error.is_some())] += 1;
        let Ok(trees) = wanted else { continue };
        let [first, last] = trees.map(|tree| tree.map(|own| own.to_string()));
        // A keyword comes before a name whatever the order of the alternatives.
        let has_keyword = input.tokens().iter().any(|own| grammar.declarations.soft.contains(own));
        // Only `%lookahead *` lets a grammar be ambiguous without a preference.
        let may_differ = grammar.lookahead == Some(Lookahead::Adaptive) && first != last;
        if !(may_differ || has_keyword) {
            let tree = Some(interpreter.written.sexp(&parsed.tree, input.text()));
            assert_eq!([&tree, &tree], [&first, &last], "{about}");
        }
    }
}

#[test]
fn a_token_whose_promises_contradict_each_other_is_the_error() {
    let grammar = r#"%skip SPACE = r"\s+"; s = "c" e;
        e = !("(" !(%same_line)) e "(" | !("(" %same_line) | "b";"#;
    let analysis = analyse(grammar);
    let errors = Interpreter::new(&analysis).unwrap().parse(0, "c ( ", 1).errors;
    assert_eq!(errors[0].span().start(), 2);
}
