//! The tokens that `%layout` and `%newline` make of line ends and indentation.

use std::cell::OnceCell;
use std::ops::Range;

use super::interner::Interner;
use super::lexeme::{Kind, Lexeme};
use super::lexicon::{EndsLine, Lexicon};
use super::source::{CanStand, Reindent};
use crate::text::{Span, first_offset};

const TAB_STOP: u32 = 8;
const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// Follows the lines of a text as a scanner passes them, and says which tokens they call for.
#[derive(Clone, Debug)]
pub(super) struct Lines<'a> {
    lexicon: &'a Lexicon,
    text: &'a str,
    blocks: Interner<Block>,
    usual_step: OnceCell<u32>,
    pub state: LineState,
}

/// The part of a checkpoint that is about lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct LineState {
    /// The innermost open block.
    block: u32,
    /// How many of the brackets of `%layout` are open.
    pub brackets: u32,
    /// Whether the line's indentation has been compared with the open blocks.
    is_measured: bool,
    /// Whether the line still lacks its `NEWLINE`.
    needs_newline: bool,
    /// What `%newline` says of the last token.
    ends_line: EndsLine,
    /// The column of a comment or a line join that comes before the line's first token.
    indent: Option<u32>,
    /// A line end whose tokens are still to be given.
    due_line_end: Option<LineEnd>,
    due_dedents: u32,
    /// What recovery has said of the coming line.
    forced: Option<Reindent>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct LineEnd {
    at: u32,
    /// One in a comment counts for `%newline` alone. It stands before the comment, which so stays
    /// one piece.
    is_in_comment: bool,
}

/// An open block. The default is the whole text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Block {
    column: u32,
    outer: Option<u32>,
    /// A smaller column that counts as this block's too, since it was already reported.
    tolerated: Option<u32>,
    /// Whether no `INDENT` opened it, so that no `DEDENT` closes it.
    is_silent: bool,
}

impl<'a> Lines<'a> {
    pub fn new(lexicon: &'a Lexicon, text: &'a str) -> Self {
        let (blocks, usual_step) = (Interner::new(), OnceCell::new());
        Self { lexicon, text, blocks, usual_step, state: LineState::default() }
    }

    /// Trades the numbers of blocks with those of another text.
    pub fn swap_numbers(&mut self, other: &mut Lines<'_>) {
        std::mem::swap(&mut self.blocks, &mut other.blocks);
    }

    /// Whether a line end or a line's indentation has called for a token.
    #[inline]
    pub fn has_due(&self) -> bool {
        self.state.due_line_end.is_some() || self.state.due_dedents > 0
    }

    /// Whether the next line end is a token only if that can stand.
    #[inline]
    pub fn may_ask(&self) -> bool {
        self.state.ends_line == EndsLine::IfExpected
    }

    /// The next token that is due at `offset`, or that the end of the text there calls for.
    pub fn next_due(
        &mut self,
        offset: usize,
        can_stand: Option<&mut CanStand<'_>>,
    ) -> Option<Lexeme> {
        let is_at_end = offset == self.text.len();
        if is_at_end && !self.has_due() {
            self.end_line(offset);
        }
        if self.may_ask()
            && !can_stand.zip(self.lexicon.line_end).is_some_and(|(ask, kind)| ask(kind))
        {
            self.state.ends_line = EndsLine::No;
            self.set_due(self.state.due_line_end);
        }
        if is_at_end && !self.has_due() && self.state.brackets == 0 {
            self.close_blocks(u32::MAX);
        }
        self.has_due().then(|| self.take_due(offset))
    }

    fn take_due(&mut self, offset: usize) -> Lexeme {
        let Some(line_end) = self.state.due_line_end else {
            self.state.due_dedents -= 1;
            return made(self.layout()[2], offset);
        };
        let kind = if std::mem::take(&mut self.state.ends_line) != EndsLine::No {
            self.lexicon.line_end.expect("only `%newline` lets a token end a line")
        } else {
            self.state.needs_newline = false;
            self.layout()[0]
        };
        self.set_due(Some(line_end));
        made(kind, line_end.at as usize)
    }

    /// Whether a line end here would change anything.
    #[inline]
    fn awaits_line_end(&self) -> bool {
        let LineState { ends_line, needs_newline, is_measured, indent, brackets, .. } = self.state;
        ends_line != EndsLine::No
            || (needs_newline || is_measured) && brackets == 0
            || indent.is_some()
    }

    /// Takes note of skipped text in which every LF and CR is a line end.
    #[inline]
    pub fn pass(&mut self, skipped: Range<usize>) {
        if let Some(at) = self.line_end_in(skipped) {
            self.end_line(at);
        }
    }

    /// Takes note of any skipped text. `is_join` tells a line join from a comment, given the offset
    /// of the first line end in it.
    pub fn pass_any(&mut self, skipped: Range<usize>, is_join: impl Fn(usize) -> bool) {
        let text = &self.text[skipped.clone()];
        let Some(blanks) = text.find(|c: char| !c.is_whitespace()) else {
            return self.pass(skipped);
        };
        let is_join = || text.find(LINE_ENDS).map(|at| is_join(skipped.start + at));
        if self.state.ends_line != EndsLine::No && is_join() == Some(false) {
            self.set_due(Some(LineEnd { at: skipped.start as u32, is_in_comment: true }));
        }
        if self.lexicon.layout.is_none() || self.state.is_measured {
            return;
        }
        let column = column(self.text, skipped.start + blanks);
        self.state.indent = match is_join() {
            // As in Python, the blanks after such a join still count.
            Some(true) if column == 0 => self.state.indent,
            // A comment that takes in its line end is a line of its own.
            Some(false) if text.trim_end_matches([' ', '\t']).ends_with(LINE_ENDS) => None,
            _ => self.state.indent.or(Some(column)),
        };
    }

    /// The first LF or CR in skipped text, if a line end there would change anything.
    #[inline(always)]
    pub fn line_end_in(&self, mut skipped: Range<usize>) -> Option<usize> {
        if skipped.is_empty() || !self.awaits_line_end() {
            return None;
        }
        skipped.find(|&at| matches!(self.text.as_bytes()[at], b'\n' | b'\r'))
    }

    /// Whether the next token must wait for any that its line calls for.
    #[inline]
    pub fn may_interrupt(&self) -> bool {
        self.has_due() || self.lexicon.layout.is_some() && !self.state.is_measured
    }

    /// Takes note that a token starts at `start`. Gives the token that must come before it, if any.
    #[inline]
    pub fn before_token(&mut self, start: usize) -> Option<Lexeme> {
        if self.state.is_measured || self.lexicon.layout.is_none() {
            return None;
        }
        self.measure(start)
    }

    /// Takes note of a token, real or assumed.
    #[inline(always)]
    pub fn after_token(&mut self, kind: Kind) {
        let rules = &self.lexicon.tokens[kind.index()];
        self.state.brackets = self.state.brackets.saturating_add_signed(rules.bracket);
        self.state.ends_line = rules.ends_line;
        self.state.needs_newline = self.lexicon.layout.is_some();
    }

    /// See `Amendment::Assume`.
    pub fn assume(&mut self, kind: Kind) {
        match self.lexicon.layout {
            Some([newline, ..]) if kind == newline => {
                (self.state.needs_newline, self.state.ends_line) = (false, EndsLine::No);
            }
            Some(layout) if layout.contains(&kind) => return,
            _ => self.after_token(kind),
        }
        self.set_due(self.state.due_line_end);
    }

    /// Takes note of a token that recovery leaves out. It still sets its line's indentation.
    pub fn discard(&mut self) {
        (self.state.is_measured, self.state.indent) = (self.lexicon.layout.is_some(), None);
    }

    /// See `Amendment::Reindent`.
    pub fn reindent(&mut self, level: Reindent) {
        self.state.forced = Some(level);
    }

    /// Makes a line end the one that is due, if it calls for a token.
    #[inline]
    fn set_due(&mut self, line_end: Option<LineEnd>) {
        let LineState { ends_line, needs_newline, brackets, .. } = self.state;
        self.state.due_line_end = line_end.filter(|line_end| {
            ends_line != EndsLine::No || needs_newline && brackets == 0 && !line_end.is_in_comment
        });
    }

    #[inline]
    fn end_line(&mut self, at: usize) {
        self.state.is_measured &= self.state.brackets > 0;
        self.state.indent = None;
        self.set_due(Some(LineEnd { at: at as u32, is_in_comment: false }));
    }

    /// Compares the indentation of the line whose first token is at `start` with the open blocks.
    fn measure(&mut self, start: usize) -> Option<Lexeme> {
        self.state.is_measured = true;
        let indent = self.state.indent.take();
        if self.state.brackets > 0 {
            return None;
        }
        let (column, forced) = match self.state.forced.take() {
            Some(Reindent::At(column)) => (column, None),
            forced => (indent.unwrap_or_else(|| column(self.text, start)), forced),
        };
        let inner = self.blocks[self.state.block];
        let nested = Block { column, outer: Some(self.state.block), ..Block::default() };
        match forced {
            None | Some(Reindent::Opens) if column > inner.column => {
                self.enter(nested);
                return Some(made(self.layout()[1], start));
            }
            Some(Reindent::Opens) => {
                let step = *self.usual_step.get_or_init(|| usual_step(self.text));
                self.enter(Block { column: inner.column.saturating_add(step), ..nested });
                return Some(made(self.layout()[1], start));
            }
            None if !self.close_blocks_beyond(column) => return Some(made(Kind::INVALID, start)),
            Some(Reindent::Shifts) if column > inner.column => {
                self.enter(Block { is_silent: true, ..nested });
            }
            Some(Reindent::Shifts) => self.enter(Block { tolerated: Some(column), ..inner }),
            Some(Reindent::Closes(count)) => self.close_blocks(count),
            None | Some(Reindent::Stays | Reindent::At(_)) => {}
        }
        self.has_due().then(|| self.take_due(start))
    }

    /// Closes the blocks that a line at this column has left. Says whether it is then at the column
    /// of an open block; if not, it stays in the block whose column it falls short of.
    fn close_blocks_beyond(&mut self, column: u32) -> bool {
        loop {
            let block = self.blocks[self.state.block];
            if block.column == column || block.tolerated == Some(column) {
                return true;
            }
            let outer = block.outer.expect("no column is less than the outermost block's");
            if self.blocks[outer].column < column {
                self.enter(Block { tolerated: Some(column), ..block });
                return false;
            }
            self.state.due_dedents += u32::from(!block.is_silent);
            self.state.block = outer;
        }
    }

    fn close_blocks(&mut self, count: u32) {
        while self.state.due_dedents < count
            && let Block { outer: Some(outer), is_silent, .. } = self.blocks[self.state.block]
        {
            self.state.due_dedents += u32::from(!is_silent);
            self.state.block = outer;
        }
    }

    fn enter(&mut self, block: Block) {
        self.state.block = self.blocks.number(block);
    }

    fn layout(&self) -> [Kind; 3] {
        self.lexicon.layout.expect("only `%layout` has blocks and `NEWLINE`")
    }
}

fn made(kind: Kind, at: usize) -> Lexeme {
    Lexeme::new(kind, Span::empty_at(at as u32))
}

/// How far from the start of its line an offset is. As in Python, a form feed starts the count anew.
fn column(text: &str, offset: usize) -> u32 {
    let before = &text.as_bytes()[first_offset(text).min(offset)..offset];
    let spaces = before.iter().rev().take_while(|&&byte| byte == b' ').count();
    if let [.., b'\n'] = before[..before.len() - spaces] {
        return spaces as u32;
    }
    let start = before.iter().rposition(|byte| matches!(byte, b'\n' | b'\r' | b'\x0C'));
    before[start.map_or(0, |at| at + 1)..].iter().fold(0, |column: u32, &byte| match byte {
        b'\t' => (column - column % TAB_STOP).saturating_add(TAB_STOP),
        // The later bytes of a character.
        0x80..0xC0 => column,
        _ => column.saturating_add(1),
    })
}

/// The column of an offset, if only blanks come before it on its line.
#[inline]
pub(crate) fn indent(text: &str, offset: usize) -> Option<u32> {
    let before = &text.as_bytes()[first_offset(text).min(offset)..offset];
    let last = before.iter().rfind(|byte| !matches!(byte, b' ' | b'\t'));
    matches!(last, None | Some(b'\n' | b'\r')).then(|| column(text, offset))
}

/// By how many columns a line of this text is most often deeper than the one before.
fn usual_step(text: &str) -> u32 {
    let (mut counts, mut last) = ([0_usize; TAB_STOP as usize + 1], 0);
    for line in text.split(LINE_ENDS).filter(|line| !line.trim().is_empty()) {
        let depth =
            column(line, line.len() - line.trim_start_matches([' ', '\t', '\u{FEFF}']).len());
        if let Some(count) = counts.get_mut(depth.saturating_sub(last) as usize) {
            *count += 1;
        }
        last = depth;
    }
    (1..=TAB_STOP).max_by_key(|&step| (counts[step as usize], step == 4)).expect("there are steps")
}
