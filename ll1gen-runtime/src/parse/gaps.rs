//! Measures the gap before each token, and puts in the tokens of `%insert`.
//!
//! It stands between the parser and any source, so it serves a program's own tokens too.

use std::ops::Range;

use crate::lex::{
    Amendment, CanStand, Checkpoint, Gap, Interner, Kind, LINE_ENDS, Lexeme, Lexer, Segment,
    Sensitivity, TokenSource, Unterminated,
};
use crate::table::Grammar;
use crate::text::Span;

/// In a checkpoint, marks the number of a state. Most are just those of the source.
const INTERNED: u32 = 1 << 30;

/// The tokens of a source with their gaps, and last one for the end of the input.
pub(crate) struct Gaps<'a, S> {
    source: S,
    grammar: &'a Grammar,
    text: &'a str,
    /// Otherwise the source's tokens are passed on as they are.
    is_active: bool,
    state: GapState,
    states: Interner<(u32, GapState)>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct GapState {
    /// The gap before the next text, where the source's offset no longer shows it.
    known: Option<Gap>,
    /// Whether the next token has had its one insertion.
    has_inserted: bool,
}

impl<'a, S: TokenSource> Gaps<'a, S> {
    pub fn new(grammar: &'a Grammar, text: &'a str, source: S) -> Self {
        let (state, states) = (GapState::default(), Interner::new());
        Self { source, grammar, text, is_active: grammar.reads_gaps(), state, states }
    }

    /// For tokens that have been through here before.
    pub fn passed_on(self) -> Self {
        Self { is_active: false, ..self }
    }

    /// The source's next token with its gap. A contextual token is read as if that were `assumed`;
    /// the flag says whether there could be one.
    fn read(
        &mut self,
        from: usize,
        assumed: Gap,
        can_stand: Option<&mut CanStand<'_>>,
    ) -> (Lexeme, bool) {
        let (grammar, mut is_asked) = (self.grammar, false);
        let token = match can_stand {
            None => self.source.next(None),
            Some(takes) => self.source.next(Some(&mut |lexed| {
                is_asked = true;
                grammar.stands_as_itself(lexed, |kind| takes(grammar.column(kind, assumed)))
            })),
        };
        let token = token.unwrap_or(Lexeme::new(Kind::END, Span::empty_at(self.text.len() as u32)));
        let gap = self.state.known.unwrap_or_else(|| {
            let next_text = if is_made(token) { self.next_text() } else { token.span.start() };
            measure(grammar, self.text, from..next_text.max(from))
        });
        (Lexeme { gap, ..token }, is_asked)
    }

    /// Where the next token with text starts. Those of layout have its gap too.
    #[cold]
    fn next_text(&mut self) -> usize {
        let here = self.source.save();
        let next = std::iter::from_fn(|| self.source.next(None)).find(|next| !next.span.is_empty());
        self.source.restore(here);
        next.map_or(self.text.len(), |next| next.span.start())
    }

    /// The kind of token to insert before one, if there is any.
    fn insertion_before(&self, token: Lexeme, takes: &mut CanStand<'_>) -> Option<Kind> {
        let grammar = self.grammar;
        let mut stands =
            |lexed| grammar.readings(lexed).any(|own| takes(grammar.column(own.kind, token.gap)));
        let mut allowed = grammar
            .insertions
            .iter()
            .filter(|own| own.may_precede(token.kind, token.gap))
            .peekable();
        if self.state.has_inserted || allowed.peek().is_none() || stands(token.kind) {
            return None;
        }
        allowed.map(|insertion| insertion.kind).find(|&kind| stands(kind))
    }
}

impl<S: TokenSource> TokenSource for Gaps<'_, S> {
    fn next(&mut self, mut can_stand: Option<&mut CanStand<'_>>) -> Option<Lexeme> {
        if !self.is_active {
            return self.source.next(can_stand);
        }
        let (before, assumed) = (self.source.save(), self.state.known.unwrap_or(Gap::Spaced));
        let from = before.offset as usize;
        let (mut token, is_asked) = self.read(from, assumed, can_stand.as_deref_mut());
        if is_asked && self.grammar.column_of(token) != self.grammar.column(token.kind, assumed) {
            self.source.restore(before);
            (token, _) = self.read(from, token.gap, can_stand.as_deref_mut());
        }
        let inserted = can_stand.and_then(|takes| self.insertion_before(token, takes));
        if let Some(kind) = inserted {
            self.source.restore(before);
            token =
                Lexeme { kind, span: Span::empty_at(before.offset.min(token.span.start)), ..token };
        }
        self.state = GapState {
            known: is_made(token).then_some(token.gap),
            has_inserted: inserted.is_some(),
        };
        Some(token)
    }

    fn save(&mut self) -> Checkpoint {
        let own = self.source.save();
        if self.state == GapState::default() && own.state & INTERNED == 0 {
            return own;
        }
        Checkpoint { state: INTERNED | self.states.number((own.state, self.state)), ..own }
    }

    fn restore(&mut self, mut checkpoint: Checkpoint) {
        (checkpoint.state, self.state) = match checkpoint.state & INTERNED {
            0 => (checkpoint.state, GapState::default()),
            _ => self.states[checkpoint.state - INTERNED],
        };
        self.source.restore(checkpoint);
    }

    fn amend(&mut self, amendment: Amendment) {
        match amendment {
            _ if !self.is_active => {}
            Amendment::Regap(gap) => self.state.known = Some(gap),
            Amendment::NoInsertion => self.state.has_inserted = true,
            // Without the first token of a line, the next is the first.
            Amendment::SkipTo(offset) => {
                let skipped = self.text.get(self.source.save().offset as usize..offset);
                let ends_line = self.state.known == Some(Gap::NewLine)
                    || skipped.is_some_and(|own| own.contains(LINE_ENDS));
                self.state.known = ends_line.then_some(Gap::NewLine);
            }
            Amendment::Assume(_) | Amendment::RewindTo(_) | Amendment::Reindent(_) => {}
        }
        self.source.amend(amendment);
    }

    fn unterminated(&mut self) -> Option<Unterminated> {
        self.source.unterminated()
    }

    fn mode(&self) -> usize {
        self.source.mode()
    }

    fn over(&mut self, text: &str, read: &mut dyn FnMut(&mut dyn TokenSource)) {
        let Self { source, grammar, states, .. } = self;
        source.over(text, &mut |source| lend_with_gaps(grammar, text, source, states, read));
    }

    fn sensitivity(&self) -> Sensitivity {
        let own = self.source.sensitivity();
        let inserts = self.is_active && !self.grammar.insertions.is_empty();
        Sensitivity { to_parser: own.to_parser || inserts, ..own }
    }
}

impl<L: Lexer> Lexer for Gaps<'_, L> {
    const HAS_EMPTY_TOKENS: bool = true;
    const READS_GAPS: bool = true;

    #[inline(always)]
    fn next_quickly(
        &mut self,
        previous: Lexeme,
        approve: impl FnOnce(Lexeme) -> Option<Lexeme>,
    ) -> Option<Lexeme> {
        let Self { grammar, text, is_active, state, .. } = *self;
        if state.known.is_some() {
            return None;
        }
        self.source.next_quickly(
            previous,
            #[inline(always)]
            |token| {
                if !is_active {
                    return approve(token);
                }
                let gap = measure(grammar, text, previous.span.end()..token.span.start());
                let may_insert = (gap == Gap::NewLine
                    || grammar.info(token.kind).may_follow_insertion)
                    && grammar.info(previous.kind).may_precede_insertion;
                if may_insert { None } else { approve(Lexeme { gap, ..token }) }
            },
        )
    }

    #[inline]
    fn may_ask(&self, previous: Kind) -> bool {
        let is_first = previous == Kind::END;
        self.source.may_ask(previous)
            || is_first
            || self.grammar.info(previous).may_precede_insertion
    }

    fn pass_simple(&mut self, token: Lexeme) -> bool {
        self.source.pass_simple(token)
    }

    fn next_segment(&mut self, can_stand: &mut CanStand<'_>) -> Option<Segment> {
        self.source.next_segment(can_stand)
    }
}

/// Lends `read` a source with its gaps, whose states have these numbers.
fn lend_with_gaps(
    grammar: &Grammar,
    text: &str,
    source: &mut dyn TokenSource,
    states: &mut Interner<(u32, GapState)>,
    read: &mut dyn FnMut(&mut dyn TokenSource),
) {
    let mut gaps = Gaps::new(grammar, text, source);
    std::mem::swap(states, &mut gaps.states);
    read(&mut gaps);
    *states = gaps.states;
}

/// Whether a token stands in a gap, as those of layout and of `%insert` do.
fn is_made(token: Lexeme) -> bool {
    token.span.is_empty() && token.kind != Kind::END
}

/// The gap that some skipped text is.
#[inline(always)]
fn measure(grammar: &Grammar, text: &str, skipped: Range<usize>) -> Gap {
    match &text.as_bytes()[skipped.clone()] {
        [] => Gap::Adjacent,
        [b' '] => Gap::Spaced,
        [b'\n', ..] => Gap::NewLine,
        _ if ends_line(grammar, &text[skipped]) => Gap::NewLine,
        _ => Gap::Spaced,
    }
}

/// Whether skipped text has a line end that is in no line join.
#[inline(never)]
fn ends_line(grammar: &Grammar, mut rest: &str) -> bool {
    fn unindented(text: &str) -> &str {
        text.trim_start_matches(|c: char| c.is_whitespace() && !LINE_ENDS.contains(&c))
    }
    while !grammar.line_joins.is_empty() {
        rest = unindented(rest);
        let after_join = |sign: &String| {
            let line_end = unindented(rest.strip_prefix(sign)?);
            line_end.strip_prefix("\r\n").or(line_end.strip_prefix(LINE_ENDS))
        };
        let after_comment = |[opener, closer]: &[String; 2]| {
            let (comment, after) = rest.strip_prefix(opener)?.split_once(closer)?;
            (!comment.contains(LINE_ENDS)).then_some(after)
        };
        let after = grammar.line_joins.iter().find_map(after_join);
        // Anything else is a line end, or a comment in which that sign joins nothing.
        let Some(after) = after.or_else(|| grammar.delimiters.iter().find_map(after_comment))
        else {
            break;
        };
        rest = after;
    }
    rest.contains(LINE_ENDS)
}
