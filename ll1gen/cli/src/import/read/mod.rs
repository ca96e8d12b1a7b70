//! Reads one `.g4` file into the model, and warns of all that the model has no place for.

mod characters;
mod lexer_rules;
mod parser_rules;

use ll1gen::internal::grammar::Repeat;
use ll1gen::internal::{Code, Diagnostic, SourceFile};
use ll1gen_runtime::{Arena, PieceKind, Span, SyntaxError};

use super::log::Log;
use super::model::{DEFAULT_MODE, Entry, File, Kind, Name};
use crate::generated::antlr as ast;
use crate::generated::antlr::lexer::{TokenKind, tokens};

/// Nodes inside each other. Every later pass recurses over groups, which this bounds.
const MAX_DEPTH: usize = 400;
const MAX_ERRORS: usize = 10;

struct Reader<'a> {
    source: &'a SourceFile,
    log: &'a mut Log,
}

/// `None` if the file has an error.
///
/// An imported grammar's own options do not count: `importer` is the outermost that imports it.
pub fn read(source: &SourceFile, importer: Option<&File>, log: &mut Log) -> Option<File> {
    let arena = Arena::new();
    let parser = ast::parser_for_file(&arena).max_depth(MAX_DEPTH).max_errors(MAX_ERRORS);
    let (tree, errors) = parser.recover(source.text());
    let mut reader = Reader { source, log };
    errors.iter().for_each(|error| reader.syntax_error(error));
    let file = errors.is_empty().then(|| reader.file(tree, importer));
    file.filter(|_| log.check().is_ok())
}

impl<'a> Reader<'a> {
    fn file(&mut self, tree: &ast::File<'_>, importer: Option<&File>) -> File {
        let is_comment = |kind| {
            matches!(kind, PieceKind::Skipped(TokenKind::LineComment | TokenKind::BlockComment))
        };
        let comments = tokens(self.source.text()).filter(|piece| is_comment(piece.kind()));
        let mut file = File {
            kind: match tree.header.kind.map(|word| word.text()) {
                None => Kind::Combined,
                Some("lexer") => Kind::Lexer,
                Some(_) => Kind::Parser,
            },
            name: self.name(tree.header.name.span()),
            span: self.source.span(0..self.source.text().len()),
            vocabulary: None,
            ignores_case: false,
            imports: Vec::new(),
            token_names: Vec::new(),
            entries: Vec::new(),
            comments: comments.map(|piece| self.source.span(piece.range())).collect(),
        };
        tree.preludes.iter().for_each(|prelude| self.prelude(prelude, &mut file));
        file.ignores_case = importer.unwrap_or(&file).ignores_case;
        let mut mode = DEFAULT_MODE.to_owned();
        for entry in tree.entries {
            let (entry, barred_from) = match entry {
                ast::Entry::Mode { name, .. } => {
                    mode = self.text(name.span()).into();
                    (Entry::Mode(self.name(name.span())), Kind::Parser)
                }
                ast::Entry::Lexer { rule, .. } => {
                    (Entry::Lexer(self.lexer_rule(rule, &mode, file.ignores_case)), Kind::Parser)
                }
                ast::Entry::Parser { rule, .. } => (Entry::Parser(self.rule(rule)), Kind::Lexer),
            };
            if let (Some(name), true) = (entry.name(), file.kind == barred_from) {
                let kind = if barred_from == Kind::Lexer { "lexer" } else { "parser" };
                let message = format!("`{}` cannot be defined in a {kind} grammar", name.text);
                self.log.say(Code::AntlrSyntax, name.span, message);
            }
            file.entries.push(entry);
        }
        file
    }

    fn prelude(&mut self, prelude: &ast::Prelude<'_>, file: &mut File) {
        match prelude {
            ast::Prelude::Options { options, .. } => {
                for setting in options.settings {
                    match self.text(setting.name.span()) {
                        "tokenVocab" => file.vocabulary = Some(self.value(setting.value)),
                        "caseInsensitive" => file.ignores_case = self.flag(setting.value),
                        // It says only what the actions are written in.
                        "language" => {}
                        _ => self.leave_out("option", setting.span),
                    }
                }
            }
            ast::Prelude::Import { imports, .. } => {
                file.imports.extend(imports.iter().map(|import| self.name(import.name.span())));
            }
            ast::Prelude::Tokens { names, .. } => {
                file.token_names.extend(names.iter().map(|name| self.name(name.span())));
            }
            ast::Prelude::Channels { .. } => {}
            ast::Prelude::Action { span, .. } => self.leave_out("action", *span),
        }
    }

    fn syntax_error(&mut self, error: &SyntaxError) {
        let mut message =
            Diagnostic::new(Code::AntlrSyntax, self.place(error.span()), error.message());
        message.notes.extend(error.repair().map(|repair| repair.message().to_owned()));
        self.log.push(message);
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.log.say(Code::AntlrSyntax, self.place(span), message);
    }

    fn leave_out(&mut self, what: &str, span: Span) {
        self.log.say(Code::LeftOut, self.place(span), format!("this {what} is left out"));
    }

    /// The place of an action, or of a predicate with its `?`.
    fn code(&self, code: &ast::Code<'_>) -> Span {
        let end = code.predicate.map_or(code.action.span, |sign| sign.span()).end();
        self.place(Span::new(code.span.start()..end))
    }

    /// A span of this text among all files.
    fn place(&self, span: Span) -> Span {
        self.source.span(span.range())
    }

    fn text(&self, span: Span) -> &'a str {
        &self.source.text()[span.range()]
    }

    fn name(&self, span: Span) -> Name {
        Name { text: self.text(span).into(), span: self.place(span) }
    }

    fn value(&self, value: &ast::Value<'_>) -> Name {
        let Name { text, span } = self.name(value.span());
        Name { text: text.trim_matches('\'').into(), span }
    }

    fn flag(&mut self, value: &ast::Value<'_>) -> bool {
        let text = self.value(value).text;
        if text != "true" && text != "false" {
            self.error(value.span(), "expected `true` or `false`");
        }
        text == "true"
    }
}

/// How often something stands, and whether that is as seldom as possible.
fn repeat(written: Option<&ast::Repeat<'_>>) -> (Repeat, bool) {
    let Some(written) = written else { return (Repeat::Once, false) };
    let repeat = match written.sign {
        ast::Sign::Optional => Repeat::Optional,
        ast::Sign::Star => Repeat::Star,
        ast::Sign::Plus => Repeat::Plus,
    };
    (repeat, written.lazy.is_some())
}
