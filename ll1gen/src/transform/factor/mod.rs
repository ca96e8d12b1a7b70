//! Factors common prefixes, also where they hide behind other nonterminals or in what follows a
//! nonterminal.
//!
//! ```text
//! stmt → assign | call              stmt      → NAME stmt.NAME
//! assign → NAME "=" expr @assign    stmt.NAME → "=" expr @assign | "(" ")" @call
//! call → NAME "(" ")" @call
//! ```
//!
//! A nonterminal is a set of *members*: the rests of productions that it could still be reading.
//! They are grouped by their first symbol, and what is left of each group is a new nonterminal.
//! Where two groups can start with one token, or a nonterminal could both end and go on at a token
//! that follows it (a *clash*), that nonterminal is *unfolded*: replaced by each of its productions.
//!
//! Unfolding need not end, so each attempt has a budget. One that fails is undone, and the
//! conflict stays where the author wrote it: for a message, for `%lookahead`, or for `%prefer`.

mod budget;
mod conditions;
mod members;
mod ranking;
mod round;
mod steps;
mod unfold;

use rustc_hash::{FxHashMap, FxHashSet};

use super::too_large;
use crate::bnf::{self, Bnf, NonterminalId, Production, Sets};
use crate::diagnostic::{Diagnostics, Refused};
use crate::grammar::{Grammar, Origin, TokenId};
use crate::support::sorted::{Order, distinct};
use crate::support::{graph, limits};
use budget::{Budget, LARGE_UNFOLDING};
use members::{Group, Member, Members};
use round::Round;
use steps::{Key, Steps};
use unfold::{Attempt, has_greedy_choice};

const MAX_ROUNDS: usize = 12;

/// A rule that had to be unfolded, for `show rewritten --steps`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Unfolding {
    /// The nonterminal that was being factored.
    pub within: NonterminalId,
    /// The nonterminal that was replaced there by its productions.
    pub unfolded: NonterminalId,
    /// A token that could not be decided without that.
    pub token: TokenId,
}

pub(crate) struct Factored {
    pub bnf: Bnf,
    pub unfoldings: Vec<Unfolding>,
    /// Where `%greedy` made a token continue a construct that factoring had opened up.
    pub settled: Vec<(TokenId, Origin)>,
    /// The choices between which `%prefer` decided, so that the loser is gone.
    pub preferences_used: Vec<Origin>,
    /// See [`crate::table::Table::unchecked_choices`].
    pub unchecked_choices: Vec<Origin>,
    /// The tokens that called for a large unfolding, and were left to lookahead.
    pub left_to_lookahead: Vec<TokenId>,
    /// Whether some attempt was undone.
    has_conflicts: bool,
}

pub(crate) struct FactorOptions<'a> {
    /// The tokens that continue a construct rather than follow it.
    pub greedy: &'a [TokenId],
    /// Whether the first alternative wins a tie even without a preference, so that factoring must
    /// not reorder rivals.
    pub keeps_order: bool,
    /// Whether to leave a conflict to lookahead rather than unfold far.
    pub prefers_lookahead: bool,
    /// The tokens for which to unfold far all the same.
    pub must_unfold: Vec<TokenId>,
    /// Operators of different levels that start with one of these are left to lookahead.
    pub kept_apart: Vec<TokenId>,
}

pub(crate) fn factor(
    grammar: &Grammar,
    old: &Bnf,
    options: &FactorOptions<'_>,
    diagnostics: &mut Diagnostics,
) -> Result<Factored, Refused> {
    factor_within(Budget::new(old), grammar, old, options, diagnostics)
}

/// Factors what is quick to factor, and then the result. A rule that is factored has one production
/// for each start, so it unfolds into far fewer members. That brings a long ladder of operators
/// within the budget.
pub(crate) fn in_two_stages(
    grammar: &Grammar,
    old: &Bnf,
    options: &FactorOptions<'_>,
    diagnostics: &mut Diagnostics,
) -> Result<Factored, Refused> {
    let first = factor_within(Budget::new(old).brief(), grammar, old, options, diagnostics)?;
    if !first.has_conflicts {
        return Ok(first);
    }
    let second = factor(grammar, &first.bnf, options, diagnostics)?;
    let is_written =
        |own: &&Unfolding| own.within.max(own.unfolded).index() < old.nonterminals.len();
    let unfoldings = first.unfoldings.iter().chain(&second.unfoldings).filter(is_written);
    Ok(Factored { unfoldings: distinct(unfoldings.copied()), ..second })
}

fn factor_within(
    budget: Budget,
    grammar: &Grammar,
    old: &Bnf,
    options: &FactorOptions<'_>,
    diagnostics: &mut Diagnostics,
) -> Result<Factored, Refused> {
    let is_reachable = old.reachable();
    // Inner nonterminals first, so that a conflict of theirs is known before an outer nonterminal
    // unfolds them.
    let inner_first = graph::components(&old.uses()).into_iter().flat_map(|g| g.into_iter().rev());
    let roots: Vec<_> = inner_first.filter(|&r| is_reachable[r]).map(NonterminalId::new).collect();
    let mut factorer = Factorer {
        steps: Steps::new(old, options.greedy.iter().copied(), &options.kept_apart),
        options,
        left_to_lookahead: Vec::new(),
        budget,
        failed: FxHashSet::default(),
        failed_copies: FxHashMap::default(),
        round: Round::default(),
    };
    // Only factoring shows that `"a" | "a" "b"` can end or go on at `"b"`. So go round again
    // until that teaches nothing new.
    for _ in 0..MAX_ROUNDS {
        let failed_clashes = factorer.steps.failed_clashes.len();
        factorer.round = Round::new(&mut factorer.steps, &roots);
        for &root in &roots {
            factorer.factor_nonterminal(root);
            if factorer.round.symbols > limits::SYMBOLS {
                let error = too_large(grammar, old.nonterminals[root].rule, "factoring");
                return Err(diagnostics.refuse(error));
            }
        }
        let (steps, bnf) = (&mut factorer.steps, &factorer.round.bnf);
        let mut has_learnt = steps.learn_open_ends(Sets::new(bnf).open_ends(bnf));
        if let Some(ranking) = steps.ranking.as_mut().filter(|r| r.extensions.is_none()) {
            ranking.extensions = Some(bnf::extensions(grammar, old, bnf));
            has_learnt = true;
            // The round so far served only to learn those, so it does not count.
            factorer.budget = budget;
        }
        if steps.failed_clashes.len() > failed_clashes && !factorer.failed.is_empty() {
            factorer.failed.clear();
        } else if !has_learnt {
            break;
        }
    }
    let Round { bnf, unfoldings, settled, preferences_used, unchecked_choices, .. } =
        factorer.round;
    Ok(Factored {
        bnf,
        unfoldings: distinct(unfoldings),
        settled,
        preferences_used,
        unchecked_choices,
        left_to_lookahead: distinct(factorer.left_to_lookahead),
        has_conflicts: !factorer.failed.is_empty(),
    })
}

struct Factorer<'a> {
    steps: Steps<'a>,
    options: &'a FactorOptions<'a>,
    left_to_lookahead: Vec<TokenId>,
    budget: Budget,
    /// The members of attempts that failed.
    failed: FxHashSet<Key>,
    /// By the original of a copy, and where the members of an attempt are written: the first copy
    /// in which that failed.
    failed_copies: FxHashMap<(NonterminalId, Vec<Origin>), NonterminalId>,
    round: Round,
}

/// Why an attempt was undone.
enum Failure {
    /// It met an ambiguity, or ran out of its budget.
    GaveUp,
    /// It worked, but lookahead is the smaller way.
    LeftToLookahead,
}

impl Factorer<'_> {
    fn factor_nonterminal(&mut self, root: NonterminalId) {
        self.round.pending.push((root, self.steps.start(root)));
        while let Some((nonterminal, mut members)) = self.round.pending.pop()
            && self.round.symbols <= limits::SYMBOLS
        {
            if let Some(ranking) = self.steps.ranking() {
                ranking.drop_beaten(
                    &self.steps.sets,
                    &mut members,
                    &mut self.round.preferences_used,
                );
            }
            let mut productions = Vec::new();
            for rivals in self.rivals(members) {
                productions.extend(self.settle(rivals));
            }
            self.round.set(nonterminal, productions);
        }
    }

    /// The members in sets such that only members of one set can start with the same token. Where
    /// they are ranked, a token that can follow counts for those that can be empty.
    fn rivals(&self, members: Members) -> Vec<Members> {
        let members = conditions::split(&self.steps.sets, members);
        let mut groups = self.steps.groups(members.clone());
        if let Some(ranking) = self.steps.ranking() {
            for group in groups.iter_mut().filter(|group| group.nullable > 0) {
                let after = group.after(&self.steps.sets, ranking.follow());
                group.first.add(&after);
            }
        }
        let contested = self.steps.contested(&groups);
        if contested.is_empty() {
            return groups.into_iter().map(|group| group.members).collect();
        }
        let (mut owners, mut pairs) = (FxHashMap::default(), Vec::new());
        for (index, group) in groups.iter().enumerate() {
            let tokens = group.first.iter().filter(|&token| contested.contains(token));
            pairs.extend(tokens.map(|token| (*owners.entry(token).or_insert(index), index)));
            pairs.dedup();
        }
        let mut clusters = graph::clusters(groups.len(), pairs);
        clusters.order_by(|cluster| groups[cluster[0]].head.is_none() && cluster.len() == 1);
        let in_order = |cluster: Vec<usize>| {
            let mut places = Vec::new();
            cluster.iter().for_each(|&at| places.extend_from_slice(&groups[at].places));
            places.sort_unstable();
            places.into_iter().map(|place| members[place].clone()).collect()
        };
        clusters.into_iter().map(in_order).collect()
    }

    /// The productions for one set of rivals.
    fn settle(&mut self, members: Members) -> Vec<Production> {
        let groups = self.steps.groups(members.clone());
        let clashes: Vec<_> = match groups.as_slice() {
            [only] if self.can_advance(only) => return vec![self.production(&only.members)],
            [only] => self.steps.clashes(&only.members).map(|(clash, _)| clash).collect(),
            _ => Vec::new(),
        };
        let key = self.steps.key(&members);
        if !self.failed.contains(&key) {
            let modes = if self.steps.greedy.is_empty() { &[false][..] } else { &[false, true] };
            for &is_greedy in modes {
                match self.attempt(&members, is_greedy) {
                    Ok(productions) => return productions,
                    Err(Failure::LeftToLookahead) => break,
                    Err(Failure::GaveUp) => {}
                }
            }
        }
        if clashes.is_empty() {
            self.failed.insert(key);
        }
        self.steps.failed_clashes.extend(clashes);
        let is_preferred = |member: &Member| self.steps.bnf.is_preferred(member.origin);
        let is_alike = |a: &Member, b: &Member| {
            (a.head(), is_preferred(a)) == (b.head(), is_preferred(b))
                && a.leading_conditions().eq(b.leading_conditions())
        };
        let runs: Vec<&[Member]> = match self.options.keeps_order || self.steps.ranking().is_some()
        {
            true => members.chunk_by(is_alike).collect(),
            false => groups.iter().map(|group| group.members.as_slice()).collect(),
        };
        let mut productions = Vec::new();
        for run in runs {
            let size = if self.steps.advance(run).is_some() { run.len() } else { 1 };
            productions.extend(run.chunks(size).map(|members| self.production(members)));
        }
        productions
    }

    fn can_advance(&self, group: &Group) -> bool {
        let is_single = group.members.len() == 1;
        self.steps.clashes(&group.members).next().is_none()
            && (is_single || self.steps.advance(&group.members).is_some())
    }

    /// Unfolds these members, and all nonterminals that follow from them, until no conflict is
    /// left. If that fails, all is as it was.
    fn attempt(&mut self, members: &Members, is_greedy: bool) -> Result<Vec<Production>, Failure> {
        let is_optional = members.iter().all(|member| self.steps.bnf.is_preferred(member.origin));
        let root = self.steps.root;
        // What `%greedy` drops after a failure must not differ between copies.
        let copy = self.steps.bnf.nonterminals[root].copy.filter(|_| self.steps.greedy.is_empty());
        let place = copy
            .map(|(original, _)| (original, Vec::from_iter(members.iter().map(|own| own.origin))));
        let failed_in = place.as_ref().and_then(|place| self.failed_copies.get(place));
        let allowance =
            self.budget.allowance(is_optional, failed_in.is_some_and(|&own| own != root));
        let mut attempt = Attempt::new(allowance, is_greedy);
        let outer_pending = std::mem::take(&mut self.round.pending);
        let before = self.round.checkpoint();

        let mut productions = self.unfolded(members.clone(), &mut attempt);
        while productions.is_some()
            && let Some((nonterminal, members)) = self.round.pending.pop()
        {
            let inner = self.unfolded(members, &mut attempt);
            let added = self.round.checkpoint().nonterminals - before.nonterminals;
            match inner.filter(|_| added <= allowance.nonterminals) {
                Some(inner) => self.round.set(nonterminal, inner),
                None => productions = None,
            }
        }

        let round = &mut self.round;
        round.pending = outer_pending;
        self.budget.spend(is_optional, allowance.work - attempt.work_left);
        let Some(productions) = productions else {
            round.go_back(before);
            if let Some(place) = place {
                self.failed_copies.entry(place).or_insert(root);
            }
            return Err(Failure::GaveUp);
        };
        // What `%greedy` has dropped must stay dropped, or the language would depend on a budget.
        let is_large = round.checkpoint().symbols - before.symbols > LARGE_UNFOLDING;
        if self.options.prefers_lookahead
            && is_large
            && !is_optional
            && attempt.settled.is_empty()
            && let Some(&(_, token)) = attempt.unfolded.first()
            && !self.options.must_unfold.contains(&token)
        {
            round.go_back(before);
            self.left_to_lookahead.push(token);
            return Err(Failure::LeftToLookahead);
        }
        let (within, mut seen) = (self.steps.root, FxHashSet::default());
        let unfolded = attempt.unfolded.into_iter().filter(|&(unfolded, _)| seen.insert(unfolded));
        round.unfoldings.extend(unfolded.map(|(unfolded, token)| Unfolding {
            within,
            unfolded,
            token,
        }));
        round.settled.extend(attempt.settled);
        round.preferences_used.extend(attempt.preferences_used);
        Ok(productions)
    }

    fn unfolded(&mut self, members: Members, attempt: &mut Attempt) -> Option<Vec<Production>> {
        let groups = attempt.separate(&self.steps, members)?;
        let production =
            |group: &Group| Production { origin: group.origin, ..self.production(&group.members) };
        Some(groups.iter().map(production).collect())
    }

    /// The production for members with one head: all that they share, then a nonterminal for the
    /// rest.
    fn production(&mut self, members: &[Member]) -> Production {
        let origin = members[0].origin;
        if let [only] = members
            && self.steps.is_settled(only)
        {
            return Production::clone(only);
        }
        let mut items = Vec::new();
        let mut rests = members.to_vec();
        loop {
            let (shared, after) = self.steps.advance(&rests).expect("the members can advance");
            items.extend(shared);
            let Steps { sets, greedy, .. } = &self.steps;
            let unchecked_choices =
                self.steps.ranking().map(|ranking| ranking.unchecked_choices(sets, greedy, &rests));
            self.round.unchecked_choices.extend(unchecked_choices.into_iter().flatten());
            let mut groups = self.steps.groups(after.clone());
            match groups.as_mut_slice() {
                [Group { head: None, members, .. }] => items.extend(&members[0].items),
                // A greedy token may have to drop some of these, which is a nonterminal's job.
                [only] if self.can_advance(only) && !has_greedy_choice(&self.steps, only) => {
                    rests = std::mem::take(&mut only.members);
                    continue;
                }
                _ => items.extend(self.round.remainder(&self.steps, after)),
            }
            return Production { items, origin };
        }
    }
}
