//! Finds out during a parse that its tree is deeper than `max_depth`.
//!
//! It runs the same cells as the driver, just before the driver does, but its values are only the
//! heights of subtrees. So the driver's own loop knows nothing of depth.
//!
//! `1 + 1 + 1 …` gets too deep as its nodes are built. `[[[…` has built none, and is too deep by
//! the nodes that its stack is sure to build.

use crate::error::SyntaxError;
use crate::lex::Lexeme;
use crate::parse::Halt;
use crate::table::{Action, Op, State, Table, Then, Tracked};
use crate::text::Span;

pub(super) struct DepthGauge<'a> {
    table: &'a Table,
    text: &'a str,
    limit: usize,
    /// Never empty: the first stands for the start of the text.
    values: Vec<Value>,
    held: Vec<Value>,
    /// The span of each node so far, and the index of its highest child.
    nodes: Vec<(Span, u32)>,
    /// A `check` goes through the whole stack, so the next one waits until that is twice as high,
    /// or until a node is too high by itself.
    check_at: usize,
}

#[derive(Clone, Copy, Default)]
struct Value {
    /// With no text of its own, it starts at the next token and ends at the one before.
    start: u32,
    end: u32,
    /// That of its highest node, which is 0 if it has none.
    height: u32,
    node: u32,
}

impl<'a> DepthGauge<'a> {
    pub fn new(table: &'a Table, text: &'a str, limit: usize) -> Self {
        let (values, held, nodes) = (vec![Value::default()], Vec::new(), Vec::new());
        Self { table, text, limit, values, held, nodes, check_at: 0 }
    }

    /// Does what the driver is about to do with a token, up to its next pause.
    pub fn run_cells(&mut self, top: State, stack: &[State], token: Lexeme) -> Result<(), Halt> {
        if stack.len() >= self.check_at {
            self.check(Some(top), stack)?;
            self.check_at = 2 * stack.len() + 1;
        }
        let (table, column) = (self.table, self.table.grammar.column_of(token));
        let states = std::iter::once(top).chain(stack.iter().rev().copied());
        let mut ends = states.map(|state| table.read_ops(state, column, |op| self.run(op, token)));
        if let Some(Then::Shift(_)) = ends.find(|&end| end != Then::Pop) {
            let Span { start, end } = token.span;
            let is_layout = start == end && !token.is_missing;
            let end = if is_layout { self.end() } else { end };
            self.values.push(Value { start, end, ..Value::default() });
        }
        Ok(())
    }

    /// Adds up the highest subtree so far and the nodes that the states will build around it.
    /// Without a `top`, a decision is open above the stack, and only the subtree counts.
    ///
    /// # Errors
    ///
    /// At the node that is one deeper than the limit, as far as it has been read.
    pub fn check(&self, top: Option<State>, stack: &[State]) -> Result<(), Halt> {
        let mut values = self.values.iter().rev();
        let above = values.position(|value| value.height as usize > self.limit).unwrap_or(0);
        let value = self.values[self.values.len() - 1 - above];
        let open = top.map_or(Vec::new(), |top| self.open_nodes(above, top, stack));
        let inner = |&node: &u32| Some(self.nodes[node as usize].1);
        let built = std::iter::successors(Some(value.node).filter(|_| value.height > 0), inner);
        let built = built.take(value.height as usize).map(|node| self.nodes[node as usize].0);
        let Some(at) = open.into_iter().rev().chain(built).nth(self.limit) else { return Ok(()) };
        Err(Halt::Limit(SyntaxError::too_deep(self.text, at, self.limit, "levels of the tree")))
    }

    /// The nodes that will be built around the value with so many above it, the innermost first.
    fn open_nodes(&self, above: usize, top: State, stack: &[State]) -> Vec<Span> {
        let (table, mut value, mut open) = (self.table, Tracked::below(above), Vec::new());
        let states = std::iter::once(top).chain(stack.iter().rev().copied());
        for symbol in states.flat_map(|state| table.symbols(state)) {
            let Some(moved) = table.nesting().step(&table.grammar, value, symbol) else { break };
            value = moved;
            let index = (self.values.len() - 1).saturating_add_signed(value.growth) - value.above;
            let start = self.values[index.min(self.values.len() - 1)].start;
            open.resize(value.nodes, Span { start: start.min(self.end()), end: self.end() });
        }
        open
    }

    #[inline]
    fn run(&mut self, op: Op, next: Lexeme) {
        match op {
            Op::Act(action) => self.act(&self.table.grammar.actions[usize::from(action)], next),
            Op::Hold(0) => self.values.append(&mut self.held),
            Op::Hold(depth) => {
                self.held.extend(self.values.drain(self.values.len() - usize::from(depth)..));
            }
            // The stack is the driver's to keep.
            Op::Push(_) | Op::Then(_) => {}
        }
    }

    #[inline]
    fn act(&mut self, action: &Action<String>, next: Lexeme) {
        let (first, end) = (self.values.len() - action.takes, self.end());
        let start =
            self.values.get(first).or(self.held.first()).map_or(next.span.start, |v| v.start);
        let mut whole = Value { start, end, ..Value::default() };
        for part in &self.values[first..] {
            if part.height > whole.height {
                (whole.height, whole.node) = (part.height, part.node);
            }
        }
        if action.builds_node {
            self.nodes.push((Span { start: start.min(end), end }, whole.node));
            (whole.height, whole.node) = (whole.height + 1, self.nodes.len() as u32 - 1);
            if whole.height as usize > self.limit {
                self.check_at = 0;
            }
        }
        self.values.truncate(first);
        self.values.extend(std::iter::repeat_n(whole, action.gives));
    }

    /// Where the last token ended.
    #[inline]
    fn end(&self) -> u32 {
        self.values[self.values.len() - 1].end
    }
}
