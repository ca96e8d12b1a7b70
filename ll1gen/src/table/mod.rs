//! The LL(1) table of the rewritten grammar.

mod build;
mod dead_ends;
pub(crate) mod explorer;
mod folding;
mod going_on;
mod hints;
pub(crate) mod lookahead;
mod punctuation;
mod size;
mod terminals;
mod text;
mod tidy;

pub(crate) use build::build;
pub(crate) use dead_ends::check_dead_ends;
pub(crate) use going_on::GoingOn;
pub(crate) use hints::placement;
pub(crate) use size::{check_size, warn_of_growth};

use crate::bnf::{Bnf, Flow, NonterminalId, Sets, TokenSet};
use crate::grammar::{Origin, TokenId};
use crate::support::sorted::{Order, distinct};

/// Which production each nonterminal takes at each token.
#[derive(Clone, Debug)]
pub struct Table {
    /// The nonterminals.
    pub bnf: Bnf,
    /// Nullable and FIRST.
    pub sets: Sets,
    /// FOLLOW, by nonterminal.
    pub follow: Vec<TokenSet>,
    /// By nonterminal and production.
    pub predictions: Vec<Vec<Prediction>>,
    /// Where one token is not enough.
    pub decisions: Vec<Decision>,
    /// Where `%greedy` made a nonterminal go on at a token that can also follow it.
    pub greedy_cells: Vec<(NonterminalId, TokenId)>,
    /// Where `%greedy` made factoring drop a way to end before a token, which no cell shows.
    pub greedy_drops: Vec<(TokenId, Origin)>,
    /// The choices that `%prefer` has settled without lookahead, as the loser could never win.
    pub preferences_used: Vec<Origin>,
    /// Choices without a preference that factoring has put off until after a preferred rule. If one
    /// is ambiguous, no decision shows it.
    pub unchecked_choices: Vec<Origin>,
}

/// When a production is taken.
#[derive(Clone, Debug)]
pub struct Prediction {
    /// At these tokens.
    pub tokens: TokenSet,
    /// And at every token that no production of the nonterminal lists, as it can be empty.
    pub is_default: bool,
}

/// Productions of one nonterminal that the same tokens predict.
#[derive(Clone, Debug)]
pub struct Decision {
    /// The nonterminal.
    pub nonterminal: NonterminalId,
    /// Their indices in the nonterminal, in order.
    pub productions: Vec<usize>,
    /// The terminals, plain and named ones first, as those make the better examples.
    pub tokens: Vec<TokenId>,
}

impl Table {
    /// Fills the table of a grammar. At a greedy token a nonterminal goes on rather than ends.
    pub fn new(bnf: Bnf, greedy: &[TokenId]) -> Self {
        let sets = Sets::new(&bnf);
        let follow = sets.follow(&bnf);
        let greedy = sets.set_of(greedy.iter().copied());
        let (
            predictions,
            decisions,
            greedy_cells,
            greedy_drops,
            preferences_used,
            unchecked_choices,
        ) = Default::default();
        let mut table = Self {
            bnf,
            sets,
            follow,
            predictions,
            decisions,
            greedy_cells,
            greedy_drops,
            preferences_used,
            unchecked_choices,
        };
        let nonterminals = (0..table.bnf.nonterminals.len()).map(NonterminalId::new);
        nonterminals.clone().for_each(|nonterminal| table.add_predictions(nonterminal, &greedy));
        if !table.bnf.preferred.is_empty() {
            table.go_on_where_nothing_is_lost(&greedy);
        }
        nonterminals.for_each(|nonterminal| table.add_decisions(nonterminal));
        table
    }

    fn add_predictions(&mut self, nonterminal: NonterminalId, greedy: &TokenSet) {
        let (sets, productions) = (&self.sets, &self.bnf.nonterminals[nonterminal].productions);
        let mut flows: Vec<_> = productions.iter().map(|p| sets.of(&p.items)).collect();
        let mut is_default: Vec<_> = flows.iter().map(Flow::is_nullable).collect();
        let mut starts = sets.terminals(&sets.nonterminal(nonterminal).first);
        // Of two ways to be empty, a preference takes the first wherever its guards allow it.
        // Conditions may leave the two no token in common.
        let nullable: Vec<_> = (0..flows.len()).filter(|&index| is_default[index]).collect();
        for (earlier, &later) in nullable.iter().enumerate().skip(1) {
            let origins = [nullable[0], later].map(|index| productions[index].origin);
            let own = flows[later].passes.common(&self.follow[nonterminal]);
            let is_apart =
                nullable[..earlier].iter().all(|&other| !flows[other].passes.meets(&own));
            if is_apart && self.bnf.alphabet.has_conditions() {
                starts.add(&sets.terminals(&own));
                is_default[later] = false;
            } else if self.bnf.settles(origins[0], origins[1]) {
                let taken = flows[nullable[0]].passes.clone();
                flows[later].passes.subtract(&taken);
                flows[later].passes.keep(&self.follow[nonterminal]);
                starts.add(&sets.terminals(&flows[later].passes));
                is_default[later] = false;
                self.preferences_used.extend(origins);
            }
        }
        let has_one_default = is_default.iter().filter(|&&is_default| is_default).count() == 1;
        let mut predictions = Vec::new();
        for (flow, is_default) in flows.into_iter().zip(is_default) {
            let mut tokens = sets.terminals(&flow.first);
            let mut after = self.follow[nonterminal].clone();
            after.keep(&flow.passes);
            let mut after = sets.terminals(&after);
            // The only production that can be empty is taken at any token that is not listed. So it
            // lists only the tokens of FOLLOW that also start another production.
            if has_one_default && is_default {
                after.keep(&starts);
                after.subtract(&tokens);
                let settled = sets.token_list(&after.common(greedy)).into_iter();
                self.greedy_cells.extend(settled.map(|token| (nonterminal, token)));
                after.subtract(greedy);
            }
            tokens.add(&after);
            predictions.push(Prediction { tokens, is_default });
        }
        self.predictions.push(predictions);
    }

    /// Takes the empty production out of the cells in which a preferred one before it always leads
    /// to a valid input if the empty one does. A dangling `else` then needs no lookahead.
    fn go_on_where_nothing_is_lost(&mut self, greedy: &TokenSet) {
        let going_on = GoingOn::new(&self.bnf, &self.sets, greedy);
        for (id, nonterminal) in NonterminalId::enumerate(&self.bnf.nonterminals) {
            let predictions = &mut self.predictions[id];
            let Some(default) = predictions.iter().position(|p| p.is_default) else { continue };
            let (better, empty) =
                (&nonterminal.productions[..default], &nonterminal.productions[default]);
            let mut tokens = predictions[default].tokens.clone();
            tokens.subtract(&self.sets.terminals(&self.sets.of(&empty.items).first));
            for (index, rival) in nonterminal.productions.iter().enumerate() {
                if index != default && !self.bnf.settles(rival.origin, empty.origin) {
                    tokens.subtract(&predictions[index].tokens);
                }
            }
            let safe = going_on.safe_tokens(id, better, tokens);
            if !safe.is_empty() {
                predictions[default].tokens.subtract(&safe);
                let winners =
                    better.iter().zip(&*predictions).filter(|(_, p)| p.tokens.meets(&safe));
                self.preferences_used.extend(winners.map(|(p, _)| p.origin).chain([empty.origin]));
            }
        }
    }

    fn add_decisions(&mut self, nonterminal: NonterminalId) {
        let predictions = &self.predictions[nonterminal];
        let (mut seen, mut contested) = (self.sets.nothing(), self.sets.nothing());
        for Prediction { tokens, .. } in predictions {
            contested.add_common(&seen, tokens);
            seen.add(tokens);
        }
        let rivals = |token| {
            (0..predictions.len()).filter(|&at| predictions[at].tokens.contains(token)).collect()
        };
        let mut cells: Vec<(Vec<usize>, _)> =
            contested.iter().map(|token| (rivals(token), token)).collect();
        cells.order();
        for same in cells.chunk_by(|a, b| a.0 == b.0) {
            let mut tokens =
                Vec::from_iter(same.iter().rev().map(|&(_, token)| TokenId::new(token)));
            tokens.order_by(|&own| self.bnf.alphabet.token(own) != own);
            self.decisions.push(Decision { nonterminal, productions: same[0].0.clone(), tokens });
        }
    }

    /// The part of a decision that no preference settles, if there is any.
    pub fn unpreferred(&self, decision: &Decision) -> Option<Decision> {
        let productions = &self.bnf.nonterminals[decision.nonterminal].productions;
        let mut rest = decision.clone();
        rest.productions.retain(|&index| !self.bnf.is_preferred(productions[index].origin));
        (rest.productions.len() > 1).then_some(rest)
    }

    /// The decisions, without the productions between which a preference chooses.
    pub(crate) fn unpreferred_decisions(&self) -> Vec<Decision> {
        self.decisions.iter().filter_map(|decision| self.unpreferred(decision)).collect()
    }

    /// The tokens that leave a decision open, and start operators on several levels of one rule.
    pub(crate) fn undecided_operators_of_several_levels(&self) -> Vec<TokenId> {
        let is_shared = |token: &TokenId| {
            let levels = self.bnf.levels.iter().filter(|level| level.tokens.contains(token));
            levels.clone().zip(levels.skip(1)).any(|(looser, tighter)| looser.rule == tighter.rule)
        };
        let mut tokens = self.tokens_of(&self.decisions);
        tokens.retain(is_shared);
        tokens
    }

    /// The tokens that have a terminal in any of these decisions, in order.
    pub(crate) fn tokens_of<'d>(
        &self,
        decisions: impl IntoIterator<Item = &'d Decision>,
    ) -> Vec<TokenId> {
        let terminals = decisions.into_iter().flat_map(|decision| &decision.tokens);
        distinct(terminals.map(|&terminal| self.bnf.alphabet.token(terminal)))
    }

    /// The indices of the productions that a nonterminal may take at a terminal.
    pub fn predicted(
        &self,
        nonterminal: NonterminalId,
        token: TokenId,
    ) -> impl DoubleEndedIterator<Item = usize> {
        let predictions = &self.predictions[nonterminal];
        let is_listed =
            predictions.iter().any(|prediction| prediction.tokens.contains(token.index()));
        (0..predictions.len()).filter(move |&index| match is_listed {
            true => predictions[index].tokens.contains(token.index()),
            false => predictions[index].is_default,
        })
    }
}
