//! Asks the generator whether the result needs `%prefer`, and what it would warn of.

use ll1gen::internal::grammar::Lookahead;
use ll1gen::internal::{Analysis, Code, Diagnostic, Severity, analyse, distinct};

use super::log::Log;
use super::model::items;
use super::write::{Choices, Converted, Settings, write};

/// Warnings that `%allow` must not hide. Deep types need a change in the user's crate, and only the
/// first trial has a `%lookahead` that it may not need.
const NOT_ALLOWED: [Code; 2] = [Code::DeepTypes, Code::IdleLookahead];

/// Also warns if the result has a mistake that no setting mends.
pub fn find(converted: &Converted<'_>, log: &mut Log) -> Settings {
    let mut settings = Settings { choices: Choices::By(Lookahead::Adaptive), allowed: Vec::new() };
    let mut analysis = analyse(&write(converted, &settings, log));
    settings.choices = choices(converted, &analysis);
    // A preference brings warnings of its own, and a long list of warnings is cut short.
    let mut is_stale = settings.choices == Choices::Preferred;
    loop {
        let warnings: Vec<_> = messages(&analysis, Severity::Warning).map(|w| w.code).collect();
        let new = distinct(warnings.iter().copied().filter(|code| !NOT_ALLOWED.contains(code)));
        is_stale |= warnings.len() == Diagnostic::MAX_SHOWN && !new.is_empty();
        settings.allowed.extend(new);
        if !std::mem::take(&mut is_stale) {
            break;
        }
        analysis = analyse(&write(converted, &settings, log));
    }
    settings.allowed.sort();
    if let Some(first) = messages(&analysis, Severity::Error).next() {
        let message = format!("the result is refused: {}", first.message);
        let place = converted.grammar.files[0].name.span;
        let warning = Diagnostic::new(Code::ImportRefused, place, message);
        log.push(warning.help("`ll1gen check` shows the place in the result, to mend it there"));
    }
    settings
}

/// `analysis` is of the result under `%lookahead *`.
fn choices(converted: &Converted<'_>, analysis: &Analysis) -> Choices {
    let mut items = converted.grammar.rules().flat_map(|rule| items(&rule.alternatives));
    match analysis.accepted().and_then(|(_, rewritten)| rewritten.needed_lookahead) {
        // The search for an ambiguity is bounded, and a lazy repeat is a sign of one.
        Some(Lookahead::Adaptive) if items.any(|item| item.is_lazy) => Choices::Preferred,
        Some(lookahead) => Choices::By(lookahead),
        None => Choices::Preferred,
    }
}

fn messages(analysis: &Analysis, severity: Severity) -> impl Iterator<Item = &Diagnostic> {
    analysis.diagnostics.iter().filter(move |message| message.code.severity() == severity)
}
