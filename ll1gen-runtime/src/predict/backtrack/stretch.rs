//! How much of the input backtracking must parse: up to the closer of the brackets around it.
//!
//! All parses have the same stack there, so the first that gets so far is the best.

use crate::lex::Kind;
use crate::predict::question::Question;
use crate::table::{Balance, State, Symbol, Table};

pub(super) struct Stretch {
    /// What is to be read, the top last. The lowest state waits for the end of the stretch as if that
    /// were the end of the input.
    pub states: Vec<State>,
    /// Whether it ends at a closer, and not at the end of the input.
    is_closed: bool,
    /// What it does to the number of open brackets.
    net: i32,
}

impl Stretch {
    pub fn new(table: &Table, driver: &[State], question: Question) -> Self {
        let top = match question {
            Question::Reading { state } => state,
            Question::Production { decision } => {
                table.state_of(&[Symbol::Nonterminal(table.decision(decision).nonterminal)])
            }
        };
        let (mut states, mut is_closed, mut balance) = (Vec::new(), false, Balance::default());
        for &state in [top].iter().chain(driver.iter().rev()) {
            match table.brackets().find_closer(balance, table.symbols(state)) {
                Err(after) => balance = after,
                Ok((index, before)) => {
                    let symbols = table.symbols(state).take(index + 1);
                    let symbols = Vec::from_iter(symbols.chain([Symbol::Token(Kind::END)]));
                    states.push(table.state_of(&symbols));
                    balance.net = before.net - 1;
                    is_closed = true;
                    break;
                }
            }
            states.push(state);
        }
        states.reverse();
        Self { states, is_closed, net: balance.net }
    }

    /// Whether it ends once so many more closers than openers are read.
    pub fn ends_after(&self, closers: i32) -> bool {
        self.is_closed && closers == -self.net
    }

    /// Whether these tokens have as many brackets as it needs. If not, no search need try them.
    pub fn fits(&self, table: &Table, kinds: &[Kind]) -> bool {
        let brackets = table.brackets();
        kinds.iter().map(|&kind| i64::from(brackets.change(kind))).sum::<i64>() == self.net.into()
    }
}

/// If a closer among some symbols ends the brackets that they are in: the states for what comes
/// before it and for the rest, and the closer.
pub(super) fn cut_at_closer(table: &Table, symbols: &[Symbol]) -> Option<(State, State, Kind)> {
    let found = table.brackets().find_closer(Balance::default(), symbols.iter().copied());
    let (inside, rest) = symbols.split_at(found.ok()?.0);
    let Symbol::Token(closer) = rest[0] else { unreachable!("a closer is a token") };
    let has_choices = inside.iter().any(|symbol| matches!(symbol, Symbol::Nonterminal(_)));
    has_choices.then(|| (table.state_of(inside), table.state_of(rest), closer))
}
