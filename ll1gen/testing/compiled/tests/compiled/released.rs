//! Files that were generated in a released format still compile, and parse as they did.

use ll1gen_runtime::Arena;
use pretty_assertions::assert_eq;

#[path = "../../released/v1_descent.rs"]
mod v1_descent;
#[path = "../../released/v1_table.rs"]
mod v1_table;
#[path = "../../released/v2_descent.rs"]
mod v2_descent;
#[path = "../../released/v2_table.rs"]
mod v2_table;

const TEXT: &str = "LET let = ([=[]]]=]) < [[]] -; /* /* */ */ { p q ? . r a c";

#[test]
fn files_of_the_first_format_work_unchanged() {
    use v1_table::{Sign, Step, E};
    let arena = Arena::new();
    let file = v1_table::parse_file(&arena, TEXT).unwrap();
    let [Step::Let { key: Some(key), value: Some(E::Less { .. }), flag: Some(Sign::Minus), .. }, Step::Ys { ys: [_, _], .. }, Step::Late { y, .. }] =
        file.steps
    else {
        panic!("{file:#?}")
    };
    assert_eq!((key.text(), y.name.text()), ("let", "r"));
    assert_eq!(v1_table::visit::walk(file).nodes().count(), 16);
    assert_eq!(v1_table::lexer::tokens(TEXT).map(|piece| piece.text()).collect::<String>(), TEXT);
    assert_eq!(format!("{:?}", v1_descent::parse_file(&arena, TEXT).unwrap()), format!("{file:?}"));

    let (file, errors) = v1_descent::recover_file(&arena, "let k = [[]] < [[]] < [[]]; let;");
    assert!(matches!(
        (file.steps, &errors[..]),
        ([v1_descent::Step::Error { .. }, v1_descent::Step::Let { .. }], [_])
    ));
}

/// That format does not say which actions build nodes.
#[test]
fn files_of_the_first_format_count_depth_as_before() {
    let arena = Arena::new();
    let (table, descent) = (v1_table::parser_for_file(&arena), v1_descent::parser_for_file(&arena));
    for (text, depth) in [("let -;", 2), ("let k = [[]];", 3), (TEXT, 4)] {
        let fits =
            |n| [table.max_depth(n).parse(text).is_ok(), descent.max_depth(n).parse(text).is_ok()];
        assert_eq!([fits(depth - 1), fits(depth)], [[false; 2], [true; 2]], "{text}");
    }
}

#[test]
fn a_grammar_of_the_first_format_still_generates() {
    let generated =
        ll1gen::Config::new().generate_from_str("v1.ll1", include_str!("../../released/v1.ll1"));
    assert_eq!(generated.unwrap().warnings(), [""; 0]);
}

#[test]
fn files_of_the_second_format_work_unchanged() {
    use v2_table::{Stmt, E};
    let text = "  # note\nlet a: m<l<b>>\nif a / /x/ >> 1.5:\n  `t` # end\n\nlet\n";
    let arena = Arena::new();
    let file = v2_table::parse_file(&arena, text).unwrap();
    let [Stmt::Let { visibility, ty, .. }, block @ Stmt::If { test: E::Binary { op, .. }, body: [_], .. }, Stmt::Name { name, .. }] =
        file.stmts
    else {
        panic!("{file:#?}")
    };
    assert_eq!(visibility.span().range(), 9..9);
    assert_eq!(
        (ty.arguments[0].arguments[0].name.text(), op.text(), name.text()),
        ("b", ">>", "let")
    );
    assert_eq!(&text[block.span().range()], "if a / /x/ >> 1.5:\n  `t`");
    assert_eq!(format!("{:?}", v2_descent::parse_file(&arena, text).unwrap()), format!("{file:?}"));
    assert_eq!(v2_table::lexer::tokens(text).map(|piece| piece.text()).collect::<String>(), text);

    let faulty = "if a\n  b # end\n";
    let (tree, errors) = v2_table::lossless::recover_file(faulty);
    assert_eq!((tree.root().text(), errors.len()), (faulty, 1));
}

#[test]
fn a_grammar_of_the_second_format_still_generates() {
    let generated =
        ll1gen::Config::new().generate_from_str("v2.ll1", include_str!("../../released/v2.ll1"));
    assert_eq!(generated.unwrap().warnings(), [""; 0]);
}
