//! Lines and indentation of the generated file.

use crate::support::text::wrap;

pub(super) const WIDTH: usize = 100;
/// What the top of the file calls the runtime. If the user has renamed that dependency, only the
/// top knows it as `ll1gen_runtime`, from `include_parser!`, and the modules get it from there.
pub(super) const RUNTIME: &str = "ll1gen_rt";
const INDENT: &str = "    ";

/// One of the modules that the file consists of.
#[derive(Default)]
pub(super) struct Module {
    pub doc: &'static str,
    /// Empty for a private one.
    pub visibility: &'static str,
    pub name: &'static str,
    /// Lints that correct generated code can set off.
    pub allowed: &'static [&'static str],
    /// Whether it is `doc(hidden)`, which spares its fields a doc comment each. An `allow` would
    /// clash with a crate's `forbid(missing_docs)`. Its items show where they are re-exported.
    pub is_hidden: bool,
    pub body: String,
    /// The end of the body, if indenting it would change a string in it.
    pub unindented: String,
}

impl Module {
    pub fn text(&self) -> String {
        let doc: String = self.doc.lines().map(|line| format!("/// {line}\n")).collect();
        // `unreachable_pub` would fire wherever the user keeps the parser private.
        let allowed = list("#[allow(", &[self.allowed, &["unreachable_pub"]].concat(), ")]", 0);
        let heading = format!("{} mod {}", self.visibility, self.name);
        let hidden = if self.is_hidden { "#[doc(hidden)]\n" } else { "" };
        let body = format!("use super::{RUNTIME} as ll1gen_runtime;\n{}", self.body);
        let body = indent(body.trim_end());
        format!(
            "{doc}{hidden}#[rustfmt::skip]\n{allowed}\n{} {{\n{body}{}}}\n",
            heading.trim_start(),
            self.unindented
        )
    }
}

/// Indents each line by one level, and ends it.
pub(super) fn indent(text: &str) -> String {
    text.lines()
        .map(|line| if line.is_empty() { "\n".into() } else { format!("{INDENT}{line}\n") })
        .collect()
}

/// `open`, the items with commas and `close`: on one line if they fit at this depth, else filled.
pub(super) fn list<S: AsRef<str>>(open: &str, items: &[S], close: &str, depth: usize) -> String {
    let items: Vec<_> = items.iter().map(AsRef::as_ref).collect();
    let line = format!("{open}{}{close}", items.join(", "));
    if fits(&line, depth) || items.is_empty() {
        return line;
    }
    let mut words: Vec<_> = items.iter().map(|item| format!("{item},")).collect();
    words.last_mut().map(String::pop);
    let filled = wrap(&words, WIDTH - (depth + 1) * INDENT.len(), "");
    format!("{}\n{}{}", open.trim_end(), indent(&filled), close.trim_start())
}

/// `start { a, b }`, laid out as a [`list`].
pub(super) fn braced<S: AsRef<str>>(start: &str, items: &[S], depth: usize) -> String {
    match items {
        [] => format!("{start} {{}}"),
        _ => list(&format!("{start} {{ "), items, " }", depth),
    }
}

/// Whether a line is short enough at this depth of indentation.
pub(super) fn fits(line: &str, depth: usize) -> bool {
    depth * INDENT.len() + line.chars().count() <= WIDTH
}

/// `start` and `rest` on one line if they fit at this depth, else `rest` indented below.
pub(super) fn joined(start: &str, rest: &str, depth: usize) -> String {
    let line = format!("{start} {rest}");
    if fits(&line, depth) { line } else { format!("{start}\n{}", indent(rest).trim_end()) }
}
