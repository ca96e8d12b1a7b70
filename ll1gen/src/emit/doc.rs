//! Doc comments from the user's text, which must not become a doc test, HTML or a hidden character.

use std::collections::HashSet;

use ll1gen_runtime::printable;

use super::layout::WIDTH;
use crate::support::text::wrap;

/// A grammar's doc comment as Markdown for rustdoc. Its code blocks become `text` blocks.
pub(super) fn from_grammar(lines: &[String]) -> Vec<String> {
    let (mut doc, mut is_in_block) = (Vec::new(), false);
    for line in lines {
        let line = printable(&line.replace('\t', "    ")).into_owned();
        if ["```", "~~~"].iter().any(|fence| line.trim_start().starts_with(fence)) {
            is_in_block = !is_in_block;
            doc.push(if is_in_block { "```text" } else { "```" }.into());
        } else {
            doc.push(if is_in_block { line } else { prose(&line) });
        }
    }
    doc.extend(is_in_block.then(|| "```".into()));
    let text = |line: &String| !line.is_empty();
    let ends = doc.iter().position(text).zip(doc.iter().rposition(text));
    ends.map_or(Vec::new(), |(first, last)| doc.drain(first..=last).collect())
}

fn prose(line: &str) -> String {
    // Four spaces would start a code block, and so would a fence in a list or a quotation.
    let mut line = line.replace("```", "\\`\\`\\`").replace("~~~", "\\~\\~\\~");
    while line.contains("    ") {
        line = line.replace("    ", "  ");
    }
    // Code spans are left as they are, but only where it is plain which parts those are.
    let is_plain = line.matches('`').count().is_multiple_of(2)
        && !line.contains("``")
        && !line.contains("\\`");
    let parts = line.split('`').enumerate();
    let parts =
        parts.map(
            |(index, part)| {
                if is_plain && index % 2 == 1 { part.into() } else { part.replace('<', "&lt;") }
            },
        );
    let parts: Vec<String> = parts.collect();
    // A backtick without its partner could pair up with one on another line.
    parts.join(if is_plain { "`" } else { "&#96;" }).replace("\\&#96;", "&#96;")
}

/// Words of the notation as a code span, in lines that fit a doc comment at this depth.
pub(super) fn notation(words: &[String], depth: usize) -> Vec<String> {
    let mut words: Vec<_> = words.iter().map(|word| word.replace('`', "\\x60")).collect();
    words[0].insert(0, '`');
    words.last_mut().into_iter().for_each(|last| last.push('`'));
    wrap(&words, WIDTH - 4 * depth - "/// ".len(), "").lines().map(Into::into).collect()
}

/// Paragraphs as the text of one doc comment.
pub(super) fn paragraphs(parts: impl IntoIterator<Item = Vec<String>>) -> String {
    let (mut parts, mut seen) =
        (Vec::from_iter(parts.into_iter().map(|lines| lines.join("\n"))), HashSet::new());
    // Layered rules often share a variant through alternatives that read the same.
    parts.retain(|part| !part.is_empty() && seen.insert(part.clone()));
    parts.join("\n\n")
}

/// Text as `///` lines.
pub(super) fn comment(text: &str) -> String {
    text.lines().map(|line| format!("/// {line}").trim_end().to_owned() + "\n").collect()
}

#[cfg(test)]
mod tests {
    use super::from_grammar;

    fn doc(text: &str) -> String {
        from_grammar(&text.lines().map(Into::into).collect::<Vec<_>>()).join("\n")
    }

    #[test]
    fn no_code_block_becomes_a_test() {
        assert_eq!(doc("a\n```rust\n    x<y\n"), "a\n```text\n    x<y\n```");
        assert_eq!(doc("a\n\n\tpanic!()"), "a\n\n  panic!()");
        assert_eq!(doc("> ```"), "> &#96;&#96;&#96;");
    }

    #[test]
    fn html_and_hidden_characters_stay_text() {
        assert_eq!(doc("<b> `a<b` \u{202E}"), "&lt;b> `a<b` \\u{202e}");
        assert_eq!(doc("` <b>"), "&#96; &lt;b>");
    }
}
