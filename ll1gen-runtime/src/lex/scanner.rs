//! The token source that runs a [`Lexicon`]: with modes, layout and contextual tokens.
//!
//! `ll1gen parse` reads every grammar with it. A generated parser does so only if its grammar has
//! one of those, and then still leaves the ordinary tokens of the main mode to logos.

use std::marker::PhantomData;

use rustc_hash::FxHashMap;

use super::dead_ends::DeadEnds;
use super::delimited::Unterminated;
use super::first_bytes::Next;
use super::interner::Interner;
use super::lexeme::{Kind, Lexeme};
use super::lexicon::{Contextuals, Found, Lexicon, MAIN, Matcher, Switch};
use super::lines::{LineState, Lines};
use super::shortcuts::{NoShortcuts, Shortcuts};
use super::source::{Amendment, CanStand, Checkpoint, Lexer, Segment, Sensitivity, TokenSource};
use crate::text::{Span, first_offset};

/// Reads the tokens of one text of less than 4 GiB.
#[derive(Clone, Debug)]
pub struct Scanner<'a, S = NoShortcuts> {
    lexicon: &'a Lexicon,
    text: &'a str,
    offset: usize,
    mode: ModeStack,
    mode_stacks: Interner<ModeStack>,
    lines: Lines<'a>,
    states: Interner<(ModeStack, LineState)>,
    /// By the checkpoint after a literal that may be split: the modes and brackets before it.
    undo: FxHashMap<Checkpoint, (ModeStack, u32)>,
    /// Where the last invalid token starts.
    last_invalid: Option<usize>,
    /// As the lexicon says. It is asked at every token.
    has_lines: bool,
    /// Those that can start as blanks or comments do, so that none may be passed where they stand.
    look_skipped: Contextuals,
    /// By byte: those that can start with it in the main mode.
    starts_contextual: &'a [Contextuals; 256],
    dead_ends: DeadEnds,
    shortcuts: PhantomData<S>,
}

/// The current mode, and the number of the stack that a `pop` goes back to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct ModeStack {
    top: usize,
    below: Option<u32>,
}

impl<'a> Scanner<'a> {
    /// A scanner at the start of the text.
    pub fn new(lexicon: &'a impl AsRef<Lexicon>, text: &'a str) -> Self {
        Self::with_shortcuts(lexicon.as_ref(), text)
    }

    /// Goes on as if the modes at these indices were open, the current one last.
    pub fn enter_modes(&mut self, modes: impl IntoIterator<Item = usize>) {
        let mut below = None;
        for top in modes {
            self.mode = ModeStack { top, below };
            below = Some(self.mode_stacks.number(self.mode));
        }
    }
}

impl<'a, S: Shortcuts> Scanner<'a, S> {
    pub(crate) fn with_shortcuts(lexicon: &'a Lexicon, text: &'a str) -> Self {
        let starts_contextual = &lexicon.modes[MAIN].starts_contextual;
        let passed = (0..128).filter(|&byte| S::may_pass(byte));
        let look_skipped = passed.fold(0, |all, byte| all | starts_contextual[usize::from(byte)]);
        Self {
            lexicon,
            text,
            offset: first_offset(text),
            mode: ModeStack::default(),
            mode_stacks: Interner::new(),
            lines: Lines::new(lexicon, text),
            states: Interner::new(),
            undo: FxHashMap::default(),
            last_invalid: None,
            has_lines: lexicon.has_lines(),
            look_skipped,
            starts_contextual,
            dead_ends: DeadEnds::default(),
            shortcuts: PhantomData,
        }
    }

    /// The contextual tokens that may come in place of the one that starts at an offset.
    #[inline(always)]
    fn rivals(&self, start: usize) -> Contextuals {
        self.look_skipped | self.starts_contextual[usize::from(self.text.as_bytes()[start])]
    }

    /// Those that the rules let come right after a kind.
    #[inline(always)]
    fn may_follow(&self, previous: Kind) -> Contextuals {
        // The lexicon does not know the kinds that the table adds for soft keywords.
        self.lexicon.tokens.get(previous.index()).map_or(Contextuals::MAX, |own| own.may_precede)
    }

    /// Whether a contextual token can stand that starts with one of these bytes.
    #[inline(never)]
    fn any_can_stand(&self, bytes: &[u8], can_stand: &mut CanStand<'_>) -> bool {
        let all =
            bytes.iter().fold(0, |all, &byte| all | self.starts_contextual[usize::from(byte)]);
        let mut kinds = self.lexicon.modes[MAIN].contextual.iter().map(|&(kind, _)| kind);
        kinds.any(|kind| self.lexicon.tokens[kind.index()].contextual & all != 0 && can_stand(kind))
    }

    /// The kind and the end of the token here, if it needs nothing of what `lex_segment` does.
    #[inline(always)]
    fn simple_token(
        &mut self,
        evident: Next,
        can_stand: Option<&mut CanStand<'_>>,
    ) -> Option<(Kind, usize)> {
        let (main, &byte) = (&self.lexicon.modes[MAIN], self.text.as_bytes().get(self.offset)?);
        if self.has_lines && self.lines.may_interrupt() {
            return None;
        }
        let can_stand = can_stand.filter(|_| self.starts_contextual[usize::from(byte)] != 0);
        let found = can_stand
            .and_then(|ask| main.in_context(self.text, self.offset, ask, &mut self.dead_ends));
        let (kind, end) = match (found, evident) {
            (Some(found), _) => {
                let matcher = &main.matchers[found.matcher];
                matcher.ends.is_none().then_some((matcher.kind, found.end))?
            }
            (None, Next::Token(kind, end)) => (kind, end),
            (None, Next::Other | Next::End) => return None,
        };
        self.lexicon.tokens[kind.index()].is_simple.then_some((kind, end))
    }

    /// The kind and the end of the ordinary token at an offset, unless only the lexicon can tell.
    #[inline(always)]
    fn by_shortcut(text: &str, start: usize) -> Option<(Kind, usize)> {
        S::read(&text[start..]).map(|(kind, length)| (kind, start + length))
    }

    /// The same, kept out of the driver's loop.
    #[inline(never)]
    fn long_sign(&self, start: usize) -> Option<(Kind, usize)> {
        Self::by_shortcut(self.text, start)
    }

    /// Trades the numbers of states, of which checkpoints are made, with another scanner.
    fn swap_numbers(&mut self, other: &mut Scanner<'_, S>) {
        std::mem::swap(&mut self.mode_stacks, &mut other.mode_stacks);
        std::mem::swap(&mut self.states, &mut other.states);
        self.lines.swap_numbers(&mut other.lines);
    }

    /// Passes such a token. Most are of that kind.
    #[inline(always)]
    fn take_simple(&mut self, kind: Kind, start: usize, end: usize) -> Lexeme {
        self.offset = end;
        Lexeme::new(kind, Span { start: start as u32, end: end as u32 })
    }

    /// The next token, or skipped text. `evident` is what the first bytes here gave away.
    #[inline(never)]
    fn lex_segment(
        &mut self,
        evident: Next,
        mut can_stand: Option<&mut CanStand<'_>>,
    ) -> Option<Segment> {
        let (start, mode, brackets) = (self.offset, self.mode, self.lines.state.brackets);
        if (self.lines.has_due() || start == self.text.len())
            && let Some(made) = self.lines.next_due(start, can_stand.as_deref_mut())
        {
            return Some(Segment::Token(made));
        }
        if start == self.text.len() {
            return None;
        }
        let (mut matcher, mut end) = self.find(start, evident, can_stand.as_deref_mut());
        if matcher.is_some_and(|matcher| matcher.joins_next) {
            (matcher, end) = self.join(matcher, end, can_stand);
        }
        let kind = matcher.map_or(Kind::INVALID, |matcher| matcher.kind);
        let lexeme = Lexeme::new(kind, Span { start: start as u32, end: end as u32 });
        let segment = if let Some(skip) = matcher.filter(|matcher| matcher.is_skipped) {
            if self.has_lines {
                let (mode, text) = (&self.lexicon.modes[mode.top], self.text);
                self.lines.pass_any(start..end, |at| mode.is_line_join(skip, text, start..end, at));
            }
            Segment::Skipped(lexeme)
        } else if let Some(made) = self.lines.before_token(start) {
            // The token is read again later, when other contextual tokens may stand.
            self.mode = mode;
            return Some(Segment::Token(made));
        } else {
            self.lines.after_token(kind);
            if matcher.is_none() {
                self.last_invalid = Some(start);
            }
            Segment::Token(lexeme)
        };
        self.offset = end;
        if let Some(matcher) = matcher.filter(|m| !m.switches.is_empty() || m.is_undoable) {
            self.switch(matcher);
            if matcher.is_undoable {
                let after = self.save();
                self.undo.insert(after, (mode, brackets));
            }
        }
        Some(segment)
    }

    /// What starts at an offset, in this mode or in one that `%else` leads to.
    #[inline(always)]
    fn find(
        &mut self,
        start: usize,
        evident: Next,
        mut can_stand: Option<&mut CanStand<'_>>,
    ) -> Found<'a> {
        match self.find_in_mode(start, evident, can_stand.as_deref_mut()) {
            (None, end) => self.find_elsewhere(start, end, can_stand),
            found => found,
        }
    }

    /// `end` is how far the current mode got.
    #[cold]
    fn find_elsewhere(
        &mut self,
        start: usize,
        end: usize,
        mut can_stand: Option<&mut CanStand<'_>>,
    ) -> Found<'a> {
        let (mut found, mut detours) = ((None, end), 0);
        // An opener that lacks its closer has matched.
        while found.0.is_none()
            && self.lexicon.modes[self.mode.top].ordinary(self.text, start, |_| true).is_err()
            && self.fall_back(&mut detours)
        {
            found = self.find_in_mode(start, Next::Other, can_stand.as_deref_mut());
        }
        found
    }

    /// Follows the mode's `%else`, unless that leads nowhere or round in a circle. `detours` counts
    /// the modes that were tried at this depth.
    fn fall_back(&mut self, detours: &mut usize) -> bool {
        let Some(switch) = self.lexicon.modes[self.mode.top].fallback else { return false };
        let before = self.mode;
        self.apply(switch);
        *detours = if self.mode.below == before.below { *detours + 1 } else { 0 };
        *detours <= self.lexicon.modes.len()
    }

    #[inline(always)]
    fn find_in_mode(
        &mut self,
        start: usize,
        evident: Next,
        can_stand: Option<&mut CanStand<'_>>,
    ) -> Found<'a> {
        let mode = &self.lexicon.modes[self.mode.top];
        if let Some(can_stand) = can_stand
            && let Some(found) = mode.in_context(self.text, start, can_stand, &mut self.dead_ends)
        {
            return self.lexicon.complete(mode, self.text, start, Ok(found));
        }
        let quick = match evident {
            Next::Token(kind, end) => Some((kind, end)),
            _ if self.mode.top == MAIN => Self::by_shortcut(self.text, start),
            _ => None,
        };
        if let Some((kind, end)) = quick
            && let Some(matcher) = self.lexicon.tokens[kind.index()].main_matcher
        {
            return (Some(&mode.matchers[matcher]), end);
        }
        self.lexicon.complete(mode, self.text, start, mode.ordinary(self.text, start, |_| true))
    }

    /// Reads on for as long as the matchers say `more`.
    #[cold]
    fn join(
        &mut self,
        mut matcher: Option<&'a Matcher>,
        mut end: usize,
        mut can_stand: Option<&mut CanStand<'_>>,
    ) -> Found<'a> {
        let mode = self.mode;
        while let Some(part) = matcher.filter(|part| part.joins_next) {
            self.switch(part);
            (matcher, end) = match end < self.text.len() {
                true => self.find(end, Next::Other, can_stand.as_deref_mut()),
                false => (None, end),
            };
        }
        if matcher.is_none() {
            self.mode = mode;
        }
        (matcher, end)
    }

    fn switch(&mut self, matcher: &Matcher) {
        matcher.switches.iter().for_each(|&switch| self.apply(switch));
    }

    fn apply(&mut self, switch: Switch) {
        self.mode = match switch {
            Switch::Push(top) => ModeStack { top, below: Some(self.mode_stacks.number(self.mode)) },
            Switch::Pop => self.mode.below.map_or(self.mode, |below| self.mode_stacks[below]),
            Switch::Goto(top) => ModeStack { top, ..self.mode },
        };
    }
}

impl<S: Shortcuts> TokenSource for Scanner<'_, S> {
    #[inline(always)]
    fn next(&mut self, mut can_stand: Option<&mut CanStand<'_>>) -> Option<Lexeme> {
        let mut may_pass = true;
        loop {
            let (from, mut evident) = (self.offset, Next::Other);
            if self.mode.top == MAIN && may_pass && !self.lines.has_due() {
                let (text, mut start) = (self.text.as_bytes(), from);
                evident = S::look(text, &mut start);
                may_pass = self.look_skipped == 0
                    || start == from
                    || !can_stand
                        .as_deref_mut()
                        .is_some_and(|ask| self.any_can_stand(&text[from..start], ask));
                if may_pass {
                    self.offset = start;
                    self.lines.pass(from..start);
                    if let Some((kind, end)) = self.simple_token(evident, can_stand.as_deref_mut())
                    {
                        self.lines.after_token(kind);
                        return Some(self.take_simple(kind, start, end));
                    }
                } else {
                    evident = Next::Other;
                }
            }
            if let Segment::Token(token) = self.lex_segment(evident, can_stand.as_deref_mut())? {
                return Some(token);
            }
        }
    }

    fn save(&mut self) -> Checkpoint {
        let state = self.states.number((self.mode, self.lines.state));
        Checkpoint { offset: self.offset as u32, state }
    }

    fn restore(&mut self, checkpoint: Checkpoint) {
        (self.mode, self.lines.state) = self.states[checkpoint.state];
        (self.offset, self.last_invalid) = (checkpoint.offset as usize, None);
    }

    fn amend(&mut self, amendment: Amendment) {
        match amendment {
            Amendment::Assume(kind) => {
                self.lines.assume(kind);
                if self.mode.top == MAIN && self.lexicon.tokens[kind.index()].is_simple {
                    return;
                }
                let (modes, before, mut detours) = (&self.lexicon.modes, self.mode, 0);
                loop {
                    if let Some(matcher) =
                        modes[self.mode.top].matchers.iter().find(|own| own.kind == kind)
                    {
                        return self.switch(matcher);
                    }
                    if !self.fall_back(&mut detours) {
                        return self.mode = before;
                    }
                }
            }
            Amendment::SkipTo(offset) => {
                self.lines.discard();
                self.offset = offset;
            }
            Amendment::RewindTo(offset) => {
                let after = self.save();
                if let Some(&before) = self.undo.get(&after) {
                    (self.mode, self.lines.state.brackets) = before;
                }
                self.offset = offset;
            }
            Amendment::Reindent(level) => self.lines.reindent(level),
            Amendment::Regap(_) | Amendment::NoInsertion => {}
        }
    }

    fn unterminated(&mut self) -> Option<Unterminated> {
        let (mode, start) = (&self.lexicon.modes[self.mode.top], self.last_invalid?);
        let ordinary = mode.ordinary(self.text, start, |_| true).ok();
        let contextual = mode.in_context(self.text, start, &mut |_| true, &mut self.dead_ends);
        ordinary.into_iter().chain(contextual).find_map(|found| {
            let matcher = &mode.matchers[found.matcher];
            let token = self.lexicon.delimited(matcher)?;
            let (opener, rest) = (&self.text[start..found.end], &self.text[found.end..]);
            token
                .length(opener, rest)
                .is_none()
                .then(|| token.unterminated(opener, matcher.is_skipped))
        })
    }

    fn mode(&self) -> usize {
        self.mode.top
    }

    fn over(&mut self, text: &str, read: &mut dyn FnMut(&mut dyn TokenSource)) {
        let mut other = Scanner::<S>::with_shortcuts(self.lexicon, text);
        self.swap_numbers(&mut other);
        read(&mut other);
        self.swap_numbers(&mut other);
    }

    fn sensitivity(&self) -> Sensitivity {
        let to_earlier_tokens = self.lexicon.modes.len() > 1 || self.has_lines;
        Sensitivity { to_parser: self.lexicon.has_contextual, to_earlier_tokens }
    }
}

impl<S: Shortcuts> Lexer for Scanner<'_, S> {
    const HAS_EMPTY_TOKENS: bool = true;

    #[inline(always)]
    fn next_quickly(
        &mut self,
        previous: Lexeme,
        approve: impl FnOnce(Lexeme) -> Option<Lexeme>,
    ) -> Option<Lexeme> {
        let has_lines = self.has_lines;
        if self.mode.top != MAIN || has_lines && self.lines.may_interrupt() {
            return None;
        }
        let (text, mut start) = (self.text.as_bytes(), self.offset);
        let (kind, end) = match S::look(text, &mut start) {
            Next::Token(kind, end) => (kind, end),
            Next::Other if text.get(start).is_some_and(|&byte| S::is_sign(byte)) => {
                self.long_sign(start)?
            }
            Next::Other | Next::End => return None,
        };
        if !self.lexicon.tokens[kind.index()].is_simple
            || self.rivals(start) != 0 && self.rivals(start) & self.may_follow(previous.kind) != 0
        {
            return None;
        }
        let token = approve(Lexeme::new(kind, Span { start: start as u32, end: end as u32 }))?;
        if has_lines {
            if self.lines.line_end_in(self.offset..start).is_some() {
                return None;
            }
            self.lines.after_token(kind);
        }
        self.offset = end;
        Some(token)
    }

    #[inline]
    fn may_ask(&self, previous: Kind) -> bool {
        self.may_follow(previous) != 0 && self.lexicon.modes[self.mode.top].may_ask
            || self.lines.may_ask()
    }

    #[inline]
    fn pass_simple(&mut self, token: Lexeme) -> bool {
        let (lexicon, main) = (self.lexicon, &self.lexicon.modes[MAIN]);
        // A soft keyword has its effect also where it stands as a name.
        let is_soft = || {
            let (literal, _) = main.literals.longest(self.text, token.span.start(), |_| true);
            literal.is_some_and(|literal| {
                literal.end == token.span.end() && main.matchers[literal.matcher].kind != token.kind
            })
        };
        let is_simple = !self.sensitivity().to_earlier_tokens
            || self.mode.top == MAIN
                && lexicon.tokens[token.kind.index()].is_simple
                && !lexicon.has_more
                && main.fallback.is_none()
                && !is_soft();
        if is_simple {
            self.offset = token.span.end();
        }
        is_simple
    }

    fn next_segment(&mut self, can_stand: &mut CanStand<'_>) -> Option<Segment> {
        self.lex_segment(Next::Other, Some(can_stand))
    }
}
