//! Putting a grammar's text into a page, where it stays text.

use ll1gen::internal::{SourceFile, Written};
use ll1gen_runtime::printable;
use railroad::svg::encode_minimal;

/// Code is laid out in lines of this many characters.
pub const WIDTH: usize = 96;

/// Text for an element. Line breaks and tabs stay; other invisible characters are spelt out.
pub fn text(text: &str) -> String {
    let lines = text.lines().map(|line| {
        let cells = line.split('\t').map(|cell| encode_minimal(&printable(cell)).into_owned());
        cells.collect::<Vec<_>>().join("\t")
    });
    lines.collect::<Vec<_>>().join("\n")
}

/// A file's name without its folders, so that the page does not tell where it was made.
pub fn file_name(file: &SourceFile) -> String {
    file.path().file_name().expect("the path is that of a file").to_string_lossy().into_owned()
}

/// The id of the element for a rule, a token or a row. It needs no escaping anywhere.
pub fn anchor(kind: &str, name: &str) -> String {
    let mut id = format!("{kind}-");
    for c in name.chars() {
        if c.is_ascii_alphanumeric() || c == '_' {
            id.push(c);
        } else {
            id += &format!("-{:x}-", u32::from(c));
        }
    }
    id
}

/// `label` as a link to the element with this anchor.
pub fn link(kind: &str, name: &str, label: &str) -> String {
    format!("<a href=\"#{}\">{}</a>", anchor(kind, name), text(label))
}

/// A doc comment as paragraphs.
pub fn doc(lines: &[String]) -> String {
    let paragraphs = lines.split(String::is_empty).filter(|lines| !lines.is_empty());
    paragraphs.map(|lines| format!("<p>{}</p>\n", inline(&lines.join(" ")))).collect()
}

/// Prose. Of Markdown it knows only `code`, so that none of it is markup.
pub fn inline(prose: &str) -> String {
    let is_paired = prose.matches('`').count().is_multiple_of(2);
    let parts = prose.split(|c| c == '`' && is_paired).enumerate().map(|(index, part)| {
        if index % 2 == 1 { format!("<code>{}</code>", text(part)) } else { text(part) }
    });
    parts.collect()
}

/// Rust source in which each type of the AST that a field holds links to its rule.
pub fn rust(written: &Written, code: &str) -> String {
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
    let linked = |piece: &str| {
        let name = piece.trim_end_matches(|c| !is_in_name(c));
        match written.shape.types.iter().find(|own| own.name == name) {
            Some(own) => {
                link("rule", written.grammar.name(own.rule), name) + &text(&piece[name.len()..])
            }
            None => text(piece),
        }
    };
    let line = |line: &str| match line.split_once(": ") {
        Some((field, held)) => {
            let pieces = held.split_inclusive(|c| !is_in_name(c));
            format!("{}: {}", text(field), pieces.map(linked).collect::<String>())
        }
        None => text(line),
    };
    // Between tags the quote of a lifetime needs no escape.
    code.lines().map(line).collect::<Vec<_>>().join("\n").replace("&#x27;", "'")
}
