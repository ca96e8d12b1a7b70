//! The table that parsers run: for each state and token a *cell*, which is fused at first use.
//!
//! All of it lies in one array of words, which threads share:
//!
//! | Record | Its words |
//! |---|---|
//! | A state | Its shortest way, once that is known; its suffix; then its *row*: for each token, where the cell starts |
//! | A cell | The distance to its ops for the lossless tree, a copy of its last op, and its ops. Those for the lossless tree follow if they differ. |
//! | A link of a suffix | A symbol, and the next link |
//! | A decision | Its nonterminal, its number, a count, and each production's index and state |

use std::sync::{Mutex, OnceLock, PoisonError};

use super::brackets::Brackets;
use super::fuse::{Fuser, Memo};
use super::grammar::{Grammar, Symbol};
use super::nesting::Nesting;
use super::op::{Op, State, Then, word};
use super::shortest::{Shortest, Way};
use super::suffix::Suffix;
use super::words::{Snapshot, Words};
use crate::lex::Kind;

#[derive(Debug)]
pub(crate) struct Table {
    pub grammar: Grammar,
    /// The state in which each entry point starts, in the order of `grammar.entries`.
    pub entries: Vec<State>,
    words: Words,
    memo: Mutex<Memo>,
    shortest: OnceLock<Shortest>,
    nesting: OnceLock<Nesting>,
    brackets: OnceLock<Brackets>,
}

/// The productions of a nonterminal that one token predicts alike.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decision<'a> {
    pub nonterminal: u32,
    /// How many decisions were made before it.
    pub number: usize,
    words: Snapshot<'a>,
    first_pair: usize,
    count: usize,
}

impl Decision<'_> {
    /// Each production's index in the nonterminal, and its state.
    pub fn productions(self) -> impl DoubleEndedIterator<Item = (usize, State)> + Clone {
        let pairs = (0..self.count).map(move |pair| self.first_pair + 2 * pair);
        pairs.map(move |at| (self.words.get(at) as usize, State(self.words.get(at + 1))))
    }

    /// The state of the nonterminal's production at this index.
    #[inline]
    pub fn state_of(self, production: usize) -> State {
        let found = self.productions().find(|&(index, _)| index == production);
        found.expect("a choice is among the productions of its decision").1
    }
}

/// What a state does with a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Response {
    Takes,
    /// It matches nothing, and leaves the token to the states below.
    Passes,
    Refuses,
}

/// Where the cell for a state and a token starts. It is 0 if `words` do not have the cell yet.
#[inline(always)]
pub(crate) fn cell_start(words: Snapshot<'_>, state: State, token: Kind) -> usize {
    words.get_published(state.0 as usize + token.index()) as usize
}

/// The same for the cell's ops for the lossless tree.
#[inline(always)]
pub(crate) fn lossless_cell_start(words: Snapshot<'_>, state: State, token: Kind) -> usize {
    let start = cell_start(words, state, token);
    start.checked_sub(2).map_or(start, |at| start + words.get(at) as usize)
}

impl Table {
    pub fn new(grammar: Grammar) -> Self {
        let words = Words::default();
        let mut memo = Memo::new(&grammar, &words);
        let mut fuser = Fuser { grammar: &grammar, words: &words, memo: &mut memo };
        let whole_input = |&(_, start): &(String, u32)| {
            fuser.state_of(&[Symbol::Nonterminal(start), Symbol::Token(Kind::END)])
        };
        let entries = grammar.entries.iter().map(whole_input).collect();
        let (shortest, nesting, brackets) = Default::default();
        Self { entries, grammar, words, memo: Mutex::new(memo), shortest, nesting, brackets }
    }

    /// Only a faulty input needs this.
    #[inline]
    pub fn shortest(&self) -> &Shortest {
        self.shortest.get_or_init(|| Shortest::new(&self.grammar))
    }

    /// Only a limit on depth needs this.
    pub fn nesting(&self) -> &Nesting {
        self.nesting.get_or_init(|| Nesting::new(&self.grammar))
    }

    /// Only backtracking needs this.
    pub fn brackets(&self) -> &Brackets {
        self.brackets.get_or_init(|| Brackets::new(&self.grammar))
    }

    /// The words as they are now. They hold every state that any method has given so far.
    #[inline]
    pub fn words(&self) -> Snapshot<'_> {
        self.words.snapshot()
    }

    /// Makes sure that a state has its cell for a token.
    #[cold]
    pub fn fuse(&self, state: State, token: Kind) {
        self.write(|fuser| fuser.fuse(state, token));
    }

    /// The state in which these symbols are left to read.
    pub fn state_of(&self, symbols: &[Symbol]) -> State {
        self.write(|fuser| fuser.state_of(symbols))
    }

    /// The shortest way to finish a state.
    #[inline]
    pub fn way(&self, state: State) -> Way {
        let words = self.words();
        match words.get_published(state.0 as usize - 2).checked_sub(1) {
            Some(first) => Way { cost: words.get(state.0 as usize - 3), first: Kind(first) },
            None => self.new_way(state),
        }
    }

    #[cold]
    fn new_way(&self, state: State) -> Way {
        let way = self.shortest().through(self.symbols(state));
        self.write(|fuser| fuser.note_way(state, way));
        way
    }

    fn write<T>(&self, change: impl FnOnce(&mut Fuser<'_>) -> T) -> T {
        // The words are whole at every moment, so a panic elsewhere leaves nothing to mend.
        let mut memo = self.memo.lock().unwrap_or_else(PoisonError::into_inner);
        change(&mut Fuser { grammar: &self.grammar, words: &self.words, memo: &mut memo })
    }

    /// Reads a cell without its actions: tells `push` its states, and gives its end.
    #[inline]
    pub fn read_cell(&self, state: State, token: Kind, mut push: impl FnMut(State)) -> Then {
        self.read_ops(state, token, |op| {
            if let Op::Push(state) = op {
                push(state);
            }
        })
    }

    /// Tells `visit` each op of a cell but its end, which it gives.
    #[inline]
    pub fn read_ops(&self, state: State, token: Kind, mut visit: impl FnMut(Op)) -> Then {
        let mut words = self.words();
        let mut at = cell_start(words, state, token);
        if at == 0 {
            self.fuse(state, token);
            words = self.words();
            at = cell_start(words, state, token);
        }
        loop {
            match Op::decode(words.get(at)) {
                Op::Then(then) => return then,
                op => visit(op),
            }
            at += 1;
        }
    }

    /// The decision that a cell names.
    #[inline]
    pub fn decision(&self, id: u32) -> Decision<'_> {
        let (words, at) = (self.words(), id as usize);
        let (number, count) = (words.get(at + 1) as usize, words.get(at + 2) as usize);
        Decision { nonterminal: words.get(at), number, words, first_pair: at + 3, count }
    }

    /// What is left to read in a state.
    pub fn symbols(&self, state: State) -> impl Iterator<Item = Symbol> {
        let words = self.words();
        Suffix(words.get(state.0 as usize - 1)).symbols(words)
    }

    /// What a state does with a token, found without running an action.
    #[inline]
    pub fn response(&self, state: State, token: Kind) -> Response {
        let words = self.words();
        let last = cell_start(words, state, token).checked_sub(1).map(|at| words.get(at));
        match last {
            Some(word::SHIFT..) => Response::Takes,
            Some(word::POP) => Response::Passes,
            Some(word::FAIL) => Response::Refuses,
            _ => self.response_in_steps(state, token),
        }
    }

    fn response_in_steps(&self, mut state: State, token: Kind) -> Response {
        let mut pushed = Vec::new();
        loop {
            state = match self.read_cell(state, token, |state| pushed.push(state)) {
                Then::Shift(_) | Then::Predict(_) | Then::Accept => return Response::Takes,
                Then::Fail | Then::Soft => return Response::Refuses,
                Then::Go(next) => next,
                Then::Pop => match pushed.pop() {
                    Some(below) => below,
                    None => return Response::Passes,
                },
            };
        }
    }
}
