//! Proves from the automaton what the runtime can read without calling the lexer.

use ll1gen_runtime::internal::distinct;
use regex_automata::dfa::Automaton;
use regex_automata::util::primitives::StateID;
use regex_syntax::utf8::Utf8Sequences;

use super::automaton::{Dfa, matches};
use crate::grammar::{Definition, Grammar, TokenId};

/// A string or comment whose inside has more states than this is left to the lexer.
const MAX_INSIDE: usize = 16;
/// So is a comment whose opener can go on as something else with more bytes than this.
const MAX_EXCEPTIONS: usize = 4;
/// The common escapes, of which those are kept that every kind of string has.
const ESCAPES: &[u8] = br#""'/\nrt"#;

/// See the runtime's `FirstBytes`.
#[derive(Clone, Debug, Default)]
pub(crate) struct FirstBytes {
    pub blanks: Vec<u8>,
    pub singles: Vec<(u8, TokenId)>,
    pub quotes: Vec<(u8, TokenId)>,
    pub escapes: Vec<u8>,
    pub comments: Vec<(Vec<u8>, Vec<u8>)>,
}

pub(super) fn find(grammar: &Grammar, dfa: &Dfa, start: StateID, order: &[TokenId]) -> FirstBytes {
    let prover = Prover { grammar, dfa, start, order };
    let mut found = FirstBytes { blanks: prover.blanks(), ..FirstBytes::default() };
    let passes_line_ends = b"\r\n".iter().all(|byte| found.blanks.contains(byte));
    for byte in 0..128 {
        if found.blanks.contains(&byte) {
            continue;
        }
        let state = prover.after(start, &[byte]);
        if let Some(token) =
            prover.seen_token(state).filter(|_| prover.next_bytes(state).is_empty())
        {
            found.singles.push((byte, token));
        } else if let Some((token, inside)) = prover.quoted(byte) {
            if found.quotes.is_empty() {
                found.escapes = ESCAPES.into();
            }
            found.escapes.retain(|&escape| {
                inside.iter().all(|&state| inside.contains(&prover.after(state, &[b'\\', escape])))
            });
            found.quotes.push((byte, token));
        } else if passes_line_ends && byte.is_ascii_graphic() {
            found.comments.extend(prover.comment(byte));
        }
    }
    found
}

struct Prover<'a> {
    grammar: &'a Grammar,
    dfa: &'a Dfa,
    start: StateID,
    order: &'a [TokenId],
}

impl Prover<'_> {
    /// A blank can be passed alone only if all that starts with it is blanks, and is skipped.
    fn blanks(&self) -> Vec<u8> {
        let mut blanks: Vec<_> = (0..128).collect();
        loop {
            let mut kept = blanks.clone();
            kept.retain(|&byte| self.skips_only(self.after(self.start, &[byte]), &blanks));
            if kept == blanks {
                return blanks;
            }
            blanks = kept;
        }
    }

    /// Whether what was read is skipped, and can go on only with these bytes, and stays skipped.
    fn skips_only(&self, state: StateID, bytes: &[u8]) -> bool {
        let (mut states, mut done) = (vec![state], 0);
        while let Some(&state) = states.get(done) {
            if done == MAX_INSIDE || !self.is_skipped(state) {
                return false;
            }
            for byte in self.next_bytes(state) {
                if !bytes.contains(&byte) {
                    return false;
                }
                let next = self.after(state, &[byte]);
                states.extend((!states.contains(&next)).then_some(next));
            }
            done += 1;
        }
        true
    }

    /// The token that any plain text between two of this quote is, and the states inside it.
    fn quoted(&self, quote: u8) -> Option<(TokenId, Vec<StateID>)> {
        let token = self.seen_token(self.after(self.start, &[quote, quote]))?;
        let is_plain = |byte| byte >= b' ' && byte != b'\\' && byte != quote;
        let inside = self.closure(vec![self.after(self.start, &[quote])], &is_plain)?;
        let closes = |state| {
            let closed = self.after(state, &[quote]);
            self.seen_token(closed) == Some(token)
                && self.next_bytes(closed).iter().all(|&b| b == quote)
        };
        inside.iter().copied().all(closes).then_some((token, inside))
    }

    /// The opener of a line comment, of one or two bytes from `first` on, and the bytes that make
    /// something else of it.
    fn comment(&self, first: u8) -> Option<(Vec<u8>, Vec<u8>)> {
        let longer = (b'!'..=b'~').map(|second| vec![first, second]);
        [vec![first]].into_iter().chain(longer).find_map(|opener| {
            let state =
                Some(self.after(self.start, &opener)).filter(|&s| self.ends_with_line(s))?;
            let is_inside = |byte| !b"\r\n".contains(&byte);
            let runs_on = |states| {
                self.closure(states, &is_inside)
                    .is_some_and(|all| all.iter().all(|&s| self.ends_with_line(s)))
            };
            let next = |byte| self.after(state, &[byte]);
            let mut bad = distinct((0..128).filter(|&byte| is_inside(byte)).map(next));
            bad.retain(|&state| !runs_on(vec![state]));
            let unless: Vec<_> =
                (0..128).filter(|&byte| is_inside(byte) && bad.contains(&next(byte))).collect();
            (unless.len() <= MAX_EXCEPTIONS && runs_on(self.after_non_ascii(state)))
                .then_some((opener, unless))
        })
    }

    /// Whether what was read is skipped, and stays so up to an LF or a CRLF that ends it.
    fn ends_with_line(&self, state: StateID) -> bool {
        let returned = self.after(state, b"\r");
        self.is_skipped(state)
            && (!self.has_future(returned) || self.is_skipped(returned))
            && [state, returned].iter().all(|&state| !self.has_future(self.after(state, b"\n")))
    }

    /// These states, and all that any text leads to whose ASCII bytes pass the test.
    fn closure(&self, mut states: Vec<StateID>, test: &dyn Fn(u8) -> bool) -> Option<Vec<StateID>> {
        let mut done = 0;
        while let Some(&state) = states.get(done) {
            if done == MAX_INSIDE {
                return None;
            }
            let ascii = (0..128).filter(|&byte| test(byte)).map(|byte| self.after(state, &[byte]));
            for next in ascii.chain(self.after_non_ascii(state)) {
                states.extend((!states.contains(&next)).then_some(next));
            }
            done += 1;
        }
        Some(states)
    }

    fn after_non_ascii(&self, state: StateID) -> Vec<StateID> {
        let mut found = Vec::new();
        for sequence in Utf8Sequences::new('\u{80}', char::MAX) {
            let mut states = vec![state];
            for range in &sequence {
                let mut next = Vec::new();
                for state in states {
                    next.extend((range.start..=range.end).map(|byte| self.after(state, &[byte])));
                }
                next.dedup();
                states = distinct(next);
            }
            found.extend(states);
        }
        distinct(found)
    }

    fn after(&self, state: StateID, bytes: &[u8]) -> StateID {
        bytes.iter().fold(state, |state, &byte| self.dfa.next_state(state, byte))
    }

    /// The token that the bytes read so far are, unless it is only the opener of one.
    fn token(&self, state: StateID) -> Option<TokenId> {
        let end =
            Some(self.dfa.next_eoi_state(state)).filter(|&end| self.dfa.is_match_state(end))?;
        let id = self.order[matches(self.dfa, end).min()?];
        (!matches!(self.grammar.tokens[id].definition, Some(Definition::Delimited(_))))
            .then_some(id)
    }

    fn seen_token(&self, state: StateID) -> Option<TokenId> {
        self.token(state).filter(|&id| !self.grammar.tokens[id].is_skipped)
    }

    fn is_skipped(&self, state: StateID) -> bool {
        self.token(state).is_some_and(|id| self.grammar.tokens[id].is_skipped)
    }

    /// Whether the bytes read so far are a token or the start of one. The automaton tells of a
    /// match one byte late, so it lives for a byte longer than that.
    fn has_future(&self, state: StateID) -> bool {
        let dfa = self.dfa;
        !dfa.is_dead_state(state)
            && (dfa.is_match_state(dfa.next_eoi_state(state))
                || (0..=255).any(|byte| !dfa.is_dead_state(dfa.next_state(state, byte))))
    }

    /// The bytes with which a longer token could go on.
    fn next_bytes(&self, state: StateID) -> Vec<u8> {
        let mut next = distinct((0..=255).map(|byte| self.after(state, &[byte])));
        next.retain(|&state| self.has_future(state));
        (0..=255).filter(|&byte| next.contains(&self.after(state, &[byte]))).collect()
    }
}
