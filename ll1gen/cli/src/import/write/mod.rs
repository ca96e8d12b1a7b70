//! Writes the converted grammar in the `.ll1` notation. Its layout is left to the formatter.

mod comments;
mod rules;

use std::collections::HashSet;

use ll1gen::internal::grammar::Lookahead;
use ll1gen::internal::{Code, Sources, raw_string, rust_string};

use super::log::Log;
use super::model::{DEFAULT_MODE, Effect, Entry, Grammar, LexerRule, Switch};
use super::pattern::{Pattern, regex, regex_in};
use super::tokens::{Definition, Delimited, Ending, Tokens};
use comments::{Comments, quote, start_line};
use rules::RuleWriter;

/// All that is to be written.
pub struct Converted<'a> {
    pub grammar: &'a Grammar,
    pub starts: &'a [String],
    pub tokens: &'a Tokens,
    pub sources: &'a Sources,
}

/// The declarations that depend on what the generator makes of the rest.
pub struct Settings {
    pub choices: Choices,
    /// The warnings to switch off.
    pub allowed: Vec<Code>,
}

/// How the result settles what one token does not.
#[derive(Clone, Debug)]
pub struct Choices {
    pub lookahead: Lookahead,
    pub preferred: Preferred,
    /// The rules that are written as their `split`.
    pub split: HashSet<String>,
}

/// The rules in which the first alternative wins, as it does in ANTLR.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Preferred {
    /// That takes a grammar without ambiguity, where no repeat need be lazy.
    None,
    Some(Vec<String>),
    All,
}

struct GrammarWriter<'a> {
    sources: &'a Sources,
    tokens: &'a Tokens,
    choices: &'a Choices,
    /// The text of each mode, the default one first. That also has the rules and the fragments.
    modes: Vec<(&'a str, String)>,
    /// The mode and the name of each token so far.
    declared: HashSet<(&'a str, String)>,
}

pub fn write(converted: &Converted<'_>, settings: &Settings, log: &Log) -> String {
    let Converted { grammar, sources, tokens, .. } = *converted;
    let (modes, declared) = (vec![(DEFAULT_MODE, String::new())], HashSet::new());
    let mut writer = GrammarWriter { sources, tokens, choices: &settings.choices, modes, declared };
    for (index, file) in grammar.files.iter().enumerate() {
        let mut comments = Comments::of(file, sources, log);
        let out = writer.mode(DEFAULT_MODE);
        start_line(out, true);
        comments.write_before(file.name.span.start(), out);
        start_line(out, true);
        if index == 0 {
            head(converted, settings, out);
            writer.hoisted_tokens(grammar);
            implicit_tokens(tokens, writer.mode(DEFAULT_MODE));
        }
        file.entries.iter().for_each(|entry| writer.entry(entry, &mut comments));
        comments.write_before(usize::MAX, writer.mode(DEFAULT_MODE));
    }
    let blocks = writer.modes.into_iter().map(|(mode, text)| match mode {
        DEFAULT_MODE => text + "\n",
        _ => format!("\n%mode {} {{\n{}\n}}\n", mode_name(mode), text.trim()),
    });
    blocks.collect()
}

fn head(converted: &Converted<'_>, settings: &Settings, out: &mut String) {
    *out += &format!("%start {};\n", converted.starts.join(", "));
    if converted.tokens.ignores_case {
        *out += "%ignore_case;\n";
    }
    if settings.choices.lookahead > Lookahead::Tokens(1) {
        *out += &format!("%lookahead {};\n", settings.choices.lookahead);
    }
    match &settings.choices.preferred {
        Preferred::None => {}
        Preferred::Some(rules) => *out += &format!("%prefer {};\n", rules.join(" ")),
        Preferred::All => *out += "%prefer *;\n",
    }
    if !settings.allowed.is_empty() {
        let codes = Vec::from_iter(settings.allowed.iter().map(Code::to_string)).join(" ");
        *out += &format!("%allow {codes}; // Remove this to see what could be tidied.\n");
    }
    start_line(out, true);
}

/// Declares the tokens that have no lexer rule.
fn implicit_tokens(tokens: &Tokens, out: &mut String) {
    if !tokens.names.never_made.is_empty() {
        *out += "// The rules use these tokens, but the lexer never makes them.\n";
        tokens.names.never_made.iter().for_each(|name| *out += &format!("%token {name};\n"));
    }
    start_line(out, true);
    for (name, own) in &tokens.names.demoted {
        *out += &format!("%token {name} = {};\n", pattern(own));
    }
    start_line(out, true);
}

impl<'a> GrammarWriter<'a> {
    fn mode(&mut self, name: &'a str) -> &mut String {
        let index = self.modes.iter().position(|(mode, _)| *mode == name).unwrap_or_else(|| {
            self.modes.push((name, String::new()));
            self.modes.len() - 1
        });
        &mut self.modes[index].1
    }

    fn hoisted_tokens(&mut self, grammar: &'a Grammar) {
        for rule in grammar.lexer_rules() {
            let tokens = self.tokens;
            for own in tokens.hoisted.get(&rule.name.text).into_iter().flatten() {
                let declaration = self.declaration(rule, own);
                *self.mode(&rule.mode) +=
                    &format!("// This comes first so that it wins ties.\n{declaration}\n");
            }
        }
    }

    fn entry(&mut self, entry: &'a Entry, comments: &mut Comments<'_>) {
        let (sources, choices, span) = (self.sources, self.choices, entry.span());
        let out = match entry {
            Entry::Omitted(_) => {
                comments.write_up_to(span.start(), self.mode(DEFAULT_MODE));
                return comments.drop_before(span.end());
            }
            Entry::Mode(name) => return comments.write_before(span.end(), self.mode(&name.text)),
            Entry::Parser(rule) => {
                let out = self.mode(DEFAULT_MODE);
                start_line(out, true);
                RuleWriter { comments, out, choices }.rule(rule);
                out
            }
            Entry::Lexer(rule) => {
                let tokens = self.tokens;
                let definitions = tokens.definitions.get(&rule.name.text).into_iter().flatten();
                let mut declarations: Vec<_> =
                    definitions.map(|own| self.declaration(rule, own)).collect();
                if tokens.fallbacks.contains(&rule.name.text) {
                    let fallback = format!("%else{};", switches(rule));
                    declarations.push(match &*rule.mode {
                        DEFAULT_MODE => format!("%mode main {{ {fallback} }}"),
                        _ => fallback,
                    });
                }
                let out = self.mode(if rule.is_fragment { DEFAULT_MODE } else { &rule.mode });
                comments.write_before_statement(span, out);
                comments.write_before(span.end(), out);
                start_line(out, false);
                if tokens.rebuilt.contains(&rule.name.text) {
                    quote("Matches the same as:", sources.slice(span), out);
                }
                *out += &declarations.join("\n");
                out
            }
        };
        comments.write_trailing(span.end(), out);
        start_line(out, matches!(entry, Entry::Parser(_)));
    }

    fn declaration(&mut self, rule: &'a LexerRule, own: &Definition) -> String {
        let name = self.tokens.names.declared(rule);
        if rule.is_fragment {
            return format!("%fragment {name} = {};", definition(own));
        }
        let directive = if rule.commands.is_skipped() { "%skip" } else { "%token" };
        let more = if rule.commands.effect == Effect::More { " more" } else { "" };
        let sign = if self.declared.insert((&rule.mode, name.clone())) { "=" } else { "|=" };
        format!("{directive} {name} {sign} {}{more}{};", definition(own), switches(rule))
    }
}

fn switches(rule: &LexerRule) -> String {
    let words = rule.commands.switches.iter().map(|switch| match switch {
        Switch::Push(mode) => format!(" push {}", mode_name(&mode.text)),
        Switch::Pop => " pop".into(),
        Switch::Goto(mode) => format!(" goto {}", mode_name(&mode.text)),
    });
    words.collect()
}

fn mode_name(name: &str) -> &str {
    match name {
        DEFAULT_MODE => "main",
        // No name of ANTLR's has a prime.
        "main" => "main'",
        _ => name,
    }
}

fn definition(definition: &Definition) -> String {
    let Delimited { opener, ending, closer } = match definition {
        Definition::Literal(text) => return rust_string(text),
        Definition::Pattern(own) => return pattern(own),
        Definition::InContext(parts) => {
            return quoted(
                &Vec::from_iter(parts.iter().map(|(own, context)| regex_in(own, context)))
                    .join("|"),
            );
        }
        Definition::Delimited(delimited) => delimited,
    };
    let middle = match ending {
        Ending::Until => "until".into(),
        Ending::Nested => "nested".into(),
        Ending::Fenced { sign, inner_opener, inner_closer } => {
            let fence = pattern(&Pattern::star(Pattern::text(sign.clone(), false)));
            let [opener, closer] = [inner_opener, inner_closer].map(|text| rust_string(text));
            format!("fence:{fence} {opener} until {closer} fence")
        }
    };
    let closer =
        if closer.is_empty() { String::new() } else { format!(" {}", rust_string(closer)) };
    format!("{} {middle}{closer}", rust_string(opener))
}

fn pattern(pattern: &Pattern) -> String {
    quoted(&regex(pattern))
}

fn quoted(regex: &str) -> String {
    raw_string(regex).unwrap_or_else(|| format!("r\"{}\"", regex.replace('"', r"\x22")))
}
