//! The case files of the test kit: grammars with the trees and errors that they must give.

use ll1gen::internal::{Interpreter, Severity, analyse};
use ll1gen_runtime::{Style, SyntaxError};
use ll1gen_testkit::{Claim, Outcome, cases};
use pretty_assertions::assert_eq;

use crate::support::{accepted, mended, parse, rendered};

#[test]
fn refused_cases_are_refused_in_their_own_words() {
    for case in cases().into_iter().filter(|case| !case.refusal.is_empty()) {
        let errors = rendered(&case.grammar, &analyse(&case.grammar), Severity::Error);
        assert_eq!(errors.len(), 1, "{}: one cause gives one message", case.name);
        for word in &case.refusal {
            assert!(
                errors[0].to_lowercase().contains(&word.to_lowercase()),
                "{}: no {word} in {}",
                case.name,
                errors[0]
            );
        }
    }
}

#[test]
fn accepted_cases_give_their_trees_and_errors() {
    for case in cases().into_iter().filter(|case| case.refusal.is_empty()) {
        let analysis = accepted(&case.grammar);
        let warnings = rendered(&case.grammar, &analysis, Severity::Warning).join("\n");
        for word in &case.warning {
            assert!(warnings.contains(word), "{}: no {word} in {warnings}", case.name);
        }
        let interpreter = Interpreter::new(&analysis).unwrap();
        for example in case.examples {
            let (tree, errors) = parse(&interpreter, &example.input);
            let about = format!("{}: {}", case.name, example.input);
            for claim in &example.claims {
                assert!(holds(claim, &example.input, &errors), "{about}: {claim:?}, {errors:?}");
            }
            match example.outcome {
                Outcome::Tree(wanted) => {
                    assert_eq!((tree, errors), (wanted, Vec::new()), "{about}")
                }
                Outcome::Error { offset, expected } => {
                    assert_eq!(
                        errors.first().map(|error| error.span().start()),
                        Some(offset),
                        "{about}"
                    );
                    if let Some(mut wanted) = expected {
                        let mut found = errors[0].expected().to_vec();
                        [&mut wanted, &mut found].into_iter().for_each(|tokens| tokens.sort());
                        assert_eq!(found, wanted, "{about}");
                    }
                }
            }
        }
    }
}

fn holds(claim: &Claim, input: &str, errors: &[SyntaxError]) -> bool {
    let shown = errors[0].render_styled("input", input, Style::Plain);
    let without_blanks = |text: &str| text.split_whitespace().collect::<String>();
    match claim {
        Claim::Says(text) => shown.contains(text),
        Claim::Omits(text) => !shown.contains(text),
        Claim::Errors(count) => errors.len() == *count,
        Claim::Mended(text) => without_blanks(&mended(input, errors)) == without_blanks(text),
    }
}
