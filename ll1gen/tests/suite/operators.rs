//! Random `%precedence` declarations, against precedence climbing.

use ll1gen::internal::{Code, Interpreter, analyse};
use ll1gen_testkit::{random_operator_grammar, rounds};
use pretty_assertions::assert_eq;

use crate::support::{PRELUDE, accepted, parse};

#[test]
fn trees_and_errors_are_those_of_precedence_climbing() {
    for seed in 0..rounds(100) {
        let grammar = random_operator_grammar(seed);
        let analysis = accepted(&grammar.to_string());
        let interpreter = Interpreter::new(&analysis).unwrap();
        for input in grammar.inputs(seed, 30) {
            let (tree, errors) = parse(&interpreter, input.text());
            let found = errors
                .first()
                .map_or(Ok(tree), |error| Err((error.span().start(), error.expected().to_vec())));
            let wanted = grammar
                .parse(&input)
                .map(|tree| tree.to_string())
                .map_err(|r| (r.offset, r.expected));
            assert_eq!(found, wanted, "\n{grammar}\n{}", input.text());
        }
    }
}

#[test]
fn the_suggested_block_settles_the_conflict() {
    let mut suggestions = 0;
    for seed in 0..rounds(40) {
        let bare = random_operator_grammar(seed).without_precedence().to_string();
        let analysis = analyse(&bare);
        let errors: Vec<_> =
            analysis.diagnostics.iter().filter(|d| d.code < Code::Unreachable).collect();
        let Some(error) = errors.first() else { continue };
        assert_eq!((errors.len(), error.code), (1, Code::Ambiguous), "{bare}\n{errors:#?}");
        let help = error.help.as_deref().unwrap();
        let block = &help[help.find("%precedence").unwrap_or_else(|| panic!("{bare}\n{help}"))..];
        accepted(&format!("{bare}\n{block}"));
        suggestions += 1;
    }
    assert!(suggestions > 20);
}

/// Each input must give its tree, with round brackets for `(e ...)` of more than one token.
#[track_caller]
fn assert_groups(rules: &str, examples: &[(&str, &str)]) {
    let analysis = accepted(&format!("{PRELUDE}{rules}"));
    for (input, wanted) in examples {
        let (tree, errors) = parse(&Interpreter::new(&analysis).unwrap(), input);
        let tree = ('a'..='z').fold(tree.replace('"', ""), |tree, name| {
            tree.replace(&format!("(e {name})"), &name.to_string())
        });
        assert_eq!((tree.replace("(e ", "(").as_str(), errors), (*wanted, Vec::new()), "{rules}");
    }
}

#[test]
fn a_last_operand_inside_a_list_takes_only_tighter_operators() {
    let levels = "%greedy '|'; %precedence e { left ';'; prefix 'match'; left '+'; }";
    let rules =
        |arms| format!("{levels} e = e ';' e | e '+' e | id | 'match' {arms}; arm = id '->' e;");
    let input = "match p -> a + b | q -> c + d ; z";
    let (first, second) = ("(arm p -> (a + b))", "(arm q -> (c + d))");
    for (arms, wanted) in [
        ("arm ('|' arm)*", format!("{first} | {second}")),
        ("arms; arms = arms '|' arm | arm", format!("(arms (arms {first}) | {second})")),
        ("arms; arms = arm '|' arms | arm", format!("(arms {first} | (arms {second}))")),
    ] {
        assert_groups(&rules(arms), &[(input, &format!("((match {wanted}) ; z)"))]);
    }
    assert_groups(
        "%precedence e { left '&'; nonassoc '<'; left '+'; } e = e '&' e | e ('<' e)+ | e '+' e | id;",
        &[("a < b + c < d & z", "((a < (b + c) < d) & z)")],
    );
    assert_groups(
        "%greedy id; %precedence e { left '+'; left Apply; } e = e e+ => Apply | e '+' e | id;",
        &[("f x y + z", "((f x y) + z)")],
    );
}

#[test]
fn a_looser_prefix_form_is_no_argument_where_its_token_is_infix_too() {
    assert_groups(
        "%precedence e { left '-'; prefix '-'; left Apply; left '?'; prefix '!'; }
         e = e e => Apply | e '-' e | '-' e | '!' e | e '?' | id;",
        &[
            ("f x - y", "((f x) - y)"),
            ("- f x ? - - y", "((- (f (x ?))) - (- y))"),
            ("f ! x", "(f (! x))"),
        ],
    );
}

#[test]
fn operators_of_different_levels_may_start_alike() {
    let forms = "e = e '+' e | e '<' e | e '<' '<' e => Shift | id";
    assert_groups(
        &format!("%precedence e {{ left '+'; left '<'; left Shift; }} {forms};"),
        &[
            ("a < < b + c < d", "((a < < b) + (c < d))"),
            ("a < b < < c < d", "((a < (b < < c)) < d)"),
        ],
    );
    // Behind any number of prefixes, only a second token tells which operand goes on.
    assert_groups(
        &format!(
            "%lookahead 2; %precedence e {{ left '<'; prefix '!'; left '+'; left Shift; }} {forms} | '!' e;"
        ),
        &[("! ! a < < b < c", "((! (! (a < < b))) < c)")],
    );
}

#[test]
fn many_operators_without_levels_are_still_called_ambiguous() {
    let forms: String = (0..200).map(|n| format!("e 'op{n}' e | ")).collect();
    let messages = analyse(&format!("{PRELUDE} e = {forms} id;")).diagnostics;
    assert_eq!(Vec::from_iter(messages.iter().map(|message| message.code)), [Code::Ambiguous]);
}
