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
