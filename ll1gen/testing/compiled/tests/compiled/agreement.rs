//! Both back ends against `ll1gen parse`: the same tokens, trees, spans and errors.

use ll1gen::internal::{analyse, Interpreter, Label, Step, TextScanner};
use ll1gen_compiled::{Compiled, Run, ALL};
use ll1gen_runtime::internal::{Outline, Request, TokenSource};
use ll1gen_runtime::without_spans;
use ll1gen_testkit::{
    cases, random_conditional_grammar, random_grammar, random_inputs, random_operator_grammar,
    random_token_grammar, Reference,
};
use pretty_assertions::assert_eq;

use crate::fields::typed_form;
use crate::reference::typed_tree;

/// Text for the tokens that have patterns, and text that is no token.
const FRAGMENTS: &[&str] = &[
    "a", "xy", "AB", "Ab", "1", "23", "1.5", "1_0", "'q'", "\"s\"", "\"s", "\"\\q\"", "é", "€",
    "$", "\n", "/*", "*/", "(*", "*)", "--", "[[", "]]", "[=[", "r#'", "'#", "<<A\n", "\nA",
    "<TEXT>", "</Text>", "FROM", "//", "\n  ", "\r\n\t", "# c\n", "1.", "größe", "ſ",
];

// These are two tests so that they run side by side.
#[test]
fn both_back_ends_agree_with_the_interpreter_on_half_of_the_grammars() {
    compare(ALL.iter().step_by(2));
}

#[test]
fn both_back_ends_agree_with_the_interpreter_on_the_other_half() {
    compare(ALL.iter().skip(1).step_by(2));
}

fn compare(grammars: impl Iterator<Item = &'static Compiled>) {
    let (mut valid, mut faulty, mut rebuilt) = (0, 0, 0);
    for compiled in grammars {
        let analysis = analyse(compiled.grammar);
        let interpreter = Interpreter::new(&analysis).unwrap();
        for entry in 0..interpreter.written.grammar.starts.len() {
            for text in inputs(compiled, &interpreter, entry) {
                let about = format!(
                    "{} from entry {entry} on {text:?}\n{}",
                    compiled.name, compiled.grammar
                );
                let tree = typed_tree(&interpreter, entry, &text);
                let parsed = interpreter.parse(entry, &text, 100);
                let lossless = interpreter.written.lossless(&parsed.tree, &text);
                if let Some(form) = typed_form(interpreter.written, lossless.root()) {
                    assert_eq!(form, without_spans(format_args!("{tree}")).to_string(), "{about}");
                    rebuilt += 1;
                }
                let errors = parsed.errors;
                *if errors.is_empty() { &mut valid } else { &mut faulty } += 1;
                let wanted = Run {
                    parsed: errors.first().cloned().map_or(Ok(tree.clone()), Err),
                    recovered: (tree, errors),
                };
                for backend in compiled.backends {
                    assert_eq!(backend[entry](&text), wanted, "{about}");
                }
                compare_tokens(compiled, &interpreter, &text, &about);
            }
        }
    }
    assert!([valid, faulty, rebuilt].iter().all(|&own| own > 500), "{valid} {faulty} {rebuilt}");
}

#[test]
fn strings_and_comments_end_where_the_lexer_ends_them() {
    let parts = "\"|\"|'|'|`|$|i|\\|//|/|--|#|!|;|\n|\r\n|\r|\t| |é|😀|n|some words";
    compare_on_random_texts("quoted", parts, 3_000);
}

/// The runtime reads these by itself, where the generator has proved that it may.
#[test]
fn numbers_and_signs_end_where_the_lexer_ends_them() {
    let source = include_str!(concat!(env!("OUT_DIR"), "/numbers.rs"));
    assert!(source.contains(".numbers(") && source.contains(".signs("), "{source}");
    let parts = "0|0|1|7|9|12345678|.|.|-|-|_|'|e|px|µ|é|=|<|>|/|:| | | ";
    compare_on_random_texts("numbers", parts, 1_000);
}

#[test]
fn guarded_numbers_end_where_the_lexer_ends_them() {
    let source = include_str!(concat!(env!("OUT_DIR"), "/guarded.rs"));
    assert!(source.contains("Self::Whole as u16, None)"), "{source}");
    compare_on_random_texts("guarded", "0|1|7|12345678|.|.|-|-|_|'|e|x|µ|é|=| | ", 1_000);
}

#[test]
fn blanks_end_where_the_lexer_ends_them() {
    let source = include_str!(concat!(env!("OUT_DIR"), "/blanks.rs"));
    assert!(source.contains(r#"new(b"\t\n"#) && source.contains(".numbers("), "{source}");
    compare_on_random_texts("blanks", " | |\n|\u{A0}|\u{2028}|a|1|$|\\|/|/|=|=|;", 1_000);
}

#[test]
fn anchors_hold_where_they_do_for_the_interpreter() {
    let parts = "\n|\n|\r|\r\n| |\t|#|!|if|a|B|:|1|0|-|'|//|=|\u{FEFF}|é";
    compare_on_random_texts("anchored", parts, 1_000);
}

/// Each text is made of `parts`, which have `|` between them.
fn compare_on_random_texts(name: &str, parts: &str, count: usize) {
    let compiled = ALL.iter().find(|compiled| compiled.name == name).unwrap();
    let analysis = analyse(compiled.grammar);
    let interpreter = Interpreter::new(&analysis).unwrap();
    let parts: Vec<_> = parts.split('|').collect();
    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..count {
        let mut text: String = (0..14).map(|_| parts[random.usize(..parts.len())]).collect();
        // The runtime reads in another way near the end of a text.
        text += &" ".repeat(if random.bool() { random.usize(..16) } else { 0 });
        let wanted = (typed_tree(&interpreter, 0, &text), interpreter.parse(0, &text, 100).errors);
        for backend in compiled.backends {
            assert_eq!(backend[0](&text).recovered, wanted, "{text:?}");
        }
        compare_tokens(compiled, &interpreter, &text, &format!("{text:?}"));
    }
}

fn compare_tokens(compiled: &Compiled, interpreter: &Interpreter<'_>, text: &str, about: &str) {
    let pieces = (compiled.pieces)(text);
    assert_eq!(
        pieces.iter().map(|(range, _)| &text[range.clone()]).collect::<String>(),
        text,
        "{about}"
    );
    let mut scanner = TextScanner::new(interpreter.written, text);
    let grammar = &interpreter.written.grammar;
    if scanner.sensitivity().to_parser
        || !grammar.splits.is_empty()
        || !grammar.insertions.is_empty()
    {
        // The stream has the tokens that the parser took.
        let parsed = interpreter.parse(0, text, 100);
        let taken = parsed.tree.walk().filter_map(|step| match step {
            Step::Enter(Label::Token(token)) if !token.is_missing => Some(token.span.range()),
            _ => None,
        });
        let mut seen = pieces.into_iter().filter(|(_, is_seen)| *is_seen).map(|(range, _)| range);
        assert!(taken.into_iter().all(|token| seen.any(|piece| piece == token)), "{about}");
        assert!(!parsed.errors.is_empty() || seen.next().is_none(), "{about}");
        return;
    }
    let seen: Vec<_> =
        pieces.into_iter().filter(|(_, is_seen)| *is_seen).map(|(range, _)| range).collect();
    let scanned: Vec<_> =
        std::iter::from_fn(|| scanner.next(None)).map(|token| token.span.range()).collect();
    assert_eq!(seen, scanned, "{about}");
}

fn inputs(compiled: &Compiled, interpreter: &Interpreter<'_>, entry: usize) -> Vec<String> {
    let (kind, rest) = compiled.name.split_once('_').unwrap_or_default();
    let mut inputs: Vec<String> = match (kind, rest.parse()) {
        ("random", Ok(seed)) => {
            let grammar = random_grammar(seed);
            random_inputs(&grammar, grammar.starts[entry], seed, 30)
                .iter()
                .map(|i| i.text().into())
                .collect()
        }
        ("conditional", Ok(seed)) => {
            let grammar = random_conditional_grammar(seed);
            let inputs = Reference::new(&grammar, grammar.starts[entry]).inputs(seed, 30);
            inputs.iter().map(|input| input.text().into()).collect()
        }
        ("operators", Ok(seed)) => {
            random_operator_grammar(seed).inputs(seed, 30).iter().map(|i| i.text().into()).collect()
        }
        ("tokens", Ok(seed)) => {
            let (grammar, mut random) =
                (random_token_grammar(seed).with_fallbacks(seed), fastrand::Rng::with_seed(seed));
            (0..30).map(|_| grammar.random_text(&mut random)).collect()
        }
        _ => {
            let own = cases().into_iter().filter(|case| case.name.replace('-', "_") == rest);
            own.flat_map(|case| case.examples).map(|example| example.input).collect()
        }
    };
    let mut random = fastrand::Rng::with_seed(entry as u64);
    let literals =
        interpreter.written.grammar.lexed_tokens().iter().filter_map(|token| token.literal());
    let words: Vec<_> = literals.chain(FRAGMENTS.iter().copied()).collect();
    for _ in 0..12 {
        let mark = if random.u8(..8) == 0 { "\u{FEFF}" } else { "" };
        let word =
            |_| words[random.usize(..words.len())].to_owned() + ["", " ", "  "][random.usize(..3)];
        let noise: String = mark.to_owned() + &(0..20).map(word).collect::<String>();
        inputs.extend([grown(interpreter, entry, &words, &mut random), noise]);
    }
    inputs
}

/// A text grown word by word without an error before its end, then completed where literals can.
fn grown(
    interpreter: &Interpreter<'_>,
    entry: usize,
    words: &[&str],
    random: &mut fastrand::Rng,
) -> String {
    let mut text = String::new();
    for _ in 0..random.usize(10..150) {
        let longer = format!("{text} {}", words[random.usize(..words.len())]);
        let (request, scanner) =
            (Request::check(entry, &longer), TextScanner::new(interpreter.written, &longer));
        let errors = interpreter.engine.run(request, scanner, &mut Outline::default());
        if errors.iter().all(|error| error.span().is_empty()) {
            text = longer;
        }
    }
    let tokens = interpreter.written.grammar.lexed_tokens();
    let parsed = interpreter.parse(entry, &text, 1);
    let words = parsed.tree.walk().filter_map(|step| match step {
        Step::Enter(Label::Token(token)) if token.is_missing => {
            let spelling = interpreter.engine.grammar().spelling(token.kind);
            tokens.iter().find(|other| other.spelling() == spelling)?.literal()
        }
        Step::Enter(Label::Token(token)) => Some(&text[token.span.range()]),
        _ => None,
    });
    words.collect::<Vec<_>>().join(" ")
}
