//! Warnings about declarations that are valid, but cut some valid sentence into the wrong tokens.

mod lines;
mod overlaps;

use super::Lexicon;
use super::neighbours::Neighbours;
use crate::bnf::Bnf;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Grammar, Matcher, ModeId, Switch, Text};

/// No more overlaps than this are reported, since each takes a search for its example.
const MAX_OVERLAPS: usize = 10;

/// `bnf` is the grammar as written.
pub(crate) fn warn(grammar: &Grammar, lexicon: &Lexicon, bnf: &Bnf, diagnostics: &mut Diagnostics) {
    let neighbours = Neighbours::new(bnf);
    let found = lexicon.modes.iter().flat_map(|mode| overlaps::find(grammar, mode, &neighbours));
    diagnostics.extend(found.take(MAX_OVERLAPS).map(|overlap| overlap.warning(grammar, bnf)));
    diagnostics.extend(dead_end_modes(grammar));
    lines::warn(grammar, lexicon, bnf, diagnostics);
}

fn dead_end_modes(grammar: &Grammar) -> Vec<Diagnostic> {
    let leaves = |matcher: &Matcher| {
        matcher.switches.iter().any(|(switch, _)| matches!(switch, Switch::Pop | Switch::Goto(_)))
    };
    let all = || grammar.modes.iter().flat_map(|mode| &mode.matchers);
    // `pop pop` in one mode can leave another.
    if all().any(|matcher| matcher.switches.len() > 1 && leaves(matcher)) {
        return Vec::new();
    }
    let is_entered = |id| all().flat_map(|m| &m.switches).any(|(s, _)| s.target() == Some(&id));
    let modes = ModeId::enumerate(&grammar.modes).skip(1);
    let dead_ends = modes.filter(|&(id, mode)| !mode.matchers.iter().any(leaves) && is_entered(id));
    let warning = |name: &Text| {
        let message = format!("the lexer never leaves the mode `{}`", name.value);
        Diagnostic::new(Code::DeadEndMode, name.span, message)
            .help("end the declaration of its closing token in `pop`")
    };
    dead_ends.map(|(_, mode)| warning(&mode.name)).chain(half_an_interpolation(grammar)).collect()
}

/// An interpolation needs both a `push main` and, in `main`, a way back.
fn half_an_interpolation(grammar: &Grammar) -> Option<Diagnostic> {
    let (main, others) = grammar.modes.split_first().filter(|(_, others)| !others.is_empty())?;
    let own = || main.matchers.iter().flat_map(|matcher| &matcher.switches);
    let foreign = || others.iter().flat_map(|mode| &mode.matchers).flat_map(|m| &m.switches);
    if let Some((_, push)) = foreign().find(|(switch, _)| *switch == Switch::Push(ModeId::MAIN))
        && !own().any(|(switch, _)| matches!(switch, Switch::Pop | Switch::Goto(_)))
    {
        let message = "the lexer never returns from this `push`: no token of `main` pops";
        let help = "declare the closing token with `pop`, as in `%token CLOSE = \"}\" pop;`";
        return Some(Diagnostic::new(Code::DeadEndMode, *push, message).help(help));
    }
    let (_, pop) = own().find(|(switch, _)| *switch == Switch::Pop)?;
    let is_entered = own().chain(foreign()).any(|(s, _)| s.target() == Some(&ModeId::MAIN));
    let message = "this `pop` does nothing, since no token enters the mode `main`";
    let help = "end the declaration of the opening token in `push main`";
    (!is_entered).then(|| Diagnostic::new(Code::IdleDeclaration, *pop, message).help(help))
}
