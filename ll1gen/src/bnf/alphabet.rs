//! Tokens as conditions see them, so that each condition is a set of them.
//!
//! A *terminal* is a token with all that some condition asks of it:
//!
//! - The gap before it.
//! - The soft keyword that it is, if it was read as a name.
//! - What it *promises* of the tokens after it. `!("let" "[")` lets only that `"let"` pass which
//!   promises `!("[")`, and whoever takes that one must test this next. The parser tries the
//!   strongest promise first.
//!
//! Terminals are the columns of the table. The first are the tokens themselves, with the narrowest
//! gap and no promise, so a [`TokenId`] numbers both. Without conditions there are no others.

use super::token_set::TokenSet;
use crate::grammar::{Forbidden, Gap, Grammar, TokenId};
use crate::support::ids::id;

id! {
    /// A test of the next terminal.
    ConditionId
}

/// The terminals of a grammar, and its conditions.
#[derive(Clone, Debug, Default)]
pub struct Alphabet {
    /// The number of tokens. The last is the end of the input.
    pub token_count: usize,
    /// Sorted by token. Of one token and word, those that promise most come first.
    pub variants: Vec<Variant>,
    /// Each gap that a condition tells from the next narrower one.
    pub wider_gaps: Vec<Gap>,
    /// Each at an even index is followed by its opposite.
    pub conditions: Vec<Condition>,
    /// How many tokens past itself a terminal's promise can reach.
    pub promise_reach: usize,
}

/// A terminal that is more than a token after a gap.
#[derive(Clone, Debug)]
pub struct Variant {
    /// What productions call it.
    pub token: TokenId,
    /// What the lexer calls it.
    pub word: TokenId,
    /// What the next terminal must pass.
    pub promises: Vec<ConditionId>,
}

/// A test of the next terminal.
#[derive(Clone, Debug)]
pub struct Condition {
    /// Its name in the table, which no other has. That of an opposite starts with `!`.
    pub name: String,
    /// How the notation would write it.
    pub written: String,
    /// The terminals that pass.
    pub allowed: TokenSet,
    /// What it forbids, unless a rewrite has made it.
    pub forbidden: Forbidden,
}

impl ConditionId {
    /// The condition that holds where this one fails.
    pub fn opposite(self) -> Self {
        Self::new(self.index() ^ 1)
    }
}

impl Alphabet {
    /// How many terminals there are.
    pub fn terminal_count(&self) -> usize {
        self.width() * (1 + self.wider_gaps.len())
    }

    /// Whether the grammar has any condition on tokens.
    pub fn has_conditions(&self) -> bool {
        !self.conditions.is_empty()
    }

    /// The terminals of one gap.
    fn width(&self) -> usize {
        self.token_count + self.variants.len()
    }

    /// The set of all terminals.
    pub fn everything(&self) -> TokenSet {
        self.set_where(|_| true)
    }

    /// The set of the terminals of which something holds.
    pub fn set_where(&self, holds: impl Fn(TokenId) -> bool) -> TokenSet {
        let mut set = TokenSet::new(self.terminal_count());
        (0..self.terminal_count())
            .filter(|&at| holds(TokenId::new(at)))
            .for_each(|at| set.insert(at));
        set
    }

    /// The terminals that a production takes for a token, the token itself first.
    pub fn terminals(&self, token: TokenId) -> impl Iterator<Item = TokenId> + Clone + use<> {
        let (first, width) = (self.token_count + self.first_variant(token), self.width());
        let end = self.token_count + self.variants.partition_point(|own| own.token <= token);
        let of_one_gap = std::iter::once(token.index()).chain(first..end);
        (0..=self.wider_gaps.len())
            .flat_map(move |gap| of_one_gap.clone().map(move |at| TokenId::new(gap * width + at)))
    }

    fn first_variant(&self, token: TokenId) -> usize {
        self.variants.partition_point(|own| own.token < token)
    }

    fn variant(&self, terminal: TokenId) -> Option<&Variant> {
        self.variants.get((terminal.index() % self.width()).checked_sub(self.token_count)?)
    }

    /// What productions call a terminal.
    pub fn token(&self, terminal: TokenId) -> TokenId {
        self.variant(terminal)
            .map_or(TokenId::new(terminal.index() % self.width()), |own| own.token)
    }

    /// What the lexer calls a terminal.
    pub fn word(&self, terminal: TokenId) -> TokenId {
        self.variant(terminal).map_or(self.token(terminal), |own| own.word)
    }

    /// Which variant of its token a terminal is, from 1, or 0 if it is none.
    pub fn variant_number(&self, terminal: TokenId) -> usize {
        let index = (terminal.index() % self.width()).checked_sub(self.token_count);
        index.map_or(0, |index| 1 + index - self.first_variant(self.token(terminal)))
    }

    /// The narrowest gap that a terminal can have.
    pub fn gap(&self, terminal: TokenId) -> Gap {
        let class = terminal.index() / self.width();
        class.checked_sub(1).map_or(Gap::Adjacent, |wider| self.wider_gaps[wider])
    }

    /// The terminal of a token after a gap.
    pub fn after_gap(&self, token: TokenId, gap: Gap) -> TokenId {
        let class = self.wider_gaps.partition_point(|&wider| wider <= gap);
        TokenId::new(class * self.width() + token.index())
    }

    /// What the terminal after this one must pass.
    pub fn promises(&self, terminal: TokenId) -> &[ConditionId] {
        self.variant(terminal).map_or(&[], |own| &own.promises)
    }

    /// Whether a terminal passes a condition.
    pub fn allows(&self, condition: ConditionId, terminal: TokenId) -> bool {
        self.conditions[condition].allowed.contains(terminal.index())
    }

    /// A terminal in an example: its text, after `⏎` if it starts a line.
    pub fn written(&self, grammar: &Grammar, terminal: TokenId) -> String {
        let mark = if self.gap(terminal) == Gap::NewLine { "⏎" } else { "" };
        format!("{mark}{}", grammar.tokens[self.word(terminal)].written())
    }

    /// Adds a condition and its opposite. Its name gets primes if another has that one.
    pub(crate) fn add_condition(&mut self, mut condition: Condition) -> ConditionId {
        while self.conditions.iter().any(|other| other.name == condition.name) {
            condition.name.push('\'');
        }
        let mut allowed = self.everything();
        allowed.subtract(&condition.allowed);
        let (name, written) = (format!("!{}", condition.name), format!("!({})", condition.written));
        self.conditions
            .extend([condition, Condition { name, written, allowed, forbidden: Vec::new() }]);
        ConditionId::new(self.conditions.len() - 2)
    }
}
