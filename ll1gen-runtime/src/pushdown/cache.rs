//! Keeps automata from one parse for the next. Each pass has one to itself.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::automaton::Automaton;
use crate::table::Grammar;

/// The automata that no parse is using take no more bytes than this, for one table.
const MAX_IDLE_BYTES: usize = 32 << 20;

/// Boxed, so that a parse which predicts nothing carries one word.
type Owned = Box<Automaton>;

/// The idle automata of one table, the largest last.
#[derive(Debug, Default)]
pub(crate) struct Cache {
    idle: Mutex<Vec<Owned>>,
}

/// An automaton that is taken from a cache at its first use, and given back when this is dropped.
pub(crate) struct Lease<'a> {
    cache: &'a Cache,
    grammar: &'a Grammar,
    taken: Option<Owned>,
}

impl Cache {
    #[inline]
    pub fn lease<'a>(&'a self, grammar: &'a Grammar) -> Lease<'a> {
        Lease { cache: self, grammar, taken: None }
    }

    /// The automaton that has learnt most.
    #[cold]
    fn take(&self, grammar: &Grammar) -> Owned {
        let idle = self.idle().pop();
        idle.unwrap_or_else(|| Box::new(Automaton::new(grammar)))
    }

    /// Where there is no room, those that have learnt least go.
    fn give_back(&self, mut automaton: Owned) {
        let bytes = automaton.bytes();
        if bytes > MAX_IDLE_BYTES || !automaton.ledger.end_pass() {
            return;
        }
        let mut idle = self.idle();
        let place = idle.partition_point(|other| other.bytes() <= bytes);
        idle.insert(place, automaton);
        while idle.iter().map(|other| other.bytes()).sum::<usize>() > MAX_IDLE_BYTES {
            idle.remove(0);
        }
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Owned>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Lease<'_> {
    #[inline(always)]
    pub fn get(&mut self) -> &mut Automaton {
        self.taken.get_or_insert_with(|| self.cache.take(self.grammar))
    }
}

impl Drop for Lease<'_> {
    #[inline]
    fn drop(&mut self) {
        if let Some(automaton) = self.taken.take() {
            self.cache.give_back(automaton);
        }
    }
}

#[test]
fn idle_automata_do_not_pile_up() {
    let (cache, bytes) = (Cache::default(), Owned::default().bytes());
    (0..1_000).for_each(|_| cache.give_back(Owned::default()));
    assert_eq!(cache.idle().len(), MAX_IDLE_BYTES / bytes);
}
