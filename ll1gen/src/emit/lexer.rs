//! The tokens, as an enum from which logos derives the lexer.

use std::collections::BTreeSet;

use ll1gen_runtime::internal::is_hidden;

use super::doc;
use super::layout::{Module, fits, indent, list};
use super::options::{Backend, Options};
use crate::grammar::{Definition, Delimiters, Grammar, Token, TokenId};
use crate::lexicon::{LexerStrategy, LogosRule, has_case};
use crate::shape::names::{self, Taken};
use crate::support::text::{raw_string, rust_string};
use crate::written::Written;

const ALLOWED: &[&str] = &[
    "dead_code",
    "non_camel_case_types",
    "clippy::doc_lazy_continuation",
    "clippy::doc_link_with_quotes",
    "clippy::doc_markdown",
    "clippy::doc_overindented_list_items",
    "clippy::enum_variant_names",
    "clippy::unicode_not_nfc",
    "rustdoc::bare_urls",
    "rustdoc::broken_intra_doc_links",
];

/// The variant of each token that the lexer knows. Named tokens choose first.
pub(super) fn variant_names(grammar: &Grammar) -> Vec<String> {
    let mut taken = Taken::default();
    let mut tokens: Vec<_> = grammar.lexed_tokens().iter().enumerate().collect();
    tokens.sort_by_key(|(_, token)| token.name.is_none());
    let mut names = vec![String::new(); tokens.len()];
    for (index, token) in tokens {
        let name = names::upper_camel(&names::token_word(token));
        let is_keyword_too = token.name.is_none() && taken.contains(&name);
        names[index] = taken.claim_camel(&if is_keyword_too {
            name.trim_end_matches('_').to_owned() + "Literal"
        } else {
            name
        });
    }
    names
}

pub(super) fn module(written: &Written, names: &[String], options: &Options) -> Module {
    let Written { grammar, lexicon, .. } = written;
    let visibility = options.visibility.keyword();
    let strategy = lexicon.strategy(grammar);
    let (variants, callbacks) = variants(grammar, &strategy, names);
    let has_lexicon = strategy.is_context_sensitive || strategy.left_to_lexicon.is_some();
    let needs_parser = lexicon.loaded.is_contextual()
        || !grammar.splits.is_empty()
        || !grammar.insertions.is_empty();
    let mut constants = vec![first_bytes(&strategy, names)];
    constants.extend(keywords(grammar, &strategy, names));
    let is_asked_for = options.backend == Backend::RecursiveDescent || options.has_lossless_tree;
    if has_lexicon || needs_parser || is_asked_for {
        let all: String = names.iter().map(|name| format!("Self::{name},\n")).collect();
        constants.push(format!("const ALL: &'static [Self] = &[\n{}];\n", indent(&all)));
    }
    if strategy.is_context_sensitive {
        constants.push("const IS_CONTEXT_SENSITIVE: bool = true;\n".into());
    }
    if written.reads_gaps() {
        constants.push("const READS_GAPS: bool = true;\n".into());
    }
    if has_lexicon {
        constants
            .push("const LEXICON: Option<fn() -> &'static v2::Lexicon> = Some(lexicon);\n".into());
    }
    let constants = indent(&constants.join("\n"));
    let tokens = match needs_parser {
        true => {
            format!("v2::parsed_tokens!(text, {})", rust_string(grammar.name(grammar.starts[0])))
        }
        false => "v2::tokens(text)".into(),
    };
    let body = format!(
        "use ll1gen_runtime::v2::{{self, logos}};

/// Every token of a text, with white space and comments, so that no byte is left out.
#[must_use]
{visibility} fn tokens(text: &str) -> ll1gen_runtime::Pieces<'_, TokenKind> {{
    {tokens}
}}

/// A kind of token.
#[derive(logos::Logos, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[logos(crate = logos, extras = v2::Mode)]
{visibility} enum TokenKind {{
{}}}

impl v2::TokenKind for TokenKind {{
{constants}
    fn index(self) -> u32 {{
        self as u32
    }}
}}
{callbacks}",
        indent(&variants)
    );
    Module {
        doc: "The tokens, for formatters and highlighters.",
        visibility,
        name: "lexer",
        allowed: ALLOWED,
        body,
        unindented: if has_lexicon { lexicon_call(&lexicon.text) } else { String::new() },
        ..Module::default()
    }
}

/// The variants of the enum, and the callbacks that their attributes name.
fn variants(grammar: &Grammar, strategy: &LexerStrategy<'_>, names: &[String]) -> (String, String) {
    let (mut variants, mut callbacks, mut taken) = (String::new(), String::new(), Taken::default());
    for (id, token) in TokenId::enumerate(grammar.lexed_tokens()) {
        let about =
            doc::paragraphs([doc::from_grammar(&token.doc), doc::notation(&[token.written()], 2)]);
        variants += &doc::comment(&about);
        if let Some(rule) = strategy.logos[id] {
            let callback = match &rule.pattern.matcher.definition {
                Definition::Delimited(ends) => {
                    let name = taken.claim_snake(&format!("close_{}", names::snake(&names[id])));
                    callbacks += &closer(&name, token, ends, grammar.ignores_case);
                    Some(name)
                }
                _ if rule.hides_keywords => {
                    Some(format!("|name| v2::keyword(name).unwrap_or(TokenKind::{})", names[id]))
                }
                _ => token.is_skipped.then(|| "v2::skip".into()),
            };
            variants += &(attribute(rule, grammar.ignores_case, callback) + "\n");
        } else if strategy.left_to_lexicon == Some(id) && !strategy.is_context_sensitive {
            // The callback gives the variant, so any one can carry this rule for all.
            variants += "#[regex(\"(?s).\", v2::by_lexicon, priority = 0)]\n";
        }
        variants += &format!("{},\n", names[id]);
    }
    (variants, callbacks)
}

fn lexicon_call(text: &str) -> String {
    let text = format!("\n{text}");
    let literal = raw_string(&text).unwrap_or_else(|| rust_string(&text));
    format!(
        "\n    // All tokens as tables, for what logos does not read.\n    v2::lexicon!({literal});\n"
    )
}

fn keywords(grammar: &Grammar, strategy: &LexerStrategy<'_>, names: &[String]) -> Option<String> {
    let line = |&(token, text): &(TokenId, &str)| {
        let text = if grammar.ignores_case { text.to_ascii_lowercase() } else { text.into() };
        format!("{} => {},\n", rust_string(&text), names[token])
    };
    let lines = indent(&strategy.keywords.iter().map(line).collect::<String>());
    let case = if grammar.ignores_case { "any_case" } else { "exact" };
    (!lines.is_empty()).then(|| {
        format!("const KEYWORDS: &'static v2::Keywords<Self> = v2::keywords![{case}:\n{lines}];\n")
    })
}

fn first_bytes(strategy: &LexerStrategy<'_>, names: &[String]) -> String {
    let found = &strategy.first_bytes;
    let bytes = |text: &str| format!("b\"{}\"", text.as_bytes().escape_ascii());
    let token = |&(c, token): &(char, TokenId)| {
        let byte = if c == '"' { c.into() } else { (c as u8).escape_ascii().to_string() };
        format!("(b'{byte}', Self::{} as u16),\n", names[token])
    };
    let comment =
        |(opener, unless): &(String, String)| format!("({}, {}),\n", bytes(opener), bytes(unless));
    let mut text = format!(
        "const FIRST_BYTES: &'static v2::FirstBytes = &v2::FirstBytes::new({}, &[\n{}])",
        bytes(&found.blanks),
        indent(&found.singles.iter().map(token).collect::<String>())
    );
    let quotes: String = found.quotes.iter().map(token).collect();
    for (method, lines) in
        [("quotes", quotes), ("comments", found.comments.iter().map(comment).collect())]
    {
        if !lines.is_empty() {
            text += &format!(".{method}(&[\n{}])", indent(&lines));
        }
    }
    if !found.signs.is_empty() {
        let signs: String = found.signs.iter().map(token).collect();
        text += &format!(".signs(&[\n{}], {})", indent(&signs), bytes(&ranges(&found.after_sign)));
    }
    if !found.escapes.is_empty() {
        text += &format!("\n    .escapes({})", bytes(&found.escapes));
    }
    if let Some(words) = &found.words {
        let sets = [&words.first, &words.rest, &words.unless].map(|set| bytes(&ranges(set)));
        text += &format!("\n    .words(Self::{} as u16, {})", names[words.name], sets.join(", "));
    }
    if let Some(numbers) = &found.numbers {
        let position = |token: TokenId| format!("Self::{} as u16", names[token]);
        let fraction =
            numbers.fraction.map_or("None".into(), |own| format!("Some({})", position(own)));
        let first = bytes(&ranges(&numbers.first));
        text += &format!("\n    .numbers({first}, {}, {fraction})", position(numbers.whole));
    }
    text + ";\n"
}

/// ASCII characters as `FirstBytes::words` takes them: `-0-9_a-z`.
fn ranges(set: &BTreeSet<char>) -> String {
    let others: Vec<_> = set.iter().copied().filter(|&c| c != '-').collect();
    let runs = others.chunk_by(|&a, &b| a as u32 + 1 == b as u32).map(|run| match run {
        [first, _, .., last] => format!("{first}-{last}"),
        short => short.iter().collect(),
    });
    set.contains(&'-').then(|| "-".to_owned()).into_iter().chain(runs).collect()
}

fn attribute(rule: LogosRule<'_>, ignores_case: bool, callback: Option<String>) -> String {
    let (kind, mut arguments) = match rule.pattern.literal() {
        Some(text) => ("token", vec![rust_string(text)]),
        None => ("regex", vec![pattern(&rule.pattern.regex)]),
    };
    arguments.extend(callback);
    arguments.push(format!("priority = {}", rule.priority));
    arguments.extend(match rule.pattern.literal() {
        Some(text) => (ignores_case && has_case(text)).then(|| "ignore(case)".into()),
        None => Some("allow_greedy = true".into()),
    });
    let line = format!("#[{kind}({})]", arguments.join(", "));
    if fits(&line, 2) {
        line
    } else {
        format!("#[{kind}(\n    {},\n    {}\n)]", arguments[0], arguments[1..].join(", "))
    }
}

/// A pattern as a string literal on one line, in a form that logos takes as it stands.
fn pattern(text: &str) -> String {
    // logos would read `(?&name)` as a reference, even inside a character class.
    let parts: Vec<_> = text.split("(?&").collect();
    let text = parts[1..].iter().fold(parts[0].to_owned(), |text, part| {
        text + if part.starts_with('&') { "(?&" } else { "(?\\&" } + part
    });
    let needs_raw = text.contains(['\\', '"']) && !text.contains(is_hidden);
    raw_string(&text).filter(|_| needs_raw).unwrap_or_else(|| rust_string(&text))
}

/// The callback that finds the end of a delimited token.
fn closer(name: &str, token: &Token, ends: &Delimiters, ignores_case: bool) -> String {
    let [opener_start, opener_end, closer_start, closer_end] =
        [&ends.opener[0], &ends.opener[1], &ends.closer[0], &ends.closer[1]]
            .map(|text| rust_string(text));
    let kind = if ends.nests { "nested" } else { "until" };
    let mut calls =
        vec![format!("v2::Delimited::{kind}({}, {closer_start})", rust_string(&token.written()))];
    calls.extend(
        ends.fence.as_ref().map(|_| format!(".fenced({opener_start}, {opener_end}, {closer_end})")),
    );
    calls.extend(ignores_case.then(|| ".ignoring_case()".into()));
    let value =
        if fits(&calls.concat(), 4) { calls.concat() } else { calls.join("\n            ") };
    let (result, call) = if token.is_skipped {
        ("logos::FilterResult<(), ()>", "close_and_skip")
    } else {
        ("bool", "close")
    };
    let heading = list(
        &format!("fn {name}("),
        &["lexer: &mut logos::Lexer<'_, TokenKind>"],
        &format!(") -> {result} {{"),
        1,
    );
    format!(
        "\n{heading}\n    const TOKEN: v2::Delimited<'static> =\n        {value};\n    \
         v2::{call}(lexer, &TOKEN)\n}}\n"
    )
}
