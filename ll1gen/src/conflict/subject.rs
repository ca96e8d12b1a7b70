//! What the searches and the messages know of a grammar.

use std::cell::OnceCell;

use crate::bnf::Bnf;
use crate::diagnostic::source::Sources;
use crate::grammar::{Grammar, Lookahead, TokenId};
use crate::shape::Shape;
use crate::table::Table;

/// The grammar that is judged, at the stages that messages need.
pub(crate) struct Subject<'a> {
    pub sources: &'a Sources,
    pub grammar: &'a Grammar,
    pub shape: &'a Shape,
    pub lowered: &'a Bnf,
    /// Without left recursion, but with its choices still those of the grammar as written.
    pub unfactored: &'a Bnf,
    pub table: &'a Table,
    /// Gives the table that the grammar would have with these greedy tokens and this lookahead.
    pub table_with: &'a dyn Fn(&[TokenId], Lookahead) -> Option<Table>,
    /// Empty at first. Only a message needs it.
    pub unfactored_table: OnceCell<Table>,
}

impl Subject<'_> {
    /// The table of `unfactored`, with every way to read an input in it.
    pub(super) fn unfactored_table(&self) -> &Table {
        self.unfactored_table.get_or_init(|| {
            let mut bnf = Bnf { preferred: Vec::new(), ..self.unfactored.clone() };
            let is_reachable = bnf.reachable();
            let unused = bnf.nonterminals.iter_mut().zip(is_reachable).filter(|(_, is)| !is);
            unused.for_each(|(nonterminal, _)| nonterminal.productions.clear());
            Table::new(bnf, &[])
        })
    }
}
