//! Mistakes as people make them: lost and half-typed lines, and those that depend on the lexer's
//! state.

use ll1gen::internal::{Interpreter, TextScanner};
use ll1gen_runtime::internal::{
    Amendment, CanStand, Checkpoint, Goal, Kind, Lexeme, Lexer, Outline, Request, Segment,
    TokenSource, Unterminated,
};
use ll1gen_runtime::{ErrorKind, Position, Style};
use pretty_assertions::assert_eq;

use crate::support::{PRELUDE, accepted, grammar, parse};

/// Each input must give just these errors, each with the lines of its repair and its opener.
fn check(source: &str, cases: &[(&str, &str)]) {
    let analysis = accepted(source);
    let interpreter = Interpreter::new(&analysis).unwrap();
    let said = cases.iter().map(|&(input, _)| {
        let errors = parse(&interpreter, input).1.into_iter().map(|error| {
            let notes = error.repair().into_iter().chain(error.opener());
            let lines =
                notes.map(|note| format!(" @{}", Position::of(input, note.span().start()).line));
            format!("{error}{}", String::from_iter(lines))
        });
        (input, Vec::from_iter(errors).join(" AND "))
    });
    let wanted = cases.iter().map(|&(input, errors)| (input, errors.to_owned()));
    assert_eq!(Vec::from_iter(said), Vec::from_iter(wanted));
}

const LOST_END: &str = "function f()\n  if a then\n    b()\n  else\n    c()\n  d()\n  e()\nend\n";

#[test]
fn a_lost_closer_is_put_back_where_the_indentation_shows() {
    let analysis = accepted(&grammar("lua.ll1"));
    let interpreter = Interpreter::new(&analysis).unwrap();
    let faulty = LOST_END.to_owned() + &"x = 1\n".repeat(100);
    let (tree, errors) = parse(&interpreter, &faulty);
    let meant = parse(&interpreter, &faulty.replace("  d()", "  end\n  d()")).0;
    assert_eq!(tree.replace("<missing>", "\"end\""), meant);
    assert_eq!((errors.len(), errors[0].kind()), (1, ErrorKind::UnexpectedEnd));
    assert_eq!(errors[0].opener().unwrap().span().start(), faulty.find("if").unwrap());
}

#[test]
fn a_lost_or_half_typed_line_is_one_error() {
    let twice = LOST_END.repeat(2) + "x()\ny()\n";
    let with_another = LOST_END.to_owned() + "x = = 1\ny()\n";
    check(
        &grammar("lua.ll1"),
        &[
            (
                "x = f(g(a\ny = 2",
                "2:1: expected `)`, `,` or operator, found `y` (missing `)` `)`) @1 @1",
            ),
            (
                "if f(a and\n  local b\nend\nc()",
                "2:3: expected an expression, found `local` (missing expression `)` `then`) @1 @1",
            ),
            (
                "each(t,\n  local b\nend)\nc()",
                "2:3: expected an expression, found `local` (something is missing here) @1",
            ),
            (
                "function f()\n  a()\n    b()\n  end\n  c()\nend",
                "6:1: expected a statement or end of input, found `end` (something is missing here) @2",
            ),
            (
                "a()\nSome words, that are\nno code at all.\n]]\nb()",
                "2:6: expected `,`, `.`, `:`, `=`, `[` or arguments, found `words` (the text from here to the next `]]` was skipped, as nothing opens it) @2",
            ),
            (
                &twice,
                "19:1: expected `end` or a statement, found end of input (missing `end`) @5 @2 AND 19:1: expected `end` or a statement, found end of input (missing `end`) @13 @10",
            ),
            (
                &with_another,
                "9:5: expected an expression, found `=` (remove this `=`) @9 AND 11:1: expected `end` or a statement, found end of input (missing `end`) @5 @2",
            ),
        ],
    );
    check(
        &grammar("json.ll1"),
        &[(
            "[\n  {\n    \"a\": 1\n  {\n    \"b\": 2\n  }\n]",
            "4:3: expected `}` or `,`, found `{` (missing `}` `,`) @3 @2",
        )],
    );
}

#[test]
fn a_text_that_stops_short_is_one_error_however_it_is_indented() {
    let analysis = accepted(&grammar("lua.ll1"));
    for depth in [3, 12] {
        let text = format!("do\n  a()\n end\nx = {}1", "f(".repeat(depth));
        assert_eq!(parse(&Interpreter::new(&analysis).unwrap(), &text).1.len(), 1, "{text}");
    }
}

#[test]
fn layout_is_spoken_of_in_plain_words() {
    let rules = r#"%layout NL IN OUT except "(" ")"; file = stmt*; e = id | "(" e ("," e)* ")";
        stmt = "if" e ":" NL IN stmt+ OUT ("else" ":" NL IN stmt+ OUT)? | id "=" e NL;"#;
    check(
        &format!("{PRELUDE}{rules}"),
        &[
            ("if a:\nb = c\nd = e\n", "2:1: expected an indented block (indent this line) @2"),
            (
                "a = b\n  c = d\ne = f\n",
                "2:3: this line is indented, but no block starts here (indent this line as the block above it) @2",
            ),
            (
                "if a:\n    b = c\n  d = e\nf = g\n",
                "3:3: this line's indentation matches no open block (indent this line as the block above it) @3",
            ),
            (
                "if a:\n  b = c\n  else:\n  d = e\n",
                "3:3: expected end of block or stmt, found `else` (indent this line one level less than the block above it) @3",
            ),
            (
                "if a:\n        b = c\n    if d:\n        e = f\n    g = h\n",
                "3:5: this line's indentation matches no open block (start this line at column 5) @2",
            ),
            ("if a\n  b = c\n", "1:5: expected `:`, found end of line (missing `:`) @1"),
            (
                "a = (b, c\nif d:\n  e = f\ng = h\n",
                "2:1: expected `)` or `,`, found `if` (missing `)`) @1 @1",
            ),
            (
                "a =\nb =\nc = d\n",
                "1:4: expected e, found end of line (missing e) @1 AND 2:4: expected e, found end of line (missing e) @2",
            ),
        ],
    );
}

#[test]
fn the_lexer_follows_each_repair() {
    let modes = r#"%token quote = "\"" push string; %token open = "{" push main; %token close = "}" pop;
        %mode string { %token text = r"[^\x22{\n]+"; %token open = "{" push main; %token quote = "\"" pop; }
        file = (id "=" e ";")*; e = id | quote (text | open e close)* quote;"#;
    check(
        &format!("{PRELUDE}{modes}"),
        &[
            ("a = \"x {b y\"; c = \"z\";", "1:11: expected `}`, found `y` (missing `}`) @1 @1"),
            (
                "a = \"x;\nc = \"z\";",
                "1:8: expected `\"`, `{` or text, found end of line (remove this `\"`) @1",
            ),
            ("a = b\"; c = \"z\";", "1:6: expected `;`, found `\"` (something is missing here) @1"),
        ],
    );
    // Where a string may have many lines, only its opener shows where the mistake is.
    let lines = modes.replace(r"{\n]", "{]").replace(r#"e ";")*"#, "e)*");
    check(
        &format!("{PRELUDE}{lines}"),
        &[(
            "a = b\nc = \"1 {d} 2\n3\n4",
            "4:2: expected `\"`, `{` or text, found end of input (missing `\"`) @4 @2",
        )],
    );
    let contextual = r#"%token regex = r"/[^/\n]+/"; %contextual regex;
        file = (e ";")*; e = atom ("/" atom)*; atom = id | regex | "(" e ")";"#;
    check(
        &format!("{PRELUDE}{contextual}"),
        &[
            ("(a / b / c; /x y/;", "1:11: expected `)` or `/`, found `;` (missing `)`) @1 @1"),
            ("a / ) /x y/; b;", "1:5: expected atom, found `)` (remove this `)`) @1"),
        ],
    );
    let newline = r#"%newline ";" after id ")"; file = (e ";")*; e = id ("(" e ")")?;"#;
    check(
        &format!("{PRELUDE}{newline}"),
        &[("f(x\ng(y)\n", "1:4: expected `)` or `(`, found end of line (missing `)`) @1 @1")],
    );
    let split = r#"%split ">>"; file = (t id ("=" id ">>" id)? ";")*; t = id ("<" t ">")?;"#;
    check(
        &format!("{PRELUDE}{split}"),
        &[("a<b<c>> x = y >> z a<b<c>> x;", "1:20: expected `;`, found `a` (missing `;`) @1")],
    );
}

#[test]
fn naming_a_literal_changes_no_message_and_no_repair() {
    let names = r#"%token WHILE = "while"; %token SEMI = ";"; %token COMMA = ","; %token LP = "(";
        %token RP = ")"; %token EQ = "="; %token RB = "}"; %token TRUE = "true"; %token NOT = "!";"#;
    let (plain, named) = (accepted(&grammar("demo.ll1")), accepted(&(grammar("demo.ll1") + names)));
    let [plain, named] = [&plain, &named].map(|analysis| Interpreter::new(analysis).unwrap());
    let words =
        Vec::from_iter("fn f ( a , b ) { while ( ! a ) { a = [ 1 , true ] ; } }".split(' '));
    let without = (0..words.len()).map(|at| [&words[..at], &words[at + 1..]].concat().join(" "));
    let cut = (1..words.len()).map(|at| words[..at].join(" "));
    let typed = ["whlie (a) { b; }", "a = [1, 2,];", "if (a = 1) b;"].map(String::from);
    for input in without.chain(cut).chain(typed) {
        let said = |interpreter| {
            let (tree, errors) = parse(interpreter, &input);
            let notes =
                errors.iter().map(|e| (e.to_string(), e.repair().cloned(), e.opener().cloned()));
            (tree, Vec::from_iter(notes))
        };
        assert_eq!(said(&plain), said(&named), "{input}");
    }
    assert!(parse(&named, "a").1[0].expected().contains(&"SEMI".into()));
}

#[test]
fn a_message_says_what_a_text_was_read_as_if_that_is_the_surprise() {
    let source = r#"%skip S = " "; %token UPPER = r"[A-Z]+"; %token WORD = r"[A-Za-z]+";
        %token N = r"[0-9]+"; s = "var" WORD | "const" UPPER | N;"#;
    check(
        source,
        &[
            ("var ABC", "1:5: expected WORD, found UPPER `ABC` (replace this `ABC` with WORD) @1"),
            (
                "var const",
                "1:5: expected WORD, found keyword `const` (replace this `const` with WORD) @1",
            ),
            ("var 1", "1:5: expected WORD, found `1` (replace this `1` with WORD) @1"),
            ("const abc", "1:7: expected UPPER, found `abc` (replace this `abc` with UPPER) @1"),
        ],
    );
}

#[test]
fn a_long_list_names_the_few_tokens_that_matter() {
    let rules = r#"call = id "(" e ("," e)* ")"; dims = "[" "]" | "@" id;
        e = id dims? (("+" | "-" | "*" | "/" | "%" | "&" | "!=" | "<") e)?;"#;
    check(
        &format!("{PRELUDE}{rules}"),
        &[("f(a b)", "1:5: expected `)`, `,` or operator, found `b` (missing `,`) @1")],
    );
}

#[test]
fn an_error_at_the_end_is_shown_after_the_last_token() {
    let analysis = accepted(&grammar("demo.ll1"));
    let text = "let a = 1\n\n// done\n";
    let errors = parse(&Interpreter::new(&analysis).unwrap(), text).1;
    assert_eq!(errors[0].span().start(), text.len());
    let shown = errors[0].report().render("a.demo", text, Style::Plain);
    assert!(
        shown.ends_with("a.demo:1:10\n  |\n1 | let a = 1\n  |          ^ missing `;`"),
        "{shown}"
    );
}

/// A source that remembers how far it has been read.
struct Watched<'a>(TextScanner<'a>, &'a mut usize);

impl TokenSource for Watched<'_> {
    fn next(&mut self, can_stand: Option<&mut CanStand<'_>>) -> Option<Lexeme> {
        self.0.next(can_stand).inspect(|token| *self.1 = token.span.end().max(*self.1))
    }

    fn save(&mut self) -> Checkpoint {
        self.0.save()
    }

    fn restore(&mut self, checkpoint: Checkpoint) {
        self.0.restore(checkpoint);
    }

    fn amend(&mut self, amendment: Amendment) {
        self.0.amend(amendment);
    }

    fn unterminated(&mut self) -> Option<Unterminated> {
        self.0.unterminated()
    }
}

impl Lexer for Watched<'_> {
    const HAS_EMPTY_TOKENS: bool = true;

    fn next_quickly(
        &mut self,
        _: Lexeme,
        _: impl FnOnce(Lexeme) -> Option<Lexeme>,
    ) -> Option<Lexeme> {
        None
    }

    fn may_ask(&self, previous: Kind) -> bool {
        self.0.may_ask(previous)
    }

    fn pass_simple(&mut self, _: Lexeme) -> bool {
        false
    }

    fn next_segment(&mut self, _: &mut CanStand<'_>) -> Option<Segment> {
        unreachable!("no lossless tree is built")
    }
}

#[test]
fn a_parse_that_fails_early_does_not_lex_the_rest() {
    let analysis = accepted(&grammar("json.ll1"));
    let interpreter = Interpreter::new(&analysis).unwrap();
    let text = format!("[1 2{}]", ",3".repeat(500_000));
    let (mut furthest, request) = (0, Request::new(0, &text, Goal::FirstError));
    let source = Watched(TextScanner::new(interpreter.written, &text), &mut furthest);
    let errors = interpreter.engine.run(request, source, &mut Outline::default());
    assert_eq!(errors[0].to_string(), "1:4: expected `]` or `,`, found `2` (missing `,`)");
    assert!(furthest < 25_000, "{furthest} bytes were lexed");
}
