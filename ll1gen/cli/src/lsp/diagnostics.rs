//! The messages of `check` as the protocol has them, and their fixes.

use std::collections::HashMap;

use gen_lsp_types as lsp;
use ll1gen::internal::{Code, Diagnostic, Fix, Severity};

use super::client::Client;
use super::snapshot::{File, Snapshot};
use super::uri;

pub fn to_protocol(
    snapshot: &Snapshot,
    diagnostic: &Diagnostic,
    client: &Client,
) -> lsp::Diagnostic {
    let ((span, remark), others) = diagnostic.labels.split_first().expect("a message has a place");
    let mut lines = vec![diagnostic.message.clone()];
    lines.extend((!remark.is_empty()).then(|| remark.clone()));
    lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
    let related = others.iter().map(|(span, remark)| lsp::DiagnosticRelatedInformation {
        location: snapshot.location(*span),
        message: if remark.is_empty() { "and here" } else { remark }.into(),
    });
    let mut related: Vec<_> = related.collect();
    if !client.takes_related_information {
        lines.extend(related.drain(..).map(|other| {
            let path = uri::to_path(&other.location.uri);
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            format!("{name}:{}: {}", other.location.range.start.line + 1, other.message)
        }));
    }
    let is_unused = matches!(diagnostic.code, Code::Unreachable | Code::UnusedToken);
    lsp::Diagnostic {
        range: snapshot.location(*span).range,
        severity: Some(match diagnostic.code.severity() {
            Severity::Error => lsp::DiagnosticSeverity::Error,
            Severity::Warning => lsp::DiagnosticSeverity::Warning,
            Severity::Note => lsp::DiagnosticSeverity::Hint,
        }),
        code: Some(diagnostic.code.to_string().into()),
        code_description: None,
        source: Some("ll1gen".into()),
        message: lines.join("\n").into(),
        tags: (is_unused && client.takes_diagnostic_tags)
            .then(|| vec![lsp::DiagnosticTag::Unnecessary]),
        related_information: (!related.is_empty()).then_some(related),
        data: None,
    }
}

/// The fixes of the messages that point at the lines of a range. A cursor is seldom just at the
/// place of a lost `;`.
pub fn quick_fixes(
    file: File<'_>,
    range: lsp::Range,
    snapshot: &Snapshot,
    diagnostics: &[Diagnostic],
    client: &Client,
) -> Vec<lsp::CodeAction> {
    let is_near = |diagnostic: &&Diagnostic| {
        diagnostic.labels.iter().map(|(span, _)| snapshot.location(*span)).any(|place| {
            place.uri == *file.uri
                && place.range.start.line <= range.end.line
                && range.start.line <= place.range.end.line
        })
    };
    let action = |diagnostic: &Diagnostic, fix: &Fix| {
        let lsp::Location { uri, range } = snapshot.location(fix.span);
        let new_text = with_line_ends_of(snapshot.file_at(fix.span).text(), &fix.replacement);
        let changes = HashMap::from([(uri, vec![lsp::TextEdit { range, new_text }])]);
        lsp::CodeAction {
            title: fix.title.clone(),
            kind: Some(lsp::CodeActionKind::QuickFix),
            diagnostics: Some(vec![to_protocol(snapshot, diagnostic, client)]),
            is_preferred: client.takes_preferred_actions.then(|| *fix == diagnostic.fixes[0]),
            edit: Some(lsp::WorkspaceEdit { changes: Some(changes), ..Default::default() }),
            ..Default::default()
        }
    };
    let near = diagnostics.iter().filter(is_near);
    near.flat_map(|diagnostic| diagnostic.fixes.iter().map(|fix| action(diagnostic, fix))).collect()
}

fn with_line_ends_of(file: &str, insertion: &str) -> String {
    let needs_crlf = file.contains("\r\n") && !insertion.contains('\r');
    if needs_crlf { insertion.replace('\n', "\r\n") } else { insertion.into() }
}
