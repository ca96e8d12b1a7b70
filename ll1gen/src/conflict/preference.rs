//! Says what `%prefer` does: which ambiguities it settles, which preferences are idle, and which
//! alternatives can never win.

use ll1gen_runtime::Span;
use rustc_hash::FxHashSet;

use super::classify::{self, Conflict};
use super::derivation::Search;
use super::subject::Subject;
use crate::bnf::{Action, Bnf, Item, NonterminalId, Production, Role, Symbol};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Lookahead, Origin, RuleId};
use crate::support::graph;
use crate::support::sorted::distinct;
use crate::table::Decision;
use crate::table::explorer::Explorer;
use crate::tree::contrast::Contrast;

/// After this many steps, each further pair of productions gets only a brief search.
const FULL_SEARCH_WORK: usize = 10_000_000;
/// Of one decision, no more pairs of productions than this are searched.
const MAX_PAIRS: usize = 45;

impl Subject<'_> {
    /// `unbeaten` is the unfactored grammar without the productions that earlier ones beat.
    pub(super) fn warn_of_preferences(&self, unbeaten: &Bnf, diagnostics: &mut Diagnostics) {
        if !self.grammar.has_preferences() {
            return;
        }
        let beaten = self.beaten(unbeaten);
        diagnostics.extend(beaten.iter().map(|place| {
            let rule = self.grammar.name(place.rule);
            let message = format!("this alternative of `{rule}` can never win");
            Diagnostic::new(Code::BeatenAlternative, place.span, message)
                .note("wherever it could stand, `%prefer` takes another way to read the same input")
                .help("remove it, or move it before the alternative that beats it")
        }));
        diagnostics.extend(self.idle_preferences().into_iter().map(|span| {
            let word = self.sources.slice(span);
            let within = if word == "*" { "the grammar".into() } else { format!("`{word}`") };
            Diagnostic::new(Code::IdlePreference, span, format!("`%prefer {word}` settles nothing"))
                .note(format!("one token decides every choice in {within}"))
                .help("remove it")
        }));
    }

    /// The choices that a preference settles, at generation or by lookahead.
    fn settled_choices(&self) -> FxHashSet<Origin> {
        let rivals = self.table.decisions.iter().flat_map(|decision| {
            let productions = &self.table.bnf.nonterminals[decision.nonterminal].productions;
            decision.productions.iter().map(|&index| productions[index].origin)
        });
        rivals.chain(self.table.preferences_used.iter().copied()).collect()
    }

    /// The alternatives that are not in the table, where another of the same choice is.
    fn beaten(&self, unbeaten: &Bnf) -> Vec<Origin> {
        let is_reachable = unbeaten.reachable();
        let live = |bnf| {
            reached(bnf, &is_reachable).filter(|p| p.head().is_some() || builds(bnf, p).count() > 0)
        };
        let kept: FxHashSet<_> = reached(unbeaten, &is_reachable).map(|p| p.origin).collect();
        let mut beaten: Vec<_> = live(self.unfactored).map(|p| p.origin).collect();
        beaten.retain(|origin| !kept.contains(origin));
        // Factoring drops alternatives too. But `%greedy` may be the cause, which says so itself.
        if self.table.greedy_drops.is_empty() {
            let bnf = &self.table.bnf;
            let productions = bnf.nonterminals.iter().flat_map(|own| &own.productions);
            let built: FxHashSet<_> =
                productions.flat_map(|p| builds(bnf, p)).map(|i| i.symbol).collect();
            let possible: FxHashSet<_> = self
                .unfactored
                .productions()
                .flat_map(|p| builds(bnf, p))
                .map(|i| i.symbol)
                .collect();
            for nonterminal in &self.lowered.nonterminals {
                // Flags may rule an alternative out, which has its own warning.
                let all = nonterminal
                    .productions
                    .iter()
                    .flat_map(|p| builds(bnf, p))
                    .filter(|item| possible.contains(&item.symbol));
                let (used, unused): (Vec<_>, _) =
                    all.partition(|item| built.contains(&item.symbol));
                beaten.extend(unused.iter().filter(|_| !used.is_empty()).map(|item| item.at));
            }
        }
        distinct(beaten)
    }

    /// The places of the words of `%prefer` that settle nothing.
    pub(crate) fn idle_preferences(&self) -> Vec<Span> {
        let (grammar, lowered, settled) = (self.grammar, self.lowered, self.settled_choices());
        // A shared helper knows only its first use, so each rule that uses it gets the credit.
        let mut helpers = lowered.uses();
        helpers
            .iter_mut()
            .for_each(|used| used.retain(|&id| lowered.nonterminals[id].role != Role::Rule));
        let is_at_work = |&id: &usize| {
            let nonterminal = &lowered.nonterminals[id];
            nonterminal.is_lazy
                || nonterminal.productions.iter().any(|p| settled.contains(&p.origin))
        };
        let at_work =
            (0..helpers.len()).filter(is_at_work).chain(settled.iter().map(|o| o.rule.index()));
        let (is_used, is_reachable) =
            (graph::reachable(&graph::reversed(&helpers), at_work), lowered.reachable());
        let preferences =
            RuleId::enumerate(&grammar.rules).filter_map(|(id, rule)| Some((id, rule.prefer?)));
        let used: FxHashSet<_> = preferences
            .clone()
            .filter(|(id, _)| is_used[id.index()])
            .map(|(_, span)| span)
            .collect();
        // Any preference also makes the parser follow both readings of a token.
        if used.is_empty() && self.has_readings && grammar.lookahead() != Lookahead::Adaptive {
            return Vec::new();
        }
        let idle =
            preferences.filter(|(id, span)| is_reachable[id.index()] && !used.contains(span));
        distinct(idle.map(|(_, span)| span))
    }

    /// A note for each two productions between which a preference decides. This takes long.
    pub(super) fn explain_preferences(&self, diagnostics: &mut Diagnostics) {
        if !self.grammar.has_preferences() {
            return;
        }
        let (table, settled) = (self.unfactored_table(), self.settled_choices());
        let (mut pairs, mut seen) = (Vec::new(), FxHashSet::default());
        for decision in &table.decisions {
            let rivals = &decision.productions;
            let productions = &table.bnf.nonterminals[decision.nonterminal].productions;
            let all = (1..rivals.len()).flat_map(|b| (0..b).map(move |a| [rivals[a], rivals[b]]));
            for pair in all.take(MAX_PAIRS) {
                let origins = pair.map(|index| productions[index].origin);
                if origins.iter().any(|origin| settled.contains(origin))
                    && self.lowered.settles(origins[0], origins[1])
                {
                    pairs
                        .push((origins, Decision { productions: pair.into(), ..decision.clone() }));
                }
            }
        }
        let mut explorer = Explorer::new(table);
        for (origins, decision) in &pairs {
            if seen.contains(origins) {
                continue;
            }
            let is_brief = explorer.work > FULL_SEARCH_WORK;
            if let Some(conflict) = classify::ambiguity_of(&mut explorer, decision, is_brief) {
                seen.insert(*origins);
                diagnostics.push(self.preferred(&conflict));
            }
        }
        // What is left looks ahead, and has no ambiguity that the search could find.
        let explained: FxHashSet<_> = seen.into_iter().flatten().collect();
        let mut explorer = Explorer::new(self.table);
        for decision in self.table.decisions.iter().filter(|d| self.table.unpreferred(d).is_none())
        {
            let productions = &self.table.bnf.nonterminals[decision.nonterminal].productions;
            if !decision
                .productions
                .iter()
                .all(|&index| explained.contains(&productions[index].origin))
            {
                diagnostics.push(self.settled(&classify::measure(&mut explorer, decision, false)));
            }
        }
    }

    fn preferred(&self, conflict: &Conflict<'_>) -> Diagnostic {
        let ambiguity = conflict.ambiguity.as_ref().expect("the conflict is an ambiguity");
        let (table, start) = (self.unfactored_table(), self.unfactored.starts[ambiguity.entry]);
        let mut trees = ambiguity.trees.each_ref();
        if conflict.productions[0] > conflict.productions[1] {
            trees.reverse();
        }
        // An earlier choice may lead to a tree that beats both.
        let best = Search::new(table, start, &ambiguity.input).next_tree();
        let Contrast { texts: [winner, loser], .. } =
            self.contrast([best.as_ref().unwrap_or(trees[0]), trees[1]], &ambiguity.input);
        let (rules, token) = (self.rules(conflict), self.words(&[conflict.token]));
        let message = format!("`%prefer` settles an ambiguity in {rules} at {token}");
        let other =
            if winner == loser { String::new() } else { format!("\nand not as:\n  {loser}") };
        self.underlined(Code::SettledByPreference, message, conflict)
            .note(format!("{} is read as:\n  {winner}{other}", self.input(&ambiguity.input)))
    }
}

fn reached<'b>(bnf: &'b Bnf, is_reached: &[bool]) -> impl Iterator<Item = &'b Production> {
    let nonterminals =
        NonterminalId::enumerate(&bnf.nonterminals).filter(|(id, _)| is_reached[*id]);
    nonterminals.flat_map(|(_, nonterminal)| &nonterminal.productions)
}

/// The actions of a production that make the value of an alternative, without their delays.
fn builds(bnf: &Bnf, production: &Production) -> impl Iterator<Item = Item> {
    production.items.iter().filter_map(|item| match item.symbol {
        Symbol::Action(action, _) if matches!(bnf.actions[action], Action::Build(..)) => {
            Some(Item { symbol: Symbol::Action(action, 0), ..*item })
        }
        _ => None,
    })
}
