//! One web page about a grammar. It has no script, and loads nothing.

mod declarations;
mod diagram;
mod html;
mod notation;
mod table;

use ll1gen::internal::grammar::{Alternative, Rule, RuleId, Symbol};
use ll1gen::internal::syntax::Files;
use ll1gen::internal::{Analysis, Diagnostic, Severity, Written, rust_types};
use ll1gen_runtime::Style;

use crate::views::columns::counted;
use crate::views::ll::contested_mark;
use crate::views::plain::{END, Facts, Plain, Repeats};
use html::{anchor, doc, file_name, link, text};

/// The page for a grammar, which may have conflicts.
pub fn page(files: &Files, written: &Written, analysis: &Analysis) -> String {
    let grammar = &written.grammar;
    let mut users = vec![Vec::new(); grammar.rules.len()];
    for (user, rule) in RuleId::enumerate(&grammar.rules) {
        for symbol in rule.alternatives.iter().flat_map(Alternative::symbols) {
            if let Symbol::Rule(used) = *symbol {
                users[used].push(user);
            }
        }
    }
    users.iter_mut().for_each(Vec::dedup);
    let as_written = Plain::as_written(written, Repeats::Right);
    let page = Page { files, written, analysis, as_written, users };

    let sections = [
        ("Errors", page.messages(Severity::Error)),
        ("Warnings", page.messages(Severity::Warning)),
        (
            "Rules",
            RuleId::enumerate(&grammar.rules).map(|(id, rule)| page.rule(id, rule)).collect(),
        ),
        ("Templates", declarations::templates(files)),
        ("Tokens", declarations::tokens(grammar, files)),
        ("Declarations", declarations::others(files)),
        ("Decisions", page.messages(Severity::Note)),
        ("Table", page.table()),
    ];
    let (mut contents, mut body) = (String::new(), String::new());
    for (title, content) in sections.into_iter().filter(|(_, content)| !content.is_empty()) {
        let id = title.to_lowercase();
        contents += &link("part", &id, title);
        body += &format!("<h2 id=\"{}\">{title}</h2>\n{content}", anchor("part", &id));
    }
    let rules = grammar.rules.iter().map(|rule| link("rule", &rule.name.value, &rule.name.value));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{name}</title>\n<style>\n{style}</style>\n</head>\n<body>\n\
         <nav><div class=\"parts\">{contents}</div>\n<div class=\"rules\">{rules}</div></nav>\n\
         <main>\n<h1>{name}</h1>\n{summary}{body}</main>\n</body>\n</html>\n",
        name = text(&file_name(files.sources.root())),
        style = include_str!("style.css"),
        rules = rules.collect::<Vec<_>>().join("\n"),
        summary = page.summary(),
    )
}

struct Page<'a> {
    files: &'a Files,
    written: &'a Written,
    analysis: &'a Analysis,
    as_written: Plain<'a>,
    /// By rule: those that mention it.
    users: Vec<Vec<RuleId>>,
}

impl Page<'_> {
    fn summary(&self) -> String {
        let grammar = &self.written.grammar;
        let verdict = match self.analysis.accepted() {
            Some(_) => "",
            None => " <strong>ll1gen refuses this grammar.</strong>",
        };
        format!(
            "<p class=\"summary\">{} and {}, starting at {}.{verdict}</p>\n",
            counted(grammar.rules.len(), "rule", "rules"),
            counted(grammar.lexed_tokens().len(), "token", "tokens"),
            self.links(&grammar.starts),
        )
    }

    fn render(&self, message: &Diagnostic) -> String {
        let parts = message
            .reports(&self.analysis.sources)
            .into_iter()
            .map(|(report, file)| report.render(&file_name(file), file.text(), Style::Plain));
        parts.collect::<Vec<_>>().join("\n")
    }

    fn messages(&self, severity: Severity) -> String {
        let show = |alike: &[&Diagnostic]| {
            let render = |one: &&Diagnostic| self.render(one);
            let rendered = text(&alike.iter().map(render).collect::<Vec<_>>().join("\n\n"));
            match severity {
                Severity::Error => format!("<pre class=\"error\">{rendered}</pre>\n"),
                Severity::Warning => format!("<pre class=\"warning\">{rendered}</pre>\n"),
                Severity::Note => format!(
                    "<details><summary>{} <i>({})</i></summary><pre>{rendered}</pre></details>\n",
                    html::inline(&alike[0].message),
                    counted(alike.len(), "place", "places"),
                ),
            }
        };
        let all = self.analysis.diagnostics.iter();
        let shown: Vec<_> = all.filter(|message| message.code.severity() == severity).collect();
        shown.chunk_by(|a, b| a.message == b.message).map(show).collect()
    }

    fn rule(&self, id: RuleId, rule: &Rule) -> String {
        let (name, plain) = (&rule.name.value, &self.as_written);
        let Facts { is_nullable, first, follow } = plain.facts(id);
        let block = |html: String| format!("<pre>{html}</pre>");
        let facts = [
            ("Grammar", block(notation::rule(&self.written.grammar, id))),
            ("File", declarations::files_of(self.files, name)),
            ("Rust", block(html::rust(self.written, &rust_types(self.written, id)))),
            ("Nullable", if is_nullable { "yes" } else { "no" }.into()),
            ("FIRST", table::chips(plain, &first, &[])),
            ("FOLLOW", table::chips(plain, &follow, &[])),
            ("Used by", self.links(&self.users[id])),
        ];
        let facts = facts.iter().filter(|(_, value)| !value.is_empty());
        format!(
            "<section id=\"{}\">\n<h3>{}</h3>\n{}<div class=\"scroll\">{}</div>\n\
             <dl>\n{}</dl>\n</section>\n",
            anchor("rule", name),
            link("rule", name, name),
            doc(&rule.doc),
            diagram::diagram(&self.written.grammar, rule),
            facts
                .map(|(term, value)| format!("<dt>{term}</dt><dd>{value}</dd>\n"))
                .collect::<String>(),
        )
    }

    fn table(&self) -> String {
        let rewritten = self.analysis.rewritten.as_ref();
        let rewritten = rewritten.map(|done| Plain::rewritten(&self.written.grammar, &done.table));
        let plain = rewritten.as_ref().unwrap_or(&self.as_written);
        let which = if plain.is_rewritten { "after rewriting" } else { "as written" };
        let marks = match plain.table.decisions.is_empty() {
            true => String::new(),
            false => format!(" A marked cell means: <mark>{}</mark>.", contested_mark(plain)),
        };
        format!(
            "<p>The LL(1) table of the grammar {which}, in {}. <code>{END}</code> is the end of \
             input.{marks}{}</p>\n{}",
            counted(plain.names.nonterminals.len(), "row", "rows"),
            html::inline(&plain.names.legend()),
            table::table(plain),
        )
    }

    fn links(&self, rules: &[RuleId]) -> String {
        let names = rules.iter().map(|&rule| self.written.grammar.name(rule));
        names.map(|name| link("rule", name, name)).collect::<Vec<_>>().join(", ")
    }
}
