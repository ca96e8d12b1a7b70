//! A deterministic automaton over classes of characters, as a table.
//!
//! Characters that no pattern tells apart are one class, so `\w{1,8}` needs two classes and nine
//! states, where an automaton over bytes needs thousands.

use rustc_hash::FxHashMap;

use super::runs::name_end;
use crate::order::Order;
use crate::text::first_offset;

/// The class of the characters that no pattern has, and of the end of the text.
const NO_CLASS: u32 = 0;

/// Finds the longest match among some patterns, or among some literals.
#[derive(Clone, Debug)]
pub(super) struct Automaton {
    ascii_classes: [u32; 128],
    /// The first and last character of each run beyond ASCII, and its class. Sorted.
    other_classes: Vec<(char, char, u32)>,
    /// A row for each state: an index into `notes`, then for each class where the row of the
    /// next state starts. The dead state's row is the first, and the start state's the second.
    rows: Vec<u32>,
    width: usize,
    /// If a pattern has `^` or `\A`: the rows in which a match starts at the start of a line, and of
    /// the input.
    anchors: Option<[usize; 2]>,
    /// The first has nothing to say.
    notes: Vec<Note>,
    /// By byte: whether a match can start with it, at any place.
    first_bytes: [bool; 256],
}

/// What there is to know of a state beside its edges.
#[derive(Clone, Debug, Default)]
struct Note {
    /// The winner of a tie first.
    accepts: Vec<Accept>,
    /// The ASCII bytes that lead back to the state, if any do. A run of them is passed in one go.
    repeats: Option<Box<[bool; 256]>>,
    /// Whether every ASCII letter, digit and `_` is among those.
    repeats_names: bool,
}

/// A matcher that the text up to some state is a match of.
#[derive(Clone, Debug)]
pub(super) struct Accept {
    pub matcher: usize,
    /// The classes of its `(?!…)`, which must not come next.
    pub unless: Vec<u32>,
}

/// A state as the text of a lexicon has it. The first is the start.
#[derive(Clone, Debug, Default)]
pub(super) struct State {
    /// Each class that leads on, and the index of the state to which.
    pub edges: Vec<(u32, usize)>,
    /// The winner of a tie first.
    pub accepts: Vec<Accept>,
}

/// A matcher, and where its match ends. Of two matches the greater wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Match {
    pub matcher: usize,
    pub end: usize,
}

/// How far a search for a match has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Run {
    row: usize,
    pub at: usize,
}

impl Match {
    /// The longer one, or on a tie the earlier matcher.
    #[inline]
    pub fn best(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        match (a, b) {
            (Some(a), Some(b)) if (b.end, a.matcher) > (a.end, b.matcher) => Some(b),
            _ => a.or(b),
        }
    }
}

impl Automaton {
    /// `classes` has runs of characters, each with its class. Classes are numbered from 1.
    /// `anchors` has the states for the start of a line, and of the input. `None` if a class or a
    /// state is named that is not there.
    pub fn new(
        classes: &[(char, char, u32)],
        states: Vec<State>,
        anchors: Option<[usize; 2]>,
    ) -> Option<Self> {
        let (mut ascii_classes, mut other_classes) = ([NO_CLASS; 128], Vec::new());
        for &(first, last, class) in classes {
            (first..=last.min('\x7F')).for_each(|c| ascii_classes[c as usize] = class);
            other_classes.extend((!last.is_ascii()).then_some((first, last, class)));
        }
        other_classes.order();
        let width = 2 + classes.iter().map(|run| run.2 as usize).max().unwrap_or(0);
        let count = states.len().max(1);
        let mut rows = vec![0; (1 + count) * width];
        let row_of = |state: usize| (state < count).then(|| (1 + state) * width);
        let mut notes = vec![Note::default()];
        for (index, (row, state)) in rows.chunks_mut(width).skip(1).zip(states).enumerate() {
            let mut has_loop = false;
            for (class, next) in state.edges {
                has_loop |= next == index;
                *row.get_mut(1 + class as usize)? = u32::try_from(row_of(next)?).ok()?;
            }
            // In a run each match is beaten by the next, unless a `(?!…)` can forbid that.
            let has_guard = state.accepts.iter().any(|accept| !accept.unless.is_empty());
            let repeats = (has_loop && !has_guard).then(|| {
                let stays = |class: u32| row[1 + class as usize] as usize == (1 + index) * width;
                Box::new(by_byte(&ascii_classes, stays, false))
            });
            if !state.accepts.is_empty() || repeats.is_some() {
                row[0] = notes.len() as u32;
                let mut in_names =
                    (0..128).filter(|&byte: &u8| byte.is_ascii_alphanumeric() || byte == b'_');
                let repeats_names =
                    repeats.as_ref().is_some_and(|own| in_names.all(|byte| own[usize::from(byte)]));
                notes.push(Note { accepts: state.accepts, repeats, repeats_names });
            }
        }
        let anchors = match anchors {
            Some([line, input]) => Some([row_of(line)?, row_of(input)?]),
            None => None,
        };
        // Every anchor holds at the start of the input.
        let start = anchors.map_or(width, |[_, input]| input);
        let leads_on = |class: u32| rows[start + 1 + class as usize] != 0;
        let beyond_ascii = other_classes.iter().any(|run| leads_on(run.2));
        let first_bytes = by_byte(&ascii_classes, leads_on, beyond_ascii);
        Some(Self { ascii_classes, other_classes, rows, width, anchors, notes, first_bytes })
    }

    /// The trie of some literals, each with its matcher. `folds` pairs each character with the one
    /// that stands for it, where letter case is ignored.
    pub fn of_literals(literals: &[(&str, usize)], folds: &FxHashMap<char, char>) -> Self {
        let (mut classes, mut states) = (FxHashMap::default(), vec![State::default()]);
        for &(text, matcher) in literals {
            let mut state = 0;
            for c in text.chars().map(|c| folds.get(&c).copied().unwrap_or(c)) {
                let new_class = classes.len() as u32 + 1;
                let class = *classes.entry(c).or_insert(new_class);
                let known = states[state].edges.iter().find(|edge| edge.0 == class).copied();
                state = known.map(|edge| edge.1).unwrap_or_else(|| {
                    let new_state = states.len();
                    states[state].edges.push((class, new_state));
                    states.push(State::default());
                    new_state
                });
            }
            states[state].accepts.push(Accept { matcher, unless: Vec::new() });
        }
        let folded = folds.iter().filter_map(|(&c, to)| Some((c, c, *classes.get(to)?)));
        let runs: Vec<_> = classes.iter().map(|(&c, &class)| (c, c, class)).chain(folded).collect();
        Self::new(&runs, states, None).expect("a trie names only its own classes and states")
    }

    /// Whether a match can start with this byte. Beyond ASCII it may say yes in vain.
    #[inline]
    pub fn can_start_with(&self, byte: u8) -> bool {
        self.first_bytes[usize::from(byte)]
    }

    /// The longest match from `start` of a matcher that is `allowed`, and where the automaton gave
    /// up. Anchors look at the text before `start`.
    #[inline]
    pub fn longest(
        &self,
        text: &str,
        start: usize,
        mut allowed: impl FnMut(usize) -> bool,
    ) -> (Option<Match>, usize) {
        let (mut state, mut at, mut found) = (self.width, start, None);
        if self.anchors.is_some() {
            state = self.start_row(text, start);
        }
        loop {
            let note = &self.notes[self.rows[state] as usize];
            if let Some(repeats) = &note.repeats {
                if note.repeats_names {
                    at = name_end(text.as_bytes(), at);
                }
                while text.as_bytes().get(at).is_some_and(|&byte| repeats[usize::from(byte)]) {
                    at += 1;
                }
            }
            let (class, length) = self.class_at(text, at);
            for Accept { matcher, unless } in &note.accepts {
                if (unless.is_empty() || !unless.contains(&class)) && allowed(*matcher) {
                    found = Some(Match { matcher: *matcher, end: at });
                    break;
                }
            }
            let next = self.rows[state + 1 + class as usize] as usize;
            if next == 0 {
                return (found, at);
            }
            (state, at) = (next, at + length);
        }
    }

    /// The start of a search that goes by `step`.
    pub fn begin(&self, text: &str, start: usize) -> Run {
        Run { row: self.start_row(text, start), at: start }
    }

    /// The match that ends where a run has come to, and that run one character later.
    pub fn step(&self, text: &str, Run { row, at }: Run) -> (Option<Match>, Option<Run>) {
        let (class, length) = self.class_at(text, at);
        let mut accepts = self.notes[self.rows[row] as usize].accepts.iter();
        let accept = accepts.find(|own| !own.unless.contains(&class));
        let next = Run { row: self.rows[row + 1 + class as usize] as usize, at: at + length };
        (accept.map(|own| Match { matcher: own.matcher, end: at }), (next.row != 0).then_some(next))
    }

    /// The row in which a match starts at an offset.
    #[cold]
    fn start_row(&self, text: &str, at: usize) -> usize {
        match self.anchors {
            Some([_, input]) if at <= first_offset(text) => input,
            Some([line, _]) if starts_line(text.as_bytes(), at) => line,
            _ => self.width,
        }
    }

    /// The class and the length of the character at an offset.
    #[inline(always)]
    fn class_at(&self, text: &str, at: usize) -> (u32, usize) {
        match text.as_bytes().get(at) {
            Some(&byte) if byte.is_ascii() => (self.ascii_classes[usize::from(byte)], 1),
            _ => self.class_beyond_ascii(&text[at..]),
        }
    }

    #[inline(never)]
    fn class_beyond_ascii(&self, rest: &str) -> (u32, usize) {
        let Some(c) = rest.chars().next() else { return (NO_CLASS, 0) };
        let run = self.other_classes.get(self.other_classes.partition_point(|run| run.1 < c));
        (run.filter(|run| run.0 <= c).map_or(NO_CLASS, |run| run.2), c.len_utf8())
    }
}

/// Whether a line end comes right before an offset. The middle of a CRLF is in its line.
fn starts_line(text: &[u8], at: usize) -> bool {
    text[..at].ends_with(b"\n") || text[..at].ends_with(b"\r") && text.get(at) != Some(&b'\n')
}

/// By byte: whether its class `holds`.
fn by_byte(classes: &[u32; 128], holds: impl Fn(u32) -> bool, beyond_ascii: bool) -> [bool; 256] {
    let mut table = [beyond_ascii; 256];
    for (entry, &class) in table.iter_mut().zip(classes) {
        *entry = holds(class);
    }
    table
}
