//! The *members* of a nonterminal: the rests of productions that it could still be reading.

use std::ops::{Deref, DerefMut};

use crate::bnf::{Production, Sets, Symbol, TokenSet};
use crate::grammar::Origin;

/// What is left of a production, with some of its nonterminals unfolded.
#[derive(Clone)]
pub(super) struct Member {
    pub production: Production,
    /// The choices that made it. Only a ranking needs them, and without one there are none.
    pub choices: Vec<Choice>,
}

impl Deref for Member {
    type Target = Production;

    fn deref(&self) -> &Production {
        &self.production
    }
}

impl DerefMut for Member {
    fn deref_mut(&mut self) -> &mut Production {
        &mut self.production
    }
}

pub(super) type Members = Vec<Member>;

/// One of the choices that made a member: a production of the nonterminal that was unfolded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Choice {
    pub index: usize,
    pub origin: Origin,
}

/// Members that start with one token or nonterminal, or a single member that has none.
pub(super) struct Group {
    pub head: Option<Symbol>,
    pub members: Members,
    /// Where its members stood among all.
    pub places: Vec<usize>,
    /// The tokens that the members can start with.
    pub first: TokenSet,
    /// How many of the members can be empty.
    pub nullable: usize,
    /// The roles of the tokens that can come next if one is.
    pub passes: TokenSet,
    /// The origin for its production.
    pub origin: Origin,
}

impl Group {
    /// The tokens of `follow` that can come next if the group is empty.
    pub fn after(&self, sets: &Sets, follow: &TokenSet) -> TokenSet {
        let mut after = self.passes.clone();
        after.keep(follow);
        sets.terminals(&after)
    }
}

/// How many markers all members start with alike.
pub(super) fn common_markers(members: &[Member]) -> usize {
    let first = members[0].symbols().take_while(|symbol| symbol.is_marker());
    let shared =
        |member: &Member| first.clone().zip(member.symbols()).take_while(|(a, b)| a == b).count();
    members.iter().map(shared).min().unwrap_or(0)
}
