//! Where the two trees meet: variants, fields, made-up nodes, and both trees of one parse.

use ll1gen_strict::calc::visit::{is_missing, walk};
use ll1gen_strict::calc::{self, Stmt, Sum};
use ll1gen_strict::{blocks, shapes};
use pretty_assertions::assert_eq;
use renamed::{Arena, SyntaxKind};

/// The variant of a tree's root, and each child that has a field.
fn fields(tree: &shapes::lossless::Tree) -> String {
    let root = tree.root();
    let children = root.children().filter_map(|own| Some(format!(" {}:{own}", own.field()?)));
    root.variant().unwrap_or("_").to_owned() + &children.collect::<String>()
}

#[test]
fn each_child_has_the_field_that_it_fills() {
    use shapes::lossless as of;
    let trees = [
        (
            of::recover_turns("1 2,3 4;5 6 7:8 9 0"),
            "_ a:1 b:2 a:3 b:4 x:5 y:6 x:7 first:8 second:9 first:0",
        ),
        (
            of::recover_optional("-(1 2)=A 3 B"),
            "_ lead:- nothing: left_paren:( inside:1 inside:2 key:A value:3 second_nothing: trail:B",
        ),
        (of::recover_choice("+ b A y 1"), "_ op:+ right:A how:y either:1"),
        (of::recover_groups("pairs A=1 B=2"), "Pairs key:A value:1 key:B value:2"),
        (of::recover_groups("list 1, 2"), "List items:1 items:2"),
        (of::recover_layers("(1) + 2"), "Binary lhs:(1) op:+ rhs:2"),
        (of::recover_layers("1 +"), "Binary lhs:1 op:+ rhs:"),
        (of::recover_late("<1> 2 3 ?"), "Query other:<1> list:2 list:3"),
        (of::recover_wrapped("[1]"), "_"),
    ];
    let (found, wanted): (Vec<_>, Vec<_>) =
        trees.iter().map(|((tree, _), wanted)| (fields(tree), *wanted)).unzip();
    assert_eq!(found, wanted);
}

#[test]
fn a_typed_node_leads_to_its_lossless_one_and_to_its_brackets() {
    let (arena, text) = (Arena::new(), " ((1 + 2)) - a ");
    let (sum, tree, _) = calc::lossless::recover_both(&calc::parser_for_sum(&arena), text);
    let Sum::Binary { lhs, .. } = *sum else { panic!() };
    let inner = calc::lossless::node_of(&tree, lhs).unwrap();
    assert_eq!((inner.text(), inner.variant(), inner.field()), ("1 + 2", Some("Binary"), None));
    assert_eq!(inner.with_brackets().text(), "((1 + 2))");
    assert_eq!(tree.root().child("lhs"), Some(inner.with_brackets()));
    assert_eq!(inner.with_brackets().without_brackets(), inner);
    assert_eq!(calc::lossless::node_of(&tree, sum), Some(tree.root()));

    let own = Sum::Name {
        name: renamed::Token::new(&arena, "b", lhs.span()),
        span: renamed::Span::new(2..5),
    };
    assert_eq!(calc::lossless::node_of(&tree, &own), None);
}

fn random_texts(words: &[&str]) -> impl Iterator<Item = String> {
    let mut random = fastrand::Rng::with_seed(2);
    (0..200)
        .map(move |_| (0..random.usize(..20)).map(|_| words[random.usize(..words.len())]).collect())
}

#[test]
fn one_parse_gives_the_trees_that_two_would() {
    let arena = Arena::new();
    for text in random_texts(&[
        "let ", "pub ", "show ", "pairs ", "a", "1", "=", ";", "+", "(", ")", ":", ",",
    ]) {
        let (text, parser) = (arena.alloc_str(&text), calc::parser_for_program(&arena));
        let (program, tree, errors) = calc::lossless::recover_both(&parser, text);
        assert_eq!(format!("{:?}", (program, &errors)), format!("{:?}", parser.recover(text)));
        assert_eq!(tree, calc::lossless::recover_program(text).0);
        for typed in walk(program).nodes().skip(1).filter(|typed| !typed.span().is_empty()) {
            let node = calc::lossless::node_of(&tree, typed).unwrap();
            assert!(
                node.span() == typed.span() && node.with_brackets().field().is_some(),
                "{text}: {node:?}"
            );
            assert!(node.is_leaf() || node.kind() == SyntaxKind::Error || node.variant().is_some());
        }
    }
    for text in random_texts(&["def ", "pub ", "a ", "\n", "\n  ", "! ", "? ", "# c"]) {
        let (text, parser) = (arena.alloc_str(&text), blocks::parser_for_file(&arena));
        let both = blocks::lossless::recover_both(&parser, text).0;
        assert_eq!(format!("{both:?}"), format!("{:?}", parser.recover(text).0), "{text:?}");
    }
}

#[test]
fn a_node_tells_whether_recovery_made_it_up() {
    let arena = Arena::new();
    let (program, tree, _) =
        calc::lossless::recover_both(&calc::parser_for_program(&arena), "let a = (1 +");
    let [stmt @ Stmt::Let { visibility, value: Sum::Binary { lhs, rhs, .. }, .. }] = program.stmts
    else {
        panic!("{program:?}")
    };
    let answers = [is_missing(stmt), is_missing(*visibility), is_missing(*lhs), is_missing(*rhs)];
    assert_eq!(answers, [false, false, false, true]);
    assert!(calc::lossless::node_of(&tree, *rhs).unwrap().is_missing());
    assert!(!is_missing(calc::parse_program(&arena, "").unwrap()));
}

#[test]
fn a_candidate_has_its_rules_and_its_field() {
    let arena = Arena::new();
    let purpose = |text: &'static str, spelling: &str| {
        let completion = calc::parser_for_program(&arena).complete(text, text.len());
        let token = completion.tokens().iter().find(|own| own.spelling() == spelling).unwrap();
        format!("{} / {}", token.rules().join(" "), token.fields().unwrap().join(" "))
    };
    assert_eq!(purpose("let ", "NAME"), " / name");
    assert_eq!(purpose("let a = ", "NAME"), "atom sum / value");
    assert_eq!(purpose("pairs a: b, ", "\"(\""), "atom sum / keys");
    assert_eq!(purpose("pairs a: (", "NAME"), "atom sum / lhs values");
    assert_eq!(purpose("pairs a: b ", "\",\""), " / ");
    assert_eq!(purpose("show 1 ", "\"+\""), "add / op");
    assert_eq!(purpose("show; ", "\"let\""), "stmt / stmts");
}
