//! Finds tokens that take text which a valid input needs for others.
//!
//! Nearly every language has some such text, and means it: `if` is no name, and `--` no two signs.
//! So only four kinds are reported, which hardly ever are meant.

use std::collections::{HashMap, VecDeque};

use ll1gen_runtime::Span;

use crate::bnf::Bnf;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Grammar, TokenId};
use crate::lexicon::SoftTokens;
use crate::lexicon::automaton::{DEAD, START, State};
use crate::lexicon::guards::as_class;
use crate::lexicon::modes::ModeLexer;
use crate::lexicon::neighbours::{Neighbours, example};
use crate::lexicon::patterns::Pattern;
use crate::support::text::rust_string;

pub(super) struct Overlap {
    span: Span,
    message: String,
    /// The two tokens that the rules allow in a row.
    pair: (TokenId, TokenId),
    /// The token that takes their text.
    taker: Span,
    remedy: Remedy,
}

enum Remedy {
    Declare(String),
    Guard(char),
}

impl Overlap {
    pub fn warning(self, grammar: &Grammar, bnf: &Bnf) -> Diagnostic {
        let mut warning = Diagnostic::new(Code::OverlappingTokens, self.span, self.message)
            .label(self.taker, "this takes the text");
        if let Some(tokens) = example(bnf, self.pair.0, self.pair.1) {
            let words: Vec<_> = tokens.iter().map(|&id| grammar.tokens[id].written()).collect();
            warning = warning.note(format!("the rules allow, for example: {}", words.join(" ")));
        }
        warning.help(match self.remedy {
            Remedy::Declare(declaration) => format!("add `{declaration}`"),
            Remedy::Guard(c) => {
                format!(
                    "end that branch of its pattern in `(?!{})`",
                    regex_syntax::escape(&c.to_string())
                )
            }
        })
    }
}

pub(super) fn find(
    grammar: &Grammar,
    soft: &SoftTokens,
    mode: &ModeLexer,
    neighbours: &Neighbours,
) -> Vec<Overlap> {
    let finder = OverlapFinder::new(grammar, mode, neighbours);
    let mut found = finder.doubled();
    let hard = finder.literals.iter().filter(|&&(token, _)| soft.name_of(token).is_none());
    found.extend(hard.filter_map(|&(token, text)| finder.reserved(token, text)));
    found.extend(finder.literals.iter().filter_map(|&(token, text)| finder.swallowed(token, text)));
    found.extend(finder.literals.iter().filter_map(|&(token, text)| finder.torn(token, text)));
    found
}

struct OverlapFinder<'a> {
    grammar: &'a Grammar,
    mode: &'a ModeLexer,
    neighbours: &'a Neighbours,
    /// The ordinary literals that are no words, and leave the mode as it is.
    literals: Vec<(TokenId, &'a str)>,
    /// The shortest text that leads to each state in which a pattern wins, and that pattern.
    texts: Vec<(State, String, &'a Pattern)>,
}

impl<'a> OverlapFinder<'a> {
    fn new(grammar: &'a Grammar, mode: &'a ModeLexer, neighbours: &'a Neighbours) -> Self {
        let is_word = |text: &str| text.contains(|c: char| c.is_alphabetic() || c == '_');
        let ordinary = mode.ordinary.iter().map(|&index| &mode.patterns[index]);
        let literals = ordinary
            .filter(|pattern| is_plain(grammar, pattern))
            .filter_map(|pattern| Some((pattern.matcher.token, pattern.literal()?)))
            .filter(|(_, text)| !is_word(text));
        let mut finder =
            Self { grammar, mode, neighbours, literals: literals.collect(), texts: vec![] };
        // Digits first, so that the shortest number is `1` and not `0`, which may start others.
        let chars: Vec<_> = ('1'..='9').chain('a'..='z').chain(' '..='~').collect();
        let (mut seen, mut pending) = (vec![false; mode.whole.accepts.len()], VecDeque::new());
        pending.push_back((START, String::new()));
        while let Some((state, text)) = pending.pop_front() {
            for &c in &chars {
                let next = mode.whole.next(state, c);
                if next != DEAD && !std::mem::replace(&mut seen[next as usize], true) {
                    pending.push_back((next, format!("{text}{c}")));
                }
            }
            finder.texts.extend(finder.pattern_at(state).map(|pattern| (state, text, pattern)));
        }
        finder
    }

    /// `">" ">"` beside `">>"`.
    fn doubled(&self) -> Vec<Overlap> {
        let by_text: HashMap<_, _> = self.literals.iter().map(|&(id, text)| (text, id)).collect();
        let is_split = |token| self.grammar.splits.iter().any(|split| split.whole == token);
        let overlap = |&(token, text): &(TokenId, &str)| {
            let double =
                *by_text.get(text.repeat(2).as_str()).filter(|_| text.chars().count() == 1)?;
            // Where the double can stand too, as `--` can in `- -x`, it is meant to win.
            let place = self.neighbours.doubled.iter().find(|place| {
                place.token == token && !place.rivals.iter().any(|set| set.contains(double.index()))
            });
            let place = place.filter(|_| !is_split(double))?;
            let hides = |&&(whole, longer): &&(TokenId, &str)| {
                let next = longer.strip_prefix(text).and_then(|rest| by_text.get(rest));
                let is_run = next.is_some_and(|&next| self.neighbours.can_follow(token, next));
                !is_split(whole) && (is_run || longer.starts_with(&text.repeat(2)))
            };
            let wholes = self.literals.iter().filter(hides).map(|(_, text)| rust_string(text));
            let one = rust_string(text);
            Some(Overlap {
                span: place.span,
                message: format!(
                    "{one} {one} is read as {} unless something parts them",
                    self.written(double)
                ),
                pair: (token, token),
                taker: self.grammar.tokens[double].span,
                remedy: Remedy::Declare(format!("%split {};", Vec::from_iter(wholes).join(" "))),
            })
        };
        self.literals.iter().filter_map(overlap).collect()
    }

    /// `"0"` beside `NUMBER`.
    fn reserved(&self, literal: TokenId, text: &str) -> Option<Overlap> {
        let accepts = &self.mode.whole.accepts[self.mode.whole.after(START, text) as usize];
        let loser = &self.mode.patterns[accepts.get(1)?.pattern];
        let name = loser.matcher.token;
        // A pattern of signs alone is one of operators, of which some are meant to be reserved. One
        // of single characters is meant to take only what is left over.
        let is_wordy = |text: &str| text.contains(char::is_alphanumeric);
        let mut own = self.texts.iter().filter(|(_, _, other)| other.matcher.token == name);
        if !own.any(|(_, text, _)| is_wordy(text)) || as_class(&loser.hir).is_some() {
            return None;
        }
        let before = self.neighbours.only_before(name, literal)?;
        let [literal_written, name_written] = [literal, name].map(|token| self.written(token));
        Some(Overlap {
            span: loser.matcher.span,
            message: format!(
                "{} is never read as `{name_written}`, since the literal wins",
                rust_string(text)
            ),
            pair: (before, name),
            taker: self.grammar.tokens[literal].span,
            remedy: Remedy::Declare(format!("%soft {literal_written} for {name_written};")),
        })
    }

    /// `a-1` with signed numbers, and `a/b/c` with regular expressions.
    fn swallowed(&self, sign: TokenId, text: &str) -> Option<Overlap> {
        let after_sign = self.mode.whole.after(START, text);
        let mut followers = self
            .texts
            .iter()
            .filter(|(_, _, next)| self.neighbours.can_follow(sign, next.matcher.token));
        followers.find_map(|(_, next_text, next)| {
            let next = next.matcher.token;
            let twice =
                self.neighbours.can_follow(next, sign).then(|| format!("{next_text}{text}"));
            let (rest, taker) = [next_text.clone()].into_iter().chain(twice).find_map(|rest| {
                let taker = self.pattern_at(self.mode.whole.after(after_sign, &rest))?;
                self.neighbours.only_before(sign, taker.matcher.token).map(|_| (rest, taker))
            })?;
            let name = self.written(taker.matcher.token);
            Some(Overlap {
                span: self.grammar.tokens[sign].span,
                message: format!(
                    "{} is read as `{name}` even where only {} can stand",
                    rust_string(&[text, &rest].concat()),
                    self.written(sign)
                ),
                pair: (sign, next),
                taker: taker.matcher.span,
                remedy: Remedy::Declare(format!("%contextual {name};")),
            })
        })
    }

    /// `1..2` with numbers that may end in a dot.
    fn torn(&self, sign: TokenId, text: &str) -> Option<Overlap> {
        let mut chars = text.chars();
        let (head, second) = (chars.next()?, chars.next()?);
        let dfa = &self.mode.whole;
        self.texts.iter().find_map(|(state, before_text, before)| {
            let (before, torn) = (before.matcher.token, dfa.next(*state, head));
            let taker = self.pattern_at(torn).filter(|taker| taker.matcher.token != before)?;
            let is_torn =
                self.neighbours.can_follow(before, sign) && dfa.next(torn, second) == DEAD;
            is_torn.then(|| Overlap {
                span: self.grammar.tokens[sign].span,
                message: format!(
                    "in {}, {} is read as `{}`",
                    rust_string(&format!("{before_text}{text}")),
                    rust_string(&format!("{before_text}{head}")),
                    self.written(taker.matcher.token)
                ),
                pair: (before, sign),
                taker: taker.matcher.span,
                remedy: Remedy::Guard(second),
            })
        })
    }

    /// The pattern that wins in a state whatever follows, if it is plain and no literal.
    fn pattern_at(&self, state: State) -> Option<&'a Pattern> {
        let pattern = &self.mode.patterns[self.mode.whole.winner(state)?];
        (pattern.literal().is_none() && is_plain(self.grammar, pattern)).then_some(pattern)
    }

    fn written(&self, token: TokenId) -> String {
        self.grammar.tokens[token].written()
    }
}

/// Whether a match is a whole token for the parser, after which the mode is the same.
fn is_plain(grammar: &Grammar, pattern: &Pattern) -> bool {
    let matcher = &pattern.matcher;
    !pattern.is_delimited()
        && matcher.switches.is_empty()
        && !grammar.tokens[matcher.token].is_skipped
}
