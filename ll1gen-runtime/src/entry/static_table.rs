//! The table of a generated parser, and the two ways to run it.

use std::any::TypeId;
use std::sync::OnceLock;

use super::engine::{Engine, Origin, Request};
use super::job::{Job, Outcome, Task};
use crate::complete::CARET;
use crate::driver::{Descent, Guide, Outline, Step, Stop};
use crate::error::SyntaxError;
use crate::lex::{Pieces, TokenKind, parsed_segments, with_lexer};
use crate::parse::Limits;
use crate::recover::Goal;
use crate::table::{Action, Lookahead};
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
        self.run_unless::<K, A, S>(None, job, entry, root)
    }

    /// Does a job by recursive descent from `rule`. It leaves to the table a faulty text,
    /// completion, the tokens of a program's own lexer, and the limits that need pauses.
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
        let descends = matches!(job.task, Task::Parse(_, None)) && !job.limits.need_pauses();
        let Some(Ok(guide)) = descends.then(|| self.guide::<K>(A::ACTIONS, entry, &job)) else {
            return self.run::<K, A, S>(job, entry, root);
        };
        match Descent::run(job.arena, job.text, guide, rule, |all| root(all).take(job.arena)) {
            Ok(tree) => Outcome::new(Some(tree), Vec::new()),
            Err(too_deep) => {
                let outcome = self.run_unless::<K, A, S>(too_deep, job, entry, root);
                // Otherwise no test could see such a fault, as the table gives the right tree.
                if cfg!(feature = "__check") {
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
        let (engine, first) = self.load(A::ACTIONS, first);
        let parse = |request: Request<'_>| {
            let mut outline = Outline::default();
            let errors = lex_and_run::<K>(engine, Origin::Lexer, request, &mut outline);
            (errors.is_empty() || request.goal == Goal::Tree).then_some(outline.tokens)
        };
        Pieces::of_segments(text, || {
            let mut entries = 0..engine.grammar().entries.len();
            let mut tokens = entries
                .find_map(|entry| parse(Request::check(entry, text)))
                .or_else(|| parse(Request::new(first, text, Goal::Tree)))
                .expect("recovery always gives tokens");
            tokens.iter_mut().for_each(|token| token.kind = engine.grammar().as_lexed(token.kind));
            with_lexer!(K, text, |mut lexer| parsed_segments(&mut lexer, text, &tokens))
        })
    }

    /// As `run`, but with a `refusal` the text is not read.
    #[inline]
    fn run_unless<'a, K: TokenKind, A: Actions<'a>, S: Store<'a>>(
        &self,
        refusal: Option<SyntaxError>,
        Job { arena, text, limits, task }: Job<'a>,
        entry: &str,
        root: Root<A, S>,
    ) -> Outcome<'a, S::Node> {
        let (engine, entry) = self.load(A::ACTIONS, entry);
        let (goal, own) = match task {
            Task::Parse(goal, own) => (goal, own),
            Task::Complete(offset) => {
                let before = &format!("{}{CARET}", &text[..offset]);
                let request = Request { entry, text: before, goal: Goal::Tree, limits };
                let found = with_lexer!(K, before, |lexer| engine.complete(request, lexer, text));
                return Outcome { tree: None, errors: Vec::new(), completion: Some(found.into()) };
            }
        };
        let origin = match (refusal, own) {
            (Some(error), _) => Origin::Refused(error),
            (None, None) => Origin::Lexer,
            (None, Some(own)) => (own.check(TypeId::of::<K>(), engine.grammar(), text))
                .map_or_else(Origin::Refused, Origin::List),
        };
        let mut builder = TreeBuilder::<A>::new(arena, text);
        let errors =
            lex_and_run::<K>(engine, origin, Request { entry, text, goal, limits }, &mut builder);
        let has_tree = errors.is_empty() || goal == Goal::Tree;
        Outcome::new(has_tree.then(|| root(&mut builder.stacks).take(arena)), errors)
    }

    /// What recursive descent cannot find out alone, if the grammar has any such thing.
    fn guide<K: TokenKind>(
        &self,
        actions: &[Action<&str>],
        entry: &str,
        &Job { text, limits, .. }: &Job<'_>,
    ) -> Result<Option<Guide>, Stop> {
        u32::try_from(text.len()).map_err(|_| Stop)?;
        let (engine, entry) = self.load(actions, entry);
        let grammar = engine.grammar();
        if grammar.lookahead == Lookahead::Tokens(1)
            && !grammar.has_any_readings()
            && !grammar.has_conditions()
            && !K::IS_CONTEXT_SENSITIVE
        {
            return Ok(None);
        }
        let (mut outline, limits) = (Outline::default(), Limits { repairs: false, ..limits });
        let request = Request { entry, text, goal: Goal::FirstError, limits };
        let errors = lex_and_run::<K>(engine, Origin::Lexer, request, &mut outline);
        if errors.is_empty() { Ok(Some(Guide::new(grammar, outline))) } else { Err(Stop) }
    }

    /// The engine, and the index of an entry point.
    pub(super) fn load(&self, actions: &[Action<&str>], entry: &str) -> (&Engine, usize) {
        let engine = self.engine.get_or_init(|| {
            Engine::new(self.text, actions)
                .unwrap_or_else(|why| damaged(&format!("a fault: {why}")))
        });
        (engine, engine.entry(entry).unwrap_or_else(|| damaged("lost an entry point")))
    }
}

fn damaged(what: &str) -> ! {
    panic!("generate this parser again: its table has {what}")
}

/// Runs the engine with the lexer of the tokens `K`.
#[inline]
pub(super) fn lex_and_run<K: TokenKind>(
    engine: &Engine,
    origin: Origin,
    request: Request<'_>,
    sink: &mut impl TreeSink,
) -> Vec<SyntaxError> {
    with_lexer!(K, request.text, |lexer| if K::READS_GAPS {
        engine.run_from(origin, request, engine.with_gaps(request, lexer), sink)
    } else {
        engine.run_from(origin, request, lexer, sink)
    })
}
