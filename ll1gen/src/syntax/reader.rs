//! A cursor over the tokens of a file, which reports what it does not find.
//!
//! After a mistake the reader is *stuck* until [`Reader::recover`]: it seems to be at the end of
//! the file and reports nothing more. So each function that reads a part of a statement returns
//! with what it has so far, and a statement gives one message.

use ll1gen_runtime::Span;
use ll1gen_runtime::internal::in_quotes;

use super::items::Text;
use super::lexer::{Kind, Lexeme, doc_line};
use super::literal::{raw_value, unescape};
use super::tree::Reference;
use crate::diagnostic::source::SourceFile;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::support::accents::composed;
use crate::support::limits;

pub(super) struct Reader<'a> {
    source: &'a SourceFile,
    /// The lexemes that are no trivia, and last one of the kind `End`.
    tokens: Vec<Lexeme>,
    /// By token: the lines of the doc comment before it.
    docs: Vec<Vec<String>>,
    at: usize,
    is_stuck: bool,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a SourceFile, all: &[Lexeme], diagnostics: &'a mut Diagnostics) -> Self {
        let length = source.text().len();
        let end = Lexeme { kind: Kind::End, span: source.span(length..length) };
        let (mut tokens, mut docs, mut doc) = (Vec::new(), Vec::new(), Vec::new());
        for &lexeme in all.iter().chain([&end]) {
            if lexeme.kind.is_trivia() {
                doc.extend(doc_line(source.slice(lexeme.span)));
            } else {
                tokens.push(lexeme);
                docs.push(std::mem::take(&mut doc));
            }
        }
        Self { source, tokens, docs, at: 0, is_stuck: false, diagnostics }
    }

    pub fn position(&self) -> usize {
        self.at
    }

    pub fn peek(&self) -> Kind {
        self.peek_at(0)
    }

    pub fn peek_at(&self, distance: usize) -> Kind {
        let token = self.tokens.get(self.at + distance).filter(|_| !self.is_stuck);
        token.map_or(Kind::End, |token| token.kind)
    }

    /// The place of the next token.
    pub fn span(&self) -> Span {
        self.tokens[self.at].span
    }

    /// The text of the next token.
    pub fn slice(&self) -> &'a str {
        self.source.slice(self.span())
    }

    /// The place of the token just taken.
    pub fn last_span(&self) -> Span {
        self.tokens[self.at.saturating_sub(1)].span
    }

    /// The empty place just after the token just taken.
    pub fn after_last(&self) -> Span {
        Span::new(self.last_span().end()..self.last_span().end())
    }

    /// Whether the next token is the first on its line.
    pub fn starts_line(&self) -> bool {
        let between = Span::new(self.last_span().end()..self.span().start());
        self.source.slice(between).contains(['\n', '\r'])
    }

    /// The doc comments before the tokens from `start` up to the next.
    pub fn take_docs(&mut self, start: usize) -> Vec<String> {
        self.docs[start..self.at].iter_mut().flat_map(std::mem::take).collect()
    }

    pub fn advance(&mut self) {
        self.at += usize::from(self.peek() != Kind::End);
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        let is_there = self.peek() == kind;
        if is_there {
            self.advance();
        }
        is_there
    }

    pub fn is_at_word(&self, word: &str) -> bool {
        self.is_word_at(0, word)
    }

    fn is_word_at(&self, distance: usize, word: &str) -> bool {
        self.peek_at(distance) == Kind::Name
            && composed(self.source.slice(self.tokens[self.at + distance].span)) == word
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.is_at_word(word) && self.eat(Kind::Name)
    }

    pub fn expect(&mut self, kind: Kind, wanted: &str) -> Option<()> {
        if self.eat(kind) { Some(()) } else { self.unexpected(wanted) }
    }

    pub fn name(&mut self, wanted: &str) -> Option<Text> {
        if self.peek() != Kind::Name || self.slice() == "_" {
            return self.unexpected(wanted);
        }
        if self.slice().chars().count() > limits::NAME_CHARS {
            let message =
                format!("this name is over the limit of {} characters", limits::NAME_CHARS);
            return self.fail(Diagnostic::new(Code::Limit, self.span(), message));
        }
        Some(self.take(composed(self.slice())))
    }

    /// A name, or the `_` of an item that gets no field.
    pub fn label(&mut self) -> Option<Text> {
        if self.is_at_word("_") { Some(self.take("_".into())) } else { self.name("a label") }
    }

    pub fn literal(&mut self, wanted: &str) -> Option<Text> {
        if self.peek() != Kind::Literal {
            return self.unexpected(wanted);
        }
        match unescape(self.slice()) {
            Ok(value) => Some(self.take(value)),
            Err(bad) => {
                let start = self.span().start();
                let span = Span::new(start + bad.start..start + bad.end);
                let help = "a literal has Rust's escapes, so a backslash is `\\\\`; \
                            a pattern is written r\"...\"";
                self.fail(Diagnostic::new(Code::Syntax, span, "unknown escape").help(help))
            }
        }
    }

    pub fn pattern(&mut self) -> Option<Text> {
        if self.peek() != Kind::Pattern {
            return self.unexpected("a pattern");
        }
        Some(self.take(raw_value(self.slice())))
    }

    /// Whether the token this far ahead is a name or a literal that belongs to this statement.
    pub fn is_reference_at(&self, distance: usize) -> bool {
        match self.peek_at(distance) {
            Kind::Literal => true,
            Kind::Name => !self.is_statement_at(distance),
            _ => false,
        }
    }

    /// The name or literal that comes next, if one does and belongs to this statement.
    pub fn reference(&mut self) -> Option<Reference> {
        match self.peek() {
            _ if !self.is_reference_at(0) => None,
            Kind::Literal => self.literal("a literal").map(Reference::Literal),
            _ => self.name("a name").map(Reference::Name),
        }
    }

    fn take(&mut self, value: String) -> Text {
        self.advance();
        Text { value, span: self.last_span() }
    }

    /// Whether what comes next can only be the start of a rule or a declaration, or the end.
    pub fn is_at_statement(&self) -> bool {
        self.is_statement_at(0)
    }

    fn is_statement_at(&self, distance: usize) -> bool {
        match self.peek_at(distance) {
            Kind::End | Kind::Directive => return true,
            Kind::Name => {}
            _ => return false,
        }
        let mut next = distance + 1;
        if self.peek_at(next) == Kind::OpenAngle {
            next += 1;
            while matches!(self.peek_at(next), Kind::Name | Kind::Comma) {
                next += 1;
            }
            if self.peek_at(next) != Kind::CloseAngle {
                return false;
            }
            next += 1;
        }
        let is_shared_type = self.is_word_at(next, "as") || self.is_word_at(next, "like");
        if is_shared_type && self.peek_at(next + 1) == Kind::Name {
            next += 2;
        }
        matches!(self.peek_at(next), Kind::Equals | Kind::Sign | Kind::BarEquals)
    }

    /// Takes the `;` that ends a statement. If that is all that is missing, reading goes on.
    pub fn end_statement(&mut self, statement: &str, wanted: &str) {
        if self.eat(Kind::Semicolon) {
            return;
        }
        if self.is_at_statement() {
            self.report_missing_semicolon(statement);
        } else {
            self.unexpected::<()>(wanted);
        }
    }

    pub fn report_missing_semicolon(&mut self, statement: &str) {
        self.report(self.missing_semicolon(statement));
    }

    pub fn missing_semicolon(&self, statement: &str) -> Diagnostic {
        let (span, message) = (self.after_last(), format!("missing `;` at the end of {statement}"));
        Diagnostic::new(Code::Syntax, span, message).fix("Insert `;`", span, ";")
    }

    /// Reports a mistake after which reading can go on.
    pub fn report(&mut self, error: Diagnostic) {
        if !self.is_stuck {
            self.diagnostics.push(error);
        }
    }

    /// Reports a mistake after which the rest of the statement cannot be read.
    pub fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.report(error);
        self.is_stuck = true;
        None
    }

    /// Fails at the next token.
    pub fn unexpected<T>(&mut self, wanted: &str) -> Option<T> {
        let found = match self.peek() {
            Kind::End => "the end of the file".into(),
            Kind::Literal => "a literal".into(),
            Kind::Pattern => "a pattern".into(),
            _ => in_quotes(&self.slice().chars().take(40).collect::<String>()),
        };
        let error =
            Diagnostic::new(Code::Syntax, self.span(), format!("expected {wanted}, found {found}"));
        match (self.peek(), self.peek_at(1)) {
            // The lexer has said what is wrong.
            (Kind::Invalid, _) | (Kind::Pattern | Kind::OpenAngle, Kind::Invalid) => {
                self.is_stuck = true;
                None
            }
            (Kind::OpenAngle, _) => {
                self.fail(error.help(
                    "write a rule's name without angle brackets, and a sign to match in quotes",
                ))
            }
            _ => self.fail(error),
        }
    }

    /// After a mistake in the statement that began at `start`, goes past `end`, the token that
    /// ends it, or to where the next statement begins.
    pub fn recover(&mut self, start: usize, end: Kind) {
        if !std::mem::take(&mut self.is_stuck) {
            return;
        }
        while self.peek() != Kind::End && !self.eat(end) {
            // `%token NAME =` looks like a rule from its second word on.
            if self.at > start + 1 && self.is_at_statement()
                || self.at > start && self.peek() == Kind::Directive
            {
                return;
            }
            self.advance();
        }
        self.eat(Kind::Semicolon);
    }

    /// After a mistake in a `%mode` block, goes past the next `;`, or to the next declaration of a
    /// token or the block's end.
    pub fn recover_in_block(&mut self) {
        if !std::mem::take(&mut self.is_stuck) {
            return;
        }
        while !matches!(self.peek(), Kind::End | Kind::CloseBrace)
            && !["%token", "%skip", "%else"].contains(&self.slice())
            && !self.eat(Kind::Semicolon)
        {
            self.advance();
        }
    }
}
