//! The methods of the trait `Fold`, from which the runtime's macro writes that trait.

use super::ast::{function_name, type_name, types_in_order, variant_path};
use super::doc;
use super::layout::{Module, indent, joined, list};
use super::options::Options;
use crate::shape::names::{self, Taken};
use crate::shape::{Count, Field, Form, Shape, Type, TypeId, ValueType, Variant};

pub(super) fn module(shape: &Shape, options: &Options) -> Module {
    let mut nodes = types_in_order(shape);
    nodes.retain(|(_, own)| own.form != Form::Plain);
    // The user writes the methods of alternatives, so those choose their names first.
    let mut taken = Taken::default();
    let mut methods = Vec::new();
    for (_, own) in &nodes {
        let method = |variant| method(shape, own, variant, &mut taken);
        methods.push(own.variants.iter().map(method).collect::<String>());
    }
    let mut lines = String::new();
    for ((id, own), methods) in nodes.into_iter().zip(methods) {
        let start = format!("type {}", value_name(shape, id));
        let entry = taken.claim_snake(&format!("fold_{}", names::snake(&own.name)));
        let rest = joined(&format!("for {},", type_name(shape, id)), &format!("{entry} {{"), 3);
        lines += &format!("{}\n{}}}\n", joined(&start, &rest, 2), indent(&methods));
    }
    Module {
        doc: "Turns a tree into values of your own, from the leaves up, without recursion.",
        visibility: options.visibility.keyword(),
        name: "fold",
        allowed: &[
            "dead_code",
            "non_camel_case_types",
            "unused_imports",
            "clippy::disallowed_names",
            "clippy::doc_link_with_quotes",
            "clippy::doc_markdown",
            "clippy::missing_errors_doc",
            "clippy::too_many_arguments",
            "clippy::unicode_not_nfc",
            "clippy::wrong_self_convention",
        ],
        body: format!(
            "use ll1gen_runtime::Token;\n\nuse super::ast;\n\nll1gen_runtime::v2::fold! {{\n{}}}",
            indent(&lines)
        ),
        ..Module::default()
    }
}

/// `Expr::Add => expr_add(lhs: one(Expr), rhs: one(Expr));`
fn method(shape: &Shape, own: &Type, variant: &Variant, taken: &mut Taken) -> String {
    let (path, name) =
        (variant_path(own, variant), function_name(&own.name, own.form, &variant.name));
    let notations = variant.plans.iter().map(|&plan| doc::notation(&shape.plans[plan].words, 3));
    let parameters: Vec<_> = variant.fields.iter().map(|field| parameter(shape, field)).collect();
    let start = joined(&format!("{path} =>"), &format!("{}(", taken.claim_snake(&name)), 3);
    doc::comment(&doc::paragraphs(notations)) + &list(&start, &parameters, ");", 3) + "\n"
}

fn parameter(shape: &Shape, field: &Field) -> String {
    let name = &field.name;
    let leaf = match field.value_type {
        ValueType::Token => "Token<'a>".into(),
        ValueType::Type(id) if shape.is_by_value(field.value_type) => {
            format!("ast::{}", shape.types[id].name)
        }
        ValueType::Type(id) => {
            let count = match field.count {
                Count::One => "one",
                Count::Optional => "optional",
                Count::List => "list",
            };
            return format!("{name}: {count}({})", value_name(shape, id));
        }
    };
    match field.count {
        Count::One => format!("{name}: copy({leaf})"),
        Count::Optional => format!("{name}: copy(Option<{leaf}>)"),
        Count::List => format!("{name}: copy(&'a [{leaf}])"),
    }
}

/// The associated type for a type of node. `Error` is the trait's own.
fn value_name(shape: &Shape, id: TypeId) -> String {
    let name = &shape.types[id].name;
    if name.trim_end_matches('_') == "Error" { format!("{name}_") } else { name.clone() }
}
