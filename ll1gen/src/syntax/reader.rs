//! A cursor over the tokens of a file, which reports what it does not find.

use ll1gen_runtime::{Span, printable};

use super::lexer::{Kind, Lexeme, lex};
use super::literal::{raw_value, unescape};
use super::tree::{Reference, Text};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Refused};
use crate::limits;

pub(super) struct Reader<'a> {
    text: &'a str,
    lexemes: Vec<Lexeme>,
    at: usize,
    pub diagnostics: &'a mut Diagnostics,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, diagnostics: &'a mut Diagnostics) -> Self {
        Self { text, lexemes: lex(text, diagnostics), at: 0, diagnostics }
    }

    pub fn position(&self) -> usize {
        self.at
    }

    pub fn peek(&self) -> Kind {
        self.peek_at(0)
    }

    pub fn peek_at(&self, distance: usize) -> Kind {
        self.lexemes.get(self.at + distance).map_or(Kind::End, |lexeme| lexeme.kind)
    }

    /// The place of the next token.
    pub fn span(&self) -> Span {
        self.lexemes[self.at].span
    }

    /// The text of the next token.
    pub fn slice(&self) -> &'a str {
        &self.text[self.span().range()]
    }

    /// The place of the token just taken.
    pub fn last_span(&self) -> Span {
        self.lexemes[self.at.saturating_sub(1)].span
    }

    /// Whether the next token is the first on its line.
    pub fn starts_line(&self) -> bool {
        self.text[self.last_span().end()..self.span().start()].contains(['\n', '\r'])
    }

    /// The doc comments before the tokens from `start` up to the next.
    pub fn take_docs(&mut self, start: usize) -> Vec<String> {
        self.lexemes[start..self.at].iter_mut().flat_map(|l| std::mem::take(&mut l.doc)).collect()
    }

    pub fn advance(&mut self) {
        self.at = (self.at + 1).min(self.lexemes.len() - 1);
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        let is_there = self.peek() == kind;
        if is_there {
            self.advance();
        }
        is_there
    }

    pub fn is_at_word(&self, word: &str) -> bool {
        self.peek() == Kind::Name && self.slice() == word
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.is_at_word(word) && self.eat(Kind::Name)
    }

    pub fn expect(&mut self, kind: Kind, wanted: &str) -> Result<(), Refused> {
        if self.eat(kind) { Ok(()) } else { Err(self.unexpected(wanted)) }
    }

    pub fn name(&mut self, wanted: &str) -> Result<Text, Refused> {
        if self.peek() != Kind::Name || self.slice() == "_" {
            return Err(self.unexpected(wanted));
        }
        if self.slice().chars().count() > limits::NAME_CHARS {
            let message =
                format!("this name is over the limit of {} characters", limits::NAME_CHARS);
            return Err(self.diagnostics.refuse(Diagnostic::new(
                Code::Limit,
                self.span(),
                message,
            )));
        }
        Ok(self.take(self.slice().into()))
    }

    /// The literal that comes next.
    pub fn literal(&mut self) -> Result<Text, Refused> {
        let value = unescape(self.slice()).map_err(|bad| {
            let start = self.span().start();
            let span = Span::new(start + bad.start..start + bad.end);
            let help = "a literal has Rust's escapes, so a backslash is `\\\\`; \
                        a pattern is written r\"...\"";
            self.diagnostics
                .refuse(Diagnostic::new(Code::Syntax, span, "unknown escape").help(help))
        })?;
        Ok(self.take(value))
    }

    pub fn pattern(&mut self) -> Result<Text, Refused> {
        if self.peek() != Kind::Pattern {
            return Err(self.unexpected("a pattern"));
        }
        Ok(self.take(raw_value(self.slice())))
    }

    /// The name or literal that comes next, if one does and belongs to this statement.
    pub fn reference(&mut self) -> Result<Option<Reference>, Refused> {
        Ok(match self.peek() {
            Kind::Literal => Some(Reference::Literal(self.literal()?)),
            Kind::Name if !self.is_at_statement() => Some(Reference::Name(self.name("a name")?)),
            _ => None,
        })
    }

    fn take(&mut self, value: String) -> Text {
        self.advance();
        Text { value, span: self.last_span() }
    }

    /// Whether what comes next can only be the start of a rule or a declaration, or the end.
    pub fn is_at_statement(&self) -> bool {
        let is_sign = |distance| matches!(self.peek_at(distance), Kind::Equals | Kind::Sign);
        match (self.peek(), self.peek_at(1), self.peek_at(2)) {
            (Kind::End | Kind::Directive, ..) => true,
            (Kind::Name, Kind::Name, Kind::Name) => {
                &self.text[self.lexemes[self.at + 1].span.range()] == "as" && is_sign(3)
            }
            (Kind::Name, ..) => is_sign(1),
            _ => false,
        }
    }

    /// Takes the `;` that ends a statement. If that is all that is missing, reading goes on.
    pub fn end_statement(&mut self, statement: &str, wanted: &str) -> Result<(), Refused> {
        if self.eat(Kind::Semicolon) {
            return Ok(());
        }
        if !self.is_at_statement() {
            return Err(self.unexpected(wanted));
        }
        self.report_missing_semicolon(statement);
        Ok(())
    }

    pub fn report_missing_semicolon(&mut self, statement: &str) {
        let end = self.last_span().end();
        let message = format!("missing `;` at the end of {statement}");
        self.diagnostics.push(Diagnostic::new(Code::Syntax, Span::new(end..end), message));
    }

    pub fn unexpected(&mut self, wanted: &str) -> Refused {
        let found = match self.peek() {
            // The lexer has said what is wrong with it.
            Kind::Invalid => return Refused,
            Kind::Pattern if self.peek_at(1) == Kind::Invalid => return Refused,
            Kind::End => "the end of the file".into(),
            Kind::Literal => "a literal".into(),
            Kind::Pattern => "a pattern".into(),
            _ => format!("`{}`", printable(&self.slice().chars().take(40).collect::<String>())),
        };
        let message = format!("expected {wanted}, found {found}");
        self.diagnostics.refuse(Diagnostic::new(Code::Syntax, self.span(), message))
    }

    /// After a mistake in the statement that began at `start`, goes to where the next one begins.
    pub fn skip_to_next_statement(&mut self, start: usize) {
        let is_block = &self.text[self.lexemes[start].span.range()] == "%precedence";
        let end = if is_block { Kind::CloseBrace } else { Kind::Semicolon };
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
}
