//! Writes a lexicon in the format that the runtime reads, which `Lexicon::read` describes.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::alphabet::Class;
use super::automaton::{DEAD, Dfa, START};
use super::folding::variants;
use super::modes::ModeLexer;
use super::neighbours::Neighbours;
use super::patterns::Pattern;
use super::soft::SoftTokens;
use crate::bnf::Bnf;
use crate::grammar::{Definition, Grammar, Matcher, ModeId, Switch, TokenId};
use crate::support::sorted::distinct;
use crate::support::text::{json_string, wrap};

const WIDTH: usize = 100;

/// The words of a line.
type Line = Vec<String>;

pub(super) fn write(
    grammar: &Grammar,
    modes: &[ModeLexer],
    soft: &SoftTokens,
    bnf: &Bnf,
) -> String {
    let mut lines = declarations(grammar, modes, soft);
    lines.extend(only_after(grammar, soft, bnf));
    for (mode, lexer) in grammar.modes.iter().zip(modes) {
        lines.extend([Line::new(), line("mode", [mode.name.value.clone()])]);
        lines.extend(mode.fallback.map(|(switch, _)| line("else", switch_words(grammar, switch))));
        let labels = labels(grammar, &lexer.patterns);
        for (pattern, label) in lexer.patterns.iter().zip(&labels) {
            let token = &grammar.tokens[pattern.matcher.token];
            let mut words = match pattern.literal() {
                Some(_) if token.name.is_none() => continue,
                Some(text) => line("literal", [token.spelling(), json_string(text)]),
                None => line("pattern", [label.clone()]),
            };
            words.extend(properties(grammar, &pattern.matcher));
            lines.push(words);
        }
        lines.push(line("automaton", []));
        lines.extend(automaton(&lexer.without_literals, &labels));
        for (token, dfa) in &lexer.contextual {
            lines.push(line("automaton", [grammar.tokens[*token].spelling()]));
            lines.extend(automaton(dfa, &labels));
        }
    }
    lines.iter().map(|words| wrap(words, WIDTH, "    ") + "\n").collect()
}

fn line(first: &str, rest: impl IntoIterator<Item = String>) -> Line {
    [first.to_owned()].into_iter().chain(rest).collect()
}

/// The lines that hold for all modes.
fn declarations(grammar: &Grammar, modes: &[ModeLexer], soft: &SoftTokens) -> Vec<Line> {
    let spell = |token: TokenId| grammar.tokens[token].spelling();
    let mut lines: Vec<_> =
        grammar.lexed_tokens().iter().map(|token| line("token", [token.spelling()])).collect();
    if grammar.ignores_case {
        lines.push(line("ignore_case", []));
        let literals = modes.iter().flat_map(|mode| &mode.patterns).filter_map(Pattern::literal);
        let fold = |(from, to): (char, char)| [from, to].map(|c| json_string(&c.to_string()));
        lines.extend(folds(literals).into_iter().map(|pair| line("fold", fold(pair))));
    }
    lines.extend(grammar.contextual.iter().map(|&(token, _)| line("contextual", [spell(token)])));
    if let Some(layout) = &grammar.layout {
        let mut words = line("layout", [layout.newline, layout.indent, layout.dedent].map(spell));
        let brackets = layout.brackets.iter().flat_map(|&(open, close)| [open, close]);
        words.extend(line("except", brackets.map(spell)));
        lines.push(words);
    }
    if let Some(newline) = &grammar.newline {
        let after = line("after", newline.after.iter().copied().map(spell));
        lines.push([line("newline", [spell(newline.token)]), after].concat());
        let ends_line = |token| newline.after.contains(&token);
        let may_end_line = |&word: &TokenId| !ends_line(word) && soft.readings(word).any(ends_line);
        let words = soft.pairs().map(|(word, _)| word).filter(may_end_line).map(spell);
        lines.extend(Some(line("newline_if_expected", words)).filter(|words| words.len() > 1));
    }
    let brackets = grammar.layout.iter().flat_map(|layout| &layout.brackets);
    let has_effect = |&token: &TokenId| {
        brackets.clone().any(|&(open, close)| token == open || token == close)
            || grammar.matchers(token).any(|(_, matcher)| !matcher.switches.is_empty())
    };
    let undoable = grammar.splits.iter().map(|split| split.whole).filter(has_effect);
    lines.extend(undoable.map(|token| line("undoable", [spell(token)])));
    lines
}

/// The tokens that each contextual one can follow. After any other the parser need not be asked.
fn only_after(grammar: &Grammar, soft: &SoftTokens, bnf: &Bnf) -> Vec<Line> {
    if grammar.contextual.is_empty() {
        return Vec::new();
    }
    let neighbours = Neighbours::new(bnf);
    let line_of = |&(next, _): &(TokenId, _)| {
        let spellings = neighbours.tokens_before(grammar, soft, &[next]);
        line("only_after", std::iter::once(grammar.tokens[next].spelling()).chain(spellings))
    };
    grammar.contextual.iter().map(line_of).collect()
}

/// For each character beyond ASCII that these literals match in some case: the one that stands for
/// all its cases. That is the ASCII one in lower case if there is one.
fn folds<'a>(literals: impl Iterator<Item = &'a str>) -> Vec<(char, char)> {
    let mut folds = Vec::new();
    for c in distinct(literals.flat_map(str::chars)) {
        let cases = variants(c, true);
        let chosen = cases[0].to_ascii_lowercase();
        let others = cases.into_iter().filter(|&case| !case.is_ascii() && case != chosen);
        folds.extend(others.map(|case| (case, chosen)));
    }
    distinct(folds)
}

/// What the automata call each pattern: its token's name, and from the second on a number.
fn labels(grammar: &Grammar, patterns: &[Pattern]) -> Vec<String> {
    let mut counts = HashMap::new();
    let label = |pattern: &Pattern| {
        let count = counts.entry(pattern.matcher.token).or_insert(0);
        *count += usize::from(pattern.literal().is_none());
        let name = grammar.tokens[pattern.matcher.token].spelling();
        if *count > 1 { format!("{name}#{count}") } else { name }
    };
    patterns.iter().map(label).collect()
}

/// How a token ends, and what it does to the lexer.
fn properties(grammar: &Grammar, matcher: &Matcher) -> Line {
    let mut words = Line::new();
    if let Definition::Delimited(ends) = &matcher.definition {
        words = line(if ends.nests { "nested" } else { "until" }, [json_string(&ends.closer[0])]);
        if ends.fence.is_some() {
            let texts = [&ends.opener[0], &ends.opener[1], &ends.closer[1]];
            words.extend(line("fence", texts.map(|text| json_string(text))));
        }
    }
    words.extend(grammar.tokens[matcher.token].is_skipped.then(|| "skip".into()));
    words.extend(matcher.switches.iter().flat_map(|&(switch, _)| switch_words(grammar, switch)));
    words
}

fn switch_words(grammar: &Grammar, switch: Switch<ModeId>) -> Line {
    match switch {
        Switch::Push(mode) => line("push", [grammar.modes[mode].name.value.clone()]),
        Switch::Goto(mode) => line("goto", [grammar.modes[mode].name.value.clone()]),
        Switch::Pop => line("pop", []),
        Switch::More => line("more", []),
    }
}

fn automaton(dfa: &Dfa, labels: &[String]) -> Vec<Line> {
    let mut classes = vec![line("class", []); dfa.alphabet.len];
    for (run, class) in dfa.alphabet.runs() {
        let (first, last) = (u32::from(*run.start()), u32::from(*run.end()));
        let run = if first == last { format!("{first:X}") } else { format!("{first:X}-{last:X}") };
        classes[class as usize].push(run);
    }
    let states = dfa.states().map(|state| {
        let (mut words, mut class) = (line("state", []), 0);
        for same in dfa.row(state).chunk_by(|a, b| a == b) {
            let classes = class..=class + same.len() as Class - 1;
            class = classes.end() + 1;
            words.extend(
                (same[0] != DEAD).then(|| format!("{}>{}", range(classes), same[0] - START)),
            );
        }
        let accepts = &dfa.accepts[state as usize];
        words.extend((!accepts.is_empty()).then(|| "=".into()));
        for accept in accepts {
            words.push(labels[accept.pattern].clone());
            let runs = accept.unless.chunk_by(|a, b| a + 1 == *b);
            let runs: Vec<_> = runs.map(|run| range(run[0]..=run[run.len() - 1])).collect();
            words.extend((!runs.is_empty()).then(|| format!("!{}", runs.join(","))));
        }
        words
    });
    let starts = [dfa.line_start, dfa.input_start].map(|state| (state - START).to_string());
    let anchors = (dfa.input_start != START).then(|| line("anchors", starts));
    classes.into_iter().skip(1).chain(anchors).chain(states).collect()
}

fn range(classes: RangeInclusive<Class>) -> String {
    let (first, last) = classes.into_inner();
    if first == last { first.to_string() } else { format!("{first}-{last}") }
}
