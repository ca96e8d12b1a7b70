//! Applies `%precedence`. After this no rule with levels starts with itself, and each operand at
//! the end of a form takes only the operators that bind more tightly than the form.
//!
//! ```text
//! %precedence e { left "+"; left "*"; }     e         → e.operand e'
//! e = e "+" e | e "*" e | N;                e.operand → N
//!                                           e'        → "+" e>=star e' | "*" e.operand e' | ε
//!                                           e>=star   → e.operand e'>=star
//!                                           e'>=star  → "*" e.operand e'>=star | ε
//! ```
//!
//! An operator after an inner operand continues it by construction, which guards record. The same
//! token following the rule for any other reason is still a conflict.

mod forms;
mod levels;
mod suggest;

use std::collections::HashMap;

pub(crate) use suggest::suggest;

use ll1gen_runtime::internal::distinct;

use super::too_large;
use crate::bnf::{self, Bnf, Effect, Guard, Item, LevelId, Production, Role, RowId, Sets, Symbol};
use crate::diagnostic::{Diagnostics, Refused};
use crate::grammar::{Binding, Grammar, Level, Operator, RuleId};
use crate::shape::Shape;
use crate::{limits, names};
use forms::Finder;
use levels::{Leveled, Leveler};

pub(crate) fn apply(
    grammar: &Grammar,
    shape: &Shape,
    old: &Bnf,
    diagnostics: &mut Diagnostics,
) -> Result<Bnf, Refused> {
    let (mut bnf, sets) = (old.clone(), Sets::new(old));
    let mut symbols = 0;
    for (id, rule) in RuleId::enumerate(&grammar.rules) {
        let Some(levels) = &rule.precedence else { continue };
        let finder = Finder::new(grammar, shape, old, &sets, id);
        let row = RowId::new(id.index());
        let forms = Leveler::new(grammar, &finder, id, levels)
            .assign(&old.rows[row].productions, diagnostics);
        // Each level repeats the forms of the tighter ones; the search for forms counts too.
        let repeats = |form: &Leveled| form.production.items.len() * (1 + form.level.unwrap_or(0));
        symbols += forms.iter().map(repeats).sum::<usize>() + old.rows.len() / 8;
        if symbols > limits::SYMBOLS {
            return Err(diagnostics.refuse(too_large(grammar, id, "applying `%precedence` to")));
        }
        if diagnostics.check().is_ok() && forms.iter().any(|form| form.operator.is_some()) {
            Layers::new(grammar, &mut bnf, row, levels, &forms).build();
        }
    }
    diagnostics.check().map(|()| bnf)
}

struct Layers<'a> {
    grammar: &'a Grammar,
    bnf: &'a mut Bnf,
    rule: RowId,
    levels: &'a [Level],
    forms: &'a [Leveled],
    /// The row for what can stand before the first infix or postfix operator.
    seed: RowId,
    /// By index in `levels`, for those that have infix or postfix operators.
    ids: Vec<Option<LevelId>>,
    /// By index of the loosest level that it takes: an operand's row, and that of its operators.
    operands: Vec<Option<(RowId, RowId)>>,
}

const OPERAND: Effect = Effect { takes: 0, gives: 1 };
const OPERATORS: Effect = Effect { takes: 1, gives: 1 };

impl<'a> Layers<'a> {
    fn new(
        grammar: &'a Grammar,
        bnf: &'a mut Bnf,
        rule: RowId,
        levels: &'a [Level],
        forms: &'a [Leveled],
    ) -> Self {
        let mut ids = vec![None; levels.len()];
        for (index, id) in ids.iter_mut().enumerate() {
            let own = forms.iter().filter(|form| form.level == Some(index));
            let tokens = distinct(own.flat_map(|form| form.operator.iter().flatten().copied()));
            if !tokens.is_empty() {
                *id = Some(LevelId::new(bnf.levels.len()));
                bnf.levels.push(bnf::Level { rule: bnf.rows[rule].rule, tokens });
            }
        }
        let seed =
            bnf.add_row(rule, format!("{}.operand", bnf.rows[rule].name), Role::Operand, OPERAND);
        Self { grammar, bnf, rule, levels, forms, seed, ids, operands: vec![None; levels.len()] }
    }

    fn build(mut self) {
        let name = format!("{}'", self.bnf.rows[self.rule].name);
        let operators = self.bnf.add_row(self.rule, name, Role::Operators, OPERATORS);
        let (mut seeds, mut infix) = (Vec::new(), Vec::new());
        for (form, production) in self.forms.iter().zip(self.with_operands()) {
            match form.level.filter(|_| form.operator.is_some()) {
                Some(level) => infix.push((level, production)),
                None => seeds.push(production),
            }
        }
        self.bnf.rows[self.seed].productions = seeds;
        self.fill(self.rule, operators, None, &infix);
        for level in 0..self.levels.len() {
            if let Some((operand, operators)) = self.operands[level] {
                self.fill(operand, operators, Some(level), &infix);
            }
        }
    }

    /// The forms with each right operand confined to the operators that it may take.
    ///
    /// A form that goes on where another ends, as `e "like" e "escape" e` does, shares that one's
    /// operand: the parser cannot know which of them it is in until the operand is over.
    fn with_operands(&mut self) -> Vec<Production> {
        let mut own = Vec::new();
        let mut by_start = HashMap::<Vec<Symbol>, RowId>::new();
        for form in self.forms {
            let operand = form.level.zip(form.right_operand).map(|(level, index)| {
                let takes_own =
                    matches!(self.levels[level].binding, Binding::Right | Binding::Prefix);
                (index, self.operand(level + usize::from(!takes_own)))
            });
            by_start.extend(operand.map(|(_, row)| (form.production.matching().collect(), row)));
            own.push(operand);
        }
        let confine = |(form, own): (&Leveled, Option<(usize, RowId)>)| {
            let (mut production, mut start) = (form.production.clone(), Vec::new());
            for item in production.items.iter_mut().filter(|item| !item.symbol.is_marker()) {
                start.push(item.symbol);
                if let Some(&operand) = by_start.get(&start) {
                    item.symbol = Symbol::Row(operand);
                }
            }
            if let Some((index, operand)) = own {
                production.items[index].symbol = Symbol::Row(operand);
            }
            production
        };
        self.forms.iter().zip(own).map(confine).collect()
    }

    fn operand(&mut self, loosest: usize) -> RowId {
        let Some(level) = (loosest..self.ids.len()).find(|&level| self.ids[level].is_some()) else {
            return self.seed;
        };
        let rows = self.operands[level].get_or_insert_with(|| {
            let word = match &self.levels[level].operators[0].0 {
                Operator::Token(token) => names::token_word(&self.grammar.tokens[*token]),
                Operator::Name(name) => names::snake(name),
            };
            let name = self.bnf.rows[self.rule].name.clone();
            let operand =
                self.bnf.add_row(self.rule, format!("{name}>={word}"), Role::Operand, OPERAND);
            (
                operand,
                self.bnf.add_row(self.rule, format!("{name}'>={word}"), Role::Operators, OPERATORS),
            )
        });
        rows.0
    }

    /// Fills an operand's two rows. Without a loosest level it is the rule itself.
    fn fill(
        &mut self,
        operand: RowId,
        operators: RowId,
        loosest: Option<usize>,
        infix: &[(usize, Production)],
    ) {
        let whole = self.grammar.rules[self.bnf.rows[self.rule].rule].name.span;
        let items = [self.seed, operators].map(|row| Item { symbol: Symbol::Row(row), at: whole });
        self.bnf.rows[operand].productions =
            vec![Production { items: items.into(), origin: whole }];

        let guard = |guard, level: usize| self.ids[level].map(|id| Symbol::Guard(guard, id));
        let mut productions = Vec::new();
        for (level, form) in infix.iter().filter(|&&(level, _)| Some(level) >= loosest) {
            let item = |symbol| Item { symbol, at: form.origin };
            let mut items = Vec::from_iter(guard(Guard::Operator, *level).map(item));
            items.extend(&form.items[1..]);
            if self.levels[*level].binding == Binding::NonAssoc {
                items.extend(guard(Guard::NonAssoc, *level).map(item));
            }
            items.push(item(Symbol::Row(operators)));
            productions.push(Production { items, origin: form.origin });
        }
        let stop = loosest
            .and_then(|level| guard(Guard::Stop, level))
            .map(|symbol| Item { symbol, at: whole });
        productions.push(Production { items: stop.into_iter().collect(), origin: whole });
        self.bnf.rows[operators].productions = productions;
    }
}
