//! Builds the lossless tree of a generated parser, on the same engine as the typed tree.

use std::marker::PhantomData;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::engine::{Origin, Request};
use super::parser::Parser;
use super::static_table::{StaticTable, lex_and_run};
use crate::error::SyntaxError;
use crate::lex::{Kind, Lexeme, TokenKind, variant, with_lexer};
use crate::parse::Limits;
use crate::recover::Goal;
use crate::table::{Action, Grammar, Placement};
use crate::tree::{Actions, Arena, Derivation, Labels, Store, SyntaxTree, TreeBuilder, TreeSink};

/// A table, with the rules that its actions end.
#[derive(Debug)]
pub struct LosslessParser<R: 'static> {
    table: &'static StaticTable,
    actions: &'static [Action<&'static str>],
    by_name: &'static [(&'static str, R)],
    by_index: OnceLock<Vec<Option<R>>>,
}

impl<R: Copy> LosslessParser<R> {
    /// `actions` are those of the typed tree. `rules` names each action that ends a rule.
    #[must_use]
    pub const fn new(
        table: &'static StaticTable,
        actions: &'static [Action<&'static str>],
        rules: &'static [(&'static str, R)],
    ) -> Self {
        Self { table, actions, by_name: rules, by_index: OnceLock::new() }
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
        self.run(entry, text, Limits::DEFAULT, &mut |_, _| {})
    }

    /// The same from the entry point of a parser, and within its limits.
    ///
    /// # Panics
    ///
    /// Also if the parser is of another grammar.
    pub fn recover_as<K: TokenKind, T>(
        &self,
        parser: &Parser<'_, T>,
        text: &str,
    ) -> (SyntaxTree<R, K>, Vec<SyntaxError>) {
        self.run(self.entry_of(parser), text, parser.limits, &mut |_, _| {})
    }

    /// As `recover_as`, and the typed tree of the same parse.
    ///
    /// # Panics
    ///
    /// As `recover_as`.
    pub fn recover_both<'a, K: TokenKind, T: Root<'a>>(
        &self,
        parser: &Parser<'a, T>,
        text: &'a str,
    ) -> (&'a T, SyntaxTree<R, K>, Vec<SyntaxError>) {
        let (arena, mut typed) = (parser.arena, None);
        let (tree, errors) =
            self.run(self.entry_of(parser), text, parser.limits, &mut |grammar, derivation| {
                typed = Some(T::build(Replay { grammar, derivation, arena, text }));
            });
        (typed.expect("each parse has a derivation"), tree, errors)
    }

    fn entry_of<T>(&self, parser: &Parser<'_, T>) -> &'static str {
        let is_own = parser.entry.filter(|&(table, _)| std::ptr::eq(table, self.table));
        is_own.expect("this parser is of another grammar than the lossless tree").1
    }

    fn run<K: TokenKind>(
        &self,
        entry: &str,
        text: &str,
        limits: Limits<'_>,
        also: &mut dyn FnMut(&Grammar, &Derivation),
    ) -> (SyntaxTree<R, K>, Vec<SyntaxError>) {
        let (engine, entry) = self.table.load(self.actions, entry);
        let grammar = engine.grammar();
        let rules = self.by_index.get_or_init(|| {
            let rules = FxHashMap::from_iter(self.by_name.iter().copied());
            grammar.actions.iter().map(|action| rules.get(&*action.name).copied()).collect()
        });
        let labels = Names { grammar, rules, tokens: PhantomData };
        let mut sink = Sink { derivation: Derivation::for_text(text.len()), labels: &labels };
        let request = Request { entry, text, goal: Goal::Tree, limits };
        let errors = lex_and_run::<K>(engine, Origin::Lexer, request, &mut sink);
        also(grammar, &sink.derivation);
        let tree = with_lexer!(K, text, |lexer| {
            SyntaxTree::assemble(text, &sink.derivation, &errors, lexer, &labels)
        });
        (tree, errors)
    }
}

/// The type of an entry point's tree.
pub trait Root<'a> {
    /// Builds the tree of a parse that is done.
    fn build(parse: Replay<'_, 'a>) -> &'a Self;
}

/// A parse that is done, from which the typed tree can be built too.
#[derive(Clone, Copy, Debug)]
pub struct Replay<'p, 'a> {
    grammar: &'p Grammar,
    derivation: &'p Derivation,
    arena: &'a Arena,
    text: &'a str,
}

impl<'a> Replay<'_, 'a> {
    /// Runs its actions. `root` finds the stack on which they leave the tree.
    pub fn build<A: Actions<'a>, S: Store<'a>>(self, root: fn(&mut A) -> &mut S) -> &'a S::Node {
        let mut builder = TreeBuilder::<A>::new(self.arena, self.text);
        let end = u32::try_from(self.text.len()).unwrap_or(u32::MAX);
        self.derivation.replay(&mut builder, end, |action| self.grammar.typed_action(action));
        root(&mut builder.stacks).take(self.arena)
    }
}

struct Sink<'a, R, K> {
    labels: &'a Names<'a, R, K>,
    derivation: Derivation,
}

impl<R: Copy, K: TokenKind> TreeSink for Sink<'_, R, K> {
    const NEEDS_READINGS: bool = true;
    const IS_LOSSLESS: bool = true;

    #[inline]
    fn shift(&mut self, token: Lexeme) {
        self.derivation.shift(Lexeme { kind: self.labels.grammar.as_lexed(token.kind), ..token });
    }

    #[inline]
    fn act(&mut self, action: u16, _: u32) {
        let Action { takes, gives, .. } = self.labels.grammar.actions[usize::from(action)];
        self.derivation.reduce(action, takes, gives, self.labels.has_span(action));
    }

    fn hold(&mut self, depth: usize) {
        self.derivation.hold(depth);
    }

    fn release(&mut self) {
        self.derivation.release();
    }

    fn reset(&mut self) {
        self.derivation.clear();
    }
}

struct Names<'a, R, K> {
    grammar: &'a Grammar,
    /// By action.
    rules: &'a [Option<R>],
    tokens: PhantomData<K>,
}

impl<R: Copy, K: TokenKind> Labels for Names<'_, R, K> {
    type Rule = R;
    type Token = K;

    fn rule(&self, label: u16) -> Option<R> {
        self.rules[usize::from(label)]
    }

    fn has_span(&self, label: u16) -> bool {
        self.rule(label).is_some() || self.grammar.actions[usize::from(label)].builds_node
    }

    fn token(&self, kind: Kind) -> K {
        variant(kind)
    }

    fn is_dedent(&self, kind: Kind) -> bool {
        self.grammar.is_dedent(kind)
    }

    fn placements(&self) -> Arc<[Placement]> {
        Arc::clone(&self.grammar.placements)
    }
}
