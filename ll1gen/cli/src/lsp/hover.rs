//! What the editor shows of the word under the pointer.

use std::sync::Arc;

use gen_lsp_types::{Hover, MarkupContent, Position};
use ll1gen::internal::bnf::{NonterminalId, Shortest, Symbol};
use ll1gen::internal::grammar::{RuleId, TokenId};
use ll1gen::internal::{Written, rust_types};

use super::directives;
use super::index::{Declared, Occurrence, Sort};
use super::markup::Markup;
use super::snapshot::File;
use crate::views::plain::{Facts, Plain, Repeats};

/// A longer set or input is not listed in full.
const MAX_TOKENS: usize = 100;
/// A longer definition is cut off.
const MAX_LINES: usize = 12;

/// `earlier` stands in for a grammar whose mistakes keep it from being analysed.
pub fn hover(
    file: File<'_>,
    position: Position,
    earlier: Option<Arc<Written>>,
    markup: Markup,
) -> Option<Hover> {
    let (span, value) = match file.occurrence_at(position) {
        Some(occurrence) => (occurrence.span, describe(file, occurrence, earlier, markup)?),
        None => {
            let offset = file.offset(position);
            let word = file.tree.lexemes.iter().find(|one| one.span.range().contains(&offset))?;
            (word.span, directives::describe(file.source.slice(word.span), markup)?)
        }
    };
    let contents = MarkupContent { kind: markup.kind(), value }.into();
    Some(Hover { contents, range: Some(file.range(span)) })
}

fn describe(
    file: File<'_>,
    name: &Occurrence,
    earlier: Option<Arc<Written>>,
    markup: Markup,
) -> Option<String> {
    let snapshot = file.snapshot;
    let Declared { sort, extent, doc } =
        name.defines.as_ref().or_else(|| snapshot.index.definition(&name.key))?;
    let mut lines: Vec<_> = snapshot.files.sources.slice(*extent).lines().collect();
    if lines.len() > MAX_LINES {
        lines.splice(MAX_LINES.., ["    …"]);
    }
    let mut parts = vec![markup.code_block("ll1", &lines.join("\n")), doc.join("\n")];
    if *sort == Sort::Rule {
        let (written, remark) = match snapshot.written() {
            Some(written) => (Some(written), String::new()),
            None => (earlier, markup.emphasis("As it was before the grammar had errors:")),
        };
        if let Some(facts) = written.and_then(|written| facts(&written, &name.key.name, markup)) {
            parts.extend([remark, facts]);
        }
    }
    parts.retain(|part| !part.is_empty());
    Some(parts.join("\n\n"))
}

/// A rule's Rust type, its sets, and a shortest input.
fn facts(written: &Written, name: &str, markup: Markup) -> Option<String> {
    let grammar = &written.grammar;
    let rule = grammar.rules.iter().position(|rule| rule.name.value == name)?;
    let (plain, nonterminal) =
        (Plain::as_written(written, Repeats::Right), NonterminalId::new(rule));
    let Facts { is_nullable, first, follow } = plain.facts(RuleId::new(rule));
    let set = |tokens: &[TokenId], has_empty: bool| {
        let mut words = plain.names.tokens(tokens);
        if words.len() > MAX_TOKENS {
            words.splice(MAX_TOKENS.., ["…".into()]);
        }
        words.extend(has_empty.then(|| "ε".into()));
        if words.is_empty() { "none".into() } else { markup.code_span(&words.join(" ")) }
    };

    let (shortest, start) = (Shortest::new(plain.bnf()), [Symbol::Nonterminal(nonterminal)]);
    let input = match shortest.length(start) {
        None => "none".into(),
        Some(0) => "the empty text".into(),
        Some(length) if length > MAX_TOKENS as u64 => format!("{length} tokens"),
        Some(_) => {
            let tokens = shortest.input(plain.bnf(), start.into_iter()).into_iter();
            let tokens = tokens.map(|own| plain.bnf().alphabet.word(own));
            let word = |token: TokenId| match grammar.tokens[token].literal() {
                Some(text) if !text.contains(char::is_control) => text.into(),
                _ => plain.names.word(token),
            };
            markup.code_span(&tokens.map(word).collect::<Vec<String>>().join(" "))
        }
    };
    Some(format!(
        "{}\n\nFIRST: {}\n\nFOLLOW: {}\n\nA shortest input: {input}",
        markup.code_block("rust", &rust_types(written, RuleId::new(rule))),
        set(&first, is_nullable),
        set(&follow, false),
    ))
}
