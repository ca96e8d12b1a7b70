//! Copies each nonterminal for each setting of the flags in which it is used. After this nothing
//! tests or changes a flag.
//!
//! ```text
//! s = e[+In] | "for" e;                  s      → e[+In] | "for" e
//! e = N | [+In] e "in" N;                e      → N
//!                                        e[+In] → N | e[+In] "in" N
//! ```
//!
//! A nonterminal is copied only for the flags that can make a difference to it.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashMap;

use super::model::{Bnf, Item, NonterminalId, Production, Role, Symbol};
use super::shortest::Shortest;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Grammar, Origin};
use crate::support::{graph, limits};

/// A grammar with a copy of each nonterminal for each setting.
#[derive(Clone, Debug)]
pub struct Copies {
    /// The first copy of a nonterminal keeps its index. One that has no input has no productions.
    pub bnf: Bnf,
    /// For each test of flags that an entry point leads to: whether it fails in some setting there,
    /// and whether it holds in one.
    pub outcomes: BTreeMap<Origin, [bool; 2]>,
}

/// Makes the copies.
///
/// # Errors
///
/// If there would be too many.
pub fn copy_for_flags(grammar: &Grammar, flagged: &Bnf) -> Result<Copies, Diagnostic> {
    let mut copier = Copier {
        flagged,
        relevant: relevant_flags(flagged),
        copies: Copies { bnf: flagged.clone(), outcomes: BTreeMap::new() },
        ids: FxHashMap::default(),
        counts: vec![0; flagged.nonterminals.len()],
        pending: VecDeque::new(),
        symbols: 0,
    };
    if flagged.flags.is_empty() {
        return Ok(copier.copies);
    }
    copier.copies.bnf.starts = flagged.starts.iter().map(|&start| copier.copy(start, 0)).collect();
    copier.finish(grammar)?;
    // What no entry point leads to is checked all the same.
    let outcomes = std::mem::take(&mut copier.copies.outcomes);
    for (id, nonterminal) in NonterminalId::enumerate(&flagged.nonterminals) {
        if matches!(nonterminal.role, Role::Setting(_)) {
            copier.copies.bnf.nonterminals[id].productions.clear();
        } else if copier.counts[id] == 0 {
            copier.copy(id, 0);
            copier.finish(grammar)?;
        }
    }
    let mut bnf = copier.copies.bnf;
    let shortest = Shortest::new(&bnf);
    for nonterminal in &mut bnf.nonterminals {
        nonterminal.productions.retain(|own| shortest.length(own.symbols()).is_some());
    }
    Ok(Copies { bnf, outcomes })
}

/// By nonterminal: the flags that it tests, or passes on to one that does.
fn relevant_flags(bnf: &Bnf) -> Vec<u64> {
    let (mut relevant, is_ranked) = (vec![0; bnf.nonterminals.len()], ranked_changes(bnf));
    graph::settle(&bnf.uses(), |index| {
        let nonterminal = &bnf.nonterminals[index];
        let symbols = nonterminal.productions.iter().flat_map(Production::symbols);
        let mut flags = symbols.fold(0, |flags, symbol| match symbol {
            Symbol::Nonterminal(inner) => flags | relevant[inner],
            Symbol::FlagTest(test) => flags | bnf.flag_tests[test].named(),
            _ => flags,
        });
        if let Role::Setting(changes) = nonterminal.role {
            flags =
                if is_ranked[index] { flags | changes.named() } else { flags & !changes.named() };
        }
        std::mem::replace(&mut relevant[index], flags) != flags
    });
    relevant
}

/// By nonterminal: whether it is in a left recursion of a grammar with `%prefer`. There a change of
/// flags counts even if nothing tests them: it leads to another copy, which is tried in its turn
/// among the alternatives, where a recursion would come after them all.
fn ranked_changes(bnf: &Bnf) -> Vec<bool> {
    let mut is_ranked = vec![false; bnf.nonterminals.len()];
    if !bnf.preferred.is_empty() {
        let corners = bnf.nonterminals.iter().map(|own| {
            Vec::from_iter(
                own.productions.iter().filter_map(|own| Some(own.head()?.nonterminal()?.index())),
            )
        });
        let recursions =
            graph::components(&Vec::from_iter(corners)).into_iter().filter(|own| own.len() > 1);
        recursions.flatten().for_each(|member| is_ranked[member] = true);
    }
    is_ranked
}

struct Copier<'a> {
    flagged: &'a Bnf,
    relevant: Vec<u64>,
    copies: Copies,
    ids: FxHashMap<(NonterminalId, u64), NonterminalId>,
    /// By nonterminal: how many copies it has.
    counts: Vec<usize>,
    /// The copies that still have the productions of their originals.
    pending: VecDeque<NonterminalId>,
    symbols: usize,
}

impl Copier<'_> {
    fn copy(&mut self, original: NonterminalId, setting: u64) -> NonterminalId {
        let setting = setting & self.relevant[original];
        *self.ids.entry((original, setting)).or_insert_with(|| {
            let (nonterminals, mut id) = (&mut self.copies.bnf.nonterminals, original);
            self.counts[original] += 1;
            if self.counts[original] > 1 {
                id = NonterminalId::new(nonterminals.len());
                nonterminals.push(self.flagged.nonterminals[original].clone());
            }
            nonterminals[id].copy = Some((original, setting));
            self.pending.push_back(id);
            id
        })
    }

    fn finish(&mut self, grammar: &Grammar) -> Result<(), Diagnostic> {
        while let Some(id) = self.pending.pop_front() {
            let (original, setting) = self.copies.bnf.nonterminals[id].copy.expect("it is a copy");
            let nonterminal = &self.flagged.nonterminals[original];
            let mut productions = Vec::new();
            for &Production { items: ref written, origin } in &nonterminal.productions {
                if self.holds(written, setting) {
                    let mut items = Vec::new();
                    self.add_items(written, setting, &mut items);
                    self.symbols += items.len();
                    productions.push(Production { items, origin });
                }
            }
            self.copies.bnf.nonterminals[id].productions = productions;
            let name = &grammar.rules[nonterminal.rule].name;
            let message = if self.counts[original] > limits::FLAG_SETTINGS {
                format!(
                    "`{}` is used in more than the limit of {} settings of flags",
                    name.value,
                    limits::FLAG_SETTINGS
                )
            } else if self.symbols > limits::SYMBOLS {
                format!(
                    "the settings of flags take the grammar over the limit of {} symbols",
                    limits::SYMBOLS
                )
            } else {
                continue;
            };
            let help =
                "where a flag no longer matters, give it a fixed value, as `block[~In]` does";
            return Err(Diagnostic::new(Code::Limit, name.span, message).help(help));
        }
        Ok(())
    }

    /// Whether all tests among some items hold. It notes the outcome of each.
    fn holds(&mut self, items: &[Item], setting: u64) -> bool {
        let mut all_hold = true;
        for item in items {
            if let Symbol::FlagTest(test) = item.symbol {
                let holds = self.flagged.flag_tests[test].hold_in(setting);
                self.copies.outcomes.entry(item.at).or_default()[usize::from(holds)] = true;
                all_hold &= holds;
            } else if let Some((inner, setting)) = changed(self.flagged, item, setting) {
                all_hold &= self.holds(&inner.items, setting);
            }
        }
        all_hold
    }

    fn add_items(&mut self, items: &[Item], setting: u64, to: &mut Vec<Item>) {
        for item in items {
            match (item.symbol, changed(self.flagged, item, setting)) {
                (_, Some((inner, setting))) => {
                    let first = to.len();
                    self.add_items(&inner.items, setting, to);
                    // Equal uses share one nonterminal, which has the place of the first.
                    if let [only] = &mut to[first..] {
                        only.at = item.at;
                    }
                }
                (Symbol::FlagTest(_), _) => {}
                (Symbol::Nonterminal(used), _) => {
                    to.push(Item { symbol: Symbol::Nonterminal(self.copy(used, setting)), ..*item })
                }
                _ => to.push(*item),
            }
        }
    }
}

/// If an item is a use that changes flags: what it stands for, and the setting there.
fn changed<'a>(bnf: &'a Bnf, item: &Item, setting: u64) -> Option<(&'a Production, u64)> {
    let nonterminal = &bnf.nonterminals[item.symbol.nonterminal()?];
    let Role::Setting(changes) = nonterminal.role else { return None };
    Some((&nonterminal.productions[0], changes.applied_to(setting)))
}
