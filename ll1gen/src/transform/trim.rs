//! Takes out each way to read a token after which a condition is sure to fail. After this whatever
//! the parser has taken can go on to a valid input, so an error is at the first token that none
//! has.
//!
//! ```text
//! s → x "b" | "c" x              s  → x' "b" | "c" x
//! x → "a" !("b") | "d"           x  → "a" !("b") | "d"
//!                                x' → "d"
//! ```
//!
//! An input of a nonterminal ends in an *exit*: the terminals that its last conditions let come
//! next. Where what follows can start with none of those, the use gets a copy without that exit.
//! Most grammars need none.

use rustc_hash::FxHashMap;

use super::too_large;
use crate::bnf::{
    Bnf, Condition, ConditionId, Item, NonterminalId, Production, Role, Symbol, TokenSet,
};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Refused};
use crate::grammar::{Grammar, TokenId};
use crate::shape::names;
use crate::support::{graph, limits};

/// No grammar has more different exits than this.
const MAX_EXITS: usize = 2_000;

/// The index of an exit.
type Exit = usize;

/// What the inputs of some symbols start and end with.
#[derive(Clone)]
struct Ends {
    /// What can come next if they match nothing.
    passes: TokenSet,
    /// For each exit of an input with a token: the terminals that such an input can start with.
    exits: Vec<(Exit, TokenSet)>,
}

/// A nonterminal keeps its index for its first use.
pub(crate) fn trim(
    grammar: &Grammar,
    old: &Bnf,
    diagnostics: &mut Diagnostics,
) -> Result<Bnf, Refused> {
    let too_large = || too_large(grammar, grammar.starts[0], "following the conditions of");
    let mut trimmer = Trimmer {
        grammar,
        old,
        bnf: old.clone(),
        exits: Exits::default(),
        ends: Vec::new(),
        token_ends: Vec::new(),
        copies: FxHashMap::default(),
        is_copied: vec![false; old.nonterminals.len()],
        pending: Vec::new(),
    };
    trimmer.find_ends().ok_or_else(|| diagnostics.refuse(too_large()))?;
    let end = old.alphabet.set_where(|own| old.alphabet.token(own) == old.end_token());
    for (index, &start) in old.starts.iter().enumerate() {
        let mut rest = Rest { first: end.clone(), passes: trimmer.nothing() };
        trimmer.bnf.starts[index] = trimmer
            .before_rest(start, &mut rest, &[])
            .ok_or_else(|| diagnostics.refuse(no_input(grammar, index)))?;
    }
    let mut symbols = 0;
    while let Some((id, original, dead)) = trimmer.pending.pop() {
        let productions = old.nonterminals[original].productions.iter();
        let productions =
            Vec::from_iter(productions.filter_map(|own| trimmer.production(own, &dead)));
        symbols += productions.iter().map(|own| own.items.len()).sum::<usize>();
        if symbols > limits::SYMBOLS {
            return Err(diagnostics.refuse(too_large()));
        }
        trimmer.bnf.nonterminals[id].productions = productions;
    }
    Ok(trimmer.bnf)
}

/// The error for the entry point at this index.
pub(crate) fn no_input(grammar: &Grammar, entry: usize) -> Diagnostic {
    let name = &grammar.rules[grammar.starts[entry]].name;
    let message = format!("every input of `{}` fails some condition", name.value);
    Diagnostic::new(Code::Endless, name.span, message).note("at an entry point all flags are off")
}

#[derive(Default)]
struct Exits {
    all: Vec<TokenSet>,
    indices: FxHashMap<TokenSet, Exit>,
}

impl Exits {
    fn index(&mut self, terminals: TokenSet) -> Exit {
        *self.indices.entry(terminals).or_insert_with_key(|terminals| {
            self.all.push(terminals.clone());
            self.all.len() - 1
        })
    }

    /// What is left of an exit after symbols that match nothing, and let these terminals pass.
    fn narrowed(&mut self, exit: Exit, passes: &TokenSet) -> Option<Exit> {
        if self.all[exit].is_within(passes) {
            return Some(exit);
        }
        self.all[exit].meets(passes).then(|| self.index(self.all[exit].common(passes)))
    }
}

impl Ends {
    /// Says whether any of it was new.
    fn add_exit(&mut self, exit: Exit, first: &TokenSet, filter: &TokenSet) -> bool {
        match self.exits.iter_mut().find(|own| own.0 == exit) {
            Some((_, known)) => known.add_common(first, filter),
            None if first.meets(filter) => {
                self.exits.push((exit, first.common(filter)));
                true
            }
            None => false,
        }
    }

    /// Those of these symbols followed by others.
    fn then(&self, next: &Self, exits: &mut Exits) -> Self {
        let mut both = Self { passes: self.passes.common(&next.passes), exits: Vec::new() };
        for (exit, first) in &self.exits {
            if let Some(last) = exits.narrowed(*exit, &next.passes) {
                both.add_exit(last, first, first);
            }
            for (last, _) in next.exits.iter().filter(|(_, then)| exits.all[*exit].meets(then)) {
                both.add_exit(*last, first, first);
            }
        }
        next.exits.iter().for_each(|(last, first)| _ = both.add_exit(*last, first, &self.passes));
        both
    }
}

/// What comes after a place in a production, without the ways that lead to a dead exit.
struct Rest {
    /// The terminals that it can take first.
    first: TokenSet,
    /// What can come after the production if it takes none.
    passes: TokenSet,
}

struct Trimmer<'a> {
    grammar: &'a Grammar,
    old: &'a Bnf,
    bnf: Bnf,
    exits: Exits,
    /// By nonterminal, and by token.
    ends: Vec<Ends>,
    token_ends: Vec<Ends>,
    /// By the original and its dead exits.
    copies: FxHashMap<(NonterminalId, Vec<Exit>), NonterminalId>,
    is_copied: Vec<bool>,
    /// The copies that still have the productions of their originals.
    pending: Vec<(NonterminalId, NonterminalId, Vec<Exit>)>,
}

impl Trimmer<'_> {
    fn nothing(&self) -> TokenSet {
        TokenSet::new(self.old.alphabet.terminal_count())
    }

    /// `None` if there are too many exits.
    fn find_ends(&mut self) -> Option<()> {
        let (old, alphabet) = (self.old, &self.old.alphabet);
        let (none, everything) =
            (Ends { passes: self.nothing(), exits: Vec::new() }, alphabet.everything());
        for token in (0..alphabet.token_count).map(TokenId::new) {
            let mut ends = none.clone();
            for terminal in alphabet.terminals(token) {
                let (mut allowed, mut only) = (everything.clone(), self.nothing());
                alphabet
                    .promises(terminal)
                    .iter()
                    .for_each(|&id| allowed.keep(&alphabet.conditions[id].allowed));
                only.insert(terminal.index());
                // Some promises cannot be kept together.
                if !allowed.is_empty() {
                    ends.add_exit(self.exits.index(allowed), &only, &only);
                }
            }
            self.token_ends.push(ends);
        }
        self.ends = vec![none; old.nonterminals.len()];
        graph::settle(&old.uses(), |index| {
            let mut has_grown = false;
            for production in &old.nonterminals[index].productions {
                if self.exits.all.len() > MAX_EXITS {
                    return false;
                }
                let mut own = Ends { passes: everything.clone(), exits: Vec::new() };
                for symbol in production.symbols() {
                    own = match symbol {
                        Symbol::Token(token) => own.then(&self.token_ends[token], &mut self.exits),
                        Symbol::Nonterminal(inner) => own.then(&self.ends[inner], &mut self.exits),
                        Symbol::Condition(id) => {
                            let passes = alphabet.conditions[id].allowed.clone();
                            own.then(&Ends { passes, exits: Vec::new() }, &mut self.exits)
                        }
                        _ => own,
                    };
                }
                has_grown |= self.ends[index].passes.add(&own.passes);
                for (exit, first) in &own.exits {
                    has_grown |= self.ends[index].add_exit(*exit, first, first);
                }
            }
            has_grown
        });
        (self.exits.all.len() <= MAX_EXITS).then_some(())
    }

    /// The production without its ways to the `dead` exits, unless it has no other.
    fn production(&mut self, production: &Production, dead: &[Exit]) -> Option<Production> {
        let alphabet = &self.old.alphabet;
        let mut rest = Rest { first: self.nothing(), passes: alphabet.everything() };
        let mut items = Vec::with_capacity(production.items.len());
        for &Item { symbol, at } in production.items.iter().rev() {
            items.push(Item { symbol, at });
            match symbol {
                Symbol::Nonterminal(inner) => {
                    items.last_mut()?.symbol =
                        Symbol::Nonterminal(self.before_rest(inner, &mut rest, dead)?);
                }
                Symbol::Token(token) => {
                    let has_exit = |own: TokenId| {
                        self.token_ends[token]
                            .exits
                            .iter()
                            .any(|(_, first)| first.contains(own.index()))
                    };
                    let is_whole = alphabet.terminals(token).all(has_exit)
                        & self.step_back(symbol, &mut rest, dead)?.is_empty();
                    if !is_whole {
                        items.push(Item { symbol: self.only(token, &rest.first), at });
                    }
                }
                Symbol::Condition(id) => {
                    [&mut rest.first, &mut rest.passes]
                        .into_iter()
                        .for_each(|own| own.keep(&alphabet.conditions[id].allowed));
                }
                _ => {}
            }
        }
        items.reverse();
        (!rest.first.is_empty() || !rest.passes.is_empty())
            .then_some(Production { items, origin: production.origin })
    }

    /// The copy of a nonterminal that can stand before `rest`, which it becomes a part of.
    fn before_rest(
        &mut self,
        original: NonterminalId,
        rest: &mut Rest,
        dead: &[Exit],
    ) -> Option<NonterminalId> {
        let own_dead = self.step_back(Symbol::Nonterminal(original), rest, dead)?;
        Some(*self.copies.entry((original, own_dead)).or_insert_with_key(|(_, own_dead)| {
            let mut id = original;
            if std::mem::replace(&mut self.is_copied[original], true) {
                let mut copy = self.old.nonterminals[original].clone();
                // A rule's name is its nonterminal's alone.
                copy.role = if copy.role == Role::Rule { Role::Operand } else { copy.role };
                id = NonterminalId::new(self.bnf.nonterminals.len());
                self.bnf.nonterminals.push(copy);
            }
            self.pending.push((id, original, own_dead.clone()));
            id
        }))
    }

    /// Puts a token or a nonterminal before `rest`, and gives its exits that are dead there. `None`
    /// if nothing is left.
    fn step_back(&mut self, symbol: Symbol, rest: &mut Rest, dead: &[Exit]) -> Option<Vec<Exit>> {
        let ends = match symbol {
            Symbol::Token(token) => &self.token_ends[token],
            Symbol::Nonterminal(id) => &self.ends[id],
            _ => unreachable!("a marker has no exits"),
        };
        let (mut first, mut own_dead) = (rest.first.common(&ends.passes), Vec::new());
        for (exit, starts) in &ends.exits {
            let goes_on = self.exits.all[*exit].meets(&rest.first)
                || self
                    .exits
                    .narrowed(*exit, &rest.passes)
                    .is_some_and(|last| !dead.contains(&last));
            if goes_on { _ = first.add(starts) } else { own_dead.push(*exit) }
        }
        rest.first = first;
        rest.passes.keep(&ends.passes);
        (!rest.first.is_empty() || !rest.passes.is_empty()).then_some(own_dead)
    }

    /// The condition that of a token's terminals lets only these pass.
    fn only(&mut self, token: TokenId, terminals: &TokenSet) -> Symbol {
        let alphabet = &mut self.bnf.alphabet;
        let allowed = alphabet
            .set_where(|own| alphabet.token(own) != token || terminals.contains(own.index()));
        let known =
            ConditionId::enumerate(&alphabet.conditions).find(|(_, own)| own.allowed == allowed);
        Symbol::Condition(known.map(|(id, _)| id).unwrap_or_else(|| {
            let name = format!("plain_{}", names::token_word(&self.grammar.tokens[token]));
            alphabet.add_condition(Condition {
                name,
                written: String::new(),
                allowed,
                forbidden: Vec::new(),
            })
        }))
    }
}
