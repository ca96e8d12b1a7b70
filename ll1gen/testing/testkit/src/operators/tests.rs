//! Checks the climber against the acceptance cases, yacc's corners and the Earley parser.

use super::table::Level::{Left, Nonassoc, Prefix, Right};
use super::table::{Form, Level, Operator, Shape, Table};
use super::{OperatorGrammar, random_operator_grammar};
use crate::{Earley, Input, Outcome, RuleId, Tree, cases};

fn form(shape: Shape, operators: &[(&'static str, usize)]) -> Form {
    let operators = operators.iter().map(|&(token, level)| Operator { token, level });
    Form::inline(shape, operators.collect())
}

fn grammar(levels: &[Level], forms: Vec<Form>) -> OperatorGrammar {
    let atoms = vec!["a", "b", "c", "d", "x", "y", "z"];
    OperatorGrammar { table: Table { levels: levels.to_vec(), forms, atoms, parentheses: true } }
}

#[test]
fn gives_the_trees_of_the_precedence_case() {
    let grammar = grammar(
        &[Right, Nonassoc, Left, Left, Prefix, Right, Left],
        vec![
            form(Shape::Conditional, &[("?", 0)]),
            form(Shape::Infix, &[("<", 1), ("+", 2), ("-", 2), ("*", 3), ("^", 5)]),
            form(Shape::Prefix, &[("-", 4)]),
            form(Shape::Postfix, &[("!", 6)]),
            form(Shape::Index, &[("[", 6)]),
        ],
    );
    let case = cases().into_iter().find(|case| case.name == "precedence").unwrap();
    assert!(!case.examples.is_empty());
    for example in case.examples {
        let spaced: String =
            example.input.replace(' ', "").chars().flat_map(|c| [c, ' ']).collect();
        let answer = grammar.parse(&Input::new(&spaced));
        match example.outcome {
            Outcome::Tree(sexp) => assert_eq!(answer.unwrap().to_string(), sexp),
            Outcome::Error { offset, .. } => assert_eq!(answer.unwrap_err().offset, offset),
        }
    }
}

#[test]
fn loose_prefix_and_postfix_forms_are_as_in_yacc() {
    let grammar = grammar(
        &[Left, Prefix, Nonassoc, Left],
        vec![
            form(Shape::Postfix, &[("!", 0)]),
            form(Shape::Prefix, &[("~", 1)]),
            form(Shape::Infix, &[("<", 2), ("*", 3)]),
        ],
    );
    let brackets = |text| {
        let sexp = grammar.parse(&Input::new(text)).unwrap().to_string();
        sexp.replace(['e', '"', ' '], "")
    };
    assert_eq!(brackets("a * ~ b < c"), "((a)*(~((b)<(c))))");
    assert_eq!(brackets("a < ~ b < c"), "((a)<(~((b)<(c))))");
    assert_eq!(brackets("a < b ! < c"), "((((a)<(b))!)<(c))");
    assert_eq!(brackets("~ a ! * b"), "(((~(a))!)*(b))");
    let error = grammar.parse(&Input::new("a < b * c < d")).unwrap_err();
    assert_eq!(error.index, 5);
    assert_eq!(error.expected, [r#""!""#, r#""*""#, "end of input"]);
}

#[test]
fn writes_wrappers_operator_rules_and_names() {
    let mut binary = form(Shape::Infix, &[("+", 0), ("*", 1)]);
    binary.wrapper = Some("binary".to_owned());
    binary.operator_rule = Some("op".to_owned());
    let mut sign = form(Shape::Prefix, &[("+", 2), ("-", 2)]);
    sign.name = Some("Sign".to_owned());
    let mut grammar = grammar(&[Left, Right, Prefix], vec![binary, sign]);
    grammar.table.atoms.truncate(1);
    let text = r#"%precedence e {
    left "+";
    right "*";
    prefix Sign;
}
%skip SPACE = r" +";
e = binary | ("+" | "-") e => Sign | "(" e ")" | "a";
op = "+" | "*";
binary = e op e;
"#;
    assert_eq!(grammar.to_string(), text);
    let tree = grammar.parse(&Input::new("- a * a")).unwrap();
    assert_eq!(tree.to_string(), r#"(e (binary (e "-" (e "a")) (op "*") (e "a")))"#);
}

#[test]
fn differs_from_earley_only_by_choosing_a_tree_and_by_nonassoc() {
    let (mut trees, mut chains) = (0, 0);
    for seed in 0..200 {
        let grammar = random_operator_grammar(seed);
        let rules = grammar.without_precedence();
        let earley = Earley::new(&rules, RuleId(0));
        for input in grammar.inputs(seed, 6) {
            let context = format!("{grammar}{input:?}");
            match (grammar.parse(&input), earley.parse(&input)) {
                (Ok(tree), reference) => {
                    let sexp = tree.to_string();
                    assert!(reference.is_ok(), "{context}");
                    assert!(rules.derives(RuleId(0), &input, &sexp), "{context}");
                    assert_eq!(Tree::from_sexp(&sexp, &input), Some(tree), "{context}");
                    trees += 1;
                }
                (Err(error), reference) if !grammar.table.levels.contains(&Nonassoc) => {
                    assert_eq!(Err(error), reference, "{context}");
                }
                (Err(error), Err(reference)) => assert!(error.index <= reference.index),
                (Err(_), Ok(_)) => chains += 1,
            }
        }
    }
    assert!(trees > 400 && chains > 10, "{trees} trees, {chains} chains");
}
