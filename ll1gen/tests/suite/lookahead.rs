//! `%lookahead`, and grammars that need the stack to be asked.

use ll1gen::internal::grammar::Lookahead;
use ll1gen::internal::{Interpreter, analyse};
use pretty_assertions::assert_eq;

use crate::support::{PRELUDE, accepted, grammar, parse};

fn needed(rules: &str) -> Option<Lookahead> {
    analyse(&format!("{PRELUDE}{rules}")).rewritten.unwrap().needed_lookahead
}

/// A grammar that no rewriting helps, whose choice is known after `a` and `extra` more tokens.
fn needing(extra: usize) -> String {
    format!(r#"s = "a" s t | ε; t = "a" {} "b" s | "c" | "x" {0} "y";"#, r#""x" "#.repeat(extra))
}

#[test]
fn the_smallest_setting_is_found_and_is_enough() {
    assert_eq!(needed("s = id | id '(' ')';"), Some(Lookahead::Tokens(1)));
    for extra in 0..6 {
        let count = extra + 2;
        assert_eq!(needed(&needing(extra)), Some(Lookahead::Tokens(count)));
        assert!(
            analyse(&format!("{PRELUDE}%lookahead {};{}", count - 1, needing(extra)))
                .accepted()
                .is_none()
        );
        let analysis = accepted(&format!("{PRELUDE}%lookahead {count};{}", needing(extra)));
        let input = format!("a a {} b", "x ".repeat(extra));
        assert_eq!(parse(&Interpreter::new(&analysis).unwrap(), &input).1, []);
    }
    assert_eq!(needed(&needing(8)), Some(Lookahead::Adaptive));
}

#[test]
fn sql_needs_four_tokens_and_reads_its_sample() {
    let analysis = accepted(&grammar("sql.ll1"));
    assert_eq!(analysis.rewritten.as_ref().unwrap().needed_lookahead, Some(Lookahead::Tokens(4)));
    assert_eq!(parse(&Interpreter::new(&analysis).unwrap(), &grammar("samples/tour.sql")).1, []);
}

#[test]
fn an_operator_may_follow_its_rule_where_lookahead_tells() {
    let rules = r#"%lookahead 2; %precedence e { left "+"; left "*"; } s = e ("*" "!")? ";" s?; e = e "+" e | e "*" e | "(" s ")" | id;"#;
    let analysis = accepted(&format!("{PRELUDE}{rules}"));
    let (tree, errors) = parse(&Interpreter::new(&analysis).unwrap(), "a + b * c * ! ;");
    assert_eq!(
        (tree.replace('"', ""), errors),
        ("(s (e (e a) + (e (e b) * (e c))) * ! ;)".into(), Vec::new())
    );
}

#[test]
fn an_optional_tail_keeps_the_precedence_of_its_form() {
    let rules =
        r#"%precedence e { left "=" "like"; } e = e "=" e | e "like" e ("escape" e)? | id;"#;
    let analysis = accepted(&format!("{PRELUDE}{rules}"));
    let (tree, _) = parse(&Interpreter::new(&analysis).unwrap(), "a like b like c escape d = e");
    assert_eq!(
        tree.replace('"', ""),
        "(e (e (e (e a) like (e b)) like (e c) escape (e d)) = (e e))"
    );
}
