//! Follows the lexer's modes through the rules, to find the items that no input gets past.
//!
//! ```text
//! %token OPEN = "<" push tag;
//! %mode tag { %token CLOSE = ">" pop; }
//! s = OPEN CLOSE | NAME CLOSE;
//! ```
//!
//! The first `CLOSE` is reached in `tag`, and passed. The second is reached only in `main`. Where
//! this is unsure of the mode it allows any, so it may miss such an item, but never invents one.

use std::collections::{BTreeMap, BTreeSet};

use ll1gen_runtime::Span;
use rustc_hash::FxHashMap;

use super::mode_stack::ModeStack;
use crate::grammar::{
    Alternative, Atom, Grammar, Item, Matcher, ModeId, RuleId, Switch, Symbol, TokenId, TokenSource,
};
use crate::lexicon::SoftTokens;

/// After this many steps the search gives up, and finds nothing.
const MAX_WORK: usize = 1_000_000;

/// A token or a rule, at one place in the rules.
pub(super) struct SymbolUse {
    pub symbol: Symbol,
    /// The modes in which it is reached.
    pub modes: BTreeSet<ModeId>,
    /// For a rule: a token in it that the lexer could not make, with its place.
    pub lacking: Option<(TokenId, Span)>,
    is_passed: bool,
}

/// The uses that some input reaches, and none gets past. A rule that ends nowhere is not among
/// them, as something in it is.
pub(super) fn dead_uses(grammar: &Grammar, soft: &SoftTokens) -> Vec<(Span, SymbolUse)> {
    let mut flow = ModeFlow::new(grammar, soft);
    grammar.starts.iter().for_each(|&start| _ = flow.summary(start, ModeStack::start()));
    while let Some(index) = flow.pending.pop_last() {
        flow.update(index);
        if flow.work > MAX_WORK {
            return Vec::new();
        }
    }
    let ending = flow.summaries.iter().filter(|summary| !summary.exits.is_empty());
    let ending: BTreeSet<_> = ending.map(|summary| summary.rule).collect();
    let is_cause = |own: &SymbolUse| match own.symbol {
        Symbol::Rule(rule) => ending.contains(&rule) && own.lacking.is_some(),
        Symbol::Literal(_) | Symbol::Token(_) | Symbol::Set(_) => true,
    };
    flow.uses.into_iter().filter(|(_, own)| !own.is_passed && is_cause(own)).collect()
}

type Stacks = BTreeSet<ModeStack>;

/// What a rule does to one stack of modes.
struct Summary {
    rule: RuleId,
    entry: ModeStack,
    exits: Stacks,
    lacking: Option<(TokenId, Span)>,
    /// The summaries that are made with this one.
    callers: BTreeSet<usize>,
}

struct ModeFlow<'a> {
    grammar: &'a Grammar,
    /// By token: the matches that the parser may read as it.
    makers: Vec<Vec<(ModeId, &'a Matcher)>>,
    /// The matches that can change the mode between two tokens: those of `%skip` and `more`.
    unseen: Vec<(ModeId, &'a Matcher)>,
    summaries: Vec<Summary>,
    indices: FxHashMap<(RuleId, ModeStack), usize>,
    /// The summaries that are out of date, and the one that is being made.
    pending: BTreeSet<usize>,
    current: usize,
    uses: BTreeMap<Span, SymbolUse>,
    work: usize,
}

impl<'a> ModeFlow<'a> {
    fn new(grammar: &'a Grammar, soft: &SoftTokens) -> Self {
        let (mut makers, mut unseen) = (vec![Vec::new(); grammar.tokens.len()], Vec::new());
        for (id, mode) in ModeId::enumerate(&grammar.modes) {
            for matcher in &mode.matchers {
                let has_more = matcher.switches.iter().any(|(switch, _)| *switch == Switch::More);
                if !has_more && !grammar.tokens[matcher.token].is_skipped {
                    soft.readings(matcher.token)
                        .for_each(|token| makers[token].push((id, matcher)));
                } else if !matcher.switches.is_empty() {
                    unseen.push((id, matcher));
                }
            }
        }
        let (summaries, indices, pending, uses) = Default::default();
        Self { grammar, makers, unseen, summaries, indices, pending, current: 0, uses, work: 0 }
    }

    fn summary(&mut self, rule: RuleId, entry: ModeStack) -> usize {
        *self.indices.entry((rule, entry.clone())).or_insert_with(|| {
            let (exits, callers) = Default::default();
            self.summaries.push(Summary { rule, entry, exits, lacking: None, callers });
            self.pending.insert(self.summaries.len() - 1);
            self.summaries.len() - 1
        })
    }

    fn update(&mut self, index: usize) {
        self.current = index;
        let Summary { rule, entry, exits, lacking, .. } = &self.summaries[index];
        let (known, entry) = ((exits.len(), lacking.is_some()), Stacks::from([entry.clone()]));
        let exits = self.choice(&self.grammar.rules[*rule].alternatives, &entry);
        let summary = &mut self.summaries[index];
        summary.exits.extend(exits);
        if (summary.exits.len(), summary.lacking.is_some()) != known {
            self.pending.extend(&summary.callers);
        }
    }

    fn choice(&mut self, alternatives: &[Alternative], before: &Stacks) -> Stacks {
        let mut after = Stacks::new();
        for Alternative { items, .. } in alternatives {
            after.extend(items.iter().fold(before.clone(), |stacks, item| self.item(item, stacks)));
        }
        after
    }

    fn item(&mut self, item: &Item, mut before: Stacks) -> Stacks {
        let mut after = if item.repeat.is_required() { Stacks::new() } else { before.clone() };
        while !before.is_empty() && self.work <= MAX_WORK {
            before = match &item.atom {
                Atom::Symbol(symbol) => self.symbol(*symbol, item.span, &before),
                Atom::Group(alternatives) => self.choice(alternatives, &before),
                Atom::Except(listed) => {
                    let tokens = self.grammar.tokens_except(listed);
                    tokens.flat_map(|token| self.token(token, &before)).collect()
                }
                Atom::Condition(_) => before,
            };
            before.retain(|stack| after.insert(stack.clone()) && item.repeat.is_many());
        }
        after
    }

    fn symbol(&mut self, symbol: Symbol, span: Span, before: &Stacks) -> Stacks {
        let (after, lacking) = match symbol {
            Symbol::Rule(rule) => self.rule(rule, before),
            Symbol::Set(set) => {
                let members = &self.grammar.sets[set].members;
                (
                    members.iter().flat_map(|&token| self.token(token, before)).collect(),
                    Some((members[0], span)),
                )
            }
            // No valid input has it.
            _ if symbol.token() == Some(self.grammar.error_token()) => return Stacks::new(),
            Symbol::Literal(token) | Symbol::Token(token) => {
                (self.token(token, before), Some((token, span)))
            }
        };
        let unused = SymbolUse { symbol, modes: BTreeSet::new(), lacking: None, is_passed: false };
        let own = self.uses.entry(span).or_insert(unused);
        own.is_passed |= !after.is_empty();
        if after.is_empty() {
            own.modes.extend(before.iter().filter_map(ModeStack::top));
            own.lacking = own.lacking.or(lacking);
            let summary = &mut self.summaries[self.current];
            summary.lacking = summary.lacking.or(lacking);
        }
        after
    }

    fn rule(&mut self, rule: RuleId, before: &Stacks) -> (Stacks, Option<(TokenId, Span)>) {
        let (mut after, mut lacking) = (Stacks::new(), None);
        for stack in before {
            let index = self.summary(rule, stack.in_callee());
            let callee = &mut self.summaries[index];
            callee.callers.insert(self.current);
            after.extend(callee.exits.iter().map(|exit| stack.after_call(exit)));
            lacking = lacking.or(callee.lacking);
            self.work += 1 + callee.exits.len();
        }
        (after, lacking)
    }

    fn token(&mut self, token: TokenId, before: &Stacks) -> Stacks {
        let (grammar, before) = (self.grammar, self.with_unseen_switches(before));
        self.work += before.len() * (1 + self.makers[token].len());
        let mut after: Stacks =
            before.iter().flat_map(|stack| switched(stack, &self.makers[token])).collect();
        for split in grammar.splits.iter().filter(|split| split.first == token) {
            let has_whole =
                |stack: &&ModeStack| switched(stack, &self.makers[split.whole]).next().is_some();
            // The first character has switches only in a mode that declares it.
            let lacks_first = |stack: &&ModeStack| {
                stack.top().is_none() || switched(stack, &self.makers[token]).next().is_none()
            };
            after.extend(before.iter().filter(has_whole).filter(lacks_first).cloned());
        }
        let is_line_end = grammar.newline.as_ref().is_some_and(|newline| newline.token == token);
        match grammar.tokens[token].source {
            TokenSource::Text if !is_line_end => {}
            TokenSource::External => after.extend([ModeStack::UNKNOWN]),
            _ => after.extend(before),
        }
        after
    }

    fn with_unseen_switches(&mut self, stacks: &Stacks) -> Stacks {
        let (mut all, mut pending) = (Stacks::new(), Vec::from_iter(stacks.iter().cloned()));
        while let Some(stack) = pending.pop().filter(|_| self.work <= MAX_WORK) {
            if !all.contains(&stack) {
                self.work += self.unseen.len();
                pending.extend(switched(&stack, &self.unseen));
                let modes = ModeId::enumerate(&self.grammar.modes);
                pending.extend(modes.filter_map(|(id, mode)| stack.after(id, &[mode.fallback?])));
                all.insert(stack);
            }
        }
        all
    }
}

/// The stack after each of these matches that its current mode has.
fn switched(stack: &ModeStack, matchers: &[(ModeId, &Matcher)]) -> impl Iterator<Item = ModeStack> {
    matchers.iter().filter_map(|(mode, matcher)| stack.after(*mode, &matcher.switches))
}
