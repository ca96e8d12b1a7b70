//! Turns items into parts, and so decides which groups get a type of their own.

use std::collections::HashMap;

use ll1gen_runtime::Span;

use super::fields::{number, value_counts};
use super::model::{FieldRequest, GroupId, Leaf, Part, PartId, PartKind};
use super::places::places;
use crate::grammar::{
    Alternative, Atom, Flags, Grammar, Item, Repeat, RuleId, Symbol, TokenId, TokenSource,
};
use crate::shape::names;

/// A group with a type of its own. Equal groups share one, so that they can be factored.
pub(super) struct TypedGroup<'g> {
    pub branches: &'g [Alternative],
    pub parts: Vec<Vec<Part>>,
    /// The name that each use would give the type, and that use's rule.
    pub names: Vec<(String, RuleId)>,
}

pub(super) struct Drafter<'g> {
    grammar: &'g Grammar,
    pub groups: Vec<TypedGroup<'g>>,
    by_text: HashMap<Vec<String>, GroupId>,
    /// What the names of types in the current alternative start with, and its rule.
    prefix: (String, RuleId),
    /// How many parts have been made.
    parts: usize,
    /// Whether the items are in a group with `_:`.
    is_dropping: bool,
}

/// How often each label stands.
type LabelCounts<'g> = HashMap<&'g str, usize>;

impl<'g> Drafter<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        Self {
            grammar,
            groups: Vec::new(),
            by_text: HashMap::new(),
            prefix: (String::new(), RuleId::new(0)),
            parts: 0,
            is_dropping: false,
        }
    }

    pub fn alternative(
        &mut self,
        alternative: &'g Alternative,
        prefix: String,
        rule: RuleId,
    ) -> Vec<Part> {
        self.prefix = (prefix, rule);
        self.items(&alternative.items, &count_labels(std::slice::from_ref(alternative)))
    }

    fn items(&mut self, items: &'g [Item], scope: &LabelCounts<'g>) -> Vec<Part> {
        let mut parts = Vec::new();
        for item in items {
            let part = match &item.atom {
                Atom::Symbol(symbol) => self.symbol(item, *symbol),
                Atom::Group(branches) if item.is_dropped() => {
                    let outer = std::mem::replace(&mut self.is_dropping, true);
                    let part = self.group(item, branches, scope);
                    self.is_dropping = outer;
                    part
                }
                Atom::Group(branches) => self.group(item, branches, scope),
                Atom::Condition(condition) => {
                    self.part(item, PartKind::Condition(condition.clone()), FieldRequest::Never)
                }
                Atom::Except(listed) => {
                    let tokens =
                        self.grammar.tokens_except(listed).map(|id| Leaf::new(id, item.span));
                    self.part(
                        item,
                        PartKind::Tokens(tokens.collect()),
                        FieldRequest::Default("token".into()),
                    )
                }
            };
            match part {
                // Brackets round a plain sequence change nothing.
                Part {
                    kind: PartKind::Branches(mut only), repeat: Repeat::Once, flags, ..
                } if only.len() == 1 && flags == Flags::default() => {
                    parts.append(&mut only[0].0);
                }
                part => parts.push(part),
            }
        }
        parts
    }

    fn symbol(&mut self, item: &Item, symbol: Symbol) -> Part {
        let word = |token| names::token_word(&self.grammar.tokens[token]);
        let (kind, request) = match symbol {
            Symbol::Literal(token) => (
                PartKind::Tokens(vec![Leaf::new(token, item.span)]),
                FieldRequest::IfNeeded(word(token)),
            ),
            // These have no text, so like a literal they tell only that they were there.
            Symbol::Token(token)
                if matches!(
                    self.grammar.tokens[token].source,
                    TokenSource::Layout | TokenSource::Newline
                ) =>
            {
                (
                    PartKind::Tokens(vec![Leaf::new(token, item.span)]),
                    FieldRequest::IfNeeded(word(token)),
                )
            }
            Symbol::Token(token) => (
                PartKind::Tokens(vec![Leaf::new(token, item.span)]),
                FieldRequest::Default(word(token)),
            ),
            Symbol::Set(set) => (
                PartKind::Set(set),
                FieldRequest::Default(names::snake(&self.grammar.sets[set].name.value)),
            ),
            Symbol::Rule(rule) => {
                (PartKind::Rule(rule), FieldRequest::Default(names::snake(self.grammar.name(rule))))
            }
        };
        self.part(item, kind, request)
    }

    fn group(
        &mut self,
        item: &'g Item,
        branches: &'g [Alternative],
        scope: &LabelCounts<'g>,
    ) -> Part {
        let has_names = branches.iter().any(|branch| branch.naming.is_some());
        let leaves: Option<Vec<_>> = branches.iter().map(|branch| self.leaves(branch)).collect();
        if let Some(leaves) = leaves.filter(|leaves| leaves.len() > 1 && !has_names) {
            return self.part(
                item,
                PartKind::Tokens(leaves.concat()),
                FieldRequest::Default("choice".into()),
            );
        }
        let own = count_labels(branches);
        let inner_scope = if is_boundary(item) { &own } else { scope };
        let drafts: Vec<_> =
            branches.iter().map(|b| (self.items(&b.items, inner_scope), b.span)).collect();
        let shares_label = own.iter().any(|(label, count)| inner_scope.get(label) != Some(count));
        let flat = Part {
            request: FieldRequest::Nothing,
            ..self.part(item, PartKind::Branches(drafts.clone()), FieldRequest::Nothing)
        };
        if self.is_dropping || !is_boundary(item) && (!item.repeat.is_many() || shares_label) {
            return flat;
        }
        let one_field = as_one_field(item, flat).filter(|_| !has_names);
        one_field.unwrap_or_else(|| self.typed(item, branches, drafts))
    }

    /// The tokens of a branch that is one literal or one set, with or without conditions.
    fn leaves(&self, branch: &Alternative) -> Option<Vec<Leaf>> {
        let symbol =
            only_symbol(branch).filter(|own| matches!(own, Symbol::Literal(_) | Symbol::Set(_)))?;
        let mut sides = branch.items.split(|item| item.condition().is_none());
        let conditions = [(); 2].map(|()| {
            let items = sides.next().into_iter().flatten();
            Vec::from_iter(items.filter_map(|item| Some((item.condition()?.clone(), item.span))))
        });
        let leaf = |&token| Leaf { token, span: branch.span, conditions: conditions.clone() };
        Some(self.grammar.members(&symbol).iter().map(leaf).collect())
    }

    fn typed(&mut self, item: &Item, branches: &'g [Alternative], mut drafts: Branches) -> Part {
        let name = match drafts.as_mut_slice() {
            [(only, _)] => default_name(self.grammar, only),
            _ => "item".into(),
        };
        let label = item.label.as_ref().map_or(&name, |label| &label.value);
        let type_name = format!("{}{}", self.prefix.0, names::upper_camel(label));
        let id = *self.by_text.entry(self.grammar.group_words(branches)).or_insert_with(|| {
            let parts = drafts.into_iter().map(|(parts, _)| parts).collect();
            self.groups.push(TypedGroup { branches, parts, names: Vec::new() });
            GroupId::new(self.groups.len() - 1)
        });
        self.groups[id].names.push((type_name, self.prefix.1));
        self.part(item, PartKind::Group(id), FieldRequest::Default(name))
    }

    fn part(&mut self, item: &Item, kind: PartKind, request: FieldRequest) -> Part {
        let request = match &item.label {
            _ if self.is_dropping || item.is_dropped() => FieldRequest::Never,
            Some(label) => FieldRequest::Label(label.clone()),
            None => request,
        };
        let flags = self.grammar.flag_bits(&item.flags);
        let (id, Item { repeat, is_lazy, span, .. }) = (PartId::new(self.parts), item);
        self.parts += 1;
        Part {
            id,
            kind,
            repeat: *repeat,
            is_lazy: *is_lazy,
            flags,
            span: *span,
            request,
            field: None,
        }
    }
}

type Branches = Vec<(Vec<Part>, Span)>;

/// The literal that is all of an alternative, if it has no label.
pub(super) fn only_literal(alternative: &Alternative) -> Option<TokenId> {
    if let Symbol::Literal(token) = only_symbol(alternative)? { Some(token) } else { None }
}

/// Conditions do not count.
fn only_symbol(alternative: &Alternative) -> Option<Symbol> {
    match Vec::from_iter(alternative.matching())[..] {
        [&Item { label: None, atom: Atom::Symbol(symbol), repeat: Repeat::Once, .. }] => {
            Some(symbol)
        }
        _ => None,
    }
}

/// Whether the labels inside a group are apart from those of the alternative around it.
fn is_boundary(item: &Item) -> bool {
    let has_names =
        matches!(&item.atom, Atom::Group(branches) if branches.iter().any(|b| b.naming.is_some()));
    item.label.is_some() || has_names
}

fn count_labels(alternatives: &[Alternative]) -> LabelCounts<'_> {
    let mut counts = LabelCounts::new();
    let mut pending: Vec<_> =
        alternatives.iter().flat_map(|alternative| &alternative.items).collect();
    while let Some(item) = pending.pop() {
        if let Some(label) = item.label.as_ref().filter(|_| !item.is_dropped()) {
            *counts.entry(&label.value).or_default() += 1;
        }
        if let (Atom::Group(branches), false) = (&item.atom, is_boundary(item)) {
            pending.extend(branches.iter().flat_map(|branch| &branch.items));
        }
    }
    counts
}

/// A labelled or repeated group as one field of its alternative, if that loses nothing. So
/// `args:(expr ("," expr)*)` is a slice, and needs no type of its own.
fn as_one_field(item: &Item, flat: Part) -> Option<Part> {
    let mut body = [Part { repeat: Repeat::Once, ..flat }];
    if number(&mut body) != 1 {
        return None;
    }
    let (least, most) = value_counts(&body);
    let loses_nothing = match item.repeat {
        Repeat::Once => true,
        Repeat::Optional => least > 0,
        Repeat::Star | Repeat::Plus => least > 0 && Some(least) == most,
    };
    for place in places(&mut body) {
        if let (Some(_), Some(label)) = (place.part.field.take(), &item.label) {
            place.part.request = FieldRequest::Label(label.clone());
        }
    }
    let [flat] = body;
    loses_nothing.then_some(Part { repeat: item.repeat, ..flat })
}

/// A sequence is named for its first keyword or child.
fn default_name(grammar: &Grammar, parts: &mut [Part]) -> String {
    let is_keyword =
        |token: TokenId| grammar.tokens[token].literal().is_some_and(names::is_keyword);
    let name =
        places(parts).into_iter().find_map(|place| match (&place.part.request, &place.part.kind) {
            (FieldRequest::Label(label), _) => Some(names::snake(&label.value)),
            (FieldRequest::Default(name), _) => Some(name.clone()),
            (FieldRequest::IfNeeded(name), PartKind::Tokens(tokens))
                if is_keyword(tokens[0].token) =>
            {
                Some(name.clone())
            }
            _ => None,
        });
    name.unwrap_or_else(|| "item".into())
}
