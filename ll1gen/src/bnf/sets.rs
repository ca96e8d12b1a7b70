//! Nullable, FIRST and FOLLOW.
//!
//! They hold terminals, which are the tokens as conditions see them. To honour `%precedence`, they
//! also tell apart the *roles* of one: itself, and itself as an
//! operator of each level. Roles are numbered after the
//! terminals. [`Sets::terminals`] forgets them.

use super::alphabet::{Alphabet, ConditionId};
use super::model::{Bnf, Guard, Item, LevelId, NonterminalId, Symbol};
use super::token_set::TokenSet;
use crate::grammar::TokenId;
use crate::support::graph;
use crate::support::sorted::distinct;

/// What a sequence of symbols does with the next token.
#[derive(Clone, Debug)]
pub struct Flow {
    /// What it can start with.
    pub first: TokenSet,
    /// What can come next if it matches nothing. Empty unless it is nullable.
    pub passes: TokenSet,
}

impl Flow {
    /// Whether it can match nothing.
    pub fn is_nullable(&self) -> bool {
        !self.passes.is_empty()
    }
}

/// The [`Flow`] of every nonterminal of a grammar.
#[derive(Clone, Debug)]
pub struct Sets {
    nonterminals: Vec<Flow>,
    alphabet: Alphabet,
    terminal_count: usize,
    /// The level and token of each operator role.
    operators: Vec<(LevelId, TokenId)>,
    everything: TokenSet,
    /// By level: what its `Stop` and its `NonAssoc` rule out.
    bans: Vec<[TokenSet; 2]>,
    /// By condition: the roles that pass.
    allowed: Vec<TokenSet>,
}

impl Sets {
    /// Works out nullable and FIRST.
    pub fn new(bnf: &Bnf) -> Self {
        let levels = LevelId::enumerate(&bnf.levels);
        let alphabet = bnf.alphabet.clone();
        let operators = distinct(levels.flat_map(|(id, level)| {
            level
                .tokens
                .iter()
                .flat_map(|&token| bnf.alphabet.terminals(token))
                .map(move |own| (id, own))
        }));
        let terminal_count = alphabet.terminal_count();
        let capacity = terminal_count + operators.len();
        let (nothing, mut everything) = (TokenSet::new(capacity), TokenSet::new(capacity));
        (0..capacity).for_each(|role| everything.insert(role));
        let nonterminals =
            vec![Flow { first: nothing.clone(), passes: nothing }; bnf.nonterminals.len()];
        let mut sets = Self {
            nonterminals,
            alphabet,
            terminal_count,
            operators,
            everything,
            bans: Vec::new(),
            allowed: Vec::new(),
        };
        for condition in &bnf.alphabet.conditions {
            let terminals = sets.set_of_terminals(condition.allowed.iter().map(TokenId::new));
            sets.allowed.push(sets.all_roles(&terminals));
        }
        for (id, level) in LevelId::enumerate(&bnf.levels) {
            let mut stopped = sets.nothing();
            for (role, _) in sets.roles().filter(|&(_, (other, _))| bnf.stops(id, other)) {
                stopped.insert(role);
            }
            let own = sets.all_roles(&sets.set_of(level.tokens.iter().copied()));
            sets.bans.push([stopped, own]);
        }
        graph::settle(&bnf.uses(), |nonterminal| {
            bnf.nonterminals[nonterminal].productions.iter().fold(false, |changed, production| {
                let Flow { first, passes } = sets.of(&production.items);
                changed
                    | sets.nonterminals[nonterminal].first.add(&first)
                    | sets.nonterminals[nonterminal].passes.add(&passes)
            })
        });
        sets
    }

    /// The flow of a nonterminal.
    pub fn nonterminal(&self, nonterminal: NonterminalId) -> &Flow {
        &self.nonterminals[nonterminal]
    }

    /// The flow of a sequence.
    pub fn of(&self, items: &[Item]) -> Flow {
        let (mut first, mut passes) = (self.nothing(), self.everything.clone());
        let mut level = None;
        for item in items {
            match item.symbol {
                Symbol::Action(..) | Symbol::FlagTest(_) => {}
                Symbol::Condition(condition) => passes.keep(&self.allowed[condition]),
                Symbol::Guard(Guard::Operator, id) => level = Some(id),
                Symbol::Guard(guard, id) => passes.subtract(self.ban(guard, id)),
                Symbol::Token(token) => {
                    let roles = self.alphabet.terminals(token).map(|own| self.role(level, own));
                    roles.filter(|&role| passes.contains(role)).for_each(|role| first.insert(role));
                    return Flow { first, passes: self.nothing() };
                }
                Symbol::Nonterminal(nonterminal) => {
                    let flow = &self.nonterminals[nonterminal];
                    if level.is_some() {
                        let roles =
                            flow.first.iter().map(|role| self.role(level, self.terminal(role)));
                        roles
                            .filter(|&role| passes.contains(role))
                            .for_each(|role| first.insert(role));
                    } else {
                        first.add_common(&flow.first, &passes);
                    }
                    passes.keep(&flow.passes);
                    if passes.is_empty() {
                        break;
                    }
                }
            }
        }
        Flow { first, passes }
    }

    /// FOLLOW of each nonterminal. Nonterminals that no entry point leads to add nothing.
    pub fn follow(&self, bnf: &Bnf) -> Vec<TokenSet> {
        let mut follow = vec![self.nothing(); bnf.nonterminals.len()];
        bnf.starts.iter().for_each(|&start| self.insert_token(&mut follow[start], bnf.end_token()));
        let (mut parents, mut filters) =
            (vec![Vec::new(); follow.len()], vec![Vec::new(); follow.len()]);
        let is_reachable = bnf.reachable();
        for (parent, nonterminal) in bnf
            .nonterminals
            .iter()
            .enumerate()
            .filter(|&(nonterminal, _)| is_reachable[nonterminal])
        {
            for production in &nonterminal.productions {
                for (index, child) in production.symbols().enumerate() {
                    let Some(child) = child.nonterminal() else { continue };
                    let rest = self.of(&production.items[index + 1..]);
                    follow[child].add(&rest.first);
                    if rest.is_nullable() {
                        parents[child].push(parent);
                        filters[child]
                            .push((rest.passes != self.everything).then_some(rest.passes));
                    }
                }
            }
        }
        graph::settle(&parents, |nonterminal| {
            let mut own = follow[nonterminal].clone();
            for (&parent, filter) in parents[nonterminal].iter().zip(&filters[nonterminal]) {
                own.add_common(&follow[parent], filter.as_ref().unwrap_or(&self.everything));
            }
            follow[nonterminal].add(&own)
        });
        follow
    }

    /// For each nonterminal, the tokens before which it could either end or go on. With
    /// `s = "a" "b"?` that is `"b"`.
    pub(crate) fn open_ends(&self, bnf: &Bnf) -> Vec<TokenSet> {
        let own = |flow: &Flow| {
            let mut open = self.all_roles(&flow.first);
            open.keep(&flow.passes);
            open
        };
        let mut open: Vec<_> = self.nonterminals.iter().map(own).collect();
        graph::settle(&bnf.uses(), |nonterminal| {
            let mut found = self.nothing();
            for production in &bnf.nonterminals[nonterminal].productions {
                let mut passes = self.everything.clone();
                for symbol in production.symbols().rev() {
                    match symbol {
                        Symbol::Action(..)
                        | Symbol::FlagTest(_)
                        | Symbol::Guard(Guard::Operator, _) => {}
                        Symbol::Condition(condition) => passes.keep(&self.allowed[condition]),
                        Symbol::Guard(guard, level) => passes.subtract(self.ban(guard, level)),
                        Symbol::Token(_) => break,
                        Symbol::Nonterminal(last) => {
                            found.add_common(&open[last], &passes);
                            passes.keep(&self.nonterminals[last].passes);
                        }
                    }
                }
            }
            open[nonterminal].add(&found)
        });
        open
    }

    /// Every role of every token.
    pub(crate) fn everything(&self) -> &TokenSet {
        &self.everything
    }

    /// The empty set.
    pub fn nothing(&self) -> TokenSet {
        TokenSet::new(self.terminal_count + self.operators.len())
    }

    /// The set of all terminals of these tokens.
    pub fn set_of(&self, tokens: impl IntoIterator<Item = TokenId>) -> TokenSet {
        self.set_of_terminals(tokens.into_iter().flat_map(|token| self.alphabet.terminals(token)))
    }

    /// The set of just these terminals.
    pub fn set_of_terminals(&self, terminals: impl IntoIterator<Item = TokenId>) -> TokenSet {
        let mut set = self.nothing();
        terminals.into_iter().for_each(|terminal| set.insert(terminal.index()));
        set
    }

    /// Adds all terminals of a token to a set.
    pub(crate) fn insert_token(&self, set: &mut TokenSet, token: TokenId) {
        self.alphabet.terminals(token).for_each(|terminal| set.insert(terminal.index()));
    }

    /// The roles that pass a condition.
    pub(crate) fn allowed(&self, condition: ConditionId) -> &TokenSet {
        &self.allowed[condition]
    }

    /// The tokens that have a terminal in a set, in order.
    pub fn token_list(&self, roles: &TokenSet) -> Vec<TokenId> {
        distinct(roles.iter().map(|role| self.alphabet.token(self.terminal(role))))
    }

    /// The set with each role replaced by its terminal.
    pub fn terminals(&self, roles: &TokenSet) -> TokenSet {
        let mut tokens = roles.clone();
        for (role, (_, token)) in self.roles().filter(|&(role, _)| roles.contains(role)) {
            tokens.remove(role);
            tokens.insert(token.index());
        }
        tokens
    }

    /// The terminals of a set, in order.
    pub fn list(&self, roles: &TokenSet) -> Vec<TokenId> {
        self.terminals(roles).iter().map(TokenId::new).collect()
    }

    /// The terminal that a role is of.
    pub(crate) fn terminal(&self, role: usize) -> TokenId {
        role.checked_sub(self.terminal_count)
            .map_or(TokenId::new(role), |index| self.operators[index].1)
    }

    /// Every role of every token that has one in the set.
    pub(crate) fn all_roles(&self, roles: &TokenSet) -> TokenSet {
        let mut all = self.terminals(roles);
        for (role, (_, token)) in self.roles() {
            if all.contains(token.index()) {
                all.insert(role);
            }
        }
        all
    }

    fn roles(&self) -> impl Iterator<Item = (usize, (LevelId, TokenId))> {
        (self.terminal_count..).zip(self.operators.iter().copied())
    }

    fn role(&self, level: Option<LevelId>, token: TokenId) -> usize {
        let operator = level.and_then(|level| self.operators.binary_search(&(level, token)).ok());
        operator.map_or(token.index(), |index| self.terminal_count + index)
    }

    fn ban(&self, guard: Guard, level: LevelId) -> &TokenSet {
        &self.bans[level][usize::from(guard == Guard::NonAssoc)]
    }
}
