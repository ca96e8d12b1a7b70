//! The plain lexer.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Declaration, Definition, Item, Reading, Switch, TokenGrammar};

impl TokenGrammar {
    /// Reads a text up to its first error.
    pub fn read(&self, text: &str) -> Reading {
        let (modes, blocks) = (vec![0], vec![0]);
        let mut lexer = Lexer {
            grammar: self,
            text,
            modes,
            blocks,
            state: 0,
            brackets: 0,
            line: Line::default(),
            tokens: Vec::new(),
        };
        let error = lexer.run().err();
        (lexer.tokens, error)
    }
}

struct Lexer<'a> {
    grammar: &'a TokenGrammar,
    text: &'a str,
    state: usize,
    modes: Vec<usize>,
    blocks: Vec<usize>,
    brackets: usize,
    line: Line,
    tokens: Vec<(String, Range<usize>)>,
}

#[derive(Default)]
struct Line {
    is_measured: bool,
    /// The column of a comment or a line join before its first token.
    indent: Option<usize>,
    has_token: bool,
    /// Its last token as lexed, or the first character that was split off one.
    last: Option<usize>,
}

impl<'a> Lexer<'a> {
    /// The error is an offset.
    fn run(&mut self) -> Result<(), usize> {
        let mut at = 0;
        while at < self.text.len() {
            let mut found = self.find(at);
            while found.is_none() && self.fall_back() {
                found = self.find(at);
            }
            if let Some((skip, length)) =
                found.filter(|(d, _)| self.grammar.skipped.contains(&d.token))
            {
                let text = &self.text[at..at + length];
                self.switch(skip.switch);
                let (is_blank, is_join) = (text.trim().is_empty(), text.starts_with('\\'));
                match text.find(['\n', '\r']) {
                    Some(end) if is_blank => self.end_line(at + end)?,
                    Some(_) if !is_join => self.end_statement(at)?,
                    _ => {}
                }
                if !is_blank && (!is_join || self.column(at) > 0) {
                    self.line.indent = self.line.indent.or(Some(self.column(at)));
                }
                at += length;
            } else if !self.start_line(at)? {
                let (declaration, length) = found.ok_or(at)?;
                at = self.take_reading(declaration, at..at + length)?;
            }
        }
        self.end_line(at)?;
        if let Some((newline, _)) = self.grammar.layout.filter(|_| self.brackets == 0) {
            (1..self.blocks.len()).try_for_each(|_| self.take(newline + 2, at..at))?;
        }
        Ok(())
    }

    fn find(&self, at: usize) -> Option<(&'a Declaration, usize)> {
        let grammar = self.grammar;
        let longest = |is_allowed: &dyn Fn(usize) -> bool| {
            let own = grammar
                .declarations
                .iter()
                .filter(|d| Some(&d.mode) == self.modes.last() && is_allowed(d.token));
            let matches = own.filter_map(|d| {
                Some((d, d.definition.longest(self.text, at, grammar.ignores_case)?))
            });
            // Of equal maxima the last one wins, so the earlier declaration must come later.
            matches
                .rev()
                .max_by_key(|(d, length)| (*length, matches!(d.definition, Definition::Literal(_))))
        };
        let is_contextual = |token| grammar.contextual.contains(&token);
        match longest(&|token| is_contextual(token) && self.can_stand(token)) {
            Some(_) => longest(&|token| self.can_stand(token)),
            None => longest(&|token| !is_contextual(token)),
        }
    }

    /// Takes the first reading of a token that can stand, and gives where that ends.
    fn take_reading(
        &mut self,
        declaration: &Declaration,
        mut span: Range<usize>,
    ) -> Result<usize, usize> {
        let (mut lexed, mut token, mut switch) =
            (declaration.token, declaration.token, declaration.switch);
        while !self.can_stand(token) {
            let &(_, next, is_split) =
                self.grammar.readings.iter().find(|r| r.0 == token).ok_or(span.start)?;
            token = next;
            if is_split {
                let mut all = self.grammar.declarations.iter();
                switch = all
                    .find(|d| d.token == next && d.mode == declaration.mode)
                    .and_then(|d| d.switch);
                (lexed, span.end) = (next, span.start + 1);
            }
        }
        self.take(token, span.clone())?;
        self.switch(switch);
        self.line = Line { is_measured: true, indent: None, has_token: true, last: Some(lexed) };
        match self.grammar.layout.and_then(|(_, brackets)| brackets) {
            Some((open, _)) if open == lexed => self.brackets += 1,
            Some((_, close)) if close == lexed => self.brackets = self.brackets.saturating_sub(1),
            _ => {}
        }
        Ok(span.end)
    }

    /// Says whether the line's indentation made any token.
    fn start_line(&mut self, at: usize) -> Result<bool, usize> {
        let Some((newline, _)) = self.grammar.layout else { return Ok(false) };
        if std::mem::replace(&mut self.line.is_measured, true) {
            return Ok(false);
        }
        let column = self.line.indent.unwrap_or(self.column(at));
        if self.blocks.iter().all(|&block| block < column) {
            self.blocks.push(column);
            return self.take(newline + 1, at..at).map(|()| true);
        }
        let level = self.blocks.iter().position(|&block| block == column).ok_or(at)?;
        let closed = self.blocks.split_off(level + 1);
        closed.iter().try_for_each(|_| self.take(newline + 2, at..at))?;
        Ok(!closed.is_empty())
    }

    fn column(&self, at: usize) -> usize {
        let before = self.text[..at].rsplit(['\n', '\r']).next().unwrap_or_default();
        before.chars().fold(0, |n, c| if c == '\t' { n / 8 * 8 + 8 } else { n + 1 })
    }

    /// Makes the token of `%newline`, if the last token calls for it.
    fn end_statement(&mut self, at: usize) -> Result<(), usize> {
        if let Some((made, after)) = &self.grammar.newline
            && let Some(last) = self.line.last.take()
        {
            let mut soft = self
                .grammar
                .readings
                .iter()
                .filter(|&&(word, _, is_split)| word == last && !is_split);
            if after.contains(&last) || soft.any(|r| after.contains(&r.1)) && self.can_stand(*made)
            {
                self.take(*made, at..at)?;
            }
        }
        Ok(())
    }

    fn end_line(&mut self, at: usize) -> Result<(), usize> {
        self.end_statement(at)?;
        self.line.is_measured &= self.brackets > 0;
        self.line.indent = None;
        match self.grammar.layout {
            Some((newline, _))
                if self.brackets == 0 && std::mem::take(&mut self.line.has_token) =>
            {
                self.take(newline, at..at)
            }
            _ => Ok(()),
        }
    }

    /// Follows the mode's `%else`, and says whether that changed anything.
    fn fall_back(&mut self) -> bool {
        let before = self.modes.clone();
        self.switch(self.grammar.fallbacks[before[before.len() - 1]]);
        self.modes != before
    }

    fn switch(&mut self, switch: Option<Switch>) {
        match switch {
            Some(Switch::Push(mode)) => self.modes.push(mode),
            Some(Switch::Pop) if self.modes.len() > 1 => _ = self.modes.pop(),
            Some(Switch::Goto(mode)) => _ = (self.modes.pop(), self.modes.push(mode)),
            Some(Switch::Pop) | None => {}
        }
    }

    fn can_stand(&self, token: usize) -> bool {
        self.grammar.states[self.state][token].is_some()
    }

    fn take(&mut self, token: usize, span: Range<usize>) -> Result<(), usize> {
        self.state = self.grammar.states[self.state][token].ok_or(span.start)?;
        self.tokens.push((format!("T{token}"), span));
        Ok(())
    }
}

impl Definition {
    /// The length of its longest match at an offset.
    pub(super) fn longest(&self, text: &str, at: usize, ignores_case: bool) -> Option<usize> {
        let (before, text) = text.split_at(at);
        let branches = match self {
            Self::Pattern(branches) => branches,
            Self::Literal(literal) => {
                let start = text.get(..literal.len())?;
                let is_same = ignores_case && start.to_lowercase() == literal.to_lowercase();
                return (is_same || start == *literal).then_some(start.len());
            }
        };
        let is_in_crlf = before.ends_with('\r') && text.starts_with('\n');
        let branches = branches.iter().filter(|(anchor, ..)| match *anchor {
            "^" => before.is_empty() || before.ends_with(['\n', '\r']) && !is_in_crlf,
            r"\A" => before.is_empty(),
            _ => true,
        });
        let ends = branches.flat_map(|(_, items, unless)| {
            let ends = items.iter().fold(BTreeSet::from([0]), |starts, Item(class, counts, _)| {
                let runs = starts.into_iter().flat_map(|start| {
                    let members =
                        text[start..].char_indices().take_while(|&(_, c)| class.contains(c));
                    let ends = members.map(move |(at, c)| start + at + c.len_utf8());
                    [start].into_iter().chain(ends).take(counts.end).skip(counts.start)
                });
                runs.collect()
            });
            ends.into_iter().filter(|&end| !text[end..].starts_with(|c| unless.contains(c)))
        });
        ends.max()
    }
}
