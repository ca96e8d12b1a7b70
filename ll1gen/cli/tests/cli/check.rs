//! `ll1gen check`

use ll1gen_testkit::cases;
use pretty_assertions::assert_eq;
use serde_json::json;

use crate::support::{Folder, utf16};

#[test]
fn every_case_is_accepted_or_refused_in_its_words() {
    for case in cases() {
        let output = Folder::new(&case.grammar).run("check g.ll1");
        assert_eq!(output.status, i32::from(!case.refusal.is_empty()), "{}", case.name);
        assert_eq!(output.stdout, "");
        for word in &case.refusal {
            let said = output.stderr.to_lowercase();
            assert!(said.contains(&word.to_lowercase()), "{}: no `{word}` in {said}", case.name);
        }
    }
}

#[test]
fn a_json_message_has_bytes_and_characters() {
    let output = Folder::new("// é\ns = \"é\" t;").run("check g.ll1 --message-format json");
    assert_eq!(output.status, 1);
    let [mut message] = <[_; 1]>::try_from(output.messages()).unwrap();
    assert!(message["rendered"].take().as_str().unwrap().contains("g.ll1:2:9"));
    let expected = json!({
        "severity": "error", "code": "E03", "file": "g.ll1", "start": 15, "end": 16,
        "line": 2, "column": 9, "message": "there is no rule or token `t`", "rendered": null,
    });
    assert_eq!(message, expected);
}

#[test]
fn an_antlr_grammar_gets_one_message_that_names_import() {
    let folder = Folder::new("");
    folder.write("G.g4", "grammar G; s : ID; ID : [a-z]+;");
    let output = folder.run("check G.g4");
    let said = "error: G.g4 is an ANTLR grammar; convert it with `ll1gen import` first";
    assert_eq!((output.status, output.stderr.trim_end()), (2, said));
}

#[test]
fn a_warning_does_not_fail() {
    let output = Folder::new("s = 'a'; t = 'b';").run("--message-format json check g.ll1");
    assert_eq!((output.status, &output.messages()[0]["severity"]), (0, &json!("warning")));
}

#[test]
fn settled_decisions_are_listed_only_on_request() {
    let folder = Folder::with_case("dangling-else");
    assert_eq!(folder.run("check g.ll1").ok(), "");
    assert!(folder.run("check g.ll1 --verbose").stderr.contains("\"else\" continues"));
}

#[test]
fn a_grammar_may_be_utf16_or_marked_but_not_in_a_code_page() {
    assert_eq!(Folder::new(utf16("s → 'é';\r\n")).run("check g.ll1").ok(), "");
    assert_eq!(Folder::new("\u{FEFF}s → 'é';").run("check g.ll1").ok(), "");
    let output = Folder::new(b"s = '\xE9';").run("check g.ll1 --message-format json");
    assert_eq!((output.status, &output.messages()[0]["start"]), (1, &json!(5)));
}

#[test]
fn several_files_are_all_checked_and_the_worst_status_counts() {
    let folder = Folder::new("s = 'a';");
    folder.write("bad.ll1", "s = t;");
    assert_eq!(folder.run("check g.ll1 g.ll1").ok(), "");
    assert_eq!(folder.run("check bad.ll1 g.ll1").status, 1);
    let output = folder.run("check none.ll1 bad.ll1 g.ll1 --message-format json");
    let files: Vec<_> = output.messages().iter().map(|message| message["file"].clone()).collect();
    assert_eq!((output.status, files), (2, vec![json!("none.ll1"), json!("bad.ll1")]));
}

#[test]
fn a_message_about_an_imported_file_has_that_files_name_and_offsets() {
    let folder = Folder::new("%import 'parts/p.ll1'; s = p;");
    folder.write("parts/p.ll1", "\np = q;");
    let message = &folder.run("check g.ll1 --message-format json").messages()[0];
    let file = message["file"].as_str().unwrap().replace('\\', "/");
    assert_eq!(
        (&*file, &message["start"], &message["line"]),
        ("parts/p.ll1", &json!(5), &json!(2))
    );
}

#[test]
fn every_command_takes_a_grammar_in_parts_and_overwrites_none() {
    let folder = Folder::new("%import 'p.ll1'; s = list<p>;");
    let part = "%token id = r\"[a-z]+\"; list<x> = x (',' x)*; p = id | '(' ~('(' | ')')* ')';";
    folder.write("p.ll1", part);
    for command in
        ["gen", "show rewritten", "show sets", "show table", "classify", "sample", "report"]
    {
        assert_ne!(folder.run(&format!("{command} g.ll1")).ok(), "", "{command}");
    }
    assert_eq!(folder.pipe("a", "parse g.ll1 - --start p --format sexp").stdout, "(p \"a\")\n");
    assert_eq!((folder.run("gen g.ll1 -o p.ll1").status, folder.read("p.ll1")), (2, part.into()));
}
