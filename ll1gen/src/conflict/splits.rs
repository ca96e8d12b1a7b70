//! Finds where a literal of `%split` stays whole, although the rules would take it in parts too.
//!
//! ```text
//! f < a < b >> ( c )      a shift, or a call with the type `a<b>`
//! ```
//!
//! No decision of the table shows this, since tokens are settled before alternatives are.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::context::contexts;
use super::subject::Subject;
use crate::bnf::NonterminalId;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Grammar, Lookahead, Origin, Split, TokenId};
use crate::table::Table;
use crate::table::explorer::{Explorer, Stack};

/// The steps allowed for each fork in each round. Those that need few do not wait for the others.
const FORK_WORK: [usize; 3] = [3_000, 30_000, 300_000];
/// The steps allowed for one literal.
const TOTAL_WORK: usize = 2_500_000;
/// How many of a decision's tokens are tried.
const TOKENS: usize = 3;
/// How many ways to a nonterminal are tried where the literal comes at once, as its parts may need
/// some nesting.
const CONTEXTS: usize = 4;

/// Where two parses of one input part: two productions of a nonterminal, each with its first token.
struct Fork {
    nonterminal: NonterminalId,
    productions: [usize; 2],
    /// One token twice, or the whole literal and its first character.
    tokens: [TokenId; 2],
    /// Which of the ways to the nonterminal, from the shortest.
    context: usize,
}

/// Two parses of one input, of which the first reads the literal whole.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    stacks: [Stack; 2],
    is_past_literal: bool,
}

enum Found {
    Input(Vec<TokenId>),
    Nothing,
}

struct Searcher<'a> {
    explorer: Explorer<'a>,
    whole: TokenId,
    /// Each way to read the literal as several tokens.
    parts: Vec<Vec<TokenId>>,
    /// Whether the parser falls back on the parts, so that only an input that both take counts.
    tries_both: bool,
}

impl Subject<'_> {
    /// A note for each literal for which a bounded search finds such a place. This takes long.
    pub(super) fn explain_splits(&self, diagnostics: &mut Diagnostics) {
        let grammar = self.grammar;
        let tries_both = grammar.has_preferences() || grammar.lookahead() == Lookahead::Adaptive;
        for split in &grammar.splits {
            let table = self.unfactored_table();
            let (explorer, parts) = (Explorer::new(table), parts(grammar, split));
            let mut searcher = Searcher { explorer, whole: split.whole, parts, tries_both };
            let Some((fork, input)) = searcher.find(forks(table, split)) else { continue };
            let productions = &table.bnf.nonterminals[fork.nonterminal].productions;
            let places = fork.productions.map(|index| productions[index].origin);
            diagnostics.push(self.stays_whole(split, places, &input, tries_both));
        }
    }

    fn stays_whole(
        &self,
        split: &Split,
        places: [Origin; 2],
        input: &[TokenId],
        tries_both: bool,
    ) -> Diagnostic {
        let [whole, first] = [split.whole, split.first].map(|token| self.words(&[token]));
        let message =
            format!("`%split` leaves {whole} whole at a place where {first} could stand too");
        let (input, rule) = (self.input(input), self.grammar.name(places[1].rule));
        let note = match tries_both {
            true => format!(
                "{input} is valid both ways; tokens are settled first, so neither `%prefer` nor \
                 the order of alternatives counts"
            ),
            false => format!("{whole} wins at the end of {input}, even if the input then fails"),
        };
        Diagnostic::new(Code::SettledBySplit, split.span, message)
            .label(places[1].span, format!("this part of `{rule}` loses"))
            .note(note)
    }
}

/// The first character, and then the rest if that is a literal, which may be split again.
fn parts(grammar: &Grammar, split: &Split) -> Vec<Vec<TokenId>> {
    let text = |token: TokenId| grammar.tokens[token].literal();
    let (mut found, mut head, mut next) = (Vec::new(), Vec::new(), Some(split));
    while let Some(split) = next {
        head.push(split.first);
        let rest = grammar.tokens[split.whole].expect_literal().chars().skip(1).collect::<String>();
        let mut tokens = (0..grammar.tokens.len()).map(TokenId::new);
        let Some(rest) = tokens.find(|&token| text(token) == Some(&rest)) else { break };
        found.push([&head[..], &[rest]].concat());
        next = grammar.splits.iter().find(|other| other.whole == rest);
    }
    found
}

fn forks(table: &Table, split: &Split) -> Vec<Fork> {
    let mut forks = Vec::new();
    let mut add = |nonterminal, tokens: [TokenId; 2], context| {
        for whole in table.predicted(nonterminal, tokens[0]) {
            let others = table.predicted(nonterminal, tokens[1]).filter(|&other| other != whole);
            forks.extend(others.map(|other| Fork {
                nonterminal,
                productions: [whole, other],
                tokens,
                context,
            }));
        }
    };
    for (nonterminal, _) in NonterminalId::enumerate(&table.bnf.nonterminals) {
        (0..CONTEXTS).for_each(|context| add(nonterminal, [split.whole, split.first], context));
    }
    for decision in &table.decisions {
        decision
            .tokens
            .iter()
            .take(TOKENS)
            .for_each(|&token| add(decision.nonterminal, [token; 2], 0));
    }
    forks
}

impl Searcher<'_> {
    fn find(&mut self, mut forks: Vec<Fork>) -> Option<(Fork, Vec<TokenId>)> {
        for work in FORK_WORK {
            for fork in std::mem::take(&mut forks) {
                if self.explorer.work > TOTAL_WORK {
                    return None;
                }
                match self.follow(&fork, work) {
                    Some(Found::Input(input)) => return Some((fork, input)),
                    Some(Found::Nothing) => {}
                    None => forks.push(fork),
                }
            }
        }
        None
    }

    /// Follows both parses from the fork, shortest inputs first.
    /// `None` if the work runs out.
    fn follow(&mut self, fork: &Fork, work: usize) -> Option<Found> {
        let Some((prefix, stacks)) = self.reach(fork) else { return Some(Found::Nothing) };
        let limit = self.explorer.work + work;
        // Each pair, with the step before it and the token that led from that.
        let mut steps = vec![(Pair { stacks, is_past_literal: false }, 0, fork.tokens[0])];
        let (mut open, mut seen) =
            (BinaryHeap::from([(Reverse((true, 0)), 0_u64, 0)]), FxHashSet::default());
        while let Some((_, length, step)) = open.pop() {
            let pair @ Pair { stacks: [a, b], is_past_literal } = steps[step].0;
            if is_past_literal && (a == b || !self.tries_both) {
                let path = std::iter::successors(Some(step), |&at| Some(steps[at].1));
                let mut input: Vec<_> =
                    path.take_while(|&at| at != 0).map(|at| steps[at].2).collect();
                input.extend(prefix.iter().rev());
                input.reverse();
                let rest: Vec<_> = self.explorer.symbols(a).filter(|_| self.tries_both).collect();
                input.extend(
                    self.explorer.shortest.input(&self.explorer.table.bnf, rest.into_iter()),
                );
                return Some(Found::Input(input));
            }
            for (token, next) in self.moves(pair, (step == 0).then_some(fork.tokens), limit)? {
                // Parses that have met again part at a fork of their own, if at all.
                if (next.is_past_literal || next.stacks[0] != next.stacks[1]) && seen.insert(next) {
                    let [a, b] = next.stacks.map(|stack| self.explorer.length(stack));
                    let estimate = (length + 1).saturating_add(a.max(b));
                    open.push((
                        Reverse((!next.is_past_literal, estimate)),
                        length + 1,
                        steps.len(),
                    ));
                    steps.push((next, step, token));
                }
            }
        }
        Some(Found::Nothing)
    }

    /// The input before a fork, and the stack of each production there.
    fn reach(&mut self, fork: &Fork) -> Option<(Vec<TokenId>, [Stack; 2])> {
        let (table, sets) = (self.explorer.table, &self.explorer.table.sets);
        let items = fork
            .productions
            .map(|index| &table.bnf.nonterminals[fork.nonterminal].productions[index].items);
        // A production that does not start with its token is empty, and the token must follow.
        let mut follower = None;
        for (flow, token) in items.map(|items| sets.of(items)).into_iter().zip(fork.tokens) {
            if !sets.terminals(&flow.first).contains(token.index()) {
                let mut roles = table.follow[fork.nonterminal].iter();
                follower =
                    Some(roles.find(|&role| {
                        sets.terminal(role) == token && flow.passes.contains(role)
                    })?);
            }
        }
        let ways = contexts(&mut self.explorer, fork.nonterminal, follower, fork.context + 1);
        let context = ways.into_iter().nth(fork.context)?;
        Some((context.prefix, items.map(|items| self.explorer.push_items(items, context.below))))
    }

    /// Each token that both parses can take, with where it leads. `None` if the work runs out.
    fn moves(
        &mut self,
        pair: Pair,
        only: Option<[TokenId; 2]>,
        limit: usize,
    ) -> Option<Vec<(TokenId, Pair)>> {
        let [mut shared, other] = pair.stacks.map(|stack| self.explorer.candidates((stack, None)));
        let mut readings = Vec::new();
        if !pair.is_past_literal && shared.contains(self.whole.index()) {
            readings.extend(self.parts.iter().map(|parts| (self.whole, parts.clone())));
        }
        shared.keep(&other);
        readings.extend(shared.iter().map(TokenId::new).map(|token| (token, vec![token])));
        readings.retain(|(token, parts)| only.is_none_or(|only| only == [*token, parts[0]]));

        let mut moves = Vec::new();
        for (token, parts) in readings {
            let whole = self.explorer.step(&[(pair.stacks[0], None)], token, limit)?;
            let split = parts.iter().try_fold(vec![(pair.stacks[1], None)], |before, &part| {
                self.explorer.step(&before, part, limit)
            })?;
            self.explorer.work += whole.len() * split.len();
            let is_past_literal = pair.is_past_literal || parts.len() > 1;
            let stacks = whole.iter().flat_map(|a| split.iter().map(|b| [a.0, b.0]));
            moves.extend(stacks.map(|stacks| (token, Pair { stacks, is_past_literal })));
        }
        Some(moves)
    }
}
