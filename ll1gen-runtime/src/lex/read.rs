//! Reads the text of a lexicon. Checked-in parsers hold such texts, so the format may only grow.
//!
//! ```text
//! token "("                     one line for each variant of the lexer's enum, in order; a literal
//! token NUMBER                  without a name needs no other
//! ignore_case                   literals match in any case: ASCII letters, and those of `fold`
//! fold "É" "é"
//! contextual REGEX
//! only_after REGEX "(" "="      no other token comes right before it; after a `~`, only others do
//! contextual_after "(" "="      the same of all contextual tokens
//! layout NEWLINE INDENT DEDENT except "(" ")"
//! newline ";" after NAME ")"
//! newline_if_expected "from"    soft tokens that may be read as one of those
//! undoable "}}"                 a literal of `%split` that changes the mode, or is a bracket
//!
//! mode main                     the first mode; then its matchers, the winner of a tie first
//! else pop                      or `else goto MODE`: what to do where none of them matches
//! literal OPEN "<" push tag     after it: `skip`, `more`, `push MODE`, `goto MODE`, `pop`
//! pattern NUMBER                a second pattern of that token is `NUMBER#2`
//! pattern NOTE until "*/" skip  or `nested`; then `fence` and three texts, as `Delimited::fenced`
//! automaton                     of the patterns; `automaton REGEX` is that of a contextual token
//! class 30-39                   class 1, by runs of code points in hex; the next line is class 2
//! anchors 2 3                   with `^` or `\A`: the start at the start of a line, and of the input
//! state 1>1                     state 0, the start: class 1 leads to state 1
//! state 1-2>1 = NUMBER !3,5     what has matched, and the classes that must not come next
//! ```
//!
//! Literals are in no automaton here, so a new keyword changes no line but its own.

use rustc_hash::FxHashMap;

use super::automaton::{Accept, Automaton, State};
use super::lexeme::Kind;
use super::lexicon::{
    Contextuals, Ends, EndsLine, Lexicon, MAIN, Matcher, Mode, Switch, TokenRules,
};
use crate::text::{split_words, unquote};

/// A mode whose lines are being read.
#[derive(Default)]
struct Draft<'a> {
    matchers: Vec<Matcher>,
    literals: Vec<(String, usize)>,
    patterns: FxHashMap<&'a str, usize>,
    automata: Vec<DraftAutomaton>,
    fallback: Option<Switch>,
}

#[derive(Default)]
struct DraftAutomaton {
    contextual: Option<Kind>,
    runs: Vec<(char, char, u32)>,
    classes: u32,
    anchors: Option<[usize; 2]>,
    states: Vec<State>,
}

#[derive(Default)]
struct Reader<'a> {
    lexicon: Lexicon,
    kinds: FxHashMap<&'a str, Kind>,
    folds: FxHashMap<char, char>,
    mode_names: Vec<&'a str>,
    undoable: Vec<Kind>,
    /// The main mode's is there from the start, for the literals of `token` lines.
    drafts: Vec<Draft<'a>>,
}

impl Lexicon {
    /// Reads the text that ll1gen wrote.
    ///
    /// # Errors
    ///
    /// If ll1gen did not write it.
    pub fn read(text: &str) -> Result<Self, String> {
        let mut lines: Vec<Vec<&str>> = Vec::new();
        for line in text.lines().filter(|line| !line.is_empty()) {
            // An indented line continues the one before.
            if lines.is_empty() || !line.starts_with(' ') {
                lines.push(Vec::new());
            }
            split_words(line, lines.last_mut().expect("a line was just begun"));
        }
        let mut reader = Reader { drafts: vec![Draft::default()], ..Reader::default() };
        reader.lexicon.tokens.resize(Kind::declared(0).index(), TokenRules::default());
        let modes = lines.iter().filter_map(|words| words.strip_prefix(&["mode"])?.first());
        reader.mode_names.extend(modes);
        for words in &lines {
            reader.line(words).ok_or_else(|| format!("bad line `{}`", words.join(" ")))?;
        }
        reader.finish().ok_or_else(|| "bad automaton".into())
    }
}

impl<'a> Reader<'a> {
    fn line(&mut self, words: &[&'a str]) -> Option<()> {
        match *words {
            ["token", spelling] => self.add_token(spelling)?,
            ["ignore_case"] => {
                self.lexicon.ignores_case = true;
                self.folds.extend(('A'..='Z').zip('a'..='z'));
            }
            ["fold", from, to] => {
                self.folds.insert(unquote(from)?.parse().ok()?, unquote(to)?.parse().ok()?);
            }
            ["contextual", token] => {
                let earlier = self.lexicon.tokens.iter().filter(|rules| rules.contextual != 0);
                let bit = 1 << (earlier.count() as u32).min(Contextuals::BITS - 1);
                self.rules(token)?.contextual = bit;
                self.lexicon.tokens.iter_mut().for_each(|rules| rules.may_precede |= bit);
                self.lexicon.has_contextual = true;
            }
            ["only_after", next, ref tokens @ ..] => {
                let own_bit = self.rules(next)?.contextual & (Contextuals::MAX >> 1);
                self.only_after(own_bit, tokens)?;
            }
            ["contextual_after", ref tokens @ ..] => self.only_after(Contextuals::MAX, tokens)?,
            ["layout", newline, indent, dedent, "except", ref brackets @ ..] => {
                self.lexicon.layout =
                    Some([self.kind(newline)?, self.kind(indent)?, self.kind(dedent)?]);
                for (bracket, change) in brackets.iter().zip([1, -1].into_iter().cycle()) {
                    self.rules(bracket)?.bracket = change;
                }
            }
            ["newline", made, "after", ref tokens @ ..] => {
                self.lexicon.line_end = Some(self.kind(made)?);
                for token in tokens {
                    self.rules(token)?.ends_line = EndsLine::Yes;
                }
            }
            ["newline_if_expected", ref tokens @ ..] => {
                self.lexicon.has_contextual = true;
                for token in tokens {
                    self.rules(token)?.ends_line = EndsLine::IfExpected;
                }
            }
            ["undoable", token] => self.undoable.push(self.kind(token)?),
            ["mode", name] if name == self.mode_names[MAIN] => {}
            ["mode", _] => self.drafts.push(Draft::default()),
            ["else", "pop"] => self.drafts.last_mut()?.fallback = Some(Switch::Pop),
            ["else", "goto", name] => {
                let mode = self.mode_names.iter().position(|&mode| mode == name)?;
                self.drafts.last_mut()?.fallback = Some(Switch::Goto(mode));
            }
            ["literal", token, text, ref rest @ ..] => {
                let matcher = self.add_matcher(token, rest)?;
                self.drafts.last_mut()?.literals.push((unquote(text)?, matcher));
            }
            ["pattern", label, ref rest @ ..] => {
                let matcher = self.add_matcher(label.split('#').next()?, rest)?;
                self.drafts.last_mut()?.patterns.insert(label, matcher);
            }
            ["automaton"] => self.drafts.last_mut()?.automata.push(DraftAutomaton::default()),
            ["automaton", token] => {
                let contextual = Some(self.kind(token)?);
                let automaton = DraftAutomaton { contextual, ..DraftAutomaton::default() };
                self.drafts.last_mut()?.automata.push(automaton);
            }
            ["class", ref runs @ ..] => self.drafts.last_mut()?.add_class(runs)?,
            ["anchors", line, input] => {
                let anchors = [line.parse().ok()?, input.parse().ok()?];
                self.drafts.last_mut()?.automata.last_mut()?.anchors = Some(anchors);
            }
            ["state", ref rest @ ..] => self.drafts.last_mut()?.add_state(rest)?,
            _ => return None,
        }
        Some(())
    }

    fn only_after(&mut self, next: Contextuals, tokens: &[&str]) -> Option<()> {
        let declared = &mut self.lexicon.tokens[Kind::declared(0).index()..];
        let others = tokens.strip_prefix(&["~"]);
        let unlisted = if others.is_some() { next } else { 0 };
        declared
            .iter_mut()
            .for_each(|rules| rules.may_precede = rules.may_precede & !next | unlisted);
        for token in others.unwrap_or(tokens) {
            let rules = self.rules(token)?;
            rules.may_precede = rules.may_precede & !next | (unlisted ^ next);
        }
        Some(())
    }

    fn add_token(&mut self, spelling: &'a str) -> Option<()> {
        self.kinds.insert(spelling, Kind(self.lexicon.tokens.len() as u32));
        self.lexicon.tokens.push(TokenRules { spelling: spelling.into(), ..TokenRules::default() });
        if spelling.starts_with('"') {
            self.line(&["literal", spelling, spelling])
        } else {
            Some(())
        }
    }

    /// Gives its index in its mode.
    fn add_matcher(&mut self, token: &str, mut words: &[&str]) -> Option<usize> {
        let (kind, switches) = (self.kind(token)?, Vec::new());
        let mut matcher = Matcher {
            kind,
            is_skipped: false,
            joins_next: false,
            ends: None,
            switches,
            is_undoable: false,
        };
        let mode = |name: &str| self.mode_names.iter().position(|&mode| mode == name);
        while let Some(&word) = words.split_off_first() {
            let mut argument = || words.split_off_first().copied();
            match word {
                "skip" => matcher.is_skipped = true,
                "more" => matcher.joins_next = true,
                "pop" => matcher.switches.push(Switch::Pop),
                "push" => matcher.switches.push(Switch::Push(mode(argument()?)?)),
                "goto" => matcher.switches.push(Switch::Goto(mode(argument()?)?)),
                "until" | "nested" => {
                    let closer = unquote(argument()?)?;
                    matcher.ends = Some(Ends { closer, nests: word == "nested", fence: None });
                }
                "fence" => {
                    let mut text = || unquote(argument()?);
                    matcher.ends.as_mut()?.fence = Some([text()?, text()?, text()?]);
                }
                _ => return None,
            }
        }
        self.lexicon.has_more |= matcher.joins_next;
        let matchers = &mut self.drafts.last_mut()?.matchers;
        matchers.push(matcher);
        Some(matchers.len() - 1)
    }

    fn kind(&self, spelling: &str) -> Option<Kind> {
        self.kinds.get(spelling).copied()
    }

    fn rules(&mut self, spelling: &str) -> Option<&mut TokenRules> {
        let kind = self.kind(spelling)?;
        Some(&mut self.lexicon.tokens[kind.index()])
    }

    fn finish(mut self) -> Option<Lexicon> {
        let mut counts = vec![0; self.lexicon.tokens.len()];
        for (index, matcher) in self.drafts[MAIN].matchers.iter().enumerate() {
            let kind = matcher.kind.index();
            counts[kind] += 1;
            let rules = &mut self.lexicon.tokens[kind];
            rules.main_matcher = (counts[kind] == 1).then_some(index);
            rules.is_simple = counts[kind] == 1
                && matcher.switches.is_empty()
                && !(matcher.is_skipped || matcher.joins_next)
                && !self.undoable.contains(&matcher.kind);
        }
        for mut draft in self.drafts {
            for matcher in &mut draft.matchers {
                matcher.is_undoable = self.undoable.contains(&matcher.kind);
            }
            let mode = draft.finish(&self.lexicon, &self.folds)?;
            self.lexicon.modes.push(mode);
        }
        Some(self.lexicon)
    }
}

impl Draft<'_> {
    fn add_class(&mut self, runs: &[&str]) -> Option<()> {
        let automaton = self.automata.last_mut()?;
        automaton.classes += 1;
        for run in runs {
            let (first, last) = range(run, 16)?.into_inner();
            automaton.runs.push((char::from_u32(first)?, char::from_u32(last)?, automaton.classes));
        }
        Some(())
    }

    fn add_state(&mut self, words: &[&str]) -> Option<()> {
        let mut state = State::default();
        for &word in words.iter().filter(|&&word| word != "=") {
            if let Some((classes, next)) = word.split_once('>') {
                let next = next.parse().ok()?;
                state.edges.extend(range(classes, 10)?.map(|class| (class, next)));
            } else if let Some(list) = word.strip_prefix('!') {
                for classes in list.split(',') {
                    state.accepts.last_mut()?.unless.extend(range(classes, 10)?);
                }
            } else {
                state.accepts.push(Accept { matcher: *self.patterns.get(word)?, unless: vec![] });
            }
        }
        self.automata.last_mut()?.states.push(state);
        Some(())
    }

    fn finish(self, lexicon: &Lexicon, folds: &FxHashMap<char, char>) -> Option<Mode> {
        let (mut ordinary, mut contextual, mut patterns) = (Vec::new(), Vec::new(), None);
        for (text, matcher) in &self.literals {
            let (literal, kind) = ((text.as_str(), *matcher), self.matchers[*matcher].kind);
            if lexicon.tokens[kind.index()].contextual != 0 {
                contextual.push((kind, Automaton::of_literals(&[literal], folds)));
            } else {
                ordinary.push(literal);
            }
        }
        for draft in self.automata {
            let automaton = Automaton::new(&draft.runs, draft.states, draft.anchors)?;
            match draft.contextual {
                Some(kind) => contextual.push((kind, automaton)),
                None => patterns = Some(automaton),
            }
        }
        let starts_contextual = std::array::from_fn(|byte| {
            let starting = contextual.iter().filter(|(_, own)| own.can_start_with(byte as u8));
            starting.fold(0, |all, (kind, _)| all | lexicon.tokens[kind.index()].contextual)
        });
        let literals = Automaton::of_literals(&ordinary, folds);
        let (matchers, patterns) = (self.matchers, patterns?);
        let moves_on = |m: &Matcher| (m.is_skipped || m.joins_next) && !m.switches.is_empty();
        let fallback = self.fallback;
        let may_ask = !contextual.is_empty()
            || lexicon.has_contextual && (fallback.is_some() || matchers.iter().any(moves_on));
        Some(Mode {
            matchers,
            literals,
            patterns,
            contextual,
            starts_contextual,
            may_ask,
            fallback,
        })
    }
}

/// Reads `3-7`, or `3` alone.
fn range(text: &str, radix: u32) -> Option<std::ops::RangeInclusive<u32>> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    Some(u32::from_str_radix(first, radix).ok()?..=u32::from_str_radix(last, radix).ok()?)
}
