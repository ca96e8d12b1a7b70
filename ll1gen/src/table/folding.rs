//! Writes all copies of a row as one, with flags. The runtime makes the same copies again.
//!
//! ```text
//! e, with In off:  N => N                    rule e[In]:
//! e, with In on:   N => N                        N => N
//!                  "in" => "in" e                [+In] "in" => "in" e
//! ```

use std::collections::HashMap;

use crate::bnf::{Bnf, NonterminalId};
use crate::grammar::Flags;

/// A word of a production's line.
#[derive(Clone, Debug)]
pub(super) enum Word {
    Text(String),
    Row(NonterminalId),
}

/// The lines of some copies that differ only in the settings of their rows. Each comes with the
/// setting of its own copy.
type Alike<'a> = Vec<(u64, &'a [Word])>;

pub(super) struct Folder<'a> {
    bnf: &'a Bnf,
    /// By name: the flags that are on in some copy. Any other makes no difference to it.
    flags: HashMap<&'a str, u64>,
}

impl<'a> Folder<'a> {
    pub fn new(bnf: &'a Bnf) -> Self {
        let mut flags = HashMap::new();
        bnf.nonterminals
            .iter()
            .for_each(|own| *flags.entry(&*own.name).or_default() |= own.setting());
        Self { bnf, flags }
    }

    /// A row's name in its heading: `e[In,Yield]`.
    pub fn heading(&self, name: &str) -> String {
        let flags = Flags { on: self.flags[name], off: 0 };
        format!("{name}{}", self.bnf.flag_list(flags, ",").replace('+', ""))
    }

    /// The word for a row where all flags are off.
    pub fn entry(&self, row: NonterminalId) -> String {
        self.row_word(&[(0, row)]).expect("any one use can be written")
    }

    /// The words of a row's lines, each with whether it ends in a row. `copies` has the setting and
    /// the lines of each copy.
    pub fn fold(&self, copies: &[(u64, Vec<Vec<Word>>)]) -> Vec<(Vec<String>, bool)> {
        let mut merged: Vec<Alike<'_>> = Vec::new();
        for (setting, lines) in copies {
            // The lines of each copy keep their order.
            let mut next = 0;
            for line in lines {
                let alike = merged[next..].iter().position(|own| self.are_alike(own[0].1, line));
                next += alike.unwrap_or(0);
                if alike.is_none() {
                    merged.insert(next, Vec::new());
                }
                merged[next].push((*setting, line));
                next += 1;
            }
        }
        let (settings, mut lines) = (Vec::from_iter(copies.iter().map(|own| own.0)), Vec::new());
        merged.iter().for_each(|alike| self.write(alike, &settings, &mut lines));
        lines
    }

    fn are_alike(&self, a: &[Word], b: &[Word]) -> bool {
        let name = |row: &NonterminalId| &self.bnf.nonterminals[*row].name;
        a.len() == b.len()
            && a.iter().zip(b).all(|pair| match pair {
                (Word::Text(a), Word::Text(b)) => a == b,
                (Word::Row(a), Word::Row(b)) => name(a) == name(b),
                _ => false,
            })
    }

    /// Adds one line for all that are alike, or else parts them by a flag.
    fn write(&self, alike: &Alike<'_>, settings: &[u64], to: &mut Vec<(Vec<String>, bool)>) {
        if let Some(line) = self.as_one(alike, settings) {
            return to.push((line, matches!(alike[0].1.last(), Some(Word::Row(_)))));
        }
        let differing = alike.iter().fold(0, |all, own| all | own.0 ^ alike[0].0);
        let parts = |bit: u32| -> (Alike<'_>, Alike<'_>) {
            alike.iter().partition(|own| own.0 >> bit & 1 == 0)
        };
        let unwritten = |(off, on): &(Alike<'_>, Alike<'_>)| {
            [off, on].iter().filter(|own| self.as_one(own, settings).is_none()).count()
        };
        let ways = (0..u64::BITS).filter(|bit| differing >> bit & 1 == 1).map(parts);
        let (off, on) = ways.min_by_key(unwritten).expect("the line of one copy can be written");
        [off, on].iter().for_each(|own| self.write(own, settings, to));
    }

    fn as_one(&self, alike: &Alike<'_>, settings: &[u64]) -> Option<Vec<String>> {
        let test = test_for(&Vec::from_iter(alike.iter().map(|own| own.0)), settings)?;
        let mut words = Vec::from_iter((test.named() != 0).then(|| self.bnf.flag_list(test, ",")));
        for (at, word) in alike[0].1.iter().enumerate() {
            let row_of = |&(setting, line): &(u64, &[Word])| match line[at] {
                Word::Row(row) => (setting, row),
                Word::Text(_) => unreachable!("the lines are alike"),
            };
            words.push(match word {
                Word::Text(text) => text.clone(),
                Word::Row(_) => self.row_word(&Vec::from_iter(alike.iter().map(row_of)))?,
            });
        }
        Some(words)
    }

    /// The word that means each of these copies of one row, in the setting beside it.
    fn row_word(&self, uses: &[(u64, NonterminalId)]) -> Option<String> {
        let name = &self.bnf.nonterminals[uses[0].1].name;
        let setting = |row: NonterminalId| self.bnf.nonterminals[row].setting();
        let changed = uses.iter().fold(0, |all, &(outer, row)| all | outer ^ setting(row))
            & self.flags[&**name];
        let changes =
            Flags { on: changed & setting(uses[0].1), off: changed & !setting(uses[0].1) };
        uses.iter()
            .all(|&(_, row)| changes.hold_in(setting(row)))
            .then(|| format!("{name}{}", self.bnf.flag_list(changes, ",")))
    }
}

/// A test of few flags that of all `settings` holds in just the `chosen`.
fn test_for(chosen: &[u64], settings: &[u64]) -> Option<Flags> {
    let is_exact =
        |test: Flags| settings.iter().filter(|&&own| test.hold_in(own)).count() == chosen.len();
    let used = settings.iter().fold(0, |all, own| all | own);
    let mut test = chosen.iter().fold(Flags { on: used, off: used }, |test, own| Flags {
        on: test.on & own,
        off: test.off & !own,
    });
    for bit in (0..u64::BITS).map(|bit| 1 << bit).filter(|bit| used & bit != 0) {
        let shorter = Flags { on: test.on & !bit, off: test.off & !bit };
        test = if is_exact(shorter) { shorter } else { test };
    }
    is_exact(test).then_some(test)
}
