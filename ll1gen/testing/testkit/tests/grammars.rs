//! Grammars as text, the random makers, the LR(1) check and the case files.

use std::collections::BTreeMap;

use ll1gen_testkit::{
    Alternative, Atom, Case, Earley, Example, Grammar, Lookahead, Outcome, RuleId, cases, is_lr1,
    near_miss, random_grammar, random_inputs, random_sentence,
};

#[test]
fn prints_the_notation() {
    let text = r#"%skip SPACE = r" +";
%start s, t;
%lookahead 3;
s = first:"a"? (t | "b" s)* => Many | %empty;
t = rest:("c" ";")+;
"#;
    assert_eq!(text.parse::<Grammar>().unwrap().to_string(), text);
    for bad in ["", "s = t;", "s = (;", "s = \"a", "s = \"a\""] {
        assert!(bad.parse::<Grammar>().is_err(), "{bad}");
    }
}

#[test]
fn random_grammars_repeat_and_read_back() {
    for seed in 0..300 {
        let make = || random_grammar(seed).with_labels(seed).with_lookahead(Lookahead::Adaptive);
        assert_eq!(make().to_string().parse(), Ok(make()));
    }
}

#[test]
fn a_label_has_one_kind_of_child() {
    fn collect(alternatives: &[Alternative], uses: &mut BTreeMap<String, Vec<Atom>>) {
        for item in alternatives.iter().flat_map(|alternative| &alternative.items) {
            if let Some(label) = &item.label {
                uses.entry(label.clone()).or_default().push(item.atom.clone());
            }
            if let Atom::Group(inner) = &item.atom {
                collect(inner, uses);
            }
        }
    }
    let mut shared = 0;
    for seed in 0..300 {
        let mut uses = BTreeMap::new();
        for rule in random_grammar(seed).with_labels(seed).rules {
            collect(&rule.alternatives, &mut uses);
        }
        for pair in uses.values().flat_map(|atoms| atoms.windows(2)) {
            shared += 1;
            match pair {
                [Atom::Literal(_), Atom::Literal(_)] => {}
                [Atom::Rule(a), Atom::Rule(b)] => assert_eq!(a, b),
                _ => panic!("seed {seed} has one label on {pair:?}"),
            }
        }
    }
    assert!(shared > 300);
}

#[test]
fn sentences_parse_and_near_misses_mostly_do_not() {
    let mut rejected = 0;
    for seed in 0..200 {
        let grammar = random_grammar(seed);
        let earley = Earley::new(&grammar, RuleId(0));
        let sentence = random_sentence(&grammar, RuleId(0), seed, 8);
        assert!(earley.parse(&sentence).is_ok(), "{grammar}{sentence:?}");
        let miss = near_miss(&grammar, &sentence, seed);
        assert!(miss.tokens() != sentence.tokens() || grammar.literals().is_empty());
        rejected += usize::from(earley.parse(&miss).is_err());
    }
    assert!(rejected > 100, "{rejected}");
}

#[test]
fn inputs_are_short_and_long() {
    let grammar: Grammar = r#"s = "a" s | "b";"#.parse().unwrap();
    let inputs = random_inputs(&grammar, RuleId(0), 1, 100);
    assert_eq!(inputs, random_inputs(&grammar, RuleId(0), 1, 100));
    assert!(inputs.iter().any(|input| input.tokens() == ["b"]));
    assert!(inputs.iter().any(|input| input.tokens().len() > 20));
    assert!(inputs.iter().any(|input| input.text().contains("  ")));
}

#[test]
fn knows_lr1_grammars() {
    for (text, lr1) in [
        (r#"S = L "=" R | R; L = "*" R | "id"; R = L;"#, true),
        // LR(1), but not LALR(1).
        (r#"s = "a" e "c" | "a" f "d" | "b" f "c" | "b" e "d"; e = "x"; f = "x";"#, true),
        // Only because the two repeats share a helper.
        (r#"s = one:"a"* "b" | two:"a"+ "c";"#, true),
        (r#"s = x* "!" | y* "?"; x = "a"; y = "a";"#, false),
        (r#"s = x "b" "c" | y "b" "d"; x = "a"; y = "a";"#, false),
        (r#"s = x n "b" | y "b"; x = "a"; y = "a"; n = "c"?;"#, false),
        (r#"s = "a" s "a" | ;"#, false),
        (r#"s = "if" s ("else" s)? | "x";"#, false),
        (r#"s = s | "a";"#, false),
        (r#"s = ("a"?)*;"#, false),
        (r#"s = "a"; t = t t | "b";"#, true),
        (r#"%start s, t; s = "a"; t = t t | "b";"#, false),
    ] {
        assert_eq!(is_lr1(&text.parse().unwrap()), lr1, "{text}");
    }
}

#[test]
fn reads_a_case() {
    let text = "// Why.\ns = ;\n//? \n//= (s)\n//? a b\n//! 2 id or \"or\"\n//? c\n//! 0\n";
    let case = Case::read("small", text).unwrap();
    assert_eq!(case.grammar, "\ns = ;\n\n\n\n\n\n\n");
    let example =
        |input: &str, outcome| Example { input: input.to_owned(), claims: Vec::new(), outcome };
    let expected = Some(vec!["\"or\"".to_owned(), "id".to_owned()]);
    let examples = [
        example("", Outcome::Tree("(s)".to_owned())),
        example("a b", Outcome::Error { offset: 2, expected }),
        example("c", Outcome::Error { offset: 0, expected: None }),
    ];
    assert_eq!(case.examples, examples);
    for bad in ["\n//? a", "\n//? a\n//! x", "\n//= (s)", "\n//refuse"] {
        assert!(Case::read("bad", bad).unwrap_err().starts_with("bad.ll1:2:"), "{bad}");
    }
}

#[test]
fn every_case_file_expects_something() {
    let cases = cases();
    assert!(cases.len() >= 40);
    for case in cases {
        assert_eq!(case.name.contains("refuse-"), !case.refusal.is_empty(), "{}", case.name);
        let expects_more = !case.examples.is_empty() || !case.warning.is_empty();
        assert_eq!(case.refusal.is_empty(), expects_more, "{}", case.name);
    }
}
