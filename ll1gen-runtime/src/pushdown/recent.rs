//! The moves that were used last, so that most steps of the automaton read one line of memory.

use super::stack_set::SetId;
use crate::lex::Kind;

const SLOT_BITS: u32 = 13;

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Slot<T> {
    key: u64,
    value: T,
}

/// A `T` for some sets and tokens. Each pair has one slot, which it shares.
#[derive(Debug)]
pub(super) struct Recent<T>(Box<[Slot<T>; 1 << SLOT_BITS]>);

impl<T: Copy + Default> Default for Recent<T> {
    fn default() -> Self {
        let slots = vec![Slot { key: u64::MAX, value: T::default() }; 1 << SLOT_BITS];
        Self(slots.try_into().ok().expect("these are as many"))
    }
}

impl<T: Copy> Recent<T> {
    pub const BYTES: usize = size_of::<Slot<T>>() << SLOT_BITS;

    #[inline(always)]
    pub fn get(&self, set: SetId, token: Kind) -> Option<T> {
        let (key, index) = locate(set, token);
        (self.0[index].key == key).then_some(self.0[index].value)
    }

    #[inline]
    pub fn put(&mut self, set: SetId, token: Kind, value: T) {
        let (key, index) = locate(set, token);
        self.0[index] = Slot { key, value };
    }
}

/// The moves of one set lie side by side, as recovery asks for them all.
#[inline(always)]
fn locate(set: SetId, token: Kind) -> (u64, usize) {
    let row = set.0.wrapping_mul(0x9E37_79B9) >> (32 - SLOT_BITS);
    (u64::from(set.0) << 32 | u64::from(token.0), (row as usize + token.index()) % (1 << SLOT_BITS))
}
