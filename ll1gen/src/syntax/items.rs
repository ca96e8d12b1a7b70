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
    /// The flags that it changes: `[+In]` after its atom.
    pub flags: Vec<FlagState>,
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
    /// Something that must hold here, and takes no input.
    Condition(Condition<S>),
}

/// What must hold at a place in an alternative.
#[derive(Clone, Debug)]
pub enum Condition<S> {
    /// `%same_line`
    SameLine,
    /// `%adjacent`
    Adjacent,
    /// `!(...)`: none of these branches comes next.
    Not(Vec<Alternative<S>>),
    /// `[+In, ~Yield]`, first in an alternative.
    Flags(Vec<FlagState>),
}

/// `+In` or `~In`.
#[derive(Clone, Debug)]
pub struct FlagState {
    /// The flag's name.
    pub name: Text,
    /// Whether its sign is `+`.
    pub is_on: bool,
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
        Self { label: None, atom, flags: Vec::new(), repeat: Repeat::Once, is_lazy: false, span }
    }

    /// This item in brackets, so that it can take a second label or sign.
    pub fn in_group(self) -> Self {
        let span = self.label.as_ref().map_or(self.span, |label| label.span.to(self.span));
        let only = Alternative { items: vec![self], naming: None, doc: Vec::new(), span };
        Self::plain(Atom::Group(vec![only]), span)
    }

    /// Whether it is written `_:item`, and so gets no field.
    pub fn is_dropped(&self) -> bool {
        self.label.as_ref().is_some_and(|label| label.value == "_")
    }

    /// The condition that it is, if it is one.
    pub fn condition(&self) -> Option<&Condition<S>> {
        if let Atom::Condition(condition) = &self.atom { Some(condition) } else { None }
    }

    /// Its sign in the notation.
    pub fn sign(&self) -> &'static str {
        if self.is_lazy { "*?" } else { self.repeat.sign() }
    }
}

impl<S> Alternative<S> {
    /// Its items but for the conditions.
    pub fn matching(&self) -> impl Iterator<Item = &Item<S>> + Clone {
        self.items.iter().filter(|item| item.condition().is_none())
    }

    /// Every item, each before what it holds: those in groups too, but not those in `!(...)`.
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

    /// Every token and rule that it mentions, in order, but for those in `~(...)` and `!(...)`.
    pub fn symbols(&self) -> impl Iterator<Item = &S> {
        self.all_items().into_iter().filter_map(|item| match &item.atom {
            Atom::Symbol(symbol) => Some(symbol),
            Atom::Group(_) | Atom::Except(_) | Atom::Condition(_) => None,
        })
    }

    /// The list of each `~(...)` in it.
    pub fn exceptions(&self) -> impl Iterator<Item = &[(S, Span)]> {
        self.all_items().into_iter().filter_map(|item| match &item.atom {
            Atom::Except(listed) => Some(listed.as_slice()),
            Atom::Symbol(_) | Atom::Group(_) | Atom::Condition(_) => None,
        })
    }

    /// All that it names in a `!(...)`.
    pub fn tested(&self) -> Vec<&S> {
        let mut found = Vec::new();
        for item in self.all_items() {
            let Some(Condition::Not(branches)) = item.condition() else { continue };
            for branch in branches {
                found.extend(branch.symbols().chain(branch.tested()));
                found.extend(branch.exceptions().flatten().map(|(symbol, _)| symbol));
            }
        }
        found
    }
}
