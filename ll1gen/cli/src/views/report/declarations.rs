//! The parts of the page that quote the grammar's files: tokens, templates and declarations.

use ll1gen::internal::grammar::{Grammar, ModeId, NamedSet, TokenId, TokenSource};
use ll1gen::internal::syntax::{Definition, Files, Statement, StatementKind};

use super::html::{anchor, doc, file_name, text};

/// A table of the named tokens, with a line for each declaration, and of the sets.
pub fn tokens(grammar: &Grammar, files: &Files) -> String {
    let rows = TokenId::enumerate(grammar.lexed_tokens()).filter_map(|(id, token)| {
        let name = token.name.as_ref()?;
        let matchers = grammar.matchers(id).map(|(mode, matcher)| {
            let definition = match &matcher.definition {
                Definition::Literal(text) | Definition::Pattern(text) => text.span,
                Definition::Delimited(ends) => ends.span,
            };
            let whole = matcher.switches.iter().fold(definition, |span, (_, at)| span.to(*at));
            let written = text(files.sources.slice(whole));
            match mode {
                ModeId::MAIN if grammar.modes.len() == 1 => written,
                _ => format!("{written} <i>in {}</i>", text(&grammar.modes[mode].name.value)),
            }
        });
        let about = match token.source {
            TokenSource::Text => matchers.collect::<Vec<_>>().join("<br>"),
            TokenSource::Layout => "<i>made by %layout</i>".into(),
            TokenSource::Newline => "<i>made by %newline</i>".into(),
            TokenSource::Inserted => "<i>written, or made by %insert</i>".into(),
            TokenSource::External => "<i>made by the program's own lexer</i>".into(),
            TokenSource::Parser => unreachable!("no lexer makes `error` or the end"),
        };
        Some(format!(
            "<tr><th id=\"{}\">{}{}</th><td>{about}{}</td></tr>\n",
            anchor("token", name),
            text(name),
            if token.is_skipped { " <i>skipped</i>" } else { "" },
            doc(&token.doc),
        ))
    });
    let is_set = |set: &&NamedSet| {
        set.members.iter().all(|&own| grammar.tokens[own].name.as_ref() != Some(&set.name.value))
    };
    let sets = grammar.sets.iter().filter(is_set).map(|NamedSet { name, members, doc: lines }| {
        let members = Vec::from_iter(members.iter().map(|&own| grammar.tokens[own].written()));
        let (id, name, members) =
            (anchor("token", &name.value), text(&name.value), text(&members.join(" ")));
        format!(
            "<tr><th id=\"{id}\">{name}</th><td><i>one of</i> {members}{}</td></tr>\n",
            doc(lines)
        )
    });
    match rows.chain(sets).collect::<String>() {
        rows if rows.is_empty() => rows,
        rows => format!("<table class=\"lexicon\">\n{rows}</table>\n"),
    }
}

/// Each template as written. Rules show their uses spelt out.
pub fn templates(files: &Files) -> String {
    let templates = files.statements().filter_map(|statement| match &statement.kind {
        StatementKind::Rule(rule) if !rule.parameters.is_empty() => {
            Some(doc(&rule.doc) + &quoted(files, [statement]))
        }
        _ => None,
    });
    templates.collect()
}

/// The declarations that no rule or token shows.
pub fn others(files: &Files) -> String {
    use StatementKind::{Mode, Precedence, Rule, Token};
    let is_shown =
        |own: &&Statement| matches!(own.kind, Rule(_) | Token(_) | Mode(_) | Precedence(_));
    let fallbacks = files
        .statements()
        .filter(|own| matches!(&own.kind, Mode(block) if !block.fallbacks.is_empty()));
    // The table of tokens has no place for a mode's `%else`.
    quoted(files, files.statements().filter(|statement| !is_shown(statement)).chain(fallbacks))
}

/// The names of the files that have a part of a rule. Empty if the grammar is one file.
pub fn files_of(files: &Files, name: &str) -> String {
    let parts = files.statements().filter(
        |statement| matches!(&statement.kind, StatementKind::Rule(rule) if rule.name.value == name),
    );
    let mut names: Vec<_> =
        parts.map(|part| text(&file_name(files.sources.locate(part.span).0))).collect();
    names.dedup();
    if files.trees.len() > 1 { names.join(", ") } else { String::new() }
}

fn quoted<'a>(files: &Files, statements: impl IntoIterator<Item = &'a Statement>) -> String {
    let lines: Vec<_> = statements.into_iter().map(|s| text(files.sources.slice(s.span))).collect();
    if lines.is_empty() { String::new() } else { format!("<pre>{}</pre>\n", lines.join("\n")) }
}
