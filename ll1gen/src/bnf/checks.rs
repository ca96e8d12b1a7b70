//! Refuses grammars that no rewriting could help. After this every nonterminal has a finite input,
//! and no nonterminal can come back to itself but by plain left recursion or by reading a token.

use ll1gen_runtime::Span;

use super::model::{Bnf, Item, Nonterminal, NonterminalId, Production, Role, Symbol};
use super::shortest::Shortest;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Refused};
use crate::grammar::{Grammar, Repeat, RuleId};
use crate::support::sorted::Order;
use crate::support::{graph, limits};

/// `copied` is `lowered` with a copy of each nonterminal for each setting of the flags.
pub(crate) fn check(
    grammar: &Grammar,
    lowered: &Bnf,
    copied: &Bnf,
    diagnostics: &mut Diagnostics,
) -> Result<(), Refused> {
    // A rule may well have no input in some settings.
    diagnostics.extend(Checker::new(grammar, lowered).endless());
    diagnostics.check()?;
    let checker = Checker::new(grammar, copied);
    // Each of these faults would also show as the later ones.
    let checks = [
        Checker::too_large,
        Checker::empty_repeats,
        Checker::cycles,
        Checker::hidden_left_recursion,
    ];
    checks.into_iter().try_for_each(|check| {
        diagnostics.extend(check(&checker));
        diagnostics.check()
    })
}

struct Checker<'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    shortest: Shortest,
}

/// A place where a nonterminal can start with another: the two nonterminals, the place, and the
/// items around it.
struct Corner<'a> {
    from: usize,
    to: usize,
    at: Span,
    before: &'a [Item],
    after: &'a [Item],
}

impl<'a> Checker<'a> {
    fn new(grammar: &'a Grammar, bnf: &'a Bnf) -> Self {
        Self { grammar, bnf, shortest: Shortest::new(bnf) }
    }

    fn is_nullable(&self, items: &[Item]) -> bool {
        items.iter().all(|item| self.shortest.length([item.symbol]) == Some(0))
    }

    /// "`a`, `b` and `c`" for the rules of these nonterminals, and the place of the first.
    fn rule_names(&self, nonterminals: &[usize]) -> (String, Span) {
        let mut rules = Vec::new();
        for &index in nonterminals {
            let nonterminal = &self.bnf.nonterminals[index];
            rules.extend((nonterminal.role == Role::Rule).then_some(nonterminal.rule));
        }
        rules.order();
        rules.dedup();
        let mut names: Vec<_> =
            rules.iter().take(6).map(|&rule| format!("`{}`", self.grammar.name(rule))).collect();
        let last = names.pop().expect("groups and repeats only nest, so a circle has a rule");
        let text = if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) };
        (text, self.grammar.rules[rules[0]].name.span)
    }

    fn endless(&self) -> Vec<Diagnostic> {
        let is_endless =
            |nonterminal: usize| self.shortest.tree_size(NonterminalId::new(nonterminal)).is_none();
        let mut needs = self.bnf.uses();
        needs.iter_mut().for_each(|used| used.retain(|&nonterminal| is_endless(nonterminal)));
        let groups = graph::components(&needs);
        let group_of = graph::group_of(&groups);
        // A rule that is endless only because another is needs no message of its own.
        let is_cause = |group: &&Vec<usize>| {
            let mut needed = group.iter().flat_map(|&nonterminal| &needs[nonterminal]);
            is_endless(group[0]) && needed.all(|&other| group_of[other] == group_of[group[0]])
        };
        let describe = |group: &Vec<usize>| {
            let (names, span) = self.rule_names(group);
            let nonterminals = group
                .iter()
                .filter(|&&nonterminal| self.bnf.nonterminals[nonterminal].role == Role::Rule);
            let productions = nonterminals
                .flat_map(|&nonterminal| &self.bnf.nonterminals[nonterminal].productions);
            let loops = productions.filter_map(|p| {
                p.items.iter().find(|i| self.shortest.length([i.symbol]).is_none())
            });
            let error = Diagnostic::new(Code::Endless, span, format!("no input ever ends {names}"))
                .help("add an alternative that does not recurse, or make the recursion optional");
            loops
                .take(4)
                .fold(error, |error, item| error.label(item.at.span, "this always recurses"))
        };
        groups.iter().filter(is_cause).map(describe).collect()
    }

    fn too_large(&self) -> Vec<Diagnostic> {
        let sizes = NonterminalId::enumerate(&self.bnf.nonterminals)
            .map(|(id, nonterminal)| (self.shortest.tree_size(id), nonterminal.rule));
        let least = sizes.filter(|&(size, _)| size > Some(limits::SHORTEST_INPUT)).min();
        let describe = |(_, rule): (_, RuleId)| {
            let (name, limit) = (&self.grammar.rules[rule].name, limits::SHORTEST_INPUT);
            let message = format!(
                "the shortest input of `{}` is over the limit of {limit} tokens and nodes",
                name.value
            );
            Diagnostic::new(Code::Limit, name.span, message)
        };
        least.map(describe).into_iter().collect()
    }

    fn empty_repeats(&self) -> Vec<Diagnostic> {
        let is_repeat = |(_, nonterminal): &(NonterminalId, &Nonterminal)| {
            nonterminal.role == Role::Group(Repeat::Plus)
        };
        let describe = |(id, nonterminal): (NonterminalId, &Nonterminal)| {
            let starts_it = |p: &&Production| p.head() != Some(Symbol::Nonterminal(id));
            let empty = nonterminal
                .productions
                .iter()
                .filter(starts_it)
                .find(|p| self.is_nullable(&p.items))?;
            let what = match empty.matching().collect::<Vec<_>>()[..] {
                [Symbol::Nonterminal(only)] if self.bnf.nonterminals[only].role == Role::Rule => {
                    format!("`{}`", self.bnf.nonterminals[only].name)
                }
                _ => "this".into(),
            };
            let message = format!(
                "`{}` repeats something that can be empty",
                self.grammar.name(nonterminal.rule)
            );
            let error = Diagnostic::new(Code::EmptyRepeat, empty.origin.span, message)
                .label(empty.origin.span, format!("{what} can be empty"))
                .note(
                    "it could stand any number of times between two tokens, so an input has \
                     endless trees",
                )
                .help("make what is repeated match at least one token");
            Some(error)
        };
        NonterminalId::enumerate(&self.bnf.nonterminals)
            .filter(is_repeat)
            .filter_map(describe)
            .collect()
    }

    fn corners(&self) -> Vec<Corner<'a>> {
        let mut corners = Vec::new();
        for (from, nonterminal) in self.bnf.nonterminals.iter().enumerate() {
            for items in nonterminal.productions.iter().map(|production| &production.items) {
                for (index, item) in items.iter().enumerate() {
                    if let Symbol::Nonterminal(to) = item.symbol {
                        let (before, after) = (&items[..index], &items[index + 1..]);
                        corners.push(Corner {
                            from,
                            to: to.index(),
                            at: item.at.span,
                            before,
                            after,
                        });
                    }
                    if !self.is_nullable(&[*item]) {
                        break;
                    }
                }
            }
        }
        corners
    }

    /// Each group of nonterminals that can start with each other, and the corners by which they do.
    fn circles(&self, corners: Vec<Corner<'a>>) -> Vec<(Vec<usize>, Vec<Corner<'a>>)> {
        let mut edges = vec![Vec::new(); self.bnf.nonterminals.len()];
        corners.iter().for_each(|corner| edges[corner.from].push(corner.to));
        let groups = graph::components(&edges);
        let group_of = graph::group_of(&groups);
        let mut circles: Vec<_> = groups.into_iter().map(|group| (group, Vec::new())).collect();
        for corner in
            corners.into_iter().filter(|corner| group_of[corner.from] == group_of[corner.to])
        {
            circles[group_of[corner.from]].1.push(corner);
        }
        circles.retain(|(_, corners)| !corners.is_empty());
        circles
    }

    fn cycles(&self) -> Vec<Diagnostic> {
        let mut corners = self.corners();
        corners.retain(|corner| self.is_nullable(corner.after));
        let describe = |(group, corners): (Vec<usize>, Vec<Corner<'_>>)| {
            let (names, span) = self.rule_names(&group);
            let error = Diagnostic::new(
                Code::Cycle,
                span,
                format!("a cycle through {names} reads no token"),
            )
            .note("a rule can be just itself, so an input has endless trees")
            .help("remove one of these alternatives, or add a token to it");
            corners.iter().take(6).fold(error, |error, corner| {
                error.label(corner.at, "this can be all of its alternative")
            })
        };
        self.circles(corners).into_iter().map(describe).collect()
    }

    fn hidden_left_recursion(&self) -> Vec<Diagnostic> {
        let describe = |(group, corners): (Vec<usize>, Vec<Corner<'_>>)| {
            let hidden = corners.iter().find(|corner| {
                corner.before.iter().any(|item| item.symbol.condition().is_none())
            })?;
            let before = hidden.before.iter().map(|item| item.at.span).reduce(Span::to)?;
            let message = format!(
                "left recursion in {} hides behind something that can be empty",
                self.rule_names(&group).0
            );
            let error = Diagnostic::new(Code::HiddenLeftRecursion, hidden.at, message)
                .label(hidden.at, "this recurses before any token is read")
                .label(before, "if this is empty")
                .note(
                    "no lookahead can tell how often the empty part stands before the first token",
                )
                .help("move that part out of the recursion, or let it match at least one token");
            Some(error)
        };
        self.circles(self.corners()).into_iter().filter_map(describe).collect()
    }
}
