//! Completion: the tokens that can stand at a place, and the rules that are open there.

use ll1gen::internal::{Interpreter, TextScanner, analyse};
use ll1gen_runtime::internal::{CARET, Goal, Limits, Request};
use ll1gen_runtime::{Completion, SyntaxKind};
use ll1gen_testkit::{random_grammar, random_inputs, rounds};
use pretty_assertions::assert_eq;

use crate::support::{PRELUDE, accepted, grammar, parse};

fn complete(interpreter: &Interpreter<'_>, text: &str) -> Completion {
    complete_within(interpreter, text, "", u64::MAX)
}

fn complete_within(
    interpreter: &Interpreter<'_>,
    text: &str,
    rest: &str,
    max_work: u64,
) -> Completion {
    let (text, whole) = (format!("{text}{CARET}"), format!("{text}{rest}"));
    let limits = Limits { max_errors: 3, max_work, ..Limits::DEFAULT };
    let request = Request { entry: 0, text: &text, goal: Goal::Tree, limits };
    interpreter.engine.complete(request, TextScanner::new(interpreter.written, &text), &whole)
}

/// Each text must give this: what is typed of a token, the tokens, and the open rules.
fn check(source: &str, cases: &[(&str, &str)]) {
    let analysis = accepted(source);
    let interpreter = Interpreter::new(&analysis).unwrap();
    let said = cases.iter().map(|&(text, _)| {
        let completion = complete(&interpreter, text);
        let tokens =
            completion.tokens().iter().map(|token| token.text().unwrap_or(token.spelling()));
        let tokens = Vec::from_iter(tokens.chain(completion.can_end().then_some("$")));
        let (typed, rules) = (&text[completion.span().range()], completion.rules().join(" "));
        (text, format!("{typed} | {} | {rules}", tokens.join(" ")))
    });
    let wanted = cases.iter().map(|&(text, said)| (text, said.to_owned()));
    assert_eq!(Vec::from_iter(said), Vec::from_iter(wanted));
}

const STATEMENTS: &str = r##"
    %skip note = r"#[^\n]*"; %token text = r#""[^"\n]*""#;
    file = stmt*;
    stmt = "let" id "=" e ";" | id "=" e ";" | call ";" | block;
    block = "{" stmt* "}";
    call = id "(" e ")";
    e = e "+" atom | atom;
    atom = id | text;
"##;

#[test]
fn it_gives_the_tokens_and_the_open_rules() {
    check(
        &format!("{PRELUDE}{STATEMENTS}"),
        &[
            ("", " | let { id $ | file"),
            ("let ", " | id | file stmt"),
            ("{ let a = b + ", " | id text | file stmt block stmt e"),
            ("{ a = b; ", " | let { } id | file stmt block"),
            // Only the next token tells whether this is a call.
            ("f ", " | ( = | file stmt"),
            ("f(", " | id text | file stmt call"),
        ],
    );
}

#[test]
fn a_word_or_string_at_the_offset_is_being_typed() {
    check(
        &format!("{PRELUDE}{STATEMENTS}"),
        &[
            ("a = b; le", "le | let { id $ | file"),
            ("a = \"x y", "\"x y | id text | file stmt"),
            ("a = \"x\"", " | + ; | file stmt"),
            ("a = # note", " |  | "),
            ("a = # note\n", " | id text | file stmt"),
        ],
    );
}

#[test]
fn nothing_is_offered_in_a_block_comment() {
    for comment in [r#""/*" until "*/""#, r#""/*" nested "*/""#, r#"r"/\*([^*]|\*[^/])*\*/""#] {
        let source = format!("{PRELUDE}{STATEMENTS} %skip long = {comment}; atom |= '/' '*' id;");
        let analysis = accepted(&source);
        let interpreter = Interpreter::new(&analysis).unwrap();
        let text = "a = /* b; \n c ) */ d;";
        for at in 0..=text.len() {
            let completion = complete_within(&interpreter, &text[..at], &text[at..], u64::MAX);
            let is_inside = text.find("/*").unwrap() < at && at <= text.find("*/").unwrap() + 1;
            assert_eq!(completion.tokens().is_empty(), is_inside, "{comment} at {at}");
        }
    }
}

#[test]
fn earlier_mistakes_are_repaired_first() {
    let many = "a = ; b = c; ".repeat(3) + "{ ) ) f(";
    check(
        &format!("{PRELUDE}{STATEMENTS}"),
        &[
            ("{ let a = b\nlet c ", " | = | file stmt block stmt"),
            ("a = €; f(", " | id text | file stmt call"),
            ("let a ) ", " | = | file stmt"),
            // Past the limit on errors, what does not fit is dropped.
            (&many, " | id text | file stmt block stmt call"),
        ],
    );
}

#[test]
fn conditions_count_with_the_gap_before_the_offset() {
    let rules = r#"%flag Loop; %insert END = ";";
        file = stmt*;
        stmt = !("{") e END | "{" stmt* "}" | "loop" stmt[+Loop] | [+Loop] "break" END;
        e = id | "{" "}" | e %same_line "!";"#;
    check(
        &format!("{PRELUDE}{rules}"),
        &[
            ("", " | loop { id $ | file"),
            ("loop ", " | break loop { id | file stmt"),
            ("a ", " | ! ; $ | file stmt"),
            ("a\n", " | ; loop { id $ | file stmt"),
        ],
    );
}

#[test]
fn under_layout_the_column_of_the_offset_counts() {
    let rules = r#"%layout NL IN OUT; file = stmt*; block = NL IN stmt+ OUT;
        stmt = "if" id block ("else" block)? | id NL;"#;
    check(
        &format!("{PRELUDE}{rules}"),
        &[
            ("if a\n  b\n  ", " | if id OUT | file stmt block"),
            ("if a\n  b\n", " | else if id $ | file stmt"),
            ("if a\n  b\nel", "el | else if id $ | file stmt"),
        ],
    );
}

/// A stray character at the same place must be an error that expects the very same tokens.
#[test]
fn the_tokens_are_those_that_an_error_would_expect() {
    let analysis = accepted(&grammar("lua.ll1"));
    let interpreter = Interpreter::new(&analysis).unwrap();
    let text = "local t = { a = f ( 1 , x . y ) } for k in t do if k then return else end end ";
    for (at, _) in text.match_indices(' ') {
        let completion = complete(&interpreter, &text[..=at]);
        let mut tokens = Vec::from_iter(completion.tokens().iter().map(|token| token.spelling()));
        tokens.sort_unstable();
        tokens.extend(completion.can_end().then_some("end of input"));
        assert_eq!(tokens, parse(&interpreter, &format!("{}$", &text[..=at])).1[0].expected());
        assert_eq!(completion.rules()[0], "chunk");
    }
}

#[test]
fn finished_statements_change_nothing_and_cost_little() {
    let analysis = accepted(&grammar("java.ll1"));
    let interpreter = Interpreter::new(&analysis).unwrap();
    let text = |times| {
        let members = "int g(List<List<A>> to) { if (a) { b(c, d.e); } return 1; } ".repeat(times);
        let statements = "x.y(z) ; a = (b) + 1; ".repeat(times);
        format!("class A {{ {members} void f() {{ {statements} x = (a) + (b) * ")
    };
    let [short, long] =
        [1, 400].map(|times| complete_within(&interpreter, &text(times), "", 400_000));
    assert_eq!((long.error(), long.tokens(), long.rules()), (None, short.tokens(), short.rules()));
    assert!(long.rules().iter().any(|rule| rule == "AdditiveExpression"), "{:?}", long.rules());
}

/// The lossless tree is built from the actions that did run, and completion foresees all that could.
#[test]
fn each_token_of_a_random_text_is_foreseen_with_its_rules_and_its_field() {
    let mut with_field = 0;
    for seed in 0..rounds(300) {
        let grammar = random_grammar(seed).with_labels(seed);
        let analysis = analyse(&grammar.to_string());
        let Some(interpreter) = Interpreter::new(&analysis) else { continue };
        let written = interpreter.written;
        // The lossless tree has no node for a group, and this table none for `=> _`.
        if !written.shape.groups.is_empty() || grammar.to_string().contains("=> _") {
            continue;
        }
        for input in random_inputs(&grammar, grammar.starts[0], seed, 6) {
            let (text, parsed) = (input.text(), interpreter.parse(0, input.text(), 1));
            let tree = written.lossless(&parsed.tree, text);
            let tokens =
                tree.root().leaves().filter(|leaf| matches!(leaf.kind(), SyntaxKind::Token(_)));
            for token in tokens.filter(|_| parsed.errors.is_empty()).skip(1).take(12) {
                let (start, about) =
                    (token.span().start(), format!("{token:?} of {text:?}\n{grammar}"));
                let completion = complete(&interpreter, &text[..start]);
                let found = completion
                    .tokens()
                    .iter()
                    .find(|own| own.text() == Some(token.text()))
                    .expect(&about);
                let mut outermost = token;
                for node in token.ancestors().take_while(|node| node.span().start() == start) {
                    let SyntaxKind::Rule(rule) = node.kind() else {
                        unreachable!("it has children")
                    };
                    assert!(
                        found.rules().contains(&written.grammar.name(rule).into()),
                        "{found:?}, {about}"
                    );
                    outermost = node;
                }
                let Some(field) = outermost.field() else { continue };
                assert!(found.fields().unwrap().contains(&field.into()), "{found:?}, {about}");
                with_field += 1;
            }
        }
    }
    assert!(with_field > 100, "{with_field}");
}
