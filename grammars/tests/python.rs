//! The Python parser: what it accepts, and the trees that a tool would match on.

use ll1gen_grammars::python::{
    BinaryOperator, Expression, FstringPart, Pattern, Statement, StringPart, parse_module,
    recover_module,
};
use ll1gen_runtime::Arena;
use pretty_assertions::assert_eq;

const TOUR: &str = include_str!("../samples/tour.py");

fn statement<'a>(arena: &'a Arena, text: &'a str) -> &'a Statement<'a> {
    let [only] = parse_module(arena, text).unwrap().statements else { panic!("{text}") };
    only
}

fn expression<'a>(arena: &'a Arena, text: &'a str) -> &'a Expression<'a> {
    let Statement::Expression { value, .. } = statement(arena, text) else { panic!("{text}") };
    value
}

#[test]
fn the_tour_parses_with_any_line_ends() {
    for line_end in ["\n", "\r\n", "\r"] {
        let (arena, text) = (Arena::new(), Vec::from_iter(TOUR.lines()).join(line_end));
        assert_eq!(parse_module(&arena, &text).unwrap().statements.len(), 15);
    }
}

#[test]
fn mistakes_are_rejected() {
    for text in [
        "f() = 1",
        "a + b = 1",
        "a, b += 1",
        "for 1 in a: pass",
        "f(a=1, b)",
        "f(a for a in b, c)",
        "a + not b",
        "x := 1",
        "0777",
        "'a' b'b'",
        "'''a'",
        "f'{}'",
        "f'}'",
        "f'{a'",
        "if a:\nb",
        "if a:\n    b\n  c",
        "a; if b: c",
        "try: a",
        "try: a\nexcept B: b\nexcept* C: c",
        "match a:\n case 1 + 2: b",
    ] {
        assert!(parse_module(&Arena::new(), text).is_err(), "{text}");
    }
}

#[test]
fn operators_group_as_the_reference_says() {
    let (arena, text) = (Arena::new(), "-a ** -b * c < d is not e");
    let Expression::Compare { left, comparisons: [_, _], .. } = expression(&arena, text) else {
        panic!()
    };
    let Expression::Binary { left, op: BinaryOperator::Mul, .. } = left else { panic!() };
    let Expression::Unary { operand, .. } = left else { panic!() };
    assert_eq!(&text[operand.span().range()], "a ** -b");
}

#[test]
fn soft_keywords_are_names_unless_the_statement_needs_them() {
    let arena = Arena::new();
    assert!(matches!(expression(&arena, "match (a)[b]"), Expression::Subscript { .. }));
    assert!(matches!(statement(&arena, "match [a]: int"), Statement::AnnotatedAssign { .. }));
    assert!(matches!(statement(&arena, "type type = type"), Statement::TypeAlias { .. }));

    let Statement::Match { cases: [wildcard, capture], .. } =
        statement(&arena, "match (a)[b]:\n case _: pass\n case case: pass")
    else {
        panic!()
    };
    assert!(matches!(wildcard.pattern, Pattern::Wildcard { .. }));
    assert!(matches!(capture.pattern, Pattern::Capture { .. }));
}

#[test]
fn parentheses_after_with_hold_items_if_they_can() {
    for (text, count) in [("with (a, b): c", 2), ("with (a, b) as c: d", 1), ("with (a).b: c", 1)] {
        let arena = Arena::new();
        let Statement::With { items, .. } = statement(&arena, text) else { panic!() };
        assert_eq!(items.items.len(), count, "{text}");
    }
}

#[test]
fn an_f_string_nests_as_nodes() {
    fn parts<'a>(string: &Expression<'a>) -> &'a [FstringPart<'a>] {
        let Expression::String { parts: [StringPart::Formatted { parts, .. }], .. } = string else {
            panic!()
        };
        parts
    }
    let arena = Arena::new();
    let [FstringPart::Text { text, .. }, FstringPart::Field { value, conversion, format, .. }] =
        parts(expression(&arena, r#"f"{{a}} {f"{b}"!r:=^{width}}""#))
    else {
        panic!()
    };
    assert_eq!((text.text(), conversion.unwrap().text()), ("{{a}} ", "r"));
    assert!(matches!(parts(value), [FstringPart::Field { value: Expression::Name { .. }, .. }]));
    assert!(
        matches!(format, [FstringPart::Text { text, .. }, FstringPart::Field { .. }] if text.text() == "=^")
    );
}

#[test]
fn a_block_ends_at_its_last_token() {
    let (arena, text) = (Arena::new(), "if a:\n    b  # note\n\n# more\nc\n");
    let statements = parse_module(&arena, text).unwrap().statements;
    assert_eq!(&text[statements[0].span().range()], "if a:\n    b");
}

#[test]
fn an_unclosed_format_is_an_error_on_its_own_line() {
    let (arena, text) = (Arena::new(), "a = f\"{b:.2f\"\nc = 1\nd = {e}\n");
    let (module, errors) = recover_module(&arena, text);
    let starts = Vec::from_iter(errors.iter().map(|error| error.span().start()));
    assert_eq!((starts, module.statements.len()), (vec![text.find('\n').unwrap()], 3));
}
