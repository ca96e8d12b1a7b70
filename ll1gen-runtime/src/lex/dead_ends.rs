//! Keeps a contextual token from reading the same text in vain again and again.
//!
//! In JavaScript, after a `${` whose template is never closed, each `}` could start the template's
//! tail, which then runs to the end of the text and fails. Recovery asks about a contextual token
//! anew for each repair that it tries. So, as in Reps's "Maximal-munch tokenization in linear time",
//! a run remembers the places from which nothing matched, and a later run stops at those.

use rustc_hash::{FxHashMap, FxHashSet};

use super::automaton::{Automaton, Match, Run};

/// To read fewer bytes than these in vain is not worth remembering.
const LONG_RUN: usize = 1_024;
/// A run notes one place in so many bytes.
const STRIDE: usize = 256;

/// The places in one text from which an automaton is known to match nothing more.
#[derive(Clone, Debug, Default)]
pub(super) struct DeadEnds {
    /// By the address of an automaton that has had a long run in vain. The lexicon keeps it there.
    places: FxHashMap<usize, FxHashSet<Run>>,
}

impl DeadEnds {
    /// The longest match from `start`.
    #[inline(always)]
    pub fn longest(&mut self, automaton: &Automaton, text: &str, start: usize) -> Option<Match> {
        if !self.places.contains_key(&address(automaton)) {
            let (found, reach) = automaton.longest(text, start, |_| true);
            if reach - found.map_or(start, |own| own.end) < LONG_RUN {
                return found;
            }
        }
        self.wary_run(automaton, text, start).0
    }

    /// The same by a slower way, which heeds the dead ends and adds to them. Also gives where it
    /// stopped.
    #[cold]
    fn wary_run(
        &mut self,
        automaton: &Automaton,
        text: &str,
        start: usize,
    ) -> (Option<Match>, usize) {
        let places = self.places.entry(address(automaton)).or_default();
        let (mut run, mut found, mut trail) = (automaton.begin(text, start), None, Vec::new());
        loop {
            let (matched, next) = automaton.step(text, run);
            if matched.is_some() {
                found = matched;
                trail.clear();
            }
            let Some(next) = next else { break };
            if next.at / STRIDE > run.at / STRIDE {
                if places.contains(&next) {
                    break;
                }
                trail.push(next);
            }
            run = next;
        }
        places.extend(trail);
        (found, run.at)
    }
}

fn address(automaton: &Automaton) -> usize {
    std::ptr::from_ref(automaton).addr()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lex::automaton::{Accept, State};

    /// `a[aé]*!(é+!)*`
    fn automaton() -> Automaton {
        let state = |edges: &[(u32, usize)], accepts: bool| State {
            edges: edges.into(),
            accepts: Vec::from_iter(accepts.then(|| Accept { matcher: 0, unless: Vec::new() })),
        };
        let states = vec![
            state(&[(1, 1)], false),
            state(&[(1, 1), (2, 1), (3, 2)], false),
            state(&[(2, 3)], true),
            state(&[(2, 3), (3, 2)], false),
        ];
        Automaton::new(&[('a', 'a', 1), ('é', 'é', 2), ('!', '!', 3)], states, None).unwrap()
    }

    #[test]
    fn a_run_in_vain_is_not_made_again() {
        let (automaton, text, mut ends) = (automaton(), "aé".repeat(10_000), DeadEnds::default());
        assert_eq!(ends.longest(&automaton, &text, 0), None);
        for start in [0, 3, 9_000] {
            assert!(ends.wary_run(&automaton, &text, start).1 <= start + STRIDE);
        }
    }

    #[test]
    fn every_match_stays_as_it_is() {
        let (automaton, mut ends) = (automaton(), DeadEnds::default());
        let (long, tail) = ("aé".repeat(500), "é".repeat(700));
        let text = format!("{long}!{tail}!{tail}{long} {long}!{tail}a!{long}");
        for (start, _) in text.char_indices().chain(text.char_indices().rev()) {
            let plain = automaton.longest(&text, start, |_| true).0;
            assert_eq!(ends.longest(&automaton, &text, start), plain, "at {start}");
        }
    }
}
