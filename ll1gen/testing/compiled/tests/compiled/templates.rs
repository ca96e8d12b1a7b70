//! The types that templates, `|=`, `~(...)` and `like` give.

use ll1gen_compiled::templates::{
    self, Call, Skipped, Table, TableEntries, TableLast, Twice, Value,
};
use ll1gen_runtime::{Arena, Token};
use pretty_assertions::assert_eq;

fn shown(values: &[Value<'_>]) -> String {
    let one = |value: &Value<'_>| match value {
        Value::Name { name, span: _ } => name.text().to_owned(),
        Value::List { items, span: _ } => format!("[{}]", shown(items)),
    };
    values.iter().map(one).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_list_is_a_slice_and_a_template_adds_no_node() {
    let arena = Arena::new();
    let Call { callee, args, span: _ } =
        templates::parse_call(&arena, "f(a, ((b)), [c, d])").unwrap();
    assert_eq!((callee.text(), shown(args).as_str()), ("f", "a b [c d]"));
    assert_eq!(templates::parse_call(&arena, "f()").unwrap().args, []);
}

#[test]
fn a_template_with_several_fields_or_branches_gives_a_type() {
    let arena = Arena::new();
    let Table { entries, last, span: _ } = templates::parse_table(&arena, "{a: b} !c").unwrap();
    let [TableEntries { key, value: Value::Name { name, .. }, span: _ }] = entries else {
        panic!("{entries:?}")
    };
    assert_eq!((key.text(), name.text()), ("a", "b"));
    assert!(
        matches!(last, Some(TableLast::Second { call_sign, .. }) if call_sign.name.text() == "c")
    );
}

#[test]
fn an_argument_that_stands_twice_fills_its_fields_in_order() {
    let arena = Arena::new();
    let Twice { value, second_value, a, b, slash, second_slash, span: _ } =
        templates::parse_twice(&arena, "p q & r; s/t u/v & w/x").unwrap();
    assert_eq!([value, second_value, a, b].map(|v| shown(v)), ["p q", "r", "s u w", "t v x"]);
    // Only these tell where the first repeat ended.
    assert_eq!((slash.len(), second_slash.len()), (2, 1));
}

#[test]
fn any_token_is_a_token() {
    let arena = Arena::new();
    let Skipped { token, choice, span: _ } = templates::parse_skipped(&arena, "# a ( # !").unwrap();
    let texts: Vec<_> = token.iter().copied().map(Token::text).collect();
    assert_eq!((texts, choice.text()), (vec!["a", "(", "#"], "!"));
}

#[test]
fn a_rule_that_is_like_another_builds_its_struct_from_less() {
    let arena = Arena::new();
    let call: &Call<'_> = templates::parse_strict(&arena, "f(a b)").unwrap();
    assert_eq!(shown(call.args), "a b");
    assert!(templates::parse_strict(&arena, "f([a])").is_err());
}
