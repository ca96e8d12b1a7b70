//! Proves from the main mode's automaton what the runtime can read without calling the lexer.

use std::collections::{BTreeSet, HashSet};

use super::automaton::{Accept, DEAD, Dfa, START, State};
use super::modes::ModeLexer;
use super::patterns::Pattern;
use crate::grammar::{Grammar, TokenId};
use crate::support::sorted::distinct;

/// A string, comment or blank that passes through more states than this is left to the lexer.
const MAX_INSIDE: usize = 16;
/// So is a comment whose opener can go on as something else with more bytes than this.
const MAX_EXCEPTIONS: usize = 4;
/// The common escapes, of which those are kept that every kind of string has.
const ESCAPES: &str = r#""'/\nrt"#;
/// A name that is no keyword, nor the start of one.
const ODD_WORDS: [&str; 2] = ["zqzqz", "ZQZQZ"];

/// See the runtime's `FirstBytes`. All characters are ASCII.
#[derive(Clone, Debug, Default)]
pub(crate) struct FirstBytes {
    pub blanks: String,
    pub singles: Vec<(char, TokenId)>,
    pub quotes: Vec<(char, TokenId)>,
    pub escapes: String,
    /// Each opener, and the characters after which it is something else.
    pub comments: Vec<(String, String)>,
    pub words: Option<Words>,
    /// Characters that are a whole token, unless one of `after_sign` follows.
    pub signs: Vec<(char, TokenId)>,
    pub after_sign: BTreeSet<char>,
    pub numbers: Option<Numbers>,
}

/// The tokens that plain decimal numbers are, such as `12` and `-0.5`.
#[derive(Clone, Debug)]
pub(crate) struct Numbers {
    /// The digits, and `-` if a number may start with it.
    pub first: BTreeSet<char>,
    pub whole: TokenId,
    pub fraction: Option<TokenId>,
}

/// A character of `first` and any run of `rest` is one of `keywords` or else a `name`, unless a
/// character of `unless` follows.
#[derive(Clone, Debug)]
pub(crate) struct Words {
    pub name: TokenId,
    pub first: BTreeSet<char>,
    pub rest: BTreeSet<char>,
    pub unless: BTreeSet<char>,
    /// Indices into the mode's patterns, in any order.
    pub(super) keywords: HashSet<usize>,
}

pub(super) fn find(grammar: &Grammar, mode: &ModeLexer) -> FirstBytes {
    let prover = FirstBytesProver::new(grammar, mode);
    let mut found = FirstBytes { blanks: prover.blanks(), ..FirstBytes::default() };
    found.words = ODD_WORDS.iter().find_map(|word| prover.words(word));
    let passes_line_ends = found.blanks.contains('\r') && found.blanks.contains('\n');
    let starts_word = |c| found.words.iter().any(|words| words.first.contains(&c));
    // The runtime's table does not know where in its line a byte is.
    let is_taken = |c| starts_word(c) || prover.dfa.starts_anchored(c);
    found.numbers = prover.numbers().filter(|numbers| !numbers.first.iter().any(|c| is_taken(*c)));
    for c in '\0'..='\x7F' {
        let starts_number = found.numbers.iter().any(|numbers| numbers.first.contains(&c));
        if found.blanks.contains(c) || is_taken(c) || starts_number {
            continue;
        }
        let state = prover.dfa.next(START, c);
        if let Some(token) = prover.token(state).filter(|_| prover.next_chars(state).is_empty()) {
            found.singles.push((c, token));
        } else if let Some((token, inside)) = prover.quoted(c) {
            if found.quotes.is_empty() {
                found.escapes = ESCAPES.into();
            }
            let after = |state, escape| prover.dfa.after(state, &format!("\\{escape}"));
            found
                .escapes
                .retain(|escape| inside.iter().all(|&s| inside.contains(&after(s, escape))));
            found.quotes.push((c, token));
        } else if passes_line_ends
            && c.is_ascii_graphic()
            && let Some(comment) = prover.comment(c)
        {
            found.comments.push(comment);
        } else if let Some(token) = prover.token(state).filter(|_| c.is_ascii_punctuation()) {
            // All signs share one set, so a sign that letters continue would spoil it for the rest.
            let next = prover.next_chars(state);
            if !next.iter().any(|&c| c.is_ascii_alphabetic() || c == ' ') {
                found.signs.push((c, token));
                found.after_sign.extend(next.into_iter().filter(char::is_ascii));
            }
        }
    }
    found
}

struct FirstBytesProver<'a> {
    grammar: &'a Grammar,
    patterns: &'a [Pattern],
    dfa: &'a Dfa,
    /// One character of each kind that the automaton can tell apart, and all of ASCII.
    chars: Vec<char>,
    /// Whether line ends count, so that the runtime takes each one that it passes for one.
    has_lines: bool,
    /// Whether a run of blanks may be cut before one that is not ASCII, which the lexer then reads.
    has_wide_blanks: bool,
}

impl<'a> FirstBytesProver<'a> {
    fn new(grammar: &'a Grammar, mode: &'a ModeLexer) -> Self {
        let ModeLexer { patterns, whole: dfa, .. } = mode;
        let has_lines = grammar.layout.is_some() || grammar.newline.is_some();
        let has_wide_blanks = !has_lines && !mode.has_wide_contextual();
        let chars = dfa.alphabet.representatives();
        Self { grammar, patterns, dfa, chars, has_lines, has_wide_blanks }
    }

    /// A blank can be passed alone only if all that starts with it is blanks, and is skipped.
    fn blanks(&self) -> String {
        let may_be = |&c: &char| {
            let is_plain = if c.is_ascii() {
                c.is_whitespace() || !self.has_lines
            } else {
                self.has_wide_blanks
            };
            is_plain && !self.dfa.starts_anchored(c)
        };
        let mut blanks: String =
            distinct(self.chars.iter().copied().filter(may_be)).into_iter().collect();
        loop {
            let is_blank = |state| {
                self.is_skipped(state) && self.next_chars(state).iter().all(|&c| blanks.contains(c))
            };
            let mut kept = blanks.clone();
            kept.retain(|c| {
                let goes_on = |state, c| self.dfa.next(state, c) != DEAD;
                self.closure(vec![self.dfa.next(START, c)], MAX_INSIDE, &goes_on, &is_blank)
                    .is_some()
            });
            if kept == blanks {
                return blanks.replace(|c: char| !c.is_ascii(), "");
            }
            blanks = kept;
        }
    }

    /// The token that any plain text between two of this quote is, and the states inside it.
    fn quoted(&self, quote: char) -> Option<(TokenId, Vec<State>)> {
        let open = self.dfa.next(START, quote);
        // The runtime leaves a string to the lexer if a third quote comes after it.
        let closed_as = |state| self.token_unless(self.dfa.next(state, quote), |c| c == quote);
        let token = closed_as(open)?;
        let is_plain = |_, c: char| !c.is_ascii_control() && c != '\\' && c != quote;
        let closes = |state| closed_as(state) == Some(token);
        Some((token, self.closure(vec![open], MAX_INSIDE, &is_plain, &closes)?))
    }

    /// The opener of a line comment, of one or two characters from `first` on, and the characters
    /// that make something else of it.
    fn comment(&self, first: char) -> Option<(String, String)> {
        let is_inside = |_, c| c != '\r' && c != '\n';
        let runs_on = |state| {
            self.closure(vec![state], MAX_INSIDE, &is_inside, &|s| self.ends_with_line(s)).is_some()
        };
        let longer = ('!'..='~').map(|second| String::from_iter([first, second]));
        [first.to_string()].into_iter().chain(longer).find_map(|opener| {
            let state = Some(self.dfa.after(START, &opener)).filter(|&s| self.ends_with_line(s))?;
            let mut next: Vec<_> = self.dfa.row(state).to_vec();
            next.sort_unstable();
            next.dedup();
            next.retain(|&state| !runs_on(state));
            let is_other =
                |&&c: &&char| is_inside(state, c) && next.contains(&self.dfa.next(state, c));
            let unless: String = self.chars.iter().filter(is_other).collect();
            (unless.len() <= MAX_EXCEPTIONS && unless.is_ascii()).then_some((opener, unless))
        })
    }

    /// Whether what was read is skipped, and stays so up to an LF or a CRLF that ends it.
    fn ends_with_line(&self, state: State) -> bool {
        let returned = self.dfa.next(state, '\r');
        self.is_skipped(state)
            && (returned == DEAD || self.is_skipped(returned) && !self.has_lines)
            && [state, returned].iter().all(|&state| self.dfa.next(state, '\n') == DEAD)
    }

    /// The words of the token that `example` is.
    fn words(&self, example: &str) -> Option<Words> {
        let inside = self.dfa.after(START, example);
        let name = self.token(inside)?;
        let rest: BTreeSet<_> =
            ('\0'..='\x7F').filter(|&c| self.dfa.next(inside, c) == inside).collect();
        let (first, unless, keywords) = Default::default();
        let mut words = Words { name, first, rest, unless, keywords };
        let is_keyword = |index: usize| self.patterns[index].literal().is_some_and(str::is_ascii);
        let is_word = |state| {
            let winner = self.dfa.winner(state).filter(|&index| self.seen(index).is_some());
            winner.is_some_and(|index| is_keyword(index) || self.seen(index) == Some(name))
                && self.dfa.next(state, ' ') == DEAD
        };
        for c in ('!'..='~').filter(|&c| !self.dfa.starts_anchored(c)) {
            let (start, continues) = (self.dfa.next(START, c), |_, c| words.rest.contains(&c));
            let Some(states) = self.closure(vec![start], usize::MAX, &continues, &is_word) else {
                continue;
            };
            words.first.insert(c);
            for state in states {
                let others = self.next_chars(state).into_iter().filter(char::is_ascii);
                words.unless.extend(others.filter(|c| !words.rest.contains(c)));
                words.keywords.extend(self.dfa.winner(state).filter(|&index| is_keyword(index)));
            }
        }
        (!words.first.is_empty() && !words.rest.is_empty()).then_some(words)
    }

    fn numbers(&self) -> Option<Numbers> {
        let (whole, fraction) = self.number_tokens(START)?;
        let may_be_negative =
            self.number_tokens(self.dfa.next(START, '-')) == Some((whole, fraction));
        let first = ('0'..='9').chain(may_be_negative.then_some('-')).collect();
        Some(Numbers { first, whole, fraction })
    }

    /// The token that every whole number is from this state on, and that which every fraction is.
    fn number_tokens(&self, from: State) -> Option<(TokenId, Option<TokenId>)> {
        let digits = |states: &[State], first: char| {
            let after = |&state| (first..='9').map(move |digit| self.dfa.next(state, digit));
            let is_digit = |_, c: char| c.is_ascii_digit();
            let starts = distinct(states.iter().flat_map(after));
            self.closure(starts, MAX_INSIDE, &is_digit, &|state| state != DEAD)
        };
        // The runtime leaves a number to the lexer if one of these comes after it.
        let is_left = |c: char| c.is_ascii_alphanumeric() || "_.'$\\".contains(c) || !c.is_ascii();
        let one_token = |states: &[State]| {
            let token = self.token_unless(states[0], is_left)?;
            states.iter().all(|&s| self.token_unless(s, is_left) == Some(token)).then_some(token)
        };
        let mut wholes = digits(&[from], '1')?;
        wholes.push(self.dfa.next(from, '0'));
        let points: Vec<_> = wholes.iter().map(|&state| self.dfa.next(state, '.')).collect();
        Some((one_token(&wholes)?, digits(&points, '0').and_then(|states| one_token(&states))))
    }

    /// These states, and all that they lead to by the characters that they `take`. `None` if there
    /// are more than `most`, or one is not `good`.
    fn closure(
        &self,
        mut states: Vec<State>,
        most: usize,
        takes: &dyn Fn(State, char) -> bool,
        is_good: &dyn Fn(State) -> bool,
    ) -> Option<Vec<State>> {
        let (mut seen, mut done) = (HashSet::<_>::from_iter(states.clone()), 0);
        while let Some(&state) = states.get(done) {
            if done == most || !is_good(state) {
                return None;
            }
            let taken = self.chars.iter().filter(|&&c| takes(state, c));
            let mut next: Vec<_> = taken.map(|&c| self.dfa.next(state, c)).collect();
            next.dedup();
            states.extend(next.into_iter().filter(|&next| seen.insert(next)));
            done += 1;
        }
        Some(states)
    }

    /// The token of a pattern that is a whole token for the parser.
    fn seen(&self, pattern: usize) -> Option<TokenId> {
        let pattern = Some(&self.patterns[pattern]).filter(|pattern| !pattern.is_delimited())?;
        Some(pattern.matcher.token).filter(|&token| !self.grammar.tokens[token].is_skipped)
    }

    /// The token for the parser that the text read so far is, whatever follows.
    fn token(&self, state: State) -> Option<TokenId> {
        self.seen(self.dfa.winner(state)?)
    }

    /// The token for the parser that ends here before every character but those that are `left` to
    /// the lexer. Only those may make it longer, or be in its guard.
    fn token_unless(&self, state: State, is_left: impl Fn(char) -> bool) -> Option<TokenId> {
        let Accept { pattern, unless } = self.dfa.accepts[state as usize].first()?;
        let is_forbidden = |&c: &char| unless.contains(&self.dfa.alphabet.class(c));
        let forbidden = self.chars.iter().copied().filter(is_forbidden);
        self.seen(*pattern).filter(|_| forbidden.chain(self.next_chars(state)).all(is_left))
    }

    /// Whether the text read so far is skipped, with no effect on the lexer.
    fn is_skipped(&self, state: State) -> bool {
        self.dfa.winner(state).map(|index| &self.patterns[index]).is_some_and(|pattern| {
            self.grammar.tokens[pattern.matcher.token].is_skipped
                && pattern.matcher.switches.is_empty()
                && !pattern.is_delimited()
        })
    }

    /// The characters with which a longer token could go on.
    fn next_chars(&self, state: State) -> Vec<char> {
        self.chars.iter().copied().filter(|&c| self.dfa.next(state, c) != DEAD).collect()
    }
}
