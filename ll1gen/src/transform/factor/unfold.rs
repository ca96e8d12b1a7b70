//! Unfolds the members of one nonterminal until one token tells its groups apart.

use rustc_hash::FxHashSet;

use super::budget::Allowance;
use super::members::{Group, Member, Members, common_markers};
use super::steps::Steps;
use crate::bnf::{NonterminalId, Symbol};
use crate::grammar::{Origin, TokenId};

/// What one attempt to settle a conflict may still spend, and what it has done.
pub(super) struct Attempt {
    /// In symbols copied.
    pub work_left: usize,
    /// A member that grows past this length will keep growing.
    max_length: usize,
    /// Whether a greedy token continues a construct even where factoring might keep both ways.
    is_greedy: bool,
    /// Each nonterminal that was unfolded, with a token that called for it.
    pub unfolded: Vec<(NonterminalId, TokenId)>,
    /// The tokens for which `is_greedy` dropped a member, and where that member ended.
    pub settled: Vec<(TokenId, Origin)>,
    /// The choices at which a preference dropped a member.
    pub preferences_used: Vec<Origin>,
}

impl Attempt {
    pub fn new(Allowance { work, max_length, .. }: Allowance, is_greedy: bool) -> Self {
        let (unfolded, settled, preferences_used) = Default::default();
        Self { work_left: work, max_length, is_greedy, unfolded, settled, preferences_used }
    }

    /// The members in groups that start differently and can each be advanced. `None` to give up.
    pub fn separate(&mut self, steps: &Steps<'_>, mut members: Members) -> Option<Vec<Group>> {
        loop {
            let size = members.iter().map(|member| member.items.len() + 4).sum();
            self.work_left = self.work_left.checked_sub(size)?;
            if members.iter().any(|member| member.items.len() > self.max_length) {
                return None;
            }
            if let Some(ranking) = steps.ranking() {
                members.sort_by(|a, b| a.choices.cmp(&b.choices));
                ranking.drop_beaten(&steps.sets, &mut members, &mut self.preferences_used);
            }
            let mut groups = steps.groups(members);
            if self.is_greedy {
                groups.iter_mut().for_each(|group| self.let_greedy_continue(steps, group));
            }
            if has_two_ways_to_be_empty(&groups) || !self.is_greedy && has_same_symbols(&groups) {
                return None;
            }
            let reasons = self.reasons_to_unfold(steps, &groups);
            if reasons.iter().all(Option::is_none) {
                let ranking = steps.ranking();
                let is_in_order = ranking.is_none_or(|r| r.place_rivals(&steps.sets, &mut groups));
                return is_in_order.then_some(groups);
            }
            members = Vec::new();
            for (group, reason) in groups.into_iter().zip(reasons) {
                let Some(role) = reason else {
                    members.extend(group.members);
                    continue;
                };
                let nonterminal = group.head?.nonterminal()?;
                let choices = steps.bnf.nonterminals[nonterminal].productions.len();
                let length = group.members.iter().map(|member| member.items.len()).sum::<usize>();
                self.work_left = self.work_left.checked_sub(choices * length)?;
                self.unfolded
                    .push((nonterminal, steps.bnf.alphabet.token(steps.sets.terminal(role))));
                members.extend(steps.unfold(nonterminal, &group.members));
            }
        }
    }

    /// For each group that must be unfolded now, a token that calls for it.
    fn reasons_to_unfold(&self, steps: &Steps<'_>, groups: &[Group]) -> Vec<Option<usize>> {
        let contested = steps.contested(groups);
        let height = |group: &Group| group.first.meets(&contested).then(|| steps.height(group));
        let heights: Vec<_> = groups.iter().map(height).collect();
        if let Some(&highest @ Some(_)) = heights.iter().max() {
            let token = |group: &Group| group.first.iter().find(|&token| contested.contains(token));
            return groups
                .iter()
                .zip(&heights)
                .map(|(group, &h)| token(group).filter(|_| h == highest))
                .collect();
        }
        let reason = |group: &Group| {
            group.head?;
            let clash = steps.clashes(&group.members).next().map(|(_, token)| token);
            let is_stuck = || {
                self.is_greedy && has_greedy_choice(steps, group)
                    || steps.advance(&group.members).is_none()
            };
            // The token is only for messages, and a group that reads nothing has none to give.
            clash.or_else(|| is_stuck().then(|| group.first.iter().next().unwrap_or(0)))
        };
        groups.iter().map(reason).collect()
    }

    /// Drops the members that end a construct before a greedy token that others go on with.
    fn let_greedy_continue(&mut self, steps: &Steps<'_>, group: &mut Group) {
        let Some(Symbol::Token(token)) = group.head else { return };
        if steps.greedy.contains(token.index()) {
            for index in early_builders(&group.members).into_iter().rev() {
                self.settled.push((token, group.members.remove(index).items[0].at));
            }
            group.origin = group.members[0].origin;
        }
    }
}

/// Whether some members end a construct before a greedy token that others go on with.
pub(super) fn has_greedy_choice(steps: &Steps<'_>, group: &Group) -> bool {
    group.first.meets(&steps.greedy) && !early_builders(&group.members).is_empty()
}

/// The indices of the members that build something before their head, if others do not.
fn early_builders(members: &[Member]) -> Vec<usize> {
    let common = common_markers(members);
    let builds = |member: &Member| {
        let mut markers = member.items[common..member.head_index()].iter();
        markers.any(|item| matches!(item.symbol, Symbol::Action(_, 0)))
    };
    let early_builders: Vec<_> =
        (0..members.len()).filter(|&index| builds(&members[index])).collect();
    if early_builders.len() < members.len() { early_builders } else { Vec::new() }
}

/// Whether two members differ only in their actions, so that no input tells them apart.
fn has_same_symbols(groups: &[Group]) -> bool {
    groups.iter().filter(|group| group.members.len() > 1).any(|group| {
        let mut seen = FxHashSet::default();
        let input = |member: &Member| {
            member.symbols().filter(|s| !matches!(s, Symbol::Action(..))).collect::<Vec<_>>()
        };
        !group.members.iter().all(|member| seen.insert(input(member)))
    })
}

/// Whether two members can be empty before one token.
fn has_two_ways_to_be_empty(groups: &[Group]) -> bool {
    let empty = Vec::from_iter(groups.iter().filter(|group| group.nullable > 0));
    let is_second = |(at, group): (usize, &&Group)| {
        group.nullable > 1 || empty[..at].iter().any(|earlier| earlier.passes.meets(&group.passes))
    };
    empty.iter().enumerate().any(is_second)
}
