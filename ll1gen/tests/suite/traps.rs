//! What `check` says where the lexer keeps a valid input from the parser, and where it is silent.

use ll1gen::internal::{Severity, load};
use pretty_assertions::assert_eq;

use crate::support::{PRELUDE, accepted, repository};

/// The text at which each message with this code points.
fn places(text: &str, code: &str) -> Vec<String> {
    let mut analysis = accepted(text);
    analysis.explain_preferences();
    let found = analysis.diagnostics.iter().filter(|message| message.code.to_string() == code);
    found.map(|message| analysis.sources.slice(message.span()).to_owned()).collect()
}

#[track_caller]
fn assert_places(code: &str, cases: &[(&str, &[&str])]) {
    for (text, expected) in cases {
        assert_eq!(places(&format!("{PRELUDE}{text}"), code), *expected, "{text}");
    }
}

#[test]
fn a_token_that_the_mode_lacks_is_warned_of_where_it_is_used() {
    let modes = r#"%token open = "<" push tag; %token jump = "@" goto tag;
        %mode tag { %token word = r"[A-Z]+"; %token close = ">" pop; %token back = "!" goto main; }"#;
    let cases: [(&str, &[&str]); 12] = [
        ("s = '<' word '>' | id '>';", &["'>'"]),
        ("s = '<' word '>' | id close;", &["close"]),
        ("s = '<' id '>';", &["id"]),
        ("s = '<' word '=' word '>';", &["'='"]),
        ("s = '<' word '>' word;", &["word"]),
        ("s = '@' word '!' word;", &["word"]),
        ("s = '@' word '>' id;", &["id"]),
        ("s = id? '<' (word | id?) '>';", &["id?"]),
        ("s = '<' body word; body = word body | '>';", &["word"]),
        ("s = name '<' name '>'; name = id;", &["name"]),
        ("s = s '<' word* '>' id | '(' s ')' | '@' word '!';", &[]),
        ("s = any '<' any '>' ~('<' | '@')*; any = id | word;", &[]),
    ];
    for (rules, expected) in cases {
        assert_places("W15", &[(&format!("{modes}{rules}"), expected)]);
    }
}

#[test]
fn every_way_to_change_the_mode_or_to_make_a_token_counts() {
    assert_places(
        "W15",
        &[
            ("%skip a = '<' push m; %mode m { %token b = '>' pop; } s = id b id;", &[]),
            ("%token a = '<' more push m; %mode m { %token b = '>' pop; } s = b id;", &[]),
            ("%token a = '<' more; s = a | id;", &["a"]),
            (
                "%token a = '<' push m push m; %mode m { %token b = '>' pop; } s = a b b id | id a b id;",
                &["id"],
            ),
            (
                "%token a = '<' push m; %mode m { %token a = '<' push m; %token b = '>' pop; }
                 s = t id; t = a t* b;",
                &[],
            ),
            (
                "%token a = '<' push m; %mode m { %token b = '>' pop; %skip n = '\\n'; %token c = 'c'; }
                 %newline ';' after c; s = a c ';' b;",
                &[],
            ),
            ("%token a = '<' push m; %mode m { %token b = '>' pop; } s = a (b | error) id;", &[]),
        ],
    );
}

#[test]
fn a_soft_keyword_must_do_to_the_lexer_what_its_name_does() {
    let mode = r#"%mode m { %token id = r"[a-z][a-z0-9]*"; %token stop = "." pop; }"#;
    let in_mode = |rest: &str| format!("{mode} {rest}");
    assert_places(
        "W16",
        &[
            (
                "%layout N I D except 'do' 'od'; %soft 'od' for id; s = (id | 'do' '.' 'od') N | I D;",
                &["%layout N I D except 'do' 'od';"],
            ),
            (
                "%newline ';' after 'go'; %soft * for id; s = 'go' ';' | '.' id;",
                &["%newline ';' after 'go';"],
            ),
            ("%newline ';' after 'go' id; %soft * for id; s = 'go' ';' | '.' id;", &[]),
            ("%newline ';' after id; %soft * for id; s = 'go' ';' | '.' id;", &[]),
            (
                &in_mode("%token go = 'go' push m; %soft go for id; s = go stop | '-' id;"),
                &["push m"],
            ),
            (
                &in_mode("%token go = 'go' goto m; %soft * for id; s = go stop | '-' id;"),
                &["goto m"],
            ),
            (
                &in_mode(
                    "%token go = '<' push m; %mode m { %token end = 'end' pop; } %soft * for id; s = go id (end | stop);",
                ),
                &["pop"],
            ),
            // The other way round: as a name, the keyword does not enter the mode.
            (
                &in_mode(
                    "%token up = r\"[A-Z]+\" push m; %soft 'GO' for up; s = 'GO' | '-' up stop;",
                ),
                &["push m"],
            ),
            // Where the keyword pops, no name can stand.
            (
                "%token go = '<' push m; %mode m { %token end = 'end' pop; } %soft * for id; s = go end id;",
                &[],
            ),
        ],
    );
}

#[test]
fn a_split_literal_that_stays_whole_against_the_rules_has_a_note() {
    let types = "%split '>>'; type = id ('<' type '>')?;";
    let calls =
        "%start e; e = id '<' type '>' '(' e ')' | e '<' a | e '>>' a | a; a = id | '(' e ')';";
    assert_places(
        "N05",
        &[
            (&format!("{types} {calls} %prefer e;"), &["'>>'"]),
            // Without a preference the parser never tries the other reading.
            ("%split '>>'; t = id ('<' (t | '1' ('>>' '1')?) '>')?;", &["'>>'"]),
            ("%split '>='; s = id '>=' id | id '>' '=' '.';", &["'>='"]),
            ("%split '>='; %lookahead *; s = id '>=' id | id '>' '=' '.';", &[]),
            (&format!("{types} %start s; s = id ':' type '=' id '>>' id;"), &[]),
        ],
    );
}

#[test]
fn our_own_grammars_with_modes_have_no_warning() {
    for name in ["grammars/python.ll1", "demo-lang/demo.ll1", "ll1gen/cli/antlr.ll1"] {
        let mut messages = load(&repository().join(name)).unwrap().diagnostics;
        messages.retain(|message| message.code.severity() != Severity::Note);
        assert_eq!(messages, [], "{name}");
    }
}
