//! Gives one type to a *ladder*: rules that are each a level of precedence. A level without its
//! operator makes no node.
//!
//! ```text
//! sum : term ('+' term)*;      sum = lhs:term op:"+" rhs:term (op:"+" rhs:term)* => Chain | term => _;
//! term : '-'* atom;            term as sum = op:"-"+ operand:atom => Term | atom => _;
//! ```

use std::collections::{HashMap, HashSet};

use ll1gen::internal::grammar::Repeat;
use ll1gen::internal::reachable;

use super::fields::label_operands;
use super::names::Names;
use crate::import::model::{Alternative, Atom, Item, NO_NAME, Rule, Sharing, Terminal, items};

/// These stand between the items of a list, which is no level.
const SEPARATORS: [&str; 8] = [",", ";", ".", "::", ":", "\\", "\n", "\t"];

/// No ladder is followed further than this from its top.
const MAX_LEVELS: usize = 64;

/// How a rule leads to the next level.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// `next`
    Pass,
    /// `next tail*` or `next tail?`
    Tail,
    /// `prefix* next` or `prefix? next`
    Prefix,
    /// `next`, beside alternatives with operators
    Choice,
}

struct Survey<'r> {
    rules: &'r [&'r mut Rule],
    index: HashMap<String, usize>,
    /// By rule: its form and its next rule, if it could be a level.
    steps: Vec<Option<(Form, usize)>>,
}

/// Gives the levels that [`split`] is still to be called for.
pub fn merge(rules: &mut [&mut Rule], starts: &[String], names: &mut Names) -> Vec<usize> {
    let survey = Survey::new(rules);
    let (owners, is_open) = (survey.owners(starts), survey.open_levels());
    let Survey { index, steps, .. } = survey;
    let owners = Vec::from_iter(
        owners.into_iter().map(|owner| owner.map(|own| rules[own].name.text.clone())),
    );
    let mut unsplit = Vec::new();
    for (at, owner) in owners.iter().enumerate().filter(|(_, owner)| owner.is_some()) {
        let (rule, form) = (&mut *rules[at], steps[at].map(|(form, _)| form));
        let has_own_type =
            |item: &Item| item.call().is_some_and(|name| owners[index[name]] == *owner);
        rule.shares = owner
            .clone()
            .filter(|own| *own != rule.name.text && form != Some(Form::Pass))
            .map(|own| (Sharing::As, own));
        if let Some(Form::Tail | Form::Prefix) = form {
            let next = &rule.alternatives[0].items[usize::from(form == Some(Form::Prefix))];
            let alone = if has_own_type(next) {
                NO_NAME.into()
            } else {
                names.variant(next.call().expect("it is a rule"))
            };
            let alone = Alternative {
                label: Some(alone),
                ..Alternative::new(vec![Item { label: None, ..next.clone() }], next.span)
            };

            label_level(&mut rule.alternatives[0], &rule.name.text, names);
            if !is_open[at] {
                rule.split = Some(vec![alone]);
                unsplit.push(at);
            }
            continue;
        }
        for alternative in &mut rule.alternatives {
            // ANTLR makes every alternative have a name if one has.
            let is_free = alternative.label.is_none() || form == Some(Form::Choice);
            if let [only] = &mut alternative.items[..]
                && is_free
                && has_own_type(only)
            {
                (only.label, alternative.label) = (None, Some(NO_NAME.into()));
            } else if let [first, operator, last] = &mut alternative.items[..]
                && alternative.label.is_none()
                && has_own_type(first)
                && has_own_type(last)
                && is_plain_operator(operator)
                && [&*first, last].iter().all(|own| own.label.is_none())
                && form == Some(Form::Choice)
            {
                (operator.label, alternative.label) =
                    (Some("op".into()), Some(names.binary.clone()));
                label_operands(&mut alternative.items, true, true);
            } else if alternative.label.is_none()
                && let [first, .., last] = &alternative.items[..]
            {
                let ends = (has_own_type(first), has_own_type(last));
                label_operands(&mut alternative.items, ends.0, ends.1);
            }
        }
    }
    unsplit
}

/// Names the one alternative of a level, and its operators and operands.
fn label_level(whole: &mut Alternative, name: &str, names: &mut Names) {
    whole.label = Some(names.variant(&level_name(name)));
    if items(std::slice::from_ref(whole)).iter().any(|item| item.label.is_some()) {
        return;
    }
    let [first, second] = &mut whole.items[..] else { unreachable!("such a level has two items") };
    if first.call().is_none() {
        (first.label, second.label) = (first.tokens().map(|_| "op".into()), Some("operand".into()));
        return;
    }
    first.label = Some("lhs".into());
    let is_operand =
        |item: &Item| item.call().is_some_and(|own| own == name || Some(own) == first.call());
    if let Atom::Group(branches) = &mut second.atom {
        for branch in branches.iter_mut().filter(|own| own.items.len() > 1) {
            if let [operator, last] = &mut branch.items[..]
                && is_operand(last)
                && (operator.tokens().is_some() || operator.call().is_some())
            {
                operator.label = Some("op".into());
            }
            let last = branch.items.last_mut().expect("it has items");
            last.label = is_operand(last).then(|| "rhs".into());
        }
        if branches.len() > 1 || second.repeat.is_many() {
            second.label = Some("rest".into());
        }
    }
}

/// Writes a level, whose fields have their labels, with its operator and without.
pub fn split(rule: &mut Rule, names: &Names) {
    let (mut with, alone) =
        (rule.alternatives[0].clone(), rule.split.take().expect("`merge` left it"));
    let is_prefix = with.items[0].call().is_none();
    let part = &mut with.items[usize::from(!is_prefix)];
    part.repeat = if part.repeat.is_many() { Repeat::Plus } else { Repeat::Once };
    let part = part.clone();
    if let Atom::Group(branches) = &part.atom
        && let ([only], false) = (&branches[..], is_prefix)
    {
        let labels = Vec::from_iter(
            with.items[..1].iter().chain(&only.items).map(|own| own.label.as_deref()),
        );
        let is_plain = labels == [Some("lhs"), Some("op"), Some("rhs")]
            && only.items[0].tokens().is_some()
            && only.items[0].repeat == Repeat::Once
            && alone[0].label.as_deref() == Some(NO_NAME);
        let (once, more) = (
            only.items.iter().cloned(),
            Item { label: None, repeat: Repeat::Star, ..part.clone() },
        );
        match part.repeat {
            Repeat::Once if part.label.is_none() => _ = with.items.splice(1.., once),
            Repeat::Plus if is_plain => _ = with.items.splice(1.., once.chain([more])),
            _ => {}
        }
        if is_plain {
            with.label =
                Some(if part.repeat.is_many() { &names.chain } else { &names.binary }.clone());
        }
    }
    let alternatives = [vec![with], alone].concat();
    // With or without its prefix, the choice is made at the same token as before.
    if is_prefix { rule.alternatives = alternatives } else { rule.split = Some(alternatives) }
}

/// `additive` for `additiveExpression` and for `expr_additive`.
fn level_name(rule: &str) -> String {
    let words = ["expression", "Expression", "expr", "Expr"].into_iter();
    let rest = words.filter_map(|word| rule.strip_suffix(word).or(rule.strip_prefix(word))).next();
    let is_own =
        |rest: &&str| rest.starts_with(char::is_alphabetic) && !rest.eq_ignore_ascii_case("binary");
    rest.map(|rest| rest.trim_matches('_')).filter(is_own).unwrap_or(rule).into()
}

fn is_plain_operator(item: &Item) -> bool {
    item.tokens().is_some() && item.repeat == Repeat::Once && item.label.is_none()
}

impl<'r> Survey<'r> {
    fn new(rules: &'r [&'r mut Rule]) -> Self {
        let index: HashMap<_, _> =
            rules.iter().enumerate().map(|(at, rule)| (rule.name.text.clone(), at)).collect();
        let steps =
            rules.iter().map(|rule| step(rule).map(|(form, next)| (form, index[next]))).collect();
        Self { rules, index, steps }
    }

    /// A rule, the next, and so on.
    fn descent(&self, rule: usize) -> Vec<usize> {
        let mut seen = HashSet::new();
        let all = std::iter::successors(Some(rule), |&own| self.steps[own].map(|(_, next)| next));
        all.take_while(|&own| seen.insert(own)).take(MAX_LEVELS).collect()
    }

    /// By rule: whether it has a tail, and its first operand can end with the rule again, as a
    /// lambda does. An operator after that could be either's, so the rule must stay as it is
    /// written.
    fn open_levels(&self) -> Vec<bool> {
        let ends = |rule: &&mut Rule| {
            Vec::from_iter(last_rules(&rule.alternatives).into_iter().map(|name| self.index[name]))
        };
        let ends = Vec::from_iter(self.rules.iter().map(ends));
        let is_open = |(rule, step): (usize, &Option<_>)| matches!(*step, Some((Form::Tail, next)) if reachable(&ends, [next])[rule]);
        self.steps.iter().enumerate().map(is_open).collect()
    }

    /// How many operators a level has between two operands.
    fn operators(&self, rule: usize) -> usize {
        let alternatives = &self.rules[rule].alternatives;
        let tails: Vec<&[Item]> = match (self.steps[rule], &alternatives[0].items[..]) {
            (Some((Form::Tail, _)), [_, Item { atom: Atom::Group(branches), .. }]) => {
                branches.iter().map(|own| &own.items[..]).collect()
            }
            (Some((Form::Choice, _)), _) => {
                let infix = alternatives.iter().filter(|own| {
                    own.items.first().is_some_and(|first| self.is_operand(rule, first))
                });
                infix.map(|own| &own.items[1..]).collect()
            }
            _ => Vec::new(),
        };
        let count = |tail: &[Item]| match tail {
            [operator, .., last] if self.is_operand(rule, last) => self.literals(operator),
            _ => 0,
        };
        tails.into_iter().map(count).sum()
    }

    fn is_operand(&self, level: usize, item: &Item) -> bool {
        item.call().map(|name| self.index[name]).is_some_and(|own| {
            self.descent(level).contains(&own) || self.descent(own).contains(&level)
        })
    }

    /// How many literals an item can be that are no separators.
    fn literals(&self, item: &Item) -> usize {
        let of_rule = |name| {
            self.rules[self.index[name]].alternatives.iter().map(Alternative::only_token).collect()
        };
        let tokens = item.tokens().or_else(|| of_rule(item.call()?)).unwrap_or_default();
        tokens
            .into_iter()
            .filter(|own| matches!(own, Terminal::Literal(text) if !SEPARATORS.contains(&&**text)))
            .count()
    }

    /// By rule: the one whose type it is to have, if it is in a ladder.
    fn owners(&self, starts: &[String]) -> Vec<Option<usize>> {
        let (count, name) = (self.rules.len(), |rule: usize| &self.rules[rule].name.text);
        let operators = Vec::from_iter((0..count).map(|rule| self.operators(rule)));
        let mut ladders = Vec::from_iter(
            (0..count).filter(|&rule| operators[rule] > 0).map(|top| self.descent(top)),
        );
        // One sign alone may as well part the items of a list.
        ladders.retain(|ladder| ladder.iter().map(|&rule| operators[rule]).sum::<usize>() > 1);
        ladders.sort_by_key(|ladder| std::cmp::Reverse(ladder.len()));
        let is_pass = |rule: &usize| matches!(self.steps[*rule], Some((Form::Pass, _)));
        let passes_to = Vec::from_iter(
            (0..count).map(|rule| self.descent(rule).into_iter().find(|own| !is_pass(own))),
        );
        let mut owners = vec![None; count];
        for mut ladder in ladders {
            let bottom = *ladder.last().expect("it has its top");
            if self.steps[bottom].is_none() && !self.can_merge(bottom) {
                ladder.pop();
                while ladder.pop_if(|rule| is_pass(rule)).is_some() {}
            }
            let heads =
                Vec::from_iter((0..count).filter(|&rule| passes_to[rule] == Some(ladder[0])));
            let rank = |&rule: &usize| {
                (
                    !name(rule).to_lowercase().contains("expr"),
                    starts.contains(name(rule)),
                    name(rule).len(),
                )
            };
            let best = heads.iter().copied().min_by_key(rank);
            let owner = ladder.iter().find_map(|&rule| owners[rule]).or(best);
            heads.into_iter().chain(ladder).for_each(|rule| owners[rule] = owners[rule].or(owner));
        }
        self.add_parts(&mut owners);
        owners
    }

    /// Whether a rule is an enum whose variants can join those of another.
    fn can_merge(&self, rule: usize) -> bool {
        let Rule { alternatives, shares, .. } = &self.rules[rule];
        let is_literal = |own: &Alternative| matches!(own.only_token(), Some(Terminal::Literal(_)));
        let is_shaped = |own: &Alternative| {
            own.label.as_deref() == Some(NO_NAME)
                || own.items.iter().any(|item| item.label.as_deref() == Some("token"))
        };
        alternatives.len() > 1
            && shares.is_none()
            && !alternatives.iter().all(is_literal)
            && !alternatives.iter().any(is_shaped)
    }

    /// Adds the enums that are only an alternative of a rule in a ladder.
    fn add_parts(&self, owners: &mut [Option<usize>]) {
        let mut uses = vec![0; owners.len()];
        for item in self.rules.iter().flat_map(|rule| items(&rule.alternatives)) {
            if let Atom::Rule(name) = &item.atom {
                uses[self.index[name]] += 1;
            }
        }
        let mut pending = Vec::from_iter((0..owners.len()).filter(|&rule| owners[rule].is_some()));
        while let Some(rule) = pending.pop() {
            let calls =
                self.rules[rule].alternatives.iter().filter_map(|own| own.only_item()?.call());
            for part in calls.map(|name| self.index[name]) {
                if owners[part].is_none()
                    && uses[part] == 1
                    && self.can_merge(part)
                    && self.steps[part].is_none()
                {
                    owners[part] = owners[rule];
                    pending.push(part);
                }
            }
        }
    }
}

/// The rules that these alternatives can end with.
fn last_rules(alternatives: &[Alternative]) -> Vec<&str> {
    let mut all = Vec::new();
    for Alternative { items, .. } in alternatives {
        let required =
            items.iter().rposition(|item| item.repeat.is_required() && !item.is_condition());
        for item in &items[required.unwrap_or(0)..] {
            match &item.atom {
                Atom::Rule(name) => all.push(name.as_str()),
                Atom::Group(branches) => all.extend(last_rules(branches)),
                _ => {}
            }
        }
    }
    all
}

/// The form of a rule that could be a level, and its next rule.
fn step(rule: &Rule) -> Option<(Form, &str)> {
    let is_optional = |item: &Item| !item.repeat.is_required() && !item.is_lazy;
    let (form, next) = match &rule.alternatives[..] {
        _ if !rule.levels.is_empty() || rule.shares.is_some() => return None,
        [Alternative { label: Some(_), .. }] => return None,
        [only] => match &only.items[..] {
            [Item { label: None, .. }] => (Form::Pass, only.items[0].call()?),
            [next, tail] if is_optional(tail) => (Form::Tail, next.call()?),
            [prefix, next] if is_optional(prefix) => (Form::Prefix, next.call()?),
            _ => return None,
        },
        several => {
            let bare = several
                .iter()
                .filter_map(|own| if let [only] = &own.items[..] { only.call() } else { None });
            let [next] = Vec::from_iter(bare)[..] else { return None };
            let is_operand = |item: &Item| {
                item.call().is_some_and(|name| name == next || name == rule.name.text)
            };
            let has_operator = |own: &Alternative| matches!(&own.items[..], [first, .., last] if is_operand(first) || is_operand(last));
            several.iter().any(has_operator).then_some((Form::Choice, next))?
        }
    };
    (next != rule.name.text).then_some((form, next))
}
