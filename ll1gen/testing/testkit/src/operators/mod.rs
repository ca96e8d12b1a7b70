//! The reference for `%precedence`: random operator grammars, parsed by precedence climbing.

mod climb;
mod random;
mod table;
#[cfg(test)]
mod tests;

use std::fmt::{self, Display, Formatter};

use crate::grammar::{Grammar, RuleId};
use crate::input::{Input, Rejection};
use crate::sentences::random_inputs;
use crate::tree::Tree;
use table::Table;

/// One expression rule, `e`, with a `%precedence` block. `to_string()` gives its `.ll1` file.
///
/// Its meaning is yacc's. A prefix form may start any operand, and its own operand takes every
/// operator of a tighter level. A `nonassoc` operator may not follow the right operand of one of
/// its level. An operand between two tokens of a form may be any expression.
#[derive(Clone, Debug)]
pub struct OperatorGrammar {
    table: Table,
}

/// A grammar of one to six levels, which a generator must accept.
///
/// It mixes infix, prefix, postfix, `? :` and `[ ]` forms. Operators stand inline, in a group or
/// in a rule of their own; forms may be wrapped in a rule; levels name tokens or alternatives.
pub fn random_operator_grammar(seed: u64) -> OperatorGrammar {
    OperatorGrammar { table: random::table(seed) }
}

impl OperatorGrammar {
    /// Gives the tree of `input`, or its first error.
    pub fn parse(&self, input: &Input) -> Result<Tree, Rejection> {
        climb::parse(&self.table, input)
    }

    /// Inputs as [`random_inputs`] makes them. Its sentences may chain `nonassoc` operators.
    pub fn inputs(&self, seed: u64, count: usize) -> Vec<Input> {
        random_inputs(&self.without_precedence(), RuleId(0), seed, count)
    }

    /// The rules alone, which are usually ambiguous.
    pub fn without_precedence(&self) -> Grammar {
        self.table.grammar()
    }
}

impl Display for OperatorGrammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.table.precedence_block(), self.without_precedence())
    }
}
