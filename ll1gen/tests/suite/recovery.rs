//! Syntax errors: what they say, and what recovery makes of the input.

use ll1gen::internal::{Interpreter, analyse};
use ll1gen_runtime::{ErrorKind, Style};
use pretty_assertions::assert_eq;

use crate::support::{PRELUDE, accepted, grammar, parse};

/// Each input must give just this error. After ` / ` comes the text that opened what was left open.
fn check(file: &str, cases: &[(&str, &str)]) {
    let analysis = accepted(&grammar(file));
    let interpreter = Interpreter::new(&analysis).unwrap();
    let said = cases.iter().map(|&(input, _)| {
        let errors = parse(&interpreter, input).1.into_iter().map(|error| match error.opener() {
            Some(opener) => {
                format!("{error} / {}@{}", &input[opener.span().range()], opener.span().start())
            }
            None => error.to_string(),
        });
        (input, errors.collect::<Vec<_>>().join(" AND "))
    });
    assert_eq!(
        said.collect::<Vec<_>>(),
        Vec::from_iter(cases.iter().map(|&(input, error)| (input, error.to_owned())))
    );
}

#[test]
fn one_mistake_gives_one_message_with_its_repair() {
    check(
        "demo.ll1",
        &[
            ("let a = 1\nlet b = 2;", "2:1: expected `;` or operator, found `let` (missing `;`)"),
            ("let a = ;", "1:9: expected an expression, found `;` (missing expression)"),
            ("print(a));", "1:9: expected `;`, found `)` (remove this `)`)"),
            (
                "whlie (a) { b; }",
                "1:11: expected `;`, `=` or operator, found `{` (did you mean `while`?)",
            ),
            ("if (a = 1) b;", "1:7: expected `)` or operator, found `=` (use `==` to compare)"),
            ("a = [1, 2,];", "1:11: expected an expression, found `]` (remove this `,`)"),
            (
                "a = 1 < 2 < 3;",
                "1:11: `<` does not chain with the operator before it (put one of the two in brackets)",
            ),
            ("a = f(1, (2);", "1:13: expected `)`, `,` or operator, found `;` (missing `)`) / (@5"),
            (
                "fn f() {\n if (a) { b; }\n",
                "3:1: expected `}`, `else` or a statement, found end of input (missing `}`) / {@7",
            ),
        ],
    );
}

#[test]
fn a_tie_goes_to_the_likelier_slip() {
    let rules = "%greedy 'else'; list = stmt (';' stmt)*; stmt = id (',' id)* | 'if' id stmt ('else' stmt)?;";
    let analysis = accepted(&format!("{PRELUDE}{rules}"));
    for (input, repair) in
        [("a b", "missing `,`"), ("a\nb", "missing `;`"), ("if a b; else c", "remove this `;`")]
    {
        let (_, errors) = parse(&Interpreter::new(&analysis).unwrap(), input);
        assert_eq!(errors[0].repair().unwrap().message(), repair, "{input}");
    }
    let analysis = accepted(&grammar("json.ll1"));
    let (_, errors) = parse(&Interpreter::new(&analysis).unwrap(), "{'a': 1}");
    assert_eq!(errors[0].message(), "unexpected characters `'a'`");
}

#[test]
fn a_lexical_mistake_is_one_error() {
    check(
        "demo.ll1",
        &[
            ("a = 1 €$@ + 2;", "1:7: unexpected characters `€$@` (remove this `€$@`)"),
            ("a = \"x\\qy\"; b;", "1:5: invalid string `\"x\\qy\"` (`\\q` is not allowed here)"),
            ("print(\"open);\nb;", "1:7: unterminated string (missing `\"`)"),
            (
                "a; /* open\nb;",
                "1:4: unterminated comment: this `/*` is never closed (missing `*/`)",
            ),
            (
                "print(“hi”);",
                "1:7: curly quotes, as word processors write them, in `“hi”` (write straight quotes)",
            ),
            (
                "\u{FEFF}a;\r\n\t\"é\" \x1b;",
                "2:6: unexpected character `\\u{1b}` (remove this `\\u{1b}`)",
            ),
        ],
    );
}

#[test]
fn an_unclosed_block_points_at_its_keyword() {
    check(
        "lua.ll1",
        &[
            (
                "x = 1 while a do f()",
                "1:21: expected `end` or a statement, found end of input (missing `end`) / while@6",
            ),
            (
                "f() g() local t = function(a) if a then end return",
                "1:51: expected `;`, `end` or an expression, found end of input (missing `end`) / function@18",
            ),
            (
                "do end do end if a then b() else return",
                "1:40: expected `;`, `end` or an expression, found end of input (missing `end`) / if@14",
            ),
            (
                "local function f(a) return",
                "1:27: expected `;`, `end` or an expression, found end of input (missing `end`) / function@6",
            ),
        ],
    );
}

#[test]
fn an_error_renders_with_its_repair_and_opener() {
    let analysis = accepted(&grammar("demo.ll1"));
    let text = "let a = f(1,\n    2\nlet b = 3;";
    let errors = parse(&Interpreter::new(&analysis).unwrap(), text).1;
    let shown = errors[0].report().render("a.demo", text, Style::Plain);
    for part in
        ["a.demo:3:1", "this `(` is not closed", "missing `)` `;`", "3 | let b = 3;\n  | ^^^"]
    {
        assert!(shown.contains(part), "no {part} in\n{shown}");
    }
    assert!(!errors[0].report().render("a.demo", text, Style::Colored).contains(":::"));
}

#[test]
fn an_error_production_takes_over_within_its_rule() {
    let text = format!(
        r#"{PRELUDE} file = stmt*; stmt = id "=" e ";" | "{{" stmt* "}}" | error ";"; e = id | "(" e ")";"#
    );
    let analysis = accepted(&text);
    let interpreter = Interpreter::new(&analysis).unwrap();
    let tree = |input| {
        let (tree, errors) = parse(&interpreter, input);
        assert_eq!(errors.len(), 1, "{input}");
        assert!(!errors[0].expected().contains(&"error".into()));
        tree.replace('"', "")
    };
    assert_eq!(tree("a = ; b = c;"), "(file (stmt a = ;) (stmt b = (e c) ;))");
    assert_eq!(
        tree("{ a = (b c; } d = e;"),
        "(file (stmt { (stmt a = (b c ;) }) (stmt d = (e e) ;))"
    );
    assert_eq!(tree("a b { c = d; } e; { }"), "(file (stmt a b { c = d; } e ;) (stmt { }))");
    // Skipping to a `;` would leave the block, so the small edit is made instead.
    assert_eq!(
        tree("{ a = b } c = d;"),
        "(file (stmt { (stmt a = (e b) <missing>) }) (stmt c = (e d) ;))"
    );
}

#[test]
fn past_the_limit_recovery_says_so_and_keeps_the_rest() {
    let analysis = accepted(&grammar("demo.ll1"));
    let interpreter = Interpreter::new(&analysis).unwrap();
    let text = "let a = 1 ) ; f(a);\n".repeat(20) + "print(last);";
    let parsed = interpreter.parse(0, &text, 3);
    let kinds: Vec<_> = parsed.errors.iter().map(|error| error.kind()).collect();
    assert_eq!(
        kinds,
        [[ErrorKind::UnexpectedToken; 3].as_slice(), &[ErrorKind::TooManyErrors]].concat()
    );
    assert_eq!(interpreter.written.sexp(&parsed.tree, &text).matches("(stmt").count(), 41);
}

#[test]
fn closing_what_is_open_finds_a_way_round_greedy() {
    let text = format!(
        r#"{PRELUDE} %greedy "else"; top = "do" s "else" id; s = "if" s ("else" s)? | id;"#
    );
    let analysis = accepted(&text);
    let (tree, errors) = parse(&Interpreter::new(&analysis).unwrap(), "do if a");
    assert_eq!((tree.matches("<missing>").count(), errors.len()), (4, 1), "{tree}");
}

#[test]
fn a_backtick_is_shown_between_quotes() {
    let analysis = accepted(&format!("{PRELUDE}s = '`' id '`' ';';"));
    let interpreter = Interpreter::new(&analysis).unwrap();
    let error = |input| parse(&interpreter, input).1[0].to_string();
    assert_eq!(error("`a;"), r#"1:3: expected "`", found `;` (missing "`")"#);
    assert_eq!(error("`a``;"), r#"1:4: expected `;`, found "`" (remove this "`")"#);
    assert_eq!(analyse("s = `;").diagnostics[0].message, r#"unexpected character "`""#);
}
