//! The steps that a cell of the fused table consists of, and their form as words.

/// What is left to read of the productions under way. It is where the state's row starts.
///
/// States are made when an input first needs them, so no result may depend on their order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct State(pub u32);

/// A word of a cell. A cell is any number of the first three kinds, and then one of the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Act(u16),
    /// Set aside this many values, or with 0 put them back.
    Hold(u8),
    Push(State),
    Then(Then),
}

/// How a cell ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Then {
    /// Take the token, and go on in this state.
    Shift(State),
    /// The state is used up: go on in the one on top of the stack.
    Pop,
    /// Go on in this state with the same token, as the cell has grown long.
    Go(State),
    /// Choose a production of the decision with this id by the coming tokens.
    Predict(u32),
    /// The token is a soft keyword: ask the stack which it is, and look again.
    Soft,
    Accept,
    Fail,
}

/// The words of ops are ranges in this order, so that the commonest take the fewest comparisons.
pub(crate) mod word {
    /// How many states, or decisions, a range has room for.
    pub const ROOM: u32 = 1 << 29;
    pub const POP: u32 = 1 << 16;
    pub const SOFT: u32 = POP + 1;
    pub const ACCEPT: u32 = POP + 2;
    pub const FAIL: u32 = POP + 3;
    /// Stands in for every cell that no input has needed yet.
    pub const UNFUSED: u32 = POP + 4;
    pub const HOLD: u32 = POP + 256;
    pub const PREDICT: u32 = ROOM;
    pub const GO: u32 = 2 * ROOM;
    pub const PUSH: u32 = 3 * ROOM;
    pub const SHIFT: u32 = 4 * ROOM;
}

impl Op {
    #[inline]
    pub(super) fn encode(self) -> u32 {
        match self {
            Self::Act(action) => action.into(),
            Self::Hold(depth) => word::HOLD + u32::from(depth),
            Self::Push(state) => word::PUSH + state.0,
            Self::Then(Then::Shift(state)) => word::SHIFT + state.0,
            Self::Then(Then::Pop) => word::POP,
            Self::Then(Then::Go(state)) => word::GO + state.0,
            Self::Then(Then::Predict(decision)) => word::PREDICT + decision,
            Self::Then(Then::Soft) => word::SOFT,
            Self::Then(Then::Accept) => word::ACCEPT,
            Self::Then(Then::Fail) => word::FAIL,
        }
    }

    #[inline]
    pub fn decode(op: u32) -> Self {
        match op {
            ..word::POP => Self::Act(op as u16),
            word::SHIFT.. => Self::Then(Then::Shift(State(op - word::SHIFT))),
            word::PUSH.. => Self::Push(State(op - word::PUSH)),
            word::POP => Self::Then(Then::Pop),
            word::GO.. => Self::Then(Then::Go(State(op - word::GO))),
            word::PREDICT.. => Self::Then(Then::Predict(op - word::PREDICT)),
            word::HOLD.. => Self::Hold((op - word::HOLD) as u8),
            word::SOFT => Self::Then(Then::Soft),
            word::ACCEPT => Self::Then(Then::Accept),
            word::FAIL => Self::Then(Then::Fail),
            _ => unreachable!("a cell is fused before it is read"),
        }
    }
}
