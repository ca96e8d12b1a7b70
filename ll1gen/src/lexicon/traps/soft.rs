//! Warnings about a soft keyword that does something to the lexer which its name does not.
//!
//! The lexer is never told how the parser has read a token. So used as a name, the keyword still
//! changes the mode, or counts as a bracket, or ends its line.

use ll1gen_runtime::Span;

use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Grammar, Matcher, Switch, TokenId, TokenSource};
use crate::lexicon::SoftTokens;

/// The declaration at fault, and what it makes the keyword do.
type Difference = (Span, &'static str);

pub(super) fn warn(grammar: &Grammar, soft: &SoftTokens, diagnostics: &mut Diagnostics) {
    for (word, name) in soft.pairs() {
        let [keyword, other] = [word, name].map(|token| &grammar.tokens[token]);
        let differences = [switches, brackets, line_ends].map(|find| find(grammar, word, name));
        for (span, effect) in differences.into_iter().flatten() {
            let written = match &keyword.name {
                Some(name) => format!("`{name}`"),
                None => keyword.written(),
            };
            let message = format!("where {written} is read as `{}`, it {effect}", other.written());
            let warning = Diagnostic::new(Code::SoftKeywordEffect, span, message)
                .note("the lexer is not told how the parser reads a soft keyword");
            diagnostics.push(warning.help(format!("take {written} out of `%soft`")));
        }
    }
}

fn switches(grammar: &Grammar, word: TokenId, name: TokenId) -> Option<Difference> {
    let effect =
        |matcher: &Matcher| Vec::from_iter(matcher.switches.iter().map(|&(switch, _)| switch));
    let is_external = grammar.tokens[name].source == TokenSource::External;
    grammar.matchers(word).find_map(|(mode, own)| {
        let names: Vec<_> =
            grammar.modes[mode].matchers.iter().filter(|m| m.token == name).collect();
        // In a mode without the name, the rules have no place for one.
        if names.is_empty() && !is_external
            || names.iter().any(|other| effect(other) == effect(own))
        {
            return None;
        }
        Some(match own.switches.first() {
            Some(&(Switch::More, span)) => (span, "still only starts the next token"),
            Some(&(_, span)) => (span, "still changes the mode"),
            None => (names.first()?.switches[0].1, "does not do this to the lexer"),
        })
    })
}

fn brackets(grammar: &Grammar, word: TokenId, name: TokenId) -> Option<Difference> {
    let layout = grammar.layout.as_ref()?;
    let [keyword, other] = [word, name].map(|token| {
        let pairs = || layout.brackets.iter();
        [pairs().any(|&(open, _)| open == token), pairs().any(|&(_, close)| close == token)]
    });
    let effect = match keyword {
        _ if keyword == other => return None,
        [true, _] => "still opens a bracket, and so joins lines",
        [_, true] => "still closes a bracket, and so stops joining lines",
        _ => "is not a bracket",
    };
    Some((layout.span, effect))
}

/// The other way round is sound: the lexer then asks the parser whether the line may end.
fn line_ends(grammar: &Grammar, word: TokenId, name: TokenId) -> Option<Difference> {
    let newline = grammar.newline.as_ref()?;
    let differs = newline.after.contains(&word) && !newline.after.contains(&name);
    differs.then_some((newline.span, "still makes a token of the line end after it"))
}
