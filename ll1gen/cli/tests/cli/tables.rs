//! `ll1gen show sets` and `ll1gen show table`

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::support::{Folder, cells};

#[test]
fn the_textbooks_sets() {
    let folder = Folder::with_case("textbook-ll1");
    for flag in ["", "--as-written"] {
        let sets = folder.run(&format!("show sets g.ll1 --format json {flag}")).json();
        assert_eq!(sets["F"]["follow"], json!(["\")\"", "\"*\"", "\"+\"", "end of input"]));
        let follow = json!(["\")\"", "end of input"]);
        assert_eq!(sets["E'"], json!({"nullable": true, "first": ["\"+\""], "follow": follow}));
        assert_eq!(sets.as_object().unwrap().len(), 5);
    }
    let text = folder.run("show sets g.ll1").ok();
    let has = |line: &[&str]| text.lines().any(|other| cells(other) == line);
    assert!(has(&["F", "no", r#""(" id"#, r#"")" "*" "+" $"#]), "{text}");
    assert!(has(&["T' → ε", r#"")" "+" $"#]), "{text}");
}

#[test]
fn the_textbooks_table_has_13_entries() {
    let expected = r#"    "("            ")"     "*"            "+"            id        $
E   E → T E'                                             E → T E'
E'                 E' → ε                 E' → "+" T E'            E' → ε
T   T → F T'                                             T → F T'
T'                 T' → ε  T' → "*" F T'  T' → ε                   T' → ε
F   F → "(" E ")"                                        F → id

13 entries. $ is the end of input.
"#;
    let folder = Folder::with_case("textbook-ll1");
    assert_eq!(folder.run("show table g.ll1").ok(), expected);
    assert_eq!(folder.run("show table g.ll1 --as-written").ok(), expected);
}

#[test]
fn as_written_marks_the_conflicts_that_rewriting_removes() {
    let folder = Folder::with_case("left-direct");
    assert!(!folder.run("show table g.ll1").ok().contains("conflict"));
    let table = folder.run("show table g.ll1 --as-written").ok();
    assert!(table.contains("! conflict in Expr at \"(\" id num\n"), "{table}");
    assert!(!table.contains("conflict in Factor"));
    assert!(folder.run("show sets g.ll1 --as-written").ok().contains("(conflict at \"(\" id num)"));
}

#[test]
fn a_refused_grammar_has_a_table_as_written_and_fails_otherwise() {
    let folder = Folder::with_case("refuse-dangling-else");
    assert!(folder.run("show table g.ll1 --as-written").ok().contains("! (\"else\" stmt)? → ε"));
    let output = folder.run("show table g.ll1");
    assert_eq!(output.status, 1);
    assert!(output.stdout.contains("conflict") && output.stderr.contains("%greedy"));
}

#[test]
fn declarations_settle_cells_of_the_rewritten_table() {
    let table = Folder::with_case("dangling-else").run("show table g.ll1").ok();
    assert!(!table.contains('!'), "{table}");
    let table = Folder::with_case("lookahead-two").run("show table g.ll1").ok();
    assert!(table.contains("! more lookahead in"), "{table}");
}

#[test]
fn as_written_a_repeat_is_no_rule_and_no_left_recursion() {
    let folder = Folder::with_rules(r#"list = "[" item* "]" | id+; item = id;"#);
    assert!(!folder.run("show table g.ll1 --as-written").ok().contains("conflict"));
    let sets = folder.run("show sets g.ll1 --as-written --format json").json();
    assert_eq!(Vec::from_iter(sets.as_object().unwrap().keys()), ["item", "list"]);
    assert_eq!(sets["item"]["follow"], json!(["\"]\"", "id"]));
}

#[test]
fn a_wide_table_is_a_list() {
    let words: Vec<_> = (0..40).map(|number| format!("'k{number}'")).collect();
    let folder = Folder::new(format!("s = {} | 'k0' 'x';", words.join(" | ")));
    let table = folder.run("show table g.ll1 --as-written").ok();
    assert!(table.lines().any(|line| cells(line) == [r#"s → "k0" "x""#, r#"at !"k0""#]), "{table}");
    assert!(table.contains("41 entries"));
}

#[test]
fn as_written_any_token_but_some_is_named_as_it_is_written() {
    let folder = Folder::with_rules("s = '{' ~('{' | '}')* '}' ~() | 'a' (~(id))+;");
    let table = folder.run("show table g.ll1 --as-written").ok();
    for production in [r#"s → "{" ~("{" | "}")* "}" ~()"#, r#"s → "a" ~(id)+"#] {
        assert!(table.contains(production), "{table}");
    }
}
