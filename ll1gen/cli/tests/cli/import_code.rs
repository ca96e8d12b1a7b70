//! `ll1gen import` on grammars with code, and on lexer commands that the notation lacks.

use pretty_assertions::assert_eq;

use crate::import::{imported, with_files};
use crate::support::{Folder, Output};

fn import(rules: &str, flags: &[&str]) -> Output {
    let folder = with_files(&[("G.g4", &format!("grammar G;\n{rules}"))]);
    let output = folder.command("import G.g4").args(flags).output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|own| String::from_utf8(own).unwrap());
    Output { status: output.status.code().unwrap(), stdout, stderr }
}

/// The tree of each input, or `-` if it has an error.
fn trees(grammar: &str, inputs: &[&str]) -> Vec<String> {
    let answers = Folder::new(grammar).parse_all("g.ll1", inputs);
    answers.into_iter().map(|own| own.unwrap_or("-".into())).collect()
}

fn with_lexer(parser: &str, lexer: &str) -> String {
    let parser = format!("parser grammar G; options {{ tokenVocab = L; }} {parser}");
    with_files(&[("G.g4", &parser), ("L.g4", &format!("lexer grammar L; {lexer}"))])
        .run("import G.g4")
        .ok()
}

#[test]
fn a_test_of_the_next_character_is_a_guard_in_every_target_language() {
    for code in [
        "_input.LA(1) != '.'",
        "this._input.LA(1) !== '.'.charCodeAt(0)",
        "self._input.LA(1) != ord('.')",
        "InputStream.LA(1) != 46",
        "p.GetInputStream().LA(1) != '.'",
        "_input->LA(1) != 0x2E",
        "!('.' == _input.LA(1))",
        "not self._input.LA(1) == ord(\".\")",
    ] {
        let result = imported(&format!(
            "s : F | I '..' I; I : [0-9]; F : [0-9] DOT; fragment DOT : '.' {{{code}}}?;"
        ));
        assert_eq!(
            trees(&result, &["1.", "1..2"]),
            [r#"(s "1.")"#, r#"(s "1" ".." "2")"#],
            "{code}"
        );
    }
}

#[test]
fn a_test_of_the_column_is_an_anchor() {
    for rule in [
        "{getCharPositionInLine() == 0}? '#'",
        "{self.column == 0}? '#'",
        "'#' {this.column === 1}?",
        "'#' {_tokenStartCharPositionInLine == 0}?",
    ] {
        let result =
            imported(&format!("s : (d | H)*; d : D; D : {rule}; H : '#'; N : '\\n' -> skip;"));
        assert_eq!(trees(&result, &["##\n#"]), [r##"(s (d "#") "#" (d "#"))"##], "{rule}");
    }
}

#[test]
fn a_test_of_the_next_tokens_is_a_condition() {
    let rules = |code| format!("s : {{{code}}}? a | b; a : . .; b : . .; X : 'x'; Y : 'y';");
    for (code, wanted) in [
        ("_input.LA(1) != X", "bbaa"),
        ("self._input.LT(2).type == GParser.Y", "baba"),
        ("p.GetTokenStream().LA(1) != GParserX && _input.LA(2) != X", "bbba"),
    ] {
        let trees = trees(&imported(&rules(code)), &["xx", "xy", "yx", "yy"]);
        assert_eq!(String::from_iter(trees.iter().map(|tree| &tree[4..5])), wanted, "{code}");
    }
}

#[test]
fn changes_of_mode_in_code_are_commands() {
    for pop in [
        "popMode();",
        "if (!_modeStack.isEmpty()) { popMode(); }",
        "if (this._modeStack.length > 0) this.popMode();",
        "if len(self._modeStack) > 0: self.popMode()",
    ] {
        let result = with_lexer(
            "s : O T C;",
            &format!("O : '<' {{ pushMode(MyLexer.M); }}; mode M; T : 'a'; C : '>' {{{pop}}};"),
        );
        assert!(result.contains("\"<\" push M;") && result.contains("\">\" pop;"), "{result}");
    }
}

#[test]
fn code_whose_meaning_is_not_sure_is_left_out() {
    for rules in [
        "s : A; A : 'a' {_input.LA(1) != 'b'}? [a-z];",
        "s : A; A : 'a' {_input.LA(2) != 'b'}?;",
        "s : A; A : 'a' {other._input.LA(1) != 'b'}?;",
        "s : A; A : 'a' {_input.LA(1) != 'b' || depth > 0}?;",
        "s : A; A : 'a' {getCharPositionInLine() == 0}?;",
        "s : A; A : 'a' { if (depth > 0) popMode(); };",
        "s : A; A : 'a' { depth--; popMode(); };",
        "s : A; A : 'a' { pushMode(next); };",
        "s : A; A : 'a' { popMode(); } | 'b';",
        "s : {_input.LA(1) != LIMIT}? A; A : 'a';",
        "s : {_input.LA(-1) != A}? A; A : 'a';",
    ] {
        let output = import(rules, &[]);
        assert!(output.stderr.starts_with("warning[W30]"), "{rules}\n{output:?}");
        let rest =
            String::from_iter(output.stdout.lines().filter(|line| !line.trim().starts_with("//")));
        assert!(
            !["(?!", "^", " pop", " push", "!("].iter().any(|own| rest.contains(own)),
            "{rest}"
        );
    }
}

#[test]
fn an_assumption_fixes_a_predicate_and_its_negation() {
    let rules = "q : N | q {legacy}? ('&' | '|') q | q {!this.legacy}? '&' q | q {!(legacy) && v >= 2}? '|' q; N : [a-z];";
    let tree = |flags: &[&str]| {
        trees(&import(rules, flags).ok(), &["a|b&c"]).concat().replace(['"', 'q', ' '], "")
    };
    assert_eq!(tree(&["--assume", "legacy=true"]), "(((a)|(b))&(c))");
    assert_eq!(tree(&["--assume", "{!legacy}?=true", "--assume", "v>=2=true"]), "((a)|((b)&(c)))");

    let lexed = import("s : K | N; K : 'if' {new}?; N : [a-z]+;", &["--assume", "new=false"]).ok();
    assert!(lexed.contains("%token K;"), "{lexed}");
    assert!(
        import(rules, &["--assume", "legasy=true"])
            .stderr
            .contains("[W39]: no predicate has the code `legasy`")
    );
    assert_eq!(import(rules, &["--assume", "legacy"]).status, 2);
    assert_eq!(import(rules, &["--assume", "legacy=true", "--assume", "!legacy=true"]).status, 2);
    assert!(
        import("s : {a}? 'a';", &["--assume", "a=false"]).stderr.contains("its predicates fail")
    );
}

#[test]
fn each_piece_of_code_gets_one_warning_with_advice() {
    let output =
        import("s : {sameLine()}? 'a' { sameLine() }? 'b' {sameLine()}? 'c' {other()}?;", &[]);
    assert_eq!(output.stderr.matches("warning[W30]").count(), 2);
    assert!(
        output.stderr.contains("(3 uses)") && output.stderr.contains("`%same_line`"),
        "{output:?}"
    );
    assert_eq!(output.stdout.matches("Unlike in ANTLR").count(), 4);
}

#[test]
fn a_token_that_a_lost_predicate_hides_is_not_allowed_away() {
    let output = import("s : '{' CLOSE; INNER : {inTemplate()}? '}'; CLOSE : '}';", &[]);
    assert!(output.stderr.contains("`CLOSE` never comes, as `INNER` takes its text"), "{output:?}");
    assert!(Folder::new(output.stdout).run("check g.ll1").stderr.contains("warning[W03]"));
}

#[test]
fn keywords_in_one_letter_case_get_a_suggestion() {
    let says = |names| {
        import(&format!("s : 'SELECT' N 'FROM'; N : {names}+;"), &[])
            .stderr
            .contains("%ignore_case")
    };
    assert_eq!([says("[A-Z]"), says("[A-Za-z]"), says("[0-9]")], [true, false, false]);
}

#[test]
fn other_folders_are_searched_in_order() {
    let folder = with_files(&[
        ("G.g4", "grammar G; import A; s : a;"),
        ("one/A.g4", "parser grammar A; import B; a : 'first' b;"),
        ("two/A.g4", "parser grammar A; a : 'second';"),
        ("two/B.g4", "parser grammar B; b : 'b';"),
    ]);
    assert!(folder.run("import G.g4 --lib one --lib two").ok().contains("\"first\" b"));
    assert!(folder.run("import G.g4").stderr.contains("--lib"));
}

/// The trees are those of ANTLR 4.13's interpreter.
#[test]
fn rare_commands_give_the_trees_of_antlr() {
    for (lexer, input, tree) in [
        (
            "A : 'a' -> mode(M); mode M; B : 'b' -> mode(DEFAULT_MODE); O : -> mode(DEFAULT_MODE), skip;",
            "aab",
            r#"(s "a" "a" "b")"#,
        ),
        (
            "A : 'a'; Q : '<' -> channel(HIDDEN), more, pushMode(M); mode M; B : '>' -> popMode; T : . -> more;",
            "a<x>a",
            r#"(s "a" "a")"#,
        ),
        ("A : 'a' -> pushMode(1); mode M; B : 'b' -> popMode;", "ab", r#"(s "a" "b")"#),
        ("A : 'a'; B : 'b'; C : 'c' -> type(2);", "c", r#"(s "c")"#),
        ("A : 'a'; B : 'b'; C : 'c' -> type(EOF);", "ac?a", r#"(s "a")"#),
        (r"A : [\p{Control}]; B : 'b';", "\u{378}", "(s \"\u{378}\")"),
    ] {
        assert_eq!(trees(&with_lexer("s : (A | B)* EOF;", lexer), &[input]), [tree], "{lexer}");
    }
    assert_eq!(
        trees(&imported("s : public; public : 'a'; private t : s;"), &["a"]),
        [r#"(s (public "a"))"#]
    );
    let with_options = imported("s : a | 'x'; a : A; A options { caseInsensitive = true; } : 'x';");
    assert_eq!(trees(&with_options, &["x", "X"]), [r#"(s "x")"#, r#"(s (a "X"))"#]);
    assert_eq!(trees(&import("s : A; A : 'a'<x=y> .<z>;", &[]).stdout, &["ab"]), [r#"(s "ab")"#]);
}

#[test]
fn a_comment_nests_to_any_depth_beside_tokens_that_hold_it() {
    let deep = format!("{}{}a", "/*".to_owned() + &" /*".repeat(11), " */".repeat(12));
    for comments in [
        "C : '/*' (C | .)*? '*/' -> skip; AT : C '@';",
        "C : ('/*' (~[!] | ANY) (ANY | ~[*])*? '*/' | '/**/') -> skip; DOC : '/*!' (ANY | ~[*])*? '*/' -> skip; ANY : (C | DOC) -> skip;",
    ] {
        let result = import(&format!("s : 'a'; {comments}"), &[]).stdout;
        assert_eq!(trees(&result, &[&deep, "/*! /* */ */a"]), [r#"(s "a")"#; 2], "{result}");
    }
    let raw = imported("s : R; R : 'r' T; fragment T : '#' T '#' | '<' .*? '>';");
    let text = format!("r{0}<>#>{0}", "#".repeat(12));
    assert_eq!(trees(&raw, &[&text]), [format!("(s \"{text}\")")]);
}

#[test]
fn no_control_character_of_a_comment_reaches_the_output() {
    let output = import("// \x1B[2J\n/** \x07 */ s : {\x1B} 'a' /* \u{9B} */;", &[]);
    assert!(!output.stdout.contains(|c: char| c.is_control() && c != '\n'), "{output:?}");
}
