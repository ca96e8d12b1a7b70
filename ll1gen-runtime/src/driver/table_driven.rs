//! Parses by running the cells of the table.
//!
//! It records nothing for the sake of errors, so valid input pays nothing for them. At a mistake it
//! only says that there is one, and `recover` reads the input again.

use super::watch::Watch;
use crate::hint::unlikely;
use crate::lex::{Kind, Lexeme, Lexer};
use crate::parse::{Halt, Parse};
use crate::predict::Resolver;
use crate::pushdown::{Cache, Label};
use crate::table::{Op, State, Table, Then, cell_start, lossless_cell_start, word};
use crate::text::Span;
use crate::tree::{Choice, TreeSink};

/// One pass over the tokens.
struct Driver<'a> {
    table: &'a Table,
    /// The top of the stack, which is kept apart from the rest.
    state: State,
    stack: Vec<State>,
    /// The next token, which no cell has taken yet.
    token: Lexeme,
    resolver: Resolver<'a>,
    /// `run_cells` leaves it to `drive` to take a token that ends here or later.
    pause_at: u32,
    /// Only if the caller has set a limit that needs it.
    watch: Option<Box<Watch<'a>>>,
}

/// Why [`Driver::run_cells`] cannot go on by itself.
enum Pause {
    /// No input has needed the cell for this state and token before.
    Unfused,
    /// A cell ends in this, which is not one of the common ends.
    At(Then),
}

/// Parses the input from its start. On success the sink holds the tree.
pub(crate) fn drive<'a, L: Lexer + 'a, B: TreeSink>(
    parse: &mut Parse<'a, L>,
    cache: &'a Cache,
    sink: &mut B,
) -> Result<(), Halt> {
    let table = parse.table;
    let watch = parse.limits.need_pauses().then(|| Box::new(Watch::new(parse.erased())));
    let mut driver = Driver {
        table,
        state: parse.entry,
        stack: Vec::with_capacity(32),
        token: Lexeme::new(Kind::END, Span::default()),
        resolver: Resolver::new(table, cache),
        pause_at: if watch.is_some() || parse.erased().has_list() { 0 } else { u32::MAX },
        watch,
    };
    driver.advance(parse);
    loop {
        if B::NEEDS_READINGS && table.grammar.has_readings(driver.token.kind) {
            driver.read_word(parse.erased())?;
        }
        if let Some(watch) = &mut driver.watch {
            watch.before_cells(driver.state, &driver.stack, driver.token)?;
        }
        match driver.run_cells(parse, sink) {
            Pause::At(Then::Shift(next)) => {
                sink.shift(driver.token);
                driver.state = next;
                if let Some(watch) = &mut driver.watch {
                    driver.pause_at =
                        watch.after_token(parse.erased(), next, &driver.stack, driver.token)?;
                }
                driver.advance(parse);
            }
            Pause::Unfused => table.fuse(driver.state, table.grammar.column_of(driver.token)),
            Pause::At(Then::Go(next)) => driver.state = next,
            Pause::At(Then::Soft) => driver.read_word(parse.erased())?,
            Pause::At(Then::Predict(decision)) => {
                let Driver { resolver, stack, token, .. } = &mut driver;
                let Label { candidate, rival } = resolver
                    .predict(&mut parse.erased().tokens(), stack, decision, token)
                    .map_err(|why| driver.halt(why, None))?;
                let decision = table.decision(decision);
                driver.state = decision.state_of(sink.choose(Choice {
                    nonterminal: decision.nonterminal as usize,
                    production: candidate as usize,
                    rival: rival.map(|rival| rival as usize),
                    at: driver.token.span,
                }));
            }
            Pause::At(Then::Accept) => {
                if parse.budget.is_interrupted() {
                    return Err(Halt::Refused(driver.token.span));
                }
                sink.finish(driver.token);
                return driver.watch.map_or(Ok(()), |watch| watch.check_depth(None, &[]));
            }
            Pause::At(Then::Fail) => {
                return Err(driver.halt(Halt::Refused(driver.token.span), Some(driver.state)));
            }
            Pause::At(Then::Pop) => unreachable!("the lowest state waits for the end"),
        }
    }
}

impl Driver<'_> {
    /// The hottest code of all. It is apart from the rare cases so that it has the registers to
    /// itself, and it tells the common ops apart by their ranges, without decoding them.
    #[inline(never)]
    fn run_cells<'a, L: Lexer + 'a, B: TreeSink>(
        &mut self,
        parse: &mut Parse<'a, L>,
        sink: &mut B,
    ) -> Pause {
        let cell_start = if B::IS_LOSSLESS { lossless_cell_start } else { cell_start };
        let (words, grammar) = (self.table.words(), &self.table.grammar);
        let column =
            |token: Lexeme| if L::READS_GAPS { grammar.column_of(token) } else { token.kind };
        let mut at = cell_start(words, self.state, column(self.token));
        let mut span = self.token.span;
        let pause = loop {
            let op = words.get(at);
            at += 1;
            if op >= word::SHIFT {
                let state = State(op - word::SHIFT);
                if span.end >= self.pause_at {
                    break Pause::At(Then::Shift(state));
                }
                let taken = Lexeme { span, ..self.token };
                if L::HAS_EMPTY_TOKENS {
                    sink.shift(taken)
                } else {
                    sink.shift_text(taken)
                }
                self.state = state;
                let token = parse.lexer.next_quickly(taken, Some).unwrap_or_else(|| {
                    self.advance(parse);
                    self.token
                });
                (self.token.kind, span) = (token.kind, token.span);
                if L::READS_GAPS {
                    self.token.gap = token.gap;
                }
                if B::NEEDS_READINGS && grammar.has_readings(token.kind) {
                    break Pause::At(Then::Soft);
                }
                at = cell_start(words, state, column(token));
            } else if op < B::ACTION_LIMIT {
                sink.act(op as u16, span.start);
            } else if op >= word::PUSH {
                self.stack.push(State(op - word::PUSH));
            } else if op == word::POP
                && let Some(below) = self.stack.pop()
            {
                self.resolver.popped_to(self.stack.len());
                self.state = below;
                at = cell_start(words, below, column(self.token));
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
    fn advance<'a, L: Lexer + 'a>(&mut self, parse: &mut Parse<'a, L>) {
        let Self { resolver, stack, state, token, .. } = self;
        *token = parse.next_token(token.kind, |kind| resolver.takes(stack, *state, kind));
    }

    /// Settles how the next token is read, which must be soft or split.
    fn read_word(&mut self, parse: &mut Parse<'_>) -> Result<(), Halt> {
        let read =
            self.resolver.read_word(&mut parse.tokens(), &self.stack, self.state, self.token);
        self.token = read.map_err(|why| self.halt(why, Some(self.state)))?;
        Ok(())
    }

    /// A tree that is too deep already comes before whatever else stops the driver. `top` is the
    /// state that is still to be run, if there is just one.
    #[cold]
    fn halt(&self, why: Halt, top: Option<State>) -> Halt {
        self.watch.as_ref().and_then(|w| w.check_depth(top, &self.stack).err()).unwrap_or(why)
    }
}
