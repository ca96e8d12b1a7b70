//! The right-hand side of a rule. The same types serve before and after names are looked up.

use ll1gen_runtime::Span;

/// A name, or the value of a literal or a pattern, with its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text {
    /// The text, with escapes undone. In a name, a letter and its accent are one character.
    pub value: String,
    /// Its place, with any quotes.
    pub span: Span,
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
    /// Whether its `*` is written `*?`, and so stops as early as it can.
    pub is_lazy: bool,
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
    /// `~(...)`: any one token but these, each with its place.
    Except(Vec<(S, Span)>),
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

impl<S> Item<S> {
    /// An item without a label or a sign.
    pub fn plain(atom: Atom<S>, span: Span) -> Self {
        Self { label: None, atom, repeat: Repeat::Once, is_lazy: false, span }
    }

    /// This item in brackets, so that it can take a second label or sign.
    pub fn in_group(self) -> Self {
        let span = self.label.as_ref().map_or(self.span, |label| label.span.to(self.span));
        let only = Alternative { items: vec![self], naming: None, doc: Vec::new(), span };
        Self::plain(Atom::Group(vec![only]), span)
    }

    /// Its sign in the notation.
    pub fn sign(&self) -> &'static str {
        if self.is_lazy { "*?" } else { self.repeat.sign() }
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

    /// Every token and rule that it mentions, in order, but for those in `~(...)`.
    pub fn symbols(&self) -> impl Iterator<Item = &S> {
        self.all_items().into_iter().filter_map(|item| match &item.atom {
            Atom::Symbol(symbol) => Some(symbol),
            Atom::Group(_) | Atom::Except(_) => None,
        })
    }

    /// The list of each `~(...)` in it.
    pub fn exceptions(&self) -> impl Iterator<Item = &[(S, Span)]> {
        self.all_items().into_iter().filter_map(|item| match &item.atom {
            Atom::Except(listed) => Some(listed.as_slice()),
            Atom::Symbol(_) | Atom::Group(_) => None,
        })
    }
}
