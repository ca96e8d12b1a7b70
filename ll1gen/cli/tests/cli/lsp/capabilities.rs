//! What a client gets that declares few capabilities, or none.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use super::client::{Editor, all_capabilities, strings};

const GRAMMAR: &str = "\
/// A word.
%token NAME = r\"[a-z]+\";
s = NAME => Name | list<NAME> => List;
list<item> = '[' item ']';
";

fn basic(text: &str) -> Editor {
    Editor::capable_of(json!({}), &[("g.ll1", text)])
}

fn kinds(list: &Value) -> Vec<u64> {
    list.as_array().unwrap().iter().map(|item| item["kind"].as_u64().unwrap()).collect()
}

#[test]
fn symbols_are_flat_and_of_the_first_kinds() {
    let mut editor = basic(GRAMMAR);
    let outline = editor.ask("documentSymbol", "g.ll1", "");
    assert_eq!(strings(&outline, "name"), ["NAME", "s", "Name", "List", "list"]);
    assert_eq!(outline[2]["containerName"], "s");
    assert_eq!(editor.describe(&outline[4]["location"]), "g.ll1:4: list<item> = '[' item ']';");
    assert_eq!(kinds(&outline), [14, 12, 8, 8, 12]);
    assert_eq!(kinds(&editor.request("workspace/symbol", json!({ "query": "List" }))), [8, 12]);
    let found = Editor::with(GRAMMAR).request("workspace/symbol", json!({ "query": "List" }));
    assert_eq!(kinds(&found), [22, 12]);
}

#[test]
fn hover_is_in_the_format_that_the_client_likes_best() {
    for formats in [json!(null), json!(["plaintext"]), json!(["plaintext", "markdown"])] {
        let capabilities = json!({ "textDocument": { "hover": { "contentFormat": formats } } });
        let mut editor = Editor::capable_of(capabilities, &[("g.ll1", GRAMMAR)]);
        let value = "%token NAME = r\"[a-z]+\";\n\nA word.";
        let token = editor.ask("hover", "g.ll1", "= ^NAME");
        assert_eq!(token["contents"], json!({ "kind": "plaintext", "value": value }));
        for place in ["^s =", "%^token"] {
            assert!(!editor.ask("hover", "g.ll1", place).to_string().contains('`'), "{place}");
        }
    }
}

#[test]
fn completion_has_plain_text_and_the_first_kinds() {
    let mut editor = basic(GRAMMAR);
    let names = editor.ask("completion", "g.ll1", "'[' ^item");
    assert!(kinds(&names).iter().all(|&kind| kind <= 18), "{names}");
    let word = names.as_array().unwrap().iter().find(|item| item["label"] == "NAME").unwrap();
    assert_eq!(word["documentation"], "A word.");
    let directives = strings(&editor.ask("completion", "g.ll1", "%^token"), "label");
    assert!(directives.contains(&"%skip".into()));
    assert!(!editor.ask("completion", "g.ll1", "%^token").to_string().contains("```"));
}

#[test]
fn quick_fixes_need_literals() {
    let text = "s = t\nt = 'a';";
    let mut editor = basic(text);
    editor.diagnostics("g.ll1");
    assert_eq!(editor.ask("codeAction", "g.ll1", "s = t"), json!([]));

    let mut capabilities = all_capabilities();
    capabilities["textDocument"]["codeAction"]["isPreferredSupport"].take();
    let mut editor = Editor::capable_of(capabilities, &[("g.ll1", text)]);
    editor.diagnostics("g.ll1");
    let mut params = editor.at("g.ll1", "s = t");
    // The empty kind holds all others.
    params["context"]["only"] = json!([""]);
    let fix = &editor.request("textDocument/codeAction", params)[0];
    assert_eq!((&fix["kind"], fix.get("isPreferred")), (&json!("quickfix"), None));
}

#[test]
fn diagnostics_have_no_tags_and_name_their_other_places() {
    let unused = "s = 'a'; t = 'b';";
    assert_eq!(basic(unused).diagnostics("g.ll1")[0].get("tags"), None);
    assert_eq!(Editor::with(unused).diagnostics("g.ll1")[0]["tags"], json!([1]));

    let twice = basic("s = 'a';\ns = 'b';").diagnostics("g.ll1").remove(0);
    assert_eq!(twice.get("relatedInformation"), None);
    assert!(twice["message"].as_str().unwrap().contains("\ng.ll1:1: "), "{twice}");
}

#[test]
fn colours_are_of_the_types_that_the_client_knows() {
    let known = json!({ "tokenTypes": ["function"], "tokenModifiers": [] });
    let capabilities = json!({ "textDocument": { "semanticTokens": known } });
    let mut editor = Editor::capable_of(capabilities, &[("g.ll1", "s = 'a' s;")]);
    let data = editor.ask("semanticTokens/full", "g.ll1", "")["data"].clone();
    assert_eq!(data, json!([0, 0, 1, 6, 0, 0, 8, 1, 6, 0]));
}

#[test]
fn the_server_offers_only_what_the_client_can_take() {
    let offers = |capabilities| {
        let params = json!({ "capabilities": capabilities });
        let server = Editor::uninitialized().request("initialize", params)["capabilities"].take();
        (server["renameProvider"].clone(), server["codeActionProvider"].clone())
    };
    assert_eq!(offers(json!({})), (json!(true), json!(false)));
    assert_eq!(offers(all_capabilities()), (json!({ "prepareProvider": true }), json!(true)));
}
