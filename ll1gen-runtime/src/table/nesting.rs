//! Which nodes the rest of a parse is sure to build around a value that it has already.
//!
//! With `"[" list "]" @array` half read, whatever is in the list will be inside an array. So `[[[…`
//! is known to be too deep long before its first node is built.

use super::grammar::{Action, Grammar, Symbol};

/// A value on the stack of values, followed through the symbols that are still to come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tracked {
    /// How many values are above it.
    pub above: usize,
    /// By how many values the stack has grown.
    pub growth: isize,
    /// How many nodes have been built around it.
    pub nodes: usize,
    /// How many values are set aside for a delayed action.
    held: usize,
}

/// What a nonterminal does to the values before it. The rest of a factored or left-recursive rule
/// takes some.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Effect {
    growth: isize,
    /// For each value that it may take, the top first. `None` where its productions disagree on
    /// where that value ends up.
    taken: Vec<Option<Tracked>>,
}

#[derive(Debug)]
pub(crate) struct Nesting {
    /// By nonterminal. All are known in the end.
    effects: Vec<Option<Effect>>,
}

impl Tracked {
    pub fn below(above: usize) -> Self {
        Self { above, ..Self::default() }
    }
}

impl Nesting {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut nesting = Self { effects: vec![None; grammar.nonterminals.len()] };
        grammar.until_settled(|index, nonterminal| {
            let productions = nonterminal.productions.iter();
            let effects = productions.filter_map(|own| nesting.effect(grammar, &own.symbols));
            let effect = effects.reduce(Effect::or);
            std::mem::replace(&mut nesting.effects[index], effect) != nesting.effects[index]
        });
        nesting
    }

    /// Follows a value through one more symbol. `None` if that loses track of it.
    pub fn step(&self, grammar: &Grammar, value: Tracked, symbol: Symbol) -> Option<Tracked> {
        let Tracked { above, nodes, held, .. } = value;
        let growth = self.growth(grammar, symbol)?;
        let moved = Tracked { growth: value.growth + growth, ..value };
        let untouched = Tracked { above: above.saturating_add_signed(growth), ..moved };
        Some(match symbol {
            Symbol::Token(_) | Symbol::Test(_) => untouched,
            Symbol::Hold(depth) => Tracked { held: depth.into(), ..value },
            Symbol::Release => Tracked { held: 0, ..value },
            Symbol::Action(_) if above < held => moved,
            Symbol::Action(index) => match grammar.actions[usize::from(index)] {
                Action { takes, .. } if above >= held + takes => untouched,
                // The values that one action gives are all taken by one later action.
                Action { builds_node, .. } => {
                    Tracked { above: held, nodes: nodes + usize::from(builds_node), ..moved }
                }
            },
            Symbol::Nonterminal(index) => {
                match self.effects[index as usize].as_ref()?.taken.get(above) {
                    Some(&taken) => {
                        Tracked { above: taken?.above, nodes: nodes + taken?.nodes, ..moved }
                    }
                    None => untouched,
                }
            }
        })
    }

    /// `None` while that of one of the symbols is not known.
    fn effect(&self, grammar: &Grammar, symbols: &[Symbol]) -> Option<Effect> {
        let (mut growth, mut held, mut lowest) = (0, 0, 0);
        for &symbol in symbols {
            let takes = match symbol {
                Symbol::Action(index) => held + grammar.actions[usize::from(index)].takes,
                Symbol::Nonterminal(index) => self.effects[index as usize].as_ref()?.taken.len(),
                Symbol::Token(_) | Symbol::Test(_) | Symbol::Hold(_) | Symbol::Release => 0,
            };
            held = if let Symbol::Hold(depth) = symbol { depth.into() } else { 0 };
            lowest = lowest.min(growth - takes as isize);
            growth += self.growth(grammar, symbol)?;
        }
        let follow = |above| {
            symbols.iter().try_fold(Tracked::below(above), |value, &s| self.step(grammar, value, s))
        };
        Some(Effect { growth, taken: (0..lowest.unsigned_abs()).map(follow).collect() })
    }

    fn growth(&self, grammar: &Grammar, symbol: Symbol) -> Option<isize> {
        Some(match symbol {
            Symbol::Token(_) => 1,
            Symbol::Nonterminal(index) => self.effects[index as usize].as_ref()?.growth,
            Symbol::Action(index) => {
                let Action { takes, gives, .. } = grammar.actions[usize::from(index)];
                gives as isize - takes as isize
            }
            Symbol::Hold(_) | Symbol::Release | Symbol::Test(_) => 0,
        })
    }
}

impl Effect {
    /// What holds of both productions.
    fn or(self, other: Self) -> Self {
        assert_eq!(self.growth, other.growth, "all productions leave as many values");
        let outcome = |effect: &Self, above: usize| match effect.taken.get(above) {
            Some(&taken) => taken,
            None => Some(Tracked::below(above.saturating_add_signed(effect.growth))),
        };
        let both = |above| {
            let (a, b) = (outcome(&self, above)?, outcome(&other, above)?);
            (a.above == b.above)
                .then(|| Tracked { nodes: a.nodes.min(b.nodes), ..Tracked::below(a.above) })
        };
        let taken = (0..self.taken.len().max(other.taken.len())).map(both).collect();
        Self { taken, ..self }
    }
}
