//! The Java parser: what it accepts, the trees that its preferences pick, and deep input.

use ll1gen_grammars::java::{
    CompilationUnit, Expression, LambdaBody, parse_compilation_unit, parse_constant_expression,
    recover_compilation_unit,
};
use ll1gen_runtime::Arena;
use pretty_assertions::assert_eq;

fn in_method(statements: &str) -> String {
    format!("class A {{ void f() {{ {statements} }} }}")
}

fn expression<'a>(arena: &'a Arena, text: &'a str) -> &'a Expression<'a> {
    parse_constant_expression(arena, text).unwrap()
}

#[test]
fn the_tour_and_a_module_parse() {
    let arena = Arena::new();
    let tour = parse_compilation_unit(&arena, include_str!("../samples/Tour.java")).unwrap();
    assert!(matches!(tour, CompilationUnit::Ordinary { unit, .. } if unit.types.len() == 4));

    let text =
        "open module to { requires transitive; requires transitive open; exports to to to; }";
    let CompilationUnit::Modular { unit, .. } = parse_compilation_unit(&arena, text).unwrap()
    else {
        panic!("not a module")
    };
    assert_eq!(unit.module.directives.len(), 3);
}

#[test]
fn a_receiver_may_be_the_only_parameter() {
    let parses =
        |member| parse_compilation_unit(&Arena::new(), &format!("class A {{ {member} }}")).is_ok();
    for member in
        ["void f(A this) {}", "<T> int f(@B A this)[];", "A(B B.this) {}", "A(B B.this, int a) {}"]
    {
        assert!(parses(member), "{member}");
    }
    assert!(!parses("void f(A this int a) {}") && !parses("void f(, int a) {}"));
}

#[test]
fn an_error_is_at_the_first_token_that_no_reading_takes() {
    for (valid, rest) in [
        ("a ", "+ b;"),
        ("f() ", "= 1;"),
        ("List<List<A>> x ", "y;"),
        ("List<A>", "> x;"),
        ("x = a > ", "> b;"),
        ("x = (a, b) ", "+ 1;"),
        ("if (a) x(); else y(); ", "else z();"),
        ("class ", "var { }"),
        ("int ", "goto;"),
    ] {
        let text = in_method(&format!("{valid}{rest}"));
        let error = parse_compilation_unit(&Arena::new(), &text).unwrap_err();
        assert_eq!(&text[error.span().start()..], format!("{rest} }} }}"));
    }
}

#[test]
fn ambiguous_expressions_get_the_compilers_trees() {
    let arena = Arena::new();
    let Expression::Cast { operand: Expression::Lambda { body, .. }, .. } =
        expression(&arena, "(T) x -> a + b ? c : d")
    else {
        panic!("the lambda does not reach to the end")
    };
    assert!(matches!(body, LambdaBody::Expression { value: Expression::Conditional { .. }, .. }));

    let call = expression(&arena, "f(a instanceof B b, c)");
    assert!(
        matches!(call, Expression::Call { arguments: Some(list), .. } if list.items.len() == 2)
    );

    let shift = expression(&arena, "(a < b >> c)");
    let Expression::Parenthesized { inner: Expression::Binary { right, .. }, .. } = shift else {
        panic!("not a comparison")
    };
    assert!(matches!(right, Expression::Binary { operator, .. } if operator.text() == ">>"));
}

/// A statement of each kind that makes decisions read far.
fn deep_statements(depth: usize) -> Vec<String> {
    let nest = |before: &str, open: &str, middle: &str, close: &str, after: &str| {
        [before, &open.repeat(depth), middle, &close.repeat(depth), after].concat()
    };
    vec![
        nest("if (a) {", "x = 1;", "x();", "", "}"),
        nest("", "if (a) {", "x();", "}", ""),
        nest("", "if (a) ", "x();", "else y();", ""),
        nest("", "f(() -> {", "x();", "});", ""),
        nest("", "f(a -> ", "x()", ")", ";"),
        nest("a", ".f()", ".x()", "", ";"),
        nest("v = ", "(", "x()", ")", ";"),
        nest("v = ", "a ? b : ", "x()", "", ";"),
        nest("", "L<", "A", ">", " v = x();"),
    ]
}

#[test]
fn deep_input_parses_and_is_repaired() {
    for statement in deep_statements(400) {
        let text = in_method(&statement);
        assert_eq!(parse_compilation_unit(&Arena::new(), &text).err(), None, "{statement:.30}");

        let faulty = text.replace("x()", "x(])");
        let (_, errors) = recover_compilation_unit(&Arena::new(), &faulty);
        let found: Vec<_> = errors.iter().map(|error| error.found()).collect();
        assert_eq!(found, [Some("]")], "{statement:.30}");
    }
}

#[test]
fn brackets_index_a_new_array_only_after_its_initializer() {
    let arena = Arena::new();
    assert!(matches!(
        expression(&arena, "new int[] {1}[0]"),
        Expression::IndexPrimary { array: Expression::NewInitializedPrimitiveArray { .. }, .. }
    ));
    assert!(matches!(expression(&arena, "new int[1][0]"), Expression::NewPrimitiveArray { .. }));
}
