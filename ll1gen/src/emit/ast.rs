//! The types of the tree.

use std::collections::HashSet;

use codegen::Scope;

use super::doc;
use super::layout::{Module, fits, list};
use super::options::Options;
use crate::grammar::{Grammar, RuleId};
use crate::shape::names;
use crate::shape::{Count, Field, Form, Shape, Type, TypeId, ValueType, Variant};
use crate::support::sorted::Order;
use crate::written::Written;

const ALLOWED: &[&str] = &[
    "dead_code",
    "non_camel_case_types",
    "unused_imports",
    "clippy::disallowed_names",
    "clippy::doc_lazy_continuation",
    "clippy::doc_link_with_quotes",
    "clippy::doc_markdown",
    "clippy::doc_overindented_list_items",
    "clippy::enum_variant_names",
    "clippy::large_enum_variant",
    "clippy::struct_field_names",
    "clippy::unicode_not_nfc",
    "clippy::upper_case_acronyms",
    "rustdoc::bare_urls",
    "rustdoc::broken_intra_doc_links",
];

/// With so many variants that have only a span, an enum says once that they do. It is not indented
/// for that, so the diff is small when a long list of keywords gains its first field.
const MANY_WORDS: usize = 8;

/// How to write the variants that have only a span.
#[derive(Clone, Copy, PartialEq)]
enum UnitVariants {
    /// `True { span: Span }`
    InFull,
    /// `True`, for `with_spans!`.
    Bare,
}

pub(super) fn module(grammar: &Grammar, shape: &Shape, options: &Options) -> Module {
    let writer = AstWriter::new(grammar, shape, options);
    let mut scope = Scope::new();
    let imports: Vec<_> =
        ["Span", "Token"].into_iter().filter(|name| !writer.taken.contains(name)).collect();
    match imports[..] {
        [] => {}
        [only] => _ = scope.raw(format!("use ll1gen_runtime::{only};")),
        _ => _ = scope.raw("use ll1gen_runtime::{Span, Token};"),
    }
    for (id, own) in types_in_order(shape) {
        let words = own.variants.iter().filter(|variant| variant.fields.is_empty());
        if own.form == Form::Enum && words.count() >= MANY_WORDS {
            let mut inner = Scope::new();
            writer.add_type(&mut inner, id, UnitVariants::Bare);
            scope.raw(format!(
                "// Each variant without braces is short for `Variant {{ span: Span }}`.\n\
                 ll1gen_runtime::v2::with_spans! {{\n{}\n}} // with_spans!",
                text(&inner)
            ));
        } else {
            writer.add_type(&mut scope, id, UnitVariants::InFull);
        }
        writer.add_aliases(&mut scope, id, own);
    }
    Module {
        doc: "The tree, in the shape of the grammar. \
              The module `visit` adds `span()` and `as_str()`.",
        name: "ast",
        allowed: ALLOWED,
        is_hidden: true,
        body: text(&scope),
        ..Module::default()
    }
}

/// The types that a rule declares as the generated file has them, without docs and attributes.
pub fn rust_types(written: &Written, rule: RuleId) -> String {
    let (Written { grammar, shape, .. }, options) = (written, Options::default());
    let (writer, mut scope) = (AstWriter::new(grammar, shape, &options), Scope::new());
    let made = shape.rules[rule].makes;
    if shape.types[made].rule != rule {
        scope.raw(format!("// This rule builds: {}", type_name(shape, made)));
    }
    for (id, _) in types_in_order(shape).into_iter().filter(|(_, own)| own.rule == rule) {
        writer.add_type(&mut scope, id, UnitVariants::InFull);
    }
    let is_code = |line: &&str| !["///", "#["].iter().any(|s| line.trim_start().starts_with(s));
    text(&scope).lines().filter(is_code).collect::<Vec<_>>().join("\n")
}

/// The type of a group stands after that of its rule.
pub(super) fn types_in_order(shape: &Shape) -> Vec<(TypeId, &Type)> {
    let mut types: Vec<_> = TypeId::enumerate(&shape.types).collect();
    types.order_by(|(_, own)| (own.rule, own.is_group));
    types
}

fn text(scope: &Scope) -> String {
    // codegen puts the comma after a variant's fields on a line of its own.
    scope.to_string().replace("}\n    ,\n", "},\n").replace("/// \n", "///\n")
}

/// `Block` for the body of a struct, or `Expr::Add` for a variant.
pub(super) fn variant_path(own: &Type, variant: &Variant) -> String {
    match own.form {
        Form::Struct => own.name.clone(),
        Form::Enum | Form::Plain => format!("{}::{}", own.name, variant.name),
    }
}

/// `block` for the body of a struct, or `expr_add` for a variant, where `owner` is `Expr` or `expr`.
pub(super) fn function_name(owner: &str, form: Form, variant: &str) -> String {
    let owner = names::snake(owner);
    match form {
        Form::Struct => owner,
        Form::Enum | Form::Plain => {
            format!("{}_{}", owner.trim_end_matches('_'), names::snake(variant))
        }
    }
}

/// The name of a type with its lifetime, if it has one.
pub(super) fn type_name(shape: &Shape, id: TypeId) -> String {
    format!("{}{}", shape.types[id].name, if shape.has_lifetime(id) { "<'a>" } else { "" })
}

struct AstWriter<'a> {
    grammar: &'a Grammar,
    shape: &'a Shape,
    options: &'a Options,
    /// The names of the grammar's types.
    taken: HashSet<&'a str>,
}

impl<'a> AstWriter<'a> {
    fn new(grammar: &'a Grammar, shape: &'a Shape, options: &'a Options) -> Self {
        let names = shape.types.iter().flat_map(|own| own.aliases.iter().chain([&own.name]));
        Self { grammar, shape, options, taken: names.map(String::as_str).collect() }
    }

    fn add_type(&self, scope: &mut Scope, id: TypeId, words: UnitVariants) {
        let (own, visibility) = (&self.shape.types[id], self.options.visibility.keyword());
        let name = type_name(self.shape, id);
        let rule = &self.grammar.rules[own.rule];
        let about = match doc::from_grammar(&rule.doc) {
            _ if own.is_group => vec![format!("A group in the rule `{}`.", rule.name.value)],
            written if written.is_empty() && own.form != Form::Struct => {
                vec![format!("The rule `{}`.", rule.name.value)]
            }
            written => written,
        };
        let attributes = self.attributes(own.form);
        if own.form == Form::Struct {
            let item = scope.new_struct(&name).vis(visibility).r#macro(attributes);
            item.doc(doc::paragraphs(
                [about].into_iter().chain(self.variant_doc(&own.variants[0], 1)),
            ));
            for (name, written) in self.fields(&own.variants[0]) {
                item.new_field(name, written).vis(visibility);
            }
        } else {
            let item =
                scope.new_enum(&name).vis(visibility).r#macro(attributes).doc(about.join("\n"));
            for variant in &own.variants {
                let is_bare = own.form == Form::Plain
                    || words == UnitVariants::Bare && variant.fields.is_empty();
                let mut written = match is_bare {
                    true => codegen::Variant::new(&variant.name),
                    false => self.variant_with_span(variant),
                };
                written.doc(doc::paragraphs(self.variant_doc(variant, 2)));
                item.push_variant(written);
            }
        }
    }

    fn variant_with_span(&self, variant: &Variant) -> codegen::Variant {
        let one_line = format!("{} {{ span: {} }}", variant.name, self.span_type());
        if variant.fields.is_empty() && fits(&format!("{one_line},"), 2) {
            return codegen::Variant::new(one_line);
        }
        let mut written = codegen::Variant::new(&variant.name);
        for (name, field_type) in self.fields(variant) {
            written.named(name, field_type);
        }
        written
    }

    fn add_aliases(&self, scope: &mut Scope, id: TypeId, own: &Type) {
        let (visibility, name) = (self.options.visibility.keyword(), type_name(self.shape, id));
        for alias in &own.aliases {
            let lifetime = &name[own.name.len()..];
            scope.raw(format!(
                "/// A group that equals an earlier one.\n\
                 {visibility} type {alias}{lifetime} =\n    {name};"
            ));
        }
    }

    fn attributes(&self, form: Form) -> String {
        let mut derives = vec!["Clone", "Copy", "Debug", "PartialEq"];
        if form == Form::Plain {
            derives.extend(["Eq", "Hash"]);
        }
        for extra in self.options.derives.iter().flat_map(|paths| paths.split(',')).map(str::trim) {
            let last = extra.rsplit_once("::").map_or(extra, |(_, last)| last);
            let is_standard = extra == last
                || ["std::", "core::"]
                    .iter()
                    .any(|root| extra.trim_start_matches(':').starts_with(root));
            if !(extra.is_empty() || derives.contains(&if is_standard { last } else { extra })) {
                derives.push(extra);
            }
        }
        let attribute = |text: &String| {
            if text.trim_start().starts_with('#') { text.clone() } else { format!("#[{text}]") }
        };
        let lines = [list("#[derive(", &derives, ")]", 1)]
            .into_iter()
            .chain(self.options.attributes.iter().map(attribute));
        lines.collect::<Vec<_>>().join("\n")
    }

    /// For each alternative of a variant: its doc comment, then itself.
    fn variant_doc(&self, variant: &Variant, depth: usize) -> impl Iterator<Item = Vec<String>> {
        let plans = variant.plans.iter().map(|&plan| &self.shape.plans[plan]);
        plans
            .flat_map(move |plan| [doc::from_grammar(&plan.doc), doc::notation(&plan.words, depth)])
    }

    fn fields(&self, variant: &Variant) -> impl Iterator<Item = (String, String)> {
        let span = ("span".into(), self.span_type());
        variant
            .fields
            .iter()
            .map(|field| (field.name.clone(), self.field_type(field)))
            .chain([span])
    }

    fn span_type(&self) -> String {
        self.foreign("ll1gen_runtime", "Span")
    }

    /// The short name of an outside type, or its path if the grammar has a type of that name.
    fn foreign(&self, module: &str, name: &str) -> String {
        if self.taken.contains(name) { format!("{module}::{name}") } else { name.into() }
    }

    fn field_type(&self, field: &Field) -> String {
        let value = match field.value_type {
            ValueType::Token => self.foreign("ll1gen_runtime", "Token") + "<'a>",
            ValueType::Type(id) => type_name(self.shape, id),
        };
        let held = if self.shape.is_by_value(field.value_type) {
            value.clone()
        } else {
            format!("&'a {value}")
        };
        match field.count {
            Count::One => held,
            Count::Optional => format!("{}<{held}>", self.foreign("core::option", "Option")),
            Count::List => format!("&'a [{value}]"),
        }
    }
}
