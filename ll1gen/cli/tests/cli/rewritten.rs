//! `ll1gen show rewritten`

use ll1gen_testkit::{Lookahead, random_grammar, random_inputs, random_operator_grammar};
use pretty_assertions::assert_eq;

use crate::support::{Folder, accepted_cases, shipped_grammar};

/// Rewrites a grammar, and requires the same verdicts on these inputs and on samples of both.
fn assert_same_language(folder: &Folder, mut inputs: Vec<String>) -> String {
    let (original, rewritten) =
        (folder.read("g.ll1"), folder.run("show rewritten g.ll1 --steps").ok());
    folder.write("r.ll1", &rewritten);
    for file in ["g.ll1", "r.ll1"] {
        let output = folder.run(&format!("sample {file} -n 12"));
        assert_eq!(output.status, 0, "{original}\n{rewritten}\n{}", output.stderr);
        inputs.extend(output.samples());
    }
    let [before, after] =
        ["g.ll1", "r.ll1"].map(|file| folder.parse_all(&format!("{file} --no-repair"), &inputs));
    for ((input, before), after) in inputs.iter().zip(before).zip(after) {
        assert_eq!(before.is_ok(), after.is_ok(), "{original}\n{rewritten}\n{input}");
    }
    rewritten
}

fn is_as_written(rewritten: &str) -> bool {
    rewritten.contains("This is the grammar as written")
}

#[test]
fn direct_left_recursion_gives_the_textbooks_form() {
    let text = Folder::with_case("left-direct").run("show rewritten g.ll1").ok();
    let rules: Vec<_> = text.lines().filter(|l| !l.is_empty() && !l.starts_with('%')).collect();
    let expected = [
        "Goal = Expr;",
        "Expr = Term Expr';",
        r#"Expr' = "+" Term Expr' | "-" Term Expr' | ε;"#,
        "Term = Factor Term';",
        r#"Term' = "*" Factor Term' | "/" Factor Term' | ε;"#,
        r#"Factor = "(" Expr ")" | num | id;"#,
    ];
    assert_eq!(rules, expected);
}

#[test]
fn steps_come_first_and_give_their_reasons() {
    for (case, parts) in [
        ("textbook-ll1", &["Nothing needs rewriting."][..]),
        (
            "left-direct",
            &["Step 2. Remove left recursion from Term.", "//     Term = Factor Term';"],
        ),
        ("left-indirect", &["by way of other rules"]),
        ("precedence", &["Apply %precedence to e."]),
        ("factor-through-rules", &["Factor the common prefixes of stmt.", "assign is replaced"]),
        ("prefer-same-input", &["By %prefer, an alternative is dropped"]),
        ("prefer-any-token", &["_lazy_star = ε | "]),
        ("soft-keywords", &["Spell out the groups and repeats of query."]),
    ] {
        let folder = Folder::with_case(case);
        let steps = folder.run("show rewritten g.ll1 --steps").ok();
        assert!(steps.ends_with(&folder.run("show rewritten g.ll1").ok()));
        parts.iter().for_each(|part| assert!(steps.contains(part), "no {part} in {steps}"));
    }
}

#[test]
fn every_case_keeps_its_language() {
    for case in accepted_cases() {
        let inputs = case.examples.iter().map(|example| example.input.clone()).collect();
        let folder = Folder::new(&case.grammar);
        // Plain rules cannot say that a preference comes before one of its levels, nor tell an
        // inserted token from a written one.
        let stays_as_written =
            matches!(&*case.name, "prefer-prefix-with-tail" | "conditions-insert");
        let rewritten = assert_same_language(&folder, inputs);
        assert_eq!(is_as_written(&rewritten), stays_as_written, "{}", case.name);
    }
}

#[test]
fn the_shipped_grammars_keep_their_languages() {
    for name in ["demo", "json", "ll1"] {
        let folder = Folder::new(shipped_grammar(name));
        assert!(!is_as_written(&assert_same_language(&folder, Vec::new())), "{name}");
        assert_eq!(folder.run("check r.ll1").ok(), "");
    }
}

#[test]
fn random_grammars_keep_their_languages() {
    let mut accepted = 0;
    for seed in 0..80 {
        let mut grammar = random_grammar(seed).with_labels(seed);
        if seed % 3 == 0 {
            grammar = grammar.with_lookahead(Lookahead::Adaptive);
        }
        let folder = Folder::new(grammar.to_string());
        if folder.run("check g.ll1").status == 0 {
            let inputs = random_inputs(&grammar, grammar.starts[0], seed, 20);
            let rewritten =
                assert_same_language(&folder, inputs.iter().map(|i| i.text().into()).collect());
            assert!(!is_as_written(&rewritten), "{rewritten}");
            let is_ll1 = folder.run("classify r.ll1 --format json").json()["LL(1)"] == true;
            assert!(is_ll1 || rewritten.contains("\n%lookahead"), "{rewritten}");
            accepted += 1;
        }
    }
    assert!(accepted > 15, "{accepted}");
}

#[test]
fn random_operator_tables_keep_their_languages() {
    for seed in 0..20 {
        let grammar = random_operator_grammar(seed);
        let inputs = grammar.inputs(seed, 40).iter().map(|input| input.text().into()).collect();
        let rewritten = assert_same_language(&Folder::new(grammar.to_string()), inputs);
        assert!(!is_as_written(&rewritten), "{rewritten}");
    }
}

#[test]
fn a_keyword_of_a_dropped_rule_stays_reserved() {
    let folder = Folder::with_rules("%ignore_case; s = id | error '!'; unused = 'end';");
    let rewritten = assert_same_language(&folder, vec!["end".into(), "a !".into()]);
    assert!(rewritten.contains("%token RESERVED = 'end';"), "{rewritten}");
}

#[test]
fn new_names_avoid_the_grammars_own() {
    let folder = Folder::with_rules("e = e '+' e' | id* id_star; e' = '1'; id_star = '2';");
    let rewritten = assert_same_language(&folder, vec!["a b 2 + 1".into()]);
    assert!(rewritten.contains("\ne'' = \"+\" e' e'' | ε;"), "{rewritten}");
}

#[test]
fn what_plain_rules_cannot_say_stays_as_written() {
    let folder =
        Folder::with_rules("%precedence e { nonassoc '<'; } e = e '<' e | error; error = id;");
    assert!(is_as_written(&assert_same_language(&folder, vec!["a < b < c".into()])));
}
