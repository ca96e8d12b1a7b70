//! Trees that are kept, and nodes that a program makes.

use std::sync::Arc;

use ll1gen_strict::{calc, r#type};
use pretty_assertions::assert_eq;
use renamed::{Arena, ErrorKind, Span, Token, owned_tree};

owned_tree!(struct Program(calc::Program<'_>));
owned_tree!(pub struct Type(r#type::Type<'_>));
owned_tree!(struct Sign(calc::Add));

#[test]
fn a_kept_tree_outlives_its_input_and_is_shared_between_threads() {
    let load = |name| Program::parse(format!("let {name} = 1;"), calc::parse_program);
    let program = Arc::new(load("abc").unwrap());
    let shared = Arc::clone(&program);
    let name = std::thread::spawn(move || match shared.tree().stmts {
        [calc::Stmt::Let { name, .. }] => name.to_string(),
        other => panic!("{other:?}"),
    });
    assert_eq!((&*name.join().unwrap(), program.text()), ("abc", "let abc = 1;"));
    assert_eq!(load("1").unwrap_err().span().range(), 4..5);
}

#[test]
fn a_kept_tree_may_be_repaired_or_limited() {
    let (program, errors) = Program::recover("show 1 +; show 2;", calc::recover_program);
    assert_eq!((program.tree().stmts.len(), errors.len()), (2, 1));

    let limited = Program::parse("show 1;", |arena, text| {
        calc::parser_for_program(arena).max_depth(2).parse(text)
    });
    assert_eq!(limited.unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn any_type_can_be_kept() {
    let kept = Type::parse("a\u{AD}+b\u{2060}", r#type::parse_type).unwrap();
    assert_eq!(kept.tree().foo.text(), "a");
    let sign = Sign::parse("", |arena, _| Ok::<_, ()>(arena.alloc(calc::Add::Sub))).unwrap();
    assert_eq!(*sign.tree(), calc::Add::Sub);
}

#[test]
fn a_token_of_ones_own_has_any_text_at_any_place() {
    let arena = Arena::new();
    let made = Token::new(&arena, &String::from("tmp"), Span::new(7..7));
    assert_eq!((made.text(), made.span().range(), made.is_missing()), ("tmp", 7..7, false));

    let span = Span::new(0..2);
    let same = calc::Sum::Number { digits: Token::new(&arena, "42", span), span };
    assert_eq!(calc::parse_sum(&arena, "42").unwrap(), &same);
}
