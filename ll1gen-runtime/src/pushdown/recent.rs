//! The moves that a pass has used last, so that most steps of the automaton read one line of memory.

use super::stack_set::SetId;
use crate::lex::Kind;

const SLOT_BITS: u32 = 12;

/// What a set of stacks does with a token.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Move {
    /// The stacks after the token, or `NONE` if none takes it.
    pub top: SetId,
    /// What to set aside under `top`, or `NONE`.
    pub below: SetId,
    /// The ends of the stacks that leave the token to what is under the set, or `NONE`.
    pub passed: SetId,
}

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
struct Slot {
    key: u64,
    /// The pass that has put it here, counting from 1.
    pass: u32,
    found: Move,
}

/// Each move has one slot, which it shares.
#[derive(Debug)]
pub(super) struct RecentMoves(Box<[Slot; 1 << SLOT_BITS]>);

impl Default for RecentMoves {
    fn default() -> Self {
        let slots = vec![Slot::default(); 1 << SLOT_BITS];
        Self(slots.try_into().expect("these are as many"))
    }
}

impl RecentMoves {
    pub const BYTES: usize = size_of::<Slot>() << SLOT_BITS;

    #[inline(always)]
    pub fn get(&self, pass: u32, set: SetId, token: Kind) -> Option<Move> {
        let (key, index) = locate(set, token);
        let slot = &self.0[index];
        (slot.key == key && slot.pass == pass + 1).then_some(slot.found)
    }

    #[inline]
    pub fn put(&mut self, pass: u32, set: SetId, token: Kind, found: Move) {
        let (key, index) = locate(set, token);
        self.0[index] = Slot { key, pass: pass + 1, found };
    }
}

/// The moves of one set lie side by side, as recovery asks for them all.
#[inline(always)]
fn locate(set: SetId, token: Kind) -> (u64, usize) {
    let row = set.0.wrapping_mul(0x9E37_79B9) >> (32 - SLOT_BITS);
    (u64::from(set.0) << 32 | u64::from(token.0), (row as usize + token.index()) % (1 << SLOT_BITS))
}
