//! The lossless tree.

use std::sync::atomic::AtomicBool;

use ll1gen_strict::calc;
use ll1gen_strict::calc::lexer::TokenKind;
use ll1gen_strict::calc::lossless::{Kind, Node, Rule, Tree, recover_program, recover_sum};
use pretty_assertions::assert_eq;
use renamed::{Arena, ErrorKind, Event, Span, SyntaxError};

fn sexp(tree: &Tree) -> String {
    let words = tree.root().walk().filter_map(|event| match event {
        Event::Enter(node) => Some(match node.kind() {
            Kind::Rule(rule) => format!(" ({}", rule.as_str()),
            Kind::Error => " (error".into(),
            Kind::Token(_) => format!(" {node}"),
            Kind::Skipped(_) => " _".into(),
            other => format!(" {other:?}"),
        }),
        Event::Leave(node) => (!node.is_leaf()).then(|| ")".into()),
    });
    words.collect::<String>().trim().into()
}

#[test]
fn each_rule_has_a_node_from_its_first_token_to_its_last() {
    assert_eq!(
        sexp(&recover_sum("\u{FEFF} (1) + /**/a\\").0),
        "(sum ByteOrderMark _ (sum (atom ( (sum (atom 1)) ))) _ (add +) _ Comment(BlockComment) \
         (atom a) _)"
    );
    assert_eq!(
        sexp(&recover_program(" let a=1;").0),
        "(program _ (stmt (visibility) let _ a = (sum (atom 1)) ;))"
    );
    assert_eq!(sexp(&recover_program("").0), "(program)");
}

#[test]
fn a_soft_keyword_has_the_kind_that_it_is_read_as() {
    let (tree, _) = recover_program("let let=1;");
    let kinds = [0, 4].map(|offset| tree.leaf_at(offset).unwrap().kind());
    assert_eq!(kinds, [TokenKind::Let, TokenKind::Name].map(Kind::Token));
}

#[test]
fn repairs_show_in_the_tree() {
    let shown = |text| sexp(&recover_sum(text).0);
    assert_eq!(shown("(1"), "(sum (atom ( (sum (atom 1)) Missing(RightParen)))");
    assert_eq!(shown("1)"), "(sum (atom 1) Unexpected(RightParen))");
    assert_eq!(shown("1$"), "(sum (atom 1) Invalid)");
    assert_eq!(
        sexp(&recover_program(") ) ) );").0).replace("Unexpected(RightParen)", "x"),
        "(program (stmt (error x _ x _ x _ x) ;))"
    );
}

#[test]
fn any_text_is_kept_and_every_way_through_its_tree_agrees() {
    let words = [
        "let", "pub", "show", "pairs", "a", "1", "=", ";", "+", "(", ")", ":", ",", " ", "\n",
        "#é", "/*", "*/", "$",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let text: String =
            (0..random.usize(..25)).map(|_| words[random.usize(..words.len())]).collect();
        let (tree, errors) = recover_program(&text);
        assert_eq!(errors, calc::recover_program(&Arena::new(), &text).1);
        assert_eq!(tree.root().text(), text);
        let leaves: Vec<_> = tree.root().leaves().collect();
        for pair in leaves.windows(2) {
            assert_eq!(
                (pair[0].next_leaf(), pair[1].previous_leaf()),
                (Some(pair[1]), Some(pair[0]))
            );
        }
        for &leaf in &leaves {
            assert!(leaf.span().range().all(|offset| tree.leaf_at(offset) == Some(leaf)), "{text}");
        }
        assert_eq!(tree.leaf_at(text.len()), None);
        tree.root().walk().nodes().filter(|node| !node.is_leaf()).for_each(check_children);
        assert!(tree.root().walk().nodes().skip(1).eq(tree.root().descendants()));
    }
}

fn check_children(node: Node<'_>) {
    let (mut before, mut offset) = (None, node.span().start());
    for child in node.children() {
        assert_eq!((child.parent(), child.previous_sibling()), (Some(node), before));
        assert_eq!(child.span().start(), offset);
        (before, offset) = (Some(child), child.span().end());
    }
    assert_eq!(offset, node.span().end());
}

#[test]
fn a_typed_node_finds_its_comments_and_its_node() {
    let text =
        "# file\r\n\r\n# one\r\n/* two */ show 1; # after\r\n# next\r\nshow (/* in */ 2); show 3;";
    let (arena, (tree, _)) = (Arena::new(), recover_program(text));
    let stmts = calc::parse_program(&arena, text).unwrap().stmts;
    let texts = |nodes: Vec<Node<'_>>| Vec::from_iter(nodes.iter().map(Node::to_string)).join("|");
    let found = |span| {
        let after = Vec::from_iter(tree.comment_after(span));
        [tree.comments_before(span), tree.doc_comments(span), after].map(texts)
    };
    assert_eq!(found(stmts[0].span()), ["# file|# one|/* two */", "# one|/* two */", "# after"]);
    assert_eq!(found(stmts[1].span()), ["# next", "# next", ""]);
    assert_eq!(found(stmts[2].span()), ["", "", ""]);
    let value = |stmt: calc::Stmt<'_>| match stmt {
        calc::Stmt::Show { value, .. } => value.unwrap().span(),
        other => panic!("{other:?}"),
    };
    assert_eq!(found(value(stmts[0])), ["", "", "# after"]);
    assert_eq!(found(value(stmts[1])), ["/* in */", "/* in */", ""]);
    assert_eq!(found(Span::new(500..900)), ["", "", ""]);

    let node = tree.node_covering(stmts[1].span());
    assert_eq!((node.kind(), node.span()), (Kind::Rule(Rule::Stmt), stmts[1].span()));
}

#[test]
fn the_lossless_tree_and_completion_take_the_limits_of_a_parser() {
    let (arena, text, flag) = (Arena::new(), "1 + 2 + 3 + ) (", AtomicBool::new(true));
    let parser = calc::parser_for_sum(&arena);
    let limited = [
        (parser.max_depth(2), ErrorKind::TooDeep),
        (parser.max_work(3), ErrorKind::TooMuchWork),
        (parser.cancel_on(&flag), ErrorKind::Cancelled),
        (parser.repair(false), ErrorKind::UnexpectedToken),
    ];
    for (parser, kind) in limited {
        let (tree, errors) = calc::lossless::recover(&parser, text);
        assert_eq!(tree.root().leaves().map(|leaf| leaf.text()).collect::<String>(), text);
        assert_eq!((errors[0].kind(), &errors), (kind, &parser.recover(text).1));
        // Completion builds no tree that could be too deep.
        let completion = parser.complete(text, text.len());
        let stopped = Some(kind).filter(|&kind| kind != ErrorKind::TooDeep);
        assert_eq!(completion.error().map(SyntaxError::kind), stopped);
        assert_eq!(completion.tokens().is_empty(), stopped.is_some());
    }
    assert_eq!(calc::lossless::recover(&parser, text), recover_sum(text));
}

#[test]
fn a_deep_tree_needs_no_stack() {
    let count = || {
        let (tree, _) = recover_sum(&format!("{}1{}", "(".repeat(20_000), ")".repeat(20_000)));
        assert!(tree == tree.clone() && format!("{tree:?}").len() > 20_000);
        tree.leaf_at(20_000).unwrap().ancestors().count()
    };
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(count).unwrap();
    assert_eq!(thread.join().unwrap(), 40_002);
}
