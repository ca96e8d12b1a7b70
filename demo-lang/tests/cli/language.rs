//! What programs mean.

use crate::{assert_error, assert_prints};

#[test]
fn operators_follow_their_precedence() {
    assert_prints(
        "print(10 - 3 - 2, 1 + 2 * 3, (1 + 2) * 3, -[4][0], -7 / 2, -7 % 2);",
        "5 7 9 -4 -3 -1",
    );
    assert_prints("print(true || false && false, !true || 1 + 1 == 2);", "true true");
}

#[test]
fn templates_show_their_holes() {
    assert_prints("let n = 3; print(`${n} squared is ${n * n}; // so`);", "3 squared is 9; // so");
    assert_prints(r#"print(`${["a"]} ${"}"} ${`<${ 1 /* ` */ }>`}` + ``);"#, r#"["a"] } <1>"#);
    assert_prints(r"print(`$1 \${a} \` \\ $`);", r"$1 ${a} ` \ $");
    assert_error("print(`${nobody}`);", "unknown name `nobody`");
}

#[test]
fn comparisons() {
    assert_prints("print(1 < 1, 1 <= 1, 1 > 1, 1 >= 1, 1 != 1);", "false true false true false");
    assert_prints("print(1 < 2, 1 <= 2, 1 > 2, 1 >= 2, 1 != 2);", "true true false false true");
    assert_prints(r#"print("a" < "b", 1 == "1", [1, ["a"]] == [1, ["a"]]);"#, "true false true");
    assert_prints("fn f() {} fn g() {} print(f == f, f == g, [1] == [1, 2]);", "true false false");
}

#[test]
fn logic_skips_what_it_does_not_need() {
    assert_prints("print(true || 1 / 0, false && 1 / 0);", "true false");
}

#[test]
fn the_edges_of_64_bits() {
    let min = "let min = -9223372036854775807 - 1;";
    assert_prints(&format!("{min} print(min, min % -1);"), "-9223372036854775808 0");
    for expr in ["-min", "min / -1", "min - 1", "min * 2"] {
        assert_error(&format!("{min} {expr};"), "integer overflow");
    }
    assert_error("1 % 0;", "division by zero");
    assert_error("[1][-1];", "index -1 is out of bounds");
}

#[test]
fn strings_have_escapes_and_are_quoted_inside_arrays() {
    assert_prints(r#"print("a\tb\n\"\\n", ["\"" + "é"]);"#, "a\tb\n\"\\n [\"\\\"é\"]");
}

#[test]
fn arrays_are_shared_but_a_sum_is_new() {
    assert_prints(
        "let a = [1, 2]; let b = a; let c = a + [3]; b[0] = 9; print(pop(b), a, c);",
        "2 [9] [1, 2, 3]",
    );
    assert_error("let a = [0]; a[pop(a)];", "index 0 is out of bounds");
}

#[test]
fn else_belongs_to_the_nearest_if() {
    assert_prints("if (true) if (false) print(1); else print(2);", "2");
}

#[test]
fn return_leaves_loops_and_may_give_nothing() {
    assert_prints(
        "fn f() { while (true) { return 1; } } fn g() { return; } fn h() {}
         print(f(), g(), h(), f);",
        "1 nothing nothing <fn f>",
    );
}

#[test]
fn a_let_holds_for_the_rest_of_its_block() {
    assert_prints("let x = 1; { let x = x + 1; let x = x * 5; print(x); } print(x);", "10\n1");
    assert_prints("let x = 1; if (true) let x = 2; let len = 3; print(x, len);", "1 3");
}

#[test]
fn a_function_sees_the_variables_at_its_declaration() {
    assert_prints(
        "let x = 1; fn f() { return x; } fn g(x) { return f(); } let x = 2; print(g(3));",
        "1",
    );
    assert_error("fn f() { return y; } let y = 1; f();", "unknown name `y`");
}

#[test]
fn an_increase_is_an_assignment_wherever_it_stands() {
    let program = "fn f(s) { while (len(s) < 3) s += \"!\"; return s; } let n = 1; n += n + 1;";
    assert_prints(&format!("{program} print(n, f(\"a\"));"), "3 a!!");
}
