//! The calls of a search that are under way, and their ends.
//!
//! Whatever a cell starts on top of a pushed state is a *call*. Once all ways through a call have
//! been tried, its ends are known, in order of preference, and a later call of the same thing at
//! the same token goes straight to them.
//!
//! In `if a b else if c d else …` each `if` could end before every later `else`. So once a call has
//! a few ends, it keeps only those from which its *context* can go on: the states that could take the
//! next token. Such a list of ends is then good for that context alone.

use rustc_hash::FxHashSet;

use super::NIL;
use super::choices::ChoiceList;
use super::memo::{Callee, Memo};
use super::outlook::Outlook;
use crate::lex::Kind;
use crate::pushdown::SetId;
use crate::table::{State, Symbol, Table};

/// A call of fewer steps is made again, rather than remembered.
const MIN_REMEMBERED: u32 = 32;
/// So many ends of a call are kept without a look at its context.
const FREE_ENDS: u8 = 2;

/// What is to be parsed on top of a stack.
#[derive(Clone, Copy, Debug)]
pub(super) enum Goal {
    State(State),
    Decision(u32),
}

impl Goal {
    /// No other has the same, as each is a place in the words of the table.
    pub fn number(self) -> u32 {
        let (Self::State(State(number)) | Self::Decision(number)) = self;
        number
    }
}

/// Where one parse stands, but for its goal.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    /// The index of the next token.
    pub at: u32,
    /// The index of the call that it is in.
    pub call: u32,
    /// Its choices in that call.
    pub choices: ChoiceList,
}

pub(super) struct Call {
    /// Its goal is `NIL` if it is not to be remembered.
    pub callee: Callee,
    /// The index of its first token.
    at: u32,
    /// The state in which its caller goes on, and that caller's call and choices.
    pub resume: State,
    pub caller: u32,
    pub choices: ChoiceList,
    /// How many fallbacks there were when it began.
    pub fallbacks: u32,
    /// The step at which it began, which no other call has.
    began: u32,
    /// `NONE` until its ends depend on it.
    context: SetId,
    /// The list of its ends so far.
    first_end: u32,
    last_end: u32,
    end_count: u8,
    /// Whether `visited` has anything of it.
    is_visited: bool,
}

#[derive(Clone, Copy)]
pub(super) struct End {
    pub at: u32,
    pub choices: ChoiceList,
    pub next: u32,
}

pub(super) struct Calls {
    /// Those that the present parse is in, or that a fallback leads into. The latest is last.
    pub open: Vec<Call>,
    pub ends: Vec<End>,
    memo: Memo,
    /// Where parses can meet: a goal or `NIL` for the end, with a token and a call. The first to come
    /// wins.
    visited: FxHashSet<(u32, u32, u32)>,
}

impl Call {
    pub fn new(resume: State, from: Branch, fallbacks: u32, began: u32) -> Self {
        Self {
            callee: Callee { goal: NIL, closer: Kind::END },
            at: from.at,
            resume,
            caller: from.call,
            choices: from.choices,
            fallbacks,
            began,
            context: SetId::NONE,
            first_end: NIL,
            last_end: NIL,
            end_count: 0,
            is_visited: false,
        }
    }
}

impl Calls {
    pub fn new(tokens: usize) -> Self {
        let (open, ends, visited) = Default::default();
        Self { open, ends, memo: Memo::new(tokens), visited }
    }

    /// The first end of the latest call, or `NIL`, if the same has been exhausted before.
    pub fn known_ends(&mut self, callee: Callee, outlook: &mut Outlook<'_>) -> Option<u32> {
        let (budget, call) = (outlook.budget, self.open.len() - 1);
        let at = self.open[call].at;
        match self.memo.find(budget, at, callee, SetId::NONE) {
            Err(true) => {
                let context = self.context(call as u32, outlook)?;
                self.memo.find(budget, at, callee, context).ok()
            }
            found => found.ok(),
        }
    }

    /// Whether no parse has come to this goal before. Only one that leaves a fallback in the call can
    /// be followed by another.
    pub fn visit(&mut self, Branch { at, call, .. }: Branch, goal: u32, fallbacks: usize) -> bool {
        let call = &mut self.open[call as usize];
        if fallbacks > call.fallbacks as usize {
            call.is_visited = true;
            return self.visited.insert((goal, at, call.began));
        }
        !call.is_visited || !self.visited.contains(&(goal, at, call.began))
    }

    /// The same for the end of the call. Most calls have so few that their list tells.
    pub fn visit_end(&mut self, branch: Branch, fallbacks: usize) -> bool {
        let Call { first_end, end_count, .. } = self.open[branch.call as usize];
        let end = |index: u32| self.ends.get(index as usize);
        let ends = std::iter::successors(end(first_end), |before| end(before.next));
        ends.take(FREE_ENDS.into()).all(|end| end.at != branch.at)
            && (end_count < FREE_ENDS || self.visit(branch, NIL, fallbacks))
    }

    /// Whether an end before these tokens can be of use to the callers.
    pub fn is_wanted(&mut self, call: u32, tokens: &[Kind], outlook: &mut Outlook<'_>) -> bool {
        self.open[call as usize].end_count < FREE_ENDS
            || self.context(call, outlook).is_none_or(|context| outlook.may_go_on(context, tokens))
    }

    pub fn add_end(&mut self, call: u32, at: u32, choices: ChoiceList) {
        let (call, end) = (&mut self.open[call as usize], self.ends.len() as u32);
        self.ends.push(End { at, choices, next: NIL });
        call.end_count = call.end_count.saturating_add(1);
        match std::mem::replace(&mut call.last_end, end) {
            NIL => call.first_end = end,
            last => self.ends[last as usize].next = end,
        }
    }

    /// Closes the calls from this one on, which have no more ends. `now` is the present step.
    pub fn exhaust(&mut self, from: u32, now: u32) {
        for call in self.open.drain(from as usize..).rev() {
            let Call { callee, at, began, context, first_end, .. } = call;
            if callee.goal != NIL && now.wrapping_sub(began) >= MIN_REMEMBERED {
                self.memo.insert(at, callee, context, first_end);
            } else if first_end != NIL && first_end as usize + 1 == self.ends.len() {
                self.ends.pop();
            }
        }
    }

    pub fn bytes(&self) -> usize {
        let visited = self.visited.capacity() * size_of::<(u32, u32, u32)>();
        self.memo.bytes() + visited + size_of_val(&*self.open) + size_of_val(&*self.ends)
    }

    /// The states that could take the token after a call: the one in which its caller goes on, and
    /// if that can be empty, the caller's context. `None` if the automaton cannot afford the set.
    fn context(&mut self, call: u32, outlook: &mut Outlook<'_>) -> Option<SetId> {
        let (mut unknown, mut next, mut context) = (Vec::new(), call, SetId::NONE);
        while let Some(call) = self.open.get(next as usize) {
            context = call.context;
            if context != SetId::NONE {
                break;
            }
            unknown.push(next);
            next = if is_nullable(outlook.table, call.resume) { call.caller } else { NIL };
        }
        for index in unknown.into_iter().rev() {
            let call = &mut self.open[index as usize];
            context = outlook.with_state(context, call.resume)?;
            call.context = context;
        }
        Some(context)
    }
}

fn is_nullable(table: &Table, state: State) -> bool {
    table.symbols(state).all(|symbol| match symbol {
        Symbol::Token(_) => false,
        Symbol::Nonterminal(index) => table.grammar.nonterminals[index as usize].is_nullable(),
        Symbol::Action(_) | Symbol::Hold(_) | Symbol::Release | Symbol::Test(_) => true,
    })
}
