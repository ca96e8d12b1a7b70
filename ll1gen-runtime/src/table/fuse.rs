//! Turns rows into states and cells, so that the driver needs about one look-up a token.

use rustc_hash::FxHashMap;

use super::rows::{Rows, Symbol};
use super::states::{Cell, Decision, State, Suffix, Table, Then};
use crate::lexeme::Kind;

/// A cell expands no more rows than this, so that long chains of rules fuse in linear time.
const MAX_EXPANSIONS: usize = 16;
const EMPTY: Suffix = 0;

pub(crate) fn fuse(rows: Rows) -> Table {
    let mut fuser = Fuser {
        table: Table { width: rows.spellings.len(), ..Table::default() },
        rows: &rows,
        suffixes: FxHashMap::default(),
        state_of: vec![None],
        productions: Vec::new(),
        decisions: FxHashMap::default(),
        joined: FxHashMap::default(),
        listed: Vec::new(),
    };
    fuser.table.links.push((Symbol::Release, EMPTY));
    for row in &rows.rows {
        let suffixes = row.productions.iter().map(|p| fuser.prepend(&p.symbols, EMPTY)).collect();
        fuser.productions.push(suffixes);
    }
    for &(_, row) in &rows.entries {
        let whole = fuser.prepend(&[Symbol::Row(row), Symbol::Token(Kind::END)], EMPTY);
        let state = fuser.state(whole);
        fuser.table.entries.push(state);
    }
    // Making cells finds more states.
    while let Some(&suffix) = fuser.table.suffix_of.get(fuser.table.default_cells.len()) {
        fuser.add_cells(suffix);
    }
    let Fuser { mut table, listed, .. } = fuser;
    table.offsets = vec![0; table.suffix_of.len() * table.width];
    listed.into_iter().for_each(|(index, offset)| table.offsets[index] = offset);
    Table { rows, ..table }
}

struct Fuser<'a> {
    table: Table,
    rows: &'a Rows,
    suffixes: FxHashMap<(Symbol, Suffix), Suffix>,
    /// By suffix. Only those that a cell leads to become states.
    state_of: Vec<Option<State>>,
    /// By row and production.
    productions: Vec<Vec<Suffix>>,
    decisions: FxHashMap<(u32, Kind), u32>,
    joined: FxHashMap<(Suffix, Suffix), Suffix>,
    /// The entries of `table.offsets` that are not 0.
    listed: Vec<(usize, u16)>,
}

impl Fuser<'_> {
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

    fn symbols(&self, suffix: Suffix) -> impl Iterator<Item = Symbol> {
        let link = |suffix: Suffix| (suffix != EMPTY).then(|| self.table.links[suffix as usize]);
        std::iter::successors(link(suffix), move |&(_, rest)| link(rest)).map(|(symbol, _)| symbol)
    }

    fn add_cells(&mut self, suffix: Suffix) {
        let row_start = self.table.default_cells.len() * self.table.width;
        let default = self.table.cells.len();
        self.table.default_cells.push(default as u32);
        let cell = self.cell(suffix, Kind::INVALID);
        self.table.cells.push(cell);
        let soft_words = self.rows.soft.iter().flatten().map(|soft| soft.word);
        for token in self.telling_tokens(suffix).into_iter().chain(soft_words) {
            let cell = self.cell_for_word(suffix, token);
            if cell != self.table.cells[default] {
                if self.table.cells.last() != Some(&cell) {
                    self.table.cells.push(cell);
                }
                let offset = self.table.cells.len() - 1 - default;
                self.listed.push((row_start + token.index(), offset as u16));
            }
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
                Symbol::Row(index) => {
                    let row = &self.rows.rows[index as usize];
                    tokens.extend(&row.first);
                    expansions += 1;
                    match row.predicted(Kind::INVALID).next() {
                        Some(default) if expansions <= MAX_EXPANSIONS => {
                            pending.push(self.productions[index as usize][default]);
                        }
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
    fn cell_for_word(&mut self, suffix: Suffix, token: Kind) -> Cell {
        let Some(soft) = self.rows.soft(token) else { return self.cell(suffix, token) };
        let ask = Cell { then: Then::Soft, ..Cell::default() };
        let as_keyword = self.cell(suffix, soft.keyword);
        let cell =
            if as_keyword.then == Then::Fail { self.cell(suffix, soft.name) } else { as_keyword };
        if matches!(cell.then, Then::Shift | Then::Fail) { cell } else { ask }
    }

    /// Follows the suffix as a textbook parser would, until it takes the token or cannot go on.
    fn cell(&mut self, mut suffix: Suffix, token: Kind) -> Cell {
        let mut cell = Cell::default();
        let mut pushes = [EMPTY; Cell::MAX_PUSHES];
        let (mut pushed, mut expansions) = (0, 0);
        cell.then = loop {
            if suffix == EMPTY {
                if pushed == 0 {
                    break Then::Pop;
                }
                pushed -= 1;
                suffix = pushes[pushed];
            }
            let (symbol, rest) = self.table.links[suffix as usize];
            match symbol {
                Symbol::Action(_) if usize::from(cell.action_count) == Cell::MAX_ACTIONS => {
                    break Then::Go;
                }
                Symbol::Row(_) if pushed == Cell::MAX_PUSHES || expansions == MAX_EXPANSIONS => {
                    break Then::Go;
                }
                _ => suffix = rest,
            }
            match symbol {
                Symbol::Token(Kind::END) if token == Kind::END => break Then::Accept,
                Symbol::Token(wanted) if wanted == token => break Then::Shift,
                Symbol::Token(_) => return Cell::default(),
                Symbol::Reject(rejected) if rejected == token => return Cell::default(),
                Symbol::Reject(_) => {}
                Symbol::Hold(depth) => break Then::Hold(depth),
                Symbol::Release => break Then::Release,
                Symbol::Action(action) => {
                    cell.actions[usize::from(cell.action_count)] = action;
                    cell.action_count += 1;
                }
                Symbol::Row(row) => {
                    expansions += 1;
                    if rest != EMPTY {
                        pushes[pushed] = rest;
                        pushed += 1;
                    }
                    let mut predicted = self.rows.rows[row as usize].predicted(token);
                    match (predicted.next(), predicted.next()) {
                        (None, _) => return Cell::default(),
                        (Some(only), None) => suffix = self.productions[row as usize][only],
                        (Some(_), Some(_)) => {
                            cell.next = State(self.decision(row, token));
                            break Then::Predict;
                        }
                    }
                }
            }
        };
        if !matches!(cell.then, Then::Pop | Then::Predict | Then::Accept) {
            while pushed > 0 && self.only_builds(suffix) {
                pushed -= 1;
                suffix = self.join(suffix, pushes[pushed]);
            }
            cell.next = self.state(suffix);
        }
        for &below in &pushes[..pushed] {
            cell.pushes[usize::from(cell.push_count)] = self.state(below);
            cell.push_count += 1;
        }
        cell
    }

    /// Whether the suffix is just a few actions. Joined to what is below, it saves a look-up.
    fn only_builds(&self, suffix: Suffix) -> bool {
        let mut symbols = self.symbols(suffix).enumerate();
        symbols.all(|(at, symbol)| at < Cell::MAX_ACTIONS && matches!(symbol, Symbol::Action(_)))
    }

    fn join(&mut self, upper: Suffix, lower: Suffix) -> Suffix {
        if let Some(&joined) = self.joined.get(&(upper, lower)) {
            return joined;
        }
        let symbols: Vec<_> = self.symbols(upper).collect();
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
}
