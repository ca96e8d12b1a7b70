//! Warns of tokens that are converted as written, but likely not as meant.

use ll1gen::internal::{Code, Diagnostic};

use super::fixed_text::Case;
use super::library::Library;
use super::literals::Contender;
use crate::import::log::Log;
use crate::import::model::Grammar;
use crate::import::pattern::Pattern;

/// A rule without its predicate may take all the text of a later one.
pub fn warn_of_shadows(contenders: &[Contender<'_>], library: &Library<'_>, log: &mut Log) {
    for (index, own) in contenders.iter().enumerate().filter(|(_, own)| own.rule.is_loosened) {
        let later = contenders[index..].iter().map(|other| other.rule);
        for other in
            later.filter(|other| other.mode == own.rule.mode && !std::ptr::eq(*other, own.rule))
        {
            let text = library.fixed_text(std::slice::from_ref(library.pattern(&other.name.text)));
            if text.is_some_and(|(text, _)| own.nfa.matches(&text, false)) {
                let message = format!(
                    "`{}` never comes, as `{}` takes its text without a predicate",
                    other.name.text, own.rule.name.text
                );
                let warning = Diagnostic::new(Code::TokenDiffers, other.span, message);
                log.push(
                    warning.help(
                        "tell the two apart with a `%mode` or `%contextual`, or use `--assume`",
                    ),
                );
            }
        }
    }
}

/// Before ANTLR had `caseInsensitive`, a grammar would be written in one letter case, for a stream
/// that changed the input to that.
pub fn suggest_ignore_case(
    grammar: &Grammar,
    implicit: &[Pattern],
    contenders: &[Contender<'_>],
    library: &Library<'_>,
    log: &mut Log,
) {
    let fixed = |pattern| library.fixed_text(std::slice::from_ref(pattern));
    let texts = implicit.iter().chain(contenders.iter().map(|own| own.branch)).filter_map(fixed);
    let is_word =
        |text: &str| text.len() > 1 && text.starts_with(|c: char| c.is_ascii_alphabetic());
    let (keywords, cases): (Vec<_>, Vec<_>) = texts.filter(|(text, _)| is_word(text)).unzip();
    if keywords.len() < 2 || cases.contains(&Case::Any) {
        return;
    }
    let names = Vec::from_iter(contenders.iter().filter(|own| fixed(own.branch).is_none()));
    let is_name = |text: &str| names.iter().any(|own| own.nfa.matches(text, false));
    let is_lower =
        keywords.iter().all(|text| *text == text.to_lowercase() && !is_name(&text.to_uppercase()));
    let is_upper =
        keywords.iter().all(|text| *text == text.to_uppercase() && !is_name(&text.to_lowercase()));
    if (is_lower || is_upper) && keywords.iter().any(|text| is_name(text)) {
        let message = format!(
            "keywords and names match only in {} case",
            if is_lower { "lower" } else { "upper" }
        );
        let warning = Diagnostic::new(Code::OneLetterCase, grammar.files[0].name.span, message);
        log.push(
            warning.help(
                "if the input may have either, add `%ignore_case;`, and `(?i)` to the patterns",
            ),
        );
    }
}
