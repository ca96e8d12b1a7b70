//! A `.ll1` file as it is written.

use ll1gen_runtime::Span;

/// A name, or the value of a literal or a pattern, with its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text {
    /// The text, with escapes undone.
    pub value: String,
    /// Its place, with any quotes.
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct File {
    pub starts: Vec<Text>,
    pub tokens: Vec<TokenDeclaration>,
    pub greedy: Vec<Reference>,
    /// The words, and the name of the token that they stand for.
    pub soft: Vec<(Vec<Text>, Text)>,
    pub ignores_case: bool,
    pub lookaheads: Vec<(Lookahead, Span)>,
    pub precedences: Vec<Precedence>,
    pub rules: Vec<Rule>,
}

#[derive(Clone, Debug)]
pub enum Reference {
    Name(Text),
    Literal(Text),
}

impl Reference {
    pub fn text(&self) -> &Text {
        let (Self::Name(text) | Self::Literal(text)) = self;
        text
    }
}

#[derive(Debug)]
pub struct TokenDeclaration {
    pub name: Text,
    pub doc: Vec<String>,
    pub is_skipped: bool,
    pub definition: Definition,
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

#[derive(Debug)]
pub struct Precedence {
    pub rule: Text,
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
}

impl Binding {
    /// Each with its word in the notation.
    pub const ALL: [(Self, &str); 4] = [
        (Self::Left, "left"),
        (Self::Right, "right"),
        (Self::NonAssoc, "nonassoc"),
        (Self::Prefix, "prefix"),
    ];
}

#[derive(Debug)]
pub struct Rule {
    pub name: Text,
    pub doc: Vec<String>,
    /// The name after `as`.
    pub builds: Option<Text>,
    pub alternatives: Vec<Alternative<Reference>>,
}

/// One of the choices of a rule or a group. `S` is what stands for a token or a rule.
#[derive(Clone, Debug)]
pub struct Alternative<S> {
    /// Its items, in order.
    pub items: Vec<Item<S>>,
    /// What follows `=>`.
    pub naming: Option<Naming>,
    /// The lines of its doc comment.
    pub doc: Vec<String>,
    /// The place of its items, or of the sign before it if it has none.
    pub span: Span,
}

/// What follows `=>`.
#[derive(Clone, Debug)]
pub enum Naming {
    /// The name of the variant.
    Variant(Text),
    /// `_`: the one child stands in the node's place.
    PassThrough(Span),
}

/// A token, a rule or a group, with its label and its `?`, `*` or `+`.
#[derive(Clone, Debug)]
pub struct Item<S> {
    /// The name before `:`.
    pub label: Option<Text>,
    /// What it matches.
    pub atom: Atom<S>,
    /// How often.
    pub repeat: Repeat,
    /// Its place, without the label.
    pub span: Span,
}

/// What an item matches.
#[derive(Clone, Debug)]
pub enum Atom<S> {
    /// A token or a rule.
    Symbol(S),
    /// Alternatives in brackets.
    Group(Vec<Alternative<S>>),
}

/// How often an item stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repeat {
    /// No sign.
    Once,
    /// `?`
    Optional,
    /// `*`
    Star,
    /// `+`
    Plus,
}

impl Repeat {
    /// Its sign in the notation.
    pub fn sign(self) -> &'static str {
        ["", "?", "*", "+"][self as usize]
    }

    /// Whether it may stand more than once.
    pub fn is_many(self) -> bool {
        matches!(self, Self::Star | Self::Plus)
    }

    /// Whether it must stand at least once.
    pub fn is_required(self) -> bool {
        matches!(self, Self::Once | Self::Plus)
    }
}

impl<S> Alternative<S> {
    /// Every item, those in groups included, each before what it holds.
    pub fn all_items(&self) -> Vec<&Item<S>> {
        let (mut found, mut pending) = (Vec::new(), self.items.iter().rev().collect::<Vec<_>>());
        while let Some(item) = pending.pop() {
            found.push(item);
            if let Atom::Group(branches) = &item.atom {
                pending.extend(branches.iter().flat_map(|branch| &branch.items).rev());
            }
        }
        found
    }

    /// Every token and rule that it mentions, in order.
    pub fn symbols(&self) -> impl Iterator<Item = &S> {
        self.all_items().into_iter().filter_map(|item| match &item.atom {
            Atom::Symbol(symbol) => Some(symbol),
            Atom::Group(_) => None,
        })
    }
}
