//! Warnings about declarations that are valid, but cut some valid sentence into the wrong tokens.

mod lines;
mod mode_flow;
mod mode_stack;
mod modes;
mod overlaps;
mod soft;

use super::Lexicon;
use super::neighbours::Neighbours;
use crate::bnf::Bnf;
use crate::diagnostic::Diagnostics;
use crate::grammar::Grammar;

/// No more overlaps than this are reported, since each takes a search for its example.
const MAX_OVERLAPS: usize = 10;

/// `bnf` is the grammar as written.
pub(crate) fn warn(grammar: &Grammar, lexicon: &Lexicon, bnf: &Bnf, diagnostics: &mut Diagnostics) {
    let (neighbours, soft) = (Neighbours::new(bnf), &lexicon.soft);
    let found =
        lexicon.modes.iter().flat_map(|mode| overlaps::find(grammar, soft, mode, &neighbours));
    diagnostics.extend(found.take(MAX_OVERLAPS).map(|overlap| overlap.warning(grammar, bnf)));
    modes::warn(grammar, soft, diagnostics);
    soft::warn(grammar, soft, diagnostics);
    lines::warn(grammar, lexicon, bnf, diagnostics);
}
