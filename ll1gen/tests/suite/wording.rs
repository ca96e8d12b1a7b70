//! What errors say and advise: the author's words, guesses, edits and merge conflicts.

use ll1gen::internal::Interpreter;
use pretty_assertions::assert_eq;

use crate::support::{PRELUDE, accepted, grammar, mended, parse};

/// Each input must give just these errors. After ` => ` comes the text that their edits make, if
/// they have any, and after ` / ` an opener that is called not closed.
fn check(source: &str, cases: &[(&str, &str)]) {
    let analysis = accepted(source);
    let interpreter = Interpreter::new(&analysis).unwrap();
    let said = cases.iter().map(|&(input, _)| {
        let errors = parse(&interpreter, input).1;
        let words = errors.iter().map(|error| {
            let opener = error.opener().map(|note| format!(" / {}", &input[note.span().range()]));
            error.to_string() + &opener.unwrap_or_default()
        });
        let fixed = Some(mended(input, &errors)).filter(|fixed| fixed != input);
        (
            input,
            Vec::from_iter(words).join(" AND ")
                + &fixed.map_or(String::new(), |own| format!(" => {own}")),
        )
    });
    let wanted = cases.iter().map(|&(input, said)| (input, said.to_owned()));
    assert_eq!(Vec::from_iter(said), Vec::from_iter(wanted));
}

#[test]
fn tokens_sets_and_rules_have_the_words_of_their_author() {
    let rules = r#"%token n = r"[0-9]+"; %token hex = r"0x[0-9]+"; %skip note = "/*" until "*/";
        %describe id "a name"; %describe n "a number"; %describe hex "a number";
        %describe note "a comment"; %describe type_name "a type"; %describe atom "a value";
        %set WORD = id | "get" | "set"; %describe WORD "a word";
        s = "a" id | "b" (n | hex) | "c" type_name | "d" sum | "e" WORD | "e" "get" "!" | "f" ActionScope;
        type_name = id; sum = sum "+" atom | atom; atom = id | n; ActionScope = "in" | "is";"#;
    check(
        &format!("{PRELUDE}{rules}"),
        &[
            ("a", "1:2: expected a name, found end of input (missing name)"),
            ("a 1", "1:3: expected a name, found `1` (replace this `1` with a name)"),
            ("b", "1:2: expected a number, found end of input (missing number)"),
            ("c", "1:2: expected a type, found end of input (missing type)"),
            ("d", "1:2: expected a value, found end of input (missing value)"),
            ("e", "1:2: expected a word, found end of input (missing word)"),
            ("f", "1:2: expected action scope, found end of input (missing action scope)"),
            ("a x /* y", "1:5: unterminated comment: this `/*` is never closed (missing `*/`)"),
        ],
    );
}

#[test]
fn a_declared_mistake_matches_whole_words_and_signs_across_comments() {
    let rules = r#"%skip note = "/*" until "*/"; %ignore_case;
        %mistake "else if" => "elif" say "one word";
        %mistake "=" => "==" say "two signs"; %mistake "===" => "==" say "not three";
        %mistake "and" => "&&" say "a sign"; %mistake "new" => say "no need";
        %mistake "if" => "if" "(" say "in brackets";
        s = "if" "(" e ")" id ("elif" "(" e ")" id)* ("else" id)? | error ";"; e = id (("==" | "&&") id)*;"#;
    check(
        &format!("{PRELUDE}{rules}"),
        &[
            (
                "if (a) b ELSE /* or */ if (c) d",
                "1:24: expected id, found keyword `if` (one word) => if (a) b elif (c) d",
            ),
            ("if (a === b) c", "1:9: unexpected character `=` (not three) => if (a == b) c"),
            (
                "if (a=b and c=d) e",
                "1:6: unexpected character `=` (two signs) AND 1:9: expected `)`, `&&` or `==`, found `and` (a sign) AND 1:14: unexpected character `=` (two signs) => if (a==b && c==d) e",
            ),
            (
                "if (a android b) c",
                "1:7: expected `)`, `&&` or `==`, found `android` (this `android` was skipped)",
            ),
            ("if (new a) b", "1:9: expected `)`, `&&` or `==`, found `a` (no need) => if (a) b"),
            ("if a) b", "1:4: expected `(`, found `a` (in brackets) => if (a) b"),
            (
                "if (a = b) c;",
                "1:7: unexpected character `=` (two signs) AND 1:13: expected `elif`, `else` or end of input, found `;` (remove this `;`) => if (a == b) c",
            ),
        ],
    );
}

#[test]
fn a_token_is_named_only_for_a_reason() {
    let rules = r#"test = id ("==" | "!=" | "&&") id;"#;
    check(
        &format!("{PRELUDE}{rules}"),
        &[
            ("a = b", "1:3: unexpected character `=` (did you mean `==`?) => a == b"),
            ("a b", "1:3: expected `!=`, `&&` or `==`, found `b` (something is missing here)"),
            ("a $ b", "1:3: unexpected character `$` (this `$` was skipped)"),
        ],
    );
    check(
        &grammar("python.ll1"),
        &[
            (
                "<< = 1\n",
                "1:1: expected a statement or end of input, found `<<` (replace this `<<` with a name)",
            ),
            (
                "x = a b\n",
                "1:7: expected end of line, `,`, `;` or operator, found `b` (something is missing here)",
            ),
            (
                "f(a b)\n",
                "1:5: expected `)`, `,` or operator, found `b` (missing `,`) => f(a, b)\n",
            ),
            (
                "f(a; b)\n",
                "1:4: expected `)`, `,` or operator, found `;` (replace this `;` with `,`) => f(a, b)\n",
            ),
            ("x = a + * b\n", "1:9: expected an expression, found `*` (missing expression)"),
            (
                "x = a + b)\n",
                "1:10: expected end of line, `,`, `;` or operator, found `)` (nothing opens this `)`)",
            ),
        ],
    );
}

#[test]
fn a_token_whose_operand_is_yet_to_come_is_not_advised_away() {
    check(
        &format!("{PRELUDE}s = '(' 'who' ('==' user)? ')'; user = id '::' id;"),
        &[("(who == )", "1:9: expected id, found `)` (this `==` was skipped)")],
    );
    let rules = "e = e ('+' | '*') e | id; %precedence e { left '+'; left '*'; }";
    check(
        &format!("{PRELUDE}{rules}"),
        &[("a $ b", "1:3: unexpected character `$` (replace this `$` with an operator)")],
    );
}

#[test]
fn an_authors_words_blend_with_ours() {
    let operators = "1:7: expected end of line, `,`, `;` or operator, found `'a'`";
    check(
        &grammar("python.ll1"),
        &[("print 'a'\n", &format!("{operators} (something is missing here)"))],
    );
    let choice = "1:7: expected a name or a pattern, found `=` (missing name or pattern)";
    check(&grammar("javascript.ll1"), &[("const = 3", choice)]);
}

#[test]
fn an_edit_has_the_blanks_that_it_needs() {
    check(
        &grammar("lua.ll1"),
        &[
            (
                "if(a)b()end",
                "1:6: expected `.`, `:`, `[`, `then`, operator or arguments, found `b` (missing `then`) => if(a) then b()end",
            ),
            (
                "x = a&&b",
                "1:7: expected an expression, found `&` (Lua writes `and`) => x = a and b",
            ),
            ("local a$b", "1:8: unexpected character `$` (this `$` was skipped)"),
            (
                "do\r\n  if a then\r\n    b()\r\n  c()\r\nend",
                "5:4: expected `end`, `return` or a statement, found end of input (missing `end`) / if => do\r\n  if a then\r\n    b()\r\n  end\r\n  c()\r\nend",
            ),
        ],
    );
    check(
        &grammar("python.ll1"),
        &[
            (
                "if a:\n    $ b\n    c\n",
                "2:5: unexpected character `$` (remove this `$`) => if a:\n    b\n    c\n",
            ),
            (
                "x = f'{a'\n",
                "1:9: expected `}`, `,` or operator, found `'` (missing `}`) / { => x = f'{a}'\n",
            ),
            (
                "x = {a\n",
                "2:1: expected `}`, `,` or operator, found end of input (missing `}`) / { => x = {a}\n",
            ),
            (
                "x = { a\n",
                "2:1: expected `}`, `,` or operator, found end of input (missing `}`) / { => x = { a }\n",
            ),
        ],
    );
    check("s = 'a' 'b' 'c';", &[("ac", "1:2: expected `b`, found `c` (missing `b`) => abc")]);
    check(
        &format!("{PRELUDE}s = id '.' %adjacent id;"),
        &[("a. b", "1:4: there may be no space before `b` (remove this space) => a.b")],
    );
}

#[test]
fn a_bracket_whose_closer_is_there_is_not_called_open() {
    check(
        &grammar("lua.ll1"),
        &[
            (
                "f('a', `b`)\ng()",
                "1:8: unexpected characters \"`b`\" (replace this \"`b`\" with an expression)",
            ),
            ("f('a', `b c)\ng()", "1:8: unexpected character \"`\" (these 2 tokens were skipped)"),
            (
                "f(a do do do b)\ng()",
                "1:5: expected `)`, `,` or operator, found `do` (something is missing here) AND 1:15: expected `,`, `.`, `:`, `=`, `[` or arguments, found `)` (missing `(`) AND 2:4: expected `end` or a statement, found end of input (missing `end` `end` `end`) / do => f(a do do do b()\ng() end end end",
            ),
        ],
    );
}

#[test]
fn a_line_that_stops_early_gets_no_advice_that_only_happens_to_parse() {
    check(
        &grammar("lua.ll1"),
        &[
            (
                "t = {\n  a = 1\n  b = 2\n}",
                "3:3: expected `}`, operator or `,`, found `b` (missing `,`) => t = {\n  a = 1,\n  b = 2\n}",
            ),
            (
                "if\n  a.b = 1\nend",
                "2:7: expected `.`, `:`, `[`, `then`, operator or arguments, found `=` (this `.` was skipped)",
            ),
        ],
    );
}

#[test]
fn the_opener_of_a_string_is_not_invented_to_swallow_code() {
    let modes = r#"%token quote = "\"" push string;
        %mode string { %token text = r"[^\x22]+"; %token quote = "\"" pop; }
        file = (id "=" e ";")*; e = id | quote text? quote;"#;
    let cases = [
        (
            "a = ?;\nb = c\nd = e\";",
            "1:5: unexpected character `?` (replace this `?` with e) AND 3:1: expected `;`, found `d` \
             (missing `;`) AND 3:6: expected `;`, found `\"` (something is missing here) => \
             a = ?;\nb = c;\nd = e\";",
        ),
        ("a = b c d\";", "1:7: expected `;`, found `c` (missing `\"`) => a = \"b c d\";"),
    ];
    check(&format!("{PRELUDE}{modes}"), &cases);
}

#[test]
fn a_merge_conflict_is_one_error_and_hides_no_other() {
    let conflict =
        |ours, theirs| format!("<<<<<<< HEAD\n{ours}=======\n{theirs}>>>>>>> it's new\n");
    let python = |ours, theirs| format!("def f():\n{}    z = 1 +\n", conflict(ours, theirs));
    let with_base = python("    x = 1\n||||||| base\n    x = (\n", "    x = 2\n");
    check(
        &grammar("python.ll1"),
        &[
            (
                &python("    x = 1\n", "    x = 2\n"),
                "2:1: unresolved merge conflict (keep one side, and remove the markers) AND 7:12: expected an expression, found end of line (missing expression)",
            ),
            (
                &python("", "    x = = 2\n"),
                "2:1: unresolved merge conflict (keep one side, and remove the markers) AND 4:9: expected `*`, `yield` or an expression, found `=` (missing name) AND 6:12: expected an expression, found end of line (missing expression)",
            ),
            (
                &python("    if a:\n        b\n    else:\n        c\n", ""),
                "2:1: unresolved merge conflict (keep one side, and remove the markers) AND 9:12: expected an expression, found end of line (missing expression)",
            ),
            (
                &with_base,
                "2:1: unresolved merge conflict (keep one side, and remove the markers) AND 9:12: expected an expression, found end of line (missing expression)",
            ),
        ],
    );
    // Each side is sound, and the two do not fit together.
    let text = format!("{}  b()\nend\n", conflict("if a then\n", "if not a then\n"));
    check(
        &grammar("lua.ll1"),
        &[
            (&text, "1:1: unresolved merge conflict (keep one side, and remove the markers)"),
            (
                "a()\n=======\nb()\n",
                "2:1: unresolved merge conflict (keep one side, and remove the markers)",
            ),
        ],
    );
}
