//! A grammar as the plain productions that every view shows: as written, or as rewritten.

mod names;
mod textbook;

use std::borrow::Cow;

use ll1gen::internal::bnf::{Bnf, Nonterminal, NonterminalId, Production, Symbol, TokenSet};
use ll1gen::internal::grammar::{Grammar, TokenId};
use ll1gen::internal::{Table, Written};

pub use names::Namer;
pub use textbook::Repeats;

/// How text views spell the end of the input.
pub const END: &str = "$";

/// Productions, with their sets and their LL(1) table.
#[derive(Debug)]
pub struct Plain<'a> {
    pub table: Cow<'a, Table>,
    pub names: Names<'a>,
    /// Whether `%greedy`, `%precedence` and `%lookahead` have had their say.
    pub is_rewritten: bool,
}

/// What the tokens and nonterminals of some productions are called.
#[derive(Clone, Debug)]
pub struct Names<'a> {
    pub grammar: &'a Grammar,
    /// No two are equal.
    pub nonterminals: Vec<String>,
}

/// The tokens at which a production stands in the LL(1) table.
#[derive(Debug)]
pub struct Entry<'a> {
    pub production: &'a Production,
    pub tokens: Vec<TokenId>,
    /// Those of the tokens at which another production stands too.
    pub contested: Vec<TokenId>,
}

impl<'a> Plain<'a> {
    /// The rules alone, without their declarations. A rule's nonterminal has the rule's index.
    pub fn as_written(written: &'a Written, repeats: Repeats) -> Self {
        let (grammar, bnf) = (&written.grammar, textbook::productions(written, repeats));
        let names = Names {
            grammar,
            nonterminals: bnf
                .nonterminals
                .iter()
                .map(|nonterminal| nonterminal.name.clone())
                .collect(),
        };
        Self { table: Cow::Owned(Table::new(bnf, &[])), names, is_rewritten: false }
    }

    /// The table that the parser runs, with names that the notation allows.
    pub fn rewritten(grammar: &'a Grammar, table: &'a Table) -> Self {
        let mut namer = Namer::new(grammar, &[]);
        let names = Names {
            grammar,
            nonterminals: table.bnf.nonterminals.iter().map(|r| namer.nonterminal(r)).collect(),
        };
        Self { table: Cow::Borrowed(table), names, is_rewritten: true }
    }

    pub fn bnf(&self) -> &Bnf {
        &self.table.bnf
    }

    pub fn nonterminals(&self) -> impl Iterator<Item = (NonterminalId, &Nonterminal)> {
        NonterminalId::enumerate(&self.bnf().nonterminals)
    }

    pub fn is_nullable(&self, nonterminal: NonterminalId) -> bool {
        self.table.sets.nonterminal(nonterminal).is_nullable()
    }

    pub fn first(&self, nonterminal: NonterminalId) -> Vec<TokenId> {
        self.table.sets.list(&self.table.sets.nonterminal(nonterminal).first)
    }

    pub fn follow(&self, nonterminal: NonterminalId) -> Vec<TokenId> {
        self.table.sets.list(&self.table.follow[nonterminal])
    }

    /// FIRST of a production, and FOLLOW of its nonterminal too if it can be empty.
    pub fn first_plus(&self, nonterminal: NonterminalId, production: &Production) -> TokenSet {
        let mut flow = self.table.sets.of(&production.items);
        flow.first.add_common(&flow.passes, &self.table.follow[nonterminal]);
        self.table.sets.tokens(&flow.first)
    }

    /// A nonterminal's row of the table, by production.
    pub fn entries(&self, nonterminal: NonterminalId) -> Vec<Entry<'_>> {
        let (sets, predictions) = (&self.table.sets, &self.table.predictions[nonterminal]);
        let (mut listed, mut contested) = (sets.nothing(), sets.nothing());
        for prediction in predictions {
            contested.add_common(&listed, &prediction.tokens);
            listed.add(&prediction.tokens);
        }
        let productions = self.bnf().nonterminals[nonterminal].productions.iter().zip(predictions);
        let entries = productions.map(|(production, prediction)| {
            // The parser's table leaves FOLLOW to a default, where a textbook's spells it out.
            let mut tokens = self.first_plus(nonterminal, production);
            tokens.subtract(&listed);
            tokens.add(&prediction.tokens);
            let tokens = sets.list(&tokens);
            let contested =
                tokens.iter().copied().filter(|token| contested.contains(token.index())).collect();
            Entry { production, tokens, contested }
        });
        entries.collect()
    }

    /// The columns of a table: the tokens that productions hold, then the end of the input.
    pub fn columns(&self) -> Vec<TokenId> {
        let productions =
            self.bnf().nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
        let tokens = productions.flat_map(Production::symbols).filter_map(|symbol| match symbol {
            Symbol::Token(token) => Some(token),
            _ => None,
        });
        let sets = &self.table.sets;
        sets.list(&sets.set_of(tokens.chain([self.bnf().end_token()])))
    }
}

impl Names<'_> {
    pub fn token(&self, token: TokenId) -> String {
        let is_end = token == self.grammar.end_token();
        if is_end { END.into() } else { self.grammar.tokens[token].written() }
    }

    pub fn tokens(&self, tokens: &[TokenId]) -> Vec<String> {
        tokens.iter().map(|&token| self.token(token)).collect()
    }

    /// A token or a nonterminal.
    pub fn symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(token) => self.token(token),
            Symbol::Nonterminal(nonterminal) => self.nonterminals[nonterminal].clone(),
            Symbol::Action(..) | Symbol::Guard(..) => unreachable!("no view shows markers"),
        }
    }

    /// The right side of a production.
    pub fn body(&self, production: &Production) -> Vec<String> {
        let words: Vec<_> = production.matching().map(|symbol| self.symbol(symbol)).collect();
        if words.is_empty() { vec!["ε".into()] } else { words }
    }

    /// `E → T E'`
    pub fn production(&self, nonterminal: NonterminalId, production: &Production) -> String {
        format!("{} → {}", self.nonterminals[nonterminal], self.body(production).join(" "))
    }
}
