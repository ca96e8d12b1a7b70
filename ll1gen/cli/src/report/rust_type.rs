//! The Rust types of a rule, each name linked to the rule that it comes from.

use ll1gen::internal::grammar::RuleId;
use ll1gen::internal::shape::{Count, Field, Form, Holds, TypeId, Variant};
use ll1gen::internal::{Written, wrap};

use super::html::{WIDTH, link, text};

/// The HTML for the type that a rule builds, and for those of its groups.
pub fn rust_types(written: &Written, rule: RuleId) -> String {
    let made = written.shape.rules[rule].makes;
    let own = TypeId::enumerate(&written.shape.types).filter(|(_, own)| own.rule == rule);
    let mut parts: Vec<_> = own.map(|(id, _)| definition(written, id)).collect();
    if written.shape.types[made].rule != rule {
        parts.insert(0, format!("// This rule builds {}.", name(written, made)));
    }
    parts.join("\n\n")
}

fn definition(written: &Written, id: TypeId) -> String {
    let own = &written.shape.types[id];
    let fields = |variant: &Variant| -> Vec<String> {
        let fields = variant.fields.iter().map(|one| field(written, one));
        fields.chain(["span: Span".into()]).collect()
    };
    let variants = own.variants.iter();
    let (keyword, body) = match own.form {
        Form::Struct => ("struct", variants.flat_map(fields).collect::<Vec<_>>().join(",\n    ")),
        Form::Plain => {
            let names: Vec<_> = variants.map(|variant| text(&variant.name) + ",").collect();
            ("enum", wrap(&names, WIDTH, "    ").trim_end_matches(',').into())
        }
        Form::Enum => {
            let one = |variant: &Variant| {
                // A long variant goes on in a new line after this many fields.
                let lines: Vec<_> = fields(variant).chunks(4).map(|some| some.join(", ")).collect();
                format!("{} {{ {} }}", text(&variant.name), lines.join(",\n        "))
            };
            ("enum", variants.map(one).collect::<Vec<_>>().join(",\n    "))
        }
    };
    format!("<b>{keyword}</b> {}{} {{\n    {body},\n}}", text(&own.name), lifetime(written, id))
}

fn field(written: &Written, field: &Field) -> String {
    let value = match field.holds {
        Holds::Token => text("Token<'a>"),
        Holds::Type(id) => name(written, id),
    };
    let held = if written.shape.is_by_value(field.holds) { "" } else { "&amp;'a " };
    let whole = match field.count {
        Count::One => format!("{held}{value}"),
        Count::Optional => format!("Option&lt;{held}{value}&gt;"),
        Count::List => format!("&amp;'a [{value}]"),
    };
    format!("{}: {whole}", text(&field.name))
}

fn name(written: &Written, id: TypeId) -> String {
    let own = &written.shape.types[id];
    link("rule", written.grammar.name(own.rule), &own.name) + lifetime(written, id)
}

fn lifetime(written: &Written, id: TypeId) -> &'static str {
    if written.shape.has_lifetime(id) { "&lt;'a&gt;" } else { "" }
}
