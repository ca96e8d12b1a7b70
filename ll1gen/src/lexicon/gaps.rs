//! What the skipped tokens of a grammar let stand between two others.

use ll1gen_runtime::internal as runtime;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::automaton::{DEAD, START};
use super::modes::ModeLexer;
use crate::grammar::{Gap, Grammar, TokenSource};
use crate::support::sorted::distinct;

/// No line join has more signs than this: `\`, `_`, `...`.
const MAX_JOIN: usize = 3;

const LINE_ENDS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

/// The signs after which a skipped line end is none.
pub(super) fn line_joins(modes: &[ModeLexer], loaded: &runtime::Lexicon) -> Vec<String> {
    let mut joins = Vec::new();
    // Some languages want a blank before the sign.
    for (mode, blank) in modes.iter().flat_map(|mode| [(mode, ""), (mode, " ")]) {
        let mut pending = vec![(String::new(), mode.whole.after(START, blank))];
        while let Some((signs, state)) = pending.pop() {
            let is_join = |end: &&str| {
                !mode.whole.winners(mode.whole.after(state, end)).is_empty()
                    && loaded.is_line_join(&[blank, &signs, end].concat())
            };
            if !signs.is_empty() && ["\n", "\r\n"].iter().any(is_join) {
                joins.push(signs);
            } else if signs.len() < MAX_JOIN {
                let next = ('!'..='~')
                    .filter(char::is_ascii_punctuation)
                    .map(|sign| (sign, mode.whole.next(state, sign)));
                pending.extend(
                    next.filter(|own| own.1 != DEAD)
                        .map(|(sign, state)| (format!("{signs}{sign}"), state)),
                );
            }
        }
    }
    distinct(joins)
}

/// The gaps that can stand between two tokens. A program's own lexer may leave any.
pub(super) fn possible(grammar: &Grammar, modes: &[ModeLexer]) -> Vec<Gap> {
    let patterns = modes.iter().flat_map(|mode| &mode.patterns);
    let mut skips = patterns.filter(|own| grammar.tokens[own.matcher.token].is_skipped).peekable();
    let count = if grammar.tokens.iter().any(|token| token.source == TokenSource::External) {
        Gap::ALL.len()
    } else {
        1 + usize::from(skips.peek().is_some())
            + usize::from(skips.any(|own| own.is_delimited() || has_line_end(&own.hir)))
    };
    Gap::ALL[..count].into()
}

fn has_line_end(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(text) => String::from_utf8_lossy(&text.0).contains(LINE_ENDS),
        HirKind::Class(Class::Unicode(class)) => class
            .iter()
            .any(|run| LINE_ENDS.iter().any(|end| (run.start()..=run.end()).contains(end))),
        HirKind::Class(Class::Bytes(_)) => true,
        kind => kind.subs().iter().any(has_line_end),
    }
}
