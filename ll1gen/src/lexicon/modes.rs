//! The automata of one mode of the lexer.

use std::collections::HashSet;

use super::automaton::{DEAD, Dfa, START, bulk};
use super::patterns::Pattern;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Grammar, TokenId};
use crate::support::limits;
use crate::support::sorted::{Order, distinct};

/// In each of its automata, a pattern is an index into `patterns`.
#[derive(Clone, Debug)]
pub(super) struct ModeLexer {
    /// The winner of a tie first: the literals, then the others as declared.
    pub patterns: Vec<Pattern>,
    /// The indices of those that are not contextual.
    pub ordinary: Vec<usize>,
    /// Of all the ordinary ones.
    pub whole: Dfa,
    /// Of the ordinary ones but for the literals, which the runtime puts in a trie itself.
    pub without_literals: Dfa,
    /// Of each contextual token that is no literal.
    pub contextual: Vec<(TokenId, Dfa)>,
}

impl ModeLexer {
    pub fn new(grammar: &Grammar, mut patterns: Vec<Pattern>) -> Result<Self, Diagnostic> {
        patterns.order_by(|pattern| pattern.literal().is_none());
        let token = |index: usize| patterns[index].matcher.token;
        let (contextual, ordinary): (Vec<_>, Vec<_>) =
            (0..patterns.len()).partition(|&index| grammar.is_contextual(token(index)));
        let is_pattern = |index: &usize| patterns[*index].literal().is_none();
        let build = |indices: Vec<usize>| {
            automaton(&patterns, &indices, limits::LEXER_STATES)
                .ok_or_else(|| too_large(grammar, indices.iter().map(|&index| &patterns[index])))
        };
        let whole = build(ordinary.clone())?;
        let without_literals = build(ordinary.iter().copied().filter(is_pattern).collect())?;
        let others = contextual.into_iter().filter(is_pattern);
        let mut contextual = Vec::new();
        for id in distinct(others.clone().map(token)) {
            contextual.push((id, build(others.clone().filter(|&at| token(at) == id).collect())?));
        }
        Ok(Self { patterns, ordinary, whole, without_literals, contextual })
    }

    /// Whether a contextual token can start with a character beyond ASCII.
    pub fn has_wide_contextual(&self) -> bool {
        let is_wide = |c: char| !c.is_ascii();
        let starts_wide = |dfa: &Dfa| {
            let mut wide = dfa.alphabet.representatives().into_iter().filter(|&c| is_wide(c));
            wide.any(|c| dfa.next(START, c) != DEAD || dfa.starts_anchored(c))
        };
        let contextual =
            (0..self.patterns.len()).filter(|at| self.ordinary.binary_search(at).is_err());
        let mut literals = contextual.filter_map(|at| self.patterns[at].literal());
        literals.any(|own| own.starts_with(is_wide))
            || self.contextual.iter().any(|(_, own)| starts_wide(own))
    }

    /// Each set of ordinary patterns that match some text together, the winner first.
    pub fn ties(&self) -> Vec<Vec<usize>> {
        let ties = self.whole.accepts.iter().filter(|accepts| accepts.len() > 1);
        distinct(ties.map(|accepts| accepts.iter().map(|accept| accept.pattern).collect()))
    }

    /// The ordinary patterns that win for some text.
    pub fn winners(&self) -> HashSet<usize> {
        let all = self.whole.states().flat_map(|state| self.whole.winners(state));
        all.map(|accept| accept.pattern).collect()
    }

    /// A warning for each declaration that never wins.
    pub fn shadowed(&self, grammar: &Grammar) -> Vec<Diagnostic> {
        let (mut is_settled, mut warnings) = (self.winners(), Vec::new());
        for tie in self.ties() {
            for &loser in tie.iter().filter(|&&loser| is_settled.insert(loser)) {
                let [loser, winner] = [loser, tie[0]].map(|index| &self.patterns[index].matcher);
                if grammar.soft_listed.contains(&(winner.token, loser.token)) {
                    continue;
                }
                let message = format!(
                    "the token `{}` can never win: other tokens take all that it matches",
                    grammar.tokens[loser.token].written()
                );
                let help = "on a tie a literal wins, then the earlier declaration: move it up, or remove it";
                let warning = Diagnostic::new(Code::ShadowedToken, loser.span, message);
                warnings.push(warning.label(winner.span, "this wins a tie against it").help(help));
            }
        }
        warnings
    }
}

/// The automaton of the patterns at these indices, which are in order.
pub(super) fn automaton(patterns: &[Pattern], indices: &[usize], max_states: usize) -> Option<Dfa> {
    let hirs: Vec<_> = indices.iter().map(|&index| (index, &patterns[index].hir)).collect();
    Dfa::new(&hirs, max_states)
}

fn too_large<'a>(grammar: &Grammar, patterns: impl Iterator<Item = &'a Pattern>) -> Diagnostic {
    let largest = patterns.max_by_key(|pattern| bulk(&pattern.hir));
    let matcher = &largest.expect("an automaton of nothing is small").matcher;
    let message = format!(
        "with `{}` the lexer is over the limit of {} states",
        grammar.tokens[matcher.token].written(),
        limits::LEXER_STATES
    );
    Diagnostic::new(Code::Limit, matcher.span, message).help("avoid large counts such as `{1000}`")
}
