//! All that a grammar says about its tokens, in the form in which a [`Scanner`](super::Scanner)
//! runs it.

use std::ops::Range;

use super::automaton::{Automaton, Match};
use super::dead_ends::DeadEnds;
use super::delimited::Delimited;
use super::lexeme::Kind;

/// The index of the mode in which a text starts.
pub(super) const MAIN: usize = 0;

/// Some contextual tokens, as bits. The last bit stands for all those that have none of their own.
pub(super) type Contextuals = u32;

/// The tokens of a grammar, and how to find them in a text.
#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    /// By the index of a kind.
    pub(super) tokens: Vec<TokenRules>,
    pub(super) modes: Vec<Mode>,
    /// The tokens that `%layout` makes: `NEWLINE`, `INDENT` and `DEDENT`.
    pub(super) layout: Option<[Kind; 3]>,
    /// The token that `%newline` makes of a line end.
    pub(super) line_end: Option<Kind>,
    pub(super) ignores_case: bool,
    pub(super) has_contextual: bool,
    /// Whether any matcher says `more`, so that a token may be read in several modes.
    pub(super) has_more: bool,
}

/// What holds of a kind of token in every mode.
#[derive(Clone, Debug, Default)]
pub(super) struct TokenRules {
    pub spelling: String,
    /// Its bit if it is contextual, and otherwise 0.
    pub contextual: Contextuals,
    /// 1 if it opens a bracket within which there is no layout, and -1 if it closes one.
    pub bracket: i32,
    pub ends_line: EndsLine,
    /// Those that the rules let come right after it.
    pub may_precede: Contextuals,
    /// Whether in the main mode it is just a token for the parser, and switches nothing.
    pub is_simple: bool,
    /// The index of its matcher in the main mode, if it has just one there.
    pub main_matcher: Option<usize>,
}

/// Whether `%newline` makes its token of a line end after a token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum EndsLine {
    #[default]
    No,
    Yes,
    /// It is soft for a token that does. The lexer is not told how it was read, so it asks whether
    /// the token of `%newline` can stand.
    IfExpected,
}

/// A set of matchers that compete for the longest match.
#[derive(Clone, Debug)]
pub(super) struct Mode {
    /// An earlier one wins a tie.
    pub matchers: Vec<Matcher>,
    /// Of the tokens that are not contextual.
    pub literals: Automaton,
    pub patterns: Automaton,
    /// Each has an automaton of its own, so that one which cannot stand reads no text.
    pub contextual: Vec<(Kind, Automaton)>,
    /// By byte: those that can start with it.
    pub starts_contextual: [Contextuals; 256],
    /// Whether the next token may be a contextual one: here, or in a mode that is entered before it.
    pub may_ask: bool,
    /// What `%else` does where nothing matches.
    pub fallback: Option<Switch>,
}

/// One declaration of a token.
#[derive(Clone, Debug)]
pub(super) struct Matcher {
    pub kind: Kind,
    pub is_skipped: bool,
    /// Whether its text is the start of the next token.
    pub joins_next: bool,
    /// For a delimited token, of which the automaton matches only the opener.
    pub ends: Option<Ends>,
    pub switches: Vec<Switch>,
    /// Whether it has an effect on the lexer that `%split` may have to undo.
    pub is_undoable: bool,
}

/// How a delimited token ends: see [`Delimited`].
#[derive(Clone, Debug)]
pub(super) struct Ends {
    pub closer: String,
    pub nests: bool,
    /// The opener's text before and after the fence, and the closer's after it.
    pub fence: Option<[String; 3]>,
}

/// A change of mode after a token.
#[derive(Clone, Copy, Debug)]
pub(super) enum Switch {
    Push(usize),
    Pop,
    Goto(usize),
}

/// The matcher of a stretch of text unless it is invalid, and where it ends.
pub(super) type Found<'a> = (Option<&'a Matcher>, usize);

impl AsRef<Self> for Lexicon {
    fn as_ref(&self) -> &Self {
        self
    }
}

impl Lexicon {
    /// Whether the lexer ever asks the parser what can stand.
    #[must_use]
    pub fn is_contextual(&self) -> bool {
        self.has_contextual
    }

    /// Whether some mode skips a text that ends in a line end, and takes it for a line join.
    #[must_use]
    pub fn is_line_join(&self, text: &str) -> bool {
        let Some(line_end) = text.find(['\n', '\r']) else { return false };
        self.modes.iter().any(|mode| {
            let skip_of = |text: &str| {
                let found =
                    mode.ordinary(text, 0, |_| true).ok().filter(|own| own.end == text.len())?;
                Some(&mode.matchers[found.matcher]).filter(|matcher| matcher.is_skipped)
            };
            // A sign that is skipped anyway, as a comma may be, joins nothing.
            skip_of(&text[..line_end]).is_none()
                && skip_of(text)
                    .is_some_and(|skip| mode.is_line_join(skip, text, 0..text.len(), line_end))
        })
    }

    /// Whether line ends can be tokens.
    #[inline]
    pub(super) fn has_lines(&self) -> bool {
        self.layout.is_some() || self.line_end.is_some()
    }

    /// What starts at `start` in the main mode, of the tokens that are not contextual.
    pub(super) fn read_in_main(&self, text: &str, start: usize) -> Found<'_> {
        let mode = &self.modes[MAIN];
        self.complete(mode, text, start, mode.ordinary(text, start, |_| true))
    }

    /// Makes a whole token of a match, which may be only an opener, or invalid text of a failure.
    #[inline(always)]
    pub(super) fn complete<'a>(
        &'a self,
        mode: &'a Mode,
        text: &str,
        start: usize,
        found: Result<Match, usize>,
    ) -> Found<'a> {
        let Match { matcher, end } = match found {
            Ok(found) => found,
            Err(reach) => {
                let first = text[start..].chars().next().expect("the text goes on");
                return (None, reach.max(start + first.len_utf8()));
            }
        };
        let matcher = &mode.matchers[matcher];
        let Some(delimited) = self.delimited(matcher) else { return (Some(matcher), end) };
        let length = delimited.length(&text[start..end], &text[end..]);
        length.map_or((None, text.len()), |length| (Some(matcher), end + length))
    }

    #[inline]
    pub(super) fn delimited<'a>(&'a self, matcher: &'a Matcher) -> Option<Delimited<'a>> {
        let Ends { closer, nests, fence } = matcher.ends.as_ref()?;
        let name = &self.tokens[matcher.kind.index()].spelling;
        let mut token = if *nests { Delimited::nested } else { Delimited::until }(name, closer);
        if let Some([start, end, closer_end]) = fence {
            token = token.fenced(start, end, closer_end);
        }
        Some(if self.ignores_case { token.ignoring_case() } else { token })
    }
}

impl Mode {
    /// The longest match among the tokens that are not contextual and are `allowed`.
    ///
    /// # Errors
    ///
    /// If there is none: the offset up to which one still might have matched.
    #[inline(always)]
    pub fn ordinary(
        &self,
        text: &str,
        start: usize,
        mut allowed: impl FnMut(&Matcher) -> bool,
    ) -> Result<Match, usize> {
        let mut allowed = |matcher| allowed(&self.matchers[matcher]);
        let first = text.as_bytes()[start];
        let (mut literal, mut pattern) = ((None, start), (None, start));
        if self.literals.can_start_with(first) {
            literal = self.literals.longest(text, start, &mut allowed);
        }
        if self.patterns.can_start_with(first) {
            pattern = self.patterns.longest(text, start, &mut allowed);
        }
        Match::best(literal.0, pattern.0).ok_or(literal.1.max(pattern.1))
    }

    /// Whether the `range` that `skip` matched, with a line end at this offset, is a line join and no
    /// comment. Only a comment has a word before its line end, or could have one.
    pub fn is_line_join(
        &self,
        skip: &Matcher,
        text: &str,
        range: Range<usize>,
        line_end: usize,
    ) -> bool {
        if skip.ends.is_some() || text[range.clone()].contains(char::is_alphanumeric) {
            return false;
        }
        // Two characters are enough for anchors to tell the start of a line, or a byte-order mark.
        let from = text[..range.start].char_indices().nth_back(1).map_or(0, |(at, _)| at);
        let with_word = [&text[from..line_end], "a", &text[line_end..range.end]].concat();
        let found = self.ordinary(&with_word, range.start - from, |other| other.kind == skip.kind);
        !found.is_ok_and(|found| found.end == with_word.len())
    }

    /// If a contextual token can stand and matches: the longest match of all that can stand.
    #[inline(always)]
    pub fn in_context(
        &self,
        text: &str,
        start: usize,
        can_stand: &mut dyn FnMut(Kind) -> bool,
        dead_ends: &mut DeadEnds,
    ) -> Option<Match> {
        let (first, mut best) = (text.as_bytes()[start], None);
        for (kind, automaton) in &self.contextual {
            if automaton.can_start_with(first) && can_stand(*kind) {
                best = Match::best(best, dead_ends.longest(automaton, text, start));
            }
        }
        best?;
        let rival = self.ordinary(text, start, |other| !other.is_skipped && can_stand(other.kind));
        Match::best(best, rival.ok())
    }
}
