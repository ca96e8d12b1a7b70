//! Parses a short input by backtracking over a table, to get the trees for a message.

use ll1gen_runtime::Span;
use ll1gen_runtime::internal::{Kind, Lexeme, TreeSink};

use crate::bnf::{Action, LevelId, NonterminalId, Symbol};
use crate::grammar::{Origin, RuleId, TokenId};
use crate::table::Table;
use crate::table::explorer::{pass, promises};
use crate::tree::{Label, Step, Tree};

/// How many steps one search may take.
const MAX_WORK: usize = 100_000;

/// A parse in progress.
#[derive(Clone)]
pub(super) struct Derivation {
    /// What is still to be read, the next symbol last, each with the rule that it stands in.
    stack: Vec<(Symbol, RuleId)>,
    /// The tokens and actions so far.
    done: Vec<Symbol>,
    /// How many of those are a token or make a node.
    nodes: usize,
    /// Each production that was taken: its index, and where it is written.
    choices: Vec<(usize, Origin)>,
    /// The index of the next token.
    at: usize,
    /// See [`pass`].
    stopped: Option<LevelId>,
}

/// Tries the ways to parse an input one after the other, the earliest productions first.
pub(super) struct Search<'a, 'i> {
    table: &'a Table,
    /// Its last token is the end of the input.
    input: &'i [TokenId],
    /// The nodes of the tree that is wanted, children first. `None` if any tree will do.
    wanted: Option<Vec<Label>>,
    pending: Vec<Derivation>,
    pub work: usize,
}

impl<'a, 'i> Search<'a, 'i> {
    pub fn new(table: &'a Table, start: NonterminalId, input: &'i [TokenId]) -> Self {
        let rule = table.bnf.nonterminals[start].rule;
        let stack = [Symbol::Token(table.bnf.end_token()), Symbol::Nonterminal(start)];
        let (done, nodes, choices, at, stopped) = Default::default();
        let stack = stack.map(|symbol| (symbol, rule)).into();
        let pending = vec![Derivation { stack, done, nodes, choices, at, stopped }];
        Self { table, input, wanted: None, pending, work: 0 }
    }

    /// Two trees that part where `nonterminal` takes either production at the token at `index`.
    pub fn parting_at(
        &mut self,
        (nonterminal, productions): (NonterminalId, [usize; 2]),
        index: usize,
    ) -> Option<[Tree<'a>; 2]> {
        let is_there = |parse: &Derivation| {
            parse.at == index
                && parse.stack.last().map(|top| top.0) == Some(Symbol::Nonterminal(nonterminal))
        };
        loop {
            let parse = self.next(is_there)?;
            if !is_there(&parse) {
                continue;
            }
            let others = std::mem::take(&mut self.pending);
            let trees = productions.map(|production| {
                self.pending = vec![self.expanded(parse.clone(), production)];
                self.next(|_| false).map(|whole| self.tree(&whole))
            });
            if let [Some(first), Some(second)] = trees {
                return Some([first, second]);
            }
            // The nonterminal may come up again at this token.
            self.pending = others;
            self.branch(parse, nonterminal);
        }
    }

    /// The choices that make each of two trees, up to the first in which they differ. The table
    /// must not be factored, so that its actions come in the order of the nodes.
    pub fn first_difference(mut self, trees: &[Tree<'_>; 2]) -> Option<[(usize, Origin); 2]> {
        let start = self.pending.clone();
        let mut found: Vec<Vec<(usize, Origin)>> = Vec::new();
        for tree in trees {
            let left = |step| if let Step::Leave(label) = step { Some(label) } else { None };
            (self.wanted, self.pending) =
                (Some(tree.walk().filter_map(left).collect()), start.clone());
            let mut parses = std::iter::from_fn(|| self.next(|_| false));
            found.push(parses.find(|parse| !found.contains(&parse.choices))?.choices);
        }
        found[0].iter().zip(&found[1]).find(|(a, b)| a != b).map(|(&a, &b)| [a, b])
    }

    /// The tree of the next way to parse the input.
    pub fn next_tree(&mut self) -> Option<Tree<'a>> {
        self.next(|_| false).map(|whole| self.tree(&whole))
    }

    /// The next parse that is complete, or at which `pauses` says to stop.
    fn next(&mut self, pauses: impl Fn(&Derivation) -> bool) -> Option<Derivation> {
        while self.work < MAX_WORK {
            let mut parse = self.pending.pop()?;
            self.work += 1;
            let Some(&(symbol, _)) = parse.stack.last().filter(|_| !pauses(&parse)) else {
                return Some(parse);
            };
            match symbol {
                Symbol::Nonterminal(nonterminal) => self.branch(parse, nonterminal),
                _ if self.takes(&mut parse, symbol) => self.pending.push(parse),
                _ => {}
            }
        }
        None
    }

    /// Queues the parse with each production that the next token predicts.
    fn branch(&mut self, parse: Derivation, nonterminal: NonterminalId) {
        let mut predicted = self.table.predicted(nonterminal, self.input[parse.at]);
        let Some(first) = predicted.next() else { return };
        for other in predicted.rev() {
            self.work += (parse.stack.len() + parse.choices.len()) / 16;
            self.pending.push(self.expanded(parse.clone(), other));
        }
        self.pending.push(self.expanded(parse, first));
    }

    fn expanded(&self, mut parse: Derivation, index: usize) -> Derivation {
        let Some((Symbol::Nonterminal(id), user)) = parse.stack.pop() else {
            unreachable!("only a nonterminal is expanded")
        };
        let nonterminal = &self.table.bnf.nonterminals[id];
        let production = &nonterminal.productions[index];
        let rule = if nonterminal.is_shared { user } else { production.origin.rule };
        parse.choices.push((index, Origin { rule, ..production.origin }));
        let rule_of = |at: Origin| if nonterminal.is_shared { user } else { at.rule };
        parse
            .stack
            .extend(production.items.iter().rev().map(|item| (item.symbol, rule_of(item.at))));
        parse
    }

    /// Passes the token or marker on top of the stack, if the input and the wanted tree allow it.
    fn takes(&self, parse: &mut Derivation, symbol: Symbol) -> bool {
        let token = self.input[parse.at];
        let wanted = self.wanted.as_ref().map(|labels| labels.get(parse.nodes).copied());
        let (_, rule) = parse.stack.pop().expect("the symbol is on top");
        let is_wanted = match symbol {
            Symbol::Token(own) if own != self.table.bnf.alphabet.token(token) => return false,
            Symbol::Token(own) => {
                (parse.at, parse.stopped) = (parse.at + 1, None);
                parse.stack.extend(promises(self.table, token).map(|promise| (promise, rule)));
                let is_end = own == self.table.bnf.end_token();
                wanted.is_none_or(|label| label.map_or(is_end, |l| matches!(l, Label::Token(_))))
            }
            Symbol::Action(action, _) => match self.table.bnf.actions[action] {
                Action::Build(plan, _) => {
                    wanted.is_none_or(|l| l == Some(Label::Alternative(plan)))
                }
                Action::Regroup(..) => wanted.is_none_or(|label| label == Some(Label::Group)),
                Action::Keep(..) | Action::Discard(_) => return true,
            },
            _ => {
                let stopped = pass(self.table, symbol, parse.stopped, token);
                return stopped.map(|stopped| parse.stopped = stopped).is_some();
            }
        };
        parse.done.push(symbol);
        parse.nodes += 1;
        is_wanted
    }

    /// The span of each token in it is the token's index in the input.
    fn tree(&self, parse: &Derivation) -> Tree<'a> {
        let (mut tree, mut count) = (Tree::new(&self.table.bnf.actions), 0);
        for &symbol in &parse.done[..parse.done.len() - 1] {
            match symbol {
                Symbol::Token(token) => {
                    let kind = Kind::declared(token.index() as u32);
                    tree.shift(Lexeme::new(kind, Span::new(count..count + 1)));
                    count += 1;
                }
                Symbol::Action(action, depth) => {
                    tree.hold(depth.into());
                    tree.act(action.index() as u16, 0);
                    tree.release();
                }
                _ => unreachable!("only tokens and actions are noted"),
            }
        }
        tree
    }
}
