//! What the functions of the recursive-descent back end call.

use super::outline::Outline;
use crate::error::SyntaxError;
use crate::hint::unlikely;
use crate::lex::{Generated, Kind, Lexeme, TokenKind, kind_of};
use crate::table::Grammar;
use crate::text::{Span, first_offset};
use crate::tree::{Actions, Arena, Slots, TreeBuilder, TreeSink};

/// How many of the generated functions may be under way at once.
const MAX_CALLS: usize = 2_000;
/// A second limit, for the huge frames that a huge rule has in a debug build. The main thread on
/// Windows and wasm32 has 1 MiB, of which the caller and the last frame need their share.
const MAX_STACK_BYTES: usize = 512 << 10;
/// A parser with no more actions than this has a copy of the lexer wherever it takes a token. That
/// is quicker only while all the copies fit in the processor's cache.
const TINY_PARSER: usize = 20;

/// The parse cannot go on. The table and its recovery find out why.
#[derive(Clone, Copy, Debug)]
pub struct Stop;

/// What each generated function gives.
pub type Step = Result<(), Stop>;

/// A parse by recursive descent: the next token, and the values built so far.
pub struct Descent<'a, K: TokenKind, A> {
    lexer: Generated<'a, K>,
    next: Next,
    builder: TreeBuilder<'a, A>,
    calls: usize,
    /// `MAX_STACK_BYTES` below where the stack was when the parse began.
    stack_floor: usize,
    too_deep: Option<Span>,
    guide: Option<Guide>,
}

/// The next token. If `start` and `end` were a `Span`, `take` would read at once what it has just
/// written in two parts, and the processor stalls on that.
#[derive(Clone, Copy)]
struct Next {
    kind: Kind,
    start: u32,
    end: usize,
}

impl Next {
    #[inline(always)]
    fn new(Lexeme { kind, span, .. }: Lexeme) -> Self {
        Self { kind, start: span.start, end: span.end() }
    }

    #[inline(always)]
    fn span(self) -> Span {
        Span { start: self.start, end: self.end as u32 }
    }
}

/// Soft keywords and lookahead ask what the stack could take, and a call stack cannot be asked.
/// So for such a grammar the table answers beforehand.
pub(crate) struct Guide {
    tokens: std::vec::IntoIter<Lexeme>,
    choices: std::vec::IntoIter<usize>,
    /// For each token and then the end: see [`Descent::variant`].
    variants: Vec<u32>,
}

impl Guide {
    pub fn new(grammar: &Grammar, mut outline: Outline) -> Self {
        let variant = |&token: &Lexeme| grammar.variant_number(grammar.column_of(token));
        let variants = outline.tokens.iter().chain(&outline.end).map(variant).collect();
        // The generated enum has no variant for a soft keyword that is known to be the keyword.
        for token in &mut outline.tokens {
            token.kind = grammar.as_lexed(token.kind);
        }
        Self { tokens: outline.tokens.into_iter(), choices: outline.choices.into_iter(), variants }
    }
}

impl<'a, K: TokenKind, A: Actions<'a>> Descent<'a, K, A> {
    /// Parses a text of less than 4 GiB, and gives what `root` takes from the stacks. The error is
    /// `None` for a mistake in the text.
    #[inline]
    pub(crate) fn run<T>(
        arena: &'a Arena,
        text: &'a str,
        guide: Option<Guide>,
        rule: fn(&mut Self) -> Step,
        root: impl FnOnce(&mut A) -> T,
    ) -> Result<T, Option<SyntaxError>> {
        let mut parser = Self {
            // A guide has all the tokens, so the lexer is left with nothing to read.
            lexer: Generated::new(if guide.is_some() { "" } else { text }),
            next: Next { kind: Kind::END, start: 0, end: first_offset(text) },
            builder: TreeBuilder::new(arena, text),
            calls: 0,
            stack_floor: stack_position().wrapping_sub(MAX_STACK_BYTES),
            too_deep: None,
            guide,
        };
        parser.advance();
        match rule(&mut parser) {
            Ok(()) if parser.next.kind == Kind::END => Ok(root(&mut parser.builder.stacks)),
            _ => Err(parser
                .too_deep
                .map(|at| SyntaxError::too_deep(text, at, parser.calls, "calls"))),
        }
    }

    /// The next token. `None` at the end, and for invalid text.
    #[inline]
    pub fn peek(&self) -> Option<K> {
        K::ALL.get(self.next.kind.index().wrapping_sub(Kind::declared(0).index())).copied()
    }

    /// Which variant of its kind the next token is to conditions: its gap's number, plus 3 times
    /// the number after its `#` in the table.
    #[must_use]
    pub fn variant(&self) -> u32 {
        let guide = self.guide.as_ref().expect("a grammar with conditions has a guide");
        let later = guide.tokens.len() + usize::from(self.next.kind != Kind::END);
        guide.variants[guide.variants.len() - 1 - later]
    }

    /// Takes the next token, which `peek` has shown.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(&mut self) {
        if const { A::ACTIONS.len() <= TINY_PARSER } {
            self.take_inline();
        } else {
            self.take_outlined();
        }
    }

    /// Takes the next token.
    ///
    /// # Errors
    ///
    /// If it is another than `wanted`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn expect(&mut self, wanted: K) -> Step {
        if self.next.kind != kind_of(wanted) {
            return Err(Stop);
        }
        self.take();
        Ok(())
    }

    /// Takes nothing.
    ///
    /// # Errors
    ///
    /// If the next token is `unwanted`.
    #[inline]
    pub fn reject(&self, unwanted: K) -> Step {
        if self.next.kind == kind_of(unwanted) { Err(Stop) } else { Ok(()) }
    }

    /// Parses a rule.
    ///
    /// # Errors
    ///
    /// If the rule fails, or calls nest too deeply.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn call(&mut self, rule: impl FnOnce(&mut Self) -> Step) -> Step {
        // One comparison serves for a stack that grows down or up.
        let is_far = stack_position().wrapping_sub(self.stack_floor) > 2 * MAX_STACK_BYTES;
        if self.calls == MAX_CALLS || is_far {
            unlikely();
            self.too_deep = Some(self.next.span());
            return Err(Stop);
        }
        self.calls += 1;
        rule(self)?;
        self.calls -= 1;
        Ok(())
    }

    /// Runs a build action.
    #[inline]
    pub fn act(&mut self, action: impl FnOnce(&mut A, &mut Slots<'a>, u32)) {
        action(&mut self.builder.stacks, &mut self.builder.slots, self.next.start);
    }

    /// Runs a build action on the values below the top `depth`.
    pub fn act_below(&mut self, depth: usize, action: fn(&mut A, &mut Slots<'a>, u32)) {
        self.builder.hold(depth);
        self.act(action);
        self.builder.release();
    }

    /// The index of the production that lookahead chose at this decision.
    pub fn predicted(&mut self) -> Option<usize> {
        self.guide.as_mut()?.choices.next()
    }

    #[inline(never)]
    fn take_outlined(&mut self) {
        self.take_inline();
    }

    #[inline(always)]
    fn take_inline(&mut self) {
        let token = Lexeme::new(self.next.kind, self.next.span());
        // Only such a lexer has tokens without text.
        if K::IS_CONTEXT_SENSITIVE || K::READS_GAPS {
            self.builder.shift(token)
        } else {
            self.builder.shift_text(token)
        }
        self.advance();
    }

    #[inline(always)]
    fn advance(&mut self) {
        match self.lexer.next_from(self.next.end) {
            Some(token) => self.next = Next::new(token),
            None => self.advance_without_lexer(),
        }
    }

    #[cold]
    #[inline(never)]
    fn advance_without_lexer(&mut self) {
        let end = Lexeme::new(Kind::END, Span::empty_at(self.next.end as u32));
        self.next =
            Next::new(self.guide.as_mut().and_then(|guide| guide.tokens.next()).unwrap_or(end));
    }
}

#[inline]
fn stack_position() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(&local).addr()
}
