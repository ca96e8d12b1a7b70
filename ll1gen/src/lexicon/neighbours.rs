//! Which tokens can come next to each other in a valid input, and short inputs in which they do.

use ll1gen_runtime::Span;

use super::soft::SoftTokens;
use crate::bnf::{Bnf, NonterminalId, Role, Sets, Symbol, TokenSet};
use crate::grammar::{Grammar, TokenId};
use crate::shape::names::is_keyword;

/// An example has no more tokens than this.
const MAX_EXAMPLE: usize = 14;

pub(crate) struct Neighbours {
    /// By token: those that can come right after it. The end of the input stands for its start too.
    next: Vec<TokenSet>,
    /// Each place at which a token can be followed by itself: as a closer, as a prefix, or because
    /// it is written twice. An infix operator before the same prefix, as in `a - -b`, is none.
    pub(super) doubled: Vec<Doubled>,
}

pub(super) struct Doubled {
    pub token: TokenId,
    pub span: Span,
    /// For a prefix: all that can start its rule.
    pub rivals: Option<TokenSet>,
}

impl Neighbours {
    pub fn new(bnf: &Bnf) -> Self {
        let sets = Sets::new(bnf);
        let (follow, is_reachable) = (sets.follow(bnf), bnf.reachable());
        let (mut next, mut doubled) = (vec![sets.nothing(); bnf.alphabet.token_count], Vec::new());
        let tokens = |terminals: &TokenSet| match bnf.alphabet.has_conditions() {
            true => sets.set_of(sets.token_list(terminals)),
            false => terminals.clone(),
        };
        for &start in &bnf.starts {
            next[bnf.end_token()].add(&tokens(&sets.nonterminal(start).first));
        }
        let reachable =
            NonterminalId::enumerate(&bnf.nonterminals).filter(|&(id, _)| is_reachable[id]);
        for (id, nonterminal) in reachable {
            for production in &nonterminal.productions {
                for (index, item) in production.items.iter().enumerate() {
                    let Symbol::Token(token) = item.symbol else { continue };
                    let mut rest = sets.of(&production.items[index + 1..]);
                    if rest.is_nullable() {
                        rest.first.add_common(&follow[id], &rest.passes);
                    }
                    rest.first = tokens(&rest.first);
                    next[token].add(&rest.first);
                    if !rest.first.contains(token.index()) {
                        continue;
                    }
                    let mut after = production.items[index + 1..].iter().map(|item| item.symbol);
                    let is_first = index == production.head_index();
                    let rivals = match after.find(|symbol| !symbol.is_marker()) {
                        None if !is_first => None,
                        Some(next) if next == item.symbol => None,
                        Some(next) if is_first && next == Symbol::Nonterminal(id) => {
                            Some(tokens(&sets.nonterminal(id).first))
                        }
                        _ => continue,
                    };
                    doubled.push(Doubled { token, span: item.at.span, rivals });
                }
            }
        }
        Self { next, doubled }
    }

    pub fn can_follow(&self, first: TokenId, second: TokenId) -> bool {
        self.next[first].contains(second.index())
    }

    /// The spellings of the tokens, as the lexer gives them, that can come right before any of
    /// these. Where most keywords can, it is `~` and the others, so that a new keyword changes
    /// nothing.
    pub fn tokens_before(
        &self,
        grammar: &Grammar,
        soft: &SoftTokens,
        next: &[TokenId],
    ) -> Vec<String> {
        let precedes = |token| next.iter().any(|&own| self.can_follow(token, own));
        let tokens = TokenId::enumerate(grammar.lexed_tokens()).map(|(id, _)| id);
        let (before, others): (Vec<_>, Vec<_>) =
            tokens.partition(|&id| soft.readings(id).any(precedes));
        let keywords = |all: &[TokenId]| {
            all.iter().filter(|&&id| grammar.tokens[id].literal().is_some_and(is_keyword)).count()
        };
        let (sign, listed) = if keywords(&others) < keywords(&before) {
            (Some("~".into()), others)
        } else {
            (None, before)
        };
        sign.into_iter().chain(listed.into_iter().map(|id| grammar.tokens[id].spelling())).collect()
    }

    /// A token after which `token` can come and `rival` never can. For the start of the input it is
    /// the end.
    pub fn only_before(&self, token: TokenId, rival: TokenId) -> Option<TokenId> {
        let mut all = TokenId::enumerate(&self.next).map(|(before, _)| before);
        all.find(|&before| self.can_follow(before, token) && !self.can_follow(before, rival))
    }
}

/// Some tokens in a row.
#[derive(Clone, Copy)]
struct Run {
    len: usize,
    tokens: [TokenId; MAX_EXAMPLE],
}

/// How much of a pair of tokens has been seen: none, the first just now, or both.
const STAGES: usize = 3;
/// By the stage before and the stage after: the shortest run that leads from one to the other.
type Runs = [[Option<Run>; STAGES]; STAGES];

/// The shortest text of any rule in which `second` comes right after `first`, if there is a short one.
pub(super) fn example(bnf: &Bnf, first: TokenId, second: TokenId) -> Option<Vec<TokenId>> {
    let empty = Run { len: 0, tokens: [first; MAX_EXAMPLE] };
    let of_token = |token| {
        let (mut runs, run) = (Runs::default(), Run { len: 1, tokens: [token; MAX_EXAMPLE] });
        (runs[0][0], runs[2][2]) = (Some(run), Some(run));
        runs[0][1] = (token == first).then_some(run);
        runs[1][2] = (token == second).then_some(run);
        runs
    };
    let nothing: Runs = std::array::from_fn(|a| std::array::from_fn(|b| (a == b).then_some(empty)));
    let (mut best, mut has_changed) = (vec![Runs::default(); bnf.nonterminals.len()], true);
    while std::mem::take(&mut has_changed) {
        // Rules mostly use those after them.
        for (id, nonterminal) in NonterminalId::enumerate(&bnf.nonterminals).rev() {
            for production in &nonterminal.productions {
                let runs = production.symbols().fold(nothing, |before, symbol| match symbol {
                    Symbol::Token(token) => join(&before, &of_token(token)),
                    Symbol::Nonterminal(inner) => join(&before, &best[inner]),
                    _ => before,
                });
                for (known, run) in best[id].iter_mut().flatten().zip(runs.iter().flatten()) {
                    has_changed |= run.is_some_and(|run| keep_shorter(known, run));
                }
            }
        }
    }
    let rules = best.iter().zip(&bnf.nonterminals).filter(|(_, rule)| rule.role == Role::Rule);
    let shortest = rules.filter_map(|(runs, _)| runs[0][2]).min_by_key(|run| run.len)?;
    Some(shortest.tokens[..shortest.len].into())
}

fn join(before: &Runs, after: &Runs) -> Runs {
    let mut joined = Runs::default();
    for (from, row) in before.iter().enumerate() {
        for (head, tails) in
            row.iter().zip(after).filter_map(|(head, tails)| Some((head.as_ref()?, tails)))
        {
            for (to, tail) in tails.iter().enumerate() {
                let Some(tail) = tail.filter(|tail| head.len + tail.len <= MAX_EXAMPLE) else {
                    continue;
                };
                let mut run = Run { len: head.len + tail.len, ..*head };
                run.tokens[head.len..run.len].copy_from_slice(&tail.tokens[..tail.len]);
                keep_shorter(&mut joined[from][to], run);
            }
        }
    }
    joined
}

/// Says whether `run` was the shorter.
fn keep_shorter(known: &mut Option<Run>, run: Run) -> bool {
    let is_shorter = known.is_none_or(|known| run.len < known.len);
    if is_shorter {
        *known = Some(run);
    }
    is_shorter
}
