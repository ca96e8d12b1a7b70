//! The types of a resolved grammar.

use ll1gen_runtime::Span;

use crate::support::ids::id;
use crate::support::text::{json_string, rust_string};
use crate::syntax::{self, Binding, Definition, Fragment, Lookahead, Switch, Text};

id! {
    /// A token. Those that a lexer makes come first, then `error`, then the end of the input.
    TokenId
}
id! {
    /// A rule, in the order of the file.
    RuleId
}
id! {
    /// A mode of the lexer.
    ModeId
}

id! {
    /// A named set of tokens.
    SetId
}

impl ModeId {
    /// The mode that the lexer starts in.
    pub const MAIN: Self = Self(0);
}

/// An alternative whose names are looked up.
pub type Alternative = syntax::Alternative<Symbol>;
/// An item whose names are looked up.
pub type Item = syntax::Item<Symbol>;

/// A condition whose names are looked up.
pub type Condition = syntax::Condition<Symbol>;

/// A grammar as its author wrote it.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// Literals sorted by text, then named tokens as declared, then those of `%layout`,
    /// `%newline` and `%insert`, then `error` and the end.
    pub tokens: Vec<Token>,
    /// In the order of the file.
    pub rules: Vec<Rule>,
    /// The entry points.
    pub starts: Vec<RuleId>,
    /// The tokens of `%greedy`, each with its place there.
    pub greedy: Vec<(TokenId, Span)>,
    /// The lexer's modes. The first is `main`, and most grammars have no other.
    pub modes: Vec<Mode>,
    /// The parts that patterns can use. No two have one name.
    pub fragments: Vec<Fragment>,
    /// Each token that a `%soft` lists, and the token that it can stand for. Sorted. Only the
    /// lexicon knows those of `soft_all` too.
    pub soft_listed: Vec<(TokenId, TokenId)>,
    /// Each `NAME` of a `%soft * for NAME;`, with the place of the `*`.
    pub soft_all: Vec<(TokenId, Span)>,
    /// The literals of `%split`, sorted.
    pub splits: Vec<Split>,
    /// The tokens of `%contextual`, sorted, each with its place there.
    pub contextual: Vec<(TokenId, Span)>,
    /// The `%layout` declaration.
    pub layout: Option<Layout>,
    /// The `%newline` declarations, as one.
    pub newline: Option<Newline>,
    /// Whether literals match in any letter case.
    pub ignores_case: bool,
    /// The `%lookahead` declaration, and its place.
    pub lookahead: Option<(Lookahead, Span)>,
    /// Those of `%set` and `%insert`, in the order of the file.
    pub sets: Vec<NamedSet>,
    /// In the order of the file.
    pub insertions: Vec<Insertion>,
    /// The names of `%flag`. The first is the lowest bit of a setting.
    pub flags: Vec<Text>,
    /// The words of `%describe`, in the order of the file. A token is never a `Symbol::Literal` here.
    pub descriptions: Vec<(Symbol, Text)>,
    /// In the order of the file.
    pub mistakes: Vec<Mistake>,
}

/// A repair that `%mistake` declares.
#[derive(Clone, Debug)]
pub struct Mistake {
    /// The words and signs that the input has. None has white space.
    pub wrong: Vec<String>,
    /// The literals to put in their place.
    pub right: Vec<TokenId>,
    /// What the error says of that.
    pub remark: String,
}

/// Some tokens under one name.
#[derive(Clone, Debug)]
pub struct NamedSet {
    /// Its name, and the place of that in its declaration.
    pub name: Text,
    /// The lines of its doc comment.
    pub doc: Vec<String>,
    /// Sorted, and never empty.
    pub members: Vec<TokenId>,
}

/// A token that may be left out. Its name is a set of these two tokens.
#[derive(Clone, Debug)]
pub struct Insertion {
    /// The token as the text has it.
    pub written: TokenId,
    /// The token without text that the parser puts in its place.
    pub inserted: TokenId,
    /// The tokens before which it does so within a line, sorted.
    pub before: Vec<TokenId>,
}

/// A kind of token.
#[derive(Clone, Debug)]
pub struct Token {
    /// `None` for a literal that declares itself.
    pub name: Option<String>,
    /// What makes it.
    pub source: TokenSource,
    /// What it matches, if its source is the text. For one that several modes declare, this is the
    /// first declaration; [`Grammar::matchers`] gives all.
    pub definition: Option<Definition>,
    /// Whether some declaration of it matches more than the first one's literal.
    pub(super) has_other_texts: bool,
    /// Whether it is a `%skip`.
    pub is_skipped: bool,
    /// The lines of its doc comment.
    pub doc: Vec<String>,
    /// Its name in its declaration, or a literal's first use.
    pub span: Span,
}

/// What makes a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenSource {
    /// The lexer, where the text matches.
    Text,
    /// `%layout`.
    Layout,
    /// `%newline`, if it declares the name.
    Newline,
    /// `%insert`.
    Inserted,
    /// Only the user's own lexer: `%token NAME;`.
    External,
    /// The parser: `error` and the end of the input.
    Parser,
}

/// A set of tokens that the lexer chooses among.
#[derive(Clone, Debug)]
pub struct Mode {
    /// Its name, and the place of that in its first block.
    pub name: Text,
    /// In `main` the literals that declare themselves, and then the declarations in order.
    pub matchers: Vec<Matcher>,
    /// What its `%else` does where none of those matches, with its place.
    pub fallback: Option<(Switch<ModeId>, Span)>,
}

/// How one mode matches a token.
#[derive(Clone, Debug)]
pub struct Matcher {
    /// The token.
    pub token: TokenId,
    /// Its text in this mode.
    pub definition: Definition,
    /// What it does to the lexer, in order, each with its place.
    pub switches: Vec<(Switch<ModeId>, Span)>,
    /// Its name in this declaration, or a literal's first use.
    pub span: Span,
}

/// A literal that may also be read as its first character.
#[derive(Clone, Copy, Debug)]
pub struct Split {
    /// The literal.
    pub whole: TokenId,
    /// The literal that is its first character.
    pub first: TokenId,
    /// Its place in `%split`.
    pub span: Span,
}

/// Significant indentation.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The token that ends a line.
    pub newline: TokenId,
    /// The token that opens a block.
    pub indent: TokenId,
    /// The token that closes a block.
    pub dedent: TokenId,
    /// The openers and closers between which there are none of the three.
    pub brackets: Vec<(TokenId, TokenId)>,
    /// The place of the declaration.
    pub span: Span,
}

/// Line ends that are read as a token.
#[derive(Clone, Debug)]
pub struct Newline {
    /// The token that they are read as.
    pub token: TokenId,
    /// The tokens after which they are, sorted.
    pub after: Vec<TokenId>,
    /// The place of the first declaration.
    pub span: Span,
}

/// A rule.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Its name, and the place of that in its definition.
    pub name: Text,
    /// The lines of its doc comment.
    pub doc: Vec<String>,
    /// The rule whose type it builds: itself, or where `as` and `like` lead in the end.
    pub builds: RuleId,
    /// Whether it is written with `like`, and so only builds variants that its type has anyway.
    pub is_like: bool,
    /// In the order of the file.
    pub alternatives: Vec<Alternative>,
    /// Its `%precedence` levels, loosest first.
    pub precedence: Option<Vec<Level>>,
    /// Its name, or the `*`, in `%prefer`.
    pub prefer: Option<Span>,
}

/// The part of the grammar as written that something in a later stage comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Origin {
    /// The rule that it belongs to, even if its text is in a template or a `|=`.
    pub rule: RuleId,
    /// Its text, for messages.
    pub span: Span,
}

/// What an item refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A token, written as its text.
    Literal(TokenId),
    /// A token, written as its name.
    Token(TokenId),
    /// Any one token of a set.
    Set(SetId),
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

impl Symbol {
    /// The token that it is, if it is one.
    pub fn token(self) -> Option<TokenId> {
        match self {
            Self::Literal(token) | Self::Token(token) => Some(token),
            Self::Set(_) | Self::Rule(_) => None,
        }
    }
}

impl Mode {
    /// All that its tokens and its `%else` do to the lexer.
    pub fn switches(&self) -> impl Iterator<Item = &(Switch<ModeId>, Span)> + Clone {
        self.matchers.iter().flat_map(|matcher| &matcher.switches).chain(&self.fallback)
    }
}

impl Rule {
    /// Whether its choices may be ambiguous, and then take the earliest alternative.
    pub fn is_preferred(&self) -> bool {
        self.prefer.is_some()
    }
}

impl Token {
    pub(super) fn new(source: TokenSource, span: Span) -> Self {
        let (name, definition, doc) = Default::default();
        Self { name, source, definition, has_other_texts: false, is_skipped: false, doc, span }
    }

    /// The text of a token that matches just one.
    pub fn literal(&self) -> Option<&str> {
        match &self.definition {
            Some(Definition::Literal(text)) if !self.has_other_texts => Some(&text.value),
            _ => None,
        }
    }

    /// How `expected` spells it: a literal as a JSON string, any other token by name.
    pub fn spelling(&self) -> String {
        self.name.clone().unwrap_or_else(|| json_string(self.expect_literal()))
    }

    /// How the notation writes it.
    pub fn written(&self) -> String {
        self.name.clone().unwrap_or_else(|| rust_string(self.expect_literal()))
    }

    /// The text of a token that has no name, or that a rule writes as a literal.
    pub(crate) fn expect_literal(&self) -> &str {
        self.literal().expect("a token that is not written by name has one text")
    }
}

impl Grammar {
    /// The tokens that a lexer makes: all but `error` and the end.
    pub fn lexed_tokens(&self) -> &[Token] {
        &self.tokens[..self.tokens.len() - 2]
    }

    /// Each declaration of a token that matches text, with its mode.
    pub fn matchers(&self, token: TokenId) -> impl Iterator<Item = (ModeId, &Matcher)> {
        let modes = ModeId::enumerate(&self.modes);
        let all = modes.flat_map(|(id, mode)| mode.matchers.iter().map(move |m| (id, m)));
        all.filter(move |(_, matcher)| matcher.token == token)
    }

    /// The tokens that a token or a set stands for. A rule has none.
    pub fn members<'a>(&'a self, symbol: &'a Symbol) -> &'a [TokenId] {
        match symbol {
            Symbol::Literal(token) | Symbol::Token(token) => std::slice::from_ref(token),
            Symbol::Set(set) => &self.sets[*set].members,
            Symbol::Rule(_) => &[],
        }
    }

    /// The tokens that have no text, and that `%layout`, `%newline` or `%insert` makes.
    pub fn made_tokens(&self) -> impl Iterator<Item = TokenId> {
        let layout = self.layout.iter().flat_map(|own| [own.newline, own.indent, own.dedent]);
        let line_end = self.newline.iter().map(|newline| newline.token);
        layout.chain(line_end).chain(self.insertions.iter().map(|insertion| insertion.inserted))
    }

    /// Whether any token or `%else` changes the lexer's mode, or says `more`.
    pub fn has_switches(&self) -> bool {
        self.modes.iter().any(|mode| mode.switches().next().is_some())
    }

    /// The tokens that `~(...)` with this list matches.
    pub fn tokens_except(&self, listed: &[(Symbol, Span)]) -> impl Iterator<Item = TokenId> {
        let mut is_listed = vec![false; self.tokens.len()];
        let listed = listed.iter().flat_map(|(symbol, _)| self.members(symbol));
        let inserted = self.insertions.iter().map(|insertion| &insertion.inserted);
        listed.chain(inserted).for_each(|&id| is_listed[id] = true);
        let tokens = TokenId::enumerate(self.lexed_tokens());
        tokens.filter(move |&(id, token)| !token.is_skipped && !is_listed[id]).map(|(id, _)| id)
    }

    /// Whether `%describe` gives words to a set or a rule.
    pub(crate) fn is_described(&self, symbol: Symbol) -> bool {
        self.descriptions.iter().any(|(own, _)| *own == symbol)
    }

    /// Whether `%contextual` lists a token.
    pub fn is_contextual(&self, token: TokenId) -> bool {
        self.contextual.binary_search_by_key(&token, |&(listed, _)| listed).is_ok()
    }

    /// The tokens of `%greedy`.
    pub(crate) fn greedy_tokens(&self) -> Vec<TokenId> {
        self.greedy.iter().map(|&(token, _)| token).collect()
    }

    /// Whether `%prefer` names any rule.
    pub fn has_preferences(&self) -> bool {
        self.rules.iter().any(Rule::is_preferred)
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

    /// The origin of what stands for a whole rule: its name.
    pub fn origin(&self, rule: RuleId) -> Origin {
        Origin { rule, span: self.rules[rule].name.span }
    }
}
