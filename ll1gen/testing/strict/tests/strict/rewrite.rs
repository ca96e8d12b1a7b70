//! `Rewriter`, and the order in which the children of a rewritten node are visited.

use ll1gen_strict::calc::rewrite::Rewriter;
use ll1gen_strict::calc::visit::{Node, walk};
use ll1gen_strict::calc::{Add, Stmt, Sum, parse_program, parse_sum};
use pretty_assertions::assert_eq;
use renamed::{Arena, Token, without_spans};

/// Makes `5 - 0` of the name `five`, and turns each `+` round.
struct Changes;

impl<'a> Rewriter<'a> for Changes {
    fn sum(&mut self, sum: &'a Sum<'a>, arena: &'a Arena) -> &'a Sum<'a> {
        let number =
            |text, span| arena.alloc(Sum::Number { digits: Token::new(arena, text, span), span });
        match *sum {
            Sum::Name { name, span } if name.text() == "five" => {
                let last = renamed::Span::new(span.end() - 1..span.end());
                arena.alloc(Sum::Binary {
                    lhs: number("5", last),
                    op: Add::Sub,
                    rhs: number("0", span),
                    span,
                })
            }
            Sum::Binary { lhs, op: op @ Add::Add, rhs, span } => {
                arena.alloc(Sum::Binary { lhs: rhs, op, rhs: lhs, span })
            }
            _ => sum,
        }
    }
}

#[test]
fn children_come_first_and_then_stand_in_the_order_of_their_fields() {
    let arena = Arena::new();
    let sum = Changes.rewrite_sum(parse_sum(&arena, "1 + (five + 2)").unwrap(), &arena);
    let tokens = walk(sum).nodes().filter_map(|node| match node {
        Node::Token(token) => Some(token.text()),
        _ => None,
    });
    assert_eq!(tokens.collect::<String>(), "2501");
    assert_eq!(crate::fold::numbers_of(sum), "2501");
}

#[test]
fn what_did_not_change_is_shared() {
    let arena = Arena::new();
    let same = parse_program(&arena, "show 1 - 2; pairs a: b;").unwrap();
    assert!(std::ptr::eq(Changes.rewrite_program(same, &arena), same));

    let old = parse_program(&arena, "show 1 - 2; pairs a: five, c: d; show;").unwrap();
    let new = Changes.rewrite_program(old, &arena);
    let wanted = parse_program(&arena, "show 1-2; pairs a: 5-0, c: d; show;").unwrap();
    assert_eq!(without_spans(new).to_string(), without_spans(wanted).to_string());
    let parts = [old, new].map(|program| match program.stmts {
        [Stmt::Show { value, .. }, Stmt::Pairs { keys, .. }, _] => {
            (std::ptr::from_ref(value.unwrap()), keys.as_ptr())
        }
        other => panic!("{other:?}"),
    });
    assert_eq!(parts[0], parts[1]);
}

#[test]
fn a_tree_that_is_a_million_deep_needs_no_stack() {
    let rewrite = || {
        let (arena, text) = (Arena::new(), format!("five{}", "-1".repeat(1_000_000)));
        let sum = Changes.rewrite_sum(parse_sum(&arena, &text).unwrap(), &arena);
        let left = std::iter::successors(Some(sum), |sum| match sum {
            Sum::Binary { lhs, .. } => Some(lhs),
            _ => None,
        });
        left.count()
    };
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(rewrite).unwrap();
    assert_eq!(thread.join().unwrap(), 1_000_002);
}

#[test]
fn the_short_form_drops_spans_but_no_text() {
    let arena = Arena::new();
    let program = ll1gen_strict::calc::recover_program(&arena, "let a = 1; \" span: 1..2@3..4;").0;
    let short = r#"Program { stmts: [Let { visibility: Private, name: "a", value: Number { digits: "1" } }, Error { error: "\" span: 1..2@3..4" }] }"#;
    assert_eq!(without_spans(program).to_string(), short);

    let long = "Let {\n    visibility: Private,\n    name: \"a\",\n    value: Number {\n        digits: \"1\",\n    },\n}";
    assert_eq!(format!("{:#}", without_spans(program.stmts[0])), long);
}
