//! Translates the actions and predicates whose meaning is sure, and leaves the others out.

mod action;
mod advice;
mod lexer;
mod parser;
mod predicate;
mod translator;
mod words;

use ll1gen::internal::{Code, Diagnostic, Sources};
use ll1gen_runtime::internal::in_quotes;

use super::log::Log;
use super::model::Grammar;
use crate::console::failure::{Failure, Outcome};
pub use predicate::Assumption;
pub use translator::Losses;
use translator::Translator;

/// After this no rule has code.
pub fn translate(
    grammar: &mut Grammar,
    assumptions: &[Assumption],
    sources: &Sources,
    log: &mut Log,
) -> Outcome<Losses> {
    for (index, own) in assumptions.iter().enumerate() {
        if assumptions[..index].iter().any(|other| other.key == own.key && other.value != own.value)
        {
            return Err(Failure::usage(format!(
                "`--assume` gives {} both values",
                in_quotes(&own.code)
            )));
        }
    }
    let mut translator = Translator::new(grammar, assumptions, sources, log);
    lexer::translate(grammar, &mut translator);
    grammar.rules_mut().for_each(|rule| parser::translate(&mut rule.alternatives, &mut translator));
    let Translator { judge, losses, .. } = translator;
    for (own, _) in assumptions.iter().zip(judge.is_used).filter(|(_, is_used)| !is_used) {
        let message = format!("no predicate has the code {}", in_quotes(&own.code));
        let warning = Diagnostic::new(Code::IdleAssumption, grammar.files[0].name.span, message);
        log.push(warning.help("give `--assume` the code between a predicate's braces"));
    }
    Ok(losses)
}
