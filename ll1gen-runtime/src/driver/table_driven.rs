//! Parses by running the cells of the table.
//!
//! It records nothing for the sake of errors, so valid input pays nothing for them. At a mistake it
//! only says that there is one, and `recover` reads the input again.

use super::token_list::TokenList;
use crate::hint::unlikely;
use crate::lex::{Kind, Lexeme, TokenSource};
use crate::predict::{Caches, Resolver, Undecided};
use crate::table::{Op, State, Table, Then, cell_start, word};
use crate::text::Span;
use crate::tree::TreeSink;

/// Why the driver stopped early, and at which token.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Halt {
    Syntax(Span),
    /// With the decision, unless the question was how to read the token.
    TooMuchLookahead(Span, Option<u32>),
    TooLarge,
}

/// The tokens of the list, if there is one, or else those of the scanner.
pub(crate) struct Input<'a, S> {
    pub scanner: &'a mut S,
    pub list: Option<TokenList<'a>>,
    pub len: u32,
}

impl<S: TokenSource> Input<'_, S> {
    /// Where the tokens come from.
    #[inline]
    fn source(&mut self) -> &mut dyn TokenSource {
        match &mut self.list {
            Some(list) => list,
            None => self.scanner,
        }
    }
}

impl Halt {
    fn undecided(why: Undecided, token: Lexeme, decision: Option<u32>) -> Self {
        match why {
            Undecided::Invalid => Self::Syntax(token.span),
            Undecided::TooMuchWork => Self::TooMuchLookahead(token.span, decision),
        }
    }
}

/// A parse under way.
struct Driver<'a> {
    table: &'a Table,
    /// The top of the stack, which is kept apart from the rest.
    state: State,
    stack: Vec<State>,
    /// The next token, which no cell has taken yet.
    token: Lexeme,
    resolver: Resolver<'a>,
    /// The token after the last.
    end: Lexeme,
    /// Whether the tokens come from a list. `run_cells` then leaves it to `drive` to take each one.
    is_listed: bool,
}

/// Why [`Driver::run_cells`] cannot go on by itself.
enum Pause {
    /// No input has needed the cell for this state and token before.
    Unfused,
    /// A cell ends in this, which is not one of the common ends.
    At(Then),
}

/// Parses the input from `state`. On success the sink holds the tree.
pub(crate) fn drive<S: TokenSource, B: TreeSink>(
    table: &Table,
    caches: &Caches,
    state: State,
    mut input: Input<'_, S>,
    sink: &mut B,
) -> Result<(), Halt> {
    let mut driver = Driver {
        table,
        state,
        stack: Vec::with_capacity(32),
        token: Lexeme::new(Kind::END, Span::default()),
        resolver: Resolver::new(table, caches, input.len as usize),
        end: Lexeme::new(Kind::END, Span::empty_at(input.len)),
        is_listed: input.list.is_some(),
    };
    driver.advance(input.source());
    loop {
        if B::TELLS_WORDS_APART {
            driver.read_word(input.source())?;
        }
        match driver.run_cells(input.scanner, sink) {
            Pause::At(Then::Shift(next)) => {
                sink.shift(driver.token);
                driver.state = next;
                driver.advance(input.source());
            }
            Pause::Unfused => table.fuse(driver.state, driver.token.kind),
            Pause::At(Then::Go(next)) => driver.state = next,
            Pause::At(Then::Soft) => driver.read_word(input.source())?,
            Pause::At(Then::Predict(decision)) => {
                let Driver { resolver, stack, token, .. } = &mut driver;
                let choice = resolver
                    .predict(stack, decision, *token, input.source())
                    .map_err(|why| Halt::undecided(why, *token, Some(decision)))?;
                driver.state = table.decision(decision).state_of(sink.choose(choice));
            }
            Pause::At(Then::Accept) => return Ok(()),
            Pause::At(Then::Fail) => return Err(Halt::Syntax(driver.token.span)),
            Pause::At(Then::Pop) => unreachable!("the lowest state waits for the end"),
        }
    }
}

impl Driver<'_> {
    /// The hottest code of all. It is apart from the rare cases so that it has the registers to
    /// itself, and it tells the common ops apart by their ranges, without decoding them.
    #[inline(never)]
    fn run_cells<S: TokenSource, B: TreeSink>(&mut self, scanner: &mut S, sink: &mut B) -> Pause {
        let words = self.table.words();
        let mut at = cell_start(words, self.state, self.token.kind);
        let mut span = self.token.span;
        let pause = loop {
            let op = words.get(at);
            at += 1;
            if op >= word::SHIFT {
                let state = State(op - word::SHIFT);
                if self.is_listed {
                    break Pause::At(Then::Shift(state));
                }
                let taken = Lexeme { span, ..self.token };
                if scanner.has_empty_tokens() {
                    sink.shift(taken)
                } else {
                    sink.shift_text(taken)
                }
                self.state = state;
                let token = scanner.next_quickly(taken).unwrap_or_else(|| {
                    self.advance(scanner);
                    self.token
                });
                (self.token.kind, span) = (token.kind, token.span);
                if B::TELLS_WORDS_APART && self.table.grammar.soft(token.kind).is_some() {
                    break Pause::At(Then::Soft);
                }
                at = cell_start(words, state, token.kind);
            } else if op < B::ACTION_LIMIT {
                sink.act(op as u16, span.start);
            } else if op >= word::PUSH {
                self.stack.push(State(op - word::PUSH));
            } else if op == word::POP
                && let Some(below) = self.stack.pop()
            {
                self.resolver.popped_to(self.stack.len());
                self.state = below;
                at = cell_start(words, below, self.token.kind);
            } else if op == word::UNFUSED {
                break Pause::Unfused;
            } else {
                unlikely();
                match Op::decode(op) {
                    Op::Hold(0) => sink.release(),
                    Op::Hold(depth) => sink.hold(depth.into()),
                    Op::Then(then) => break Pause::At(then),
                    Op::Act(_) | Op::Push(_) => unreachable!("these are in the ranges above"),
                }
            }
        };
        unlikely();
        self.token.span = span;
        pause
    }

    /// Reads the token after the one that was just taken.
    #[inline(never)]
    fn advance<S: TokenSource + ?Sized>(&mut self, source: &mut S) {
        let token = match source.may_ask(self.token.kind) {
            true => self.resolver.next_token(&self.stack, self.state, source),
            false => source.next(),
        };
        self.token = token.unwrap_or(self.end);
    }

    /// Settles how the next token is read, if it is a soft keyword or can be split.
    fn read_word(&mut self, source: &mut dyn TokenSource) -> Result<(), Halt> {
        let read = self.resolver.read_word(&self.stack, self.state, self.token, source);
        self.token = read.map_err(|why| Halt::undecided(why, self.token, None))?;
        Ok(())
    }
}
