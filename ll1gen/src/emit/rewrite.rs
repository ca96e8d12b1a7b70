//! The fields that hold nodes, from which the runtime's macro writes the trait `Rewriter`.

use super::ast::{type_name, types_in_order, variant_path};
use super::layout::{Module, braced, indent, joined};
use super::options::Options;
use crate::shape::names::{self, Taken};
use crate::shape::{Form, Shape};

pub(super) fn module(shape: &Shape, options: &Options) -> Module {
    let mut nodes = types_in_order(shape);
    nodes.retain(|(_, own)| own.form != Form::Plain);
    // The user writes the methods of types, so those choose their names first.
    let mut taken = Taken::default();
    let methods =
        Vec::from_iter(nodes.iter().map(|(_, own)| taken.claim_snake(&names::snake(&own.name))));
    let mut lines = String::new();
    for ((id, own), method) in nodes.into_iter().zip(methods) {
        let entry = taken.claim_snake(&format!("rewrite_{}", names::snake(&own.name)));
        let methods = joined(&format!("{method},"), &format!("{entry} {{"), 3);
        lines += &(joined(&format!("node {}:", type_name(shape, id)), &methods, 2) + "\n");
        for variant in &own.variants {
            let fields = variant.fields.iter().filter(|field| !shape.is_by_value(field.value_type));
            let fields = Vec::from_iter(fields.map(|field| &field.name));
            if !fields.is_empty() {
                lines += &indent(&braced(&variant_path(own, variant), &fields, 3));
            }
        }
        lines += "}\n";
    }
    Module {
        doc: "Makes a new tree from one, from the leaves up, without recursion.",
        visibility: options.visibility.keyword(),
        name: "rewrite",
        allowed: &[
            "dead_code",
            "non_camel_case_types",
            "unused_imports",
            "clippy::disallowed_names",
            "clippy::wrong_self_convention",
        ],
        body: format!("use super::ast;\n\nll1gen_runtime::v2::rewrite! {{\n{}}}", indent(&lines)),
        ..Module::default()
    }
}
