//! A whole parse, pass by pass: the driver first, and recovery only if that fails.

use crate::complete::{Completion, complete};
use crate::driver::{Outline, drive};
use crate::error::{ErrorKind, SyntaxError};
use crate::lex::{Lexeme, Lexer};
use crate::parse::{Allowances, Gaps, Halt, Limits, Parse, Purpose};
use crate::pushdown::Cache;
use crate::recover::{Goal, recover, shortest_input};
use crate::table::{self, Action, Grammar, Lookahead, Table};
use crate::text::Span;
use crate::tree::TreeSink;

/// A table that is ready to parse. Generated parsers and `ll1gen parse` both run this.
#[derive(Debug)]
pub struct Engine {
    table: Table,
    cache: Cache,
    /// Only tests change these.
    pub allowances: Allowances,
}

/// What to parse, and how.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    /// The index of the entry point.
    pub entry: usize,
    /// The input.
    pub text: &'a str,
    /// How far to go if that is faulty.
    pub goal: Goal,
    /// What the caller allows.
    pub limits: Limits<'a>,
}

impl<'a> Request<'a> {
    /// One with the default limits.
    #[must_use]
    pub fn new(entry: usize, text: &'a str, goal: Goal) -> Self {
        Self { entry, text, goal, limits: Limits::DEFAULT }
    }

    /// One that only asks whether a text is valid, and so spends nothing on a repair.
    #[must_use]
    pub fn check(entry: usize, text: &'a str) -> Self {
        let limits = Limits { repairs: false, ..Limits::DEFAULT };
        Self { entry, text, goal: Goal::FirstError, limits }
    }
}

/// With which tokens a parse starts.
pub(super) enum Origin {
    Lexer,
    /// Those of the program's own lexer.
    List(Vec<Lexeme>),
    /// None, as the text is refused already.
    Refused(SyntaxError),
}

/// What a pass of the driver reads.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    Input,
    /// The tokens as recovery has left them.
    Repaired,
    /// The shortest valid input, for a text that gets no tree of its own.
    Shortest,
}

/// How far a parse has come.
struct Passes<'a> {
    cache: &'a Cache,
    goal: Goal,
    current: Pass,
    errors: Vec<SyntaxError>,
}

impl Engine {
    /// Reads the text of a table whose `@` names are `actions`.
    ///
    /// # Errors
    ///
    /// If ll1gen did not write the text.
    pub fn new(text: &str, actions: &[Action<&str>]) -> Result<Self, String> {
        let table = Table::new(table::read(text, actions)?);
        Ok(Self { table, cache: Cache::default(), allowances: Allowances::DEFAULT })
    }

    /// The table as its text has it.
    #[must_use]
    pub fn grammar(&self) -> &Grammar {
        &self.table.grammar
    }

    /// The index of the entry point with this name.
    #[must_use]
    #[inline]
    pub fn entry(&self, name: &str) -> Option<usize> {
        self.table.grammar.entries.iter().position(|(entry, _)| entry == name)
    }

    /// Parses the text that `lexer` is about to read, and gives its errors. The sink ends with a
    /// tree if there are none, or if that is the goal.
    pub fn run<'a>(
        &'a self,
        request: Request<'a>,
        lexer: impl Lexer + 'a,
        sink: &mut impl TreeSink,
    ) -> Vec<SyntaxError> {
        self.run_from(Origin::Lexer, request, self.with_gaps(request, lexer), sink)
    }

    /// Whether the driver alone takes the text. This is for a sink that overrules a decision: it may
    /// lead a valid text to a dead end, where recovery would find no mistake.
    pub fn try_driver<'a>(
        &'a self,
        request: Request<'a>,
        lexer: impl Lexer + 'a,
        sink: &mut impl TreeSink,
    ) -> bool {
        drive(&mut self.begin(request, self.with_gaps(request, lexer)), &self.cache, sink).is_ok()
    }

    /// The errors of a text, and the steps that count against `max_work` in finding them.
    pub fn count_steps<'a>(
        &'a self,
        request: Request<'a>,
        lexer: impl Lexer + 'a,
    ) -> (Vec<SyntaxError>, u64) {
        let mut parse = self.begin(request, self.with_gaps(request, lexer));
        let errors =
            self.run_passes(&mut parse, Origin::Lexer, request.goal, &mut Outline::default());
        (errors, parse.budget.total())
    }

    /// What can stand at the end of the text, whose last character must be
    /// [`CARET`](crate::internal::CARET). `whole` is the text as it goes on in the place of that.
    pub fn complete<'a>(
        &'a self,
        request: Request<'a>,
        lexer: impl Lexer + 'a,
        whole: &str,
    ) -> Completion {
        if let Some(error) = SyntaxError::if_too_large(request.text) {
            return Completion::stopped(Span::default(), error);
        }
        complete(
            self.begin(request, self.with_gaps(request, lexer)).erased(),
            &self.cache,
            &self.table.grammar.entries[request.entry].0,
            whole,
        )
    }

    pub(super) fn with_gaps<'a, L: Lexer>(&'a self, request: Request<'a>, lexer: L) -> Gaps<'a, L> {
        Gaps::new(self.grammar(), request.text, lexer)
    }

    /// The lexer must have been through `with_gaps`, if the grammar reads any.
    pub(super) fn run_from<'a>(
        &'a self,
        origin: Origin,
        request: Request<'a>,
        lexer: impl Lexer + 'a,
        sink: &mut impl TreeSink,
    ) -> Vec<SyntaxError> {
        self.run_passes(&mut self.begin(request, lexer), origin, request.goal, sink)
    }

    #[inline]
    fn run_passes<'a, L: Lexer + 'a>(
        &'a self,
        parse: &mut Parse<'a, L>,
        origin: Origin,
        goal: Goal,
        sink: &mut impl TreeSink,
    ) -> Vec<SyntaxError> {
        let errors = Vec::new();
        let mut passes = Passes { cache: &self.cache, goal, current: Pass::Input, errors };
        let mut goes_on =
            match SyntaxError::if_too_large(parse.text).map_or(origin, Origin::Refused) {
                Origin::Lexer => true,
                Origin::List(tokens) => {
                    parse.erased().use_own_tokens(tokens);
                    true
                }
                Origin::Refused(error) => passes.give_up(parse.erased(), error),
            };
        // One call of `drive`, so that a grammar's actions are compiled into one loop only.
        while goes_on && let Err(halt) = drive(parse, &self.cache, sink) {
            goes_on = passes.prepare_next(parse.erased(), halt);
            if goes_on {
                sink.reset();
            }
        }
        passes.errors
    }

    #[inline]
    fn begin<'a, L: Lexer + 'a>(&'a self, request: Request<'a>, lexer: L) -> Parse<'a, L> {
        let Request { entry, text, limits, .. } = request;
        Parse::new(&self.table, self.table.entries[entry], text, lexer, limits, &self.allowances)
    }
}

/// Each method says whether there is to be another pass.
impl Passes<'_> {
    fn prepare_next(&mut self, parse: &mut Parse<'_>, halt: Halt) -> bool {
        let at = match &halt {
            Halt::Refused(at) => *at,
            Halt::Limit(error) => error.span(),
        };
        // It is the last error, though a pass over repaired tokens may not have come so far.
        let last = self.errors.last().map_or(at, |error| error.span().max(at));
        let error = match (parse.tokens().check(last), halt, self.current) {
            (_, _, Pass::Shortest) => {
                unreachable!("the shortest input is valid, and has no limits")
            }
            (Err(error), ..) | (_, Halt::Limit(error), _) => error,
            (_, _, Pass::Input) => return self.recover(parse, at),
            (_, _, Pass::Repaired) => {
                disagreement(parse.text, at, "the parser refuses the tokens of a repair")
            }
        };
        self.give_up(parse, error)
    }

    /// Finds the errors of an input that the driver refused at a token.
    fn recover(&mut self, parse: &mut Parse<'_>, at: Span) -> bool {
        let (limits, from) = (parse.limits, parse.saved.take().unwrap_or_else(|| parse.start()));
        parse.begin_pass(if limits.repairs { Purpose::Recovery } else { Purpose::Diagnosis });
        if !limits.repairs && parse.table.grammar.lookahead == Lookahead::Tokens(1) {
            // Reading on to the error is then neither lookahead nor repair.
            parse.budget.max_work = u64::MAX;
        }
        match recover(parse.tokens(), self.cache, &from, self.goal, &limits, &mut self.errors) {
            Err(error) => self.give_up(parse, error),
            Ok(_) if self.errors.is_empty() => {
                let what = "the parser refuses this token, and recovery finds no mistake";
                let error = disagreement(parse.text, at, what);
                self.give_up(parse, error)
            }
            Ok(Some(tokens)) if self.goal == Goal::Tree => {
                parse.use_repaired(tokens);
                self.current = Pass::Repaired;
                true
            }
            Ok(_) => self.use_shortest(parse),
        }
    }

    /// Ends the parse of the text with an error.
    fn give_up(&mut self, parse: &mut Parse<'_>, error: SyntaxError) -> bool {
        let place = self.errors.partition_point(|other| other.span() <= error.span());
        self.errors.insert(place, error);
        self.use_shortest(parse)
    }

    fn use_shortest(&mut self, parse: &mut Parse<'_>) -> bool {
        if self.goal == Goal::Tree {
            parse.abandon_text();
            let start = parse.start();
            let tokens = shortest_input(parse.tokens(), &start);
            parse.use_repaired(tokens);
            self.current = Pass::Shortest;
        }
        self.goal == Goal::Tree
    }
}

/// The driver and recovery follow the same table in two ways, so this is a fault in one of them.
/// ll1gen's own tests fail on it. A user's program is told, as no input may make it panic.
fn disagreement(text: &str, at: Span, what: &str) -> SyntaxError {
    if cfg!(feature = "__check") {
        panic!("{what}, at {at:?} of {text:?}");
    }
    let message = format!("a fault in ll1gen, which should be reported: {what}");
    SyntaxError::new(ErrorKind::Internal, text, at, message)
}
