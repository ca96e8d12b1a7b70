//! Works out one cell of the fused table: all that a textbook LL(1) parser would do from a given
//! stack top up to and including the next token.
//!
//! Take this grammar, with the stack top `sum ";"` and the token `NUMBER`:
//!
//! ```text
//! sum   → term sum'
//! sum'  → "+" term @add sum' | ε
//! term  → NUMBER @number | "(" sum ")"
//! ```
//!
//! The textbook's parser needs three steps: it expands `sum`, expands `term`, and matches `NUMBER`.
//! That leaves `@number sum'` above `";"`. *Fusing* takes those steps once, and keeps the outcome:
//!
//! | State | Token | Cell |
//! |---|---|---|
//! | `sum ";"` | `NUMBER` | push the state `";"`, take the token, go on in `@number sum'` |
//! | `@number sum'` | `"+"` | run `@number`, take the token, go on in `term @add sum'` |
//! | `@number sum'` | `";"` | run `@number`, pop a state and try the token there |
//!
//! That is for a large grammar. In one this small, `is_worth_joining` saves the push: the first
//! cell goes on in `@number sum' ";"`.
//!
//! So the driver needs about one look-up a token. A cell depends on its state and token alone,
//! never on which cells were fused before it.

use rustc_hash::FxHashMap;

use super::grammar::{Grammar, Symbol};
use super::op::{Op, State, Then, word};
use super::readings::Reading;
use super::shortest::Way;
use super::suffix::Suffix;
use super::words::{Words, Writer};
use crate::lex::Kind;

/// A cell expands no more nonterminals than this, so that a long chain of rules cannot make
/// states of any length.
const MAX_EXPANSIONS: usize = 32;
/// A state that is no more actions than this is joined to the one below it.
const MAX_JOINED_ACTIONS: usize = 4;
/// A grammar of fewer symbols than this can afford to join any two states that make a short one.
const SMALL_GRAMMAR: usize = 400;
const SHORT_STATE: usize = 7;

/// What has been written to the table's words, so that nothing is written twice.
#[derive(Debug, Default)]
pub(super) struct Memo {
    writer: Writer,
    suffixes: FxHashMap<(Symbol, Suffix), Suffix>,
    states: FxHashMap<Suffix, State>,
    cells: FxHashMap<Vec<Op>, u32>,
    /// By the nonterminal and the productions between which it decides.
    decisions: FxHashMap<(u32, Vec<usize>), u32>,
    joins_short_states: bool,
}

impl Memo {
    pub fn new(grammar: &Grammar, words: &Words) -> Self {
        let productions = grammar.nonterminals.iter().flat_map(|own| &own.productions);
        let is_small = productions.map(|own| own.symbols.len()).sum::<usize>() < SMALL_GRAMMAR;
        // Error productions go by the height of the stack to tell what is open, so they need
        // every push.
        let joins_short_states = is_small && !grammar.has_error_productions;
        let mut memo = Self { joins_short_states, ..Self::default() };
        // A new row is all zeros, so each of its tokens leads to this word.
        memo.writer.append(words, &[word::UNFUSED], 0);
        memo
    }
}

/// Where following a suffix ends.
enum End {
    /// It takes the token, and this is left.
    Shift(Suffix),
    /// It matches nothing.
    Pass,
    /// Too many nonterminals were expanded, and this is left.
    TooLong(Suffix),
    /// At the decision with this id, after which this is left.
    Decide(u32, Suffix),
    Accept,
    Fail,
}

/// A cell in the making.
struct Cell {
    token: Kind,
    ops: Vec<Op>,
    expansions_left: usize,
}

impl Cell {
    /// Values that were just put back need not be, if the next action has them set aside too.
    fn hold(&mut self, depth: u8) {
        let mut earlier = self.ops.iter().rev().filter(|op| matches!(op, Op::Hold(1..)));
        if self.ops.last() == Some(&Op::Hold(0)) && earlier.next() == Some(&Op::Hold(depth)) {
            self.ops.pop();
        } else {
            self.ops.push(Op::Hold(depth));
        }
    }
}

pub(super) struct Fuser<'a> {
    pub grammar: &'a Grammar,
    pub words: &'a Words,
    pub memo: &'a mut Memo,
}

impl Fuser<'_> {
    /// Writes the cell for a state and a token, and makes the state's row point to it.
    pub fn fuse(&mut self, state: State, token: Kind) {
        let suffix = Suffix(self.words.snapshot().get(state.0 as usize - 1));
        let ops = self.cell_for_any_reading(suffix, token);
        let Memo { writer, cells, .. } = self.memo;
        let start = cells.entry(ops).or_insert_with_key(|ops| {
            let typed = typed_ops(self.grammar, ops);
            let lossless: &[Op] = if typed == *ops { &[] } else { ops };
            let words = Vec::from_iter(typed.iter().chain(lossless).map(|op| op.encode()));
            let distance = if lossless.is_empty() { 0 } else { typed.len() as u32 };
            writer.append(self.words, &[distance, words[words.len() - 1]], 0);
            writer.append(self.words, &words, 0)
        });
        writer.publish(self.words, state.0 as usize + token.index(), *start);
    }

    /// Writes the shortest way to finish a state before its row.
    pub fn note_way(&mut self, state: State, way: Way) {
        self.memo.writer.publish(self.words, state.0 as usize - 3, way.cost);
        self.memo.writer.publish(self.words, state.0 as usize - 2, way.first.0 + 1);
    }

    /// The state in which these symbols are left to read.
    pub fn state_of(&mut self, symbols: &[Symbol]) -> State {
        let suffix = self.prepend(symbols, Suffix::EMPTY);
        self.state(suffix)
    }

    /// The cell for a token as the lexer gives it. Most states can tell alone how to read one that
    /// has readings; the others leave it to the resolver.
    fn cell_for_any_reading(&mut self, suffix: Suffix, column: Kind) -> Vec<Op> {
        let (grammar, (lexed, gap)) = (self.grammar, self.grammar.parts_of(column));
        if !grammar.has_readings(lexed) {
            return self.cell(suffix, column, grammar.promises(column));
        }
        let viable = Vec::from_iter(grammar.viable_readings(lexed, |reading| {
            let ops = self.cell(suffix, grammar.column(reading.kind, gap), &[]);
            (ops != [Op::Then(Then::Fail)]).then_some(ops)
        }));
        let Some((last, ops)) = viable.last() else { return vec![Op::Then(Then::Fail)] };
        // A split moves the lexer, which only the resolver can do.
        let are_alike = viable.iter().all(|(own, theirs)| own.length.is_none() && theirs == ops);
        // A promise that gains nothing here need not be made.
        let promises_least = |(own, _): &(Reading, _)| {
            grammar.kind_of(own.kind) == grammar.kind_of(last.kind)
                && grammar
                    .promises(last.kind)
                    .iter()
                    .all(|test| grammar.promises(own.kind).contains(test))
        };
        match ops.last() {
            Some(Op::Then(Then::Shift(_))) if are_alike && viable.iter().all(promises_least) => {
                self.cell(suffix, grammar.column(last.kind, gap), grammar.promises(last.kind))
            }
            Some(Op::Then(Then::Pop))
                if are_alike && viable.len() == grammar.readings(lexed).count() =>
            {
                ops.clone()
            }
            _ => vec![Op::Then(Then::Soft)],
        }
    }

    /// If the cell takes the token, the next one must pass the tests `promises`.
    fn cell(&mut self, suffix: Suffix, token: Kind, promises: &[u32]) -> Vec<Op> {
        let mut cell = Cell { token, ops: Vec::new(), expansions_left: MAX_EXPANSIONS };
        let (mut end, below) = self.follow(suffix, &mut cell);
        if let End::Shift(next) = &mut end {
            *next = self
                .prepend(&Vec::from_iter(promises.iter().map(|&test| Symbol::Test(test))), *next);
        }
        // What is to be pushed, lowest first, and how the cell ends.
        let (pushed, then) = match end {
            End::Fail => return vec![Op::Then(Then::Fail)],
            End::Pass => (vec![], Then::Pop),
            End::Accept => (vec![], Then::Accept),
            End::TooLong(next) => (vec![below], Then::Go(self.state(next))),
            End::Decide(decision, rest) => (vec![below, rest], Then::Predict(decision)),
            End::Shift(next) if self.is_worth_joining(next, below) => {
                let joined = self.join(next, below);
                (vec![], Then::Shift(self.state(joined)))
            }
            End::Shift(next) => (vec![below], Then::Shift(self.state(next))),
        };
        for suffix in pushed.into_iter().filter(|&suffix| suffix != Suffix::EMPTY) {
            cell.ops.push(Op::Push(self.state(suffix)));
        }
        cell.ops.push(Op::Then(then));
        cell.ops
    }

    /// Follows a suffix as the textbook's parser would, and adds the actions on the way to the
    /// cell. Gives where that ends, and if that is inside a nonterminal, what comes after it.
    fn follow(&mut self, mut suffix: Suffix, cell: &mut Cell) -> (End, Suffix) {
        let (token, kind) = (cell.token, self.grammar.kind_of(cell.token));
        let end = loop {
            let Some((symbol, rest)) = suffix.split(self.words.snapshot()) else { break End::Pass };
            match symbol {
                Symbol::Token(Kind::END) if kind == Kind::END => break End::Accept,
                Symbol::Token(wanted) if wanted == kind => break End::Shift(rest),
                Symbol::Token(_) => break End::Fail,
                Symbol::Test(test) if self.grammar.rejects(test, token) => break End::Fail,
                Symbol::Test(_) => {}
                Symbol::Hold(depth) => cell.hold(depth),
                Symbol::Release => cell.ops.push(Op::Hold(0)),
                Symbol::Action(action) => cell.ops.push(Op::Act(action)),
                Symbol::Nonterminal(_) if cell.expansions_left == 0 => break End::TooLong(suffix),
                Symbol::Nonterminal(nonterminal) => match self.expand(nonterminal, cell) {
                    End::Pass => {}
                    end => return (end, rest),
                },
            }
            suffix = rest;
        };
        (end, Suffix::EMPTY)
    }

    /// Follows the production that a nonterminal takes at the cell's token.
    fn expand(&mut self, nonterminal: u32, cell: &mut Cell) -> End {
        cell.expansions_left -= 1;
        let own = &self.grammar.nonterminals[nonterminal as usize];
        let predicted: Vec<_> = own.predicted(cell.token).collect();
        let production = match predicted[..] {
            [] => return End::Fail,
            [only] => self.prepend(&own.productions[only].symbols, Suffix::EMPTY),
            _ => return End::Decide(self.decision(nonterminal, predicted), Suffix::EMPTY),
        };
        match self.follow(production, cell) {
            (End::Shift(next), rest) => End::Shift(self.join(next, rest)),
            (End::TooLong(next), rest) => End::TooLong(self.join(next, rest)),
            (End::Decide(decision, inner), rest) => End::Decide(decision, self.join(inner, rest)),
            (end, _) => end,
        }
    }

    /// One state for both saves a push, a pop and a look-up. But nested input would then make ever
    /// longer states, so only short ones are joined.
    fn is_worth_joining(&self, upper: Suffix, lower: Suffix) -> bool {
        let words = self.words.snapshot();
        let only_builds = (upper.symbols(words).enumerate())
            .all(|(at, symbol)| at < MAX_JOINED_ACTIONS && matches!(symbol, Symbol::Action(_)));
        let is_short = upper.symbols(words).chain(lower.symbols(words)).nth(SHORT_STATE).is_none();
        only_builds || (self.memo.joins_short_states && is_short)
    }

    fn join(&mut self, upper: Suffix, lower: Suffix) -> Suffix {
        if lower == Suffix::EMPTY {
            return upper;
        }
        let symbols: Vec<_> = upper.symbols(self.words.snapshot()).collect();
        self.prepend(&symbols, lower)
    }

    fn prepend(&mut self, symbols: &[Symbol], rest: Suffix) -> Suffix {
        let Memo { writer, suffixes, .. } = self.memo;
        symbols.iter().rev().fold(rest, |rest, &symbol| {
            let link = || Suffix(writer.append(self.words, &Suffix::link(symbol, rest), 0));
            *suffixes.entry((symbol, rest)).or_insert_with(link)
        })
    }

    fn state(&mut self, suffix: Suffix) -> State {
        let Memo { writer, states, .. } = self.memo;
        let width = self.grammar.column_count();
        let add_row = || State(writer.append(self.words, &[0, 0, suffix.0], width) + 3);
        *states.entry(suffix).or_insert_with(add_row)
    }

    fn decision(&mut self, nonterminal: u32, productions: Vec<usize>) -> u32 {
        let key = (nonterminal, productions);
        if let Some(&id) = self.memo.decisions.get(&key) {
            return id;
        }
        let mut record = vec![nonterminal, self.memo.decisions.len() as u32, key.1.len() as u32];
        for &index in &key.1 {
            let production = &self.grammar.nonterminals[nonterminal as usize].productions[index];
            record.extend([index as u32, self.state_of(&production.symbols).0]);
        }
        let id = self.memo.writer.append(self.words, &record, 0);
        self.memo.decisions.insert(key, id);
        id
    }
}

/// The ops of a cell for the typed tree, which spends nothing on those of the lossless one.
fn typed_ops(grammar: &Grammar, ops: &[Op]) -> Vec<Op> {
    let mut typed = Vec::new();
    for &op in ops {
        match op {
            Op::Act(action) => typed.extend(grammar.typed_action(action).map(Op::Act)),
            Op::Hold(0) if matches!(typed.last(), Some(Op::Hold(1..))) => _ = typed.pop(),
            _ => typed.push(op),
        }
    }
    typed
}
