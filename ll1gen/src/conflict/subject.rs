//! What the searches and the messages know of a grammar.

use std::cell::OnceCell;

use crate::bnf::Bnf;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::source::Sources;
use crate::grammar::{Grammar, Lookahead, TokenId};
use crate::shape::Shape;
use crate::table::{self, Table};
use crate::written::Written;

/// The grammar that is judged, at the stages that messages need.
pub(crate) struct Subject<'a> {
    pub sources: &'a Sources,
    pub grammar: &'a Grammar,
    pub shape: &'a Shape,
    pub lowered: &'a Bnf,
    /// Without left recursion, but with its choices still those of the grammar as written.
    pub unfactored: &'a Bnf,
    pub table: &'a Table,
    /// Whether `%soft` or `%split` lets some token be read in two ways.
    pub has_readings: bool,
    /// Empty at first. Only a message needs it.
    unfactored_table: OnceCell<Table>,
}

impl<'a> Subject<'a> {
    pub fn new(
        sources: &'a Sources,
        written: &'a Written,
        unfactored: &'a Bnf,
        table: &'a Table,
    ) -> Self {
        let Written { grammar, shape, lowered, .. } = written;
        let (has_readings, unfactored_table) = (written.has_readings(), OnceCell::new());
        Self { sources, grammar, shape, lowered, unfactored, table, has_readings, unfactored_table }
    }

    /// The table that the grammar would have with these greedy tokens and this lookahead.
    pub(super) fn table_with(&self, greedy: &[TokenId], lookahead: Lookahead) -> Option<Table> {
        let ignored = &mut Diagnostics::default();
        Some(table::build(self.grammar, self.unfactored, greedy, lookahead, ignored).ok()?.1)
    }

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
