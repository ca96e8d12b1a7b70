//! A list of tokens as a source: those of a program's own lexer, or those that recovery repaired.

use crate::lex::{
    Amendment, CanStand, Checkpoint, Interner, Kind, Lexeme, Reindent, TokenSource, Unterminated,
};
use crate::table::Grammar;
use crate::text::Span;

/// In a checkpoint, marks the number of a state. Most states are just the index of a token.
const INTERNED: u32 = 1 << 31;

pub(super) struct TokenList<'a> {
    grammar: &'a Grammar,
    tokens: Vec<Lexeme>,
    /// It may be inside the next token, after a split or a string that recovery has passed over.
    offset: u32,
    state: ListState,
    states: Interner<ListState>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct ListState {
    /// The index of the next token.
    next: usize,
    /// If recovery has dropped an `INDENT`: the index of its `DEDENT`, and the number of the state
    /// that has the next such pair further out.
    dropped: Option<(usize, u32)>,
}

impl<'a> TokenList<'a> {
    pub fn new(grammar: &'a Grammar, tokens: Vec<Lexeme>) -> Self {
        assert!(tokens.len() < INTERNED as usize, "a list has fewer than 2^31 tokens");
        Self { grammar, tokens, offset: 0, state: ListState::default(), states: Interner::new() }
    }

    /// The first token in what is left of one. There is no lexer to ask, so that is the longest
    /// literal in the rest of a split literal, and otherwise invalid text.
    fn rest_of(&self, whole: Lexeme) -> Lexeme {
        let (grammar, start) = (self.grammar, self.offset as usize);
        let can_split = grammar.readings(whole.kind).any(|reading| reading.length.is_some());
        let rest = grammar.literal(whole.kind).filter(|_| can_split);
        let rest = rest.and_then(|text| text.get(start - whole.span.start()..));
        let literals =
            grammar.kinds.iter().filter_map(|&kind| Some((kind, grammar.literal(kind)?)));
        let longest = literals
            .filter(|(_, literal)| rest.is_some_and(|rest| rest.starts_with(literal)))
            .max_by_key(|(_, literal)| literal.len());
        let (kind, end) = longest.map_or((Kind::INVALID, whole.span.end()), |(kind, literal)| {
            (grammar.as_lexed(kind), start + literal.len())
        });
        Lexeme::new(kind, Span::new(start..end))
    }

    /// The lexer has already settled the levels, so all that can be done is to drop a block.
    fn drop_block(&mut self) {
        let Some([_, indent, dedent]) = self.grammar.layout else { return };
        let rest = &self.tokens[self.state.next..];
        if rest.first().is_none_or(|token| token.kind != indent) {
            return;
        }
        let mut depth = 0;
        let closer = rest.iter().position(|token| {
            depth += i64::from(token.kind == indent) - i64::from(token.kind == dedent);
            depth == 0
        });
        if let Some(closer) = closer {
            self.state.dropped = Some((self.state.next + closer, self.states.number(self.state)));
        }
        self.next(None);
    }
}

impl TokenSource for TokenList<'_> {
    fn next(&mut self, _: Option<&mut CanStand<'_>>) -> Option<Lexeme> {
        while let Some((dedent, outer)) = self.state.dropped
            && dedent <= self.state.next
        {
            let next = self.state.next.max(dedent + 1);
            self.state = ListState { next, ..self.states[outer] };
        }
        let whole = *self.tokens.get(self.state.next)?;
        let is_inside = whole.span.start < self.offset && self.offset < whole.span.end;
        let token = if is_inside { self.rest_of(whole) } else { whole };
        self.offset = token.span.end;
        self.state.next += usize::from(token.span.end >= whole.span.end);
        Some(token)
    }

    fn save(&mut self) -> Checkpoint {
        let state = match self.state.dropped {
            None => self.state.next as u32,
            Some(_) => INTERNED | self.states.number(self.state),
        };
        Checkpoint { offset: self.offset, state }
    }

    fn restore(&mut self, Checkpoint { offset, state }: Checkpoint) {
        self.offset = offset;
        self.state = match state.checked_sub(INTERNED) {
            None => ListState { next: state as usize, dropped: None },
            Some(number) => self.states[number],
        };
    }

    fn amend(&mut self, amendment: Amendment) {
        match amendment {
            Amendment::SkipTo(offset) => {
                let is_passed = |t: &&Lexeme| t.span.start() < offset && t.span.end() <= offset;
                self.state.next +=
                    self.tokens[self.state.next..].iter().take_while(is_passed).count();
                self.offset = offset as u32;
            }
            Amendment::RewindTo(offset) => {
                let was_finished = |last: &Lexeme| last.span.end() > offset;
                let last = self.tokens[..self.state.next].last();
                self.state.next -= usize::from(last.is_some_and(was_finished));
                self.offset = offset as u32;
            }
            Amendment::Reindent(Reindent::Stays | Reindent::Shifts) => self.drop_block(),
            // No token of a list depends on those before it, and none can be added.
            Amendment::Assume(_) | Amendment::Reindent(_) => {}
            Amendment::Regap(_) | Amendment::NoInsertion => {}
        }
    }

    fn unterminated(&mut self) -> Option<Unterminated> {
        None
    }
}
