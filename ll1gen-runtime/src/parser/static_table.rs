//! The table of a generated parser, and the two ways to run it.

use std::any::TypeId;
use std::sync::OnceLock;

use super::engine::{DEFAULT_MAX_ERRORS, Engine};
use super::entry::{Job, Outcome};
use crate::driver::{Descent, Guide, Outline, Step, Stop};
use crate::error::SyntaxError;
use crate::lex::{Lexeme, Pieces, TokenKind, parsed_cuts, with_source};
use crate::recover::{CARET, Completion};
use crate::tree::{Actions, Store, TreeBuilder, TreeSink};

/// An LL(1) table by name. Its text is read once, at first use.
#[derive(Debug)]
pub struct StaticTable {
    text: &'static str,
    engine: OnceLock<Engine>,
}

/// Finds the stack on which an entry point leaves its tree.
type Root<A, S> = fn(&mut A) -> &mut S;

impl StaticTable {
    /// The table with this text.
    #[must_use]
    pub const fn new(text: &'static str) -> Self {
        Self { text, engine: OnceLock::new() }
    }

    /// Does a job by the table.
    ///
    /// # Panics
    ///
    /// If the generated file was edited, so that its parts no longer fit.
    pub fn run<'a, K, A, S>(
        &self,
        job: Job<'a>,
        entry: &str,
        root: Root<A, S>,
    ) -> Outcome<'a, S::Node>
    where
        K: TokenKind,
        A: Actions<'a>,
        S: Store<'a>,
    {
        let (engine, entry) = self.load(A::NAMES, entry);
        if let (true, Some(max_errors)) = (job.completes, job.max_errors) {
            let completion = Some(Box::new(complete::<K>(engine, entry, job.text, max_errors)));
            return Outcome { tree: None, errors: Vec::new(), completion };
        }
        let mut builder = TreeBuilder::<A>::new(job.arena, job.text);
        let own = job.tokens.map(|own| own.check(TypeId::of::<K>(), engine.grammar(), job.text));
        let own = match own.transpose() {
            Ok(own) => own,
            Err(error) => return Outcome::new(None, vec![error]),
        };
        let errors = lex_and_run::<K>(engine, entry, job.text, own, &mut builder, job.max_errors);
        let has_tree = errors.is_empty() || job.max_errors.is_some();
        Outcome::new(has_tree.then(|| root(&mut builder.stacks).take(job.arena)), errors)
    }

    /// Does a job by recursive descent from `rule`, and leaves to the table a faulty text,
    /// completion, and the tokens of a program's own lexer.
    ///
    /// # Panics
    ///
    /// If the generated file was edited, so that its parts no longer fit.
    pub fn descend<'a, K, A, S>(
        &self,
        job: Job<'a>,
        entry: &str,
        root: Root<A, S>,
        rule: fn(&mut Descent<'a, K, A>) -> Step,
    ) -> Outcome<'a, S::Node>
    where
        K: TokenKind,
        A: Actions<'a>,
        S: Store<'a>,
    {
        let descends = job.tokens.is_none() && !job.completes;
        let guide = descends.then(|| self.guide::<K>(A::NAMES, entry, job.text));
        let Some(Ok(guide)) = guide else {
            return self.run::<K, A, S>(job, entry, root);
        };
        match Descent::run(job.arena, job.text, guide, rule, |all| root(all).take(job.arena)) {
            Ok(tree) => Outcome::new(Some(tree), Vec::new()),
            Err(Some(error)) => Outcome::new(None, vec![error]),
            Err(None) => {
                let outcome = self.run::<K, A, S>(job, entry, root);
                // Otherwise no test could see such a fault, as the table gives the right tree.
                if cfg!(feature = "__check-descent") {
                    assert!(!outcome.errors.is_empty(), "recursive descent refused a valid text");
                }
                outcome
            }
        }
    }

    /// The token stream of a text, where it takes a parse to tell what the tokens are. That is by
    /// the first entry point that accepts the text, or else by `first`, with recovery.
    ///
    /// # Panics
    ///
    /// If the generated file was edited, so that its parts no longer fit.
    pub fn tokens<'a, K: TokenKind, A: Actions<'a>>(
        &self,
        text: &'a str,
        first: &str,
    ) -> Pieces<'a, K> {
        let (engine, first) = self.load(A::NAMES, first);
        let parse = |entry, max_errors: Option<usize>| {
            let mut outline = Outline::default();
            let errors = lex_and_run::<K>(engine, entry, text, None, &mut outline, max_errors);
            (errors.is_empty() || max_errors.is_some()).then_some(outline.tokens)
        };
        Pieces::of_cuts(text, || {
            let valid = (0..engine.grammar().entries.len()).find_map(|entry| parse(entry, None));
            let mut tokens = valid
                .or_else(|| parse(first, Some(DEFAULT_MAX_ERRORS)))
                .expect("recovery always gives tokens");
            tokens.iter_mut().for_each(|token| token.kind = engine.grammar().as_lexed(token.kind));
            with_source!(K, text, |source| parsed_cuts(source, text, &tokens))
        })
    }

    /// What recursive descent cannot find out alone, if the grammar has any such thing.
    fn guide<K: TokenKind>(
        &self,
        actions: &[&str],
        entry: &str,
        text: &str,
    ) -> Result<Option<Guide>, Stop> {
        if u32::try_from(text.len()).is_err() {
            return Err(Stop);
        }
        let (engine, entry) = self.load(actions, entry);
        let grammar = engine.grammar();
        if grammar.lookahead == Some(1) && grammar.soft.is_empty() && !K::IS_CONTEXT_SENSITIVE {
            return Ok(None);
        }
        let mut outline = Outline::default();
        let errors = lex_and_run::<K>(engine, entry, text, None, &mut outline, None);
        if errors.is_empty() { Ok(Some(Guide::new(engine.grammar(), outline))) } else { Err(Stop) }
    }

    fn load(&self, actions: &[&str], entry: &str) -> (&Engine, usize) {
        let engine = self.engine.get_or_init(|| self.new_engine(actions));
        (engine, engine.entry(entry).unwrap_or_else(|| damaged("lost an entry point")))
    }

    pub(super) fn new_engine(&self, actions: &[&str]) -> Engine {
        Engine::new(self.text, actions)
            .unwrap_or_else(|fault| damaged(&format!("a fault: {fault}")))
    }
}

fn damaged(what: &str) -> ! {
    panic!("generate this parser again: its table has {what}")
}

/// Runs the engine on the tokens of the lexer `K`.
#[inline]
fn lex_and_run<K: TokenKind>(
    engine: &Engine,
    entry: usize,
    text: &str,
    own: Option<Vec<Lexeme>>,
    sink: &mut impl TreeSink,
    max_errors: Option<usize>,
) -> Vec<SyntaxError> {
    with_source!(K, text, |source| engine.run_on(entry, text, source, own, sink, max_errors))
}

/// What can stand at the end of a text.
fn complete<K: TokenKind>(
    engine: &Engine,
    entry: usize,
    text: &str,
    max_errors: usize,
) -> Completion {
    let text = &format!("{text}{CARET}");
    with_source!(K, text, |source| engine.complete(entry, text, source, max_errors))
}
