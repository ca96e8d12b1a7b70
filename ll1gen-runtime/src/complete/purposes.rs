//! Finds what each token that can come next would be for: the rules that it would start, and the
//! field that it would fill.
//!
//! Both show only in the actions that come after the token, as factoring has put them there. So this
//! follows every way on from the stack, and tracks the one part that has the token. An action that
//! takes that part first starts its rule with the token. The first that takes it later has the field.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::lex::Kind;
use crate::stacks::{StackId, Stacks};
use crate::table::{Field, Grammar, Placement, Symbol, Table};

/// What one kind of token could be for. Both lists are sorted.
#[derive(Clone, Default)]
pub(super) struct Uses<'a> {
    pub rules: Vec<&'a str>,
    pub fields: Vec<&'a str>,
}

/// The parts that wait for an action, as far as they matter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Parts {
    /// The token, once it is taken.
    token: Option<Kind>,
    /// How many parts lie above its own.
    above: usize,
    /// How many parts without a token lie right below its own, or on top before it is taken.
    empty: usize,
    /// Whether its part has no earlier token.
    is_first: bool,
    content: Content,
    /// How many parts are set aside for a delayed action.
    held: usize,
}

/// What has become of the token in its part.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Content {
    /// It is all of the part.
    #[default]
    Bare,
    /// It, or a node that it starts, waits for a field.
    Kept,
    /// It fills no field, as a `,` does not.
    Dropped,
}

/// By the index of a kind.
pub(super) fn find<'a>(table: &'a Table, stacks: &mut Stacks<'_>, stack: StackId) -> Vec<Uses<'a>> {
    let grammar = &table.grammar;
    let found = vec![Uses::default(); grammar.tokens.len()];
    let (outcomes, visited) = Default::default();
    let mut search =
        Search { grammar, effects: effects(grammar), found, outcomes, visited, has_grown: true };
    // A nonterminal may lead back to itself, and is then gone through until it gives nothing new.
    while std::mem::take(&mut search.has_grown) {
        search.visited.clear();
        let (mut pending, mut seen) = (vec![(stack, Parts::default())], FxHashSet::default());
        let mut known = FxHashMap::default();
        while let Some((stack, parts)) = pending.pop() {
            for (state, below) in stacks.graph.top_states(stack) {
                // A deep stack has the same few states again and again.
                let after = known.entry((state, parts)).or_insert_with(|| {
                    search.through(&Vec::from_iter(table.symbols(state)), parts)
                });
                pending
                    .extend(after.iter().map(|&own| (below, own)).filter(|&own| seen.insert(own)));
            }
        }
    }
    search.found
}

struct Search<'a> {
    grammar: &'a Grammar,
    /// By nonterminal: how many parts it takes at most, and how many it leaves in their place.
    effects: Vec<(usize, usize)>,
    found: Vec<Uses<'a>>,
    /// What a nonterminal can make of some parts.
    outcomes: FxHashMap<(u32, Parts), Vec<Parts>>,
    visited: FxHashSet<(u32, Parts)>,
    has_grown: bool,
}

impl Search<'_> {
    /// What some symbols can make of the parts, if the token's field is not settled by then.
    fn through(&mut self, symbols: &[Symbol], parts: Parts) -> Vec<Parts> {
        let mut all = vec![parts];
        for &symbol in symbols {
            let mut seen = FxHashSet::default();
            for parts in std::mem::take(&mut all) {
                match (symbol, parts.token) {
                    // The token of `%insert` comes before the one that is typed.
                    (Symbol::Token(kind), None) if self.grammar.is_inserted(kind) => {
                        all.push(Parts { empty: 0, ..parts })
                    }
                    (Symbol::Token(kind), None) => {
                        all.push(Parts { token: Some(kind), is_first: true, ..parts })
                    }
                    (Symbol::Token(_), Some(_)) => {
                        all.push(Parts { above: parts.above + 1, ..parts })
                    }
                    (Symbol::Nonterminal(index), _) => all.extend(self.nonterminal(index, parts)),
                    (Symbol::Action(action), _) => all.extend(self.act(action, parts)),
                    (Symbol::Hold(depth), _) => all.push(Parts { held: depth.into(), ..parts }),
                    (Symbol::Release, _) => all.push(Parts { held: 0, ..parts }),
                    (Symbol::Test(_), _) => all.push(parts),
                }
            }
            all.retain(|&parts| seen.insert(parts));
        }
        all
    }

    fn nonterminal(&mut self, index: u32, parts: Parts) -> Vec<Parts> {
        let (takes, gives) = self.effects[index as usize];
        if parts.token.is_some() && parts.above >= takes {
            return vec![Parts { above: parts.above - takes + gives, ..parts }];
        }
        let key = (index, parts);
        if self.visited.insert(key) {
            let (known, grammar) = (self.outcomes.entry(key).or_default().clone(), self.grammar);
            let (mut all, productions) =
                (known.clone(), &grammar.nonterminals[index as usize].productions);
            let mut seen = FxHashSet::from_iter(known.iter().copied());
            for production in productions {
                all.extend(
                    self.through(&production.symbols, parts)
                        .into_iter()
                        .filter(|&own| seen.insert(own)),
                );
            }
            self.has_grown |= all.len() > known.len();
            self.outcomes.insert(key, all);
        }
        self.outcomes[&key].clone()
    }

    /// `None` once the action has settled the token's field.
    fn act(&mut self, action: u16, parts: Parts) -> Option<Parts> {
        let (grammar, Parts { token, above, empty, held, .. }) = (self.grammar, parts);
        let (own, placement) =
            (&grammar.actions[usize::from(action)], &grammar.placements[usize::from(action)]);
        let Some(token) = token.filter(|_| held <= above) else {
            // It works below the token, under so many other parts.
            let under = held - token.map_or(0, |_| above + 1);
            let left = empty.checked_sub(under + own.takes);
            return Some(Parts {
                empty: left.map_or(empty.min(under), |left| left + under + own.gives),
                ..parts
            });
        };
        let Some(position) = (held + own.takes).checked_sub(above + 1) else {
            return Some(Parts { above: above - own.takes + own.gives, ..parts });
        };
        let (is_first, uses) =
            (parts.is_first && position <= empty, &mut self.found[token.index()]);
        let built = grammar.rule_ended_by.get(&action).map(|&rule| &*grammar.rules[rule as usize]);
        add(
            &mut uses.rules,
            built.or(own.name.split_once(':').map(|own| own.1)).filter(|_| is_first),
        );
        let (target, content) = match (placement, parts.content) {
            (Placement::Fill { .. }, _) if is_first => (0, Content::Kept),
            (own, Content::Bare | Content::Kept) if own.is_nameless_group() => (0, Content::Kept),
            (Placement::Fill { fields, .. }, content) => {
                let fills = |field: &&Field| {
                    content == if field.is_token { Content::Bare } else { Content::Kept }
                };
                add(
                    &mut uses.fields,
                    fields[position].as_ref().filter(fills).map(|own| &*own.name),
                );
                return None;
            }
            (Placement::Pass(_), _) if is_first => (0, Content::Kept),
            (Placement::Keep, _) => (0, Content::Kept),
            (Placement::Deal(targets, _), Content::Kept) => (targets[position], Content::Kept),
            (Placement::Pass(_), Content::Kept) => (0, Content::Kept),
            (Placement::Deal(..) | Placement::Pass(_) | Placement::Drop, _) => {
                (0, Content::Dropped)
            }
        };
        let (above, empty) =
            (held + own.gives - 1 - target, if is_first { empty - position + target } else { 0 });
        (is_first || content == Content::Kept).then_some(Parts {
            above,
            empty,
            is_first,
            content,
            ..parts
        })
    }
}

fn add<'a>(sorted: &mut Vec<&'a str>, name: Option<&'a str>) {
    if let Some(name) = name
        && let Err(at) = sorted.binary_search(&name)
    {
        sorted.insert(at, name);
    }
}

fn effects(grammar: &Grammar) -> Vec<(usize, usize)> {
    let mut effects: Vec<Option<(usize, usize)>> = vec![None; grammar.nonterminals.len()];
    grammar.until_settled(|index, nonterminal| {
        let of_production = |symbols: &[Symbol]| {
            let mut held = 0;
            symbols.iter().try_fold((0, 0), |(takes, gives): (usize, usize), &symbol| {
                let next = match symbol {
                    Symbol::Token(_) => (0, 1),
                    Symbol::Nonterminal(inner) => effects[inner as usize]?,
                    Symbol::Action(action) => {
                        let action = &grammar.actions[usize::from(action)];
                        (action.takes + held, action.gives + std::mem::take(&mut held))
                    }
                    Symbol::Hold(depth) => {
                        held = depth.into();
                        (0, 0)
                    }
                    Symbol::Release | Symbol::Test(_) => (0, 0),
                };
                let lacking = next.0.saturating_sub(gives);
                Some((takes + lacking, gives + lacking - next.0 + next.1))
            })
        };
        let deepest =
            nonterminal.productions.iter().filter_map(|own| of_production(&own.symbols)).max();
        std::mem::replace(&mut effects[index], deepest) != deepest
    });
    effects.into_iter().map(|effect| effect.unwrap_or_default()).collect()
}
