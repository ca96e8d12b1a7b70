//! What the functions of the recursive-descent back end call.

use crate::error::SyntaxError;
use crate::lexeme::{Kind, Lexeme};
use crate::lexer::{Generated, TokenKind};
use crate::machine::{Build, Outline};
use crate::parser::Job;
use crate::span::Span;
use crate::table::Rows;
use crate::values::{Actions, Slots, TreeBuilder};

/// How many of the generated functions may be under way at once.
const MAX_CALLS: usize = 2_000;
/// A second limit, for the huge frames that a huge rule has in a debug build.
const MAX_STACK_BYTES: usize = 1 << 20;

/// The parse cannot go on. The table's careful mode finds out why.
#[derive(Clone, Copy, Debug)]
pub struct Stop;

/// What each generated function gives.
pub type Step = Result<(), Stop>;

/// A parse by recursive descent: the next token, and the values built so far.
pub struct Descent<'a, K: TokenKind, A> {
    lexer: Generated<'a, K>,
    /// `None` at the end, and for invalid text.
    next: Option<K>,
    span: Span,
    is_at_end: bool,
    builder: TreeBuilder<'a, A>,
    calls: usize,
    stack_start: usize,
    too_deep: Option<Span>,
    guide: Option<Guide>,
}

/// Soft keywords and lookahead ask what the stack could take, and a call stack cannot be asked.
/// So for such a grammar the table answers beforehand.
pub(crate) struct Guide {
    /// For each token, the index of the name that it stands for if it is a soft keyword used so.
    names: std::vec::IntoIter<Option<u32>>,
    choices: std::vec::IntoIter<usize>,
}

impl Guide {
    pub fn new(rows: &Rows, outline: Outline) -> Self {
        let is_name = |kind| rows.soft.iter().flatten().any(|soft| soft.name == kind);
        let name = |token: &Lexeme| is_name(token.kind).then(|| token.kind.0 - Kind::declared(0).0);
        let names: Vec<_> = outline.tokens.iter().map(name).collect();
        Self { names: names.into_iter(), choices: outline.choices.into_iter() }
    }
}

impl<'a, K: TokenKind, A: Actions<'a>> Descent<'a, K, A> {
    /// Parses a text of less than 4 GiB. The error is `None` for a mistake in the text.
    pub(crate) fn run(
        job: Job<'a>,
        guide: Option<Guide>,
        rule: fn(&mut Self) -> Step,
    ) -> Result<A, Option<SyntaxError>> {
        let mut parser = Self {
            lexer: Generated::new(job.text),
            next: None,
            span: Span::default(),
            is_at_end: false,
            builder: TreeBuilder::new(job.arena, job.text),
            calls: 0,
            stack_start: stack_position(),
            too_deep: None,
            guide,
        };
        parser.advance();
        match rule(&mut parser) {
            Ok(()) if parser.is_at_end => Ok(parser.builder.stacks),
            _ => Err(parser.too_deep.map(|at| SyntaxError::too_deep(job.text, at, parser.calls))),
        }
    }

    /// The next token. `None` at the end, and for invalid text.
    #[inline]
    pub fn peek(&self) -> Option<K> {
        self.next
    }

    /// Takes the next token, which `peek` has shown.
    #[inline]
    pub fn take(&mut self) {
        self.builder.shift(Lexeme { kind: Kind::INVALID, span: self.span });
        self.advance();
    }

    /// Takes the next token.
    ///
    /// # Errors
    ///
    /// If it is another than `wanted`.
    #[inline]
    pub fn expect(&mut self, wanted: K) -> Step {
        if self.next.map(K::index) != Some(wanted.index()) {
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
        if self.next.map(K::index) == Some(unwanted.index()) { Err(Stop) } else { Ok(()) }
    }

    /// Parses a rule.
    ///
    /// # Errors
    ///
    /// If the rule fails, or calls nest too deeply.
    #[inline]
    pub fn call(&mut self, rule: impl FnOnce(&mut Self) -> Step) -> Step {
        if self.calls == MAX_CALLS || self.stack_start.abs_diff(stack_position()) > MAX_STACK_BYTES
        {
            self.too_deep = Some(self.span);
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
        action(&mut self.builder.stacks, &mut self.builder.slots, self.span.start);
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

    #[inline]
    fn advance(&mut self) {
        let variant;
        (variant, self.span) = self.lexer.next_variant();
        self.is_at_end = variant.is_none();
        self.next = variant.and_then(Result::ok);
        if let Some(guide) = &mut self.guide
            && let Some(name) = guide.names.next().flatten()
        {
            self.next = K::NAMES.iter().copied().find(|variant| variant.index() == name);
        }
    }
}

#[inline]
fn stack_position() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(&local).addr()
}
