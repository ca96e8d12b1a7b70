//! Copies the rows of a table for each setting of the flags. After this there are no flags.
//!
//! ```text
//! rule atom[In]:                        atom, with In off:  "(" => "(" atom+In ")"
//!     "(" => "(" atom[+In] ")"          atom+In:            "(" => "(" atom+In ")"
//!     [+In] "in" => "in"                                    "in" => "in"
//! ```
//!
//! The text has each row once, so that an edit of the grammar gives a small diff.

use rustc_hash::{FxHashMap, FxHashSet};

use super::grammar::{Nonterminal, Production, Symbol};
use crate::order::Order;

/// Some flags that are on and some that are off, as bits.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Flags {
    pub on: u64,
    pub off: u64,
}

/// A row of the text. Its nonterminals are indices of uses.
#[derive(Debug, Default)]
pub(super) struct Row {
    /// Without productions.
    pub heading: Nonterminal,
    /// The flags that make a difference to it.
    pub flags: u64,
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    /// The settings in which the row has it.
    pub test: Flags,
    pub production: Production,
    /// The nonterminals whose tokens predict it too.
    pub lenders: Vec<u32>,
}

/// The index of a row, and the flags that a use of it changes.
pub(super) type Use = (usize, Flags);

/// The index of a row, and the flags that are on.
type Key = (usize, u64);

/// The rows that the `starts` lead to with all flags off, by row and then by setting. The `starts`
/// become their indices.
pub(super) fn copy(rows: &[Row], uses: &[Use], starts: &mut [(String, u32)]) -> Vec<Row> {
    let key = |used: u32, setting: u64| {
        let (row, Flags { on, off }) = uses[used as usize];
        (row, (setting & !off | on) & rows[row].flags)
    };
    let lines = |(row, setting): Key| {
        rows[row]
            .lines
            .iter()
            .filter(move |Line { test, .. }| setting & (test.on | test.off) == test.on)
    };
    let mut keys = Vec::from_iter(starts.iter().map(|&(_, used)| key(used, 0)));
    let (mut seen, mut done) = (FxHashSet::from_iter(keys.iter().copied()), 0);
    while let Some(&own) = keys.get(done) {
        for symbol in lines(own).flat_map(|line| &line.production.symbols) {
            if let &Symbol::Nonterminal(used) = symbol {
                keys.extend(Some(key(used, own.1)).filter(|&callee| seen.insert(callee)));
            }
        }
        done += 1;
    }
    keys.order();
    keys.dedup();
    let indices: FxHashMap<Key, u32> = keys.iter().copied().zip(0..).collect();
    starts.iter_mut().for_each(|(_, used)| *used = indices[&key(*used, 0)]);
    let copy = |(row, setting): Key| {
        let mut lines = Vec::from_iter(lines((row, setting)).cloned());
        for Line { production, lenders, .. } in &mut lines {
            let callees = production.symbols.iter_mut().filter_map(|symbol| match symbol {
                Symbol::Nonterminal(used) => Some(used),
                _ => None,
            });
            callees.chain(lenders).for_each(|used| *used = indices[&key(*used, setting)]);
        }
        Row { heading: rows[row].heading.clone(), flags: 0, lines }
    };
    keys.into_iter().map(copy).collect()
}
