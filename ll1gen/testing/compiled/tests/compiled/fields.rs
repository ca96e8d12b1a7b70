//! Rebuilds a typed tree from the variants and fields of the lossless one.

use ll1gen::internal::grammar::{RuleId, TokenId};
use ll1gen::internal::shape::{Count, Field, Form, ValueType};
use ll1gen::internal::Written;
use ll1gen_runtime::{SyntaxKind, SyntaxNode};

type Node<'t> = SyntaxNode<'t, RuleId, TokenId>;

/// The form that `without_spans` gives the typed node. `None` if it holds a group with a type of its
/// own, as that has no lossless node.
pub fn typed_form(written: &Written, node: Node<'_>) -> Option<String> {
    let (shape, node) = (&written.shape, node.without_brackets());
    let own = match node.kind() {
        SyntaxKind::Rule(rule) => &shape.types[shape.rules[rule].makes],
        SyntaxKind::Missing(_) => return Some("<missing>".into()),
        _ => return Some(format!("{:?}", node.text())),
    };
    let (name, variant) = match node.variant() {
        Some(name) => (name, own.variants.iter().find(|own| own.name == name).unwrap()),
        None => (&*own.name, &own.variants[0]),
    };
    assert_eq!(node.variant().is_none(), own.form == Form::Struct);
    let field = |field: &Field| {
        if shape.groups.iter().any(|group| field.value_type == ValueType::Type(group.makes)) {
            return None;
        }
        let name = field.name.trim_start_matches("r#");
        let values = node.children_in(name).map(|child| typed_form(written, child));
        let values = values.collect::<Option<Vec<_>>>()?.join(", ");
        Some(match field.count {
            Count::One => format!("{name}: {values}"),
            Count::Optional if values.is_empty() => format!("{name}: None"),
            Count::Optional => format!("{name}: Some({values})"),
            Count::List => format!("{name}: [{values}]"),
        })
    };
    let fields = variant.fields.iter().map(field).collect::<Option<Vec<_>>>()?;
    Some(if fields.is_empty() {
        name.into()
    } else {
        format!("{name} {{ {} }}", fields.join(", "))
    })
}
