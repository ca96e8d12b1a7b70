//! Large programs work, and endless ones get an error where they would overflow the stack.

use pretty_assertions::assert_eq;

use crate::{assert_error, assert_prints, run};

#[test]
fn long_sums_and_else_if_chains_work() {
    assert_prints(&format!("print({}1);", "1 + ".repeat(8_999)), "9000");
    assert_prints(&format!("{}print(2);", "if (false) print(1); else ".repeat(9_000)), "2");
}

#[test]
fn deep_recursion_works() {
    assert_prints(
        "fn f(n) { if (n == 0) return 0; return 1 + f(n - 1); } print(f(30000));",
        "30000",
    );
}

#[test]
fn a_tree_that_is_too_deep_is_refused() {
    let title = "the input nests too deeply: the limit is 10000 levels of the tree";
    assert_error(&format!("{}1;", "1 + ".repeat(20_000)), title);
    assert_error(&format!("{}{};", "[".repeat(20_000), "]".repeat(20_000)), title);
}

#[test]
fn deep_trees_in_runaway_recursion_fit_the_stack() {
    let nest = |(open, close): (&str, &str), inner, depth| {
        open.repeat(depth) + inner + &close.repeat(depth)
    };
    let exprs = [("-", ""), ("", " + 1"), ("", " || true"), ("[", "]"), ("f(", ")"), ("a[", "]")];
    let stmts = [("if (true) ", ""), ("while (true) ", ""), ("{ let x = 1;", "}")];
    let bodies = (exprs.map(|pair| nest(pair, "f()", 9_900) + ";").into_iter())
        .chain(stmts.map(|pair| nest(pair, "f();", 4_900)))
        .chain(["print(f());".into(), "a[f()] = 1;".into()]);
    for body in bodies {
        assert_error(
            &format!("let a = [0]; fn f() {{ {body} }} f();"),
            "the recursion is too deep",
        );
    }
}

#[test]
fn an_array_a_million_deep_is_compared_shown_and_dropped() {
    let program = "
        let a = [];
        let i = 0;
        while (i < 100000) { a = [[[[[[[[[[a]]]]]]]]]]; i = i + 1; }
        print(a == a[0], len(str(a)));
        a = 0;";
    assert_prints(program, "false 2000002");
}

#[test]
fn arrays_that_contain_themselves_are_compared_and_shown() {
    let program = "
        fn ring(item) { let a = [item]; push(a, a); return a; }
        let a = ring(1);
        print([a, a], a == ring(1), a == [1, a], a == ring(2));";
    assert_prints(program, "[[1, [...]], [1, [...]]] true true false");
}

#[test]
fn arrays_that_share_their_parts_are_compared_once() {
    let program = "
        fn tree(n) { if (n == 0) return []; let half = tree(n - 1); return [half, half]; }
        print(tree(100) == tree(100));";
    assert_prints(program, "true");
}

#[test]
fn memory_that_is_no_longer_used_does_not_count() {
    let program = r#"
        let s = "a";
        let i = 0;
        while (i < 20) { s = s + s; i = i + 1; }
        fn work() { let kept = [s + s]; fn helper() { return kept; } return helper; }
        while (i < 300) { work()(); i = i + 1; }
        print(i);"#;
    assert_prints(program, "300");
}

#[test]
fn the_checks_report_at_most_100_errors() {
    let stderr = run("return;\n".repeat(500)).stderr;
    assert_eq!(stderr.matches("outside a function").count(), 100);
    assert!(stderr.contains("error: only the first 100 errors are shown"), "{stderr}");
}
