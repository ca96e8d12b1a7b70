//! The moves of an automaton that are known, laid out for the two ways in which they are asked for.
//!
//! A parse asks for the same few thousand again and again, so those take one line of memory each.
//! Recovery also asks for all moves of a set in a row, so those lie side by side.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::ledger::Priced;
use super::stack_set::SetId;
use crate::lex::Kind;

/// The room for recent moves grows with the number of all, between these.
const RECENT: RangeInclusive<usize> = 64..=32_768;
/// So many tokens share an entry of the map.
const BLOCK: usize = 14;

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

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Recent {
    key: u64,
    found: Priced<Move>,
}

#[derive(Debug)]
pub(super) struct Moves {
    all: Vec<Priced<Move>>,
    /// By a set and the number of a block of tokens: indices into `all`, or else `u32::MAX`.
    blocks: FxHashMap<(SetId, u32), [u32; BLOCK]>,
    /// Each move has one place here, which it shares. The length is a power of two.
    recent: Vec<Recent>,
}

impl Default for Moves {
    fn default() -> Self {
        Self { all: Vec::new(), blocks: FxHashMap::default(), recent: none_recent(*RECENT.start()) }
    }
}

impl Moves {
    #[inline(always)]
    pub fn get(&mut self, set: SetId, token: Kind) -> Option<Priced<Move>> {
        let (key, place) = self.locate(set, token);
        if self.recent[place].key != key && !self.recall(set, token) {
            return None;
        }
        Some(self.recent[place].found)
    }

    pub fn insert(&mut self, set: SetId, token: Kind, found: Priced<Move>) {
        let block = self.blocks.entry((set, token.0 / BLOCK as u32)).or_insert([u32::MAX; BLOCK]);
        block[token.index() % BLOCK] = self.all.len() as u32;
        self.all.push(found);
        if self.recent.len() < (4 * self.all.len()).min(*RECENT.end()) {
            self.recent = none_recent(2 * self.recent.len());
        }
    }

    pub fn bytes(&self) -> usize {
        self.all.capacity() * size_of::<Priced<Move>>()
            + self.blocks.capacity() * size_of::<((SetId, u32), [u32; BLOCK])>()
            + size_of_val(&*self.recent)
    }

    /// Makes a move a recent one, and says whether it is known.
    #[inline(never)]
    fn recall(&mut self, set: SetId, token: Kind) -> bool {
        let block = self.blocks.get(&(set, token.0 / BLOCK as u32));
        let index = block.map(|block| block[token.index() % BLOCK] as usize);
        let Some(&found) = index.and_then(|index| self.all.get(index)) else { return false };
        let (key, place) = self.locate(set, token);
        self.recent[place] = Recent { key, found };
        true
    }

    /// The key of a move, and its place among the recent ones.
    #[inline(always)]
    fn locate(&self, set: SetId, token: Kind) -> (u64, usize) {
        let row = (set.0.wrapping_mul(0x9E37_79B9) >> 16) as usize;
        (
            u64::from(set.0) << 32 | u64::from(token.0),
            (row + token.index()) & (self.recent.len() - 1),
        )
    }
}

fn none_recent(room: usize) -> Vec<Recent> {
    vec![Recent { key: u64::MAX, found: Priced::default() }; room]
}
