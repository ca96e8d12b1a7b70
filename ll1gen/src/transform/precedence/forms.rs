//! Finds the operator forms of a rule, also where groups or other rules wrap them.

use crate::bnf::{Action, Bnf, Nonterminal, NonterminalId, Production, Role, Sets, Symbol};
use crate::grammar::{Grammar, Origin, RuleId, TokenId};
use crate::shape::Shape;
use crate::support::graph;

/// No alternative is spelt out into more forms than this.
const MAX_FORMS: usize = 2_000;
/// Nor through more nonterminals than this.
const MAX_DEPTH: usize = 32;

/// A production of the rule, with the nonterminals at its ends spelt out as far as they hide the
/// rule.
#[derive(Clone, Debug)]
pub(crate) struct Form {
    pub production: Production,
    /// The nonterminals that were spelt out.
    inlined: Vec<NonterminalId>,
    /// In the order of reading.
    pub(super) choices: Vec<FormChoice>,
}

/// A production that was taken to spell a form out.
#[derive(Clone, Debug)]
pub(super) struct FormChoice {
    /// The index of the form's item before which a reader makes it.
    pub at: usize,
    /// Of the choices that can be made there, the one with the least rank is preferred.
    pub rank: Vec<usize>,
    pub origin: Origin,
}

/// Why a nonterminal of a form is spelt out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reason {
    /// It is left-recursive with the rule, so a reader chooses its production before the form's.
    Corner,
    Other,
}

pub(crate) struct FormFinder<'a> {
    grammar: &'a Grammar,
    shape: &'a Shape,
    bnf: &'a Bnf,
    sets: &'a Sets,
    rule: NonterminalId,
    can_inline: Vec<bool>,
    /// By nonterminal: whether it can start with the rule, and whether it can end with it.
    hides_at_start: Vec<bool>,
    hides_at_end: Vec<bool>,
    /// The same, but also by way of lists, which cannot be spelt out.
    starts_with_rule: Vec<bool>,
    ends_with_rule: Vec<bool>,
}

impl<'a> FormFinder<'a> {
    pub fn new(
        grammar: &'a Grammar,
        shape: &'a Shape,
        bnf: &'a Bnf,
        sets: &'a Sets,
        rule: RuleId,
    ) -> Self {
        let rule = NonterminalId::new(rule.index());
        let is_inner = |id: NonterminalId, nonterminal: &Nonterminal| {
            id != rule
                && !(nonterminal.role == Role::Rule
                    && grammar.rules[nonterminal.rule].precedence.is_some())
        };
        let is_list = |id, nonterminal: &Nonterminal| {
            nonterminal.productions.iter().any(|p| p.head() == Some(Symbol::Nonterminal(id)))
        };
        let nonterminals = NonterminalId::enumerate(&bnf.nonterminals);
        let inner: Vec<_> =
            nonterminals.clone().map(|(id, nonterminal)| is_inner(id, nonterminal)).collect();
        let can_inline: Vec<_> = nonterminals
            .map(|(id, own)| {
                inner[id] && !is_list(id, own) && !matches!(own.role, Role::Setting(_))
            })
            .collect();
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

    /// A production of the rule, with nothing spelt out.
    pub fn whole(&self, index: usize) -> Form {
        let production = self.bnf.nonterminals[self.rule].productions[index].clone();
        let choice =
            FormChoice { at: 0, rank: vec![self.rule.index(), index], origin: production.origin };
        Form { production, inlined: Vec::new(), choices: vec![choice] }
    }

    /// For each production of the rule, its forms with only their starts spelt out.
    pub fn starts(&self) -> Vec<Vec<Form>> {
        let hidden = |form: &Form| {
            let nonterminal = form.production.items.first()?.symbol.nonterminal()?;
            self.hides_at_start[nonterminal].then_some(0)
        };
        let count = self.bnf.nonterminals[self.rule].productions.len();
        (0..count)
            .map(|index| self.expand(vec![self.whole(index)], Reason::Corner, hidden))
            .collect()
    }

    /// All forms of the rule.
    pub fn forms(&self) -> Vec<Form> {
        self.starts().into_iter().flatten().flat_map(|form| self.ends(form)).collect()
    }

    /// Spells out the end of a form.
    pub fn ends(&self, form: Form) -> Vec<Form> {
        self.expand(vec![form], Reason::Other, |form| {
            let mut last = last_nonterminals(self.sets, &form.production);
            let (index, nonterminal) = last.next()?;
            // A rule behind the operator stays whole, so that forms which start alike still do.
            let before = form.production.symbols().take(index).filter(|symbol| !symbol.is_marker());
            let is_behind = before.count() > usize::from(self.has_left_operand(form));
            if is_behind && self.bnf.nonterminals[nonterminal].role == Role::Rule {
                return None;
            }
            let hides = |nonterminal: NonterminalId| self.hides_at_end[nonterminal];
            // The left operand does not end the form, even where all after it can be empty.
            (hides(nonterminal) || last.any(|(index, nonterminal)| index > 0 && hides(nonterminal)))
                .then_some(index)
        })
    }

    /// Spells out a form's operator until `is_clear` says that its first tokens belong together.
    pub fn split_operator(&self, form: Form, is_clear: impl Fn(&Form) -> bool) -> Vec<Form> {
        self.expand(vec![form], Reason::Other, |form| {
            let skip = usize::from(self.has_left_operand(form));
            let index =
                form.production.symbols().skip(skip).position(|symbol| !symbol.is_marker())?;
            (!is_clear(form)).then_some(skip + index)
        })
    }

    /// Spells out the nonterminal that is a form's operator, if there is one, and no more.
    pub fn split_once(&self, form: &Form) -> Option<Vec<Form>> {
        let is_split = |part: &Form| part.inlined.len() > form.inlined.len();
        let parts = self.split_operator(form.clone(), is_split);
        parts.iter().all(is_split).then_some(parts)
    }

    /// Replaces the nonterminal that `choose` points at by its productions, for as long as it
    /// points at any.
    fn expand(
        &self,
        mut pending: Vec<Form>,
        reason: Reason,
        choose: impl Fn(&Form) -> Option<usize>,
    ) -> Vec<Form> {
        let mut done = Vec::new();
        pending.reverse();
        while let Some(form) = pending.pop() {
            let has_room = done.len() + pending.len() < MAX_FORMS && form.inlined.len() < MAX_DEPTH;
            let chosen = choose(&form).and_then(|index| {
                Some((index, form.production.items[index].symbol.nonterminal()?))
            });
            match chosen.filter(|(_, nonterminal)| {
                has_room && self.can_inline[*nonterminal] && !form.inlined.contains(nonterminal)
            }) {
                Some((index, nonterminal)) => {
                    let taken = (0..self.bnf.nonterminals[nonterminal].productions.len()).rev();
                    pending.extend(
                        taken.map(|taken| self.inlined(&form, index, (nonterminal, taken), reason)),
                    );
                }
                None => done.push(form),
            }
        }
        done
    }

    /// The form with one production of a nonterminal in place of its item at `index`.
    fn inlined(
        &self,
        form: &Form,
        index: usize,
        (nonterminal, taken): (NonterminalId, usize),
        reason: Reason,
    ) -> Form {
        let inner = &self.bnf.nonterminals[nonterminal].productions[taken];
        let mut production = form.production.with_inlined(index, inner);
        // A rule that only wraps a form is not where the form is written.
        if form.production.matching().count() == 1 {
            production.origin = inner.origin;
        }
        let mut choices = form.choices.clone();
        let before = match reason {
            Reason::Corner => 0,
            Reason::Other => choices.partition_point(|choice| choice.at <= index),
        };
        for later in &mut choices[before..] {
            later.at = later.at.max(index + 1) - 1 + inner.items.len();
        }
        // Left-recursive alternatives compete by their places in the file.
        let mut rank = match (reason, self.bnf.nonterminals[nonterminal].role) {
            (Reason::Corner, Role::Rule) => vec![nonterminal.index()],
            (Reason::Corner, _) => choices[0].rank.clone(),
            (Reason::Other, _) => Vec::new(),
        };
        rank.push(taken);
        choices.insert(before, FormChoice { at: index, rank, origin: inner.origin });
        Form { production, inlined: [&*form.inlined, &[nonterminal]].concat(), choices }
    }

    pub fn has_left_operand(&self, form: &Form) -> bool {
        form.production.symbols().next() == Some(Symbol::Nonterminal(self.rule))
    }

    /// Whether the form can end with an operand.
    pub fn has_right_operand(&self, form: &Form) -> bool {
        self.endings(&form.production).any(|index| index > 0)
    }

    /// The indices of the items that a production can end with, and that can end with the rule.
    pub fn endings(&self, production: &Production) -> impl Iterator<Item = usize> {
        last_nonterminals(self.sets, production)
            .filter(|&(_, nonterminal)| self.ends_with_rule[nonterminal])
            .map(|(at, _)| at)
    }

    /// The tokens that can come after the left operand, or first in a form without one.
    pub fn operator_tokens(&self, form: &Form) -> Vec<TokenId> {
        let rest = &form.production.items[usize::from(self.has_left_operand(form))..];
        self.sets.token_list(&self.sets.of(rest).first)
    }

    /// Whether two operands stand side by side, with no token between to name a level by.
    pub fn is_juxtaposition(&self, form: &Form) -> bool {
        let second = form.production.matching().nth(1).and_then(Symbol::nonterminal);
        self.has_left_operand(form)
            && second.is_some_and(|nonterminal| self.starts_with_rule[nonterminal])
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
        let nonterminals =
            form.inlined.iter().copied().chain(operator.and_then(Symbol::nonterminal));
        let rules = nonterminals.filter(|&nonterminal| {
            nonterminal != self.rule && self.bnf.nonterminals[nonterminal].role == Role::Rule
        });
        variants
            .chain(
                rules.map(|nonterminal| self.grammar.name(self.bnf.nonterminals[nonterminal].rule)),
            )
            .collect()
    }
}

/// By nonterminal: whether it can start with `rule`, and whether it can end with it, by way of such
/// nonterminals.
fn rule_at_ends(bnf: &Bnf, sets: &Sets, rule: NonterminalId, by_way_of: &[bool]) -> [Vec<bool>; 2] {
    let (mut starters, mut enders) =
        (vec![Vec::new(); bnf.nonterminals.len()], vec![Vec::new(); bnf.nonterminals.len()]);
    for (user, nonterminal) in
        bnf.nonterminals.iter().enumerate().filter(|&(nonterminal, _)| by_way_of[nonterminal])
    {
        for production in &nonterminal.productions {
            if let Some(Symbol::Nonterminal(first)) = production.head() {
                starters[first].push(user);
            }
            last_nonterminals(sets, production).for_each(|(_, last)| enders[last].push(user));
        }
    }
    [starters, enders].map(|users| graph::reachable(&users, [rule.index()]))
}

/// The nonterminals that a production can end with, from the last back, each with its index.
fn last_nonterminals(
    sets: &Sets,
    production: &Production,
) -> impl Iterator<Item = (usize, NonterminalId)> {
    let mut can_end = true;
    let items =
        production.items.iter().enumerate().rev().filter(|(_, item)| !item.symbol.is_marker());
    items.map_while(move |(index, item)| {
        let nonterminal = item.symbol.nonterminal().filter(|_| can_end)?;
        can_end = sets.nonterminal(nonterminal).is_nullable();
        Some((index, nonterminal))
    })
}
