//! The backtracking parser, against trees worked out from the manual and against Earley.

use ll1gen_testkit::{Backtracker, Earley, Grammar, Input, Precedence, RuleId, random_inputs};

fn tree(grammar: &Grammar, input: &str) -> String {
    let tree = Backtracker::new(grammar).parse(RuleId(0), &Input::new(input));
    tree.unwrap().to_string().replace('"', "")
}

#[test]
fn the_earliest_choice_that_leads_to_a_valid_input_wins() {
    let cases = [
        (r#"s = "i" s ("e" s)? | "x";"#, "i i x e x", "(s i (s i (s x) e (s x)))"),
        (r#"s = "i" s "e" s | "i" s | "x";"#, "i i x e x", "(s i (s i (s x)) e (s x))"),
        (r#"s = "a"* t; t = "a" "a"?;"#, "a a a", "(s a a (t a))"),
        (r#"s = "a"*? t; t = "a" "a"?;"#, "a a a", "(s a (t a a))"),
        (r#"e = e "+" e | "n";"#, "n + n + n", "(e (e n) + (e (e n) + (e n)))"),
        (r#"e = b | a | "n"; a = e "!"; b = e "!";"#, "n !", "(e (a (e n) !))"),
    ];
    for (grammar, input, wanted) in cases {
        let grammar: Grammar = grammar.parse().unwrap();
        assert_eq!(tree(&grammar, input), wanted);
        let (earley, backtracker) = (Earley::new(&grammar, RuleId(0)), Backtracker::new(&grammar));
        for input in random_inputs(&grammar, RuleId(0), 0, 30) {
            let tree = backtracker.parse(RuleId(0), &input);
            assert_eq!(tree.is_some(), earley.parse(&input).is_ok(), "{grammar}{input:?}");
            assert!(tree.is_none_or(|tree| grammar.derives(RuleId(0), &input, &tree.to_string())));
        }
    }
}

#[test]
fn precedence_comes_before_the_order_of_alternatives() {
    let mut grammar: Grammar = r#"e = e "*" e => Mul | e "+" e => Add | "n";"#.parse().unwrap();
    let levels = vec![("left", vec!["Add".into()]), ("left", vec!["Mul".into()])];
    grammar.precedence = Some(Precedence { rule: RuleId(0), levels });
    assert_eq!(tree(&grammar, "n * n + n + n"), "(e (e (e (e n) * (e n)) + (e n)) + (e n))");
}

#[test]
fn the_contrary_parser_differs_only_where_no_rule_is_preferred() {
    let winner = |preference: &str| {
        let grammar: Grammar =
            format!(r#"%prefer {preference}; s = a | b; a = "x"; b = "x";"#).parse().unwrap();
        let tree = Backtracker::new(&grammar).contrary().parse(RuleId(0), &Input::new("x"));
        tree.unwrap().to_string()
    };
    assert_eq!([winner("s"), winner("a b")], [r#"(s (a "x"))"#, r#"(s (b "x"))"#]);
}
