//! The names and types of generated ASTs, which programs depend on.

use ll1gen_compiled::{contract, contract_descent, shapes};
use ll1gen_runtime::{Arena, ErrorKind, Span, Token};
use pretty_assertions::assert_eq;

fn texts<'a>(tokens: &[Token<'a>]) -> Vec<&'a str> {
    tokens.iter().map(|token| token.text()).collect()
}

fn numbers<'a>(atoms: &[shapes::Atom<'a>]) -> Vec<&'a str> {
    atoms.iter().map(|atom| atom.n.text()).collect()
}

fn calculated(expr: &contract::Expr<'_>) -> String {
    use contract::Expr;
    match *expr {
        Expr::Binary { lhs, op, rhs, span: _ } => {
            format!("({} {op:?} {})", calculated(lhs), calculated(rhs))
        }
        Expr::Negate { operand, span: _ } => format!("-{}", calculated(operand)),
        Expr::Call { callee, args, comma, span: _ } => {
            let args: Vec<_> = args.iter().map(calculated).collect();
            format!("{}[{}{}]", calculated(callee), args.join(" "), comma.map_or("", Token::text))
        }
        Expr::Number { value: token, span: _ } | Expr::Name { name: token, span: _ } => {
            token.text().into()
        }
    }
}

#[test]
fn the_tree_has_the_shape_of_the_grammar_as_written() {
    let arena = Arena::new();
    let expr = contract::parse_expr(&arena, "a - b - -f(1, (2),)() * 3").unwrap();
    assert_eq!(calculated(expr), "((a Sub b) Sub (-f[1 2,][] Mul 3))");

    let text = "if (a) if (b) let x = (1) + 2; else let y = 3;";
    let contract::Program { stmts: [contract::Stmt::If { then, otherwise: None, .. }], .. } =
        contract::parse_program(&arena, text).unwrap()
    else {
        panic!()
    };
    let contract::Stmt::If { then: contract::Stmt::Let { value, .. }, otherwise: Some(_), .. } =
        then
    else {
        panic!()
    };
    assert_eq!(&text[value.span().range()], "(1) + 2");
}

#[test]
fn nodes_are_copy_send_and_sync() {
    fn copied<T: Copy + Send + Sync + PartialEq + std::fmt::Debug>(node: &T) -> T {
        std::thread::scope(|scope| scope.spawn(|| *node).join().unwrap())
    }
    let arena = Arena::new();
    let program = contract::parse_program(&arena, "let a = f(1);").unwrap();
    assert_eq!(copied(program), *program);
}

#[test]
fn one_label_at_several_places_is_one_slice_in_source_order() {
    let arena = Arena::new();
    let turns = shapes::parse_turns(&arena, "1 2, 3 4, 5 6; 7 8 9: 10 11 12").unwrap();
    assert_eq!([numbers(turns.a), numbers(turns.b)], [["1", "3", "5"], ["2", "4", "6"]]);
    assert_eq!((texts(turns.x), texts(turns.y)), (vec!["7", "9"], vec!["8"]));
    assert_eq!((numbers(turns.first), turns.second.n.text()), (vec!["10", "12"], "11"));

    let walked = shapes::visit::walk(turns).nodes().filter_map(|node| match node {
        shapes::visit::Node::Token(token) => Some(token.text().parse::<u8>().unwrap()),
        _ => None,
    });
    assert!(walked.eq(1..=12));
}

#[test]
fn an_empty_part_stretches_no_span_and_loses_no_choice() {
    let arena = Arena::new();
    let bare = shapes::parse_optional(&arena, "   ( )   ").unwrap();
    let shapes::Optional {
        lead: None,
        left_paren: Some(_),
        inside: [],
        key: None,
        value: None,
        trail: [],
        ..
    } = bare
    else {
        panic!("{bare:?}")
    };
    assert_eq!(bare.span().range(), 3..6);
    assert_eq!(bare.second_nothing.span().range(), 6..6);
    assert_eq!(shapes::parse_optional(&arena, "   ").unwrap().span(), Span::default());

    let flags = shapes::parse_flags(&arena, "pub in ;; # #").unwrap();
    let shapes::Flags {
        r#pub: Some(_),
        not: None,
        r#in: Some(_),
        semicolon: [_, _],
        hash,
        span: _,
    } = flags
    else {
        panic!("{flags:?}")
    };
    assert_eq!(hash.span().range(), 10..11);
}

#[test]
fn choices_in_groups_are_tokens_options_or_enums() {
    let arena = Arena::new();
    let choice = shapes::parse_choice(&arena, "- b X y 7").unwrap();
    let shapes::Choice { op, left: None, right: Some(right), how, either, span: _ } = *choice
    else {
        panic!()
    };
    assert_eq!(
        (op.text(), right.text(), how, how.as_str()),
        ("-", "X", shapes::ChoiceHow::Far, "y")
    );
    assert!(matches!(either, shapes::ChoiceEither::N { n, .. } if n.text() == "7"));
}

#[test]
fn a_group_with_several_fields_has_a_type() {
    use shapes::Groups;
    let arena = Arena::new();
    let parse = |text| *shapes::parse_groups(&arena, text).unwrap();
    let Groups::Pairs { pairs: [shapes::GroupsPairsPairs { key, value, span }], .. } =
        parse("pairs A = 1")
    else {
        panic!()
    };
    assert_eq!((key.text(), value.n.text(), span.range()), ("A", "1", 6..11));
    assert!(matches!(
        parse("again A = 1 B = 2"),
        Groups::Again { others: [shapes::GroupsAgainOthers { .. }, _], .. }
    ));
    assert!(
        matches!(parse("list 1, 2"), Groups::List { items, .. } if numbers(items) == ["1", "2"])
    );
    assert!(
        matches!(parse("rows [1 2] []"), Groups::Rows { rows: [a, b], .. } if a.atom.len() == 2 && b.atom.is_empty())
    );
    let Groups::Mixed { item, .. } = parse("mixed 1 ! A") else { panic!() };
    assert!(matches!(
        item,
        [shapes::GroupsMixedItem::Atom { .. }, shapes::GroupsMixedItem::Bang { .. }]
    ));
}

#[test]
fn layered_rules_share_one_enum() {
    use shapes::{Add, Layers};
    let arena = Arena::new();
    let sum: &Layers<'_> = shapes::parse_wrapped(&arena, "[1 plus 2 * (3 - 4)]").unwrap();
    let Layers::Binary { lhs: Layers::Number { .. }, op: Add::Add, rhs, .. } = sum else {
        panic!()
    };
    assert!(matches!(
        rhs,
        Layers::Binary { op: Add::Star, rhs: Layers::Binary { op: Add::Minus, .. }, .. }
    ));
    assert_eq!(shapes::parse_sign(&arena, "-"), Ok(&shapes::Sign::Minus));
}

#[test]
fn a_delayed_action_finds_its_own_values() {
    let arena = Arena::new();
    let shapes::Late::Query { other, list, .. } =
        shapes::parse_late(&arena, "<1 2> 3 4 5 ?").unwrap()
    else {
        panic!()
    };
    assert_eq!(
        (numbers(other.inner), other.span.range(), numbers(list)),
        (vec!["1", "2"], 0..5, vec!["3", "4", "5"])
    );
}

#[test]
fn default_names_come_from_content() {
    use shapes::Unnamed;
    let arena = Arena::new();
    let parse = |text| *shapes::parse_unnamed(&arena, text).unwrap();
    assert!(matches!(
        parse("if 1 then 2"),
        Unnamed::If { atom: _, second_atom: _, third_atom: None, span: _ }
    ));
    assert!(matches!(parse("A.B.C"), Unnamed::W { w: [_, _, _], span: _ }));
    assert!(matches!(parse("1 + 2"), Unnamed::Plus { .. }));
    assert!(matches!(
        parse("- ()"),
        Unnamed::PrefixMinus { unnamed: Unnamed::Paren { span: _ }, .. }
    ));
}

#[test]
fn an_error_production_gives_a_variant_with_the_skipped_text() {
    use shapes::Item;
    let arena = Arena::new();
    let (tree, errors) = shapes::recover_recovering(&arena, "A = 1; { B = = 2 3; } C = 4;");
    let [Item::Set { .. }, Item::Block { item: [Item::Error { error, span }], .. }, Item::Set { .. }] =
        tree.items
    else {
        panic!("{tree:#?}")
    };
    assert_eq!((error.text(), span.range(), errors.len()), ("B = = 2 3", 9..19, 1));
}

#[test]
fn an_inserted_token_is_marked_as_missing() {
    let arena = Arena::new();
    let (program, errors) = contract::recover_program(&arena, "let = 1;");
    let [contract::Stmt::Let { name, .. }] = program.stmts else { panic!() };
    assert_eq!(
        (name.is_missing(), name.text(), name.span().range(), errors.len()),
        (true, "", 3..3, 1)
    );
}

#[test]
fn recursive_descent_limits_nesting_but_not_length() {
    let arena = Arena::new();
    let nested = format!("{}1{}", "(".repeat(100_000), ")".repeat(100_000));
    assert_eq!(
        contract_descent::parse_expr(&arena, &nested).unwrap_err().kind(),
        ErrorKind::TooDeep
    );
    assert_eq!(contract_descent::recover_expr(&arena, &nested).1[0].kind(), ErrorKind::TooDeep);
    let long = "1+".repeat(100_000) + "1";
    assert_eq!(contract_descent::parse_expr(&arena, &long).unwrap().span().len(), long.len());

    let entries = "a = b c ".repeat(50_000);
    let file =
        ll1gen_compiled::case_factor_no_terminator_descent::parse_file(&arena, &entries).unwrap();
    assert_eq!(file.entry.len(), 50_000);
}

#[test]
fn recursive_descent_stays_within_a_stack_of_one_mebibyte() {
    let parse = || {
        let text = "(".repeat(5_000);
        ll1gen_compiled::many_alternatives::parse_e(&Arena::new(), &text).unwrap_err().kind()
    };
    let thread = std::thread::Builder::new().stack_size(1 << 20).spawn(parse).unwrap();
    assert_eq!(thread.join().unwrap(), ErrorKind::TooDeep);
}

#[test]
fn an_empty_node_lies_within_its_parent() {
    let arena = Arena::new();
    let file = shapes::parse_declarations(&arena, "  A  , B pub C").unwrap();
    let places = |item: &shapes::Declaration<'_>| {
        let notes = item.notes.iter().map(shapes::Note::span);
        let header = [item.span, item.header.span, item.header.visibility.span()];
        header.into_iter().chain(notes).map(Span::range).collect::<Vec<_>>()
    };
    assert_eq!(places(&file.items[0]), [2..3, 2..2, 2..2, 2..2]);
    assert_eq!(places(&file.items[1]), [5..8, 5..5, 5..5, 5..5, 6..6]);
    assert_eq!(places(&file.items[2]), [9..14, 9..12, 9..12, 12..12]);
}
