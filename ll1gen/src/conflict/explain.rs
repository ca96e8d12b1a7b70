//! Words a conflict: the user's own alternatives, and an example.

use ll1gen_runtime::internal::Lexeme;

use super::ambiguity::Ambiguity;
use super::classify::{Conflict, ConflictKind};
use super::derivation::Search;
use super::subject::Subject;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Lookahead, Origin, TokenId};
use crate::support::sorted::distinct;
use crate::tree::Tree;
use crate::tree::contrast::{Contrast, contrast};

/// An example shows no more tokens before the conflict than this.
const MAX_PREFIX: usize = 24;
/// A note lists no more further tokens with the same conflict than this.
const MAX_OTHERS: usize = 12;
/// Of the conflicts with one cause, this many are asked which rule holds them.
const MAX_ASKED: usize = 8;

impl Subject<'_> {
    /// The error for conflicts with one cause, of which `conflict` is the most telling.
    pub(super) fn error(&self, conflict: &Conflict<'_>, cause: &[&Conflict<'_>]) -> Diagnostic {
        let tokens = &self.table.tokens_of(cause.iter().map(|other| other.decision));
        let token = self.words(&[conflict.token]);
        let (code, message) = match (&conflict.ambiguity, conflict.kind) {
            (None, ConflictKind::FirstFirst | ConflictKind::FirstFollow) => {
                let count = match self.grammar.lookahead() {
                    Lookahead::Tokens(count @ 2..) => format!("{count} tokens of lookahead do"),
                    _ => "one token of lookahead does".into(),
                };
                (
                    Code::NeedsLookahead,
                    format!("{count} not decide {} at {token}", self.rules(conflict)),
                )
            }
            _ => (
                Code::Ambiguous,
                format!("the grammar is ambiguous in {} at {token}", self.rules(conflict)),
            ),
        };
        let mut error = self.underlined(code, message, conflict);
        let kind =
            if conflict.kind == ConflictKind::FirstFirst { "FIRST/FIRST" } else { "FIRST/FOLLOW" };
        error = error.note(format!("a {kind} conflict at the mark in: {}", self.example(conflict)));
        let others: Vec<_> = tokens
            .iter()
            .copied()
            .filter(|&other| other != self.table.bnf.alphabet.token(conflict.token))
            .collect();
        if !others.is_empty() {
            let more = if others.len() > MAX_OTHERS { " ..." } else { "" };
            error = error.note(format!(
                "the same at {}{more}",
                self.words(&others[..others.len().min(MAX_OTHERS)])
            ));
        }
        if let Some(ambiguity) = &conflict.ambiguity {
            error = error.note(self.readings(ambiguity));
        }
        let ambiguities = [&conflict].into_iter().chain(cause).filter_map(|c| c.ambiguity.as_ref());
        let partings = ambiguities.take(MAX_ASKED).filter_map(|ambiguity| self.parting(ambiguity));
        let holders = distinct(partings.map(|[a, b]| a.min(b).1.rule));
        let error = self.advise(error, conflict, tokens, &holders);
        if code == Code::Ambiguous { self.offer_to_prefer_all(error) } else { error }
    }

    /// The note for a decision that `%lookahead` settles.
    pub(super) fn settled(&self, conflict: &Conflict<'_>) -> Diagnostic {
        let how = match conflict.need.lookahead {
            Lookahead::Tokens(count) => format!("{} tokens", count.max(2)),
            Lookahead::Adaptive => "any number of tokens".into(),
        };
        let message = format!(
            "{} at {} is decided by {how}",
            self.rules(conflict),
            self.words(&[conflict.token])
        );
        self.underlined(Code::SettledByLookahead, message, conflict)
    }

    pub(super) fn underlined(
        &self,
        code: Code,
        message: String,
        conflict: &Conflict<'_>,
    ) -> Diagnostic {
        let token = self.words(&[conflict.token]);
        let [first, second] = conflict.places.map(|place| place.span);
        let rule = &self.grammar.rules[conflict.places[1].rule].name;
        let ending = if rule.span == second { format!("`{}`", rule.value) } else { "this".into() };
        let error = Diagnostic::new(code, first, message);
        let error = match conflict.kind {
            ConflictKind::FirstFirst if first == second => {
                error.label(first, format!("this can take {token} in two ways"))
            }
            ConflictKind::FirstFirst => error
                .label(first, format!("this can take {token}"))
                .label(second, "and so can this"),
            ConflictKind::FirstFollow if first == second => {
                error.label(first, format!("this can take {token}, or leave it"))
            }
            ConflictKind::FirstFollow => error
                .label(first, format!("this can take {token}"))
                .label(second, format!("or {ending} can end before it")),
            ConflictKind::BothEmpty if first == second => {
                error.label(first, "this can end here in two ways")
            }
            ConflictKind::BothEmpty => {
                error.label(first, "this can end here").label(second, "and so can this")
            }
        };
        match conflict.follower.filter(|_| conflict.kind == ConflictKind::FirstFollow) {
            Some(follower) => error.label(follower.span, format!("and then this takes {token}")),
            None => error,
        }
    }

    pub(super) fn rules(&self, conflict: &Conflict<'_>) -> String {
        match conflict.places.map(|place| self.grammar.name(place.rule)) {
            [first, second] if first == second => format!("`{first}`"),
            [first, second] => format!("`{first}` and `{second}`"),
        }
    }

    pub(super) fn words(&self, tokens: &[TokenId]) -> String {
        tokens
            .iter()
            .map(|&token| self.table.bnf.alphabet.written(self.grammar, token))
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// The input up to the conflict, a mark, and as many tokens as the parser may look at.
    fn example(&self, conflict: &Conflict<'_>) -> String {
        let cut = conflict.prefix.len().saturating_sub(MAX_PREFIX);
        let ahead = match (self.grammar.lookahead(), conflict.need.undecided.as_slice()) {
            (Lookahead::Tokens(count), run @ [first, ..]) if *first == conflict.token => {
                &run[..count.min(run.len())]
            }
            _ => std::slice::from_ref(&conflict.token),
        };
        let dots = if cut > 0 { "... " } else { "" };
        format!("{dots}{} • {}", self.words(&conflict.prefix[cut..]), self.words(ahead))
            .trim_start()
            .into()
    }

    /// The first choice of the grammar as written at which the two trees differ: for each, the
    /// index of its production and where that is written.
    fn parting(&self, ambiguity: &Ambiguity<'_>) -> Option<[(usize, Origin); 2]> {
        let start = self.unfactored.starts[ambiguity.entry];
        Search::new(self.unfactored_table(), start, &ambiguity.input)
            .first_difference(&ambiguity.trees)
    }

    /// The two trees, with the one that `%prefer` would pick first.
    fn readings(&self, ambiguity: &Ambiguity<'_>) -> String {
        let mut trees = ambiguity.trees.each_ref();
        if self.parting(ambiguity).is_some_and(|[a, b]| a > b) {
            trees.reverse();
        }
        let Contrast { texts: [first, second], is_whole, .. } =
            self.contrast(trees, &ambiguity.input);
        let input = self.input(&ambiguity.input);
        match (first == second, is_whole) {
            (true, true) => format!("{input} has this tree in two ways:\n  {first}"),
            (true, false) => format!("{input} has this part of its tree in two ways:\n  {first}"),
            (false, true) => format!("{input} has two trees:\n  {first}\n  {second}"),
            (false, false) => {
                format!("{input} has two trees, which differ in:\n  {first}\n  {second}")
            }
        }
    }

    /// Names an input, whose last token is its end.
    pub(super) fn input(&self, input: &[TokenId]) -> String {
        match &input[..input.len() - 1] {
            [] => "the empty input".into(),
            tokens => format!("the input {}", self.words(tokens)),
        }
    }

    /// The span of each token in the trees is its index in `input`.
    pub(super) fn contrast(&self, trees: [&Tree<'_>; 2], input: &[TokenId]) -> Contrast {
        let spell = |token: Lexeme| self.words(&input[token.span.range()]);
        contrast(self.grammar, self.shape, trees, &spell)
    }
}
