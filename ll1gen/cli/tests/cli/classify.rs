//! `ll1gen classify`

use ll1gen_testkit::{is_lr1, random_grammar};
use pretty_assertions::assert_eq;

use crate::support::Folder;

const CLASSES: [&str; 5] = ["LL(1)", "LR(0)", "SLR(1)", "LALR(1)", "LR(1)"];

fn classes(folder: &Folder) -> Vec<&'static str> {
    let answers = folder.run("classify g.ll1 --format json").json();
    CLASSES.into_iter().filter(|class| answers[class].as_bool().unwrap()).collect()
}

#[test]
fn each_class_has_a_grammar_that_the_one_before_lacks() {
    assert_eq!(classes(&Folder::with_rules("S = '(' S ')' | id;")), CLASSES);
    assert_eq!(classes(&Folder::with_rules("S = S '+' id | id;")), CLASSES[1..]);
    assert_eq!(classes(&Folder::with_case("left-direct")), CLASSES[2..]);
    let assignments = Folder::with_rules(r#"S = L "=" R | R; L = "*" R | id; R = L;"#);
    assert_eq!(classes(&assignments), CLASSES[3..]);
    let crossed = "S = 'a' A 'd' | 'b' B 'd' | 'a' B 'e' | 'b' A 'e'; A = 'c'; B = 'c';";
    assert_eq!(classes(&Folder::new(crossed)), CLASSES[4..]);
    assert_eq!(classes(&Folder::with_case("refuse-ambiguous")), CLASSES[5..]);
}

#[test]
fn ll1_need_not_be_slr() {
    let folder = Folder::new("S = A 'a' A 'b' | B 'b' B 'a'; A = ε; B = ε;");
    assert_eq!(classes(&folder), ["LL(1)", "LALR(1)", "LR(1)"]);
}

#[test]
fn repeats_labels_and_unreachable_rules_do_not_count() {
    let folder = Folder::with_rules("s = x:id* 'a' | '[' id+ ']'; unused = id | id;");
    assert_eq!(classes(&folder), ["LL(1)", "SLR(1)", "LALR(1)", "LR(1)"]);
    assert!(classes(&Folder::with_rules("s = x:id+ '.' | y:id+ z:'!';")).contains(&"LR(0)"));
}

#[test]
fn the_text_has_each_first_conflict_and_what_is_needed() {
    let expected = r#"LL(1)    no: FIRST/FIRST conflict at "(" in Expr
               Expr → Expr "+" Term
               Expr → Expr "-" Term
               Expr → Term
LR(0)    no: shift/reduce conflict at "+" in state 2, after Expr
               shift   Expr → Expr • "+" Term
               reduce  Goal → Expr
SLR(1)   yes
LALR(1)  yes
LR(1)    yes

ll1gen takes it. It needs:
  removal of left recursion from Expr, Term
"#;
    assert_eq!(Folder::with_case("left-direct").run("classify g.ll1").ok(), expected);
    for (case, need) in [
        ("textbook-ll1", "as it is"),
        ("factor-direct", "factoring of"),
        ("precedence", "%precedence for e"),
        ("dangling-else", "%greedy"),
        ("lookahead-two", "%lookahead 2"),
        ("refuse-dangling-else", "%greedy \"else\";"),
    ] {
        assert!(Folder::with_case(case).run("classify g.ll1").ok().contains(need), "{case}");
    }
}

#[test]
fn lr1_proves_a_refused_grammar_unambiguous() {
    let folder = Folder::new("s = a | b; a = '(' a ')' | 'x'; b = '(' b ']' | 'y';");
    let text = folder.run("classify g.ll1").ok();
    assert!(text.contains("refuses") && text.contains("not ambiguous"), "{text}");
    assert_eq!(folder.run("classify g.ll1 --format json").json()["accepted"], false);
}

#[test]
fn random_grammars_agree_with_the_reference() {
    let mut seen = [0; 2];
    for seed in 0..100 {
        let grammar = random_grammar(seed).with_labels(seed);
        let (text, folder) = (grammar.to_string(), Folder::new(grammar.to_string()));
        let classes = classes(&folder);
        let ours = classes.contains(&"LR(1)");
        // The reference makes a row of every group, which can only add conflicts.
        assert!(ours == is_lr1(&grammar) || ours && text.contains('('), "{text}");
        if classes.contains(&"LL(1)") {
            let said = folder.run("classify g.ll1").ok();
            assert!(ours && said.contains("as it is"), "{text}\n{said}");
        }
        seen[usize::from(ours)] += 1;
    }
    assert!(seen.iter().all(|&count| count > 15), "{seen:?}");
}
