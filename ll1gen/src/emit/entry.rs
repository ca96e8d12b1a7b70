//! The functions that parse.

use super::actions::Actions;
use super::ast::type_name;
use super::descent::Descent;
use super::layout::{Module, indent, list};
use super::options::Options;
use crate::grammar::Grammar;
use crate::shape::names::{self, Taken};
use crate::shape::{Shape, ValueType};
use crate::support::text::rust_string;

const ALLOWED: &[&str] =
    &["dead_code", "clippy::elidable_lifetime_names", "clippy::needless_lifetimes"];

pub(super) fn module(
    grammar: &Grammar,
    shape: &Shape,
    actions: &Actions,
    descent: Option<&Descent<'_>>,
    options: &Options,
) -> Module {
    let mut body =
        String::from("use ll1gen_runtime::{Arena, Parser, SyntaxError, v2};\n\nuse super::ast;\n");
    let visibility = options.visibility.keyword();
    for (index, (&start, suffix)) in grammar.starts.iter().zip(suffixes(grammar)).enumerate() {
        let (rule, makes) = (grammar.name(start), shape.rules[start].makes);
        let tree = format!("ast::{}", type_name(shape, makes));
        let heading = |name: &str, parameters: &[&str], result: String| {
            let start = format!("{visibility} fn {name}_{suffix}<'a>(");
            list(&start, parameters, &format!(") -> {result} {{"), 1)
        };
        let both = ["arena: &'a Arena", "text: &'a str"];
        let parse = heading("parse", &both, format!("Result<&'a {tree}, SyntaxError>"));
        let recover = heading("recover", &both, format!("(&'a {tree}, Vec<SyntaxError>)"));
        let parser_for = heading("parser_for", &both[..1], format!("Parser<'a, {tree}>"));

        let stack = actions.stack_name(ValueType::Type(makes), 0);
        let mut arguments = vec!["arena".into(), format!("{} -> {stack}", rust_string(rule))];
        arguments.extend(descent.map(|descent| format!("by descent::{}", descent.entry(index))));
        let parser = indent(&list("v2::parser!(", &arguments, ")", 2));
        body += &format!(
            "
/// Parses a text as `{rule}`.
///
/// # Errors
///
/// The first mistake in the text.
{parse}
    parser_for_{suffix}(arena).parse(text)
}}

/// Parses a text as `{rule}`.
///
/// It repairs any mistakes, and so always gives a tree.
#[must_use]
{recover}
    parser_for_{suffix}(arena).recover(text)
}}

/// The parser of `{rule}`, with limits to set.
#[must_use]
{parser_for}
{parser}}}
"
        );
    }
    Module { doc: "The entry points.", name: "entry", allowed: ALLOWED, body, ..Module::default() }
}

/// For each entry point, what comes after `parse_` in the name of its function.
pub(super) fn suffixes(grammar: &Grammar) -> impl Iterator<Item = String> {
    let mut taken = Taken::default();
    grammar.starts.iter().map(move |&start| {
        // The `_` keeps a keyword from being escaped, which it need not be after `parse_`.
        let mut suffix = taken.claim_snake(&format!("{}_", names::snake(grammar.name(start))));
        suffix.pop();
        suffix
    })
}
