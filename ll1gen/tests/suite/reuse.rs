//! Templates, `%import` and `|=`.

use std::io;
use std::path::Path;

use ll1gen::Config;
use ll1gen::internal::syntax::{Files, read_file};
use ll1gen::internal::{Analysis, Interpreter, Severity, analyse_files};
use ll1gen_testkit::{Case, Outcome};
use pretty_assertions::assert_eq;

use crate::support::{PRELUDE, accepted, parse, rendered, repository};

/// The first file is the outermost.
fn in_files(files: &[(&str, &str)]) -> Analysis {
    let loader = |path: &Path| {
        let found = files.iter().find(|(name, _)| Path::new(name) == path);
        found.map(|(_, text)| text.as_bytes().to_vec()).ok_or(io::ErrorKind::NotFound.into())
    };
    analyse_files(Files::load(Path::new(files[0].0), &loader).unwrap(), None)
}

fn messages(analysis: &Analysis, severity: Severity) -> String {
    rendered(analysis.sources.root().text(), analysis, severity).join("\n")
}

/// The grammar must have neither errors nor warnings, and the input no errors.
#[track_caller]
fn tree(files: &[(&str, &str)], input: &str) -> String {
    let analysis = in_files(files);
    assert_eq!([Severity::Error, Severity::Warning].map(|s| messages(&analysis, s)), ["", ""]);
    let (tree, errors) = parse(&Interpreter::new(&analysis).unwrap(), input);
    assert_eq!(errors, []);
    tree
}

#[test]
fn the_cases_with_imports_hold() {
    let read = |name: &str| {
        let path = repository().join("ll1gen/testing/testkit/cases/imports").join(name);
        let case = Case::read(name, &std::fs::read_to_string(&path).unwrap()).unwrap();
        (analyse_files(Files::from_text(&path, &case.grammar, &read_file), None), case)
    };
    let (analysis, case) = read("dialect.ll1");
    let [example] = &case.examples[..] else { panic!("{case:?}") };
    let (tree, errors) = parse(&Interpreter::new(&analysis).unwrap(), &example.input);
    assert_eq!((&Outcome::Tree(tree), errors), (&example.outcome, Vec::new()));

    let (analysis, case) = read("refuse-twice.ll1");
    let said = messages(&analysis, Severity::Error);
    assert!(case.refusal.len() == 2 && case.refusal.iter().all(|w| said.contains(w)), "{said}");
}

#[test]
fn a_use_gives_the_code_of_its_group_written_out() {
    let templates = "list<x, s> = x (s x)*; opt<x> = x?; named<x> = n:x; two<x> = x '&' x;
                     sum<x> = x => One | '+' x x => Two; e = id;";
    for (used, written) in [
        ("a:list<e, ','>", "a:(e (',' e)*)"),
        ("list<(id ':' e), ('+' | '-')>?", "((id ':' e) (('+' | '-') (id ':' e))*)?"),
        ("list<e, ε>", "(e (() e)*)"),
        ("opt<e+>", "((e+)?)"),
        ("opt<a:e>", "(a:e?)"),
        ("named<a:e>", "(n:(a:e))"),
        ("two<e*>", "(e* '&' e*)"),
        ("two<(a:e b:e)*>", "((a:e b:e)* '&' (a:e b:e)*)"),
        ("two<opt<e>>", "((e?) '&' (e?))"),
        ("sum<e>*", "(e => One | '+' e e => Two)*"),
        ("list<x, ','>", "(x (',' x)*)"),
    ] {
        let [used, written] = [used, written].map(|items| {
            let text = format!("{PRELUDE} s = '<' {items} '>' x; x = 'x'; {templates}");
            let code = Config::new().generate_from_str("g.ll1", &text).unwrap().into_source();
            // The build actions are in the order of their text, which a template changes.
            let mut lines: Vec<_> = code.lines().map(String::from).collect();
            lines.sort();
            lines
        });
        assert_eq!(used, written);
    }
}

#[test]
fn the_literals_of_an_unused_template_are_no_keywords() {
    let library = format!("{PRELUDE} cond<x> = 'if' x; unused = id id; %token N = r\"[0-9]\";");
    assert_eq!(tree(&[("g", "%import 'l'; s = id;"), ("l", &library)], "if"), r#"(s "if")"#);
}

#[test]
fn files_may_import_each_other_by_any_path() {
    let files = [
        ("top/g", "%import 'x/a'; %import './x/../b'; s = a b;"),
        ("top/x/a", "%import '../b'; %import '../g'; %start a; a = 'a';"),
        ("top/b", "%import 'x/a'; b = 'b';"),
    ];
    assert_eq!(tree(&files, "ab"), r#"(s (a "a") (b "b"))"#);
}

#[test]
fn the_entry_point_is_the_outermost_files_first_rule_or_else_the_first_imported() {
    let base = ("base", "first = 'a' second; second = 'b';");
    let own = ("g", "%import 'base'; t<x> = x; second |= 'c'; own = t<first>;");
    assert_eq!(tree(&[own, base], "ac"), r#"(own (first "a" (second "c")))"#);
    let none = ("g", "second |= 'c'; %import 'base';");
    assert_eq!(tree(&[none, base], "ac"), r#"(first "a" (second "c"))"#);
}

#[test]
fn imported_tokens_come_where_the_import_stands() {
    let words = ("w", "%token W = r\"[a-z]+\"; w = W;");
    let before = ("g", "%token A = r\"a+\"; %import 'w'; s = A | w;");
    assert_eq!(tree(&[before, words], "aa"), r#"(s "aa")"#);
    let after = ("g", "%import 'w'; %token A = r\"a+|A\"; s = A | w;");
    assert_eq!(tree(&[after, words], "aa"), r#"(s (w "aa"))"#);
}

#[test]
fn the_greatest_lookahead_of_all_files_holds() {
    let files = [("g", "%lookahead 2; %import 'p'; s = 'a';"), ("p", "%lookahead 3;")];
    let lookahead = in_files(&files).written.unwrap().grammar.lookahead();
    assert_eq!(lookahead.to_string(), "3");
}

#[test]
fn a_conflict_names_the_rule_and_not_the_file_or_template_that_holds_its_text() {
    let files = [
        ("g", "%import 'p'; s = stmt; other = 'o'; stmt |= cond<stmt>;"),
        ("p", "stmt = 'x'; cond<body> = 'if' body ('else' body)?;"),
    ];
    let said = messages(&in_files(&files), Severity::Error);
    for part in ["ambiguous in `stmt` at", "--> p:1:", "--> g.ll1:1:45", "in this use of `cond`"] {
        assert!(said.contains(part), "no {part} in {said}");
    }
}

#[test]
fn a_chain_of_too_many_files_is_refused() {
    let loader = |path: &Path| Ok(format!("%import 'x{}';", path.display()).into_bytes());
    let mistakes = Files::load(Path::new("x"), &loader).unwrap().mistakes();
    assert!(matches!(&mistakes[..], [only] if only.message.contains("200 files")), "{mistakes:?}");
}

#[test]
fn a_fragment_may_share_the_name_of_a_template_in_either_order() {
    let (fragment, template) = ("%fragment f = r\"a\";", "f<item> = item;");
    for both in [[fragment, template], [template, fragment]] {
        accepted(&format!("{} %token T = r\"(?&f)1\"; s = f<T>;", both.concat()));
    }
}
