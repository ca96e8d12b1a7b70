//! An ANTLR grammar. Spans count through all its files: see `Sources`.

use ll1gen::internal::grammar::Repeat;
use ll1gen_runtime::Span;

use super::pattern::{Context, Pattern};

/// ANTLR's name for the mode in which a lexer starts.
pub const DEFAULT_MODE: &str = "DEFAULT_MODE";

/// The label of an item without a field, or of an alternative without a node.
pub const NO_NAME: &str = "_";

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
    /// If predicates have become contexts: the parts of the pattern, each with its own.
    pub in_context: Vec<(Pattern, Context)>,
    /// Whether it matches more than in ANTLR, as a predicate is left out.
    pub is_loosened: bool,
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
#[derive(Clone, Debug, Default, PartialEq, Eq)]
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
    /// `shape` fills these. The rule whose type it has, after `as` or `like`.
    pub shares: Option<(Sharing, String)>,
    /// The sets that are declared before it, each with its members.
    pub sets: Vec<(String, Vec<Terminal>)>,
    /// For `x tail*`: `x tail+ | x`, where `x` alone makes no node. `settings` tries whether
    /// `%prefer` lets these stand for its alternatives.
    pub split: Option<Vec<Alternative>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sharing {
    As,
    Like,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub items: Vec<Item>,
    /// The name after `#`, or [`NO_NAME`] to pass its child on.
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
    /// An action or a predicate, at the place of its item. `code` translates it.
    Code,
    /// `!(…)`
    Not(Vec<Alternative>),
    /// A predicate that is assumed to fail.
    Never,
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

    pub fn lexer_rules_mut(&mut self) -> impl Iterator<Item = &mut LexerRule> {
        self.files.iter_mut().flat_map(|file| &mut file.entries).filter_map(|entry| match entry {
            Entry::Lexer(rule) => Some(rule),
            _ => None,
        })
    }

    /// The lexer's modes, in the order by which ANTLR numbers them.
    pub fn modes(&self) -> Vec<&str> {
        let mut modes = vec![DEFAULT_MODE];
        for rule in self.lexer_rules() {
            if !modes.contains(&rule.mode.as_str()) {
                modes.push(&rule.mode);
            }
        }
        modes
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

impl Alternative {
    /// Its item, if it has just one, which stands once, and neither has a name.
    pub fn only_item(&self) -> Option<&Item> {
        let [only @ Item { label: None, repeat: Repeat::Once, .. }] = &self.items[..] else {
            return None;
        };
        self.label.is_none().then_some(only)
    }

    pub fn only_token(&self) -> Option<&Terminal> {
        if let Atom::Token(token) = &self.only_item()?.atom { Some(token) } else { None }
    }

    /// One without a name.
    pub fn new(items: Vec<Item>, span: Span) -> Self {
        Self { items, label: None, groups_right: false, span }
    }
}

impl Item {
    /// The rule that it is, if it stands once.
    pub fn call(&self) -> Option<&str> {
        match &self.atom {
            Atom::Rule(name) if self.repeat == Repeat::Once => Some(name),
            _ => None,
        }
    }

    pub fn literal(&self) -> Option<&str> {
        match &self.atom {
            Atom::Token(Terminal::Literal(text)) => Some(text),
            _ => None,
        }
    }

    /// The tokens of which it is one, if it is a token or a plain choice of them.
    pub fn tokens(&self) -> Option<Vec<&Terminal>> {
        match &self.atom {
            Atom::Token(token) => Some(vec![token]),
            Atom::Group(branches) => branches.iter().map(Alternative::only_token).collect(),
            _ => None,
        }
    }

    /// One without a label, which stands once.
    pub fn new(atom: Atom, span: Span) -> Self {
        Self { label: None, atom, repeat: Repeat::Once, is_lazy: false, span }
    }

    pub fn is_condition(&self) -> bool {
        matches!(self.atom, Atom::Not(_))
    }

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
        if let Atom::Group(inner) | Atom::Not(inner) = &item.atom {
            all.extend(items(inner));
        }
    }
    all
}

/// Changes each of [`items`], a group before what is in it.
pub fn change_items(alternatives: &mut [Alternative], change: &mut impl FnMut(&mut Item)) {
    for item in alternatives.iter_mut().flat_map(|alternative| &mut alternative.items) {
        change(item);
        if let Atom::Group(inner) | Atom::Not(inner) = &mut item.atom {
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
