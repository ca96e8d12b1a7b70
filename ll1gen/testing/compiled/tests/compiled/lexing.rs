//! Generated lexers beyond logos: tables, the token stream, and a program's own tokens.

use std::ops::Range;

use ll1gen_compiled::script::lexer::{tokens, TokenKind};
use ll1gen_compiled::{script, script_descent, wide};
use ll1gen_runtime::{Arena, ErrorKind, PieceKind};
use pretty_assertions::assert_eq;

const SCRIPT: &str = "if a / /b c/: # d\n  let let: x<y<z>>\n  \"e {f >> (g\n)} h\"\ni\n";

#[test]
fn wide_classes_need_only_a_small_stack() {
    let parse = || {
        let arena = Arena::new();
        let text = "aſ\u{212A} größe_1 GRÖẞE $é1 €x r#'a'b'# 1. 1..2 /* c */ ()";
        wide::parse_list(&arena, text).unwrap().items.len()
    };
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(parse).unwrap();
    assert_eq!(thread.join().unwrap(), 6);
}

#[test]
fn the_stream_has_the_tokens_that_the_parser_read() {
    let shown = tokens(SCRIPT).map(|piece| match (piece.kind(), piece.text()) {
        (PieceKind::Token(kind), "") => format!("{kind:?}"),
        (_, text) => text.into(),
    });
    assert_eq!(
        shown.collect::<Vec<_>>().join("|"),
        "if| |a| |/| |/b c/|:| |# d|Newline|\n  |Indent|let| |let|:| |x|<|y|<|z|>|>|Newline|\n  \
         |\"|e |{|f| |>>| |(|g|\n|)|}| h|\"|Newline|\n|Dedent|i|Newline|\n"
    );
}

#[test]
fn the_stream_parses_as_the_text_does() {
    let arena = Arena::new();
    let parser = script::parser_for_script(&arena);
    assert_eq!(parser.parse_tokens(SCRIPT, tokens(SCRIPT)), parser.parse(SCRIPT));
    let descent = script_descent::parser_for_script(&arena);
    let tree = descent.parse_tokens(SCRIPT, script_descent::lexer::tokens(SCRIPT));
    assert_eq!(tree.unwrap(), descent.parse(SCRIPT).unwrap());
}

#[test]
fn a_filter_makes_tokens_that_no_pattern_can() {
    let (arena, text) = (Arena::new(), "a / §§§\n");
    let own = tokens(text).map(|piece| match piece.kind() {
        PieceKind::Invalid => (PieceKind::Token(TokenKind::Document), piece.range()),
        kind => (kind, piece.range()),
    });
    let (_, errors) = script::parser_for_script(&arena).recover_tokens(text, own);
    assert_eq!(errors.iter().map(|error| error.found()).collect::<Vec<_>>(), [Some("§")]);

    let own = [(TokenKind::Document, 4..10), (TokenKind::Newline, 10..10)];
    let tree = script::parser_for_script(&arena).parse_tokens(text, own).unwrap();
    assert!(format!("{tree:?}").contains("§§§"));
}

#[test]
fn own_tokens_are_split_too() {
    use TokenKind::{Colon, Greater, GreaterGreater, Less, Let, Name, Newline};
    let (arena, text) = (Arena::new(), "let a:b<c<d>>");
    let kinds = [Name, Colon, Name, Less, Name, Less, Name];
    let start = [(Let, 0..3)].into_iter().chain(kinds.into_iter().zip((4..).map(|at| at..at + 1)));
    let parser = script::parser_for_script(&arena);
    let own = start.clone().chain([(GreaterGreater, 11..13), (Newline, 13..13)]);
    assert_eq!(parser.parse_tokens(text, own), parser.parse(text));
    let (_, errors) =
        parser.recover_tokens(text, start.chain([(Greater, 11..12), (Newline, 13..13)]));
    assert_eq!(errors.len(), 1, "{errors:?}");
}

#[test]
fn a_bad_span_is_an_error() {
    let (arena, text) = (Arena::new(), "a é b");
    let parser = script::parser_for_script(&arena);
    for (range, fault) in [
        (Range { start: 5, end: 4 }, "ends before it starts"),
        (5..usize::MAX, "is not within the text"),
        (0..1, "starts before the end of the token before it"),
        (2..3, "starts or ends inside a character"),
    ] {
        let own = [(TokenKind::Name, 0..1), (TokenKind::Name, range)];
        let error = parser.parse_tokens(text, own.clone()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::BadSpan);
        assert!(error.message().ends_with(fault), "{error}");
        assert_eq!(parser.recover_tokens(text, own).1, [error]);
    }
}

#[test]
fn a_block_too_many_among_own_tokens_is_one_error() {
    let (arena, text) = (Arena::new(), "a\n  b\n  c\nd\ne\n");
    let own = [TokenKind::Name, TokenKind::Newline, TokenKind::Indent, TokenKind::Dedent];
    let [name, newline, indent, dedent] = own;
    let line = |at: usize| [(name, at..at + 1), (newline, at + 1..at + 1)];
    let own = [&line(0)[..], &[(indent, 4..4)], &line(4), &line(8), &[(dedent, 10..10)], &line(10)];
    let (tree, errors) = script::parser_for_script(&arena).recover_tokens(text, own.concat());
    assert_eq!((tree.lines.len(), errors.len()), (4, 1), "{errors:?}");
}

#[test]
fn any_kinds_at_any_places_in_order_give_a_tree() {
    let kinds: Vec<_> =
        tokens(SCRIPT).map(|piece| piece.kind()).chain([PieceKind::Invalid]).collect();
    let text = "\u{FEFF}if \"é>> a\n  “b” \"c\\q\" >>\n";
    let bounds: Vec<_> = (0..=text.len()).filter(|&at| text.is_char_boundary(at)).collect();
    let (mut random, mut faulty) = (fastrand::Rng::with_seed(0), 0);
    for _ in 0..300 {
        let mut ends: Vec<_> = (0..24).map(|_| bounds[random.usize(..bounds.len())]).collect();
        ends.sort_unstable();
        let own: Vec<_> = ends
            .chunks(2)
            .map(|ends| (kinds[random.usize(..kinds.len())], ends[0]..ends[1]))
            .collect();
        let arena = Arena::new();
        let parser = script::parser_for_script(&arena);
        let (_, errors) = parser.recover_tokens(text, own.clone());
        assert_eq!(parser.parse_tokens(text, own).err().as_ref(), errors.first());
        faulty += usize::from(errors.iter().any(|error| error.kind() != ErrorKind::BadSpan));
    }
    assert!(faulty > 100, "{faulty}");
}
