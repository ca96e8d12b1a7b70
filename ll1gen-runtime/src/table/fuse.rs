//! Turns rows into states and cells, so that the driver needs about one look-up a token.

use rustc_hash::FxHashMap;

use super::rows::{Rows, Symbol};
use super::states::{Decision, Op, State, Suffix, Table, Then, word};
use crate::lexeme::Kind;

/// A cell expands no more rows than this, so that long chains of rules fuse in linear time.
const MAX_EXPANSIONS: usize = 12;
/// A state that is no more actions than this is joined to the one below it.
const MAX_JOINED: usize = 4;
const EMPTY: Suffix = 0;

/// `None` if the table would be too large to address.
pub(crate) fn fuse(rows: Rows) -> Option<Table> {
    let mut fuser = Fuser::new(&rows);
    for &(_, row) in &rows.entries {
        let whole = fuser.prepend(&[Symbol::Row(row), Symbol::Token(Kind::END)], EMPTY);
        let state = fuser.state(whole);
        fuser.table.entries.push(state);
    }
    // Making cells finds more states.
    while let Some(&suffix) = fuser.table.suffix_of.get(fuser.first_ops.len()) {
        fuser.add_cells(suffix);
    }
    let table = fuser.lay_out()?;
    Some(Table { rows, ..table })
}

/// Until `lay_out`, a `State` is a state's number.
struct Fuser<'a> {
    table: Table,
    rows: &'a Rows,
    suffixes: FxHashMap<(Symbol, Suffix), Suffix>,
    /// By suffix. Only those that a cell leads to become states.
    state_of: Vec<Option<State>>,
    /// By row and production.
    productions: Vec<Vec<Suffix>>,
    /// By row: the one production that each token of its `first` predicts, if there is only one.
    predictions: Vec<Vec<Option<Suffix>>>,
    /// By row.
    defaults: Vec<Option<Suffix>>,
    decisions: FxHashMap<(u32, Kind), u32>,
    joined: FxHashMap<(Suffix, Suffix), Suffix>,
    /// The cells of all states, and where those of each state start.
    ops: Vec<u32>,
    first_ops: Vec<usize>,
    /// The entries of rows that are not 0: the state, the token and the entry.
    listed: Vec<(u32, Kind, u32)>,
}

impl<'a> Fuser<'a> {
    fn new(rows: &'a Rows) -> Self {
        let links = vec![(Symbol::Release, EMPTY)];
        let table = Table { width: rows.spellings.len(), links, ..Table::default() };
        let (suffixes, productions, predictions, defaults, decisions) = Default::default();
        let (joined, ops, first_ops, listed) = Default::default();
        let mut fuser = Self {
            table,
            rows,
            suffixes,
            state_of: vec![None],
            productions,
            predictions,
            defaults,
            decisions,
            joined,
            ops,
            first_ops,
            listed,
        };
        for row in &rows.rows {
            let suffixes: Vec<_> =
                row.productions.iter().map(|p| fuser.prepend(&p.symbols, EMPTY)).collect();
            let (mut only, mut is_seen) =
                (vec![None; row.first.len()], vec![false; row.first.len()]);
            for (production, &suffix) in row.productions.iter().zip(&suffixes) {
                for at in production
                    .predicted_by
                    .iter()
                    .filter_map(|token| row.first.binary_search(token).ok())
                {
                    only[at] = (!std::mem::replace(&mut is_seen[at], true)).then_some(suffix);
                }
            }
            fuser
                .defaults
                .push(row.productions.iter().position(|p| p.is_default).map(|at| suffixes[at]));
            fuser.predictions.push(only);
            fuser.productions.push(suffixes);
        }
        fuser
    }

    fn prepend(&mut self, symbols: &[Symbol], rest: Suffix) -> Suffix {
        symbols.iter().rev().fold(rest, |rest, &symbol| {
            *self.suffixes.entry((symbol, rest)).or_insert_with(|| {
                self.table.links.push((symbol, rest));
                self.state_of.push(None);
                self.table.links.len() as Suffix - 1
            })
        })
    }

    fn state(&mut self, suffix: Suffix) -> State {
        *self.state_of[suffix as usize].get_or_insert_with(|| {
            self.table.suffix_of.push(suffix);
            State(self.table.suffix_of.len() as u32 - 1)
        })
    }

    fn add_cells(&mut self, suffix: Suffix) {
        let (state, first) = (self.first_ops.len() as u32, self.ops.len());
        self.first_ops.push(first);
        self.add_cell(suffix, Kind::INVALID);
        let mut last = first;
        let soft_words = self.rows.soft_words.iter().copied();
        for token in self.telling_tokens(suffix).into_iter().chain(soft_words) {
            let start = self.ops.len();
            self.add_cell_for_word(suffix, token);
            if self.ops[last..start] == self.ops[start..] {
                self.ops.truncate(start);
            } else {
                last = start;
            }
            self.listed.push((state, token, (last - first) as u32));
        }
    }

    /// The tokens for which the suffix may do something else than for any other.
    fn telling_tokens(&self, suffix: Suffix) -> Vec<Kind> {
        let mut tokens = Vec::new();
        let mut pending = vec![suffix];
        let mut expansions = 0;
        while let Some(suffix) = pending.pop() {
            if suffix == EMPTY {
                continue;
            }
            let (symbol, rest) = self.table.links[suffix as usize];
            pending.push(rest);
            match symbol {
                Symbol::Token(token) => {
                    tokens.push(token);
                    break;
                }
                Symbol::Reject(token) => tokens.push(token),
                Symbol::Row(row) => {
                    tokens.extend(&self.rows.rows[row as usize].first);
                    expansions += 1;
                    match self.defaults[row as usize] {
                        Some(default) if expansions <= MAX_EXPANSIONS => pending.push(default),
                        _ => break,
                    }
                }
                Symbol::Action(_) | Symbol::Hold(_) | Symbol::Release => {}
            }
        }
        tokens.sort_unstable();
        tokens.dedup();
        tokens
    }

    /// The cell for a token that may be a soft keyword. Most states can tell alone which it is.
    fn add_cell_for_word(&mut self, suffix: Suffix, token: Kind) {
        let Some(soft) = self.rows.soft(token) else {
            self.add_cell(suffix, token);
            return;
        };
        let start = self.ops.len();
        let mut then = self.add_cell(suffix, soft.keyword);
        if then == Then::Fail {
            self.ops.truncate(start);
            then = self.add_cell(suffix, soft.name);
        }
        if !matches!(then, Then::Shift(_) | Then::Fail) {
            self.ops.truncate(start);
            self.ops.push(word::SOFT);
        }
    }

    /// Follows the suffix as a textbook parser would, until it takes the token or cannot go on.
    fn add_cell(&mut self, mut suffix: Suffix, token: Kind) -> Then {
        let start = self.ops.len();
        let mut pushes = [EMPTY; MAX_EXPANSIONS];
        let (mut pushed, mut expansions) = (0, 0);
        let mut then = loop {
            if suffix == EMPTY {
                let Some(top) = usize::checked_sub(pushed, 1) else { break Then::Pop };
                (pushed, suffix) = (top, pushes[top]);
            }
            let (symbol, rest) = self.table.links[suffix as usize];
            if matches!(symbol, Symbol::Row(_)) && expansions == MAX_EXPANSIONS {
                break Then::Go(self.state(suffix));
            }
            suffix = rest;
            match symbol {
                Symbol::Token(Kind::END) if token == Kind::END => break Then::Accept,
                Symbol::Token(wanted) if wanted == token => break Then::Shift(State::default()),
                Symbol::Token(_) => break Then::Fail,
                Symbol::Reject(rejected) if rejected == token => break Then::Fail,
                Symbol::Reject(_) => {}
                Symbol::Hold(depth) => self.ops.push(Op::Hold(depth).encode()),
                Symbol::Release => self.ops.push(Op::Hold(0).encode()),
                Symbol::Action(action) => self.ops.push(Op::Act(action).encode()),
                Symbol::Row(row) => {
                    expansions += 1;
                    pushes[pushed] = rest;
                    pushed += usize::from(rest != EMPTY);
                    suffix = match self.production(row, token) {
                        Ok(production) => production,
                        Err(then) => break then,
                    };
                }
            }
        };
        if then == Then::Fail {
            self.ops.truncate(start);
            pushed = 0;
        }
        if let Then::Shift(next) = &mut then {
            while pushed > 0 && self.only_builds(suffix) {
                pushed -= 1;
                suffix = self.join(suffix, pushes[pushed]);
            }
            *next = self.state(suffix);
        }
        for &below in &pushes[..pushed] {
            let state = self.state(below);
            self.ops.push(Op::Push(state).encode());
        }
        self.ops.push(Op::Then(then).encode());
        then
    }

    /// The production that a row takes at a token, or else how the cell must end.
    fn production(&mut self, row: u32, token: Kind) -> Result<Suffix, Then> {
        match self.rows.rows[row as usize].first.binary_search(&token) {
            Ok(at) => self.predictions[row as usize][at]
                .ok_or_else(|| Then::Predict(self.decision(row, token))),
            Err(_) => self.defaults[row as usize].ok_or(Then::Fail),
        }
    }

    /// Whether the suffix is just a few actions. Joined to what is below, it saves a look-up.
    fn only_builds(&self, suffix: Suffix) -> bool {
        let mut symbols = self.table.suffix_symbols(suffix).enumerate();
        symbols.all(|(at, symbol)| at < MAX_JOINED && matches!(symbol, Symbol::Action(_)))
    }

    fn join(&mut self, upper: Suffix, lower: Suffix) -> Suffix {
        if let Some(&joined) = self.joined.get(&(upper, lower)) {
            return joined;
        }
        let symbols: Vec<_> = self.table.suffix_symbols(upper).collect();
        let joined = self.prepend(&symbols, lower);
        self.joined.insert((upper, lower), joined);
        joined
    }

    fn decision(&mut self, row: u32, token: Kind) -> u32 {
        if let Some(&decision) = self.decisions.get(&(row, token)) {
            return decision;
        }
        let productions = self.rows.rows[row as usize]
            .predicted(token)
            .map(|index| (index, self.state(self.productions[row as usize][index])))
            .collect();
        let decision = self.table.decisions.len() as u32;
        self.table.decisions.push(Decision { row, productions });
        self.decisions.insert((row, token), decision);
        decision
    }

    /// Puts each state's number, row and cells into one array, and makes each `State` its place.
    fn lay_out(self) -> Option<Table> {
        let Self { mut table, ops, mut first_ops, listed, .. } = self;
        let (count, width) = (first_ops.len(), table.width);
        first_ops.push(ops.len());
        let place = |number: usize| number * (width + 1) + first_ops[number] + 1;
        if place(count) >= word::ROOM as usize {
            return None;
        }
        let placed = |state: State| State(place(state.0 as usize) as u32);
        table.words = vec![0; place(count)];
        for number in 0..count {
            table.words[place(number) - 1] = number as u32;
            let cells = &ops[first_ops[number]..first_ops[number + 1]];
            for (to, &op) in table.words[place(number) + width..].iter_mut().zip(cells) {
                *to = match Op::decode(op) {
                    Op::Push(state) => Op::Push(placed(state)).encode(),
                    Op::Then(Then::Shift(state)) => Op::Then(Then::Shift(placed(state))).encode(),
                    Op::Then(Then::Go(state)) => Op::Then(Then::Go(placed(state))).encode(),
                    _ => op,
                };
            }
        }
        for (state, token, entry) in listed {
            table.words[place(state as usize) + token.index()] = entry;
        }
        let productions = table.decisions.iter_mut().flat_map(|decision| &mut decision.productions);
        for state in table.entries.iter_mut().chain(productions.map(|(_, state)| state)) {
            *state = placed(*state);
        }
        Some(table)
    }
}
