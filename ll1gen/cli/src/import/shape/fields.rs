//! Labels the items whose default names would say nothing, such as `second_expr` and `choice`, and
//! takes the fields of separators away.

use std::collections::{HashMap, HashSet};

use ll1gen::internal::grammar::Repeat;
use ll1gen::internal::{is_keyword, literal_word};

use super::names::Names;
use crate::import::model::{
    Alternative, Atom, Fixity, Item, NO_NAME, Rule, Terminal, items, unused_name,
};
use crate::import::rules::{are_alike, fixity};

/// A choice of no more tokens than this is named after them, and is no set.
const FEW: usize = 3;

/// Labels the items of one node.
struct Scope<'a> {
    names: &'a mut Names,
    sets: &'a mut Vec<(String, Vec<Terminal>)>,
    /// Its groups may hold operands, so they must not get variants, which levels could mean.
    has_levels: bool,
    taken: HashSet<String>,
    /// At how many places each rule or named token stands. A list is one place.
    places: HashMap<String, usize>,
}

pub fn label(rule: &mut Rule, names: &mut Names) {
    let fixities = Vec::from_iter(rule.alternatives.iter().map(|own| fixity(rule, own)));
    let labels = Vec::from_iter(rule.alternatives.iter().map(|own| own.label.clone()));
    for (alternative, fixity) in rule.alternatives.iter_mut().zip(fixities) {
        let (name, sets) = (alternative.label.as_deref(), &mut rule.sets);
        let is_shared =
            labels.iter().filter(|own| name.is_some() && own.as_deref() == name).count() > 1;
        // Alternatives of one variant must keep the same fields.
        if name == Some(NO_NAME) || is_shared && name != Some(&names.binary) {
            continue;
        }
        if let Some(fixity) = fixity {
            label_operands(
                &mut alternative.items,
                fixity != Fixity::Prefix,
                fixity != Fixity::Postfix,
            );
        }
        let (taken, places) = Default::default();
        Scope { names, sets, has_levels: !rule.levels.is_empty(), taken, places }.node(alternative);
    }
}

/// Labels the operands at the ends of these items, and an operator beside them.
pub fn label_operands(all: &mut [Item], has_left: bool, has_right: bool) {
    let taken: HashSet<_> = items(&[Alternative::new(all.to_vec(), all[0].span)])
        .iter()
        .filter_map(|item| item.label.clone())
        .collect();
    let give = |item: &mut Item, label: &str| {
        if item.label.is_none() && !taken.contains(label) && !item.is_condition() {
            item.label = Some(label.into());
        }
    };
    let last = all.len() - 1;
    let is_alone = all.len() == 1 + usize::from(has_left) + usize::from(has_right);
    // A lone literal needs no field, as its variant is named after it.
    if (has_left || has_right)
        && is_alone
        && all[usize::from(has_left)].literal().is_none()
        && all[usize::from(has_left)].tokens().is_some()
    {
        give(&mut all[usize::from(has_left)], "op");
    }
    if has_left {
        give(&mut all[0], if has_right { "lhs" } else { "operand" });
    }
    if has_right {
        give(&mut all[last], if has_left { "rhs" } else { "operand" });
    }
}

impl Scope<'_> {
    fn node(&mut self, alternative: &mut Alternative) {
        let all = items(std::slice::from_ref(alternative));
        let (taken, mut places) =
            (HashSet::from_iter(all.iter().filter_map(|item| item.label.clone())), HashMap::new());
        self.count(&alternative.items, &mut places);

        let Self { names, sets, has_levels, .. } = self;
        Scope { names, sets, has_levels: *has_levels, taken, places }
            .sequence(&mut alternative.items, None);
    }

    fn count(&self, all: &[Item], places: &mut HashMap<String, usize>) {
        for (at, item) in all.iter().enumerate() {
            match &item.atom {
                _ if item.label.is_some() || at > 0 && continues(&all[at - 1], item) => {}
                Atom::Group(branches) if !self.needs_label(item) => {
                    branches.iter().for_each(|own| self.count(&own.items, places))
                }
                _ => default_name(item)
                    .into_iter()
                    .for_each(|name| *places.entry(name).or_default() += 1),
            }
        }
    }

    /// `keyword` is the last one before these items.
    fn sequence(&mut self, all: &mut [Item], mut keyword: Option<String>) {
        let mut is_list = false;
        for at in 0..all.len() {
            if std::mem::take(&mut is_list) {
                continue;
            }
            is_list = all.get(at + 1).is_some_and(|next| continues(&all[at], next));
            let next = all
                .get(at + 1)
                .and_then(Item::literal)
                .filter(|own| is_keyword(own))
                .map(literal_word);
            self.item(&mut all[at], keyword.as_deref().or(next.as_deref()), is_list);
            keyword = all[at].literal().filter(|own| is_keyword(own)).map(literal_word).or(keyword);
            if is_list {
                let first = all[at].clone();
                let Atom::Group(more) = &mut all[at + 1].atom else {
                    all[at + 1].label = first.label;
                    continue;
                };
                if more[0].items[0].literal().is_none() || first.repeat != Repeat::Once {
                    more[0].items[0].label = Some(NO_NAME.into());
                }
                more[0].items[1] = Item { span: more[0].items[1].span, ..first };
            }
        }
    }

    fn item(&mut self, item: &mut Item, keyword: Option<&str>, is_list: bool) {
        if item.label.is_none() && item.repeat != Repeat::Once && is_separator(item) {
            item.label = Some(NO_NAME.into());
        }
        if item.label.is_none() {
            let wanted =
                match default_name(item) {
                    Some(name) if self.places.get(&name).is_some_and(|&count| count > 1) => {
                        let keyword = keyword.filter(|word| !name.to_lowercase().starts_with(word));
                        Some(keyword.map_or_else(
                            || self.plain_name(&name),
                            |word| format!("{word}_{name}"),
                        ))
                    }
                    // The default pairs only what stands once with its repeat.
                    Some(name) if is_list && item.repeat != Repeat::Once => Some(name),
                    _ => (self.needs_label(item) || is_list && matches!(item.atom, Atom::Group(_)))
                        .then(|| group_name(item, keyword)),
                };
            let is_others = |name: &str| {
                self.places.get(name) == Some(&1) && default_name(item).as_deref() != Some(name)
            };
            item.label = wanted
                .map(|name| unused_name(&name, |own| self.taken.contains(own) || is_others(own)));
            self.taken.extend(item.label.clone());
        }
        let tokens = item.tokens().map(|all| Vec::from_iter(all.into_iter().cloned()));
        match (&mut item.atom, &item.label, tokens) {
            (Atom::Group(_), Some(label), Some(tokens))
                if tokens.iter().any(|own| matches!(own, Terminal::Name(_))) =>
            {
                item.atom = Atom::Token(self.names.set(label, tokens, self.sets));
            }
            (Atom::Group(branches), Some(_), None) => {
                branches.iter_mut().for_each(|own| self.node(own))
            }
            (Atom::Group(branches), None, _) => branches
                .iter_mut()
                .for_each(|own| self.sequence(&mut own.items, keyword.map(String::from))),
            _ => {}
        }
    }

    fn plain_name(&self, name: &str) -> String {
        if self.taken.contains(name) { format!("other_{name}") } else { name.into() }
    }

    /// Whether a group without a label would be one field with a name that says nothing, or many.
    fn needs_label(&self, item: &Item) -> bool {
        let Atom::Group(branches) = &item.atom else { return false };
        if let Some(tokens) = item.tokens() {
            return tokens.len() > FEW
                || tokens.len() > 1
                    && (item.repeat.is_many()
                        || tokens.iter().all(|own| matches!(own, Terminal::Literal(_))));
        }
        let has_field = |own: &&&Item| {
            !own.is_condition()
                && (own.literal().is_none() || own.repeat != Repeat::Once && !is_separator(own))
        };
        let fields =
            items(branches).iter().filter(has_field).filter(|own| own.label.is_none()).count();
        // ANTLR's labels stay fields of the rule's own node.
        let is_labelled = items(branches).iter().any(|own| own.label.is_some());
        !is_labelled
            && match item.repeat.is_many() {
                true => fields > 1 || branches.len() > 1,
                false => branches.len() >= FEW && !self.has_levels,
            }
    }
}

/// Whether `next` is the `("," x)*` or the `x*` of an `x`.
fn continues(item: &Item, next: &Item) -> bool {
    if let (Some(name), Atom::Rule(other)) = (item.call(), &next.atom) {
        return name == other && next.repeat.is_many() && item.label == next.label;
    }
    let (Atom::Group(branches), true) = (&next.atom, next.repeat.is_many() && next.label.is_none())
    else {
        return false;
    };
    let [Alternative { items, .. }] = &branches[..] else { return false };
    let [separator @ Item { atom: Atom::Token(_), repeat: Repeat::Once, .. }, other] = &items[..]
    else {
        return false;
    };
    separator.label.as_deref().is_none_or(|own| own == NO_NAME)
        && item.literal().is_none()
        && !item.repeat.is_many()
        && item.label == other.label
        && are_alike(std::slice::from_ref(item), std::slice::from_ref(other))
}

fn is_separator(item: &Item) -> bool {
    matches!(item.literal(), Some("," | ";"))
}

fn default_name(item: &Item) -> Option<String> {
    match &item.atom {
        Atom::Rule(name) => Some(name.clone()),
        Atom::Token(Terminal::Name(name)) => Some(name.to_lowercase()),
        _ => None,
    }
}

fn group_name(item: &Item, keyword: Option<&str>) -> String {
    let word = |token: &Terminal| match token {
        Terminal::Name(name) => name.to_lowercase(),
        Terminal::Literal(text) => literal_word(text),
    };
    let is_sign = |token: &&Terminal| matches!(token, Terminal::Literal(text) if !is_keyword(text));
    let noun = match item.tokens() {
        Some(tokens) if tokens.iter().all(is_sign) => return "op".into(),
        Some(tokens) if tokens.len() <= FEW => {
            return Vec::from_iter(tokens.into_iter().map(word)).join("_or_");
        }
        _ if matches!(&item.atom, Atom::Group(own) if own[0].items.first().is_some_and(is_separator)) =>
        {
            return "more".into();
        }
        _ if item.repeat.is_many() => "parts",
        _ => "kind",
    };
    keyword.map_or(noun.into(), |word| format!("{word}_{noun}"))
}
