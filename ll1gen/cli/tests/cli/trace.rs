//! `ll1gen parse --trace`

use ll1gen_testkit::Outcome;
use pretty_assertions::assert_eq;

use crate::support::{Folder, accepted_cases, cells};

fn actions(trace: &str) -> Vec<&str> {
    trace.lines().skip(1).map(|line| cells(line)[2]).collect()
}

#[test]
fn the_textbooks_trace_has_11_expansions_and_5_matches() {
    let trace = Folder::with_case("textbook-ll1").pipe("a + b * c", "parse g.ll1 - --trace").ok();
    let actions = actions(&trace);
    assert_eq!(actions.iter().filter(|action| action.contains('→')).count(), 11);
    assert_eq!(actions.iter().filter(|action| action.starts_with("match")).count(), 5);
    assert_eq!(actions[16..], ["accept"]);
    assert_eq!(cells(trace.lines().nth(7).unwrap()), ["\"+\" T E' $", "+ b * c $", "match \"+\""]);
}

/// A wrong choice at a lookahead or a soft keyword would leave the wrong token on top.
#[test]
fn every_match_is_of_the_top_of_the_stack() {
    for case in accepted_cases().filter(|case| !case.examples.is_empty()) {
        let (folder, mut files) = (Folder::new(&case.grammar), String::new());
        for (index, example) in case.examples.iter().enumerate() {
            folder.write(&index.to_string(), &example.input);
            files += &format!(" {index}");
        }
        let trace = folder.run(&format!("parse g.ll1 {files} --trace")).stdout;
        let mut accepted = Vec::new();
        for line in trace.lines().map(cells).filter(|line| line.len() >= 3) {
            let action = line[line.len() - 1];
            if let Some(token) = action.strip_prefix("match ") {
                assert!(line[0].starts_with(&format!("{token} ")), "{}: {line:?}", case.name);
            } else if action == "accept" || action.starts_with("stop after") {
                assert_eq!(line[..2], ["$", "$"], "{}", case.name);
                accepted.push(action == "accept");
            }
        }
        let valid = case.examples.iter().map(|one| matches!(one.outcome, Outcome::Tree(_)));
        assert_eq!(accepted, Vec::from_iter(valid), "{}", case.name);
    }
}

#[test]
fn repairs_are_steps_too() {
    let folder = Folder::with_rules("s = '(' id ')';");
    let output = folder.pipe("( a", "parse g.ll1 - --trace");
    assert_eq!(output.status, 1);
    assert_eq!(
        actions(&output.stdout)[3..],
        ["error: insert \")\"", "match \")\"", "stop after 1 error"]
    );
    assert!(
        actions(&folder.pipe("( a ) )", "parse g.ll1 - --trace").stdout).contains(&"error: skip )")
    );

    let folder = Folder::with_rules("s = (id '=' id ';' | error ';')*;");
    let trace = folder.pipe("a b c; d = e;", "parse g.ll1 - --trace").stdout;
    let after = trace.lines().skip_while(|line| !line.ends_with("match error")).nth(1).unwrap();
    assert_eq!(cells(after)[1..], ["; d = e ; $", "match \";\""]);
}

#[test]
fn a_tree_follows_the_trace_on_request() {
    let trace = Folder::new("s = 'a';").pipe("a", "parse g.ll1 - --trace --format sexp").ok();
    assert!(trace.ends_with("accept\n(s \"a\")\n"), "{trace}");
}
