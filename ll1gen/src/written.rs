//! What the stages before rewriting give, and all later ones read.

use crate::bnf::{Bnf, Copies};
use crate::grammar::Grammar;
use crate::lexicon::Lexicon;
use crate::shape::Shape;

/// A grammar whose names, patterns and types are in order.
#[derive(Clone, Debug)]
pub struct Written {
    /// Its rules and tokens.
    pub grammar: Grammar,
    /// Its lexer.
    pub lexicon: Lexicon,
    /// Its AST.
    pub shape: Shape,
    /// It as plain productions.
    pub lowered: Bnf,
    /// Those with a copy of each nonterminal for each setting of the flags.
    pub copies: Copies,
}

impl Written {
    /// Whether anything depends on what stands between two tokens.
    pub(crate) fn reads_gaps(&self) -> bool {
        !self.lowered.alphabet.wider_gaps.is_empty() || !self.grammar.insertions.is_empty()
    }

    /// Whether `%soft` or `%split` lets some token be read in two ways.
    pub(crate) fn has_readings(&self) -> bool {
        !self.lexicon.soft.is_empty() || !self.grammar.splits.is_empty()
    }
}
