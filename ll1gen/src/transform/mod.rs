//! The rewrites that make a grammar LL(1), in the order in which they run.

pub(crate) mod left_conditions;

pub(crate) mod precedence;

pub(crate) mod left_recursion;

pub(crate) mod beaten;

pub(crate) mod factor;

pub(crate) mod trim;

use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Grammar, RuleId};
use crate::support::limits;

fn too_large(grammar: &Grammar, rule: RuleId, rewrite: &str) -> Diagnostic {
    let name = &grammar.rules[rule].name;
    let message = format!(
        "{rewrite} `{}` takes the grammar over the limit of {} symbols",
        name.value,
        limits::SYMBOLS
    );
    Diagnostic::new(Code::Limit, name.span, message)
}
