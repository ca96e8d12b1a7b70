//! Small programs at the edges of each language, with the verdicts of its own parser: javac 17,
//! acorn 8, CPython 3.12, graphql-js 16, luac 5.4 and SQLite 3.40.

use ll1gen_runtime::Arena;

#[track_caller]
fn assert_verdicts(parses: fn(&str) -> bool, valid: &[&str], invalid: &[&str]) {
    let rejected = Vec::from_iter(valid.iter().filter(|text| !parses(text)));
    let accepted = Vec::from_iter(invalid.iter().filter(|text| parses(text)));
    assert!(
        rejected.is_empty() && accepted.is_empty(),
        "rejected {rejected:#?}\naccepted {accepted:#?}"
    );
}

#[test]
#[cfg(feature = "java")]
fn java_agrees_with_javac() {
    assert_verdicts(
        |text| ll1gen_grammars::java::parse_compilation_unit(&Arena::new(), text).is_ok(),
        &[
            "class A { int x = new int[]{1, 2}[0]; }",
            "class A { void f(int a) { (a) = 1; } }",
            "class A implements AutoCloseable { public void close() {} void f() { try (this) {} } }",
            r"class A { char c = '\u005cn'; }",
            "class A {}\n\x1A",
            "class A { int a\x01b; }",
            "class A { int x = new A[][] {{a}}[0][0]++; }",
            "class A { void f() { ((a.b)) += (c[0]) = 1; } }",
            "class A { void f() { try (A.this; this) {} } }",
            r#"class A { String s = \u0022a\u005c"\u0027\u0022; }"#,
            r"class A { char c = \u0027\u005c\u005c\u0027; }",
            r"class A { char c = '\uu0022'; }",
            r#"class A { String s = """\u000a\u0022 \u005c\u000a""\u0022; }"#,
            r#"class A { String s = "\\u0022"; }"#,
            r"class A { int\u0020\u00e9\u0031\u0000; }",
            "package a;; import a.B;; import a.C;",
            "class A {} \x1A }",
        ],
        &[
            r"class A { char c = '\u0027'; }",
            r#"class A { String s = "\u0022"; }"#,
            r"class A { int a\u002bb; }",
            "class A { int x = new int[] {1}[]; }",
            "class A { void f() { () = 1; } }",
            "class A { void f() { try (f()) {} } }",
            "class A { void f(A this,) {} }",
            "class A { A(B B.this,) {} }",
            r#"class A { String s = "\u000a"; }"#,
            r#"class A { String s = "\u005c"; }"#,
            r#"class A { String s = "\u005cq"; }"#,
            r"class A { char c = '\u000d'; }",
            r"class A { int \u0031a; }",
            r"class A { int a\u00d7b; }",
            "class A { int \x01a; }",
            "import A;",
        ],
    );
}

#[test]
#[cfg(feature = "javascript")]
fn javascript_agrees_with_acorn() {
    assert_verdicts(
        |text| ll1gen_grammars::javascript::parse_script(&Arena::new(), text).is_ok(),
        &[
            "a\n++b",
            "a++\n(b)",
            "x=()=>{}\n/b/g",
            "let a\n[b]=c",
            "let\n{a}=b",
            "if(a)let\nb",
            "if(a)b\nelse c",
            "do a;while(b)c",
            "class A{get\nf(){}}",
            "class A{static\n{}}",
            "class A{a\n*f(){}}",
            "class A{a\n(){}}",
            "function*g(){yield\n/a/}",
            "a\n?.5:1",
            "a\n!=b",
            "a\ninb",
            "a\ninstanceof b",
            "a/*\n*/b",
            "a//c\nb",
            "a\n/*c*/\n/*d*/.b",
            "function f(){}(1)",
            "function f(){}/a/g",
            "x={}/a/g",
            "x=`${a}${`${b}`}`",
            "var a\n,b",
            "x=y=>{}\n/=a/",
            "1..a",
            "1e3.a",
            "01.a",
            "1.5.a",
            "0x1.a",
        ],
        &[
            "{a b}",
            "for(a\nb\nc);",
            "(a\n++)",
            "(async\nfunction(){})",
            "x=(async\na=>b)",
            "({async\nf(){}})",
            "function*g(){yield\n*a}",
            "{a:1,b:2}",
            "a??b||c",
            "for(a in b;;);",
            " #!x",
            "x=a\n=>b",
            "async a\n=>b",
            "a\n/=/.test(b)",
            "let [a];",
            "1.a",
            "1.e",
            "09.x",
            "try {}",
            "function(){}",
            "return",
            "for(let of a);",
            "-a**b",
            "new a?.b()",
            "function*g(){yield:a}",
        ],
    );
}

#[test]
#[cfg(feature = "python")]
fn python_agrees_with_cpython() {
    assert_verdicts(
        |text| ll1gen_grammars::python::parse_module(&Arena::new(), text).is_ok(),
        &[
            "1if 1else 0x1for 1",
            "[1for a in 1.or 1jand 00or 1]",
            "a \\\n\n",
            r#"f"{a:'^9}" f'{a:%H"%M}'"#,
            "f\"\"\"{a:\"^9}{b:\n}{c:'\n{d}e}\"\"\"",
            r#""\x41\u0041\U0010ffff\N{EM DASH}\q" r"\x\u\N" f"\x41\{a}" rf"\x""#,
            r#"b"\xff\u\N" rb"\x""#,
            "while a:\n  b\n  \\\n      c\n",
            "while a:\n  \\\nb\n",
            "match _:\n  case [_, *_, _x, b as _y, {_.a: _, **_z}]: _ = _(_)\n",
            "match a:\n  case A(_, _=_, _x=_a.b): 1\n",
        ],
        &[
            "a = b, \\\n",
            "x = f\"{a:.2f\"\ny = f\"b}\"\n",
            "raise 1from b\n",
            "with 1as a: b",
            "[1.async for a in b]",
            "raise 1jfrom a",
            "0or 1",
            "a \\\r\n",
            "f'{a:>{b}'\nc = f'd}'",
            "f\"\"\"{a:.2f\"\"\"\nb = f\"\"\"c}\"\"\"",
            r#"f"""}""""#,
            r#""\x4""#,
            r#""""\u004""""#,
            r#""\U00110000""#,
            r#""\N""#,
            r#"f"\x4{a}""#,
            r#"b"\x4""#,
            r#"b"é""#,
            r#"rb"\é""#,
            "a\n  \\\nb\n",
            "match a:\n  case b as _: 1\n",
            "match a:\n  case {**_}: 1\n",
            "match a:\n  case {1: b, **_,}: 1\n",
            "match a:\n  case _.b: 1\n",
            "match a:\n  case _(): 1\n",
        ],
    );
}

#[test]
fn graphql_agrees_with_graphql_js() {
    assert_verdicts(
        |text| ll1gen_grammars::graphql::parse_document(&Arena::new(), text).is_ok(),
        &[
            "{ a }\n\u{FEFF}{ b }",
            r#"{ f(a: [0 -0 1.5e-3 1-1 "" """""" "a""b"]) }"#,
            r#"{ f(a: "\uD83D\uDE00\u{1F600}\u{00000041}") }"#,
            "fragment true on on { on: null(false: on) ...true }",
            "enum true { on FIELD }",
            "directive @FIELD(QUERY: ENUM) on | FIELD | INPUT_FIELD_DEFINITION type OBJECT",
        ],
        &[
            "{ f(a: [007]) }",
            "{ f(a: [0x1F]) }",
            "{ f(a: 7c: 8) }",
            r#"{ f(a: [""""]) }"#,
            "fragment on on T { a }",
            "enum E { true }",
            "directive @a on FOO",
            "{ f(a: [1.5a]) }",
            "{ f(a: [1e]) }",
            "{ f(a: [-01.5]) }",
            r#"{ f(a: "\uD83D") }"#,
            r#"{ f(a: "\u{110000}") }"#,
            "enum E { A false }",
            r#"extend enum E { "a" null }"#,
            "directive @a on FIELD | field",
            "directive @a on FIELDS",
        ],
    );
}

#[test]
fn lua_agrees_with_luac() {
    assert_verdicts(
        |text| ll1gen_grammars::lua::parse_chunk(&Arena::new(), text).is_ok(),
        &[
            "x = \"a\\\n\rb\"",
            r#"x = "\a\b\f\n\r\t\v\\\"\0\25\255\2555\1\2a\xfF\u{7FFFFFFF}\u{000000000}""#,
            "x = '\\z \n a\\\r\n'",
            "x = 1 .. 2 ..3 + 0xe+1 + 0x.8p-1 + 3. + .5E1",
            "# first line\nx = 1",
            "\u{FEFF}#!lua\r(\nx =\n#y",
        ],
        &[
            r#"x = "\q""#,
            r#"x = "\300""#,
            "for i=1,10do end",
            "x = 1y = 2",
            r#"x = "\256""#,
            r"x = '\xf'",
            r#"x = "\u{80000000}""#,
            r#"x = "\u{}""#,
            "x = \"\\\n\n\"",
            "x = 1...2",
            "x = 0x1g = 2",
            "x = 1.5_ = 2",
            "if .5then end",
            " #!lua\nx = 1",
            "x = 1\n#!lua",
        ],
    );
}

#[test]
fn sql_agrees_with_sqlite() {
    assert_verdicts(
        |text| ll1gen_grammars::sql::parse_sql_stmt_list(&Arena::new(), text).is_ok(),
        &[
            "select f(a) over window from t",
            "select f() over window window window as ()",
            "select f() over window w, a over window w as ()",
            "select indexed(indexed)",
            "create table t (a default indexed)",
            "update t set a == 1, (b, c) == (2, 3)",
            "pragma a == 1",
            "select #a, $a::b, $a(b+c), :::1",
            "select /***/ 1 /* a *",
            "select \u{FEFF}1",
        ],
        &["select #1", "select $a(b c)", "select 1 /*", "select 1 /**/ */"],
    );
}
