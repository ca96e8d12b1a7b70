//! Patterns as trees. The constructors simplify, so nothing but `NEVER` itself holds `NEVER`.

use std::collections::HashMap;

use ll1gen::internal::grammar::Repeat;
use ll1gen_runtime::Span;

use super::set::{Set, cases};

/// The pattern of each rule that other patterns may name. None leads back to itself.
pub type Definitions = HashMap<String, Pattern>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    Text {
        text: String,
        ignores_case: bool,
    },
    Set(Set),
    /// Another lexer rule.
    Rule(String),
    /// The end of the input.
    End,
    /// An action or a predicate. None is left after `code` has translated them.
    Code(Span),
    Sequence(Vec<Pattern>),
    /// The order counts only where there are lazy repeats.
    Choice(Vec<Pattern>),
    Repeat {
        body: Box<Pattern>,
        repeat: Repeat,
        is_lazy: bool,
    },
}

/// What must hold around a match.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Context {
    pub starts_line: bool,
    /// The characters that may not come next.
    pub not_before: Option<Set>,
}

impl Pattern {
    /// Matches only the empty text.
    pub const EMPTY: Self = Self::Sequence(Vec::new());
    /// Matches no text.
    pub const NEVER: Self = Self::Choice(Vec::new());

    pub fn text(text: String, ignores_case: bool) -> Self {
        let has_case = text.chars().any(|c| cases(c) != [c; 2]);
        Self::Text { text, ignores_case: ignores_case && has_case }
    }

    pub fn set(set: Set) -> Self {
        if set.class().ranges().is_empty() { Self::NEVER } else { Self::Set(set) }
    }

    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        let all: Vec<_> = parts.into_iter().flat_map(Self::into_parts).collect();
        if all.contains(&Self::NEVER) {
            return Self::NEVER;
        }
        <[_; 1]>::try_from(all).map_or_else(Self::Sequence, |[only]| only)
    }

    pub fn choice(branches: impl IntoIterator<Item = Self>) -> Self {
        let mut all: Vec<Self> = Vec::new();
        for branch in branches.into_iter().flat_map(Self::into_branches) {
            let sets = all.last().and_then(Self::as_set).zip(branch.as_set());
            match sets.and_then(|(last, next)| last.union(&next)) {
                Some(set) => *all.last_mut().expect("it gave a set") = Self::Set(set),
                None => all.push(branch),
            }
        }
        if all.len() > 1 && all.pop_if(|last| *last == Self::EMPTY).is_some() {
            return Self::repeat(Self::choice(all), Repeat::Optional, false);
        }
        <[_; 1]>::try_from(all).map_or_else(Self::Choice, |[only]| only)
    }

    pub fn repeat(body: Self, repeat: Repeat, is_lazy: bool) -> Self {
        match body {
            _ if repeat == Repeat::Once || body == Self::EMPTY => body,
            _ if body == Self::NEVER && repeat.is_required() => Self::NEVER,
            _ if body == Self::NEVER => Self::EMPTY,
            Self::Repeat { body, repeat: inner, is_lazy: false } if !is_lazy => {
                Self::repeat(*body, if inner == repeat { inner } else { Repeat::Star }, false)
            }
            _ => Self::Repeat { body: Box::new(body), repeat, is_lazy },
        }
    }

    pub fn star(body: Self) -> Self {
        Self::repeat(body, Repeat::Star, false)
    }

    /// The parts of a sequence. Any other pattern is its own only part.
    pub fn into_parts(self) -> Vec<Self> {
        if let Self::Sequence(parts) = self { parts } else { vec![self] }
    }

    pub fn into_branches(self) -> Vec<Self> {
        if let Self::Choice(branches) = self { branches } else { vec![self] }
    }

    /// The branches of a choice. Any other pattern is its own only branch.
    pub fn branches(&self) -> &[Self] {
        if let Self::Choice(branches) = self { branches } else { std::slice::from_ref(self) }
    }

    /// The characters of a pattern that is written as exactly one.
    pub fn as_set(&self) -> Option<Set> {
        match self {
            Self::Set(set) => Some(set.clone()),
            Self::Text { text, ignores_case } if text.chars().count() == 1 => {
                Self::sets(text, *ignores_case).next()
            }
            _ => None,
        }
    }

    /// What each character of a text matches.
    pub fn sets(text: &str, ignores_case: bool) -> impl DoubleEndedIterator<Item = Set> {
        text.chars().map(move |c| Set::of(if ignores_case { cases(c) } else { [c; 2] }))
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Sequence(children) | Self::Choice(children) => children,
            Self::Repeat { body, .. } => std::slice::from_ref(body),
            _ => &[],
        }
    }

    /// This pattern and all within it, in no order.
    pub fn nodes(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|node| pending.extend(node.children())))
    }

    /// The rules that it names.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.nodes().filter_map(|node| match node {
            Self::Rule(name) => Some(name.as_str()),
            _ => None,
        })
    }

    pub fn is_lazy(&self) -> bool {
        self.nodes().any(|node| matches!(node, Self::Repeat { is_lazy: true, .. }))
    }

    pub fn has(&self, part: &Self) -> bool {
        self.nodes().any(|node| node == part)
    }

    /// The same kind of pattern, with each child changed.
    pub fn map(&self, mut change: impl FnMut(&Self) -> Self) -> Self {
        match self {
            Self::Sequence(parts) => Self::sequence(parts.iter().map(change)),
            Self::Choice(branches) => Self::choice(branches.iter().map(change)),
            Self::Repeat { body, repeat, is_lazy } => Self::repeat(change(body), *repeat, *is_lazy),
            _ => self.clone(),
        }
    }

    /// The same with no repeat lazy, which may match more.
    pub fn greedy(&self) -> Self {
        match self {
            Self::Repeat { body, repeat, .. } => Self::repeat(body.greedy(), *repeat, false),
            _ => self.map(Self::greedy),
        }
    }

    pub fn can_be_empty(&self, definitions: &Definitions) -> bool {
        match self {
            Self::Text { .. } | Self::Set(_) => false,
            Self::End | Self::Code(_) => true,
            Self::Rule(name) => definitions[name].can_be_empty(definitions),
            Self::Sequence(parts) => parts.iter().all(|part| part.can_be_empty(definitions)),
            Self::Choice(branches) => branches.iter().any(|one| one.can_be_empty(definitions)),
            Self::Repeat { body, repeat, .. } => {
                !repeat.is_required() || body.can_be_empty(definitions)
            }
        }
    }

    /// All its matches but the empty one: `a* b?` gives `a+ b? | b`.
    pub fn without_empty(&self, definitions: &Definitions) -> Self {
        match self {
            _ if !self.can_be_empty(definitions) => self.clone(),
            Self::End => Self::NEVER,
            Self::Rule(name) => definitions[name].without_empty(definitions),
            Self::Sequence(parts) if parts.is_empty() => Self::NEVER,
            // By halves, as a branch for each part would be quadratic in size.
            Self::Sequence(parts) => {
                let (front, back) = parts.split_at(parts.len() / 2);
                let [front, back] = [front, back].map(|half| Self::sequence(half.to_vec()));
                let only_back = back.without_empty(definitions);
                Self::choice([Self::sequence([front.without_empty(definitions), back]), only_back])
            }
            Self::Repeat { body, repeat, .. } => {
                let repeat = if repeat.is_many() { Repeat::Plus } else { Repeat::Once };
                Self::repeat(body.without_empty(definitions), repeat, false)
            }
            _ => self.map(|branch| branch.without_empty(definitions)),
        }
    }

    /// The matches that do not go through `part`.
    pub fn without(&self, part: &Self) -> Self {
        if self == part { Self::NEVER } else { self.map(|child| child.without(part)) }
    }

    /// What the matches that end in `part` read before they first reach it.
    pub fn before(&self, part: &Self, definitions: &Definitions) -> Self {
        match self {
            _ if self == part => Self::EMPTY,
            Self::Sequence(parts) => {
                let holders = (0..parts.len()).filter(|&index| {
                    let mut later = parts[index + 1..].iter();
                    parts[index].has(part) && later.all(|one| one.can_be_empty(definitions))
                });
                Self::choice(holders.map(|index| {
                    let earlier = parts[..index].iter().map(|earlier| earlier.without(part));
                    Self::sequence(earlier.chain([parts[index].before(part, definitions)]))
                }))
            }
            Self::Choice(_) => self.map(|branch| branch.before(part, definitions)),
            Self::Repeat { body, repeat: Repeat::Optional, .. } => body.before(part, definitions),
            Self::Repeat { body, .. } => {
                Self::sequence([Self::star(body.without(part)), body.before(part, definitions)])
            }
            _ => Self::NEVER,
        }
    }

    /// Whether nothing can come after `part`, wherever it stands.
    pub fn has_only_last(&self, part: &Self) -> bool {
        match self {
            Self::Sequence(parts) => parts.split_last().is_none_or(|(last, earlier)| {
                last.has_only_last(part) && !earlier.iter().any(|one| one.has(part))
            }),
            Self::Repeat { body, repeat, .. } if repeat.is_many() => !body.has(part),
            _ => self.children().iter().all(|child| child.has_only_last(part)),
        }
    }
}
