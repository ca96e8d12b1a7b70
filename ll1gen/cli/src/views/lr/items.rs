//! The augmented grammar, and its items.

use std::collections::BTreeMap;
use std::ops::Range;

use ll1gen::internal::Written;
use ll1gen::internal::bnf::{NonterminalId, Production, Symbol, TokenSet};
use ll1gen::internal::grammar::TokenId;

use crate::views::plain::{Namer, Plain, Repeats};

/// The grammar as written with its productions numbered, after an `S' → S` for each entry point.
#[derive(Debug)]
pub struct Augmented<'a> {
    pub plain: Plain<'a>,
    pub productions: Vec<Numbered>,
    /// Whether conditions on tokens were left out.
    pub lacks_conditions: bool,
    /// The tokens that productions hold, then the end of the input.
    pub columns: Vec<TokenId>,
    /// By nonterminal: the numbers of its productions.
    by_nonterminal: Vec<Range<usize>>,
    /// By entry point: its `S'`.
    goals: Vec<String>,
}

/// A production of the augmented grammar.
#[derive(Debug)]
pub struct Numbered {
    /// `None` for an `S' → S`.
    pub head: Option<NonterminalId>,
    pub body: Production,
}

/// A production, and how many of its symbols have been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Item {
    pub production: usize,
    pub dot: usize,
}

/// Items, each with its lookahead tokens.
pub type Items = Vec<(Item, TokenSet)>;

impl<'a> Augmented<'a> {
    pub fn new(written: &'a Written) -> Self {
        let grammar = &written.grammar;
        let plain = Plain::without_conditions(written, Repeats::Left);
        let (mut productions, mut by_nonterminal, mut goals) = (Vec::new(), Vec::new(), Vec::new());
        let mut namer = Namer::new(grammar, &[]);
        for (&rule, &nonterminal) in grammar.starts.iter().zip(&plain.bnf().starts) {
            let at = grammar.origin(rule);
            let items =
                vec![ll1gen::internal::bnf::Item { symbol: Symbol::Nonterminal(nonterminal), at }];
            productions.push(Numbered { head: None, body: Production { items, origin: at } });
            goals.push(namer.claim(&format!("{}'", grammar.name(rule))));
        }
        for (id, nonterminal) in plain.nonterminals() {
            by_nonterminal
                .push(productions.len()..productions.len() + nonterminal.productions.len());
            let numbered = |body| Numbered { head: Some(id), body };
            productions.extend(nonterminal.productions.iter().cloned().map(numbered));
        }
        let lacks_conditions = written.lowered.alphabet.has_conditions();
        Self {
            lacks_conditions,
            columns: plain.columns(),
            plain,
            productions,
            by_nonterminal,
            goals,
        }
    }

    /// The symbol after the dot.
    pub fn next(&self, item: Item) -> Option<Symbol> {
        self.productions[item.production].body.items.get(item.dot).map(|next| next.symbol)
    }

    /// A kernel, then the items that it predicts. Adds the steps that this took to `work`.
    pub fn closure(&self, kernel: &Items, work: &mut usize) -> Items {
        let sets = &self.plain.table.sets;
        let mut predicted = BTreeMap::<NonterminalId, TokenSet>::new();
        let mut pending = kernel.clone();
        while let Some((item, after)) = pending.pop() {
            *work += 1;
            let Some(Symbol::Nonterminal(nonterminal)) = self.next(item) else { continue };
            let mut flow = sets.of(&self.productions[item.production].body.items[item.dot + 1..]);
            flow.first.add_common(&flow.passes, &after);
            let is_new = !predicted.contains_key(&nonterminal);
            let known = predicted.entry(nonterminal).or_insert_with(|| sets.nothing());
            if known.add(&flow.first) || is_new {
                pending.extend(self.starting(nonterminal, known));
            }
        }
        let rest =
            predicted.iter().flat_map(|(&nonterminal, after)| self.starting(nonterminal, after));
        kernel.iter().cloned().chain(rest).collect()
    }

    fn starting(
        &self,
        nonterminal: NonterminalId,
        after: &TokenSet,
    ) -> impl Iterator<Item = (Item, TokenSet)> {
        self.by_nonterminal[nonterminal]
            .clone()
            .map(|production| (Item { production, dot: 0 }, after.clone()))
    }

    /// `E → E "+" T`
    pub fn production_text(&self, production: usize) -> String {
        let body = self.plain.names.body(&self.productions[production].body);
        format!("{} → {}", self.head(production), body.join(" "))
    }

    /// `E → E • "+" T`
    pub fn item_text(&self, item: Item) -> String {
        let symbols = self.productions[item.production].body.symbols();
        let mut words: Vec<_> = symbols.map(|symbol| self.plain.names.symbol(symbol)).collect();
        words.insert(item.dot, "•".into());
        format!("{} → {}", self.head(item.production), words.join(" "))
    }

    fn head(&self, production: usize) -> &str {
        match self.productions[production].head {
            Some(nonterminal) => &self.plain.names.nonterminals[nonterminal],
            None => &self.goals[production],
        }
    }
}
