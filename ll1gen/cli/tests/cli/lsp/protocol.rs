//! Starting, stopping, and input that makes no sense.

use ll1gen_testkit::rounds;
use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use super::client::{Editor, strings};
use crate::support::shipped_grammar;

fn error_code(editor: &mut Editor, method: &str, params: Value) -> i32 {
    editor.try_request(method, params).unwrap_err().code
}

#[test]
fn the_server_lives_from_initialize_to_exit() {
    let mut editor = Editor::uninitialized();
    assert_eq!(error_code(&mut editor, "workspace/symbol", json!({ "query": "" })), -32002);
    editor.request("initialize", json!({ "capabilities": {}, "processId": null, "rootUri": null }));
    assert_eq!(editor.request("shutdown", Value::Null), Value::Null);
    assert_eq!(error_code(&mut editor, "workspace/symbol", json!({ "query": "" })), -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.status(), 0);

    assert_eq!(Editor::with("").status(), 1);
}

#[test]
fn bad_messages_do_not_stop_it() {
    let mut editor = Editor::with("s = \"a\";");
    assert_eq!(editor.refused("", b"{oops"), (json!(null), json!(-32700)));
    assert_eq!(editor.refused("", b"\xFF\xFE"), (json!(null), json!(-32700)));
    editor.send(b"Content-Length: many\r\n\r\n{}stray bytes");
    editor.notify("textDocument/didChange", json!({ "textDocument": 1 }));
    editor.notify("$/unknown", json!({}));
    assert_eq!(error_code(&mut editor, "unknown", json!({})), -32601);
    assert_eq!(error_code(&mut editor, "textDocument/hover", json!([1])), -32602);
    assert_eq!(error_code(&mut editor, "textDocument/definition", json!({})), -32602);

    let mut far = editor.at("g.ll1", "");
    far["position"] = json!({ "line": u32::MAX, "character": u32::MAX });
    assert_eq!(editor.request("textDocument/definition", far), Value::Null);
    assert_eq!(strings(&editor.ask("documentSymbol", "g.ll1", ""), "name"), ["s"]);
}

#[test]
fn a_malformed_request_gets_an_error_response() {
    let mut editor = Editor::with("");
    for (body, id) in [
        (r#"{"jsonrpc": "2.0", "id": 7}"#, json!(7)),
        (r#"{"jsonrpc": "2.0", "id": "x", "method": 5}"#, json!("x")),
        (r#"{"jsonrpc": "1.0", "id": 7, "method": "shutdown"}"#, json!(7)),
        (r#"{"jsonrpc": "2.0", "id": 1.5, "method": "shutdown"}"#, json!(1.5)),
        (r#"{"jsonrpc": "2.0", "id": {}, "method": "shutdown"}"#, json!(null)),
        (r#"{"jsonrpc": "2.0", "id": null, "method": "shutdown"}"#, json!(null)),
        (r#"{"jsonrpc": "2.0", "method": 5}"#, json!(null)),
        (r#"[7, "shutdown"]"#, json!(null)),
        ("7", json!(null)),
    ] {
        assert_eq!(editor.refused("", body.as_bytes()), (id, json!(-32600)), "{body}");
    }
    let header = "Content-Type: application/vscode-jsonrpc; charset=latin1\r\n";
    let shutdown = br#"{"jsonrpc": "2.0", "id": 7, "method": "shutdown"}"#;
    assert_eq!(editor.refused(header, shutdown), (json!(7), json!(-32600)));

    let mut editor = Editor::uninitialized();
    assert_eq!(error_code(&mut editor, "initialize", json!([1])), -32602);
    assert_eq!(error_code(&mut editor, "shutdown", Value::Null), -32002);
}

#[test]
fn capabilities_in_the_forms_of_older_editors_are_passed_over() {
    let old = json!({ "workspace": [], "textDocument": { "publishDiagnostics": { "tagSupport": true } } });
    let server = Editor::uninitialized().request("initialize", json!({ "capabilities": old }));
    assert_eq!(server["serverInfo"]["name"], "ll1gen");
}

#[test]
fn blocks_that_are_never_closed_take_no_stack() {
    let text = "%mode m { ".repeat(20_000);
    let mut editor = Editor::with(&text);
    let items = editor.request("textDocument/completion", editor.at_offset("g.ll1", text.len()));
    assert_eq!(strings(&items, "label"), ["%token", "%skip", "%else"]);
}

#[test]
fn a_buffer_needs_no_file() {
    let mut editor = Editor::with("");
    let document = json!({ "uri": "untitled:Untitled-1", "languageId": "ll1", "version": 1, "text": "s = s;" });
    editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
    let params = json!({ "textDocument": document, "position": { "line": 0, "character": 4 } });
    assert_eq!(editor.request("textDocument/definition", params)[0]["uri"], "untitled:Untitled-1");
}

#[test]
fn every_request_is_answered_on_damaged_grammars() {
    const METHODS: &str = "definition references documentHighlight prepareRename rename completion \
                           documentSymbol semanticTokens/full formatting codeAction hover";
    let whole = "%import 'g.ll1'; %fragment F = r\"(?&F)é\"; %mode m { %token A = \"a\" goto m; }\n\
                 %layout N I D except '(' ')'; %newline E after A; %soft * for A; %prefer s;\n\
                 %precedence s { left V; } /// Doc\n s |= l<x:(A | ~('😀'))*?> => V; l<p> = p;\n\
                 %token L = '[' f:r\"=*\" until f ']'; t as s = ε => _;";
    let (mut random, mut editor) = (fastrand::Rng::with_seed(0), Editor::with(""));
    let originals = [whole.into(), shipped_grammar("json")];
    for original in originals.iter().cycle().take(rounds(60) as usize) {
        let mut characters: Vec<_> = original.chars().collect();
        for _ in 0..random.usize(1..4) {
            let (start, other) =
                (random.usize(..characters.len()), *random.choice(&characters).unwrap());
            let end = characters.len().min(start + random.usize(..9));
            characters.splice(start..end, random.bool().then_some(other));
        }
        let text: String = characters.iter().collect();
        editor.replace("g.ll1", &text);
        editor.diagnostics("g.ll1");
        for method in METHODS.split(' ') {
            let offset =
                characters[..random.usize(..=characters.len())].iter().map(|c| c.len_utf8()).sum();
            let answer = editor
                .try_request(&format!("textDocument/{method}"), editor.at_offset("g.ll1", offset));
            if let Err(error) = answer {
                assert!(
                    error.code == -32803 && method.ends_with("ename"),
                    "{method} at {offset}: {text}"
                );
            }
        }
    }
}
