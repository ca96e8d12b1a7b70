//! The tokens of the notation.

use ll1gen_runtime::internal::first_offset;
use ll1gen_runtime::{Span, printable};
use logos::{Lexer, Logos};

use crate::diagnostic::{Code, Diagnostic, Diagnostics};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\x0B\x0C]+")]
pub(super) enum Kind {
    /// Letters beyond ASCII are told apart by `word`: as a pattern they are slow to compile.
    #[regex(r"[A-Za-z_]|[^\x00-\x7F]", word)]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[regex(r#""(?:[^"\\\r\n]|\\[^\r\n])*"|'(?:[^'\\\r\n]|\\[^\r\n])*'"#)]
    Literal,
    #[regex(r#"r#*""#, raw_string)]
    Pattern,
    #[regex("%[A-Za-z_-]+")]
    Directive,
    #[token("%empty")]
    #[token("ε", epsilon, priority = 5)]
    Empty,
    #[token("=")]
    Equals,
    #[token("::=")]
    #[token("->")]
    #[token("→", priority = 5)]
    Sign,
    #[token(":")]
    Colon,
    #[token("=>")]
    Arrow,
    #[token(";")]
    Semicolon,
    #[token(",")]
    Comma,
    #[token("|")]
    Bar,
    #[token("?")]
    Question,
    #[token("*")]
    Star,
    #[token("+")]
    Plus,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[regex(r"//[^\r\n]*", allow_greedy = true)]
    #[token("/*", block_comment)]
    Comment,
    /// Text that is no token. It has been reported.
    Invalid,
    End,
}

#[derive(Debug)]
pub(super) struct Lexeme {
    pub kind: Kind,
    pub span: Span,
    /// The lines of the doc comment before it.
    pub doc: Vec<String>,
}

/// The tokens of a file, and its end.
pub(super) fn lex(text: &str, diagnostics: &mut Diagnostics) -> Vec<Lexeme> {
    let mut lexer = Kind::lexer(text);
    lexer.bump(first_offset(text));
    let (mut lexemes, mut doc) = (Vec::<Lexeme>::new(), Vec::new());
    while let Some(kind) = lexer.next() {
        let kind = kind.unwrap_or_else(|()| {
            skip_curly_quotation(&mut lexer);
            Kind::Invalid
        });
        let span = Span::new(lexer.span());
        match (kind, lexemes.last_mut()) {
            (Kind::Comment, _) => doc.extend(doc_line(lexer.slice())),
            (Kind::Invalid, Some(last)) if last.kind == kind && last.span.end() == span.start() => {
                last.span = last.span.to(span);
            }
            _ => lexemes.push(Lexeme { kind, span, doc: std::mem::take(&mut doc) }),
        }
    }
    // A statement's first such mistake is the cause of any others.
    for statement in lexemes.split(|lexeme| lexeme.kind == Kind::Semicolon) {
        let Some(invalid) = statement.iter().position(|lexeme| lexeme.kind == Kind::Invalid) else {
            continue;
        };
        let slice = |lexeme: &Lexeme| &text[lexeme.span.range()];
        let is_cut_short =
            |lexeme: &&Lexeme| lexeme.kind == Kind::Pattern && slice(lexeme).ends_with("\\\"");
        diagnostics.push(match statement[..invalid].iter().find(is_cut_short) {
            Some(pattern) => {
                Diagnostic::new(Code::Syntax, pattern.span, "this pattern ends at `\\\"`")
                    .help("a raw string has no escapes: to hold a quote, write it r#\"...\"#")
            }
            None => explain(slice(&statement[invalid]), statement[invalid].span),
        });
    }
    lexemes.push(Lexeme { kind: Kind::End, span: Span::new(text.len()..text.len()), doc });
    lexemes
}

fn word(lexer: &mut Lexer<'_, Kind>) -> bool {
    if !lexer.slice().starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return false;
    }
    let rest = lexer.remainder();
    let after = rest.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    lexer.bump(rest.len() - after.trim_start_matches('\'').len());
    true
}

/// `ε` alone is the empty alternative, but a name may start with it.
fn epsilon(lexer: &mut Lexer<'_, Kind>) -> Kind {
    word(lexer);
    if lexer.slice() == "ε" { Kind::Empty } else { Kind::Name }
}

fn raw_string(lexer: &mut Lexer<'_, Kind>) -> bool {
    let closer = format!("\"{}", lexer.slice().trim_matches(['r', '"']));
    take_through(lexer, &closer)
}

fn block_comment(lexer: &mut Lexer<'_, Kind>) -> bool {
    take_through(lexer, "*/")
}

fn take_through(lexer: &mut Lexer<'_, Kind>, closer: &str) -> bool {
    let end = lexer.remainder().find(closer).map(|at| at + closer.len());
    lexer.bump(end.unwrap_or(lexer.remainder().len()));
    end.is_some()
}

fn doc_line(comment: &str) -> Option<String> {
    let line = comment.strip_prefix("///").filter(|line| !line.starts_with('/'))?;
    Some(line.strip_prefix([' ', '\t']).unwrap_or(line).trim_end().into())
}

const CURLY_QUOTES: [char; 6] = ['“', '”', '„', '‘', '’', '′'];

/// Takes `“;”` as one mistake, so that what it quotes causes no more.
fn skip_curly_quotation(lexer: &mut Lexer<'_, Kind>) {
    let mut line = lexer.remainder().char_indices().take(200).take_while(|&(_, c)| c != '\n');
    if lexer.slice().starts_with(CURLY_QUOTES)
        && let Some((at, quote)) = line.find(|(_, c)| CURLY_QUOTES.contains(c))
    {
        lexer.bump(at + quote.len_utf8());
    }
}

fn explain(invalid: &str, span: Span) -> Diagnostic {
    let first = invalid.chars().next().unwrap_or_default();
    let unexpected = format!("unexpected character `{}`", printable(&first.to_string()));
    let (message, help) = match first {
        '"' | '\'' => ("this literal is not closed on its line", "write a line break as `\\n`"),
        'r' => {
            ("this pattern is never closed", "end it with `\"` and as many `#` as it starts with")
        }
        '/' if invalid.starts_with("/*") => ("this comment is never closed", "end it with `*/`"),
        '/' => (&*unexpected, "alternatives are parted by `|`, and a pattern is written r\"...\""),
        '[' | ']' => {
            (&*unexpected, "write an optional part as `(...)?`, and characters as a %token")
        }
        '<' | '>' => (&*unexpected, "write a rule's name without angle brackets"),
        '-' => (&*unexpected, "a name cannot hold `-`: write `_`, or put a literal in quotes"),
        '#' => (&*unexpected, "a comment starts with `//`"),
        '\u{A0}' | '\u{202F}' => ("this is a no-break space", "write a plain space"),
        _ if CURLY_QUOTES.contains(&first) => {
            ("curly quotes, as word processors write them", "write straight quotes: \" or '")
        }
        _ => (&*unexpected, "if the parser is to match it, put it in quotes"),
    };
    Diagnostic::new(Code::Syntax, span, message).help(help)
}
