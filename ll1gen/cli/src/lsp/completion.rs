//! The words that can be written at a position.

use std::collections::BTreeSet;

use gen_lsp_types::{CompletionItem, CompletionItemKind, MarkupContent, Position, TextEdit};
use ll1gen::internal::syntax::{Kind, Lexeme};
use ll1gen_runtime::Span;

use super::client::{Client, Kinds};
use super::directives::{self, DIRECTIVES};
use super::index::{Namespace, Sort};
use super::markup::Markup;
use super::snapshot::File;

/// Something to offer.
#[derive(Clone, Copy)]
enum Offer {
    Directives,
    Words(&'static [&'static str]),
    Names(Sort),
    /// The parameters of the template that starts at this offset.
    Parameters(usize),
    /// Names that are used but not defined, for the start of a new rule.
    Undefined,
    /// Files to import.
    Paths,
}

pub fn complete(file: File<'_>, position: Position, client: &Client) -> Vec<CompletionItem> {
    let offset = file.offset(position);
    let before = file.tree.lexemes.partition_point(|lexeme| lexeme.span.start() < offset);
    let (typed, offers) = what_fits(file, &file.tree.lexemes[..before], offset);
    let range = file.range(typed);
    let items = offers.into_iter().flat_map(|offer| items(file, offer, typed, client));
    let with_edit = |item: CompletionItem| CompletionItem {
        text_edit: Some(TextEdit { range, new_text: item.label.clone() }.into()),
        ..item
    };
    items.map(with_edit).collect()
}

/// The part of a word that has been typed, and what to offer in its place.
fn what_fits(file: File<'_>, before: &[Lexeme], offset: usize) -> (Span, Vec<Offer>) {
    let last = |length: usize| Span::new(offset - length..offset);
    let Some((current, earlier)) = before.split_last() else {
        return (last(0), vec![Offer::Directives]);
    };
    let typed = file.source.slice(Span::new(current.span.start()..offset));
    let is_import = matches!(*statement(file, earlier), [("%import", _)]);
    let is_inside = offset < current.span.end();
    match current.kind {
        Kind::Name => (last(typed.len()), after(&statement(file, earlier))),
        Kind::Directive | Kind::SameLine | Kind::Adjacent | Kind::Invalid
            if typed.starts_with('%') =>
        {
            (
                last(typed.len()),
                vec![
                    Offer::Directives,
                    Offer::Words(&["%empty", "%same_line", "%adjacent", "%else"]),
                ],
            )
        }
        Kind::Literal | Kind::Invalid if is_import && typed.starts_with(['"', '\'']) => {
            (last(typed.len() - 1), vec![Offer::Paths])
        }
        Kind::Pattern if is_inside => {
            let stem = typed.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
            let sorts: &[_] = if stem.ends_with("(?&") {
                &[Sort::Fragment, Sort::Token, Sort::Skip]
            } else {
                &[]
            };
            (last(typed.len() - stem.len()), sorts.iter().copied().map(Offer::Names).collect())
        }
        Kind::Comment | Kind::Literal | Kind::Pattern | Kind::Invalid => (last(0), Vec::new()),
        _ => (last(0), after(&statement(file, before))),
    }
}

/// The words and their offsets since the start of the statement that these lexemes end in.
///
/// In a block that is the block's head up to its `{`, and then the last line of the block.
fn statement<'a>(file: File<'a>, lexemes: &[Lexeme]) -> Vec<(&'a str, usize)> {
    let (mut words, mut head_length) = (Vec::new(), 0);
    for lexeme in lexemes.iter().filter(|lexeme| !lexeme.kind.is_trivia()) {
        words.push((file.source.slice(lexeme.span), lexeme.span.start()));
        match lexeme.kind {
            Kind::OpenBrace => {
                // Blocks do not nest, so an earlier one has lost its `}`.
                words.drain(..head_length);
                head_length = words.len();
            }
            Kind::CloseBrace => (words, head_length) = (Vec::new(), 0),
            Kind::Semicolon => words.truncate(head_length),
            _ => {}
        }
    }
    words
}

/// What can follow these words of a statement.
fn after(statement: &[(&str, usize)]) -> Vec<Offer> {
    use Offer::{Names, Words};
    let words: Vec<_> = statement.iter().map(|&(word, _)| word).collect();
    let (rules, tokens, sets) = (Names(Sort::Rule), Names(Sort::Token), Names(Sort::Set));
    let is_in_flags = words.iter().rfind(|word| matches!(**word, "[" | "]")) == Some(&"[");
    match words[..] {
        [] => vec![Offer::Directives, Offer::Undefined],
        ["%mode", _, "{"] => vec![Words(&["%token", "%skip", "%else"])],
        ["%mode", _, "{", "%else"] => vec![Words(&["pop", "goto"])],
        ["%mode", _, "{", ..] => after(&statement[3..]),
        ["%token" | "%skip", _, "=" | "|=", .., "push" | "goto"] | ["%else", "goto"] => {
            vec![Names(Sort::Mode), Words(&["main"])]
        }
        ["%token" | "%skip", _, "=" | "|=", _, ..] => {
            vec![Words(&["push", "pop", "goto", "more", "until", "nested"])]
        }
        ["%start" | "%prefer", ..] | ["%precedence"] | [_, "as" | "like"] => vec![rules],
        ["%precedence", _, "{"] => vec![Words(&["left", "right", "nonassoc", "prefix", "postfix"])],
        ["%precedence", _, "{", ..] => vec![tokens, sets, Names(Sort::Variant), rules],
        ["%soft", _, ..] if !words.contains(&"for") => vec![tokens, Words(&["for"])],
        ["%layout", _, _, _] => vec![Words(&["except"])],
        ["%newline", _] => vec![Words(&["after"])],
        ["%set", _, .., "*"] => vec![Words(&["for"])],
        ["%insert", _, "=", _] => vec![Words(&["before"])],
        ["%layout", _, _, _, _, ..] | ["%soft", ..] => vec![tokens],
        ["%newline" | "%set" | "%insert", _, _, ..]
        | ["%split" | "%contextual" | "%greedy", ..] => vec![tokens, sets],
        ["%describe"] => vec![rules, tokens, sets, Names(Sort::Skip)],
        ["%mistake", ..] if words.contains(&"=>") && !words.contains(&"say") => {
            vec![Words(&["say"])]
        }
        [first, ..] if first.starts_with('%') => Vec::new(),
        [_] => vec![Words(&["as", "like"])],
        [.., "=>"] => Vec::new(),
        [..] if is_in_flags => vec![Names(Sort::Flag)],
        [..] => {
            let parameters = Offer::Parameters(statement[0].1);
            vec![parameters, rules, tokens, sets, Names(Sort::Template), Words(&["error"])]
        }
    }
}

fn items(file: File<'_>, offer: Offer, typed: Span, client: &Client) -> Vec<CompletionItem> {
    let (index, markup) = (&file.snapshot.index, client.completion_markup);
    let kind = |sort| kind(sort, &client.completion_kinds);
    match offer {
        Offer::Directives => Vec::from(DIRECTIVES.map(|(word, ..)| {
            item(
                word,
                CompletionItemKind::Keyword,
                directives::describe(word, markup).map(|text| (markup, text)),
            )
        })),
        Offer::Words(words) => {
            words.iter().map(|word| item(word, CompletionItemKind::Keyword, None)).collect()
        }
        Offer::Names(sort) => {
            let mut seen = BTreeSet::new();
            let names = index.definitions().filter(|(one, own)| {
                own.sort == sort
                    && one.key.namespace != Namespace::Literal
                    && seen.insert(&one.key.name)
            });
            let doc = |lines: &[String]| (!lines.is_empty()).then(|| (markup, lines.join("\n")));
            names.map(|(one, own)| item(&one.key.name, kind(sort), doc(&own.doc))).collect()
        }
        Offer::Parameters(start) => {
            let names = index.definitions();
            let own =
                names.filter(|(_, own)| own.sort == Sort::Parameter && own.extent.start() == start);
            own.map(|(one, own)| item(&one.key.name, kind(own.sort), None)).collect()
        }
        Offer::Undefined => {
            let unknown = index.all().iter().filter(|one| {
                one.key.namespace == Namespace::Symbol
                    && one.key.name != "error"
                    && one.span.start() != typed.start()
                    && index.definition(&one.key).is_none()
            });
            let names: BTreeSet<_> = unknown.map(|one| &one.key.name).collect();
            names.into_iter().map(|name| item(name, kind(Sort::Rule), None)).collect()
        }
        Offer::Paths => paths(file, file.source.slice(typed), &client.completion_kinds),
    }
}

/// The grammars and folders in the folder that has been typed so far.
fn paths(file: File<'_>, typed: &str, kinds: &Kinds) -> Vec<CompletionItem> {
    let folder = &typed[..typed.rfind('/').map_or(0, |slash| slash + 1)];
    let entries = file.source.path().with_file_name(folder).read_dir();
    let mut items = Vec::new();
    for entry in entries.into_iter().flatten().flatten() {
        let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
        if path.is_dir() && !name.starts_with('.') {
            let kind = kinds.choose(CompletionItemKind::Folder, CompletionItemKind::File);
            items.push(item(&format!("{folder}{name}/"), kind, None));
        } else if name.ends_with(".ll1") && path != file.source.path() {
            items.push(item(&format!("{folder}{name}"), CompletionItemKind::File, None));
        }
    }
    items.sort_by(|a, b| a.label.cmp(&b.label));
    items
}

fn kind(sort: Sort, kinds: &Kinds) -> CompletionItemKind {
    use CompletionItemKind as Kind;
    match sort {
        Sort::Rule | Sort::Template => Kind::Function,
        Sort::Token | Sort::Skip | Sort::Set => kinds.choose(Kind::Constant, Kind::Value),
        Sort::Fragment | Sort::Flag => Kind::Variable,
        Sort::Mode => Kind::Module,
        Sort::Parameter => kinds.choose(Kind::TypeParameter, Kind::Variable),
        Sort::Variant => kinds.choose(Kind::EnumMember, Kind::Field),
        Sort::Label => Kind::Field,
    }
}

fn item(label: &str, kind: CompletionItemKind, doc: Option<(Markup, String)>) -> CompletionItem {
    let documentation = doc.map(|(markup, value)| match markup {
        Markup::Plain => value.into(),
        Markup::Markdown => MarkupContent { kind: markup.kind(), value }.into(),
    });
    CompletionItem { label: label.into(), kind: Some(kind), documentation, ..Default::default() }
}
