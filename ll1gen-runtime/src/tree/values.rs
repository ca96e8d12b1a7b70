//! The values of a parse in progress, from which generated actions build the typed tree.
//!
//! Each symbol that has been read has a *slot*, which holds its place in the text. A token needs no
//! more. Nodes lie on one stack for each type, and a slot counts how many of them are its own.
//!
//! Take `list = "[" items:item* "]"; item = NAME;` and the input `[a b]`:
//!
//! | Step | Slots, with their counts | The stack of items |
//! |---|---|---|
//! | Take `[` and `a` | `[`:0, `a`:0 | |
//! | `@item` builds a node | `[`:0, `a`:1 | a |
//! | Take `b`, then `@item` | `[`:0, `a`:1, `b`:1 | a, b |
//! | `@join_two` makes one slot of two | `[`:0, `a b`:2 | a, b |
//! | Take `]` | `[`:0, `a b`:2, `]`:0 | a, b |
//! | `@list` takes three slots | `[a b]`:1 | |
//!
//! So the items of a list are the top of their stack, and are copied into the arena at once.

use super::arena::Arena;
use super::movable::Movable;
use super::sink::TreeSink;
use super::token::{Source, Token};
use crate::hint::unlikely;
use crate::lex::Lexeme;
use crate::table::Action;
use crate::text::Span;

/// The typed stacks of a grammar and the actions on them, as `actions!` writes them.
pub trait Actions<'a>: Default {
    /// In the order of their indices.
    const ACTIONS: &'static [Action<&'static str>];

    /// Runs an action. The next token starts at `ahead`.
    fn act(&mut self, action: u16, slots: &mut Slots<'a>, ahead: u32);

    /// Moves the top `count` nodes of a stack aside, or as many back.
    fn transfer(&mut self, stack: u32, count: u32, direction: Direction);
}

/// Which way nodes go around a delayed action.
#[derive(Clone, Copy, Debug)]
pub enum Direction {
    /// Off their stack, before it.
    Aside,
    /// On to it again, after it.
    Back,
}

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    /// The first token's start. With no token of its own, the next token's.
    start: u32,
    /// The last token's end. With no token of its own, the previous token's.
    end: u32,
    nodes: Nodes,
}

/// How many nodes a slot has, in the low half, and the number of the stack that they are on.
///
/// It is one word because the processor stalls on reading at once what it has just written in two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Nodes(u64);

impl Nodes {
    const NONE: Self = Self(0);
    /// Marks a token that recovery inserted.
    const MISSING: Self = Self(1 << 63);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn one_on(stack: u32) -> Self {
        Self(u64::from(stack) << 32 | 1)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn count(self) -> u32 {
        self.0 as u32
    }

    fn stack(self) -> u32 {
        ((self.0 & !Self::MISSING.0) >> 32) as u32
    }

    /// Both must be on one stack, but a slot that has no node names stack 0.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn and(self, other: Self) -> Self {
        Self((self.0 | other.0) >> 32 << 32 | u64::from(self.count() + other.count()))
    }
}

/// The slots of the symbols that are read but not yet part of a node.
#[derive(Debug)]
pub struct Slots<'a> {
    /// Never empty: the first stands for the start of the text.
    slots: Vec<Slot>,
    /// The slots that are set aside while a delayed action runs, last read first.
    held: Vec<Slot>,
    arena: &'a Arena,
    source: &'a Source<'a>,
}

impl<'a> Slots<'a> {
    /// Where nodes go.
    #[must_use]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn arena(&self) -> &'a Arena {
        self.arena
    }

    /// Replaces the top `N` slots by that of one node on `stack`, and gives what they held.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce<const N: usize>(&mut self, stack: u32, ahead: u32) -> Parts<'a, N> {
        let (slots, whole) = self.merge::<N>(ahead);
        whole.nodes = Nodes::one_on(stack);
        let span = Span { start: whole.start.min(whole.end), end: whole.end };
        Parts { slots, span, arena: self.arena, source: self.source }
    }

    /// Replaces the top `N` slots by one that owns all their nodes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn join<const N: usize>(&mut self, ahead: u32) {
        let (slots, whole) = self.merge::<N>(ahead);
        whole.nodes = Nodes::NONE;
        for part in slots {
            whole.nodes = whole.nodes.and(part.nodes);
        }
    }

    /// Takes the one node of the top slot off its stack, for an item that gets no field.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn discard<S: Store<'a>>(&mut self, stack: &mut S) {
        stack.take(self.arena);
        let Some(top) = self.slots.last_mut() else { out_of_step() };
        top.nodes = Nodes::NONE;
    }

    /// Replaces the top `N` slots by `M`. The nodes of slot `i` go to slot `targets[i]`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn regroup<const N: usize, const M: usize>(&mut self, targets: [usize; N], ahead: u32) {
        let (slots, whole) = self.merge::<N>(ahead);
        let mut results = [Slot { nodes: Nodes::NONE, ..*whole }; M];
        for (part, target) in slots.into_iter().zip(targets) {
            results[target].nodes = results[target].nodes.and(part.nodes);
        }
        self.slots.pop();
        self.slots.extend_from_slice(&results);
    }

    /// A token of `%layout` or `%newline` ends where the one before it does, so that a block does
    /// not stretch over the blanks and comments up to its `DEDENT`.
    #[cold]
    fn push_empty_token(&mut self, start: u32, is_missing: bool) {
        let Some(before) = self.slots.last() else { out_of_step() };
        let (end, nodes) =
            if is_missing { (start, Nodes::MISSING) } else { (before.end, Nodes::NONE) };
        self.slots.push(Slot { start, end, nodes });
    }

    /// Gives the top `N` slots, and in their place one with their start and end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn merge<const N: usize>(&mut self, ahead: u32) -> ([Slot; N], &mut Slot) {
        let first = self.slots.len().wrapping_sub(N);
        let Some(&parts) = self.slots.last_chunk::<N>() else { out_of_step() };
        let Some(end) = parts.last().or(self.slots.last()).map(|last| last.end) else {
            out_of_step()
        };
        if N == 0 {
            let start = self.held.last().map_or(ahead, |next| next.start);
            self.slots.push(Slot { start, ..Slot::default() });
        } else {
            self.slots.truncate(first + 1);
        }
        let whole = &mut self.slots[first];
        whole.end = end;
        (parts, whole)
    }
}

#[cold]
fn out_of_step() -> ! {
    panic!("the parser's table and actions do not fit each other: generate it again")
}

/// The nodes of one type that are built but not yet part of another.
#[derive(Debug)]
pub struct Stack<T> {
    nodes: Vec<T>,
    held: Vec<T>,
}

impl<T> Default for Stack<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn default() -> Self {
        Self { nodes: Vec::new(), held: Vec::new() }
    }
}

impl<T> Stack<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, node: T) {
        // After this loop the compiler knows that `push` need not check again.
        while self.nodes.len() == self.nodes.capacity() {
            self.grow();
        }
        self.nodes.push(node);
    }

    /// A `Vec` would start with room for four, and most parses would soon have to move it.
    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        match self.nodes.len() {
            0 => self.nodes = Vec::with_capacity(12),
            _ => self.nodes.reserve(1),
        }
    }

    /// Takes the top node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> T {
        let Some(node) = self.nodes.pop() else { out_of_step() };
        node
    }

    /// Moves the top `count` nodes aside, or as many back.
    pub fn transfer(&mut self, count: u32, direction: Direction) {
        let Self { nodes, held } = self;
        let (from, to) = match direction {
            Direction::Aside => (nodes, held),
            Direction::Back => (held, nodes),
        };
        for _ in 0..count {
            let Some(node) = from.pop() else { out_of_step() };
            to.push(node);
        }
    }
}

/// A stack for a type that no list holds. Its nodes are built in the arena, and never copied.
#[derive(Debug)]
pub struct Placed<'a, T>(Stack<&'a T>);

impl<T> Default for Placed<'_, T> {
    #[inline]
    fn default() -> Self {
        Self(Stack::default())
    }
}

impl<T> Placed<'_, T> {
    /// Moves the top `count` nodes aside, or as many back.
    pub fn transfer(&mut self, count: u32, direction: Direction) {
        self.0.transfer(count, direction);
    }
}

/// A [`Stack`] or a [`Placed`].
pub trait Store<'a> {
    /// The type of its nodes.
    type Node: 'a;

    /// Adds a node.
    fn put(&mut self, arena: &'a Arena, node: Self::Node);

    /// Takes the top node, and gives its place in the arena.
    fn take(&mut self, arena: &'a Arena) -> &'a Self::Node;
}

impl<'a, T: Copy + 'a> Store<'a> for Stack<T> {
    type Node = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put(&mut self, _: &'a Arena, node: T) {
        self.push(node);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, arena: &'a Arena) -> &'a T {
        let Some(top) = self.nodes.last() else { out_of_step() };
        let placed = arena.alloc_with(|| *top);
        self.nodes.pop();
        placed
    }
}

impl<'a, T: Copy> Store<'a> for Placed<'a, T> {
    type Node = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put(&mut self, arena: &'a Arena, node: T) {
        self.0.push(arena.alloc(node));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, _: &'a Arena) -> &'a T {
        self.0.pop()
    }
}

/// The `N` parts of an alternative, from which an action makes its node.
///
/// Fields that share a stack must be taken last to first.
#[derive(Clone, Copy, Debug)]
pub struct Parts<'a, const N: usize> {
    slots: [Slot; N],
    span: Span,
    arena: &'a Arena,
    source: &'a Source<'a>,
}

impl<'a, const N: usize> Parts<'a, N> {
    /// From the first token to the last.
    #[must_use]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn span(&self) -> Span {
        self.span
    }

    /// A field that may hold empty nodes before the first token, with those moved up to it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leading<F: Movable<'a>>(&self, field: F) -> F {
        if field.starts_before(self.span.start()) {
            return field.moved(Span::empty_at(self.span.start), self.arena);
        }
        field
    }

    /// The token that is this part.
    #[must_use]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token(&self, part: usize) -> Token<'a> {
        let Slot { start, end, .. } = self.slots[part];
        if start < end {
            return Token { source: self.source, span: Span { start, end } };
        }
        unlikely();
        let is_missing = self.slots[part].nodes == Nodes::MISSING;
        let span = Span::empty_at(start.clamp(self.span.start, self.span.end));
        Token { source: if is_missing { &Source::Missing } else { self.source }, span }
    }

    /// The top node of a stack, moved into the arena.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn node<S: Store<'a>>(&self, stack: &mut S) -> &'a S::Node {
        stack.take(self.arena)
    }

    /// The node of a part, moved into the arena, if it has one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn optional_node<S: Store<'a>>(&self, stack: &mut S, part: usize) -> Option<&'a S::Node> {
        if self.slots[part].nodes.count() == 0 { None } else { Some(self.node(stack)) }
    }

    /// The value of a part, if it has one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn optional<T>(&self, stack: &mut Stack<T>, part: usize) -> Option<T> {
        if self.slots[part].nodes.count() == 0 { None } else { Some(stack.pop()) }
    }

    /// All that these parts have, moved into the arena.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn list<T: Copy>(&self, stack: &mut Stack<T>, parts: &[usize]) -> &'a [T] {
        let count: u32 = parts.iter().map(|&part| self.slots[part].nodes.count()).sum();
        let first = stack.nodes.len().wrapping_sub(count as usize);
        let list = match stack.nodes.get(first..) {
            Some([]) => &[],
            Some([only]) => std::slice::from_ref(self.arena.alloc_with(|| *only)),
            Some(nodes) => self.arena.alloc_slice(nodes),
            None => out_of_step(),
        };
        stack.nodes.truncate(first);
        list
    }
}

/// Builds the typed tree of a generated parser.
#[derive(Debug)]
pub(crate) struct TreeBuilder<'a, A> {
    pub stacks: A,
    pub slots: Slots<'a>,
}

impl<'a, A: Actions<'a>> TreeBuilder<'a, A> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(arena: &'a Arena, text: &'a str) -> Self {
        Self::over(arena, arena.alloc(Source::Input(text)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn over(arena: &'a Arena, source: &'a Source<'a>) -> Self {
        let mut slots = Vec::with_capacity(32);
        slots.push(Slot::default());
        let slots = Slots { slots, held: Vec::new(), arena, source };
        Self { stacks: A::default(), slots }
    }
}

impl<'a, A: Actions<'a>> TreeSink for TreeBuilder<'a, A> {
    const ACTION_LIMIT: u32 = A::ACTIONS.len() as u32;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, token: Lexeme) {
        if token.span.start == token.span.end {
            return self.slots.push_empty_token(token.span.start, token.is_missing);
        }
        self.shift_text(token);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift_text(&mut self, token: Lexeme) {
        let Span { start, end } = token.span;
        self.slots.slots.push(Slot { start, end, nodes: Nodes::NONE });
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn act(&mut self, action: u16, ahead: u32) {
        self.stacks.act(action, &mut self.slots, ahead);
    }

    #[inline(never)]
    fn hold(&mut self, depth: usize) {
        let Slots { slots, held, .. } = &mut self.slots;
        for _ in 0..depth {
            let Some(slot) = slots.pop() else { out_of_step() };
            if slot.nodes.count() > 0 {
                self.stacks.transfer(slot.nodes.stack(), slot.nodes.count(), Direction::Aside);
            }
            held.push(slot);
        }
    }

    #[inline(never)]
    fn release(&mut self) {
        let Slots { slots, held, .. } = &mut self.slots;
        while let Some(slot) = held.pop() {
            if slot.nodes.count() > 0 {
                self.stacks.transfer(slot.nodes.stack(), slot.nodes.count(), Direction::Back);
            }
            slots.push(slot);
        }
    }

    fn reset(&mut self) {
        *self = Self::over(self.slots.arena, self.slots.source);
    }
}
