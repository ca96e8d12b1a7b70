//! The functions that parse.

use super::actions::Actions;
use super::ast::type_name;
use super::descent::Descent;
use super::doc;
use super::layout::{Module, indent, list};
use super::options::Options;
use crate::grammar::Grammar;
use crate::names::{self, Taken};
use crate::shape::{Holds, Shape};
use crate::text::rust_string;

const ALLOWED: &[&str] =
    &["dead_code", "clippy::elidable_lifetime_names", "clippy::needless_lifetimes"];

pub(super) fn module(
    grammar: &Grammar,
    shape: &Shape,
    actions: &Actions<'_>,
    descent: Option<&Descent<'_>>,
    options: &Options,
) -> Module {
    let modules = if descent.is_some() { "ast, build, descent" } else { "ast, build" };
    let mut body = format!(
        "use ll1gen_runtime::{{Arena, Parser, SyntaxError, v1}};\n\n\
         use super::{{{modules}, lexer::TokenKind, table::TABLE, visit::Node}};\n"
    );
    let mut taken = Taken::default();
    let visibility = options.visibility.keyword();
    for (index, &start) in grammar.starts.iter().enumerate() {
        let (rule, makes) = (grammar.name(start), shape.rules[start].makes);
        // The `_` keeps a keyword from being escaped, which it need not be after `parse_`.
        let suffix = taken.claim_snake(&format!("{}_", names::snake(rule)));
        let suffix = suffix.strip_suffix('_').unwrap_or(&suffix);
        let tree = format!("ast::{}", type_name(shape, makes));
        let mut add = |about: &str,
                       attribute: &str,
                       name: &str,
                       parameters: &[&str],
                       result: &str,
                       code: &str| {
            let heading = list(
                &format!("{visibility} fn {name}_{suffix}<'a>("),
                parameters,
                &format!(") -> {result} {{"),
                1,
            );
            body += &format!("\n{}{attribute}{heading}\n{}}}\n", doc::comment(about), indent(code));
        };
        let both = ["arena: &'a Arena", "text: &'a str"];
        let errors = "\n\n# Errors\n\nThe first mistake in the text.";
        let about = format!("Parses a text as `{rule}`.");
        add(
            &(about.clone() + errors),
            "",
            "parse",
            &both,
            &format!("Result<&'a {tree}, SyntaxError>"),
            &format!("parser_for_{suffix}(arena).parse(text)"),
        );
        let result = format!("(&'a {tree}, Vec<SyntaxError>)");
        add(
            &(about + "\n\nIt repairs any mistakes, and so always gives a tree."),
            "#[must_use]\n",
            "recover",
            &both,
            &result,
            &format!("parser_for_{suffix}(arena).recover(text)"),
        );

        let root = format!("|stacks| &mut stacks.{}", actions.stack_name(Holds::Type(makes), 0));
        let mut arguments = vec!["job".into(), rust_string(rule), root];
        arguments.extend(descent.map(|descent| format!("descent::{}", descent.entry(index))));
        let method = if descent.is_some() { "descend" } else { "run" };
        let run = list(
            &format!("TABLE.{method}::<TokenKind, build::Stacks<'a>, _>("),
            &arguments,
            ")",
            3,
        );
        let code = format!("v1::parser::<_, Node<'a>>(arena, |job| {{\n{}}})", indent(&run));
        add(
            &format!("The parser of `{rule}`, with limits to set."),
            "#[must_use]\n",
            "parser_for",
            &both[..1],
            &format!("Parser<'a, {tree}>"),
            &code,
        );
    }
    Module { doc: "The entry points.", name: "entry", allowed: ALLOWED, body, ..Module::default() }
}
