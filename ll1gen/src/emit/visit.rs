//! The list of types and their variants, from which the runtime's macro writes their methods, walks
//! and visitors.

use super::ast::{type_name, types_in_order, variant_path};
use super::empty::Empty;
use super::layout::{Module, braced, indent, joined};
use super::options::Options;
use crate::grammar::Grammar;
use crate::shape::names::{self, Taken};
use crate::shape::{Form, Shape};
use crate::support::text::rust_string;

pub(super) fn module(grammar: &Grammar, shape: &Shape, empty: &Empty, options: &Options) -> Module {
    let mut token = String::from("Token");
    while shape.types.iter().any(|own| own.name == token) {
        token.push('_');
    }
    let (mut lines, mut taken) = (format!("token {token};\n"), Taken::default());
    for (id, own) in types_in_order(shape) {
        if own.form == Form::Plain {
            lines += &format!("plain {} {{\n", own.name);
        } else {
            let enter = taken.claim_snake(&format!("enter_{}", names::snake(&own.name)));
            let leave = enter.replacen("enter_", "leave_", 1);
            let methods = joined(&format!("{enter},"), &format!("{leave} {{"), 3);
            lines += &(joined(&format!("node {}:", type_name(shape, id)), &methods, 2) + "\n");
        }
        for variant in &own.variants {
            let path = variant_path(own, variant);
            lines += &indent(&match variant.literal {
                Some(token) => {
                    let literal = rust_string(grammar.tokens[token].expect_literal());
                    joined(&format!("{path} ="), &literal, 3)
                }
                None => braced(&path, &Vec::from_iter(variant.fields.iter().map(|f| &f.name)), 3),
            });
        }
        lines += "};\n";
    }
    let (mut may_be_empty, mut by_span) = (String::new(), String::new());
    for (id, own) in types_in_order(shape).into_iter().filter(|(_, own)| own.form != Form::Plain) {
        let line = |variant| variant_path(own, variant) + ",\n";
        may_be_empty.extend(empty.variants[id].iter().map(|&at| line(&own.variants[at])));
        by_span.extend(own.variants.iter().filter(|own| !shape.has_ordered_fields(own)).map(line));
    }
    let section = |name: &str, lines: &str| match lines.is_empty() {
        true => format!("{name} {{}}\n"),
        false => format!("{name} {{\n{}}}\n", indent(lines)),
    };
    lines += &section("may_be_empty", &may_be_empty);
    lines.extend(options.has_rewriter.then(|| section("by_span", &by_span)));
    Module {
        doc: "Walks and visitors. None recurses, so a tree may be of any depth.",
        visibility: options.visibility.keyword(),
        name: "visit",
        allowed: &[
            "dead_code",
            "non_camel_case_types",
            "unused_imports",
            "clippy::disallowed_names",
            "clippy::enum_variant_names",
            "clippy::unicode_not_nfc",
        ],
        body: format!("use super::ast;\n\nll1gen_runtime::v2::types! {{\n{}}}", indent(&lines)),
        ..Module::default()
    }
}
