//! The logos lexers, with the patterns of the `.ll1` files, that most contestants share.

use crate::digest::Probe;
use logos::Logos;
use std::fmt;

/// Lexes a whole text, and keeps nothing.
pub fn scan<T>(text: &str, _: &mut Probe) -> anyhow::Result<()>
where
    T: for<'a> Logos<'a, Source = str, Extras: Default>,
{
    let mut lexer = T::lexer(text);
    while let Some(token) = lexer.next() {
        std::hint::black_box(token.map_err(|_| Unexpected(lexer.span().start))?);
    }
    Ok(())
}

/// A lexical or syntax error at a byte offset.
#[derive(Clone, Copy, Debug)]
pub struct Unexpected(pub usize);

impl fmt::Display for Unexpected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "unexpected input at byte {}", self.0)
    }
}

impl std::error::Error for Unexpected {}

/// A token type with variants for the two cases in which its lexer gives no token.
pub trait Kind: for<'a> Logos<'a, Source = str, Extras = ()> + Copy + PartialEq {
    /// Stands for the end of the text.
    const END: Self;
    /// Stands for text that matches no pattern.
    const ERROR: Self;
}

pub mod json {
    #[derive(logos::Logos, Clone, Copy, Debug, PartialEq)]
    #[logos(skip r"[ \t\r\n]+")]
    pub enum Token {
        #[regex(r#""(?:[^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*""#)]
        String,
        #[regex(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?")]
        Number,
        #[token("true")]
        True,
        #[token("false")]
        False,
        #[token("null")]
        Null,
        #[token("{")]
        LBrace,
        #[token("}")]
        RBrace,
        #[token("[")]
        LBracket,
        #[token("]")]
        RBracket,
        #[token(",")]
        Comma,
        #[token(":")]
        Colon,
        #[expect(clippy::upper_case_acronyms, reason = "lelwel's code names it")]
        EOF,
        Error,
    }

    impl super::Kind for Token {
        const END: Self = Self::EOF;
        const ERROR: Self = Self::Error;
    }
}

pub mod demo {
    use logos::{FilterResult, Lexer};

    #[derive(logos::Logos, Clone, Copy, Debug, PartialEq)]
    #[logos(skip r"[ \t\r\n]+")]
    #[logos(skip(r"//[^\r\n]*", allow_greedy = true))]
    pub enum Token {
        #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
        Name,
        #[regex(r"[0-9]+")]
        Number,
        #[regex(r#""(?:[^"\\\r\n]|\\["\\nt])*""#)]
        String,
        #[token("/*", skip_block_comment)]
        BlockComment,
        #[token("let")]
        Let,
        #[token("if")]
        If,
        #[token("else")]
        Else,
        #[token("while")]
        While,
        #[token("print")]
        Print,
        #[token("fn")]
        Fn,
        #[token("return")]
        Return,
        #[token("true")]
        True,
        #[token("false")]
        False,
        #[token("(")]
        LParen,
        #[token(")")]
        RParen,
        #[token("[")]
        LBracket,
        #[token("]")]
        RBracket,
        #[token("{")]
        LBrace,
        #[token("}")]
        RBrace,
        #[token(",")]
        Comma,
        #[token(";")]
        Semicolon,
        #[token("=")]
        Assign,
        #[token("||")]
        Or,
        #[token("&&")]
        And,
        #[token("!")]
        Not,
        #[token("==")]
        Eq,
        #[token("!=")]
        Ne,
        #[token("<")]
        Lt,
        #[token("<=")]
        Le,
        #[token(">")]
        Gt,
        #[token(">=")]
        Ge,
        #[token("+")]
        Plus,
        #[token("-")]
        Minus,
        #[token("*")]
        Star,
        #[token("/")]
        Slash,
        #[token("%")]
        Percent,
        /// The end of the text when lelwel starts at `expr`.
        EOFExpr,
        #[expect(clippy::upper_case_acronyms, reason = "lelwel's code names it")]
        EOF,
        Error,
    }

    impl super::Kind for Token {
        const END: Self = Self::EOF;
        const ERROR: Self = Self::Error;
    }

    fn skip_block_comment(lexer: &mut Lexer<Token>) -> FilterResult<(), ()> {
        match memchr::memmem::find(lexer.remainder().as_bytes(), b"*/") {
            Some(length) => {
                lexer.bump(length + "*/".len());
                FilterResult::Skip
            }
            None => FilterResult::Error(()),
        }
    }
}
