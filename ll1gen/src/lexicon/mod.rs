//! The tokens of a grammar as automata, which show where they tie and which never win, and from
//! which both lexers are made: the runtime's tables, and the rules for logos.

mod alphabet;
mod anchors;
mod folding;
mod guards;
mod neighbours;
mod regex_text;

mod fragments;
mod nfa;
mod patterns;

mod automaton;
mod modes;

mod gaps;

mod first_bytes;
mod soft;
mod strategy;
mod text;
pub(crate) mod traps;

use ll1gen_runtime::internal as runtime;

pub(crate) use neighbours::Neighbours;
pub use patterns::Pattern;
pub(crate) use regex_text::has_case;
pub use soft::SoftTokens;
pub(crate) use soft::matched_literals;
pub(crate) use strategy::{LexerStrategy, LogosRule};

use crate::bnf::Bnf;
use crate::diagnostic::source::Sources;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Refused};
use crate::grammar::{Gap, Grammar, ModeId, TokenId};
use modes::ModeLexer;

/// A grammar's lexer.
#[derive(Clone, Debug)]
pub struct Lexicon {
    modes: Vec<ModeLexer>,
    /// Those that `%soft` lists, and the literals that `%soft *` stands for.
    pub soft: SoftTokens,
    /// All of it, in the format that the runtime reads.
    pub(crate) text: String,
    /// What the runtime makes of that text.
    pub(crate) loaded: runtime::Lexicon,
}

/// What a grammar's patterns give without its rules.
pub(crate) struct Automata {
    modes: Vec<ModeLexer>,
    pub soft: SoftTokens,
}

impl Lexicon {
    /// `bnf` is the grammar as written.
    pub(crate) fn new(grammar: &Grammar, Automata { modes, soft }: Automata, bnf: &Bnf) -> Self {
        let text = text::write(grammar, &modes, &soft, bnf);
        let loaded = runtime::Lexicon::read(&text).expect("the runtime reads all that we write");
        Self { modes, soft, text, loaded }
    }

    /// The declarations of a mode, the winner of a tie first.
    pub fn patterns(&self, mode: ModeId) -> &[Pattern] {
        &self.modes[mode].patterns
    }

    /// Each token that wins some text from another, with that other.
    pub(crate) fn ties(&self) -> impl Iterator<Item = (TokenId, TokenId)> {
        self.modes.iter().flat_map(|mode| {
            let token = |pattern: usize| mode.patterns[pattern].matcher.token;
            let losers = move |tie: Vec<usize>| {
                (1..tie.len()).map(move |at| (token(tie[0]), token(tie[at])))
            };
            mode.ties().into_iter().flat_map(losers).filter(|(winner, loser)| winner != loser)
        })
    }

    /// See [`Neighbours::tokens_before`].
    pub(crate) fn tokens_before(
        &self,
        grammar: &Grammar,
        bnf: &Bnf,
        next: &[TokenId],
    ) -> Vec<String> {
        Neighbours::new(bnf).tokens_before(grammar, &self.soft, next)
    }

    /// The signs after which a skipped line end is none.
    pub(crate) fn line_joins(&self) -> Vec<String> {
        gaps::line_joins(&self.modes, &self.loaded)
    }

    /// The gaps that can stand between two tokens.
    pub(crate) fn possible_gaps(&self, grammar: &Grammar) -> Vec<Gap> {
        gaps::possible(grammar, &self.modes)
    }

    /// Which tokens a generated lexer reads in which way.
    pub(crate) fn strategy(&self, grammar: &Grammar) -> LexerStrategy<'_> {
        strategy::make(grammar, &self.modes[ModeId::MAIN])
    }
}

/// Checks the patterns and makes their automata.
pub(crate) fn automata(
    grammar: &Grammar,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> Result<Automata, Refused> {
    let mut modes = Vec::new();
    for patterns in read_patterns(grammar, sources, diagnostics)? {
        modes.push(ModeLexer::new(grammar, patterns).map_err(|error| diagnostics.refuse(error))?);
    }
    diagnostics.extend(modes.iter().flat_map(|mode| mode.shadowed(grammar)));
    diagnostics.extend(grammar.lexed_tokens().iter().filter_map(patterns::forgotten_r));
    let soft = soft::resolve(grammar, &modes, diagnostics);
    Ok(Automata { modes, soft })
}

/// The patterns of each mode.
fn read_patterns(
    grammar: &Grammar,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Vec<Pattern>>, Refused> {
    let (mut reader, mut errors) = (patterns::PatternReader::new(grammar), Vec::new());
    let mut modes = vec![Vec::new(); grammar.modes.len()];
    for (mode, patterns) in grammar.modes.iter().zip(&mut modes) {
        for matcher in &mode.matchers {
            match reader.read(matcher) {
                Ok(pattern) => patterns.push(pattern),
                Err(error) if error.code == Code::Limit => return Err(diagnostics.refuse(error)),
                // A mistake in a fragment comes up at each use.
                Err(error) if errors.iter().any(|e: &Diagnostic| e.span() == error.span()) => {}
                Err(error) => errors.push(error),
            }
        }
    }
    if !errors.is_empty() {
        diagnostics.extend(errors);
        return Err(Refused);
    }
    for name in grammar.fragments.iter().map(|fragment| &fragment.name) {
        if !reader.expander.used.contains(name.value.as_str()) && !sources.is_imported(name.span) {
            let message = format!("no token uses the fragment `{}`", name.value);
            let help = format!("write `(?&{})` in a pattern, or remove it", name.value);
            diagnostics.push(Diagnostic::new(Code::UnusedToken, name.span, message).help(help));
        }
    }
    Ok(modes)
}
