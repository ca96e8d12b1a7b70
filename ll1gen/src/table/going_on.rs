//! Proves that a nonterminal can go on at a token that may also follow it, and lose no input.
//!
//! ```text
//! stmt → "if" ID stmt tail | ID      tail → "else" stmt | ε
//! ```
//!
//! An `"else"` after an empty `tail` can only belong to another `tail`. What that one would read,
//! the first can read in its place, and the other is then empty. So the proof looks at everything
//! that can take the token after the nonterminal, and asks for a *twin*: a nonterminal that can be
//! empty, and otherwise reads nothing that this one cannot.

use rustc_hash::FxHashSet;

use crate::bnf::{Bnf, Guard, Item, NonterminalId, Production, Sets, Symbol, TokenSet};

/// A proof that looks at more items than this is given up.
const MAX_WORK: usize = 20_000;

pub(crate) struct GoingOn<'a> {
    bnf: &'a Bnf,
    sets: &'a Sets,
    /// By nonterminal: each nonterminal that uses it, and what comes after that use.
    uses: Vec<Vec<(NonterminalId, &'a [Item])>>,
    /// By nonterminal: whether it can be empty before any token, whatever `%greedy` and `nonassoc`
    /// say. What stands between two twins must, since going on changes the token that it sees.
    is_skippable: Vec<bool>,
}

impl<'a> GoingOn<'a> {
    pub fn new(bnf: &'a Bnf, sets: &'a Sets, greedy: &TokenSet) -> Self {
        let mut uses = vec![Vec::new(); bnf.nonterminals.len()];
        for (parent, nonterminal) in NonterminalId::enumerate(&bnf.nonterminals) {
            for Production { items, .. } in &nonterminal.productions {
                for (index, item) in items.iter().enumerate() {
                    if let Symbol::Nonterminal(used) = item.symbol {
                        uses[used].push((parent, &items[index + 1..]));
                    }
                }
            }
        }
        let tokens = sets.terminals(sets.everything());
        let is_skippable = |(id, _)| {
            let flow = sets.nonterminal(id);
            tokens.is_within(&flow.passes) && !sets.terminals(&flow.first).meets(greedy)
        };
        let is_skippable = NonterminalId::enumerate(&bnf.nonterminals).map(is_skippable).collect();
        Self { bnf, sets, uses, is_skippable }
    }

    /// Those of `tokens` at which `nonterminal` loses no input by taking one of the productions
    /// `longer` rather than being empty.
    pub fn safe_tokens(
        &self,
        nonterminal: NonterminalId,
        longer: &[Production],
        tokens: TokenSet,
    ) -> TokenSet {
        let mut safe = tokens;
        // What may come next. With a parent, what follows that may come after it. The flag says
        // whether all since the nonterminal can be skipped.
        let mut pending: Vec<(&[Item], _, _)> = vec![(&[], Some(nonterminal), true)];
        let (mut entered, mut left, mut work) = (FxHashSet::default(), FxHashSet::default(), 0);
        'next: while !safe.is_empty()
            && let Some((items, parent, mut is_clear)) = pending.pop()
        {
            work += 1 + items.len();
            if work > MAX_WORK {
                return self.sets.nothing();
            }
            for item in items {
                match item.symbol {
                    Symbol::Token(token) => {
                        self.bnf.alphabet.terminals(token).for_each(|own| safe.remove(own.index()));
                        continue 'next;
                    }
                    Symbol::Nonterminal(next) => {
                        let flow = self.sets.nonterminal(next);
                        let is_twin = is_clear && self.is_twin(next, nonterminal, longer);
                        let is_taker = !is_twin && self.sets.terminals(&flow.first).meets(&safe);
                        if is_taker && entered.insert((next, is_clear)) {
                            let productions = &self.bnf.nonterminals[next].productions;
                            pending.extend(productions.iter().map(|p| (&*p.items, None, is_clear)));
                        }
                        if !flow.is_nullable() {
                            continue 'next;
                        }
                        is_clear &= is_twin || self.is_skippable[next];
                    }
                    Symbol::Guard(Guard::NonAssoc, _) | Symbol::Condition(_) => is_clear = false,
                    Symbol::Guard(..) | Symbol::Action(..) | Symbol::FlagTest(_) => {}
                }
            }
            if let Some(parent) = parent.filter(|&parent| left.insert((parent, is_clear))) {
                let uses = self.uses[parent].iter();
                pending.extend(uses.map(|&(user, after)| (after, Some(user), is_clear)));
            }
        }
        safe
    }

    /// Whether `other` can be empty without a condition, and has no other production that is not
    /// among `longer`. Where both are loops, each may name itself.
    fn is_twin(&self, other: NonterminalId, own: NonterminalId, longer: &[Production]) -> bool {
        let is_same = |(theirs, ours): (Symbol, Symbol)| {
            theirs == ours || [theirs, ours] == [other, own].map(Symbol::Nonterminal)
        };
        let is_among = |theirs: &Production| {
            longer.iter().any(|ours| {
                read(ours).count() == read(theirs).count()
                    && read(theirs).zip(read(ours)).all(is_same)
            })
        };
        let mut productions = self.bnf.nonterminals[other].productions.iter();
        self.sets.nonterminal(other).is_nullable()
            && (!self.bnf.alphabet.has_conditions()
                || self.bnf.nonterminals[other]
                    .productions
                    .iter()
                    .any(|own| read(own).next().is_none()))
            && productions.all(|theirs| read(theirs).next().is_none() || is_among(theirs))
    }
}

/// The symbols of a production that have a say in what it reads.
fn read(production: &Production) -> impl Iterator<Item = Symbol> {
    production.symbols().filter(|symbol| !symbol.is_marker() || symbol.condition().is_some())
}
