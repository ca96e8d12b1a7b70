//! The lexer against a plain one, and what it makes of patterns, keywords and the manual's examples.

use ll1gen::Config;
use ll1gen::internal::{Interpreter, Severity, TextScanner, analyse};
use ll1gen_runtime::internal::{Goal, Outline, Request, TokenSource};
use ll1gen_testkit::{random_token_grammar, rounds};
use pretty_assertions::assert_eq;

use crate::support::{PRELUDE, accepted, parse, rendered, repository};

#[test]
fn random_tokens_are_read_as_a_plain_lexer_reads_them() {
    let (mut tokens, mut valid, mut faulty) = (0, 0, 0);
    for seed in 0..rounds(150) {
        let grammar = random_token_grammar(seed).with_fallbacks(seed);
        let analysis = accepted(&grammar.to_string());
        let Interpreter { written, engine, .. } = Interpreter::new(&analysis).unwrap();
        let mut random = fastrand::Rng::with_seed(seed);
        for text in std::iter::repeat_with(|| grammar.random_text(&mut random)).take(4) {
            let (scanner, mut outline) = (TextScanner::new(written, &text), Outline::default());
            let errors =
                engine.run(Request::new(0, &text, Goal::FirstError), scanner, &mut outline);
            let read = outline.tokens.iter();
            let read = read.map(|t| (engine.grammar().spelling(t.kind).to_owned(), t.span.range()));
            let found = (read.collect(), errors.first().map(|error| error.span().start()));
            assert_eq!(found, grammar.read(&text), "seed {seed}, {text:?}\n{grammar}");
            tokens += outline.tokens.len();
            *if errors.is_empty() { &mut valid } else { &mut faulty } += 1;
        }
    }
    assert!(tokens > 3_000 && valid > 100 && faulty > 100, "{tokens} {valid} {faulty}");
}

/// The texts of the tokens, with `|` between them.
fn cut(declarations: &str, text: &str) -> String {
    let analysis = accepted(&format!("{declarations} s = ~()*;"));
    let mut scanner = TextScanner::new(analysis.written.as_ref().unwrap(), text);
    let texts = std::iter::from_fn(|| scanner.next(None)).map(|token| &text[token.span.range()]);
    texts.collect::<Vec<_>>().join("|")
}

#[test]
fn only_a_group_is_a_fragment_or_a_guard() {
    assert_eq!(cut(r#"%token A = r"[(?&x)(?!]+|\(?!a";"#, "(?&x!)!a"), "(?&x!)!|a");
    assert_eq!(cut(r#"%fragment x = r"b|c"; %token A = r"a(?&x)[(?&x)]";"#, "ac&abx"), "ac&|abx");
}

#[test]
fn a_fragment_takes_on_letter_case_but_keeps_its_blanks_and_comments() {
    let fragments = "%fragment s = r\"a b\"; %fragment t = r\"(?x) c # the end\";";
    assert_eq!(
        cut(&format!("{fragments} %token A = r\"(?ix) (?&s) (?&t) d\";"), "A BCda bcD"),
        "A BCd|a bcD"
    );
}

#[test]
fn a_guard_may_come_from_a_fragment_and_holds_at_the_end() {
    let tokens = r#"%fragment stop = r"(?!(?&letter)|_)"; %fragment letter = r"\p{L}";
        %token NUMBER = r"[0-9]+(?&stop)"; %token OTHER = r".";"#;
    assert_eq!(cut(tokens, "123é45_67"), "12|3|é|4|5|_|67");
}

#[test]
fn a_line_starts_after_any_line_end_and_after_a_byte_order_mark() {
    let tokens = r#"%token FIRST = r"\Aaaa"; %token LINE = r"^(?:aa|\n!)"; %token ANY = r"(?s).";"#;
    assert_eq!(cut(tokens, "aaaaa\naaa\raa\r\naa"), "aaa|a|a|\n|aa|a|\r|aa|\r|\n|aa");
    assert_eq!(cut(tokens, "\u{FEFF}aaa\u{FEFF}aa\u{2028}aa"), "aaa|\u{FEFF}|a|a|\u{2028}|a|a");
    assert_eq!(cut(tokens, "\u{FEFF}aa\r\n!\n\n!"), "aa|\r|\n|!|\n|\n!");
}

#[test]
fn an_anchor_may_come_from_a_fragment_and_binds_only_its_branch() {
    let tokens =
        r#"%fragment edge = r"^|,"; %token A = r"(?&edge)a+(?!!)|bb"; %token B = r"(?s).";"#;
    assert_eq!(cut(tokens, "aabbaa,aa\naaa!"), "aa|bb|a|a|,aa|\n|aa|a|!");
}

#[test]
fn a_branch_whose_anchor_fails_reads_no_text() {
    assert_eq!(cut(r#"%token A = r"^#a*!"; %token B = "a";"#, "a#aa"), "a|#|a|a");
}

#[test]
fn an_anchored_token_shadows_only_what_is_anchored_as_narrowly() {
    for (first, second, is_shadowed) in [
        ("^", "", false),
        (r"\A", "^", false),
        ("", "^", true),
        ("^", "^", true),
        ("^", r"\A", true),
    ] {
        let grammar = format!(r#"%token A = r"{first}a+"; %token B = r"{second}a+"; s = A | B;"#);
        let warnings = rendered(&grammar, &analyse(&grammar), Severity::Warning);
        assert_eq!(warnings.concat().contains("`B` can never win"), is_shadowed, "{grammar}");
    }
}

#[test]
fn more_joins_texts_across_modes() {
    let tokens = r#"%token OPEN = "<" more push tag; %token X = "x";
        %mode tag { %token PART = r"[a-z]" more; %token TAG = ">" pop; }"#;
    assert_eq!(cut(tokens, "x<ax>x<a"), "x|<ax>|x|<a");
}

#[test]
fn modes_and_blocks_nest_without_a_limit() {
    let analysis = accepted(&format!(
        "{PRELUDE} %token OPEN = '(' push main; %token CLOSE = ')' pop; %layout NL IN OUT;
         s = e NL (IN s OUT)?; e = id | '(' e ')';"
    ));
    let lines = (1..300).map(|depth| format!("\n{}a", " ".repeat(depth)));
    let text = format!("{}a{}{}", "(".repeat(20_000), ")".repeat(20_000), String::from_iter(lines));
    assert_eq!(parse(&Interpreter::new(&analysis).unwrap(), &text).1, []);
}

fn generated(grammar: &str) -> String {
    Config::new().generate_from_str("g.ll1", grammar).unwrap().source().to_owned()
}

#[test]
fn logos_is_spared_wide_classes_and_many_keywords() {
    for pattern in [r"[\p{L}_]\w{0,31}", r"\w{1,8}", "[ab]*a[ab]{9}"] {
        let source = generated(&format!("%token N = r\"{pattern}\"; s = N '=';"));
        assert!(!source.contains(pattern) && source.contains("#[token(\"=\""), "{pattern}");
    }
    let words = Vec::from_iter((0..250).map(|n| format!("'ask{}'", 1_000 + 7 * n))).join("|");
    for name in ["", "%token N = r\"[A-Za-z0-9]+\";", r#"%token N = r"\w+";"#] {
        let source = |more| generated(&format!("%ignore_case; {name} s = ({words}{more})*;"));
        let (before, after) = (source(""), source(" | 'ask1001'"));
        assert!(!before.contains("#[token("), "{name}");
        let lexer = |source: &str| {
            let module = source.split("pub mod lexer").nth(1).unwrap().split("\n}\n").next();
            Vec::from_iter(module.unwrap().lines().map(String::from))
        };
        let (before, mut after) = (lexer(&before), lexer(&after));
        after.retain(|line| !line.contains("1001"));
        assert_eq!(before, after, "a new keyword changes only its own lines");
    }
}

#[test]
fn the_examples_of_the_manual_have_no_warnings() {
    let page = std::fs::read_to_string(repository().join("docs/lexing.md")).unwrap();
    let page = page.replace("\r\n", "\n");
    let mut blocks = page.split("```").filter_map(|block| block.strip_prefix("ll1\n"));
    let common = blocks.next().unwrap();
    let inputs = [
        "1_0.5",
        "1..2",
        "#!run\n#if a #b",
        "select from from select",
        "if of.if",
        "let a: b<c<d>>= e >> f",
        "a / b / /c/",
        "`a ${ {b} } c`",
        "if a:\n  b(\nc)\nd",
        "a +\nb\nreturn\n",
    ];
    for input in inputs {
        let grammar = format!("{}{common}", blocks.next().unwrap());
        let analysis = accepted(&grammar);
        assert_eq!(rendered(&grammar, &analysis, Severity::Warning), [""; 0]);
        assert_eq!(parse(&Interpreter::new(&analysis).unwrap(), input).1, [], "{grammar}");
    }
}

#[test]
fn overlaps_that_languages_mean_are_not_reported() {
    for rules in [
        "e = u ('-' u)*; u = '-' u | '--' u | id;",
        "s = a* id '..' id; a = '.' | '!';",
        "%token N = r\"[0-9]+(?:\\.[0-9]*)?\"; e = (N | id) ('..' e)?;",
        "%token OP = r\"[=+<]+\"; e = id '=' id (OP id)*;",
        "%token ANY = r\".\"; e = '(' id ')' | '!' ANY;",
    ] {
        let grammar = format!("{PRELUDE}{rules}");
        assert_eq!(rendered(&grammar, &analyse(&grammar), Severity::Warning), [""; 0]);
    }
}
