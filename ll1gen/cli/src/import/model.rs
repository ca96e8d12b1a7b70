//! An ANTLR grammar, without its target code. Spans count through all its files: see `Sources`.

use ll1gen::internal::grammar::Repeat;
use ll1gen_runtime::Span;

use super::pattern::Pattern;

/// ANTLR's name for the mode in which a lexer starts.
pub const DEFAULT_MODE: &str = "DEFAULT_MODE";

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Combined,
    Lexer,
    Parser,
}

/// One `.g4` file.
#[derive(Debug)]
pub struct File {
    pub kind: Kind,
    pub name: Name,
    pub span: Span,
    /// The option `tokenVocab`.
    pub vocabulary: Option<Name>,
    /// The option `caseInsensitive`, which the patterns already obey.
    pub ignores_case: bool,
    pub imports: Vec<Name>,
    /// The names in `tokens {…}`.
    pub token_names: Vec<Name>,
    pub entries: Vec<Entry>,
    pub comments: Vec<Span>,
}

#[derive(Debug)]
pub enum Entry {
    /// `mode NAME;`
    Mode(Name),
    Lexer(LexerRule),
    Parser(Rule),
    /// A rule that is no part of the result, as when an importing grammar defines it anew.
    Omitted(Span),
}

#[derive(Debug)]
pub struct LexerRule {
    pub name: Name,
    pub span: Span,
    pub mode: String,
    pub is_fragment: bool,
    pub pattern: Pattern,
    /// The literal that is all of the rule, by which parser rules may mean it.
    pub alias: Option<String>,
    pub commands: Commands,
}

/// What comes after `->`.
#[derive(Debug, Default)]
pub struct Commands {
    pub effect: Effect,
    /// Whether the token goes to a channel that the parser does not read.
    pub is_hidden: bool,
    pub switches: Vec<Switch>,
}

/// What becomes of a lexer rule's match.
#[derive(Debug, Default, PartialEq, Eq)]
pub enum Effect {
    /// A token of the rule's own name.
    #[default]
    Token,
    /// `type(NAME)`
    Retyped(String),
    Skip,
    More,
}

/// A change of mode.
#[derive(Debug)]
pub enum Switch {
    Push(Name),
    Pop,
    Goto(Name),
}

/// A parser rule.
#[derive(Debug)]
pub struct Rule {
    pub name: Name,
    pub span: Span,
    pub alternatives: Vec<Alternative>,
    /// Its `%precedence`, loosest first. `rules::operators` fills this.
    pub levels: Vec<Level>,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub items: Vec<Item>,
    /// The name after `#`.
    pub label: Option<String>,
    /// Whether it has `<assoc=right>`.
    pub groups_right: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub label: Option<String>,
    pub atom: Atom,
    pub repeat: Repeat,
    pub is_lazy: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Atom {
    Token(Terminal),
    Rule(String),
    /// `EOF`
    End,
    /// Any token but these.
    Except(Vec<Terminal>),
    Group(Vec<Alternative>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Terminal {
    Name(String),
    Literal(String),
}

/// A line of `%precedence`.
#[derive(Debug)]
pub struct Level {
    pub fixity: Fixity,
    /// Tokens, and names of alternatives.
    pub operators: Vec<Terminal>,
}

/// Where an alternative has the rule itself as an operand, and how it groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Left,
    Right,
    Prefix,
    Postfix,
}

/// A grammar's files. Of two lexer rules that tie, the one that comes first here wins.
#[derive(Debug)]
pub struct Grammar {
    pub files: Vec<File>,
}

impl Grammar {
    pub fn lexer_rules(&self) -> impl Iterator<Item = &LexerRule> {
        self.files.iter().flat_map(|file| &file.entries).filter_map(|entry| match entry {
            Entry::Lexer(rule) => Some(rule),
            _ => None,
        })
    }

    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.files.iter().flat_map(|file| &file.entries).filter_map(|entry| match entry {
            Entry::Parser(rule) => Some(rule),
            _ => None,
        })
    }

    pub fn rules_mut(&mut self) -> impl Iterator<Item = &mut Rule> {
        self.files.iter_mut().flat_map(|file| &mut file.entries).filter_map(|entry| match entry {
            Entry::Parser(rule) => Some(rule),
            _ => None,
        })
    }
}

impl Entry {
    pub fn name(&self) -> Option<&Name> {
        match self {
            Self::Mode(name)
            | Self::Lexer(LexerRule { name, .. })
            | Self::Parser(Rule { name, .. }) => Some(name),
            Self::Omitted(_) => None,
        }
    }

    pub fn span(&self) -> Span {
        match self {
            Self::Mode(Name { span, .. })
            | Self::Lexer(LexerRule { span, .. })
            | Self::Parser(Rule { span, .. })
            | Self::Omitted(span) => *span,
        }
    }
}

impl Commands {
    /// Whether the parser never gets a token for this match.
    pub fn is_skipped(&self) -> bool {
        self.effect == Effect::Skip || self.is_hidden && self.effect != Effect::More
    }
}

impl Item {
    pub fn terminals(&self) -> &[Terminal] {
        match &self.atom {
            Atom::Token(terminal) => std::slice::from_ref(terminal),
            Atom::Except(terminals) => terminals,
            _ => &[],
        }
    }

    pub fn terminals_mut(&mut self) -> &mut [Terminal] {
        match &mut self.atom {
            Atom::Token(terminal) => std::slice::from_mut(terminal),
            Atom::Except(terminals) => terminals,
            _ => &mut [],
        }
    }
}

/// All items of these alternatives in the order of the text, those in groups included.
pub fn items(alternatives: &[Alternative]) -> Vec<&Item> {
    let mut all = Vec::new();
    for item in alternatives.iter().flat_map(|alternative| &alternative.items) {
        all.push(item);
        if let Atom::Group(inner) = &item.atom {
            all.extend(items(inner));
        }
    }
    all
}

/// Changes each of [`items`], a group before what is in it.
pub fn change_items(alternatives: &mut [Alternative], change: &mut impl FnMut(&mut Item)) {
    for item in alternatives.iter_mut().flat_map(|alternative| &mut alternative.items) {
        change(item);
        if let Atom::Group(inner) = &mut item.atom {
            change_items(inner, change);
        }
    }
}

/// `wanted`, or else that with the lowest number from 2 on after it, whichever is not taken.
pub fn unused_name(wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut names =
        std::iter::once(wanted.into()).chain((2..).map(|count| format!("{wanted}{count}")));
    names.find(|name: &String| !is_taken(name)).expect("the numbers never end")
}
