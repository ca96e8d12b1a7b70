//! `ll1gen import`

use std::fs;
use std::path::{Path, PathBuf};

use ll1gen_testkit::{Case, Outcome};
use pretty_assertions::assert_eq;

use crate::support::{Folder, utf16};

fn files_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|own| own == extension)).collect()
}

pub fn with_files(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::new("");
    files.iter().for_each(|(name, text)| folder.write(name, text));
    folder
}

/// The result for a combined grammar with these rules, which must give no warning.
pub fn imported(rules: &str) -> String {
    with_files(&[("G.g4", &format!("grammar G;\n{rules}"))]).run("import G.g4").ok()
}

/// Each `NAME.g4` in `tests/antlr` has its messages and its result in `NAME.txt`, which
/// `LL1GEN_BLESS=1` rewrites. `NAME.trees` has inputs with the trees that ANTLR gives them.
#[test]
fn each_grammar_reads_as_its_snapshot_and_gives_the_trees_of_antlr() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/antlr");
    let read = |path: &Path| fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let (folder, grammars) = (Folder::new(""), files_in(&cases, "g4"));
    for path in grammars.iter().chain(&files_in(&cases.join("parts"), "g4")) {
        folder.write(path.file_name().unwrap().to_str().unwrap(), read(path));
    }
    assert!(grammars.len() >= 7);
    for path in grammars {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let output = folder.run(&format!("import {name}.g4 -o g.ll1"));
        let (said, snapshot) = (output.stderr + &folder.read("g.ll1"), path.with_extension("txt"));
        if std::env::var_os("LL1GEN_BLESS").is_some() {
            fs::write(&snapshot, &said).unwrap();
        }
        assert_eq!((output.status, said), (0, read(&snapshot)), "{name}");
        folder.run("check g.ll1").ok();
        folder.run("fmt --check g.ll1").ok();

        let examples = Case::read(name, &read(&path.with_extension("trees"))).unwrap().examples;
        let inputs: Vec<_> = examples.iter().map(|example| &example.input).collect();
        for (example, answer) in examples.iter().zip(folder.parse_all("g.ll1", &inputs)) {
            let outcome = answer.map_or_else(
                |error| Outcome::Error {
                    offset: error["start"].as_u64().unwrap().try_into().unwrap(),
                    expected: None,
                },
                Outcome::Tree,
            );
            assert_eq!(outcome, example.outcome, "{name}: {}", example.input);
        }
    }
}

#[test]
fn each_mistake_is_an_error_at_its_place_and_nothing_is_written() {
    let deep = format!("grammar G; s : {}'a'{};", "(".repeat(5_000), ")".repeat(5_000));
    let doubling: String = (0..40).map(|n| format!("T{n} : T{0} T{0};", n + 1)).collect();
    let doubling = format!("grammar G; s : T0; {doubling} T40 : 'a';");
    let lazy = format!("grammar G;\ns : {}'a'{};", "('b' ".repeat(30), ")+?".repeat(30));
    let cases = [
        ("", "E50 G.g4:1", "end of input"),
        ("grammar G;\ns : 'a'\nt : 'b';", "E50 G.g4:3", ":"),
        ("grammar G;\ns : 'a' { open;", "E50 G.g4:2", "`}`"),
        ("grammar G; s : A;\nA : [z-a];", "E50 G.g4:2", "ends before it starts"),
        ("grammar G; s : A;\nA : '\\q';", "E50 G.g4:2", "escape"),
        ("grammar G; s : A;\nA : ~'ab';", "E50 G.g4:2", "one character"),
        ("grammar G; s : A;\nA : [\\p{Nope}];", "E50 G.g4:2", "Nope"),
        ("grammar G; s : A;\nA : 'a' -> jump;", "E50 G.g4:2", "`skip`"),
        ("parser grammar G;\nA : 'a';", "E50 G.g4:2", "in a parser grammar"),
        (&deep, "E50 G.g4:1", "deep"),
        ("lexer grammar G; A : 'a';", "E51 G.g4:1", "is a lexer grammar"),
        ("parser grammar G; s : A;", "E51 G.g4:1", "names no lexer"),
        ("parser grammar G;\noptions { tokenVocab = Lost; } s : A;", "E51 G.g4:2", "`Lost`"),
        ("grammar G;\nimport Lost; s : 'a';", "E51 G.g4:2", "`Lost`"),
        ("grammar G; import Back; s : 'a';", "E52 Back.g4:2", "G → Back → G"),
        ("grammar G;\ns : thing; things : 'a';", "E53 G.g4:2", "no rule `thing`"),
        ("grammar G; s : 'a';\ns : 'b';", "E53 G.g4:2", "twice"),
        ("grammar G; s : A;\nA : B;", "E53 G.g4:2", "`B`"),
        ("grammar G; s : A;\nA : 'a' -> mode(M);", "E53 G.g4:2", "no mode `M`"),
        ("parser grammar G; options { tokenVocab = L; }\ns : 'b';", "E53 G.g4:2", "literal"),
        ("grammar G; A : 'a';", "E53 G.g4:1", "no parser rule"),
        ("grammar G; s : A;\nA : 'a' -> type(7);", "E53 G.g4:2", "the number 7"),
        ("grammar G;\ns\u{A0}: 'a';", "E50 G.g4:2", "unexpected character"),
        (&doubling, "E54 G.g4:1", "too large"),
        (&lazy, "E54 G.g4:2", "`+?` inside each other"),
        ("grammar G;\ns : 'a' s;", "E09 G.g4:2", "no input ever ends"),
    ];
    let folder = with_files(&[
        ("Back.g4", "grammar Back;\nimport G;"),
        ("L.g4", "lexer grammar L; A : 'a';"),
    ]);
    for (text, place, words) in cases {
        folder.write("G.g4", text);
        let output = folder.run("import G.g4 -o out.ll1 --message-format json");
        let first = &output.messages()[0];
        let [code, file, message] = ["code", "file", "message"].map(|k| first[k].as_str().unwrap());
        assert_eq!(
            (output.status, format!("{code} {file}:{}", first["line"]).as_str()),
            (1, place)
        );
        assert!(message.contains(words), "{message}");
        assert!(!folder.path("out.ll1").exists());
    }
}

#[test]
fn parts_that_import_each_other_only_get_a_warning() {
    let output = with_files(&[
        ("G.g4", "grammar G; import A; s : a;"),
        ("A.g4", "parser grammar A; import B; a : 'a' b;"),
        ("B.g4", "parser grammar B; import A; b : 'b' a?;"),
    ])
    .run("import G.g4");
    assert!(output.stderr.starts_with("warning[W35]") && output.stdout.contains("b = \"b\" a?;"));
}

#[test]
fn what_only_comes_close_gets_a_warning() {
    let cases = [
        ("e : e e | e '-' e | '-' e | 'n';", "W37", "read as the operator"),
        ("s : C O; C : '(*' (C | .)*? '*)'; O : '(*+';", "W31", "nests at most"),
        ("s : A; A : 'a'* -> popMode;", "W31", "makes no token"),
        ("s : A; A : 'a'* -> popMode, popMode;", "W31", "no longer changes the mode"),
        ("s : A; A : '(*' (A | .)*? '*)';", "W31", "needs a closer for each opener"),
        ("s : A; A : 'a' {_input.LA(1) == 'b'}?;", "W31", "at the end of the input too"),
        ("s : A; A : [\\p{Extended_Pictographic}];", "W31", "a list of its own"),
    ];
    for (rules, code, words) in cases {
        let output = with_files(&[("G.g4", &format!("grammar G; {rules}"))]).run("import G.g4");
        assert!(output.stderr.starts_with(&format!("warning[{code}]")), "{output:?}");
        assert!(output.stderr.contains(words) && output.stdout.contains(words), "{output:?}");
    }
}

#[test]
fn a_token_that_ends_with_eof_wins_against_an_earlier_one() {
    let rules = "s : (dot | last)*; dot : '.'; last : LAST; LAST : '.' EOF;";
    let tree = Folder::new(imported(rules)).pipe("..", "parse g.ll1 - --format sexp").ok();
    assert_eq!(tree.trim(), r#"(s (dot ".") (last "."))"#);
}

#[test]
fn a_token_of_many_optional_parts_stays_small_and_is_never_empty() {
    let result = imported(&format!("s : A; A : {} 'b'? 'c'?;", "'a'? ".repeat(100)));
    assert!(result.len() < 3_000, "{result}");
    let inputs = ["a", "aaac", "b", "bc", "c", "cb"];
    let answers = Folder::new(result).parse_all("g.ll1", &inputs);
    assert_eq!(
        Vec::from_iter(answers.iter().map(Result::is_ok)),
        [true, true, true, true, true, false]
    );
}

#[test]
fn a_nested_token_wins_against_its_own_opener() {
    let rules = "s : (C | O)*; O : '(*'; C : '(*' (C | .)*? '*)';";
    let result = with_files(&[("G.g4", &format!("grammar G; {rules}"))]).run("import G.g4").stdout;
    let tree = Folder::new(result).pipe("(*(**)*)", "parse g.ll1 - --format sexp").ok();
    assert_eq!(tree.trim(), r#"(s "(*(**)*)")"#);
}

#[test]
fn an_operand_between_tokens_is_whole_where_a_shorter_alternative_ends() {
    let rules = "e : '?' e ':' e | '?' e | e '+' e | 'n';";
    let tree = Folder::new(imported(rules)).pipe("?n+n:n", "parse g.ll1 - --format sexp").ok();
    assert_eq!(tree.trim(), r#"(e "?" (e (e "n") "+" (e "n")) ":" (e "n"))"#);
}

#[test]
fn a_result_that_the_generator_refuses_is_written_with_a_warning() {
    let output = with_files(&[("G.g4", "grammar G; s : ('a'?)*;")]).run("import G.g4");
    assert!(output.stderr.contains("warning[W34]: the result is refused: `s` repeats"));
    assert!(output.status == 0 && output.stdout.contains("s = "));
}

#[test]
fn the_result_declares_no_more_than_its_choices_need() {
    let declared = |rules| {
        let result = imported(rules);
        let is_wanted = |line: &&str| line.starts_with("%prefer") || line.starts_with("%lookahead");
        result.lines().filter(is_wanted).collect::<String>()
    };
    assert_eq!(declared("s : 'a' 'b' | 'a'*? 'c';"), "");
    assert_eq!(
        declared("s : a 'x' | b 'y'; a : '(' a ')' | 'n'; b : '(' b ')' | 'n';"),
        "%lookahead *;"
    );
    assert_eq!(declared("s : 'a'* 'a'?;"), "%prefer *;");
}

#[test]
fn the_entry_points_are_those_asked_for_or_else_the_rules_with_eof() {
    let rules = "grammar G; part : 'a'; one : part EOF; two : part part EOF;";
    let folder = with_files(&[("G.g4", rules)]);
    assert!(folder.run("import G.g4").ok().contains("%start one, two;"));
    assert!(folder.run("import G.g4 --start part").ok().contains("%start part;"));
    let unknown = folder.run("import G.g4 --start prat");
    assert!(unknown.status == 2 && unknown.stderr.contains("did you mean `part`?"));
    assert!(imported("first : second; second : 'a';").contains("%start first;"));
}

#[test]
fn no_file_of_the_grammar_is_overwritten() {
    let lexer = "lexer grammar L; A : 'a';";
    let parser = "parser grammar G; options { tokenVocab = L; } s : A;";
    let folder = with_files(&[("sub/G.g4", parser), ("sub/L.g4", lexer)]);
    assert_eq!(folder.run("import sub/G.g4 -o sub/../sub/L.g4").status, 2);
    assert_eq!(folder.read("sub/L.g4"), lexer);
}

#[test]
fn every_encoding_and_line_end_gives_the_same_result() {
    let text = "// é\ngrammar G;\n\n/* one\n   two */\ns : 'a' // why\n  | { x;\n y; } 'b';\n";
    let folder = with_files(&[("G.g4", text)]);
    let wanted = folder.run("import G.g4").stdout;
    let [crlf, cr] = ["\r\n", "\r"].map(|end| text.replace('\n', end).into_bytes());
    for bytes in [crlf, cr, format!("\u{FEFF}{text}").into_bytes(), utf16(text)] {
        folder.write("G.g4", bytes);
        assert_eq!(folder.run("import G.g4").stdout, wanted);
    }
}
