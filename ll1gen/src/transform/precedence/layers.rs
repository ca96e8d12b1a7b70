//! Writes the nonterminals of one rule's operands and operators.

use std::collections::HashMap;

use super::forms::FormFinder;
use super::levels::Leveled;
use super::order;
use crate::bnf::{
    self, Bnf, Effect, Guard, Item, LevelId, NonterminalId, Production, Role, Symbol,
};
use crate::grammar::{Binding, Grammar, Level, Operator, Origin};
use crate::shape::names;
use crate::support::limits;
use crate::support::sorted::distinct;

pub(super) struct Layers<'a> {
    grammar: &'a Grammar,
    finder: &'a FormFinder<'a>,
    bnf: &'a mut Bnf,
    rule: NonterminalId,
    levels: &'a [Level],
    forms: &'a [Leveled],
    /// The nonterminal for what can stand before the first infix or postfix operator.
    seed: NonterminalId,
    /// By index in `levels`, for those that have infix or postfix operators.
    ids: Vec<Option<LevelId>>,
    /// By index of the loosest level that it takes: an operand's nonterminal, and that of its
    /// operators.
    operands: Vec<Option<(NonterminalId, NonterminalId)>>,
    /// For a nonterminal that can end with the rule, and an operand: its copy that ends with that
    /// instead.
    copies: HashMap<(NonterminalId, NonterminalId), NonterminalId>,
    /// The keys of the copies that have no productions yet.
    unwritten: Vec<(NonterminalId, NonterminalId)>,
}

const OPERAND: Effect = Effect::ONE_VALUE;
const OPERATORS: Effect = Effect { takes: 1, gives: 1 };

impl<'a> Layers<'a> {
    pub fn new(
        grammar: &'a Grammar,
        finder: &'a FormFinder<'a>,
        bnf: &'a mut Bnf,
        rule: NonterminalId,
        levels: &'a [Level],
        forms: &'a [Leveled],
    ) -> Self {
        let mut ids = vec![None; levels.len()];
        for (index, id) in ids.iter_mut().enumerate() {
            let own = forms.iter().filter(|form| form.level == Some(index));
            let tokens = distinct(own.flat_map(|form| form.operator.iter().flatten().copied()));
            if !tokens.is_empty() {
                *id = Some(LevelId::new(bnf.levels.len()));
                bnf.levels.push(bnf::Level { rule: bnf.nonterminals[rule].rule, tokens });
            }
        }
        let seed = bnf.add_nonterminal(
            rule,
            format!("{}.operand", bnf.nonterminals[rule].name),
            Role::Operand,
            OPERAND,
        );
        let (operands, copies, unwritten) = (vec![None; levels.len()], HashMap::new(), Vec::new());
        Self { grammar, finder, bnf, rule, levels, forms, seed, ids, operands, copies, unwritten }
    }

    /// Gives the number of symbols that it had to copy. Past the limit on those it stops.
    pub fn build(mut self) -> usize {
        let name = format!("{}'", self.bnf.nonterminals[self.rule].name);
        let operators = self.bnf.add_nonterminal(self.rule, name, Role::Operators, OPERATORS);
        let mut arguments = Vec::new();
        let operands: Vec<_> =
            self.forms.iter().map(|form| self.right_operand(form, &mut arguments)).collect();
        let written: Vec<_> =
            self.forms.iter().map(|form| &form.production).zip(operands).collect();
        let confined = self.confined(&written, 1);

        let (mut seeds, mut infix) = (Vec::new(), Vec::new());
        for (form, production) in
            order::as_read(self.bnf, self.rule, self.forms.iter().zip(confined).collect())
        {
            match form.level.filter(|_| form.operator.is_some()) {
                Some(level) => infix.push((level, production)),
                None => seeds.push((form, production)),
            }
        }
        for (nonterminal, level) in arguments.into_iter().chain([(self.seed, 0)]) {
            let allowed = seeds.iter().filter(|(form, _)| !is_barred(form, level));
            self.bnf.nonterminals[nonterminal].productions =
                allowed.map(|(_, seed)| seed.clone()).collect();
        }
        self.fill(self.rule, operators, None, &infix);
        for level in 0..self.levels.len() {
            if let Some((operand, operators)) = self.operands[level] {
                self.fill(operand, operators, Some(level), &infix);
            }
        }
        self.write_copies()
    }

    /// The nonterminal for a form's right operand, which takes only the operators that it may.
    ///
    /// An operand after another with nothing between may need a seed of its own. That is added to
    /// `arguments` with the form's level.
    fn right_operand(
        &mut self,
        form: &Leveled,
        arguments: &mut Vec<(NonterminalId, usize)>,
    ) -> Option<NonterminalId> {
        let level = form.level.filter(|_| form.has_right_operand)?;
        let takes_own = matches!(self.levels[level].binding, Binding::Right | Binding::Prefix);
        let loosest =
            (level + usize::from(!takes_own)..self.ids.len()).find(|&at| self.ids[at].is_some());
        let nonterminals = loosest.map(|loosest| self.operand(loosest));
        if !form.is_juxtaposition || !self.forms.iter().any(|seed| is_barred(seed, level)) {
            return Some(nonterminals.map_or(self.seed, |(operand, _)| operand));
        }
        let mut add_nonterminal = |suffix| {
            let name = format!("{}.{suffix}", self.bnf.nonterminals[self.rule].name);
            self.bnf.add_nonterminal(self.rule, name, Role::Operand, OPERAND)
        };
        let seed = add_nonterminal("argument");
        arguments.push((seed, level));
        let Some((_, operators)) = nonterminals else { return Some(seed) };
        let operand = add_nonterminal("whole_argument");
        self.join(operand, seed, operators);
        Some(operand)
    }

    /// Each production comes with its right operand, which replaces the rule wherever the production
    /// can end with that: `e "+" e` becomes `e "+" e>=star`. Items before the index `from` stay.
    ///
    /// One that goes on where another ends, as `e "like" e "escape" e` does, shares that one's
    /// operand: the parser cannot know which of them it is in until the operand is over.
    fn confined(
        &mut self,
        all: &[(&Production, Option<NonterminalId>)],
        from: usize,
    ) -> Vec<Production> {
        let start = |production: &Production, index: usize| -> Vec<_> {
            production.symbols().take(index + 1).filter(|symbol| !symbol.is_marker()).collect()
        };
        let endings = |&(production, operand): &(&Production, Option<NonterminalId>)| {
            let indices = self.finder.endings(production).filter(|&index| index >= from);
            Vec::from_iter(indices.filter_map(|index| Some((index, operand?))))
        };
        let endings: Vec<_> = all.iter().map(endings).collect();
        let mut by_start = HashMap::new();
        for ((production, _), own) in all.iter().zip(&endings) {
            by_start
                .extend(own.iter().map(|&(index, operand)| (start(production, index), operand)));
        }
        let confine = |(&(written, _), own): (&(&Production, _), Vec<(usize, NonterminalId)>)| {
            let mut production = written.clone();
            for (index, item) in production.items.iter_mut().enumerate() {
                let Symbol::Nonterminal(nonterminal) = item.symbol else { continue };
                let own = own.iter().find(|ending| ending.0 == index).map(|ending| &ending.1);
                if let Some(&operand) = own.or_else(|| by_start.get(&start(written, index))) {
                    item.symbol = Symbol::Nonterminal(self.ending_with(nonterminal, operand));
                }
            }
            production
        };
        all.iter().zip(endings).map(confine).collect()
    }

    /// What stands for `nonterminal` at the end of a form with this operand.
    fn ending_with(&mut self, nonterminal: NonterminalId, operand: NonterminalId) -> NonterminalId {
        if nonterminal == self.rule {
            return operand;
        }
        *self.copies.entry((nonterminal, operand)).or_insert_with(|| {
            let (nonterminals, original) =
                (&self.bnf.nonterminals, &self.bnf.nonterminals[nonterminal]);
            let suffix = &nonterminals[operand].name[nonterminals[self.rule].name.len()..];
            let role = if original.role == Role::Rule { Role::Operand } else { original.role };
            self.unwritten.push((nonterminal, operand));
            self.bnf.add_nonterminal(
                nonterminal,
                format!("{}{suffix}", original.name),
                role,
                original.effect,
            )
        })
    }

    fn write_copies(&mut self) -> usize {
        let mut symbols = 0;
        while symbols <= limits::SYMBOLS
            && let Some((nonterminal, operand)) = self.unwritten.pop()
        {
            let (copy, written) = (
                self.copies[&(nonterminal, operand)],
                self.bnf.nonterminals[nonterminal].productions.clone(),
            );
            let all: Vec<_> =
                written.iter().map(|production| (production, Some(operand))).collect();
            let mut productions = self.confined(&all, 0);
            // Any item of a list may turn out to be its last.
            for first in productions.iter_mut().filter_map(|p| p.items.first_mut()) {
                if first.symbol == Symbol::Nonterminal(nonterminal) {
                    first.symbol = Symbol::Nonterminal(copy);
                }
            }
            symbols += productions.iter().map(|production| production.items.len()).sum::<usize>();
            self.bnf.nonterminals[copy].productions = productions;
            self.bnf.nonterminals[copy].is_lazy = self.bnf.nonterminals[nonterminal].is_lazy;
        }
        symbols
    }

    /// The two nonterminals of an operand that takes the operators from this level on.
    fn operand(&mut self, level: usize) -> (NonterminalId, NonterminalId) {
        *self.operands[level].get_or_insert_with(|| {
            let word = match &self.levels[level].operators[0].0 {
                Operator::Token(token) => names::token_word(&self.grammar.tokens[*token]),
                Operator::Name(name) => names::snake(name),
            };
            let name = self.bnf.nonterminals[self.rule].name.clone();
            let operand = self.bnf.add_nonterminal(
                self.rule,
                format!("{name}>={word}"),
                Role::Operand,
                OPERAND,
            );
            (
                operand,
                self.bnf.add_nonterminal(
                    self.rule,
                    format!("{name}'>={word}"),
                    Role::Operators,
                    OPERATORS,
                ),
            )
        })
    }

    /// Gives `operand` its one production: `operand → seed operators`.
    fn join(&mut self, operand: NonterminalId, seed: NonterminalId, operators: NonterminalId) {
        let whole = self.whole();
        let items = [seed, operators]
            .map(|nonterminal| Item { symbol: Symbol::Nonterminal(nonterminal), at: whole });
        self.bnf.nonterminals[operand].productions =
            vec![Production { items: items.into(), origin: whole }];
    }

    /// The place that stands for the whole rule.
    fn whole(&self) -> Origin {
        self.grammar.origin(self.bnf.nonterminals[self.rule].rule)
    }

    /// Writes the productions of an operand, and of the operators that may follow its seed: those
    /// from the level `loosest` on, or all if the operand is the rule itself.
    fn fill(
        &mut self,
        operand: NonterminalId,
        operators: NonterminalId,
        loosest: Option<usize>,
        infix: &[(usize, Production)],
    ) {
        self.join(operand, self.seed, operators);
        let whole = self.whole();
        let guard = |guard, level: usize| self.ids[level].map(|id| Symbol::Guard(guard, id));
        let mut productions = Vec::new();
        for (level, form) in infix.iter().filter(|&&(level, _)| Some(level) >= loosest) {
            let item = |symbol| Item { symbol, at: form.origin };
            let mut items = Vec::from_iter(guard(Guard::Operator, *level).map(item));
            items.extend(&form.items[1..]);
            if self.levels[*level].binding == Binding::NonAssoc {
                items.extend(guard(Guard::NonAssoc, *level).map(item));
            }
            items.push(item(Symbol::Nonterminal(operators)));
            productions.push(Production { items, origin: form.origin });
        }
        let stop = loosest
            .and_then(|level| guard(Guard::Stop, level))
            .map(|symbol| Item { symbol, at: whole });
        productions.push(Production { items: stop.into_iter().collect(), origin: whole });
        self.bnf.nonterminals[operators].productions = productions;
    }
}

/// Whether a seed cannot be the second of two operands that stand side by side at this level.
///
/// In `f - x` the `-` is infix, since the looser `-x` has no claim to be an operand of `f`.
fn is_barred(seed: &Leveled, level: usize) -> bool {
    seed.starts_as_infix && seed.level.is_some_and(|own| own < level)
}
