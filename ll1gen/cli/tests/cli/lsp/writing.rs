//! Hover, completion, colours and formatting.

use pretty_assertions::assert_eq;
use serde_json::json;

use super::client::{Editor, bytes, strings};

const LISTS: &str = "\
/// A lower-case word.
%token NAME = r\"[a-z]+\";
file = list \"`\";
/// Names in brackets.
list = \"[\" names:NAME+ \"]\";
";

fn hover(editor: &mut Editor, place: &str) -> String {
    editor.ask("hover", "g.ll1", place)["contents"]["value"].as_str().unwrap().into()
}

#[test]
fn hover_shows_what_is_known_of_a_rule() {
    let mut editor = Editor::with(LISTS);
    let shown = hover(&mut editor, "= ^list");
    for part in [
        "Names in brackets.",
        "struct List<'a> {\n    pub names: &'a [Token<'a>],",
        "FIRST: `\"[\"`",
        "FOLLOW: `` \"`\" ``",
        "A shortest input: `[ NAME ]`",
    ] {
        assert!(shown.contains(part), "{part} in {shown}");
    }
    assert_eq!(
        hover(&mut editor, ":^NAME"),
        "```ll1\n%token NAME = r\"[a-z]+\";\n```\n\nA lower-case word."
    );
    assert!(hover(&mut editor, "%^token").ends_with("Declares a token."));
}

#[test]
fn hover_is_current_or_says_that_it_is_not() {
    let mut editor = Editor::with(LISTS);
    editor.replace("g.ll1", &LISTS.replace("names:", "words:"));
    assert!(hover(&mut editor, "= ^list").contains("words: &'a"));

    editor.diagnostics("g.ll1");
    editor.replace("g.ll1", &format!("{LISTS}broken = ("));
    let shown = hover(&mut editor, "= ^list");
    assert!(
        shown.contains("before the grammar had errors") && shown.contains("words: &'a"),
        "{shown}"
    );
}

#[test]
fn completion_offers_what_fits_the_place() {
    let base = "%fragment F = r\"f\"; %token T = r\"t\"; %skip S = \" \";\n\
                %mode m { %token U = \"u\" pop; } r = T later => V; l<p> = p;";
    let mut editor = Editor::new(&[("g.ll1", ""), ("base.ll1", base), ("parts/more.ll1", "")]);
    for (typed, expected) in [
        ("s = (^", "r s T U l error"),
        ("k<q> = q^", "q r T U l k error"),
        ("%start ^", "r"),
        ("%contextual T ^;", "T U"),
        ("%token A = \"a\" push ^", "m main"),
        ("%mode n { %skip B = \"b\"; %token A = \"a\" goto m^ }", "m n main"),
        ("%token A = r\"(?&^)\";", "F T S U A"),
        ("%precedence r { left T; ri^", "left right nonassoc prefix postfix"),
        ("%precedence r { left ^", "T U V r"),
        ("%import \"^\";", "base.ll1 parts/"),
        ("%import \"parts/^", "parts/more.ll1"),
        ("s = T; // ^", ""),
        ("s = \"^\";", ""),
    ] {
        editor.replace("g.ll1", &format!("%import 'base.ll1';\n{}", typed.replace('^', "")));
        let items = editor.ask("completion", "g.ll1", &format!("\n{typed}"));
        let [mut offered, mut expected] =
            [strings(&items, "label"), expected.split_whitespace().map(String::from).collect()];
        offered.sort();
        expected.sort();
        assert_eq!(offered, expected, "{typed}");
    }

    editor.replace("g.ll1", "%import 'base.ll1';\n%pre");
    let items = editor.ask("completion", "g.ll1", "%pre^");
    let prefer = items.as_array().unwrap().iter().find(|item| item["label"] == "%prefer").unwrap();
    editor.apply_to("g.ll1", &json!([prefer["textEdit"]]));
    assert_eq!(editor.text("g.ll1"), "%import 'base.ll1';\n%prefer");
    assert!(strings(&editor.ask("completion", "g.ll1", "\n^"), "label").contains(&"later".into()));
}

#[test]
fn colours_tell_rules_from_tokens_even_in_a_broken_file() {
    let text = "/* 😀\r\n*/ %token t = r\"(?&F)\" push main;\nR as R = x:t \"😀\" R => V | (";
    let mut editor = Editor::uninitialized();
    let server = editor.request("initialize", json!({ "capabilities": {} }));
    let types = &server["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"];
    editor.folder.write("g.ll1", text);
    editor.open("g.ll1");
    let data = editor.ask("semanticTokens/full", "g.ll1", "")["data"].clone();
    let (mut line, mut start, mut shown) = (0, 0, Vec::new());
    for token in serde_json::from_value::<Vec<usize>>(data).unwrap().chunks(5) {
        (line, start) = (line + token[0], token[1] + if token[0] == 0 { start } else { 0 });
        let [start, end] =
            [start, start + token[2]].map(|at| json!({ "line": line, "character": at }));
        let word = &text[bytes(text, &json!({ "start": start, "end": end }))];
        shown.push(format!("{word} {}", types[token[3]].as_str().unwrap()));
    }
    assert_eq!(
        shown.join(", "),
        "/* 😀 comment, */ comment, %token keyword, t type, = operator, r\"(?& regexp, F variable, \
         )\" regexp, push keyword, main namespace, R function, as keyword, R function, = operator, \
         x property, t type, \"😀\" string, R function, => operator, V enumMember, | operator"
    );
}

#[test]
fn formatting_is_that_of_fmt() {
    let mut editor = Editor::with("s   =unknown  \"😀\" ;// note");
    let edits = editor.ask("formatting", "g.ll1", "");
    editor.apply_to("g.ll1", &edits);
    editor.folder.run("fmt g.ll1").ok();
    assert_eq!(editor.text("g.ll1"), editor.folder.read("g.ll1"));
    assert_eq!(editor.ask("formatting", "g.ll1", ""), json!([]));

    for faulty in ["s   = (", "s\0=\0t\0;\0"] {
        editor.replace("g.ll1", faulty);
        assert_eq!(editor.ask("formatting", "g.ll1", ""), json!(null));
    }
}
