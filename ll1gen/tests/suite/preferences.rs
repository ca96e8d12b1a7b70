//! Ambiguous grammars with `%prefer`: the language must be Earley's, and the tree that of a parser
//! that backtracks.
//!
//! For the long run: `LL1GEN_EFFORT=315 cargo test --release -p ll1gen backtrack -- --nocapture`.
//! `LL1GEN_FIRST_SEED=N` starts at a seed that failed.

use ll1gen::internal::{Code, Interpreter, analyse};
use ll1gen_testkit::{
    Backtracker, Earley, Grammar, random_ambiguous_grammar, random_inputs, rounds,
};
use pretty_assertions::assert_eq;

/// Backtracking with two or three kinds of token is slow on anything longer.
const MAX_TOKENS: usize = 24;

#[test]
fn the_tree_is_the_one_that_backtracking_finds_first() {
    // Grammars that had an input with two trees, and those of them that are left-recursive, have
    // `%precedence`, and leave some rule without a preference.
    let (mut ambiguous, mut kinds, mut inputs) = (0, [0; 3], 0);
    let first = std::env::var("LL1GEN_FIRST_SEED").map_or(0, |seed| seed.parse().unwrap());
    for seed in first..first + rounds(100) {
        let plain = random_ambiguous_grammar(seed);
        let grammar = if seed % 2 == 0 { plain.with_labels(seed) } else { plain };
        let prefers_all = grammar.preferred.len() == grammar.rules.len();
        let analysis = analyse(&grammar.to_string());
        let Some(interpreter) = Interpreter::new(&analysis) else {
            let mut codes = analysis.diagnostics.iter().map(|diagnostic| diagnostic.code);
            let has_conflict = codes.any(|c| matches!(c, Code::Ambiguous | Code::NeedsLookahead));
            assert!(!(prefers_all && has_conflict), "a conflict in seed {seed}:\n{grammar}");
            continue;
        };
        let with_two_trees = compare(&grammar, seed, &interpreter);
        if with_two_trees > 0 {
            let is_left_recursive = Backtracker::new(&grammar).is_left_recursive();
            let is = [is_left_recursive, grammar.precedence.is_some(), !prefers_all];
            kinds.iter_mut().zip(is).for_each(|(count, is)| *count += u64::from(is));
            (ambiguous, inputs) = (ambiguous + 1, inputs + with_two_trees);
        }
    }
    println!(
        "{ambiguous} ambiguous grammars, {inputs} inputs with two trees; \
         left-recursive, with %precedence, partly preferred: {kinds:?}"
    );
    assert!(ambiguous > rounds(25) && kinds.iter().all(|&count| count > rounds(1)));
}

/// Gives the number of inputs that have more than one tree.
fn compare(grammar: &Grammar, seed: u64, interpreter: &Interpreter<'_>) -> usize {
    let parsers = [Backtracker::new(grammar), Backtracker::new(grammar).contrary()];
    let mut with_two_trees = 0;
    for (entry, &start) in grammar.starts.iter().enumerate() {
        let earley = Earley::new(grammar, start);
        let mut inputs = random_inputs(grammar, start, seed, 20);
        inputs.retain(|input| input.tokens().len() <= MAX_TOKENS);
        for input in inputs {
            let about = format!("seed {seed}, entry {entry}, {:?}\n{grammar}", input.text());
            let parsed = interpreter.parse(entry, input.text(), 1);
            let error = parsed.errors.first().map(|e| (e.span().start(), e.expected().to_vec()));
            match earley.parse(&input) {
                Ok(parse) => {
                    assert_eq!(error, None, "{about}");
                    assert!(parsed.other_readings.is_empty(), "a needless warning: {about}");
                    let tree = interpreter.written.sexp(&parsed.tree, input.text());
                    // The contrary parser agrees unless a rule without a preference is ambiguous.
                    for parser in &parsers {
                        let wanted = parser.parse(start, &input).map(|tree| tree.to_string());
                        assert_eq!(Some(&tree), wanted.as_ref(), "{about}");
                    }
                    with_two_trees += usize::from(parse.ambiguous);
                }
                Err(wanted) => assert_eq!(error, Some((wanted.offset, wanted.expected)), "{about}"),
            }
        }
    }
    with_two_trees
}
