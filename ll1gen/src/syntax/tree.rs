//! A `.ll1` file as it is written: its statements in order, and all of its text as lexemes.

use ll1gen_runtime::Span;

use super::items::{Alternative, Item, Text};
use super::lexer::Lexeme;

/// A file, with or without mistakes.
#[derive(Clone, Debug, Default)]
pub struct File {
    /// In order. One with a mistake holds what was read before the mistake, and is left out if
    /// that is too little to name it.
    pub statements: Vec<Statement>,
    /// Every byte of the text is in exactly one of these, blanks and comments too.
    pub lexemes: Vec<Lexeme>,
}

/// A rule or a declaration.
#[derive(Clone, Debug)]
pub struct Statement {
    /// What it says.
    pub kind: StatementKind,
    /// From its first word through its `;` or `}`, without its doc comment.
    pub span: Span,
}

/// What a statement says.
#[derive(Clone, Debug)]
pub enum StatementKind {
    /// A rule, a template, or `rule |= ...`.
    Rule(Rule),
    /// `%import "path";`
    Import(Text),
    /// `%start a, b;`
    Start(Vec<Text>),
    /// `%token` or `%skip`.
    Token(TokenDeclaration),
    /// `%fragment NAME = r"...";`
    Fragment(Fragment),
    /// `%mode NAME { ... }`
    Mode(ModeBlock),
    /// `%greedy "else";`
    Greedy(Vec<Reference>),
    /// `%prefer a b;`
    Prefer(Selection<Text>),
    /// `%soft "get" for NAME;`
    Soft(Soft),
    /// `%split ">>";`
    Split(Vec<Reference>),
    /// `%contextual REGEX;`
    Contextual(Vec<Reference>),
    /// `%layout NEWLINE INDENT DEDENT except "(" ")";`
    Layout(Layout),
    /// `%newline ";" after NAME;`
    Newline(Newline),
    /// `%ignore_case;`
    IgnoreCase,
    /// `%lookahead 2;`
    Lookahead(Lookahead),
    /// `%precedence RULE { ... }`
    Precedence(Precedence),
    /// `%allow W01 W02;`
    Allow(Vec<Text>),
    /// `%flag In Yield;`
    Flag(Vec<Text>),
    /// `%set WORD = NAME | "get";`
    Set(SetDeclaration),
    /// `%insert SEMI = ";" before "}";`
    Insert(Insert),
    /// `%describe NAME "a name";`
    Describe(Reference, Text),
    /// `%mistake "=" => "==" say "compare with two";`
    Mistake(Mistake),
}

/// `%mistake`
#[derive(Clone, Debug)]
pub struct Mistake {
    /// The texts that the input has.
    pub wrong: Vec<Text>,
    /// The literals to put in their place.
    pub right: Vec<Reference>,
    /// The words after `say`.
    pub remark: Text,
}

/// A token or a rule, as it is written.
#[derive(Clone, Debug)]
pub enum Reference {
    /// By its name.
    Name(Text),
    /// By its text, in quotes.
    Literal(Text),
}

impl Reference {
    /// The name or the text.
    pub fn text(&self) -> &Text {
        let (Self::Name(text) | Self::Literal(text)) = self;
        text
    }
}

/// What a declaration applies to.
#[derive(Clone, Debug)]
pub enum Selection<T> {
    /// `*`, and its place.
    All(Span),
    /// A list.
    Listed(Vec<T>),
}

/// `%token` or `%skip`.
#[derive(Clone, Debug)]
pub struct TokenDeclaration {
    /// The token's name.
    pub name: Text,
    /// The lines of its doc comment.
    pub doc: Vec<String>,
    /// Whether it is a `%skip`.
    pub is_skipped: bool,
    /// `None` for `%token NAME;`.
    pub definition: Option<Definition>,
    /// Whether it has `|=`, and so adds to an earlier declaration in its mode.
    pub is_extension: bool,
    /// What it does to the lexer, in order, each with its place.
    pub switches: Vec<(Switch<Text>, Span)>,
}

/// What a token does to the lexer. `M` is what stands for a mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Switch<M> {
    /// `push MODE`
    Push(M),
    /// `pop`
    Pop,
    /// `goto MODE`
    Goto(M),
    /// `more`: the text is no token yet, but the start of the next one.
    More,
}

impl<M> Switch<M> {
    /// The mode that it names.
    pub fn target(&self) -> Option<&M> {
        match self {
            Self::Push(mode) | Self::Goto(mode) => Some(mode),
            Self::Pop | Self::More => None,
        }
    }
}

/// A part of patterns, which they use as `(?&NAME)`.
#[derive(Clone, Debug)]
pub struct Fragment {
    /// Its name.
    pub name: Text,
    /// Its regular expression.
    pub pattern: Text,
}

/// `%mode NAME { ... }`
#[derive(Clone, Debug)]
pub struct ModeBlock {
    /// The mode's name.
    pub name: Text,
    /// Its declarations, each with the place of its whole statement.
    pub tokens: Vec<(TokenDeclaration, Span)>,
    /// What each `%else` does, with the place of its whole statement.
    pub fallbacks: Vec<(Switch<Text>, Span)>,
}

/// `%set`
#[derive(Clone, Debug)]
pub struct SetDeclaration {
    /// The set's name.
    pub name: Text,
    /// The lines of its doc comment.
    pub doc: Vec<String>,
    /// From left to right.
    pub terms: Vec<SetTerm>,
}

/// What one step of a `%set` adds or takes away.
#[derive(Clone, Debug)]
pub struct SetTerm {
    /// Whether a `-` is before it.
    pub is_removed: bool,
    /// Whether it is `* for NAME`, which also means every literal that `NAME` matches.
    pub has_literals: bool,
    /// A token or a set.
    pub tokens: Reference,
}

/// `%insert`
#[derive(Clone, Debug)]
pub struct Insert {
    /// What rules call the token, written or not.
    pub name: Text,
    /// The lines of its doc comment.
    pub doc: Vec<String>,
    /// The token that may be left out.
    pub written: Reference,
    /// The tokens before which that may be done within a line.
    pub before: Vec<Reference>,
}

/// `%soft`
#[derive(Clone, Debug)]
pub struct Soft {
    /// The tokens that are soft.
    pub words: Selection<Reference>,
    /// The token that they can stand for.
    pub token: Text,
}

/// `%layout`
#[derive(Clone, Debug)]
pub struct Layout {
    /// The names for a line end, an indent and a dedent.
    pub names: [Text; 3],
    /// The pairs after `except`.
    pub brackets: Vec<(Reference, Reference)>,
}

/// `%newline`
#[derive(Clone, Debug)]
pub struct Newline {
    /// The token that a line end is read as.
    pub token: Reference,
    /// The tokens after which it is.
    pub after: Vec<Reference>,
}

/// What text a token matches.
#[derive(Clone, Debug)]
pub enum Definition {
    /// Just this text.
    Literal(Text),
    /// A regular expression.
    Pattern(Text),
    /// `OPEN until CLOSE` or `OPEN nested CLOSE`.
    Delimited(Delimiters),
}

/// The two ends of a delimited token.
#[derive(Clone, Debug)]
pub struct Delimiters {
    /// The opener's text before and after the fence. Without a fence, the second is empty.
    pub opener: [String; 2],
    /// The label and the pattern of the part that the closer repeats.
    pub fence: Option<(Text, Text)>,
    /// The closer's text before and after the fence.
    pub closer: [String; 2],
    /// Whether inner pairs count.
    pub nests: bool,
    /// The place of the whole definition.
    pub span: Span,
}

/// How many tokens a decision may look at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lookahead {
    /// At most this many.
    Tokens(usize),
    /// As many as it takes.
    Adaptive,
}

impl std::fmt::Display for Lookahead {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Tokens(count) => count.fmt(f),
            Self::Adaptive => f.write_str("*"),
        }
    }
}

/// `%precedence`
#[derive(Clone, Debug)]
pub struct Precedence {
    /// The rule that it orders.
    pub rule: Text,
    /// Loosest first, each with its operators.
    pub levels: Vec<(Binding, Vec<Reference>)>,
}

/// How the operators of a level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Binding {
    Left,
    Right,
    NonAssoc,
    Prefix,
    Postfix,
}

impl Binding {
    /// Each with its word in the notation.
    pub const ALL: [(Self, &str); 5] = [
        (Self::Left, "left"),
        (Self::Right, "right"),
        (Self::NonAssoc, "nonassoc"),
        (Self::Prefix, "prefix"),
        (Self::Postfix, "postfix"),
    ];
}

/// A rule, a template, or more alternatives for a rule.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Its name.
    pub name: Text,
    /// The lines of its doc comment.
    pub doc: Vec<String>,
    /// The names between `<` and `>`. A rule that has any is a template.
    pub parameters: Vec<Text>,
    /// The name after `as` or `like`.
    pub builds: Option<Text>,
    /// Whether that word is `like`.
    pub is_like: bool,
    /// Whether its sign is `|=`.
    pub is_extension: bool,
    /// In order.
    pub alternatives: Vec<Alternative<Term>>,
}

/// What stands for a token, a rule or a template in a rule's text.
#[derive(Clone, Debug)]
pub enum Term {
    /// A name or a literal.
    Reference(Reference),
    /// `list<expr, ",">`
    Use(TemplateUse),
}

/// A template's name with arguments.
#[derive(Clone, Debug)]
pub struct TemplateUse {
    /// The template's name.
    pub name: Text,
    /// One for each parameter.
    pub arguments: Vec<Item<Term>>,
    /// From the name through `>`.
    pub span: Span,
}
