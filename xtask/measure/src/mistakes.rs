//! The mistakes that `cargo xtask recovery` puts into valid files.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;

use fastrand::Rng;
use ll1gen_runtime::internal::Lexeme;

/// Two mistakes are at least this many tokens apart.
const FAR_APART: usize = 200;

/// The most lines on one side of a merge conflict.
const SIDE_LINES: usize = 6;

/// A valid file.
pub struct Sample {
    pub path: PathBuf,
    pub text: String,
    /// The tokens that have text, each with the offset of the innermost node that holds it.
    pub tokens: Vec<(Lexeme, usize)>,
}

/// A kind of mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Mistake {
    /// One token is deleted, inserted or replaced
    Token,
    /// Two such mistakes, far apart
    TwoTokens,
    /// A line is lost
    LostLine,
    /// A line stops at a word boundary
    CutLine,
    /// A line with only a closer is lost
    LostCloser,
    /// One line is indented by up to 4 columns more or less
    Indentation,
    /// The three markers of a merge conflict are put among the lines
    Markers,
    /// A merge conflict has a copy of some lines as its second side
    Conflict,
}

impl Mistake {
    /// Whether it is a merge conflict, whose edits are together one mistake.
    pub fn is_conflict(self) -> bool {
        matches!(self, Self::Markers | Self::Conflict)
    }
}

/// A change to the text of a sample.
pub struct Edit {
    pub removed: Range<usize>,
    pub inserted: String,
    /// For a lost closer: where the node starts that it closed.
    pub opener: Option<usize>,
}

/// Makes random mistakes in the files of one language.
pub struct Typist<'a> {
    pub random: Rng,
    /// One text for each kind of token, so that a rare keyword is as likely as a name.
    words: Vec<&'a str>,
    /// Says whether a whole line counts as a lone closer.
    is_closer: fn(&str) -> bool,
}

impl<'a> Typist<'a> {
    pub fn new(samples: &'a [Sample], is_closer: fn(&str) -> bool, seed: u64) -> Self {
        let texts = |sample: &'a Sample| {
            sample.tokens.iter().map(|(token, _)| (token.kind, &sample.text[token.span.range()]))
        };
        let by_kind: BTreeMap<_, _> = samples.iter().flat_map(texts).collect();
        Self { random: Rng::with_seed(seed), words: by_kind.into_values().collect(), is_closer }
    }

    /// The edits of one mistake, in the order of the text. `None` if the place chosen has no such.
    pub fn make(&mut self, mistake: Mistake, sample: &Sample) -> Option<Vec<Edit>> {
        let text = &sample.text;
        let edit =
            |removed, inserted: &str| Edit { removed, inserted: inserted.into(), opener: None };
        let token = self.random.usize(..sample.tokens.len());
        Some(match mistake {
            Mistake::Token => vec![self.change_token(sample, token)],
            Mistake::TwoTokens => {
                let other = self.random.usize(..sample.tokens.len());
                let pair = (other >= token + FAR_APART).then_some([token, other])?;
                pair.map(|token| self.change_token(sample, token)).into()
            }
            Mistake::LostLine => vec![edit(self.line(text, |_| true)?, "")],
            Mistake::CutLine => {
                let line = self.line(text, |_| true)?;
                let end = line.start + text[line.clone()].trim_end().len();
                let is_word = |c: char| c.is_alphanumeric() || c == '_';
                let is_boundary = |&at: &usize| {
                    text.is_char_boundary(at)
                        && text[..at].ends_with(is_word) != text[at..].starts_with(is_word)
                        && !text[line.start..at].trim().is_empty()
                };
                let boundaries: Vec<_> = (line.start..end).filter(is_boundary).collect();
                vec![edit(self.random.choice(boundaries)?..end, "")]
            }
            Mistake::LostCloser => {
                let line = self.line(text, self.is_closer)?;
                let first = line.end - text[line.clone()].trim_start().len();
                let &(_, node) =
                    sample.tokens.iter().find(|(token, _)| token.span.start() == first)?;
                vec![Edit { opener: Some(node), ..edit(line, "") }]
            }
            Mistake::Indentation => {
                let line = self.line(text, |_| true)?;
                let width = text[line.clone()].bytes().take_while(|&byte| byte == b' ').count();
                let changed = self.random.usize(width.saturating_sub(4)..=width + 4);
                vec![edit(line.start..line.start + width, &" ".repeat(changed))]
            }
            Mistake::Markers | Mistake::Conflict => {
                let start = self.line(text, |_| true)?.start;
                let middle = self.after_some_lines(text, start)?;
                let (end, copy) = match mistake {
                    Mistake::Markers => (self.after_some_lines(text, middle)?, ""),
                    _ => (middle, &text[start..middle]),
                };
                vec![
                    edit(start..start, "<<<<<<< HEAD\n"),
                    edit(middle..middle, &format!("=======\n{copy}")),
                    edit(end..end, ">>>>>>> feature/a-name\n"),
                ]
            }
        })
    }

    /// A random line, with its line end, of those that are not blank and pass a test.
    fn line(&mut self, text: &str, test: fn(&str) -> bool) -> Option<Range<usize>> {
        let lines = text.split_inclusive('\n').scan(0, |end, line| {
            *end += line.len();
            Some((*end - line.len()..*end, line))
        });
        let lines: Vec<_> =
            lines.filter(|(_, line)| !line.trim().is_empty() && test(line)).collect();
        self.random.choice(lines).map(|(range, _)| range)
    }

    /// The start of a line that is one to a few lines after that at an offset.
    fn after_some_lines(&mut self, text: &str, start: usize) -> Option<usize> {
        let (end, _) = text[start..].match_indices('\n').nth(self.random.usize(..SIDE_LINES))?;
        Some(start + end + 1)
    }

    /// Deletes a token, replaces it, or inserts another before it.
    fn change_token(&mut self, sample: &Sample, token: usize) -> Edit {
        let (text, old) = (&sample.text, sample.tokens[token].0.span.range());
        let word = self.words[self.random.usize(..self.words.len())];
        let (mut removed, word) = match self.random.u8(..3) {
            0 => (old, ""),
            1 => (old.start..old.start, word),
            _ => (old, word),
        };
        // Spaces keep the tokens around the mistake apart, but must not move the start of a line.
        let mut inserted = format!(" {word} ");
        let before = text[..removed.start].trim_end_matches([' ', '\t']);
        if before.is_empty() || before.ends_with('\n') {
            inserted = inserted.trim_start().into();
            removed.end = text.len() - text[removed.end..].trim_start_matches(' ').len();
        }
        Edit { removed, inserted, opener: None }
    }
}

/// A text after some edits, which are in its order.
pub fn edited(text: &str, edits: &[Edit]) -> String {
    let mut text = text.to_owned();
    for Edit { removed, inserted, .. } in edits.iter().rev() {
        text.replace_range(removed.clone(), inserted);
    }
    text
}

/// Where the text at an offset stands after some edits.
pub fn moved(offset: usize, edits: &[Edit]) -> usize {
    let earlier = edits.iter().filter(|edit| edit.removed.end <= offset);
    earlier.fold(offset, |at, edit| at + edit.inserted.len() - edit.removed.len())
}
