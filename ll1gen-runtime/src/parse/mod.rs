//! A parse under way: one value that holds its text, its tokens and its budget.
//!
//! The driver takes tokens straight from the lexer. All that reads ahead or goes back does so
//! through [`Tokens`], which alone knows how to split a literal and what to tell a lexer with
//! contextual tokens.

mod budget;
mod buffer;
mod gaps;
mod invalid;
mod limits;
mod list;
mod tokens;

pub(crate) use budget::{Budget, Work};
pub(crate) use buffer::{Lexed, Purpose};
pub(crate) use gaps::Gaps;
pub(crate) use invalid::{QUOTES, opens_string};
pub use limits::{Allowance, Allowances, Limits};
pub(crate) use tokens::Tokens;

use crate::error::SyntaxError;
use crate::lex::{CanStand, Checkpoint, Kind, Lexeme, Lexer, TokenSource};
use crate::table::{Grammar, State, Table};
use crate::text::{Span, first_offset};
use buffer::Buffer;
use list::TokenList;
use tokens::{can_stand, end_of};

/// The state of a parse, which lasts through all its passes over the input.
///
/// Only the driver's loop is compiled for each lexer `L`.
pub(crate) struct Parse<'a, L: ?Sized = dyn TokenSource + 'a> {
    pub table: &'a Table,
    pub entry: State,
    pub text: &'a str,
    pub limits: Limits<'a>,
    pub budget: Budget<'a>,
    /// A place before the first error, if the driver has saved one.
    pub saved: Option<Resume>,
    buffer: Buffer,
    /// If there is a list, its tokens take the place of the lexer's.
    list: Option<Box<Gaps<'a, TokenList<'a>>>>,
    pub lexer: L,
}

/// Why a pass of the driver has failed.
#[derive(Debug)]
pub(crate) enum Halt {
    /// At this token: there is a mistake here or further on, or the parse is interrupted.
    Refused(Span),
    /// The input is too deep, or needs too much lookahead.
    Limit(SyntaxError),
}

/// A place between two tokens from which a parse can go on.
#[derive(Clone, Debug)]
pub(crate) struct Resume {
    /// The driver's stack, the top last.
    pub states: Vec<State>,
    pub at: Checkpoint,
}

impl<'a, L: Lexer + 'a> Parse<'a, L> {
    /// The lexer must stand at the start of the text.
    #[inline]
    pub fn new(
        table: &'a Table,
        entry: State,
        text: &'a str,
        lexer: L,
        limits: Limits<'a>,
        allowances: &'a Allowances,
    ) -> Self {
        let (budget, buffer) = (Budget::new(&limits, allowances), Buffer::default());
        Self { table, entry, text, limits, budget, saved: None, buffer, list: None, lexer }
    }

    /// The driver's next token, after a `previous`. `takes` is as for [`Tokens::peek`].
    #[inline(always)]
    pub fn next_token(&mut self, previous: Kind, takes: impl FnMut(Kind) -> bool) -> Lexeme {
        if self.list.is_some() {
            return self.erased().next_of_list(&mut { takes });
        }
        let token = match self.lexer.may_ask(previous) {
            true => next_in_context(&mut self.lexer, &self.buffer, &self.table.grammar, takes),
            false => self.lexer.next(None),
        };
        token.unwrap_or(end_of(self.text))
    }

    /// The same parse, for code that is compiled only once.
    #[inline]
    pub fn erased(&mut self) -> &mut Parse<'a> {
        self
    }
}

impl<'a> Parse<'a> {
    #[inline]
    pub fn tokens(&mut self) -> Tokens<'_> {
        let Self { table, text, budget, buffer, list, lexer, .. } = self;
        let source: &mut dyn TokenSource = match list {
            Some(list) => &mut **list,
            None => lexer,
        };
        Tokens { table, text, budget, source, buffer }
    }

    #[inline]
    pub fn has_list(&self) -> bool {
        self.list.is_some()
    }

    /// The place before the first token.
    pub fn start(&self) -> Resume {
        Resume { states: vec![self.entry], at: Checkpoint::at(first_offset(self.text)) }
    }

    /// Goes back to the start for another pass over the same tokens.
    pub fn begin_pass(&mut self, purpose: Purpose) {
        self.budget.begin_pass();
        self.buffer = Buffer::new(purpose);
        let start = self.start().at;
        self.tokens().resume_at(start);
    }

    /// Makes the driver's next pass take the tokens of a program's own lexer.
    pub fn use_own_tokens(&mut self, tokens: Vec<Lexeme>) {
        self.use_list(self.list_of(tokens));
    }

    /// The same for tokens that recovery has made valid. They have their gaps, and the end.
    pub fn use_repaired(&mut self, tokens: Vec<Lexeme>) {
        self.use_list(self.list_of(tokens).passed_on());
    }

    fn list_of(&self, tokens: Vec<Lexeme>) -> Gaps<'a, TokenList<'a>> {
        Gaps::new(&self.table.grammar, self.text, TokenList::new(&self.table.grammar, tokens))
    }

    fn use_list(&mut self, list: Gaps<'a, TokenList<'a>>) {
        self.list = Some(Box::new(list));
        self.begin_pass(Purpose::Prediction);
    }

    fn next_of_list(&mut self, takes: &mut CanStand<'_>) -> Lexeme {
        let list = self.list.as_deref_mut().expect("the parse has a list");
        next_in_context(list, &self.buffer, &self.table.grammar, takes).unwrap_or(end_of(self.text))
    }

    /// Gives up on the text, so that the passes for the smallest tree can meet no limit.
    pub fn abandon_text(&mut self) {
        (self.text, self.limits) = ("", Limits::DEFAULT);
        self.budget.lift_limits();
    }
}

/// The next token of a source, where that may depend on what can stand.
#[inline(always)]
fn next_in_context(
    source: &mut impl TokenSource,
    buffer: &Buffer,
    grammar: &Grammar,
    takes: impl FnMut(Kind) -> bool,
) -> Option<Lexeme> {
    if !buffer.contextual.is_empty()
        && let Some(&Lexed { token, after, .. }) = buffer.contextual.get(&source.save())
    {
        if after != Checkpoint::PAST_END {
            source.restore(after);
        }
        return Some(token);
    }
    source.next(Some(&mut can_stand(grammar, takes)))
}
