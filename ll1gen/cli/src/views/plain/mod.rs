//! A grammar as the plain productions that every view shows: as written, or as rewritten.

mod names;
mod terminals;
mod textbook;

use std::borrow::Cow;

use ll1gen::internal::bnf::{
    Alphabet, Bnf, Nonterminal, NonterminalId, Production, Role, Symbol, TokenSet,
};
use ll1gen::internal::grammar::{Grammar, RuleId, TokenId};
use ll1gen::internal::shape::PlanId;
use ll1gen::internal::{Table, Written};

pub use names::Namer;
pub use terminals::END;
pub use textbook::Repeats;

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
    pub alphabet: Alphabet,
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

/// The sets of a rule.
#[derive(Debug)]
pub struct Facts {
    pub is_nullable: bool,
    pub first: Vec<TokenId>,
    pub follow: Vec<TokenId>,
}

impl<'a> Plain<'a> {
    /// The rules alone, without their declarations. A rule's nonterminal has the rule's index.
    pub fn as_written(written: &'a Written, repeats: Repeats) -> Self {
        Self::of_rules(written, textbook::productions(written, repeats))
    }

    /// The same without conditions on tokens, which the LR methods do not know. Flags count.
    pub fn without_conditions(written: &'a Written, repeats: Repeats) -> Self {
        let mut bnf = textbook::productions(written, repeats);
        bnf.alphabet = Alphabet { token_count: bnf.alphabet.token_count, ..Alphabet::default() };
        for production in bnf.nonterminals.iter_mut().flat_map(|own| &mut own.productions) {
            production.items.retain(|item| !item.symbol.is_marker());
        }
        Self::of_rules(written, bnf)
    }

    fn of_rules(written: &'a Written, bnf: Bnf) -> Self {
        let names = Names {
            grammar: &written.grammar,
            alphabet: bnf.alphabet.clone(),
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
            alphabet: table.bnf.alphabet.clone(),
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

    /// A rule in all its settings of flags, with tokens that have any gap.
    pub fn facts(&self, rule: RuleId) -> Facts {
        let sets = &self.table.sets;
        let (mut first, mut follow, mut is_nullable) = (sets.nothing(), sets.nothing(), false);
        for (id, _) in
            self.nonterminals().filter(|(_, own)| (own.role, own.rule) == (Role::Rule, rule))
        {
            first.add(&sets.nonterminal(id).first);
            follow.add(&self.table.follow[id]);
            is_nullable |= self.is_nullable(id);
        }
        let whole = |set| sets.list(&sets.set_of(sets.token_list(set)));
        Facts { is_nullable, first: whole(&first), follow: whole(&follow) }
    }

    /// FIRST of a production, and FOLLOW of its nonterminal too if it can be empty.
    pub fn first_plus(&self, nonterminal: NonterminalId, production: &Production) -> TokenSet {
        let mut flow = self.table.sets.of(&production.items);
        flow.first.add_common(&flow.passes, &self.table.follow[nonterminal]);
        self.table.sets.terminals(&flow.first)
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

/// The alternative that a production of a rule as written is.
pub fn plan_of(written: &Written, production: &Production) -> PlanId {
    let (shape, origin) = (&written.shape, production.origin);
    let mut plans = shape.rules[origin.rule].plans.iter().copied();
    plans.find(|&plan| shape.plans[plan].origin == origin).expect("an alternative has a plan")
}

impl Names<'_> {
    /// A token, a nonterminal or a condition.
    pub fn symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(token) => self.word(token),
            Symbol::Nonterminal(nonterminal) => self.nonterminals[nonterminal].clone(),
            Symbol::Condition(condition) => self.alphabet.conditions[condition].written.clone(),
            Symbol::Action(..) | Symbol::Guard(..) | Symbol::FlagTest(_) => {
                unreachable!("no view shows these markers")
            }
        }
    }

    /// What views show of a production. A condition that a rewrite has added only says sooner what
    /// the others say.
    pub fn shown(&self, production: &Production) -> impl Iterator<Item = Symbol> {
        production.symbols().filter(|&symbol| match symbol {
            Symbol::Condition(condition) => !self.alphabet.conditions[condition].written.is_empty(),
            _ => !symbol.is_marker(),
        })
    }

    /// The right side of a production.
    pub fn body(&self, production: &Production) -> Vec<String> {
        let words: Vec<_> = self.shown(production).map(|symbol| self.symbol(symbol)).collect();
        if words.is_empty() { vec!["ε".into()] } else { words }
    }

    /// `E → T E'`
    pub fn production(&self, nonterminal: NonterminalId, production: &Production) -> String {
        format!("{} → {}", self.nonterminals[nonterminal], self.body(production).join(" "))
    }
}
