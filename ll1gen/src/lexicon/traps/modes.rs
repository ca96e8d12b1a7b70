//! Warnings that the lexer will be in the wrong mode.

use ll1gen_runtime::Span;

use super::mode_flow::{SymbolUse, dead_uses};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Grammar, Matcher, Mode, ModeId, Switch, Symbol, Text};
use crate::lexicon::SoftTokens;
use crate::support::text::rust_string;

pub(super) fn warn(grammar: &Grammar, soft: &SoftTokens, diagnostics: &mut Diagnostics) {
    let missing_switches = dead_end_modes(grammar);
    // A missing `push main` puts many tokens in the wrong mode, and has its message.
    let is_explained = missing_switches.iter().any(|warning| warning.code == Code::IdleDeclaration);
    diagnostics.extend(missing_switches);
    if !is_explained && grammar.has_switches() {
        let dead = dead_uses(grammar, soft).into_iter();
        diagnostics.extend(dead.map(|(span, own)| out_of_mode(grammar, span, &own)));
    }
}

fn out_of_mode(grammar: &Grammar, span: Span, own: &SymbolUse) -> Diagnostic {
    let (token, token_span) = own.lacking.expect("a dead use lacks a token");
    let written = match (own.symbol, &grammar.tokens[token]) {
        (Symbol::Literal(_), token) => rust_string(token.expect_literal()),
        (_, token) if token.name.is_none() => token.written(),
        (_, token) => format!("`{}`", token.written()),
    };
    let modes: Vec<_> =
        own.modes.iter().map(|&id| format!("`{}`", grammar.modes[id].name.value)).collect();
    let place = match modes.is_empty() {
        true => "here".into(),
        false => format!("here, where it is in the mode {}", modes.join(" or ")),
    };
    let what = match own.symbol {
        Symbol::Rule(rule) => format!("the tokens of any `{}`", grammar.name(rule)),
        _ => written.clone(),
    };
    let message = format!("the lexer cannot make {what} {place}");
    let mut warning = Diagnostic::new(Code::TokenOfAnotherMode, span, message);
    if token_span != span {
        warning = warning.label(token_span, format!("it cannot make this {written}"));
    }
    let (mode, matcher) = grammar.matchers(token).next().expect("only the text's tokens can lack");
    let mode = &grammar.modes[mode].name.value;
    if let Some((_, more)) = matcher.switches.iter().find(|(switch, _)| *switch == Switch::More) {
        return warning
            .label(*more, "this makes it only the start of the next token")
            .help("use that token in the rule, or remove the `more`");
    }
    // A literal that declares itself has no place of its own.
    let warning = match grammar.tokens[token].name {
        Some(_) => warning.label(matcher.span, format!("it is declared in the mode `{mode}`")),
        None => warning
            .note(format!("a literal that no `%token` declares is only in the mode `{mode}`")),
    };
    warning.help(
        "declare it under one name in each mode that needs it,\nor check the `push`, `pop` and \
         `goto` of the tokens before it",
    )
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
    let is_entered =
        |id| grammar.modes.iter().flat_map(Mode::switches).any(|(s, _)| s.target() == Some(&id));
    let modes = ModeId::enumerate(&grammar.modes).skip(1);
    let dead_ends = modes.filter(|&(id, mode)| {
        !mode.matchers.iter().any(leaves) && mode.fallback.is_none() && is_entered(id)
    });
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
    let own = || main.switches();
    let foreign = || others.iter().flat_map(Mode::switches);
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
