//! What prediction keeps from one parse for the next.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::automaton::Automaton;
use super::thread::{CallSite, Frame};
use crate::lex::Checkpoint;
use crate::table::Grammar;

/// The caches that no parse is using take no more bytes than this, for one table.
const MAX_IDLE_BYTES: usize = 32 << 20;
/// What an idle cache takes at most beside its automaton.
const OVERHEAD_BYTES: usize = 128 << 10;
/// A cache keeps room for this many frames, and as many ends.
const IDLE_ROOM: usize = 256;

/// Each parse that predicts has one of these to itself.
#[derive(Debug, Default)]
pub(super) struct Cache {
    pub automaton: Automaton,
    // The rest is here only so that each parse need not allocate it.
    /// The calls ahead of the driver that can end at one place only, whatever stands around them.
    pub ends: FxHashMap<CallSite, Checkpoint>,
    pub frames: Vec<Frame>,
}

impl Cache {
    pub fn new(grammar: &Grammar) -> OwnedCache {
        Box::new(Self { automaton: Automaton::new(grammar), ..Self::default() })
    }

    #[inline]
    pub fn forget_ends(&mut self) {
        if !self.ends.is_empty() {
            self.ends.clear();
            self.ends.shrink_to(IDLE_ROOM);
        }
    }

    fn bytes(&self) -> usize {
        self.automaton.bytes() + OVERHEAD_BYTES
    }
}

/// Boxed, so that a parse which predicts nothing carries one word.
pub(super) type OwnedCache = Box<Cache>;

/// The idle caches of one table, the largest last.
#[derive(Debug, Default)]
pub(crate) struct Caches {
    idle: Mutex<Vec<OwnedCache>>,
}

impl Caches {
    /// The cache that has learnt most.
    pub(super) fn take(&self, grammar: &Grammar) -> OwnedCache {
        self.idle().pop().unwrap_or_else(|| Cache::new(grammar))
    }

    /// Takes a cache back. Where there is no room, those that have learnt least go.
    pub(super) fn give_back(&self, mut cache: OwnedCache) {
        cache.forget_ends();
        cache.frames.clear();
        cache.frames.shrink_to(IDLE_ROOM);
        if cache.bytes() > MAX_IDLE_BYTES || cache.automaton.pass == u32::MAX {
            return;
        }
        cache.automaton.end_pass();
        let mut idle = self.idle();
        let place = idle.partition_point(|other| other.bytes() <= cache.bytes());
        idle.insert(place, cache);
        while idle.iter().map(|cache| cache.bytes()).sum::<usize>() > MAX_IDLE_BYTES {
            idle.remove(0);
        }
    }

    fn idle(&self) -> MutexGuard<'_, Vec<OwnedCache>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[test]
fn idle_caches_do_not_pile_up() {
    let caches = Caches::default();
    (0..1_000).for_each(|_| caches.give_back(OwnedCache::default()));
    assert_eq!(caches.idle().len(), MAX_IDLE_BYTES / OVERHEAD_BYTES);
}
