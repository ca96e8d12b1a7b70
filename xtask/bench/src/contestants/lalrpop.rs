//! LALRPOP's default, table-driven parsers on the logos lexers.

use super::ast::{digest_expr, digest_program, digest_value};
use super::tokens::{Kind, Unexpected};
use crate::digest::Probe;
use anyhow::Result;
use lalrpop_util::{ParseError, lalrpop_mod};

lalrpop_mod!(
    #[allow(clippy::all)]
    json
);
lalrpop_mod!(
    #[allow(clippy::all)]
    demo
);

pub fn parse_json(text: &str, probe: &mut Probe) -> Result<()> {
    let value = json::JsonParser::new().parse(text, tokens(text));
    probe.show(&value.map_err(locate)?, digest_value);
    Ok(())
}

pub fn parse_program(text: &str, probe: &mut Probe) -> Result<()> {
    let stmts = demo::ProgramParser::new().parse(text, tokens(text));
    probe.show(&*stmts.map_err(locate)?, digest_program);
    Ok(())
}

pub fn parse_expr(text: &str, probe: &mut Probe) -> Result<()> {
    let expr = demo::ExpressionParser::new().parse(text, tokens(text));
    probe.show(&expr.map_err(locate)?, digest_expr);
    Ok(())
}

fn tokens<T: Kind>(text: &str) -> impl Iterator<Item = Result<(usize, T, usize), Unexpected>> {
    T::lexer(text).spanned().map(|(token, span)| match token {
        Ok(token) => Ok((span.start, token, span.end)),
        Err(_) => Err(Unexpected(span.start)),
    })
}

fn locate<T>(error: ParseError<usize, T, Unexpected>) -> Unexpected {
    match error {
        ParseError::InvalidToken { location } | ParseError::UnrecognizedEof { location, .. } => {
            Unexpected(location)
        }
        ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token } => {
            Unexpected(token.0)
        }
        ParseError::User { error } => error,
    }
}
