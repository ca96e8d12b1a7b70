//! The lexemes of the notation: its tokens, and the blanks and comments between them.

use ll1gen_runtime::Span;
use ll1gen_runtime::internal::{first_offset, in_quotes};
use logos::{Lexer, Logos};
use unicode_ident::{is_xid_continue, is_xid_start};

use crate::diagnostic::source::SourceFile;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};

/// What a lexeme is.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Kind {
    /// White space with its line ends, or a byte order mark.
    #[regex(r"[ \t\r\n\x0B\x0C]+")]
    Blank,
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
    #[token("%same_line")]
    SameLine,
    #[token("%adjacent")]
    Adjacent,
    #[token("=")]
    Equals,
    #[token("::=")]
    #[token("->")]
    #[token("→", priority = 5)]
    Sign,
    #[token("|=")]
    BarEquals,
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
    #[token("~")]
    Tilde,
    #[token("!")]
    Bang,
    #[token("-")]
    Minus,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("<")]
    OpenAngle,
    #[token(">")]
    CloseAngle,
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
    /// What the reader sees after the last lexeme.
    End,
}

impl Kind {
    /// Whether it is a blank or a comment.
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Blank | Self::Comment)
    }
}

/// A piece of a file's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// What it is.
    pub kind: Kind,
    /// Its place.
    pub span: Span,
}

/// Cuts all of a file into lexemes, and reports the text that is no token.
pub(super) fn lex(source: &SourceFile, diagnostics: &mut Diagnostics) -> Vec<Lexeme> {
    let mut lexer = Kind::lexer(source.text());
    let mut lexemes = Vec::new();
    lexer.bump(first_offset(source.text()));
    if !lexer.span().is_empty() {
        lexemes.push(Lexeme { kind: Kind::Blank, span: source.span(lexer.span()) });
    }
    while let Some(kind) = lexer.next() {
        let kind = kind.unwrap_or_else(|()| {
            skip_curly_quotation(&mut lexer);
            Kind::Invalid
        });
        lexemes.push(Lexeme { kind, span: source.span(lexer.span()) });
    }
    refuse_stray_signs(source, &mut lexemes);
    lexemes.dedup_by(|next, last| {
        let is_one_run = (last.kind, next.kind) == (Kind::Invalid, Kind::Invalid);
        if is_one_run {
            last.span = last.span.to(next.span);
        }
        is_one_run
    });
    let statements = lexemes.split(|lexeme| lexeme.kind == Kind::Semicolon);
    diagnostics.extend(statements.filter_map(|statement| first_mistake(source, statement)));
    lexemes
}

/// `!`, `[`, `]` and `-` have one use each. Anywhere else they are more likely a habit from another
/// notation, which `explain` has words for.
fn refuse_stray_signs(source: &SourceFile, lexemes: &mut [Lexeme]) {
    let mut tokens = lexemes.iter_mut().filter(|lexeme| !lexeme.kind.is_trivia()).peekable();
    let (mut is_in_set, mut is_in_flags) = (false, false);
    while let Some(token) = tokens.next() {
        let next = tokens.peek().map(|next| next.kind);
        let is_in_place = match token.kind {
            Kind::Directive | Kind::Semicolon => {
                (is_in_set, is_in_flags) = (source.slice(token.span) == "%set", false);
                true
            }
            Kind::OpenBracket => {
                is_in_flags = matches!(next, Some(Kind::Plus | Kind::Tilde));
                is_in_flags
            }
            Kind::CloseBracket => std::mem::take(&mut is_in_flags),
            Kind::Bang => next == Some(Kind::Open),
            Kind::Minus => is_in_set,
            _ => true,
        };
        if !is_in_place {
            token.kind = Kind::Invalid;
        }
    }
}

/// Only the first invalid text of a statement is reported, as it is the cause of any more.
fn first_mistake(source: &SourceFile, statement: &[Lexeme]) -> Option<Diagnostic> {
    let invalid = statement.iter().position(|lexeme| lexeme.kind == Kind::Invalid)?;
    let cut_short = statement[..=invalid].windows(2).find_map(|pair| {
        let pattern = Some(pair[0]).filter(|lexeme| lexeme.kind == Kind::Pattern)?;
        let message = match source.slice(pattern.span) {
            text if text.ends_with("\\\"") => "this pattern ends at `\\\"`",
            text if text.starts_with("r\"") && !pair[1].kind.is_trivia() => {
                "this pattern ends at its second quote"
            }
            _ => return None,
        };
        let help = "a raw string has no escapes: to hold a quote, write it r#\"...\"#";
        Some(Diagnostic::new(Code::Syntax, pattern.span, message).help(help))
    });
    let span = statement[invalid].span;
    Some(cut_short.unwrap_or_else(|| explain(source.slice(span), span)))
}

/// A name is what Rust takes as an identifier, or else any letters and digits, and then primes.
fn word(lexer: &mut Lexer<'_, Kind>) -> bool {
    if !lexer.slice().starts_with(|c: char| is_xid_start(c) || c.is_alphabetic() || c == '_') {
        return false;
    }
    let rest = lexer.remainder();
    let after = rest.trim_start_matches(|c: char| is_xid_continue(c) || c.is_alphanumeric());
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

/// The text of a line of a doc comment, if this comment is one.
pub(super) fn doc_line(comment: &str) -> Option<String> {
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
    let first = invalid.chars().next().expect("no lexeme is empty");
    let unexpected = format!("unexpected character {}", in_quotes(&first.to_string()));
    let (message, help) = match first {
        '"' | '\'' => ("this literal is not closed on its line", "write a line break as `\\n`"),
        'r' => {
            ("this pattern is never closed", "end it with `\"` and as many `#` as it starts with")
        }
        '/' if invalid.starts_with("/*") => ("this comment is never closed", "end it with `*/`"),
        '/' => {
            (&*unexpected, "alternatives are separated by `|`, and a pattern is written r\"...\"")
        }
        '[' | ']' => (
            &*unexpected,
            "write an optional part as `(...)?`, a class as `%token NAME = r\"[a-z]\";`,\n\
             and a flag as `[+In]` or `[~In]`; one that is not named is passed on",
        ),
        '!' => (&*unexpected, "write a condition as `!(\"x\")`, and a sign to match in quotes"),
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
