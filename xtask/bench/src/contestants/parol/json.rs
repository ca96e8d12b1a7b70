//! JSON by parol, in LL(k) mode.

use crate::digest::Digest;
use actions_trait::{Member, Root, Value};

super::glue::parser!("json");

fn digest_root(root: &Root) -> Digest {
    value(&root.value)
}

fn value(node: &Value) -> Digest {
    match node {
        Value::Object(it) => {
            let members = it.object.object_opt.iter().flat_map(|list| {
                let rest = list.object_opt_list.iter().map(|it| &it.member);
                [&list.member].into_iter().chain(rest)
            });
            Digest::node("Object", members.map(member))
        }
        Value::Array(it) => {
            let items = it.array.array_opt.iter().flat_map(|list| {
                let rest = list.array_opt_list.iter().map(|it| &it.value);
                [&list.value].into_iter().chain(rest)
            });
            Digest::node("Array", items.map(value))
        }
        Value::Text(it) => Digest::leaf("String", it.text.text.text()),
        Value::Number(it) => Digest::leaf("Number", it.number.number.text()),
        Value::True(_) => Digest::word("true"),
        Value::False(_) => Digest::word("false"),
        Value::Null(_) => Digest::word("null"),
    }
}

fn member(node: &Member) -> Digest {
    let name = Digest::leaf("String", node.text.text.text());
    Digest::node("Member", [name, value(&node.value)])
}
