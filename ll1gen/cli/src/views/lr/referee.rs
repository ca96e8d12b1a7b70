//! Settles the conflicts that the grammar's declarations cover, as its own parser does.
//!
//! That parser reads the text first. Its tree says which alternatives end before each token, and
//! how it read the tokens that can be read in two ways.

use std::collections::HashSet;

use ll1gen::internal::grammar::{Lookahead, TokenId};
use ll1gen::internal::shape::PlanId;
use ll1gen::internal::{Interpreter, Label, Parsed, Step};
use ll1gen_runtime::SyntaxError;
use ll1gen_runtime::internal::{Kind, Lexeme};

#[derive(Debug)]
pub struct Referee {
    /// The operators and the greedy tokens.
    declared: HashSet<TokenId>,
    /// A preference or a condition may settle a conflict at any token.
    settles_any: bool,
    /// Those before the first error, as the parser read them.
    tokens: Vec<Lexeme>,
    /// For each of those, and for the end of a valid text: the alternatives that end just before
    /// it, innermost first.
    endings: Vec<Vec<PlanId>>,
    first_error: Option<SyntaxError>,
}

/// What the grammar's own parser does at a conflict.
#[derive(Debug)]
pub enum Ruling<'a> {
    Shift,
    Reduce(PlanId),
    Error(&'a SyntaxError),
}

impl Referee {
    /// `None` if the grammar declares nothing that could settle a conflict or a token.
    pub fn new(interpreter: &Interpreter<'_>, entry: usize, text: &str) -> Option<Self> {
        let grammar = &interpreter.written.grammar;
        let operators = interpreter.table.bnf.levels.iter().flat_map(|level| &level.tokens);
        let greedy = grammar.greedy.iter().map(|(token, _)| token);
        let declared: HashSet<_> = operators.chain(greedy).copied().collect();
        let settles_any =
            grammar.has_preferences() || interpreter.table.bnf.alphabet.has_conditions();
        let guides_lexer = !grammar.contextual.is_empty()
            || !grammar.splits.is_empty()
            || !grammar.insertions.is_empty()
            || (!interpreter.written.lexicon.soft.is_empty()
                && grammar.lookahead() == Lookahead::Adaptive);
        if declared.is_empty() && !settles_any && !guides_lexer {
            return None;
        }
        let Parsed { tree, errors, .. } = interpreter.parse(entry, text, 1);
        let first_error = errors.into_iter().next();
        let is_sound = |token: Lexeme| {
            let is_before = |error: &SyntaxError| token.span.start() < error.span().start();
            !token.is_missing
                && token.kind != Kind::ERROR
                && first_error.as_ref().is_none_or(is_before)
        };
        let (mut tokens, mut endings, mut ended) = (Vec::new(), Vec::new(), Vec::new());
        for step in tree.walk() {
            match step {
                Step::Enter(Label::Token(token)) if !is_sound(token) => break,
                Step::Enter(Label::Token(token)) => {
                    tokens.push(token);
                    endings.push(std::mem::take(&mut ended));
                }
                Step::Leave(label @ Label::Alternative(plan)) => {
                    ended.extend(interpreter.written.rule_name(label).map(|_| plan));
                }
                _ => {}
            }
        }
        endings.extend(first_error.is_none().then_some(ended));
        Some(Self { declared, settles_any, tokens, endings, first_error })
    }

    /// The tokens as the grammar's parser read them, and from its first error on as `lexed`.
    pub fn tokens(&self, lexed: &[Lexeme]) -> Vec<Lexeme> {
        let end = self.tokens.last().map_or(0, |last| last.span.end());
        let is_read = |token: &&Lexeme| token.span.start() < end;
        // Empty tokens of layout may stand at `end`, and some of those are read.
        let empty = self.tokens.iter().rev().take_while(|token| !is_read(token)).count();
        let rest = lexed.iter().skip_while(is_read).skip(empty).filter(|_| !self.accepts());
        self.tokens.iter().chain(rest).copied().collect()
    }

    /// Whether the text is valid.
    pub fn accepts(&self) -> bool {
        self.first_error.is_none()
    }

    /// The ruling once `ended` alternatives have ended before the token at `index`, which is taken
    /// as `token`.
    pub fn rule(&self, token: TokenId, index: usize, ended: usize) -> Option<Ruling<'_>> {
        if !self.settles_any && !self.declared.contains(&token) {
            return None;
        }
        match self.endings.get(index) {
            Some(plans) => Some(plans.get(ended).map_or(Ruling::Shift, |&p| Ruling::Reduce(p))),
            None => self.error_at(index).map(Ruling::Error),
        }
    }

    /// The first error, once the tokens before it are shifted.
    pub fn error_at(&self, index: usize) -> Option<&SyntaxError> {
        self.first_error.as_ref().filter(|_| index >= self.tokens.len())
    }
}
