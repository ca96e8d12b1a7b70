//! Runs the table over made-up tokens, taking every production that a token predicts.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::bnf::{Guard, Item, LevelId, NonterminalId, Shortest, Symbol, TokenSet};
use crate::grammar::TokenId;
use crate::table::Table;

/// A parser's stack, without actions. Equal stacks have one number, and 0 is the empty one.
pub(crate) type Stack = usize;

/// A stack, and if it is only the top of one, the nonterminal that ends where it runs out.
pub(crate) type Configuration = (Stack, Option<NonterminalId>);

/// A place where a nonterminal is used.
pub(crate) struct Use<'a> {
    pub parent: NonterminalId,
    pub before: &'a [Item],
    pub item: Item,
    pub after: &'a [Item],
}

struct Link {
    top: Symbol,
    below: Stack,
    /// The fewest tokens that use the stack up.
    length: u64,
}

pub(crate) struct Explorer<'a> {
    pub table: &'a Table,
    pub shortest: Shortest,
    /// By nonterminal.
    pub uses: Vec<Vec<Use<'a>>>,
    links: Vec<Link>,
    stacks: FxHashMap<(Symbol, Stack), Stack>,
    /// How many steps have been taken in all. Every search sets itself a limit by this.
    pub work: usize,
}

impl<'a> Explorer<'a> {
    pub fn new(table: &'a Table) -> Self {
        let mut uses: Vec<Vec<_>> = table.bnf.nonterminals.iter().map(|_| Vec::new()).collect();
        for (parent, nonterminal) in NonterminalId::enumerate(&table.bnf.nonterminals) {
            for items in nonterminal.productions.iter().map(|production| &production.items) {
                for (index, &item) in items.iter().enumerate() {
                    if let Symbol::Nonterminal(used) = item.symbol {
                        uses[used].push(Use {
                            parent,
                            before: &items[..index],
                            item,
                            after: &items[index + 1..],
                        });
                    }
                }
            }
        }
        let links = vec![Link { top: Symbol::Token(table.bnf.end_token()), below: 0, length: 0 }];
        Self {
            table,
            shortest: Shortest::new(&table.bnf),
            uses,
            links,
            stacks: FxHashMap::default(),
            work: 0,
        }
    }

    pub fn push(
        &mut self,
        symbols: impl DoubleEndedIterator<Item = Symbol>,
        below: Stack,
    ) -> Stack {
        symbols.rev().filter(|symbol| !matches!(symbol, Symbol::Action(..))).fold(
            below,
            |below, top| {
                self.work += 1;
                *self.stacks.entry((top, below)).or_insert_with(|| {
                    let length = self.links[below]
                        .length
                        .saturating_add(self.shortest.length([top]).unwrap_or(0));
                    self.links.push(Link { top, below, length });
                    self.links.len() - 1
                })
            },
        )
    }

    pub fn push_items(&mut self, items: &[Item], below: Stack) -> Stack {
        self.push(items.iter().map(|item| item.symbol), below)
    }

    /// The stack that holds only the end of the input.
    pub fn end(&mut self) -> Stack {
        self.push([Symbol::Token(self.table.bnf.end_token())].into_iter(), 0)
    }

    pub fn symbols(&self, stack: Stack) -> impl Iterator<Item = Symbol> {
        let stacks = std::iter::successors(Some(stack), |&stack| Some(self.links[stack].below));
        stacks.take_while(|&stack| stack != 0).map(|stack| self.links[stack].top)
    }

    pub fn length(&self, stack: Stack) -> u64 {
        self.links[stack].length
    }

    /// At least the tokens that a configuration can take.
    pub fn candidates(&self, (stack, within): Configuration) -> TokenSet {
        let sets = &self.table.sets;
        let mut roles = sets.nothing();
        let can_run_out = self.symbols(stack).all(|symbol| match symbol {
            Symbol::Token(token) => {
                sets.insert_token(&mut roles, token);
                false
            }
            Symbol::Nonterminal(nonterminal) => {
                let flow = sets.nonterminal(nonterminal);
                roles.add(&flow.first);
                flow.is_nullable()
            }
            _ => true,
        });
        if let (true, Some(nonterminal)) = (can_run_out, within) {
            roles.add(&self.table.follow[nonterminal]);
        }
        sets.terminals(&roles)
    }

    /// Every configuration that can result from taking a token. `None` if `work` passes the limit.
    pub fn step(
        &mut self,
        from: &[Configuration],
        token: TokenId,
        work_limit: usize,
    ) -> Option<Vec<Configuration>> {
        let table = self.table;
        let mut pending: Vec<_> = from.iter().map(|&configuration| (configuration, None)).collect();
        let (mut after, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(state @ ((stack, within), stopped)) = pending.pop() {
            self.work += 1;
            if self.work > work_limit {
                return None;
            }
            if !seen.insert(state) {
                continue;
            }
            let Link { top, below, .. } = self.links[stack];
            match (stack, within, top) {
                (0, None, _) => {}
                (0, Some(nonterminal), _) => {
                    if table.bnf.starts.contains(&nonterminal) {
                        pending.push(((self.end(), None), stopped));
                    }
                    for index in 0..self.uses[nonterminal].len() {
                        let Use { parent, after, .. } = self.uses[nonterminal][index];
                        pending.push(((self.push_items(after, 0), Some(parent)), stopped));
                    }
                }
                (.., Symbol::Token(wanted)) if wanted != table.bnf.alphabet.token(token) => {}
                (.., Symbol::Token(_)) => {
                    after.push((self.push(promises(table, token), below), within))
                }
                (.., Symbol::Nonterminal(nonterminal)) => {
                    self.work += table.predictions[nonterminal].len() / 16;
                    for index in table.predicted(nonterminal, token) {
                        let stack = self.push_items(
                            &table.bnf.nonterminals[nonterminal].productions[index].items,
                            below,
                        );
                        pending.push(((stack, within), stopped));
                    }
                }
                (.., marker) => pending
                    .extend(pass(table, marker, stopped, token).map(|s| ((below, within), s))),
            }
        }
        after.sort_unstable();
        after.dedup();
        Some(after)
    }
}

/// Passes a marker on the way to `token`. `stopped` is the loosest level at which an operand has
/// ended since the last token. Gives that as it is afterwards, or `None` if the marker bars the
/// way.
pub(crate) fn pass(
    table: &Table,
    marker: Symbol,
    stopped: Option<LevelId>,
    token: TokenId,
) -> Option<Option<LevelId>> {
    let alphabet = &table.bnf.alphabet;
    let Symbol::Guard(guard, level) = marker else {
        return marker.condition().is_none_or(|own| alphabet.allows(own, token)).then_some(stopped);
    };
    let is_stopped = stopped.is_some_and(|stop| table.bnf.stops(stop, level));
    match guard {
        Guard::Operator => (!is_stopped).then_some(stopped),
        Guard::Stop => Some(if is_stopped { stopped } else { Some(level) }),
        Guard::NonAssoc => {
            (!table.bnf.levels[level].tokens.contains(&alphabet.token(token))).then_some(stopped)
        }
    }
}

/// What comes on top of the stack once a terminal is taken.
pub(crate) fn promises(
    table: &Table,
    terminal: TokenId,
) -> impl DoubleEndedIterator<Item = Symbol> {
    table.bnf.alphabet.promises(terminal).iter().map(|&own| Symbol::Condition(own))
}
