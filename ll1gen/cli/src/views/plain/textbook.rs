//! The generator's productions as a textbook would write them.
//!
//! The generator's lowering builds the AST, so it has actions, and keeps two groups apart if their
//! labels differ. Here the actions go and equal groups become one, so that the class of a grammar
//! depends on its rules alone. Each group is named by its content.
//!
//! ```text
//! item* → item+ | @nothing                       item* → item item* | ε
//! item+ → item | item+ item @join_two
//! ```

use std::collections::HashMap;

use ll1gen::internal::Written;
use ll1gen::internal::bnf::{Bnf, Item, Nonterminal, NonterminalId, Production, Role, Symbol};
use ll1gen::internal::grammar::{Alternative, Atom, Flags, Grammar, Origin, Repeat, RuleId};

use crate::views::columns::cut;

/// A group's name is cut to this many characters.
const MAX_NAME: usize = 36;

/// Which way a repeat recurses. Each method gets the way that causes it no conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeats {
    /// `x+ → x | x+ x` and `x* → x+ | ε`, for LR.
    Left,
    /// `x+ → x x*` and `x* → x x* | ε`, for LL.
    Right,
}

/// A rule's nonterminal keeps its index. Its copies for other settings of the flags come after the
/// rules, with names such as `expr[+In]`.
pub fn productions(written: &Written, repeats: Repeats) -> Bnf {
    let (grammar, lowered) = (&written.grammar, &written.copies.bnf);
    let (nonterminals, actions, preferred) = Default::default();
    let bnf = Bnf { nonterminals, actions, preferred, ..lowered.clone() };
    let (kept, helpers, names) = Default::default();
    let exceptions = exceptions(grammar);
    let mut copier = Copier { grammar, lowered, repeats, exceptions, bnf, kept, helpers, names };
    let named = NonterminalId::enumerate(&lowered.nonterminals);
    let named =
        Vec::from_iter(named.filter(|(_, own)| matches!(own.role, Role::Rule | Role::Set(_))));
    for &(id, nonterminal) in &named {
        copier.keep(id, nonterminal);
    }
    for (id, nonterminal) in named {
        copier.bnf.nonterminals[copier.kept[&id]].productions =
            nonterminal.productions.iter().map(|own| copier.production(own)).collect();
    }
    copier.bnf.starts.iter_mut().for_each(|start| *start = copier.kept[start]);
    copier.bnf
}

/// Each `~(...)` as it is written, by its place. Lowering has made it a choice of all other tokens.
fn exceptions(grammar: &Grammar) -> HashMap<Origin, String> {
    let mut found = HashMap::new();
    for (rule, own) in RuleId::enumerate(&grammar.rules) {
        for item in own.alternatives.iter().flat_map(Alternative::all_items) {
            let Atom::Except(listed) = &item.atom else { continue };
            let tokens = Vec::from_iter(listed.iter().map(|&(token, _)| grammar.written(token)));
            let name = format!("~({})", cut(&tokens.join(" | "), MAX_NAME));
            found.insert(Origin { rule, span: item.span }, name);
        }
    }
    found
}

/// The sign and the branches of the group that a nonterminal of the lowered grammar stands for.
/// `None` for a rule.
fn group(lowered: &Bnf, id: NonterminalId) -> Option<(Repeat, Vec<&Production>)> {
    let Role::Group(repeat) = lowered.nonterminals[id].role else { return None };
    let mut branches: Vec<_> = lowered.nonterminals[id].productions.iter().collect();
    branches.retain(|branch| branch.head() != Some(Symbol::Nonterminal(id)));
    if !repeat.is_required() {
        let skip = branches.iter().rposition(|branch| shown(branch).next().is_none());
        branches.remove(skip.expect("an optional group has an empty production"));
    }
    // `x*` is lowered as `(x+)?`, and a group with a type has a nonterminal inside its sign's.
    let inner = match branches[..] {
        [only] if shown(only).count() == 1 => only.head().and_then(Symbol::nonterminal),
        _ => None,
    };
    Some(match (repeat, inner.and_then(|inner| group(lowered, inner))) {
        (Repeat::Optional, Some((Repeat::Plus, inner))) => (Repeat::Star, inner),
        (_, Some((Repeat::Once, inner))) => (repeat, inner),
        _ => (repeat, branches),
    })
}

/// The items that are no actions.
fn shown(production: &Production) -> impl Iterator<Item = &Item> {
    production.items.iter().filter(|item| !matches!(item.symbol, Symbol::Action(..)))
}

struct Copier<'a> {
    grammar: &'a Grammar,
    lowered: &'a Bnf,
    repeats: Repeats,
    exceptions: HashMap<Origin, String>,
    bnf: Bnf,
    /// The place in `bnf` of each rule and each set.
    kept: HashMap<NonterminalId, NonterminalId>,
    helpers: HashMap<(Repeat, Vec<Vec<Symbol>>), NonterminalId>,
    /// How many nonterminals have asked for each name. Cutting may make two alike.
    names: HashMap<String, usize>,
}

impl Copier<'_> {
    fn keep(&mut self, id: NonterminalId, nonterminal: &Nonterminal) {
        let flags = self.bnf.flag_list(Flags { on: nonterminal.setting(), off: 0 }, ", ");
        let name = format!("{}{flags}", nonterminal.name);
        // A set is lowered once for each way to build its field.
        let is_same = |own: &Nonterminal| (own.role, &own.name) == (nonterminal.role, &name);
        let same = (nonterminal.role != Role::Rule)
            .then(|| self.bnf.nonterminals.iter().position(is_same))
            .flatten();
        self.kept.insert(id, NonterminalId::new(same.unwrap_or(self.bnf.nonterminals.len())));
        self.bnf
            .nonterminals
            .extend(same.is_none().then(|| Nonterminal { name, ..nonterminal.clone() }));
    }

    fn production(&mut self, production: &Production) -> Production {
        Production {
            items: shown(production).flat_map(|&item| self.item(item)).collect(),
            ..*production
        }
    }

    fn item(&mut self, item: Item) -> Vec<Item> {
        let Some(id) = item.symbol.nonterminal() else { return vec![item] };
        let Some((repeat, branches)) = group(self.lowered, id) else {
            return vec![Item { symbol: Symbol::Nonterminal(self.kept[&id]), ..item }];
        };
        let mut branches: Vec<_> = branches.iter().map(|branch| self.production(branch)).collect();
        if repeat == Repeat::Once && branches.len() == 1 {
            return branches.remove(0).items;
        }
        // Flags have ruled out all that it could hold.
        if branches.is_empty() && !repeat.is_required() {
            return Vec::new();
        }
        vec![self.helper(&branches, repeat, item)]
    }

    /// What takes the place of `original`, an item of the lowered grammar.
    fn helper(&mut self, branches: &[Production], repeat: Repeat, original: Item) -> Item {
        let item = |id| Item { symbol: Symbol::Nonterminal(id), ..original };
        let key = (repeat, branches.iter().map(|branch| branch.symbols().collect()).collect());
        if let Some(&known) = self.helpers.get(&key) {
            return item(known);
        }
        let id = NonterminalId::new(self.bnf.nonterminals.len());
        let (name, role) = (self.name(branches, repeat), Role::Group(repeat));
        let like = original.symbol.nonterminal().expect("a group is lowered to a nonterminal");
        self.bnf.nonterminals.push(Nonterminal {
            name,
            role,
            ..self.lowered.nonterminals[like].clone()
        });
        self.helpers.insert(key, id);

        let around = |before: Option<Item>, after: Option<Item>| {
            let longer = |branch: &Production| {
                let items = before.into_iter().chain(branch.items.iter().copied()).chain(after);
                Production { items: items.collect(), ..*branch }
            };
            branches.iter().map(longer).collect::<Vec<_>>()
        };
        let of = |items| Production { items, origin: original.at };
        let mut productions = match (repeat, self.repeats) {
            (Repeat::Once | Repeat::Optional, _) => branches.to_vec(),
            (Repeat::Plus, Repeats::Left) => [branches, &around(Some(item(id)), None)].concat(),
            (Repeat::Star, Repeats::Left) => {
                vec![of(vec![self.helper(branches, Repeat::Plus, original)])]
            }
            (Repeat::Plus | Repeat::Star, Repeats::Right) => {
                around(None, Some(self.helper(branches, Repeat::Star, original)))
            }
        };
        if !repeat.is_required() {
            productions.push(of(Vec::new()));
        }
        self.bnf.nonterminals[id].productions = productions;
        item(id)
    }

    fn name(&mut self, branches: &[Production], repeat: Repeat) -> String {
        let word = |symbol| match symbol {
            Symbol::Nonterminal(nonterminal) => self.bnf.nonterminals[nonterminal].name.clone(),
            Symbol::Token(token) => self.grammar.tokens[token].written(),
            Symbol::Condition(condition) => self.bnf.alphabet.conditions[condition].written.clone(),
            _ => unreachable!("other markers are left out"),
        };
        let words = |branch: &Production| match branch.items.is_empty() {
            true => "ε".into(),
            false => branch.symbols().map(word).collect::<Vec<_>>().join(" "),
        };
        let content = branches.iter().map(words).collect::<Vec<_>>().join(" | ");
        let name = match branches {
            [only] if only.items.len() == 1 && !content.ends_with(['?', '*', '+']) => content,
            [first, rest @ ..]
                if self.exceptions.contains_key(&first.origin)
                    && rest.iter().all(|other| other.origin == first.origin) =>
            {
                self.exceptions[&first.origin].clone()
            }
            _ => format!("({})", cut(&content, MAX_NAME)),
        } + repeat.sign();
        let count = self.names.entry(name.clone()).or_default();
        *count += 1;
        if *count == 1 { name } else { format!("{name}#{count}") }
    }
}
