//! The settings of `Config`, and a parser of which only a part is used.

use std::collections::HashSet;

use ll1gen_runtime::Arena;
use pretty_assertions::assert_eq;
use serde_json::json;

ll1gen_runtime::include_parser!(mod calc, "configured/contract.rs");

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
