//! A tree without types: the tokens of a parse, and which runs of them are nodes.
//!
//! Both the lossless tree and the trees of `ll1gen parse` start as this. A sink calls it for each
//! action. An action may be delayed until after later tokens, so nodes are linked, not listed in
//! order.

use std::ops::Range;

use super::sink::TreeSink;
use crate::lex::Lexeme;

/// Stands for no node.
const NONE: u32 = u32::MAX;

/// The tokens and nodes of a parse, and the stack of values that are not yet part of a node.
#[derive(Clone, Debug)]
pub struct Derivation {
    tokens: Vec<Lexeme>,
    nodes: Vec<Linked>,
    /// Never empty: the first stands for the start of the text.
    values: Vec<Value>,
    held: Vec<Value>,
    steps: Vec<Step>,
}

/// What a sink was told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Shift,
    /// An action, and whether it made a node here.
    Act(u16, bool),
    Hold(u8),
    Release,
}

/// A node of a [`Derivation`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Branch {
    /// The action that made it.
    pub label: u16,
    /// How many were made before it.
    pub(super) index: u32,
    /// The indices of its tokens.
    pub tokens: Range<u32>,
}

/// A step of a walk over a [`Derivation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visit<'a> {
    /// Comes before all that is in a node.
    Enter(&'a Branch),
    /// A token.
    Token(Lexeme),
    /// Comes after all that is in a node.
    Leave(&'a Branch),
}

#[derive(Clone, Debug)]
struct Linked {
    branch: Branch,
    first_child: u32,
    next_sibling: u32,
}

/// The tokens from the end of the value below up to `end`, and the outermost nodes over them.
#[derive(Clone, Copy, Debug)]
struct Value {
    end: u32,
    first_node: u32,
    last_node: u32,
}

impl Value {
    #[inline]
    fn without_nodes(end: u32) -> Self {
        Self { end, first_node: NONE, last_node: NONE }
    }
}

impl Default for Derivation {
    fn default() -> Self {
        let values = vec![Value::without_nodes(0)];
        Self { tokens: Vec::new(), nodes: Vec::new(), values, held: Vec::new(), steps: Vec::new() }
    }
}

impl Derivation {
    /// An empty one with room for a typical text of this many bytes, up to a megabyte.
    #[must_use]
    pub fn for_text(length: usize) -> Self {
        let tokens = length.min(1 << 20) / 6;
        let (nodes, tokens) = (Vec::with_capacity(2 * tokens), Vec::with_capacity(tokens));
        Self { steps: Vec::with_capacity(2 * nodes.capacity()), tokens, nodes, ..Self::default() }
    }

    /// Forgets everything, and keeps the room.
    pub fn clear(&mut self) {
        self.tokens.clear();
        self.nodes.clear();
        self.values.truncate(1);
        self.held.clear();
        self.steps.clear();
    }

    /// Pushes a token as a value.
    #[inline]
    pub fn shift(&mut self, token: Lexeme) {
        self.tokens.push(token);
        self.steps.push(Step::Shift);
        self.values.push(Value::without_nodes(self.tokens.len() as u32));
    }

    /// Runs an action: replaces the top `takes` values by `gives`, of which the first has all that
    /// they had. That may become a node.
    #[inline]
    pub fn reduce(&mut self, action: u16, takes: usize, gives: usize, is_node: bool) {
        self.steps.push(Step::Act(action, is_node));
        let below = self.values.len() - takes - 1;
        let start = self.values[below].end;
        let mut whole = Value::without_nodes(start);
        for part in &self.values[below + 1..] {
            whole.end = part.end;
            if part.first_node != NONE {
                match whole.last_node {
                    NONE => whole.first_node = part.first_node,
                    before => self.nodes[before as usize].next_sibling = part.first_node,
                }
                whole.last_node = part.last_node;
            }
        }
        if is_node {
            let index = self.nodes.len() as u32;
            let branch = Branch { label: action, index, tokens: start..whole.end };
            self.nodes.push(Linked { branch, first_child: whole.first_node, next_sibling: NONE });
            (whole.first_node, whole.last_node) = (index, index);
        }
        self.values.truncate(below + 1);
        self.values.push(whole);
        for _ in 1..gives {
            self.values.push(Value::without_nodes(whole.end));
        }
    }

    /// Sets aside the top values.
    pub fn hold(&mut self, depth: usize) {
        self.steps.push(Step::Hold(u8::try_from(depth).expect("a table has no longer delay")));
        self.held.extend(self.values.drain(self.values.len() - depth..));
    }

    /// Puts back what `hold` set aside.
    pub fn release(&mut self) {
        self.steps.push(Step::Release);
        self.values.append(&mut self.held);
    }

    /// Every token, in order.
    #[must_use]
    pub fn tokens(&self) -> &[Lexeme] {
        &self.tokens
    }

    /// All that built it, in order.
    pub(crate) fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Tells another sink what this was told. `translate` gives that one's number for an action.
    pub(crate) fn replay(
        &self,
        sink: &mut impl TreeSink,
        end: u32,
        translate: impl Fn(u16) -> Option<u16>,
    ) {
        let mut tokens = self.tokens.iter().peekable();
        for &step in &self.steps {
            match step {
                Step::Shift => sink.shift(*tokens.next().expect("each shift has its token")),
                Step::Act(action, _) => {
                    let ahead = tokens.peek().map_or(end, |next| next.span.start);
                    translate(action).into_iter().for_each(|own| sink.act(own, ahead));
                }
                Step::Hold(depth) => sink.hold(depth.into()),
                Step::Release => sink.release(),
            }
        }
    }

    /// How many nodes it has.
    #[must_use]
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The nodes and tokens of the top value, in source order.
    pub fn walk(&self) -> impl Iterator<Item = Visit<'_>> {
        let (mut token, top) = match self.values[..] {
            [.., below, top] => (below.end, top),
            _ => (0, Value::without_nodes(0)),
        };
        let (mut coming, mut open) = (top.first_node, Vec::<&Linked>::new());
        std::iter::from_fn(move || {
            let next = self.nodes.get(coming as usize);
            let boundary = match (next, open.last()) {
                (Some(node), _) => node.branch.tokens.start,
                (None, Some(parent)) => parent.branch.tokens.end,
                (None, None) => top.end,
            };
            if token < boundary {
                token += 1;
                Some(Visit::Token(self.tokens[token as usize - 1]))
            } else if let Some(node) = next {
                open.push(node);
                coming = node.first_child;
                Some(Visit::Enter(&node.branch))
            } else {
                let node = open.pop()?;
                coming = node.next_sibling;
                Some(Visit::Leave(&node.branch))
            }
        })
    }
}
