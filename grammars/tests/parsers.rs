//! The checked-in parsers, and what the runtime offers around them.

use std::path::Path;

use ll1gen_grammars::{demo, graphql, json, ll1, lua, sql};
use ll1gen_runtime::{Arena, ErrorKind, Event, Flow, PieceKind, Token};
use pretty_assertions::assert_eq;

/// Runs a test on a stack of 2 MB, whatever the test runner's is.
fn on_small_stack(test: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        std::thread::Builder::new()
            .stack_size(2 << 20)
            .spawn_scoped(scope, test)
            .unwrap()
            .join()
            .unwrap();
    });
}

#[test]
fn a_million_nested_brackets_are_parsed_walked_and_dropped() {
    on_small_stack(|| {
        let (arena, text) = (Arena::new(), "[".repeat(1_000_000) + &"]".repeat(1_000_000));
        let tree = json::parse_json(&arena, &text).unwrap();
        assert_eq!(json::visit::walk(tree).nodes().count(), 1_000_001);
    });
}

#[test]
fn a_sum_of_a_million_terms_is_parsed_visited_and_dropped() {
    struct Numbers(usize);
    impl demo::visit::Visitor<'_> for Numbers {
        fn token(&mut self, _: Token<'_>) {
            self.0 += 1;
        }
    }
    on_small_stack(|| {
        let (arena, text, mut numbers) = (Arena::new(), "1+".repeat(999_999) + "1", Numbers(0));
        demo::visit::Visitor::visit(&mut numbers, demo::parse_expr(&arena, &text).unwrap());
        assert_eq!(numbers.0, 1_000_000);
    });
}

#[test]
fn a_huge_string_and_many_comments_take_no_stack() {
    on_small_stack(|| {
        let (arena, string) = (Arena::new(), format!("\"{}\"", "\\né\\u00e9".repeat(1_000_000)));
        assert_eq!(json::parse_json(&arena, &string).unwrap().span.len(), 10_000_002);
        let comments = "// note\n".repeat(100_000) + "a;";
        assert_eq!(demo::parse_program(&arena, &comments).unwrap().span.range(), 800_000..800_002);
    });
}

#[test]
fn unclosed_brackets_are_all_closed_by_one_error() {
    on_small_stack(|| {
        let (arena, text) = (Arena::new(), "[".repeat(100_000));
        let (tree, errors) = json::recover_json(&arena, &text);
        assert_eq!((json::visit::walk(tree).nodes().count(), errors.len()), (100_001, 1));
    });
}

#[test]
fn the_limit_on_depth_counts_nodes() {
    let arena = Arena::new();
    let parser = demo::parser_for_expr(&arena).max_depth(3);
    assert!(parser.parse("((1 + 2)) + 3").is_ok());
    let error = parser.parse("1 + 2 + 3 + 4").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::TooDeep, 0..1));
    let (tree, errors) = parser.recover("1 + 2 + 3 + 4");
    assert_eq!((demo::visit::walk(tree).nodes().count() <= 2, errors), (true, vec![error]));
}

#[test]
#[cfg(target_pointer_width = "64")]
fn an_input_of_4_gib_is_an_error() {
    // Pages of zeros that are only read take no memory.
    let (arena, text) = (Arena::new(), String::from_utf8(vec![0; 1 << 32]).unwrap());
    assert_eq!(json::parse_json(&arena, &text).unwrap_err().kind(), ErrorKind::TooLarge);
    assert_eq!(json::recover_json(&arena, &text).1[0].kind(), ErrorKind::TooLarge);
}

#[test]
fn a_walk_is_in_source_order_and_can_skip() {
    let arena = Arena::new();
    let text = "f(a, [b])";
    let mut walk = demo::visit::walk(demo::parse_expr(&arena, text).unwrap());
    let mut trace = String::new();
    while let Some(event) = walk.next() {
        match event {
            Event::Enter(demo::visit::Node::Expr(demo::Expr::Array { .. })) => walk.skip_children(),
            Event::Enter(demo::visit::Node::Token(token)) => trace += token.text(),
            Event::Leave(demo::visit::Node::Expr(expr)) => {
                trace += &format!("<{}>", &text[expr.span().range()])
            }
            _ => {}
        }
    }
    assert_eq!(trace, "f<f>a<a><[b]><f(a, [b])>");
}

#[test]
fn a_visitor_can_skip_and_stop() {
    struct Names<'a>(Vec<&'a str>);
    impl<'a> demo::visit::Visitor<'a> for Names<'a> {
        fn enter_stmt(&mut self, stmt: &'a demo::Stmt<'a>) -> Flow {
            match stmt {
                demo::Stmt::Function { .. } => Flow::SkipChildren,
                demo::Stmt::Return { .. } => Flow::Stop,
                _ => Flow::Continue,
            }
        }

        fn token(&mut self, token: Token<'a>) {
            self.0.push(token.text());
        }
    }
    let (arena, mut names) = (Arena::new(), Names(Vec::new()));
    demo::visit::Visitor::visit(
        &mut names,
        demo::parse_program(&arena, "a; fn f() { b; } c; return d; e;").unwrap(),
    );
    assert_eq!(names.0, ["a", "c"]);
}

#[test]
fn the_token_stream_leaves_nothing_out() {
    use lua::lexer::TokenKind;
    let pieces: Vec<_> = lua::lexer::tokens("\u{FEFF}x --[[a]]$=")
        .map(|piece| (piece.kind(), piece.text()))
        .collect();
    let wanted = [
        (PieceKind::ByteOrderMark, "\u{FEFF}"),
        (PieceKind::Token(TokenKind::Name), "x"),
        (PieceKind::Skipped(TokenKind::Space), " "),
        (PieceKind::Skipped(TokenKind::LongComment), "--[[a]]"),
        (PieceKind::Invalid, "$"),
        (PieceKind::Token(TokenKind::Equals), "="),
    ];
    assert_eq!(pieces, wanted);
}

#[test]
fn lua_tells_assignments_from_calls() {
    let arena = Arena::new();
    let stats = lua::parse_chunk(&arena, "\u{FEFF}a.b[1], c = 1 a.b:c 'x' (y)").unwrap().body.stats;
    let [lua::Stat::Assign { targets, .. }, lua::Stat::Call { call, .. }] = stats else {
        panic!("{stats:#?}")
    };
    assert!(matches!(targets.vars, [lua::Var::Index { .. }, lua::Var::Name { .. }]));
    assert!(matches!(call, lua::Functioncall::Plain { callee: lua::Prefixexp::Call { .. }, .. }));
}

#[test]
fn graphql_and_sql_take_keywords_as_names() {
    let arena = Arena::new();
    let document =
        graphql::parse_document(&arena, "query query { on } type type { input: ID }").unwrap();
    assert_eq!(document.definitions.len(), 2);
    assert_eq!(sql::parse_sql_stmt_list(&arena, include_str!("../samples/tour.sql")).err(), None);
    assert_eq!(sql::parse_expr(&arena, "Key LIKE temp.view.row").err(), None);
}

#[test]
fn lua_passes_over_a_shebang() {
    let arena = Arena::new();
    assert_eq!(lua::parse_chunk(&arena, "#!/usr/bin/lua -i\nn = #t").unwrap().body.stats.len(), 1);
}

#[test]
fn graphql_takes_no_variable_where_a_value_is_constant() {
    let arena = Arena::new();
    for text in [
        "query($a: Int = @) {x}",
        "query($a: [In] = [{b: @}]) {x}",
        "query($a: Int @d(b: @)) {x}",
        "type T @d(a: @) { f(a: Int = 1): Int }",
        "extend enum E { A @d(a: [@]) }",
    ] {
        let at = text.rfind('@').unwrap();
        let with = |value| [&text[..at], value, &text[at + 1..]].concat();
        assert_eq!(graphql::parse_document(&arena, &with("1")).err(), None);
        assert_eq!(graphql::parse_document(&arena, &with("$v")).unwrap_err().span().start(), at);
    }
    assert_eq!(graphql::parse_document(&arena, "query @d(a: $v) { x(a: [$v]) }").err(), None);
}

#[test]
fn the_notation_reads_every_grammar_in_the_repository() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut count = 0;
    for folder in [
        "grammars",
        "ll1gen/testing/compiled/grammars",
        "ll1gen/testing/testkit/cases",
        "ll1gen/tests/messages",
    ] {
        for path in std::fs::read_dir(root.join(folder)).unwrap().map(|entry| entry.unwrap().path())
        {
            let name = path.file_name().unwrap().to_string_lossy();
            // E02 is no text at all, and E01 is for mistakes in the notation.
            if name.ends_with(".ll1") && !name.starts_with("E02") {
                let error =
                    ll1::parse_file(&Arena::new(), &std::fs::read_to_string(&path).unwrap()).err();
                assert_eq!(error.is_some(), name.starts_with("E01"), "{name}: {error:?}");
                count += 1;
            }
        }
    }
    assert!(count > 70);
}
