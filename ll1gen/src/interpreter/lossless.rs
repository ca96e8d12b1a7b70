//! The lossless tree of an interpreted parse.

use std::sync::Arc;

use ll1gen_runtime::SyntaxTree;
use ll1gen_runtime::internal::{Kind, Labels, Placement, Scanner};

use crate::grammar::{RuleId, TokenId};
use crate::table::placement;
use crate::tree::{Label, Tree};
use crate::written::Written;

impl Written {
    /// The rules and tokens of a tree, with all of the text that they leave out.
    pub fn lossless(&self, tree: &Tree<'_>, text: &str) -> SyntaxTree<RuleId, TokenId> {
        let scanner = Scanner::new(self, text);
        SyntaxTree::assemble(text, tree.derivation(), &[], scanner, &Ids { written: self, tree })
    }
}

struct Ids<'a> {
    written: &'a Written,
    tree: &'a Tree<'a>,
}

impl Labels for Ids<'_> {
    type Rule = RuleId;
    type Token = TokenId;

    fn rule(&self, label: u16) -> Option<RuleId> {
        let Label::Alternative(plan) = self.tree.label(label) else { return None };
        self.written.shape.plans[plan].rule
    }

    fn has_span(&self, label: u16) -> bool {
        matches!(self.tree.label(label), Label::Alternative(_))
    }

    fn token(&self, kind: Kind) -> TokenId {
        TokenId::new(kind.index() - Kind::declared(0).index())
    }

    fn is_dedent(&self, kind: Kind) -> bool {
        self.written.grammar.layout.as_ref().is_some_and(|layout| layout.dedent == self.token(kind))
    }

    fn placements(&self) -> Arc<[Placement]> {
        self.tree.actions().iter().map(|action| placement(&self.written.shape, action)).collect()
    }
}
