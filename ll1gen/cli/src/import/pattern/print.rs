//! Writes patterns in the syntax of the `regex` crate.

use regex_syntax::hir::ClassUnicode;

use super::set::Set;
use super::tree::{Context, Pattern};

/// The regular expression of a pattern without lazy repeats. `End` may only end a branch.
pub fn regex(pattern: &Pattern) -> String {
    Vec::from_iter(pattern.branches().iter().map(branch)).join("|")
}

/// The same for the matches that stand in a context.
pub fn regex_in(pattern: &Pattern, context: &Context) -> String {
    let anchor = if context.starts_line { "^" } else { "" };
    let guard =
        context.not_before.as_ref().map(|set| match set.clone().negated().class().ranges() {
            [] => branch(&Pattern::End),
            _ => format!("(?!{})", class(set)),
        });
    // No character follows the end of the input.
    let guarded = |own: &Pattern| {
        let guard = guard.as_deref().filter(|_| !own.has(&Pattern::End));
        format!("{anchor}{}{}", branch(own), guard.unwrap_or_default())
    };
    Vec::from_iter(pattern.branches().iter().map(guarded)).join("|")
}

fn branch(pattern: &Pattern) -> String {
    match pattern {
        Pattern::Text { text, ignores_case: true } if text.chars().count() == 1 => {
            Pattern::sets(text, true).map(|set| class(&set)).collect()
        }
        Pattern::Text { text, ignores_case } => {
            let escaped: String = text.chars().map(|c| escape(c, r"\.+*?()|[]{}^$")).collect();
            if *ignores_case { format!("(?i:{escaped})") } else { escaped }
        }
        Pattern::Set(set) => class(set),
        Pattern::Rule(name) => format!("(?&{name})"),
        Pattern::End => r"(?![\s\S])".into(),
        Pattern::Code(_) => unreachable!("`code` took it out"),
        Pattern::Sequence(parts) => parts.iter().map(branch).collect(),
        Pattern::Choice(_) => format!("(?:{})", regex(pattern)),
        Pattern::Repeat { body, repeat, is_lazy } => {
            assert!(!is_lazy, "lazy repeats are gone by now");
            let is_one_unit = match **body {
                Pattern::Text { ignores_case, .. } => ignores_case || body.as_set().is_some(),
                Pattern::Sequence(_) | Pattern::Repeat { .. } => false,
                _ => true,
            };
            let body = if is_one_unit { branch(body) } else { format!("(?:{})", branch(body)) };
            body + repeat.sign()
        }
    }
}

fn class(set: &Set) -> String {
    let Set { ranges, properties, is_negated } = set;
    if !properties.is_empty() {
        let listed = properties.concat() + &listed(ranges);
        return match (is_negated, &properties[..]) {
            (false, [only]) if *only == listed => listed,
            (false, _) => format!("[{listed}]"),
            (true, _) => format!("[^{listed}]"),
        };
    }
    let (members, others) = (set.class(), set.clone().negated().class());
    match (members.ranges(), others.ranges()) {
        (_, []) => "(?s:.)".into(),
        ([only], _) if only.start() == only.end() => {
            branch(&Pattern::text(only.start().into(), false))
        }
        ([.., last], _)
            if last.end() == char::MAX && listed(&others).len() < listed(&members).len() =>
        {
            format!("[^{}]", listed(&others))
        }
        _ => format!("[{}]", listed(&members)),
    }
}

/// What stands between the brackets of a class.
fn listed(class: &ClassUnicode) -> String {
    // Two of `&`, `~` or `-` in a row would be an operator, but no member is listed twice.
    let escape = |c| escape(c, r"\[]^-");
    let ranges = class.ranges().iter().map(|range| match range.len() {
        1 => escape(range.start()),
        2 => escape(range.start()) + &escape(range.end()),
        _ => format!("{}-{}", escape(range.start()), escape(range.end())),
    });
    ranges.collect()
}

fn escape(c: char, special: &str) -> String {
    match c {
        _ if special.contains(c) => format!("\\{c}"),
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        ' '..='~' => c.into(),
        _ if c <= '\u{FF}' => format!("\\x{:02X}", u32::from(c)),
        _ => format!("\\u{{{:04X}}}", u32::from(c)),
    }
}
