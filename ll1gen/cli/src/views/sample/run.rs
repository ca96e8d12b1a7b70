//! The tokens of a derivation, with what its conditions ask of the gaps between them.

use ll1gen::internal::bnf::{Alphabet, ConditionId, Flow, TokenSet};
use ll1gen::internal::grammar::{Gap, TokenId};

/// A token, and the gaps that may be before it.
#[derive(Debug)]
pub struct Placed {
    pub token: TokenId,
    pub gaps: Vec<Gap>,
}

/// The tokens so far.
pub struct Run<'a> {
    alphabet: &'a Alphabet,
    pub tokens: Vec<Placed>,
    /// The terminals that can come next, unless all can.
    allowed: Option<TokenSet>,
}

impl<'a> Run<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Self {
        Self { alphabet, tokens: Vec::new(), allowed: None }
    }

    pub fn require(&mut self, condition: ConditionId) {
        let own = &self.alphabet.conditions[condition].allowed;
        self.allowed.get_or_insert_with(|| own.clone()).keep(own);
    }

    /// Whether something can come next, as far as the conditions so far say.
    pub fn admits(&self, flow: impl FnOnce() -> Flow) -> bool {
        self.allowed.as_ref().is_none_or(|allowed| {
            let Flow { first, passes } = flow();
            allowed.meets(&first) || allowed.meets(&passes)
        })
    }

    /// Adds a token that promises as little as it may. If no condition lets it pass, it has no
    /// gaps.
    pub fn push(&mut self, token: TokenId) {
        let (alphabet, allowed) = (self.alphabet, self.allowed.take());
        let passes = |own: &TokenId| {
            alphabet.word(*own) == token
                && allowed.as_ref().is_none_or(|set| set.contains(own.index()))
        };
        let terminals = alphabet.terminals(token).filter(passes);
        let best = terminals.clone().map(|own| alphabet.promises(own)).min_by_key(|own| own.len());
        let fits = |&gap: &Gap| {
            let narrowest = alphabet.gap(alphabet.after_gap(token, gap));
            terminals
                .clone()
                .any(|own| (alphabet.gap(own), Some(alphabet.promises(own))) == (narrowest, best))
        };
        self.tokens.push(Placed { token, gaps: Gap::ALL.into_iter().filter(fits).collect() });
        best.into_iter().flatten().for_each(|&promise| self.require(promise));
    }
}
