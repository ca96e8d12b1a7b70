//! Gives each alternative its variant, and checks that those which share one agree.

use super::model::{Count, Field, Form, Shape, Type, TypeId, ValueType, Variant};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::Alternative;

/// Adds a variant, or shares the one of that name. Gives its index.
pub(super) fn add(
    shape: &mut Shape,
    owner: TypeId,
    new: Variant,
    alternative: &Alternative,
    diagnostics: &mut Diagnostics,
) -> usize {
    let variants = &shape.types[owner].variants;
    let shared = alternative
        .naming
        .as_ref()
        .and_then(|_| variants.iter().position(|old| old.name == new.name));
    let Some(index) = shared else {
        shape.types[owner].variants.push(new);
        return shape.types[owner].variants.len() - 1;
    };
    let old = &variants[index];
    if !has_fields(old, &new.fields) {
        let message = format!("the alternatives named `{}` have different fields", new.name);
        let error = other_fields(shape, old, &new, alternative, message)
            .help("give them the same labels on the same types, or different names");
        diagnostics.push(error);
    }
    shape.types[owner].variants[index].plans.extend(new.plans);
    index
}

/// The variant that an alternative of a `like` rule repeats: that of its name, or a struct's one
/// body.
pub(super) fn original(owner: &Type, name: &str) -> Option<usize> {
    owner.variants.iter().position(|old| owner.form == Form::Struct || old.name == name)
}

/// For an alternative of a `like` rule: shares its original.
pub(super) fn join(
    shape: &mut Shape,
    owner: TypeId,
    new: Variant,
    alternative: &Alternative,
) -> Result<usize, Diagnostic> {
    let Type { name, variants, .. } = &shape.types[owner];
    let Some(index) = original(&shape.types[owner], &new.name) else {
        let message = format!("`{name}` has no variant `{}`", new.name);
        let error = Diagnostic::new(Code::VariantsDisagree, alternative.span, message);
        return Err(error.help("name one of its variants with `=>`, or add one with `as`"));
    };
    let old = &variants[index];
    if !has_fields(old, &new.fields) {
        let message = format!("this is not like `{name}`: it has other fields");
        let error = other_fields(shape, old, &new, alternative, message)
            .help("give it the same labels on the same types");
        return Err(error);
    }
    shape.types[owner].variants[index].plans.extend(new.plans);
    Ok(index)
}

/// The error for an alternative whose fields are not those of the variant that it would share.
fn other_fields(
    shape: &Shape,
    old: &Variant,
    new: &Variant,
    alternative: &Alternative,
    message: String,
) -> Diagnostic {
    let has = |variant: &Variant| format!("this has {}", describe(shape, &variant.fields));
    Diagnostic::new(Code::VariantsDisagree, alternative.span, message)
        .label(alternative.span, has(new))
        .label(shape.plans[old.plans[0]].origin.span, has(old))
}

/// In any order.
fn has_fields(variant: &Variant, fields: &[Field]) -> bool {
    variant.fields.len() == fields.len()
        && fields.iter().all(|field| variant.fields.contains(field))
}

pub(super) fn check_pass_through(
    shape: &Shape,
    makes: TypeId,
    fields: &[Field],
    alternative: &Alternative,
    is_in_group: bool,
) -> Option<Diagnostic> {
    let name = &shape.types[makes].name;
    let (message, help): (String, String) = match fields {
        _ if is_in_group => {
            ("`=> _` cannot stand in a group".into(), "make the group a rule".into())
        }
        [Field { value_type, count: Count::One, .. }] if *value_type == ValueType::Type(makes) => {
            return None;
        }
        [Field { value_type: ValueType::Type(other), count: Count::One, .. }] => (
            format!(
                "`=> _` needs a child that builds `{name}`, but this one builds `{}`",
                shape.types[*other].name
            ),
            "name the alternative instead, or let both rules build one type with `as`".into(),
        ),
        _ => (
            format!("`=> _` needs exactly one child, which builds `{name}`"),
            format!("this alternative has {}: give it a name instead", describe(shape, fields)),
        ),
    };
    Some(Diagnostic::new(Code::BadPassThrough, alternative.span, message).help(help))
}

fn describe(shape: &Shape, fields: &[Field]) -> String {
    let field = |field: &Field| {
        let value_type = match field.value_type {
            ValueType::Token => "Token",
            ValueType::Type(id) => &shape.types[id].name,
        };
        format!("`{}: {value_type}{}`", field.name, ["", "?", "*"][field.count as usize])
    };
    if fields.is_empty() {
        "no field".into()
    } else {
        fields.iter().map(field).collect::<Vec<_>>().join(", ")
    }
}
