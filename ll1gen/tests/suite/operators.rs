//! Random `%precedence` declarations, against precedence climbing.

use ll1gen::internal::{Code, Interpreter, analyse};
use ll1gen_testkit::random_operator_grammar;
use pretty_assertions::assert_eq;

use crate::support::{accepted, parse, rounds};

#[test]
fn trees_and_errors_are_those_of_precedence_climbing() {
    for seed in 0..rounds(100) {
        let grammar = random_operator_grammar(seed);
        let analysis = accepted(&grammar.to_string());
        let interpreter = Interpreter::new(&analysis).unwrap();
        for input in grammar.inputs(seed, 30) {
            let (tree, errors) = parse(&interpreter, input.text());
            let found = errors
                .first()
                .map_or(Ok(tree), |error| Err((error.span().start(), error.expected().to_vec())));
            let wanted = grammar
                .parse(&input)
                .map(|tree| tree.to_string())
                .map_err(|r| (r.offset, r.expected));
            assert_eq!(found, wanted, "\n{grammar}\n{}", input.text());
        }
    }
}

#[test]
fn the_suggested_block_settles_the_conflict() {
    let mut suggestions = 0;
    for seed in 0..rounds(40) {
        let bare = random_operator_grammar(seed).without_precedence().to_string();
        let analysis = analyse(&bare);
        let errors: Vec<_> =
            analysis.diagnostics.iter().filter(|d| d.code < Code::Unreachable).collect();
        let Some(error) = errors.first() else { continue };
        assert_eq!((errors.len(), error.code), (1, Code::Ambiguous), "{bare}\n{errors:#?}");
        let help = error.help.as_deref().unwrap();
        let block = &help[help.find("%precedence").unwrap_or_else(|| panic!("{bare}\n{help}"))..];
        accepted(&format!("{bare}\n{block}"));
        suggestions += 1;
    }
    assert!(suggestions > 20);
}
