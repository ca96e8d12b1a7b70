//! Makes the rewritten grammar fit to read: no needless nonterminal, each with a name of its own,
//! in an order that an edit elsewhere does not disturb.

use std::collections::HashMap;

use crate::bnf::{Bnf, Item, Nonterminal, NonterminalId, Role, Symbol};
use crate::grammar::{Grammar, Repeat};
use crate::support::sorted::Order;

/// A longer name is cut in the middle.
const MAX_NAME: usize = 44;

pub(super) fn tidy(grammar: &Grammar, old: &Bnf) -> Bnf {
    let bnf = inline_single_uses(old);
    let is_reachable = bnf.reachable();
    let is_root = |&(id, nonterminal): &(NonterminalId, &Nonterminal)| {
        is_reachable[id] && nonterminal.role != Role::Remainder
    };
    let mut roots: Vec<_> = NonterminalId::enumerate(&bnf.nonterminals).filter(is_root).collect();
    // Any rule may be the first to use a shared nonterminal, so those go last, by name.
    roots.order_by(|&(id, nonterminal)| {
        if nonterminal.is_shared {
            (Some(&nonterminal.name), None, id)
        } else {
            (None, Some(nonterminal.rule), id)
        }
    });

    let (mut namer, mut is_named) = (RowNamer::new(grammar), vec![false; bnf.nonterminals.len()]);
    let mut nonterminals = Vec::new();
    for (root, nonterminal) in roots {
        let name = if nonterminal.role == Role::Rule {
            nonterminal.name.clone()
        } else {
            namer.claim(&nonterminal.name, nonterminal)
        };
        let mut pending = vec![(root, name)];
        while let Some((id, name)) = pending.pop() {
            let mut children = Vec::new();
            for production in &bnf.nonterminals[id].productions {
                let mut words = Vec::new();
                for symbol in production.matching() {
                    match symbol.nonterminal().map(|used| (used, bnf.nonterminals[used].role)) {
                        Some((rest, Role::Remainder)) => {
                            if !std::mem::replace(&mut is_named[rest], true) {
                                let own = namer.rest_name(nonterminal, &name, &words);
                                children.push((rest, own));
                            }
                        }
                        // So a new optional clause renames nothing.
                        Some((_, Role::Group(Repeat::Optional))) if !words.is_empty() => {}
                        _ => words.push(bnf.word(grammar, symbol)),
                    }
                }
            }
            pending.extend(children.into_iter().rev());

            nonterminals.push((
                id,
                Nonterminal { name, copy: nonterminal.copy, ..bnf.nonterminals[id].clone() },
            ));
        }
    }
    // The copies of a row stand together, as the runtime will have them.
    let mut places = HashMap::new();
    nonterminals
        .iter()
        .enumerate()
        .for_each(|(at, (_, own))| _ = places.entry(own.name.clone()).or_insert(at));
    nonterminals.order_by(|(_, own)| (places[&own.name], own.setting()));
    let mut new_id = vec![None; bnf.nonterminals.len()];
    NonterminalId::enumerate(&nonterminals).for_each(|(new, &(old, _))| new_id[old] = Some(new));
    let mut nonterminals = Vec::from_iter(nonterminals.into_iter().map(|(_, own)| own));
    for nonterminal in &mut nonterminals {
        for production in &mut nonterminal.productions {
            for item in &mut production.items {
                if let Symbol::Nonterminal(used) = &mut item.symbol {
                    *used = new_id[*used].expect("what a kept nonterminal uses is kept too");
                }
            }
        }
    }
    Bnf {
        nonterminals,
        starts: bnf
            .starts
            .iter()
            .map(|&start| new_id[start].expect("an entry point is kept"))
            .collect(),
        ..bnf
    }
}

/// Spells out each helper that has one production and one use.
fn inline_single_uses(old: &Bnf) -> Bnf {
    let is_reachable = old.reachable();
    let mut uses = vec![0; old.nonterminals.len()];
    for (_, used) in
        old.uses().into_iter().enumerate().filter(|&(nonterminal, _)| is_reachable[nonterminal])
    {
        used.into_iter().for_each(|nonterminal| uses[nonterminal] += 1);
    }
    let body = |nonterminal: NonterminalId| match (
        old.nonterminals[nonterminal].role,
        old.nonterminals[nonterminal].productions.as_slice(),
    ) {
        (Role::Rule | Role::Operand, _) => None,
        (_, [only]) if uses[nonterminal] == 1 && !old.starts.contains(&nonterminal) => {
            Some(&only.items)
        }
        _ => None,
    };
    let mut bnf = old.clone();
    for (index, nonterminal) in bnf.nonterminals.iter_mut().enumerate() {
        if !is_reachable[index] || body(NonterminalId::new(index)).is_some() {
            continue;
        }
        for production in &mut nonterminal.productions {
            let mut pending: Vec<Item> = production.items.drain(..).rev().collect();
            while let Some(item) = pending.pop() {
                match item.symbol.nonterminal().and_then(body) {
                    Some(inner) => pending.extend(inner.iter().rev()),
                    None => production.items.push(item),
                }
            }
        }
    }
    bnf
}

struct RowNamer {
    /// Each name, and how often it was asked for again.
    taken: HashMap<String, usize>,
    /// What the copies of one original got for a name, at their first request and at later ones.
    given: HashMap<(String, NonterminalId), Vec<String>>,
    /// How often one copy has asked for a name.
    requests: HashMap<(String, (NonterminalId, u64)), usize>,
}

impl RowNamer {
    fn new(grammar: &Grammar) -> Self {
        let rules = grammar.rules.iter().map(|rule| rule.name.value.clone());
        let tokens = grammar.tokens.iter().filter_map(|token| token.name.clone());
        let (given, requests) = Default::default();
        Self { taken: rules.chain(tokens).map(|name| (name, 0)).collect(), given, requests }
    }

    /// The nonterminal before it, and the first and last of what was read since: `stat.for.Name`.
    fn rest_name(&mut self, owner: &Nonterminal, parent: &str, words: &[String]) -> String {
        let root = &owner.name;
        let ends = words.first().into_iter().chain(words.iter().skip(1).next_back());
        let mut name = ends.fold(parent.to_owned(), |name, word| name + "." + word);
        let mut path = name.strip_prefix(root).unwrap_or(&name).to_owned();
        while name.chars().count() > MAX_NAME
            && let Some((_, shorter)) = path.trim_start_matches('.').split_once('.')
        {
            (name, path) = (format!("{root}..{shorter}"), shorter.into());
        }
        self.claim(&name, owner)
    }

    /// The rows of one original have the same names in each setting of the flags.
    fn claim(&mut self, name: &str, owner: &Nonterminal) -> String {
        let Some(copy @ (original, _)) = owner.copy else { return self.claim_new(name) };
        let (key, requests) =
            ((name.to_owned(), original), self.requests.entry((name.into(), copy)).or_default());
        let earlier = std::mem::replace(requests, *requests + 1);
        if self.given.get(&key).is_none_or(|given| given.len() == earlier) {
            let new = self.claim_new(name);
            self.given.entry(key.clone()).or_default().push(new);
        }
        self.given[&key][earlier].clone()
    }

    fn claim_new(&mut self, name: &str) -> String {
        let mut candidate = name.to_owned();
        while self.taken.contains_key(&candidate) {
            let repeats = self.taken.entry(name.into()).or_default();
            *repeats += 1;
            candidate = if *repeats <= 8 {
                name.to_owned() + &"'".repeat(*repeats)
            } else {
                format!("{name}'{repeats}")
            };
        }
        self.taken.insert(candidate.clone(), 0);
        candidate
    }
}
