//! Finds the best parse of some tokens, by trying productions in order.
//!
//! The work is linear where calls have few ends, and also where the grammar is very ambiguous but
//! early productions succeed. It is cubic at worst, in the longest run of tokens without brackets.

use rustc_hash::FxHashMap;

use super::NIL;
use super::calls::{Branch, Call, Calls, End, Goal};
use super::choices::{ChoiceList, Choices};
use super::memo::Callee;
use super::outlook::Outlook;
use super::stretch::cut_at_closer;
use crate::lex::Kind;
use crate::parse::{Tokens, Work};
use crate::predict::question::Undecided;
use crate::pushdown::{Automaton, Letter};
use crate::table::{State, Symbol, Table, Then};

/// The allowances are looked at after so many rounds.
const CHECK_INTERVAL: u64 = 16;

/// What to do when all that came after it has failed.
struct Fallback {
    branch: Branch,
    /// How many calls were open.
    calls: u32,
    retry: Retry,
}

enum Retry {
    /// Try the productions of a decision from this position on.
    Production { decision: u32, position: u32 },
    /// Go on from this end of an exhausted call.
    End { end: u32, resume: State },
}

/// What the search must know of a state, or of a decision and the state under it.
#[derive(Clone, Copy)]
struct Shape {
    /// See [`cut_at_closer`].
    cut: Option<(State, State, Kind)>,
    /// A state of actions alone would keep a list from being a loop in one call.
    has_letters: bool,
}

/// A method that gives an `Option<Goal>` gives what to parse next, or `None` to fall back.
struct Search<'a> {
    table: &'a Table,
    tokens: &'a [Kind],
    outlook: Outlook<'a>,
    branch: Branch,
    calls: Calls,
    choices: Choices,
    fallbacks: Vec<Fallback>,
    /// By a decision or `NIL`, and a state.
    shapes: FxHashMap<(u32, State), Shape>,
    pushed: Vec<State>,
}

/// The production at each decision of the best parse of `kinds` from these states, the top last.
pub(super) fn parse(
    &Tokens { table, budget, .. }: &Tokens<'_>,
    automaton: &mut Automaton,
    states: &[State],
    kinds: &[Kind],
) -> Result<Vec<u32>, Undecided> {
    let (choices, fallbacks, shapes, pushed, frames) = Default::default();
    let calls = Calls::new(kinds.len());
    let outlook = Outlook { table, budget, automaton, frames };
    let branch = Branch { at: 0, call: NIL, choices: ChoiceList::default() };
    let mut search =
        Search { table, tokens: kinds, outlook, branch, calls, choices, fallbacks, shapes, pushed };
    // The lowest state accepts, so nothing comes back to the call that it is in.
    [states[0]].iter().chain(&states[..states.len() - 1]).for_each(|&state| search.enter(state));
    let mut next = Some(Goal::State(states[states.len() - 1]));

    let max_steps = budget.granted(budget.allowances.backtracking);
    let max_bytes = budget.granted(budget.allowances.backtracking_bytes);
    let has_room = |search: &Search<'_>| {
        budget.spent(Work::Backtracking) < max_steps
            && search.bytes() as u64 <= max_bytes
            && !budget.is_interrupted()
    };
    for round in 0_u64.. {
        if round % CHECK_INTERVAL == 0 && !has_room(&search) {
            break;
        }
        budget.spend(Work::Backtracking, 1);
        next = match next {
            None => {
                let fallback = search.fallbacks.pop().ok_or(Undecided::Invalid)?;
                search.fall_back(fallback)
            }
            Some(goal @ Goal::Decision(id)) => {
                search.visit(goal).then(|| search.choose(id, 0)).flatten()
            }
            Some(Goal::State(state)) => match search.run(state) {
                Ok(next) => next,
                Err(Accepted) => return Ok(search.choices.productions(search.branch.choices)),
            },
        };
    }
    Err(Undecided::TooCostly)
}

/// The parse has taken all tokens.
struct Accepted;

impl Search<'_> {
    /// Runs the cell of a state for the next token.
    fn run(&mut self, state: State) -> Result<Option<Goal>, Accepted> {
        if let Some((inside, rest, closer)) = self.shape(None, state).cut {
            return Ok(self.call(rest, Goal::State(inside), closer));
        }
        let (token, mut pushed) =
            (self.tokens[self.branch.at as usize], std::mem::take(&mut self.pushed));
        pushed.clear();
        let then = self.table.read_cell(state, token, |state| pushed.push(state));
        pushed.retain(|&state| self.shape(None, state).has_letters);
        let next = match then {
            Then::Accept => return Err(Accepted),
            Then::Fail => None,
            Then::Soft => unreachable!("the readings of tokens are settled"),
            Then::Pop => self.may_end_before(state, token).then(|| self.leave()).flatten(),
            Then::Go(next) => self.start(&pushed, Goal::State(next)),
            Then::Predict(decision) => self.start(&pushed, Goal::Decision(decision)),
            Then::Shift(next) => {
                self.branch.at += 1;
                self.start(&pushed, Goal::State(next))
            }
        };
        self.pushed = pushed;
        Ok(next)
    }

    /// Takes the first likely production from `position` on, and notes any others as a fallback.
    fn choose(&mut self, decision: u32, position: usize) -> Option<Goal> {
        let likely = self.outlook.productions(decision, &self.tokens[self.branch.at as usize..]);
        let productions = self.table.decision(decision).productions().enumerate().skip(position);
        let mut productions = productions.filter(|(_, (index, _))| likely.may_have(*index as u32));
        let (_, (index, state)) = productions.next()?;
        if let Some((position, _)) = productions.next() {
            self.note(Retry::Production { decision, position: position as u32 });
        }
        self.branch.choices = self.choices.with(self.branch.choices, index as u32);
        Some(Goal::State(state))
    }

    /// Starts `goal` on top of the `pushed` states, of which there may be none.
    fn start(&mut self, pushed: &[State], goal: Goal) -> Option<Goal> {
        let Some((&resume, lower)) = pushed.split_last() else { return Some(goal) };
        lower.iter().for_each(|&state| self.enter(state));
        // Factoring may have put a decision between an opener and the state with its closer.
        if let Goal::Decision(decision) = goal
            && let Some((inside, rest, closer)) = self.shape(Some(decision), resume).cut
        {
            return self.call(rest, Goal::State(inside), closer);
        }
        self.call(resume, goal, Kind::END)
    }

    /// `closer` is as in [`Callee`].
    fn call(&mut self, resume: State, goal: Goal, closer: Kind) -> Option<Goal> {
        let (caller, callee) = (self.branch, Callee { goal: goal.number(), closer });
        self.enter(resume);
        if let Some(first_end) = self.calls.known_ends(callee, &mut self.outlook) {
            self.calls.open.pop();
            self.branch = caller;
            return self.skip_to(first_end, resume);
        }
        self.calls.open[self.branch.call as usize].callee = callee;
        Some(goal)
    }

    fn enter(&mut self, resume: State) {
        self.outlook.budget.spend(Work::Backtracking, 1);
        let call = Call::new(resume, self.branch, self.fallbacks.len() as u32, self.now());
        (self.branch.call, self.branch.choices) =
            (self.calls.open.len() as u32, Default::default());
        self.calls.open.push(call);
    }

    /// Ends the branch's call.
    fn leave(&mut self) -> Option<Goal> {
        let Branch { at, call, choices: inner } = self.branch;
        let Call { callee, resume, caller, choices, fallbacks, .. } =
            self.calls.open[call as usize];
        let tokens = &self.tokens[at as usize..];
        if callee.closer != Kind::END {
            if self.table.grammar.kind_of(tokens[0]) != callee.closer {
                return None;
            }
            // Every other way through the brackets would end here too.
            self.fallbacks.truncate(fallbacks as usize);
            self.calls.open.truncate(call as usize + 1);
        } else if !self.calls.visit_end(self.branch, self.fallbacks.len())
            || !self.calls.is_wanted(call, tokens, &mut self.outlook)
        {
            return None;
        }
        self.calls.add_end(call, at, inner);
        if self.fallbacks.len() == fallbacks as usize {
            self.calls.exhaust(call, self.now());
        }
        self.branch = Branch { at, call: caller, choices: self.choices.join(choices, inner) };
        Some(Goal::State(resume))
    }

    /// Steps over an exhausted call to one of its ends, and notes the next as a fallback.
    fn skip_to(&mut self, end: u32, resume: State) -> Option<Goal> {
        let End { at, choices, next } = *self.calls.ends.get(end as usize)?;
        if next != NIL {
            self.note(Retry::End { end: next, resume });
        }
        let choices = self.choices.join(self.branch.choices, choices);
        self.branch = Branch { at, choices, ..self.branch };
        Some(Goal::State(resume)).filter(|&goal| self.visit(goal))
    }

    fn note(&mut self, retry: Retry) {
        let calls = self.calls.open.len() as u32;
        self.fallbacks.push(Fallback { branch: self.branch, calls, retry });
    }

    fn fall_back(&mut self, Fallback { branch, calls, retry }: Fallback) -> Option<Goal> {
        self.calls.exhaust(calls, self.now());
        self.branch = branch;
        match retry {
            Retry::Production { decision, position } => self.choose(decision, position as usize),
            Retry::End { end, resume } => self.skip_to(end, resume),
        }
    }

    fn visit(&mut self, goal: Goal) -> bool {
        self.calls.visit(self.branch, goal.number(), self.fallbacks.len())
    }

    /// For a state that lets the token pass. Without this check, each wrong end of the innermost call
    /// would become an end of all the calls around it.
    fn may_end_before(&self, state: State, token: Kind) -> bool {
        let Some(follow) = &self.outlook.automaton.follow else { return true };
        self.table.symbols(state).all(|symbol| match symbol {
            Symbol::Nonterminal(empty) => follow.contains(empty, token),
            _ => true,
        })
    }

    #[inline]
    fn shape(&mut self, decision: Option<u32>, state: State) -> Shape {
        let (table, key) = (self.table, (decision.unwrap_or(NIL), state));
        *self.shapes.entry(key).or_insert_with(|| {
            let first = decision.map(|id| Symbol::Nonterminal(table.decision(id).nonterminal));
            let symbols = Vec::from_iter(first.into_iter().chain(table.symbols(state)));
            let has_letters = symbols.iter().any(|&symbol| Letter::of(symbol).is_some());
            Shape { cut: cut_at_closer(table, &symbols), has_letters }
        })
    }

    fn now(&self) -> u32 {
        self.outlook.budget.spent(Work::Backtracking) as u32
    }

    fn bytes(&self) -> usize {
        self.calls.bytes() + self.choices.bytes() + size_of_val(&*self.fallbacks)
    }
}
