//! The LL(1) table: a grid if that is narrow enough to read, or else a list.

use std::collections::BTreeMap;
use std::io::{self, Write};

use ll1gen::internal::bnf::NonterminalId;
use ll1gen::internal::grammar::{Lookahead, TokenId};

use crate::views::columns::{counted, fits, write_aligned};
use crate::views::plain::{END, Plain};

/// No grid with more columns than this could be narrow enough.
const MAX_COLUMNS: usize = 24;

pub fn write_table(out: &mut dyn Write, plain: &Plain<'_>) -> io::Result<()> {
    match Grid::new(plain).map(|grid| grid.lines(plain)).filter(|lines| fits(lines)) {
        Some(lines) => write_aligned(out, &lines)?,
        None => write_list(out, plain)?,
    }
    let entries = plain.nonterminals().flat_map(|(id, _)| plain.entries(id));
    let entries = counted(entries.map(|entry| entry.tokens.len()).sum(), "entry", "entries");
    writeln!(out, "\n{entries}. {END} is the end of input.{}", plain.names.legend())?;

    let mut cells = BTreeMap::<NonterminalId, Vec<TokenId>>::new();
    for decision in &plain.table.decisions {
        cells.entry(decision.nonterminal).or_default().extend(&decision.tokens);
    }
    for (nonterminal, mut tokens) in cells {
        tokens.sort_unstable();
        let (name, tokens) =
            (&plain.names.nonterminals[nonterminal], plain.names.tokens(&tokens).join(" "));
        writeln!(out, "! {} in {name} at {tokens}", contested_mark(plain))?;
    }
    Ok(())
}

/// What it means that a cell of this table has several productions.
pub fn contested_mark(plain: &Plain<'_>) -> &'static str {
    let grammar = plain.names.grammar;
    let looks_further = grammar.lookahead() != Lookahead::Tokens(1) || grammar.has_preferences();
    if plain.is_rewritten && looks_further { "more lookahead" } else { "conflict" }
}

/// The table with a column for each token.
#[derive(Debug)]
pub struct Grid {
    pub columns: Vec<TokenId>,
    /// By nonterminal and column: the productions there, as text.
    pub cells: Vec<Vec<Vec<String>>>,
}

impl Grid {
    /// `None` if there are too many tokens.
    pub fn new(plain: &Plain<'_>) -> Option<Self> {
        let columns = Some(plain.columns()).filter(|columns| columns.len() <= MAX_COLUMNS)?;
        let cells = plain.nonterminals().map(|(id, _)| {
            let entries = plain.entries(id);
            let cell = |token| {
                let there = entries.iter().filter(|entry| entry.tokens.contains(token));
                there.map(|entry| plain.names.production(id, entry.production)).collect()
            };
            columns.iter().map(cell).collect()
        });
        Some(Self { cells: cells.collect(), columns })
    }

    /// One for each column.
    pub fn titles(&self, plain: &Plain<'_>) -> Vec<String> {
        self.columns.iter().map(|&column| plain.names.token(column)).collect()
    }

    /// As lines of text. A cell with several productions has a line for each, marked `!`.
    pub fn lines(&self, plain: &Plain<'_>) -> Vec<Vec<String>> {
        let mut lines = vec![[vec![String::new()], self.titles(plain)].concat()];
        for (name, cells) in plain.names.nonterminals.iter().zip(&self.cells) {
            for depth in 0..cells.iter().map(Vec::len).fold(1, usize::max) {
                let text = |cell: &Vec<String>| match cell.get(depth) {
                    Some(production) if cell.len() > 1 => format!("! {production}"),
                    production => production.cloned().unwrap_or_default(),
                };
                let title = if depth == 0 { name.clone() } else { String::new() };
                lines.push([title].into_iter().chain(cells.iter().map(text)).collect());
            }
        }
        lines
    }
}

fn write_list(out: &mut dyn Write, plain: &Plain<'_>) -> io::Result<()> {
    for (id, _) in plain.nonterminals() {
        writeln!(
            out,
            "{}{}",
            if id.index() == 0 { "" } else { "\n" },
            plain.names.nonterminals[id]
        )?;
        let lines = plain.entries(id).into_iter().filter(|e| !e.tokens.is_empty()).map(|entry| {
            let marked =
                |(word, is_contested)| if is_contested { format!("!{word}") } else { word };
            let words = plain.names.marked(&entry.tokens, &entry.contested);
            let tokens = words.into_iter().map(marked).collect::<Vec<_>>().join(" ");
            vec![
                String::new(),
                plain.names.production(id, entry.production),
                format!("at {tokens}"),
            ]
        });
        write_aligned(out, &lines.collect::<Vec<_>>())?;
    }
    Ok(())
}
