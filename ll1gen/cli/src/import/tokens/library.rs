//! Decides which lexer rules other patterns can name as `(?&NAME)`, and spells out the rest.

use std::collections::{HashMap, HashSet};

use ll1gen::internal::{Code, components, reachable};

use super::fixed_text::{Case, fixed_text};
use crate::console::failure::Outcome;
use crate::import::log::Log;
use crate::import::model::{Grammar, LexerRule};
use crate::import::pattern::{Definitions, Nfa, Pattern, are_equivalent};

/// Nodes in a pattern with all its names spelled out, and nodes inside each other.
const MAX_NODES: usize = 100_000;
const MAX_DEPTH: usize = 300;
/// Nodes that spelling out recursion may add to a pattern.
const MAX_RECURSIVE_NODES: usize = 600;

pub struct Library<'g> {
    rules: Vec<&'g LexerRule>,
    index: HashMap<&'g str, usize>,
    /// By rule: its pattern, with a loop for recursion at its end.
    patterns: Vec<Pattern>,
    /// By rule: whether it leads back to itself even so.
    is_recursive: Vec<bool>,
    /// The rules that can be named.
    pub definitions: Definitions,
}

/// One run of `Library::spell_out`.
struct Spelling<'a> {
    library: &'a Library<'a>,
    nesting: usize,
    /// The recursive rules that are being spelled out.
    open: Vec<usize>,
    nodes: usize,
    recursive_nodes: usize,
    is_cut: bool,
}

impl<'g> Library<'g> {
    /// `is_only_its_own` says whether a rule, and no other, is declared under the rule's name.
    pub fn new(
        grammar: &'g Grammar,
        is_only_its_own: &dyn Fn(&LexerRule) -> bool,
        log: &mut Log,
    ) -> Outcome<Self> {
        let rules: Vec<_> = grammar.lexer_rules().collect();
        let index: HashMap<_, _> =
            rules.iter().enumerate().map(|(at, rule)| (rule.name.text.as_str(), at)).collect();
        for rule in &rules {
            for name in rule.pattern.names().filter(|name| !index.contains_key(name)) {
                let message = format!("`{}` uses `{name}`, which is no lexer rule", rule.name.text);
                log.say(Code::AntlrName, rule.name.span, message);
            }
        }
        log.check()?;
        let patterns = rules.iter().map(|rule| without_tail_recursion(rule)).collect();
        let (is_recursive, definitions) = (vec![false; rules.len()], Definitions::new());
        let mut library = Self { rules, index, patterns, is_recursive, definitions };
        let uses = library.uses();
        let mut sizes = vec![(0, 0); uses.len()];
        for group in components(&uses) {
            for &rule in &group {
                library.is_recursive[rule] = group.len() > 1 || uses[rule].contains(&rule);
                sizes[rule] = library.size(&library.patterns[rule], &sizes);
                if sizes[rule].0 > MAX_NODES || sizes[rule].1 > MAX_DEPTH {
                    let name = &library.rules[rule].name;
                    let message = format!("`{}` is too large with all that it uses", name.text);
                    log.say(Code::AntlrLimit, name.span, message);
                    log.check()?;
                }
            }
            library.unroll_if_exact(&group);
            group.iter().for_each(|&rule| library.define(rule, is_only_its_own));
        }
        Ok(library)
    }

    fn uses(&self) -> Vec<Vec<usize>> {
        let uses = |pattern: &Pattern| pattern.names().map(|name| self.index[name]).collect();
        self.patterns.iter().map(uses).collect()
    }

    /// The nodes and the depth of a pattern, given those of the rules that it names.
    fn size(&self, pattern: &Pattern, of_rules: &[(usize, usize)]) -> (usize, usize) {
        let (nodes, depth) = match pattern {
            Pattern::Rule(name) => of_rules[self.index[name.as_str()]],
            Pattern::Text { text, .. } => (text.len(), 0),
            _ => (pattern.children().iter().map(|child| self.size(child, of_rules)))
                .fold((0, 0), |a, b| (a.0 + b.0, a.1.max(b.1))),
        };
        (nodes + 1, depth + 1)
    }

    /// Takes the recursion out of a group of rules if one more level of it matches nothing new, as
    /// in `N : [0-9]+ ('E' N)*;`. No further level can then match anything new either.
    fn unroll_if_exact(&mut self, group: &[usize]) {
        let unrolled = |nesting| -> Option<Vec<_>> {
            let name = |&rule: &usize| Pattern::Rule(self.rules[rule].name.text.clone());
            let each = group.iter().map(|rule| Some(self.spell_out(&name(rule), nesting)?.0));
            each.map(|pattern| pattern.filter(|pattern| !pattern.is_lazy())).collect()
        };
        let is_same = |(a, b): (&Pattern, &Pattern)| {
            are_equivalent(&Nfa::new(a, &self.definitions), &Nfa::new(b, &self.definitions))
        };
        let exact =
            [1, 2].into_iter().filter(|_| self.is_recursive[group[0]]).find_map(|nesting| {
                let (shallow, deeper) = (unrolled(nesting)?, unrolled(nesting + 1)?);
                shallow.iter().zip(&deeper).all(is_same).then_some(shallow)
            });
        for (&rule, pattern) in group.iter().zip(exact.into_iter().flatten()) {
            (self.patterns[rule], self.is_recursive[rule]) = (pattern, false);
        }
    }

    /// Lets patterns name a rule, if its declaration will match just what it matches in them.
    fn define(&mut self, index: usize, is_only_its_own: &dyn Fn(&LexerRule) -> bool) {
        let rule = self.rules[index];
        let spelled = self.spell_out(&self.patterns[index], 1);
        let Some((pattern, false)) = spelled.filter(|_| !self.is_recursive[index]) else { return };
        if pattern == Pattern::NEVER || pattern.is_lazy() || pattern.has(&Pattern::End) {
            return;
        }
        if rule.is_fragment
            || is_only_its_own(rule)
                && !pattern.can_be_empty(&self.definitions)
                && self.fixed_text(std::slice::from_ref(&pattern)).is_none()
        {
            self.definitions.insert(rule.name.text.clone(), pattern);
        }
    }

    /// What a rule matches.
    pub fn pattern(&self, name: &str) -> &Pattern {
        &self.patterns[self.index[name]]
    }

    pub fn is_recursive(&self, name: &str) -> bool {
        self.is_recursive[self.index[name]]
    }

    /// Whether a pattern uses a rule, directly or through others.
    pub fn leads_to(&self, pattern: &Pattern, name: &str) -> bool {
        reachable(&self.uses(), pattern.names().map(|own| self.index[own]))[self.index[name]]
    }

    /// The pattern with only names that have definitions, and with each recursive rule at most
    /// `nesting` deep. Says whether that cut matches off. `None` if it is too large.
    pub fn spell_out(&self, pattern: &Pattern, nesting: usize) -> Option<(Pattern, bool)> {
        let (open, nodes, recursive_nodes, is_cut) = Default::default();
        let mut run = Spelling { library: self, nesting, open, nodes, recursive_nodes, is_cut };
        let spelled = run.pattern(pattern, 0);
        run.has_room().then_some((spelled, run.is_cut))
    }

    /// An automaton for how the matches of a pattern start.
    pub fn starts_of(&self, pattern: &Pattern) -> Nfa {
        let spelled = [2, 1].into_iter().find_map(|nesting| self.spell_out(pattern, nesting));
        // One that is too large is reported when its token is converted.
        let pattern = spelled.map_or(Pattern::NEVER, |(pattern, _)| pattern.greedy());
        Nfa::new(&pattern, &self.definitions)
    }

    /// The one text that a sequence matches, if it matches no other.
    pub fn fixed_text(&self, parts: &[Pattern]) -> Option<(String, Case)> {
        fixed_text(parts, &|name| (!self.is_recursive(name)).then(|| self.pattern(name)))
    }

    /// The fragments to declare: those that these patterns of tokens still use, and those that nothing ever
    /// used. One that was spelled out wherever it stood is left out.
    pub fn fragments<'d>(
        &self,
        tokens: impl Iterator<Item = &'d Pattern>,
    ) -> Vec<(String, Pattern)> {
        let named = |pattern: &Pattern| Vec::from_iter(pattern.names().map(|n| self.index[n]));
        let definition = |rule: &LexerRule| self.definitions.get(&rule.name.text);
        let uses: Vec<_> =
            self.rules.iter().map(|rule| definition(rule).map_or(Vec::new(), named)).collect();
        let ever_used: HashSet<_> = self.uses().into_iter().flatten().collect();
        let is_spare = |&rule: &usize| self.rules[rule].is_fragment && !ever_used.contains(&rule);
        let in_tokens = tokens.flat_map(named);
        let is_kept = reachable(&uses, in_tokens.chain((0..uses.len()).filter(is_spare)));
        let kept =
            self.rules.iter().zip(is_kept).filter(|(rule, is_kept)| rule.is_fragment && *is_kept);
        kept.filter_map(|(rule, _)| Some((rule.name.text.clone(), definition(rule)?.clone())))
            .collect()
    }
}

impl Spelling<'_> {
    fn has_room(&self) -> bool {
        self.nodes <= MAX_NODES && self.recursive_nodes <= MAX_RECURSIVE_NODES
    }

    fn pattern(&mut self, pattern: &Pattern, depth: usize) -> Pattern {
        self.nodes += if depth > 2 * MAX_DEPTH { MAX_NODES } else { 1 };
        self.recursive_nodes += usize::from(!self.open.is_empty());
        let library = self.library;
        let rule = match pattern {
            _ if !self.has_room() => return Pattern::NEVER,
            Pattern::Rule(name) if !library.definitions.contains_key(name) => {
                library.index[name.as_str()]
            }
            _ => return pattern.map(|child| self.pattern(child, depth + 1)),
        };
        if !library.is_recursive[rule] {
            return self.pattern(&library.patterns[rule], depth + 1);
        }
        if self.open.iter().filter(|&&open| open == rule).count() == self.nesting {
            self.is_cut = true;
            return Pattern::NEVER;
        }
        self.open.push(rule);
        let spelled = self.pattern(&library.patterns[rule], depth + 1);
        self.open.pop();
        spelled
    }
}

/// `A : 'a' A | 'b';` gives `'a'* 'b'`.
fn without_tail_recursion(rule: &LexerRule) -> Pattern {
    let (pattern, own) = (&rule.pattern, Pattern::Rule(rule.name.text.clone()));
    if pattern.is_lazy() || !pattern.has_only_last(&own) {
        return pattern.clone();
    }
    Pattern::sequence([
        Pattern::star(pattern.before(&own, &Definitions::new())),
        pattern.without(&own),
    ])
}
