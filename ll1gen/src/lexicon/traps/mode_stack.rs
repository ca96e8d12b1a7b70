//! What is known of the lexer's stack of modes at a place in the rules.

use ll1gen_runtime::Span;

use crate::grammar::{ModeId, Switch};

/// Of a deeper stack only the top is kept, so that there are only so many.
const MAX_DEPTH: usize = 4;
/// A rule is told this many modes of its caller: the current one, and where a `pop` leads.
const PASSED_TO_RULE: usize = 2;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ModeStack {
    /// The current mode is the last. If there is none, it may be any.
    modes: Vec<ModeId>,
    below: Below,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Below {
    Nothing,
    /// The modes that the rule's caller has kept back. There is at least one.
    Caller,
    Unknown,
}

impl ModeStack {
    pub const UNKNOWN: Self = Self { modes: Vec::new(), below: Below::Unknown };

    /// At the start of the input.
    pub fn start() -> Self {
        Self { modes: vec![ModeId::MAIN], below: Below::Nothing }
    }

    /// The current mode, if it is known.
    pub fn top(&self) -> Option<ModeId> {
        self.modes.last().copied()
    }

    /// After a match in `mode` that has these switches. `None` if the lexer is in another mode.
    pub fn after(&self, mode: ModeId, switches: &[(Switch<ModeId>, Span)]) -> Option<Self> {
        let mut stack = match self.top() {
            Some(top) => (top == mode).then(|| self.clone())?,
            None => Self { modes: vec![mode], below: Below::Unknown },
        };
        for &(switch, _) in switches {
            match switch {
                Switch::Push(mode) => stack.modes.push(mode),
                Switch::Pop if stack.modes.len() == 1 && stack.below == Below::Nothing => {}
                Switch::Pop => stack.pop(),
                Switch::Goto(mode) => {
                    stack.pop();
                    stack.modes.push(mode);
                }
                Switch::More => {}
            }
        }
        Some(stack.bounded())
    }

    /// As a rule sees it that is called here. Calls that differ only further down share their work.
    pub fn in_callee(&self) -> Self {
        match self.kept_back() {
            0 => self.clone(),
            kept => Self { modes: self.modes[kept..].into(), below: Below::Caller },
        }
    }

    /// After such a call, which has ended with `exit`.
    pub fn after_call(&self, exit: &Self) -> Self {
        if exit.below != Below::Caller {
            return exit.clone();
        }
        let modes = [&self.modes[..self.kept_back()], &exit.modes].concat();
        Self { modes, below: self.below }.bounded()
    }

    fn kept_back(&self) -> usize {
        self.modes.len().saturating_sub(PASSED_TO_RULE)
    }

    fn pop(&mut self) {
        if self.modes.pop().is_none() {
            self.below = Below::Unknown;
        }
    }

    fn bounded(mut self) -> Self {
        if self.modes.len() > MAX_DEPTH {
            self.modes.drain(..self.modes.len() - MAX_DEPTH);
            self.below = Below::Unknown;
        }
        self
    }
}
