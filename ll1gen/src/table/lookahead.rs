//! Proves how many tokens settle a decision. It follows only the inputs on which two of the
//! decision's productions are still alive, so it never lists all strings of that length.

use rustc_hash::{FxHashMap, FxHashSet};

use super::explorer::{Configuration, Explorer, Stack, Use};
use crate::bnf::NonterminalId;
use crate::grammar::{Lookahead, TokenId};
use crate::support::limits;
use crate::table::Decision;

/// How many nonterminals up the uses of a nonterminal are told apart.
const MAX_SPLITS: usize = 8;

/// The steps allowed for a first try at a proof, and for the full one.
pub(crate) const QUICK_PROOF_WORK: usize = 4_000;
const PROOF_WORK: usize = 400_000;
/// A brief proof, or a brief search for an ambiguity, gets this fraction of its steps.
pub(crate) const BRIEF: usize = 20;
/// After this many steps in all, each proof is brief. After the maximum, it is a brief first try.
pub(crate) const TOTAL_PROOF_WORK: usize = 2_000_000;
const MAX_PROOF_WORK: usize = 3_000_000;

/// What a decision needs.
#[derive(Clone, Debug)]
pub(crate) struct Need {
    pub lookahead: Lookahead,
    /// The longest run of tokens found that leaves two productions alive.
    pub undecided: Vec<TokenId>,
}

/// The lookahead that a decision is proved to need.
pub(crate) fn prove(explorer: &mut Explorer<'_>, decision: &Decision, is_brief: bool) -> Need {
    let work = match explorer.work {
        spent if spent > MAX_PROOF_WORK => QUICK_PROOF_WORK / BRIEF,
        spent if spent > TOTAL_PROOF_WORK || is_brief => PROOF_WORK / BRIEF,
        _ => PROOF_WORK,
    };
    need(explorer, decision, work)
}

/// A decision that cannot be proved within `work` steps is said to need `*`.
pub(crate) fn need(explorer: &mut Explorer<'_>, decision: &Decision, work: usize) -> Need {
    let productions = &explorer.table.bnf.nonterminals[decision.nonterminal].productions;
    let stacks = decision
        .productions
        .iter()
        .map(|&index| explorer.push_items(&productions[index].items, 0))
        .collect();
    let work_limit = explorer.work + work;
    let mut prover = LookaheadProver {
        explorer,
        first: &decision.tokens,
        work_limit,
        known: FxHashMap::default(),
        split: FxHashSet::default(),
    };
    prover.in_context(stacks, Some(decision.nonterminal), MAX_SPLITS)
}

/// The configurations of each production that is still alive.
type Alive = Vec<Vec<Configuration>>;

struct LookaheadProver<'e, 'a> {
    explorer: &'e mut Explorer<'a>,
    first: &'e [TokenId],
    work_limit: usize,
    /// The longest undecided run from each, for those that have one.
    known: FxHashMap<Alive, Vec<TokenId>>,
    split: FxHashSet<(Vec<Stack>, NonterminalId)>,
}

impl LookaheadProver<'_, '_> {
    /// What follows the nonterminal may differ from use to use, while the parser knows which use it
    /// is in. So if all uses together need many tokens, each is tried alone.
    fn in_context(
        &mut self,
        stacks: Vec<Stack>,
        within: Option<NonterminalId>,
        splits: usize,
    ) -> Need {
        let alive = stacks.iter().map(|&stack| vec![(stack, within)]).collect();
        let together = match self.longest_run(&alive, Some(self.first), limits::LOOKAHEAD) {
            Ok(undecided) => Need { lookahead: Lookahead::Tokens(undecided.len() + 1), undecided },
            Err(undecided) => Need { lookahead: Lookahead::Adaptive, undecided },
        };
        let can_run_out = stacks
            .iter()
            .any(|&stack| self.explorer.length(stack) < together.undecided.len() as u64);
        let Some(nonterminal) = within.filter(|_| {
            splits > 0
                && can_run_out
                && self.explorer.work <= self.work_limit
                && together.undecided.len() > 1
        }) else {
            return together;
        };
        let mut contexts: Vec<_> = (0..self.explorer.uses[nonterminal].len()).map(Some).collect();
        contexts.extend(self.explorer.table.bnf.starts.contains(&nonterminal).then_some(None));
        let mut worst = Need { lookahead: Lookahead::Tokens(1), undecided: Vec::new() };
        self.split.insert((stacks.clone(), nonterminal));
        for context in contexts {
            let (below, parent) = match context.map(|index| &self.explorer.uses[nonterminal][index])
            {
                Some(&Use { parent, after, .. }) => {
                    (self.explorer.push_items(after, 0), Some(parent))
                }
                None => (self.explorer.end(), None),
            };
            let deeper: Vec<_> = stacks.iter().map(|&stack| self.onto(stack, below)).collect();
            // A nonterminal that ends with itself comes back to a context that is being proved
            // already.
            if parent.is_some_and(|parent| self.split.contains(&(deeper.clone(), parent))) {
                continue;
            }
            let alone = self.in_context(deeper, parent, splits - 1);
            if alone.lookahead >= together.lookahead {
                return if self.explorer.work > self.work_limit { together } else { alone };
            }
            worst = std::cmp::max_by_key(worst, alone, |need| need.lookahead);
        }
        worst
    }

    fn onto(&mut self, stack: Stack, below: Stack) -> Stack {
        let symbols: Vec<_> = self.explorer.symbols(stack).collect();
        self.explorer.push(symbols.into_iter(), below)
    }

    /// The longest run of tokens that two productions both take. It is an error if it reaches
    /// `limit` tokens or the end of the input, or if the work runs out.
    fn longest_run(
        &mut self,
        alive: &Alive,
        only: Option<&[TokenId]>,
        limit: usize,
    ) -> Result<Vec<TokenId>, Vec<TokenId>> {
        if limit == 0 {
            return Err(Vec::new());
        }
        if let Some(run) = self.known.get(alive).filter(|_| only.is_none()) {
            return if run.len() < limit { Ok(run.clone()) } else { Err(run[..limit].to_vec()) };
        }
        let mut longest = Vec::new();
        for token in only.map_or_else(|| self.shared_tokens(alive), <[_]>::to_vec) {
            let after = alive
                .iter()
                .map(|configurations| self.explorer.step(configurations, token, self.work_limit));
            let mut after = after.collect::<Option<Alive>>().ok_or(Vec::new())?;
            after.retain(|configurations| !configurations.is_empty());
            if after.len() < 2 {
                continue;
            }
            let run = |rest: Vec<TokenId>| [vec![token], rest].concat();
            if self.explorer.table.bnf.is_end(token) {
                return Err(vec![token]);
            }
            let found = self.longest_run(&after, None, limit - 1).map(run).map_err(run)?;
            longest = std::cmp::max_by_key(found, longest, Vec::len);
        }
        if only.is_none() {
            self.known.insert(alive.clone(), longest.clone());
        }
        Ok(longest)
    }

    fn shared_tokens(&self, alive: &Alive) -> Vec<TokenId> {
        let sets = &self.explorer.table.sets;
        let (mut seen, mut shared) = (sets.nothing(), sets.nothing());
        for configurations in alive {
            let mut own = sets.nothing();
            configurations
                .iter()
                .for_each(|&configuration| _ = own.add(&self.explorer.candidates(configuration)));
            shared.add_common(&seen, &own);
            seen.add(&own);
        }
        sets.list(&shared)
    }
}
