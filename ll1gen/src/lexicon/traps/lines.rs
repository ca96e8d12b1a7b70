//! Warnings that `%layout` or `%newline` will not give a token where the rules want it.

use crate::bnf::{Bnf, Item, NonterminalId, Sets, Symbol};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Grammar, Layout, ModeId};
use crate::lexicon::Lexicon;
use crate::lexicon::automaton::START;
use crate::lexicon::modes::ModeLexer;

pub(super) fn warn(grammar: &Grammar, lexicon: &Lexicon, bnf: &Bnf, diagnostics: &mut Diagnostics) {
    diagnostics.extend(lost_line_ends(grammar, lexicon));
    if let Some(layout) = &grammar.layout {
        diagnostics.extend(opener_as_closer(grammar, layout));
        diagnostics.extend(newline_after_block(grammar, layout, bnf));
    }
}

/// A line end counts only in a skipped token that is all white space.
fn lost_line_ends(grammar: &Grammar, lexicon: &Lexicon) -> Option<Diagnostic> {
    let layout = grammar.layout.as_ref().map(|layout| ("%layout", layout.span));
    let (name, span) = layout.or(grammar.newline.as_ref().map(|n| ("%newline", n.span)))?;
    let skip_of = |mode: &ModeLexer, text: &str| {
        let winner = mode.whole.winners(mode.whole.after(START, text)).first()?;
        let matcher = &mode.patterns[winner.pattern].matcher;
        grammar.tokens[matcher.token].is_skipped.then_some((matcher.token, matcher.span))
    };
    if lexicon.modes.iter().all(|mode| skip_of(mode, "\n").or(skip_of(mode, "\r\n")).is_none()) {
        let message = format!("`{name}` sees no line ends, since no `%skip` matches one");
        let warning = Diagnostic::new(Code::LostLineEnd, span, message);
        return Some(warning.help(r#"skip them with `%skip SPACE = r"[ \t\r\n]+";`"#));
    }
    let signs = ('!'..='~').filter(char::is_ascii_punctuation);
    let mut comments = signs.flat_map(|sign| [format!("{sign} a\n"), format!("{sign}{sign} a\n")]);
    let main = &lexicon.modes[ModeId::MAIN];
    let ((comment, span), text) = comments.find_map(|text| Some((skip_of(main, &text)?, text)))?;
    let message = format!(
        "`{name}` does not see the line end in {text:?}, since `{}` takes it",
        grammar.tokens[comment].written()
    );
    let help = r"end the comment before the line end, as `[^\r\n]*` does, and skip line ends as white space";
    Some(Diagnostic::new(Code::LostLineEnd, span, message).help(help))
}

/// `except "(" "["` lists openers where pairs are wanted.
fn opener_as_closer(grammar: &Grammar, layout: &Layout) -> Option<Diagnostic> {
    let mut pairs = layout.brackets.iter().map(|&(a, b)| (&grammar.tokens[a], &grammar.tokens[b]));
    let (opener, closer) =
        pairs.find(|(_, closer)| matches!(closer.literal(), Some("(" | "[" | "{")))?;
    let message = format!("`except` takes {} to close {}", closer.written(), opener.written());
    let help = r#"list each opening bracket with its closing one, as in `except "(" ")" "[" "]"`"#;
    Some(Diagnostic::new(Code::LostLineEnd, layout.span, message).help(help))
}

/// The first place at which a rule needs a `NEWLINE` after a `DEDENT`, where there never is one.
fn newline_after_block(grammar: &Grammar, layout: &Layout, bnf: &Bnf) -> Option<Diagnostic> {
    let (sets, is_reachable) = (Sets::new(bnf), bnf.reachable());
    let can_end_block = |items: &[Item], nonterminal_can: &[bool]| {
        for item in items.iter().rev() {
            match item.symbol {
                Symbol::Token(token) => return token == layout.dedent,
                Symbol::Nonterminal(inner) if nonterminal_can[inner.index()] => return true,
                Symbol::Nonterminal(inner) if !sets.nonterminal(inner).is_nullable() => break,
                _ => {}
            }
        }
        false
    };
    let productions = || {
        let all = NonterminalId::enumerate(&bnf.nonterminals).filter(|&(id, _)| is_reachable[id]);
        all.flat_map(|(id, own)| own.productions.iter().map(move |p| (id, p.items.as_slice())))
    };
    let (mut nonterminal_can, mut has_changed) = (vec![false; bnf.nonterminals.len()], true);
    while std::mem::take(&mut has_changed) {
        // Rules mostly use those after them.
        for (id, items) in productions().rev() {
            if !nonterminal_can[id] && can_end_block(items, &nonterminal_can) {
                (nonterminal_can[id], has_changed) = (true, true);
            }
        }
    }
    let item = productions().find_map(|(id, items)| {
        // In `x+ → x+ x` the list may as well stop before the next `x`.
        let is_repeat = items.first()?.symbol == Symbol::Nonterminal(id);
        (1 + usize::from(is_repeat)..items.len()).map(|at| (&items[..at], items[at])).find_map(
            |(before, item)| {
                let is_newline = item.symbol == Symbol::Token(layout.newline);
                (is_newline && can_end_block(before, &nonterminal_can)).then_some(item)
            },
        )
    })?;
    let [newline, dedent] = [layout.newline, layout.dedent].map(|id| grammar.tokens[id].written());
    let message =
        format!("this `{newline}` can come after a `{dedent}`, where the lexer gives none");
    let help = format!(
        "a block's last line ends before its `{dedent}`: write `{newline}` only after what has no block"
    );
    Some(Diagnostic::new(Code::LostLineEnd, item.at.span, message).help(help))
}
