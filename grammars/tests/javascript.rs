//! The JavaScript parser: its semicolons, and the trees that a tool would match on.

use ll1gen_grammars::javascript::{
    Binding, Expression, ImportSpecifier, Statement, lexer, parse_module, parse_script,
    parser_for_script, recover_script,
};
use ll1gen_runtime::Arena;
use pretty_assertions::assert_eq;

const TOUR: &str = include_str!("../samples/tour.js");

fn statement<'a>(arena: &'a Arena, text: &'a str) -> &'a Statement<'a> {
    let [only] = parse_module(arena, text).unwrap().body else { panic!("{text}") };
    only
}

fn expression<'a>(arena: &'a Arena, text: &'a str) -> &'a Expression<'a> {
    let Statement::Expression { expression, .. } = statement(arena, text) else { panic!("{text}") };
    expression
}

#[test]
fn the_tour_parses_with_any_line_ends() {
    for line_end in ["\n", "\r\n", "\r", "\u{2028}"] {
        let (arena, text) = (Arena::new(), Vec::from_iter(TOUR.lines()).join(line_end));
        assert_eq!(parse_module(&arena, &text).unwrap().body.len(), 12);
    }
}

#[test]
fn a_semicolon_is_inserted_only_where_the_next_token_cannot_stand() {
    for (text, statements) in [
        ("a\n++b", &["a", "++b"][..]),
        ("a\n(b)", &["a\n(b)"]),
        ("a++\n(b)", &["a++", "(b)"]),
        ("a\n/b/g", &["a\n/b/g"]),
        ("x=()=>{}\n/b/g", &["x=()=>{}", "/b/g"]),
        ("a/*\n*/b // c", &["a", "b"]),
        ("async\nfunction f(){}", &["async", "function f(){}"]),
        ("let\na", &["let\na"]),
        ("if(a)let\nb", &["if(a)let", "b"]),
        ("do;while(a)b", &["do;while(a)", "b"]),
    ] {
        let arena = Arena::new();
        let body = parse_script(&arena, text).unwrap().body;
        assert_eq!(Vec::from_iter(body.iter().map(|own| &text[own.span().range()])), statements);
    }
}

#[test]
fn operators_group_as_the_specification_says() {
    let (arena, text) = (Arena::new(), "a ?? b ** -c * new d.e(f).g in h");
    let Expression::Logical { operator, right, .. } = expression(&arena, text) else { panic!() };
    let Expression::Binary { left: product, .. } = right else { panic!() };
    let Expression::Binary { left: power, right: member, .. } = product else { panic!() };
    let Expression::Member { object: Expression::New { callee, .. }, .. } = member else {
        panic!()
    };
    assert_eq!(operator.text(), "??");
    assert_eq!([power, callee].map(|own| &text[own.span().range()]), ["b ** -c", "d.e"]);
}

#[test]
fn all_kinds_of_function_are_one_type() {
    for (text, kind) in [
        ("function f() {}", [false, false]),
        ("function* f() { yield 1 }", [false, true]),
        ("async function f() { await 1 }", [true, false]),
        ("async function* f() { yield await 1 }", [true, true]),
    ] {
        let arena = Arena::new();
        let Statement::Function { function, .. } = statement(&arena, text) else { panic!() };
        assert_eq!([function.asynchronous, function.generator].map(|own| own.is_some()), kind);
        assert_eq!(function.name.unwrap().text(), "f");
    }
}

#[test]
fn a_value_that_one_form_requires_is_optional_in_the_tree() {
    let arena = Arena::new();
    let Statement::Variables { declaration, .. } = statement(&arena, "let a, [b] = c, d = e")
    else {
        panic!()
    };
    let forms = declaration.declarators.iter().map(|own| {
        (matches!(own.target, Binding::Identifier { .. }), own.value.map(|it| it.span().start()))
    });
    assert_eq!(Vec::from_iter(forms), [(true, None), (false, Some(13)), (true, Some(20))]);

    for (text, parts) in [
        ("try {} catch {}", [true, false]),
        ("try {} finally {}", [false, true]),
        ("try {} catch {} finally {}", [true, true]),
    ] {
        let Statement::Try { handler, finalizer, .. } = statement(&arena, text) else { panic!() };
        assert_eq!([handler.is_some(), finalizer.is_some()], parts);
    }
}

#[test]
fn an_import_has_one_list_of_specifiers() {
    let (arena, text) = (Arena::new(), "import a, { b as c, } from 'd'");
    let Statement::Import { clause: Some(clause), .. } = statement(&arena, text) else { panic!() };
    assert!(matches!(
        clause.specifiers,
        [ImportSpecifier::Default { .. }, ImportSpecifier::Named { imported: Some(_), .. }]
    ));
}

#[test]
fn errors_speak_of_line_ends_and_semicolons() {
    let first = |text| parse_script(&Arena::new(), text).unwrap_err().to_string();
    assert!(first("throw\na").contains("the line may not end before `a`"), "{}", first("throw\na"));
    assert!(first("a b").contains("`;`"), "{}", first("a b"));
}

#[test]
fn recovery_keeps_the_statements_of_a_text_without_semicolons() {
    let (arena, text) = (Arena::new(), "f(a\nlet b = 1\nconst c = * 2\ng()\n");
    let (script, errors) = recover_script(&arena, text);
    assert_eq!((errors.len(), script.body.len()), (2, 4));
}

#[test]
fn own_tokens_get_their_gaps_and_semicolons_too() {
    let (arena, text) = (Arena::new(), "a\n++b /*\n*/ function f() { return\n/c/ }");
    let written = lexer::tokens(text).filter(|piece| !piece.text().is_empty());
    let own = parser_for_script(&arena).parse_tokens(text, written).unwrap();
    assert_eq!((own, own.body.len()), (parse_script(&arena, text).unwrap(), 3));
}

/// A `let` has two readings, of which the next token leaves one.
#[test]
fn a_condition_on_the_next_token_looks_no_further() {
    for line in ["let a = b + c + d + e;", "let\na = b + c + d;"] {
        let (arena, text) = (Arena::new(), line.repeat(1_000));
        assert!(parser_for_script(&arena).max_work(20_000).parse(&text).is_ok(), "{line}");
    }
}
