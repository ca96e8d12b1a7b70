//! `--method`, for `show table` and `parse`.

use ll1gen_testkit::{Earley, Outcome, random_grammar, random_inputs, random_operator_grammar};
use pretty_assertions::assert_eq;
use serde_json::json;

use crate::support::{Folder, accepted_cases, cells};

const SUMS: &str = "E = E '+' T | T; T = T '*' F | F; F = '(' E ')' | id;";

#[test]
fn the_textbooks_slr_table() {
    let table = Folder::with_rules(SUMS).run("show table g.ll1 --method slr").ok();
    assert!(table.contains("State 2\n  E → T •\n  T → T • \"*\" F\n"), "{table}");
    assert!(table.contains("SLR(1): 12 states") && !table.contains("conflict"));
    let has = |line: &[&str]| table.lines().any(|other| cells(other) == line);
    assert!(has(&["0", "s4", "s5", "|", "1", "2", "3"]), "{table}");
    assert!(has(&["9", "r1", "s7", "r1", "r1", "|"]), "{table}");
}

#[test]
fn lalr_merges_the_states_that_lr1_keeps_apart() {
    let folder = Folder::new("S = C C; C = 'c' C | 'd';");
    let table = |method| folder.run(&format!("show table g.ll1 --method {method}")).ok();
    assert!(table("lr1").contains("10 states") && table("lr1").contains("C → \"d\" •  [$]"));
    assert!(table("lalr").contains("7 states") && table("lalr").contains("•  [\"c\" \"d\" $]"));
}

#[test]
fn a_conflict_is_marked_and_stops_a_parse_that_meets_it() {
    let folder = Folder::with_rules(SUMS);
    let table = folder.run("show table g.ll1 --method lr0").ok();
    assert!(
        table.contains("!s7/r2") && table.contains("shift/reduce conflict at \"*\" in state 2")
    );
    folder.pipe("a + b", "parse g.ll1 - --method lr0").ok();
    let output = folder.pipe("a * b", "parse g.ll1 - --method lr0 --trace");
    assert_eq!(output.status, 1);
    assert!(output.stderr.contains("the LR(0) table has a conflict here"));
}

#[test]
fn the_textbooks_shift_reduce_trace() {
    let trace = Folder::with_rules(SUMS).pipe("a * b", "parse g.ll1 - --trace --method slr").ok();
    let expected = r#"STACK             INPUT    ACTION
0                 a * b $  shift 5
0 id 5            * b $    reduce F → id
0 F 3             * b $    reduce T → F
0 T 2             * b $    shift 7
0 T 2 "*" 7       b $      shift 5
0 T 2 "*" 7 id 5  $        reduce F → id
0 T 2 "*" 7 F 10  $        reduce T → T "*" F
0 T 2             $        reduce E → T
0 E 1             $        accept
"#;
    assert_eq!(trace, expected);
}

#[test]
fn on_random_grammars_the_trees_and_errors_are_earleys() {
    let (mut trees, mut errors) = (0, 0);
    for seed in 0..100 {
        let grammar = random_grammar(seed).with_labels(seed);
        let folder = Folder::new(grammar.to_string());
        let classes = folder.run("classify g.ll1 --format json").json();
        let start = grammar.starts[seed as usize % grammar.starts.len()];
        let (earley, inputs) =
            (Earley::new(&grammar, start), random_inputs(&grammar, start, seed, 16));
        let texts: Vec<_> = inputs.iter().map(|input| input.text()).collect();
        let methods = [("lr0", "LR(0)"), ("slr", "SLR(1)"), ("lalr", "LALR(1)"), ("lr1", "LR(1)")];
        for (method, _) in methods.into_iter().filter(|(_, class)| classes[class] == true) {
            let arguments = format!("g.ll1 --method {method} --start {}", grammar.name(start));
            for (input, answer) in inputs.iter().zip(folder.parse_all(&arguments, &texts)) {
                let context = format!("{grammar}\n{method}: {}", input.text());
                match (earley.parse(input), answer) {
                    (Ok(parse), answer) => {
                        assert!(!parse.ambiguous, "{context}");
                        assert_eq!(answer, Ok(parse.tree.to_string()), "{context}");
                        trees += 1;
                    }
                    (Err(rejection), answer) => {
                        let error = answer.expect_err(&context);
                        assert_eq!(error["start"], rejection.offset, "{context}");
                        // Only canonical LR(1) never reduces before it sees an error.
                        let mut expected = error["expected"].as_array().unwrap().clone();
                        expected.sort_by(|a, b| a.as_str().cmp(&b.as_str()));
                        assert!(
                            method != "lr1" || json!(expected) == json!(rejection.expected),
                            "{context}"
                        );
                        errors += 1;
                    }
                }
            }
        }
    }
    assert!(trees > 200 && errors > 200, "{trees} {errors}");
}

#[test]
fn declarations_settle_conflicts_as_they_do_top_down() {
    let names = ["precedence", "precedence-by-name", "precedence-through-rules", "dangling-else"];
    for case in accepted_cases().filter(|case| names.contains(&&*case.name)) {
        let inputs: Vec<_> = case.examples.iter().map(|example| &example.input).collect();
        let answers = Folder::new(&case.grammar).parse_all("g.ll1 --method lalr", &inputs);
        for (example, answer) in case.examples.iter().zip(answers) {
            let expected = match &example.outcome {
                Outcome::Tree(tree) => Ok(tree.clone()),
                Outcome::Error { offset, .. } => Err(json!(offset)),
            };
            assert_eq!(
                answer.map_err(|error| error["start"].clone()),
                expected,
                "{}",
                example.input
            );
        }
    }
    for seed in 0..20 {
        let grammar = random_operator_grammar(seed);
        let inputs = grammar.inputs(seed, 20);
        let texts: Vec<_> = inputs.iter().map(|input| input.text()).collect();
        let answers = Folder::new(grammar.to_string()).parse_all("g.ll1 --method lr1", &texts);
        for (input, answer) in inputs.iter().zip(answers) {
            let expected = grammar.parse(input).ok().map(|tree| tree.to_string());
            assert_eq!(answer.ok(), expected, "{grammar}\n{}", input.text());
        }
    }
}

#[test]
fn a_soft_keyword_is_a_name_where_it_has_no_action() {
    let folder = Folder::with_case("soft-keywords");
    let tree =
        folder.pipe("select from from from", "parse g.ll1 - --method lr1 --format sexp").ok();
    assert_eq!(tree, "(query \"select\" \"from\" \"from\" \"from\")\n");
}

#[test]
fn a_parse_that_would_reduce_for_ever_stops() {
    let folder = Folder::new("s = a s 'x' | 'y'; a = ε;");
    let output = folder.pipe("x", "parse g.ll1 - --method lr0 --trace");
    assert_eq!(output.status, 1);
    assert!(output.stderr.contains("reduces without end"));
}

/// Each token that can follow `long` gives LR(1) a copy of all its states.
#[test]
fn an_automaton_over_the_limit_is_refused() {
    let contexts: Vec<_> = (0..60).map(|number| format!("'a{number}' long 'a{number}'")).collect();
    let folder =
        Folder::new(format!("s = {}; long = {};", contexts.join(" | "), "'x' ".repeat(900)));
    let output = folder.run("show table g.ll1 --method lr1");
    assert_eq!((output.status, &*output.stdout), (1, ""));
    assert!(output.stderr.contains("the LR(1) automaton is over the limit"), "{}", output.stderr);
    // A smaller class proves it without the automaton.
    assert_eq!(folder.run("classify g.ll1 --format json").json()["LR(1)"], true);
}

#[test]
fn with_preferences_and_any_lexer_a_parse_is_right_or_names_its_conflict() {
    let mut trees = 0;
    let is_wanted = |name: &str| name.starts_with("prefer-") || name.starts_with("tokens-");
    for case in accepted_cases().filter(|case| is_wanted(&case.name)) {
        let inputs: Vec<_> = case.examples.iter().map(|example| &example.input).collect();
        let answers = Folder::new(&case.grammar).parse_all("g.ll1 --method lr1", &inputs);
        for (example, answer) in case.examples.iter().zip(answers) {
            let context = format!("{}: {}", case.name, example.input);
            match (&example.outcome, answer) {
                (Outcome::Tree(wanted), Ok(tree)) => {
                    assert_eq!(*wanted, tree, "{context}");
                    trees += 1;
                }
                (Outcome::Tree(_), Err(error)) => assert!(error["expected"].is_null(), "{context}"),
                (Outcome::Error { .. }, answer) => assert!(answer.is_err(), "{context}"),
            }
        }
    }
    assert!(trees > 30, "{trees}");
}
