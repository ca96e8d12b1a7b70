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
use ll1gen::internal::grammar::{Alternative, Atom, Grammar, Origin, Repeat, RuleId};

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

/// A rule's nonterminal keeps its index, and each of its productions too.
pub fn productions(written: &Written, repeats: Repeats) -> Bnf {
    let Written { grammar, lowered, .. } = written;
    let rules = &lowered.nonterminals[..grammar.rules.len()];
    let (actions, preferred) = Default::default();
    let bnf = Bnf { nonterminals: rules.to_vec(), actions, preferred, ..lowered.clone() };
    let (helpers, names) = Default::default();
    let exceptions = exceptions(grammar);
    let mut copier = Copier { grammar, lowered, repeats, exceptions, bnf, helpers, names };
    for (index, rule) in rules.iter().enumerate() {
        copier.bnf.nonterminals[index].productions =
            rule.productions.iter().map(|production| copier.production(production)).collect();
    }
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
        let skip = branches.iter().rposition(|branch| branch.head().is_none());
        branches.remove(skip.expect("an optional group has an empty production"));
    }
    // `x*` is lowered as `(x+)?`, and a group with a type has a nonterminal inside its sign's.
    let inner = match branches[..] {
        [only] if only.matching().count() == 1 => only.head().and_then(Symbol::nonterminal),
        _ => None,
    };
    Some(match (repeat, inner.and_then(|inner| group(lowered, inner))) {
        (Repeat::Optional, Some((Repeat::Plus, inner))) => (Repeat::Star, inner),
        (_, Some((Repeat::Once, inner))) => (repeat, inner),
        _ => (repeat, branches),
    })
}

struct Copier<'a> {
    grammar: &'a Grammar,
    lowered: &'a Bnf,
    repeats: Repeats,
    exceptions: HashMap<Origin, String>,
    bnf: Bnf,
    helpers: HashMap<(Repeat, Vec<Vec<Symbol>>), NonterminalId>,
    /// How many nonterminals have asked for each name. Cutting may make two alike.
    names: HashMap<String, usize>,
}

impl Copier<'_> {
    fn production(&mut self, production: &Production) -> Production {
        let items = production.items.iter().filter(|item| !item.symbol.is_marker());
        Production { items: items.flat_map(|&item| self.item(item)).collect(), ..*production }
    }

    fn item(&mut self, item: Item) -> Vec<Item> {
        let Some((repeat, branches)) =
            item.symbol.nonterminal().and_then(|id| group(self.lowered, id))
        else {
            return vec![item];
        };
        let mut branches: Vec<_> = branches.iter().map(|branch| self.production(branch)).collect();
        if repeat == Repeat::Once && branches.len() == 1 {
            return branches.remove(0).items;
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
            Symbol::Action(..) | Symbol::Guard(..) => unreachable!("markers are left out"),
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
