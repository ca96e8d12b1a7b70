//! Finds the best parse of the rest of the input, by trying productions in order.
//!
//! Whatever a cell starts on top of a pushed state is a *call*. Once all ways through a call have
//! been tried, its ends are known, in order of preference, and a later call of the same thing at
//! the same token goes straight to them. So the work is linear where calls have few ends, and also
//! where the grammar is very ambiguous but early productions succeed. It is cubic at worst.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::follow::Follow;
use super::question::{Question, Undecided};
use super::stack_set::Letter;
use crate::lex::Kind;
use crate::parse::{Budget, Work};
use crate::table::{State, Symbol, Table, Then};

/// What is to be parsed on top of a stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Goal {
    State(State),
    Decision(u32),
}

/// An index that stands for nothing.
const NIL: u32 = u32::MAX;

/// Where one parse stands, but for its goal.
#[derive(Clone, Copy)]
struct Branch {
    /// The index of the next token.
    at: u32,
    /// The index of the call that it is in.
    call: u32,
    /// The index of the last of its choices in that call.
    choices: u32,
}

struct Call {
    /// The state in which its first caller goes on, and that caller's call and choices.
    resume: State,
    caller: u32,
    choices: u32,
    /// The list of its ends so far.
    first_end: u32,
    last_end: u32,
    is_exhausted: bool,
}

#[derive(Clone, Copy)]
struct End {
    at: u32,
    choices: u32,
    next: u32,
}

/// A list of choices, which shares its parts with other lists.
#[derive(Clone, Copy)]
enum Choices {
    Production { before: u32, index: u32 },
    Joined { before: u32, after: u32 },
}

/// What to do when all that came after it has failed.
enum Fallback {
    /// Try the production at this position of a decision.
    Production { decision: u32, position: u32, branch: Branch },
    /// Go on from this end of an exhausted call.
    End { end: u32, resume: State, branch: Branch },
    /// Note that this call has no more ends.
    Exhausted(u32),
}

#[derive(Default)]
struct Backtracker {
    calls: Vec<Call>,
    /// By what is called, and at which token.
    memo: FxHashMap<(Goal, u32), u32>,
    ends: Vec<End>,
    choices: Vec<Choices>,
    fallbacks: Vec<Fallback>,
    /// Where parses can meet: a goal or the end, with a token and a call. The first to come wins.
    visited: FxHashSet<(Option<Goal>, u32, u32)>,
}

/// The production at each decision of the best parse of `tokens`, which end with the end.
pub(super) fn parse(
    table: &Table,
    driver: &[State],
    question: Question,
    tokens: &[Kind],
    budget: &Budget<'_>,
) -> Result<Vec<u32>, Undecided> {
    let (mut backtracker, follow) = (Backtracker::default(), Follow::new(&table.grammar));
    let mut branch = Branch { at: 0, call: NIL, choices: NIL };
    driver.iter().for_each(|&state| backtracker.enter(state, &mut branch));
    let goal = match question {
        Question::Production { decision } => Goal::Decision(decision),
        Question::Reading { state } => Goal::State(state),
    };
    let (mut next, mut pushed, mut furthest) = (Some(goal), Vec::new(), 0);
    while budget.spent(Work::Backtracking) < budget.allowances.max_backtracking(furthest)
        && !budget.is_interrupted()
    {
        budget.spend(Work::Backtracking, 1);
        furthest = furthest.max(branch.at as usize);
        next = match next {
            None => match backtracker.fallbacks.pop().ok_or(Undecided::Invalid)? {
                Fallback::Exhausted(call) => {
                    backtracker.calls[call as usize].is_exhausted = true;
                    None
                }
                Fallback::Production { decision, position, branch: saved } => {
                    branch = saved;
                    Some(backtracker.choose(table, decision, position, &mut branch))
                }
                Fallback::End { end, resume, branch: saved } => {
                    branch = saved;
                    backtracker.skip_to(end, resume, &mut branch)
                }
            },
            Some(Goal::Decision(decision)) => backtracker
                .visit(next, branch)
                .then(|| backtracker.choose(table, decision, 0, &mut branch)),
            Some(Goal::State(state)) => {
                let token = tokens[branch.at as usize];
                pushed.clear();
                let then = table.read_cell(state, token, |state| {
                    // A state of actions alone would keep a list from being a loop in one call.
                    pushed.extend(table.symbols(state).find_map(Letter::of).map(|_| state));
                });
                match then {
                    Then::Accept => return Ok(backtracker.productions(branch.choices)),
                    Then::Fail => None,
                    Then::Soft => unreachable!("the readings of tokens are settled"),
                    Then::Pop if !may_end_before(table, &follow, state, token) => None,
                    Then::Pop => {
                        pushed.iter().for_each(|&state| backtracker.enter(state, &mut branch));
                        backtracker.leave(&mut branch)
                    }
                    Then::Go(next) => backtracker.call(&pushed, Goal::State(next), &mut branch),
                    Then::Predict(id) => backtracker.call(&pushed, Goal::Decision(id), &mut branch),
                    Then::Shift(next) => {
                        branch.at += 1;
                        backtracker.call(&pushed, Goal::State(next), &mut branch)
                    }
                }
            }
        };
    }
    Err(Undecided::TooCostly)
}

/// For a state that lets the token pass. Without this check, each wrong end of the innermost call
/// would become an end of all the calls around it.
fn may_end_before(table: &Table, follow: &Follow, state: State, token: Kind) -> bool {
    table.symbols(state).all(|symbol| match symbol {
        Symbol::Nonterminal(empty) => follow.contains(empty, token),
        _ => true,
    })
}

/// A method that gives an `Option<Goal>` gives what to parse next, or `None` to fall back.
impl Backtracker {
    /// Takes the production at `position` of a decision, and notes the next as a fallback.
    fn choose(&mut self, table: &Table, decision: u32, position: u32, branch: &mut Branch) -> Goal {
        let mut productions = table.decision(decision).productions().skip(position as usize);
        let (index, state) = productions.next().expect("only a production that exists is noted");
        if productions.next().is_some() {
            let position = position + 1;
            self.fallbacks.push(Fallback::Production { decision, position, branch: *branch });
        }
        branch.choices =
            self.add(Choices::Production { before: branch.choices, index: index as u32 });
        Goal::State(state)
    }

    /// Starts `goal` on top of the `pushed` states, of which there may be none.
    fn call(&mut self, pushed: &[State], goal: Goal, branch: &mut Branch) -> Option<Goal> {
        let Some((&resume, lower)) = pushed.split_last() else { return Some(goal) };
        lower.iter().for_each(|&state| self.enter(state, branch));
        let new = self.calls.len() as u32;
        match self.memo.entry((goal, branch.at)) {
            Entry::Vacant(entry) => {
                entry.insert(new);
                self.fallbacks.push(Fallback::Exhausted(new));
            }
            Entry::Occupied(entry) => {
                // A call that is not exhausted has matched nothing, and is made again after itself.
                let known = &self.calls[*entry.get() as usize];
                if known.is_exhausted {
                    return self.skip_to(known.first_end, resume, branch);
                }
            }
        }
        self.enter(resume, branch);
        Some(goal)
    }

    fn enter(&mut self, resume: State, branch: &mut Branch) {
        let Branch { at, call: caller, choices } = *branch;
        *branch = Branch { at, call: self.calls.len() as u32, choices: NIL };
        let (first_end, last_end) = (NIL, NIL);
        self.calls.push(Call { resume, caller, choices, first_end, last_end, is_exhausted: false });
    }

    /// Ends the branch's call.
    fn leave(&mut self, branch: &mut Branch) -> Option<Goal> {
        if !self.visit(None, *branch) {
            return None;
        }
        let (call, end) = (&mut self.calls[branch.call as usize], self.ends.len() as u32);
        self.ends.push(End { at: branch.at, choices: branch.choices, next: NIL });
        match std::mem::replace(&mut call.last_end, end) {
            NIL => call.first_end = end,
            last => self.ends[last as usize].next = end,
        }
        let Call { resume, caller, choices, .. } = *call;
        *branch =
            Branch { at: branch.at, call: caller, choices: self.join(choices, branch.choices) };
        Some(Goal::State(resume))
    }

    /// Steps over an exhausted call to one of its ends, and notes the next as a fallback.
    fn skip_to(&mut self, end: u32, resume: State, branch: &mut Branch) -> Option<Goal> {
        let End { at, choices, next } = *self.ends.get(end as usize)?;
        if next != NIL {
            self.fallbacks.push(Fallback::End { end: next, resume, branch: *branch });
        }
        *branch = Branch { at, call: branch.call, choices: self.join(branch.choices, choices) };
        Some(Goal::State(resume)).filter(|&goal| self.visit(Some(goal), *branch))
    }

    fn visit(&mut self, goal: Option<Goal>, branch: Branch) -> bool {
        self.visited.insert((goal, branch.at, branch.call))
    }

    fn join(&mut self, before: u32, after: u32) -> u32 {
        match (before, after) {
            (NIL, only) | (only, NIL) => only,
            _ => self.add(Choices::Joined { before, after }),
        }
    }

    fn add(&mut self, choices: Choices) -> u32 {
        self.choices.push(choices);
        self.choices.len() as u32 - 1
    }

    /// The indices of the productions in a list of choices.
    fn productions(&self, choices: u32) -> Vec<u32> {
        let (mut productions, mut pending) = (Vec::new(), vec![choices]);
        while let Some(choices) = pending.pop() {
            match self.choices.get(choices as usize) {
                None => debug_assert_eq!(choices, NIL),
                Some(&Choices::Joined { before, after }) => pending.extend([before, after]),
                Some(&Choices::Production { before, index }) => {
                    productions.push(index);
                    pending.push(before);
                }
            }
        }
        productions.reverse();
        productions
    }
}
