//! What the tests share.

use std::path::{Path, PathBuf};

use ll1gen::internal::{Analysis, Interpreter, Severity, SourceFile, analyse};
use ll1gen_runtime::{Report, Style, SyntaxError};

/// What most test grammars start with.
pub const PRELUDE: &str = "%skip space = r\"[ \\t\\r\\n]+\"; %token id = r\"[a-z][a-z0-9]*\";\n";

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The text of a file in `grammars/`.
pub fn grammar(name: &str) -> String {
    std::fs::read_to_string(repository().join("grammars").join(name)).unwrap().replace("\r\n", "\n")
}

/// The messages of one severity, rendered. The outermost file is called `g.ll1`.
pub fn rendered(text: &str, analysis: &Analysis, severity: Severity) -> Vec<String> {
    let messages = analysis.diagnostics.iter().filter(|d| d.code.severity() == severity);
    let render = |(report, file): (Report, &SourceFile)| {
        if std::ptr::eq(file, analysis.sources.root()) {
            return report.render("g.ll1", text, Style::Plain);
        }
        report.render(
            &file.path().file_name().unwrap().to_string_lossy(),
            file.text(),
            Style::Plain,
        )
    };
    let parts = messages.map(|message| message.reports(&analysis.sources).into_iter().map(render));
    parts.map(|parts| parts.collect::<Vec<_>>().join("\n")).collect()
}

/// Analyses a grammar that must have no error.
#[track_caller]
pub fn accepted(text: &str) -> Analysis {
    let analysis = analyse(text);
    let errors = rendered(text, &analysis, Severity::Error);
    assert!(analysis.accepted().is_some(), "{text}\n{}", errors.join("\n"));
    analysis
}

/// The repaired tree of an input from the first entry point, and its errors.
pub fn parse(interpreter: &Interpreter<'_>, input: &str) -> (String, Vec<SyntaxError>) {
    let parsed = interpreter.parse(0, input, 100);
    (interpreter.written.sexp(&parsed.tree, input), parsed.errors)
}

/// A text after the edits of its errors.
pub fn mended(text: &str, errors: &[SyntaxError]) -> String {
    let mut mended = text.to_owned();
    for edit in errors.iter().flat_map(SyntaxError::edits).rev() {
        mended.replace_range(edit.span().range(), edit.text());
    }
    mended
}
