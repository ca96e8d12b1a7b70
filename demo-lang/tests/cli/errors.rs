//! Each kind of error, as it is rendered.

use pretty_assertions::assert_eq;

use crate::run;

/// The program prints nothing and fails with these messages. Both may start with a blank line.
#[track_caller]
fn assert_fails(program: &str, messages: &str) {
    let outcome = run(program.trim_start());
    assert_eq!(outcome.stderr.trim_end(), messages.trim());
    assert_eq!((outcome.status, outcome.stdout.as_str()), (1, ""));
}

#[test]
fn all_syntax_errors_are_reported_and_nothing_runs() {
    assert_fails(
        r#"
print("start");
let x = 1
print(x);
whlie (x < 3) { x = x + 1; }
"#,
        "
error: expected `;` or operator, found `print`
 --> <stdin>:3:1
  |
2 | let x = 1
  |          - missing `;`
  |
3 | print(x);
  | ^^^^^

error: expected `;`, `=` or operator, found `{`
 --> <stdin>:4:15
  |
4 | whlie (x < 3) { x = x + 1; }
  | -----         ^
  | |
  | did you mean `while`?
",
    );
}

#[test]
fn all_checks_are_reported_and_nothing_runs() {
    assert_fails(
        r#"
print("start");
fn f() { return 1; }
return 2;
f() = 9223372036854775808;
"#,
        "
error: `return` outside a function
 --> <stdin>:3:1
  |
3 | return 2;
  | ^^^^^^^^^

error: cannot assign to this expression
 --> <stdin>:4:1
  |
4 | f() = 9223372036854775808;
  | ^^^ not a variable or an array's element

error: the number is too large
 --> <stdin>:4:7
  |
4 | f() = 9223372036854775808;
  |       ^^^^^^^^^^^^^^^^^^^ the largest is 9223372036854775807
",
    );
}

#[test]
fn duplicate_parameter() {
    assert_fails(
        "fn f(a, b, a) {}",
        "
error: duplicate parameter `a`
 --> <stdin>:1:12
  |
1 | fn f(a, b, a) {}
  |      -     ^ declared again
  |      |
  |      first declared here
",
    );
}

#[test]
fn duplicate_function() {
    assert_fails(
        "
fn f() {}
fn f() {}
",
        "
error: duplicate function `f`
 --> <stdin>:2:4
  |
1 | fn f() {}
  |    - first declared here
  |
2 | fn f() {}
  |    ^ declared again
",
    );
}

#[test]
fn unknown_name() {
    assert_fails(
        "
{ let x = 1; }
print(x);
",
        "
error: unknown name `x`
 --> <stdin>:2:7
  |
2 | print(x);
  |       ^ not declared before this place
",
    );
}

#[test]
fn assignment_to_an_unknown_name() {
    assert_fails(
        "x = 1;",
        "
error: cannot assign to `x`
 --> <stdin>:1:1
  |
1 | x = 1;
  | ^ no `let` declares it before this place
",
    );
}

#[test]
fn assignment_to_a_function() {
    assert_fails(
        "fn f() {} f = 1;",
        "
error: cannot assign to `f`
 --> <stdin>:1:11
  |
1 | fn f() {} f = 1;
  |           ^ this is a function
",
    );
}

#[test]
fn variable_whose_let_has_not_run() {
    assert_fails(
        "
f();
let x = 1;
fn f() { return x; }
",
        "
error: `x` has no value yet
 --> <stdin>:3:17
  |
2 | let x = 1;
  |     - this `let` has not run
  |
3 | fn f() { return x; }
  |                 ^ used here
",
    );
}

#[test]
fn division_by_zero() {
    assert_fails(
        "print(1 + 6 / (2 - 2));",
        "
error: division by zero
 --> <stdin>:1:11
  |
1 | print(1 + 6 / (2 - 2));
  |           ^^^^^^^^^^^
",
    );
}

#[test]
fn overflow() {
    assert_fails(
        "print(9223372036854775807 + 1);",
        "
error: integer overflow
 --> <stdin>:1:7
  |
1 | print(9223372036854775807 + 1);
  |       ^^^^^^^^^^^^^^^^^^^^^^^ the result does not fit in 64 bits
",
    );
}

#[test]
fn index_out_of_bounds() {
    assert_fails(
        "let a = [[1, 2]]; a[0, 2] = 3;",
        "
error: index 2 is out of bounds
 --> <stdin>:1:24
  |
1 | let a = [[1, 2]]; a[0, 2] = 3;
  |                        ^ the array's length is 2
",
    );
}

#[test]
fn index_of_the_wrong_type() {
    assert_fails(
        r#"[1]["0"];"#,
        r#"
error: expected an integer, found a string
 --> <stdin>:1:5
  |
1 | [1]["0"];
  |     ^^^
"#,
    );
}

#[test]
fn index_into_something_else() {
    assert_fails(
        "let n = 5; n[0];",
        "
error: expected an array, found an integer
 --> <stdin>:1:12
  |
1 | let n = 5; n[0];
  |            ^
",
    );
}

#[test]
fn too_many_indices() {
    assert_fails(
        "[[1]][0, 0, 0];",
        "
error: expected an array, found an integer
 --> <stdin>:1:1
  |
1 | [[1]][0, 0, 0];
  | ^^^^^^^^^^
",
    );
}

#[test]
fn condition_of_the_wrong_type() {
    assert_fails(
        "while (1) {}",
        "
error: expected a boolean, found an integer
 --> <stdin>:1:8
  |
1 | while (1) {}
  |        ^
",
    );
}

#[test]
fn operands_of_the_wrong_types() {
    assert_fails(
        r#""a" + 1;"#,
        r#"
error: cannot apply `+` to a string and an integer
 --> <stdin>:1:1
  |
1 | "a" + 1;
  | ^^^^^^^
"#,
    );
}

#[test]
fn operand_of_the_wrong_type() {
    assert_fails(
        "!0;",
        "
error: cannot apply `!` to an integer
 --> <stdin>:1:1
  |
1 | !0;
  | ^^
",
    );
}

#[test]
fn call_of_something_else() {
    assert_fails(
        "let n = 5; n(1);",
        "
error: expected a function, found an integer
 --> <stdin>:1:12
  |
1 | let n = 5; n(1);
  |            ^
",
    );
}

#[test]
fn wrong_argument_count() {
    assert_fails(
        "
fn f(a) {}
f(1, 2);
",
        "
error: `f` takes 1 argument
 --> <stdin>:2:1
  |
1 | fn f(a) {}
  |    - declared here
  |
2 | f(1, 2);
  | ^^^^^^^ called with 2
",
    );
}

#[test]
fn wrong_argument_count_of_a_builtin() {
    assert_fails(
        "push([]);",
        "
error: `push` takes 2 arguments
 --> <stdin>:1:1
  |
1 | push([]);
  | ^^^^^^^^ called with 1
",
    );
}

#[test]
fn wrong_argument_of_a_builtin() {
    assert_fails(
        "len(true);",
        "
error: expected an array or a string, found a boolean
 --> <stdin>:1:1
  |
1 | len(true);
  | ^^^^^^^^^
",
    );
}

#[test]
fn pop_of_an_empty_array() {
    assert_fails(
        "pop([]);",
        "
error: cannot pop an empty array
 --> <stdin>:1:1
  |
1 | pop([]);
  | ^^^^^^^
",
    );
}

#[test]
fn runaway_recursion() {
    assert_fails(
        "
fn f(n) { return f(n + 1); }
f(0);
",
        "
error: the recursion is too deep
 --> <stdin>:1:18
  |
1 | fn f(n) { return f(n + 1); }
  |                  ^^^^^^^^ no room for this call
",
    );
}

#[test]
fn string_doubled_without_end() {
    assert_fails(
        r#"let s = "a"; while (true) s = s + s;"#,
        r#"
error: out of memory
 --> <stdin>:1:31
  |
1 | let s = "a"; while (true) s = s + s;
  |                               ^^^^^ this takes the program past its 256 MiB
"#,
    );
}

#[test]
fn array_doubled_without_end() {
    assert_fails(
        "let a = [1]; while (true) a = a + a;",
        "
error: out of memory
 --> <stdin>:1:31
  |
1 | let a = [1]; while (true) a = a + a;
  |                               ^^^^^ this takes the program past its 256 MiB
",
    );
}

#[test]
fn array_whose_text_is_too_long() {
    assert_fails(
        r#"
let a = "a";
while (len(a) < 10000) a = a + a;
let i = 0;
while (i < 100) { a = [a, a]; i = i + 1; }
print(a);
"#,
        "
error: a value is too large to show
 --> <stdin>:5:1
  |
5 | print(a);
  | ^^^^^^^^^ its text passes 16 MiB
",
    );
}
