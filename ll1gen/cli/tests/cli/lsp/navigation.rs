//! Definitions, references, renaming and symbols.

use pretty_assertions::assert_eq;
use serde_json::json;

use super::client::{Editor, strings};

const MAIN: &str = "\
%import \"parts/base.ll1\";
%precedence expr { left \"+\"; left Apply; }
file = list<expr, \",\">;
expr |= lhs:expr \"+\" expr => Add | \"😀\" NAME | expr expr => Apply;
";

const BASE: &str = "\
%fragment LETTER = r\"[a-z]\";
%token NAME = r\"(?&LETTER)+\";
%token QUOTE = \"'\" push text;
%mode text {
    %token END = r\"'\" pop;
}
list<item, sep> = item (sep item)*;
expr = NAME | QUOTE END;
";

fn project() -> Editor {
    let other = "%import \"parts/base.ll1\";\nother = expr;";
    let stranger = "expr = \"not the same\";";
    Editor::new(&[
        ("g.ll1", MAIN),
        ("parts/base.ll1", BASE),
        ("other.ll1", other),
        ("stranger.ll1", stranger),
    ])
}

#[test]
fn every_kind_of_name_leads_to_its_definition() {
    let mut editor = project();
    editor.open("parts/base.ll1");
    for (file, place, definition) in [
        ("g.ll1", "😀\" NAME^", "parts/base.ll1:2: NAME"),
        ("g.ll1", "^expr |=", "parts/base.ll1:8: expr"),
        ("g.ll1", "li^st<", "parts/base.ll1:7: list"),
        ("g.ll1", "left ^Apply", "g.ll1:4: Apply"),
        ("g.ll1", "parts/^base", "parts/base.ll1:1: "),
        ("parts/base.ll1", "(?&^LETTER", "parts/base.ll1:1: LETTER"),
        ("parts/base.ll1", "push ^text", "parts/base.ll1:4: text"),
        ("parts/base.ll1", "(^sep", "parts/base.ll1:7: sep"),
    ] {
        assert_eq!(editor.locations("definition", file, place), [definition]);
    }
    assert_eq!(editor.ask("definition", "g.ll1", "^%precedence"), json!(null));
}

#[test]
fn flags_sets_and_inserted_tokens_lead_to_their_definitions() {
    let text = "%flag In;\n%set SIGN = '+' | '-';\n%insert END = ';';\n\
                s = !(SIGN '+') e[+In] END;\ne = SIGN* 'x' | [+In] 'in';";
    let mut editor = Editor::new(&[("g.ll1", text)]);
    for (place, definition) in [
        ("e[+^In]", "g.ll1:1: In"),
        ("| [+^In]", "g.ll1:1: In"),
        ("!(^SIGN", "g.ll1:2: SIGN"),
        ("] ^END", "g.ll1:3: END"),
    ] {
        assert_eq!(editor.locations("definition", "g.ll1", place), [definition]);
    }
}

#[test]
fn references_cross_imports_both_ways() {
    let mut editor = project();
    assert_eq!(
        editor.locations("references", "g.ll1", "😀\" ^NAME"),
        ["g.ll1:4: NAME", "parts/base.ll1:2: NAME", "parts/base.ll1:8: NAME"]
    );
    assert_eq!(
        editor.locations("references", "g.ll1", "\"^+"),
        ["g.ll1:2: \"+\"", "g.ll1:4: \"+\""]
    );
    assert_eq!(editor.ask("documentHighlight", "g.ll1", "^expr |=").as_array().unwrap().len(), 7);
}

#[test]
fn a_rename_reaches_every_grammar_that_shares_the_name_and_no_other() {
    let mut editor = project();
    let edit = editor.ask("rename", "g.ll1", "list<^expr");
    editor.apply(&edit);
    assert_eq!(editor.text("g.ll1"), MAIN.replace("expr", "renamed"));
    assert_eq!(editor.text("parts/base.ll1"), BASE.replace("expr", "renamed"));
    assert!(editor.text("other.ll1").ends_with("other = renamed;"));
    assert!(editor.text("stranger.ll1").starts_with("expr"));
}

#[test]
fn a_rename_tells_names_of_different_kinds_apart() {
    for (text, place, expected) in [
        ("a = a:\"a\" a? => a; // a", "^a =", "renamed = a:\"a\" renamed? => a; // a"),
        ("x = t<x>; t<x> = x;", "t<x> = ^x", "x = t<x>; t<renamed> = renamed;"),
        (
            "s = t => A; t as s = \"t\" => A; u = t => A;",
            "=> ^A",
            "s = t => renamed; t as s = \"t\" => renamed; u = t => A;",
        ),
        ("s = x:s x:s | x:\"a\";", "^x:", "s = renamed:s renamed:s | x:\"a\";"),
        (
            "%token T = \"[\" f:r\"=*\" until \"f\" f \"f\";",
            "^f:",
            "%token T = \"[\" renamed:r\"=*\" until \"f\" renamed \"f\";",
        ),
        (
            "%precedence left { left \"+\"; } left = \"+\";",
            "^left =",
            "%precedence renamed { left \"+\"; } renamed = \"+\";",
        ),
        (
            "%token A = r\"a+\"; %token B = r\"(?&A)b\"; s = A B;",
            "s = ^A",
            "%token renamed = r\"a+\"; %token B = r\"(?&renamed)b\"; s = renamed B;",
        ),
        (
            "%fragment संख्या = r\"a\"; %token B = r\"(?&संख्या)\";",
            "^संख्या =",
            "%fragment renamed = r\"a\"; %token B = r\"(?&renamed)\";",
        ),
        (
            "a as b = 'a' => A; b as c = 'b'; c as b = 'c' => A; %precedence a { left A; }",
            "left ^A",
            "a as b = 'a' => renamed; b as c = 'b'; c as b = 'c' => renamed; %precedence a { left renamed; }",
        ),
        // What follows a mistake counts too.
        ("s = t ) t @ t;\nt = \"t\"", "^t =", "s = renamed ) renamed @ renamed;\nrenamed = \"t\""),
    ] {
        let mut editor = Editor::with(text);
        let edit = editor.ask("rename", "g.ll1", place);
        editor.apply(&edit);
        assert_eq!(editor.text("g.ll1"), expected);
    }
}

#[test]
fn a_rename_that_would_change_the_grammar_is_refused() {
    let mut editor = Editor::with(
        "s = t<a> error; t<x> = x b; a = \"a\"; b = \"b\";
         %precedence e { left Add; left\nPLUS '-'; } e = e '*' e => Add | e PLUS e | e '-' e | a;
         %token PLUS = r\"[+]\"; %fragment F = r\"f\"; %mode m { %token U = r\"(?&PLUS)\"; }",
    );
    for (place, name, reason) in [
        ("^a =", "b", "taken"),
        ("^a =", "error", "taken"),
        ("^b =", "x", "taken"),
        ("t<^x>", "b", "taken"),
        ("=> ^Add", "PLUS", "taken"),
        ("%token ^U", "Add", "taken"),
        ("^F =", "PLUS", "taken"),
        ("%mode ^m", "main", "taken"),
        ("^PLUS =", "right", "cannot stand"),
        ("^a =", "two words", "not a name"),
        ("^a =", "", "not a name"),
        ("\"^a\"", "c", "literal"),
        ("^error", "c", "built in"),
    ] {
        let mut params = editor.at("g.ll1", place);
        params["newName"] = name.into();
        let refusal = editor.try_request("textDocument/rename", params).unwrap_err();
        assert!(refusal.message.contains(reason), "{place} to {name}: {}", refusal.message);
    }
}

#[test]
fn places_in_a_closed_file_do_not_count_its_byte_order_mark() {
    let mut editor = Editor::with("%import \"t.ll1\"; s = t;");
    for saved in [b"\xEF\xBB\xBFt = 'a';".to_vec(), crate::support::utf16("t = 'a';")] {
        editor.folder.write("t.ll1", saved);
        editor.notify("textDocument/didSave", editor.at("g.ll1", ""));
        let found = editor.ask("definition", "g.ll1", "= ^t");
        assert_eq!(found[0]["range"]["start"], json!({ "line": 0, "character": 0 }));
    }
}

#[test]
fn symbols_nest_and_can_be_searched() {
    let mut editor = project();
    editor.open("parts/base.ll1");
    let base = editor.ask("documentSymbol", "parts/base.ll1", "");
    assert_eq!(strings(&base, "name"), ["LETTER", "NAME", "QUOTE", "text", "list", "expr"]);
    assert_eq!(strings(&base[3]["children"], "name"), ["END"]);
    let main = editor.ask("documentSymbol", "g.ll1", "");
    assert_eq!(strings(&main[1]["children"], "name"), ["Add", "Apply"]);

    let found = editor.request("workspace/symbol", json!({ "query": "ltr" }));
    assert_eq!(strings(&found, "name"), ["LETTER"]);
}

#[test]
fn files_that_come_and_go_without_an_event_are_seen() {
    let mut editor = Editor::with("base = 'a';");
    editor.diagnostics("g.ll1");
    let importer = "%import '../../g.ll1'; s = base;";
    editor.folder.write("new/deep/one.ll1", importer);
    assert_eq!(editor.locations("references", "g.ll1", "^base").len(), 2);

    editor.folder.write("new/deep/two.ll1", importer);
    std::fs::remove_file(editor.folder.path("new/deep/one.ll1")).unwrap();
    let edit = editor.ask("rename", "g.ll1", "^base");
    let changed: Vec<_> = edit["changes"].as_object().unwrap().keys().cloned().collect();
    assert_eq!(changed, [editor.uri("g.ll1"), editor.uri("new/deep/two.ll1")]);
}

#[test]
fn closed_grammars_have_symbols_too() {
    let mut editor = Editor::new(&[("g.ll1", "open = 'a';"), ("far/closed.ll1", "closed = 'a';")]);
    let mut names = || strings(&editor.request("workspace/symbol", json!({ "query": "" })), "name");
    assert_eq!(names(), ["closed", "open"]);
    assert_eq!(strings(&editor.ask("documentSymbol", "far/closed.ll1", ""), "name"), ["closed"]);

    editor.folder.write("far/closed.ll1", "changed = 'a';");
    editor.folder.write("new/later.ll1", "later = 'a';");
    let found = editor.request("workspace/symbol", json!({ "query": "" }));
    assert_eq!(strings(&found, "name"), ["changed", "open", "later"]);
}

#[test]
fn the_folders_of_the_workspace_can_change() {
    let mut editor = Editor::uninitialized();
    editor.folder.write("one/g.ll1", "one = 'a';");
    editor.folder.write("two/g.ll1", "two = 'a';");
    let [one, two] = ["one", "two"].map(|name| json!([{ "uri": editor.uri(name), "name": name }]));
    editor.request("initialize", json!({ "capabilities": {}, "workspaceFolders": one }));
    let event = json!({ "event": { "added": two, "removed": one } });
    editor.notify("workspace/didChangeWorkspaceFolders", event);
    let found = editor.request("workspace/symbol", json!({ "query": "" }));
    assert_eq!(strings(&found, "name"), ["two"]);
}
