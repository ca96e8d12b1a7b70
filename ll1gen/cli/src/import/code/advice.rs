//! What usually replaces code that is left out, by the words in it.

const ASSUME: &str =
    "if it tests a version or a dialect, fix its value with `--assume 'CODE=true'` or `=false`";
const VERSION: &[&str] = &[
    "version",
    "strict",
    "legacy",
    "dialect",
    "enable",
    "allow",
    "support",
    "compat",
    "modeactive",
];

/// The first row that has a part of the code counts.
const IN_LEXER: &[(&[&str], &str)] = &[
    (VERSION, ASSUME),
    (&["indent", "onnewline"], "indentation is usually `%layout`"),
    (
        &["startof", "sof(", "column", "positioninline", "col0", "newlineorstart"],
        "the start of a line is usually `^` in the pattern, and that of the input `\\A`",
    ),
    (&["regex", "lasttoken", "prev"], "a test of the token before is usually `%contextual`"),
    (
        &[
            "brace", "paren", "bracket", "template", "depth", "nest", "level", "curl", "mode",
            "interpol", "inside",
        ],
        "a count of brackets is usually `push` and `pop` with a `%mode`, or the `except` of `%layout`",
    ),
    (
        &["la(", "checkla", "lookahead", "next", "possible", "follow"],
        "a test of the next character is usually `(?!…)` at the end of the pattern",
    ),
    (
        &["tag", "heredoc", "delim"],
        "a closer that repeats its opener is usually a token with `until` and a labelled pattern",
    ),
];

const IN_PARSER: &[(&[&str], &str)] = &[
    (VERSION, ASSUME),
    (
        &["lineterminator", "newline", "sameline", "getline", "eol"],
        "a test for a line end is usually `%same_line`, `%insert` or `%newline`",
    ),
    (&["closebrace", "closingbracket"], "a semicolon that may be left out is usually `%insert`"),
    (&["text", "\""], "a test of a name's text is usually a literal with `%soft`, or a `%set`"),
    (
        &["adjacent", "index", "space", "touch", "nextgt", "nextlt"],
        "a test that tokens touch is usually `%adjacent`",
    ),
    (
        &["la(", "lt(", "next", "not", "ahead", "follow"],
        "a test of the next token is usually `!(…)`",
    ),
    (
        &["symbol", "typedef", "istype", "lookup", "scope"],
        "a symbol table needs your own lexer, or `%prefer` and a check after parsing",
    ),
];

pub fn advice(code: &str, is_in_lexer: bool, is_predicate: bool) -> &'static str {
    let code = code.to_lowercase();
    let rows = match (is_in_lexer, is_predicate) {
        (true, _) => IN_LEXER,
        (false, true) => IN_PARSER,
        (false, false) => {
            return "do this after parsing, on the AST; or, if a predicate reads what it sets, with `%flag`";
        }
    };
    let mut rows = rows.iter().filter(|(_, advice)| is_predicate || *advice != ASSUME);
    match rows.find(|(parts, _)| parts.iter().any(|part| code.contains(part))) {
        Some((_, advice)) => advice,
        None if is_predicate => {
            "fix its value with `--assume 'CODE=true'` or `=false`, or see the manual's table for porting"
        }
        None => {
            "if it changes the token, use a `%mode` or a pattern; see the manual's table for porting"
        }
    }
}
