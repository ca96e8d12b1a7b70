//! Damaged grammars: each is refused with a message that renders, or gives a parser that works.
//!
//! For the long run: `LL1GEN_EFFORT=2000 cargo test --release -p ll1gen fuzz -- --nocapture`.

use fastrand::Rng;
use ll1gen::internal::{Interpreter, Severity, analyse};
use ll1gen::{Backend, Config};
use ll1gen_testkit::{cases, random_grammar, random_operator_grammar, rounds};

use crate::support::{rendered, repository};

const PIECES: &[&str] = &[
    "(",
    ")",
    "?",
    "*",
    "+",
    "|",
    ";",
    "=",
    ":",
    "ε",
    "error",
    "=> _",
    "=> A",
    "x:",
    "y:",
    "as",
    "\"",
    "'",
    "r\"",
    "r#",
    "\\",
    "é",
    "/*",
    "///",
    "\n",
    "\r",
    "\0",
    "\u{FEFF}",
    "“",
    "{",
    "}",
    "until",
    "nested",
    "%lookahead *;",
    "%lookahead 2;",
    "%ignore_case;",
    "%greedy",
    "%start",
    "%soft",
    "%precedence",
    "left",
    "prefix",
    "nonassoc",
    "%token t = r\"a+\";",
    "t",
    "()",
];

#[test]
fn no_damaged_grammar_makes_anything_panic() {
    let shapes =
        std::fs::read_to_string(repository().join("ll1gen/testing/compiled/grammars/shapes.ll1"))
            .unwrap();
    let small = cases().into_iter().map(|case| case.grammar).filter(|text| text.len() < 1_500);
    let seeds: Vec<_> = small.chain([shapes]).collect();
    let (mut refused, mut accepted) = (0, 0);
    for round in 0..rounds(400) {
        let mut random = Rng::with_seed(round);
        let text = match round % 4 {
            0 => random_grammar(round).with_labels(round).to_string(),
            1 => random_operator_grammar(round).to_string(),
            _ => seeds[random.usize(..seeds.len())].clone(),
        };
        let text = (0..random.u8(1..4)).fold(text, |text, _| damaged(&text, &mut random));
        let outcome = std::panic::catch_unwind(|| exercise(&text, random));
        match outcome.unwrap_or_else(|_| panic!("round {round} failed on\n{text}")) {
            Some(()) => accepted += 1,
            None => refused += 1,
        }
    }
    println!("{accepted} accepted, {refused} refused");
    assert!(accepted > 20 && refused > 20);
}

fn damaged(text: &str, random: &mut Rng) -> String {
    let mut words: Vec<String> = text.split_inclusive([' ', '\n']).map(String::from).collect();
    let (at, other) = (random.usize(..words.len()), words[random.usize(..words.len())].clone());
    let piece = PIECES[random.usize(..PIECES.len())];
    let literal =
        words.iter().cycle().skip(at).take(words.len()).find(|word| word.starts_with('"')).cloned();
    match random.u8(..7) {
        0 => words[at].clear(),
        1 => words.insert(at, other + " "),
        2 => words[at] = other + " ",
        3 => words.insert(at, format!("{piece} ")),
        4 => words[at] = words[at].trim_end().to_owned() + piece + " ",
        5 => words.push(format!(
            "\n%greedy {};",
            literal.unwrap_or_default().trim_end_matches([';', '\n', ' '])
        )),
        _ => words.push(format!("\n%lookahead {};", ["2", "3", "*"][random.usize(..3)])),
    }
    words.concat() + " "
}

/// `None` if the grammar is refused.
fn exercise(text: &str, mut random: Rng) -> Option<()> {
    let analysis = analyse(text);
    let [errors, ..] =
        [Severity::Error, Severity::Warning, Severity::Note].map(|s| rendered(text, &analysis, s));
    let interpreter = Interpreter::new(&analysis);
    assert_eq!(errors.is_empty(), interpreter.is_some(), "{text}");
    let interpreter = interpreter?;
    for backend in [Backend::Table, Backend::RecursiveDescent] {
        Config::new().backend(backend).generate_analysed(&analysis).unwrap();
    }
    let literals =
        interpreter.written.grammar.lexed_tokens().iter().filter_map(|token| token.literal());
    let words: Vec<_> = literals.chain(["a", "1", "é", "\""]).collect();
    for entry in 0..interpreter.written.grammar.starts.len() {
        for length in [0, 2, 6, 30] {
            let input: String =
                (0..length).flat_map(|_| [words[random.usize(..words.len())], " "]).collect();
            let parsed = interpreter.parse(entry, &input, 4);
            assert!(
                interpreter.written.sexp(&parsed.tree, &input).starts_with('('),
                "no tree for {input:?} in\n{text}"
            );
            assert!(parsed.errors.iter().all(|error| input.get(error.span().range()).is_some()));
        }
    }
    Some(())
}
