//! Runs the automaton on top of the driver's stack.
//!
//! The stacks of all candidates lie in three layers: the automaton's state on top, the frames that
//! its moves have set aside, and the driver's stack. The lowest set has the candidates' labels.
//!
//! A call that all candidates are inside cannot tell them apart, except by where it ends. So that
//! end is remembered, and later decisions step over the call. This keeps nested input linear.

use rustc_hash::FxHashMap;

use super::context::Context;
use crate::lex::{Checkpoint, Kind};
use crate::parse::{Budget, Work};
use crate::pushdown::{Automaton, Graft, Move, SetId, TooCostly};
use crate::table::Table;

/// Reading a call of fewer tokens again is as quick as remembering its end.
const MIN_REMEMBERED: u64 = 8;

/// A nonterminal that has taken its first token: what is left of it, and the place after that token.
pub(super) type CallSite = (SetId, Checkpoint);

/// Whether a thread is the only one, and its token has just one reading. Only then are the ends of
/// calls remembered and used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Threads {
    One,
    Several,
}

/// The candidates under one way of reading the soft and split tokens so far.
#[derive(Clone, Copy, Debug)]
pub(super) struct Thread {
    /// The place before its next token.
    pub at: Checkpoint,
    top: SetId,
    frame: Option<u32>,
    /// The lowest set: `top` if there is no frame.
    pub labelled: SetId,
    /// How many of the driver's states have been moved into that set.
    pulled: u32,
}

/// A set that waits for the end of a call. Threads share frames, so none is ever removed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    set: SetId,
    parent: Option<u32>,
    /// `None` once the call may have more ends than one.
    call: Option<CallSite>,
    /// The steps of lookahead that were spent when the call began.
    began: u64,
}

/// The nearest layer under a thread's top that takes a token.
#[derive(Clone, Copy)]
enum Taker {
    Frame(u32),
    /// The state that is this many down the driver's stack, counting from 1.
    Driver(u32),
}

/// What one search leaves for the next.
#[derive(Default)]
pub(super) struct Memory {
    /// The calls ahead of the driver that can end at one place only, whatever stands around them.
    pub ends: FxHashMap<CallSite, Checkpoint>,
    /// Only its room is kept.
    pub frames: Vec<Frame>,
    /// The work at which a search next asks whether it is to give up.
    pub check_at: u64,
}

impl Memory {
    #[inline]
    pub fn forget_ends(&mut self) {
        if !self.ends.is_empty() {
            self.ends.clear();
            // Clearing a map takes as long as its greatest size so far.
            self.ends.shrink_to(256);
        }
    }
}

/// All that moves a thread.
pub(super) struct Machine<'a> {
    pub table: &'a Table,
    pub automaton: &'a mut Automaton,
    pub frames: &'a mut Vec<Frame>,
    pub context: Context<'a>,
    pub ends: &'a mut FxHashMap<CallSite, Checkpoint>,
    pub budget: &'a Budget<'a>,
}

impl Thread {
    pub fn new(top: SetId) -> Self {
        Self { at: Checkpoint::PAST_END, top, frame: None, labelled: top, pulled: 0 }
    }
}

impl Machine<'_> {
    /// Moves a thread over a token to `after`, or says that it cannot.
    #[inline(always)]
    pub fn take(
        &mut self,
        thread: &mut Thread,
        token: Kind,
        after: Checkpoint,
        threads: Threads,
    ) -> Result<bool, TooCostly> {
        let found = loop {
            self.budget.spend(Work::Lookahead, 1);
            let found = self.step(thread.top, token)?;
            if found.passed == SetId::NONE {
                break found;
            } else if found.top != SetId::NONE {
                let Some(taker) = self.taker_below(thread.frame, thread.pulled, token)? else {
                    break found;
                };
                *thread = self.join_down_to(*thread, taker)?;
            } else if let Some(frame) = thread.frame {
                self.end_call(thread, frame, threads);
            } else if threads == Threads::One {
                // All that are left have the driver's stack, so the earliest wins, or none.
                break Move { top: found.passed, ..found };
            } else {
                let Some((state, pulled)) = self.context.taker(thread.pulled, token) else {
                    return Ok(false);
                };
                thread.top = self.graft(found.passed, Graft::OntoState(state))?;
                thread.pulled = pulled;
            }
        };
        (thread.top, thread.at) = (found.top, after);
        if thread.frame.is_none() {
            thread.labelled = if found.below == SetId::NONE { found.top } else { found.below };
        }
        if found.below != SetId::NONE {
            let call = (found.top, after);
            if threads == Threads::One
                && let Some(&end) = self.ends.get(&call)
            {
                (thread.top, thread.at) = (found.below, end);
            } else {
                let (parent, began) = (thread.frame, self.budget.spent(Work::Lookahead));
                thread.frame = Some(self.frames.len() as u32);
                self.frames.push(Frame { set: found.below, parent, call: Some(call), began });
            }
        }
        Ok(found.top != SetId::NONE)
    }

    #[inline(always)]
    fn step(&mut self, set: SetId, token: Kind) -> Result<Move, TooCostly> {
        self.automaton.step(self.table, self.budget, set, token)
    }

    pub fn graft(&mut self, set: SetId, graft: Graft) -> Result<SetId, TooCostly> {
        self.automaton.graft(self.table, self.budget, set, graft)
    }

    /// Drops a top that only lets the next token pass, and goes on in the frame under it.
    #[inline(always)]
    fn end_call(&mut self, thread: &mut Thread, frame: u32, threads: Threads) {
        let frame = &mut self.frames[frame as usize];
        if let (Some(call), Threads::One) = (frame.call.take(), threads)
            && self.budget.spent(Work::Lookahead) - frame.began >= MIN_REMEMBERED
        {
            self.ends.insert(call, thread.at);
        }
        (thread.top, thread.frame) = (frame.set, frame.parent);
    }

    pub fn can_take(&mut self, thread: &Thread, token: Kind) -> Result<bool, TooCostly> {
        let found = self.step(thread.top, token)?;
        Ok(found.top != SetId::NONE
            || found.passed != SetId::NONE
                && self.taker_below(thread.frame, thread.pulled, token)?.is_some())
    }

    /// Looks under a top that may end before the token, from the frame `next` down.
    fn taker_below(
        &mut self,
        mut next: Option<u32>,
        pulled: u32,
        token: Kind,
    ) -> Result<Option<Taker>, TooCostly> {
        while let Some(index) = next {
            self.budget.spend(Work::Lookahead, 1);
            let frame = &mut self.frames[index as usize];
            frame.call = None;
            let Frame { set, parent, .. } = *frame;
            let found = self.step(set, token)?;
            if found.top != SetId::NONE || found.passed == SetId::NONE {
                return Ok((found.top != SetId::NONE).then_some(Taker::Frame(index)));
            }
            next = parent;
        }
        Ok(self.context.taker(pulled, token).map(|(_, depth)| Taker::Driver(depth)))
    }

    /// Makes one set of the top and all down to the taker, so that one move covers both.
    fn join_down_to(&mut self, mut thread: Thread, taker: Taker) -> Result<Thread, TooCostly> {
        while let Some(index) = thread.frame {
            let Frame { set, parent, .. } = self.frames[index as usize];
            thread.top = self.graft(thread.top, Graft::Onto(set))?;
            thread.frame = parent;
            if matches!(taker, Taker::Frame(last) if last == index) {
                return Ok(thread);
            }
        }
        let Taker::Driver(depth) = taker else {
            unreachable!("the taker is a frame of the thread")
        };
        for state in self.context.states(thread.pulled..depth) {
            self.budget.spend(Work::Lookahead, 1);
            thread.top = self.graft(thread.top, Graft::OntoState(state))?;
        }
        Ok(Thread { pulled: depth, ..thread })
    }

    /// Whether two threads are plainly alike but for their labels.
    pub fn have_same_stacks(&mut self, a: &Thread, b: &Thread) -> Result<bool, TooCostly> {
        self.budget.spend(Work::Lookahead, 1);
        if (a.at, a.pulled) != (b.at, b.pulled) {
            return Ok(false);
        }
        let (mut a, mut b) = ((a.top, a.frame), (b.top, b.frame));
        while a != b {
            self.budget.spend(Work::Lookahead, 1);
            match (a.1, b.1) {
                (Some(first), Some(second)) if a.0 == b.0 => {
                    // If one thread is dropped, its calls will not see all their ends.
                    [a, b] = [first, second].map(|index| {
                        let frame = &mut self.frames[index as usize];
                        frame.call = None;
                        (frame.set, frame.parent)
                    });
                }
                (None, None) => {
                    let first = self.graft(a.0, Graft::Unlabel)?;
                    return Ok(first == self.graft(b.0, Graft::Unlabel)?);
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }
}
