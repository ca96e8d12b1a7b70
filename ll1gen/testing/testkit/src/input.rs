//! An input as both tokens and text, and the place where a parser must reject it.

use std::ops::Range;

use fastrand::Rng;

/// How an expected set spells the end of the input.
pub const END_OF_INPUT: &str = "end of input";

/// Tokens with spaces between them.
///
/// No space follows the last token, so an error at the end has only one possible offset.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input {
    text: String,
    spans: Vec<Range<usize>>,
}

impl Input {
    /// The input whose tokens are the words of `text`.
    pub fn new(text: &str) -> Self {
        let text = text.trim_end_matches(' ').to_owned();
        let mut spans = Vec::new();
        let mut start = 0;
        for word in text.split(' ') {
            if !word.is_empty() {
                spans.push(start..start + word.len());
            }
            start += word.len() + 1;
        }
        Self { text, spans }
    }

    /// The input whose tokens are the characters of `text` that are no blanks.
    pub fn of_signs(text: &str) -> Self {
        let signs = text.char_indices().filter(|(_, sign)| !sign.is_whitespace());
        Self {
            text: text.into(),
            spans: signs.map(|(at, sign)| at..at + sign.len_utf8()).collect(),
        }
    }

    /// The same with a token without text before the one at this index.
    pub(crate) fn with_insertion(&self, index: usize) -> Self {
        let (mut input, at) = (self.clone(), self.span_of(index..index).end);
        input.spans.insert(index, at..at);
        input
    }

    /// Each token with the blanks before it, and last [`END_OF_INPUT`]. A token without text has
    /// the blanks that it stands in.
    pub(crate) fn with_gaps(&self) -> Vec<(&str, &str)> {
        let texts = self.tokens().into_iter().chain([END_OF_INPUT]);
        let gap = |index: usize| {
            let rest = &self.text[self.span_of(index..index).end..];
            &rest[..rest.len() - rest.trim_start().len()]
        };
        texts.enumerate().map(|(index, text)| (text, gap(index))).collect()
    }

    /// Joins tokens with one to three spaces, and now and then puts spaces before the first.
    pub(crate) fn spaced(tokens: &[&str], rng: &mut Rng) -> Self {
        let mut text = String::new();
        for token in tokens {
            let extra = if rng.u8(..4) == 0 { rng.usize(1..=2) } else { 0 };
            text += &" ".repeat(extra);
            text += token;
            text += " ";
        }
        Self::new(&text)
    }

    /// What to hand to a parser.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text of each token.
    pub fn tokens(&self) -> Vec<&str> {
        self.spans.iter().map(|span| &self.text[span.clone()]).collect()
    }

    /// The bytes of each token.
    pub fn spans(&self) -> &[Range<usize>] {
        &self.spans
    }

    /// The bytes of a run of tokens. An empty run lies at the end of the token before it.
    pub(crate) fn span_of(&self, tokens: Range<usize>) -> Range<usize> {
        let end = self.spans[..tokens.end].last().map_or(0, |span| span.end);
        let start = self.spans[tokens].first().map_or(end, |span| span.start);
        start..end
    }

    pub(crate) fn reject(&self, index: usize, mut expected: Vec<String>) -> Rejection {
        expected.sort();
        expected.dedup();
        let offset = self.spans.get(index).map_or(self.text.len(), |span| span.start);
        Rejection { index, offset, expected }
    }
}

/// The first error of an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The first token that no sentence has after those before it, or the number of tokens if the
    /// input only ends too soon.
    pub index: usize,
    /// The byte at which that token starts, or the length of the text.
    pub offset: usize,
    /// All that could have stood there, sorted: literals as JSON strings, and [`END_OF_INPUT`].
    pub expected: Vec<String>,
}

/// `text` as a JSON string.
pub(crate) fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '\n' => quoted += "\\n",
            '\r' => quoted += "\\r",
            '\t' => quoted += "\\t",
            ..' ' => quoted += &format!("\\u{:04x}", u32::from(c)),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}
