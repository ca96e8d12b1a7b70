//! Finds the operator forms of a rule, also where groups or other rules wrap them.

use crate::bnf::{Action, Bnf, Production, Role, Row, RowId, Sets, Symbol};
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::graph;
use crate::shape::Shape;

/// No alternative is spelt out into more forms than this.
const MAX_FORMS: usize = 2_000;
/// Nor through more rows than this.
const MAX_DEPTH: usize = 32;

/// A production of the rule, with the rows at its ends spelt out as far as they hide the rule.
#[derive(Clone, Debug)]
pub(crate) struct Form {
    pub production: Production,
    /// The rows that were spelt out.
    inlined: Vec<RowId>,
}

pub(crate) struct Finder<'a> {
    grammar: &'a Grammar,
    shape: &'a Shape,
    bnf: &'a Bnf,
    sets: &'a Sets,
    rule: RowId,
    can_inline: Vec<bool>,
    /// By row: whether it can start with the rule, and whether it can end with it.
    hides_at_start: Vec<bool>,
    hides_at_end: Vec<bool>,
    /// The same, but also by way of lists, which cannot be spelt out.
    starts_with_rule: Vec<bool>,
    ends_with_rule: Vec<bool>,
}

impl<'a> Finder<'a> {
    pub fn new(
        grammar: &'a Grammar,
        shape: &'a Shape,
        bnf: &'a Bnf,
        sets: &'a Sets,
        rule: RuleId,
    ) -> Self {
        let rule = RowId::new(rule.index());
        let is_inner = |id: RowId, row: &Row| {
            id != rule && !(row.role == Role::Rule && grammar.rules[row.rule].precedence.is_some())
        };
        let is_list =
            |id, row: &Row| row.productions.iter().any(|p| p.head() == Some(Symbol::Row(id)));
        let rows = RowId::enumerate(&bnf.rows);
        let inner: Vec<_> = rows.clone().map(|(id, row)| is_inner(id, row)).collect();
        let can_inline: Vec<_> = rows.map(|(id, row)| inner[id] && !is_list(id, row)).collect();
        let [hides_at_start, hides_at_end] = rule_at_ends(bnf, sets, rule, &can_inline);
        let [starts_with_rule, ends_with_rule] = rule_at_ends(bnf, sets, rule, &inner);
        Self {
            grammar,
            shape,
            bnf,
            sets,
            rule,
            can_inline,
            hides_at_start,
            hides_at_end,
            starts_with_rule,
            ends_with_rule,
        }
    }

    /// The forms of one production of the rule.
    pub fn forms(&self, production: &Production) -> Vec<Form> {
        let whole = Form { production: production.clone(), inlined: Vec::new() };
        let starts = self.expand(vec![whole], |form| {
            let row = form.production.items.first()?.symbol.row()?;
            self.hides_at_start[row].then_some(0)
        });
        self.expand(starts, |form| {
            let mut last = last_rows(self.sets, &form.production);
            let (index, row) = last.next()?;
            // A rule behind the operator stays whole, so that forms which start alike still do.
            let before = form.production.symbols().take(index).filter(|symbol| !symbol.is_marker());
            let is_behind = before.count() > usize::from(self.has_left_operand(form));
            if is_behind && self.bnf.rows[row].role == Role::Rule {
                return None;
            }
            let hides = |row: RowId| self.hides_at_end[row];
            // The left operand does not end the form, even where all after it can be empty.
            (hides(row) || last.any(|(index, row)| index > 0 && hides(row))).then_some(index)
        })
    }

    /// Spells out a form's operator until `is_clear` says that its first tokens belong together.
    pub fn split_operator(&self, form: Form, is_clear: impl Fn(&Form) -> bool) -> Vec<Form> {
        self.expand(vec![form], |form| {
            let skip = usize::from(self.has_left_operand(form));
            let index =
                form.production.symbols().skip(skip).position(|symbol| !symbol.is_marker())?;
            (!is_clear(form)).then_some(skip + index)
        })
    }

    /// Replaces the row that `choose` points at by its productions, for as long as it points at
    /// any.
    fn expand(&self, mut pending: Vec<Form>, choose: impl Fn(&Form) -> Option<usize>) -> Vec<Form> {
        let mut done = Vec::new();
        pending.reverse();
        while let Some(form) = pending.pop() {
            let has_room = done.len() + pending.len() < MAX_FORMS && form.inlined.len() < MAX_DEPTH;
            let chosen = choose(&form)
                .and_then(|index| Some((index, form.production.items[index].symbol.row()?)));
            match chosen
                .filter(|(_, row)| has_room && self.can_inline[*row] && !form.inlined.contains(row))
            {
                Some((index, row)) => {
                    pending.extend(self.bnf.rows[row].productions.iter().rev().map(|inner| {
                        let mut production = form.production.with_inlined(index, inner);
                        // A rule that only wraps a form is not where the form is written.
                        if form.production.matching().count() == 1 {
                            production.origin = inner.origin;
                        }
                        Form { production, inlined: [&*form.inlined, &[row]].concat() }
                    }))
                }
                None => done.push(form),
            }
        }
        done
    }

    pub fn has_left_operand(&self, form: &Form) -> bool {
        form.production.symbols().next() == Some(Symbol::Row(self.rule))
    }

    /// Whether the form can end with an operand.
    pub fn has_right_operand(&self, form: &Form) -> bool {
        self.endings(&form.production).any(|index| index > 0)
    }

    /// The indices of the items that a production can end with, and that can end with the rule.
    pub fn endings(&self, production: &Production) -> impl Iterator<Item = usize> {
        last_rows(self.sets, production)
            .filter(|&(_, row)| self.ends_with_rule[row])
            .map(|(at, _)| at)
    }

    /// The tokens that can come after the left operand, or first in a form without one.
    pub fn operator_tokens(&self, form: &Form) -> Vec<TokenId> {
        let rest = &form.production.items[usize::from(self.has_left_operand(form))..];
        self.sets.list(&self.sets.of(rest).first)
    }

    /// Whether two operands stand side by side, with no token between to name a level by.
    pub fn is_juxtaposition(&self, form: &Form) -> bool {
        let second = form.production.matching().nth(1).and_then(Symbol::row);
        self.has_left_operand(form) && second.is_some_and(|row| self.starts_with_rule[row])
    }

    /// The names by which a level can mean this form: of its alternatives from the innermost out,
    /// then of the rules that wrap it or are its operator.
    pub fn names(&self, form: &Form) -> Vec<&'a str> {
        let variants = form.production.symbols().filter_map(|symbol| match symbol {
            Symbol::Action(action, _) => match self.bnf.actions[action] {
                Action::Build(plan, _) => self.shape.variant_name(plan),
                _ => None,
            },
            _ => None,
        });
        let operator = form.production.matching().nth(usize::from(self.has_left_operand(form)));
        let rows = form.inlined.iter().copied().chain(operator.and_then(Symbol::row));
        let rules = rows.filter(|&row| row != self.rule && self.bnf.rows[row].role == Role::Rule);
        variants.chain(rules.map(|row| self.grammar.name(self.bnf.rows[row].rule))).collect()
    }
}

/// By row: whether it can start with `rule`, and whether it can end with it, by way of such rows.
fn rule_at_ends(bnf: &Bnf, sets: &Sets, rule: RowId, by_way_of: &[bool]) -> [Vec<bool>; 2] {
    let (mut starters, mut enders) =
        (vec![Vec::new(); bnf.rows.len()], vec![Vec::new(); bnf.rows.len()]);
    for (user, row) in bnf.rows.iter().enumerate().filter(|&(row, _)| by_way_of[row]) {
        for production in &row.productions {
            if let Some(Symbol::Row(first)) = production.head() {
                starters[first].push(user);
            }
            last_rows(sets, production).for_each(|(_, last)| enders[last].push(user));
        }
    }
    [starters, enders].map(|users| graph::reachable(&users, [rule.index()]))
}

/// The rows that a production can end with, from the last back, each with its index.
fn last_rows(sets: &Sets, production: &Production) -> impl Iterator<Item = (usize, RowId)> {
    let mut can_end = true;
    let items =
        production.items.iter().enumerate().rev().filter(|(_, item)| !item.symbol.is_marker());
    items.map_while(move |(index, item)| {
        let row = item.symbol.row().filter(|_| can_end)?;
        can_end = sets.row(row).is_nullable();
        Some((index, row))
    })
}
