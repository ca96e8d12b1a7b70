//! The settings of `Config`, and a parser of which only a part is used.

use std::collections::HashSet;

use ll1gen_runtime::Arena;
use pretty_assertions::assert_eq;
use serde_json::json;

ll1gen_runtime::include_parser!(mod calc, "configured/contract.rs");
ll1gen_runtime::include_parser!(mod words, "configured/words.rs");

#[test]
fn a_tree_derives_serialize_with_its_attributes() {
    let arena = Arena::new();
    let expr = calc::parse_expr(&arena, "-a*2").unwrap();
    let span = |start, end| json!({ "start": start, "end": end });
    let name =
        json!({ "name": { "name": { "text": "a", "span": span(1, 2) }, "span": span(1, 2) } });
    let wanted = json!({ "binary": {
        "lhs": { "negate": { "operand": name, "span": span(0, 2) } },
        "op": "mul",
        "rhs": { "number": { "value": { "text": "2", "span": span(3, 4) }, "span": span(3, 4) } },
        "span": span(0, 4),
    } });
    assert_eq!(serde_json::to_value(expr).unwrap(), wanted);
}

#[test]
fn a_tree_derives_eq_and_hash() {
    let arena = Arena::new();
    let trees: HashSet<_> =
        ["1+2", "1+2", "1-2"].map(|text| calc::parse_expr(&arena, text).unwrap()).into();
    assert_eq!(trees.len(), 2);
}

#[test]
fn each_word_of_a_long_list_has_a_span_and_the_attributes() {
    let arena = Arena::new();
    let tree = words::parse_words(&arena, "- g not in X").unwrap();
    let [words::Word::G { span }, not_in, name] = tree.words else { panic!("{tree:?}") };
    assert_eq!([*span, not_in.span(), name.span()].map(|span| span.range()), [2..3, 4..10, 11..12]);
    assert_eq!(tree.signs[0].as_str(), "-");
    let wanted = json!({ "not_in": { "span": { "start": 4, "end": 10 } } });
    assert_eq!(serde_json::to_value(not_in).unwrap(), wanted);
}
