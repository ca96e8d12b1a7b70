//! Colours that need to know what a name stands for.

use gen_lsp_types::{Position, SemanticToken, SemanticTokensLegend};
use ll1gen::internal::syntax::{Kind, Lexeme};
use ll1gen_runtime::Span;

use super::client::Client;
use super::index::{KEYWORDS, Namespace, Occurrence, Sort};
use super::snapshot::File;

/// The protocol's standard types, in the order of `TYPE_NAMES`.
#[derive(Clone, Copy)]
enum Highlight {
    Comment,
    Keyword,
    String,
    Regexp,
    Number,
    Operator,
    Function,
    Macro,
    Type,
    Variable,
    Namespace,
    Parameter,
    EnumMember,
    Property,
}

const TYPE_NAMES: &str = "comment keyword string regexp number operator function macro type \
                          variable namespace parameter enumMember property";

/// The bit of the one modifier.
const DECLARATION: u32 = 1;
const DECLARATION_NAME: &str = "declaration";

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPE_NAMES.split(' ').map(String::from).collect(),
        token_modifiers: vec![DECLARATION_NAME.into()],
    }
}

/// A client need not take tokens that span lines or overlap, so there are none.
pub fn tokens(file: File<'_>, client: &Client) -> Vec<SemanticToken> {
    let is_known: Vec<_> =
        TYPE_NAMES.split(' ').map(|name| client.token_types.allows(name)).collect();
    let known_modifiers =
        if client.token_modifiers.allows(DECLARATION_NAME) { DECLARATION } else { 0 };
    let (mut tokens, mut last) = (Vec::new(), Position::default());
    let parts = file.tree.lexemes.iter().flat_map(|&one| colours(file, one));
    for (span, kind, modifiers) in parts.filter(|&(_, kind, _)| is_known[kind as usize]) {
        for range in file.lines.ranges_by_line(file.bytes(span)) {
            let delta_line = range.start.line - last.line;
            tokens.push(SemanticToken {
                delta_line,
                delta_start: range.start.character
                    - if delta_line == 0 { last.character } else { 0 },
                length: range.end.character - range.start.character,
                token_type: kind as u32,
                token_modifiers_bitset: modifiers & known_modifiers,
            });
            last = range.start;
        }
    }
    tokens
}

/// The coloured parts of a lexeme, each with its modifiers.
fn colours(file: File<'_>, Lexeme { kind, span }: Lexeme) -> Vec<(Span, Highlight, u32)> {
    let names = file.snapshot.index.within(span);
    let plain = match (kind, names) {
        (Kind::Name, [name]) => return Vec::from_iter(colour_of_name(file, name)),
        (Kind::Pattern, fragments) => {
            let (mut parts, mut start) = (Vec::new(), span.start());
            for fragment in fragments {
                parts.push((Span::new(start..fragment.span.start()), Highlight::Regexp, 0));
                parts.push(colour_of_name(file, fragment).unwrap_or((
                    fragment.span,
                    Highlight::Variable,
                    0,
                )));
                start = fragment.span.end();
            }
            parts.push((Span::new(start..span.end()), Highlight::Regexp, 0));
            return parts;
        }
        (Kind::Name, _) if KEYWORDS.contains(&file.source.slice(span)) => Highlight::Keyword,
        (Kind::Directive | Kind::Empty | Kind::SameLine | Kind::Adjacent, _) => Highlight::Keyword,
        (Kind::Comment, _) => Highlight::Comment,
        (Kind::Literal, _) => Highlight::String,
        (Kind::Number, _) => Highlight::Number,
        (Kind::Equals | Kind::Sign | Kind::BarEquals | Kind::Arrow | Kind::Bar, _)
        | (Kind::Question | Kind::Star | Kind::Plus | Kind::Tilde | Kind::Bang | Kind::Minus, _) => {
            Highlight::Operator
        }
        _ => return Vec::new(),
    };
    vec![(span, plain, 0)]
}

/// `None` for an unknown name.
fn colour_of_name(file: File<'_>, name: &Occurrence) -> Option<(Span, Highlight, u32)> {
    let kind = match file.snapshot.index.definition(&name.key).map(|own| own.sort) {
        Some(Sort::Rule) => Highlight::Function,
        Some(Sort::Template) => Highlight::Macro,
        Some(Sort::Token | Sort::Skip | Sort::Set) => Highlight::Type,
        Some(Sort::Fragment) => Highlight::Variable,
        Some(Sort::Mode) => Highlight::Namespace,
        Some(Sort::Parameter | Sort::Flag) => Highlight::Parameter,
        Some(Sort::Variant) => Highlight::EnumMember,
        Some(Sort::Label) => Highlight::Property,
        None => match (&name.key.namespace, name.key.name.as_str()) {
            (Namespace::Mode, "main") => Highlight::Namespace,
            (Namespace::Symbol, "error") => Highlight::Keyword,
            _ => return None,
        },
    };
    Some((name.span, kind, if name.defines.is_some() { DECLARATION } else { 0 }))
}
