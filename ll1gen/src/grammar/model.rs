//! The types of a resolved grammar.

use ll1gen_runtime::Span;

use crate::ids::id;
use crate::syntax::{self, Binding, Definition, Lookahead, Text};
use crate::text::{json_string, rust_string};

id! {
    /// A token. Those that the lexer knows come first, then `error`, then the end of the input.
    TokenId
}
id! {
    /// A rule, in the order of the file.
    RuleId
}

/// An alternative whose names are looked up.
pub type Alternative = syntax::Alternative<Symbol>;
/// An item whose names are looked up.
pub type Item = syntax::Item<Symbol>;

/// A grammar as its author wrote it.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// Literals sorted by text, then named tokens as declared, then `error` and the end.
    pub tokens: Vec<Token>,
    /// In the order of the file.
    pub rules: Vec<Rule>,
    /// The entry points.
    pub starts: Vec<RuleId>,
    /// The tokens of `%greedy`, each with its place there.
    pub greedy: Vec<(TokenId, Span)>,
    /// Each soft keyword, and the token that it can stand for.
    pub soft: Vec<(TokenId, TokenId)>,
    /// Whether literals match in any letter case.
    pub ignores_case: bool,
    /// The `%lookahead` declaration, and its place.
    pub lookahead: Option<(Lookahead, Span)>,
}

/// A kind of token.
#[derive(Clone, Debug)]
pub struct Token {
    /// `None` for a literal that declares itself.
    pub name: Option<String>,
    /// `None` for `error` and the end.
    pub definition: Option<Definition>,
    /// Whether it is a `%skip`.
    pub is_skipped: bool,
    /// The lines of its doc comment.
    pub doc: Vec<String>,
    /// Its name in its declaration, or a literal's first use.
    pub span: Span,
}

/// A rule.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Its name, and the place of that in its definition.
    pub name: Text,
    /// The lines of its doc comment.
    pub doc: Vec<String>,
    /// The rule whose type it builds: itself, or where `as` leads in the end.
    pub builds: RuleId,
    /// In the order of the file.
    pub alternatives: Vec<Alternative>,
    /// Its `%precedence` levels, loosest first.
    pub precedence: Option<Vec<Level>>,
}

/// What an item refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A token, written as its text.
    Literal(TokenId),
    /// A token, written as its name.
    Token(TokenId),
    /// A rule.
    Rule(RuleId),
}

/// A line of `%precedence`.
#[derive(Clone, Debug)]
pub struct Level {
    /// How its operators group.
    pub binding: Binding,
    /// Each with its place on the line.
    pub operators: Vec<(Operator, Span)>,
}

/// What a level names.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    /// The forms with this operator token.
    Token(TokenId),
    /// The forms that go through an alternative or a rule of this name.
    Name(String),
}

impl Token {
    /// The text of a token that matches just one.
    pub fn literal(&self) -> Option<&str> {
        match &self.definition {
            Some(Definition::Literal(text)) => Some(&text.value),
            _ => None,
        }
    }

    /// How `expected` spells it: a literal as a JSON string, any other token by name.
    pub fn spelling(&self) -> String {
        self.name.clone().unwrap_or_else(|| json_string(self.literal().unwrap_or_default()))
    }

    /// How the notation writes it.
    pub fn written(&self) -> String {
        self.name.clone().unwrap_or_else(|| rust_string(self.literal().unwrap_or_default()))
    }
}

impl Grammar {
    /// The tokens that the lexer knows.
    pub fn lexed_tokens(&self) -> &[Token] {
        &self.tokens[..self.tokens.len() - 2]
    }

    /// The token of error productions.
    pub fn error_token(&self) -> TokenId {
        TokenId::new(self.tokens.len() - 2)
    }

    /// The end of the input.
    pub fn end_token(&self) -> TokenId {
        TokenId::new(self.tokens.len() - 1)
    }

    /// The name of a rule.
    pub fn name(&self, rule: RuleId) -> &str {
        &self.rules[rule].name.value
    }

    /// How many tokens a decision may look at.
    pub fn lookahead(&self) -> Lookahead {
        self.lookahead.map_or(Lookahead::Tokens(1), |(lookahead, _)| lookahead)
    }

    /// The rule in whose text a place lies.
    pub fn rule_at(&self, span: Span) -> RuleId {
        let before = self.rules.partition_point(|rule| rule.name.span.start() <= span.start());
        RuleId::new(before.saturating_sub(1))
    }
}
