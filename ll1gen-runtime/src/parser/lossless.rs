//! Builds the lossless tree of a generated parser, by the same table as the typed tree.

use std::marker::PhantomData;
use std::sync::OnceLock;

use super::engine::{DEFAULT_MAX_ERRORS, Engine};
use super::static_table::StaticTable;
use crate::error::SyntaxError;
use crate::lex::{Kind, Lexeme, TokenKind, TokenSource, variant, with_source};
use crate::table::Grammar;
use crate::tree::{Derivation, Labels, SyntaxTree, TreeSink};

/// An action's name, how many values it takes and gives, and the rule that it ends.
type Action<R> = (&'static str, usize, usize, Option<R>);

/// A table with the actions of the lossless tree.
#[derive(Debug)]
pub struct LosslessParser<R: 'static> {
    table: &'static StaticTable,
    actions: &'static [Action<R>],
    engine: OnceLock<Engine>,
}

impl<R: Copy> LosslessParser<R> {
    /// `actions` must have every action that the table names.
    #[must_use]
    pub const fn new(table: &'static StaticTable, actions: &'static [Action<R>]) -> Self {
        Self { table, actions, engine: OnceLock::new() }
    }

    /// The tree and the errors of a text.
    ///
    /// # Panics
    ///
    /// If the generated file was edited, so that its parts no longer fit.
    pub fn recover<K: TokenKind>(
        &self,
        entry: &str,
        text: &str,
    ) -> (SyntaxTree<R, K>, Vec<SyntaxError>) {
        with_source!(K, text, |source| self.run(entry, text, source))
    }

    fn run<K: TokenKind>(
        &self,
        entry: &str,
        text: &str,
        source: &mut impl TokenSource,
    ) -> (SyntaxTree<R, K>, Vec<SyntaxError>) {
        let engine = self.engine.get_or_init(|| {
            self.table.new_engine(&Vec::from_iter(self.actions.iter().map(|action| action.0)))
        });
        let entry = engine.entry(entry).expect("the table has each entry point");
        let (actions, grammar) = (self.actions, engine.grammar());
        let mut sink = Sink { derivation: Derivation::for_text(text.len()), actions, grammar };
        let errors = engine.run(entry, text, source, &mut sink, Some(DEFAULT_MAX_ERRORS));
        let labels = Names { actions, tokens: PhantomData };
        (SyntaxTree::assemble(text, &sink.derivation, source, &labels), errors)
    }
}

struct Sink<'a, R: 'static> {
    grammar: &'a Grammar,
    derivation: Derivation,
    actions: &'static [Action<R>],
}

impl<R> TreeSink for Sink<'_, R> {
    const TELLS_WORDS_APART: bool = true;

    #[inline]
    fn shift(&mut self, token: Lexeme) {
        self.derivation.shift(Lexeme { kind: self.grammar.as_lexed(token.kind), ..token });
    }

    #[inline]
    fn act(&mut self, action: u16, _: u32) {
        let (_, takes, gives, rule) = &self.actions[usize::from(action)];
        self.derivation.reduce(*takes, *gives, rule.as_ref().map(|_| action));
    }

    fn hold(&mut self, depth: usize) {
        self.derivation.hold(depth);
    }

    fn release(&mut self) {
        self.derivation.release();
    }

    fn reset(&mut self) {
        self.derivation = Derivation::default();
    }
}

struct Names<R: 'static, K> {
    actions: &'static [Action<R>],
    tokens: PhantomData<K>,
}

impl<R: Copy, K: TokenKind> Labels for Names<R, K> {
    type Rule = R;
    type Token = K;

    fn rule(&self, label: u16) -> Option<R> {
        self.actions[usize::from(label)].3
    }

    fn token(&self, kind: Kind) -> K {
        variant(kind)
    }
}
