//! ll1gen's two back ends, through the public API of generated code, with a new arena each time.

use crate::digest::Probe;
use anyhow::Result;
use ll1gen_grammars::{graphql, java, javascript, python, sql, toml};
use ll1gen_runtime::{Arena, include_parser};
use std::hint::black_box;

mod by_descent {
    use ll1gen_runtime::include_parser;

    include_parser!(pub mod json, "descent/json.rs");
    include_parser!(pub mod demo, "descent/demo.rs");
    include_parser!(pub mod lua, "descent/lua.rs");
}

include_parser!(mod lossless_java, "lossless/java.rs");
include_parser!(mod lossless_javascript, "lossless/javascript.rs");
include_parser!(mod lossless_lua, "lossless/lua.rs");
include_parser!(mod lossless_python, "lossless/python.rs");

pub fn is_java(text: &str) -> bool {
    black_box(lossless_java::lossless::recover_compilation_unit(text)).1.is_empty()
}

pub fn is_javascript(text: &str) -> bool {
    black_box(lossless_javascript::lossless::recover_script(text)).1.is_empty()
}

pub fn is_python(text: &str) -> bool {
    black_box(lossless_python::lossless::recover_module(text)).1.is_empty()
}

pub fn parse_lua_losslessly(text: &str, probe: &mut Probe) -> Result<()> {
    let (tree, errors) = lossless_lua::lossless::recover_chunk(text);
    probe.keep(&tree);
    errors.into_iter().next().map_or(Ok(()), |error| Err(error.into()))
}

pub fn parse_graphql(text: &str, probe: &mut Probe) -> Result<()> {
    probe.keep(graphql::parse_document(&Arena::new(), text)?);
    Ok(())
}

pub fn parse_java(text: &str, probe: &mut Probe) -> Result<()> {
    probe.keep(java::parse_compilation_unit(&Arena::new(), text)?);
    Ok(())
}

pub fn parse_javascript(text: &str, probe: &mut Probe) -> Result<()> {
    probe.keep(javascript::parse_script(&Arena::new(), text)?);
    Ok(())
}

pub fn parse_python(text: &str, probe: &mut Probe) -> Result<()> {
    probe.keep(python::parse_module(&Arena::new(), text)?);
    Ok(())
}

pub fn parse_sql(text: &str, probe: &mut Probe) -> Result<()> {
    probe.keep(sql::parse_sql_stmt_list(&Arena::new(), text)?);
    Ok(())
}

pub fn parse_toml(text: &str, probe: &mut Probe) -> Result<()> {
    probe.keep(toml::parse_document(&Arena::new(), text)?);
    Ok(())
}

/// The contestants that both back ends have. `$parsers` is the module that holds one's parsers.
macro_rules! backend {
    ($name:ident, $($parsers:ident)::+) => {
        pub mod $name {
            use $($parsers)::+::{demo, json, lua};
            use crate::digest::{Digest, Probe};
            use anyhow::Result;
            use ll1gen_runtime::Arena;

            pub fn parse_json(text: &str, probe: &mut Probe) -> Result<()> {
                probe.show(json::parse_json(&Arena::new(), text)?.value, value);
                Ok(())
            }

            pub fn parse_program(text: &str, probe: &mut Probe) -> Result<()> {
                let digest = |program: &demo::Program| Digest::node("Program", program.stmts.iter().map(stmt));
                probe.show(demo::parse_program(&Arena::new(), text)?, digest);
                Ok(())
            }

            pub fn parse_expr(text: &str, probe: &mut Probe) -> Result<()> {
                probe.show(demo::parse_expr(&Arena::new(), text)?, expr);
                Ok(())
            }

            // Only the two back ends share this tree, so it is compared as it is.
            pub fn parse_lua(text: &str, probe: &mut Probe) -> Result<()> {
                probe.show(lua::parse_chunk(&Arena::new(), text)?, super::whole);
                Ok(())
            }

            fn value(node: &json::Value) -> Digest {
                use json::Value;
                let member = |member: &json::Member| {
                    Digest::node("Member", [Digest::leaf("String", member.name.text()), value(member.value)])
                };
                match *node {
                    Value::Object { members, .. } => Digest::node("Object", members.iter().map(member)),
                    Value::Array { items, .. } => Digest::node("Array", items.iter().map(value)),
                    Value::String { text, .. } => Digest::leaf("String", text.text()),
                    Value::Number { text, .. } => Digest::leaf("Number", text.text()),
                    Value::True { .. } => Digest::word("true"),
                    Value::False { .. } => Digest::word("false"),
                    Value::Null { .. } => Digest::word("null"),
                }
            }

            fn block(node: &demo::Block) -> Digest {
                Digest::node("Block", node.stmts.iter().map(stmt))
            }

            fn stmt(node: &demo::Stmt) -> Digest {
                use demo::Stmt;
                let named = |token: &ll1gen_runtime::Token| Digest::leaf("Name", token.text());
                match *node {
                    Stmt::Let { name, value, .. } => Digest::node("Let", [named(&name), expr(value)]),
                    Stmt::Assign { assignment, .. } => {
                        Digest::node("Assign", [assignment.target, assignment.value].map(expr))
                    }
                    Stmt::Expr { expr: inner, .. } => Digest::node("Expr", [expr(inner)]),
                    Stmt::If { test, then, otherwise, .. } => {
                        Digest::headed("If", expr(test), [then].into_iter().chain(otherwise).map(stmt))
                    }
                    Stmt::While { test, body, .. } => Digest::node("While", [expr(test), stmt(body)]),
                    Stmt::Print { args, .. } => Digest::node("Print", args.iter().map(expr)),
                    Stmt::Function { function, .. } => {
                        let rest = function.params.iter().map(named).chain([block(function.body)]);
                        Digest::headed("Function", named(&function.name), rest)
                    }
                    Stmt::Return { value, .. } => Digest::node("Return", value.map(expr)),
                    Stmt::Block { block: inner, .. } => block(inner),
                }
            }

            fn expr(node: &demo::Expr) -> Digest {
                use demo::Expr;
                match *node {
                    Expr::Binary { lhs, op, rhs, .. } => {
                        Digest::node("Binary", [expr(lhs), Digest::word(op.as_str()), expr(rhs)])
                    }
                    Expr::Unary { op, operand, .. } => {
                        Digest::node("Unary", [Digest::word(op.as_str()), expr(operand)])
                    }
                    Expr::Call { callee, args, .. } => Digest::headed("Call", expr(callee), args.iter().map(expr)),
                    Expr::Index { array, indices, .. } => {
                        Digest::headed("Index", expr(array), indices.iter().map(expr))
                    }
                    Expr::Array { items, .. } => Digest::node("Array", items.iter().map(expr)),
                    Expr::Number { value, .. } => Digest::leaf("Number", value.text()),
                    Expr::String { value, .. } => Digest::leaf("String", value.text()),
                    Expr::True { .. } => Digest::word("true"),
                    Expr::False { .. } => Digest::word("false"),
                    Expr::Name { name, .. } => Digest::leaf("Name", name.text()),
                }
            }
        }
    };
}

backend!(table, ll1gen_grammars);
backend!(descent, super::by_descent);

fn whole(tree: &impl std::fmt::Debug) -> crate::digest::Digest {
    crate::digest::Digest::leaf("Tree", &format!("{tree:?}"))
}
